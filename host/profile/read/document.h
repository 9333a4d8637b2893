/* A profile's lines, split into sections, keys and values but not yet understood.
 *
 * This is not libinih, which cuts section names at 49 characters without saying so, does not report
 * an empty section such as a bare [mode de], and needs process-wide switches for long or indented
 * lines. */
#ifndef DOTCLK_PROFILE_READ_DOCUMENT_H
#define DOTCLK_PROFILE_READ_DOCUMENT_H

#include "host/profile/profile.h"

#define PROFILE_FORMAT_VERSION 1
#define PROFILE_MAX_BYTES (1 << 20)

enum section_kind {
    SECTION_SEQUENCE, /* plus an enum sequence_kind */
    SECTION_SETTINGS = SECTION_SEQUENCE + SEQUENCE_COUNT,
    SECTION_OPTIONS,
    SECTION_REQUEST,
    SECTION_CONNECTOR,
    SECTION_UNCONFIRMED,
    SECTION_COMMANDS,
    SECTION_KINDS
};

/* A key with its value, or a section's heading, whose `key` is NULL. */
struct entry {
    const char *origin;
    unsigned line;
    enum section_kind kind;
    const char *condition; /* "mode=a,b standard=c", or "" */
    const char *key;
    const char *value; /* in a heading, the modes that it declares, or "" */
};

struct document {
    char *text;
    size_t count;
    struct entry *entries;
};

/* `origin` must outlive the document. Free it even after a failure. */
int document_parse(struct document *document, const char *bytes, size_t size, const char *origin,
                   struct notes *warnings, struct error *err);
void document_free(struct document *document);

/* The setting of that name outside every mode and condition, or NULL. */
const struct entry *document_find(const struct document *document, const char *key);

const char *section_name(enum section_kind kind);

/* Puts "file:line: " before the error, and returns -1. */
int entry_blame(const struct entry *entry, struct error *err);

#endif
