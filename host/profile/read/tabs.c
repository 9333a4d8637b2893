#include "host/profile/read/tabs.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "host/profile/read/cells.h"
#include "host/profile/read/keys.h"
#include "host/profile/read/text.h"
#include "host/profile/read/words.h"

#define SPACES " \t"
#define LONGEST_ROW 1024

/* The length of a value up to its comment or the line's end. Tabs before a comment align that. */
static size_t value_length(const char *value)
{
    size_t length = 0, printed = 0;
    for (; !strchr("\n", value[length]); length++) {
        if (!strchr(SPACES, value[length]))
            printed = length + 1;
        else if (word_starts_comment(value + length + 1))
            return printed;
    }
    return length;
}

static bool line_aligns(const char *line)
{
    line += strspn(line, SPACES);
    size_t key = strcspn(line, "=:\n");
    if (!isalpha((unsigned char)*line) || strchr("\n", line[key]))
        return false;
    const char *value = line + key + 1;
    size_t indent = strspn(value, SPACES), length = value_length(value);
    bool one_cell = length > indent && !memchr(value + indent, '\t', length - indent);
    return memmem(line, key, "\t\t", 2) || (one_cell && memmem(value, indent, "\t\t", 2));
}

bool tabs_align(const char *text)
{
    for (; text; text = strchr(text, '\n'), text += text != NULL)
        if (line_aligns(text))
            return true;
    return false;
}

static bool same(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static bool agree(const struct reading *a, const struct reading *b)
{
    return same(a->limit.min, b->limit.min) && same(a->limit.typ, b->limit.typ) &&
           same(a->limit.max, b->limit.max) && a->lone == b->lone;
}

/* The part of a value that holds its cells, inside any quotes. */
static char *find_cells(char *value, size_t *length)
{
    char *first = value + strspn(value, SPACES);
    char *last = *first == '"' || *first == '\'' ? strchr(first + 1, *first) : NULL;
    if (last) {
        *length = (size_t)(last - first) - 1;
        return first + 1;
    }
    value += *value == '\t'; /* it parts the key from the first cell */
    *length = value_length(value);
    return value;
}

const char *tabs_settle(char *line, bool aligned)
{
    size_t key = strcspn(line, "=:");
    char tabbed[LONGEST_ROW], plain[LONGEST_ROW];
    size_t length;
    char *value = find_cells(line + key + (line[key] != '\0'), &length);
    bool has_cells = length < LONGEST_ROW && memchr(value, '\t', length);
    snprintf(tabbed, sizeof tabbed, "%.*s", (int)length, value);
    text_drop_tabs(line);
    snprintf(plain, sizeof plain, "%.*s", (int)key, line);
    enum row row = has_cells ? key_row(word_trim(plain)) : ROW_COUNT;
    if (row == ROW_COUNT)
        return NULL;

    struct reading cells, spaced;
    struct error unused;
    snprintf(plain, sizeof plain, "%.*s", (int)length, value);
    bool reads_as_cells = cells_parse(&cells, row, tabbed, &unused) == 0;
    bool reads_as_spaced = cells_parse(&spaced, row, plain, &unused) == 0;
    if (reads_as_cells && reads_as_spaced && agree(&cells, &spaced))
        return NULL;
    bool either = reads_as_cells && reads_as_spaced && spaced.lone && row_unit(row) != UNIT_S &&
                  isdigit((unsigned char)plain[strspn(plain, " ")]);
    if (aligned && either)
        return "tabs align this file, so the row's one value is a target; if it is a min or a max, "
               "write a dash for each blank";
    memcpy(value, tabbed, length);
    return either ? "the tabs are read as empty cells, which makes the row's one value a limit; if "
                    "they only align it, use spaces"
                  : NULL;
}
