/* The logic analysers' formats. */
#include <math.h>
#include <sys/stat.h>

#include "sim/capture/formats/grid.h"
#include "tests/support/capture_probe.h"
#include "tests/support/unit.h"
#include "tests/support/zip_file.h"

#define CLOCK_AND_SYNC (PIN_BIT(PIN_DOTCLK) | PIN_BIT(PIN_HSYNC))
#define CSV_TRACE "0:00 125000:01 250000:10"

static const char *const spreadsheets[] = {
    "Time [s],PCLK,HS\n0.000000000,0,0\n0.000000125,1,0\n0.000000250,0,1\n",
    "Time[s], PCLK, HS\r\n0.000000000000000, 0, 0\r\n0.000000125000000, 1, 0\r\n2.5e-7, 0, 1",
    "\xEF\xBB\xBFsep=;\nMy capture;;\n\nTime "
    "[s];PCLK;HS;\n0;0;0;\n1,25E-07;1;0;\n;;;\n2,5E-07;0;1;\n",
    "\"Time "
    "[s]\",\"PCLK\",\"HS\"\r\"0\",\"0\",\"0\"\r\"0,000000125\",\"1\",\"0\"\r2.5E-7,0.0,1.00\r",
    "HS,PCLK,Time [s]\n0,0,0\n0E+00,1E+00,1.25E-07\n1,0,2.5E-07\n",
    "\ttime (ns)\tPCLK\tHS\n0\t0\t0\t0\n1\t125\t1\t0\n2\t250\t0\t1\n",
    "Time [s],PCLK,Volts,HS\n-0.000000125,0,3.3,0\n0,1,3.2,0\n0.000000125,0,3.1,1\n1,X,X,X\n",
    "Time [s],PCLK,HS\n2025-12-31T23:59:59.999999900+00:00,0,0\n"
    "2026-01-01T00:00:00.000000025Z,1,0\n2026-01-01 01:00:00.00000015+01:00,0,1\n",
    "Time [s],PCLK,HS\n0,0,0\n0.000000125,1,0\n0.000000250,0,1\n0.000000375,1",
    "Time [s],logic,PCLK,HS\n0,0,0,0\n0.000000125,0,1,0\n0.000000250,0,0,1\n",
    "Time,PCLK,HS\n0,0,0\n0.000000125,1,0\n0.000000250,0,1\n",
    "Time [\xC2\xB5s],PCLK,HS\n0,0,0\n0.125,1,0\n0.25,0,1\n",
    "; CSV, by DSView\n; Channels (2/16)\n; Sample rate: 8 MHz\n; Sample count: 3 Samples\n"
    "Time(s), PCLK, HS\n0,0,0\n1.25e-07,1,0\n2.5e-07,0,1\n",
};

START_TEST(reads_csv_as_spreadsheets_save_it)
{
    ck_assert_str_eq(probe_trace(probe_text(spreadsheets[_i], NO_OPTIONS), CLOCK_AND_SYNC),
                     CSV_TRACE);
}
END_TEST

START_TEST(counts_samples_in_csv_only_at_a_given_rate)
{
    const char *text = "Sample, PCLK, HS\n0, 0, 0\n3, 1, 0\n6, 0, 1\n";
    assert_holds(probe_text(text, NO_OPTIONS)->err.message, "give --sample-rate");
    ck_assert_str_eq(probe_trace(probe_text(text, WITH(.sample_hz = 24e6)), CLOCK_AND_SYNC),
                     CSV_TRACE);
}
END_TEST

START_TEST(a_column_of_voltages_is_no_signal)
{
    const char *text = "Time [s],PCLK,HS\n0,0,0.000\n1,1,1.650\n2,0,3.300\n";
    const struct probed *probed = probe_text(text, NO_OPTIONS);
    ck_assert_uint_eq(probed->source.present, PIN_BIT(PIN_DOTCLK));
    assert_holds(probed->notes, "Column 3 (HS) is left out");
}
END_TEST

static const struct {
    const char *text, *message;
} refusals[] = {
    {"Time [s],PCLK\n0,0\n1,1.7\n", "capture:3: column 2 is '1.7'"},
    {"Time [s],PCLK\n0,0\nsoon,1\n", "capture:3: the time is 'soon'"},
    {"Time [s],PCLK\n2,0\n1,1\n", "capture:3: this row is no later"},
    {"Time [s],PCLK\n0,0\n1.00E-03,1\n1.00E-03,0\n", "times rounded"},
    {"Time [s],PCLK,HS\n0,0\n1,1,1\n", "has 2 of the 3 columns"},
    {"Time [s],PCLK\n0,0\n0,1,1\n", "more cells than"},
    {"Time [s],PCLK,Time [s],HS\n", "second time column"},
    {"name,type,start_time\n", "lacks a column headed 'Time [s]'"},
    {"Zeit,PCLK\n0,0\n0.1,1\n0.2,0\n", "lacks a column headed 'Time [s]'"},
    {"Sample in Buffer,Sample in Window,TRIGGER,de\n", "export the data as VCD"},
    {"GHDLwave\n", "--vcd or --fst"},
    {"BZh91AY", "bzip2"},
    {"PK\3\4 and no more", "damaged or cut off"},
    {"<SALEAE>", "give the folder"},
    {"plain words", "not a VCD, FST"},
    {"", "empty"},
};

START_TEST(refuses_with_the_cause)
{
    const char *message = probe_text(refusals[_i].text, NO_OPTIONS)->err.message;
    assert_holds(message, refusals[_i].message);
}
END_TEST

START_TEST(finds_the_sample_rate_from_rounded_times)
{
    static const double rates[] = {1e6, 12e6, 16e6, 24e6, 25e6, 48e6, 80e6, 100e6, 500e6};
    static struct grid grid;
    for (int64_t digit_ps = 1; digit_ps <= 1000; digit_ps *= 1000) {
        uint32_t seed = 5, sample = 0;
        grid.started = false;
        grid.count = 0;
        for (int i = 0; i < 500; i++) {
            sample += 3 + random_next(&seed) % (i % 50 ? 4 : 50000);
            grid_add(&grid, llround(sample * PS_PER_S / rates[_i] / (double)digit_ps) * digit_ps);
        }
        ck_assert_double_eq_tol(PS_PER_S / grid_period_ps(&grid), rates[_i], 1);
    }
}
END_TEST

#define DEVICE "[device 1]\ncapturefile = logic-1\nprobe2 = PCLK\nprobe17 = HS\n"

START_TEST(reads_a_sigrok_sample_that_spans_two_pieces)
{
    const struct member pieces[] = {{"logic-1-2", "\0\0\0\7\1", 5}, {"logic-1-1", "\1\0\0\2", 4}};
    const char *path =
        zip_file_write("metadata", DEVICE "unitsize=3\nsamplerate=8 MHz\n", pieces, 2);
    const struct probed *probed = probe_file(path, NO_OPTIONS);
    ck_assert_str_eq(probe_trace(probed, CLOCK_AND_SYNC), CSV_TRACE);
    ck_assert_int_eq(probed->source.resolution_ps, 125000);
    ck_assert_int_eq(probed->end_ps, 375000);
}
END_TEST

START_TEST(refuses_unusable_sigrok_metadata)
{
    static const char *const cases[][2] = {
        {DEVICE "unitsize=3\n", "give --sample-rate"},
        {DEVICE "unitsize=2\nsamplerate=1 MHz\n", "HS lies beyond"},
        {DEVICE "unitsize=-1\n", "unitsize is '-1'"},
        {DEVICE "unitsize=3\nsamplerate=1 MHz\n", "samples are missing"},
        {"[device 1]\nanalog1=CH1\n", "no logic channels"},
    };
    const char *message =
        probe_file(zip_file_write("metadata", cases[_i][0], NULL, 0), NO_OPTIONS)->err.message;
    assert_holds(message, cases[_i][1]);
}
END_TEST

/* A stretch of a channel that starts low. Version 1 has a sample rate in it. */
static void write_stretch(FILE *file, uint32_t version, double begin_s, double end_s,
                          uint64_t claimed, const double *edges, size_t count)
{
    fwrite(&(uint32_t){0}, 4, 1, file);
    fwrite(&(double){8e6}, 8, version, file);
    fwrite((double[]){begin_s, end_s}, 8, 2, file);
    fwrite(&claimed, 8, 1, file);
    fwrite(edges, 8, count, file);
}

static FILE *begin_channel(const char *name, uint32_t version, uint64_t stretches)
{
    mkdir(scratch_path("export"), 0700);
    FILE *file = fopen(scratch_path(name), "wb");
    fputs("<SALEAE>", file);
    fwrite((uint32_t[]){version, 0}, 4, 2, file);
    fwrite(&stretches, 8, version, file);
    return file;
}

static const struct probed *probe_export(uint32_t version, uint64_t claimed, double second_edge_s)
{
    FILE *file = begin_channel("export/digital_0.bin", version, 1);
    write_stretch(file, version, 0, 1e-6, claimed, (double[]){125e-9, second_edge_s}, 2);
    fclose(file);
    file = begin_channel("export/digital_10.bin", version, 1);
    write_stretch(file, version, 0, 1e-6, 1, (double[]){250e-9}, 1);
    fclose(file);
    return probe_file(scratch_path("export/digital_0.bin"), WITH(.maps = {"dotclk=0", "hsync=10"}));
}

START_TEST(reads_both_versions_of_a_saleae_export)
{
    const struct probed *probed = probe_export((uint32_t)_i, 2, 250e-9);
    ck_assert_str_eq(probe_trace(probed, CLOCK_AND_SYNC), CSV_TRACE);
    ck_assert_int_eq(probed->source.resolution_ps, 125000);
    ck_assert_int_eq(probed->end_ps, 1000000);
    assert_holds(probe_export((uint32_t)_i, 9, 250e-9)->notes, "is cut off");
    assert_holds(probe_export((uint32_t)_i, 2, 1e-9)->err.message, "time goes back");
    assert_holds(probe_export((uint32_t)_i, 2, NAN)->err.message, "holds a time of nan");
}
END_TEST

START_TEST(a_saleae_export_ends_at_its_first_gap)
{
    FILE *file = begin_channel("export/digital_0.bin", 1, 2);
    write_stretch(file, 1, 0, 1e-6, 1, (double[]){125e-9}, 1);
    write_stretch(file, 1, 2e-6, 4e-6, 1, (double[]){3e-6}, 1);
    fclose(file);
    remove(scratch_path("export/digital_10.bin"));
    const struct probed *probed = probe_file(scratch_path("export"), WITH(.maps = {"dotclk=0"}));
    ck_assert_str_eq(probe_trace(probed, CLOCK_AND_SYNC), "0:00 125000:01");
    assert_holds(probed->notes, "add --from 2e-06s");
    probed = probe_file(scratch_path("export"), WITH(.maps = {"dotclk=0"}, .from_s = 2e-6));
    ck_assert_str_eq(probe_trace(probed, CLOCK_AND_SYNC), "2000000:00 3000000:01");
}
END_TEST

START_TEST(a_saleae_export_counts_from_its_first_stretch_before_the_trigger)
{
    FILE *file = begin_channel("export/digital_0.bin", 1, 3);
    write_stretch(file, 1, -5e-6, -4e-6, 1, (double[]){-4.5e-6}, 1);
    write_stretch(file, 1, -2e-6, -1e-6, 1, (double[]){-1.75e-6}, 1);
    write_stretch(file, 1, 1e-6, 2e-6, 0, (double[]){0}, 0);
    fclose(file);
    remove(scratch_path("export/digital_10.bin"));
    const struct probed *probed = probe_file(scratch_path("export"), WITH(.maps = {"dotclk=0"}));
    ck_assert_str_eq(probe_trace(probed, CLOCK_AND_SYNC), "0:00 500000:01");
    assert_holds(probed->notes, "add --from 3e-06s");
    probed = probe_file(scratch_path("export"), WITH(.maps = {"dotclk=0"}, .from_s = 3e-6));
    ck_assert_str_eq(probe_trace(probed, CLOCK_AND_SYNC), "3000000:00 3250000:01");
    assert_holds(probed->notes, "add --from 6e-06s");
}
END_TEST

START_TEST(one_real_capture_gives_the_same_edges_in_two_formats)
{
    static struct probed sigrok;
    sigrok = *probe_file(sample_path("captures/video/velo500.sr"), NO_OPTIONS);
    const struct probed *saleae =
        probe_file(sample_path("captures/video/velo500-saleae-bin"),
                   WITH(.maps = {"dotclk=6", "hsync=5", "vsync=4", "data=3..0"}));
    ck_assert_int_eq(saleae->source.resolution_ps, 40000);
    ck_assert_uint_eq(saleae->count, sigrok.count);
    int64_t offset_ps = saleae->samples[1].time_ps - sigrok.samples[1].time_ps;
    for (size_t i = 1; i < PROBE_SAMPLES; i++)
        if (saleae->samples[i].level != sigrok.samples[i].level ||
            saleae->samples[i].time_ps != sigrok.samples[i].time_ps + offset_ps)
            ck_abort_msg("sample %zu differs", i);
}
END_TEST

START_TEST(real_captures_are_read_or_refused_with_their_cause)
{
    static const char *const cases[][2] = {
        {"video/cga-6845-area5150.sr", "Signals: hsync=HS vsync=VS de=DEN\n"},
        {"video/gameboy-pixel_counter_vsync.sr", "Signals: dotclk=PX_CLK vsync=VSYNC\n"},
        {"spi/st7735.sr", "dc=DC reset_n=RES spi_cs_n=CS spi_clk=SCLK spi_data=MOSI\n"},
        {"spi/ssd1306-spi.sr", "dc=DC spi_cs_n=CS spi_clk=CLK spi_data=MOSI\n"},
        {"spi/r0ket_nokia_1200_short.sr", "reset_n=RST spi_cs_n=CS# spi_clk=SCK spi_data=SDA\n"},
        {"parallel/hd44780-reset-init-hello.sr", "dc=rs wr_n=~e rd_n=~rw data=d7..d4\n"},
        {"formats/ddc-samsung_syncmaster203b.sr", "scl, sda\n"},
        {"formats/saleae-logic2-iso8601.csv", "SER, CLK, RCK\n"},
        {"formats/saleae-logic2.sal", "Export Data"},
    };
    char name[80];
    snprintf(name, sizeof name, "captures/%s", cases[_i][0]);
    const struct probed *probed = probe_file(sample_path(name), WITH(.to_s = 0.01));
    assert_holds(probed->failed ? probed->err.message : probed->notes, cases[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads_csv_as_spreadsheets_save_it, 0, COUNT_OF(spreadsheets));
    tcase_add_test(tests, counts_samples_in_csv_only_at_a_given_rate);
    tcase_add_test(tests, a_column_of_voltages_is_no_signal);
    tcase_add_loop_test(tests, refuses_with_the_cause, 0, COUNT_OF(refusals));
    tcase_add_loop_test(tests, finds_the_sample_rate_from_rounded_times, 0, 9);
    tcase_add_test(tests, reads_a_sigrok_sample_that_spans_two_pieces);
    tcase_add_loop_test(tests, refuses_unusable_sigrok_metadata, 0, 5);
    tcase_add_loop_test(tests, reads_both_versions_of_a_saleae_export, 0, 2);
    tcase_add_test(tests, a_saleae_export_ends_at_its_first_gap);
    tcase_add_test(tests, a_saleae_export_counts_from_its_first_stretch_before_the_trigger);
    tcase_add_test(tests, one_real_capture_gives_the_same_edges_in_two_formats);
    tcase_add_loop_test(tests, real_captures_are_read_or_refused_with_their_cause, 0, 9);
}
