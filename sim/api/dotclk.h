/* dotclk: judges a display waveform against the panel's datasheet, as a simulation produces it.
 *
 * Make a checker, tell it each pin change in order of time, finish it, and read the verdicts. It
 * works in fixed memory, prints nothing unless asked, and never exits. Checkers share no state.
 *
 * Functions that return int give 0 or -1, unless they say otherwise. The first failure sticks:
 * later calls fail too, and dotclk_finish() gives DOTCLK_ERROR. So it is enough to test that one.
 * Every function accepts a NULL checker, and treats it as one that has failed.
 *
 * Compile and link with `pkg-config --cflags --libs dotclk`. */
#ifndef DOTCLK_H
#define DOTCLK_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dotclk_checker dotclk_checker;

/* The panel's side of the wires. */
enum dotclk_pin {
    DOTCLK_PIN_DATA = 0, /* as wide as the mode's bus, with red at the top */
    DOTCLK_PIN_DOTCLK = 1,
    DOTCLK_PIN_HSYNC = 2,
    DOTCLK_PIN_VSYNC = 3,
    DOTCLK_PIN_DE = 4,
    DOTCLK_PIN_CS_N = 5,
    DOTCLK_PIN_DC = 6,
    DOTCLK_PIN_WR_N = 7,
    DOTCLK_PIN_RD_N = 8,
    DOTCLK_PIN_TE = 9,
    DOTCLK_PIN_POWER = 10,     /* 1 = on */
    DOTCLK_PIN_BACKLIGHT = 11, /* 1 = on */
    DOTCLK_PIN_RESET_N = 12,
    DOTCLK_PIN_SPI_CS_N = 13,
    DOTCLK_PIN_SPI_CLK = 14,
    DOTCLK_PIN_SPI_DATA = 15,
    DOTCLK_PIN_SPI_MISO = 16,
    DOTCLK_PIN_SEL = 17, /* as many bits as the panel has straps */
    DOTCLK_PIN_DISP = 18 /* 0 = standby */
};

/* The same numbers as the exit statuses of `dotclk check`. */
enum dotclk_status {
    DOTCLK_PASS = 0,        /* every row that was seen passes */
    DOTCLK_FAIL = 1,        /* a limit is broken, or the picture differs */
    DOTCLK_ERROR = 2,       /* see dotclk_error() */
    DOTCLK_INCONCLUSIVE = 4 /* the waveform is too short or too coarse to tell */
};

enum dotclk_verdict {
    DOTCLK_ROW_UNKNOWN = -1, /* there is no row of that name */
    DOTCLK_ROW_NOT_SEEN = 0,
    DOTCLK_ROW_PASS = 1,
    DOTCLK_ROW_WARN = 2,
    DOTCLK_ROW_INCONCLUSIVE = 3,
    DOTCLK_ROW_FAIL = 4
};

enum dotclk_format {
    DOTCLK_FORMAT_TABLE = 0,
    DOTCLK_FORMAT_JSON = 1,
    DOTCLK_FORMAT_JUNIT = 2,
    DOTCLK_FORMAT_HTML = 3,
    DOTCLK_FORMAT_PNG = 4 /* the picture rebuilt from the waveform */
};

/* "MAJOR.MINOR.PATCH". */
const char *dotclk_version(void);

/* `target` is a built-in panel or a profile's path, with an optional ":mode". `settings` is NULL,
 * or "KEY=VALUE" strings ended by NULL. A bad profile gives a checker that has failed; only a lack
 * of memory gives NULL. Free it with dotclk_free(). */
dotclk_checker *dotclk_new(const char *target, const char *const *settings);
void dotclk_free(dotclk_checker *checker);

/* Why it failed, or NULL. Strings from a checker last until it is freed. */
const char *dotclk_error(const dotclk_checker *checker);

/* Before the first pin, if at all. */

/* Also compares the last picture with an image file or "pattern:NAME". With `min_psnr_db` 0 they
 * must be equal, or within 30 dB in YUV modes. */
int dotclk_expect(dotclk_checker *checker, const char *picture, double min_psnr_db);

/* Says that times are only good to one sample, as a logic analyser's are. */
int dotclk_sample_period(dotclk_checker *checker, int64_t period_ps);

/* The waveform. */

/* A pin's value from `time_ps` on. Times start at 0 or later and never go back. Set every pin that
 * the design has at the first time; rows that need the others are not seen. Repeating a value is
 * harmless and quick. */
int dotclk_pin(dotclk_checker *checker, int64_t time_ps, enum dotclk_pin pin, uint32_t value);

/* The same with four states. A bit set in `unknown` is z if it is set in `value`, and else x. */
int dotclk_pin_unknown(dotclk_checker *checker, int64_t time_ps, enum dotclk_pin pin,
                       uint32_t value, uint32_t unknown);

/* Ends the waveform at `end_ps`, and judges it. */
enum dotclk_status dotclk_finish(dotclk_checker *checker, int64_t end_ps);

/* The results, once it is finished. */

/* Writes a report, whole or not at all. A NULL path is standard output. A failure here shows in
 * dotclk_error(), but does not stick. */
int dotclk_write(dotclk_checker *checker, enum dotclk_format format, const char *path);

/* The name of row number `index`, such as "h_total"; NULL past the last. */
const char *dotclk_row_name(const dotclk_checker *checker, size_t index);
enum dotclk_verdict dotclk_row_verdict(const dotclk_checker *checker, const char *row);

/* The lowest and highest value seen, in Hz, seconds, clocks, lines or as a ratio. Gives -1, and
 * leaves both alone, if there was none. */
int dotclk_row_measured(const dotclk_checker *checker, const char *row, double *min, double *max);

/* What went wrong, or why the row was not seen; "" if there is nothing to say. */
const char *dotclk_row_detail(const dotclk_checker *checker, const char *row);

/* Warning number `index`; NULL past the last. */
const char *dotclk_warning(const dotclk_checker *checker, size_t index);

#ifdef __cplusplus
}
#endif

#endif
