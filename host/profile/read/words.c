#include "host/profile/read/words.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/text.h"

#define LONGEST_NAME 63

int words_split(struct words *words, const char *text, const char *separators, struct error *err)
{
    words->count = 0;
    for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
        size_t length = strcspn(text, separators), kept = length - (text[length - 1] == ',');
        if (kept >= sizeof words->word[0])
            return FAIL(err, STATUS_USAGE, "'%.*s' is longer than %zu characters", (int)kept, text,
                        sizeof words->word[0] - 1);
        if (words->count == WORDS_MAX)
            return FAIL(err, STATUS_USAGE, "more than %d words", WORDS_MAX);
        if (kept)
            snprintf(words->word[words->count++], sizeof words->word[0], "%.*s", (int)kept, text);
        text += length;
    }
    return 0;
}

static int fold(char letter)
{
    return letter == '-' || letter == ' ' ? '_' : tolower((unsigned char)letter);
}

bool word_equals(const char *a, const char *b)
{
    for (; *a && fold(*a) == fold(*b); a++)
        b++;
    return *a == *b;
}

char *word_trim(char *text)
{
    text += strspn(text, " ");
    for (size_t length = strlen(text); length && text[length - 1] == ' '; length--)
        text[length - 1] = '\0';
    return text;
}

bool word_starts_comment(const char *text)
{
    return *text == ';' || (*text == '#' && !isdigit((unsigned char)text[1])) ||
           (text[0] == '/' && text[1] == '/');
}

int word_hex(const char *word, uint32_t largest, uint32_t *value, struct error *err)
{
    char *end;
    unsigned long long number = strtoull(word, &end, 16);
    if (!isxdigit((unsigned char)*word) || (*end && !word_equals(end, "h")) || number > largest)
        return FAIL(err, STATUS_USAGE, "'%s' is not a hexadecimal number from 0 to %X", word,
                    largest);
    *value = (uint32_t)number;
    return 0;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

size_t word_distance(const char *a, const char *b)
{
    size_t rows = least(strlen(a), LONGEST_NAME), columns = least(strlen(b), LONGEST_NAME);
    uint8_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i && j)
                best = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                             cost[i - 1][j - 1] + (size_t)(fold(a[i - 1]) != fold(b[j - 1])));
            if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) &&
                fold(a[i - 2]) == fold(b[j - 1]))
                best = least(best, cost[i - 2][j - 2] + 1U);
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[rows][columns];
}

void suggestion_offer(struct suggestion *suggestion, const char *name)
{
    text_append(suggestion->all, sizeof suggestion->all, "%s%s", *suggestion->all ? ", " : "",
                name);

    const char *word = suggestion->word;
    size_t distance = word_distance(word, name), shorter = least(strlen(word), strlen(name));
    bool near = distance <= 1 + shorter / 5;
    bool contained = shorter >= 4 && (strcasestr(word, name) || strcasestr(name, word));
    if ((near || contained) && (!*suggestion->best || distance < suggestion->distance)) {
        suggestion->distance = distance;
        snprintf(suggestion->best, sizeof suggestion->best, "%s", name);
    }
}

bool suggestion_append(const struct suggestion *suggestion, struct error *err)
{
    if (*suggestion->best)
        error_append(err, "; did you mean '%s'?", suggestion->best);
    return *suggestion->best;
}
