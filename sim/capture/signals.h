/* The signals that a file declares, in their scopes. */
#ifndef DOTCLK_CAPTURE_SIGNALS_H
#define DOTCLK_CAPTURE_SIGNALS_H

#include <stdbool.h>
#include <stdint.h>

#include "host/base/error.h"

#define MAX_SIGNALS 4000000 /* and as many scopes */
#define MAX_SCOPE_DEPTH 1000

/* The top level is NULL. A scope that a file opens twice is one scope. */
struct scope {
    const struct scope *parent;
    const char *name;
    unsigned depth;  /* from 1 */
    unsigned number; /* from 1 */
};

struct signal {
    char *name; /* without its bit range */
    const struct scope *scope;
    uint64_t code; /* how the reader knows it; aliases share one */
    uint32_t width;
    int32_t left, right;   /* the numbers of its top and bottom bits */
    bool ranged;           /* the file gave those numbers */
    uint32_t stored_width; /* the low bits whose values the file holds; the rest read as x */
};

/* Starts zeroed. */
struct signals {
    struct signal *list;
    size_t count, capacity;
    unsigned scope_count;
    const struct scope *current;
    void *scopes; /* a tsearch() tree */
};

int signals_enter(struct signals *signals, const char *scope_name, struct error *err);
void signals_leave(struct signals *signals);

/* Adds one to the current scope. `name` may end in "[7:0]" or, for one wire, in "[3]". */
int signals_add(struct signals *signals, const char *name, uint32_t width, uint64_t code,
                struct error *err);
void signals_free(struct signals *signals);

/* Finds "[7:0]" or "[3]" at the end of a name, and returns the length before it. If there is none,
 * that is the whole length. */
size_t split_range(const char *name, int32_t *left, int32_t *right);

unsigned scope_depth(const struct scope *scope);

struct signal_path {
    char text[256];
};

/* "top.lcd.hsync", leaving out `base` if the signal lies within it, and the outer scopes if they do
 * not fit. Scopes without a name do not show. */
struct signal_path signal_path(const struct scope *scope, const char *name,
                               const struct scope *base);

#endif
