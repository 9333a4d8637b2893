#include "host/profile/read/connector_table.h"

#include <ctype.h>
#include <string.h>

#include "host/profile/read/connector_signal.h"
#include "host/profile/read/series.h"

#define LONGEST_TEXT 400

/* One line's pins, in the order in which it names them. */
struct line {
    size_t count;
    struct connector_pin pins[CONNECTOR_MAX_PINS];
    bool is_list;   /* "1,2", and not one pin or one range */
    long direction; /* in which the labels count */
};

static int refuse_length(const char *what, size_t size, struct error *err)
{
    return FAIL(err, STATUS_USAGE, "a pin's %s takes at most %zu bytes", what, size - 1);
}

static int refuse_count(struct error *err)
{
    return FAIL(err, STATUS_USAGE, "a connector has at most %d pins", CONNECTOR_MAX_PINS);
}

static int add_numbers(struct line *line, const char *item, struct error *err)
{
    struct series series = series_parse(item);
    bool numeric = isdigit((unsigned char)*item);
    /* "J1-3" is pin 3 of J1, but "J1.1-3" is three pins. */
    if (series.form != SERIES_FULL && series.dashed && !strchr(series.prefix, '.'))
        series = series_single(item);
    if (series.form == SERIES_BROKEN || strchr("[;#", *item) ||
        (numeric && series.form == SERIES_SINGLE && strpbrk(item, " -~")))
        return FAIL(err, STATUS_USAGE, "'%s' is not a pin, or a range such as 12-19", item);
    if (line->count + series_length(&series) > CONNECTOR_MAX_PINS)
        return refuse_count(err);
    for (long step = 0; step < (long)series_length(&series); step++) {
        struct connector_pin *pin = &line->pins[line->count++];
        if (!series_name(&series, step * series_direction(&series), pin->number,
                         sizeof pin->number))
            return refuse_length("number", sizeof pin->number, err);
        for (char *letter = pin->number; *letter; letter++)
            *letter = (char)toupper((unsigned char)*letter);
    }
    return 0;
}

static int read_numbers(struct line *line, const char *key, struct error *err)
{
    struct words items;
    if (words_split(&items, key, ",/&", err) < 0)
        return -1;
    line->is_list = items.count > 1;
    for (size_t i = 0; i < items.count; i++) {
        char *item = word_trim(items.word[i]);
        /* A key holds no signs, so a dash beside one space is a range's too. */
        for (char *gap; (gap = strstr(item, " -")) || (gap = strstr(item, "- "));) {
            gap += *gap == '-';
            memmove(gap, gap + 1, strlen(gap));
        }
        series_close_up(item);
        if (*item && add_numbers(line, item, err) < 0)
            return -1;
    }
    return line->count ? 0 : FAIL(err, STATUS_USAGE, "no pin is named");
}

static int check_range(const struct line *line, const struct series *series, const char *text,
                       struct error *err)
{
    if (series->form == SERIES_BROKEN)
        return FAIL(err, STATUS_USAGE, "the two ends of %s have different names", text);
    if (series->form != SERIES_SINGLE && series_length(series) != line->count)
        return FAIL(err, STATUS_USAGE, "%s is a range of %zu, for %zu pin%s", text,
                    series_length(series), line->count, line->count == 1 ? "" : "s");
    return 0;
}

/* "XR,YD,XL,YU" */
static int read_label_list(struct line *line, const char *text, struct error *err)
{
    struct words labels;
    if (words_split(&labels, text, ",", err) < 0)
        return -1;
    if (labels.count != line->count)
        return FAIL(err, STATUS_USAGE, "%s is a list of %zu, for %zu pins", text, labels.count,
                    line->count);
    for (size_t i = 0; i < line->count; i++) {
        struct series label = series_single(labels.word[i]);
        if (!series_name(&label, 0, line->pins[i].label, sizeof line->pins[i].label))
            return refuse_length("label", sizeof line->pins[i].label, err);
    }
    if (series_single(labels.word[1]).first < series_single(labels.word[0]).first)
        line->direction = -1;
    return 0;
}

/* `bits` says that the pins are those of a bus, and not a supply's or the like. */
static int read_labels(struct line *line, const char *text, bool bits, struct error *err)
{
    if (line->count > 1 && strchr(text, ','))
        return read_label_list(line, text, err);
    struct series series = series_parse(text);
    char first[sizeof line->pins[0].label];
    series_name(&series, 0, first, sizeof first);
    bits |= connector_colour_bit(first, &(struct colour_bit){0});
    /* Off a bus, "VDD3-3" and "LED1-K2" are only names. */
    if (!bits && series.dashed && series.form != SERIES_FULL &&
        (line->count == 1 || series_length(&series) != line->count))
        series = series_single(text);
    if (check_range(line, &series, text, err) < 0)
        return -1;
    size_t length = strlen(series.prefix);
    if (series.form == SERIES_SHORT && length && strchr("[(<", series.prefix[length - 1]))
        series.prefix[length - 1] = series.suffix[0] = '\0';
    line->direction = series_direction(&series);
    /* Scattered pins with one name, as in "4,9 = VDD33", all have that name. */
    bool repeats = line->is_list && series.form == SERIES_SINGLE && !bits;
    for (size_t i = 0; i < line->count; i++)
        if (!series_name(&series, repeats ? 0 : (long)i * line->direction, line->pins[i].label,
                         sizeof line->pins[i].label))
            return refuse_length("label", sizeof line->pins[i].label, err);
    return 0;
}

/* A lone signal belongs to the first label, and counts the way that the labels do. */
static int read_signals(struct line *line, const char *text, struct error *err)
{
    struct series series = series_parse(text);
    if (check_range(line, &series, text, err) < 0)
        return -1;
    long direction = series.form == SERIES_SINGLE ? line->direction : series_direction(&series);
    for (size_t i = 0; i < line->count; i++) {
        struct connector_pin *pin = &line->pins[i];
        series_name(&series, (long)i * direction, pin->signal, sizeof pin->signal);
        if (connector_signal_check(pin, err) == 0)
            continue;
        if (i == 0 || !*text)
            return -1;
        return FAIL(err, STATUS_USAGE,
                    "%s goes to the first label, %s, and counts %s with the labels, so %s would "
                    "get %s, which does not exist",
                    line->pins[0].signal, line->pins[0].label, direction < 0 ? "down" : "up",
                    pin->label, pin->signal);
    }
    return 0;
}

static int read_line(struct line *line, const struct entry *entry, struct error *err)
{
    char value[LONGEST_TEXT];
    struct words words;
    const char *signal;
    int millivolts;
    if (words_split(&words, entry->value, " ", err) < 0)
        return -1;
    snprintf(value, sizeof value, "%s", entry->value);
    series_close_up(value);
    bool is_plain = words.count < 2 || (words.count == 2 && isalpha((unsigned char)*words.word[1]));
    if ((!is_plain && words_split(&words, value, " ", err) < 0) ||
        read_numbers(line, entry->key, err) < 0 ||
        connector_signal_split(&words, &signal, &millivolts, err) < 0 ||
        read_labels(line, words.word[0], !*signal || strchr(signal, '['), err) < 0)
        return -1;
    for (size_t i = 0; i < line->count; i++)
        line->pins[i].millivolts = millivolts;
    return read_signals(line, signal, err);
}

/* A list names scattered pins, and whoever wires them needs them in the connector's order. */
static bool comes_before(const char *number, const char *other)
{
    struct series a = series_single(number), b = series_single(other);
    return a.digits && b.digits && strcmp(a.prefix, b.prefix) == 0 && a.first < b.first;
}

static int add_pin(struct profile *profile, const struct connector_pin *pin, unsigned line_number,
                   struct error *err)
{
    struct connector_pin *pins = profile->connector;
    unsigned *lines = profile->connector_source.lines;
    size_t index = 0, count = profile->connector_count;
    while (index < count && !word_equals(pins[index].number, pin->number))
        index++;
    if (index == CONNECTOR_MAX_PINS)
        return refuse_count(err);
    if (index == count) {
        for (index = 0; index < count && !comes_before(pin->number, pins[index].number);)
            index++;
        memmove(pins + index + 1, pins + index, (count - index) * sizeof *pins);
        memmove(lines + index + 1, lines + index, (count - index) * sizeof *lines);
        profile->connector_count++;
    }
    pins[index] = *pin;
    lines[index] = line_number;
    return 0;
}

/* Format version 1 promises that a line loads if it has one short name or a rising range, then any
 * label, then a signal. Its timing stays usable, whatever the line means for the wires. */
static bool must_load(const struct entry *entry, struct words *words)
{
    struct error unused;
    struct connector_pin pin;
    unsigned first, last;
    char junk;
    bool range = isdigit((unsigned char)*entry->key) &&
                 sscanf(entry->key, "%4u - %4u%c", &first, &last, &junk) == 2;
    if (words_split(words, entry->value, " ", &unused) < 0 || words->count != 2 ||
        strlen(words->word[0]) >= sizeof pin.label ||
        (range ? last - first >= CONNECTOR_MAX_PINS : strlen(entry->key) >= sizeof pin.number))
        return false;
    struct series signal = series_single(words->word[1]);
    series_name(&signal, range ? (long)(last - first) : 0, pin.signal, sizeof pin.signal);
    return connector_signal_check(&pin, &unused) == 0;
}

int connector_table_add(struct profile *profile, const struct entry *entry, struct error *err)
{
    struct connector_source *source = &profile->connector_source;
    struct line line = {.direction = 1};
    struct words words;
    snprintf(source->origin, sizeof source->origin, "%s", entry->origin);
    int result = read_line(&line, entry, err);
    for (size_t i = 0; result == 0 && i < line.count; i++)
        result = add_pin(profile, &line.pins[i], entry->line, err);
    if (result == 0)
        return 0;
    error_prefix(err, "'%.60s = %.100s': ", entry->key, entry->value);
    if (!must_load(entry, &words))
        return -1;
    if (!*source->fault) {
        snprintf(source->bad_line, sizeof source->bad_line, "%.60s = %s %s", entry->key,
                 words.word[0], words.word[1]);
        snprintf(source->fault, sizeof source->fault, "%s:%u: %.360s", source->origin, entry->line,
                 err->message);
    }
    return 0;
}
