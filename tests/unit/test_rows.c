/* Each form of docs/rows.md: what it is read as, or why it is refused. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/text.h"
#include "host/profile/profile.h"
#include "tests/support/unit.h"

static struct error err;
static struct notes warnings;

/* On a command bus, no video row is checked against another. */
static struct profile *parse(const char *lines, const char *set)
{
    char text[1024];
    snprintf(text, sizeof text, "bus = spi\nwidth = 8\nheight = 8\n%s\n", lines);
    warnings.count = 0;
    return profile_parse(text, strlen(text), "p.ini", NULL, &set, set != NULL, &warnings, &err);
}

/* "ROW MIN, TYP, MAX [SYMBOL] [target] [advisory]" for each row that is given. */
static void assert_rows(struct profile *profile, const char *expected)
{
    char text[512] = "";
    ck_assert_msg(profile, "%s", err.message);
    for (enum row row = 0; row < ROW_COUNT; row++) {
        const struct limit *limit = &profile->limits[row];
        if (limit_is_given(limit))
            text_append(text, sizeof text, "%s%s %s, %s, %s%s%s%s%s", *text ? "; " : "",
                        row_name(row), quantity_format(limit->min, limit->unit).text,
                        quantity_format(limit->typ, limit->unit).text,
                        quantity_format(limit->max, limit->unit).text, *limit->symbol ? " " : "",
                        limit->symbol, limit->target ? " target" : "",
                        limit->advisory ? " advisory" : "");
    }
    ck_assert_str_eq(text, expected);
    free(profile);
}

static const char *const readings[][2] = {
    {"v_sync = Tvw 3 5 9 HSYNC", "v_sync 3 line, 5 line, 9 line Tvw"},
    {"v_sync = 1H 2H 4H", "v_sync 1 line, 2 line, 4 line"},
    {"v_active = 8 pixels", "v_active -, 8 line, - target"},
    {"h_total = 1 line period tH 500 525 600 Tc", "h_total 500 clk, 525 clk, 600 clk tH"},
    {"h_total = 500 525 600 Th", "h_total 500 clk, 525 clk, 600 clk Th"},
    {"h_sync = HSYNC width 1 2 3", "h_sync 1 clk, 2 clk, 3 clk"},
    {"h_back = Thb - 30 - DCLK Thb + Thw = 46 DCLK is fixed", "h_back -, 30 clk, - Thb"},
    {"h_active = Thd 8 DCLK -", "h_active -, 8 clk, - Thd target"},
    {"h_active = Thd\t8\t\t\tDCLK", "h_active -, 8 clk, - Thd target"},
    {"h_sync = 41 clk (1)", "h_sync -, 41 clk, - target"},
    {"h_sync = | Thw | | 20 | - | tCLK | |", "h_sync -, 20 clk, - Thw"},
    {"h_sync = | 2 | **4** | 8 |", "h_sync 2 clk, 4 clk, 8 clk"},
    {"h_sync = Thw\tDCLK\t2\t\t", "h_sync 2 clk, -, - Thw"},
    {"h_sync = 1 - - clk Thw advisory", "h_sync 1 clk, -, - Thw advisory"},
    {"dotclk = 7 10 15 MHz 1/tCLK", "dotclk 7 MHz, 10 MHz, 15 MHz 1/tCLK"},
    {"dotclk = Frequency(MHz) Fclk 7 10 15", "dotclk 7 MHz, 10 MHz, 15 MHz Fclk"},
    {"dotclk = Clock at 60 Hz fclk 7 10 15 \u3392 (1)(2)", "dotclk 7 MHz, 10 MHz, 15 MHz fclk"},
    {"dotclk = 7 10 15MHz", "dotclk 7 MHz, 10 MHz, 15 MHz"},
    {"dotclk = 7000000 10000000 15MHz", "dotclk 7 MHz, 10 MHz, 15 MHz"},
    {"dotclk = 7-15 MHz", "dotclk 7 MHz, -, 15 MHz"},
    {"dotclk = Max. frequency 15 MHz", "dotclk -, -, 15 MHz"},
    {"dotclk = 15 MHz fmax", "dotclk -, -, 15 MHz fmax"},
    {"dotclk = 10 MHz \u00b15%", "dotclk 9.5 MHz, 10 MHz, 10.5 MHz"},
    {"dotclk = Tcyc 100 - ns", "dotclk -, -, 10 MHz Tcyc"},
    {"dotclk = Fclk 5 9 12 MHz\ndotclk = Tclk 83 110 200 ns", "dotclk 5 MHz, 9 MHz, 12 MHz Fclk"},
    {"dotclk = 20 - - ns\ndotclk = 30 MHz", "dotclk -, 30 MHz, 50 MHz"},
    {"dotclk_low = Low width tWL 7 - -", "dotclk_low 7 ns, -, - tWL"},
    {"dotclk_duty = Duty - 0.4 0.5 0.6 -", "dotclk_duty 40 %, 50 %, 60 % Duty"},
    {"reset_low = tRW Reset pulse 15 - - - us", "reset_low 15 us, -, - tRW"},
    {"dotclk_duty = 50\u00b110 %", "dotclk_duty 40 %, 50 %, 60 %"},
    {"dotclk_duty = 0.4 0.5 0.6 Tcph", "dotclk_duty 40 %, 50 %, 60 %"},
    {"frame_rate = 70 Hz max", "frame_rate -, -, 70 Hz"},
    {"frame_rate = 70 Hz max (1)", "frame_rate -, -, 70 Hz"},
    {"frame_rate = 60 Hz typ", "frame_rate -, 60 Hz, -"},
    {"frame_rate = 60 Hz (16.7ms)", "frame_rate -, 60 Hz, - target"},
    {"frame_rate = (TBD) (60) 70 Hz", "frame_rate -, 60 Hz, 70 Hz"},
    {"frame_rate = 12.5 - - [ms]", "frame_rate -, -, 80 Hz"},
    {"frame_rate = Frame rate\t-\t-\t60\t70\tHz\t-", "frame_rate -, 60 Hz, 70 Hz"},
    {"h_total = 500 525 600 clk\nh_total = Th 50 62.5 80 us",
     "h_total 500 clk, 525 clk, 600 clk; line_rate 12.5 kHz, 16 kHz, 20 kHz Th"},
    {"h_total.max = 80 us", "line_rate 12.5 kHz, -, -"},
    {"v_total = - 20 25 ms", "frame_rate 40 Hz, 50 Hz, -"},
    {"data_setup = min 12 ns", "data_setup 12 ns, -, -"},
    {"data_setup = tds Data setup 12 ns For maximum CL=30pF", "data_setup 12 ns, -, - tds"},
    {"data_setup = Setup, VDD = 3.3 V 12(1) - ns 20% to 80%", "data_setup 12 ns, -, -"},
    {"data_setup = Setup 2\t12\t-\t-\tns", "data_setup 12 ns, -, - Setup"},
    {"data_setup = 12\t\tns", "data_setup 12 ns, -, -"},
    {"read_access = - 45 ns", "read_access -, -, 45 ns"},
    {"read_release = 15 70 ns", "read_release 15 ns, -, 70 ns"},
    {"write_cycle = - - 10 MHz", "write_cycle 100 ns, -, -"},
    {"read_cycle = 0 - 5 MHz", "read_cycle 200 ns, -, -"},
    {"id_read_cycle = fSCL 4 MHz", "id_read_cycle 250 ns, -, - fSCL"},
    {"reset_low = 10 - - \uf06ds", "reset_low 10 us, -, -"},
    {"power_to_reset = - 7 (Note 2, 4) ms", "power_to_reset -, -, 7 ms"},
    {"reset_to_sleep_out = tRT\tReset cancel\t\t100 (note 1,6)\tmS",
     "reset_to_sleep_out 100 ms, -, - tRT"},
    {"reset_low = tRW\t20\t-\t-\tAt any supply\tus", "reset_low 20 us, -, - tRW"},
    {"signal_to_backlight = 9fields", "signal_to_backlight 9 frame, -, -"},
    {"power_to_signal = 1 < T2 \u2266 40 ms", "power_to_signal 1 ms, -, 40 ms"},
    {"signal_to_backlight = T3 8 - - VSYNC", "signal_to_backlight 8 frame, -, - T3"},
};

START_TEST(a_row_is_read_as_printed)
{
    assert_rows(parse(readings[_i][0], NULL), readings[_i][1]);
    ck_assert_msg(warnings.count == 0, "%s", warnings.text[0]);
}
END_TEST

START_TEST(a_written_profile_reads_back_the_same)
{
    char *text = NULL;
    size_t size;
    struct profile *profile = parse(readings[_i][0], NULL);
    ck_assert_msg(profile, "%s", err.message);
    FILE *stream = open_memstream(&text, &size);
    profile_write(profile, stream);
    fclose(stream);
    assert_rows(profile_parse(text, size, "written", NULL, NULL, 0, NULL, &err), readings[_i][1]);
    free(profile);
    free(text);
}
END_TEST

/* The lines, their rows, and part of the warning. */
static const char *const guesses[][3] = {
    {"h_sync =\t3\t\t\tTclk", "h_sync 3 clk, -, -", "p.ini:4: the tabs are read as empty cells"},
    {"frame_rate = \t\t70\tHz", "frame_rate -, -, 70 Hz", "the tabs are read as empty cells"},
    {"h_sync\t\t= 3\t\t\tclk", "h_sync -, 3 clk, - target", "tabs align this file"},
    {"bpp =\t\t16\nh_sync =\t\t\t3\tclk", "h_sync -, 3 clk, - target", "tabs align this file"},
    {"h_sync = \"3\t\t\tTclk\"", "h_sync 3 clk, -, -", "the tabs are read as empty cells"},
    {"h_sync = Thw 3 DCLK", "h_sync -, 3 clk, - Thw target", "h_sync has one value"},
    {"h_sync\t=\t3\tclk\t\t; wide", "h_sync -, 3 clk, - target", NULL},
    {"h_sync =\t\t3\tclk", "h_sync -, 3 clk, - target", NULL},
    {"h_sync =\t\t3\t\tclk", "h_sync -, 3 clk, - target", NULL},
    {"h_sync =\t3\t\t\t", "h_sync -, 3 clk, - target", NULL},
    {"dotclk =\t\t\t9 MHz", "dotclk -, 9 MHz, - target", NULL},
    {"h_sync =\t1\t\t2\t\t3\t\tclk\nh_sync = 1  2  3  clk", "h_sync 1 clk, 2 clk, 3 clk", NULL},
};

START_TEST(a_guess_is_warned_of_and_alignment_is_not)
{
    assert_rows(parse(guesses[_i][0], NULL), guesses[_i][1]);
    ck_assert_uint_eq(warnings.count, guesses[_i][2] != NULL);
    if (guesses[_i][2])
        assert_holds(warnings.text[0], guesses[_i][2]);
}
END_TEST

#define TEN_WORDS "a b c d e f g i j l "

static const char *const refusals[][2] = {
    {"h_sync = Thw", "which has no number"},
    {"frame_rate = 50/60 Hz", "'50/60' is not a number with a known unit"},
    {"h_sync = Thw 2 10 DCLK", "has 2 values, and any of the three columns could be the empty"},
    {"reset_low = 10 50 us", "has 2 values"},
    {"reset_low = tRW - 10 us -", "has 2 values"},
    {"reset_low = ~10 us", "has 2 values"},
    {"frame_rate = 60 Hz (max 70)", "has 2 values"},
    {"dotclk = - - 6 18 10 30 MHz", "has 6 values; keep one min, typ and max"},
    {"h_sync = Thw\t2\t\t\t\t\tDCLK", "empty cells do not make three columns"},
    {"data_setup = Setup\t-\t10\t-\t\tns", "has four cells, one of them empty"},
    {"data_setup = Setup\t\t10\t-\tns", "first number may or may not be the min"},
    {"data_setup = tds (1) 10 - ns", "'1' could be a value, or a note or part of the name"},
    {"power_to_signal = T 1 10 - ms", "'1' could be a value"},
    {"data_setup = 10 - - ns 20 - - ns", "values in two places, from '10' and from '20'"},
    {"data_setup = Tc/2 10 - ns", "'Tc/2' is not a plain number"},
    {"h_active = 320 x 3 clk", "'x' is not a plain number"},
    {"h_total = 400 410 420 clk x2", "'x2' is not a plain number"},
    {"h_sync = Thw 1 Thb DCLK", "'Thb' stands in the place of a value"},
    {"frame_rate = 15 - - millisec", "'millisec' is not a unit of frame_rate"},
    {"frame_rate = 15 16 17 as period ms", "other words part 'ms' from the values"},
    {"v_total = (ms) 16 17 18 Th", "two units, line and ms"},
    {"h_sync = 1 - - clk advisry", "did you mean 'advisory'?"},
    {"frame_rate = below 70 Hz", "'below' leaves it open"},
    {"frame_rate = 50 or 60 Hz", "'50' leaves it open"},
    {"power_to_signal = Power up to signal 10 ms", "'up to' leaves it open"},
    {"h_sync = 4 clk or a multiple", "the words after the value may qualify it"},
    {"frame_rate = - 60 - Hz max", "says 'max', but has no max"},
    {"frame_rate = 60 max 70 max", "gives its max twice"},
    {"reset_low = 10 us <= T1", "no number follows '<='"},
    {"h_sync = >2", "write '>=' and the least count"},
    {"dotclk = 8 9 12 MHz +/-5%", "'+/-' needs one value before it and one after"},
    {"dotclk = 9 MHz +/-150%", "a tolerance of '150 %'"},
    {"dotclk = 9 MHz +/-5 ns", "mixes Hz and s"},
    {"h_sync = 2 +/-3", "negative"},
    {"dotclk = Tcyc 100 ns", "one period could be a min or a typ"},
    {"dotclk = 125 111 83 ns", "its min, 125 ns, is above its max, 83 ns"},
    {"read_access = tacc 40 ns", "could be a min or a max; say which, as in '10 ns min'"},
    {"write_cycle = 10 MHz", "say which, as in '10 MHz max'"},
    {"write_cycle = - - 0 MHz", "out of range"},
    {"write_cycle.max = 10 MHz", "as in 'write_cycle.min = 100 ns'"},
    {"h_sync.max = 1 2 3", "should be one value"},
    {"v_sync = 1 2 3 Tc", "it counts lines and not clocks"},
    {"v_sync = Tvw DCLK 1 2 3", "it counts lines and not clocks"},
    {"h_back = 1 2 3 Th", "it counts clocks and not lines"},
    {"h_sync = 4.7 - - us", "multiply it by your dotclk"},
    {"v_back = 1 - - ms", "divide it by a line's period"},
    {"data_hold = 1 - - DCLK", "multiply the clocks by the clock's period"},
    {"line_rate = 15 - - kHz\nh_total = - - 60 us", "on line 4; keep one"},
    {"h_sync = 1 2 3 clk " TEN_WORDS TEN_WORDS TEN_WORDS TEN_WORDS TEN_WORDS TEN_WORDS TEN_WORDS
         TEN_WORDS TEN_WORDS TEN_WORDS,
     "too many words"},
    {"hsync_back_porch = 8", "did you mean 'h_back'?"},
    {"hsync_pulse_width = 8", "did you mean 'h_sync'?"},
    {"vsync-len = 8", "did you mean 'v_sync'?"},
    {"Tvfp = 8", "did you mean 'v_front'?"},
    {"upper_margin = 8", "did you mean 'v_back'?"},
};

START_TEST(a_doubtful_row_is_refused_with_its_cause)
{
    ck_assert_msg(!parse(refusals[_i][0], NULL), "'%s' was read", refusals[_i][0]);
    ck_assert_int_eq(err.status, STATUS_USAGE);
    assert_holds(err.message, refusals[_i][1]);
}
END_TEST

START_TEST(set_takes_the_same_forms)
{
    struct profile *profile = parse("write_cycle = 66 - - ns", "write_cycle=8MHz");
    ck_assert_double_eq(profile->limits[ROW_WRITE_CYCLE].asked, 125e-9);
    assert_rows(profile, "write_cycle 66 ns, -, -");
    assert_rows(parse("", "frame_rate=70 Hz max"), "frame_rate -, -, 70 Hz");
    assert_rows(parse("", "h_sync\t=\t3\t\t\tTclk"), "h_sync 3 clk, -, -");

    static const char video[] = "width = 8\nheight = 8\n";
    const char *set = "h_total=50us";
    profile = profile_parse(video, strlen(video), "p.ini", NULL, &set, 1, NULL, &err);
    ck_assert_double_eq_tol(profile->limits[ROW_LINE_RATE].asked, 20e3, 1e-6);
    ck_assert(isnan(profile->limits[ROW_H_TOTAL].asked));
    free(profile);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_row_is_read_as_printed, 0, COUNT_OF(readings));
    tcase_add_loop_test(tests, a_written_profile_reads_back_the_same, 0, COUNT_OF(readings));
    tcase_add_loop_test(tests, a_guess_is_warned_of_and_alignment_is_not, 0, COUNT_OF(guesses));
    tcase_add_loop_test(tests, a_doubtful_row_is_refused_with_its_cause, 0, COUNT_OF(refusals));
    tcase_add_test(tests, set_takes_the_same_forms);
}
