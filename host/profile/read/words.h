/* Small tools for the words of a profile. */
#ifndef DOTCLK_PROFILE_READ_WORDS_H
#define DOTCLK_PROFILE_READ_WORDS_H

#include <stdbool.h>
#include <stdint.h>

#include "host/base/error.h"

#define WORDS_MAX 72

struct words {
    size_t count;
    char word[WORDS_MAX][48];
};

/* Splits at any of `separators`. A comma at the end of a word is dropped. */
int words_split(struct words *words, const char *text, const char *separators, struct error *err);

/* Ignores case, and treats '-', '_' and ' ' as one character. */
bool word_equals(const char *a, const char *b);

/* Letters added, dropped, changed or swapped. */
size_t word_distance(const char *a, const char *b);

/* Removes the spaces at both ends, in place. */
char *word_trim(char *text);

/* Whether a comment would start here, after a space. "#2" is none, so that a name can hold it. */
bool word_starts_comment(const char *text);

/* Hexadecimal, with or without "0x" or "h". */
int word_hex(const char *word, uint32_t largest, uint32_t *value, struct error *err);

/* Collects the names that a mistyped word could have been. Starts zeroed but for `word`. */
struct suggestion {
    const char *word;
    size_t distance;
    char best[64];
    char all[600]; /* "a, b, c" */
};

void suggestion_offer(struct suggestion *suggestion, const char *name);

/* Appends "; did you mean 'x'?" to the error if a name was near enough, and says whether it did. */
bool suggestion_append(const struct suggestion *suggestion, struct error *err);

#endif
