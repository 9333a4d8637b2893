/* FST, through GTKWave's library. That library exits or crashes on a damaged file, so it runs in a
 * child process, and nothing that the child hands over is trusted. */
#include <errno.h>
#include <fstapi.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include "sim/capture/formats/fst_child.h"
#include "sim/capture/formats/vcd.h"

struct fst {
    struct vcd header;
    pid_t child;
    struct fst_batches *batches; /* shared with the child */
    uint64_t pins;
    struct pin_sample last; /* held back, since several femtosecond times may round to it */
};

/* The library's VCD codes count from 1 in base 94, lowest digit first. */
static fstHandle handle_of(uint64_t code)
{
    fstHandle handle = 0;
    for (fstHandle weight = 1; code; code >>= 8, weight *= 94)
        handle += ((fstHandle)(code & 0xFF) - ' ') * weight;
    return handle;
}

static int refuse_damage(struct reader *reader, struct error *err)
{
    reader->fault_line = 0;
    return FAIL(err, STATUS_USAGE, "this FST file is damaged, or its writer did not close it");
}

static int start_child(struct reader *reader, int file, struct error *err)
{
    struct fst *fst = reader->state;
    void *shared =
        mmap(NULL, sizeof *fst->batches, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return FAIL_NO_MEMORY(err);
    fst->batches = shared;
    int sockets[2] = {-1, -1};
    fst->child = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0 ? fork() : -1;
    if (fst->child == 0) {
        close(sockets[0]);
        fst_child_run(file, sockets[1], fst->batches);
    }
    int cause = errno;
    close(sockets[1]);
    stream_close(&reader->stream);
    if (stream_adopt(&reader->stream, sockets[0], err) < 0)
        return -1;
    if (fst->child < 0)
        return FAIL(err, STATUS_USAGE, "cannot start the FST reader: %s", strerror(cause));
    return 0;
}

static int open_fst(struct reader *reader, struct error *err)
{
    struct fst *fst = reader_new_state(reader, sizeof *fst, err);
    int file = fst ? stream_as_file(&reader->stream, err) : -1;
    if (file < 0)
        return -1;
    int result = start_child(reader, file, err);
    close(file);
    if (result < 0)
        return -1;
    /* The header's last "$end" must leave the socket too, since the counts follow it. */
    char ignored[1];
    if (vcd_read_header(&fst->header, reader, err) == 0 &&
        vcd_read_section(&reader->stream, ignored, sizeof ignored, err) > 0)
        return 0;
    reader->fault_line = 0;
    return reader->stream.ended ? refuse_damage(reader, err) : -1;
}

/* Waits for the child, and returns whether it had read the whole file. */
static bool reap_child(struct fst *fst)
{
    int status = 0;
    TEMP_FAILURE_RETRY(waitpid(fst->child, &status, 0));
    fst->child = 0;
    return WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS;
}

static void stop_child(struct fst *fst)
{
    if (fst->child > 0) {
        kill(fst->child, SIGKILL);
        reap_child(fst);
    }
}

static bool send_request(struct reader *reader, const struct routing *routing)
{
    struct fst *fst = reader->state;
    struct fst_request request = {0};
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        const struct tap *tap = &routing->taps[pin];
        if (!tap->signal)
            continue;
        request.pins |= PIN_BIT(pin);
        if (tap->bit < tap->signal->stored_width)
            request.taps[pin] =
                (struct fst_tap){handle_of(tap->signal->code), tap->signal->stored_width, tap->bit};
    }
    fst->pins = request.pins;
    return send(reader->stream.descriptor, &request, sizeof request, MSG_NOSIGNAL) ==
           sizeof request;
}

static inline void put_state(struct sampler *sampler, struct pin_sample state)
{
    reader_put(sampler, state, !(state.unknown & FST_NOT_RECORDED));
}

static bool take_batch(struct fst *fst, const struct fst_state *states, uint32_t count,
                       struct sampler *sampler)
{
    struct pin_sample last = fst->last;
    const uint64_t pins = fst->pins;
    for (const struct fst_state *state = states; state < states + count; state++) {
        int64_t time_ps = vcd_time_ps(&fst->header, state->ticks);
        if (time_ps < 0 || time_ps < last.time_ps)
            return false;
        if (time_ps > last.time_ps && last.time_ps >= 0)
            put_state(sampler, last);
        last = (struct pin_sample){time_ps, state->level & pins,
                                   state->unknown & (pins | FST_NOT_RECORDED)};
    }
    fst->last = last;
    return true;
}

/* Returns false if the child's work is not sound. */
static bool take_batches(struct reader *reader, struct sampler *sampler)
{
    struct fst *fst = reader->state;
    int socket = reader->stream.descriptor;
    for (size_t index = 0; !sampler->done; index = (index + 1) % FST_BATCHES) {
        uint32_t count;
        if (TEMP_FAILURE_RETRY(recv(socket, &count, sizeof count, MSG_WAITALL)) != sizeof count)
            return reap_child(fst) && fst->last.time_ps >= 0;
        if (count > FST_BATCH_STATES ||
            !take_batch(fst, fst->batches->states[index], count, sampler))
            return false;
        send(socket, "", 1, MSG_NOSIGNAL);
    }
    return true;
}

static int read_fst(struct reader *reader, const struct routing *routing, struct sampler *sampler,
                    struct error *err)
{
    struct fst *fst = reader->state;
    fst->last.time_ps = -1;
    vcd_warn_of_lost_bits(reader, routing);
    bool sound = send_request(reader, routing) && take_batches(reader, sampler);
    stop_child(fst);
    if (fst->last.time_ps >= 0) {
        put_state(sampler, fst->last);
        reader->end_ps = fst->last.time_ps;
    }
    return sound ? 0 : refuse_damage(reader, err);
}

static void close_fst(struct reader *reader)
{
    struct fst *fst = reader->state;
    stop_child(fst);
    if (fst->batches)
        munmap(fst->batches, sizeof *fst->batches);
}

const struct format fst_format = {open_fst, read_fst, close_fst};
