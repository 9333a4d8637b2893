#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/profile/read/document.h"
#include "host/profile/read/tables.h"
#include "host/profile/settings.h"

#define KEY_FORMAT "%-23s = "
#define CELL_WIDTH 9

/* What a reader wants to see even where it is the default. */
static bool is_always_written(const struct setting *setting, const struct profile *profile)
{
    static const char *const keys[] = {"bus", "data_bits", "hsync", "vsync", "de"};
    if (setting->stated)
        return *((const bool *)profile + setting->stated);
    for (size_t i = 0; i < (profile->bus == BUS_RGB ? COUNT_OF(keys) : 2); i++)
        if (strcmp(setting->key, keys[i]) == 0)
            return true;
    return false;
}

static void write_settings(const struct profile *profile, FILE *stream)
{
    struct error unused;
    struct profile *defaults = profile_new(&unused); /* without it, every setting is written */
    fprintf(stream, "[panel]\n" KEY_FORMAT "%d\n", "format_version", PROFILE_FORMAT_VERSION);
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const struct setting *setting = &profile_settings[i];
        const void *field = (const char *)profile + setting->offset;
        bool usual =
            defaults && memcmp(field, (char *)defaults + setting->offset, setting->size) == 0;
        if (setting->kind == SETTING_ID)
            usual = profile->dcs.id_length == 0;
        if (setting->kind == SETTING_VOLTS)
            usual = isnan(*(const double *)field);
        if (setting->kind == SETTING_SEL_BIT || (usual && !is_always_written(setting, profile)))
            continue;
        fprintf(stream, KEY_FORMAT, setting->key);
        setting_print(setting, profile, stream);
        fputc('\n', stream);
    }
    free(defaults);
}

static void write_values(const double *values, size_t count, enum unit unit, FILE *stream)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, values[i]);
    int exponent;
    const char *name = unit_prefixed(largest, unit, &exponent);
    for (size_t i = 0; i < count; i++) {
        int used =
            isnan(values[i]) ? fprintf(stream, "-") : print_exactly(stream, values[i], exponent);
        fprintf(stream, "%*s", count > 1 && used < CELL_WIDTH ? CELL_WIDTH - used : 1, "");
    }
    fputs(name, stream);
}

static void write_row(const struct limit *limit, enum row row, FILE *stream)
{
    const double values[] = {limit->min, limit->typ, limit->max};
    fprintf(stream, KEY_FORMAT, row_name(row));
    write_values(values, 3, limit->unit, stream);
    if (*limit->symbol)
        fputs("  ", stream);
    for (const char *letter = limit->symbol; *letter; letter++)
        if (!isspace((unsigned char)*letter))
            fputc(*letter, stream);
    fprintf(stream, "%s%s\n", limit->advisory ? "  advisory" : "", limit->target ? "  target" : "");
}

static void write_rows(const struct profile *profile, FILE *stream)
{
    fprintf(stream, "\n[limits]\n%-26s%-*s%-*s%-*sunit\n", ";", CELL_WIDTH, "min", CELL_WIDTH,
            "typ", CELL_WIDTH, "max");
    for (enum row row = 0; row < ROW_COUNT; row++)
        if (limit_is_given(&profile->limits[row]))
            write_row(&profile->limits[row], row, stream);
    const char *heading = "\n[request]\n";
    for (enum row row = 0; row < ROW_COUNT; row++) {
        const struct limit *limit = &profile->limits[row];
        if (isnan(limit->asked))
            continue;
        fprintf(stream, "%s" KEY_FORMAT, heading, row_name(row));
        write_values(&limit->asked, 1, limit->unit, stream);
        fputc('\n', stream);
        heading = "";
    }
}

static void write_step(const struct step *step, FILE *stream)
{
    fprintf(stream, "%-8s = ", step_key(step->kind));
    if (step->kind == STEP_WAIT_FRAMES)
        fprintf(stream, "%u frames", step->value);
    else if (step->kind == STEP_WAIT && step->value % 1000 == 0)
        fprintf(stream, "%u ms", step->value / 1000);
    else if (step->kind == STEP_WAIT)
        fprintf(stream, "%u us", step->value);
    else
        fprintf(stream, "%02X", step->value);
    if (step->kind == STEP_REGISTER)
        fprintf(stream, " %04X", step->data);
    for (size_t i = 0; i < step->byte_count; i++)
        fprintf(stream, " %02X", step->bytes[i]);
    fputc('\n', stream);
}

static void write_tables(const struct profile *profile, FILE *stream)
{
    for (enum section_kind kind = SECTION_SEQUENCE; kind < SECTION_SETTINGS; kind++) {
        const struct sequence *sequence = &profile->sequences[kind];
        if (sequence->count)
            fprintf(stream, "\n[%s]\n", section_name(kind));
        for (size_t i = 0; i < sequence->count; i++)
            write_step(&sequence->steps[i], stream);
    }
    connector_write(profile, stream);
    if (profile->unconfirmed.count)
        fputs("\n[unconfirmed]\n", stream);
    for (size_t i = 0; i < profile->unconfirmed.count; i++) {
        fputs("fact = ", stream);
        print_text(stream, profile->unconfirmed.text[i]);
        fputc('\n', stream);
    }
}

static void write_names(const struct dcs_settings *dcs, FILE *stream)
{
    const char *heading = "\n[commands]\n";
    for (unsigned code = 0; code < COUNT_OF(dcs->names); code++) {
        if (!*dcs->names[code])
            continue;
        fprintf(stream, "%s%02X = ", heading, code);
        print_text(stream, dcs->names[code]);
        fputc('\n', stream);
        heading = "";
    }
}

void profile_write(const struct profile *profile, FILE *stream)
{
    write_settings(profile, stream);
    write_rows(profile, stream);
    if (*profile->mode && strcmp(profile->mode, "default") != 0)
        fprintf(stream, "\n[mode %s]\n", profile->mode);
    write_names(&profile->dcs, stream);
    write_tables(profile, stream);
}
