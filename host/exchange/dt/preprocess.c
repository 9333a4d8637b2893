#include "host/exchange/dt/preprocess.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "host/base/file.h"
#include "host/exchange/dt/expression.h"
#include "host/exchange/dt/macros.h"
#include "host/exchange/read/readers.h"
#include "host/profile/read/text.h"

#define CONDITION_MAX_DEPTH 64

/* The helpers of Zephyr's dt-bindings that clock rates are written with. */
static const char *const built_in[] = {"__DTS__ 1", "DT_FREQ_K(x) ((x) * 1000)",
                                       "DT_FREQ_M(x) ((x) * 1000000)"};

/* A line that starts with '#' and anything else is a property, such as #address-cells. */
enum directive { IF, IFDEF, IFNDEF, ELIF, ELSE, ENDIF, DEFINE, UNDEF, INCLUDE, IGNORED, NONE };
static const char *const directive_names[] = {"if",    "ifdef",  "ifndef", "elif",    "else",
                                              "endif", "define", "undef",  "include", "pragma",
                                              "error", "line",   "warning"};

enum branch { BRANCH_TAKEN, BRANCH_AWAITED, BRANCH_OVER };

struct preprocessor {
    const struct import_source *source;
    struct notes *missing;
    struct macros macros;
    FILE *out;
    size_t files, bytes;
    unsigned depth;
    bool placed; /* the error already names its file */
};

struct input {
    const char *path;
    size_t open;
    enum branch branches[CONDITION_MAX_DEPTH];
};

static int process(struct preprocessor *state, const char *path, char *text, struct error *err);

static enum directive find_directive(char *line, char **rest)
{
    line += strspn(line, " ");
    if (strncmp(line, "/include/", strlen("/include/")) == 0) {
        *rest = line + strlen("/include/");
        return INCLUDE;
    }
    if (*line++ != '#')
        return NONE;
    line += strspn(line, " ");
    size_t length = strspn(line, NAME_LETTERS "-,");
    *rest = line + length;
    for (size_t i = 0; i < COUNT_OF(directive_names); i++)
        if (strlen(directive_names[i]) == length && memcmp(line, directive_names[i], length) == 0)
            return i < IGNORED ? (enum directive)i : IGNORED;
    return isdigit((unsigned char)*line) ? IGNORED : NONE; /* cpp's own line marks */
}

static bool locate(const struct preprocessor *state, const char *includer, const char *name,
                   char path[PATH_MAX])
{
    const struct import_source *source = state->source;
    const char *slash = strrchr(includer, '/');
    int folder_length = slash && *name != '/' ? (int)(slash + 1 - includer) : 0;
    for (size_t i = 0; source->follow_includes && i <= source->folder_count; i++) {
        struct stat status;
        if (i == 0)
            snprintf(path, PATH_MAX, "%.*s%s", folder_length, includer, name);
        else
            snprintf(path, PATH_MAX, "%s/%s", source->folders[i - 1], name);
        if (stat(path, &status) == 0 && S_ISREG(status.st_mode))
            return true;
    }
    return false;
}

static int include(struct preprocessor *state, const char *includer, char *name, struct error *err)
{
    char path[PATH_MAX];
    name += strspn(name, "\"<");
    name[strcspn(name, "\">")] = '\0';
    if (!locate(state, includer, name, path)) {
        notes_add(state->missing, "%s", name);
        return 0;
    }
    if (state->depth == INCLUDE_MAX_DEPTH)
        return FAIL(err, STATUS_USAGE, "includes are nested more than %d deep", INCLUDE_MAX_DEPTH);
    if (++state->files > INCLUDE_MAX_FILES || state->bytes > INCLUDE_MAX_BYTES)
        return FAIL(err, STATUS_USAGE, "the includes come to more than %d files or %d MiB",
                    INCLUDE_MAX_FILES, INCLUDE_MAX_BYTES >> 20);
    const struct import_source *source = state->source;
    if (source->vet_include && source->vet_include(source->context, path, err) < 0)
        return -1;
    size_t size = 0;
    char *bytes = file_read(path, IMPORT_MAX_BYTES, &size, err);
    char *text = bytes ? text_decode(bytes, size, path, NULL, err) : NULL;
    if (bytes && !text)
        error_set(err, STATUS_USAGE, "%.1000s is not text", path);
    free(bytes);
    state->bytes += size;
    state->depth++;
    int result = text ? process(state, path, text, err) : -1;
    state->depth--;
    free(text);
    return result;
}

/* Overwrites each "defined NAME" with 1 or 0, leaving any brackets. */
static void resolve_defined(const struct macros *macros, char *text)
{
    while (*text) {
        size_t length = strspn(text, NAME_LETTERS);
        if (length == strlen("defined") && memcmp(text, "defined", length) == 0) {
            memset(text, ' ', length);
            text += strspn(text, " (");
            char truth = macros_has(macros, text) ? '1' : '0';
            length = strspn(text, NAME_LETTERS);
            memset(text, ' ', length);
            if (length)
                *text = truth;
        }
        text += length ? length : *text != '\0';
    }
}

/* Returns 1 or 0, or -1. */
static int test(struct preprocessor *state, enum directive directive, char *text, struct error *err)
{
    if (directive == ELSE)
        return 1;
    if (directive == IFDEF || directive == IFNDEF)
        return macros_has(&state->macros, text) == (directive == IFDEF);
    resolve_defined(&state->macros, text);
    char *expanded = macros_expanded(&state->macros, text, err);
    if (!expanded)
        return -1;
    struct expression expression = {.at = expanded};
    int result = expression_evaluate(&expression) != 0;
    if (expression.fault)
        result = FAIL(err, STATUS_USAGE, "cannot work out '%.80s': %s", text, expression.fault);
    free(expanded);
    return result;
}

static bool is_live(const struct input *input)
{
    return input->open == 0 || input->branches[input->open - 1] == BRANCH_TAKEN;
}

static int branch(struct preprocessor *state, struct input *input, enum directive directive,
                  char *text, struct error *err)
{
    if (directive <= IFNDEF) {
        if (input->open == CONDITION_MAX_DEPTH)
            return FAIL(err, STATUS_USAGE, "#if is nested more than %d deep", CONDITION_MAX_DEPTH);
        input->branches[input->open] = is_live(input) ? BRANCH_AWAITED : BRANCH_OVER;
        input->open++;
    }
    if (input->open == 0)
        return FAIL(err, STATUS_USAGE, "#%s has no #if", directive_names[directive]);
    enum branch *current = &input->branches[input->open - 1];
    input->open -= directive == ENDIF;
    if (directive == ENDIF || *current != BRANCH_AWAITED) {
        *current = BRANCH_OVER;
        return 0;
    }
    int truth = test(state, directive, text, err);
    *current = truth > 0 ? BRANCH_TAKEN : BRANCH_AWAITED;
    return truth < 0 ? -1 : 0;
}

static int obey(struct preprocessor *state, struct input *input, enum directive directive,
                char *text, struct error *err)
{
    text += strspn(text, " ");
    if (directive <= ENDIF)
        return branch(state, input, directive, text, err);
    if (!is_live(input) || directive == IGNORED)
        return 0;
    if (directive == INCLUDE)
        return include(state, input->path, text, err);
    if (directive == DEFINE)
        return macros_define(&state->macros, text, err);
    macros_undefine(&state->macros, text);
    return 0;
}

/* Finds the end of a directive, joining its lines, or of a run of other lines. */
static char *find_end(char *text, bool directive, unsigned *lines)
{
    char *end = strchrnul(text, '\n'), *unused;
    for (*lines = 1; *end; ++*lines, end = strchrnul(end + 1, '\n')) {
        if (directive ? end[-1] != '\\' : find_directive(end + 1, &unused) != NONE)
            break;
        if (directive)
            end[-1] = end[0] = ' ';
    }
    return end;
}

static int process(struct preprocessor *state, const char *path, char *text, struct error *err)
{
    struct input input = {.path = path};
    unsigned line = 1, lines;
    int result = 0;
    blank_comments(text);
    for (; text; line += lines) {
        char *rest = NULL;
        enum directive directive = find_directive(text, &rest);
        char *end = find_end(text, directive != NONE, &lines), *next = *end ? end + 1 : NULL;
        *end = '\0';
        if (directive != NONE) {
            result = obey(state, &input, directive, rest, err);
        } else if (is_live(&input)) {
            fprintf(state->out, "\n%c%u %.*s\n", LINE_MARK, line, (int)strcspn(path, "\n"), path);
            result = macros_expand(&state->macros, text, state->out, err);
        }
        if (result < 0)
            break;
        text = next;
    }
    if (result == 0 && input.open)
        result = FAIL(err, STATUS_USAGE, "an #endif is missing");
    if (result < 0 && !state->placed)
        error_prefix(err, "%s:%u: ", path, line);
    state->placed = result < 0;
    return result;
}

static int define_given(struct preprocessor *state, struct error *err)
{
    for (size_t i = 0; i < COUNT_OF(built_in); i++)
        if (macros_define(&state->macros, built_in[i], err) < 0)
            return -1;
    for (size_t i = 0; i < state->source->define_count; i++) {
        const char *given = state->source->defines[i], *equals = strchrnul(given, '=');
        char *definition;
        if (asprintf(&definition, "%.*s %s", (int)(equals - given), given,
                     *equals ? equals + 1 : "1") < 0)
            return FAIL_NO_MEMORY(err);
        int result = macros_define(&state->macros, definition, err);
        free(definition);
        if (result < 0)
            return -1;
    }
    return 0;
}

char *preprocess(const struct import_source *source, char *text, struct notes *missing,
                 struct error *err)
{
    char *output = NULL;
    size_t size = 0;
    struct preprocessor state = {
        .source = source, .missing = missing, .out = open_memstream(&output, &size)};
    int result = state.out ? define_given(&state, err) : FAIL_NO_MEMORY(err);
    if (result == 0)
        result = process(&state, source->path, text, err);
    if (state.out && fclose(state.out) != 0)
        result = FAIL_NO_MEMORY(err);
    macros_free(&state.macros);
    if (result == 0)
        return output;
    free(output);
    return NULL;
}
