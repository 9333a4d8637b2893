#include "sim/capture/routing/words.h"

#include <ctype.h>
#include <string.h>

#define OUTPUT_FAMILY 1u

static bool starts_word(const char *name, size_t index)
{
    int now = (unsigned char)name[index], before = index ? (unsigned char)name[index - 1] : ' ';
    /* VHDL's simulators write "vgaRed" as "vgared". */
    if (index == 3 && (!strncasecmp(name, "vga", 3) || !strncasecmp(name, "lcd", 3) ||
                       !strncasecmp(name, "tft", 3)))
        return true;
    return !isalnum(before) || !isdigit(before) != !isdigit(now) ||
           (islower(before) && isupper(now));
}

bool split_words(struct words *words, const char *name)
{
    unsigned length = 0;
    words->count = 0;
    for (size_t i = 0; name[i]; i++) {
        bool bar = (i == 0 && strchr("/!~", name[i])) || (!name[i + 1] && strchr("#*", name[i]));
        if (!bar && !isalnum((unsigned char)name[i]))
            continue;
        if (bar || starts_word(name, i)) {
            if (words->count == MAX_WORDS)
                return false;
            words->starts[words->count++] = length;
        }
        if (length == MAX_LETTERS)
            return false;
        words->letters[length++] = (char)(bar ? 'n' : tolower((unsigned char)name[i]));
    }
    words->starts[words->count] = length;
    words->letters[length] = '\0';
    return true;
}

char find_in(const char *list, const struct words *words, unsigned first, unsigned last)
{
    const char *text = words->letters + words->starts[first];
    size_t length = words->starts[last + 1] - words->starts[first];
    for (const char *at = list; (at = strchr(at, text[0])); at++)
        if ((at[-1] == ' ' || at[-1] == '~') && strncmp(at, text, length) == 0 && at[length] == ' ')
            return at[-1];
    return 0;
}

bool word_in(const char *list, const struct words *words, unsigned index)
{
    return find_in(list, words, index, index) != 0;
}

int word_number(const struct words *words, unsigned index)
{
    int number = 0;
    for (unsigned i = words->starts[index]; i < words->starts[index + 1]; i++) {
        if (!isdigit((unsigned char)words->letters[i]) || number > 9999)
            return -1;
        number = 10 * number + (words->letters[i] - '0');
    }
    return number;
}

uint32_t family_add(uint32_t family, const struct words *words, unsigned index)
{
    if (word_in(WORDS_OUTPUT, words, index))
        return family ? family : OUTPUT_FAMILY;
    if (word_in(WORDS_FILLER " n b l x r ", words, index) || word_number(words, index) >= 0)
        return family;
    family = family == OUTPUT_FAMILY ? 0 : family;
    for (unsigned i = words->starts[index]; i < words->starts[index + 1]; i++)
        family = 37 * family + (unsigned char)words->letters[i];
    return family;
}
