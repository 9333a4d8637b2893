/* The link's recovery, against a paper core. Looped tests run once for each board. */
#include <math.h>
#include <string.h>

#include "host/link/frame.h"
#include "tests/support/paper_core.h"
#include "tests/support/unit.h"

#define FIFO_BOARD 1

static const struct board *board;
static struct paper_core *core;
static struct link *the_link;
static struct notes warnings;
static struct error err;

static void tear_down(void)
{
    link_close(the_link);
    port_close(core ? &core->port : NULL);
    the_link = NULL;
    core = NULL;
}

static void plug(int board_index, uint32_t seed)
{
    tear_down();
    board = &boards[board_index];
    core = paper_core_new(board, seed);
    warnings.count = 0;
}

static bool try_open(void)
{
    link_close(the_link);
    the_link = link_open(&core->port, board, &warnings, &err);
    return the_link != NULL;
}

static void must_open(void)
{
    ck_assert_msg(try_open(), "%s", err.message);
}

/* Logs `number` in the core, and either waits or stores. */
static int send_numbered(unsigned number, unsigned wait_us)
{
    struct packet packet = {.duration_s = wait_us * 1e-6};
    frame_add_command(&packet, OP_CONTROL, number);
    frame_add_command(&packet, wait_us ? OP_WAIT_US : OP_STORE, wait_us ? wait_us : 200);
    for (unsigned i = 0; !wait_us && i < 200; i++)
        packet.bytes[packet.size++] = (uint8_t)(number + i);
    return link_send(the_link, &packet, &err);
}

/* Goes on from the numbers that have run. Every `timed`th packet waits. */
static int send_many(unsigned count, unsigned timed)
{
    unsigned first = core->control_count;
    for (unsigned i = first; i < first + count; i++)
        if (send_numbered(i, i % timed == timed - 1 ? 3000 : 0) < 0)
            return -1;
    return link_flush(the_link, &err);
}

static void assert_once_and_in_order(void)
{
    for (size_t i = 0; i < core->control_count; i++)
        if (core->controls[i] != i)
            ck_abort_msg("packet %u ran in place of %zu", core->controls[i], i);
}

static void must_deliver(unsigned count, unsigned timed)
{
    size_t before = core->control_count;
    ck_assert_msg(send_many(count, timed) == 0, "%s", err.message);
    ck_assert_uint_eq(core->control_count, before + count);
    assert_once_and_in_order();
}

static void set_noise(struct noise *noise, double chance)
{
    noise->flip = noise->drop = noise->repeat = chance / 3;
}

static void assert_failed_in_time(double since_s, const char *cause)
{
    ck_assert_int_eq(err.status, STATUS_LINK);
    assert_holds(err.message, cause);
    ck_assert_double_lt(core->now_s - since_s, 4.5);
}

START_TEST(a_clean_link_repeats_nothing_and_never_overfills_the_slots)
{
    plug(_i, 1);
    must_open();
    must_deliver(700, 1000);
    must_deliver(100, 1);
    must_deliver(300, 23);
    ck_assert_uint_eq(link_counters(the_link).retries, 0);
    ck_assert_uint_eq(core->overflows, 0);
    ck_assert_uint_eq(warnings.count, 0);
}
END_TEST

START_TEST(a_packet_with_a_duration_leaves_at_once_with_those_before_it)
{
    plug(_i, 1);
    must_open();
    ck_assert_int_eq(send_numbered(0, 0), 0);
    ck_assert_int_eq(send_numbered(1, 10), 0);
    port_sleep(&core->port, 0.001, &err);
    ck_assert_uint_eq(core->control_count, 2);
}
END_TEST

START_TEST(damaged_bytes_never_lose_repeat_or_reorder_a_packet)
{
    unsigned retries = 0;
    for (uint32_t seed = 1; seed <= 30; seed++) {
        plug(_i, seed);
        set_noise(&core->to_core, seed % 3 ? 2e-4 : 0);
        set_noise(&core->to_host, seed % 3 != 1 ? 5e-3 : 0);
        must_open();
        must_deliver(300, 2 + seed);
        retries += link_counters(the_link).retries;
    }
    ck_assert_uint_gt(retries, 200);
}
END_TEST

START_TEST(any_amount_of_damage_ends_in_success_or_a_prompt_failure)
{
    unsigned failures = 0;
    for (uint32_t seed = 1; seed <= 10; seed++) {
        plug(_i, seed);
        must_open();
        set_noise(seed % 2 ? &core->to_core : &core->to_host, 1e-3 * pow(2, seed - 1));
        if (send_many(60, 20) < 0) {
            assert_failed_in_time(0, "unreliable");
            failures++;
        }
        ck_assert_double_lt(core->now_s, 5);
        assert_once_and_in_order();
    }
    ck_assert_uint_gt(failures, 0);
}
END_TEST

START_TEST(a_stall_or_a_gap_is_ridden_out_at_the_fast_rate)
{
    for (unsigned ms = 5; ms < 1500; ms = ms * 3 / 2) {
        plug(_i, ms);
        must_open();
        double from = core->now_s + 1e-4;
        *(ms % 2 ? &core->deaf_from_s : &core->stalled_from_s) = from;
        *(ms % 2 ? &core->deaf_until_s : &core->stalled_until_s) = from + ms * 1e-3;
        must_deliver(100, 30);
        ck_assert_uint_gt(link_counters(the_link).retries, 0);
        ck_assert_uint_eq(warnings.count, 0);
    }
}
END_TEST

START_TEST(a_dead_link_fails_in_time_and_then_at_once)
{
    for (int stalled = 0; stalled < 2; stalled++) {
        plug(_i, 1);
        must_open();
        must_deliver(10, 4);
        double since = core->now_s;
        *(stalled ? &core->stalled_until_s : &core->deaf_until_s) = INFINITY;
        ck_assert_int_eq(send_many(300, 50), -1);
        assert_failed_in_time(since, "stopped answering");
        since = core->now_s;
        ck_assert_int_eq(send_many(300, 50), -1);
        ck_assert_double_eq(core->now_s, since);
    }
}
END_TEST

START_TEST(a_board_that_restarts_is_not_believed)
{
    for (unsigned before = 1; before < 256; before += 42) {
        plug(_i, 1);
        must_open();
        must_deliver(before, 1000);
        core->next_sequence = 0;
        core->deaf_until_s = core->now_s + 0.1;
        ck_assert_int_eq(send_many(300, 1000), -1);
        assert_holds(err.message, "restarted");
        ck_assert_uint_eq(core->control_count, before);
    }
}
END_TEST

START_TEST(the_line_falls_back_at_the_start_or_in_mid_run)
{
    static const double chances[] = {0.003, 0.05, 0.9};
    static const struct {
        double fast, slow;
        const char *warning;
    } lines[] = {{1200000, 300000, "3 Mbaud"}, {40e6, 5.56e6, "asynchronous"}};
    for (unsigned i = 0; i < 2 * COUNT_OF(chances); i++) {
        plug(_i, i);
        core->clean_when_slow = true;
        if (i % 2)
            must_open();
        set_noise(&core->to_core, chances[i / 2]);
        if (i % 2 == 0)
            must_open();
        must_deliver(200, 40);
        ck_assert_double_eq_tol(link_counters(the_link).line_bytes_per_s, lines[_i].slow, 1e4);
        assert_holds(warnings.text[0], lines[_i].warning);
        ck_assert_double_lt(core->now_s, 0.6);

        set_noise(&core->to_core, 0);
        must_open();
        ck_assert_double_eq(link_counters(the_link).line_bytes_per_s, lines[_i].fast);
    }
}
END_TEST

/* Such noise has no FLAG in it, so it stands before whatever comes next. */
START_TEST(the_line_falls_back_when_every_byte_of_every_reply_is_spoiled)
{
    plug(_i, 1);
    core->clean_when_slow = true;
    core->to_host.flip = 1;
    must_open();
    must_deliver(20, 7);
    ck_assert_uint_eq(warnings.count, 1);
}
END_TEST

START_TEST(a_bitstream_with_one_mode_is_kept_in_it_and_a_newer_one_is_advised)
{
    plug(FIFO_BOARD, 1);
    core->synchronous_only = core->clean_when_slow = true;
    must_open();
    ck_assert(!link_has_slow_rate(the_link));
    must_deliver(300, 40);
    ck_assert_uint_eq(warnings.count, 0);

    set_noise(&core->to_core, 1e-3);
    must_deliver(300, 40);
    ck_assert(!core->asynchronous);
    assert_holds(warnings.text[0], "'dotclk flash --board olimex-hx8k'");

    set_noise(&core->to_core, 0.5);
    double since = core->now_s;
    ck_assert_int_eq(send_many(60, 20), -1);
    assert_failed_in_time(since, "'dotclk flash --board olimex-hx8k'");
    since = core->now_s;
    ck_assert(!try_open());
    assert_failed_in_time(since, "'dotclk flash --board olimex-hx8k'");
}
END_TEST

START_TEST(a_slow_mode_that_is_silent_is_given_up)
{
    for (uint32_t seed = 1; seed <= 20; seed++) {
        plug(FIFO_BOARD, seed);
        core->slow_is_silent = true;
        core->to_core.flip = 2e-4;
        must_open();
        must_deliver(600, 1000);
        ck_assert_uint_eq(warnings.count, 1);
        assert_holds(warnings.text[0], "does not answer in the slower mode");
    }
}
END_TEST

/* Until the core has told its status, the host cannot know that the other mode is in vain. */
START_TEST(a_bitstream_with_one_mode_is_met_through_noise)
{
    for (uint32_t seed = 1; seed <= 20; seed++) {
        plug(FIFO_BOARD, seed);
        core->synchronous_only = true;
        set_noise(&core->to_host, 0.01);
        must_open();
        must_deliver(20, 7);
        ck_assert(!core->asynchronous);
    }
}
END_TEST

START_TEST(opening_waits_for_a_killed_process_s_packets)
{
    for (unsigned count = 1; count <= PACKET_SLOTS; count++) {
        plug(_i, count);
        must_open();
        for (unsigned i = 0; i < count; i++)
            ck_assert_int_eq(send_numbered(i, 47000), 0);
        core->port.ops->write(&core->port, (const uint8_t *)"half a packet\xDB", 14, &err);
        must_open();
        ck_assert_uint_eq(core->control_count, count);
        ck_assert_uint_eq(warnings.count, 0);
        must_deliver(20, 7);
    }
}
END_TEST

/* Hands over what an earlier process's first two packets got, just when ours would get it. */
static const struct port_ops *true_ops;
static int late_replies_step;
static uint8_t late_replies[2][32];
static int late_sizes[2];

static int record_or_replay(struct port *port, uint8_t *bytes, struct error *failure)
{
    int count = true_ops->read(port, bytes, failure), step = late_replies_step;
    if (count <= 0 || step == 2 || step == 5)
        return count;
    late_replies_step++;
    if (step < 2) {
        late_sizes[step] = count;
        memcpy(late_replies[step], bytes, count);
        return count;
    }
    memcpy(bytes, late_replies[step - 3], late_sizes[step - 3]);
    return late_sizes[step - 3];
}

START_TEST(late_replies_to_another_process_do_not_set_the_sequence_number)
{
    plug(_i, 1);
    true_ops = core->port.ops;
    struct port_ops ops = *true_ops;
    ops.read = record_or_replay;
    core->port.ops = &ops;
    late_replies_step = 0;
    must_open();
    must_deliver(5, 1000);
    late_replies_step = 3;
    must_open();
    ck_assert_int_eq(late_replies_step, 5);
    must_deliver(20, 1000);
    core->port.ops = true_ops;
}
END_TEST

START_TEST(each_wrong_answer_has_its_own_message)
{
    plug(_i, 1);
    core->version = 9;
    ck_assert(!try_open());
    assert_failed_in_time(0, "protocol version 9");
    plug(_i, 1);
    core->id = boards[1 - _i].id;
    ck_assert(!try_open());
    assert_failed_in_time(0, boards[1 - _i].name);
    plug(_i, 1);
    core->deaf_until_s = INFINITY;
    ck_assert(!try_open());
    assert_failed_in_time(0, "does not answer");
    plug(_i, 1);
    core->to_host.flip = 1;
    ck_assert(!try_open());
    assert_failed_in_time(0, "not dotclk's replies");
    plug(_i, 1);
    core->to_core.flip = 0.9;
    ck_assert(!try_open());
    assert_failed_in_time(0, "too unreliable");
}
END_TEST

START_TEST(a_long_reply_is_asked_for_again_until_it_is_whole)
{
    static uint8_t reply[40000], expected[sizeof reply];
    for (size_t i = 0; i < sizeof expected; i++)
        expected[i] = PAPER_READ_BYTE(i);
    struct packet packet = {.size = 0};
    frame_add_command(&packet, OP_BUS_READ, sizeof reply);
    plug(_i, 1);
    must_open();
    set_noise(&core->to_host, 3e-5);
    for (int i = 0; i < 6; i++) {
        memset(reply, 0, sizeof reply);
        ck_assert_int_eq(link_query(the_link, &packet, reply, sizeof reply, &err), 0);
        ck_assert_mem_eq(reply, expected, sizeof reply);
    }
    ck_assert_uint_gt(link_counters(the_link).retries, 0);
}
END_TEST

START_TEST(a_reply_that_is_never_whole_fails_in_time)
{
    uint8_t reply[2000];
    struct packet packet = {.size = 0};
    frame_add_command(&packet, OP_BUS_READ, sizeof reply);
    plug(_i, 1);
    must_open();
    set_noise(&core->to_host, 0.02);
    ck_assert_int_eq(link_query(the_link, &packet, reply, sizeof reply, &err), -1);
    assert_failed_in_time(0, "unreliable");
}
END_TEST

START_TEST(status_is_unpacked_and_a_broken_packet_is_refused)
{
    struct board_status status;
    plug(_i, 1);
    must_open();
    ck_assert_int_eq(link_status(the_link, &status, &err), 0);
    ck_assert(status.power && !status.backlight && !status.running && status.underruns == 7);
    struct packet packet = {.size = 0};
    frame_add_command(&packet, OP_STORE, 2);
    ck_assert_int_eq(link_send(the_link, &packet, &err), -1);
    assert_holds(err.message, "broken command");
}
END_TEST

void add_tests(TCase *tests)
{
    const TTest *for_each_board[] = {
        a_clean_link_repeats_nothing_and_never_overfills_the_slots,
        a_packet_with_a_duration_leaves_at_once_with_those_before_it,
        damaged_bytes_never_lose_repeat_or_reorder_a_packet,
        any_amount_of_damage_ends_in_success_or_a_prompt_failure,
        a_stall_or_a_gap_is_ridden_out_at_the_fast_rate,
        a_dead_link_fails_in_time_and_then_at_once,
        a_board_that_restarts_is_not_believed,
        the_line_falls_back_at_the_start_or_in_mid_run,
        the_line_falls_back_when_every_byte_of_every_reply_is_spoiled,
        opening_waits_for_a_killed_process_s_packets,
        late_replies_to_another_process_do_not_set_the_sequence_number,
        each_wrong_answer_has_its_own_message,
        a_long_reply_is_asked_for_again_until_it_is_whole,
        a_reply_that_is_never_whole_fails_in_time,
        status_is_unpacked_and_a_broken_packet_is_refused,
    };
    tcase_add_checked_fixture(tests, NULL, tear_down);
    for (size_t i = 0; i < COUNT_OF(for_each_board); i++)
        tcase_add_loop_test(tests, for_each_board[i], 0, 2);
    tcase_add_test(tests, a_bitstream_with_one_mode_is_kept_in_it_and_a_newer_one_is_advised);
    tcase_add_test(tests, a_bitstream_with_one_mode_is_met_through_noise);
    tcase_add_test(tests, a_slow_mode_that_is_silent_is_given_up);
}
