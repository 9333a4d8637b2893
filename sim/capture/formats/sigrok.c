/* sigrok's sessions. A sample holds every channel; they lie in one member or in numbered pieces. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/text.h"
#include "sim/capture/formats/session.h"

#define MAX_UNIT_SIZE 128 /* bytes a sample: 1024 channels */
#define BLOCK_SIZE (128 << 10)

/* One byte of a sample, and the pins that each of its values sets. */
struct lane {
    size_t offset;
    uint64_t levels[256];
};

struct sigrok {
    char member[64];
    size_t unit_size;

    size_t lane_count;
    struct lane lanes[PIN_COUNT];
    uint64_t samples_read;
    size_t held; /* bytes in `block`; a sample may be split between two pieces */
    uint8_t block[BLOCK_SIZE];
};

static int take_setting(struct reader *reader, const char *key, const char *value,
                        struct error *err)
{
    struct sigrok *sigrok = session_state(reader);
    char *end;
    if (strcmp(key, "capturefile") == 0) {
        snprintf(sigrok->member, sizeof sigrok->member, "%s", value);
    } else if (strcmp(key, "unitsize") == 0) {
        sigrok->unit_size = strtoul(value, &end, 10);
        if (*end || sigrok->unit_size < 1 || sigrok->unit_size > MAX_UNIT_SIZE)
            return FAIL(err, STATUS_USAGE, "its unitsize is '%s', but must be from 1 to %d",
                        text_quote(value, strlen(value)).text, MAX_UNIT_SIZE);
    } else if (strncmp(key, "probe", 5) == 0) {
        unsigned long number = strtoul(key + 5, &end, 10);
        if (!*end && number >= 1)
            return signals_add(&reader->signals, value, 1, number - 1, err);
    }
    return 0;
}

static int check_metadata(struct reader *reader, struct error *err)
{
    const struct sigrok *sigrok = session_state(reader);
    if (!sigrok->member[0] || !sigrok->unit_size)
        return FAIL(err, STATUS_USAGE, "this sigrok session holds no logic channels");
    for (size_t i = 0; i < reader->signals.count; i++)
        if (reader->signals.list[i].code >= 8 * sigrok->unit_size)
            return FAIL(err, STATUS_USAGE, "channel %s lies beyond its samples of %zu bytes",
                        reader->signals.list[i].name, sigrok->unit_size);
    return 0;
}

static void build_lanes(struct sigrok *sigrok, const struct routing *routing)
{
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        const struct signal *signal = routing->taps[pin].signal;
        if (!signal)
            continue;
        size_t index = 0;
        while (index < sigrok->lane_count && sigrok->lanes[index].offset != signal->code / 8)
            index++;
        sigrok->lane_count += index == sigrok->lane_count;
        sigrok->lanes[index].offset = signal->code / 8;
        for (unsigned value = 0; value < 256; value++)
            sigrok->lanes[index].levels[value] |= (uint64_t)(value >> signal->code % 8 & 1) << pin;
    }
}

/* The first offset from `start` whose byte differs from that of the sample before, or `end`. */
static size_t find_change(const uint8_t *bytes, size_t start, size_t end, size_t unit_size)
{
    while (start + 8 <= end && memcmp(bytes + start, bytes + start - unit_size, 8) == 0)
        start += 8;
    while (start < end && bytes[start] == bytes[start - unit_size])
        start++;
    return start;
}

static void put_samples(struct sigrok *sigrok, size_t count, double period_ps,
                        struct sampler *sampler)
{
    size_t unit_size = sigrok->unit_size, end = count * unit_size;
    for (size_t index = 0; index < count;) {
        const uint8_t *sample = sigrok->block + index * unit_size;
        uint64_t level = 0;
        for (size_t i = 0; i < sigrok->lane_count; i++)
            level |= sigrok->lanes[i].levels[sample[sigrok->lanes[i].offset]];
        double time_ps = (double)(sigrok->samples_read + index) * period_ps;
        sampler_put(sampler, llrint(time_ps), level, 0);
        index = find_change(sigrok->block, (index + 1) * unit_size, end, unit_size) / unit_size;
    }
    sigrok->samples_read += count;
}

static int read_member(struct reader *reader, zip_file_t *file, struct sampler *sampler,
                       struct error *err)
{
    struct sigrok *sigrok = session_state(reader);
    double period_ps = PS_PER_S / reader->sample_hz;
    while (!sampler->done) {
        zip_int64_t size = zip_fread(file, sigrok->block + sigrok->held, BLOCK_SIZE - sigrok->held);
        if (size <= 0)
            return size < 0 ? session_refuse_damage(zip_file_strerror(file), err) : 0;
        sigrok->held += (size_t)size;
        size_t count = sigrok->held / sigrok->unit_size;
        if (session_reach(reader, sigrok->samples_read + count, err) < 0)
            return -1;
        put_samples(sigrok, count, period_ps, sampler);
        sigrok->held %= sigrok->unit_size;
        memmove(sigrok->block, sigrok->block + count * sigrok->unit_size, sigrok->held);
    }
    return 0;
}

static int read_sigrok(struct reader *reader, const struct routing *routing,
                       struct sampler *sampler, struct error *err)
{
    struct sigrok *sigrok = session_state(reader);
    zip_t *archive = session_archive(reader);
    build_lanes(sigrok, routing);
    bool whole = zip_name_locate(archive, sigrok->member, 0) >= 0;
    for (unsigned piece = 1; !sampler->done && (!whole || piece == 1); piece++) {
        char name[sizeof sigrok->member + 16];
        snprintf(name, sizeof name, "%s-%u", sigrok->member, piece);
        if (piece > 1 && zip_name_locate(archive, name, 0) < 0)
            break;
        zip_file_t *file = zip_fopen(archive, whole ? sigrok->member : name, 0);
        if (!file)
            return session_refuse_damage("its samples are missing or unreadable", err);
        int result = read_member(reader, file, sampler, err);
        zip_fclose(file);
        if (result < 0)
            return -1;
    }
    return 0;
}

const struct session_kind sigrok_session = {
    "metadata", "device 1", sizeof(struct sigrok), take_setting, check_metadata, read_sigrok,
};
