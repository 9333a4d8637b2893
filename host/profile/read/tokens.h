/* A row's text as numbers, blanks, units and words. Notes and brackets are taken out. */
#ifndef DOTCLK_PROFILE_READ_TOKENS_H
#define DOTCLK_PROFILE_READ_TOKENS_H

#include "host/profile/read/vocabulary.h"

#define TOKENS_MAX 96

enum token_kind {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_BLANK, /* also the mark in "8~12", which leaves the same gap */
    TOKEN_UNIT,
    TOKEN_BOUND,
    TOKEN_TOLERANCE, /* the plus-minus sign */
    TOKEN_FORMULA,   /* arithmetic, or a mistyped number: "Tc/2", "x", "1O" */
    TOKEN_WORD,
};

struct token {
    enum token_kind kind;
    char text[48]; /* a number's digits, or else the start of what was typed */
    char unit[16]; /* of a unit, or joined to a number; spelled for quantity_parse() */
    const struct bound *bound;
    unsigned borders; /* the tabs or bars before it */
    bool bracketed;
    bool hedges; /* a word, or a remark in brackets, that hints at a limit */
};

struct tokens {
    enum row row;
    const char *text;
    bool barred; /* '|' parts its cells, and so a tab does not */
    size_t count;
    struct token token[TOKENS_MAX + 3]; /* TOKEN_END follows the last, far enough to look ahead */
};

int tokens_split(struct tokens *tokens, enum row row, const char *text, struct error *err);

/* A number or a blank. */
bool token_is_cell(const struct token *token);

/* Fails with "ROW is 'TEXT', " and the cause. */
int tokens_refuse(const struct tokens *tokens, struct error *err, const char *format, ...)
    PRINTF_LIKE(3, 4);

#endif
