/* Failures and warnings, as the library hands them to whoever prints. */
#ifndef DOTCLK_BASE_ERROR_H
#define DOTCLK_BASE_ERROR_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

/* The command line's exit statuses. */
enum status {
    STATUS_OK = 0,
    STATUS_LIMIT = 1,        /* a limit is broken, or the picture differs */
    STATUS_USAGE = 2,        /* bad usage or an unreadable file */
    STATUS_LINK = 3,         /* board or link fault */
    STATUS_INCONCLUSIVE = 4, /* the capture is too short or too coarse */
};

/* Unless it says otherwise, a function that takes one returns 0, or -1 (NULL) with this filled. */
struct error {
    enum status status;
    char message[2048]; /* no full stop or newline at the end; may hold several lines */
};

void error_set(struct error *err, enum status status, const char *format, ...) PRINTF_LIKE(3, 4);

/* Puts context, such as "file:line: ", before the message. */
void error_prefix(struct error *err, const char *format, ...) PRINTF_LIKE(2, 3);

/* Adds to the end of the message. */
void error_append(struct error *err, const char *format, ...) PRINTF_LIKE(2, 3);

/* For `return FAIL(err, STATUS_USAGE, "...")`. Macros, so that the analyser sees the -1. */
#define FAIL(err, ...) (error_set((err), __VA_ARGS__), -1)
#define FAIL_NO_MEMORY(err) FAIL((err), STATUS_USAGE, "out of memory")

/* Remarks that do not stop the work. Starts zeroed. */
struct notes {
    size_t count;
    char text[24][400];
};

/* Drops a repeat, and anything past the capacity. `notes` may be NULL. */
void notes_add(struct notes *notes, const char *format, ...) PRINTF_LIKE(2, 3);

/* For text that was cut to fit: removes what is left of a UTF-8 character at its end. */
void drop_cut_letter(char *text);

#endif
