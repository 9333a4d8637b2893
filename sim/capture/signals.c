#include "sim/capture/signals.h"

#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_BIT_NUMBER 100000000

/* Names reach terminals and reports. A leading backslash is Verilog's escape. */
static char *copy_name(char *copy, const char *name)
{
    char *next = copy;
    for (name += name[0] == '\\'; *name; name++)
        *next++ = (char)((unsigned char)*name < ' ' || *name == '\x7F' ? '?' : *name);
    *next = '\0';
    return copy;
}

static int compare_scopes(const void *first, const void *second)
{
    const struct scope *a = first, *b = second;
    if (a->parent != b->parent)
        return (uintptr_t)a->parent < (uintptr_t)b->parent ? -1 : 1;
    return strcmp(a->name, b->name);
}

unsigned scope_depth(const struct scope *scope)
{
    return scope ? scope->depth : 0;
}

int signals_enter(struct signals *signals, const char *scope_name, struct error *err)
{
    if (scope_depth(signals->current) == MAX_SCOPE_DEPTH)
        return FAIL(err, STATUS_USAGE, "scopes are nested more than %d deep", MAX_SCOPE_DEPTH);
    if (signals->scope_count == MAX_SIGNALS)
        return FAIL(err, STATUS_USAGE, "there are more than %d scopes", MAX_SIGNALS);
    struct scope *scope = malloc(sizeof *scope + strlen(scope_name) + 1);
    if (!scope)
        return FAIL_NO_MEMORY(err);
    *scope = (struct scope){signals->current, copy_name((char *)(scope + 1), scope_name),
                            scope_depth(signals->current) + 1, signals->scope_count + 1};
    struct scope **known = tsearch(scope, &signals->scopes, compare_scopes);
    if (known && *known == scope)
        signals->scope_count++;
    else
        free(scope);
    if (!known)
        return FAIL_NO_MEMORY(err);
    signals->current = *known;
    return 0;
}

void signals_leave(struct signals *signals)
{
    if (signals->current)
        signals->current = signals->current->parent;
}

static const char *read_bit_number(const char *text, int32_t *number)
{
    char *end;
    long value = strtol(text, &end, 10);
    if (end == text || value < -MAX_BIT_NUMBER || value > MAX_BIT_NUMBER)
        return NULL;
    *number = (int32_t)value;
    return end;
}

size_t split_range(const char *name, int32_t *left, int32_t *right)
{
    const char *bracket = strrchr(name, '[');
    int32_t first = 0;
    const char *rest = bracket && bracket > name ? read_bit_number(bracket + 1, &first) : NULL;
    int32_t second = first;
    if (rest && *rest == ':')
        rest = read_bit_number(rest + 1, &second);
    if (!rest || strcmp(rest, "]") != 0)
        return strlen(name);
    *left = first;
    *right = second;
    return (size_t)(bracket - name);
}

int signals_add(struct signals *signals, const char *name, uint32_t width, uint64_t code,
                struct error *err)
{
    if (signals->count == MAX_SIGNALS)
        return FAIL(err, STATUS_USAGE, "there are more than %d signals; dump only the panel's",
                    MAX_SIGNALS);
    if (signals->count == signals->capacity) {
        size_t capacity = signals->capacity ? 2 * signals->capacity : 64;
        struct signal *list = reallocarray(signals->list, capacity, sizeof *list);
        if (!list)
            return FAIL_NO_MEMORY(err);
        signals->list = list;
        signals->capacity = capacity;
    }
    char *copy = malloc(strlen(name) + 1);
    if (!copy)
        return FAIL_NO_MEMORY(err);
    struct signal *signal = &signals->list[signals->count++];
    *signal = (struct signal){
        copy_name(copy, name), signals->current, code, width, (int32_t)width - 1, 0, false, width};
    int32_t left = 0, right = 0;
    size_t length = split_range(copy, &left, &right);
    /* Otherwise the brackets index an array, and are part of the name. */
    if (copy[length] && (uint32_t)abs(left - right) + 1 == width) {
        copy[length] = '\0';
        signal->left = left;
        signal->right = right;
        signal->ranged = true;
    }
    return 0;
}

void signals_free(struct signals *signals)
{
    for (size_t i = 0; i < signals->count; i++)
        free(signals->list[i].name);
    free(signals->list);
    tdestroy(signals->scopes, free);
    *signals = (struct signals){0};
}

struct signal_path signal_path(const struct scope *scope, const char *name,
                               const struct scope *base)
{
    struct signal_path path;
    snprintf(path.text, sizeof path.text, "%s", name);
    for (; scope && scope != base; scope = scope->parent) {
        size_t used = strlen(path.text) + 1, length = strlen(scope->name);
        if (length == 0)
            continue;
        if (used + length >= sizeof path.text)
            break;
        memmove(path.text + length + 1, path.text, used);
        memcpy(path.text, scope->name, length);
        path.text[length] = '.';
    }
    return path;
}
