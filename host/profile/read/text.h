/* From a file's bytes, however an editor saved them, to plain text. */
#ifndef DOTCLK_PROFILE_READ_TEXT_H
#define DOTCLK_PROFILE_READ_TEXT_H

#include "host/base/error.h"

/* Returns UTF-8 in which every line ends in '\n' alone, every kind of space is ' ', and every kind
 * of dash or quotation mark is ASCII's. The caller frees it. */
char *text_decode(const char *bytes, size_t size, const char *origin, struct notes *warnings,
                  struct error *err);

/* The same, but tabs stay: they part the cells of a pasted table. */
char *text_decode_with_tabs(const char *bytes, size_t size, const char *origin,
                            struct notes *warnings, struct error *err);

/* Turns each tab into a space. */
void text_drop_tabs(char *text);

#endif
