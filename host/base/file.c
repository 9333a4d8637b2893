#include "host/base/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char *read_stream(FILE *stream, size_t limit, size_t *size, struct error *err)
{
    char *bytes = NULL;
    size_t used = 0;
    for (size_t capacity = 65536;; capacity *= 2) {
        char *grown = realloc(bytes, capacity + 1);
        if (!grown) {
            (void)FAIL_NO_MEMORY(err);
            break;
        }
        bytes = grown;
        used += fread(bytes + used, 1, capacity - used, stream);
        if (ferror(stream)) {
            error_set(err, STATUS_USAGE, "%s", strerror(errno));
            break;
        }
        if (used > limit) {
            error_set(err, STATUS_USAGE, "larger than the limit of %zu bytes", limit);
            break;
        }
        if (used < capacity) {
            bytes[used] = '\0';
            *size = used;
            return bytes;
        }
    }
    free(bytes);
    return NULL;
}

char *file_read(const char *path, size_t limit, size_t *size, struct error *err)
{
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!stream) {
        error_set(err, STATUS_USAGE, "%s: %s", path, strerror(errno));
        return NULL;
    }
    char *bytes = read_stream(stream, limit, size, err);
    if (!bytes)
        error_prefix(err, "%s: ", path);
    if (stream != stdin)
        fclose(stream);
    return bytes;
}

/* `replaced` describes the file that the new one will replace, or is NULL. */
static FILE *open_temporary(struct output_file *file, const struct stat *replaced)
{
    if (replaced && access(file->path, W_OK) != 0)
        return NULL;
    if (asprintf(&file->temporary, "%s.%ld.part", file->path, (long)getpid()) < 0) {
        file->temporary = NULL;
        return NULL;
    }
    FILE *stream = fopen(file->temporary, "wbx");
    if (stream && replaced)
        fchmod(fileno(stream), replaced->st_mode & 0777);
    return stream;
}

int output_open(struct output_file *file, const char *path, struct error *err)
{
    struct stat existing;
    bool exists = stat(path, &existing) == 0;
    bool in_place = exists && !S_ISREG(existing.st_mode);
    /* The real path, so that a symbolic link is written through and not replaced. */
    *file = (struct output_file){.replaces = exists && !in_place};
    file->path = file->replaces ? realpath(path, NULL) : strdup(path);
    if (file->path)
        file->stream =
            in_place ? fopen(path, "wb") : open_temporary(file, exists ? &existing : NULL);
    if (file->stream)
        return 0;
    error_set(err, STATUS_USAGE, "cannot write %s: %s", path, strerror(errno));
    output_discard(file);
    return -1;
}

int output_commit(struct output_file *file, struct error *err)
{
    bool failed = ferror(file->stream) != 0;
    failed |= fclose(file->stream) != 0;
    file->stream = NULL;
    if (!failed && file->temporary)
        failed = rename(file->temporary, file->path) != 0;
    if (failed)
        error_set(err, STATUS_USAGE, "cannot write %s: %s", file->path, strerror(errno));
    output_discard(file);
    return failed ? -1 : 0;
}

void output_discard(struct output_file *file)
{
    if (file->stream)
        fclose(file->stream);
    if (file->temporary)
        unlink(file->temporary);
    free(file->temporary);
    free(file->path);
    *file = (struct output_file){0};
}
