#include "sim/model/touch/touch_bench.h"

#include <math.h>
#include <string.h>

#include "host/base/pins.h"
#include "host/base/quantity.h"

#define STEADY_AIM 0.002
#define FIRM_OHMS 450

void touch_bench_start(struct touch_bench *bench)
{
    *bench = (struct touch_bench){.screen = screen_typical(),
                                  .finger = {.aim = STEADY_AIM, .ohms = FIRM_OHMS},
                                  .engine = {.chip = &bench->chip}};
    xpt_model_start(&bench->chip, &bench->screen);
    engine_reset(&bench->engine);
}

/* A word alone turns a flag over, and any other takes a percentage. */
struct setting {
    const char *name;
    bool *flag;
    double *share;
};

static bool apply(const struct setting *setting, const char *value)
{
    if (setting->flag) {
        *setting->flag = !*setting->flag;
        return !value;
    }
    enum unit unit;
    struct error unused;
    return value && setting->share && quantity_parse(value, setting->share, &unit, &unused) == 0 &&
           unit == UNIT_RATIO && fabs(*setting->share) <= 1;
}

static int set_one(struct touch_bench *bench, const char *text, size_t length, struct error *err)
{
    struct screen *screen = &bench->screen;
    struct engine_wires *wires = &bench->engine.wires;
    const struct setting settings[] = {
        {"bow", NULL, &screen->bow},
        {"noise", NULL, &screen->noise},
        {"aim", NULL, &bench->finger.aim},
        {"swap", &screen->swapped, NULL},
        {"mirror-x", &screen->mirrored[0], NULL},
        {"mirror-y", &screen->mirrored[1], NULL},
        {"unpressed", &bench->finger.never_presses, NULL},
        {"stuck", &bench->finger.never_lifts, NULL},
        {"open-x", &screen->x_minus_open, NULL},
        {"no-module", &wires->no_module, NULL},
        {"dout-low", &wires->dout_low, NULL},
        {"no-penirq", &wires->no_penirq, NULL},
        {"no-key", &wires->no_key, NULL},
    };
    char copy[64], *value = copy;
    snprintf(copy, sizeof copy, "%.*s", (int)length, text);
    const char *name = strsep(&value, "=");
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        if (strcmp(name, settings[i].name) == 0 && apply(&settings[i], value))
            return 0;
    error_set(err, STATUS_USAGE, "the simulated touch screen has no '%.*s'; it takes", (int)length,
              text);
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        error_append(err, "%s %s%s", i ? "," : "", settings[i].name, settings[i].flag ? "" : "=N%");
    return -1;
}

int touch_bench_set(struct touch_bench *bench, const char *settings, struct error *err)
{
    for (size_t length; *settings; settings += length + (settings[length] == ',')) {
        length = strcspn(settings, ",");
        if (set_one(bench, settings, length, err) < 0)
            return -1;
    }
    return 0;
}

void touch_bench_look(struct touch_bench *bench, const struct image *picture, double now_s)
{
    finger_look(&bench->finger, picture, &bench->screen, now_s);
}

static void catch_up(struct touch_bench *bench, double now_s)
{
    int64_t now_ps = llround(now_s * PS_PER_S);
    if (now_ps > bench->engine.now_ps)
        bench->engine.now_ps = now_ps;
    bench->screen.contact = finger_contact(&bench->finger, now_s);
}

double touch_bench_write(struct touch_bench *bench, const uint8_t *bytes, size_t count,
                         double now_s)
{
    catch_up(bench, now_s);
    engine_write(&bench->engine, bytes, count);
    return (double)bench->engine.now_ps / PS_PER_S - now_s;
}

void touch_bench_reset(struct touch_bench *bench, double now_s)
{
    catch_up(bench, now_s);
    engine_reset(&bench->engine);
}

const char *touch_bench_finish(struct touch_bench *bench)
{
    xpt_model_finish(&bench->chip);
    return *bench->chip.first_failure ? bench->chip.first_failure : bench->engine.fault;
}
