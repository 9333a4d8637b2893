#include "host/profile/read/columns.h"

#include <string.h>

#define ALL_THREE "give min, typ and max, with a dash for a blank"

static const char *const names[COLUMNS] = {"min", "typ", "max"};

/* A run's cells, and the empty ones that tabs or bars leave among them and on each side. */
struct grid {
    size_t before, width, after;
    const struct cell *slot[COLUMNS + 1]; /* the first of `width`; NULL for an empty one */
    bool closed;                          /* the unit's cell comes next */
};

static bool is_number(const struct cell *cell)
{
    return cell && cell->token->kind == TOKEN_NUMBER;
}

/* A time that the panel drives, which has a min and a max but never a typ. */
static bool is_response(enum row row)
{
    return row == ROW_READ_ACCESS || row == ROW_READ_RELEASE || row == ROW_ID_READ_ACCESS;
}

/* A setup, hold, pulse or cycle time, which a datasheet gives as a min if it gives one value. */
static bool is_least_time(enum row row)
{
    return row_unit(row) == UNIT_S && !is_response(row) &&
           (row < ROW_POWER_TO_SIGNAL || row == ROW_RESET_LOW);
}

/* AC tables often have no typ column. Tables of counts and rates have one. */
static bool is_time(const struct run *run, enum row row)
{
    return row_unit(row) == UNIT_S || vocabulary_measure(run->unit) == UNIT_S;
}

/* The empty cells before a token. At either end of a row, a bar is its frame but a tab is not. */
static size_t count_empty(const struct token *token, const struct tokens *tokens)
{
    bool outermost = token == tokens->token || token->kind == TOKEN_END;
    return token->borders - (token->borders && (tokens->barred || !outermost));
}

static struct grid lay_out(const struct run *run, const struct tokens *tokens)
{
    const struct token *last = run->cell[run->count - 1].token;
    struct grid grid = {.before = count_empty(run->cell[0].token, tokens)};
    grid.closed = run->unit_word == last + 1 && last[1].borders;
    grid.after = count_empty(last + 1 + (last[1].kind == TOKEN_UNIT && !grid.closed), tokens);
    for (size_t i = 0; i < run->count; i++) {
        grid.width += i ? count_empty(run->cell[i].token, tokens) : 0;
        if (grid.width <= COLUMNS)
            grid.slot[grid.width] = &run->cell[i];
        grid.width++;
    }
    return grid;
}

static int refuse_count(const struct run *run, const struct tokens *tokens, struct error *err)
{
    if (run->count > COLUMNS)
        return tokens_refuse(tokens, err, "which has %zu values; keep one min, typ and max",
                             run->count);
    if (run->count == 2)
        return tokens_refuse(tokens, err,
                             "which has 2 values, and any of the three columns could be the empty "
                             "one; " ALL_THREE);
    return tokens_refuse(tokens, err, "whose empty cells do not make three columns; " ALL_THREE);
}

static int place_two(struct columns *columns, const struct run *run, const struct tokens *tokens,
                     struct error *err)
{
    const struct cell *low = &run->cell[0], *high = run->count == 2 ? &run->cell[1] : NULL;
    bool roughly = *low->token->text == '~'; /* "~10 ms" is "about" as often as "up to" */
    /* In "- 40 ns -", the last dash is the max, or an empty remark. */
    bool middle = !is_number(low) && run->end->kind == TOKEN_BLANK && !run->end->borders &&
                  !is_response(tokens->row);
    if (!is_time(run, tokens->row) || roughly || middle ||
        (run->numbers == 2 && (!is_response(tokens->row) || run->bound_count)))
        return refuse_count(run, tokens, err);
    columns->cell[COLUMN_MIN] = low;
    columns->cell[COLUMN_MAX] = high;
    return 0;
}

/* Whether the first number shares its cell with the description, as in "Delay 2<tab>10". */
static bool starts_in_head(const struct run *run)
{
    return run->named && !run->first->borders && run->first->kind == TOKEN_NUMBER &&
           run->first[-1].kind != TOKEN_UNIT && run->cell[1].token->borders;
}

/* With times, two cells would do, so a third that could be something else leaves two readings. */
static const struct token *find_doubtful(const struct run *run)
{
    bool plain = false;
    const struct token *footnote = NULL;
    for (size_t i = 0; i < COLUMNS; i++) {
        const struct token *token = run->cell[i].token;
        plain |= token->kind == TOKEN_NUMBER && !token->bracketed;
        if (token->kind == TOKEN_NUMBER && token->bracketed && !token->text[1] && !token->borders)
            footnote = token;
    }
    bool subscript = run->named && !run->first[-1].text[1] && strchr("tT", *run->first[-1].text) &&
                     run->first->kind == TOKEN_NUMBER && !run->first->text[1] &&
                     !run->first->borders;
    bool condition =
        run->named && strcmp(run->first[-1].text, "=") == 0 && is_number(&run->cell[1]);
    return subscript || condition || starts_in_head(run) ? run->first : plain ? footnote : NULL;
}

/* A last dash may stand in the column of notes, or in place of the unit. */
static size_t count_cells(const struct run *run)
{
    bool ends_blank = run->count > COLUMNS && !is_number(&run->cell[run->count - 1]);
    bool only_min = run->numbers == 1 && is_number(&run->cell[0]);
    bool is_unit = run->numbers == COLUMNS && !run->unit;
    return run->count - (ends_blank && (only_min || is_unit));
}

static int place_written(struct columns *columns, const struct run *run,
                         const struct tokens *tokens, struct error *err)
{
    struct grid grid = lay_out(run, tokens);
    const struct token *first = run->cell[0].token;
    /* A dash may stand in the column of symbols or of conditions. */
    bool dash =
        first->kind == TOKEN_BLANK && *first->text != '~' && (!run->unit || run->unit_word > first);
    size_t count = count_cells(run);
    size_t skipped = count == COLUMNS + 1 && (dash || starts_in_head(run));
    if (count - skipped != COLUMNS)
        return refuse_count(run, tokens, err);
    if (!skipped && run->named && dash && grid.width + grid.after == COLUMNS + 1 && grid.slot[1])
        return tokens_refuse(tokens, err, "which has four cells, one of them empty; " ALL_THREE);
    const struct token *doubtful =
        !skipped && is_time(run, tokens->row) ? find_doubtful(run) : NULL;
    if (doubtful)
        return tokens_refuse(tokens, err,
                             "where '%s' could be a value, or a note or part of the name; write "
                             "only min, typ, max and the unit, with no brackets",
                             doubtful->text);
    for (size_t i = 0; i < COLUMNS; i++)
        columns->cell[i] = &run->cell[i + skipped];
    return 0;
}

/* Sets `*start` to the column of the grid's first slot, if the grid holds three columns. */
static bool fit_grid(const struct grid *grid, const struct run *run, int *start)
{
    size_t span = grid->width + grid->after;
    if (grid->closed) {
        *start = COLUMNS - (int)span;
        return span <= COLUMNS ? grid->before + span >= COLUMNS
                               : span == COLUMNS + 1 && !is_number(grid->slot[0]);
    }
    *start = (int)grid->before;
    bool opened = grid->before == 0 || run->unit_word == run->first - 1;
    return grid->before + grid->width <= COLUMNS &&
           (opened ? grid->before + span >= COLUMNS : grid->before + span == COLUMNS);
}

/* Tabs round one value that was typed by hand merely align it, unless they fit exactly. */
static bool is_aligned(const struct grid *grid, const struct run *run, const struct tokens *tokens)
{
    if (run->count > 1 || run->named || tokens->barred)
        return false;
    if (is_least_time(tokens->row) && grid->before == 0 && grid->closed)
        return false;
    return !grid->closed || grid->before + grid->after != COLUMNS - 1 ||
           (grid->before == 1 && row_unit(tokens->row) != UNIT_S);
}

static int place_lone(struct columns *columns, const struct run *run, const struct tokens *tokens,
                      struct error *err)
{
    bool rate = vocabulary_measure(run->unit) == UNIT_HZ;
    if (run->named && tokens->row == ROW_DOTCLK && is_time(run, tokens->row))
        return tokens_refuse(tokens, err, "whose one period could be a min or a typ; " ALL_THREE);
    /* Copied as text, an AC table's row loses its empty max. */
    columns->lone = !run->named || !is_least_time(tokens->row);
    columns->cell[columns->lone ? COLUMN_TYP : rate ? COLUMN_MAX : COLUMN_MIN] = run->cell;
    return 0;
}

static int place_few(struct columns *columns, const struct run *run, const struct tokens *tokens,
                     struct error *err)
{
    struct grid grid = lay_out(run, tokens);
    enum row row = tokens->row;
    int start;

    bool is_size = run->count == 1 && row_is_size(row);
    if (is_size || run->numbers == 0 || is_aligned(&grid, run, tokens))
        return place_lone(columns, run, tokens, err);
    if (fit_grid(&grid, run, &start)) {
        /* The empty cell on the left may be the symbol's, in a table with no typ. */
        bool dash_last = run->count == 2 && !is_number(&run->cell[1]);
        bool least = is_least_time(row) && vocabulary_measure(run->unit) != UNIT_HZ;
        if (start > 0 && is_number(grid.slot[0]) && (least || (dash_last && is_time(run, row))))
            return tokens_refuse(tokens, err,
                                 "whose first number may or may not be the min; " ALL_THREE);
        for (int slot = start < 0; slot < (int)grid.width; slot++)
            columns->cell[start + slot] = grid.slot[slot];
        return 0;
    }
    size_t span = grid.width + (grid.closed ? grid.after : 0);
    if (run->count == 1 && (span == 1 || (!run->named && row_unit(row) != UNIT_S)))
        return place_lone(columns, run, tokens, err);
    if (span == 2)
        return place_two(columns, run, tokens, err);
    return refuse_count(run, tokens, err);
}

static int place_bounded(struct columns *columns, const struct run *run,
                         const struct tokens *tokens, struct error *err)
{
    for (size_t i = 0; i < run->count; i++) {
        enum column column = run->bound[i]->bound->column;
        if (columns->cell[column])
            return tokens_refuse(tokens, err, "which gives its %s twice; " ALL_THREE,
                                 names[column]);
        columns->cell[column] = &run->cell[i];
    }
    return 0;
}

static int check_bound(const struct token *word, const struct columns *columns,
                       const struct tokens *tokens, struct error *err)
{
    const struct bound *bound = word->bound;

    if (bound->kind >= BOUND_SIGN && word[1].kind != TOKEN_NUMBER)
        return tokens_refuse(tokens, err, "where no number follows '%s'; " ALL_THREE, word->text);
    if (bound->kind == BOUND_STRICT && row_is_count(tokens->row))
        return tokens_refuse(tokens, err,
                             "where '%s' may or may not allow the count itself; write '%s=' and "
                             "the %s count that is allowed",
                             word->text, word->text,
                             bound->column == COLUMN_MIN ? "least" : "greatest");
    if (!columns->cell[bound->column] ||
        (!is_number(columns->cell[bound->column]) && word[1].kind != TOKEN_BLANK))
        return tokens_refuse(tokens, err, "which says '%s', but has no %s; " ALL_THREE, word->text,
                             names[bound->column]);
    return 0;
}

int columns_place(struct columns *columns, const struct run *run, const struct tokens *tokens,
                  struct error *err)
{
    *columns = (struct columns){0};
    if (run->tolerance) {
        if (run->count != 2 || run->numbers != 2 || run->bound_count ||
            run->tolerance + 1 != run->cell[1].token)
            return tokens_refuse(tokens, err,
                                 "but '%s' needs one value before it and one after; " ALL_THREE,
                                 run->tolerance->text);
        columns->cell[COLUMN_TYP] = &run->cell[0];
        columns->tolerance = &run->cell[1];
        return 0;
    }
    int result = run->bound_count == run->count ? place_bounded(columns, run, tokens, err)
                 : run->count >= COLUMNS        ? place_written(columns, run, tokens, err)
                                                : place_few(columns, run, tokens, err);
    for (size_t i = 0; result == 0 && i < run->bound_count; i++)
        result = check_bound(run->bound[i], columns, tokens, err);
    return result;
}
