#include "host/wiring/walk.h"

#include <string.h>

#define LANES 3
#define STROBE_CYCLES 4
#define SUPPLY_ON (1U << CONTROL_POWER)

static bool is_driven(const struct connection *connection)
{
    return connection->kind == CONNECTION_OUTPUT || connection->kind == CONNECTION_ENABLE;
}

static bool answers_to(const struct connector_pin *pin, const char *name)
{
    size_t length = strlen(name);
    return length > 0 &&
           (strcasecmp(name, pin->number) == 0 || strcasecmp(name, pin->label) == 0 ||
            (strncasecmp(name, pin->signal, length) == 0 && strchr("[", pin->signal[length])));
}

static int choose_named(bool *chosen, const struct wiring *wiring, const char *name,
                        struct error *err)
{
    const struct connection *undriven = NULL;
    bool found = false;
    for (size_t i = 0; i < wiring->count; i++) {
        if (!answers_to(&wiring->connections[i].panel, name))
            continue;
        if (is_driven(&wiring->connections[i]))
            found = chosen[i] = true;
        else
            undriven = &wiring->connections[i];
    }
    if (found)
        return 0;
    if (undriven)
        return FAIL(err, STATUS_USAGE, "the board does not drive '%s' (%s)", name,
                    undriven->remark);
    return FAIL(err, STATUS_USAGE,
                "no wire '%s'; give a pin, a label or a signal that 'dotclk wiring' lists", name);
}

int walk_choose(bool chosen[WIRING_MAX_CONNECTIONS], const struct wiring *wiring,
                const char *const *names, size_t name_count, struct error *err)
{
    for (size_t i = 0; i < wiring->count; i++)
        chosen[i] = name_count == 0 && is_driven(&wiring->connections[i]);
    for (size_t i = 0; i < name_count; i++)
        if (choose_named(chosen, wiring, names[i], err) < 0)
            return -1;
    return 0;
}

static void add_bank(struct walk *walk)
{
    program_add_bytes(&walk->program, OP_BANK_WRITE, walk->bank.bytes, BANK_BYTES);
    program_add(&walk->program, OP_APPLY, 1);
}

/* A command bus holds the last word on its data pins, and parked strobes show only INVERT. */
int walk_begin(struct walk *walk, struct link *link, const struct wiring *wiring,
               const struct board *board, const struct profile *profile, struct error *err)
{
    struct board_status status;
    if (link_status(link, &status, err) < 0)
        return -1;
    if (status.power)
        return FAIL(err, STATUS_USAGE,
                    "the board is powering a panel; run 'dotclk off', then unplug the panel");
    if (harness_check_bitstream(wiring->layout, board, status.has_layout_565, err) < 0)
        return -1;
    *walk = (struct walk){.program.link = link};
    struct bank *bank = &walk->bank;
    BANK_SET(bank, COMMAND_BUS, 1);
    BANK_SET(bank, RUN, 1);
    BANK_SET(bank, LAYOUT, wiring->layout);
    BANK_SET(bank, PARK, BANK_PIN_CLOCK | BANK_PIN_HSYNC | BANK_PIN_VSYNC | BANK_PIN_DE);
    BANK_SET(bank, H_SYNC_LAST, STROBE_CYCLES - 1);
    BANK_SET(bank, H_BLANK_LAST, STROBE_CYCLES - 1);
    BANK_SET(bank, LAST_BYTE, LANES - 1);
    /* A serial bus's only data pin is an input, and this leaves it one. */
    BANK_SET(bank, SERIAL, profile->bus == BUS_SPI);
    add_bank(walk);
    program_add(&walk->program, OP_CONTROL, SUPPLY_ON);
    return program_run(&walk->program, err);
}

static unsigned control_bit(enum core_line line)
{
    switch (line) {
    case LINE_POWER_N:
        return CONTROL_POWER;
    case LINE_BACKLIGHT_N:
        return CONTROL_BACKLIGHT;
    case LINE_RESET_N:
        return CONTROL_RESET_N;
    case LINE_SPI_CS_N:
        return CONTROL_SPI_CS_N;
    case LINE_SPI_CLK:
        return CONTROL_SPI_CLK;
    case LINE_SPI_DATA:
        return CONTROL_SPI_DATA;
    default:
        return CONTROL_SEL + (line - LINE_SEL);
    }
}

int walk_set(struct walk *walk, const struct wire *wire, bool moved, struct error *err)
{
    unsigned level = moved;
    if (wire->line < LINE_CLOCK) {
        uint8_t lanes[LANES] = {0};
        lanes[LANES - 1 - wire->line / 8] = (uint8_t)(level << wire->line % 8);
        program_add_bytes(&walk->program, OP_BUS_WRITE, lanes, sizeof lanes);
    } else if (wire->line <= LINE_DE) {
        BANK_SET(&walk->bank, INVERT, level << (wire->line - LINE_CLOCK));
        add_bank(walk);
    } else {
        /* The supply enable rests on, so its pulse turns it off. */
        program_add(&walk->program, OP_CONTROL, SUPPLY_ON ^ level << control_bit(wire->line));
    }
    return program_run(&walk->program, err);
}

int walk_end(struct walk *walk, struct error *err)
{
    program_add(&walk->program, OP_CONTROL, 0);
    BANK_SET(&walk->bank, RUN, 0);
    add_bank(walk);
    return program_run(&walk->program, err);
}
