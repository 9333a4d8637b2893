/* The sessions of sigrok and DSView: each is a zip of an INI file and of raw samples. */
#ifndef DOTCLK_CAPTURE_SESSION_H
#define DOTCLK_CAPTURE_SESSION_H

#include <zip.h>

#include "sim/capture/formats/reader.h"

/* What one program's sessions have of their own. */
struct session_kind {
    const char *settings_member, *section;
    size_t state_size;
    /* Takes each key but "samplerate". */
    int (*take_setting)(struct reader *reader, const char *key, const char *value,
                        struct error *err);
    int (*check_settings)(struct reader *reader, struct error *err);
    int (*read)(struct reader *reader, const struct routing *routing, struct sampler *sampler,
                struct error *err);
};

extern const struct session_kind sigrok_session, dsview_session;

/* The reader's state. */
struct session {
    zip_t *archive;
    const struct session_kind *kind;
    void *state; /* the kind's own, which starts zeroed */
    double stated_hz;
};

static inline void *session_state(const struct reader *reader)
{
    return ((const struct session *)reader->state)->state;
}

static inline zip_t *session_archive(const struct reader *reader)
{
    return ((const struct session *)reader->state)->archive;
}

int session_refuse_damage(const char *cause, struct error *err);

/* Moves the reader's end to that of so many samples. Fails beyond MAX_TIME_PS. */
int session_reach(struct reader *reader, uint64_t samples, struct error *err);

#endif
