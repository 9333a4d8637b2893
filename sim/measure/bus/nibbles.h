/* Pairs the nibbles that a character display takes on four wires, as the display itself does. */
#ifndef DOTCLK_MEASURE_BUS_NIBBLES_H
#define DOTCLK_MEASURE_BUS_NIBBLES_H

#include <stdbool.h>
#include <stdint.h>

#define NIBBLE_BITS 4

/* Starts zeroed. */
struct nibbles {
    bool has_begun, pairs;
    bool holds_high, high_is_data;
    uint32_t high;
    uint64_t unpaired; /* left over where D/C changed, so that the bytes before are in doubt */
};

enum nibble_outcome { NIBBLE_HELD, NIBBLE_ALONE, NIBBLE_PAIRED };

/* `*word` comes in as a nibble, and leaves as the byte if that is now whole. */
enum nibble_outcome nibbles_take(struct nibbles *nibbles, uint32_t *word, bool is_data);

#endif
