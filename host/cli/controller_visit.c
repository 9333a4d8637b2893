#include "host/cli/controller_visit.h"

#include <math.h>

#include "host/cli/play/player.h"
#include "host/report/json.h"

#define BYTES_PER_REMARK 64

/* The checker can judge what was done only by a whole frame that follows it. */
#define FRAMES_AFTER 2.1

static int visit(struct session *session, struct player *player,
                 int (*act)(struct session *session, const void *context, struct error *err),
                 const void *context, struct error *err)
{
    if (session_open(session, false, err) < 0 ||
        (player &&
         player_run(player, session->drive, session->port, session->simulation, NULL, err) < 0) ||
        act(session, context, err) < 0)
        return -1;
    if (session->simulated && player &&
        port_sleep(session->port, setup_frames_time(&session->setup, FRAMES_AFTER), err) < 0)
        return -1;
    return session_finish(session, err) < 0 ? -1 : session_write(session, err);
}

int visit_controller(struct session *session, const struct cli_arguments *arguments,
                     int (*act)(struct session *session, const void *context, struct error *err),
                     const void *context, struct error *err)
{
    const char *picture = cli_value(arguments, "picture");
    struct player *player = NULL;
    session->setup.keeps_init = true;
    if (picture) {
        struct playlist list = {
            .names = &picture, .count = 1, .options = setup_picture_options(&session->setup)};
        struct play_options options = {.delay_s = NAN, .frames = 1};
        player = player_open(&session->setup, &list, &options, &session->report->warnings, err);
        if (!player)
            return -1;
    }
    int status = visit(session, player, act, context, err);
    player_close(player);
    return status;
}

int visit_report_bytes(struct report *report, const char *key, const uint8_t *bytes, size_t count,
                       struct error *err)
{
    struct json_builder json = {0};
    cJSON_DeleteItemFromObjectCaseSensitive(report->extra, key);
    cJSON *array = json_add_array(&json, report->extra, key);
    char line[3 * BYTES_PER_REMARK + 1];
    for (size_t i = 0; i < count; i++) {
        size_t column = i % BYTES_PER_REMARK;
        json_add_number(&json, array, NULL, bytes[i]);
        snprintf(line + 3 * column, sizeof line - 3 * column, " %02X", bytes[i]);
        if (count <= BYTES_PER_REMARK && i + 1 == count)
            notes_add(&report->remarks, "%s:%s", key, line);
        else if (column + 1 == BYTES_PER_REMARK || i + 1 == count)
            notes_add(&report->remarks, "%s[%zu]:%s", key, i - column, line);
    }
    return json.out_of_memory ? FAIL_NO_MEMORY(err) : 0;
}
