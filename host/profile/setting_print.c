/* Printing the value of each kind of setting, so that it reads back the same. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/profile/settings.h"

static uint32_t fetch(const struct setting *setting, const struct profile *profile)
{
    const uint8_t *field = (const uint8_t *)profile + setting->offset;
    uint32_t value = *field;
    if (setting->size == sizeof value)
        memcpy(&value, field, sizeof value);
    return value;
}

static void print_item(const struct setting *setting, uint32_t value, FILE *stream)
{
    const char *name = setting->choices;
    if (name) {
        for (; value > 0; value--)
            name = strchr(name, ' ') + 1;
        fprintf(stream, "%.*s", (int)strcspn(name, " |"), name);
    } else {
        bool decimal = setting->kind == SETTING_NUMBER || setting->kind == SETTING_NUMBERS;
        fprintf(stream, decimal ? "%u" : "%02X", value);
    }
}

static void print_codes(const struct setting *setting, const struct code_list *list, FILE *stream)
{
    fputs(list->count == 0 ? "none" : list->is_doubtful ? "maybe " : "", stream);
    for (size_t i = 0; i < list->count; i++) {
        fputs(i ? " " : "", stream);
        print_item(setting, list->codes[i], stream);
    }
}

static void print_field(const struct setting *setting, const struct chip_field *field, FILE *stream)
{
    struct code_list list = {.count = (uint16_t)(field->mask ? field->parameter + 2 : 0),
                             .codes = {field->code}};
    list.codes[field->parameter + 1] = field->mask;
    print_codes(setting, &list, stream);
}

void setting_print(const struct setting *setting, const struct profile *profile, FILE *stream)
{
    const void *field = (const char *)profile + setting->offset;
    switch (setting->kind) {
    case SETTING_TEXT:
        print_text(stream, field);
        break;
    case SETTING_CHOICE:
    case SETTING_NUMBER:
    case SETTING_HEX:
        print_item(setting, fetch(setting, profile), stream);
        break;
    case SETTING_FIELD:
        print_field(setting, field, stream);
        break;
    case SETTING_CODES:
    case SETTING_NUMBERS:
    case SETTING_NAMES:
        print_codes(setting, field, stream);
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
