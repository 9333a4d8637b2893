/* DSView's sessions. Each channel has a folder of numbered blocks, such as "L-3/0", with a bit for
 * each sample, the earliest lowest. */
#include <endian.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/text.h"
#include "sim/capture/formats/session.h"

#define MAX_CHANNELS 128 /* as many folders as DSView looks for */
#define CHUNK_WORDS 512
#define WORD_SAMPLES 64

struct channel {
    uint64_t folder, pins;
    zip_file_t *block;
    uint64_t last_bit;
    uint64_t words[CHUNK_WORDS];
};

struct dsview {
    uint64_t total_blocks;
    uint64_t total_samples; /* more than there are, if only a part was saved */
    uint64_t samples_read, level;
    size_t channel_count;
    struct channel channels[PIN_COUNT];
};

struct block_name {
    char text[48];
};

static struct block_name block_name(uint64_t folder, uint64_t block)
{
    struct block_name name;
    snprintf(name.text, sizeof name.text, "L-%" PRIu64 "/%" PRIu64, folder, block);
    return name;
}

static int read_count(const char *key, const char *value, uint64_t *count, struct error *err)
{
    char *end;
    *count = strtoull(value, &end, 10);
    if (*end || value[0] < '0' || value[0] > '9')
        return FAIL(err, STATUS_USAGE, "its %s is '%s', which is not a count", key,
                    text_quote(value, strlen(value)).text);
    return 0;
}

static int take_setting(struct reader *reader, const char *key, const char *value,
                        struct error *err)
{
    struct dsview *dsview = session_state(reader);
    if (strcmp(key, "device mode") == 0 && strcmp(value, "0") != 0)
        return FAIL(err, STATUS_USAGE,
                    "this DSView session holds analogue samples, from the oscilloscope or data "
                    "acquisition mode; capture in logic analyser mode");
    if (strcmp(key, "total samples") == 0)
        return read_count(key, value, &dsview->total_samples, err);
    if (strcmp(key, "total blocks") == 0)
        return read_count(key, value, &dsview->total_blocks, err);
    if (strncmp(key, "probe", 5) != 0)
        return 0;
    char *end;
    unsigned long number = strtoul(key + 5, &end, 10);
    if (*end || end == key + 5)
        return 0;
    if (number >= MAX_CHANNELS || reader->signals.count == MAX_CHANNELS)
        return FAIL(err, STATUS_USAGE, "its %s is beyond the limit of %d channels",
                    text_quote(key, strlen(key)).text, MAX_CHANNELS);
    return signals_add(&reader->signals, value[0] ? value : key + 5, 1, number, err);
}

static bool has_folder(zip_t *archive, uint64_t folder)
{
    return zip_name_locate(archive, block_name(folder, 0).text, 0) >= 0;
}

/* A channel that was off has no folder. DSView pairs the probes with the folders in order, whatever
 * their numbers, and so does this if there are as many of each. Returns the number of folders. */
static size_t pair_with_folders(struct signals *signals, zip_t *archive)
{
    unsigned folders[MAX_CHANNELS];
    size_t count = 0, kept = 0;
    for (unsigned folder = 0; folder < MAX_CHANNELS; folder++)
        if (has_folder(archive, folder))
            folders[count++] = folder;
    for (size_t i = 0; i < signals->count; i++) {
        if (count == signals->count)
            signals->list[i].code = folders[i];
        if (has_folder(archive, signals->list[i].code))
            signals->list[kept++] = signals->list[i];
        else
            free(signals->list[i].name);
    }
    signals->count = kept;
    return count;
}

static int check_header(struct reader *reader, struct error *err)
{
    const struct dsview *dsview = session_state(reader);
    zip_t *archive = session_archive(reader);
    size_t count = pair_with_folders(&reader->signals, archive);
    if (!count && zip_name_locate(archive, "data", 0) >= 0)
        return FAIL(err, STATUS_USAGE,
                    "this DSView session has the layout of version 1; open it in DSView, and save "
                    "it again");
    if (!reader->signals.count || !dsview->total_samples || !dsview->total_blocks)
        return FAIL(err, STATUS_USAGE, "this DSView session holds no logic samples");
    return 0;
}

static void connect_channels(struct dsview *dsview, const struct signals *signals,
                             const struct routing *routing)
{
    for (const struct signal *signal = signals->list; signal < signals->list + signals->count;
         signal++) {
        uint64_t pins = 0;
        for (unsigned pin = 0; pin < PIN_COUNT; pin++)
            if (routing->taps[pin].signal && routing->taps[pin].signal->code == signal->code)
                pins |= PIN_BIT(pin);
        if (pins) {
            dsview->channels[dsview->channel_count].folder = signal->code;
            dsview->channels[dsview->channel_count++].pins = pins;
        }
    }
    /* With none wanted, one is still read for its length. */
    if (!dsview->channel_count)
        dsview->channels[dsview->channel_count++].folder = signals->list[0].code;
}

/* Puts the first `count` samples of each channel's word at `index`. */
static void put_word(struct dsview *dsview, size_t index, unsigned count, double period_ps,
                     struct sampler *sampler)
{
    uint64_t flips[WORD_SAMPLES], moments = dsview->samples_read == 0;
    flips[0] = 0;
    for (size_t i = 0; i < dsview->channel_count; i++) {
        struct channel *channel = &dsview->channels[i];
        uint64_t word = le64toh(channel->words[index]);
        uint64_t edges =
            (word ^ (word << 1 | channel->last_bit)) & UINT64_MAX >> (WORD_SAMPLES - count);
        channel->last_bit = word >> (count - 1) & 1;
        for (uint64_t rest = edges; rest; rest &= rest - 1) {
            int sample = __builtin_ctzll(rest);
            flips[sample] = (moments >> sample & 1 ? flips[sample] : 0) | channel->pins;
        }
        moments |= edges;
    }
    for (; moments; moments &= moments - 1) {
        unsigned sample = (unsigned)__builtin_ctzll(moments);
        dsview->level ^= flips[sample];
        sampler_put(sampler, llrint((double)(dsview->samples_read + sample) * period_ps),
                    dsview->level, 0);
    }
    dsview->samples_read += count;
}

/* Returns how many bytes each channel has given, or -1. */
static zip_int64_t read_chunks(struct dsview *dsview, struct error *err)
{
    zip_int64_t size = 0;
    for (size_t i = 0; i < dsview->channel_count; i++) {
        struct channel *channel = &dsview->channels[i];
        zip_int64_t given = zip_fread(channel->block, channel->words, sizeof channel->words);
        if (given < 0)
            return session_refuse_damage(zip_file_strerror(channel->block), err);
        if (i && given != size)
            return session_refuse_damage("its channels differ in length", err);
        size = given;
    }
    return size;
}

static int put_blocks(struct reader *reader, struct sampler *sampler, struct error *err)
{
    struct dsview *dsview = session_state(reader);
    double period_ps = PS_PER_S / reader->sample_hz;
    zip_int64_t size = 0;
    while (!sampler->done && (size = read_chunks(dsview, err)) > 0) {
        uint64_t count = 8 * (uint64_t)size, left = dsview->total_samples - dsview->samples_read;
        count = count < left ? count : left;
        if (session_reach(reader, dsview->samples_read + count, err) < 0)
            return -1;
        for (size_t index = 0; count; index++) {
            unsigned taken = count < WORD_SAMPLES ? (unsigned)count : WORD_SAMPLES;
            put_word(dsview, index, taken, period_ps, sampler);
            count -= taken;
        }
    }
    return size < 0 ? -1 : 0;
}

static int read_block(struct reader *reader, uint64_t block, struct sampler *sampler,
                      struct error *err)
{
    struct dsview *dsview = session_state(reader);
    size_t opened = 0;
    for (; opened < dsview->channel_count; opened++) {
        struct channel *channel = &dsview->channels[opened];
        channel->block =
            zip_fopen(session_archive(reader), block_name(channel->folder, block).text, 0);
        if (!channel->block)
            break;
    }
    int result = opened == dsview->channel_count
                     ? put_blocks(reader, sampler, err)
                     : session_refuse_damage("a block of its samples is missing", err);
    while (opened)
        zip_fclose(dsview->channels[--opened].block);
    return result;
}

static int read_dsview(struct reader *reader, const struct routing *routing,
                       struct sampler *sampler, struct error *err)
{
    struct dsview *dsview = session_state(reader);
    connect_channels(dsview, &reader->signals, routing);
    for (uint64_t block = 0; block < dsview->total_blocks && !sampler->done; block++)
        if (read_block(reader, block, sampler, err) < 0)
            return -1;
    return 0;
}

const struct session_kind dsview_session = {
    "header", "header", sizeof(struct dsview), take_setting, check_header, read_dsview,
};
