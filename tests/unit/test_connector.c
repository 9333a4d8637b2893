/* What profile_write() makes of a connector. tests/cli/test_connector.sh has the reading. */
#include <stdlib.h>
#include <string.h>

#include "host/profile/profile.h"
#include "tests/support/unit.h"

#define START "width = 8\nheight = 8\n[connector]\n"

static struct profile *parse(const char *text)
{
    struct error err;
    struct profile *profile = profile_parse(text, strlen(text), "p.ini", NULL, NULL, 0, NULL, &err);
    ck_assert_msg(profile, "%s", err.message);
    return profile;
}

static struct profile *write_and_read(const struct profile *profile)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    profile_write(profile, stream);
    fclose(stream);
    struct profile *again = parse(text);
    free(text);
    return again;
}

START_TEST(every_kind_of_pin_reads_back_the_same)
{
    struct profile *profile =
        parse(START "8-1 = R[0:7]\n9,10 = VCOM 3.825 V\n11 = V1 vgl -7 V\n12 = VGH\n"
                    "13 = XL x-\nJ1-3 = VDD3-3 vcc\n14~15 = LED2-~LED1- led-\n");
    struct profile *again = write_and_read(profile);
    ck_assert_uint_eq(again->connector_count, 16);
    ck_assert_int_eq(again->connector[10].millivolts, -7000);
    ck_assert_mem_eq(profile->connector, again->connector, sizeof again->connector);
    ck_assert_str_eq(again->connector_source.fault, "");
    free(again);
    free(profile);
}
END_TEST

START_TEST(a_senseless_line_is_still_refused_in_a_saved_copy)
{
    struct profile *profile = parse(START "1-6 = B5-B1 data[5]\n");
    struct profile *again = write_and_read(profile);
    assert_holds(again->connector_source.fault, "a range of 5, for 6 pins");
    free(again);
    free(profile);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_kind_of_pin_reads_back_the_same);
    tcase_add_test(tests, a_senseless_line_is_still_refused_in_a_saved_copy);
}
