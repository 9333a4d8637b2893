#include "sim/capture/routing/lookup.h"

#include <ctype.h>
#include <string.h>

#include "host/base/text.h"

enum fit { FIT_NONE, FIT_NUMBER, FIT_ANY_CASE, FIT_EXACT };

static bool ends_path(const struct signal *signal, const char *path,
                      int (*compare)(const char *, const char *, size_t))
{
    size_t rest = strlen(path);
    const char *part = signal->name;
    for (const struct scope *scope = signal->scope;; scope = scope->parent) {
        size_t length = strlen(part);
        if (length > rest || compare(path + rest - length, part, length) != 0)
            return false;
        rest -= length;
        if (rest == 0)
            return true;
        while (scope && !scope->name[0])
            scope = scope->parent;
        if (!scope || (path[--rest] != '.' && path[rest] != '/'))
            return false;
        part = scope->name;
    }
}

static enum fit fit_of(const struct signal *signal, const char *name)
{
    if (ends_path(signal, name, strncasecmp))
        return ends_path(signal, name, strncmp) ? FIT_EXACT : FIT_ANY_CASE;
    const char *digits = signal->name + strlen(signal->name);
    while (digits > signal->name && isdigit((unsigned char)digits[-1]))
        digits--;
    return *digits && strcmp(digits, name) == 0 ? FIT_NUMBER : FIT_NONE;
}

bool signals_are_namesakes(const struct signal *a, const struct signal *b)
{
    return a->scope == b->scope && strcmp(a->name, b->name) == 0;
}

/* A bus in pieces is an alias of another if the piece with the same bits is. */
static bool is_rival(const struct signal *signal, const struct signal *best)
{
    if (signal->code == best->code)
        return false;
    bool same_bits = signal->left == best->left && signal->right == best->right;
    return same_bits || !(signals_are_namesakes(signal, best) ||
                          (signal->ranged && best->ranged && signal->width == best->width));
}

int signal_lookup(const struct signals *signals, const char *name, const struct signal **found,
                  struct error *err)
{
    const struct signal *best = NULL, *rival = NULL;
    enum fit best_fit = FIT_NONE;
    for (const struct signal *signal = signals->list; signal < signals->list + signals->count;
         signal++) {
        enum fit fit = fit_of(signal, name);
        if (!fit || fit < best_fit)
            continue;
        if (!best || fit > best_fit || scope_depth(signal->scope) < scope_depth(best->scope)) {
            best = signal;
            best_fit = fit;
            rival = NULL;
        } else if (scope_depth(signal->scope) == scope_depth(best->scope) &&
                   is_rival(signal, best)) {
            rival = signal;
        }
    }
    if (rival)
        return FAIL(err, STATUS_USAGE, "'%s' could be %s or %s",
                    text_quote(name, strlen(name)).text,
                    signal_path(best->scope, best->name, NULL).text,
                    signal_path(rival->scope, rival->name, NULL).text);
    *found = best;
    return best != NULL;
}
