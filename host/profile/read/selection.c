#include "host/profile/read/selection.h"

#include <fnmatch.h>
#include <string.h>

#include "host/profile/read/words.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+."

/* A refusal lists every value of a short list, and the nearest few of a long one. */
enum { MOST_LISTED = 16, NEAREST_LISTED = 4 };

/* The menu's count if there is none of that name. */
static size_t find_choice(const struct profile_menu *menu, const char *name)
{
    size_t index = 0;
    while (index < menu->count && !word_equals(menu->choices[index].name, name))
        index++;
    return index;
}

static size_t find_value(const struct profile_choice *choice, const char *value)
{
    size_t index = 0;
    while (index < choice->count && !word_equals(choice->values[index], value))
        index++;
    return index;
}

static int copy_name(char name[32], const char *text, struct error *err)
{
    if (strlen(text) > 31 || text[strspn(text, NAME_CHARACTERS)])
        return FAIL(err, STATUS_USAGE,
                    "'%s' cannot be a name: use at most 31 letters, digits and _-+.", text);
    memcpy(name, text, strlen(text) + 1);
    return 0;
}

static int add_values(struct profile_menu *menu, const char *name, const char *values,
                      struct error *err)
{
    size_t index = find_choice(menu, name);
    if (index == COUNT_OF(menu->choices))
        return FAIL(err, STATUS_USAGE, "more than %zu options", index - 1);
    struct profile_choice *choice = &menu->choices[index];
    struct words words;
    if (copy_name(choice->name, name, err) < 0 || words_split(&words, values, " ,|", err) < 0)
        return -1;
    if (words.count == 0)
        return FAIL(err, STATUS_USAGE, "%s has no values", name);
    menu->count += index == menu->count;
    for (size_t i = 0; i < words.count; i++) {
        if (find_value(choice, words.word[i]) < choice->count)
            continue;
        if (choice->count == COUNT_OF(choice->values))
            return FAIL(err, STATUS_USAGE, "%s has more than %zu values", name, choice->count);
        if (copy_name(choice->values[choice->count++], words.word[i], err) < 0)
            return -1;
    }
    return 0;
}

int selection_add(struct selection *selection, const struct document *document, struct error *err)
{
    struct profile_menu *menu = &selection->menu;
    if (menu->count == 0)
        menu->choices[menu->count++] = (struct profile_choice){"mode", 0, {"default"}};
    for (size_t i = 0; i < document->count; i++) {
        const struct entry *entry = &document->entries[i];
        int result = 0;
        if (entry->kind == SECTION_OPTIONS && *entry->condition)
            result = FAIL(err, STATUS_USAGE, "[options] cannot have a condition");
        else if (entry->key && entry->kind == SECTION_OPTIONS)
            result = add_values(menu, entry->key, entry->value, err);
        else if (!entry->key && *entry->value)
            result = add_values(menu, "mode", entry->value, err);
        if (result < 0)
            return entry_blame(entry, err);
    }
    return 0;
}

/* Nearest of all is a name that was typed cut short, or with more after it. */
static void offer_nearest(struct suggestion *suggestion, const struct profile_choice *choice)
{
    const char *typed = suggestion->word;
    size_t distances[COUNT_OF(choice->values)] = {0};
    for (size_t i = 0; i < choice->count; i++)
        if (strncasecmp(choice->values[i], typed, strnlen(typed, strlen(choice->values[i]))) != 0)
            distances[i] = word_distance(typed, choice->values[i]);
    for (size_t offered = 0; offered < NEAREST_LISTED; offered++) {
        size_t nearest = 0;
        for (size_t i = 1; i < choice->count; i++)
            nearest = distances[i] < distances[nearest] ? i : nearest;
        suggestion_offer(suggestion, choice->values[nearest]);
        distances[nearest] = SIZE_MAX;
    }
}

static int refuse_value(const struct profile_choice *choice, const char *value, const char *owner,
                        struct error *err)
{
    struct suggestion suggestion = {.word = value};
    if (choice->count > MOST_LISTED) {
        offer_nearest(&suggestion, choice);
        return FAIL(err, STATUS_USAGE,
                    "%s has no %s '%s'; the nearest are %s ('dotclk panels PANEL' lists all %zu)",
                    owner, choice->name, value, suggestion.all, choice->count);
    }
    for (size_t i = 0; i < choice->count; i++)
        suggestion_offer(&suggestion, choice->values[i]);
    error_set(err, STATUS_USAGE, "%s has no %s '%s' (it has %s)", owner, choice->name, value,
              choice->count ? suggestion.all : "none");
    suggestion_append(&suggestion, err);
    return -1;
}

static bool matches(const char *pattern, const char *value)
{
    return word_equals(pattern, value) || fnmatch(pattern, value, FNM_CASEFOLD) == 0;
}

static bool matches_any(const char *pattern, const struct profile_choice *choice)
{
    for (size_t i = 0; i < choice->count; i++)
        if (matches(pattern, choice->values[i]))
            return true;
    return false;
}

/* Whether the term "name=pattern,pattern" holds: 1 or 0, or -1 if it is malformed. If `strict`, a
 * pattern that no value matches is an error too; that search is slow among many modes. */
static int test_term(const struct selection *selection, const char *term, bool strict,
                     struct error *err)
{
    struct words words;
    if (words_split(&words, term, "=,", err) < 0)
        return -1;
    size_t index = words.count < 2 ? SIZE_MAX : find_choice(&selection->menu, words.word[0]);
    if (index >= selection->menu.count)
        return FAIL(err, STATUS_USAGE,
                    "'%s' should be mode=NAME, or OPTION=VALUE for one of [options]", term);
    const struct profile_choice *choice = &selection->menu.choices[index];
    bool holds = false;
    for (size_t i = 1; i < words.count; i++) {
        if (strict && !matches_any(words.word[i], choice))
            return refuse_value(choice, words.word[i], "the file", err);
        holds |= matches(words.word[i], selection_value(selection, index));
    }
    return holds;
}

static int test_condition(const struct selection *selection, const char *condition, bool strict,
                          struct error *err)
{
    char terms[512];
    if (snprintf(terms, sizeof terms, "%s", condition) >= (int)sizeof terms)
        return FAIL(err, STATUS_USAGE, "the heading is longer than %zu characters",
                    sizeof terms - 1);
    int all = 1;
    for (char *rest = terms, *term; *condition && (term = strsep(&rest, " "));) {
        int holds = test_term(selection, term, strict, err);
        if (holds < 0)
            return -1;
        all &= holds;
    }
    return all;
}

int selection_check(const struct selection *selection, const struct document *document,
                    struct error *err)
{
    for (size_t i = 0; i < document->count; i++) {
        const struct entry *entry = &document->entries[i];
        if (!entry->key && test_condition(selection, entry->condition, true, err) < 0)
            return entry_blame(entry, err);
    }
    return 0;
}

bool selection_meets(const struct selection *selection, const char *condition)
{
    struct error unused;
    return test_condition(selection, condition, false, &unused) == 1;
}

int selection_choose(struct selection *selection, size_t index, const char *value,
                     const char *origin, struct error *err)
{
    const struct profile_choice *choice = &selection->menu.choices[index];
    if (word_equals(value, selection_value(selection, index)))
        return 0;
    size_t found = find_value(choice, value);
    if (found == choice->count)
        return refuse_value(choice, value, origin, err);
    selection->chosen[index] = found;
    return 0;
}

const char *selection_value(const struct selection *selection, size_t index)
{
    return selection->menu.choices[index].values[selection->chosen[index]];
}
