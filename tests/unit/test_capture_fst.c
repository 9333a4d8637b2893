/* FST files, written here with GTKWave's library. */
#include <fstapi.h>
#include <sys/wait.h>

#include "sim/capture/formats/reader.h"
#include "tests/support/capture_probe.h"
#include "tests/support/unit.h"

#define CLOCK PIN_BIT(PIN_DOTCLK)
#define PICOSECONDS (-12)
#define FEMTOSECONDS (-15)

static void *writer;

static fstHandle declare(const char *name, enum fstVarType type, uint32_t width)
{
    return fstWriterCreateVar(writer, type, FST_VD_IMPLICIT, width, name, 0);
}

/* Returns the file's first variable, a clock. */
static fstHandle begin_file(int time_exponent)
{
    writer = fstWriterCreate(scratch_path("wave.fst"), 1);
    fstWriterSetTimescale(writer, time_exponent);
    return declare("pclk", FST_VT_VCD_WIRE, 1);
}

static void change(uint64_t ticks, fstHandle handle, const char *value)
{
    fstWriterEmitTimeChange(writer, ticks);
    fstWriterEmitValueChange(writer, handle, value);
}

/* An edge at every tenth tick. */
static void run_clock(fstHandle clock, uint64_t from, uint64_t to)
{
    for (uint64_t ticks = from; ticks < to; ticks += 10)
        change(ticks, clock, ticks / 10 % 2 ? "1" : "0");
}

static void switch_dumping(uint64_t ticks, bool on)
{
    fstWriterEmitTimeChange(writer, ticks);
    fstWriterEmitDumpActive(writer, on);
}

static const char *end_file(uint64_t ticks)
{
    fstWriterEmitTimeChange(writer, ticks);
    fstWriterClose(writer);
    return scratch_path("wave.fst");
}

START_TEST(reads_every_kind_of_digit_in_its_scope)
{
    fstHandle clock = begin_file(-9);
    fstWriterSetScope(writer, FST_ST_VCD_STRUCT, "video", NULL);
    fstHandle bus = declare("q [3:0]", FST_VT_SV_LOGIC, 4);
    fstWriterSetUpscope(writer);
    change(2, clock, "u");
    change(3, bus, "LHW-");
    change(4, clock, "h");
    change(5, bus, "z10x");
    change(6, clock, "z");
    const struct probed *probed = probe_file(end_file(9), WITH(.maps = {"data=video.q"}));
    ck_assert_str_eq(probe_trace(probed, CLOCK | 0xF),
                     "2000:xxxxx 3000:x01xx 4000:101xx 5000:1z10x 6000:zz10x");
    ck_assert_int_eq(probed->end_ps, 9000);
}
END_TEST

START_TEST(femtoseconds_that_round_alike_are_one_instant)
{
    fstHandle clock = begin_file(FEMTOSECONDS);
    change(0, clock, "0");
    change(1600, clock, "x");
    change(2400, clock, "1");
    change(2500, clock, "0");
    ck_assert_str_eq(probe_trace(probe_file(end_file(9000), NO_OPTIONS), CLOCK), "0:0 2:1 3:0");
}
END_TEST

START_TEST(dumping_off_and_on_in_one_instant_is_no_gap)
{
    fstHandle clock = begin_file(PICOSECONDS);
    run_clock(clock, 0, 10000);
    switch_dumping(9995, false);
    fstWriterEmitValueChange(writer, clock, "x");
    fstWriterEmitDumpActive(writer, true);
    fstWriterEmitValueChange(writer, clock, "1");
    run_clock(clock, 10000, 20000);
    const struct probed *probed = probe_file(end_file(20000), NO_OPTIONS);
    ck_assert_uint_eq(probed->count, 2000);
    ck_assert_int_eq(probed->end_ps, 20000);
    ck_assert_ptr_null(strstr(probed->notes, "--from"));
}
END_TEST

START_TEST(nothing_is_judged_across_a_gap)
{
    fstHandle clock = begin_file(PICOSECONDS);
    run_clock(clock, 0, 10000);
    switch_dumping(9995, false);
    switch_dumping(50000, true);
    run_clock(clock, 50000, 50030);
    switch_dumping(50035, false);
    const char *path = end_file(60000);
    const struct probed *probed = probe_file(path, NO_OPTIONS);
    ck_assert_uint_eq(probed->count, 1000);
    ck_assert_int_eq(probed->end_ps, 9995);
    assert_holds(probed->notes, "add --from 5e-08s");
    probed = probe_file(path, WITH(.from_s = 5e-8));
    ck_assert_str_eq(probe_trace(probed, CLOCK), "50000:0 50010:1 50020:0");
    ck_assert_int_eq(probed->end_ps, 50035);
}
END_TEST

START_TEST(an_integer_that_ghdl_cut_to_one_bit_is_no_colour)
{
    fstHandle clock = begin_file(PICOSECONDS);
    fstWriterSetVersion(writer, "GHDL FST v0");
    fstHandle red = declare("red[7:0]", FST_VT_VCD_REG, 8);
    declare("green[7:0]", FST_VT_VCD_REG, 8);
    fstHandle blue = declare("blue", FST_VT_VCD_INTEGER, 1);
    change(0, clock, "0");
    fstWriterEmitValueChange(writer, red, "00000000");
    fstWriterEmitValueChange(writer, blue, "1");
    const char *path = end_file(10);
    const struct probed *probed = probe_file(path, NO_OPTIONS);
    ck_assert_uint_ne(probed->channel_bits[2], 1);
    probed = probe_file(path, WITH(.maps = {"data=blue[2:0]"}));
    ck_assert_str_eq(probe_trace(probed, 7), "0:xx1");
    assert_holds(probed->notes, "only the lowest bit of the integer blue");
}
END_TEST

#define CHANGES 50000
#define WIDEST 100

/* Values that a seed decides, so that the sink can work them out again. */
struct random_bus {
    uint32_t seed, width;
    char digits[WIDEST + 1];
    struct routing routing;
    size_t changes;
};

static void next_value(struct random_bus *bus)
{
    const char *digits = random_next(&bus->seed) % 8 ? "0101" : "01xz";
    for (uint32_t i = 0; i < bus->width; i++)
        bus->digits[i] = digits[random_next(&bus->seed) >> 8 & 3];
    bus->changes++;
}

static void compare_with_bus(void *context, const struct pin_sample *samples, size_t count)
{
    struct random_bus *bus = context;
    for (const struct pin_sample *sample = samples; sample < samples + count; sample++) {
        if (sample->time_ps != 10 * (int64_t)bus->changes)
            ck_abort_msg("change %zu is missing", bus->changes);
        next_value(bus);
        for (unsigned pin = 0; pin < PIN_COUNT - 1; pin++)
            if ("01xz"[(sample->level >> pin & 1) + 2 * (sample->unknown >> pin & 1)] !=
                bus->digits[bus->width - 1 - bus->routing.taps[pin].bit])
                ck_abort_msg("pin %u differs at change %zu", pin, bus->changes);
    }
}

static const char *write_random_bus(struct random_bus bus)
{
    fstHandle clock = begin_file(PICOSECONDS), handle = declare("q", FST_VT_VCD_REG, bus.width);
    for (uint64_t i = 0; i < CHANGES; i++) {
        next_value(&bus);
        run_clock(clock, 10 * i, 10 * i + 1);
        fstWriterEmitValueChange(writer, handle, bus.digits);
        if (i % 20000 == 19999)
            fstWriterFlushContext(writer);
    }
    return end_file(UINT64_C(10) * CHANGES);
}

/* Feeds the last pin from the clock, and the others from the bus: some in a row, and some not. */
static void read_random_bus(const char *path, struct random_bus *bus, int64_t to_ps)
{
    struct error err;
    struct reader reader = {.path = path};
    const struct format *format = format_detect(&reader, &err);
    ck_assert_int_eq(format->open(&reader, &err), 0);
    uint32_t seed = bus->width, bit = 0;
    for (unsigned pin = 0; pin < PIN_COUNT - 1; pin++) {
        bit = (pin < 20 || pin % 3 ? bit + 1 : random_next(&seed)) % bus->width;
        bus->routing.taps[pin] = (struct tap){&reader.signals.list[1], bit};
    }
    bus->routing.taps[PIN_COUNT - 1].signal = &reader.signals.list[0];
    static struct sampler sampler;
    sampler = (struct sampler){.sink = {compare_with_bus, bus}, .to_ps = to_ps};
    sampler_start(&sampler);
    ck_assert_int_eq(format->read(&reader, &bus->routing, &sampler, &err), 0);
    sampler_flush(&sampler);
    ck_assert_msg(waitpid(-1, NULL, WNOHANG) < 0, "the child is still there");
    ck_assert_int_le(reader.end_ps, to_ps < INT64_MAX ? 10 * CHANGES / 4 : 10 * CHANGES);
    format->close(&reader);
    free(reader.state);
    stream_close(&reader.stream);
    signals_free(&reader.signals);
}

START_TEST(any_bit_feeds_any_pins_and_reading_can_stop_early)
{
    static const uint32_t widths[] = {1, 7, 8, 18, WIDEST};
    const struct random_bus fresh = {.seed = 3, .width = widths[_i]};
    const char *path = write_random_bus(fresh);
    struct random_bus bus = fresh;
    read_random_bus(path, &bus, 995);
    ck_assert_uint_eq(bus.changes, 100);
    bus = fresh;
    read_random_bus(path, &bus, INT64_MAX);
    ck_assert_uint_eq(bus.changes, CHANGES);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, reads_every_kind_of_digit_in_its_scope);
    tcase_add_test(tests, femtoseconds_that_round_alike_are_one_instant);
    tcase_add_test(tests, dumping_off_and_on_in_one_instant_is_no_gap);
    tcase_add_test(tests, nothing_is_judged_across_a_gap);
    tcase_add_test(tests, an_integer_that_ghdl_cut_to_one_bit_is_no_colour);
    tcase_add_loop_test(tests, any_bit_feeds_any_pins_and_reading_can_stop_early, 0, 5);
}
