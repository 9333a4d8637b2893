#include "host/profile/read/remarks.h"

#include <ctype.h>
#include <string.h>

#include "host/profile/read/words.h"

static bool is_flag(const struct token *word)
{
    return word_equals(word->text, "advisory") || word_equals(word->text, "target");
}

static bool ends_row(const struct token *word)
{
    while (is_flag(++word))
        continue;
    return word->kind == TOKEN_END;
}

static bool is_outside(const struct token *token, const struct run *run)
{
    return (token < run->first || token >= run->end) && token != run->unit_word;
}

/* Words of the tail that are neither flags nor conditions, such as "VDD=3.3V". */
static size_t count_prose(const struct run *run)
{
    size_t count = 0;
    for (const struct token *word = run->end; word->kind != TOKEN_END; word++) {
        bool is_name = word->kind == TOKEN_UNIT && word != run->unit_word &&
                       (word == run->end || word[-1].kind != TOKEN_NUMBER);
        count +=
            (is_name || word->kind >= TOKEN_FORMULA) && !is_flag(word) && !strchr(word->text, '=');
    }
    return count;
}

static bool is_operator(const struct token *token)
{
    return token->kind == TOKEN_FORMULA && !isdigit((unsigned char)*token->text) &&
           (!isalpha((unsigned char)*token->text) || tolower((unsigned char)*token->text) == 'x');
}

/* A formula beside the cells is one of them, or works on them. */
static int check_formulas(const struct run *run, const struct tokens *tokens, struct error *err)
{
    const struct token *before = run->named ? run->first - 1 : NULL, *after = run->end,
                       *formula = NULL;
    bool closed = run->cell[run->count - 1].unit ||
                  (!run->named && isalpha((unsigned char)*after->text) && ends_row(after));
    if (before && before->kind == TOKEN_FORMULA &&
        (run->count < COLUMNS || (is_operator(before) && !run->first->borders)))
        formula = before;
    if (after->kind == TOKEN_FORMULA && (is_operator(after) || (!closed && run->count < COLUMNS)) &&
        (after->text[1] || !ends_row(after) || *after->text == '+'))
        formula = after;
    return !formula ? 0
                    : tokens_refuse(tokens, err,
                                    "but '%s' is not a plain number, and may belong to the values; "
                                    "work out min, typ and max, and write those",
                                    formula->text);
}

static int check_units(const struct run *run, const struct tokens *tokens, struct error *err)
{
    const struct token *after = run->end;

    /* With no unit before it, only a word such as "Thb" is surely a symbol and no unknown unit. */
    bool unknown =
        row_is_count(tokens->row) && !run->unit && tolower((unsigned char)*after->text) != 't';
    if (after->kind >= TOKEN_FORMULA && !is_flag(after) && !strchr(after->text, '=') &&
        (unknown ||
         ((!run->unit || run->unit_word > after) && vocabulary_resembles_unit(after->text))))
        return FAIL(err, STATUS_USAGE, "'%s' is not a unit of %s; write one such as %s",
                    after->text, row_name(tokens->row), unit_examples(row_unit(tokens->row)));
    if (!run->unit && after->kind >= TOKEN_FORMULA && after[1].kind == TOKEN_UNIT &&
        run->count < COLUMNS)
        return tokens_refuse(tokens, err,
                             "where '%s' stands in the place of a value; write a number or a dash",
                             after->text);
    for (const struct token *word = tokens->token; word->kind != TOKEN_END; word++) {
        if (word->kind != TOKEN_UNIT || !is_outside(word, run) ||
            !vocabulary_is_physical(word->unit) ||
            (word > tokens->token && word[-1].kind == TOKEN_NUMBER && word != after))
            continue;
        if (!run->unit)
            return tokens_refuse(tokens, err,
                                 "where other words part '%s' from the values; write "
                                 "min, typ and max, and then the unit",
                                 word->text);
        if (!word_equals(word->unit, run->unit))
            return tokens_refuse(tokens, err, "which has two units, %s and %s; keep one", run->unit,
                                 word->text);
    }
    return 0;
}

/* profile_write() puts the symbol after the unit, so it must be harmless there. */
static bool can_be_symbol(const struct token *word, const struct run *run)
{
    const char *text = word->text;
    bool plain = word->kind == TOKEN_WORD || (word->kind == TOKEN_FORMULA && !is_operator(word)) ||
                 (word->kind == TOKEN_UNIT && !vocabulary_is_physical(word->unit));
    return plain && *text && is_outside(word, run) && !is_flag(word) && !strpbrk(text, "= ;") &&
           text[strlen(text) - 1] != ',' && !strchr("#/", *text) &&
           word_distance(text, "advisory") > 2 && word_distance(text, "target") > 1 &&
           strlen(text) < sizeof((struct limit *)0)->symbol;
}

/* The last word of the head that looks like one; or else the head's or the tail's only word. */
static const struct token *find_symbol(const struct run *run, const struct tokens *tokens)
{
    for (const struct token *word = run->first; word > tokens->token; word--)
        if (can_be_symbol(word - 1, run) && vocabulary_is_symbol(word[-1].text))
            return word - 1;
    if (can_be_symbol(run->end, run) &&
        ((count_prose(run) == 1 && run->first <= &tokens->token[1]) ||
         vocabulary_is_symbol(run->end->text)))
        return run->end;
    return run->first == &tokens->token[1] && can_be_symbol(tokens->token, run) ? tokens->token
                                                                                : NULL;
}

int remarks_read(struct limit *limit, const struct run *run, const struct tokens *tokens,
                 struct error *err)
{
    if (check_formulas(run, tokens, err) < 0 || check_units(run, tokens, err) < 0)
        return -1;
    for (const struct token *word = tokens->token; word->kind != TOKEN_END; word++) {
        limit->advisory |= word_equals(word->text, "advisory");
        if (word < run->end)
            continue;
        limit->target |= word_equals(word->text, "target");
        const char *meant = word_distance(word->text, "advisory") <= 2 ? "advisory"
                            : word_distance(word->text, "target") <= 1 ? "target"
                                                                       : NULL;
        if (meant && !is_flag(word) && !word->hedges)
            return FAIL(err, STATUS_USAGE, "'%s' is unexpected; did you mean '%s'?", word->text,
                        meant);
    }
    const struct token *symbol = find_symbol(run, tokens);
    if (symbol)
        memcpy(limit->symbol, symbol->text, strlen(symbol->text) + 1);
    return 0;
}

static int refuse_doubt(const struct token *word, const struct tokens *tokens, struct error *err)
{
    return tokens_refuse(tokens, err,
                         "where '%s' leaves it open whether the value is a min, a typ or a max; "
                         "write all three, with a dash for a blank",
                         word->text);
}

int remarks_qualify(struct run *run, struct tokens *tokens, struct error *err)
{
    bool is_time = row_unit(tokens->row) == UNIT_S;
    for (struct token *word = tokens->token; word->kind != TOKEN_END; word++) {
        if (!is_outside(word, run))
            continue;
        /* "50 or 60 Hz" has two values, but "1 horizontal line" has none. */
        bool is_value = word < run->first && word->kind == TOKEN_NUMBER &&
                        strcmp(word->text, "1") != 0 && !*word->unit && word[1].kind != TOKEN_UNIT;
        bool is_cell = word + 2 == run->first && token_is_cell(word) && word[1].borders &&
                       !vocabulary_is_symbol(word[1].text);
        if (word->hedges || is_value || is_cell)
            return refuse_doubt(word, tokens, err);
        if (word->kind == TOKEN_WORD)
            word->bound = vocabulary_bound_suffix(word->text);
        /* "For maximum CL=30pF" and "VDD > 2.7 V" bound something else. */
        if (!word->bound ||
            (word > run->end && (strchr(word[1].text, '=') || word[1].kind == TOKEN_NUMBER)))
            continue;
        if (run->bound_count && word < run->first && word->bound->kind == BOUND_SIGN)
            continue; /* "Power up to data >= 5 ms" */
        bool applies = word->kind == TOKEN_WORD || word == tokens->token ||
                       (word >= run->end && ends_row(word) && count_prose(run) <= 1);
        if (!applies || word->bound->kind != BOUND_NAME ||
            (run->bound_count && run->bound[0]->bound->column != word->bound->column))
            return refuse_doubt(word, tokens, err);
        if (!run->bound_count)
            run->bound[run->bound_count++] = word;
    }
    /* A target is the one reading that a remark, such as "or a multiple", is likely to undo. */
    if (!run->bound_count && !row_is_size(tokens->row) && !is_time && count_prose(run) > 1 &&
        !run->end->borders)
        return tokens_refuse(tokens, err,
                             "where the words after the value may qualify it; write min, typ and "
                             "max, or put ' ;' before the remark");
    return 0;
}
