#include <stdlib.h>
#include <string.h>

#include "host/cli/cli.h"
#include "host/cli/flash_guards.h"

/* A programmer would take the first chip that fits, so it is given the address of the only one. A
 * dry run goes on with the string as it is if nothing fits. */
static int find_named(struct flashing *flashing, const char *named, bool dry_run, struct error *err)
{
    struct device_query query;
    struct device_list found;
    if (devices_parse(&query, named, err) < 0)
        return -1;
    if (devices_match(&found, &query, err) < 0) {
        flashing->device = query.wanted;
        flashing->lacks_address = query.form == 's' || query.has_index;
        return dry_run ? 0 : -1;
    }
    flashing->device = found.devices[0];
    if (found.count == 1)
        return 0;
    error_set(err, STATUS_USAGE, "%zu devices fit %s, so none is touched; name one:", found.count,
              named);
    for (size_t i = 0; i < found.count; i++)
        error_append(err, "\n  --device %s  (%s)", found.devices[i].name,
                     found.devices[i].description);
    return -1;
}

static int find_programmer(struct flash_job *job, const char *named, bool dry_run,
                           struct error *err)
{
    const struct board *board = job->board;
    job->is_named = named != NULL;
    if (named && strcmp(named, "sim") == 0)
        return FAIL(err, STATUS_USAGE, "the simulated board needs no bitstream");
    if (named)
        return find_named(&job->flashing, named, dry_run, err);
    if (!flash_has_own_programmer(board))
        return FAIL(err, STATUS_USAGE,
                    "the %s is programmed through a separate FTDI adapter on its PGM1 header, not "
                    "through the %s; name the adapter with --device ('dotclk doctor' lists them)",
                    board->name, devices_chip_name(board));
    struct device_list attached;
    if (devices_find(&attached, err) < 0 && !dry_run)
        return -1;
    if (dry_run && devices_count(&attached, board) == 0) {
        char usual[24];
        snprintf(usual, sizeof usual, "i:0x%04x:0x%04x", FTDI_VENDOR, board->usb_product);
        return find_named(&job->flashing, usual, dry_run, err);
    }
    const struct device *only = devices_choose(&attached, board, err);
    if (only)
        job->flashing.device = *only;
    return only ? 0 : -1;
}

static int confirm(const struct flash_job *job, struct error *err)
{
    if (flash_ask_after(job, err) < 0) {
        error_prefix(err, "the bitstream is written, but then: ");
        return -1;
    }
    puts("The bitstream is written, and the board answers.");
    return STATUS_OK;
}

/* A programmer that fails or is stopped may leave its chip holding the FPGA in reset. */
static int explain_failed_write(const struct flash_job *job, struct error *err)
{
    if (err->status == STATUS_LINK)
        error_append(err, "\nThe flash may hold no bitstream now. %s in again, and flash once more",
                     flash_has_own_programmer(job->board)
                         ? "Check the cable, plug the board"
                         : "Check the wires to PGM1 and the board's\n5 V supply, plug the adapter");
    return -1;
}

static int flash(struct flash_job *job, const struct cli_arguments *arguments, struct error *err)
{
    struct flashing *flashing = &job->flashing;
    bool dry_run = cli_flag(arguments, "dry-run");
    const char *file = cli_value(arguments, "bitstream");
    if (bitstream_load(&flashing->bitstream, job->board, file, err) < 0)
        return -1;
    flashing->deadline_s = programmer_usual_deadline_s(&flashing->bitstream);
    if (cli_seconds(arguments, "timeout", "120s", &flashing->deadline_s, err) < 0 ||
        find_programmer(job, cli_value(arguments, "device"), dry_run, err) < 0)
        return -1;
    flashing->program = programmer_find(cli_value(arguments, "programmer"), err);
    if (!flashing->program ||
        (!dry_run && !cli_flag(arguments, "force") && flash_ask_before(job, err) < 0))
        return -1;
    struct command command;
    programmer_command(&command, flashing);
    command_print(&command, stdout);
    putchar('\n');
    fflush(stdout);
    if (dry_run)
        return STATUS_OK;
    if (programmer_write(flashing, err) < 0)
        return explain_failed_write(job, err);
    if (job->has_link)
        return confirm(job, err);
    puts("The bitstream is written. 'dotclk doctor' tests the board.");
    return STATUS_OK;
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    struct flash_job job = {.board = board_find(cli_value(arguments, "board"), err)};
    int status = job.board ? flash(&job, arguments, err) : -1;
    free(job.flashing.bitstream.bytes);
    return status;
}

static const struct cli_option options[] = {
    OPTION_BOARD,
    {"device", "DEVICE", "the FTDI chip that reaches the flash, as a libftdi string", 0},
    {"bitstream", "FILE", "write this in place of the board's own", 0},
    {"programmer", "iceprog|openFPGALoader", "by default, the first that is installed", 0},
    {"dry-run", NULL, "print the programmer's command, and write nothing", 0},
    {"force", NULL, "do not ask which board it is, or whether a panel is on", 0},
    {"timeout", "TIME", "stop a programmer that takes longer; default 60s", 0},
    OPTIONS_END,
};

const struct cli_command cmd_flash = {
    .name = "flash",
    .operands = "",
    .summary = "Load the bitstream into a board's flash",
    .description =
        "One bitstream serves every panel, so this is needed once. It is refused while a\n"
        "panel is on. The olimex-hx8k needs a second FTDI adapter on its PGM1 header,\n"
        "named with --device. A string that fits several chips is refused. --dry-run\n"
        "opens chips to read their names, but claims none.\n",
    .examples = "dotclk flash\n"
                "dotclk flash --dry-run\n"
                "dotclk flash --board olimex-hx8k --device d:003/007\n",
    .options = options,
    .run = run,
};
