#include "host/cli/play/playlist.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* What can be read only once, and comes at its writer's pace. */
static bool is_pipe(const char *name)
{
    struct stat status;
    int result = strcmp(name, "-") == 0 ? fstat(STDIN_FILENO, &status) : stat(name, &status);
    return result == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

static bool is_read_once(const char *name)
{
    return strcmp(name, "-") == 0 || is_pipe(name);
}

int playlist_check(const struct playlist *list, struct error *err)
{
    size_t inputs = 0;
    for (size_t i = 0; i < list->count; i++) {
        struct image image = {0};
        inputs += strcmp(list->names[i], "-") == 0;
        if (inputs > 1)
            return FAIL(err, STATUS_USAGE, "standard input (-) can be given only once");
        if (i > 0 && !is_read_once(list->names[i]) &&
            picture_load(&image, list->names[i], &list->options, err) < 0)
            return -1;
        image_free(&image);
    }
    return 0;
}

int playlist_next(struct playlist *list, struct playlist_item *item, struct error *err)
{
    for (; list->index < list->count; list->index++) {
        *item = (struct playlist_item){.name = list->names[list->index]};
        item->continues = list->picture != NULL;
        if (!list->picture)
            list->picture = picture_open(item->name, &list->options, err);
        if (!list->picture)
            return -1;
        int found = picture_next(list->picture, &item->image, &item->delay_s, err);
        if (found != 0)
            return found;
        playlist_close(list);
        if (!item->continues)
            return FAIL(err, STATUS_USAGE, "%s holds no picture", item->name);
    }
    list->index = 0;
    return 0;
}

bool playlist_is_ahead(const struct playlist *list)
{
    return list->picture && is_pipe(list->names[list->index]) && picture_is_waiting(list->picture);
}

bool playlist_reads_input(const struct playlist *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (is_read_once(list->names[i]))
            return true;
    return false;
}

void playlist_close(struct playlist *list)
{
    if (list->picture)
        picture_close(list->picture);
    list->picture = NULL;
}

int playlist_skip(struct playlist *list, struct playlist_item *item, struct error *err)
{
    if (!playlist_is_ahead(list))
        return 0;
    *item = (struct playlist_item){.name = list->names[list->index], .continues = true};
    return picture_next(list->picture, &item->image, &item->delay_s, err);
}
