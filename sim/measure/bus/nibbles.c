#include "sim/measure/bus/nibbles.h"

/* The high nibbles of the commands that choose eight wires, and four. With eight chosen, each
 * nibble is a command. That is why 3, 3, 3, 2 brings a display into step from any state. */
enum { EIGHT_WIRES = 3, FOUR_WIRES = 2 };

enum nibble_outcome nibbles_take(struct nibbles *nibbles, uint32_t *word, bool is_data)
{
    nibbles->pairs |= is_data || (!nibbles->has_begun && *word != EIGHT_WIRES);
    nibbles->has_begun = true;
    if (!nibbles->pairs) {
        nibbles->pairs = *word == FOUR_WIRES;
        return NIBBLE_ALONE;
    }
    if (!nibbles->holds_high || nibbles->high_is_data != is_data) {
        nibbles->unpaired += nibbles->holds_high;
        nibbles->holds_high = true;
        nibbles->high = *word;
        nibbles->high_is_data = is_data;
        return NIBBLE_HELD;
    }
    nibbles->holds_high = false;
    nibbles->pairs = is_data || nibbles->high != EIGHT_WIRES;
    *word |= nibbles->high << NIBBLE_BITS;
    return NIBBLE_PAIRED;
}
