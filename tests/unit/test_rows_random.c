/* Known rows, printed in random mixtures of datasheets' habits: each is read exactly, or refused.
 */
#include <math.h>
#include <string.h>

#include "host/base/text.h"
#include "host/profile/read/cells.h"
#include "tests/support/unit.h"

#define ROWS_PER_SEED 5000
#define PICK(list) ((list)[random_next(&seed) % COUNT_OF(list)])

static uint32_t seed;

static const struct kind {
    enum row row, limits;
    double scale; /* of the printed unit */
    bool inverted;
    const char *heads[3], *units[4];
} kinds[] = {
    {ROW_DOTCLK,
     ROW_DOTCLK,
     1e6,
     false,
     {"Fclk", "DCLK frequency 1/Tc", "Clock (fV = 60 Hz) fCLK"},
     {"MHz", "MHZ", "[MHz]", "(MHz)"}},
    {ROW_FRAME_RATE,
     ROW_FRAME_RATE,
     1e-3,
     true,
     {"Tv", "Frame period tV", "VSYNC cycle"},
     {"ms", "msec", "[ms]", "mS"}},
    {ROW_H_TOTAL,
     ROW_H_TOTAL,
     1,
     false,
     {"Th", "1 horizontal line tH", "HSYNC period"},
     {"DCLK", "Tc", "tCLK", "clocks"}},
    {ROW_H_TOTAL,
     ROW_LINE_RATE,
     1e-6,
     true,
     {"Th", "1H period TH", "Line time"},
     {"us", "\u00b5s", "(us)", "\u33b2"}},
    {ROW_H_BLANK,
     ROW_H_BLANK,
     1,
     false,
     {"Thb+Thfp", "H blanking tHB + tHFP", "HS"},
     {"CLK", "Tcph", "DOTCLK", "pixel"}},
    {ROW_V_SYNC,
     ROW_V_SYNC,
     1,
     false,
     {"Tvw", "VS pulse width tvpw", "Vertical Sync. Width vs"},
     {"H", "HSYNC", "TH", "Lines"}},
    {ROW_DATA_HOLD,
     ROW_DATA_HOLD,
     1e-9,
     false,
     {"Th1", "D[17:0] tdh Hold time (Write)", "th(D)"},
     {"ns", "nS", "(ns)", "nsec"}},
    {ROW_WRITE_CYCLE,
     ROW_WRITE_CYCLE,
     1e6,
     true,
     {"fSCL", "SCL frequency 1/tcyc", "WRX"},
     {"MHz", "Mhz", "[MHz]", "\u3392"}},
    {ROW_POWER_TO_SIGNAL,
     ROW_POWER_TO_SIGNAL,
     1e-3,
     false,
     {"T1", "VCC 3.0V to signal tp2", "Power up to data"},
     {"ms", "msec", "(ms)", "mS"}},
};

static const char *const remarks[] = {"",
                                      "",
                                      "Note 1",
                                      "(Note 1, 5)",
                                      "VDD=3.3V",
                                      "VDD = 3.3 V",
                                      "For maximum CL=30pF",
                                      "(1)(2)",
                                      "*1",
                                      "From 0V to 99% VDD",
                                      "See Fig. 7-2"};

struct printed {
    char text[400];
    const char *gap;
};

static void put(struct printed *row, const char *cell)
{
    text_append(row->text, sizeof row->text, "%s%s", cell, row->gap);
}

/* Three cells, of which the blank ones may be empty where tabs or bars show that. */
static void put_columns(struct printed *row, const double values[3], const char *unit, bool empty)
{
    static const char *const blanks[] = {"-", "--", "---", "TBD", "(TBD)", "N/A", "~"};
    static const char *const formats[] = {"%g", "%g", "(%g)", "%g%s", "%g %s"};
    const char *blank = empty ? "" : PICK(blanks), *format = PICK(formats);
    if (strchr("([", *unit) || empty)
        format = "%g";
    for (size_t i = 0; i < 3; i++) {
        char cell[64];
        snprintf(cell, sizeof cell, format, values[i], unit);
        put(row, isnan(values[i]) ? blank : cell);
    }
}

static void put_bounds(struct printed *row, const double values[3], const char *unit)
{
    static const char *const words[][3] = {{"min", "typ", "max"},
                                           {"Min.", "Typ.", "Max."},
                                           {"(min)", "(typ)", "(max)"},
                                           {">=", "typ", "<="},
                                           {"\u2265", "nominal", "\u2264"}};
    size_t style = random_next(&seed) % COUNT_OF(words);
    bool after = style < 3 && random_next(&seed) % 2;
    for (size_t i = 0; i < 3; i++)
        if (!isnan(values[i]))
            text_append(row->text, sizeof row->text, "%s %g %s %s ", after ? "" : words[style][i],
                        values[i], unit, after ? words[style][i] : "");
    put(row, "");
}

static void print_row(struct printed *row, const struct kind *kind, const double values[3])
{
    static const char *const gaps[] = {" ", "     ", "\t", " | "};
    const char *unit = PICK(kind->units);
    uint32_t form = random_next(&seed) % 5;
    *row = (struct printed){.gap = PICK(gaps)};
    bool bordered = strpbrk(row->gap, "\t|");
    if (strchr(row->gap, '|'))
        put(row, "");

    if (random_next(&seed) % 4)
        put(row, PICK(kind->heads));
    if (form == 0) {
        put_bounds(row, values, unit);
    } else if (form == 1 && isnan(values[1]) && !isnan(values[0] + values[2])) {
        static const char *const marks[] = {"~", " ~ ", " to ", "-", "..."};
        text_append(row->text, sizeof row->text, "%g%s%g%s", values[0], PICK(marks), values[2],
                    row->gap);
        put(row, unit);
    } else if (form == 2) {
        put(row, unit);
        put_columns(row, values, unit, false);
    } else {
        put_columns(row, values, unit, form == 3 && bordered);
        put(row, unit);
    }
    put(row, PICK(remarks));
}

static void assert_value(double read, double printed, const struct kind *kind, const char *text)
{
    double expected = kind->inverted ? 1 / (printed * kind->scale) : printed * kind->scale;
    ck_assert_msg(isnan(expected) ? isnan(read) : fabs(read / expected - 1) < 1e-12,
                  "%s = %s gave %g for %g", row_name(kind->row), text, read, expected);
}

START_TEST(a_printed_row_is_read_exactly_or_refused)
{
    size_t refused = 0;
    seed = (uint32_t)_i;
    for (size_t n = 0; n < ROWS_PER_SEED; n++) {
        const struct kind *kind = &PICK(kinds);
        double values[3], value = 0;
        uint32_t given = 1 + random_next(&seed) % 7;
        for (size_t i = 0; i < 3; i++) {
            value += 1 + random_next(&seed) % 40;
            values[i] = given >> i & 1 ? value : NAN;
        }
        struct printed row;
        struct reading reading;
        struct error err;
        print_row(&row, kind, values);
        if (cells_parse(&reading, kind->row, row.text, &err) < 0) {
            refused++;
            continue;
        }
        ck_assert_msg(reading.row == kind->limits, "%s went to %s", row.text,
                      row_name(reading.row));
        assert_value(reading.limit.min, values[kind->inverted ? 2 : 0], kind, row.text);
        assert_value(reading.limit.typ, values[1], kind, row.text);
        assert_value(reading.limit.max, values[kind->inverted ? 0 : 2], kind, row.text);
    }
    ck_assert_uint_lt(refused, ROWS_PER_SEED / 10);
}
END_TEST

/* Under the sanitizers: any heap of the grammar's pieces gives values in order, or a message. */
START_TEST(a_jumble_is_read_or_refused)
{
    static const char *const pieces[] = {
        " ",   " ",    " ",  "\t",  "|", "(", ")",   "[",   "]",      "-",     "~",  "1",
        "20",  "3.5",  "ns", "MHz", "%", "H", "clk", "min", "max",    "<",     "<=", "to",
        "+/-", "Note", "T1", "=",   ",", ";", "*",   "x",   "target", "\u2265"};
    seed = (uint32_t)_i;
    for (size_t n = 0; n < ROWS_PER_SEED; n++) {
        char text[1024] = "";
        for (uint32_t left = random_next(&seed) % (n % 50 ? 12 : 250); left; left--)
            text_append(text, sizeof text, "%s", PICK(pieces));
        struct reading reading;
        struct error err = {0};
        if (cells_parse(&reading, PICK(kinds).row, text, &err) == 0)
            ck_assert_int_eq(cells_check_order(&reading.limit, reading.row, &err), 0);
        else
            ck_assert_int_eq(err.status, STATUS_USAGE);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_printed_row_is_read_exactly_or_refused, 1, 5);
    tcase_add_loop_test(tests, a_jumble_is_read_or_refused, 1, 5);
}
