/* Setting one key of a profile: a setting, a row, one of a row's limits, or a request. */
#ifndef DOTCLK_PROFILE_READ_KEYS_H
#define DOTCLK_PROFILE_READ_KEYS_H

#include "host/profile/settings.h"

enum key_part { KEY_WHOLE, KEY_MIN, KEY_TYP, KEY_MAX, KEY_PARTS };

struct key {
    const struct setting *setting; /* NULL for a row */
    enum row row;
    enum key_part part; /* "h_total.max" */
};

/* A different number below KEY_SLOTS for every key. */
#define KEY_SLOTS (ROW_COUNT * KEY_PARTS + SETTING_COUNT)
size_t key_slot(const struct key *key);

/* ROW_COUNT if no row has that name. */
enum row key_row(const char *name);

/* Fails with a suggestion, which may be one of the options in `menu`. */
int key_find(struct key *key, const char *name, const struct profile_menu *menu, struct error *err);

/* Turns h_total or v_total, if its value is a time or a rate, into line_rate or frame_rate. */
void key_follow_unit(struct key *key, const char *value);

/* As a line of [limits] or [panel] does. */
int key_define(const struct key *key, struct profile *profile, const char *value,
               struct error *err);

/* Datasheets print the clock twice, as a rate and as a period that is rounded. If the two values
 * are those, the rate governs and the period fills its blanks. Returns 1 then, and otherwise 0; or
 * -1. */
int key_merge_rates(const struct key *key, struct profile *profile, const char *earlier,
                    const char *value, struct error *err);

/* Whether --set would take it as a request: a whole row with one value. */
bool key_is_request(const struct key *key, const char *value);
int key_request(const struct key *key, struct profile *profile, const char *value,
                struct error *err);

#endif
