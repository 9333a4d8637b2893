/* From other formats' files to a profile. docs/import-export.md describes them. */
#ifndef DOTCLK_EXCHANGE_IMPORT_H
#define DOTCLK_EXCHANGE_IMPORT_H

#include "host/exchange/timing.h"

#define IMPORT_MAX_BYTES (4 << 20)
#define IMPORT_MAX_TIMINGS 1000

struct import_source {
    const char *bytes;
    size_t size;
    const char *path; /* names it in messages */

    /* For device tree source. */
    bool follow_includes;       /* beside the including file, then in `folders` */
    const char *const *folders; /* as -I */
    size_t folder_count;
    const char *const *defines; /* "NAME=VALUE" or "NAME", as -D */
    size_t define_count;
    /* May refuse an include before it is read. NULL accepts them all. */
    int (*vet_include)(const void *context, const char *path, struct error *err);
    const void *context;
};

/* Starts zeroed. */
struct timing_list {
    const char *format; /* "dt", "dtb", "edid", "modeline", "fb.modes", "rpi", "drm", "verilog" */
    size_t count;
    struct timing *timings[IMPORT_MAX_TIMINGS];
    struct notes warnings; /* about the whole file */
};

/* Tells the format from the content, and finds at least one timing. Free the list either way. */
int import_read(struct timing_list *list, const struct import_source *source, struct error *err);

void timing_list_free(struct timing_list *list);

/* Marks in `matches` the timings that answer to `name`: a label, or failing that a name, or failing
 * that a number from 1. NULL marks all. Returns the index of the best of them, or -1 for none. */
int import_choose(const struct timing_list *list, const char *name,
                  bool matches[IMPORT_MAX_TIMINGS]);

/* Oddities go to `warnings`, and what the source leaves unsaid to the profile's `unconfirmed`.
 * The caller frees the result. */
struct profile *import_profile(const struct timing *timing, struct notes *warnings,
                               struct error *err);

#endif
