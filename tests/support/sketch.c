#include "tests/support/sketch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/unit.h"
#include "tests/support/video_wave.h"

#define PIXEL_PS 100000
#define MAX_NETS 64
#define MAX_DELAY 8
#define GLITCH_LINE 20 /* counted from the start */

struct dump {
    FILE *file;
    size_t count;
    char nets[MAX_NETS][40], shown[MAX_NETS][40];
    bool letters[MAX_DELAY][128]; /* each letter's level, by the cycle */
};

static uint64_t paint(int64_t x, int64_t y, int frame)
{
    return (uint64_t)(x * x * 7 + y * 13 + x * y + frame) / 3 % 7 + (x == 0);
}

static void declare(struct dump *dump, char *word)
{
    if (word[0] == '{' || word[0] == '}') {
        fprintf(dump->file, word[1] ? "$scope module %s $end\n" : "$upscope $end%s\n", word + 1);
        return;
    }
    const char *name = strsep(&word, "=");
    ck_assert_ptr_nonnull(word);
    size_t net = 0;
    while (net < dump->count && strcmp(dump->nets[net], word) != 0)
        net++;
    dump->count += net == dump->count;
    snprintf(dump->nets[net], sizeof dump->nets[net], "%s", word);
    fprintf(dump->file, "$var wire %zu n%zu %s $end\n", strcspn(word, "+"), net, name);
}

static void show(struct dump *dump, int64_t cycle, int64_t time_ps, bool clock)
{
    fprintf(dump->file, "#%lld\n", (long long)time_ps);
    for (size_t net = 0; net < dump->count; net++) {
        char value[sizeof dump->nets[0]] = "";
        const char *bits = dump->nets[net], *plus = strchr(bits, '+');
        int64_t delay = plus ? plus[1] - '0' : 0;
        const bool *letters = dump->letters[(cycle > delay ? cycle - delay : 0) % MAX_DELAY];
        for (size_t i = 0; bits[i] && bits[i] != '+'; i++)
            value[i] = (char)(strchr("01x", bits[i]) ? bits[i]
                              : bits[i] == 'c'       ? (clock ? '1' : '0')
                                                     : (letters[(int)bits[i]] ? '1' : '0'));
        if (strcmp(value, dump->shown[net]) != 0)
            fprintf(dump->file, "b%s n%zu\n", value, net);
        memcpy(dump->shown[net], value, sizeof value);
    }
}

static void set_raster_letters(bool *letters, const struct video_wave *wave,
                               struct wave_place place)
{
    struct wave_dot dot = video_wave_dot(wave, &place);
    int64_t x = place.dot - wave->timing.h_start, y = place.line - wave->timing.v_start;
    letters['h'] = letters['z'] = (dot.level & PIN_BIT(PIN_HSYNC)) != 0;
    letters['v'] = (dot.level & PIN_BIT(PIN_VSYNC)) != 0;
    letters['d'] = dot.active;
    letters['D'] = !dot.active;
    letters['H'] = (x < 0 || x >= wave->timing.h_active);
    letters['V'] = (y < 0 || y >= wave->timing.v_active);
    letters['l'] = (place.dot == 0);
    letters['f'] = (place.dot == 0 && place.line == 0);
    letters['w'] = (dot.active && x >= 2 && y >= 1);
    for (int bit = 0; bit < 3; bit++) {
        letters[(int)"bgr"[bit]] = (dot.level >> bit & 1);
        letters[(int)"pqs"[bit]] = (place.dot >> bit & 1);
    }
}

static void simulate(struct dump *dump, const struct sketch *sketch)
{
    int64_t scale = 1 + sketch->doubled;
    const struct video_wave wave = {
        .timing = {.h_total = SKETCH_H_TOTAL * scale,
                   .h_sync = SKETCH_H_SYNC * scale,
                   .h_start = SKETCH_H_START * scale,
                   .h_active = SKETCH_H_ACTIVE * scale,
                   .v_total = 16,
                   .v_sync = 2,
                   .v_start = 4,
                   .v_active = 11},
        .de = PIN_ACTIVE_HIGH,
        .paint = sketch->doubled || sketch->fast ? NULL : paint,
    };
    double cycles = fmax(sketch->cycles, 1), half_ps = PIXEL_PS / cycles / (sketch->fast ? 4 : 2);
    const struct wave_place first = video_wave_place(&wave, 0, 15);
    struct wave_place place = first;
    uint32_t random = 1;
    for (int64_t cycle = 0, running = 0; place.frame <= (sketch->frames ? sketch->frames : 3);
         cycle++) {
        bool *letters = dump->letters[cycle % MAX_DELAY];
        bool reset = cycle >= sketch->reset_from && cycle < sketch->reset_to;
        place = reset ? first : place;
        running = reset ? 0 : running + 1;
        set_raster_letters(letters, &wave, place);
        letters['R'] = reset;
        letters['N'] = !reset;
        letters['e'] =
            (!reset && floor((double)running / cycles) > floor((double)(running - 1) / cycles));
        letters['k'] = (fmod((double)running - 1 + cycles, cycles) < cycles / 2);
        letters['n'] = (random_next(&random) >> 8 & 1);
        letters['u'] = (cycle / 137 % 2);
        letters['z'] ^= (cycle == (int64_t)(cycles * SKETCH_H_TOTAL * (GLITCH_LINE + 0.5)) + 1);
        show(dump, cycle, llround((double)(2 * cycle) * half_ps), true);
        show(dump, cycle, llround((double)(2 * cycle + 1) * half_ps), false);
        if (letters['e'])
            video_wave_step(&wave, &place);
    }
}

const char *sketch_write(const struct sketch *sketch)
{
    const char *path = scratch_path("sketch.vcd");
    struct dump dump = {.file = fopen(path, "w")};
    ck_assert_ptr_nonnull(dump.file);
    char words[1024];
    snprintf(words, sizeof words, "%s", sketch->nets);
    fputs("$timescale 1ps $end\n", dump.file);
    for (char *rest = words; rest;)
        declare(&dump, strsep(&rest, " "));
    fputs("$enddefinitions $end\n", dump.file);
    simulate(&dump, sketch);
    ck_assert_int_eq(fclose(dump.file), 0);
    return path;
}

const struct probed *sketch_probe(const struct sketch *sketch)
{
    static const char text[] = "data_bits = 18\ndotclk = 10 MHz\n"
                               "h_sync = 4\nh_back = 6\nh_active = 28\nh_front = 2\n"
                               "v_sync = 2\nv_back = 2\nv_active = 11\nv_front = 1\n";
    struct error err;
    struct profile *profile = profile_parse(text, sizeof text - 1, "sketch", NULL, &sketch->set,
                                            sketch->set != NULL, NULL, &err);
    ck_assert_msg(profile != NULL, "%s", err.message);
    const struct probed *probed =
        probe_file(sketch_write(sketch),
                   WITH(.maps = {sketch->map}, .profile = sketch->has_no_profile ? NULL : profile));
    free(profile);
    return probed;
}
