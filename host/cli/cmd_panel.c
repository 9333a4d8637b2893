#include <stdlib.h>
#include <string.h>

#include "host/cli/controller_visit.h"
#include "host/report/json.h"

#define MAX_ACTIONS 16

enum need { NEEDS_DCS, NEEDS_DEVICE_CODE, NEEDS_SLEEP, NEEDS_STANDBY };

struct request;
struct action {
    const char *name;
    enum need need;
    enum dcs_code command; /* for send_plain() */
    int (*run)(struct session *session, const struct request *request, struct error *err);
};

struct request {
    const struct action *action;
    unsigned first_row, last_row;
};

static int identify(struct session *session, const struct request *request, struct error *err)
{
    (void)request;
    const struct dcs_settings *dcs = &session->profile->dcs;
    uint8_t code[sizeof dcs->id + 1] = {0};
    enum identity identity;
    if (controller_identify(session->drive, code, &identity, err) < 0)
        return -1;
    if (identity == IDENTITY_SILENT)
        return FAIL(err, STATUS_LINK,
                    "nothing answers: every byte of the device code reads %02X\nCheck the panel's "
                    "supply, its straps, and the select, read and data wires; a level shifter must "
                    "pass data both ways",
                    code[0]);
    if (visit_report_bytes(session->report, "device_code", code, dcs->id_length, err) < 0)
        return -1;
    struct check *check = report_add_rule(session->report, "device_code");
    check->verdict = identity == IDENTITY_MATCHES ? VERDICT_PASS : VERDICT_FAIL;
    check->failures = identity != IDENTITY_MATCHES;
    if (identity == IDENTITY_MATCHES) {
        notes_add(&session->report->remarks, "that is the controller of %s",
                  session->profile->name);
        return 0;
    }
    int used = snprintf(check->detail, sizeof check->detail,
                        "another chip answers; this panel's controller gives");
    for (size_t i = 0; i < dcs->id_length; i++)
        used += snprintf(check->detail + used, sizeof check->detail - (size_t)used, " %02X",
                         dcs->id[i]);
    return 0;
}

static int read_status(struct session *session, const struct request *request, struct error *err)
{
    enum { DISPLAY_ON = 0x04, AWAKE = 0x10, PARTIAL = 0x20, IDLE = 0x40 };
    uint8_t mode;
    if (controller_read(session->drive, &(struct step){.value = request->action->command}, &mode, 1,
                        err) < 0 ||
        visit_report_bytes(session->report, "power_mode", &mode, 1, err) < 0)
        return -1;
    notes_add(&session->report->remarks, "the controller is %s, with its display %s, in %s mode%s",
              mode & AWAKE ? "awake" : "asleep", mode & DISPLAY_ON ? "on" : "off",
              mode & PARTIAL ? "partial" : "normal", mode & IDLE ? ", idle (eight colours)" : "");
    return 0;
}

static int measure_rate(struct session *session, const struct request *request, struct error *err)
{
    (void)request;
    double hz;
    if (controller_measure_refresh(session->drive, &hz, err) < 0)
        return -1;
    struct json_builder json = {0};
    cJSON_DeleteItemFromObjectCaseSensitive(session->report->extra, "frame_rate");
    json_add_number(&json, session->report->extra, "frame_rate", hz);
    notes_add(&session->report->remarks, "frame_rate: %s, from TE",
              quantity_format(hz, UNIT_HZ).text);
    return json.out_of_memory ? FAIL_NO_MEMORY(err) : 0;
}

static int send_plain(struct session *session, const struct request *request, struct error *err)
{
    return controller_send(session->drive, &(struct step){.value = request->action->command}, err);
}

static int set_partial(struct session *session, const struct request *request, struct error *err)
{
    /* The rows are the memory's, which the vertical flip lays over the glass from its far end. */
    const struct dcs_settings *dcs = &session->profile->dcs;
    struct placement glass = dcs_placement(session->profile);
    bool flips = dcs->rotation[0] & ~dcs->unused_mode_bits & MODE_FLIP_VERTICAL;
    unsigned top = flips ? glass.memory_height - glass.height - glass.y : glass.y;
    struct step rows =
        dcs_range_step(DCS_PARTIAL_AREA, top + request->first_row, top + request->last_row);
    return controller_send(session->drive, &rows, err) < 0 ? -1 : send_plain(session, request, err);
}

static int go_to_sleep(struct session *session, const struct request *request, struct error *err)
{
    bool deep = request->action->need == NEEDS_STANDBY;
    return (deep ? controller_standby : controller_sleep)(session->drive, err);
}

static int wake(struct session *session, const struct request *request, struct error *err)
{
    (void)request;
    bool lit;
    if (controller_wake(session->drive, &lit, err) < 0)
        return -1;
    if (!lit)
        notes_add(&session->report->remarks,
                  "the panel is awake, and stays dark until 'dotclk show' gives it a picture");
    return 0;
}

static const struct action actions[] = {
    {"identify", NEEDS_DEVICE_CODE, 0, identify},
    {"status", NEEDS_DCS, DCS_GET_POWER_MODE, read_status},
    {"frame-rate", NEEDS_DCS, 0, measure_rate},
    {"sleep", NEEDS_SLEEP, 0, go_to_sleep},
    {"standby", NEEDS_STANDBY, 0, go_to_sleep},
    {"wake", NEEDS_SLEEP, 0, wake},
    {"partial", NEEDS_DCS, DCS_PARTIAL_MODE, set_partial},
    {"normal", NEEDS_DCS, DCS_NORMAL_MODE, send_plain},
    {"idle", NEEDS_DCS, DCS_IDLE_ON, send_plain},
    {"idle-off", NEEDS_DCS, DCS_IDLE_OFF, send_plain},
};

/* NULL if the profile has it. */
static const char *what_is_lacking(const struct profile *profile, enum need need)
{
    const struct sequence *sequences = profile->sequences;
    if (need == NEEDS_SLEEP || need == NEEDS_STANDBY) {
        if (sequences[SEQUENCE_SLEEP].count == 0 || sequences[SEQUENCE_WAKE].count == 0)
            return "sleep and wake sequences";
        return need == NEEDS_SLEEP || sequences[SEQUENCE_STANDBY].count ? NULL
                                                                        : "a standby sequence";
    }
    if (profile->bus == BUS_RGB)
        return "a command bus";
    return need == NEEDS_DEVICE_CODE && profile->dcs.id_length == 0 ? "a device code" : NULL;
}

static bool read_rows(struct request *request, const char *text, unsigned height)
{
    char *dash, *end;
    if (*text != '=')
        return false;
    unsigned long first = strtoul(text + 1, &dash, 10);
    if (dash == text + 1 || *dash != '-')
        return false;
    unsigned long last = strtoul(dash + 1, &end, 10);
    request->first_row = (unsigned)first;
    request->last_row = (unsigned)last;
    return end > dash + 1 && *end == '\0' && first < height && last < height;
}

static int read_request(struct request *request, const char *word, const struct profile *profile,
                        struct error *err)
{
    size_t length = strcspn(word, "=");
    const struct action *action = actions;
    while (action < actions + COUNT_OF(actions) &&
           (strlen(action->name) != length || strncasecmp(action->name, word, length) != 0))
        action++;
    if (action == actions + COUNT_OF(actions) || (word[length] && action->run != set_partial))
        return FAIL(err, STATUS_USAGE, "no action '%s'; 'dotclk panel --help' lists them", word);
    const char *lacking = what_is_lacking(profile, action->need);
    if (lacking)
        return FAIL(err, STATUS_USAGE, "'%s' needs %s, which %s does not have", action->name,
                    lacking, profile->id);
    request->action = action;
    if (action->run == set_partial && !read_rows(request, word + length, profile->height))
        return FAIL(err, STATUS_USAGE, "'%s' must be partial=FIRST-LAST, with rows from 0 to %u",
                    word, profile->height - 1);
    return 0;
}

/* `context` is a list of requests, ended by one with no action. */
static int run_requests(struct session *session, const void *context, struct error *err)
{
    for (const struct request *request = context; request->action; request++) {
        if (request->action->run(session, request, err) < 0)
            return -1;
        const struct check *code = report_find(session->report, "device_code");
        if (code && code->verdict == VERDICT_FAIL)
            break;
    }
    return 0;
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    struct request requests[MAX_ACTIONS + 1] = {0};
    struct session session = {0};
    int status = session_prepare(&session, arguments, arguments->operands[0], err);
    for (size_t i = 1; i < arguments->operand_count && status == 0; i++)
        status = read_request(&requests[i - 1], arguments->operands[i], session.profile, err);
    if (status == 0)
        status = visit_controller(&session, arguments, run_requests, requests, err);
    session_close(&session);
    return status;
}

static const struct cli_option options[] = {OPTIONS_VISIT, OPTIONS_END};

const struct cli_command cmd_panel = {
    .name = "panel",
    .operands = "TARGET ACTION...",
    .min_operands = 2,
    .max_operands = 1 + MAX_ACTIONS,
    .summary = "Identify a panel's controller, or change its power or display mode",
    .description =
        "The actions run in order. A panel that is off is powered up first, and stays on.\n"
        "  identify            read the device code, and compare it with the profile's\n"
        "  status              read whether it is awake, on, partial or idle\n"
        "  frame-rate          measure the refresh rate from TE\n"
        "  sleep               backlight off and sleep; the picture is kept\n"
        "  standby             deep standby; the picture is lost\n"
        "  wake                from either of those\n"
        "  partial=FIRST-LAST  show only these rows\n"
        "  normal              show all rows again\n"
        "  idle, idle-off      eight colours, or all of them\n",
    .examples =
        "dotclk panel PANEL identify\n"
        "dotclk panel PANEL sleep\n"
        "dotclk panel PANEL partial=100-199 idle --device sim --picture a.jpg --png b.png\n",
    .options = options,
    .run = run,
};
