/* Measuring command buses that the sample captures do not cover. */
#include <cJSON.h>
#include <stdlib.h>
#include <string.h>

#include "sim/measure/bus_measure.h"
#include "tests/support/bus_wave.h"
#include "tests/support/unit.h"

static struct bus_wave *wave;

static void tear_down(void)
{
    wave_free(wave);
}

static double bus_number(const char *key)
{
    return cJSON_GetNumberValue(
        cJSON_GetObjectItem(cJSON_GetObjectItem(wave->report->extra, "bus"), key));
}

/* Red, then blue. */
static const struct {
    const char *target;
    uint32_t format, count;
    uint32_t words[7];
} buses[] = {
    {"ct032tn02:18bit", 0x66, 3, {0x2C, 0x3F000, 0x0003F}},
    {"ct032tn02:16bit", 0x55, 3, {0x2C, 0xF800, 0x001F}},
    {"ct032tn02:16bit", 0x66, 4, {0x2C, 0xFC00, 0x0000, 0x00FC}},
    {"ct032tn02:9bit", 0x66, 5, {0x2C, 0x1F8, 0x000, 0x000, 0x03F}},
    {"ct032tn02:8bit", 0x77, 7, {0x2C, 0xFF, 0, 0, 0, 0, 0xFF}},
    {"ili9481:spi4", 0x03, 4, {0x2C, 0xF0, 0x00, 0x0F}},
    {"ili9481:spi3", 0x55, 5, {0x2C, 0xF8, 0x00, 0x00, 0x1F}},
};

START_TEST(each_bus_gives_its_width_rate_and_picture)
{
    wave = wave_new(buses[_i].target, NULL);
    wave_wake(wave);
    wave_send(wave, 0x3A, buses[_i].format);
    wave_window(wave, 300, 7, 301, 7);
    wave_send_words(wave, buses[_i].words, buses[_i].count);
    const struct image *picture = &wave_measure(wave)->picture;
    ck_assert_double_eq(bus_number("word_bits"), wave->profile->data_bits);
    ck_assert_double_eq_tol(bus_number("clock_hz"), 5e6, 1);
    ck_assert_uint_eq(picture->width * picture->height, 2);
    ck_assert_uint_eq(pixel_at(picture, 0, 0), 0xFF0000);
    ck_assert_uint_eq(pixel_at(picture, 1, 0), 0x0000FF);
    ck_assert_str_eq(wave->report->commands[0].name, "sleep out");
    ck_assert_double_eq_tol(wave_row(wave, "reset_low")->measured_min, 20e-6, 1e-12);
}
END_TEST

START_TEST(with_no_select_or_dc_pauses_give_the_word_length)
{
    wave = wave_new(_i ? "ili9481:spi3" : "ili9481:spi4", NULL);
    wave->options.source.present = PIN_BIT(PIN_SPI_CLK) | PIN_BIT(PIN_SPI_DATA);
    for (int word = 0; word < 3; word++) {
        wave_send(wave, 0x29);
        wave->now_ps += US;
    }
    ck_assert_uint_eq(wave_measure(wave)->commands[0].code, 0x29);
    ck_assert_double_eq(bus_number("word_bits"), 8 + _i);
}
END_TEST

START_TEST(a_new_orientation_starts_a_new_picture)
{
    wave = wave_new("ct032tn02:16bit", NULL);
    wave_window(wave, 0, 0, 2, 0);
    wave_send(wave, 0x2C, 0xFFFF, 0xFFFF, 0xFFFF);
    wave_send(wave, 0x36, 0x60);
    wave_window(wave, 0, 0, 0, 0);
    wave_send(wave, 0x2C, 0xF800);
    wave_window(wave, 1, 1, 1, 1);
    wave_send(wave, 0x2C, 0xF800);
    const struct image *picture = &wave_measure(wave)->picture;
    ck_assert_uint_eq(picture->width, 2);
    ck_assert_uint_eq(pixel_at(picture, 1, 0), 0);
    ck_assert_uint_eq(pixel_at(picture, 1, 1), 0xFF0000);
    ck_assert(notes_hold(&wave->report->remarks, "a guess"));
}
END_TEST

START_TEST(pixels_with_no_usable_window_are_left_out)
{
    wave = wave_new("ct032tn02:16bit", NULL);
    wave_window(wave, 0, 0, 0xFFFF, 0xFFFF);
    wave_send(wave, 0x2C, 1, 2, 3);
    ck_assert_ptr_null(wave_measure(wave)->picture.rgb);
    ck_assert(notes_hold(&wave->report->warnings, "left out"));
}
END_TEST

START_TEST(replies_are_listed)
{
    wave = wave_new(_i ? "ili9481:spi3" : "ct032tn02:8bit", NULL);
    wave_wake(wave);
    wave_ask(wave, 0x0A, _i ? 8 : 2);
    const struct bus_command *read = &wave_measure(wave)->commands[3];
    ck_assert(read->is_read);
    ck_assert_uint_eq(read->byte_count, 1);
    ck_assert_uint_eq(read->bytes[0], 0x1C);
}
END_TEST

START_TEST(an_idle_bus_is_too_short)
{
    wave = wave_new("ili9481:spi4", NULL);
    ck_assert(wave_measure(wave)->too_short);
}
END_TEST

START_TEST(the_profile_holds_the_set_up_and_its_waits)
{
    struct error err;
    wave = wave_new("ct032tn02:16bit", NULL);
    wave_send(wave, 0xAA);
    wave_wake(wave);
    wave_send(wave, 0x3A, 0x55);
    wave_window(wave, 0, 0, 1, 2);
    wave_send(wave, 0x2C, 1, 2, 3, 4, 5, 6);
    wave_send(wave, 0x21);
    wave_measure(wave);
    struct profile *profile = bus_measure_profile(wave->measure, &err);
    const struct sequence *init = &profile->sequences[SEQUENCE_INIT];
    ck_assert_uint_eq(init->count, 4);
    ck_assert_uint_eq(init->steps[0].value, 0x11);
    ck_assert_uint_eq(init->steps[1].value, 120000);
    ck_assert_uint_eq(init->steps[3].bytes[0], 0x55);
    ck_assert(profile->bus == BUS_8080 && profile->data_bits == 16 && profile->bpp == 16);
    ck_assert(profile->width == 2 && profile->height == 3);
    ck_assert_mem_eq(profile->dcs.rotation, "\x0A\x6A\xCA\xAA", 4);
    ck_assert_double_eq_tol(profile->limits[ROW_WRITE_CYCLE].typ, 200e-9, 1e-15);
    free(profile);
}
END_TEST

START_TEST(pixels_with_no_window_get_a_guessed_size)
{
    static const struct {
        unsigned pixels, mode, last_column, width, height;
    } cases[] = {{128 * 160, 0x00, 0, 128, 160},
                 {128 * 160, 0x20, 0, 160, 128},
                 {35, 0x00, 0, 5, 7},
                 {35, 0x00, 6, 7, 5}};
    struct error err;
    wave = wave_new("ct032tn02:16bit", NULL);
    wave_send(wave, 0x36, cases[_i].mode);
    if (cases[_i].last_column > 0)
        wave_send(wave, 0x2A, 0, 0, 0, cases[_i].last_column);
    wave_send(wave, 0x2C);
    for (unsigned i = 0; i < cases[_i].pixels; i++)
        wave_word(wave, true, i == cases[_i].width ? 0xF800 : 0);
    const struct image *picture = &wave_measure(wave)->picture;
    ck_assert(picture->width == cases[_i].width && picture->height == cases[_i].height);
    ck_assert_uint_eq(pixel_at(picture, 0, 1), 0xFF0000);
    ck_assert(notes_hold(&wave->report->warnings, "no window was set"));
    ck_assert_ptr_null(bus_measure_profile(wave->measure, &err));
}
END_TEST

START_TEST(a_later_window_decides_the_picture)
{
    wave = wave_new("ct032tn02:16bit", NULL);
    wave_send(wave, 0x2C, 1, 2, 3, 4);
    wave_window(wave, 5, 5, 5, 5);
    wave_send(wave, 0x2C, 0x001F);
    ck_assert_uint_eq(wave_measure(wave)->picture.width, 1);
    ck_assert(notes_hold(&wave->report->warnings, "no window was set before them"));
}
END_TEST

START_TEST(sixteen_bit_commands_are_listed_whole_and_drawn)
{
    struct error err;
    wave = wave_new("ct032tn02:16bit", NULL);
    for (uint32_t code = 0x2A00; code <= 0x2B00; code += 0x100)
        for (uint32_t index = 0; index < 4; index++)
            wave_send(wave, code + index, index == 3 && code == 0x2A00);
    wave_send(wave, 0x2C00, 0xF800, 0x001F);
    const struct report *report = wave_measure(wave);
    ck_assert_uint_eq(report->commands[3].code, 0x2A03);
    ck_assert_str_eq(report->commands[8].name, "write memory");
    ck_assert_mem_eq(report->commands[8].bytes, "\xF8\x00\x00\x1F", 4);
    ck_assert_uint_eq(pixel_at(&report->picture, 1, 0), 0x0000FF);
    ck_assert_ptr_null(bus_measure_profile(wave->measure, &err));
    assert_holds(err.message, "have 16");
}
END_TEST

START_TEST(a_stale_high_byte_is_no_part_of_a_command)
{
    wave = wave_new("ct032tn02:16bit", NULL);
    wave_send(wave, 0xF83A, 0xF855);
    wave_send(wave, 0xF829);
    ck_assert_uint_eq(wave_measure(wave)->commands[0].code, 0x3A);
    ck_assert_uint_eq(wave->report->warnings.count, 0);
}
END_TEST

START_TEST(high_bytes_that_are_left_out_get_a_warning)
{
    wave = wave_new("ct032tn02:16bit", NULL);
    wave_send(wave, 0x03, 0x1030);
    ck_assert(notes_hold(&wave_measure(wave)->warnings, "high byte"));
}
END_TEST

/* Hexadecimal digits are command nibbles, and those after a space are data. */
static const struct {
    const char *nibbles;
    uint32_t code;
    bool starts_in_strobe, warns;
} nibble_runs[] = {
    {"F3332280C 4869", 0x0C, true, false},
    {"F3332280C 4869", 0x0C, false, false},
    {"853332280C 4869", 0x0C, false, false},
    {"501 4869", 0x50, false, true},
};

START_TEST(nibbles_are_paired_afresh_after_the_set_up_or_where_dc_changes)
{
    wave = wave_new("ct032tn02:8bit", NULL);
    wave->options.source.present = PIN_BIT(PIN_WR_N) | PIN_BIT(PIN_DC) | 0xF0;
    if (nibble_runs[_i].starts_in_strobe)
        wave->from_ps = wave->now_ps + NS;
    bool is_data = false;
    for (const char *digit = nibble_runs[_i].nibbles; *digit; digit++) {
        is_data |= *digit == ' ';
        if (*digit != ' ')
            wave_word(wave, is_data, (uint32_t)strtoul((char[]){*digit, '0', 0}, NULL, 16));
    }
    const struct report *report = wave_measure(wave);
    const struct bus_command *last = &report->commands[report->command_count - 1];
    ck_assert_uint_eq(last->code, nibble_runs[_i].code);
    ck_assert_mem_eq(last->bytes, "Hi", 3);
    ck_assert_int_eq(notes_hold(&report->warnings, "half a byte"), nibble_runs[_i].warns);
    ck_assert_int_eq(report->commands[0].code == 3, nibble_runs[_i].starts_in_strobe);
}
END_TEST

/* The second selection lacks a clock. The first run is a simulation's, the others an analyser's. */
START_TEST(a_word_that_is_cut_short_is_named)
{
    wave = wave_new("ili9481:spi4", NULL);
    wave->options.source.resolution_ps = (int64_t[]){0, 10 * NS, 100 * NS}[_i];
    wave->keeps_driving = true;
    for (int selection = 0; selection < 3; selection++) {
        wave->stays_selected = true;
        wave_send(wave, 0xB3);
        wave->stays_selected = false;
        wave->profile->data_bits = selection == 1 ? 7 : 8;
        wave_send(wave, 0x10);
        wave->profile->data_bits = 8;
        wave->now_ps += US;
    }
    const struct report *report = wave_measure(wave);
    ck_assert(notes_hold(&report->warnings, "left 7 bits over"));
    ck_assert_int_eq(notes_hold(&report->warnings, "sample rate is too low"), _i == 2);
    ck_assert_double_eq(bus_number("cut_words"), 1);
    for (size_t i = 0; i < report->command_count; i++)
        ck_assert_int_eq(report->commands[i].name != NULL, i == 2 && _i > 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_loop_test(tests, each_bus_gives_its_width_rate_and_picture, 0, COUNT_OF(buses));
    tcase_add_loop_test(tests, with_no_select_or_dc_pauses_give_the_word_length, 0, 2);
    tcase_add_test(tests, a_new_orientation_starts_a_new_picture);
    tcase_add_test(tests, pixels_with_no_usable_window_are_left_out);
    tcase_add_loop_test(tests, pixels_with_no_window_get_a_guessed_size, 0, 4);
    tcase_add_test(tests, a_later_window_decides_the_picture);
    tcase_add_test(tests, sixteen_bit_commands_are_listed_whole_and_drawn);
    tcase_add_test(tests, a_stale_high_byte_is_no_part_of_a_command);
    tcase_add_test(tests, high_bytes_that_are_left_out_get_a_warning);
    tcase_add_loop_test(tests, nibbles_are_paired_afresh_after_the_set_up_or_where_dc_changes, 0,
                        COUNT_OF(nibble_runs));
    tcase_add_loop_test(tests, a_word_that_is_cut_short_is_named, 0, 3);
    tcase_add_loop_test(tests, replies_are_listed, 0, 2);
    tcase_add_test(tests, an_idle_bus_is_too_short);
    tcase_add_test(tests, the_profile_holds_the_set_up_and_its_waits);
}
