#include <cJSON.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "host/cli/cli.h"
#include "host/link/devices.h"
#include "host/link/trial.h"
#include "host/report/json.h"
#include "sim/board/sim_board.h"

/* Each step needs the one before, so the first that fails is the last. */
struct visit {
    const struct board *board;
    const char *device;
    struct device_list attached;
    struct sim_board *sim;
    struct port *port;
    struct link *link;
    struct notes warnings;
    cJSON *steps; /* NULL unless the output is JSON */
};

static PRINTF_LIKE(4, 5) void tell(struct visit *visit, const char *step, bool passed,
                                   const char *format, ...)
{
    char text[sizeof(struct error)];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    if (visit->steps) {
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddStringToObject(entry, "name", step);
        cJSON_AddStringToObject(entry, "verdict", passed ? "pass" : "fail");
        cJSON_AddStringToObject(entry, "detail", text);
        cJSON_AddItemToArray(visit->steps, entry);
        return;
    }
    bool colour = cli_colour(stdout);
    const char *ink = passed ? "\033[32m" : "\033[31m";
    printf("%s%s%s  %-10s %s\n", colour ? ink : "", passed ? "pass" : "FAIL",
           colour ? "\033[0m" : "", step, text);
    fflush(stdout);
}

static int find_device(struct visit *visit, struct error *err)
{
    if (!visit->device) {
        const struct device *only = devices_choose(&visit->attached, visit->board, err);
        if (!only)
            return -1;
        visit->device = only->name;
    }
    tell(visit, "device", true, "%s, as the %s", visit->device, visit->board->title);
    return 0;
}

static int open_port(struct visit *visit, struct error *err)
{
    if (strcmp(visit->device, "sim") != 0)
        visit->port = port_open_ftdi(visit->board, visit->device, err);
    else if ((visit->sim = sim_board_new(visit->board, NULL, err)))
        visit->port = port_open_sim(visit->board, visit->sim, err);
    if (!visit->port)
        return -1;
    tell(visit, "port", true, "permitted, free, and set up as %s",
         visit->board->link == LINK_UART ? "a UART" : "a FIFO");
    return 0;
}

static int meet_core(struct visit *visit, struct error *err)
{
    struct board_status status;
    visit->link = link_open(visit->port, visit->board, &visit->warnings, err);
    if (!visit->link && !visit->sim)
        port_blame_eeprom(visit->port, err);
    if (!visit->link || link_status(visit->link, &status, err) < 0)
        return -1;
    tell(visit, "bitstream", true, "dotclk's for %s, protocol version %d; %s%s", visit->board->name,
         PROTOCOL_VERSION,
         !status.power      ? "the panel is off"
         : status.backlight ? "the panel is on and lit"
                            : "the panel is on, with its backlight off",
         link_has_slow_rate(visit->link) ? ""
                                         : "; flash the board again to add the slower link mode");
    return 0;
}

static int try_link(struct visit *visit, struct error *err)
{
    struct link_trial trial;
    if (link_try(visit->link, visit->port, &trial, err) < 0)
        return -1;
    if (visit->warnings.count > 0)
        return FAIL(err, STATUS_LINK, "%s", visit->warnings.text[0]);
    if (trial.retries > 0)
        return FAIL(err, STATUS_LINK,
                    "it works, but had %u fault%s in %.0f kB; try a shorter cable, no hub%s",
                    trial.retries, trial.retries == 1 ? "" : "s", (double)trial.bytes * 1e-3,
                    visit->board->link == LINK_UART ? "" : ", and shorter wires to the FT232H");
    tell(visit, "link", true, "%.0f kB at %.3g MB/s, with no fault", (double)trial.bytes * 1e-3,
         trial.bytes_per_s * 1e-6);
    return 0;
}

static int examine(struct visit *visit, struct error *err)
{
    static const struct {
        const char *name;
        int (*run)(struct visit *visit, struct error *err);
    } steps[] = {
        {"device", find_device}, {"port", open_port}, {"bitstream", meet_core}, {"link", try_link}};
    int status = STATUS_OK;
    for (size_t i = 0; i < COUNT_OF(steps) && status == STATUS_OK; i++) {
        if (steps[i].run(visit, err) == 0)
            continue;
        tell(visit, steps[i].name, false, "%s", err->message);
        status = (int)err->status;
    }
    link_close(visit->link);
    port_close(visit->port);
    if (visit->sim)
        sim_board_free(visit->sim);
    return status;
}

static void list_devices(const struct device_list *attached, cJSON *root)
{
    cJSON *array = root ? cJSON_AddArrayToObject(root, "devices") : NULL;
    for (size_t i = 0; i < attached->count; i++) {
        const struct device *device = &attached->devices[i];
        if (!root) {
            printf("found %-10s %s%s\n", device->name, device->description,
                   device->permitted ? "" : " (no permission)");
            continue;
        }
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddStringToObject(entry, "device", device->name);
        cJSON_AddStringToObject(entry, "board", device->board->name);
        cJSON_AddStringToObject(entry, "description", device->description);
        cJSON_AddBoolToObject(entry, "permitted", device->permitted);
        cJSON_AddItemToArray(array, entry);
    }
}

/* With no --board, a device that is named by its address or is alone says which board it is. */
static void guess_board(struct visit *visit)
{
    for (size_t i = 0; i < visit->attached.count; i++) {
        const struct device *device = &visit->attached.devices[i];
        if (visit->device ? strcmp(visit->device, device->name) == 0 : visit->attached.count == 1)
            visit->board = device->board;
    }
}

static int print_json(cJSON *root, int status, struct error *err)
{
    cJSON_AddStringToObject(root, "verdict", status == STATUS_OK ? "pass" : "fail");
    return json_print(&(struct json_builder){0}, root, stdout, err) < 0 ? -1 : status;
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    struct visit visit = {.board = board_find(cli_value(arguments, "board"), err),
                          .device = cli_value(arguments, "device")};
    if (!visit.board)
        return -1;
    bool simulated = visit.device && strcmp(visit.device, "sim") == 0;
    if (!simulated && devices_find(&visit.attached, err) < 0)
        return -1;
    if (!cli_value(arguments, "board"))
        guess_board(&visit);
    cJSON *root = NULL;
    if (cli_flag(arguments, "json") && !(root = cJSON_CreateObject()))
        return FAIL_NO_MEMORY(err);
    list_devices(&visit.attached, root);
    visit.steps = root ? cJSON_AddArrayToObject(root, "checks") : NULL;
    int status = examine(&visit, err);
    return root ? print_json(root, status, err) : status;
}

static const struct cli_option options[] = {OPTION_BOARD, OPTION_DEVICE, OPTION_JSON, OPTIONS_END};

const struct cli_command cmd_doctor = {
    .name = "doctor",
    .operands = "",
    .summary = "Find the board, and say what keeps it from working",
    .description =
        "Lists the FTDI devices, then tests permissions, the port, the chip's EEPROM, the\n"
        "bitstream and the link, and stops at the first fault. A running panel is left\n"
        "as it is.\n",
    .examples = "dotclk doctor\n"
                "dotclk doctor --board olimex-hx8k --device d:003/007\n"
                "dotclk doctor --device sim\n",
    .options = options,
    .run = run,
};
