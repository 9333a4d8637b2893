/* The typical waveforms of video_wave.h. Every figure is typed from the panel's datasheet. */
#include <string.h>

#include "tests/support/video_wave.h"

#define VIDEO_PINS (PIN_BIT(PIN_DOTCLK) | PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_VSYNC) | PIN_BIT(PIN_DE))

struct video_wave video_wave_mi0570(bool de_mode)
{
    return (struct video_wave){
        .timing = {.high_ps = 78125,
                   .low_ps = 78125,
                   .h_total = 408,
                   .h_sync = 4,
                   .h_start = 70,
                   .h_active = 320,
                   .v_total = 263,
                   .v_sync = 3,
                   .v_start = 13,
                   .v_active = 240},
        .data_bits = 18,
        .hsync = de_mode ? PIN_PARKED_LOW : PIN_ACTIVE_LOW,
        .vsync = de_mode ? PIN_PARKED_LOW : PIN_ACTIVE_LOW,
        .de = de_mode ? PIN_ACTIVE_HIGH : PIN_PARKED_HIGH,
        .latch_falling = true,
        .frames = 1,
        .power = {10 * MS, WAVE_SKIP, WAVE_SKIP, 65 * MS, 55 * MS, 10 * MS, 0},
        .visits = 1,
        .sel = 2,
        .source = {.present = VIDEO_PINS | (PIN_BIT(18) - 1)},
    };
}

static void set_rgb(struct video_wave *wave, const char *mode)
{
    bool serial = strncmp(mode, "rgb8", 4) == 0;
    int64_t clocks = serial ? 3 : 1;
    wave->format = serial ? FORMAT_SERIAL_RGB : FORMAT_PARALLEL;
    wave->data_bits = serial ? 8 : 24;
    wave->sel = serial;
    wave->de = strstr(mode, "-de") ? PIN_ACTIVE_HIGH : PIN_PARKED_LOW;
    wave->timing.high_ps = wave->timing.low_ps = serial ? 25641 : 76923;
    wave->timing.h_total = 408 * clocks;
    wave->timing.h_start = 68 * clocks;
    wave->timing.h_active = 320 * clocks;
    wave->timing.v_total = 262;
    wave->timing.v_start = 18;
}

static void set_yuv(struct video_wave *wave, const char *mode, const char *standard)
{
    struct wave_timing *timing = &wave->timing;
    bool wide = strstr(mode, "720") != NULL, pal = strncmp(standard, "pal", 3) == 0;
    bool cropped = strcmp(standard, "pal-280") == 0;
    wave->interlaced = true;
    wave->data_bits = 8;
    timing->high_ps = timing->low_ps = wide ? 18519 : 20370;
    timing->h_total = !wide ? 1560 : pal ? 1728 : 1716;
    timing->h_active = wide ? 1440 : 1280;
    timing->h_start = 272;
    timing->v_total = pal ? 313 : 263;
    timing->v_start = cropped ? 26 : 22;
    timing->v_active = cropped ? 280 : pal ? 288 : 240;
    if (strncmp(mode, "yuv-a", 5) == 0) {
        wave->format = FORMAT_YUV_CR_FIRST;
        wave->sel = wide ? 5 : 4;
    } else if (strncmp(mode, "yuv-b", 5) == 0) {
        wave->format = FORMAT_YUV_CB_FIRST;
        wave->sel = wide ? 6 : 7;
    } else {
        wave->format = FORMAT_BT656;
        wave->sel = wide ? 3 : 2;
        wave->hsync = wave->vsync = PIN_PARKED_LOW;
        timing->h_start = timing->h_total - timing->h_active - 4;
    }
}

struct video_wave video_wave_mi0350(const char *mode, const char *standard)
{
    struct video_wave wave = {
        .timing = {.h_sync = 30, .v_sync = 3, .v_active = 240, .vsync_phase = 1},
        .hsync = PIN_ACTIVE_LOW,
        .vsync = PIN_ACTIVE_LOW,
        .de = PIN_PARKED_LOW,
        .frames = 1,
        .power = {100 * US, 200 * US, 300 * US, 290 * MS, 45 * MS, 1 * MS, 0},
        .visits = 1,
        .word_count = 4,
    };
    if (strncmp(mode, "rgb", 3) == 0)
        set_rgb(&wave, mode);
    else
        set_yuv(&wave, mode, standard);
    wave.source.present = VIDEO_PINS | (PIN_BIT(wave.data_bits) - 1);

    uint32_t palm = wave.timing.v_active == 280 ? 0 : 0x400;
    uint32_t hbp = wave.interlaced ? (uint32_t)wave.timing.h_start / 4 : 68;
    const uint32_t words[] = {0x700004, 0x720047 | palm | wave.sel << 3, 0x700017,
                              0x720000 | hbp << 7 | (uint32_t)wave.timing.v_start};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        wave.words[i] = (struct wave_word){words[i], 24};
    return wave;
}

void video_wave_add_power(struct video_wave *wave)
{
    wave->has_power = true;
    wave->source.present |= PIN_BIT(PIN_POWER) | PIN_BIT(PIN_BACKLIGHT);
    if (wave->word_count == 0)
        wave->source.present |= UINT64_C(3) << PIN_SEL;
    else
        wave->source.present |= PINS_SEL | PIN_BIT(PIN_RESET_N) | PIN_BIT(PIN_SPI_CS_N) |
                                PIN_BIT(PIN_SPI_CLK) | PIN_BIT(PIN_SPI_DATA);
}

struct wave_timing *video_wave_plant(struct video_wave *wave, int frame, int line, int dot)
{
    wave->odd = wave->timing;
    wave->odd_frame = frame;
    wave->odd_line = line;
    wave->odd_dot = dot;
    return &wave->odd;
}
