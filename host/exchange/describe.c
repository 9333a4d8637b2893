#include "host/exchange/describe.h"

#include <math.h>
#include <string.h>

#include "host/report/json.h"

void describe_timing(const struct timing_list *list, size_t index, FILE *stream)
{
    const struct timing *timing = list->timings[index];
    const struct span *h = timing->h, *v = timing->v;
    int used = fprintf(stream, "%3zu  %s%s", index + 1, timing->labels, timing->name);
    fprintf(stream, "%*s", used < 32 ? 34 - used : 2, "");
    if (*timing->problem) {
        fprintf(stream, "unusable: %s\n", timing->problem);
        return;
    }
    fprintf(stream, "%.0f/%.0f/%.0f/%.0f x %.0f/%.0f/%.0f/%.0f  ", h[0].typ, h[1].typ, h[2].typ,
            h[3].typ, v[0].typ, v[1].typ, v[2].typ, v[3].typ);
    if (timing->clock.typ > 0)
        fprintf(stream, "%s  %.2f Hz", quantity_format(timing->clock.typ, UNIT_HZ).text,
                timing->clock.typ / timing_frame_clocks(timing));
    else
        fputs("no clock", stream);
    fprintf(stream, "%s%s%s\n", timing->interlaced ? "  interlaced" : "",
            timing->native ? "  native" : "", timing->disabled ? "  disabled" : "");
}

static void add_span(struct json_builder *json, cJSON *rows, enum row row, struct span span)
{
    cJSON *item = json_add_object(json, rows, row_name(row));
    json_add_number(json, item, "min", span.min);
    json_add_number(json, item, "typ", span.typ);
    json_add_number(json, item, "max", span.max);
}

static void add_settings(struct json_builder *json, cJSON *item, const struct timing *timing)
{
    static const char *const signals[] = {"hsync", "vsync", "de"};
    static const char *const uses[] = {"active-low", "active-high", "low", "high"};
    static const char *const edges[] = {NULL, "rising", "falling"};
    for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++)
        json_add_text(json, item, signals[signal],
                      timing->pin_stated[signal] ? uses[timing->pins[signal]] : NULL);
    json_add_text(json, item, "latch_edge", edges[timing->latch]);
    json_add_number(json, item, "data_bits", timing->data_bits ? (double)timing->data_bits : NAN);
    json_add(json, item, "interlaced", cJSON_CreateBool(timing->interlaced));
}

static void add_timing(struct json_builder *json, cJSON *timings, const struct timing *timing)
{
    cJSON *item = json_add_object(json, timings, NULL);
    json_add_text(json, item, "name", timing->name);
    cJSON *labels = json_add_array(json, item, "labels");
    char words[sizeof timing->labels], *rest = memcpy(words, timing->labels, sizeof words);
    for (const char *label; (label = strsep(&rest, " ")) && *label;)
        json_add_text(json, labels, NULL, label);
    json_add(json, item, "native", cJSON_CreateBool(timing->native));
    json_add(json, item, "disabled", cJSON_CreateBool(timing->disabled));
    json_add_text(json, item, "problem", timing->problem);
    add_settings(json, item, timing);
    cJSON *rows = json_add_object(json, item, "rows");
    add_span(json, rows, ROW_DOTCLK, timing->clock);
    for (enum part part = 0; part < PART_COUNT; part++)
        add_span(json, rows, timing_row(part, true), timing->h[part]);
    for (enum part part = 0; part < PART_COUNT; part++)
        add_span(json, rows, timing_row(part, false), timing->v[part]);
    add_span(json, rows, ROW_FRAME_RATE,
             span_single(timing->clock.typ / timing_frame_clocks(timing)));
}

static void add_notes(struct json_builder *json, cJSON *array, const struct notes *notes)
{
    for (size_t i = 0; notes && i < notes->count; i++)
        json_add_text(json, array, NULL, notes->text[i]);
}

int describe_as_json(const struct timing_list *list, int chosen, const struct notes *warnings,
                     FILE *stream, struct error *err)
{
    struct json_builder json = {0};
    cJSON *root = cJSON_CreateObject();
    json_add_text(&json, root, "format", list->format);
    json_add_number(&json, root, "chosen", chosen < 0 ? NAN : (double)chosen);
    cJSON *timings = json_add_array(&json, root, "timings");
    for (size_t i = 0; i < list->count; i++)
        add_timing(&json, timings, list->timings[i]);
    cJSON *remarks = json_add_array(&json, root, "warnings");
    add_notes(&json, remarks, &list->warnings);
    add_notes(&json, remarks, warnings);
    return json_print(&json, root, stream, err);
}
