#include "tests/support/video_wave.h"

#include <stdlib.h>

#define CLOCK PIN_BIT(PIN_DOTCLK)
#define SPI_CS_N PIN_BIT(PIN_SPI_CS_N)
#define SPI_CLK PIN_BIT(PIN_SPI_CLK)
#define SPI_DATA PIN_BIT(PIN_SPI_DATA)
#define BACKLIGHT PIN_BIT(PIN_BACKLIGHT)
#define SPI_HALF_PS (500 * NS)
#define DIMMING_PERIOD_PS (250 * US)
#define LATER INT64_MAX

struct event {
    int64_t time_ps;
    uint64_t pins, level, unknown;
};

struct player {
    const struct video_wave *wave;
    struct pin_sink sink;
    struct pin_sample now;
    size_t sample_count;
    struct pin_sample samples[251];

    size_t control_count, controls_done;
    struct event controls[640];
    int64_t backlight_on_ps, backlight_next_ps, stop_ps;

    int64_t rise_ps, fall_ps, latch_ps; /* the next rise, and the last of the other two */
};

static void keep_sample(struct player *player)
{
    player->samples[player->sample_count++] = player->now;
    if (player->sample_count == COUNT_OF(player->samples)) {
        player->sink.feed(player->sink.context, player->samples, player->sample_count);
        player->sample_count = 0;
    }
}

static void apply(struct player *player, const struct event *event)
{
    const struct pin_source *source = &player->wave->source;
    uint64_t pins = event->pins & source->present;
    uint64_t level = (player->now.level & ~pins) | (event->level & pins);
    uint64_t unknown = (player->now.unknown & ~pins) | (event->unknown & pins);
    if (level == player->now.level && unknown == player->now.unknown)
        return;
    int64_t time_ps = event->time_ps, grid = source->resolution_ps;
    if (grid > 0)
        time_ps = (time_ps + grid - 1) / grid * grid;
    if (time_ps > player->now.time_ps) {
        keep_sample(player);
        player->now.time_ps = time_ps;
    }
    player->now.level = level;
    player->now.unknown = unknown;
}

static void toggle_backlight(struct player *player)
{
    int64_t time_ps = player->backlight_next_ps, off_ps = player->wave->power.dimming_off_ps;
    bool on = (time_ps - player->backlight_on_ps) % DIMMING_PERIOD_PS == 0;
    apply(player, &(struct event){time_ps, BACKLIGHT, on ? BACKLIGHT : 0, 0});
    player->backlight_next_ps =
        off_ps == 0 ? LATER : time_ps + (on ? DIMMING_PERIOD_PS - off_ps : off_ps);
}

/* Plays the control pins up to the event, and then the event. */
static void emit(struct player *player, const struct event *event)
{
    for (;;) {
        const struct event *next = &player->controls[player->controls_done];
        int64_t next_ps = player->controls_done < player->control_count ? next->time_ps : LATER;
        if (next_ps > event->time_ps && player->backlight_next_ps > event->time_ps)
            break;
        if (player->backlight_next_ps < next_ps) {
            toggle_backlight(player);
            continue;
        }
        if (next->pins & BACKLIGHT)
            player->backlight_next_ps = LATER;
        apply(player, next);
        player->controls_done++;
    }
    apply(player, event);
}

static void insert(struct event *events, size_t *count, struct event event)
{
    size_t place = (*count)++;
    for (; place > 0 && events[place - 1].time_ps > event.time_ps; place--)
        events[place] = events[place - 1];
    events[place] = event;
}

static void schedule(struct player *player, int64_t time_ps, uint64_t pins, uint64_t level)
{
    insert(player->controls, &player->control_count, (struct event){time_ps, pins, level, 0});
}

static void schedule_words(struct player *player, int64_t time_ps)
{
    for (size_t i = 0; i < player->wave->word_count; i++) {
        struct wave_word word = player->wave->words[i];
        schedule(player, time_ps, SPI_CS_N, 0);
        for (unsigned bit = word.bits; bit-- > 0;) {
            schedule(player, time_ps += SPI_HALF_PS, SPI_CLK | SPI_DATA,
                     (word.value >> bit) & 1 ? SPI_DATA : 0);
            schedule(player, time_ps += SPI_HALF_PS, SPI_CLK, SPI_CLK);
        }
        schedule(player, time_ps += SPI_HALF_PS, SPI_CS_N, SPI_CS_N);
        time_ps += 2 * SPI_HALF_PS;
    }
}

/* Plays everything after one latching edge, up to the next. */
static void play_dot(struct player *player, const struct wave_place *place)
{
    const struct video_wave *wave = player->wave;
    struct wave_dot dot = video_wave_dot(wave, place);
    const struct wave_timing *timing = dot.timing;
    uint64_t level = dot.level, unknown = (uint64_t)timing->unknown;

    int64_t rise_ps = player->rise_ps, fall_ps = rise_ps + timing->high_ps;
    int64_t latch_ps = wave->latch_falling ? fall_ps : rise_ps;
    int64_t launch_ps = wave->latch_falling ? rise_ps : player->fall_ps;
    const int64_t offsets[] = {timing->data_ps, timing->hsync_ps, timing->vsync_ps, timing->de_ps};
    const uint64_t pins[] = {PINS_DATA, PIN_BIT(PIN_HSYNC), PIN_BIT(PIN_VSYNC), PIN_BIT(PIN_DE)};
    struct event events[5] = {
        {launch_ps, CLOCK, level | (wave->latch_falling ? CLOCK : 0), unknown}};
    size_t count = 1;
    uint64_t with_clock = 0;
    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        int64_t time_ps =
            offsets[i] > 0 ? latch_ps - offsets[i] : player->latch_ps - offsets[i] - 1;
        if (offsets[i] == 0)
            with_clock |= pins[i];
        else
            insert(events, &count, (struct event){time_ps, pins[i], level, unknown});
    }
    for (size_t i = 0; i < count; i++) {
        events[i].pins |= events[i].pins == CLOCK ? with_clock : 0;
        emit(player, &events[i]);
    }
    if (dot.active || !wave->gated_clock)
        emit(player, &(struct event){latch_ps, CLOCK, wave->latch_falling ? 0 : CLOCK, 0});
    player->latch_ps = latch_ps;
    player->fall_ps = fall_ps;
    player->rise_ps = fall_ps + timing->low_ps;
}

/* Returns false once it is time to stop. */
static bool play_frame(struct player *player, int frame)
{
    const struct video_wave *wave = player->wave;
    int64_t period_ps = wave->timing.high_ps + wave->timing.low_ps;
    struct wave_place place = video_wave_place(wave, frame, 0);
    for (; place.frame == frame; video_wave_step(wave, &place)) {
        if (player->rise_ps + period_ps > player->stop_ps)
            return false;
        play_dot(player, &place);
    }
    return true;
}

static int64_t schedule_power_up(struct player *player, int64_t on_ps)
{
    const struct wave_power *power = &player->wave->power;
    player->control_count = player->controls_done = 0;
    schedule(player, on_ps, PIN_BIT(PIN_POWER), PIN_BIT(PIN_POWER));
    schedule(player, on_ps + power->signals_ps, PINS_SEL, (uint64_t)player->wave->sel << PIN_SEL);
    schedule(player, on_ps + US, SPI_CS_N | SPI_CLK, SPI_CS_N | SPI_CLK);
    if (power->reset_ps != WAVE_SKIP)
        schedule(player, on_ps + power->reset_ps, PIN_BIT(PIN_RESET_N), PIN_BIT(PIN_RESET_N));
    if (power->commands_ps != WAVE_SKIP)
        schedule_words(player, on_ps + power->commands_ps);
    if (power->backlight_ps != WAVE_SKIP)
        player->backlight_on_ps = player->backlight_next_ps = on_ps + power->backlight_ps;
    return on_ps + power->signals_ps;
}

/* Returns when the visit ends. A negative `dark_ps` leaves the backlight on after the signals. */
static int64_t play_visit(struct player *player, int64_t start_ps)
{
    const struct video_wave *wave = player->wave;
    const struct wave_power *power = &wave->power;
    int64_t period_ps = wave->timing.high_ps + wave->timing.low_ps;
    player->stop_ps = LATER;
    player->backlight_on_ps = 0;
    player->latch_ps = player->fall_ps =
        wave->has_power ? schedule_power_up(player, start_ps) : start_ps;
    player->rise_ps = player->fall_ps + (wave->latch_falling ? 0 : wave->timing.low_ps);

    int frame = 0;
    do
        play_frame(player, frame++);
    while (player->rise_ps < player->backlight_on_ps);
    for (int shown = 0; shown < wave->frames; shown++)
        play_frame(player, frame++);

    /* The next frame's first sync, or first DE or change of F, closes the last. */
    bool by_vsync = wave->vsync < PIN_PARKED_LOW;
    int64_t closing_dots = by_vsync ? 4 + llabs(wave->timing.vsync_phase)
                                    : (wave->timing.v_start + 1) * wave->timing.h_total;
    int64_t dark_ps = player->rise_ps + closing_dots * period_ps;
    player->stop_ps = dark_ps + (wave->has_power && power->dark_ps > 0 ? power->dark_ps : 0);
    if (wave->has_power)
        schedule(player, player->stop_ps - power->dark_ps, BACKLIGHT, 0);
    int64_t end_ps = player->stop_ps + (wave->has_power ? power->quiet_ps : 0);
    if (wave->has_power)
        schedule(player, end_ps, PIN_BIT(PIN_POWER), 0);
    while (play_frame(player, frame))
        frame++;
    emit(player, &(struct event){player->fall_ps, CLOCK, 0, 0});
    emit(player, &(struct event){player->stop_ps, ~(PIN_BIT(PIN_POWER) | BACKLIGHT), 0, 0});
    end_ps += wave->has_power ? 20 * MS : period_ps;
    emit(player, &(struct event){end_ps, 0, 0, 0});
    return end_ps;
}

static void feed_the_rest(struct player *player)
{
    keep_sample(player);
    if (player->sample_count > 0)
        player->sink.feed(player->sink.context, player->samples, player->sample_count);
}

int64_t video_wave_play(const struct video_wave *wave, struct pin_sink sink)
{
    struct player player = {.wave = wave, .sink = sink, .backlight_next_ps = LATER};
    int64_t time_ps = US;
    for (unsigned visit = 0; visit < wave->visits; visit++)
        time_ps = play_visit(&player, time_ps);
    feed_the_rest(&player);
    return time_ps;
}

int64_t video_wave_play_lines(const struct video_wave *wave, int frame, int64_t line, int64_t count,
                              struct pin_sink sink)
{
    struct player player = {.wave = wave, .sink = sink, .backlight_next_ps = LATER};
    struct wave_place place = video_wave_place(wave, frame, line - 1);
    place.dot = wave->timing.h_total - 1;
    player.now.level = video_wave_dot(wave, &place).level & wave->source.present;
    player.rise_ps = wave->latch_falling ? 0 : wave->timing.low_ps;
    for (place = video_wave_place(wave, frame, line); count > 0; count -= place.dot == 0) {
        play_dot(&player, &place);
        video_wave_step(wave, &place);
    }
    feed_the_rest(&player);
    return player.rise_ps;
}
