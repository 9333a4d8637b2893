#include <stdlib.h>
#include <zlib.h>

#include "sim/capture/stream.h"
#include "sim/capture/vcd_writer.h"
#include "tests/support/capture_probe.h"
#include "tests/support/unit.h"

#define CLOCK PIN_BIT(PIN_DOTCLK)
#define CLOCK_AND_DATA (CLOCK | 0xF)
#define DECLARED                                                                                   \
    "$var wire 1 ! pclk $end $var wire 4 #$ data [3:0] $end $var real 64 r level $end "            \
    "$var wire 1 longer_than_eight other $end "
#define VARIABLES DECLARED "$enddefinitions $end\n"
#define HEADER "$timescale 1ps $end " VARIABLES

/* Text near the end of the buffer takes the general path, and the rest the quick one. */
static const char *trace_both_ways(const char *text)
{
    static char general[2048];
    char padded[4096];
    snprintf(general, sizeof general, "%s",
             probe_trace(probe_text(text, NO_OPTIONS), CLOCK_AND_DATA));
    snprintf(padded, sizeof padded, "%s%200s", text, "\n");
    ck_assert_str_eq(probe_trace(probe_text(padded, NO_OPTIONS), CLOCK_AND_DATA), general);
    return general;
}

static const struct {
    const char *text, *trace;
} dialects[] = {
    {HEADER "#0\n0!\nb1010 #$\n#5\n1!\n", "0:01010 5:11010"},
    {HEADER "#0 0! B11 #$\r\n\t#5\t1!  b1\n#$ #6 0 ! ", "0:00011 5:10001 6:00001"},
    {HEADER "$dumpvars 1! $end #7 0! ", "0:1xxxx 7:0xxxx"},
    {HEADER "#100 z! bx1 #$ #101 X! bZ #$ #102 b0x #$ ", "100:zxxx1 101:xzzzz 102:x000x"},
    {HEADER "#0 U! bLHW- #$ #1 H! #2 L! ", "0:x01xx 1:101xx 2:001xx"},
    {HEADER "#0 0! b0 #$ r1.5 r sidle r 1longer_than_eight #3 1? $comment 1! $end #4 b1 ! ",
     "0:00000 4:10000"},
    {HEADER "#0 0! b0 #$ #1 1! 0! #1 #2 1! #2 1#$ ", "0:00000 2:10001"},
    {HEADER "#0 0! b0 #$ #123456789012345678 1! ", "0:00000 123456789012345678:10000"},
    {"$timescale\n 10\n ns\n $end " VARIABLES "#0 0! b0 #$ #3 1! #3.25 0! ",
     "0:00000 30000:10000 32500:00000"},
    {"$timescale 100fs $end " VARIABLES "#0 0! b0 #$ #14 1! #16 b1 #$ #24 0! ",
     "0:00000 1:10000 2:00001"},
    {"META samplerate: 1\n$timescale 1 s $end " VARIABLES "#0 0! b0 #$ #2 1! ",
     "0:00000 2000000000000:10000"},
    {"$timescale 1ps $end " DECLARED "$dumpvars 1! b11 #$ $end #0 #4 0! ", "0:10011 4:00011"},
    {"$timescale 1ps $end " DECLARED "#2 1! b11 #$ #4 0! ", "2:10011 4:00011"},
    {"$timescale 1ps $end " DECLARED "1! b11 #$ #4 0! ", "0:10011 4:00011"},
    {"$var wire 1 ? a $end by hand " HEADER "#0 1! ", "0:1xxxx"},
    {HEADER "#0 0! b0 #$ #3 $dumpoff x! bx #$ $end $dumpon 0! b1 #$ $end #4 1! ",
     "0:00000 3:00001 4:10001"},
    {"\xEF\xBB\xBF" VARIABLES "#0 0! b0 #$ #2 1! ", "0:00000 2000:10000"},
};

START_TEST(reads_each_dialect)
{
    ck_assert_str_eq(trace_both_ways(dialects[_i].text), dialects[_i].trace);
}
END_TEST

static const struct {
    const char *text, *message;
} faults[] = {
    {HEADER "#9\n1!\n#8\n0!\n", "capture:4: time goes back to #8 from 0.009 ns"},
    {HEADER "#0\n\n?!\n", "capture:4: '?!' is not a time or a value change"},
    {HEADER "#0\n#1e3\n", "capture:3: '#1e3' is not a time"},
    {HEADER "#0 b12 #$\n", "'12' is not a binary value"},
    {HEADER "#0 #99999999999999999999999 ", "53 days"},
    {"$timescale 1 week $end ", "the time scale is '1 week'"},
    {"$var wire wide ! pclk $end ", "width is 'wide'"},
    {"$var port 1 <0 pclk $end ", "extended VCD"},
    {"$timescale 1ns $end $var wire 1 ! pc", "ends in its header"},
    {"$enddefinitions $end ", "no digital signals"},
};

START_TEST(refuses_each_fault_with_its_cause)
{
    const char *message = trace_both_ways(faults[_i].text);
    assert_holds(message, faults[_i].message);
}
END_TEST

START_TEST(a_file_cut_anywhere_gives_no_false_sample)
{
    char text[] = HEADER "#0\n0!\nb1010 #$\n#1000\n1!\n#2000\nb0101 #$\n#3000\n0!\n";
    char whole[256];
    snprintf(whole, sizeof whole, "%s", probe_trace(probe_text(text, NO_OPTIONS), CLOCK_AND_DATA));
    for (size_t size = strlen(text); text[size] != '#' || text[size + 1] != '1'; size--) {
        const char *trace =
            probe_trace(probe_file(scratch_file("cut", text, size), NO_OPTIONS), CLOCK_AND_DATA);
        ck_assert_msg(strncmp(trace, whole, strlen(trace)) == 0, "%zu: %s", size, trace);
    }
    assert_holds(probe_text(HEADER "#0 0! #1000 1! #20", NO_OPTIONS)->notes, "is cut off");
}
END_TEST

START_TEST(keeps_to_the_window)
{
    const char *text = HEADER "#0 0! #10 1! #20 0! #30 1! #40 0! #50 ";
    const struct probed *probed = probe_text(text, WITH(.from_s = 15e-12, .to_s = 35e-12));
    ck_assert_str_eq(probe_trace(probed, CLOCK), "15:1 20:0 30:1");
    ck_assert_int_eq(probed->end_ps, 35);
    probed = probe_text(text, WITH(.from_s = 40e-12, .to_s = 1));
    ck_assert_str_eq(probe_trace(probed, CLOCK), "40:0");
    ck_assert_int_eq(probed->end_ps, 50);
    assert_holds(probe_text(text, WITH(.from_s = 1))->err.message, "recording ends at 0.05 ns");
    assert_holds(probe_text(HEADER "#9 0! #10 ", WITH(.to_s = 5e-12))->err.message, "starts later");
}
END_TEST

START_TEST(nothing_is_judged_across_a_dumpoff)
{
    const char *late_start = HEADER "#0 0! #1 $dumpoff x! $end #50 $dumpon 1! $end #60 0! ";
    ck_assert_str_eq(probe_trace(probe_text(late_start, NO_OPTIONS), CLOCK), "50:1 60:0");

    static char text[32768] = HEADER;
    for (int time = 0; time < 1000; time++)
        sprintf(text + strlen(text), "#%d %d!\n", time, time % 2);
    sprintf(text + strlen(text), "#1000 $dumpoff x! $end #5000 $dumpon 1! $end #5001 0! ");
    const struct probed *probed = probe_text(text, NO_OPTIONS);
    ck_assert_uint_eq(probed->count, 1000);
    ck_assert_int_eq(probed->end_ps, 1000);
    assert_holds(probed->notes, "add --from 5e-09s");
    ck_assert_str_eq(probe_trace(probe_text(text, WITH(.from_s = 5e-9)), CLOCK), "5000:1 5001:0");
}
END_TEST

START_TEST(takes_bits_from_a_very_wide_vector)
{
    const struct probed *probed = probe_text(
        "$timescale 1ps $end $var wire 72 ! bus [71:0] $end $enddefinitions $end #0 b1 ! #1 "
        "b100000000000000000000000000000000000000000000000000000000000000000000000 ! #2 b0 ! "
        "                                                                                          "
        "                                                                                         ",
        WITH(.maps = {"dotclk=bus[71]", "data=bus[0]"}));
    ck_assert_str_eq(probe_trace(probed, CLOCK | 1), "0:01 1:10 2:00");
}
END_TEST

START_TEST(refuses_a_word_or_a_nesting_beyond_the_limits)
{
    char *text = calloc(2, STREAM_CAPACITY);
    memset(stpcpy(text, HEADER "#0 b"), '0', STREAM_CAPACITY + 10);
    assert_holds(probe_text(text, NO_OPTIONS)->err.message, "longer than 1048576 bytes");
    char *next = text;
    for (int i = 0; i < 1001; i++)
        next = stpcpy(next, "$scope module a $end ");
    assert_holds(probe_text(text, NO_OPTIONS)->err.message, "more than 1000 deep");
    free(text);
}
END_TEST

static struct pin_sample written[PROBE_SAMPLES / 2];

/* Many times the reader's buffer, so that its edges fall in every kind of word. */
static const char *write_random_waveform(uint64_t present, uint32_t seed)
{
    for (size_t i = 0; i < COUNT_OF(written); i++) {
        uint64_t bits = ((uint64_t)random_next(&seed) << 32 | random_next(&seed)) & present;
        written[i].time_ps = i ? written[i - 1].time_ps + 1 + (random_next(&seed) >> i % 32) : 7;
        written[i].level = (bits & ~PIN_BIT(PIN_POWER)) | (i % 2 ? PIN_BIT(PIN_POWER) : 0);
        written[i].unknown = i % 16 ? 0 : random_next(&seed) & present;
    }
    struct error err;
    const char *path = scratch_path("random.vcd");
    FILE *file = fopen(path, "w");
    struct vcd_writer *writer = vcd_writer_new(file, present, &err);
    struct pin_sink sink = vcd_writer_sink(writer);
    sink.feed(sink.context, written, COUNT_OF(written));
    vcd_writer_finish(writer, written[COUNT_OF(written) - 1].time_ps + 5);
    fclose(file);
    return path;
}

static void assert_reads_back(const char *path, uint64_t present)
{
    const struct probed *probed = probe_file(path, NO_OPTIONS);
    ck_assert_str_eq(probed->err.message, "");
    ck_assert_uint_eq(probed->source.present, present);
    ck_assert_int_eq(probed->source.resolution_ps, 0);
    ck_assert_uint_eq(probed->count, COUNT_OF(written));
    ck_assert(memcmp(probed->samples, written, sizeof written) == 0);
    ck_assert_int_eq(probed->end_ps, written[COUNT_OF(written) - 1].time_ps + 5);
}

START_TEST(our_own_vcd_reads_back_identically)
{
    const uint64_t sets[] = {
        PIN_BIT(PIN_COUNT) - 1,
        0x1FF | (PIN_BIT(PIN_SPI_CS_N) - PIN_BIT(PIN_CS_N)) | PIN_BIT(PIN_SEL),
        (PIN_BIT(PIN_SEL) - PIN_BIT(PIN_POWER)) | PIN_BIT(PIN_DC),
    };
    assert_reads_back(write_random_waveform(sets[_i], 1 + (uint32_t)_i), sets[_i]);
}
END_TEST

START_TEST(reads_gzip_and_utf16)
{
    const char text[] = HEADER "#0 0! #5 1! #9 0! ";
    char wide[2 * sizeof text] = "\xFF\xFE";
    for (size_t i = 0; text[i]; i++)
        wide[2 + 2 * i] = text[i];
    const char *path = scratch_path("packed");
    gzFile file = gzopen(path, "wb");
    gzwrite(file, wide, sizeof wide);
    gzclose(file);
    ck_assert_str_eq(probe_trace(probe_file(path, NO_OPTIONS), CLOCK), "0:0 5:1 9:0");
}
END_TEST

START_TEST(takes_the_sample_rate_from_libsigrok_or_the_user)
{
    const char *text =
        "$comment\n Acquisition with 1/8 channels at 12.5 MHz\n$end " HEADER "#0 0! ";
    ck_assert_int_eq(probe_text(text, NO_OPTIONS)->source.resolution_ps, 80000);
    ck_assert_int_eq(probe_text(text, WITH(.sample_hz = 24e6))->source.resolution_ps, 41667);
}
END_TEST

START_TEST(warns_where_libsigrok_may_have_mixed_up_channels)
{
#define FROM_SIGROK(version, channels)                                                             \
    probe_text("$version libsigrok " version " $end $comment\n Acquisition with " channels         \
               " channels at 1 MHz\n$end " HEADER "#0 0! ",                                        \
               NO_OPTIONS)
    assert_holds(FROM_SIGROK("0.5.2", "2/16")->notes, "use the .sr file");
    ck_assert_ptr_null(strstr(FROM_SIGROK("0.5.2", "2/2")->notes, ".sr"));
    ck_assert_ptr_null(strstr(FROM_SIGROK("0.6.0", "2/16")->notes, ".sr"));
}
END_TEST

#define ILA_HEADER "$var reg 1 t _TRIGGER $end $var reg 1 w _WINDOW $end " HEADER

START_TEST(the_ticks_of_an_ila_are_samples)
{
    const char *text = ILA_HEADER "#0 0! 1t 1w #1 0t 1! #3000 0! ";
    assert_holds(probe_text(text, NO_OPTIONS)->err.message, "ILA's clock as --sample-rate");
    ck_assert_str_eq(probe_trace(probe_text(text, WITH(.sample_hz = 8e6)), CLOCK),
                     "0:0 125000:1 375000000:0");
    ck_assert_str_eq(probe_trace(probe_text(text, WITH(.sample_hz = 75e6)), CLOCK),
                     "0:0 13333:1 39999999:0");
}
END_TEST

START_TEST(nothing_is_judged_across_the_windows_of_an_ila)
{
    static char text[32768] = ILA_HEADER;
    for (int time = 0; time < 2000; time++)
        sprintf(text + strlen(text), "#%d\n%d!\n%dw\n", time, time % 2, time / 1024);
    const struct probed *probed = probe_text(text, WITH(.sample_hz = 1e6));
    ck_assert_uint_eq(probed->count, 1024);
    assert_holds(probed->notes, "several trigger windows");
    assert_holds(probed->notes, "add --from 0.001024s");
    ck_assert_uint_eq(probe_text(text, WITH(.sample_hz = 1e6, .from_s = 0.001024))->count, 976);
}
END_TEST

/* One signal of each sample, and the file's last time from the samples' README. */
static const struct {
    const char *name, *map;
    double end_s;
} samples[] = {
    {"amaranth-array-names", "dotclk=clk", 2e-6},
    {"amaranth-up_counter", "dotclk=clk", 58e-6},
    {"fst2vcd-vga_gen", "de=sync_h_vid_en", 125e-6},
    {"ghdl", "dotclk=e_clk", 210e-9},
    {"icarus", "dotclk=clk", 20e-6},
    {"jtag-capture", "dotclk=tck", 13.05e-6},
    {"libsigrok", "dotclk=TCK", 2.213166625},
    {"migen-fractional-time", "dotclk=sys_clk", 15e-9},
    {"modelsim", "dotclk=s_datain_int[0]", 100e-9},
    {"nvc-manytypes", "dotclk=sl_signal", 1.05e-6},
    {"questa-uart", "dotclk=clk", 4.37e-6},
    {"vcs", "dotclk=clock", 100},
    {"verilator-empty-scope", "dotclk=top_test.clk", 1201e-12},
    {"verilator", "dotclk=clock", 316e-9},
    {"vivado-2019",
     "dotclk=hero_exilzcu102_i/i_pulp/inst/i_bound/i_bound/i_noc_top/axi_rsp_in[1][1][ar_ready]",
     85e-8},
    {"xcelium", "dotclk=result[4][0]", 200e-9},
};

START_TEST(reads_each_sample_to_its_end)
{
    char name[64];
    snprintf(name, sizeof name, "captures/vcd/%s.vcd", samples[_i].name);
    /* Only Vivado's file, whose ticks are samples, takes its times from the rate. */
    const struct probed *probed =
        probe_file(sample_path(name), WITH(.maps = {samples[_i].map}, .sample_hz = 100e6));
    ck_assert_str_eq(probed->err.message, "");
    ck_assert_uint_gt(probed->count, 0);
    ck_assert_double_eq_tol((double)probed->end_ps, samples[_i].end_s * PS_PER_S, 0.5);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads_each_dialect, 0, COUNT_OF(dialects));
    tcase_add_loop_test(tests, refuses_each_fault_with_its_cause, 0, COUNT_OF(faults));
    tcase_add_test(tests, a_file_cut_anywhere_gives_no_false_sample);
    tcase_add_test(tests, keeps_to_the_window);
    tcase_add_test(tests, nothing_is_judged_across_a_dumpoff);
    tcase_add_test(tests, takes_bits_from_a_very_wide_vector);
    tcase_add_test(tests, refuses_a_word_or_a_nesting_beyond_the_limits);
    tcase_add_loop_test(tests, our_own_vcd_reads_back_identically, 0, 3);
    tcase_add_test(tests, reads_gzip_and_utf16);
    tcase_add_test(tests, takes_the_sample_rate_from_libsigrok_or_the_user);
    tcase_add_test(tests, warns_where_libsigrok_may_have_mixed_up_channels);
    tcase_add_test(tests, the_ticks_of_an_ila_are_samples);
    tcase_add_test(tests, nothing_is_judged_across_the_windows_of_an_ila);
    tcase_add_loop_test(tests, reads_each_sample_to_its_end, 0, COUNT_OF(samples));
}
