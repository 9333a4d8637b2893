#include "host/board/harness.h"

#include <math.h>
#include <string.h>

#include "host/base/embedded.h"

static void add_wire(struct harness *harness, unsigned signal, unsigned line)
{
    harness->wires[harness->count++] = (struct wire){
        .signal = signal,
        .line = (enum core_line)line,
        .inverted = line == LINE_POWER_N || line == LINE_BACKLIGHT_N,
    };
    harness->signals |= PIN_BIT(signal);
}

static void add_strap(struct harness *harness, unsigned signal, unsigned line, bool level)
{
    add_wire(harness, signal, line);
    harness->wires[harness->count - 1].is_strap = true;
    harness->wires[harness->count - 1].strap_level = level;
}

/* A DISP that no row times may come and go with the supply. */
static bool times_disp(const struct profile *profile)
{
    static const enum row rows[] = {ROW_POWER_TO_DISP, ROW_RESET_TO_DISP,
                                    ROW_DISP_OFF_TO_SIGNAL_OFF, ROW_DISP_OFF_TO_POWER_OFF};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (!isnan(profile->limits[rows[i]].min) && !profile->limits[rows[i]].advisory)
            return true;
    return false;
}

static bool has_a_lane_per_colour(const struct profile *profile)
{
    return profile->bus == BUS_RGB ? profile->format == FORMAT_PARALLEL : profile->data_bits == 18;
}

static void add_data(struct harness *harness, const struct profile *profile)
{
    if (!has_a_lane_per_colour(profile)) {
        for (unsigned bit = 0; bit < profile->data_bits; bit++)
            add_wire(harness, PIN_DATA + bit, LINE_DATA + bit);
        return;
    }
    unsigned signal = PIN_DATA;
    for (unsigned lane = 0; lane < 3; lane++) {
        unsigned bits = profile->data_bits / 3 + (lane == 1 ? profile->data_bits % 3 : 0);
        for (unsigned bit = 8 - bits; bit < 8; bit++)
            add_wire(harness, signal++, LINE_DATA + 8 * lane + bit);
    }
}

static void add_bus(struct harness *harness, const struct profile *profile)
{
    switch (profile->bus) {
    case BUS_RGB:
        add_wire(harness, PIN_DOTCLK, LINE_CLOCK);
        add_wire(harness, PIN_HSYNC, LINE_HSYNC);
        add_wire(harness, PIN_VSYNC, LINE_VSYNC);
        add_wire(harness, PIN_DE, LINE_DE);
        add_data(harness, profile);
        if (profile->spi.word_bits) {
            add_wire(harness, PIN_SPI_CS_N, LINE_SPI_CS_N);
            add_wire(harness, PIN_SPI_CLK, LINE_SPI_CLK);
            add_wire(harness, PIN_SPI_DATA, LINE_SPI_DATA);
        }
        break;
    case BUS_8080:
        add_wire(harness, PIN_WR_N, LINE_CLOCK);
        add_wire(harness, PIN_DC, LINE_HSYNC);
        add_wire(harness, PIN_CS_N, LINE_VSYNC);
        add_wire(harness, PIN_RD_N, LINE_DE);
        add_wire(harness, PIN_TE, LINE_TE);
        add_data(harness, profile);
        break;
    case BUS_SPI:
        add_wire(harness, PIN_SPI_CLK, LINE_CLOCK);
        if (profile->data_bits == 8)
            add_wire(harness, PIN_DC, LINE_HSYNC);
        add_wire(harness, PIN_SPI_CS_N, LINE_VSYNC);
        add_wire(harness, PIN_SPI_DATA, LINE_DE);
        add_wire(harness, PIN_SPI_MISO, LINE_DATA);
        add_wire(harness, PIN_TE, LINE_TE);
        break;
    }
}

/* Returns whether every wire but the straps found a pin. */
static bool find_pins(struct harness *harness, const struct board *board)
{
    const uint8_t *lines = board->lines[harness->layout];
    bool fits = true;
    for (struct wire *wire = harness->wires; wire < harness->wires + harness->count; wire++) {
        const uint8_t *found = memchr(lines, (int)wire->line, board->pin_count);
        wire->pin = found ? (int)(found - lines) : -1;
        fits &= found || wire->is_strap;
    }
    return fits;
}

static int refuse(struct harness *harness, const struct board *board, const struct profile *profile,
                  struct error *err)
{
    const char *other = "no board";
    for (size_t i = 0; i < board_count; i++)
        if (find_pins(harness, &boards[i]))
            other = boards[i].name;
    size_t needed = 0;
    for (size_t i = 0; i < harness->count; i++)
        needed += !harness->wires[i].is_strap;
    if (needed > board->pin_count)
        return FAIL(err, STATUS_LIMIT, "%s:%s needs %zu pins, and %s has %u; %s has enough",
                    profile->id, profile->mode, needed, board->name, board->pin_count, other);
    return FAIL(err, STATUS_LIMIT,
                "%s:%s needs control pins beside its %u data pins, and the %u pins of %s have no "
                "such layout; %s has enough",
                profile->id, profile->mode, profile->data_bits, board->pin_count, board->name,
                other);
}

int harness_build(struct harness *harness, const struct board *board, const struct profile *profile,
                  struct error *err)
{
    *harness = (struct harness){.layout = LAYOUT_BYTE};
    if (has_a_lane_per_colour(profile))
        harness->layout = LAYOUT_WIDE;
    else if (profile->data_bits == 16)
        harness->layout = LAYOUT_WORD;
    if (profile->bus == BUS_RGB && profile->data_bits == 16 &&
        (profile->has_reset || profile->has_disp))
        harness->layout = LAYOUT_565;

    add_bus(harness, profile);
    if (profile->has_reset)
        add_wire(harness, PIN_RESET_N, LINE_RESET_N);
    if (profile->has_disp && times_disp(profile))
        add_wire(harness, PIN_DISP, LINE_DISP);
    else if (profile->has_disp)
        add_strap(harness, PIN_DISP, LINE_DISP, true);
    for (unsigned bit = 0; bit < profile->sel_bits; bit++)
        add_strap(harness, PIN_SEL + bit, LINE_SEL + bit, profile->sel >> bit & 1);
    add_wire(harness, PIN_POWER, LINE_POWER_N);
    add_wire(harness, PIN_BACKLIGHT, LINE_BACKLIGHT_N);
    return find_pins(harness, board) ? 0 : refuse(harness, board, profile, err);
}

int harness_check_bitstream(enum pin_layout layout, const struct board *board, bool has_565,
                            struct error *err)
{
    if (has_565 || layout != LAYOUT_565 || board->lines[layout] == board->lines[LAYOUT_WIDE])
        return 0;
    return FAIL(err, STATUS_LINK,
                "the bitstream on this %s cannot drive reset or DISP beside 16 bits of video; run "
                "'dotclk flash'",
                board->name);
}

bool board_header_pin(const struct board *board, const char *port, struct header_pin *found)
{
    char path[64], entry[64];
    snprintf(path, sizeof path, "constraints/%s.pcf", board->name);
    snprintf(entry, sizeof entry, " %s ", port);
    for (const struct embedded_file *file = embedded_files; file->path; file++) {
        const char *line = strcmp(file->path, path) == 0 ? strstr(file->text, entry) : NULL;
        if (line)
            return sscanf(line, "%*s %7s # %23s", found->package_pin, found->header) == 2;
    }
    return false;
}

unsigned harness_bytes_per_word(const struct profile *profile)
{
    return profile->bus == BUS_SPI ? 1 : (profile->data_bits + 7) / 8;
}

void harness_split_word(const struct profile *profile, uint32_t word, uint8_t *bytes)
{
    unsigned count = harness_bytes_per_word(profile), bits = count == 3 ? 6 : 8;
    for (unsigned i = count; i-- > 0; word >>= bits)
        bytes[i] = (uint8_t)(word << (8 - bits));
}

uint32_t harness_join_word(const struct profile *profile, const uint8_t *bytes)
{
    unsigned count = harness_bytes_per_word(profile), bits = count == 3 ? 6 : 8;
    uint32_t word = 0;
    for (unsigned i = 0; i < count; i++)
        word = word << bits | (uint32_t)bytes[i] >> (8 - bits);
    return profile->bus == BUS_SPI ? word : word & ((UINT32_C(1) << profile->data_bits) - 1);
}
