#include "host/profile/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/profile/read/words.h"

#define FIELD(member) offsetof(struct profile, member), sizeof(((struct profile *)0)->member)
#define CHOICE(key, member, choices)                                                               \
    {                                                                                              \
        key, SETTING_CHOICE, FIELD(member), 0, 0, choices, 0                                       \
    }
#define STATED(key, member, choices, flag)                                                         \
    {                                                                                              \
        key, SETTING_CHOICE, FIELD(member), 0, 0, choices, offsetof(struct profile, flag)          \
    }
#define RANGE(key, kind, member, low, high)                                                        \
    {                                                                                              \
        key, kind, FIELD(member), low, high, NULL, 0                                               \
    }
#define OTHER(key, kind, member) RANGE(key, kind, member, 0, 0)
#define YES_NO "no|false|off|0 yes|true|on|1"
#define PIN_USES "active-low|negative active-high|positive low|parked-low high|parked-high"

const struct setting profile_settings[] = {
    OTHER("name", SETTING_TEXT, name),
    CHOICE("generic", generic, YES_NO),
    CHOICE("bus", bus, "rgb|dpi 8080|i80 spi"),
    RANGE("data_bits", SETTING_NUMBER, data_bits, 8, 24),
    RANGE("width", SETTING_NUMBER, width, 1, 16384),
    RANGE("height", SETTING_NUMBER, height, 1, 16384),
    STATED("latch_edge", latch_falling, "rising falling", states_latch_edge),
    CHOICE("hsync", hsync, PIN_USES),
    CHOICE("vsync", vsync, PIN_USES),
    CHOICE("de", de, PIN_USES),
    CHOICE("de_optional", de_is_optional, YES_NO),
    CHOICE("pixel_format", format, "parallel serial-rgb yuv-cr-first yuv-cb-first bt656|bt.656"),
    CHOICE("channel_order", channel_order, "rgb rbg grb gbr brg bgr"),
    CHOICE("valid_on_both_edges", valid_on_both_edges, YES_NO),
    STATED("vsync_lags", vsync_lags, YES_NO, states_vsync_lags),
    CHOICE("interlaced", interlaced, YES_NO),
    OTHER("clock_tolerance", SETTING_RATIO, clock_tolerance),
    CHOICE("clock_gaps", clock_gaps, "none pauses bursts"),
    OTHER("supply", SETTING_VOLTS, supply_volts),
    OTHER("io_min", SETTING_VOLTS, io_min_volts),
    OTHER("io_threshold", SETTING_RATIO, io_threshold),
    OTHER("io_max", SETTING_VOLTS, io_max_volts),
    OTHER("brightness", SETTING_RATIO, brightness),
    CHOICE("reset", has_reset, YES_NO),
    RANGE("sel_bits", SETTING_NUMBER, sel_bits, 0, 3),
    RANGE("sel", SETTING_NUMBER, sel, 0, 7),
    RANGE("sel0", SETTING_SEL_BIT, sel, 0, 0),
    RANGE("sel1", SETTING_SEL_BIT, sel, 1, 0),
    RANGE("sel2", SETTING_SEL_BIT, sel, 2, 0),
    CHOICE("controller", controller, "none indexed dcs"),
    RANGE("spi_word_bits", SETTING_NUMBER, spi.word_bits, 0, 32),
    RANGE("spi_mode", SETTING_NUMBER, spi.mode, 0, 3),
    RANGE("spi_index_prefix", SETTING_HEX, spi.index_prefix, 0, UINT32_MAX),
    RANGE("spi_value_prefix", SETTING_HEX, spi.value_prefix, 0, UINT32_MAX),
    RANGE("bpp", SETTING_NUMBER, bpp, 16, 18),
    RANGE("id_command", SETTING_HEX, dcs.id_command, 0, UINT8_MAX),
    OTHER("id", SETTING_ID, dcs.id),
    OTHER("address_modes", SETTING_BYTES, dcs.rotation),
    OTHER("refresh_rates", SETTING_RATES, dcs.refresh_hz),
    RANGE("refresh_command", SETTING_HEX, dcs.refresh_command, 0, UINT8_MAX),
    RANGE("refresh_at_reset", SETTING_NUMBER, dcs.refresh_at_reset, 0, 7),
    RANGE("porch_lines", SETTING_NUMBER, dcs.porch_lines, 0, 4096),
};

const struct setting *setting_find(const char *key)
{
    for (size_t i = 0; i < SETTING_COUNT; i++)
        if (word_equals(profile_settings[i].key, key))
            return &profile_settings[i];
    return NULL;
}

/* Whole numbers, enums and bools are all one byte or four. */
static void store(const struct setting *setting, struct profile *profile, uint32_t value)
{
    uint8_t byte = (uint8_t)value;
    memcpy((char *)profile + setting->offset, setting->size == 1 ? (void *)&byte : (void *)&value,
           setting->size);
}

static uint32_t fetch(const struct setting *setting, const struct profile *profile)
{
    const uint8_t *field = (const uint8_t *)profile + setting->offset;
    uint32_t value = *field;
    if (setting->size == sizeof value)
        memcpy(&value, field, sizeof value);
    return value;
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

static int parse_whole(const struct setting *setting, struct profile *profile, const char *text,
                       struct error *err)
{
    uint32_t value;
    if (setting->kind == SETTING_HEX) {
        if (word_hex(text, setting->high, &value, err) < 0)
            return -1;
    } else if (setting->kind == SETTING_NUMBER) {
        double number;
        enum unit unit;
        if (quantity_parse(text, &number, &unit, err) < 0 || number != floor(number) ||
            (unit != UNIT_NONE && unit != UNIT_CLK && unit != UNIT_LINE) || number < setting->low ||
            number > setting->high)
            return FAIL(err, STATUS_USAGE, "%s is '%s', but must be a whole number from %u to %u",
                        setting->key, text, setting->low, setting->high);
        value = (uint32_t)number;
    } else {
        bool bit = setting->kind == SETTING_SEL_BIT;
        int index = parse_choice(setting->key, bit ? "low|0 high|1" : setting->choices, text, err);
        if (index < 0)
            return -1;
        value = (uint32_t)index;
        if (bit)
            value = (profile->sel & ~(1U << setting->low)) | value << setting->low;
    }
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
    default:
        return parse_whole(setting, profile, text, err);
    }
}

void setting_print(const struct setting *setting, const struct profile *profile, FILE *stream)
{
    const void *field = (const char *)profile + setting->offset;
    const char *name = setting->choices;
    switch (setting->kind) {
    case SETTING_TEXT:
        print_text(stream, field);
        break;
    case SETTING_CHOICE:
        for (uint32_t skip = fetch(setting, profile); skip > 0; skip--)
            name = strchr(name, ' ') + 1;
        fprintf(stream, "%.*s", (int)strcspn(name, " |"), name);
        break;
    case SETTING_NUMBER:
        fprintf(stream, "%u", fetch(setting, profile));
        break;
    case SETTING_HEX:
        fprintf(stream, "%02X", fetch(setting, profile));
        break;
    case SETTING_SEL_BIT:
        fputs(profile->sel >> setting->low & 1 ? "high" : "low", stream);
        break;
    case SETTING_VOLTS:
    case SETTING_RATIO:
        print_exactly(stream, *(const double *)field, setting->kind == SETTING_RATIO ? -2 : 0);
        fputs(setting->kind == SETTING_RATIO ? " %" : " V", stream);
        break;
    case SETTING_BYTES:
    case SETTING_ID:
        for (size_t i = 0;
             i < (setting->kind == SETTING_ID ? profile->dcs.id_length : setting->size); i++)
            fprintf(stream, "%s%02X", i ? " " : "", ((const uint8_t *)field)[i]);
        break;
    case SETTING_RATES:
        for (size_t i = 0; i < COUNT_OF(profile->dcs.refresh_hz); i++) {
            print_exactly(stream, profile->dcs.refresh_hz[i], 0);
            fputc(' ', stream);
        }
        fputs("Hz", stream);
        break;
    }
}

int print_exactly(FILE *stream, double value, int exponent)
{
    char text[64], scaled[80];
    for (int digits = 12; digits <= 19; digits++) {
        snprintf(text, sizeof text, "%.*Lg", digits, value / powl(10, exponent));
        snprintf(scaled, sizeof scaled, "%se%d", text, exponent);
        if (strtod(scaled, NULL) == value)
            break;
    }
    return fprintf(stream, "%s", text);
}

void print_text(FILE *stream, const char *text)
{
    size_t length = strlen(text);
    bool plain =
        length && !strpbrk(text, ";#/") && !strchr("\"' ", text[0]) && text[length - 1] != ' ';
    const char *quote = plain ? "" : strchr(text, '"') ? "'" : "\"";
    fputs(quote, stream);
    for (; *text; text++)
        fputc((unsigned char)*text < ' ' || *text == 0x7F ? ' ' : *text, stream);
    fputs(quote, stream);
}
