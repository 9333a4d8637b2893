/* The words of a datasheet's row that mean something. */
#ifndef DOTCLK_PROFILE_READ_VOCABULARY_H
#define DOTCLK_PROFILE_READ_VOCABULARY_H

#include "host/profile/rows.h"

enum column { COLUMN_MIN, COLUMN_TYP, COLUMN_MAX, COLUMNS };

/* Words or a sign that name a value's column: "max", "at least", ">=". */
struct bound {
    const char *text;
    enum column column;
    enum {
        BOUND_NAME,   /* on either side of its value, or even apart from it */
        BOUND_PHRASE, /* on either side */
        BOUND_SIGN,   /* before its value only */
        BOUND_STRICT, /* the same, but the value itself is outside the limit */
    } kind;
};

/* Whether it is in clocks or in lines. */
bool row_is_count(enum row row);

/* h_active and v_active, which datasheets print once, across the three columns. */
bool row_is_size(enum row row);

/* Whether a row can be given in that unit, as itself or as its reciprocal. */
bool row_takes(enum row row, enum unit unit);

/* The bound with which `text` starts, or NULL. */
const struct bound *vocabulary_bound(const char *text);

/* The bound with which a symbol such as "fmax" ends, or NULL. */
const struct bound *vocabulary_bound_suffix(const char *word);

/* The word in a spelling that quantity_parse() knows, or NULL if it is no unit in this row. The
 * result may be `word` itself, and may be a unit that the row cannot have. */
const char *vocabulary_unit(const char *word, enum row row);

/* What such a spelling measures; UNIT_NONE for NULL. */
enum unit vocabulary_measure(const char *unit);

/* Whether it is a time, a rate or a percentage, and so never also a signal's name, as DCLK is. */
bool vocabulary_is_physical(const char *unit);

/* A part of a unit, or one in a spelling that vocabulary_unit() lacks: "M", "millisec". */
bool vocabulary_resembles_unit(const char *word);

bool vocabulary_is_blank(const char *word);

/* "Note", "Fig.": the length of such a word at the start of `text`, or 0. */
size_t vocabulary_reference(const char *text);

/* Whether it hints that a value is a limit, as "below" does, too loosely to be acted on. */
bool vocabulary_is_hedge(const char *word);

/* Whether it looks like "Thb", "fCLK" or "1/Tc". */
bool vocabulary_is_symbol(const char *word);

#endif
