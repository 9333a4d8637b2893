#include "sim/check/bus/diagnosis.h"

#include <inttypes.h>

#define SAY(text, ...) snprintf((text), sizeof(text), __VA_ARGS__)

static const char *name_of(uint64_t pins)
{
    return pin_name((unsigned)__builtin_ctzll(pins));
}

uint64_t pins_missing_for_commands(const struct bus_wires *wires)
{
    uint64_t needed = wires->serial ? PIN_BIT(PIN_SPI_CLK) | PIN_BIT(PIN_SPI_DATA)
                                    : PIN_BIT(PIN_WR_N) | UINT8_MAX;
    if (!wires->serial || wires->word_bits != 9)
        needed |= PIN_BIT(PIN_DC);
    return needed & ~(wires->write | wires->data | wires->dc);
}

struct diagnosis diagnose_missing(uint64_t pins)
{
    struct diagnosis said = {"", ""};
    if (!pins)
        return said;
    SAY(said.cause, "no command can be decoded without %s%s",
        pins & PINS_DATA ? "the low 8 bits of " : "", name_of(pins));
    SAY(said.hint, "add --map %s=NAME, or --map %s=none to judge only the timing", name_of(pins),
        name_of(pins));
    return said;
}

static void blame_select(struct diagnosis *said, const struct bus_port *port)
{
    const char *select = name_of(port->wires.select);
    bool was_low = port->oddities.was_selected;
    SAY(said->cause, "the %s ran for %" PRIu64 " cycles, but the select, %s, %s",
        port->wires.serial ? "clock" : "write strobe", port->oddities.deselected, select,
        was_low ? "was high meanwhile" : "never went low");
    if (was_low)
        SAY(said->hint,
            "if the select is active high, add --map %s=~NAME; if the panel's is tied "
            "low, --map %s=low",
            select, select);
    else
        SAY(said->hint,
            "if the panel's select is tied low, add --map %s=low; if it falls later, capture for "
            "longer",
            select);
}

static void blame_supply(struct diagnosis *said, const struct bus_port *port)
{
    const char *pin = pin_name(port->level & PIN_BIT(PIN_POWER) ? PIN_RESET_N : PIN_POWER);
    SAY(said->cause, "%s ran for %" PRIu64 " cycles, but only while %s was low",
        name_of(port->wires.write), port->oddities.stopped, pin);
    SAY(said->hint,
        "if that signal is inverted, add --map %s=~NAME; if it is not the panel's, "
        "--map %s=none",
        pin, pin);
}

struct diagnosis diagnose_silence(const struct bus_port *port)
{
    const struct bus_oddities *seen = &port->oddities;
    uint64_t word_strobes = port->wires.serial ? port->wires.word_bits : 2;
    struct diagnosis said = {"", ""};
    if (seen->cut_words > 0) {
        SAY(said.cause, "every selection ends inside a word: the last after %u of its %u bits",
            seen->cut_bits, port->wires.word_bits);
        SAY(said.hint,
            "three-wire words have 9 bits and four-wire words 8: check the mode, and "
            "--map %s=NAME",
            name_of(port->wires.select));
    } else if (seen->deselected >= seen->latched + word_strobes) {
        blame_select(&said, port);
    } else if (seen->stopped >= seen->latched + word_strobes) {
        blame_supply(&said, port);
    } else if (!port->aligned && seen->latched >= 2 * word_strobes) {
        SAY(said.cause, "nothing shows where a word starts: the select stays low, and the clock "
                        "never pauses");
        SAY(said.hint, "capture from the reset, and name it with --map reset_n=NAME");
    }
    return said;
}

bool diagnosis_flag(const struct diagnosis *diagnosis, struct check *rule)
{
    if (!*diagnosis->cause)
        return false;
    rule->verdict = VERDICT_INCONCLUSIVE;
    SAY(rule->detail, "%s", diagnosis->cause);
    SAY(rule->hint, "%s", diagnosis->hint);
    return true;
}

bool may_lose_strobes(const struct bus_bench *bench, const struct bus_timing *timing)
{
    return timing->shortest_phase_ps < bench->source.resolution_ps * 3 / 2;
}

void remark_on_edge_data(const struct bus_port *port, struct notes *remarks)
{
    if (port->oddities.took_old_data)
        notes_add(remarks, "spi_data changes on the clock edge that takes it, so its old level is "
                           "taken, with a hold time of 0");
    if (port->oddities.took_new_data)
        notes_add(remarks, "spi_data changes on the clock edge that takes it, and only its new "
                           "level makes sense; that is taken, with a set-up time of 0");
}
