#include "host/profile/read/document.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "host/profile/read/cells.h"
#include "host/profile/read/keys.h"
#include "host/profile/read/tabs.h"
#include "host/profile/read/text.h"
#include "host/profile/read/words.h"

const char *section_name(enum section_kind kind)
{
    static const char *const names[SECTION_KINDS] = {
        "init",    "display_on", "sleep",     "wake",        "standby", "panel",
        "options", "request",    "connector", "unconfirmed", "commands"};
    return names[kind];
}

int entry_blame(const struct entry *entry, struct error *err)
{
    error_prefix(err, "%s:%u: ", entry->origin, entry->line);
    return -1;
}

static bool is_only_comment(const char *text)
{
    text += strspn(text, " ");
    return *text == '\0' || *text == '#' || word_starts_comment(text);
}

static char *bare_value(char *text)
{
    char *first = text + strspn(text, " ");
    if (*first == '"' || *first == '\'') {
        for (char *end = first; (end = strchr(end + 1, *first));) {
            if (is_only_comment(end + 1)) {
                *end = '\0';
                return first + 1;
            }
        }
    }
    for (char *space = text; (space = strchr(space, ' ')); space++) {
        if (word_starts_comment(space + 1)) {
            *space = '\0';
            break;
        }
    }
    return word_trim(text);
}

/* Lower case, with single spaces, and none beside '=' or ','. */
static char *tidy_heading(char *text)
{
    char *out = text;
    for (const char *in = text; *in; in++)
        if (*in != ' ' || (out > text && !strchr("=,", out[-1]) && !strchr(" =,", in[1])))
            *out++ = (char)tolower((unsigned char)*in);
    *out = '\0';
    return text;
}

static int find_section(const char *name, enum section_kind *kind, struct error *err)
{
    struct suggestion suggestion = {.word = name};
    suggestion_offer(&suggestion, "limits");
    suggestion_offer(&suggestion, "mode NAME");
    for (*kind = 0; *kind < SECTION_KINDS; (*kind)++) {
        if (word_equals(name, section_name(*kind)))
            return 0;
        suggestion_offer(&suggestion, section_name(*kind));
    }
    *kind = SECTION_SETTINGS;
    if (word_equals(name, "limits"))
        return 0;
    error_set(err, STATUS_USAGE, "no section [%s] (the sections are %s)", name, suggestion.all);
    suggestion_append(&suggestion, err);
    return -1;
}

static int parse_heading(struct entry *entry, char *line, struct error *err)
{
    char *end = strchr(line, ']');
    if (!end || !is_only_comment(end + 1))
        return FAIL(err, STATUS_USAGE, "'%s' should be a section's name in brackets", line);
    *end = '\0';
    char *name = tidy_heading(line + 1), *when = strstr(name, " when ");
    entry->kind = SECTION_SETTINGS;
    entry->key = NULL;
    entry->condition = entry->value = "";
    if (strncmp(name, "mode", 4) == 0 && name[4] && strchr(" =", name[4]) && !when) {
        name[4] = '=';
        for (char *space = name; (space = strchr(space, ' '));)
            *space = ',';
        entry->condition = name;
        entry->value = name + 5;
        return 0;
    }
    if (strncmp(name, "when ", 5) == 0) {
        entry->condition = name + 5;
        return 0;
    }
    if (when) {
        *when = '\0';
        entry->condition = when + 6;
    }
    return find_section(name, &entry->kind, err);
}

static int parse_pair(struct entry *entry, char *line, struct error *err)
{
    char *separator = line + strcspn(line, "=:");
    if (*separator == '\0' || separator == line)
        return FAIL(err, STATUS_USAGE, "'%.200s' is not KEY = VALUE, a [section] or a ; comment",
                    line);
    *separator = '\0';
    entry->key = word_trim(line);
    entry->value = bare_value(separator + 1);
    /* Checked here, so that a newer file gets this message and not one about its syntax. */
    if (word_equals(entry->key, "format_version") &&
        (*entry->value != '0' + PROFILE_FORMAT_VERSION || entry->value[1]))
        return FAIL(err, STATUS_USAGE,
                    "format_version is '%s', and this dotclk reads version %d; a later one needs a "
                    "newer dotclk",
                    entry->value, PROFILE_FORMAT_VERSION);
    return 0;
}

static void warn_of_lost_cells(const struct entry *entry, struct notes *warnings)
{
    enum row row = entry->key && entry->kind == SECTION_SETTINGS ? key_row(entry->key) : ROW_COUNT;
    struct reading reading;
    struct error unused;
    if (warnings && row < ROW_COUNT && cells_parse(&reading, row, entry->value, &unused) == 0 &&
        reading.unsure)
        notes_add(warnings,
                  "%s:%u: %s has one value, which is read as a target; if the datasheet has it as "
                  "a min, a typ or a max, write a dash for each blank",
                  entry->origin, entry->line, row_name(row));
}

int document_parse(struct document *document, const char *bytes, size_t size, const char *origin,
                   struct notes *warnings, struct error *err)
{
    *document = (struct document){0};
    if (size > PROFILE_MAX_BYTES)
        return FAIL(err, STATUS_USAGE, "%s is larger than a profile may be, %d bytes", origin,
                    PROFILE_MAX_BYTES);
    document->text = text_decode_with_tabs(bytes, size, origin, warnings, err);
    if (!document->text)
        return -1;
    size_t lines = 1;
    for (const char *end = document->text; (end = strchr(end, '\n')); end++)
        lines++;
    document->entries = calloc(lines, sizeof *document->entries);
    if (!document->entries)
        return FAIL_NO_MEMORY(err);

    struct entry entry = {.origin = origin, .kind = SECTION_SETTINGS, .condition = ""};
    bool aligned = tabs_align(document->text);
    for (char *rest = document->text, *line; (line = strsep(&rest, "\n"));) {
        entry.line++;
        const char *guess = tabs_settle(line, aligned);
        if (guess)
            notes_add(warnings, "%s:%u: %s", origin, entry.line, guess);
        line = word_trim(line);
        if (is_only_comment(line))
            continue;
        if ((*line == '[' ? parse_heading(&entry, line, err) : parse_pair(&entry, line, err)) < 0)
            return entry_blame(&entry, err);
        warn_of_lost_cells(&entry, warnings);
        document->entries[document->count++] = entry;
    }
    return document->count ? 0 : FAIL(err, STATUS_USAGE, "%s is empty", origin);
}

void document_free(struct document *document)
{
    free(document->text);
    free(document->entries);
}

const struct entry *document_find(const struct document *document, const char *key)
{
    for (size_t i = 0; i < document->count; i++) {
        const struct entry *entry = &document->entries[i];
        if (entry->key && entry->kind == SECTION_SETTINGS && !*entry->condition &&
            word_equals(entry->key, key))
            return entry;
    }
    return NULL;
}
