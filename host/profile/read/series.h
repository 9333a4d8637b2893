/* Names that count up or down, as datasheets print them: "12~19", "B7-B0", "R0-7", "DB[17:10]". */
#ifndef DOTCLK_PROFILE_READ_SERIES_H
#define DOTCLK_PROFILE_READ_SERIES_H

#include <stdbool.h>
#include <stddef.h>

enum series_form {
    SERIES_SINGLE, /* one name, with or without a number */
    SERIES_FULL,   /* both ends are spelled out: "B7-B0", "12-19" */
    SERIES_SHORT,  /* the second end is only a number: "B7-0", "B[7:0]" */
    SERIES_BROKEN, /* the ends have different names: "B7-G0" */
};

struct series {
    enum series_form form;
    bool dashed; /* its mark is a dash, which can also be part of a name */
    char prefix[48], suffix[48];
    int digits; /* to pad the number to with zeros; 0 if the name has no number */
    long first, last;
};

struct series series_parse(const char *text);

/* The text as one name, whatever marks it holds. Its last number is the one that counts. */
struct series series_single(const char *text);

size_t series_length(const struct series *series);

/* -1 if it counts down, or else 1. */
long series_direction(const struct series *series);

/* The first name, with `offset` added to its number if it has one. False if it does not fit. */
bool series_name(const struct series *series, long offset, char *name, size_t size);

/* Removes, in place, the spaces round a mark that follows a number: "B7 ~ B0" becomes "B7~B0". */
void series_close_up(char *text);

#endif
