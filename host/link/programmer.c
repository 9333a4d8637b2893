#include "host/link/programmer.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/base/file.h"

/* iceprog waits 3 ms or more for each page of 256 bytes, and a flash up to 2 s for each 64 kB that
 * it erases. That comes to some 12 s for this many bytes. */
#define USUAL_DEADLINE_S 60
#define BYTES_PER_DEADLINE (256 << 10)

static bool is_installed(const char *program)
{
    for (const char *folder = getenv("PATH"); folder && *folder;) {
        char path[PATH_MAX];
        int length = (int)strcspn(folder, ":");
        snprintf(path, sizeof path, "%.*s/%s", length, folder, program);
        if (length > 0 && access(path, X_OK) == 0)
            return true;
        folder += length + (folder[length] == ':');
    }
    return false;
}

const char *programmer_find(const char *named, struct error *err)
{
    const char *program = named ? named : is_installed("iceprog") ? "iceprog" : "openFPGALoader";
    if (is_installed(program))
        return program;
    if (named)
        error_set(err, STATUS_USAGE, "%s is not installed", named);
    else
        error_set(err, STATUS_USAGE,
                  "neither iceprog nor openFPGALoader is installed; on Debian, run "
                  "'sudo apt install fpga-icestorm'");
    return NULL;
}

double programmer_usual_deadline_s(const struct bitstream *bitstream)
{
    return USUAL_DEADLINE_S * ceil((double)bitstream->size / BYTES_PER_DEADLINE);
}

static bool is_iceprog(const struct flashing *flashing)
{
    return strcmp(flashing->program, "iceprog") == 0;
}

/* Over SPI, openFPGALoader ignores a serial number, so the chip goes by its address. Version 0.10
 * would read a leading zero there as octal. */
static void start_loader_command(struct command *command, const struct flashing *flashing)
{
    const struct device *device = &flashing->device;
    command_add(command, "%s", flashing->program);
    command_add(command, "--board=ice40_generic");
    if (device->address)
        command_add(command, "--busdev-num=%u:%u", device->bus, device->address);
    else if (flashing->lacks_address)
        command_add(command, "--busdev-num=BUS:ADDRESS");
    if (device->vendor) {
        command_add(command, "--vid=0x%04x", device->vendor);
        command_add(command, "--pid=0x%04x", device->product);
    }
}

void programmer_command(struct command *command, const struct flashing *flashing)
{
    command->count = 0;
    if (is_iceprog(flashing)) {
        command_add(command, "%s", flashing->program);
        command_add(command, "-d");
        command_add(command, "%s", flashing->device.name);
    } else {
        start_loader_command(command, flashing);
        command_add(command, "--write-flash");
        command_add(command, "--verify");
    }
    command_add(command, "%s", flashing->bitstream.path);
}

static int compare(const struct bitstream *bitstream, const char *path, struct error *err)
{
    size_t size, same = 0;
    char *bytes = file_read(path, bitstream->size, &size, err);
    if (!bytes) {
        err->status = STATUS_LINK;
        return -1;
    }
    while (same < size && bytes[same] == bitstream->bytes[same])
        same++;
    free(bytes);
    if (size < bitstream->size)
        return FAIL(err, STATUS_LINK, "only %zu of the %zu bytes could be read back from the flash",
                    size, bitstream->size);
    if (same < size)
        return FAIL(err, STATUS_LINK, "the flash differs from the bitstream at byte %zu", same);
    return 0;
}

/* openFPGALoader exits 0 after a failed write, verify or read of an iCE40's flash. */
static int write_and_read_back(struct command *command, const struct flashing *flashing,
                               struct error *err)
{
    const char *folder = getenv("TMPDIR");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/dotclk-flash-XXXXXX.bin",
             folder && *folder == '/' ? folder : "/tmp");
    int file = mkstemps(path, (int)strlen(".bin"));
    if (file < 0)
        return FAIL(err, STATUS_USAGE, "cannot make %s: %s", path, strerror(errno));
    close(file);
    int result = command_run(command, flashing->deadline_s, err);
    if (result == 0) {
        command->count = 0;
        start_loader_command(command, flashing);
        command_add(command, "--dump-flash");
        command_add(command, "--file-size=%zu", flashing->bitstream.size);
        command_add(command, "%s", path);
        result = command_run(command, flashing->deadline_s, err);
    }
    if (result == 0)
        result = compare(&flashing->bitstream, path, err);
    unlink(path);
    return result;
}

int programmer_write(const struct flashing *flashing, struct error *err)
{
    struct command command;
    programmer_command(&command, flashing);
    if (is_iceprog(flashing)) /* It reads back by itself, and exits 3 on a difference. */
        return command_run(&command, flashing->deadline_s, err);
    return write_and_read_back(&command, flashing, err);
}
