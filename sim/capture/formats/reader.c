#include "sim/capture/formats/reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "host/base/quantity.h"

#define MAGIC(text) text, sizeof(text) - 1
#define UNPACK_IT "; unpack it into a pipe, and give - as the capture"

static const struct {
    const char *magic;
    size_t size;
    const struct format *format;
    const char *refusal; /* follows "this is " */
} signatures[] = {
    {MAGIC("PK\3\4"), &session_format, NULL},
    {MAGIC("<SALEAE>"), &saleae_binary_format, NULL},
    {MAGIC("\0\0\0\0\0\0\0\1\x49"), &fst_format, NULL}, /* a header block of 329 bytes */
    {MAGIC("\xFE\0\0\0"), &fst_format, NULL},           /* the same, wrapped in gzip */
    {MAGIC("GHDLwave"), NULL, "a GHDL .ghw file; run the simulation with --vcd or --fst"},
    {MAGIC("\x01\x38"), NULL, "a GTKWave LXT file; export it as VCD or FST"},
    {MAGIC("\x13\x80"), NULL, "a GTKWave LXT2 file; convert it with lxt2vcd"},
    {MAGIC("VZ\0"), NULL, "a GTKWave VZT file; convert it with vzt2vcd"},
    {MAGIC("\xFD\x37zXZ"), NULL, "packed with xz" UNPACK_IT},
    {MAGIC("BZh"), NULL, "packed with bzip2" UNPACK_IT},
    {MAGIC("\x28\xB5\x2F\xFD"), NULL, "packed with zstd" UNPACK_IT},
    {MAGIC("\x89PNG"), NULL, "a picture, not a waveform"},
    {MAGIC("\xFF\xD8\xFF"), NULL, "a picture, not a waveform"},
    {MAGIC("Sample in Buffer"), NULL, "the CSV of Vivado's ILA; export the data as VCD"},
};

/* Closed formats, which only their names give away. */
static const struct {
    const char *extension;
    const char *refusal;
} closed_formats[] = {
    {".logicdata", "a Saleae Logic 1 session; export the data as CSV or VCD"},
    {".wlf", "a ModelSim or Questa log; convert it with wlf2vcd"},
    {".fsdb", "a Verdi database; convert it with fsdb2vcd"},
    {".vpd", "a VCS database; convert it with vpd2vcd"},
    {".wdb", "a Vivado database; write a VCD with open_vcd and log_vcd"},
    {".trn", "an Xcelium database; convert it with simvisdbutil"},
    {".kvdat", "a Kingst session; export the data as CSV"},
    {".stp", "a Signal Tap file; export it as VCD"},
    {".gtkw", "GTKWave's view settings; give the VCD or FST file that they name"},
};

static const char *refusal_by_name(const char *path)
{
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(closed_formats); i++)
        if (strcasecmp(extension, closed_formats[i].extension) == 0)
            return closed_formats[i].refusal;
    return NULL;
}

static const struct format *detect_text(const char *text, size_t size)
{
    size_t start = 0;
    while (start < size && (unsigned char)text[start] <= ' ')
        start++;
    /* Some tools print a line of their own before a VCD on standard output. */
    if ((start < size && text[start] == '$') || memmem(text, size, MAGIC("\n$timescale")) ||
        memmem(text, size, MAGIC("\n$var ")))
        return &vcd_format;
    if (memchr(text, '\0', size))
        return NULL;
    bool has_columns = memchr(text, ',', size) || memchr(text, ';', size) ||
                       memchr(text, '\t', size) || memchr(text, '|', size);
    return has_columns ? &csv_format : NULL;
}

static const struct format *refuse(const char *what, struct error *err)
{
    error_set(err, STATUS_USAGE, "this is %s", what);
    return NULL;
}

const struct format *format_detect(struct reader *reader, struct error *err)
{
    struct stat status;
    if (strcmp(reader->path, "-") != 0 && stat(reader->path, &status) == 0 &&
        S_ISDIR(status.st_mode))
        return &saleae_binary_format;
    if (stream_open(&reader->stream, reader->path, err) < 0)
        return NULL;
    const char *bytes = reader->stream.next;
    size_t size = (size_t)(reader->stream.end - bytes);
    if (size == 0)
        return refuse("empty", err);
    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (size >= signatures[i].size &&
            memcmp(bytes, signatures[i].magic, signatures[i].size) == 0)
            return signatures[i].format ? signatures[i].format : refuse(signatures[i].refusal, err);
    const struct format *format = detect_text(bytes, size);
    const char *refusal = refusal_by_name(reader->path);
    if (refusal && format != &vcd_format)
        return refuse(refusal, err);
    return format ? format : refuse("not " KNOWN_FORMATS, err);
}

void *reader_new_state(struct reader *reader, size_t size, struct error *err)
{
    reader->state = calloc(1, size);
    if (!reader->state)
        (void)FAIL_NO_MEMORY(err);
    return reader->state;
}

double reader_parse_rate(const char *text)
{
    double hertz;
    enum unit unit;
    struct error ignored;
    bool usable = quantity_parse(text, &hertz, &unit, &ignored) == 0 &&
                  (unit == UNIT_HZ || unit == UNIT_NONE) && hertz >= MIN_SAMPLE_HZ &&
                  hertz <= MAX_SAMPLE_HZ;
    return usable ? hertz : 0;
}

int reader_choose_rate(struct reader *reader, double stated_hz, struct error *err)
{
    if (reader->sample_hz == 0)
        reader->sample_hz = stated_hz;
    if (reader->sample_hz == 0)
        return FAIL(err, STATUS_USAGE, "it states no usable sample rate; give --sample-rate");
    if (stated_hz > 0 && fabs(reader->sample_hz / stated_hz - 1) > 1e-9)
        notes_add(reader->warnings,
                  "%s states a sample rate of %s; --sample-rate rescales its times", reader->path,
                  quantity_format(stated_hz, UNIT_HZ).text);
    return 0;
}

int64_t reader_time_shift(const struct reader *reader, int64_t begin_ps)
{
    if (begin_ps >= 0)
        return 0;
    notes_add(reader->remarks, "Times count from the capture's start, %s before its trigger",
              quantity_format((double)-begin_ps / PS_PER_S, UNIT_S).text);
    return -begin_ps;
}
