#include <stdlib.h>
#include <string.h>

#include "host/cli/target.h"
#include "host/report/json.h"
#include "host/report/wording.h"
#include "host/touch/xpt2046.h"
#include "host/wiring/wiring.h"

#define PAGE_COLUMNS 80

static const char *or_dash(const char *text)
{
    return *text ? text : "-";
}

static void print_row(const char *pin, const char *label, const char *signal, const char *header,
                      const char *remark)
{
    printf("%-7s %-8s %-10s %-*s%s\n", or_dash(pin), or_dash(label), or_dash(signal),
           *remark ? 11 : 0, or_dash(header), remark);
}

static void print_item(const char *text)
{
    size_t column = (size_t)printf("  -");
    for (size_t length; *text; text += length + (text[length] == ' ')) {
        length = strcspn(text, " ");
        if (column + length + 2 > PAGE_COLUMNS)
            column = (size_t)printf("\n   ") - 1;
        column += (size_t)printf(" %.*s", (int)length, text);
    }
    puts(".");
}

static void print_notes(const char *heading, const struct notes *notes)
{
    printf("\n%s\n", heading);
    for (size_t i = 0; i < notes->count; i++)
        print_item(notes->text[i]);
}

static void print_touch_wires(void)
{
    printf("\nFor 'dotclk touch': a further FT232H, with no wire to the board\n%-16s %-10s %s\n",
           "Touch adapter", "XPT2046", "Remark");
    for (const struct touch_wire *wire = touch_wires; wire < touch_wires + touch_wire_count; wire++)
        printf("%-16s %-*s%s\n", wire->adapter_pin, *wire->remark ? 11 : 0,
               or_dash(wire->module_pin), wire->remark);
}

static void print_table(const struct wiring *wiring, const struct board *board,
                        const struct profile *profile)
{
    printf("%s, mode %s, on the %s\n\n", profile->name, profile->mode, board->title);
    print_row("Pin", "Label", "Signal", "Header", "Remark");
    for (size_t i = 0; i < wiring->count; i++) {
        const struct connection *connection = &wiring->connections[i];
        print_row(connection->panel.number, connection->panel.label, connection->panel.signal,
                  connection->board.header, connection->remark);
    }
    if (wiring->link_count > 0)
        printf("\n%-16s %-10s %-11s%s\n", "FT232H", "Signal", "Header", "Remark");
    for (const struct link_connection *link = wiring->link;
         link < wiring->link + wiring->link_count; link++)
        printf("%-16s %-10s %-*s%s\n", link->chip_pin, link->signal, *link->remark ? 11 : 0,
               or_dash(link->board.header), link->remark);
    if (profile->touch != TOUCH_NONE)
        print_touch_wires();
    print_notes("Warnings", &wiring->warnings);
    print_notes("Notes", &wiring->advice);
    struct sentence grounds = {"Join the panel's grounds to all of"};
    for (size_t i = 0; i < wiring->ground_count; i++)
        sentence_add(&grounds, "%s %s", i ? "," : "", wiring->grounds[i]);
    print_item(grounds.text);
}

static void add_board_side(struct json_builder *json, cJSON *item, const struct header_pin *pin,
                           const char *remark)
{
    json_add_text(json, item, "header_pin", pin->header);
    json_add_text(json, item, "fpga_pin", pin->package_pin);
    json_add_text(json, item, "remark", remark);
}

static void add_connections(struct json_builder *json, cJSON *root, const struct wiring *wiring)
{
    cJSON *list = json_add_array(json, root, "connections");
    for (size_t i = 0; i < wiring->count; i++) {
        const struct connection *connection = &wiring->connections[i];
        cJSON *item = json_add_object(json, list, NULL);
        json_add_text(json, item, "pin", connection->panel.number);
        json_add_text(json, item, "label", connection->panel.label);
        json_add_text(json, item, "signal", connection->panel.signal);
        json_add_text(json, item, "kind", connection_kind_name(connection->kind));
        if (connection->panel.millivolts != 0)
            json_add_number(json, item, "volts", connection->panel.millivolts / 1000.0);
        if (connection->kind == CONNECTION_STRAP)
            json_add_text(json, item, "tie", connection->wire.strap_level ? "high" : "low");
        add_board_side(json, item, &connection->board, connection->remark);
    }
    list = json_add_array(json, root, "link");
    for (size_t i = 0; i < wiring->link_count; i++) {
        cJSON *item = json_add_object(json, list, NULL);
        json_add_text(json, item, "pin", wiring->link[i].chip_pin);
        json_add_text(json, item, "signal", wiring->link[i].signal);
        add_board_side(json, item, &wiring->link[i].board, wiring->link[i].remark);
    }
}

static void add_touch_wires(struct json_builder *json, cJSON *root, const struct profile *profile)
{
    cJSON *list = json_add_array(json, root, "touch");
    for (size_t i = 0; profile->touch != TOUCH_NONE && i < touch_wire_count; i++) {
        cJSON *item = json_add_object(json, list, NULL);
        json_add_text(json, item, "adapter_pin", touch_wires[i].adapter_pin);
        json_add_text(json, item, "module_pin", touch_wires[i].module_pin);
        json_add_text(json, item, "remark", touch_wires[i].remark);
    }
}

static int print_json(const struct wiring *wiring, const struct board *board,
                      const struct profile *profile, struct error *err)
{
    struct json_builder json = {0};
    cJSON *root = cJSON_CreateObject();
    json_add_text(&json, root, "panel", profile->name);
    json_add_text(&json, root, "mode", profile->mode);
    json_add_text(&json, root, "board", board->name);
    add_connections(&json, root, wiring);
    add_touch_wires(&json, root, profile);
    cJSON *grounds = json_add_array(&json, root, "grounds");
    for (size_t i = 0; i < wiring->ground_count; i++)
        json_add_text(&json, grounds, NULL, wiring->grounds[i]);
    json_add_notes(&json, root, "warnings", &wiring->warnings);
    json_add_notes(&json, root, "notes", &wiring->advice);
    return json_print(&json, root, stdout, err);
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    const struct board *board = board_find(cli_value(arguments, "board"), err);
    struct profile *profile =
        board ? cli_load_profile(arguments, arguments->operands[0], err) : NULL;
    struct wiring *wiring = profile ? wiring_new(board, profile, err) : NULL;
    int status = wiring ? STATUS_OK : -1;
    if (wiring && cli_flag(arguments, "json"))
        status = print_json(wiring, board, profile, err);
    else if (wiring)
        print_table(wiring, board, profile);
    free(wiring);
    free(profile);
    return status;
}

const struct cli_command cmd_wiring = {
    .name = "wiring",
    .operands = "TARGET",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "List the wires from a panel's connector to a board's headers",
    .description = "With straps, supplies, the two enables and voltage warnings. The wiring can\n"
                   "differ from mode to mode. 'dotclk walk' tests it with a meter.\n",
    .examples = "dotclk wiring PANEL\n"
                "dotclk wiring PANEL:MODE --board olimex-hx8k --json\n",
    .options = (const struct cli_option[]){OPTION_BOARD, OPTION_SET, OPTION_JSON, OPTIONS_END},
    .run = run,
};
