#include "host/plan/review.h"

#include "host/profile/dcs.h"

#define KIB 1024

static void review_waking(const struct profile *profile, struct notes *warnings)
{
    const struct sequence *wake = &profile->sequences[SEQUENCE_WAKE];
    bool wakes = dcs_find_step(profile, DCS_SLEEP_OUT, 0);
    bool turns_on = dcs_find_step(profile, DCS_DISPLAY_ON, 0);
    /* A panel that [init] leaves asleep gets [wake] before its picture. */
    if (!wakes) {
        wakes = dcs_is_in_table(wake, DCS_SLEEP_OUT);
        turns_on |= dcs_is_in_table(wake, DCS_DISPLAY_ON);
    }
    if (!wakes)
        notes_add(warnings, "no table sends sleep out (11h), so the panel stays dark; add 'command "
                            "= 11' to [init]");
    if (!turns_on)
        notes_add(warnings, "no table sends display on (29h), so the panel stays dark; add "
                            "'command = 29' to [display_on]");
}

static void review_address_mode(const struct profile *profile, struct notes *warnings)
{
    const struct step *step = dcs_find_step(profile, DCS_ADDRESS_MODE, 1);
    uint8_t modes[4];
    if (!step || step->bytes[0] == profile->dcs.rotation[0])
        return;
    dcs_rotations(step->bytes[0], modes);
    notes_add(
        warnings,
        "the table sets the address mode (36h) to %02X, but dotclk sends %02X before each picture; "
        "to keep the table's, give 'address_modes = %02X %02X %02X %02X'%s",
        step->bytes[0], profile->dcs.rotation[0], modes[0], modes[1], modes[2], modes[3],
        (modes[0] ^ profile->dcs.rotation[0]) & MODE_SWAP_AXES
            ? ", with width and height as they are in that mode"
            : "");
}

static void review_pixel_format(const struct profile *profile, struct notes *warnings)
{
    const struct step *step = dcs_find_step(profile, DCS_PIXEL_FORMAT, 1);
    uint8_t usual = dcs_pixel_format(profile), bits = profile->bus == BUS_RGB ? 0x70 : 0x07;
    if (!step || !((step->bytes[0] ^ usual) & bits))
        return;
    if (profile->bus == BUS_RGB)
        notes_add(
            warnings,
            "the table's pixel format (3Ah), %02X, is used, but a bus of %u bits has %02X; take "
            "it out of the table unless the panel is wired for it",
            step->bytes[0], profile->data_bits, usual);
    else
        notes_add(
            warnings,
            "the table sets the pixel format (3Ah) to %02X, but dotclk sends %02X before each "
            "picture, as bpp is %u; 'bpp = 16' sends 55, and 'bpp = 18' sends 66",
            step->bytes[0], usual, profile->bpp);
}

static void review_inversion(const struct profile *profile, struct notes *warnings)
{
    const struct dcs_settings *dcs = &profile->dcs;
    const struct step *own = dcs_find_inversion(profile);
    if (own && dcs->states_inversion && dcs->inverted != (own->value == DCS_INVERSION_ON))
        notes_add(warnings,
                  "the table sends %02Xh, but inversion is %s, which undoes it; to keep the "
                  "table's, give 'inversion = %s'",
                  own->value, dcs->inverted ? "on" : "off", dcs->inverted ? "off" : "on");
}

static void review_window(const struct profile *profile, struct notes *warnings)
{
    for (uint8_t code = DCS_COLUMNS; code <= DCS_PAGES && !profile->memory_width; code++) {
        const struct step *step = dcs_find_step(profile, code, 4);
        unsigned first = step ? dcs_number(step->bytes) : 0;
        if (first > 0)
            notes_add(
                warnings,
                "the table's window (%02Xh) starts at %u, but dotclk sets its own; if the glass "
                "starts there, give %s = %u, with memory_width and memory_height",
                code, first, code == DCS_COLUMNS ? "x_offset" : "y_offset", first);
    }
}

void review_tables(const struct profile *profile, struct notes *warnings)
{
    if (profile->controller != CONTROLLER_DCS)
        return;
    review_waking(profile, warnings);
    review_pixel_format(profile, warnings);
    review_inversion(profile, warnings);
    if (profile->bus == BUS_RGB)
        return;
    review_address_mode(profile, warnings);
    review_window(profile, warnings);
}

/* A command bus takes its picture in bands, so only video has to fit. */
void review_store(const struct profile *profile, const struct board *board, struct notes *remarks)
{
    unsigned bits[3];
    profile_channel_bits(profile, bits);
    double bytes = (double)profile->width * profile->height * (bits[0] + bits[1] + bits[2]) / 8;
    if (profile->bus == BUS_RGB && bytes > board->store_bytes)
        notes_add(
            remarks,
            "a picture is %.0f KiB and the frame store of %s holds %u KiB, so a photograph may "
            "be reduced; 'show' says when it is",
            bytes / KIB, board->name, board->store_bytes / KIB);
}
