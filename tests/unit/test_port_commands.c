/* DCS commands on a video panel's set-up port. */
#include <string.h>

#include "tests/support/bus_rtl.h"
#include "tests/support/unit.h"

static const char text[] = "based_on = generic-480x272\n data_bits = 16\n reset = yes\n"
                           "controller = dcs\n spi_word_bits = 9\n"
                           "one_time = CA\n reset_to_sleep_out = 120 - - ms\n"
                           "[commands]\n CA = program memory\n FF = page select\n"
                           "[init]\n command = 2A 07\n command = 11\n command = 29\n";

static struct bus_wave *wave;

static void tear_down(void)
{
    wave_free(wave);
}

/* Words with D/C in bit 8, `wait_ps` after a reset. */
#define send_after(wait_ps, ...)                                                                   \
    send_words((wait_ps), (const uint32_t[]){__VA_ARGS__},                                         \
               sizeof((const uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t))
#define send(...) send_after(121 * MS, __VA_ARGS__)

static void send_words(int64_t wait_ps, const uint32_t *words, size_t count)
{
    const struct rtl_style style = {.clock = CLOCK_IDLES_LOW};
    wave = wave_new(scratch_file("port.ini", text, strlen(text)), NULL);
    wave->options.source.present =
        PIN_BIT(PIN_SPI_CS_N) | PIN_BIT(PIN_SPI_CLK) | PIN_BIT(PIN_SPI_DATA) | PIN_BIT(PIN_RESET_N);
    wave_start_rtl(wave, style);
    wave_reset(wave);
    wave->now_ps = wave->latched_ps + wait_ps;
    for (size_t i = 0; i < count; i++)
        wave_rtl_word(wave, style, false, words[i]);
    wave->now_ps += US;
    wave_check_whole(wave);
}

static void expect(const char *name, enum verdict verdict, const char *detail)
{
    ck_assert_int_eq(wave_row(wave, name)->verdict, verdict);
    assert_holds(wave_row(wave, name)->detail, detail);
}

START_TEST(commands_are_listed_with_their_names_and_parameters)
{
    send(0xFF, 0x177, 0x101, 0x2A, 0x107, 0x11, 0x3A, 0x150, 0x29);
    const struct bus_command *commands = wave->report->commands;
    ck_assert_uint_eq(wave->report->command_count, 5);
    ck_assert_str_eq(commands[0].name, "page select");
    ck_assert_uint_eq(commands[0].byte_count, 2);
    ck_assert_mem_eq(commands[0].bytes, "\x77\x01", 2);
    ck_assert_ptr_null(commands[1].name); /* a register of the maker's, and no column window */
    ck_assert_str_eq(commands[2].name, "sleep out");
    expect("commands", VERDICT_PASS, "");
    expect("reset_to_sleep_out", VERDICT_PASS, "");
}
END_TEST

START_TEST(sleep_out_too_soon_after_reset_fails)
{
    send_after(119 * MS, 0x3A, 0x150, 0x11, 0x29);
    expect("reset_to_sleep_out", VERDICT_FAIL, "");
}
END_TEST

START_TEST(doubtful_commands_warn)
{
    static const struct {
        uint32_t words[2];
        const char *detail;
    } doubts[] = {{{0xB7, 0x100}, "B7h is unknown"},
                  {{0xCA, 0x101}, "CAh works on the controller's non-volatile memory"},
                  {{0x36, 0x13}, "36h has 0 of its 1 parameters"}};
    send_words(121 * MS, doubts[_i].words, 2);
    expect("commands", VERDICT_WARN, doubts[_i].detail);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_test(tests, commands_are_listed_with_their_names_and_parameters);
    tcase_add_test(tests, sleep_out_too_soon_after_reset_fails);
    tcase_add_loop_test(tests, doubtful_commands_warn, 0, 3);
}
