/* DSView's sessions. */
#include "tests/support/capture_probe.h"
#include "tests/support/unit.h"
#include "tests/support/zip_file.h"

#define CLOCK_AND_SYNC (PIN_BIT(PIN_DOTCLK) | PIN_BIT(PIN_HSYNC))
#define HEADER "[version]\nversion = 3\n[header]\ndevice mode = 0\nsamplerate = 1 GHz\n"
#define TWO_BLOCKS HEADER "total samples = 23\ntotal blocks = 2\n"
#define PROBES "probe1 = PCLK\n trigger0 = R\nprobe12 = HS\n"

/* The clock is high for samples 0, 1 and 15 to 17, and the sync from 17 to 22. */
static const struct member blocks[] = {
    {"L-1/0", "\x03\x80", 2}, {"L-12/0", "\0\0", 2}, {"L-1/1", "\x03", 1}, {"L-12/1", "\x7E", 1}};

static const struct probed *probe_session(const char *header, size_t block_count)
{
    return probe_file(zip_file_write("header", header, blocks, block_count), NO_OPTIONS);
}

START_TEST(finds_the_folders_of_the_channels_that_were_on)
{
    static const char *const headers[] = {
        TWO_BLOCKS PROBES,
        TWO_BLOCKS "probe0 = PCLK\nprobe1 = HS\n",
        TWO_BLOCKS "probe0 = VS\n" PROBES,
    };
    const struct probed *probed = probe_session(headers[_i], 4);
    ck_assert_str_eq(probe_trace(probed, CLOCK_AND_SYNC),
                     "0:01 2000:00 15000:01 17000:11 18000:10");
    ck_assert_uint_eq(probed->source.present, CLOCK_AND_SYNC);
    ck_assert_int_eq(probed->source.resolution_ps, 1000);
    ck_assert_int_eq(probed->end_ps, 23000);
}
END_TEST

START_TEST(a_part_saved_between_cursors_ends_with_its_blocks)
{
    ck_assert_int_eq(
        probe_session(HEADER "total samples = 9000\ntotal blocks = 2\n" PROBES, 4)->end_ps, 24000);
}
END_TEST

static const struct {
    const char *header;
    size_t block_count;
    const char *message;
} refusals[] = {
    {TWO_BLOCKS "device mode = 1\n", 0, "analogue samples"},
    {TWO_BLOCKS "device mode = 2\n", 0, "analogue samples"},
    {TWO_BLOCKS PROBES, 0, "no logic samples"},
    {TWO_BLOCKS PROBES, 3, "a block of its samples is missing"},
    {TWO_BLOCKS PROBES "samplerate = fast\n", 4, "give --sample-rate"},
    {TWO_BLOCKS "probe128 = HS\n", 4, "limit of 128 channels"},
    {HEADER "total samples = -1\n", 4, "total samples is '-1'"},
};

START_TEST(refuses_with_the_cause)
{
    const char *message = probe_session(refusals[_i].header, refusals[_i].block_count)->err.message;
    assert_holds(message, refusals[_i].message);
}
END_TEST

START_TEST(refuses_other_layouts)
{
    const struct member uneven[] = {blocks[0], {"L-12/0", "\0", 1}}, old = {"data", "\0", 1};
    const char *path = zip_file_write("header", TWO_BLOCKS PROBES, uneven, 2);
    assert_holds(probe_file(path, NO_OPTIONS)->err.message, "differ in length");
    path = zip_file_write("header", TWO_BLOCKS PROBES, &old, 1);
    assert_holds(probe_file(path, NO_OPTIONS)->err.message, "version 1");
}
END_TEST

/* Blocks that are longer than the reader takes at once, and no multiple of a word. */
START_TEST(random_samples_read_back)
{
    enum { BLOCK = 4501, SAMPLES = 2 * 8 * BLOCK };
    static uint8_t bits[2][2 * BLOCK];
    static struct pin_sample expected[PROBE_SAMPLES];
    uint32_t seed = 9, state = 0;
    size_t count = 0;
    for (int64_t sample = 0; sample < SAMPLES; sample++) {
        uint32_t flips = random_next(&seed) % 4 ? 0 : random_next(&seed) % 4;
        state ^= flips;
        if (flips || !sample)
            expected[count++] =
                (struct pin_sample){1000 * sample, (uint64_t)state << PIN_DOTCLK, 0};
        for (unsigned channel = 0; channel < 2; channel++)
            bits[channel][sample / 8] |= (uint8_t)((state >> channel & 1) << sample % 8);
    }
    const struct member members[] = {{"L-1/0", bits[0], BLOCK},
                                     {"L-1/1", bits[0] + BLOCK, BLOCK},
                                     {"L-12/0", bits[1], BLOCK},
                                     {"L-12/1", bits[1] + BLOCK, BLOCK}};
    const char *header = HEADER "total samples = 72016\ntotal blocks = 2\n" PROBES;
    const struct probed *probed = probe_file(zip_file_write("header", header, members, 4),
                                             WITH(.maps = {"dotclk=PCLK", "hsync=HS"}));
    ck_assert_uint_eq(probed->count, count);
    ck_assert(memcmp(probed->samples, expected, count * sizeof *expected) == 0);
}
END_TEST

/* Its I2C clock is steady. Were the bits of each byte taken in the wrong order, it would seem to
 * have pulses of a few samples at each edge. */
START_TEST(reads_dsviews_own_demonstration)
{
    const struct probed *probed = probe_file(
        sample_path("captures/formats/dsview-protocol-demo.dsl"), WITH(.maps = {"dotclk=SCL"}));
    ck_assert_int_eq(probed->source.resolution_ps, 40000);
    ck_assert_int_eq(probed->end_ps, INT64_C(131072) * 40000);
    int64_t edge_ps = 0;
    size_t edges = 0;
    for (size_t i = 1; i < probed->count; i++) {
        if (!((probed->samples[i].level ^ probed->samples[i - 1].level) & PIN_BIT(PIN_DOTCLK)))
            continue;
        ck_assert_int_gt(probed->samples[i].time_ps - edge_ps, INT64_C(8) * 40000);
        edge_ps = probed->samples[i].time_ps;
        edges++;
    }
    ck_assert_uint_gt(edges, 100);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, finds_the_folders_of_the_channels_that_were_on, 0, 3);
    tcase_add_test(tests, a_part_saved_between_cursors_ends_with_its_blocks);
    tcase_add_loop_test(tests, refuses_with_the_cause, 0, COUNT_OF(refusals));
    tcase_add_test(tests, refuses_other_layouts);
    tcase_add_test(tests, random_samples_read_back);
    tcase_add_test(tests, reads_dsviews_own_demonstration);
}
