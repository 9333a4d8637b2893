/* Building JSON by the reports' conventions, such as a report's `extra`. */
#ifndef DOTCLK_REPORT_JSON_H
#define DOTCLK_REPORT_JSON_H

#include <cJSON.h>
#include <stdbool.h>
#include <stdio.h>

#include "host/base/error.h"

/* Remembers a failure, so that it is tested once at the end. Starts zeroed. */
struct json_builder {
    bool out_of_memory;
};

/* In all of these, `key` is NULL if the parent is an array. Takes ownership of `item`. */
void json_add(struct json_builder *builder, cJSON *parent, const char *key, cJSON *item);
cJSON *json_add_object(struct json_builder *builder, cJSON *parent, const char *key);
cJSON *json_add_array(struct json_builder *builder, cJSON *parent, const char *key);

/* NAN, an infinity, NULL and "" give null. */
void json_add_number(struct json_builder *builder, cJSON *parent, const char *key, double value);
void json_add_text(struct json_builder *builder, cJSON *parent, const char *key, const char *text);

/* As an array of strings. */
void json_add_notes(struct json_builder *builder, cJSON *parent, const char *key,
                    const struct notes *notes);

/* Writes `root` as valid UTF-8, and frees it. */
int json_print(const struct json_builder *builder, cJSON *root, FILE *stream, struct error *err);

#endif
