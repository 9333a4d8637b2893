/* The report for scripts. docs/reports.md lists the keys, which must keep their meanings. */
#include <cJSON.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/report/figures.h"
#include "host/report/json.h"
#include "host/report/text.h"
#include "host/report/wording.h"

/* Enough for a picosecond in a second; drops the noise that arithmetic leaves in a double. */
#define SIGNIFICANT_DIGITS 13

void json_add(struct json_builder *builder, cJSON *parent, const char *key, cJSON *item)
{
    if (key ? cJSON_AddItemToObject(parent, key, item) : cJSON_AddItemToArray(parent, item))
        return;
    cJSON_Delete(item);
    builder->out_of_memory = true;
}

cJSON *json_add_object(struct json_builder *builder, cJSON *parent, const char *key)
{
    cJSON *object = cJSON_CreateObject();
    json_add(builder, parent, key, object);
    return builder->out_of_memory ? NULL : object;
}

cJSON *json_add_array(struct json_builder *builder, cJSON *parent, const char *key)
{
    cJSON *array = cJSON_CreateArray();
    json_add(builder, parent, key, array);
    return builder->out_of_memory ? NULL : array;
}

void json_add_number(struct json_builder *builder, cJSON *parent, const char *key, double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.*g", SIGNIFICANT_DIGITS, value);
    json_add(builder, parent, key,
             isfinite(value) ? cJSON_CreateNumber(strtod(text, NULL)) : cJSON_CreateNull());
}

void json_add_text(struct json_builder *builder, cJSON *parent, const char *key, const char *text)
{
    json_add(builder, parent, key, text && *text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

static void add_check(struct json_builder *json, cJSON *checks, const struct check *check)
{
    cJSON *object = json_add_object(json, checks, NULL);
    json_add_text(json, object, "name", check->name);
    json_add_text(json, object, "symbol", check->symbol);
    json_add_text(json, object, "unit", unit_name(check->unit));
    json_add_number(json, object, "min", check->min);
    json_add_number(json, object, "typ", check->typ);
    json_add_number(json, object, "max", check->max);
    json_add_number(json, object, "asked", check->asked);
    json_add_number(json, object, "measured_min", check->measured_min);
    json_add_number(json, object, "measured_max", check->measured_max);
    json_add_number(json, object, "mean", check->mean);
    json_add_number(json, object, "uncertainty", check->uncertainty);
    json_add_number(json, object, "margin", check_margin(check));
    json_add_text(json, object, "verdict", verdict_name(check->verdict));
    json_add_number(json, object, "failures", (double)check->failures);
    json_add_number(json, object, "first_failure_s", check->first_failure_s);
    json_add_number(json, object, "frame", check->frame < 0 ? NAN : (double)check->frame);
    json_add_number(json, object, "line", check->line < 0 ? NAN : (double)check->line);
    json_add_text(json, object, "detail", check->detail);
    json_add_text(json, object, "hint", check->hint);
    json_add(json, object, "required", cJSON_CreateBool(check->required));
}

static void add_picture(struct json_builder *json, cJSON *root, const struct report *report)
{
    static const char *const matches[] = {
        [PICTURE_NOT_COMPARED] = "not-compared",
        [PICTURE_EXACT] = "exact",
        [PICTURE_REDUCED] = "reduced",
        [PICTURE_DIFFERS] = "differs",
    };
    const struct image *image = &report->picture;
    if (!image->rgb && report->match == PICTURE_NOT_COMPARED) {
        json_add(json, root, "picture", cJSON_CreateNull());
        return;
    }
    cJSON *picture = json_add_object(json, root, "picture");
    json_add(json, picture, "exact", cJSON_CreateBool(report->match == PICTURE_EXACT));
    json_add_text(json, picture, "match", matches[report->match]);
    json_add_number(json, picture, "psnr_db", report->psnr_db);
    json_add_number(json, picture, "width", image->rgb ? (double)image->width : NAN);
    json_add_number(json, picture, "height", image->rgb ? (double)image->height : NAN);
}

static void add_push(struct json_builder *json, cJSON *root, const struct report *report)
{
    if (!report->push_bytes) {
        json_add(json, root, "push", cJSON_CreateNull());
        return;
    }
    cJSON *push = json_add_object(json, root, "push");
    json_add_number(json, push, "bytes", (double)report->push_bytes);
    json_add_number(json, push, "seconds", report->push_seconds);
}

static void add_command(struct json_builder *json, cJSON *commands,
                        const struct bus_command *command)
{
    cJSON *object = json_add_object(json, commands, NULL);
    json_add_number(json, object, "time_s", command->time_s);
    json_add_number(json, object, "wait_s", command->wait_s);
    json_add_number(json, object, "code",
                    command->code == COMMAND_NO_CODE ? NAN : (double)command->code);
    json_add_text(json, object, "name", command->name);
    json_add(json, object, "read", cJSON_CreateBool(command->is_read));
    json_add_number(json, object, "byte_count", (double)command->byte_count);
    cJSON *bytes = json_add_array(json, object, "bytes");
    for (size_t i = 0; i < command->byte_count && i < sizeof command->bytes; i++)
        json_add_number(json, bytes, NULL, command->bytes[i]);
}

void json_add_notes(struct json_builder *builder, cJSON *parent, const char *key,
                    const struct notes *notes)
{
    cJSON *array = json_add_array(builder, parent, key);
    for (size_t i = 0; i < notes->count; i++)
        json_add_text(builder, array, NULL, notes->text[i]);
}

static void add_report(struct json_builder *json, cJSON *root, const struct report *report)
{
    static const char *const kinds[] = {
        [REPORT_CHECK] = "check", [REPORT_PLAN] = "plan", [REPORT_MEASURE] = "measure"};
    json_add_text(json, root, "verdict", verdict_name(report_verdict(report)));
    json_add_text(json, root, "kind", kinds[report->kind]);
    json_add_text(json, root, "title", report->title);
    json_add_text(json, root, "source", report->source);
    json_add_number(json, root, "resolution_s", (double)report->signals.resolution_ps / PS_PER_S);
    json_add_number(json, root, "frames", (double)report->frames);
    json_add(json, root, "too_short", cJSON_CreateBool(report->too_short));
    json_add_text(json, root, "missing", say_missing(report).text);
    cJSON *checks = json_add_array(json, root, "checks");
    for (size_t i = 0; i < report->check_count; i++)
        add_check(json, checks, &report->checks[i]);
    add_picture(json, root, report);
    add_push(json, root, report);
    json_add_number(json, root, "commands_seen", (double)report->commands_seen);
    cJSON *commands = json_add_array(json, root, "commands");
    for (size_t i = 0; i < report->command_count; i++)
        add_command(json, commands, &report->commands[i]);
    json_add_notes(json, root, "warnings", &report->warnings);
    json_add_notes(json, root, "remarks", &report->remarks);
    for (const cJSON *item = report->extra->child; item; item = item->next)
        if (!cJSON_GetObjectItemCaseSensitive(root, item->string))
            json_add(json, root, item->string, cJSON_Duplicate(item, true));
}

int json_print(const struct json_builder *builder, cJSON *root, FILE *stream, struct error *err)
{
    char *text = builder->out_of_memory ? NULL : cJSON_Print(root);
    cJSON_Delete(root);
    if (!text)
        return FAIL_NO_MEMORY(err);
    text_write(stream, text, strlen(text));
    fputc('\n', stream);
    cJSON_free(text);
    return 0;
}

int report_write_json(const struct report *report, FILE *stream, struct error *err)
{
    struct json_builder json = {0};
    cJSON *root = cJSON_CreateObject();
    add_report(&json, root, report);
    return json_print(&json, root, stream, err);
}
