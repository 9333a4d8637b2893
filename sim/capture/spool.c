#include "sim/capture/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

/* Small enough that zlib reads straight into its caller's buffer. */
#define ZLIB_BUFFER_SIZE (32 << 10)
#define COPY_SIZE (64 << 10)

struct gzFile_s *gzip_open(const char *path, int *descriptor, struct error *err)
{
    *descriptor = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (*descriptor < 0) {
        error_set(err, STATUS_USAGE, "%s", strerror(errno));
        return NULL;
    }
    gzFile gzip = gzdopen(*descriptor, "rb");
    if (!gzip) {
        close(*descriptor);
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    gzbuffer(gzip, ZLIB_BUFFER_SIZE);
    return gzip;
}

ssize_t gzip_read(struct gzFile_s *gzip, char *bytes, size_t size, bool *cut_off, struct error *err)
{
    int count = gzread(gzip, bytes, (unsigned)size);
    int fault;
    gzerror(gzip, &fault);
    if (count <= 0 && fault == Z_BUF_ERROR) {
        *cut_off = true;
        return 0;
    }
    if (count < 0)
        return FAIL(err, STATUS_USAGE, "%s",
                    fault == Z_ERRNO ? strerror(errno) : "the gzip data is damaged");
    return count;
}

bool spool_is_needed(const char *path)
{
    struct stat status;
    return strcmp(path, "-") == 0 ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

static int refuse_copy(struct error *err)
{
    return FAIL(err, STATUS_USAGE, "cannot keep a temporary copy: %s", strerror(errno));
}

FILE *temporary_file(void)
{
    const char *folder = getenv("TMPDIR");
    int descriptor = folder ? open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600) : -1;
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w+");
    if (descriptor >= 0 && !file)
        close(descriptor);
    return file ? file : tmpfile();
}

int spool_open(struct spool *spool, const char *path, struct error *err)
{
    int descriptor;
    spool->pipe = gzip_open(path, &descriptor, err);
    if (!spool->pipe)
        return -1;
    spool->keeping = true;
    spool->copy = temporary_file();
    return spool->copy ? 0 : refuse_copy(err);
}

void spool_close(struct spool *spool)
{
    if (spool->pipe)
        gzclose(spool->pipe);
    if (spool->copy)
        fclose(spool->copy);
    *spool = (struct spool){0};
}

ssize_t spool_read(struct spool *spool, size_t offset, char *bytes, size_t size, bool *cut_off,
                   struct error *err)
{
    if (spool->copy && ferror(spool->copy))
        return FAIL(err, STATUS_USAGE, "cannot keep a temporary copy: there is no room for it");
    if (offset < spool->size) {
        ssize_t count = pread(fileno(spool->copy), bytes, size, (off_t)offset);
        return count > 0 ? count : refuse_copy(err);
    }
    ssize_t count = gzip_read(spool->pipe, bytes, size, cut_off, err);
    if (count <= 0 || !spool->keeping)
        return count;
    spool->size += fwrite(bytes, 1, (size_t)count, spool->copy);
    return fflush(spool->copy) == 0 && !ferror(spool->copy) ? count : refuse_copy(err);
}

int spool_as_file(struct spool *spool, struct error *err)
{
    char bytes[COPY_SIZE];
    bool cut_off;
    ssize_t count;
    while ((count = spool_read(spool, spool->size, bytes, sizeof bytes, &cut_off, err)) > 0)
        continue;
    if (count < 0)
        return -1;
    snprintf(bytes, sizeof bytes, "/dev/fd/%d", fileno(spool->copy));
    int descriptor = open(bytes, O_RDONLY | O_CLOEXEC);
    return descriptor < 0 ? refuse_copy(err) : descriptor;
}
