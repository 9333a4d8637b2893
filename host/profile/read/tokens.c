#include "host/profile/read/tokens.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "host/base/text.h"

#define DIGITS "0123456789"
#define GAPS " \t|"

static const char *const tildes[] = {"~", "\u301c", "\u223c", "\u2026", "...", "..", NULL};
static const char *const tolerances[] = {"\u00b1", "+/-", "+-", NULL};
static const char *const operators[] = {"x", "X", "\u00d7", "*", "/", "+", "\u00f7", NULL};

bool token_is_cell(const struct token *token)
{
    return token->kind == TOKEN_NUMBER || token->kind == TOKEN_BLANK;
}

int tokens_refuse(const struct tokens *tokens, struct error *err, const char *format, ...)
{
    char shown[200];
    snprintf(shown, sizeof shown, "%s", tokens->text);
    drop_cut_letter(shown);
    error_set(err, STATUS_USAGE, "%s is '%s', ", row_name(tokens->row), shown);
    va_list arguments;
    va_start(arguments, format);
    text_append_list(err->message, sizeof err->message, format, arguments);
    va_end(arguments);
    return -1;
}

/* The length of the mark with which `text` starts, or 0. */
static size_t mark_length(const char *text, const char *const *marks)
{
    for (; *marks; marks++)
        if (strncmp(text, *marks, strlen(*marks)) == 0)
            return strlen(*marks);
    return 0;
}

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

static bool is_sign(const char *text)
{
    return !isalpha((unsigned char)*text) &&
           (vocabulary_bound(text) || mark_length(text, tolerances));
}

/* The next token is built in its place, where the borders before it have been counted. */
static struct token *add(struct tokens *tokens, enum token_kind kind, const char *text, size_t size)
{
    struct token *token = &tokens->token[tokens->count++];
    token->kind = kind;
    snprintf(token->text, sizeof token->text, "%.*s", (int)size, text);
    drop_cut_letter(token->text);
    return token;
}

/* Whether the bytes spell a unit, perhaps with a full stop or a note's star after it. */
static bool copy_unit(char unit[16], const char *text, size_t size, enum row row)
{
    char word[16];
    while (size && strchr(".,;*", text[size - 1]))
        size--;
    if (size >= sizeof word)
        return false;
    snprintf(word, sizeof word, "%.*s", (int)size, text);
    const char *spelling = vocabulary_unit(word, row);
    snprintf(unit, 16, "%s", spelling ? spelling : "");
    return spelling;
}

/* Where a number or a unit would end. */
static size_t value_length(const char *text)
{
    size_t size = 0;
    while (!strchr(GAPS "()[]", text[size]) && !is_sign(text + size) &&
           !mark_length(text + size, tildes) &&
           !(size && text[size] == '-' && is_digit(text[size + 1])))
        size++;
    return size;
}

static size_t number_length(const char *text)
{
    size_t size = *text == '+' || *text == '-', sign = size;
    while (is_digit(text[size]) ||
           (text[size] && strchr(".,", text[size]) && is_digit(text[size + 1])))
        size++;
    if (size == sign)
        return 0;
    if (tolower((unsigned char)text[size]) == 'e') {
        size_t power = size + 1 + (text[size + 1] == '+' || text[size + 1] == '-');
        if (is_digit(text[power]))
            size = power + strspn(text + power, DIGITS);
    }
    return size;
}

/* Each scan_ function returns how many bytes it took, or 0 if the text starts with another thing.
 */

static size_t scan_value(struct tokens *tokens, const char *text)
{
    char unit[16] = "";
    size_t digits = number_length(text);
    size_t rest =
        text[digits] == '-' && is_digit(text[digits + 1]) ? 0 : value_length(text + digits);
    bool plain = digits && strspn(text + digits, ",;*") >= rest;
    if (digits > 40 || (!plain && !copy_unit(unit, text + digits, rest, tokens->row)))
        return 0;
    size_t size = digits + rest;
    /* "th(D)" is a symbol, although "th" is a unit. */
    if (!digits && text[size] && strchr("([-", text[size]) && !vocabulary_is_physical(unit) &&
        !is_digit(text[size + 1]) && !vocabulary_bound(text + size + 1) &&
        !vocabulary_reference(text + size + 1))
        return 0;
    struct token *token = add(tokens, digits ? TOKEN_NUMBER : TOKEN_UNIT, text,
                              digits ? digits : size - (text[size - 1] == ','));
    memcpy(token->unit, unit, sizeof unit);
    if (text[size] != '-')
        return size;
    add(tokens, TOKEN_BLANK, "~", 1);
    return size + 1;
}

static size_t scan_mark(struct tokens *tokens, const char *text)
{
    const struct bound *bound = vocabulary_bound(text);
    size_t size;
    if (bound) {
        size = strlen(bound->text);
        add(tokens, TOKEN_BOUND, text, size)->bound = bound;
        return size + (bound->kind == BOUND_NAME ? strspn(text + size, ".:=") : 0);
    }
    if ((size = mark_length(text, tolerances)))
        add(tokens, TOKEN_TOLERANCE, text, size);
    else if ((size = mark_length(text, tildes)))
        add(tokens, TOKEN_BLANK, "~", 1);
    return size;
}

/* "Note 1, 5", "Fig. 7-2" and "*1" leave no token. A count's "*3" may be a product. */
static size_t scan_note(const struct tokens *tokens, const char *text)
{
    if (*text == '*' && is_digit(text[1]) && (text[1] == '1' || !row_is_count(tokens->row)) &&
        strchr(GAPS ",)", text[2]))
        return 2;
    size_t size = vocabulary_reference(text);
    if (!size)
        return 0;
    size += strspn(text + size, ".:");
    for (bool more = true; more; more = text[size - 1] == ',') {
        size_t spaces = strspn(text + size, " #");
        if (!is_digit(text[size + spaces]))
            break;
        size += spaces + strspn(text + size + spaces, DIGITS ".,-");
    }
    return size;
}

/* A word keeps its brackets, as in "tsu(D)", unless they say something of the values. */
static bool ends_word(const char *text)
{
    if (*text == '(' || *text == '[') {
        char inner[16];
        snprintf(inner, sizeof inner, "%.*s", (int)strcspn(text + 1, ")]"), text + 1);
        return vocabulary_is_physical(inner) || vocabulary_bound(text + 1) ||
               vocabulary_reference(text + 1);
    }
    if (!is_sign(text))
        return false;
    const struct bound *bound = vocabulary_bound(text);
    text += bound ? strlen(bound->text) : mark_length(text, tolerances);
    return is_digit(text[strspn(text, " ")]);
}

static bool is_formula(const char *word)
{
    size_t sign = mark_length(word, operators);
    if (strchr(word, '=') || strncmp(word, "1/", 2) == 0)
        return strncmp(word, "1/", 2) == 0 && is_digit(word[2]);
    if (number_length(word + strspn(word, "-")) || (sign && (!word[sign] || is_digit(word[sign]))))
        return true;
    for (const char *letter = word; *letter; letter++)
        if (strchr("+-*/", *letter) && is_digit(letter[1]))
            return true;
    return false;
}

static size_t scan_word(struct tokens *tokens, const char *text, const char *end)
{
    size_t size = 1;
    while (text + size < end && !strchr(GAPS, text[size]) && !ends_word(text + size))
        size++;
    struct token *token = add(tokens, TOKEN_WORD, text, size - (text[size - 1] == ','));
    char *comment = strchr(token->text, ';');
    if (comment && !is_digit(*text) && !is_digit(comment[1]))
        *comment = '\0';
    if (copy_unit(token->unit, token->text, strlen(token->text), tokens->row))
        token->kind = TOKEN_UNIT;
    else if (vocabulary_is_blank(token->text))
        token->kind = TOKEN_BLANK;
    else if (is_formula(token->text))
        token->kind = TOKEN_FORMULA;
    token->hedges = vocabulary_is_hedge(token->text);
    return size;
}

/* Takes a border, or the next token of any kind but one in brackets. */
static size_t scan(struct tokens *tokens, const char *text, const char *end)
{
    if (strchr(GAPS ",;)]", *text) && !number_length(text)) {
        tokens->token[tokens->count].borders += *text == (tokens->barred ? '|' : '\t');
        return 1;
    }
    if (strncmp(text, "**", 2) == 0) /* bold, in Markdown */
        return 2;
    size_t size = scan_note(tokens, text);
    size = size ? size : scan_mark(tokens, text);
    size = size ? size : scan_value(tokens, text);
    return size ? size : scan_word(tokens, text, end);
}

/* Brackets round values, units or bounds are dropped. Others make one word of what they hold. */
static size_t scan_brackets(struct tokens *tokens, const char *text)
{
    if (*text != '(' && *text != '[')
        return 0;
    const char *end = text + strcspn(text, ")]|\t");
    if (*end != ')' && *end != ']')
        return 0;
    size_t size = (size_t)(end - text) + 1, first = tokens->count;
    bool joined = text > tokens->text && !strchr(GAPS "~", text[-1]);
    if (vocabulary_reference(text + 1) || (joined && size == 3 && is_digit(text[1])))
        return size;
    for (const char *at = text + 1; at < end && tokens->count < TOKENS_MAX;)
        at += scan(tokens, at, end);
    bool remark = false, hedges = false;
    for (struct token *token = &tokens->token[first]; token->kind != TOKEN_END; token++) {
        token->bracketed = true;
        remark |= token->kind == TOKEN_WORD;
        hedges |= token->hedges || token->kind == TOKEN_BOUND || token->kind == TOKEN_TOLERANCE;
    }
    if (remark) {
        struct token word = {
            .borders = tokens->token[first].borders, .bracketed = true, .hedges = hedges};
        memset(&tokens->token[first], 0, (tokens->count - first) * sizeof word);
        tokens->token[tokens->count = first] = word;
        add(tokens, TOKEN_WORD, text, size);
    }
    return size;
}

static bool is_below(const struct token *token)
{
    return token->kind == TOKEN_BOUND && token->bound->kind >= BOUND_SIGN &&
           token->bound->column == COLUMN_MAX;
}

/* "8 to 12" and "1 < T2 < 10 ms" become "8~12" and "1~10 ms". */
static void join_ranges(struct tokens *tokens)
{
    for (size_t i = 1; i < tokens->count; i++) {
        struct token *token = &tokens->token[i];
        size_t before = i - 1 - (i > 1 && token[-1].kind == TOKEN_UNIT), length = 1;
        if (is_below(token) && token[1].kind == TOKEN_WORD && is_below(&token[2]) &&
            !row_is_count(tokens->row))
            length = 3;
        else if (strcmp(token->text, "to") != 0)
            continue;
        if (tokens->token[before].kind != TOKEN_NUMBER || token[length].kind != TOKEN_NUMBER)
            continue;
        *token = (struct token){.kind = TOKEN_BLANK, .text = "~"};
        memmove(token + 1, token + length, (tokens->count + 2 - i - length) * sizeof *token);
        tokens->count -= length - 1;
    }
}

int tokens_split(struct tokens *tokens, enum row row, const char *text, struct error *err)
{
    *tokens = (struct tokens){.row = row, .text = text, .barred = strchr(text, '|')};
    for (const char *end = text + strlen(text); text < end;) {
        size_t size = scan_brackets(tokens, text);
        text += size ? size : scan(tokens, text, end);
        if (tokens->count >= TOKENS_MAX - 1)
            return tokens_refuse(tokens, err, "which has too many words; put ' ;' before a remark");
    }
    join_ranges(tokens);
    return 0;
}
