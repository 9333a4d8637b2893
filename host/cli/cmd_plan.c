#include <stdlib.h>
#include <strings.h>

#include "host/cli/outputs.h"
#include "host/cli/target.h"
#include "host/report/json.h"

static int describe(struct report *report, const struct profile *profile, const struct board *board,
                    struct error *err)
{
    report_set_title(report, profile);
    snprintf(report->source, sizeof report->source, "%s", board->name);
    struct json_builder json = {0};
    cJSON *facts = json_add_array(&json, report->extra, "unconfirmed");
    for (size_t i = 0; i < profile->unconfirmed.count; i++) {
        json_add_text(&json, facts, NULL, profile->unconfirmed.text[i]);
        notes_add(&report->remarks, "unconfirmed: %s", profile->unconfirmed.text[i]);
    }
    return json.out_of_memory ? FAIL_NO_MEMORY(err) : 0;
}

static int plan_and_print(const struct cli_arguments *arguments, const struct profile *profile,
                          struct report *report, struct error *err)
{
    const char *name = cli_value(arguments, "board");
    const struct board *board =
        name && strcasecmp(name, no_board.name) == 0 ? &no_board : board_find(name, err);
    struct cli_outputs outputs = {0};
    struct plan plan;
    struct error refusal;
    int status = -1;
    if (board && cli_outputs_open(&outputs, arguments, err) == 0) {
        /* A plan that breaks a limit is still worth seeing, before the reason it is refused. */
        bool refused = cli_make_plan(&plan, arguments, profile, board, report, &refusal) < 0;
        bool printable = report->check_count > 0;
        if (printable && describe(report, profile, board, err) == 0)
            status = cli_outputs_write(&outputs, report, err);
        if (refused && (status >= 0 || !printable)) {
            *err = refusal;
            status = -1;
        }
    }
    cli_outputs_discard(&outputs);
    return status;
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    struct profile *profile = cli_load_profile(arguments, arguments->operands[0], err);
    struct report *report = profile ? report_new(REPORT_PLAN, err) : NULL;
    int status = report ? plan_and_print(arguments, profile, report, err) : -1;
    report_free(report);
    free(profile);
    return status;
}

const struct cli_command cmd_plan = {
    .name = "plan",
    .operands = "TARGET",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Show the timing that a board would make, against each limit",
    .description =
        "Needs no board. The shortest and the longest cycle are judged, not the mean.\n"
        "--set with one value asks for it; with three, or with ROW.min or ROW.max, it\n"
        "changes the limit. A request that breaks a limit exits 1 and names the nearest\n"
        "legal value.\n"
        "--board none judges the timing as asked, with no board's rounding or limits:\n"
        "a steady clock with an even duty, and data that changes on the other edge.\n",
    .examples = "dotclk plan PANEL\n"
                "dotclk plan PANEL:MODE --board olimex-hx8k --corner fast\n"
                "dotclk plan ./mine.ini --board none --set dotclk=8MHz\n"
                "dotclk plan ./mine.ini --set dotclk=7MHz --set h_total=420 --json\n",
    .options = (const struct cli_option[]){OPTION_BOARD, OPTION_SET, OPTION_CORNER, OPTION_FORCE,
                                           OPTION_JSON, OPTION_JUNIT, OPTION_HTML, OPTIONS_END},
    .run = run,
};
