/* Several processes, one after another, on one simulated board, judged by the checker. The panels
 * are the built-in ones, made small and quick. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/cli/play/player.h"
#include "host/drive/controller.h"
#include "host/drive/state.h"
#include "tests/support/unit.h"

#define OK(call) ck_assert_msg((call) >= 0, "%s", err.message)
#define MADE(pointer) ck_assert_msg((pointer) != NULL, "%s", err.message)

/* Longer than any upper limit of the test's panels. */
#define BETWEEN_PROCESSES_S 1.2e-3

static const char video_panel[] = "[panel]\n"
                                  "name = small video\n"
                                  "bus = rgb\n"
                                  "data_bits = 8\n"
                                  "pixel_format = serial-rgb\n"
                                  "width = 16\n"
                                  "height = 12\n"
                                  "reset = yes\n"
                                  "spi_word_bits = 9\n"
                                  "spi_mode = 0\n"
                                  "[limits]\n"
                                  "dotclk = 4 6 12 MHz\n"
                                  "h_total = 60 64 90 clk\n"
                                  "h_active = 48 48 48 clk\n"
                                  "h_start = 8 8 8 clk\n"
                                  "v_total = 16 18 30 line\n"
                                  "v_active = 12 12 12 line\n"
                                  "v_start = 3 3 3 line\n"
                                  "power_to_signal = 0.2 - 1 ms\n"
                                  "reset_low = 10 - - us\n"
                                  "reset_to_command = 50 - - us\n"
                                  "signal_to_backlight = 2 - - ms\n"
                                  "backlight_to_signal_off = 3 - - frames\n"
                                  "signal_off_to_power_off = 0.2 - 1 ms\n"
                                  "[init]\n"
                                  "word = 011\nword = 036\nword = 108\nword = 03A\nword = 166\n"
                                  "[sleep]\n"
                                  "word = 028\nword = 010\nword = 000\nword = 001\n";

static struct error err;
static struct notes warnings;
static struct profile *profile;
static struct drive_setup setup;
static struct report *report;
static struct simulation *simulation;
static struct port *port;
static struct link *board_link;
static struct drive *drive;

/* The linker sends the library's link_send() here, so that a process can die at any packet. */
static long packets_to_live = -1;
int __real_link_send(struct link *to, const struct packet *packet, struct error *failure);
int __wrap_link_send(struct link *to, const struct packet *packet, struct error *failure)
{
    if (packets_to_live == 0)
        return FAIL(failure, STATUS_LINK, "killed");
    packets_to_live -= packets_to_live > 0;
    return __real_link_send(to, packet, failure);
}

/* Likewise link_counters(), so that the line can seem to fall back as an upload ends. */
static long readings_at_full_rate = -1;
struct link_counters __real_link_counters(const struct link *of);
struct link_counters __wrap_link_counters(const struct link *of)
{
    struct link_counters counters = __real_link_counters(of);
    if (readings_at_full_rate == 0)
        counters.line_bytes_per_s /= 100;
    readings_at_full_rate -= readings_at_full_rate > 0;
    return counters;
}

static void make_setup(struct drive_setup *made, const struct profile *panel)
{
    const struct board *board = board_find("icebreaker", &err);
    struct plan plan;
    OK(plan_make(&plan, panel, board, CORNER_TYP, false, NULL, &err));
    OK(drive_setup_make(made, board, panel, &plan, &err));
}

static struct profile *small_video_panel(const char *set)
{
    struct profile *panel = profile_parse(video_panel, strlen(video_panel), "small", NULL, &set,
                                          set != NULL, NULL, &err);
    MADE(panel);
    return panel;
}

static struct profile *small_bus_panel(const char *target, const char *set)
{
    struct profile *panel = profile_load(target, &set, set != NULL, NULL, &err);
    MADE(panel);
    panel->width = 13;
    panel->height = 7;
    panel->limits[ROW_SIGNAL_OFF_TO_POWER_OFF].min = 5e-3;
    for (enum row row = ROW_RESET_TO_COMMAND; row < ROW_COUNT; row++)
        panel->limits[row].min /= row == ROW_SLEEP_OUT_TO_SLEEP_IN ? 15 : 100;
    for (size_t kind = 0; kind < SEQUENCE_COUNT; kind++)
        for (size_t i = 0; i < panel->sequences[kind].count; i++)
            if (panel->sequences[kind].steps[i].kind == STEP_WAIT)
                panel->sequences[kind].steps[i].value /= 100;
    return panel;
}

static void start_process(void)
{
    board_link = link_open(port, setup.board, &warnings, &err);
    MADE(board_link);
    drive = drive_open(port, board_link, setup.board, &warnings, &err);
    MADE(drive);
}

static void end_process(void)
{
    drive_close(drive);
    link_close(board_link);
}

/* The link is kept, since finding it again takes longer than these panels' whole visit. */
static void next_process(void)
{
    packets_to_live = -1;
    OK(link_flush(board_link, &err));
    drive_close(drive);
    OK(port_sleep(port, BETWEEN_PROCESSES_S, &err));
    drive = drive_open(port, board_link, setup.board, &warnings, &err);
    MADE(drive);
}

static void plug_in(struct profile *panel)
{
    profile = panel;
    make_setup(&setup, profile);
    report = report_new(REPORT_CHECK, &err);
    simulation =
        simulation_new(&setup, &(struct simulation_options){.shows_pictures = true}, report, &err);
    MADE(simulation);
    port = port_open_sim(setup.board, simulation_board(simulation), &err);
    MADE(port);
    start_process();
}

static void unplug(void)
{
    end_process();
    port_close(port);
    simulation_free(simulation);
    report_free(report);
    free(profile);
}

static void power_down_and_judge(void)
{
    struct drive_status status;
    next_process();
    OK(drive_off(drive, &err));
    OK(drive_status(drive, &status, &err));
    ck_assert(!status.board.power);
    OK(simulation_finish(simulation, &err));
    for (size_t i = 0; i < report->check_count; i++)
        ck_assert_msg(report->checks[i].verdict < VERDICT_INCONCLUSIVE, "%s: %s",
                      report->checks[i].name, report->checks[i].detail);
    ck_assert_int_eq(report->match, PICTURE_EXACT);
}

static void prepare_noise(struct frame *frame, const struct drive_setup *with, uint32_t seed)
{
    struct picture_options options = setup_picture_options(with);
    struct image image;
    OK(image_create(&image, options.width, options.height, &err));
    for (size_t i = 0; i < image_bytes(&image); i++)
        image.rgb[i] = (uint8_t)(random_next(&seed) >> 8);
    image_quantise(&image, options.bits);
    OK(frame_prepare(frame, with, &image, with->board->store_bytes, &err));
}

/* Returns -1 if the process died. */
static int try_to_show(const struct drive_setup *with, uint32_t seed)
{
    struct frame frame;
    prepare_noise(&frame, with, seed);
    OK(simulation_expect(simulation, &frame, with, &err));
    bool done = drive_configure(drive, with, &err) == 0 &&
                drive_show(drive, &frame, 0, &err) == 0 && drive_wait(drive, &err) == 0;
    frame_free(&frame);
    return done ? port_sleep(port, 1e-3, &err) : -1;
}

static size_t misread_pixels(uint32_t seed)
{
    struct frame frame;
    size_t differences;
    prepare_noise(&frame, &setup, seed);
    OK(drive_verify(drive, &frame.source, &differences, &err));
    frame_free(&frame);
    return differences;
}

static unsigned power_ups;
static double off_time_s;
static void count_power_ups(void *context, const struct pin_sample *samples, size_t count)
{
    static bool was_on;
    static int64_t last_on_ps;
    (void)context;
    for (size_t i = 0; i < count; i++) {
        bool on = samples[i].level & PIN_BIT(PIN_POWER);
        if (on && !was_on && power_ups++ > 0)
            off_time_s = (double)(samples[i].time_ps - last_on_ps) / PS_PER_S;
        if (on || was_on)
            last_on_ps = samples[i].time_ps;
        was_on = on;
    }
}

static void plug_in_and_count(struct profile *panel)
{
    plug_in(panel);
    sim_board_watch(simulation_board(simulation), (struct pin_sink){count_power_ups, NULL});
}

START_TEST(a_second_show_changes_only_what_differs)
{
    plug_in_and_count(small_video_panel(NULL));
    OK(try_to_show(&setup, 1));
    ck_assert_uint_gt(drive_last_push(drive).bytes, 16 * 12 * 3);

    struct drive_setup slower;
    struct drive_status status;
    struct profile *changed = small_video_panel("h_total=90");
    make_setup(&slower, changed);
    next_process();
    OK(drive_status(drive, &status, &err));
    assert_holds(status.panel, "small");
    OK(try_to_show(&slower, 1));
    ck_assert_uint_eq(drive_last_push(drive).bytes, 0);
    for (uint32_t seed = 2; seed <= 4; seed++) {
        next_process();
        OK(try_to_show(&slower, seed));
    }
    power_down_and_judge();
    ck_assert_uint_eq(power_ups, 1);
    ck_assert_uint_eq(simulation_tally(simulation)->shown, 4);
    ck_assert_uint_eq(simulation_tally(simulation)->blank, 0);
    ck_assert_double_eq(report_find(report, "h_total")->measured_min, 64);
    ck_assert_double_eq(report_find(report, "h_total")->measured_max, 90);
    free(changed);
    unplug();
}
END_TEST

START_TEST(another_mode_is_powered_up_afresh)
{
    plug_in_and_count(small_video_panel(NULL));
    OK(try_to_show(&setup, 1));
    next_process();
    strcpy(profile->mode, "other");
    OK(try_to_show(&setup, 2));
    power_down_and_judge();
    ck_assert_uint_eq(power_ups, 2);
    assert_holds(warnings.text[0], "powered down first");
    unplug();
}
END_TEST

START_TEST(the_supply_rests_between_two_processes)
{
    plug_in_and_count(small_video_panel(NULL));
    OK(try_to_show(&setup, 1));
    OK(drive_off(drive, &err));
    next_process();
    OK(try_to_show(&setup, 1));
    ck_assert_double_ge(off_time_s, BETWEEN_PROCESSES_S + 20 * 0.2e-3);
    unplug();
}
END_TEST

/* Each round dies later in a visit, and the next process powers down or carries on. */
START_TEST(a_process_may_die_at_any_packet)
{
    plug_in(_i % 2 ? small_bus_panel("ct032tn02:8bit", NULL) : small_video_panel(NULL));
    bool carries_on = _i >= 2, finished = false;
    long packets = 0;
    for (; !finished; packets += carries_on ? 3 : 1) {
        packets_to_live = packets;
        finished = try_to_show(&setup, 1) == 0 && drive_off(drive, &err) == 0;
        next_process();
        if (carries_on)
            OK(try_to_show(&setup, 1));
        OK(drive_off(drive, &err));
    }
    ck_assert_int_gt(packets, 4);
    power_down_and_judge();
    ck_assert_uint_eq(warnings.count, 0);
    unplug();
}
END_TEST

START_TEST(a_panel_with_no_record_is_still_powered_down)
{
    plug_in(small_video_panel(NULL));
    OK(try_to_show(&setup, 1));
    struct program program = {.link = board_link};
    program_add_bytes(&program, OP_NOTES_WRITE, (const uint8_t *)"junk", 4);
    OK(program_run(&program, &err));
    next_process();
    struct drive_status status;
    OK(drive_off(drive, &err));
    OK(drive_status(drive, &status, &err));
    ck_assert(!status.board.power);
    assert_holds(warnings.text[0], "no record");
    unplug();
}
END_TEST

/* 13 by 7 is odd both ways, so words, elements and pixels all end at different places. */
START_TEST(every_bus_writes_and_reads_back_in_every_rotation)
{
    static const char *const buses[][2] = {
        {"ct032tn02:16bit", "bpp=18"}, {"ct032tn02:16bit", "bpp=16"}, {"ct032tn02:9bit", "bpp=18"},
        {"ct032tn02:8bit", "bpp=18"},  {"ct032tn02:8bit", "bpp=16"},  {"ili9481:spi3", "bpp=18"},
        {"ili9481:spi4", "bpp=18"},
    };
    uint8_t code[9];
    enum identity identity;
    plug_in(small_bus_panel(buses[_i][0], buses[_i][1]));
    OK(drive_configure(drive, &setup, &err));
    OK(controller_identify(drive, code, &identity, &err));
    ck_assert_mem_eq(code, "\x02\x04\x94\x81\xFF", 5);
    for (setup.rotation = 0; setup.rotation < 360; setup.rotation += 90) {
        OK(try_to_show(&setup, 1 + setup.rotation));
        ck_assert_uint_eq(misread_pixels(1 + setup.rotation), 0);
        ck_assert_uint_gt(misread_pixels(1000), 80);
    }
    power_down_and_judge();
    ck_assert_uint_eq(simulation_tally(simulation)->shown, 4);
    unplug();
}
END_TEST

START_TEST(sleep_keeps_the_picture_and_standby_loses_it)
{
    bool lit;
    plug_in_and_count(small_bus_panel("ct032tn02:8bit", NULL));
    OK(try_to_show(&setup, 1));
    OK(controller_sleep(drive, &err));
    OK(controller_wake(drive, &lit, &err));
    ck_assert(lit);
    next_process();
    OK(drive_configure(drive, &setup, &err));
    OK(controller_sleep(drive, &err));
    next_process();
    OK(try_to_show(&setup, 1));
    ck_assert_uint_eq(drive_last_push(drive).bytes, 0);
    ck_assert_uint_eq(power_ups, 1);

    OK(controller_standby(drive, &err));
    next_process();
    OK(try_to_show(&setup, 1));
    ck_assert_uint_gt(drive_last_push(drive).bytes, 0);
    ck_assert_uint_eq(power_ups, 2);
    power_down_and_judge();
    unplug();
}
END_TEST

START_TEST(another_chip_and_silence_are_told_apart)
{
    uint8_t code[9];
    enum identity identity;
    double hz;
    plug_in(small_bus_panel("ct032tn02:8bit", NULL));
    struct profile *other = small_bus_panel("ct032tn02:8bit", NULL);
    struct drive_setup mistaken;
    other->dcs.id[2] = 0x83;
    make_setup(&mistaken, other);
    OK(drive_configure(drive, &mistaken, &err));
    OK(controller_identify(drive, code, &identity, &err));
    ck_assert_int_eq(identity, IDENTITY_OTHER);

    end_process();
    port_close(port);
    struct sim_board *bare = sim_board_new(setup.board, NULL, &err);
    port = port_open_sim(setup.board, bare, &err);
    start_process();
    OK(drive_configure(drive, &setup, &err));
    OK(controller_identify(drive, code, &identity, &err));
    ck_assert_int_eq(identity, IDENTITY_SILENT);
    ck_assert_int_eq(controller_measure_refresh(drive, &hz, &err), -1);
    ck_assert_int_eq(err.status, STATUS_LINK);
    assert_holds(err.message, "TE");
    free(other);
    unplug();
    sim_board_free(bare);
}
END_TEST

/* The picture is encoded for a slow clock, and then shown at one that it cannot feed. */
START_TEST(an_underrun_is_a_fault)
{
    const char *set = "dotclk=27MHz";
    struct profile *panel = profile_load("generic-480x272", &set, 1, NULL, &err);
    MADE(panel);
    panel->height = 40;
    const struct board *board = board_find("icebreaker", &err);
    struct plan plan;
    struct frame frame;
    panel->data_bits = 18;
    OK(plan_make(&plan, panel, board, CORNER_TYP, true, NULL, &err));
    plan.v = (struct axis_plan){.total = 44, .active = 40, .sync = 1, .start = 2};
    plan.dotclk_hz = 1e6;
    memset(plan.waits, 0, sizeof plan.waits);
    OK(drive_setup_make(&setup, board, panel, &plan, &err));
    struct sim_board *sim = sim_board_new(board, panel, &err);
    port = port_open_sim(board, sim, &err);
    start_process();
    prepare_noise(&frame, &setup, 1);
    OK(drive_configure(drive, &setup, &err));
    OK(drive_show(drive, &frame, 0, &err));
    OK(drive_wait_frames(drive, 2, &err));
    ck_assert_int_eq(drive_check_underruns(drive, &err), -1);
    ck_assert_int_eq(err.status, STATUS_LINK);
    assert_holds(err.message, "underrun");
    end_process();
    frame_free(&frame);
    port_close(port);
    sim_board_free(sim);
    free(panel);
}
END_TEST

START_TEST(a_late_fall_back_does_not_cut_the_wait_for_the_backlight)
{
    plug_in(small_video_panel("signal_to_backlight=20ms"));
    readings_at_full_rate = 1;
    OK(try_to_show(&setup, 1));
    readings_at_full_rate = -1;
    power_down_and_judge();
    unplug();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_second_show_changes_only_what_differs);
    tcase_add_test(tests, another_mode_is_powered_up_afresh);
    tcase_add_test(tests, the_supply_rests_between_two_processes);
    tcase_add_loop_test(tests, a_process_may_die_at_any_packet, 0, 4);
    tcase_add_test(tests, a_panel_with_no_record_is_still_powered_down);
    tcase_add_loop_test(tests, every_bus_writes_and_reads_back_in_every_rotation, 0, 7);
    tcase_add_test(tests, sleep_keeps_the_picture_and_standby_loses_it);
    tcase_add_test(tests, another_chip_and_silence_are_told_apart);
    tcase_add_test(tests, an_underrun_is_a_fault);
    tcase_add_test(tests, a_late_fall_back_does_not_cut_the_wait_for_the_backlight);
}
