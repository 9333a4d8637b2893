#include "tests/support/capture_probe.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "host/base/text.h"
#include "tests/support/unit.h"

static void keep(void *context, const struct pin_sample *samples, size_t count)
{
    struct probed *probed = context;
    for (size_t i = 0; i < count; i++, probed->count++) {
        if (probed->count && samples[i].time_ps <= probed->end_ps)
            ck_abort_msg("time does not rise at sample %zu", probed->count);
        probed->end_ps = samples[i].time_ps;
        if (probed->count < PROBE_SAMPLES)
            probed->samples[probed->count] = samples[i];
    }
}

const struct probed *probe_file(const char *path, struct probe_options options)
{
    static struct probed probed;
    struct notes notes = {0};
    struct capture_options request = {
        .maps = options.maps,
        .from_s = options.from_s ? options.from_s : NAN,
        .to_s = options.to_s ? options.to_s : NAN,
        .sample_hz = options.sample_hz,
        .profile = options.profile,
    };
    while (request.map_count < COUNT_OF(options.maps) && options.maps[request.map_count])
        request.map_count++;
    memset(&probed, 0, offsetof(struct probed, samples));
    struct capture *capture = capture_open(path, &request, &notes, &notes, &probed.err);
    probed.failed = !capture || capture_read(capture, (struct pin_sink){keep, &probed},
                                             &probed.end_ps, &probed.err) < 0;
    if (capture) {
        probed.source = capture_source(capture);
        capture_channel_bits(capture, probed.channel_bits);
    }
    capture_close(capture);
    for (size_t i = 0; i < notes.count; i++)
        text_append(probed.notes, sizeof probed.notes, "%s\n", notes.text[i]);
    if (probed.failed)
        ck_assert_int_eq(probed.err.status, STATUS_USAGE);
    else
        probed.err.message[0] = '\0';
    return &probed;
}

const struct probed *probe_text(const char *text, struct probe_options options)
{
    return probe_file(scratch_file("capture", text, strlen(text)), options);
}

const char *probe_trace(const struct probed *probed, uint64_t pins)
{
    static char text[2048];
    text[0] = '\0';
    for (size_t i = 0; i < probed->count && i < 32; i++) {
        const struct pin_sample *sample = &probed->samples[i];
        text_append(text, sizeof text, "%s%" PRId64 ":", i ? " " : "", sample->time_ps);
        for (unsigned pin = PIN_COUNT; pin-- > 0;)
            if (pins & PIN_BIT(pin))
                text_append(text, sizeof text, "%c",
                            "01xz"[(sample->level >> pin & 1) + 2 * (sample->unknown >> pin & 1)]);
    }
    return probed->failed ? probed->err.message : text;
}
