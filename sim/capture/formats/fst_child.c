/* The process in which GTKWave's library reads an FST file. */
#include "sim/capture/formats/fst_child.h"

#include <fcntl.h>
#include <fstapi.h>
#include <limits.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include "sim/capture/formats/eight.h"
#include "sim/capture/formats/vcd.h"

/* Processor time, in case damage makes the library loop: many times what a sound file needs. */
#define BASE_SECONDS 20
#define BYTES_PER_SECOND 20000

/* Batches start small and double, so that a parent which wants little can stop soon. */
#define FIRST_BATCH_STATES 1024

#define HUGE_PAGE_SIZE ((size_t)2 << 20)

/* Neighbouring bits of a variable that go to neighbouring pins, and lie within eight digits. */
struct run {
    uint32_t first_digit; /* of the eight, from the left */
    uint8_t bit, mask;    /* within the eight */
    uint8_t pin;
};

/* A variable that feeds some pins. */
struct net {
    uint64_t pins;
    uint32_t width;
    unsigned run_count; /* 0 if it has fewer than eight digits */
    struct run runs[PIN_COUNT];
};

struct child {
    void *file;
    int socket;
    struct fst_state now;
    uint64_t levels[UCHAR_MAX + 1], unknowns[UCHAR_MAX + 1]; /* all ones or 0, by digit */
    struct net **net_of;                                     /* by handle */
    struct net nets[PIN_COUNT];
    uint32_t digit_of[PIN_COUNT]; /* by pin, from the left */

    uint32_t next_switch;  /* of dumping on or off */
    uint64_t switch_ticks; /* UINT64_MAX if there are no more */

    struct fst_batches *batches;
    uint64_t batches_sent;
    struct fst_state *first, *next, *limit;
};

/* The library takes tens of megabytes afresh for each block. In small pages, the faults would be a
 * quarter of a check's time. */
static void *in_huge_pages(char *memory, size_t size)
{
    size_t lead = -(uintptr_t)memory % HUGE_PAGE_SIZE;
    if (memory && size >= lead + HUGE_PAGE_SIZE)
        madvise(memory + lead, (size - lead) & -HUGE_PAGE_SIZE, MADV_HUGEPAGE);
    return memory;
}

void *fst_malloc(size_t size)
{
    return in_huge_pages(malloc(size), size);
}

void *fst_calloc(size_t count, size_t size)
{
    return in_huge_pages(calloc(count, size), count * size);
}

/* Runs before the parent's own exit handlers, and before its buffered output is written again. */
static _Noreturn void leave_at_once(void)
{
    _exit(EXIT_FAILURE);
}

static void confine(int file)
{
    atexit(leave_at_once);
    int nowhere = open("/dev/null", O_WRONLY);
    if (nowhere >= 0) {
        dup2(nowhere, STDOUT_FILENO);
        dup2(nowhere, STDERR_FILENO);
    }
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    struct stat status;
    if (fstat(file, &status) == 0) {
        rlim_t seconds = BASE_SECONDS + (rlim_t)status.st_size / BYTES_PER_SECOND;
        setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds});
    }
}

static void start_batch(struct child *child, size_t size)
{
    child->first = child->next = child->batches->states[child->batches_sent % FST_BATCHES];
    child->limit = child->first + (size < FST_BATCH_STATES ? size : FST_BATCH_STATES);
}

static void send_batch(struct child *child)
{
    uint32_t count = (uint32_t)(child->next - child->first);
    char answer;
    if (send(child->socket, &count, sizeof count, MSG_NOSIGNAL) != sizeof count ||
        (++child->batches_sent >= FST_BATCHES && recv(child->socket, &answer, 1, 0) != 1))
        leave_at_once();
    start_batch(child, 2 * (size_t)count);
}

/* Ends the present instant if `ticks` is another, without a branch that would be mispredicted, and
 * gives `pins` new values. Every load comes before the stores, which measures faster. */
static inline void set_pins(struct child *child, uint64_t ticks, uint64_t pins, uint64_t level,
                            uint64_t unknown)
{
    struct fst_state before = child->now, *state = child->next, *limit = child->limit;
    struct fst_state *next = state + (ticks != before.ticks);
    child->now.ticks = ticks;
    child->now.level = (before.level & ~pins) | (level & pins);
    child->now.unknown = (before.unknown & ~pins) | (unknown & pins);
    child->next = next;
    state->ticks = before.ticks;
    state->level = before.level;
    state->unknown = before.unknown;
    if (RARELY(next == limit))
        send_batch(child);
}

/* The file lists the times of $dumpoff and $dumpon apart from the changes. */
static void pass_switches(struct child *child, uint64_t ticks)
{
    uint32_t count = fstReaderGetNumberDumpActivityChanges(child->file);
    for (; child->next_switch < count; child->next_switch++) {
        uint64_t at = fstReaderGetDumpActivityChangeTime(child->file, child->next_switch);
        child->switch_ticks = at;
        if (at > ticks)
            return;
        bool on = fstReaderGetDumpActivityChangeValue(child->file, child->next_switch);
        set_pins(child, at > child->now.ticks ? at : child->now.ticks, FST_NOT_RECORDED, 0,
                 on ? 0 : UINT64_MAX);
    }
    child->switch_ticks = UINT64_MAX;
}

/* Takes eight digits at a time. Returns false if any is not 0 or 1, or there are fewer. */
static inline bool read_runs(const struct net *net, const unsigned char *value, uint64_t *level)
{
    uint64_t others = 0;
    for (const struct run *run = net->runs; run < net->runs + net->run_count; run++) {
        uint64_t word = load_eight((const char *)value + run->first_digit) ^ EACH_BYTE('0');
        others |= word & ~EACH_BYTE(1);
        *level |= (gather_bits(word) >> run->bit & run->mask) << run->pin;
    }
    return net->run_count && !others;
}

/* Not inline, so that the path for single wires need save no registers. */
__attribute__((noinline)) static void take_any_change(struct child *child, uint64_t ticks,
                                                      const struct net *net,
                                                      const unsigned char *value)
{
    if (RARELY(ticks >= child->switch_ticks))
        pass_switches(child, ticks);
    uint64_t level = 0, unknown = 0;
    if (!read_runs(net, value, &level)) {
        level = 0;
        for (uint64_t pins = net->pins; pins; pins &= pins - 1) {
            unsigned char digit = value[child->digit_of[__builtin_ctzll(pins)]];
            level |= child->levels[digit] & pins & -pins;
            unknown |= child->unknowns[digit] & pins & -pins;
        }
    }
    set_pins(child, ticks, net->pins, level, unknown);
}

static void on_change(void *context, uint64_t ticks, fstHandle handle, const unsigned char *value)
{
    struct child *child = context;
    const struct net *net = child->net_of[handle];
    if (net->width == 1 && USUALLY((value[0] | 1) == '1') && USUALLY(ticks < child->switch_ticks))
        set_pins(child, ticks, net->pins, -(uint64_t)(value[0] & 1), 0);
    else
        take_any_change(child, ticks, net, value);
}

static void add_to_runs(struct net *net, uint32_t digit, unsigned pin)
{
    if (net->run_count) {
        struct run *last = &net->runs[net->run_count - 1];
        unsigned length = (unsigned)__builtin_popcount(last->mask);
        if (last->pin + length == pin && last->bit + length < 8 &&
            last->first_digit + 7 - last->bit - length == digit) {
            last->mask = (uint8_t)(last->mask << 1 | 1);
            return;
        }
    }
    uint32_t first = digit < 7 ? 0 : digit - 7;
    net->runs[net->run_count++] =
        (struct run){first, (uint8_t)(first + 7 - digit), 1, (uint8_t)pin};
}

static void connect_nets(struct child *child, const struct fst_request *request)
{
    for (unsigned digit = 0; digit <= UCHAR_MAX; digit++) {
        int value = vcd_decode_digit((char)digit);
        child->levels[digit] = value >= 0 && value & 1 ? UINT64_MAX : 0;
        child->unknowns[digit] = value < 0 || value & 2 ? UINT64_MAX : 0;
    }
    fstReaderClrFacProcessMaskAll(child->file);
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        fstHandle handle = request->taps[pin].handle;
        if (!handle || handle > fstReaderGetMaxHandle(child->file))
            continue;
        fstReaderSetFacProcessMask(child->file, handle);
        if (!child->net_of[handle])
            child->net_of[handle] = &child->nets[pin];
        struct net *net = child->net_of[handle];
        net->pins |= PIN_BIT(pin);
        net->width = request->taps[pin].width;
        child->digit_of[pin] = net->width - 1 - request->taps[pin].bit;
        if (net->width >= 8)
            add_to_runs(net, child->digit_of[pin], pin);
    }
}

static bool send_changes(struct child *child, const struct fst_request *request)
{
    child->net_of = calloc((size_t)fstReaderGetMaxHandle(child->file) + 1, sizeof(struct net *));
    if (!child->net_of)
        return false;
    connect_nets(child, request);
    child->now = (struct fst_state){fstReaderGetStartTime(child->file), 0, request->pins};
    start_batch(child, FIRST_BATCH_STATES);
    if (!fstReaderIterBlocks(child->file, on_change, child, NULL))
        return false;
    uint64_t end_ticks = fstReaderGetEndTime(child->file);
    pass_switches(child, end_ticks);
    set_pins(child, end_ticks, 0, 0, 0);
    *child->next++ = child->now;
    send_batch(child);
    return true;
}

void fst_child_run(int file, int socket, struct fst_batches *batches)
{
    confine(file);
    /* The library puts its scratch files beside this path if it can, and here it cannot. */
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", file);
    struct child child = {.file = fstReaderOpen(path), .socket = socket, .batches = batches};
    FILE *header = fdopen(socket, "w");
    struct fst_request request;
    bool succeeded = child.file && header && fstReaderProcessHier(child.file, header) &&
                     fflush(header) == 0 &&
                     recv(socket, &request, sizeof request, MSG_WAITALL) == sizeof request &&
                     send_changes(&child, &request);
    _exit(succeeded ? EXIT_SUCCESS : EXIT_FAILURE);
}
