#include "host/profile/read/vocabulary.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* Where one starts another, the longer is first. */
static const struct bound bounds[] = {
    {"minimum", COLUMN_MIN, BOUND_NAME},
    {"min", COLUMN_MIN, BOUND_NAME},
    {"typical", COLUMN_TYP, BOUND_NAME},
    {"typ", COLUMN_TYP, BOUND_NAME},
    {"nominal", COLUMN_TYP, BOUND_NAME},
    {"nom", COLUMN_TYP, BOUND_NAME},
    {"maximum", COLUMN_MAX, BOUND_NAME},
    {"max", COLUMN_MAX, BOUND_NAME},
    {"at least", COLUMN_MIN, BOUND_PHRASE},
    {"at most", COLUMN_MAX, BOUND_PHRASE},
    {"or more", COLUMN_MIN, BOUND_PHRASE},
    {"or less", COLUMN_MAX, BOUND_PHRASE},
    {"\u4ee5\u4e0a", COLUMN_MIN, BOUND_PHRASE},
    {"\u4ee5\u4e0b", COLUMN_MAX, BOUND_PHRASE},
    {">=", COLUMN_MIN, BOUND_SIGN},
    {"<=", COLUMN_MAX, BOUND_SIGN},
    {"\u2265", COLUMN_MIN, BOUND_SIGN},
    {"\u2264", COLUMN_MAX, BOUND_SIGN},
    {"\u2267", COLUMN_MIN, BOUND_SIGN},
    {"\u2266", COLUMN_MAX, BOUND_SIGN},
    {"\u2a7e", COLUMN_MIN, BOUND_SIGN},
    {"\u2a7d", COLUMN_MAX, BOUND_SIGN},
    {">", COLUMN_MIN, BOUND_STRICT},
    {"<", COLUMN_MAX, BOUND_STRICT},
    {"up to", COLUMN_MAX, BOUND_SIGN},
};

bool row_is_count(enum row row)
{
    return row_unit(row) == UNIT_CLK || row_unit(row) == UNIT_LINE;
}

bool row_is_size(enum row row)
{
    return row == ROW_H_ACTIVE || row == ROW_V_ACTIVE;
}

bool row_takes(enum row row, enum unit unit)
{
    enum unit usual = row_unit(row);
    if (row == ROW_H_TOTAL || row == ROW_V_TOTAL)
        return unit == usual || unit == UNIT_S || unit == UNIT_HZ;
    if (row == ROW_WRITE_CYCLE || row == ROW_READ_CYCLE || row == ROW_ID_READ_CYCLE)
        return unit == usual || unit == UNIT_HZ;
    return unit == usual || (usual == UNIT_HZ && unit == UNIT_S) ||
           (usual == UNIT_S && unit == UNIT_FRAME && row >= ROW_POWER_TO_SIGNAL);
}

/* `list` has a space after each word. */
static bool is_among(const char *word, const char *list)
{
    size_t length = strlen(word);
    for (; *list; list = strchr(list, ' ') + 1)
        if (strncasecmp(word, list, length) == 0 && list[length] == ' ')
            return true;
    return false;
}

const struct bound *vocabulary_bound(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        size_t length = strlen(bounds[i].text);
        if (strncasecmp(text, bounds[i].text, length) != 0)
            continue;
        if (!isalpha((unsigned char)*text) || strchr(" \t|.,;:=()[]0123456789", text[length]))
            return &bounds[i];
    }
    return NULL;
}

const struct bound *vocabulary_bound_suffix(const char *word)
{
    size_t length = strlen(word);
    while (length && strchr(".}$", word[length - 1]))
        length--;
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        size_t size = strlen(bounds[i].text);
        if (bounds[i].kind == BOUND_NAME && bounds[i].column != COLUMN_TYP && length > size &&
            strncasecmp(word + length - size, bounds[i].text, size) == 0)
            return &bounds[i];
    }
    return NULL;
}

/* Datasheets count in the period of a signal, and call that by the signal's name or its symbol. */
static const char *signal_unit(const char *word, enum row row)
{
    static const char clocks[] =
        "Tc Tck Tcp Tcph Tclkin Tdclk Tpclk Tclock Tosc Tcyc Tdck Tpck Tdot CK DCK PCK DOTCK CLKIN "
        "CKIN NCLK MCLK VCLK DCLKs PCLKs DOTCLKs Tclks dotclock dotclocks dot dots cycle cycles "
        "tick ticks pix ";
    static const char lines[] = "H HS HSD HSYNC HSYNCs HD Th Thp Tline Thsync row rows ";
    enum unit usual = row_unit(row);
    bool counts = row_is_count(row);
    if ((counts || usual == UNIT_RATIO) && is_among(word, clocks))
        return "clk";
    if (row == ROW_H_TOTAL && is_among(word, "Th Thp Tline Thsync "))
        return NULL; /* the row's own symbol */
    if (usual == UNIT_CLK && is_among(word, "Thp Thsync "))
        return NULL; /* also the symbol of the pulse */
    if ((counts || row == ROW_FRAME_RATE) && is_among(word, lines))
        return "line";
    if (row >= ROW_POWER_TO_SIGNAL && !counts && is_among(word, "VS VSD VSYNC field fields "))
        return "frame";
    return NULL;
}

const char *vocabulary_unit(const char *word, enum row row)
{
    if (row == ROW_V_ACTIVE && is_among(word, "px pixel pixels dot dots "))
        return "line";
    const char *unit = vocabulary_measure(word) != UNIT_NONE ? word : signal_unit(word, row);
    /* A duty may be in clock periods. */
    return row_unit(row) == UNIT_RATIO && vocabulary_measure(unit) == UNIT_CLK ? "ratio" : unit;
}

enum unit vocabulary_measure(const char *unit)
{
    enum unit measure;
    int exponent;
    return unit && unit_parse(unit, &measure, &exponent) ? measure : UNIT_NONE;
}

bool vocabulary_is_physical(const char *unit)
{
    enum unit measure = vocabulary_measure(unit);
    return measure != UNIT_NONE && (*unit == '%' || measure == UNIT_HZ ||
                                    (measure == UNIT_S && unit[1])); /* "S" may be a symbol */
}

bool vocabulary_resembles_unit(const char *word)
{
    if (*word == '@' || vocabulary_is_symbol(word))
        return false;
    return strcasestr(word, "sec") || strcasestr(word, "hz") ||
           is_among(word, "k m u n \u00b5 \u03bc kilo mega milli micro kilohertz megahertz ");
}

bool vocabulary_is_blank(const char *word)
{
    return word[strspn(word, "-_")] == '\0' ||
           is_among(word, "n/a na n.a n.a. tbd t.b.d t.b.d. \u221e \u30fc \u4e00 ");
}

size_t vocabulary_reference(const char *text)
{
    char word[16] = "";
    size_t length = 0;
    for (; length + 1 < sizeof word && isalpha((unsigned char)text[length]); length++)
        word[length] = text[length];
    return is_among(word, "note notes remark fig figure table section page ") ? length : 0;
}

bool vocabulary_is_hedge(const char *word)
{
    return is_among(word, "least most more less over under above below higher lower longer shorter "
                          "greater highest lowest longest shortest fastest slowest upper not no "
                          "limit within exceed except upto plus minus half twice double ");
}

bool vocabulary_is_symbol(const char *word)
{
    if (strncmp(word, "1/", 2) == 0)
        return isalpha((unsigned char)word[2]);
    char stem[16];
    snprintf(stem, sizeof stem, "%.*s", (int)strcspn(word, "(.:/"), word);
    bool balanced = !strchr(word, '(') == !strchr(word, ')');
    return *word && strchr("tTfF", *word) && balanced &&
           !is_among(stem, "the this that than then to time times timing total term test two "
                           "transfer transition for from front frame frames field freq "
                           "frequency fall falling first fixed full tft ");
}
