/* What passes between the FST reader and its child process.
 *
 * The child prints the declarations as a VCD's header into a socket, and waits for a request. Then
 * it fills the shared batches in turn, and sends the uint32_t count of each. The parent answers
 * with a byte when it has finished with a batch. The last state marks the end of the recording. */
#ifndef DOTCLK_CAPTURE_FST_CHILD_H
#define DOTCLK_CAPTURE_FST_CHILD_H

#include "host/base/pins.h"

#define FST_BATCHES 4
#define FST_BATCH_STATES 8192

/* In a state's `unknown`: dumping is off. */
#define FST_NOT_RECORDED (UINT64_C(1) << 63)

struct fst_request {
    uint64_t pins; /* those that start as x */
    struct fst_tap {
        uint32_t handle; /* 0 if the pin is not fed */
        uint32_t width, bit;
    } taps[PIN_COUNT];
};

/* A pin_sample, with the time in the file's own unit. */
struct fst_state {
    uint64_t ticks, level, unknown;
};

struct fst_batches {
    struct fst_state states[FST_BATCHES][FST_BATCH_STATES];
};

/* The library is built to call these for malloc() and calloc(). */
void *fst_malloc(size_t size);
void *fst_calloc(size_t count, size_t size);

/* Exits with EXIT_SUCCESS only if the whole file was read. */
_Noreturn void fst_child_run(int file, int socket, struct fst_batches *batches);

#endif
