/* A controller's end of a command bus: turns pin samples into strobes and words. It judges nothing.
 *
 * A simulation with no delays moves pins in the very instant of the latching edge. They are taken
 * at their old levels, as a flip-flop in that simulation would take them. The exception is a clock
 * that the select itself lets through: it comes after the other pins, so their new levels count. */
#ifndef DOTCLK_MODEL_BUS_PORT_H
#define DOTCLK_MODEL_BUS_PORT_H

#include <stdbool.h>

#include "host/base/pins.h"

/* A time at which nothing has happened yet. */
#define NEVER_PS INT64_MIN

/* Which pins play each part, as masks. A part that the source lacks is 0. */
struct bus_wires {
    bool serial;
    unsigned word_bits; /* serial: 9 if D/C travels as the first bit */
    uint64_t select, dc, write, read;
    uint64_t data, reply; /* from the host, and from the panel; may be the same pins */
};

enum bus_event {
    BUS_STARTED = 1 << 0,    /* the supply is on and reset is released */
    BUS_STOPPED = 1 << 1,    /* no longer so */
    BUS_LATCHED = 1 << 2,    /* a write strobe rose while selected */
    BUS_WORD = 1 << 3,       /* and completed `word` */
    BUS_WORD_CUT = 1 << 4,   /* the select rose inside a serial word, which is lost */
    BUS_READ_BEGAN = 1 << 5, /* the panel is asked to drive */
    BUS_READ_TAKEN = 1 << 6, /* a read strobe rose while selected */
    BUS_DUMMY = 1 << 7,      /* and carried nothing */
    BUS_REPLY = 1 << 8,      /* or completed `word` */
};

/* What the port could not make words of, and what it had to assume. */
struct bus_oddities {
    uint64_t latched;             /* write strobes that were taken */
    uint64_t deselected, stopped; /* those that were not, for the select or for reset and supply */
    bool was_selected;
    uint64_t cut_words;
    unsigned cut_bits;                 /* of the last of them */
    bool took_old_data, took_new_data; /* that changed in the latching edge's own instant */
};

struct bus_port {
    struct bus_wires wires;

    /* As of the last sample. An unknown strobe or select keeps its last level; a missing supply,
     * reset or backlight is high. */
    uint64_t level, unknown;
    uint64_t level_before, unknown_before;
    uint64_t changed; /* in level, or between known and unknown */
    bool live;        /* between BUS_STARTED and BUS_STOPPED */
    bool reading;     /* selected, with a read strobe low */

    uint32_t word;
    bool is_data; /* D/C of a written word */

    bool replying;      /* serial clocks are reads until the select rises */
    unsigned dummies;   /* read strobes still to pass before the reply */
    unsigned bit_count; /* of the serial word in progress */
    uint32_t shift;
    bool aligned;           /* serial word boundaries are known */
    bool takes_late_data;   /* data that changes in the clock's own sample came before the clock */
    bool prefers_late_data; /* so in every selection; the owner may set it before the first step */
    bool is_sampled;
    bool clock_runs_freely; /* the write strobe has moved since the select rose */
    bool strobe_has_fallen, select_was_high;
    bool has_sample, infers_supply;
    int64_t quiet_since_ps;
    uint64_t assumed_high;

    /* The capture's start and its first two serial clocks, until they have been looked at. */
    int64_t lead_in_ps[3];
    unsigned lead_in_count;
    bool first_rise_is_lone; /* no fall came before it */

    struct bus_oddities oddities;
};

/* The wires of a bus of `word_bits`, out of the pins that are `present`. */
struct bus_wires bus_wires_find(bool serial, unsigned word_bits, uint64_t present);

void bus_port_init(struct bus_port *port, struct bus_wires wires, struct pin_source source);

/* Returns a set of enum bus_event. */
unsigned bus_port_step(struct bus_port *port, const struct pin_sample *sample);

/* Call after each command. `serial_dummies` is the number of clocks that precede a serial reply. */
void bus_port_follow_command(struct bus_port *port, bool is_read, unsigned serial_dummies);

#endif
