#include "sim/check/video/footprint.h"

static const struct reach nowhere = {INT64_MAX, 0};

static void widen(struct reach *reach, int64_t first, int64_t end)
{
    reach->first = first < reach->first ? first : reach->first;
    reach->end = end > reach->end ? end : reach->end;
}

void footprint_begin_frame(struct footprint *footprint, uint32_t rest, uint32_t other_rest)
{
    *footprint = (struct footprint){
        .rest = {rest, other_rest}, .across = nowhere, .down = nowhere, .away_ps = nowhere};
}

static bool is_rest(const struct footprint *footprint, uint32_t word)
{
    word &= (uint32_t)PINS_DATA;
    return word == footprint->rest[0] || word == footprint->rest[1];
}

static void add_line(struct footprint *footprint, int64_t y, int64_t spill, struct reach away)
{
    footprint->spill = spill > footprint->spill ? spill : footprint->spill;
    if (away.first >= away.end)
        return;
    widen(&footprint->across, away.first, away.end);
    widen(&footprint->down, y, y + 1);
}

void footprint_add_words(struct footprint *footprint, const struct screen *screen, int64_t y,
                         int64_t first, int64_t end)
{
    int64_t length = end - first, spill = 0;
    if (length >= SCREEN_RECENT_WORDS) {
        add_line(footprint, y, length, nowhere);
        return;
    }
    while (spill < length && !is_rest(footprint, screen_word(screen, first + spill)))
        spill++;
    struct reach away = {spill, length};
    while (away.first < length && is_rest(footprint, screen_word(screen, first + away.first)))
        away.first++;
    while (away.end > away.first && is_rest(footprint, screen_word(screen, first + away.end - 1)))
        away.end--;
    add_line(footprint, y, spill, away);
}

void footprint_add_change(struct footprint *footprint, uint32_t word, int64_t time_ps)
{
    bool is_away = !is_rest(footprint, word);
    if (is_away && !footprint->is_away)
        widen(&footprint->away_ps, time_ps, time_ps);
    else if (footprint->is_away && !is_away && footprint->away_ps.first == INT64_MAX)
        footprint->back_ps = time_ps;
    else if (footprint->is_away && !is_away)
        footprint->away_ps.end = time_ps;
    footprint->is_away = is_away;
}

void footprint_add_timed_line(struct footprint *footprint, int64_t y, int64_t first_ps,
                              int64_t end_ps)
{
    bool left_rest = footprint->away_ps.first != INT64_MAX;
    int64_t back_ps = footprint->is_away && !left_rest ? end_ps : footprint->back_ps;
    struct reach away = nowhere;
    if (left_rest)
        away = (struct reach){footprint->away_ps.first - first_ps,
                              (footprint->is_away ? end_ps : footprint->away_ps.end) - first_ps};
    add_line(footprint, y, back_ps > first_ps ? back_ps - first_ps : 0, away);
    footprint->away_ps = nowhere;
}
