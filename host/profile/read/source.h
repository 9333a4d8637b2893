/* Where a profile's text comes from: the built-in set, or a file. */
#ifndef DOTCLK_PROFILE_READ_SOURCE_H
#define DOTCLK_PROFILE_READ_SOURCE_H

#include "host/profile/profile.h"

struct profile_source {
    char origin[4096]; /* the built-in name, or the path */
    const char *mode;  /* points into the target; NULL if it names none */
    const char *bytes;
    size_t size;
    char *allocated; /* for the caller to free */
};

/* `target` is "name", "name:mode", "path" or "path:mode". */
int profile_source_open(struct profile_source *source, const char *target, struct error *err);

/* The same, but a file is not read: its `bytes` are NULL. */
int profile_source_find(struct profile_source *source, const char *target, struct error *err);

int profile_source_builtin(struct profile_source *source, const char *name, struct error *err);

#endif
