/* Finding a row's values among its other words:
 *
 *     Data setup time  Tdsu   10  -  -  ns   For maximum CL=30pF
 *     |------- head ------|   |--- run --|   |------ tail -----|
 */
#ifndef DOTCLK_PROFILE_READ_RUN_H
#define DOTCLK_PROFILE_READ_RUN_H

#include "host/profile/read/tokens.h"

struct cell {
    const struct token *token; /* a number or a blank */
    const char *unit;          /* its own, or NULL */
};

/* Cells that follow one another, with the units, bounds and tolerance sign among them. */
struct run {
    const struct token *first, *end;
    bool named; /* it has a head */
    size_t count, numbers;
    struct cell cell[TOKENS_MAX];
    size_t bound_count;
    const struct token *bound[TOKENS_MAX];
    const struct token *tolerance;
    const char *unit;              /* for every cell that has none, or NULL */
    const struct token *unit_word; /* where that is a word of its own, before or after the cells */
};

int run_find(struct run *run, const struct tokens *tokens, struct error *err);

#endif
