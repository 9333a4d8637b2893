#include "host/profile/read/keys.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "host/profile/axis.h"
#include "host/profile/read/cells.h"
#include "host/profile/read/words.h"

size_t key_slot(const struct key *key)
{
    if (key->setting)
        return (size_t)(key->setting - profile_settings);
    return SETTING_COUNT + (size_t)key->row * KEY_PARTS + key->part;
}

/* Our name for a count that another tool calls "hsync_back_porch", "VBPD" or "hsync-len". */
static const char *translate_count(const char *name)
{
    static const struct {
        const char *part;
        enum axis_part meaning;
    } parts[] = {
        {"back", AXIS_BACK},   {"bp", AXIS_BACK},    {"front", AXIS_FRONT}, {"fp", AXIS_FRONT},
        {"pulse", AXIS_SYNC},  {"pw", AXIS_SYNC},    {"sw", AXIS_SYNC},     {"_len", AXIS_SYNC},
        {"_width", AXIS_SYNC}, {"res", AXIS_ACTIVE}, {"disp", AXIS_ACTIVE}, {"period", AXIS_TOTAL},
    };
    name += tolower((unsigned char)*name) == 't';
    int axis = tolower((unsigned char)*name);
    char words[64];
    snprintf(words, sizeof words, "%s", name);
    for (char *gap = words; (gap = strpbrk(gap, "- "));)
        *gap = '_';
    for (size_t i = 0; (axis == 'h' || axis == 'v') && i < COUNT_OF(parts); i++)
        if (strcasestr(words, parts[i].part))
            return row_name((axis == 'h' ? ROW_H_TOTAL : ROW_V_TOTAL) + parts[i].meaning);
    return NULL;
}

/* Other tools' words are too far from ours for a spelling check. */
static const char *translate(const char *name)
{
    static const char *const translations[][2] = {
        {"pclk", "dotclk"},           {"pclk_hz", "dotclk"},         {"dclk", "dotclk"},
        {"clock", "dotclk"},          {"pixel_clock", "dotclk"},     {"clock_frequency", "dotclk"},
        {"pclk_frequency", "dotclk"}, {"refresh", "frame_rate"},     {"left_margin", "h_back"},
        {"right_margin", "h_front"},  {"upper_margin", "v_back"},    {"lower_margin", "v_front"},
        {"format", "pixel_format"},   {"version", "format_version"},
    };
    for (size_t i = 0; i < COUNT_OF(translations); i++)
        if (word_equals(name, translations[i][0]))
            return translations[i][1];
    const char *count = translate_count(name);
    return count ? count : name;
}

static int refuse_key(const char *name, const struct profile_menu *menu, struct error *err)
{
    struct suggestion suggestion = {.word = translate(name)};
    for (enum row row = 0; row < ROW_COUNT; row++)
        suggestion_offer(&suggestion, row_name(row));
    for (size_t i = 0; i < SETTING_COUNT; i++)
        suggestion_offer(&suggestion, profile_settings[i].key);
    for (size_t i = 0; menu && i < menu->count; i++)
        suggestion_offer(&suggestion, menu->choices[i].name);
    if (!menu) {
        suggestion_offer(&suggestion, "format_version");
        suggestion_offer(&suggestion, "based_on");
        suggestion_offer(&suggestion, "refuse");
    }
    error_set(err, STATUS_USAGE, "no setting or row '%.200s'", name);
    suggestion_append(&suggestion, err);
    return -1;
}

enum row key_row(const char *name)
{
    enum row row = 0;
    while (row < ROW_COUNT && !word_equals(name, row_name(row)))
        row++;
    return row;
}

int key_find(struct key *key, const char *name, const struct profile_menu *menu, struct error *err)
{
    static const char *const suffixes[KEY_PARTS] = {"", ".min", ".typ", ".max"};
    *key = (struct key){.setting = setting_find(name)};
    if (key->setting)
        return 0;
    char stem[64];
    size_t length = strcspn(name, ".");
    snprintf(stem, sizeof stem, "%.*s", (int)length, name);
    key->row = key_row(stem);
    while (key->part < KEY_PARTS && !word_equals(name + length, suffixes[key->part]))
        key->part++;
    return key->row < ROW_COUNT && key->part < KEY_PARTS ? 0 : refuse_key(name, menu, err);
}

void key_follow_unit(struct key *key, const char *value)
{
    struct reading reading;
    struct error unused;
    if (key->setting || cells_parse(&reading, key->row, value, &unused) < 0 ||
        reading.row == key->row)
        return;
    key->row = reading.row;
    /* The longest line is the lowest rate. */
    if (reading.inverted && (key->part == KEY_MIN || key->part == KEY_MAX))
        key->part = key->part == KEY_MIN ? KEY_MAX : KEY_MIN;
}

/* Reads one value, in the unit that the row already has if it has any. */
static int parse_single(const struct key *key, struct limit *limit, const char *text, double *value,
                        struct error *err)
{
    struct reading reading;
    if (cells_parse(&reading, key->row, text, err) < 0)
        return -1;
    const struct limit *parsed = &reading.limit;
    if (!reading.lone || parsed->advisory)
        return FAIL(err, STATUS_USAGE, "'%s' should be one value and its unit", text);
    if (reading.inverted && parsed->unit == UNIT_S &&
        (key->part == KEY_MIN || key->part == KEY_MAX))
        return FAIL(
            err, STATUS_USAGE,
            "'%s' is a rate, whose max is the cycle's min; write the time, as in '%s.min = %s'",
            text, row_name(key->row), quantity_format(parsed->typ, UNIT_S).text);
    if (!isnan(parsed->typ) && parsed->unit != limit->unit) {
        if (limit_is_given(limit))
            return FAIL(err, STATUS_USAGE, "%s is '%s', but this profile counts it in the unit %s",
                        row_name(key->row), text, unit_name(limit->unit));
        limit->unit = parsed->unit;
    }
    *value = parsed->typ;
    return 0;
}

static int define_part(const struct key *key, struct limit *limit, const char *text,
                       struct error *err)
{
    double *parts[KEY_PARTS] = {NULL, &limit->min, &limit->typ, &limit->max};
    if (parse_single(key, limit, text, parts[key->part], err) < 0)
        return -1;
    /* A tighter limit outranks the old typical value. */
    if (key->part != KEY_TYP && !limit_allows(limit, limit->typ, limit->typ))
        limit->typ = *parts[key->part];
    limit->target &= isnan(limit->min) && isnan(limit->max) && !isnan(limit->typ);
    return cells_check_order(limit, key->row, err);
}

int key_define(const struct key *key, struct profile *profile, const char *value, struct error *err)
{
    if (key->setting)
        return setting_parse(key->setting, profile, value, err);
    struct limit *limit = &profile->limits[key->row];
    if (key->part != KEY_WHOLE)
        return define_part(key, limit, value, err);
    struct reading reading;
    if (cells_parse(&reading, key->row, value, err) < 0)
        return -1;
    /* In these waits, a lone value is the least that the host gives, whichever column it was in. */
    bool is_least = row_waits_for_chip(key->row) || key->row == ROW_SIGNAL_TO_BACKLIGHT ||
                    key->row == ROW_BACKLIGHT_TO_SIGNAL_OFF ||
                    key->row == ROW_BACKLIGHT_TO_DISP_OFF;
    if (reading.lone && reading.limit.target && is_least) {
        reading.limit.min = reading.limit.typ;
        reading.limit.typ = NAN;
        reading.limit.target = false;
    }
    if (reading.lone && reading.limit.target && row_unit(key->row) == UNIT_S)
        return FAIL(err, STATUS_USAGE,
                    "%s has one value, '%s', which could be a min or a max; say which, as in %s",
                    row_name(key->row), value,
                    reading.inverted ? "'10 MHz max'" : "'10 ns min' or '10 ns max'");
    profile->limits[reading.row] = reading.limit;
    return 0;
}

int key_merge_rates(const struct key *key, struct profile *profile, const char *earlier,
                    const char *value, struct error *err)
{
    struct reading first, second;
    struct error unused;
    if (key->setting || key->part != KEY_WHOLE || key->row != ROW_DOTCLK ||
        cells_parse(&first, key->row, earlier, &unused) < 0 ||
        cells_parse(&second, key->row, value, &unused) < 0 || first.inverted == second.inverted)
        return 0;
    const struct limit *period = first.inverted ? &first.limit : &second.limit;
    struct limit *rate = &profile->limits[key->row];
    *rate = first.inverted ? second.limit : first.limit;
    rate->min = isnan(rate->min) ? period->min : rate->min;
    rate->typ = isnan(rate->typ) ? period->typ : rate->typ;
    rate->max = isnan(rate->max) ? period->max : rate->max;
    rate->target &= isnan(rate->min) && isnan(rate->max);
    return cells_check_order(rate, key->row, err) < 0 ? -1 : 1;
}

bool key_is_request(const struct key *key, const char *value)
{
    struct reading reading;
    struct error unused;
    return !key->setting && key->part == KEY_WHOLE &&
           cells_parse(&reading, key->row, value, &unused) == 0 && reading.lone &&
           !isnan(reading.limit.typ);
}

int key_request(const struct key *key, struct profile *profile, const char *value,
                struct error *err)
{
    if (key->setting || key->part != KEY_WHOLE)
        return FAIL(err, STATUS_USAGE, "only a row can be requested");
    double asked;
    if (parse_single(key, &profile->limits[key->row], value, &asked, err) < 0)
        return -1;
    if (isnan(asked) || (asked == 0 && row_unit(key->row) == UNIT_HZ))
        return FAIL(err, STATUS_USAGE, "%s cannot be '%s'", row_name(key->row), value);
    return profile_request(profile, key->row, asked, err);
}
