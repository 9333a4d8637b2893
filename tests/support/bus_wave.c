#include "tests/support/bus_wave.h"

#include <stdlib.h>
#include <string.h>

#include "sim/check/bus_checker.h"
#include "sim/measure/bus_measure.h"
#include "sim/model/responder.h"
#include "tests/support/unit.h"

#define DC PIN_BIT(PIN_DC)
#define MOSI PIN_BIT(PIN_SPI_DATA)
#define MISO PIN_BIT(PIN_SPI_MISO)
#define SUPPLIES (PIN_BIT(PIN_POWER) | PIN_BIT(PIN_RESET_N) | PIN_BIT(PIN_BACKLIGHT))

/* A passing ck_assert costs a write to a file, too much for each edge of a picture. */
#define must(condition) ((condition) ? (void)0 : ck_abort_msg("%s", #condition))

struct wave_edge {
    int64_t time_ps;
    uint64_t pins, level, unknown;
};

static bool is_serial(const struct bus_wave *wave)
{
    return wave->profile->bus == BUS_SPI;
}

static uint64_t select_pin(const struct bus_wave *wave)
{
    return PIN_BIT(is_serial(wave) ? PIN_SPI_CS_N : PIN_CS_N);
}

static uint64_t reply_pins(const struct bus_wave *wave)
{
    return is_serial(wave) ? MISO : PIN_BIT(wave->profile->data_bits) - 1;
}

static void add_edge(struct bus_wave *wave, struct wave_edge edge)
{
    if (wave->edge_count == wave->edge_capacity) {
        wave->edge_capacity = 2 * wave->edge_capacity + 256;
        struct wave_edge *edges = realloc(wave->edges, wave->edge_capacity * sizeof *edges);
        if (!edges)
            abort();
        wave->edges = edges;
    }
    size_t place = wave->edge_count++;
    for (; place > 0 && wave->edges[place - 1].time_ps > edge.time_ps; place--)
        wave->edges[place] = wave->edges[place - 1];
    wave->edges[place] = edge;
}

void wave_drive(struct bus_wave *wave, int64_t time_ps, uint64_t pins, uint64_t level)
{
    add_edge(wave, (struct wave_edge){time_ps, pins, level & pins, 0});
}

void wave_float(struct bus_wave *wave, int64_t time_ps, uint64_t pins)
{
    add_edge(wave, (struct wave_edge){time_ps, pins, pins, pins});
}

void wave_conflict(struct bus_wave *wave, int64_t time_ps, uint64_t pins)
{
    add_edge(wave, (struct wave_edge){time_ps, pins, 0, pins});
}

struct bus_wave *wave_new(const char *target, const char *set)
{
    static const struct bus_pace parallel = {100 * NS, 100 * NS, 400 * NS, 300 * NS,
                                             12 * NS,  12 * NS,  20 * NS,  28 * NS,
                                             30 * NS,  5 * NS,   100 * NS, 20 * NS};
    static const struct bus_pace serial = {100 * NS, 100 * NS, 200 * NS, 200 * NS,
                                           15 * NS,  15 * NS,  35 * NS,  35 * NS,
                                           45 * NS,  45 * NS,  50 * NS,  20 * NS};
    struct error err;
    struct bus_wave *wave = calloc(1, sizeof *wave);
    if (!wave)
        abort();
    wave->profile = profile_load(target, &set, set != NULL, NULL, &err);
    ck_assert_msg(wave->profile, "%s", err.message);
    wave->pace = is_serial(wave) ? serial : parallel;
    wave->now_ps = US;
    wave->batch = 1000;

    uint64_t strobes =
        is_serial(wave) ? PIN_BIT(PIN_SPI_CLK) : PIN_BIT(PIN_WR_N) | PIN_BIT(PIN_RD_N);
    uint64_t idle_high = SUPPLIES | strobes | select_pin(wave);
    wave->options.source.present =
        idle_high | reply_pins(wave) | PIN_BIT(PIN_TE) | DC | (is_serial(wave) ? MOSI : 0);
    wave_drive(wave, 0, idle_high, idle_high);
    wave_float(wave, 0, reply_pins(wave));
    return wave;
}

void wave_free(struct bus_wave *wave)
{
    bus_measure_free(wave->measure);
    report_free(wave->report);
    free(wave->samples);
    free(wave->edges);
    free(wave->profile);
    free(wave);
}

/* Returns when the strobe rises. */
static int64_t pulse(struct bus_wave *wave, unsigned pin, int64_t low_ps, int64_t high_ps,
                     bool deselects)
{
    int64_t rise_ps = wave->now_ps + low_ps;
    if (!wave->selected)
        wave_drive(wave, rise_ps - wave->pace.cs_setup, select_pin(wave), 0);
    wave_drive(wave, wave->now_ps, PIN_BIT(pin), 0);
    wave_drive(wave, rise_ps, PIN_BIT(pin), PIN_BIT(pin));
    if (deselects)
        wave_drive(wave, rise_ps + wave->pace.cs_hold, select_pin(wave), UINT64_MAX);
    wave->selected = !deselects;
    wave->latched_ps = rise_ps;
    wave->now_ps = rise_ps + high_ps;
    return rise_ps;
}

/* The wire holds the opposite level outside the two times. */
static void show_between(struct bus_wave *wave, uint64_t pin, bool high, int64_t from_ps,
                         int64_t to_ps)
{
    if (pin == DC && wave->keeps_driving) {
        wave_drive(wave, from_ps, pin, high ? pin : 0);
        return;
    }
    wave_drive(wave, from_ps - NS, pin, high ? 0 : pin);
    wave_drive(wave, from_ps, pin, high ? pin : 0);
    wave_drive(wave, to_ps, pin, high ? 0 : pin);
}

static void serial_word(struct bus_wave *wave, bool is_data, uint32_t word)
{
    const struct bus_pace *pace = &wave->pace;
    int64_t first_rise_ps = wave->now_ps + pace->write_low;
    word = (word & 0xFF) | (uint32_t)is_data << 8;
    for (unsigned bit = wave->profile->data_bits; bit-- > 0;) {
        int64_t rise_ps = pulse(wave, PIN_SPI_CLK, pace->write_low, pace->write_high,
                                bit == 0 && !wave->stays_selected);
        show_between(wave, MOSI, word >> bit & 1, rise_ps - pace->data_setup,
                     rise_ps + pace->data_hold);
    }
    if (wave->profile->data_bits == 8)
        show_between(wave, DC, is_data, first_rise_ps - pace->dc_setup,
                     wave->latched_ps + pace->dc_hold);
}

void wave_word(struct bus_wave *wave, bool is_data, uint32_t word)
{
    const struct bus_pace *pace = &wave->pace;
    if (is_serial(wave)) {
        serial_word(wave, is_data, word);
        return;
    }
    int64_t fall_ps = wave->now_ps;
    int64_t rise_ps =
        pulse(wave, PIN_WR_N, pace->write_low, pace->write_high, !wave->stays_selected);
    show_between(wave, DC, is_data, fall_ps - pace->dc_setup, rise_ps + pace->dc_hold);
    wave_drive(wave, rise_ps - pace->data_setup, reply_pins(wave), word);
    if (wave->keeps_driving)
        wave_drive(wave, rise_ps + pace->data_hold, reply_pins(wave), ~word);
    else
        wave_float(wave, rise_ps + pace->data_hold, reply_pins(wave));
}

void wave_send_words(struct bus_wave *wave, const uint32_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        wave_word(wave, i > 0, words[i]);
}

void wave_read(struct bus_wave *wave, uint32_t reply)
{
    const struct bus_pace *pace = &wave->pace;
    int64_t fall_ps = wave->now_ps;
    int64_t rise_ps = pulse(wave, is_serial(wave) ? PIN_SPI_CLK : PIN_RD_N, pace->read_low,
                            pace->read_high, !wave->stays_selected);
    if (!is_serial(wave))
        show_between(wave, DC, true, fall_ps - pace->dc_setup, rise_ps + pace->dc_hold);
    if (pace->access == 0)
        return;
    wave_drive(wave, fall_ps + pace->access, reply_pins(wave),
               is_serial(wave) ? reply * MISO : reply);
    wave_float(wave, rise_ps + pace->release, reply_pins(wave));
}

void wave_ask(struct bus_wave *wave, uint8_t code, unsigned strobes)
{
    wave->has_responder = true;
    wave->pace.access = 0;
    wave->stays_selected = true;
    wave_send(wave, code);
    while (strobes-- > 0) {
        wave->stays_selected = strobes > 0;
        wave_read(wave, 0);
    }
}

void wave_wait(struct bus_wave *wave, int64_t ps)
{
    int64_t earlier_bits = is_serial(wave) ? wave->profile->data_bits - 1 : 0;
    wave->now_ps = wave->latched_ps + ps - wave->pace.write_low -
                   earlier_bits * (wave->pace.write_low + wave->pace.write_high);
}

void wave_reset(struct bus_wave *wave)
{
    wave_drive(wave, wave->now_ps, PIN_BIT(PIN_RESET_N), 0);
    wave->latched_ps = wave->now_ps + 20 * US;
    wave_drive(wave, wave->latched_ps, PIN_BIT(PIN_RESET_N), UINT64_MAX);
    wave_wait(wave, 120 * MS);
}

void wave_wake(struct bus_wave *wave)
{
    wave_reset(wave);
    wave_send(wave, 0x11);
    wave_wait(wave, 120 * MS);
    wave_send(wave, 0x36, wave->profile->dcs.rotation[0]);
    wave_send(wave, 0x29);
}

void wave_window(struct bus_wave *wave, unsigned left, unsigned top, unsigned right,
                 unsigned bottom)
{
    wave_send(wave, 0x2A, left >> 8, left & 0xFF, right >> 8, right & 0xFF);
    wave_send(wave, 0x2B, top >> 8, top & 0xFF, bottom >> 8, bottom & 0xFF);
}

/* Later states replace earlier ones that fall into the same sample. */
static void emit(struct bus_wave *wave, struct pin_sample sample, size_t *capacity)
{
    struct pin_source source = wave->options.source;
    if (sample.time_ps < wave->from_ps)
        sample.time_ps = wave->from_ps;
    if (source.resolution_ps > 0) {
        sample.time_ps += source.resolution_ps - 1;
        sample.time_ps -= sample.time_ps % source.resolution_ps;
        sample.unknown = 0;
    }
    sample.level &= source.present;
    sample.unknown &= source.present;
    if (wave->sample_count > 0 && wave->samples[wave->sample_count - 1].time_ps == sample.time_ps)
        wave->sample_count--;
    if (wave->sample_count == *capacity) {
        *capacity = 2 * *capacity + 256;
        struct pin_sample *samples = realloc(wave->samples, *capacity * sizeof *samples);
        if (!samples)
            abort();
        wave->samples = samples;
    }
    wave->samples[wave->sample_count++] = sample;
}

static struct pin_sample on_the_wires(struct pin_sample host, struct panel_drive panel)
{
    uint64_t host_drives = ~(host.level & host.unknown) & ~PIN_BIT(PIN_TE);
    uint64_t conflicts = panel.invalid | (panel.driven & host_drives);
    host.level = ((host.level & ~panel.driven) | panel.level) & ~conflicts;
    host.unknown = (host.unknown & ~panel.driven) | conflicts;
    return host;
}

void wave_sample(struct bus_wave *wave)
{
    struct error err;
    struct responder *responder = wave->has_responder ? responder_new(wave->profile, &err) : NULL;
    struct panel_drive panel = {.next_change_ps = INT64_MAX};
    struct pin_sample host = {0};
    size_t next = 0, capacity = wave->sample_count = 0;
    while (next < wave->edge_count || panel.next_change_ps < wave->now_ps) {
        host.time_ps = panel.next_change_ps;
        if (next < wave->edge_count && wave->edges[next].time_ps < host.time_ps)
            host.time_ps = wave->edges[next].time_ps;
        for (; next < wave->edge_count && wave->edges[next].time_ps == host.time_ps; next++) {
            const struct wave_edge *edge = &wave->edges[next];
            host.level = (host.level & ~edge->pins) | edge->level;
            host.unknown = (host.unknown & ~edge->pins) | edge->unknown;
        }
        if (responder)
            panel = responder_step(responder, &host);
        must(panel.next_change_ps > host.time_ps);
        emit(wave, on_the_wires(host, panel), &capacity);
    }
    responder_free(responder);
}

static void begin_report(struct bus_wave *wave, enum report_kind kind)
{
    struct error err;
    wave_sample(wave);
    report_free(wave->report);
    wave->report = report_new(kind, &err);
}

struct report *wave_check(struct bus_wave *wave)
{
    struct error err;
    begin_report(wave, REPORT_CHECK);
    struct bus_checker *checker =
        bus_checker_new(wave->profile, &wave->options, wave->report, &err);
    ck_assert_msg(checker, "%s", err.message);
    for (size_t fed = 0; fed < wave->sample_count; fed += wave->batch) {
        size_t left = wave->sample_count - fed;
        bus_checker_feed(checker, wave->samples + fed, left < wave->batch ? left : wave->batch);
    }
    ck_assert_int_eq(bus_checker_finish(checker, wave->now_ps, &err), 0);
    bus_checker_free(checker);
    return wave->report;
}

struct report *wave_check_whole(struct bus_wave *wave)
{
    struct error err;
    begin_report(wave, REPORT_CHECK);
    struct checker *checker = checker_new(wave->profile, &wave->options, wave->report, &err);
    ck_assert_msg(checker, "%s", err.message);
    struct pin_sink sink = checker_sink(checker);
    sink.feed(sink.context, wave->samples, wave->sample_count);
    ck_assert_int_eq(checker_finish(checker, wave->now_ps, &err), 0);
    checker_free(checker);
    return wave->report;
}

struct report *wave_measure(struct bus_wave *wave)
{
    struct error err;
    bus_measure_free(wave->measure);
    begin_report(wave, REPORT_MEASURE);
    ck_assert(bus_measure_suits(wave->options.source));
    wave->measure = bus_measure_new(wave->options.source, wave->report, &err);
    bus_measure_feed(wave->measure, wave->samples, wave->sample_count);
    ck_assert_int_eq(bus_measure_finish(wave->measure, wave->now_ps, &err), 0);
    return wave->report;
}

struct check *wave_row(const struct bus_wave *wave, const char *name)
{
    struct check *check = report_find(wave->report, name);
    ck_assert_msg(check, "there is no check named %s", name);
    return check;
}

/* Most waves are about one row or rule, and stop before they would draw anything. */
static bool only_lacks_pixels(const struct check *check)
{
    return check->verdict == VERDICT_INCONCLUSIVE &&
           strcmp(check->detail, "no pixel is written") == 0;
}

void wave_assert_only(const struct bus_wave *wave, const char *name, enum verdict verdict)
{
    const struct check *named = wave_row(wave, name);
    ck_assert_msg(named->verdict == verdict, "%s is %s, not %s: %s", name,
                  verdict_name(named->verdict), verdict_name(verdict), named->detail);
    for (size_t i = 0; i < wave->report->check_count; i++) {
        const struct check *check = &wave->report->checks[i];
        ck_assert_msg(check == named || check->verdict <= VERDICT_PASS || only_lacks_pixels(check),
                      "beside %s, %s is %s: %s", name, check->name, verdict_name(check->verdict),
                      check->detail);
    }
}

void wave_assert_clean(const struct bus_wave *wave)
{
    wave_assert_only(wave, "write_low", VERDICT_PASS);
    ck_assert(!wave->report->too_short);
}

uint32_t pixel_at(const struct image *image, unsigned x, unsigned y)
{
    must(x < image->width && y < image->height);
    const uint8_t *rgb = image->rgb + 3 * ((size_t)y * image->width + x);
    return (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
}

bool notes_hold(const struct notes *notes, const char *part)
{
    for (size_t i = 0; i < notes->count; i++)
        if (strstr(notes->text[i], part))
            return true;
    return false;
}
