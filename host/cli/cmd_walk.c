#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/base/file.h"
#include "host/cli/leaving.h"
#include "host/cli/target.h"
#include "host/wiring/walk.h"
#include "sim/board/sim_board.h"
#include "sim/capture/vcd_writer.h"

#define METER_PERIOD_S 2.0
#define METER_PULSES 3
#define SIMULATED_PERIOD_S 100e-6
#define MOST_PULSES 1000000

/* A key or a signal is heard within this time. */
#define SLICE_S 0.05

/* Starts zeroed. */
struct visit {
    const struct board *board;
    const char *device;
    bool simulated;
    struct profile *profile;
    struct wiring *wiring;
    bool chosen[WIRING_MAX_CONNECTIONS];
    double period_s;
    long pulses; /* 0 to go on until Enter */
    const volatile sig_atomic_t *stop;

    struct output_file vcd_file;
    struct vcd_writer *vcd;
    struct sim_board *sim;
    struct port *port;
    struct link *link;
    struct notes warnings;
    struct walk walk;
};

static int read_pace(struct visit *visit, const struct cli_arguments *arguments, struct error *err)
{
    visit->period_s = visit->simulated ? SIMULATED_PERIOD_S : METER_PERIOD_S;
    if (cli_seconds(arguments, "period", "500ms", &visit->period_s, err) < 0)
        return -1;
    visit->pulses = visit->simulated ? 1 : isatty(STDIN_FILENO) ? 0 : METER_PULSES;
    return cli_integer(arguments, "pulses", 1, MOST_PULSES, &visit->pulses, err);
}

static int confirm_unplugged(struct error *err)
{
    char answer[32];
    if (!isatty(STDIN_FILENO))
        return FAIL(err, STATUS_USAGE,
                    "a walk turns the supply and the backlight on with no power sequence; unplug "
                    "the panel, then say so with --unplugged");
    fputs("A walk turns the supply and the backlight on with no power sequence, which can\n"
          "damage a panel. Is the panel unplugged? Type yes: ",
          stderr);
    if (!fgets(answer, sizeof answer, stdin) || strcasecmp(answer, "yes\n") != 0)
        return FAIL(err, STATUS_USAGE, "that was not 'yes', so the board was not touched");
    return 0;
}

static int prepare(struct visit *visit, const struct cli_arguments *arguments, struct error *err)
{
    const char *vcd = cli_value(arguments, "vcd");
    visit->device = cli_value(arguments, "device");
    visit->simulated = visit->device && strcasecmp(visit->device, "sim") == 0;
    if (vcd && !visit->simulated)
        return FAIL(err, STATUS_USAGE, "--vcd needs --device sim");
    visit->board = board_find(cli_value(arguments, "board"), err);
    if (visit->board)
        visit->profile = cli_load_profile(arguments, arguments->operands[0], err);
    if (visit->profile)
        visit->wiring = wiring_new(visit->board, visit->profile, err);
    if (!visit->wiring || read_pace(visit, arguments, err) < 0 ||
        walk_choose(visit->chosen, visit->wiring, arguments->operands + 1,
                    arguments->operand_count - 1, err) < 0 ||
        (vcd && output_open(&visit->vcd_file, vcd, err) < 0))
        return -1;
    return visit->simulated || cli_flag(arguments, "unplugged") ? 0 : confirm_unplugged(err);
}

static struct port *open_simulated_port(struct visit *visit, struct error *err)
{
    visit->sim = sim_board_new(visit->board, visit->profile, err);
    if (!visit->sim)
        return NULL;
    if (visit->vcd_file.stream) {
        visit->vcd =
            vcd_writer_new(visit->vcd_file.stream, sim_board_source(visit->sim).present, err);
        if (!visit->vcd)
            return NULL;
        sim_board_watch(visit->sim, vcd_writer_sink(visit->vcd));
    }
    return port_open_sim(visit->board, visit->sim, err);
}

static bool enter_was_pressed(void)
{
    char line[256];
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    return poll(&input, 1, 0) > 0 && read(STDIN_FILENO, line, sizeof line) >= 0;
}

/* Holds a level for half a period. Returns 1 if the user has had enough of this wire. */
static int hold(struct visit *visit, const struct wire *wire, bool moved, struct error *err)
{
    if (walk_set(&visit->walk, wire, moved, err) < 0)
        return -1;
    long slices = lround(ceil(visit->period_s / 2 / SLICE_S));
    for (long slice = 0; slice < slices; slice++) {
        if (*visit->stop || (visit->pulses == 0 && enter_was_pressed()))
            return moved && walk_set(&visit->walk, wire, false, err) < 0 ? -1 : 1;
        if (port_sleep(visit->port, visit->period_s / 2 / (double)slices, err) < 0)
            return -1;
    }
    return 0;
}

static int walk_one(struct visit *visit, const struct connection *connection, struct error *err)
{
    const struct connector_pin *pin = &connection->panel;
    printf("%-10s probe %s", pin->signal, connection->board.header);
    if (*pin->number)
        printf(" and connector pin %s", pin->number);
    if (*pin->label)
        printf(" (%s)", pin->label);
    if (connection->kind == CONNECTION_ENABLE)
        printf(" and the switch's output, which is on while the pin is low");
    putchar('\n');
    fflush(stdout);
    int result = 0;
    for (long half = 0; result == 0 && (visit->pulses == 0 || half < 2 * visit->pulses); half++)
        result = hold(visit, &connection->wire, half % 2 == 0, err);
    return result < 0 ? -1 : 0;
}

static int walk_all(struct visit *visit, struct error *err)
{
    visit->stop = cli_catch_leaving();
    if (walk_begin(&visit->walk, visit->link, visit->wiring, visit->board, visit->profile, err) < 0)
        return -1;
    printf("Each wire swings between 0 and %g V against %s, and the rest stay still.\n%s",
           visit->board->io_volts, visit->wiring->grounds[0],
           visit->pulses == 0 ? "Enter goes to the next wire, and Ctrl-C ends the walk.\n" : "");
    for (size_t i = 0; i < visit->wiring->count && !*visit->stop; i++)
        if (visit->chosen[i] && walk_one(visit, &visit->wiring->connections[i], err) < 0)
            return -1;
    if (walk_end(&visit->walk, err) < 0)
        return -1;
    puts("Every panel pin is low, and the supply and the backlight are off.");
    return STATUS_OK;
}

static int visit_board(struct visit *visit, struct error *err)
{
    visit->port = visit->simulated ? open_simulated_port(visit, err)
                                   : port_open_ftdi(visit->board, visit->device, err);
    if (visit->port)
        visit->link = link_open(visit->port, visit->board, &visit->warnings, err);
    int status = visit->link ? walk_all(visit, err) : -1;
    if (!visit->vcd)
        return status;
    vcd_writer_finish(visit->vcd, sim_board_now_ps(visit->sim));
    return status < 0 ? -1 : output_commit(&visit->vcd_file, err);
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    struct visit visit = {0};
    int status = prepare(&visit, arguments, err) < 0 ? -1 : visit_board(&visit, err);
    cli_warn(&visit.warnings);
    link_close(visit.link);
    port_close(visit.port);
    sim_board_free(visit.sim);
    output_discard(&visit.vcd_file);
    free(visit.wiring);
    free(visit.profile);
    return status;
}

static const struct cli_option options[] = {
    {"unplugged", NULL, "the panel is unplugged, so do not ask", 0},
    {"period", "TIME", "of one pulse; default 2s", 0},
    {"pulses", "N", "on each wire; default until Enter, or 3 in a script", 0},
    OPTION_BOARD,
    OPTION_DEVICE,
    OPTION_SET,
    {"vcd", "FILE", "simulated board: write the waveform", 0},
    OPTIONS_END,
};

const struct cli_command cmd_walk = {
    .name = "walk",
    .operands = "TARGET [SIGNAL...]",
    .min_operands = 1,
    .max_operands = CLI_MAX_ARGUMENTS,
    .summary = "Toggle one wire at a time, for a meter",
    .description =
        "Unplug the panel first: the supply is on, with no power sequence. A SIGNAL is\n"
        "a pin, a label or a signal from 'dotclk wiring'; the default is all that the\n"
        "board drives. They go in the connector's order. Everything is off at the end.\n",
    .examples = "dotclk walk PANEL\n"
                "dotclk walk PANEL dotclk R5 27 --unplugged --pulses 5\n"
                "dotclk walk PANEL data --device sim --vcd walk.vcd\n",
    .options = options,
    .run = run,
};
