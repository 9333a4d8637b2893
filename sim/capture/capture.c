#include "sim/capture/capture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/capture/formats/reader.h"

struct capture {
    struct reader reader;
    const struct format *format;
    struct routing routing;
    struct sampler sampler;
    struct divider divider;
    struct spool spool;
    double asked_sample_hz;
    int64_t to_ps;
};

static int64_t window_edge(double time_s, int64_t absent_ps)
{
    if (isnan(time_s))
        return absent_ps;
    return llround(fmin(fmax(time_s * PS_PER_S, 0), (double)MAX_TIME_PS));
}

static int name_the_file(const struct capture *capture, struct error *err)
{
    const struct reader *reader = &capture->reader;
    const char *name = strcmp(reader->path, "-") == 0 ? "standard input" : reader->path;
    if (reader->fault_line)
        error_prefix(err, "%s:%zu: ", name, reader->fault_line);
    else
        error_prefix(err, "%s: ", name);
    return -1;
}

static void close_reader(struct reader *reader, const struct format *format)
{
    if (format && reader->state && format->close)
        format->close(reader);
    free(reader->state);
    stream_close(&reader->stream);
    signals_free(&reader->signals);
}

struct viewing {
    const struct view *view;
    struct reader reader;
    struct routing routing;
    struct sampler sampler;
};

static void feed_view(void *context, const struct pin_sample *samples, size_t count)
{
    struct viewing *viewing = context;
    const struct view *view = viewing->view;
    if (view->feed(view->context, samples, count))
        viewing->sampler.done = true;
}

/* Returns the time at which the samples end. A damaged file is left for the real reading to name.
 */
static int64_t read_view(const struct capture *capture, struct viewing *viewing,
                         const struct format *format)
{
    struct reader *reader = &viewing->reader;
    struct sampler *sampler = &viewing->sampler;
    const struct view *view = viewing->view;
    for (struct tap *tap = viewing->routing.taps; tap < viewing->routing.taps + PIN_COUNT; tap++)
        if (tap->signal)
            tap->signal = &reader->signals.list[tap->signal - capture->reader.signals.list];
    *sampler = (struct sampler){
        .sink = {feed_view, viewing},
        .inverted = viewing->routing.inverted,
        .from_ps = reader->from_ps,
        .to_ps = view->to_ps < capture->to_ps ? view->to_ps : capture->to_ps,
    };
    sampler_start(sampler);
    struct error ignored;
    int64_t end_ps = 0;
    format->read(reader, &viewing->routing, sampler, &ignored);
    sampler_finish(sampler, reader->end_ps, &end_ps, &ignored);
    return end_ps;
}

/* Each view has a reader of its own, which takes no notes, while the real one waits. */
static int show_view(void *context, const struct view *view, int64_t *end_ps, struct error *err)
{
    struct capture *capture = context;
    int64_t from_ps = capture->reader.from_ps;
    struct viewing viewing = {.view = view, .routing = *view->routing};
    struct reader *reader = &viewing.reader;
    *reader = (struct reader){
        .path = capture->reader.path,
        .stream = {.spool = capture->spool.pipe ? &capture->spool : NULL, .is_preview = true},
        .sample_hz = capture->asked_sample_hz,
        .from_ps = view->routing->start_ps > from_ps ? view->routing->start_ps : from_ps,
    };
    const struct format *format = format_detect(reader, err);
    int result = format ? format->open(reader, err) : -1;
    reader->sample_hz = capture->reader.sample_hz;
    if (result == 0 && reader->signals.count != capture->reader.signals.count)
        result = FAIL(err, STATUS_USAGE, "it changed while it was being read");
    if (result == 0)
        *end_ps = read_view(capture, &viewing, format);
    close_reader(reader, format);
    return result;
}

static int read_header(struct capture *capture, const struct capture_options *options,
                       struct error *err)
{
    struct reader *reader = &capture->reader;
    if (spool_is_needed(reader->path)) {
        if (spool_open(&capture->spool, reader->path, err) < 0)
            return -1;
        reader->stream.spool = &capture->spool;
    }
    capture->format = format_detect(reader, err);
    if (!capture->format || capture->format->open(reader, err) < 0)
        return -1;
    if (options->sample_hz > 0)
        reader->sample_hz = options->sample_hz;
    const struct routing_request request = {
        .signals = &reader->signals,
        .profile = options->profile,
        .maps = options->maps,
        .map_count = options->map_count,
        .resolution_ps = capture_source(capture).resolution_ps,
        .keeps_start = !isnan(options->from_s),
        .viewer = {show_view, capture},
        .remarks = reader->remarks,
        .warnings = reader->warnings,
    };
    if (routing_find(&capture->routing, &request, err) < 0)
        return -1;
    capture->spool.keeping = false;
    if (capture->routing.start_ps > reader->from_ps)
        reader->from_ps = capture->routing.start_ps;
    return 0;
}

struct capture *capture_open(const char *path, const struct capture_options *options,
                             struct notes *remarks, struct notes *warnings, struct error *err)
{
    struct capture *capture = calloc(1, sizeof *capture);
    if (!capture) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    capture->reader = (struct reader){
        .path = path,
        .sample_hz = options->sample_hz,
        .from_ps = window_edge(options->from_s, 0),
        .remarks = remarks,
        .warnings = warnings,
    };
    capture->asked_sample_hz = options->sample_hz;
    capture->to_ps = window_edge(options->to_s, INT64_MAX);
    if (read_header(capture, options, err) < 0) {
        name_the_file(capture, err);
        capture_close(capture);
        return NULL;
    }
    return capture;
}

struct pin_source capture_source(const struct capture *capture)
{
    double sample_hz = capture->reader.sample_hz;
    const struct routing *routing = &capture->routing;
    bool derived = routing->division.pixel_ps > 0;
    return (struct pin_source){
        .present = routing->present & ~(derived ? PIN_BIT(PIN_ENABLE) : 0),
        .declined = routing->declined,
        .has_spare_wires = routing->has_spare_wires,
        .clock_is_derived = derived,
        .resolution_ps = sample_hz > 0 ? llround(PS_PER_S / sample_hz) : 0,
    };
}

void capture_channel_bits(const struct capture *capture, unsigned bits[3])
{
    memcpy(bits, capture->routing.channel_bits, sizeof capture->routing.channel_bits);
}

int capture_read(struct capture *capture, struct pin_sink sink, int64_t *end_ps, struct error *err)
{
    struct reader *reader = &capture->reader;
    struct sampler *sampler = &capture->sampler;
    capture->divider = (struct divider){.division = capture->routing.division, .sink = sink};
    *sampler = (struct sampler){
        .sink = capture_source(capture).clock_is_derived ? divider_sink(&capture->divider) : sink,
        .inverted = capture->routing.inverted,
        .from_ps = reader->from_ps,
        .to_ps = capture->to_ps,
        .remarks = reader->remarks,
        .warnings = reader->warnings,
    };
    sampler_start(sampler);
    int result = capture->format->read(reader, &capture->routing, sampler, err);
    sampler_flush(sampler);
    /* Damage beyond the window does not matter. */
    if (result < 0 && !sampler->done)
        return name_the_file(capture, err);
    if (reader->stream.cut_off && !sampler->done)
        notes_add(reader->warnings, "%s is cut off; it is read as far as it goes", reader->path);
    reader->fault_line = 0;
    if (sampler_finish(sampler, reader->end_ps, end_ps, err) < 0)
        return name_the_file(capture, err);
    divider_finish(&capture->divider);
    if (capture->divider.output.time_ps > *end_ps)
        *end_ps = capture->divider.output.time_ps;
    return 0;
}

void capture_close(struct capture *capture)
{
    if (!capture)
        return;
    close_reader(&capture->reader, capture->format);
    spool_close(&capture->spool);
    free(capture);
}
