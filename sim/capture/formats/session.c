#include "sim/capture/formats/session.h"

#include <ini.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_SETTINGS_SIZE (1 << 20)

struct settings_parser {
    struct reader *reader;
    struct error *err;
    bool failed;
};

int session_refuse_damage(const char *cause, struct error *err)
{
    return FAIL(err, STATUS_USAGE, "this zip file is damaged or cut off: %s", cause);
}

int session_reach(struct reader *reader, uint64_t samples, struct error *err)
{
    double end_ps = (double)samples * (PS_PER_S / reader->sample_hz);
    if (end_ps > (double)MAX_TIME_PS)
        return FAIL(err, STATUS_USAGE, "it is longer than the limit of 53 days");
    reader->end_ps = llrint(end_ps);
    return 0;
}

static int on_setting(void *context, const char *section, const char *key, const char *value)
{
    struct settings_parser *parser = context;
    struct session *session = parser->reader->state;
    if (parser->failed || strcmp(section, session->kind->section) != 0)
        return 1;
    if (strcmp(key, "samplerate") == 0)
        session->stated_hz = reader_parse_rate(value);
    else
        parser->failed = session->kind->take_setting(parser->reader, key, value, parser->err) < 0;
    return 1;
}

/* DSView indents some keys, which the INI parser would take as more of the value before. */
static char *unindent(char *text)
{
    char *kept = text;
    for (const char *next = text; *next; next++)
        if (*next != ' ' || (kept > text && kept[-1] != '\n'))
            *kept++ = *next;
    *kept = '\0';
    return text;
}

static int read_settings(struct reader *reader, struct error *err)
{
    const struct session *session = reader->state;
    zip_file_t *file = zip_fopen(session->archive, session->kind->settings_member, 0);
    if (!file)
        return session_refuse_damage(zip_strerror(session->archive), err);
    char *text = calloc(MAX_SETTINGS_SIZE + 1, 1);
    zip_int64_t size = text ? zip_fread(file, text, MAX_SETTINGS_SIZE) : -1;
    struct settings_parser parser = {reader, err, size < 0 || size == MAX_SETTINGS_SIZE};
    if (parser.failed)
        session_refuse_damage("its metadata is unreadable, or over 1 MB", err);
    else
        ini_parse_string(unindent(text), on_setting, &parser);
    free(text);
    zip_fclose(file);
    return parser.failed ? -1 : 0;
}

static const struct session_kind *find_kind(zip_t *archive, struct error *err)
{
    static const struct session_kind *const kinds[] = {&sigrok_session, &dsview_session};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (zip_name_locate(archive, kinds[i]->settings_member, 0) >= 0)
            return kinds[i];
    const char *what = "a zip file, but not a sigrok or DSView session; unpack it";
    if (zip_name_locate(archive, "meta.json", 0) >= 0)
        what = "a Saleae Logic 2 session; choose File > Export Data, and export CSV or binary";
    else if (zip_name_locate(archive, "[Content_Types].xml", 0) >= 0 ||
             zip_name_locate(archive, "mimetype", 0) >= 0)
        what = "an office document; save the sheet as CSV";
    error_set(err, STATUS_USAGE, "this is %s", what);
    return NULL;
}

static int open_session(struct reader *reader, struct error *err)
{
    struct session *session = reader_new_state(reader, sizeof *session, err);
    int file = session ? stream_as_file(&reader->stream, err) : -1;
    if (file < 0)
        return -1;
    int fault = 0;
    session->archive = zip_fdopen(file, 0, &fault);
    if (!session->archive) {
        close(file);
        return session_refuse_damage("its directory cannot be read", err);
    }
    if (!(session->kind = find_kind(session->archive, err)))
        return -1;
    if (!(session->state = calloc(1, session->kind->state_size)))
        return FAIL_NO_MEMORY(err);
    if (read_settings(reader, err) < 0 || session->kind->check_settings(reader, err) < 0)
        return -1;
    return reader_choose_rate(reader, session->stated_hz, err);
}

static int read_session(struct reader *reader, const struct routing *routing,
                        struct sampler *sampler, struct error *err)
{
    const struct session *session = reader->state;
    return session->kind->read(reader, routing, sampler, err);
}

static void close_session(struct reader *reader)
{
    struct session *session = reader->state;
    free(session->state);
    if (session->archive)
        zip_discard(session->archive);
}

const struct format session_format = {open_session, read_session, close_session};
