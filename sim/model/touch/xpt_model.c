#include "sim/model/touch/xpt_model.h"

#include <math.h>
#include <stdio.h>

#include "host/base/pins.h"
#include "host/base/quantity.h"

#define PS_PER_NS 1000
#define LONG_AGO_PS (INT64_MIN / 2)

/* The control byte, after its start bit (table 6). */
#define CHANNEL_OF(control) ((int)((control) >> 4 & 7))
enum { EIGHT_BITS = 0x08, SINGLE_ENDED = 0x04, REFERENCE_ON = 0x02, CONVERTER_ON = 0x01 };
enum { CHANNEL_TEMP0, CHANNEL_Y, CHANNEL_Z1 = 3, CHANNEL_Z2, CHANNEL_X, CHANNEL_TEMP1 = 7 };

#define ACQUIRES_AFTER_BITS 5 /* figure 12 */
#define LONGEST_CONVERSION_PS 1600000000
#define MOST_PEN_OHMS 21e3 /* that still pull PENIRQ low */
#define SUPPLY_VOLTS 3.3
#define REFERENCE_VOLTS 2.5
#define DIODE_VOLTS 0.6 /* at 25 C */

/* Table 9, and the 2 MHz of table 2. */
static const struct {
    const char *name;
    int64_t least_ns;
} intervals[] = {
    [XPT_CLOCK_RATE] = {"DCLK's period", 500},
    [XPT_CLOCK_HIGH] = {"DCLK's high time (tCH)", 200},
    [XPT_CLOCK_LOW] = {"DCLK's low time (tCL)", 200},
    [XPT_DIN_SETUP] = {"DIN's set-up (tDS)", 100},
    [XPT_DIN_HOLD] = {"DIN's hold (tDH)", 50},
    [XPT_CS_SETUP] = {"CS low to DCLK (tCSS)", 100},
    [XPT_CS_HOLD] = {"CS high to DCLK (tCSH)", 10},
    [XPT_ACQUISITION] = {"the acquisition (tACQ)", 1500},
    [XPT_DOUT_ENABLE] = {"CS low to reading DOUT (tDV)", 200},
    [XPT_DOUT_DELAY] = {"DCLK low to reading DOUT (tDO)", 200},
};

static void fail(struct xpt_model *chip, enum xpt_rule rule, const char *what)
{
    chip->failures[rule]++;
    if (!*chip->first_failure)
        snprintf(chip->first_failure, sizeof chip->first_failure, "%s", what);
}

static bool lasted(struct xpt_model *chip, enum xpt_rule rule, int64_t interval_ps)
{
    if (interval_ps >= intervals[rule].least_ns * PS_PER_NS)
        return true;
    char what[sizeof chip->first_failure];
    snprintf(what, sizeof what, "%s is %s, below the minimum of %d ns", intervals[rule].name,
             quantity_format((double)interval_ps / PS_PER_S, UNIT_S).text,
             (int)intervals[rule].least_ns);
    fail(chip, rule, what);
    return false;
}

void xpt_model_start(struct xpt_model *chip, struct screen *screen)
{
    *chip = (struct xpt_model){.screen = screen, .pins = {true, true, true}, .driven_channel = -1};
    chip->selected_ps = chip->deselected_ps = LONG_AGO_PS;
    chip->rose_ps = chip->fell_ps = chip->din_changed_ps = LONG_AGO_PS;
}

/* The screen's circuit for a channel, or -1 (table 5). */
static int circuit_of(int channel)
{
    return channel == CHANNEL_X    ? SCREEN_X
           : channel == CHANNEL_Y  ? SCREEN_Y
           : channel == CHANNEL_Z1 ? SCREEN_Z1
           : channel == CHANNEL_Z2 ? SCREEN_Z2
                                   : -1;
}

/* The input as a share of the reference. VBAT and AUX are grounded, and both diodes read alike.
 * Single-ended mode has no reference unless the command before this one turned it on. */
static double sample(struct xpt_model *chip, int64_t now_ps)
{
    int channel = CHANNEL_OF(chip->control), circuit = circuit_of(channel);
    double level =
        channel == CHANNEL_TEMP0 || channel == CHANNEL_TEMP1 ? DIODE_VOLTS / SUPPLY_VOLTS : 0;
    if (circuit >= 0)
        level = screen_measure(chip->screen, (enum screen_circuit)circuit,
                               (double)(now_ps - chip->driven_ps) / PS_PER_S);
    if (chip->control & SINGLE_ENDED)
        return chip->command & REFERENCE_ON ? level * SUPPLY_VOLTS / REFERENCE_VOLTS : 1;
    if (circuit < 0)
        fail(chip, XPT_CHANNEL, "differential mode is only for X, Y, Z1 and Z2");
    return level;
}

static void acquire(struct xpt_model *chip, int64_t now_ps)
{
    int channel = CHANNEL_OF(chip->control << (8 - ACQUIRES_AFTER_BITS));
    chip->acquiring_ps = now_ps;
    if (channel != chip->driven_channel)
        chip->driven_ps = now_ps;
    chip->driven_channel = channel;
}

static void hold(struct xpt_model *chip, int64_t now_ps)
{
    lasted(chip, XPT_ACQUISITION, now_ps - chip->acquiring_ps);
    chip->result_bits = chip->control & EIGHT_BITS ? 8 : 12;
    double codes = 1U << chip->result_bits;
    chip->result = (unsigned)fmin(codes - 1, fmax(0, round(sample(chip, now_ps) * codes)));
    chip->command = chip->control;
    chip->control = chip->control_bits = chip->clocks = 0;
    chip->held_ps = now_ps;
    chip->conversions++;
    if (chip->command & SINGLE_ENDED)
        chip->driven_channel = -1;
}

/* It ends as the last bit is put out. */
static bool is_converting(const struct xpt_model *chip)
{
    return chip->clocks < chip->result_bits ||
           (chip->result_bits > 0 && chip->clocks == chip->result_bits && chip->pins.dclk);
}

static void shift_out(struct xpt_model *chip, int64_t now_ps)
{
    chip->dout =
        chip->clocks <= chip->result_bits && chip->result >> (chip->result_bits - chip->clocks) & 1;
    if (chip->clocks == chip->result_bits) {
        if (now_ps - chip->held_ps > LONGEST_CONVERSION_PS)
            fail(chip, XPT_CONVERSION_TIME, "a conversion takes more than 1.6 ms");
        if (!(chip->command & CONVERTER_ON) && chip->control_bits < ACQUIRES_AFTER_BITS)
            chip->driven_channel = -1;
    } else if (chip->clocks > chip->result_bits) {
        chip->result_bits = 0;
    }
}

static void clock_rises(struct xpt_model *chip, int64_t now_ps)
{
    lasted(chip, XPT_CS_SETUP, now_ps - chip->selected_ps);
    lasted(chip, XPT_CLOCK_RATE, now_ps - chip->rose_ps);
    lasted(chip, XPT_CLOCK_LOW, now_ps - chip->fell_ps);
    lasted(chip, XPT_DIN_SETUP, now_ps - chip->din_changed_ps);
    chip->rose_ps = now_ps;
    chip->clocks += chip->result_bits > 0;
    if (chip->control_bits == 0 && !chip->pins.din)
        return;
    /* From one start bit to the next there are at least 15 clocks, or 11 for 8 bits (table 7). */
    if (chip->control_bits == 0 && chip->result_bits > 0 && chip->clocks + 4 < chip->result_bits) {
        fail(chip, XPT_EARLY_START, "a start bit comes too soon after the last");
        return;
    }
    chip->control = chip->control << 1 | chip->pins.din;
    chip->control_bits++;
}

static void clock_falls(struct xpt_model *chip, int64_t now_ps)
{
    lasted(chip, XPT_CLOCK_HIGH, now_ps - chip->rose_ps);
    chip->fell_ps = now_ps;
    if (chip->result_bits > 0)
        shift_out(chip, now_ps);
    if (chip->control_bits == ACQUIRES_AFTER_BITS)
        acquire(chip, now_ps);
    else if (chip->control_bits == 8)
        hold(chip, now_ps);
}

static void deselect(struct xpt_model *chip, int64_t now_ps)
{
    if (chip->control_bits > 0 || (chip->result_bits > 0 && chip->clocks <= chip->result_bits))
        fail(chip, XPT_CUT_SHORT,
             "CS rises before the control byte, the busy clock and the result are complete");
    chip->deselected_ps = now_ps;
    chip->control = chip->control_bits = chip->result_bits = chip->clocks = 0;
    chip->dout = false;
    chip->driven_channel = -1;
}

void xpt_model_drive(struct xpt_model *chip, int64_t now_ps, struct xpt_pins pins)
{
    struct xpt_pins was = chip->pins;
    chip->pins = pins;
    if (pins.cs_n && !was.cs_n)
        deselect(chip, now_ps);
    else if (!pins.cs_n && was.cs_n)
        chip->selected_ps = now_ps;
    if (pins.din != was.din) {
        if (!pins.cs_n)
            lasted(chip, XPT_DIN_HOLD, now_ps - chip->rose_ps);
        chip->din_changed_ps = now_ps;
    }
    if (pins.dclk == was.dclk)
        return;
    if (pins.cs_n && pins.dclk)
        lasted(chip, XPT_CS_HOLD, now_ps - chip->deselected_ps);
    else if (pins.dclk)
        clock_rises(chip, now_ps);
    else if (!pins.cs_n)
        clock_falls(chip, now_ps);
}

/* A host that reads too soon gets the wrong level. */
bool xpt_model_read_dout(struct xpt_model *chip, int64_t now_ps)
{
    if (chip->pins.cs_n)
        return true;
    bool valid = lasted(chip, XPT_DOUT_ENABLE, now_ps - chip->selected_ps) &&
                 lasted(chip, XPT_DOUT_DELAY, now_ps - chip->fell_ps);
    return valid == chip->dout;
}

/* While disabled it is low for the screen's channels, and high for the others (page 25). */
bool xpt_model_read_penirq(struct xpt_model *chip)
{
    bool acquiring = chip->control_bits >= ACQUIRES_AFTER_BITS;
    if (!acquiring && !is_converting(chip) && !(chip->command & CONVERTER_ON))
        return screen_pen_ohms(chip->screen) >= MOST_PEN_OHMS;
    fail(chip, XPT_PENIRQ, "PENIRQ is read during a conversion, or while PD0 disables it");
    return circuit_of(acquiring ? chip->driven_channel : CHANNEL_OF(chip->command)) < 0;
}

void xpt_model_finish(struct xpt_model *chip)
{
    if (chip->command & (REFERENCE_ON | CONVERTER_ON))
        fail(chip, XPT_POWER_DOWN, "the last control byte leaves PD1 or PD0 set");
}

uint64_t xpt_model_failures(const struct xpt_model *chip)
{
    uint64_t count = 0;
    for (int rule = 0; rule < XPT_RULE_COUNT; rule++)
        count += chip->failures[rule];
    return count;
}
