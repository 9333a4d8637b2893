#include <inttypes.h>
#include <math.h>
#include <time.h>
#include <unistd.h>

#include "host/cli/picture_options.h"
#include "host/cli/play/player.h"
#include "host/cli/session.h"

#define DEFAULT_FRAMES 2
#define MAX_FRAMES 100000
#define MAX_DELAY_S 86400
#define PROGRESS_PERIOD_MS 200

static bool progress_is_drawn;

static void draw_progress(const struct play_totals *totals)
{
    static int64_t next_ms;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1000000;
    if (totals->pictures < 2 || now_ms < next_ms)
        return;
    next_ms = now_ms + PROGRESS_PERIOD_MS;
    progress_is_drawn = true;
    fprintf(stderr,
            "\rpicture %" PRIu64 ", %.1f a second, %" PRIu64 " dropped, %" PRIu64 " reduced\033[K",
            totals->pictures, (double)(totals->pictures - 1) / totals->seconds, totals->dropped,
            totals->reduced);
}

static int read_delay(const struct cli_arguments *arguments, double *delay_s, struct error *err)
{
    const char *text = cli_value(arguments, "delay");
    enum unit unit;
    *delay_s = NAN;
    if (text && (quantity_parse(text, delay_s, &unit, err) < 0 ||
                 (unit != UNIT_NONE && unit != UNIT_S) || *delay_s < 0 || *delay_s > MAX_DELAY_S))
        return FAIL(err, STATUS_USAGE,
                    "--delay is '%s', but must be a time of at most a day, such as 40ms or 2s",
                    text);
    return 0;
}

static int read_brightness(struct session *session, const struct cli_arguments *arguments,
                           struct error *err)
{
    const char *text = cli_value(arguments, "brightness");
    double level;
    enum unit unit;
    if (!text)
        return 0;
    bool parsed = quantity_parse(text, &level, &unit, err) == 0;
    if (parsed && unit == UNIT_NONE && level > 0 && level < 1)
        return FAIL(err, STATUS_USAGE, "--brightness is '%s'; write %g%% or %g%%", text,
                    100 * level, level);
    if (parsed && unit == UNIT_NONE)
        level /= 100;
    if (!parsed || (unit != UNIT_NONE && unit != UNIT_RATIO) || level < 0 || level > 1)
        return FAIL(err, STATUS_USAGE, "--brightness is '%s', but must be from 0%% to 100%%", text);
    struct plan plan = session->setup.plan;
    session->profile->brightness = level;
    return drive_setup_make(&session->setup, session->board, session->profile, &plan, err);
}

static struct player *open_player(struct session *session, const struct cli_arguments *arguments,
                                  struct error *err)
{
    struct play_options options = {0};
    long frames = DEFAULT_FRAMES;
    if (cli_integer(arguments, "frames", 1, MAX_FRAMES, &frames, err) < 0 ||
        read_delay(arguments, &options.delay_s, err) < 0 ||
        read_brightness(session, arguments, err) < 0)
        return NULL;
    options.frames = (unsigned)frames;
    options.loop = cli_flag(arguments, "loop");
    options.verify = cli_flag(arguments, "verify");
    options.on_picture = isatty(STDERR_FILENO) ? draw_progress : NULL;
    session->setup.te_sync = cli_flag(arguments, "te-sync");
    struct playlist list = {
        .names = arguments->operands + 1,
        .count = arguments->operand_count - 1,
        .options = cli_picture_options(arguments, &session->setup),
    };
    if (setup_is_video(&session->setup) && (options.verify || session->setup.te_sync))
        error_set(err, STATUS_USAGE, "--%s needs a panel with its own memory, and %s has none",
                  options.verify ? "verify" : "te-sync", session->profile->id);
    else if (options.loop && playlist_reads_input(&list))
        error_set(err, STATUS_USAGE, "--loop cannot repeat standard input or a pipe");
    else
        return player_open(&session->setup, &list, &options, &session->report->warnings, err);
    return NULL;
}

static void remark_on_real_panel(const struct session *session)
{
    const struct plan *plan = &session->setup.plan;
    struct notes *remarks = &session->report->remarks;
    const char *title = session->profile->name;
    if (setup_is_video(&session->setup))
        notes_add(remarks, "%s is on: %u x %u at %s, %s; 'dotclk off' powers it down", title,
                  plan->h.total, plan->v.total, quantity_format(plan->dotclk_hz, UNIT_HZ).text,
                  quantity_format(plan->frame_hz, UNIT_HZ).text);
    else
        notes_add(remarks, "%s is on; 'dotclk off' powers it down", title);
}

static int play(struct session *session, struct player *player,
                const struct cli_arguments *arguments, struct error *err)
{
    if (session_open(session, true, err) < 0)
        return -1;
    int result = player_run(player, session->drive, session->port, session->simulation,
                            session_catch_interrupt(), err);
    if (progress_is_drawn)
        fputs("\r\033[K", stderr);
    if (result < 0 || session_finish(session, err) < 0)
        return -1;
    if (!session->simulated)
        remark_on_real_panel(session);
    if (player_report(player, session->report, err) < 0)
        return -1;
    cli_apply_required(arguments, session->report);
    return session_write(session, err);
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    struct session session = {0};
    struct player *player = NULL;
    if (cli_check_required(arguments, err) == 0 &&
        session_prepare(&session, arguments, arguments->operands[0], err) == 0)
        player = open_player(&session, arguments, err);
    int status = player ? play(&session, player, arguments, err) : -1;
    player_close(player);
    session_close(&session);
    return status;
}

static const struct cli_option show_options[] = {
    OPTIONS_PICTURE,
    {"brightness", "PERCENT", "dim the backlight", 0},
    {"delay", "TIME", "how long each picture stays, such as 40ms or 2s", 0},
    {"loop", NULL, "repeat the pictures until Ctrl-C", 0},
    {"verify", NULL, "command bus: read each picture back and compare it", 0},
    {"te-sync", NULL, "command bus: time each update from TE, against tearing", 0},
    OPTIONS_SESSION,
    {"frames", "N", "simulated board: whole frames shown; default 2", 0},
    {"expect", "IMAGE", "simulated board: compare the rebuilt picture with this", 0},
    OPTION_REQUIRE,
    OPTIONS_END,
};

const struct cli_command cmd_show = {
    .name = "show",
    .operands = "TARGET PICTURE...",
    .min_operands = 2,
    .max_operands = CLI_MAX_ARGUMENTS,
    .summary = "Power a panel up if needed, load its timing and show pictures",
    .description =
        "PICTURE is an image file, pattern:NAME, or - for one image or a stream of them\n"
        "on standard input. A real panel stays on until 'dotclk off', and a second\n"
        "'show' changes only what differs. With --device sim the run is a whole visit,\n"
        "from power-up to power-down, judged against the datasheet.\n",
    .examples = "dotclk show PANEL photo.jpg\n"
                "dotclk show PANEL pattern:bars --device sim --png out.png\n"
                "dotclk show PANEL a.png b.png --delay 2s --loop\n"
                "ffmpeg -re -i film.mp4 -f image2pipe -c:v ppm - | dotclk show PANEL -\n",
    .options = show_options,
    .run = run,
};
