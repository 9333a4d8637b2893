#include <stdlib.h>
#include <string.h>

#include "host/cli/leaving.h"
#include "host/cli/session.h"
#include "host/cli/touch/port_bench.h"
#include "host/cli/touch/table.h"
#include "host/link/touch_adapter.h"
#include "host/touch/press.h"

#define DEFAULT_TIMEOUT_S 30
#define SIMULATION_STEP_S 250e-6
#define MOST_FRAMES_TO_APPEAR 4

/* Starts zeroed. */
struct visit {
    struct session session;
    struct touch_survey survey;
    double timeout_s;
    const volatile sig_atomic_t *stop;
    struct device board_chip, adapter_chip; /* with a real board */
    struct touch_bench bench;               /* with the simulated one */
    struct port *adapter;
};

/* Before anything else can be refused, such as the panel's voltage or its need for pins. */
static int require_touch_screen(const struct cli_arguments *arguments, struct error *err)
{
    static const char *sets[CLI_MAX_ARGUMENTS];
    size_t count = cli_values(arguments, "set", sets);
    struct profile *profile = profile_load(arguments->operands[0], sets, count, NULL, err);
    int result = profile ? 0 : -1;
    if (profile && profile->touch == TOUCH_NONE)
        result = FAIL(err, STATUS_USAGE,
                      "%s has no touch screen; if yours has a 4-wire resistive one, add --set "
                      "touch=4-wire",
                      profile->id);
    free(profile);
    return result;
}

/* What follows "sim" or "sim:", or NULL for any other device. */
static const char *simulated_settings(const char *named)
{
    size_t length = strcspn(named, ":");
    if (length != strlen("sim") || strncasecmp(named, "sim", length) != 0)
        return NULL;
    return named + length + (named[length] == ':');
}

/* Both chips are chosen before either is claimed. */
static int choose_adapter(struct visit *visit, const struct cli_arguments *arguments,
                          struct error *err)
{
    struct session *session = &visit->session;
    const char *named = cli_value(arguments, "touch-device");
    if (named && (simulated_settings(named) != NULL) != session->simulated)
        return FAIL(err, STATUS_USAGE, "--device and --touch-device must both be sim, or neither");
    if (session->simulated) {
        touch_bench_start(&visit->bench);
        if (session->profile->touch_x_ohms)
            visit->bench.screen.ohms[0] = session->profile->touch_x_ohms;
        return named ? touch_bench_set(&visit->bench, simulated_settings(named), err) : 0;
    }
    struct device_list list;
    const struct device *chip = devices_find_board(&list, session->board, session->device, err);
    if (!chip)
        return -1;
    visit->board_chip = *chip;
    session->device = visit->board_chip.name;
    return touch_adapter_find(&visit->adapter_chip, named, cli_flag(arguments, "force"), chip, err);
}

static int prepare(struct visit *visit, const struct cli_arguments *arguments, struct error *err)
{
    struct session *session = &visit->session;
    visit->timeout_s = DEFAULT_TIMEOUT_S;
    if (require_touch_screen(arguments, err) < 0 ||
        cli_seconds(arguments, "timeout", "60s", &visit->timeout_s, err) < 0 ||
        session_prepare(session, arguments, arguments->operands[0], err) < 0)
        return -1;
    struct picture_options picture = setup_picture_options(&session->setup);
    if (touch_survey_start(&visit->survey, picture.width, picture.height, err) < 0)
        return -1;
    return choose_adapter(visit, arguments, err);
}

static int show_frame(struct session *session, const struct frame *frame, struct error *err)
{
    return drive_show(session->drive, frame, 0, err) < 0 ? -1 : drive_wait(session->drive, err);
}

/* Runs the simulated board until the checker has seen the latest picture whole. */
static int let_picture_appear(struct session *session, struct error *err)
{
    const struct tally *tally = simulation_tally(session->simulation);
    double end_s =
        port_now(session->port) + setup_frames_time(&session->setup, MOST_FRAMES_TO_APPEAR);
    while (tally->awaited > 0 && port_now(session->port) < end_s)
        if (port_sleep(session->port, SIMULATION_STEP_S, err) < 0)
            return -1;
    return 0;
}

/* The finger sees the picture as it is sent, which saves a frame for each mark. The checker makes
 * sure that the pins carry each of them, in turn. Only two need waiting for: the backlight may come
 * on in the middle of the first, and nothing follows the last. */
static int show_simulated(struct visit *visit, const struct frame *frame, size_t next,
                          struct error *err)
{
    struct session *session = &visit->session;
    touch_bench_look(&visit->bench, &frame->source, port_now(visit->adapter));
    if (simulation_expect(session->simulation, frame, &session->setup, err) < 0 ||
        show_frame(session, frame, err) < 0)
        return -1;
    bool waits = setup_is_video(&session->setup) && (next == 0 || next == TOUCH_MARKS);
    return waits ? let_picture_appear(session, err) : 0;
}

static int show_marks(struct visit *visit, size_t next, struct error *err)
{
    struct session *session = &visit->session;
    const struct drive_setup *setup = &session->setup;
    struct image picture;
    struct frame frame;
    if (touch_survey_draw(&visit->survey, next, &picture, err) < 0)
        return -1;
    image_quantise(&picture, setup_picture_options(setup).bits);
    if (frame_prepare(&frame, setup, &picture, setup->board->store_bytes, err) < 0)
        return -1;
    int result = session->simulated ? show_simulated(visit, &frame, next, err)
                                    : show_frame(session, &frame, err);
    frame_free(&frame);
    return result;
}

static int read_marks(struct visit *visit, struct error *err)
{
    if (!visit->session.simulated)
        fputs("Press the centre of each white mark until it moves on. Use a fine stylus, and look\n"
              "straight down: your aim counts as error, and a fingertip is too blunt.\n",
              stderr);
    for (size_t i = 0; i < TOUCH_MARKS; i++) {
        if (show_marks(visit, i, err) < 0)
            return -1;
        if (touch_await_press(visit->adapter, visit->survey.marks[i].raw, visit->timeout_s,
                              visit->stop, err) < 0) {
            error_prefix(err, "mark %zu of %d: ", i + 1, TOUCH_MARKS);
            return -1;
        }
    }
    return touch_survey_fit(&visit->survey, err) < 0 ? -1 : show_marks(visit, TOUCH_MARKS, err);
}

static void judge_simulated_chip(struct visit *visit)
{
    const char *fault = touch_bench_finish(&visit->bench);
    struct check *check = report_add_rule(visit->session.report, "touch_controller");
    check->verdict = fault ? VERDICT_FAIL : VERDICT_PASS;
    check->failures = xpt_model_failures(&visit->bench.chip) + (visit->bench.engine.fault != NULL);
    snprintf(check->detail, sizeof check->detail, "%s", fault ? fault : "");
}

static int write_findings(struct visit *visit, struct error *err)
{
    struct session *session = &visit->session;
    if (session->simulated)
        judge_simulated_chip(visit);
    else
        notes_add(&session->report->remarks, "%s is on; 'dotclk off' powers it down",
                  session->profile->name);
    if (touch_report(&visit->survey, session->profile, session->report, err) < 0)
        return -1;
    int status = session_write(session, err);
    if (status >= 0 && !session->outputs.json)
        print_touch_table(&visit->survey, session->profile);
    return status;
}

/* The panel is not powered up until the board and the XPT2046 have both answered. */
static int visit_screen(struct visit *visit, struct error *err)
{
    struct session *session = &visit->session;
    if (session_open(session, true, err) < 0)
        return -1;
    visit->stop = cli_catch_leaving();
    visit->adapter = session->simulated ? port_open_bench(&visit->bench, err)
                                        : port_open_mpsse(&visit->adapter_chip, err);
    if (!visit->adapter || xpt2046_start(visit->adapter, err) < 0)
        return -1;
    if (read_marks(visit, err) < 0) {
        if (!session->simulated && err->status != STATUS_LINK)
            error_append(err, "\nThe panel is still on; 'dotclk off' powers it down");
        return -1;
    }
    if (drive_check_underruns(session->drive, err) < 0 || session_finish(session, err) < 0)
        return -1;
    return write_findings(visit, err);
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    struct visit visit = {0};
    int status = prepare(&visit, arguments, err) < 0 ? -1 : visit_screen(&visit, err);
    port_close(visit.adapter);
    session_close(&visit.session);
    return status;
}

static const struct cli_option options[] = {
    {"touch-device", "DEVICE", "the XPT2046's FTDI adapter, or sim:FAULT,...", 0},
    {"timeout", "TIME", "for each mark; default 30s", 0},
    OPTIONS_SESSION,
    OPTIONS_END,
};

const struct cli_command cmd_touch = {
    .name = "touch",
    .operands = "TARGET",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Test and calibrate a panel's resistive touch screen",
    .description =
        "Shows nine marks to press with a fine stylus, then prints each one's position\n"
        "and pressure, the linearity, and the calibration for libinput and tslib. The\n"
        "screen goes to an XPT2046 module on an FT232H of its own: see 'dotclk wiring'.\n"
        "--force also accepts a named adapter that lacks its key resistor. It exits 2 for\n"
        "a panel with no touch screen, and 4 if a mark is not pressed. A real panel stays\n"
        "on until 'dotclk off'. With --device sim, a simulated finger presses.\n",
    .examples = "dotclk touch PANEL --board olimex-hx8k\n"
                "dotclk touch PANEL --touch-device d:003/009 --set touch_x_ohms=600 --json\n"
                "dotclk touch PANEL --device sim --touch-device sim:bow=5%,swap --png out.png\n",
    .options = options,
    .run = run,
};
