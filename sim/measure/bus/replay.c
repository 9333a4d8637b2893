#include "sim/measure/bus/replay.h"

#include <math.h>

/* What DCS asks after sleep-out and sleep-in, before the other may follow. */
#define SLEEP_WAIT_US 120000

static void add_step(struct sequence *sequence, enum step_kind kind, uint32_t value)
{
    sequence->steps[sequence->count++] = (struct step){.kind = kind, .value = value};
}

static void add_sequences(struct profile *profile, const struct sketch *sketch)
{
    struct sequence *sequences = profile->sequences;
    sequences[SEQUENCE_INIT] = sketch->setup;
    add_step(&sequences[SEQUENCE_DISPLAY_ON], STEP_COMMAND, DCS_DISPLAY_ON);
    add_step(&sequences[SEQUENCE_SLEEP], STEP_COMMAND, DCS_DISPLAY_OFF);
    add_step(&sequences[SEQUENCE_SLEEP], STEP_COMMAND, DCS_SLEEP_IN);
    add_step(&sequences[SEQUENCE_SLEEP], STEP_WAIT, SLEEP_WAIT_US);
    add_step(&sequences[SEQUENCE_WAKE], STEP_COMMAND, DCS_SLEEP_OUT);
    add_step(&sequences[SEQUENCE_WAKE], STEP_WAIT, SLEEP_WAIT_US);
    add_step(&sequences[SEQUENCE_WAKE], STEP_COMMAND, DCS_DISPLAY_ON);
}

/* The shortest time that the capture may have had is the shortest known to work. */
static void add_limit(struct profile *profile, struct report *report, enum row row)
{
    const struct check *check = report_find(report, row_name(row));
    double nanoseconds = check ? floor((check->measured_min - check->uncertainty) * 1e9 + 1e-3) : 0;
    if (nanoseconds > 0)
        profile->limits[row].min = nanoseconds / 1e9;
}

static void add_limits(struct profile *profile, const struct bus_decoder *decoder)
{
    static const enum row rows[] = {ROW_WRITE_CYCLE, ROW_WRITE_LOW,       ROW_WRITE_HIGH,
                                    ROW_READ_CYCLE,  ROW_READ_LOW,        ROW_READ_HIGH,
                                    ROW_RESET_LOW,   ROW_RESET_TO_COMMAND};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        add_limit(profile, decoder->bench.report, rows[i]);
    struct limit *cycle = &profile->limits[ROW_WRITE_CYCLE];
    cycle->typ = fmax(round(bus_decoder_cycle_s(decoder) * 1e10) / 1e10, cycle->min);
}

struct profile *replay_profile(const struct bus_decoder *decoder, struct error *err)
{
    const struct sketch *sketch = &decoder->sketch;
    const struct bus_wires *wires = &decoder->bench.port.wires;
    if (sketch->pixels == 0) {
        error_set(err, STATUS_INCONCLUSIVE,
                  "cannot write a profile: the capture draws no picture with DCS window and pixel "
                  "commands, so the panel's size is unknown");
        return NULL;
    }
    if (decoder->has_wide_commands) {
        error_set(err, STATUS_INCONCLUSIVE,
                  "cannot write a profile: its commands have 8 bits, and the capture's have 16");
        return NULL;
    }
    struct profile *profile = profile_new(err);
    if (!profile)
        return NULL;
    snprintf(profile->name, sizeof profile->name, "Measured command bus");
    profile->generic = true;
    profile->bus = wires->serial ? BUS_SPI : BUS_8080;
    profile->controller = CONTROLLER_DCS;
    profile->data_bits = wires->serial ? wires->word_bits : decoder->data_wires;
    profile->width = sketch->memory.dirty_x.last + 1;
    profile->height = sketch->memory.dirty_y.last + 1;
    profile->bpp = sketch->drawn_depth <= DEPTH_16 ? 16 : 18;
    profile->has_reset = decoder->bench.source.present & PIN_BIT(PIN_RESET_N);
    dcs_rotations(sketch->drawn_mode, profile->dcs.rotation);
    add_sequences(profile, sketch);
    add_limits(profile, decoder);

    notes_add(&profile->unconfirmed, "The limits are the shortest times in a capture, and not a "
                                     "datasheet's");
    notes_add(&profile->unconfirmed, "The size reaches the last column and page that were drawn");
    if (sketch->setup_is_cut || sketch->setup.count == 0)
        notes_add(&profile->unconfirmed, "The init table is not complete");
    return profile;
}
