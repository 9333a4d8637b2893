/* The keys of a profile that are not rows. One table serves reading and writing. */
#ifndef DOTCLK_PROFILE_SETTINGS_H
#define DOTCLK_PROFILE_SETTINGS_H

#include "host/profile/profile.h"

enum setting_kind {
    SETTING_TEXT,
    SETTING_CHOICE, /* an enum or a bool */
    SETTING_NUMBER,
    SETTING_HEX,
    SETTING_SEL_BIT, /* bit `low` of `sel` */
    SETTING_VOLTS,
    SETTING_RATIO,
    SETTING_BYTES,
    SETTING_ID, /* bytes, counted in dcs.id_length */
    SETTING_RATES,
    /* These may be "none". The first is a struct chip_field, and the others a struct code_list. */
    SETTING_FIELD,
    SETTING_CODES,
    SETTING_NUMBERS,
    SETTING_NAMES,
};

struct setting {
    const char *key;
    enum setting_kind kind;
    size_t offset, size; /* in struct profile */
    uint32_t low, high;
    const char *choices; /* in the enum's order, with synonyms: "no|false yes|true" */
    size_t stated;       /* the offset of a bool that says that the key was given, or 0 */
};

#define SETTING_COUNT 73

/* Format 1 let a file give the names of the settings after these to options of its own. */
#define SETTINGS_RESERVED 42

extern const struct setting profile_settings[SETTING_COUNT];

/* NULL for an unknown key. */
const struct setting *setting_find(const char *key);

int setting_parse(const struct setting *setting, struct profile *profile, const char *text,
                  struct error *err);

/* Prints the value alone. */
void setting_print(const struct setting *setting, const struct profile *profile, FILE *stream);

/* Prints `value` in units of 10^exponent, with just enough digits to read back the same. */
int print_exactly(FILE *stream, double value, int exponent);

/* Prints free text, in quotes if it needs them. */
void print_text(FILE *stream, const char *text);

#endif
