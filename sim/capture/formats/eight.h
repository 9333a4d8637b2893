/* For inner loops that handle eight characters at a time in a 64-bit word, with the first character
 * in the lowest byte. */
#ifndef DOTCLK_CAPTURE_EIGHT_H
#define DOTCLK_CAPTURE_EIGHT_H

#include <endian.h>
#include <stdint.h>
#include <string.h>

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

#define RARELY(condition) __builtin_expect((condition), 0)
#define USUALLY(condition) __builtin_expect((condition), 1)

static inline uint64_t load_eight(const char *text)
{
    uint64_t word;
    memcpy(&word, text, sizeof word);
    return le64toh(word);
}

/* Each byte's lowest bit, with the first character's highest. The product gathers them in its top
 * byte. */
static inline uint64_t gather_bits(uint64_t word)
{
    return (word & EACH_BYTE(1)) * UINT64_C(0x8040201008040201) >> 56;
}

#endif
