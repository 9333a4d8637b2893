#include "host/profile/read/run.h"

#include <string.h>

static bool has_unit(const struct token *cell)
{
    return *cell->unit || cell[1].kind == TOKEN_UNIT;
}

/* A voltage, or a percentage in a row of another kind, is a condition of the measurement. */
static bool is_level(const struct token *cell, enum row row)
{
    const char *unit = *cell->unit ? cell->unit : cell[1].kind == TOKEN_UNIT ? cell[1].unit : "";
    return vocabulary_measure(unit) == UNIT_VOLT || (*unit == '%' && row_unit(row) != UNIT_RATIO);
}

/* Whether a number in brackets follows a row that is whole without it, as in "41 clk (1)". */
static bool is_note(const struct run *run, const struct token *cell)
{
    const struct cell *last = &run->cell[run->count - 1];
    if (!cell->bracketed || cell->kind != TOKEN_NUMBER || last->token->bracketed || run->tolerance)
        return false;
    if (cell[-1].kind == TOKEN_BOUND)
        return !cell[-1].bracketed && !cell->text[1] && cell[1].kind != TOKEN_BOUND &&
               run->bound_count == run->count;
    return last->unit ||
           (run->count != 2 && !token_is_cell(&cell[1]) && cell[1].kind != TOKEN_UNIT);
}

/* Whether a cell that follows a unit is one more value, as in "8 MHz 9 MHz 12 MHz", and not the
 * dash or the number in a column of notes. */
static bool continues(const struct run *run, const struct token *cell, enum row row)
{
    const struct cell *last = &run->cell[run->count - 1];
    if (run->named && last->unit && !run->tolerance &&
        !(*cell->text == '~' && is_level(last->token, row)) &&
        is_level(last->token, row) != is_level(cell, row))
        return false;
    if (is_note(run, cell))
        return false;
    if (!last->unit || (cell[-1].kind != TOKEN_UNIT && !token_is_cell(&cell[-1])))
        return true;
    if (cell[-1].kind == TOKEN_UNIT && run->count >= COLUMNS)
        return false;

    if (!run->named || cell[-1].kind != TOKEN_UNIT || (cell->borders && !cell[-1].borders))
        return true;
    if (run->count == 1)
        return token_is_cell(&cell[1]) || (cell->kind == TOKEN_NUMBER && has_unit(cell));
    return run->cell[0].unit || (cell->kind == TOKEN_NUMBER && has_unit(cell));
}

/* After the values, "Max. CL=30pF" is a remark. */
static bool starts_remark(const struct run *run, const struct token *bound)
{
    if (run->bound_count + 1 == run->count && !bound->borders)
        return false;
    return (run->count >= COLUMNS && bound[1].kind == TOKEN_NUMBER) ||
           (run->count && bound[1].kind >= TOKEN_FORMULA && !bound[1].borders);
}

static bool take(struct run *run, const struct token *token, enum row row)
{
    struct cell *last = run->count ? &run->cell[run->count - 1] : NULL;
    const char *unit = *token->unit ? token->unit : NULL;
    if (token_is_cell(token) && (!last || continues(run, token, row))) {
        run->cell[run->count++] = (struct cell){token, unit};
        run->numbers += token->kind == TOKEN_NUMBER;
    } else if (token->kind == TOKEN_UNIT && last && run->unit_word != token - 1 &&
               (!last->unit || token[-1].kind == TOKEN_NUMBER)) {
        if (last->unit && !row_takes(row, vocabulary_measure(unit)))
            return false;
        last->unit = last->unit ? last->unit : unit;
        run->unit_word = token;
    } else if (token->kind == TOKEN_BOUND && !starts_remark(run, token)) {
        run->bound[run->bound_count++] = token;
    } else if (token->kind == TOKEN_TOLERANCE) {
        run->tolerance = token;
    } else {
        return false;
    }
    /* The percentage in "9 MHz +/-5 %" is not the row's unit. */
    if (unit && !(run->tolerance && *unit == '%' && row_unit(row) != UNIT_RATIO))
        run->unit = unit;
    return true;
}

/* Gathers the run that starts at `token`, which may be an empty one. Returns where to look next. */
static const struct token *gather(struct run *run, const struct token *token,
                                  const struct tokens *tokens)
{
    *run = (struct run){.first = token, .named = token > tokens->token};
    while (take(run, token, tokens->row))
        token++;
    run->end = token;
    return token + (token == run->first);
}

/* How surely a run is the row's values, and not a number in its description or its remark. */
enum claim { CLAIM_NONE, CLAIM_DASH, CLAIM_CONDITION, CLAIM_NUMBER, CLAIM_SEVERAL, CLAIM_UNIT };

static enum claim claim_of(const struct run *run, enum row row)
{
    if (run->count == 0)
        return CLAIM_NONE;
    if (run->count == 1 && run->numbers == 0)
        return CLAIM_DASH;
    const char *before = run->named ? run->first[-1].text : "";
    bool condition = *before && (strchr("=@", before[strlen(before) - 1]) || !strcmp(before, "at"));
    bool aside = run->named && run->cell[0].token->bracketed && run->end[-1].bracketed;
    enum unit unit = vocabulary_measure(run->unit);
    if (is_level(run->cell[0].token, row) || unit == UNIT_VOLT ||
        (run->count == 1 && (condition || aside)))
        return CLAIM_CONDITION;
    if (row_takes(row, unit))
        return CLAIM_UNIT;
    if (condition)
        return CLAIM_CONDITION;
    return run->count > 1 ? CLAIM_SEVERAL : CLAIM_NUMBER;
}

static bool rivals(const struct run *other, const struct run *run, enum row row)
{
    enum claim claim = claim_of(other, row), best = claim_of(run, row);
    if (other->first == run->first || claim <= CLAIM_DASH ||
        (claim == CLAIM_CONDITION && claim < best))
        return false;
    if (claim == CLAIM_UNIT)
        return other->count >= run->count || other->bound_count > (run->count == COLUMNS);
    if (other->unit && !vocabulary_is_physical(other->unit) && other->first > run->first)
        return false;
    return other->count > run->count || (claim == best && other->count == run->count);
}

/* Outside the run, "DCLK" or "HSYNC" is more often a signal's name than the unit. */
static bool is_meant_as_unit(const struct token *word, const struct run *run,
                             const struct tokens *tokens)
{
    enum unit measure = vocabulary_measure(word->unit);
    bool opens = word == tokens->token;
    if (word->kind != TOKEN_UNIT || measure == UNIT_VOLT ||
        (!opens && word[-1].kind == TOKEN_NUMBER))
        return false;
    if (vocabulary_is_physical(word->unit) || word->bracketed || word >= run->end)
        return true;
    if (measure == UNIT_CLK && row_unit(tokens->row) == UNIT_LINE)
        return true;
    bool plural = strlen(word->text) > 2 && word->text[strlen(word->text) - 1] == 's';
    return word + 1 == run->first && (plural || measure == row_unit(tokens->row) ||
                                      (!opens && vocabulary_is_symbol(word[-1].text)));
}

/* For a run with no unit: one in the head, or one after a symbol or a remark in brackets. */
static void borrow_unit(struct run *run, const struct tokens *tokens)
{
    const struct token *after = run->end;
    /* After fewer than three cells, a word could stand for another. */
    if (after->kind == TOKEN_WORD &&
        (run->count >= COLUMNS || after->bracketed || (run->count == 1 && !run->named)) &&
        is_meant_as_unit(after + 1, run, tokens))
        run->unit_word = after + 1;
    /* A column of notes may stand before that of units. */
    const struct token *last = &tokens->token[tokens->count - 1];
    if (!run->unit_word && run->count >= COLUMNS && last > after && last->borders &&
        is_meant_as_unit(last, run, tokens))
        run->unit_word = last;
    for (const struct token *word = run->first; !run->unit_word && word > tokens->token; word--)
        if (is_meant_as_unit(word - 1, run, tokens))
            run->unit_word = word - 1;
    run->unit = run->unit_word ? run->unit_word->unit : NULL;
}

static int refuse_no_values(const struct tokens *tokens, struct error *err)
{
    for (const struct token *token = tokens->token; token->kind != TOKEN_END; token++)
        if (token->kind == TOKEN_FORMULA)
            return tokens_refuse(tokens, err,
                                 "but '%s' is not a number with a known unit; write min, typ and "
                                 "max as plain numbers, with spaces between",
                                 token->text);
    return tokens_refuse(tokens, err,
                         "which has no number; give min, typ and max, with a dash for a blank");
}

int run_find(struct run *run, const struct tokens *tokens, struct error *err)
{
    struct run other;
    const struct token *end = &tokens->token[tokens->count];
    *run = (struct run){0};
    for (const struct token *next = tokens->token; next < end;) {
        next = gather(&other, next, tokens);
        enum claim claim = claim_of(&other, tokens->row), best = claim_of(run, tokens->row);
        if (claim > best || (claim == best && claim == CLAIM_SEVERAL && other.count > run->count))
            *run = other;
    }
    if (run->count == 0 ||
        (run->numbers == 0 && run->count < COLUMNS && (run->named || run->count > 1)))
        return refuse_no_values(tokens, err);
    for (const struct token *next = tokens->token; next < end;) {
        next = gather(&other, next, tokens);
        if (rivals(&other, run, tokens->row))
            return tokens_refuse(tokens, err,
                                 "which has values in two places, from '%s' and from '%s'; keep "
                                 "one set, and put ' ;' before a remark",
                                 run->cell[0].token->text, other.cell[0].token->text);
    }
    if (!run->unit)
        borrow_unit(run, tokens);
    return 0;
}
