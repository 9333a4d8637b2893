#include <errno.h>
#include <string.h>

#include "host/cli/cli.h"
#include "host/cli/overwrite.h"

#define COMMAND(name) extern const struct cli_command cmd_##name;
#include "commands.h"
#undef COMMAND

#define COMMAND(name) &cmd_##name,
const struct cli_command *const cli_commands[] = {
#include "commands.h"
    NULL};

static void print_overview(FILE *stream)
{
    fputs("dotclk lights an LCD panel from a PC, and checks waveforms against its datasheet.\n\n"
          "Usage: dotclk COMMAND [ARGUMENT...] [OPTION...]\n\nCommands:\n",
          stream);
    for (const struct cli_command *const *command = cli_commands; *command; command++)
        fprintf(stream, "  %-9s %s\n", (*command)->name, (*command)->summary);
    fputs("\nTARGET is a built-in panel or a profile's path, with an optional :MODE.\n"
          "'dotclk COMMAND --help' gives a command's options and examples.\n\n"
          "Exit status:\n"
          "  0  done; every row that was seen passes\n"
          "  1  a limit is broken, or the picture differs\n"
          "  2  bad usage or an unreadable file\n"
          "  3  board or link fault\n"
          "  4  the capture shows too little to tell, or a required row is not seen\n",
          stream);
}

static void print_help(const struct cli_command *command)
{
    printf("Usage: dotclk %s %s%s[OPTION...]\n\n%s.\n", command->name, command->operands,
           *command->operands ? " " : "", command->summary);
    if (command->description)
        printf("\n%s", command->description);
    puts("\nOptions:");
    for (const struct cli_option *option = command->options; option->name; option++) {
        int used = option->letter ? printf("  -%c, ", option->letter) : printf("  ");
        used += printf("--%s %s", option->name, option->value ? option->value : "");
        printf("%*s%s\n", used < 27 ? 28 - used : 2, "", option->help);
    }
    puts("\nExamples:");
    for (const char *line = command->examples; *line;) {
        size_t length = strcspn(line, "\n");
        printf("  %.*s\n", (int)length, line);
        line += length + (line[length] != '\0');
    }
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static int run(int count, char **words, struct error *err)
{
    bool help = asks_for_help(words[0]) || strcmp(words[0], "help") == 0;
    if (help && count == 1) {
        print_overview(stdout);
        return STATUS_OK;
    }
    if (strcmp(words[0], "--version") == 0) {
        puts("dotclk " DOTCLK_VERSION);
        return STATUS_OK;
    }
    const char *name = words[help ? 1 : 0];
    const struct cli_command *const *command = cli_commands;
    while (*command && strcmp((*command)->name, name) != 0)
        command++;
    if (!*command)
        return FAIL(err, STATUS_USAGE, "no command '%s'; 'dotclk --help' lists them", name);
    for (int i = 1; i < count && strcmp(words[i], "--") != 0; i++)
        help |= asks_for_help(words[i]);
    if (help) {
        print_help(*command);
        return STATUS_OK;
    }
    static struct cli_arguments arguments;
    if (cli_parse(&arguments, *command, count - 1, words + 1, err) < 0 ||
        cli_refuse_overwrites(*command, &arguments, err) < 0)
        return -1;
    return (*command)->run(&arguments, err);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_overview(stderr);
        return STATUS_USAGE;
    }
    struct error err = {0};
    int status = run(argc - 1, argv + 1, &err);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status >= 0)
        status = FAIL(&err, STATUS_USAGE, "cannot write the output: %s", strerror(errno));
    if (status >= 0)
        return status;
    fprintf(stderr, "dotclk: %s\n", err.message);
    return (int)err.status;
}
