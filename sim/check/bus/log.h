/* Lists the words of a command bus in a report, as commands with their bytes and waits. */
#ifndef DOTCLK_CHECK_BUS_LOG_H
#define DOTCLK_CHECK_BUS_LOG_H

#include "host/report/report.h"

/* Holds a pointer into itself, so it may not be moved. */
struct bus_log {
    struct report *report;
    struct bus_command *current; /* NULL before the first word */
    struct bus_command unlisted; /* stands in once the report's list is full */
    int64_t idle_since_ps;       /* the last word, or what the owner sets; NEVER_PS if neither */
    uint64_t commands, data_words;
};

void bus_log_init(struct bus_log *log, struct report *report);

/* Returns the entry, for the caller to name. */
struct bus_command *bus_log_command(struct bus_log *log, uint32_t code, int64_t now_ps);

/* The slow half of bus_log_data(). */
void bus_log_bytes(struct bus_log *log, uint32_t word, unsigned byte_count, int64_t now_ps);

/* A parameter, a word of pixels or of a reply; its high byte is listed first. */
static inline void bus_log_data(struct bus_log *log, uint32_t word, unsigned byte_count,
                                int64_t now_ps)
{
    if (log->current && log->current->byte_count >= sizeof log->current->bytes)
        log->current->byte_count += byte_count;
    else
        bus_log_bytes(log, word, byte_count, now_ps);
    log->idle_since_ps = now_ps;
    log->data_words++;
}

#endif
