#include <stdlib.h>
#include <string.h>

#include "host/cli/outputs.h"
#include "host/cli/overwrite.h"
#include "host/exchange/describe.h"
#include "host/exchange/import.h"

/* Beyond this many, a list that nobody asked for hides the message above it. */
#define MOST_LISTED 12

static int vet_include(const void *arguments, const char *path, struct error *err)
{
    return cli_refuse_overwriting(arguments, path, err);
}

static int read_file(struct timing_list *list, const struct cli_arguments *arguments,
                     struct error *err)
{
    static const char *folders[CLI_MAX_ARGUMENTS], *defines[CLI_MAX_ARGUMENTS];
    const char *path = arguments->operands[0];
    struct import_source source = {
        .path = strcmp(path, "-") == 0 ? "standard input" : path,
        .follow_includes = true,
        .vet_include = vet_include,
        .context = arguments,
        .folders = folders,
        .folder_count = cli_values(arguments, "include", folders),
        .defines = defines,
        .define_count = cli_values(arguments, "define", defines),
    };
    char *bytes = file_read(path, IMPORT_MAX_BYTES, &source.size, err);
    source.bytes = bytes;
    int result = bytes ? import_read(list, &source, err) : -1;
    free(bytes);
    cli_warn(&list->warnings);
    return result;
}

static void list_others(const struct timing_list *list, const bool *matches, int chosen)
{
    size_t others = 0;
    for (size_t i = 0; i < list->count; i++) {
        if ((matches && !matches[i]) || (int)i == chosen)
            continue;
        if (others == 0 && chosen >= 0)
            fprintf(stderr, "dotclk: took timing %d, %s%s; --name picks another:\n", chosen + 1,
                    list->timings[chosen]->name,
                    list->timings[chosen]->native ? ", which the file prefers" : "");
        if (others++ < MOST_LISTED)
            describe_timing(list, i, stderr);
    }
    if (others > MOST_LISTED)
        fprintf(stderr, "and %zu more, which --list shows\n", others - MOST_LISTED);
}

/* With no path, the profile goes to standard output, unless JSON does. */
static int write_profile(const struct profile *profile, const struct cli_arguments *arguments,
                         struct error *err)
{
    const char *path = cli_value(arguments, "output");
    struct output_file file = {0};
    if (!path && cli_flag(arguments, "json"))
        return 0;
    if (path && output_open(&file, path, err) < 0)
        return -1;
    FILE *stream = path ? file.stream : stdout;
    fprintf(stream,
            "; Imported. A row marked 'target' is a value to match, not a datasheet's limit:\n"
            "; counts exactly, and the clock to within %g %% (the setting clock_tolerance).\n\n",
            100 * profile->clock_tolerance);
    profile_write(profile, stream);
    return path ? cli_commit_profile(&file, path, err) : 0;
}

static int convert(const struct timing_list *list, int chosen,
                   const struct cli_arguments *arguments, struct error *err)
{
    static struct notes warnings;
    struct profile *profile = import_profile(list->timings[chosen], &warnings, err);
    for (size_t i = 0; i < warnings.count; i++)
        fprintf(stderr, "dotclk: warning: %s: %s\n", list->timings[chosen]->place,
                warnings.text[i]);
    int result = profile ? write_profile(profile, arguments, err) : -1;
    if (result == 0 && cli_flag(arguments, "json")) {
        result = describe_as_json(list, chosen, &warnings, stdout, err);
    } else if (result == 0 && cli_flag(arguments, "output")) {
        printf("Wrote %s from\n", cli_value(arguments, "output"));
        describe_timing(list, (size_t)chosen, stdout);
        for (size_t i = 0; i < profile->unconfirmed.count; i++)
            printf("Not in the source: %s.\n", profile->unconfirmed.text[i]);
    }
    free(profile);
    return result;
}

static int act(const struct timing_list *list, const struct cli_arguments *arguments,
               struct error *err)
{
    if (cli_flag(arguments, "list") && cli_flag(arguments, "json"))
        return describe_as_json(list, -1, NULL, stdout, err);
    if (cli_flag(arguments, "list")) {
        for (size_t i = 0; i < list->count; i++)
            describe_timing(list, i, stdout);
        return STATUS_OK;
    }
    bool matches[IMPORT_MAX_TIMINGS];
    const char *name = cli_value(arguments, "name");
    int chosen = import_choose(list, name, matches);
    list_others(list, chosen < 0 ? NULL : matches, chosen);
    if (chosen < 0)
        return FAIL(err, STATUS_USAGE, "%s has no timing '%s'; give a label, name or number above",
                    arguments->operands[0], name);
    return convert(list, chosen, arguments, err);
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    static struct timing_list list;
    if (cli_flag(arguments, "list") && cli_flag(arguments, "output"))
        return FAIL(err, STATUS_USAGE, "--list writes no profile, so it takes no -o");
    int status = read_file(&list, arguments, err) < 0 ? -1 : act(&list, arguments, err);
    timing_list_free(&list);
    return status;
}

const struct cli_command cmd_import = {
    .name = "import",
    .operands = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Make a profile from a device tree, modeline, EDID or the like",
    .description = "FILE is device tree source or a .dtb, modelines, fb.modes, an EDID in binary\n"
                   "or hex, a Raspberry Pi's config.txt, or anything that export writes. Its\n"
                   "content tells which. '-' is standard input. A single value becomes a target\n"
                   "that 'dotclk check' matches: counts exactly, and the clock to within 1 %.\n",
    .examples = "dotclk import board.dts -o mine.ini\n"
                "dotclk import board.dts --list\n"
                "dotclk import overlay.dts -D PIXEL_CLOCK=9000000 --name timing1 -o mine.ini\n"
                "cvt 800 480 | dotclk import - -o mine.ini\n",
    .options =
        (const struct cli_option[]){
            {"output", "FILE", "write the profile there, and not to standard output", 'o'},
            {"name", "NAME", "pick a timing by its label, name or number", 0},
            {"list", NULL, "list the file's timings", 0},
            {"define", "NAME=VALUE", "define a device tree macro; may be repeated", 'D'},
            {"include", "FOLDER", "look there for includes; may be repeated", 'I'},
            OPTION_JSON,
            OPTIONS_END,
        },
    .run = run,
};
