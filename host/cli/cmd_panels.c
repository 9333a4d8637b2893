#include <stdlib.h>
#include <string.h>

#include "host/cli/cli.h"
#include "host/plan/plan.h"
#include "host/report/json.h"

/* In the list of all panels, one with more modes than this shows only its default. */
#define MOST_MODES_LISTED 16

static const char *const bus_names[] = {"rgb", "8080", "spi"};

static struct profile *load_mode(const char *panel, const char *mode, const char *set,
                                 struct error *err)
{
    char target[4200];
    snprintf(target, sizeof target, "%s:%s", panel, mode);
    return profile_load(target, &set, set != NULL, NULL, err);
}

/* The values of each option that this mode takes. */
static void add_options(struct json_builder *json, cJSON *mode, const char *panel,
                        const char *mode_name, const struct profile_menu *menu)
{
    cJSON *options = json_add_object(json, mode, "options");
    for (const struct profile_choice *option = menu->choices + 1;
         option < menu->choices + menu->count; option++) {
        cJSON *values = json_add_array(json, options, option->name);
        for (size_t i = 0; i < option->count; i++) {
            char set[80];
            struct error refusal;
            snprintf(set, sizeof set, "%s=%s", option->name, option->values[i]);
            struct profile *profile = load_mode(panel, mode_name, set, &refusal);
            if (profile)
                json_add_text(json, values, NULL, option->values[i]);
            free(profile);
        }
    }
}

static cJSON *add_mode(struct json_builder *json, cJSON *modes, const struct profile *profile)
{
    cJSON *mode = json_add_object(json, modes, NULL);
    json_add_text(json, mode, "name", profile->mode);
    json_add_text(json, mode, "bus", bus_names[profile->bus]);
    json_add_number(json, mode, "data_bits", profile->data_bits);
    json_add_number(json, mode, "width", profile->width);
    json_add_number(json, mode, "height", profile->height);
    cJSON *able = json_add_array(json, mode, "boards");
    for (size_t i = 0; i < board_count; i++) {
        struct plan plan;
        struct error refusal;
        if (plan_make(&plan, profile, &boards[i], CORNER_TYP, false, NULL, &refusal) == 0)
            json_add_text(json, able, NULL, boards[i].name);
    }
    return mode;
}

/* Leaves out the modes that the profile refuses, and fails if that is all of them. */
static int add_panel(struct json_builder *json, cJSON *panels, const char *name, struct error *err)
{
    static struct profile_menu menu;
    if (profile_list_choices(&menu, name, err) < 0)
        return -1;
    cJSON *panel = json_add_object(json, panels, NULL), *modes = NULL;
    for (size_t i = 0; i < menu.choices[0].count; i++) {
        struct profile *profile = load_mode(name, menu.choices[0].values[i], NULL, err);
        if (!profile)
            continue;
        if (!modes) {
            json_add_text(json, panel, "id", profile->id);
            json_add_text(json, panel, "name", profile->name);
            json_add_number(json, panel, "width", profile->width);
            json_add_number(json, panel, "height", profile->height);
            json_add(json, panel, "generic", cJSON_CreateBool(profile->generic));
            modes = json_add_array(json, panel, "modes");
        }
        add_options(json, add_mode(json, modes, profile), name, profile->mode, &menu);
        free(profile);
    }
    return json->out_of_memory ? FAIL_NO_MEMORY(err) : modes ? 0 : -1;
}

static const cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static int print_list(const cJSON *list, const char *separator)
{
    int used = 0;
    for (const cJSON *item = list->child; item; item = item->next)
        used += printf("%s%s", used ? separator : "", item->valuestring);
    return used;
}

static void print_mode(const cJSON *mode, int name_width)
{
    printf("  %-*s %-4s %2d bits  ", name_width, member(mode, "name")->valuestring,
           member(mode, "bus")->valuestring, member(mode, "data_bits")->valueint);
    const cJSON *able = member(mode, "boards");
    int used = able->child ? print_list(able, ", ") : printf("no board");
    for (const cJSON *option = member(mode, "options")->child; option; option = option->next) {
        if (cJSON_GetArraySize(option) < 2)
            continue;
        used += printf("%*s%s=", used < 24 ? 25 - used : 1, "", option->string);
        used += print_list(option, "|");
    }
    putchar('\n');
}

static void print_heading(const cJSON *panel)
{
    int width = member(panel, "width")->valueint, height = member(panel, "height")->valueint;
    bool has_one_size = true;
    for (const cJSON *mode = member(panel, "modes")->child; mode; mode = mode->next)
        has_one_size &=
            member(mode, "width")->valueint == width && member(mode, "height")->valueint == height;
    printf("%s: %s", member(panel, "id")->valuestring, member(panel, "name")->valuestring);
    if (has_one_size)
        printf(", %dx%d", width, height);
    puts(cJSON_IsTrue(member(panel, "generic")) ? " (typical values, not a datasheet)" : "");
}

static void print_modes(const cJSON *panel)
{
    const cJSON *modes = member(panel, "modes");
    int name_width = 10;
    for (const cJSON *mode = modes->child; mode; mode = mode->next) {
        int length = (int)strlen(member(mode, "name")->valuestring);
        name_width = length > name_width ? length : name_width;
    }
    for (const cJSON *mode = modes->child; mode; mode = mode->next)
        print_mode(mode, name_width);
}

static void print_summary(const cJSON *panel)
{
    const cJSON *modes = member(panel, "modes");
    int count = cJSON_GetArraySize(modes);
    bool is_long = count > MOST_MODES_LISTED;
    putchar(' ');
    for (const cJSON *mode = modes->child; mode; mode = is_long ? NULL : mode->next)
        printf(" %s", member(mode, "name")->valuestring);
    if (is_long)
        printf(" and %d more modes, which 'dotclk panels %s' lists", count - 1,
               member(panel, "id")->valuestring);
    const char *heading = "; options:";
    for (const cJSON *option = member(modes->child, "options")->child; option;
         option = option->next) {
        if (cJSON_GetArraySize(option) < 2)
            continue;
        printf("%s %s", heading, option->string);
        heading = "";
    }
    putchar('\n');
}

static void print_panels(const cJSON *panels, bool briefly)
{
    for (const cJSON *panel = panels->child; panel; panel = panel->next) {
        print_heading(panel);
        (briefly ? print_summary : print_modes)(panel);
    }
    puts("\nChoose with PANEL:MODE and --set OPTION=VALUE. The first of each is the default.");
    if (briefly)
        puts("'dotclk panels PANEL' gives each mode's bus and boards, and each option's values.");
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    struct json_builder json = {0};
    cJSON *root = cJSON_CreateObject(), *panels = json_add_array(&json, root, "panels");
    int status = STATUS_OK;
    char name[64];
    if (arguments->operand_count)
        status = add_panel(&json, panels, arguments->operands[0], err);
    for (size_t i = 0; !arguments->operand_count && status == 0 && profile_builtin(i, name); i++)
        status = add_panel(&json, panels, name, err);
    if (status == 0 && cli_flag(arguments, "json"))
        return json_print(&json, root, stdout, err);
    if (status == 0)
        print_panels(panels, arguments->operand_count == 0);
    cJSON_Delete(root);
    return status;
}

const struct cli_command cmd_panels = {
    .name = "panels",
    .operands = "[PANEL]",
    .min_operands = 0,
    .max_operands = 1,
    .summary = "List the panels and their modes",
    .description =
        "PANEL is one built-in panel, or a profile's path. With it, or with --json, each\n"
        "mode has its bus, the boards that can drive it, and its options' values.\n",
    .examples = "dotclk panels\n"
                "dotclk panels vesa\n"
                "dotclk panels ./mine.ini --json\n",
    .options = (const struct cli_option[]){OPTION_JSON, OPTIONS_END},
    .run = run,
};
