/* The lines of a profile's command tables. */
#ifndef DOTCLK_PROFILE_READ_TABLES_H
#define DOTCLK_PROFILE_READ_TABLES_H

#include "host/profile/profile.h"

/* "command", "register", "word" or "wait". */
const char *step_key(enum step_kind kind);

int tables_add_step(struct sequence *sequence, const char *key, const char *value,
                    struct error *err);

#endif
