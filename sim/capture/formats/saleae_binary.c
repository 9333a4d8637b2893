/* Saleae Logic 2 binary exports: a folder with one file of edge times for each channel. */
#include <dirent.h>
#include <endian.h>
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/quantity.h"
#include "sim/capture/formats/grid.h"

#define MAX_CHANNELS 256
#define MAGIC "<SALEAE>"
#define NEVER INT64_MAX

struct channel {
    FILE *file;
    const char *name;
    bool first_level;
    int64_t begin_ps, end_ps;
    uint64_t edge_count;
    off_t edges_offset;
    uint64_t version, later_stretches;

    uint64_t pins;
    uint64_t edges_left;
    int64_t next_ps;
};

struct saleae {
    size_t count;
    struct channel channels[MAX_CHANNELS];
    int64_t begin_ps; /* from here every channel has data */
    int64_t shift_ps; /* moves times before a trigger up to 0 */
    int64_t gap_ps;   /* the first gap after `begin_ps`, or NEVER */
    int64_t resumes_ps;
    double sample_hz; /* version 1 states it */
    struct grid grid;
};

/* Little-endian. The file's end shows in feof(). */
static uint64_t read_integer(FILE *file, size_t size)
{
    uint64_t value = 0;
    return fread_unlocked(&value, size, 1, file) == 1 ? le64toh(value) : 0;
}

static double read_double(FILE *file)
{
    uint64_t bits = read_integer(file, sizeof bits);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static int read_time(const struct channel *channel, int64_t *time_ps, struct error *err)
{
    double time_s = read_double(channel->file);
    if (!(fabs(time_s) * PS_PER_S < (double)MAX_TIME_PS / 2))
        return FAIL(err, STATUS_USAGE, "%s.bin holds a time of %g s", channel->name, time_s);
    *time_ps = llrint(time_s * PS_PER_S);
    return 0;
}

/* One unbroken stretch of a channel. Version 0 has only one. */
static int read_stretch(struct saleae *saleae, struct channel *channel, struct error *err)
{
    channel->first_level = read_integer(channel->file, 4) != 0;
    if (channel->version > 0)
        saleae->sample_hz = read_double(channel->file);
    if (read_time(channel, &channel->begin_ps, err) < 0 ||
        read_time(channel, &channel->end_ps, err) < 0)
        return -1;
    channel->edge_count = read_integer(channel->file, 8);
    channel->edges_offset = ftello(channel->file);
    if (feof(channel->file) || ferror(channel->file) || channel->edge_count > INT64_MAX / 16)
        return FAIL(err, STATUS_USAGE, "%s.bin has a damaged header", channel->name);
    return 0;
}

static int read_header(struct reader *reader, struct channel *channel, struct error *err)
{
    struct saleae *saleae = reader->state;
    char magic[sizeof MAGIC] = "";
    if (fread(magic, strlen(MAGIC), 1, channel->file) != 1 || strcmp(magic, MAGIC) != 0)
        return FAIL(err, STATUS_USAGE, "%s.bin is not a Logic 2 export", channel->name);
    uint64_t version = read_integer(channel->file, 4), type = read_integer(channel->file, 4);
    if (version > 1 || type != 0)
        return FAIL(err, STATUS_USAGE,
                    "%s.bin is not a digital export of version 0 or 1; export CSV instead",
                    channel->name);
    uint64_t stretches = version ? read_integer(channel->file, 8) : 1;
    channel->version = version;
    channel->later_stretches = stretches ? stretches - 1 : 0;
    return read_stretch(saleae, channel, err);
}

/* Moves on to the stretch that holds `from_ps`, in the file's own time, and notes the gap after it.
 */
static int choose_stretch(struct saleae *saleae, struct channel *channel, int64_t from_ps,
                          struct error *err)
{
    while (channel->later_stretches) {
        struct channel later = *channel;
        later.later_stretches--;
        fseeko(channel->file, channel->edges_offset + 8 * (off_t)channel->edge_count, SEEK_SET);
        if (read_stretch(saleae, &later, err) < 0)
            return -1;
        if (channel->end_ps <= from_ps) {
            *channel = later;
            continue;
        }
        if (channel->end_ps < saleae->gap_ps) {
            saleae->gap_ps = channel->end_ps;
            saleae->resumes_ps = later.begin_ps;
        }
        break;
    }
    return 0;
}

static int add_channel(struct reader *reader, const char *folder, const char *file_name,
                       struct error *err)
{
    struct saleae *saleae = reader->state;
    if (saleae->count == MAX_CHANNELS)
        return FAIL(err, STATUS_USAGE, "there are more than %d channels", MAX_CHANNELS);
    char path[PATH_MAX + NAME_MAX + 2];
    snprintf(path, sizeof path, "%.*s", (int)strcspn(file_name, "."), file_name);
    if (signals_add(&reader->signals, path, 1, saleae->count, err) < 0)
        return -1;
    struct channel *channel = &saleae->channels[saleae->count];
    channel->name = reader->signals.list[saleae->count].name;
    snprintf(path, sizeof path, "%s/%s", folder, file_name);
    channel->file = fopen(path, "rbe");
    if (!channel->file)
        return FAIL(err, STATUS_USAGE, "%s: %s", file_name, strerror(errno));
    saleae->count++;
    return read_header(reader, channel, err);
}

static int64_t latest_begin(const struct saleae *saleae)
{
    int64_t begin_ps = INT64_MIN;
    for (size_t i = 0; i < saleae->count; i++)
        if (saleae->channels[i].begin_ps > begin_ps)
            begin_ps = saleae->channels[i].begin_ps;
    return begin_ps;
}

static bool is_channel_name(const char *name)
{
    static const char lead[] = "digital_";
    if (strncmp(name, lead, strlen(lead)) != 0)
        return false;
    size_t digits = strspn(name + strlen(lead), "0123456789");
    return digits && strcmp(name + strlen(lead) + digits, ".bin") == 0;
}

static int is_channel(const struct dirent *entry)
{
    return is_channel_name(entry->d_name);
}

static int add_channels(struct reader *reader, struct error *err)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s", reader->path);
    const char *folder = path, *slash = strrchr(reader->path, '/');
    if (reader->stream.buffer)
        folder = is_channel_name(slash ? slash + 1 : reader->path) ? dirname(path) : NULL;
    struct dirent **entries = NULL;
    int count = folder ? scandir(folder, &entries, is_channel, versionsort) : 0;
    if (count < 0)
        return FAIL(err, STATUS_USAGE, "%s", strerror(errno));
    int result = 0;
    if (count == 0)
        result = FAIL(err, STATUS_USAGE,
                      "%s; give the folder that holds a Saleae export's "
                      "digital_N.bin files",
                      folder ? "this folder is no capture" : "this is only part of a capture");
    for (int i = 0; i < count; i++) {
        if (result == 0)
            result = add_channel(reader, folder, entries[i]->d_name, err);
        free(entries[i]);
    }
    free(entries);
    return result;
}

static int advance(struct reader *reader, struct channel *channel, struct error *err)
{
    int64_t previous_ps = channel->next_ps;
    channel->next_ps = NEVER;
    if (!channel->edges_left)
        return 0;
    channel->edges_left--;
    if (read_time(channel, &channel->next_ps, err) < 0)
        return -1;
    if (feof_unlocked(channel->file) || ferror_unlocked(channel->file)) {
        /* What the other channels do after this one stops cannot be judged. */
        struct saleae *saleae = reader->state;
        channel->next_ps = NEVER;
        if (channel->pins && previous_ps < saleae->gap_ps) {
            saleae->gap_ps = previous_ps > saleae->begin_ps ? previous_ps : saleae->begin_ps;
            saleae->resumes_ps = NEVER;
            reader->stream.cut_off = true;
        }
    } else if (channel->next_ps < previous_ps) {
        return FAIL(err, STATUS_USAGE, "in %s.bin, time goes back after %s", channel->name,
                    quantity_format((double)previous_ps / PS_PER_S, UNIT_S).text);
    }
    return 0;
}

static int rewind_channels(struct reader *reader, struct error *err)
{
    struct saleae *saleae = reader->state;
    for (size_t i = 0; i < saleae->count; i++) {
        struct channel *channel = &saleae->channels[i];
        fseeko(channel->file, channel->edges_offset, SEEK_SET);
        channel->edges_left = channel->edge_count;
        channel->next_ps = INT64_MIN;
        if (advance(reader, channel, err) < 0)
            return -1;
    }
    return 0;
}

static struct channel *earliest(struct saleae *saleae)
{
    struct channel *best = saleae->channels;
    for (size_t i = 1; i < saleae->count; i++)
        if (saleae->channels[i].next_ps < best->next_ps)
            best = &saleae->channels[i];
    return best;
}

static int open_saleae(struct reader *reader, struct error *err)
{
    struct saleae *saleae = reader_new_state(reader, sizeof *saleae, err);
    if (!saleae)
        return -1;
    saleae->gap_ps = NEVER;
    if (add_channels(reader, err) < 0)
        return -1;
    saleae->shift_ps = reader_time_shift(reader, latest_begin(saleae));
    for (size_t i = 0; i < saleae->count; i++)
        if (choose_stretch(saleae, &saleae->channels[i], reader->from_ps - saleae->shift_ps, err) <
            0)
            return -1;
    saleae->begin_ps = latest_begin(saleae);
    if (saleae->begin_ps + saleae->shift_ps < 0)
        return FAIL(err, STATUS_USAGE, "its stretches of recording are out of order");
    if (reader->sample_hz == 0 && saleae->sample_hz >= MIN_SAMPLE_HZ &&
        saleae->sample_hz <= MAX_SAMPLE_HZ)
        reader->sample_hz = saleae->sample_hz;
    if (reader->sample_hz > 0)
        return 0;
    if (rewind_channels(reader, err) < 0)
        return -1;
    for (struct channel *channel; (channel = earliest(saleae))->next_ps != NEVER &&
                                  grid_add(&saleae->grid, channel->next_ps);)
        if (advance(reader, channel, err) < 0)
            return -1;
    grid_apply(&saleae->grid, reader);
    return 0;
}

/* Leaves the channels that feed no pin without edges, and returns the pins' first levels. */
static uint64_t connect_channels(struct saleae *saleae, const struct routing *routing)
{
    uint64_t level = 0;
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        if (!routing->taps[pin].signal)
            continue;
        struct channel *channel = &saleae->channels[routing->taps[pin].signal->code];
        channel->pins |= PIN_BIT(pin);
        level |= channel->first_level ? PIN_BIT(pin) : 0;
    }
    for (size_t i = 0; i < saleae->count; i++)
        if (!saleae->channels[i].pins)
            saleae->channels[i].edge_count = 0;
    return level;
}

static int read_saleae(struct reader *reader, const struct routing *routing,
                       struct sampler *sampler, struct error *err)
{
    struct saleae *saleae = reader->state;
    uint64_t level = connect_channels(saleae, routing);
    int64_t time_ps = saleae->begin_ps;
    if (rewind_channels(reader, err) < 0)
        return -1;
    for (struct channel *channel;
         (channel = earliest(saleae))->next_ps < saleae->gap_ps && !sampler->done;) {
        if (channel->next_ps > time_ps) {
            sampler_put(sampler, time_ps + saleae->shift_ps, level, 0);
            time_ps = channel->next_ps;
        }
        level ^= channel->pins;
        if (advance(reader, channel, err) < 0)
            return -1;
    }
    sampler_put(sampler, time_ps + saleae->shift_ps, level, 0);

    /* Each channel states an end of its own, and has had no edge since then. */
    for (size_t i = 0; i < saleae->count; i++) {
        int64_t end_ps = saleae->gap_ps == NEVER ? saleae->channels[i].end_ps : saleae->gap_ps;
        time_ps = end_ps > time_ps ? end_ps : time_ps;
    }
    reader->end_ps = time_ps + saleae->shift_ps;
    if (saleae->gap_ps != NEVER && saleae->resumes_ps != NEVER && reader->end_ps < sampler->to_ps)
        sampler_warn_of_gap(sampler, reader->end_ps, saleae->resumes_ps + saleae->shift_ps);
    return 0;
}

static void close_saleae(struct reader *reader)
{
    struct saleae *saleae = reader->state;
    for (size_t i = 0; i < saleae->count; i++)
        fclose(saleae->channels[i].file);
}

const struct format saleae_binary_format = {open_saleae, read_saleae, close_saleae};
