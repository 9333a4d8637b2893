/* Reading the value of each kind of setting. */
#include <math.h>
#include <string.h>

#include "host/profile/read/words.h"
#include "host/profile/settings.h"

/* Whole numbers, enums and bools are all one byte or four. */
static void store(const struct setting *setting, struct profile *profile, uint32_t value)
{
    uint8_t byte = (uint8_t)value;
    memcpy((char *)profile + setting->offset, setting->size == 1 ? (void *)&byte : (void *)&value,
           setting->size);
}

/* Returns the index of `text` among the choices, or -1. */
static int parse_choice(const char *key, const char *choices, const char *text, struct error *err)
{
    struct suggestion suggestion = {.word = text};
    int index = 0;
    for (const char *name = choices;; name++) {
        char word[32];
        size_t length = strcspn(name, " |");
        snprintf(word, sizeof word, "%.*s", (int)length, name);
        if (word_equals(word, text))
            return index;
        if (name == choices || name[-1] == ' ')
            suggestion_offer(&suggestion, word);
        name += length;
        index += *name == ' ';
        if (*name == '\0')
            break;
    }
    error_set(err, STATUS_USAGE, "%s is '%s', but must be one of %s", key, text, suggestion.all);
    suggestion_append(&suggestion, err);
    return -1;
}

/* One number or choice: the whole value, or a word of a list. */
static int parse_item(const struct setting *setting, const char *text, uint32_t *value,
                      struct error *err)
{
    if (setting->kind == SETTING_NUMBER || setting->kind == SETTING_NUMBERS) {
        double number;
        enum unit unit;
        if (quantity_parse(text, &number, &unit, err) < 0 || number != floor(number) ||
            (unit != UNIT_NONE && unit != UNIT_CLK && unit != UNIT_LINE) || number < setting->low ||
            number > setting->high)
            return FAIL(err, STATUS_USAGE, "%s is '%s', but must be a whole number from %u to %u",
                        setting->key, text, setting->low, setting->high);
        *value = (uint32_t)number;
        return 0;
    }
    const char *choices = setting->kind == SETTING_SEL_BIT ? "low|0 high|1" : setting->choices;
    if (!choices)
        return word_hex(text, setting->high, value, err);
    int index = parse_choice(setting->key, choices, text, err);
    *value = (uint32_t)index;
    return index < 0 ? -1 : 0;
}

static int parse_whole(const struct setting *setting, struct profile *profile, const char *text,
                       struct error *err)
{
    uint32_t value;
    if (parse_item(setting, text, &value, err) < 0)
        return -1;
    if (setting->kind == SETTING_SEL_BIT)
        value = (profile->sel & ~(1U << setting->low)) | value << setting->low;
    store(setting, profile, value);
    if (setting->stated)
        *((bool *)profile + setting->stated) = true;
    return 0;
}

static int parse_real(const struct setting *setting, double *field, const char *text,
                      struct error *err)
{
    bool volts = setting->kind == SETTING_VOLTS;
    enum unit unit;
    if (quantity_parse(text, field, &unit, err) < 0 || *field < 0 || *field > (volts ? 100 : 1) ||
        (volts ? unit != UNIT_NONE && unit != UNIT_VOLT : unit != UNIT_RATIO && *field != 0))
        return FAIL(err, STATUS_USAGE, "%s is '%s', but must be %s", setting->key, text,
                    volts ? "a voltage, such as 3.3 V" : "from 0% to 100%, with the % sign");
    return 0;
}

static int parse_list(const struct setting *setting, struct profile *profile, const char *text,
                      struct error *err)
{
    struct words words;
    bool rates = setting->kind == SETTING_RATES, exact = setting->kind == SETTING_BYTES;
    size_t room = rates ? COUNT_OF(profile->dcs.refresh_hz) : setting->size;
    uint8_t *field = (uint8_t *)profile + setting->offset;
    if (words_split(&words, text, rates ? " " : " ,", err) < 0)
        return -1;
    words.count -= rates && words.count && word_equals(words.word[words.count - 1], "Hz");
    if (words.count > room || (exact && words.count < room))
        return FAIL(err, STATUS_USAGE, "%s has %zu values, but takes %s%zu", setting->key,
                    words.count, exact ? "" : "at most ", room);
    memset(field, 0, setting->size);
    for (size_t i = 0; i < words.count; i++) {
        if (rates) {
            double *rate = &profile->dcs.refresh_hz[i];
            enum unit unit;
            if (quantity_parse(words.word[i], rate, &unit, err) < 0 || *rate < 0 || *rate > 1000 ||
                (unit != UNIT_NONE && unit != UNIT_HZ))
                return FAIL(err, STATUS_USAGE, "'%s' is not a rate up to 1000 Hz", words.word[i]);
        } else {
            uint32_t byte;
            if (word_hex(words.word[i], UINT8_MAX, &byte, err) < 0)
                return -1;
            field[i] = (uint8_t)byte;
        }
    }
    if (setting->kind == SETTING_ID)
        profile->dcs.id_length = (uint8_t)words.count;
    return 0;
}

static int parse_codes(const struct setting *setting, struct code_list *list, const char *text,
                       struct error *err)
{
    struct words words;
    *list = (struct code_list){.is_given = true};
    if (word_equals(text, "none"))
        return 0;
    if (words_split(&words, text, " ,", err) < 0)
        return -1;
    list->is_doubtful = setting->offset == offsetof(struct profile, one_time) && words.count > 0 &&
                        word_equals(words.word[0], "maybe");
    size_t first = list->is_doubtful;
    if (words.count == first || words.count - first > CODE_LIST_MAX)
        return FAIL(err, STATUS_USAGE, "%s has %zu values, but takes 1 to %d, or 'none'",
                    setting->key, words.count - first, CODE_LIST_MAX);
    for (size_t i = first; i < words.count; i++) {
        uint32_t code;
        if (parse_item(setting, words.word[i], &code, err) < 0)
            return -1;
        list->codes[list->count++] = (uint16_t)code;
    }
    return 0;
}

/* A code, then 00 for each parameter before the field's, then its mask. */
static int parse_field(const struct setting *setting, struct chip_field *field, const char *text,
                       struct error *err)
{
    struct code_list list;
    if (parse_codes(setting, &list, text, err) < 0)
        return -1;
    *field = (struct chip_field){.is_given = true};
    if (list.count == 0)
        return 0;
    unsigned last = 1, most = setting->high > UINT8_MAX ? 1 : CHIP_FIELD_PARAMETERS;
    while (last < list.count && list.codes[last] == 0)
        last++;
    if (last + 1 != list.count || last > most)
        return FAIL(err, STATUS_USAGE, "%s is '%s', but must be %s, or 'none'", setting->key, text,
                    most == 1 ? "a register and a mask, as in 17 007F"
                              : "a command, 00 for each of up to 7 parameters that come first, and "
                                "a mask, as in B3 00 07");
    *field = (struct chip_field){true, (uint8_t)(last - 1), list.codes[0], list.codes[last]};
    return 0;
}

int setting_parse(const struct setting *setting, struct profile *profile, const char *text,
                  struct error *err)
{
    void *field = (char *)profile + setting->offset;
    switch (setting->kind) {
    case SETTING_TEXT:
        if (strlen(text) >= setting->size)
            return FAIL(err, STATUS_USAGE, "%s is longer than %zu bytes", setting->key,
                        setting->size - 1);
        strncpy(field, text, setting->size);
        return 0;
    case SETTING_VOLTS:
    case SETTING_RATIO:
        return parse_real(setting, field, text, err);
    case SETTING_BYTES:
    case SETTING_ID:
    case SETTING_RATES:
        return parse_list(setting, profile, text, err);
    case SETTING_FIELD:
        return parse_field(setting, field, text, err);
    case SETTING_CODES:
    case SETTING_NUMBERS:
    case SETTING_NAMES:
        return parse_codes(setting, field, text, err);
    default:
        return parse_whole(setting, profile, text, err);
    }
}
