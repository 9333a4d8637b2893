#include "host/cli/overwrite.h"

#include <dirent.h>
#include <fnmatch.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/image/picture.h"
#include "host/profile/read/source.h"

/* The files of a Saleae export, which is named by its folder or by any one of them. */
#define CHANNEL_FILES "@(digital|analog)_+([0-9]).bin"

static const char *const output_options[] = {"output", "junit", "html", "png", "vcd"};
static const char *const picture_options[] = {"expect", "picture"};

static bool is_same(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool leads_to(const char *path, const struct stat *file)
{
    struct stat status;
    return path && stat(path, &status) == 0 && is_same(&status, file);
}

/* `exempt` is an output option that may replace this input, or NULL. Only a regular file holds
 * anything to lose, so /dev/null or a terminal may be named twice. */
static int refuse_input(const struct cli_arguments *arguments, const char *input,
                        const char *exempt, struct error *err)
{
    struct stat file, printed;
    bool is_piped = strcmp(input, "-") == 0;
    if ((is_piped ? fstat(STDIN_FILENO, &file) : stat(input, &file)) != 0 || !S_ISREG(file.st_mode))
        return 0;
    const char *name = is_piped ? "standard input" : input;
    for (size_t i = 0; i < COUNT_OF(output_options); i++) {
        const char *option = output_options[i], *path = cli_value(arguments, option);
        if (leads_to(path, &file) && !(exempt && strcmp(option, exempt) == 0))
            return FAIL(err, STATUS_USAGE,
                        "--%s %s would overwrite an input: it is the same file as %s", option, path,
                        name);
    }
    if (fstat(STDOUT_FILENO, &printed) == 0 && is_same(&printed, &file))
        return FAIL(err, STATUS_USAGE, "standard output is the same file as an input, %s", name);
    return 0;
}

int cli_refuse_overwriting(const struct cli_arguments *arguments, const char *input,
                           struct error *err)
{
    return refuse_input(arguments, input, NULL, err);
}

static int refuse_capture(const struct cli_arguments *arguments, const char *capture,
                          struct error *err)
{
    char copy[PATH_MAX], path[PATH_MAX + NAME_MAX + 2];
    snprintf(copy, sizeof copy, "%s", capture);
    const char *slash = strrchr(capture, '/');
    bool is_channel = fnmatch(CHANNEL_FILES, slash ? slash + 1 : capture, FNM_EXTMATCH) == 0;
    const char *folder = is_channel ? dirname(copy) : capture;
    int result = cli_refuse_overwriting(arguments, capture, err);
    DIR *entries = opendir(folder);
    if (!entries)
        return result;
    for (const struct dirent *entry; result == 0 && (entry = readdir(entries));) {
        snprintf(path, sizeof path, "%s/%s", folder, entry->d_name);
        if (fnmatch(CHANNEL_FILES, entry->d_name, FNM_EXTMATCH) == 0)
            result = cli_refuse_overwriting(arguments, path, err);
    }
    closedir(entries);
    return result;
}

static int refuse_picture(const struct cli_arguments *arguments, const char *picture,
                          struct error *err)
{
    bool is_file = picture && strncmp(picture, PATTERN_PREFIX, strlen(PATTERN_PREFIX)) != 0;
    return is_file ? cli_refuse_overwriting(arguments, picture, err) : 0;
}

static int refuse_profile(const struct cli_command *command, const struct cli_arguments *arguments,
                          const char *target, struct error *err)
{
    struct profile_source source;
    struct error unknown; /* loading the profile will report it */
    if (profile_source_find(&source, target, &unknown) < 0 || source.bytes)
        return 0;
    return refuse_input(arguments, source.origin, command->saves_target ? "output" : NULL, err);
}

/* Whether operand `index` is of that kind in a usage line such as "TARGET [PICTURE...]". */
static bool operand_is(const struct cli_command *command, size_t index, const char *kind)
{
    const char *word = command->operands;
    for (const char *space; index > 0 && (space = strchr(word, ' ')); index--)
        word = space + 1;
    return strncmp(word + (*word == '['), kind, strlen(kind)) == 0;
}

static int refuse_operand(const struct cli_command *command, const struct cli_arguments *arguments,
                          size_t index, struct error *err)
{
    const char *operand = arguments->operands[index];
    if (operand_is(command, index, "TARGET") || operand_is(command, index, "PANEL"))
        return refuse_profile(command, arguments, operand, err);
    if (operand_is(command, index, "CAPTURE"))
        return refuse_capture(arguments, operand, err);
    if (operand_is(command, index, "PICTURE"))
        return refuse_picture(arguments, operand, err);
    return operand_is(command, index, "FILE") ? cli_refuse_overwriting(arguments, operand, err) : 0;
}

/* A file that does not exist yet is known by its folder and its name. */
static bool are_one_output(const char *a, const char *b)
{
    struct stat status;
    if (stat(a, &status) == 0)
        return S_ISREG(status.st_mode) && leads_to(b, &status);
    char copies[2][PATH_MAX];
    snprintf(copies[0], PATH_MAX, "%s", a);
    snprintf(copies[1], PATH_MAX, "%s", b);
    const char *slash_a = strrchr(a, '/'), *slash_b = strrchr(b, '/');
    return strcmp(slash_a ? slash_a + 1 : a, slash_b ? slash_b + 1 : b) == 0 &&
           stat(dirname(copies[0]), &status) == 0 && leads_to(dirname(copies[1]), &status);
}

static int refuse_shared_outputs(const struct cli_arguments *arguments, struct error *err)
{
    for (size_t i = 0; i < COUNT_OF(output_options); i++) {
        const char *first = cli_value(arguments, output_options[i]);
        for (size_t j = i + 1; first && j < COUNT_OF(output_options); j++) {
            const char *second = cli_value(arguments, output_options[j]);
            if (second && are_one_output(first, second))
                return FAIL(err, STATUS_USAGE, "--%s %s and --%s %s are the same file",
                            output_options[i], first, output_options[j], second);
        }
    }
    return 0;
}

int cli_refuse_overwrites(const struct cli_command *command, const struct cli_arguments *arguments,
                          struct error *err)
{
    for (size_t i = 0; i < arguments->operand_count; i++)
        if (refuse_operand(command, arguments, i, err) < 0)
            return -1;
    for (size_t i = 0; i < COUNT_OF(picture_options); i++)
        if (refuse_picture(arguments, cli_value(arguments, picture_options[i]), err) < 0)
            return -1;
    return refuse_shared_outputs(arguments, err);
}
