/* The outcome of a plan, a check or a measurement, and its forms: table, JSON, JUnit and HTML. */
#ifndef DOTCLK_REPORT_REPORT_H
#define DOTCLK_REPORT_REPORT_H

#include <stdbool.h>
#include <stdio.h>

#include "host/base/pins.h"
#include "host/image/image.h"
#include "host/profile/profile.h"

enum verdict { VERDICT_NOT_SEEN, VERDICT_PASS, VERDICT_WARN, VERDICT_INCONCLUSIVE, VERDICT_FAIL };

#define EXCERPT_SAMPLES 48

/* A datasheet row, or a rule with no numbers (UNIT_NONE). Absent values are NAN. */
struct check {
    char name[32];
    char symbol[24];
    enum unit unit;
    double min, typ, max;
    double asked; /* plans only */
    double measured_min, measured_max;
    double mean;        /* where it says more than the extremes: clock, line and frame rates */
    double uncertainty; /* of one measurement, in the row's unit; 0 if times are exact */
    enum verdict verdict;
    bool required; /* not seeing it makes the report inconclusive */
    uint64_t failures;
    double first_failure_s;
    int64_t frame, line;  /* of the first failure, from 0; -1 if unknown */
    char detail[240];     /* what went wrong there and by how much, or why it was not seen */
    char hint[240];       /* a likely cause */
    size_t excerpt_count; /* the waveform around the first failure */
    struct pin_sample excerpt[EXCERPT_SAMPLES];
};

/* The code of data that came before any command. */
#define COMMAND_NO_CODE UINT32_MAX

/* A decoded command, register write or SPI word. */
struct bus_command {
    double time_s;
    double wait_s; /* idle time before it */
    uint32_t code;
    bool is_read;
    uint64_t byte_count; /* of its parameters, pixels or reply */
    uint8_t bytes[16];   /* the first of them */
    const char *name;    /* static or the profile's; may be NULL */
};

#define REPORT_MAX_CHECKS 128
#define REPORT_MAX_COMMANDS 4096

enum report_kind { REPORT_CHECK, REPORT_PLAN, REPORT_MEASURE };
enum picture_match { PICTURE_NOT_COMPARED, PICTURE_EXACT, PICTURE_REDUCED, PICTURE_DIFFERS };

struct report {
    enum report_kind kind;
    char title[256];  /* the panel and mode */
    char source[256]; /* the capture or the board */
    struct pin_source signals;
    enum pin_use hsync, vsync, de; /* for the diagrams; see report_set_pins() */
    bool latch_falling;
    bool too_short; /* no whole frame, or no command */
    uint64_t frames;

    size_t check_count;
    struct check checks[REPORT_MAX_CHECKS];

    size_t command_count; /* the first of them; later ones are only counted */
    uint64_t commands_seen;
    struct bus_command commands[REPORT_MAX_COMMANDS];

    struct image picture; /* as the panel would show it; empty if it cannot be rebuilt */
    enum picture_match match;
    double psnr_db; /* against the expected picture; NAN if not compared */

    uint64_t push_bytes; /* 0 if nothing was pushed */
    double push_seconds;

    struct notes warnings;
    struct notes remarks;
    struct cJSON *extra; /* an object, never NULL; its members join the top level of the JSON */
};

struct report *report_new(enum report_kind kind, struct error *err);
void report_free(struct report *report);

/* The panel's name, and its mode if it has modes. */
void report_set_title(struct report *report, const struct profile *profile);

/* Takes the polarities and the latch edge from a profile. */
void report_set_pins(struct report *report, const struct profile *profile);

/* Adds a check that is not yet seen. For a row, the name, symbol, unit and limits are filled in;
 * `limit` may be NULL. There is room for REPORT_MAX_CHECKS. */
struct check *report_add_row(struct report *report, enum row row, const struct limit *limit);
struct check *report_add_rule(struct report *report, const char *name);

/* NULL if there is none of that name. */
struct check *report_find(struct report *report, const char *name);

/* Counts one in `commands_seen`. NULL once the list is full. */
struct bus_command *report_add_command(struct report *report);

/* How many checks have that verdict. */
size_t report_count(const struct report *report, enum verdict verdict);

/* Whether it is required, but was not seen. */
bool check_is_missed(const struct check *check);

/* What the check counts as: its verdict, or inconclusive if it is missed. */
enum verdict check_effect(const struct check *check);

/* Fail if any check fails or the picture differs; else inconclusive if any check counts as that, or
 * the capture is too short; else pass. */
enum verdict report_verdict(const struct report *report);
enum status report_status(const struct report *report);
const char *verdict_name(enum verdict verdict);

void report_write_table(const struct report *report, FILE *stream, bool colour);
int report_write_json(const struct report *report, FILE *stream, struct error *err);
void report_write_junit(const struct report *report, FILE *stream);
int report_write_html(const struct report *report, FILE *stream, struct error *err);

#endif
