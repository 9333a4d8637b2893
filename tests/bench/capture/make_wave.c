/* Prints a 320x240 sync-mode waveform that is legal for the MI0570PT-3, as other people's tools
 * would write it. Its pins change 30 ns after the rising edge of a 140 ns clock.
 * Usage: make_wave vector|wires|csv|raw bars|noise FRAMES [SAMPLE_MHZ [H_TOTAL]]
 *   vector, wires  VCD, with the bus as one variable or as a wire for each bit
 *   csv, raw       a Saleae export, or three bytes a sample; these need SAMPLE_MHZ */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/video_wave.h"

enum { PERIOD_NS = 140, DELAY_NS = 30 };
enum { DATA_BITS = 18, CLOCK = DATA_BITS, HSYNC, VSYNC, WIRES };
enum form { VECTOR, SEPARATE_WIRES, CSV, RAW };

static enum form form;
static uint64_t sample_mhz;
static uint32_t shown;
static bool started, noise;

static void print_header(void)
{
    static const char *const controls[] = {"pclk", "LCD_HS", "LCD_VS"};
    if (form == CSV) {
        printf("Time [s]");
        for (int bit = 0; bit < DATA_BITS; bit++)
            printf(",D%d", bit);
        printf(",%s,%s,%s\n", controls[0], controls[1], controls[2]);
    } else if (form != RAW) {
        puts("$timescale 1ps $end\n$scope module tb $end");
        for (int bit = 0; bit < DATA_BITS && form == SEPARATE_WIRES; bit++)
            printf("$var wire 1 %c D%d $end\n", '!' + bit, bit);
        if (form == VECTOR)
            puts("$var wire 18 ! rgb [17:0] $end");
        for (int bit = CLOCK; bit < WIRES; bit++)
            printf("$var wire 1 %c %s $end\n", '!' + bit, controls[bit - CLOCK]);
        puts("$upscope $end\n$enddefinitions $end");
    }
}

static char *format_vcd(char *text, uint64_t time_ps, uint32_t wires)
{
    uint32_t changed = started ? wires ^ shown : (1u << WIRES) - 1, data = (1u << DATA_BITS) - 1;
    text += sprintf(text, "#%" PRIu64 "\n", time_ps);
    if (form == VECTOR && changed & data) {
        *text++ = 'b';
        for (int bit = DATA_BITS; bit-- > 0;)
            *text++ = (char)('0' + (wires >> bit & 1));
        text = stpcpy(text, " !\n");
        changed &= ~data;
    }
    for (; changed; changed &= changed - 1) {
        int bit = __builtin_ctz(changed);
        *text++ = (char)('0' + (wires >> bit & 1));
        *text++ = (char)('!' + bit);
        *text++ = '\n';
    }
    return text;
}

static char *format_csv(char *text, uint64_t time_ps, uint32_t wires)
{
    uint64_t time_ns = (time_ps + 500) / 1000;
    text += sprintf(text, "%" PRIu64 ".%09" PRIu64, time_ns / 1000000000, time_ns % 1000000000);
    for (int bit = 0; bit < WIRES; bit++)
        text = stpcpy(text, wires >> bit & 1 ? ",1" : ",0");
    return stpcpy(text, "\n");
}

static void print_state(uint64_t sample, uint64_t time_ps, uint32_t wires)
{
    static uint64_t samples_printed;
    if (form == RAW) {
        for (; samples_printed < sample; samples_printed++)
            for (int shift = 0; shift < WIRES; shift += 8)
                putchar_unlocked((int)(shown >> shift & 0xFF));
    } else if (!started || wires != shown) {
        char text[256];
        char *end = (form == CSV ? format_csv : format_vcd)(text, time_ps, wires);
        fwrite_unlocked(text, 1, (size_t)(end - text), stdout);
    }
    shown = wires;
    started = true;
}

/* An analyser sees a change at its next sample, and only the last of several before that. */
static void change(uint64_t time_ns, uint32_t wires)
{
    static uint64_t pending_sample;
    static uint32_t pending;
    if (!sample_mhz) {
        print_state(0, 1000 * time_ns, wires);
        return;
    }
    uint64_t sample = (time_ns * sample_mhz + 999) / 1000;
    if (sample > pending_sample)
        print_state(pending_sample, (pending_sample * 1000000 + sample_mhz / 2) / sample_mhz,
                    pending);
    pending_sample = sample;
    pending = wires;
}

static uint64_t pixel(int64_t x, int64_t y, int frame)
{
    (void)y, (void)frame;
    static const uint32_t bars[] = {0777777, 0777700, 0007777, 0007700, 0770077, 0770000, 077, 0};
    static uint32_t random = 1;
    random = random * 1664525 + 1013904223;
    return noise ? random >> (32 - DATA_BITS) : bars[x / 40];
}

/* Starts two lines before a frame. */
static void print_lines(const struct video_wave *wave, int64_t lines)
{
    struct wave_place place = video_wave_place(wave, 0, wave->timing.v_total - 2);
    uint32_t wires = 1u << HSYNC | 1u << VSYNC;
    for (uint64_t time_ns = 0; lines > 0; time_ns += PERIOD_NS, lines -= place.dot == 0) {
        change(time_ns, wires | 1u << CLOCK);
        uint64_t level = video_wave_dot(wave, &place).level;
        wires = (uint32_t)((level & PINS_DATA) | (level >> PIN_HSYNC & 3) << HSYNC);
        change(time_ns + DELAY_NS, wires | 1u << CLOCK);
        change(time_ns + PERIOD_NS / 2, wires);
        video_wave_step(wave, &place);
    }
}

int main(int argc, char **argv)
{
    static const char *const forms[] = {"vector", "wires", "csv", "raw"};
    while (argc >= 4 && form <= RAW && strcmp(argv[1], forms[form]) != 0)
        form++;
    if (argc < 4 || form > RAW)
        return EXIT_FAILURE;
    noise = strcmp(argv[2], "noise") == 0;
    sample_mhz = argc > 4 ? strtoul(argv[4], NULL, 10) : 0;

    struct video_wave wave = video_wave_mi0570(false);
    wave.timing.h_sync = 3;
    wave.timing.h_total = argc > 5 ? strtol(argv[5], NULL, 10) : 440;
    wave.paint = pixel;
    print_header();
    print_lines(&wave, (int64_t)(strtod(argv[3], NULL) * (double)wave.timing.v_total));
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
