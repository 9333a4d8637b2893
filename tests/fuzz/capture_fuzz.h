/* What the fuzz targets of the capture readers share. */
#ifndef DOTCLK_TESTS_CAPTURE_FUZZ_H
#define DOTCLK_TESTS_CAPTURE_FUZZ_H

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "sim/capture/capture.h"

struct fuzz_watch {
    int64_t last_ps;
    uint64_t present;
};

/* Holds a reader to the promises of host/base/pins.h. */
static inline void watch_samples(void *context, const struct pin_sample *samples, size_t count)
{
    struct fuzz_watch *watch = context;
    for (size_t i = 0; i < count; i++) {
        if (samples[i].time_ps <= watch->last_ps ||
            (samples[i].level | samples[i].unknown) & ~watch->present)
            abort();
        watch->last_ps = samples[i].time_ps;
    }
}

static inline void fuzz_capture_path(const char *path, const char *const *maps, size_t map_count)
{
    struct capture_options options = {maps, map_count, NAN, NAN, 0, NULL};
    struct error err;
    struct capture *capture = capture_open(path, &options, NULL, NULL, &err);
    if (!capture)
        return;
    struct fuzz_watch watch = {-1, capture_source(capture).present};
    int64_t end_ps;
    if (capture_read(capture, (struct pin_sink){watch_samples, &watch}, &end_ps, &err) == 0 &&
        end_ps < watch.last_ps)
        abort();
    capture_close(capture);
}

/* Reads a file of `head` and then `data`. */
static inline void fuzz_capture(const char *head, const void *data, size_t size,
                                const char *const *maps, size_t map_count)
{
    int file = memfd_create("capture", 0);
    if (file < 0 || write(file, head, strlen(head)) < 0 || write(file, data, size) != (ssize_t)size)
        abort();
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", file);
    fuzz_capture_path(path, maps, map_count);
    close(file);
}

#endif
