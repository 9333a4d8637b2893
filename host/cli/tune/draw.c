/* The layout: knobs on the left, margins beside them, and the preview wherever there is room. */
#include <curses.h>
#include <math.h>
#include <string.h>

#include "host/cli/cli.h"
#include "host/cli/tune/screen.h"
#include "host/report/figures.h"

enum {
    LEAST_COLUMNS = 80,
    LEAST_LINES = 20,
    KNOB_COLUMNS = 26,
    MARGIN_COLUMNS = 53,
    LEAST_PREVIEW_COLUMNS = 30,
    HEAD_LINES = 1,
    FOOT_LINES = 3,
};

#define MARGIN_FORMAT "%-13.13s %14s %-4s %12s %6s"

/* Cut at the edge of the area. */
static void put(struct screen_area area, int line, const char *text)
{
    mvaddnstr(area.top + line, area.left, text, area.columns);
    attr_set(A_NORMAL, 0, NULL);
}

static void highlight(enum verdict verdict)
{
    if (verdict != VERDICT_FAIL && verdict != VERDICT_WARN)
        return;
    int colour = verdict == VERDICT_FAIL ? COLOR_RED : COLOR_YELLOW;
    int pair = has_colors() && cli_colour(stdout) ? alloc_pair(colour, -1) : 0;
    attr_set(verdict == VERDICT_FAIL ? A_BOLD | A_REVERSE : A_BOLD, 0, &pair);
}

static void draw_head(const struct tune_screen *screen)
{
    const struct tuning *tuning = &screen->current;
    const struct check *broken = tuning_crossing(tuning, NULL);
    struct sentence title = {""}, state = {""};
    sentence_add(&title, " %s, mode %s, on %s%s%*s", tuning->profile.name, tuning->profile.mode,
                 screen->simulated ? "simulated " : "", tuning->board->name, COLS, "");
    sentence_add(&state, " %s%s ", screen->news.busy ? "working... " : "",
                 broken ? "OUT OF LIMITS" : "in limits");
    attron(A_REVERSE);
    put((struct screen_area){0, 0, 1, COLS}, 0, title.text);
    attron(A_REVERSE);
    highlight(broken ? VERDICT_FAIL : VERDICT_PASS);
    put((struct screen_area){0, COLS - (int)strlen(state.text), 1, COLS}, 0, state.text);
}

/* Returns the lines used. */
static int draw_knobs(const struct tune_screen *screen, struct screen_area area)
{
    int line = 0;
    attron(A_BOLD);
    put(area, line++, " Setting");
    for (enum knob knob = 0; knob < KNOB_COUNT; knob++) {
        if (!knob_applies(knob, &screen->current.profile))
            continue;
        struct sentence value = knob_value(knob, &screen->current), text = {""};
        bool changed = strcmp(value.text, knob_value(knob, &screen->first).text) != 0;
        const char *name = knob_name(knob);
        int room = area.columns - (int)strlen(name) - 3;
        sentence_add(&text, "%c%s %*.*s%c", knob == screen->knob ? '>' : ' ', name, room, room,
                     value.text, changed ? '*' : ' ');
        if (knob == screen->knob)
            attron(A_REVERSE);
        put(area, line++, text.text);
    }
    return line;
}

/* No knob moves the power sequence, and a row with no limit has no margin. */
static bool is_listed(const struct check *check)
{
    enum row row = row_find(check->name);
    if (check_is_faulted(check) || check->unit == UNIT_HZ || row == ROW_H_TOTAL ||
        row == ROW_V_TOTAL)
        return true;
    return row < ROW_POWER_TO_SIGNAL && !isnan(check_margin(check));
}

/* Faulted rows come first, so that they are on the first page. */
static int list_checks(const struct tuning *tuning, const struct check *listed[ROW_COUNT])
{
    int count = 0;
    for (int faulted = 1; faulted >= 0; faulted--)
        for (size_t i = 0; i < tuning->check_count; i++)
            if (check_is_faulted(&tuning->checks[i]) == faulted && is_listed(&tuning->checks[i]))
                listed[count++] = &tuning->checks[i];
    return count;
}

static void draw_margins(const struct check *const *checks, int count, struct screen_area area)
{
    struct sentence heading = {""};
    sentence_add(&heading, MARGIN_FORMAT, "Row", "Planned", "", "Allowed", "Margin");
    attron(A_BOLD);
    put(area, 0, heading.text);
    for (int i = 0; i < count && i + 1 < area.lines; i++) {
        struct figures figures;
        struct sentence text = {""};
        figures_of(&figures, checks[i]);
        sentence_add(&text, MARGIN_FORMAT, checks[i]->name, figures.measured, figures.unit,
                     figures.allowed, figures.margin);
        highlight(checks[i]->verdict);
        put(area, i + 1, text.text);
    }
}

static void draw_preview(const struct tune_screen *screen, struct screen_area area)
{
    if (area.lines < 2)
        return;
    attron(A_BOLD);
    put(area, 0, "The simulated panel");
    area.top++;
    area.lines--;
    if (screen->news.preview.rgb)
        screen_draw_picture(&screen->news.preview, area);
    else
        put(area, 0, screen->news.busy ? "is being simulated" : "shows no picture");
}

/* Tab goes through the pages of margins, and then a preview that has no column of its own. */
static struct sentence draw_body(const struct tune_screen *screen)
{
    int lines = LINES - HEAD_LINES - FOOT_LINES, spare = KNOB_COLUMNS + MARGIN_COLUMNS + 3;
    int used = draw_knobs(screen, (struct screen_area){HEAD_LINES, 0, lines, KNOB_COLUMNS});
    const struct check *checks[ROW_COUNT];
    int count = list_checks(&screen->current, checks), each = lines - 1;
    bool wide = COLS - spare >= LEAST_PREVIEW_COLUMNS;
    int margin_pages = count > each ? (count + each - 1) / each : 1;
    int pages = margin_pages + (screen->simulated && !wide);
    int page = (int)(screen->page % (unsigned)pages);

    struct screen_area side = {HEAD_LINES, KNOB_COLUMNS + 1, lines, COLS - KNOB_COLUMNS - 1};
    struct screen_area column = {HEAD_LINES, spare, lines, COLS - spare};
    struct screen_area corner = {HEAD_LINES + used, 1, lines - used, KNOB_COLUMNS - 2};
    if (page < margin_pages)
        draw_margins(checks + page * each, count - page * each, side);
    if (screen->simulated)
        draw_preview(screen, wide ? column : page < margin_pages ? corner : side);

    struct sentence tab = {""};
    if (pages > 1)
        sentence_add(&tab, "  Tab %s",
                     page + 1 == pages         ? "margins"
                     : page + 1 < margin_pages ? "more"
                                               : "picture");
    return tab;
}

static void draw_message(const struct tune_screen *screen)
{
    struct sentence text = screen->message;
    if (!*text.text && screen->news.reduced)
        sentence_add(&text, "The picture is reduced, to fit the board's store at this clock.");
    for (char *end = strchr(text.text, '\n'); end; end = strchr(end, '\n'))
        *end = ' ';
    highlight(screen->question == ASK_NOTHING ? VERDICT_PASS : VERDICT_WARN);
    put((struct screen_area){LINES - FOOT_LINES, 0, 2, 2 * COLS}, 0, text.text);
}

static void draw_keys(const struct tune_screen *screen, const char *tab)
{
    static const char save_as[] = "Save as (Enter saves, Esc cancels): ";
    struct sentence text = {""};
    size_t length = strlen(screen->path), room = (size_t)COLS - sizeof save_as;
    if (screen->question == ASK_FOR_PATH)
        sentence_add(&text, "%s%s", save_as, screen->path + (length > room ? length - room : 0));
    else if (screen->question == ASK_TO_CROSS)
        sentence_add(&text, "That may harm the panel. Cross the limit? (y/n) ");
    else if (screen->question == ASK_TO_REPLACE)
        sentence_add(&text, "Replace it? (y/n) ");
    else
        sentence_add(&text, "Arrows choose, step  PgUp/PgDn x10  r reset  s save  q quit%s", tab);
    attron(screen->question == ASK_NOTHING ? A_NORMAL : A_BOLD);
    put((struct screen_area){LINES - 1, 0, 1, COLS - 1}, 0, text.text);
    curs_set(screen->question != ASK_NOTHING);
}

bool screen_draw(const struct tune_screen *screen)
{
    bool fits = COLS >= LEAST_COLUMNS && LINES >= LEAST_LINES;
    erase();
    if (fits) {
        draw_head(screen);
        struct sentence tab = draw_body(screen);
        draw_message(screen);
        draw_keys(screen, tab.text);
    } else {
        mvprintw(0, 0, "Enlarge the terminal to %d x %d, or press q.", LEAST_COLUMNS, LEAST_LINES);
    }
    refresh();
    return fits;
}
