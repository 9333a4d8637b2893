#include "host/profile/read/cells.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "host/profile/read/columns.h"
#include "host/profile/read/remarks.h"

/* A bare number needs no unit where it could have only one. */
static bool unit_is_plain(enum row row, double value)
{
    enum unit unit = row_unit(row);
    return row_is_count(row) || row == ROW_FRAME_RATE ||
           (unit == UNIT_HZ && value >= (row == ROW_DOTCLK ? 1e6 : 1e3)) ||
           (unit == UNIT_S && value == 0) || (unit == UNIT_RATIO && value > 0 && value < 1);
}

/* A pasted row loses a unit that it shares with the rows round it. These are never in another. */
static bool is_in_nanoseconds(enum row row)
{
    return row == ROW_DOTCLK_HIGH || row == ROW_DOTCLK_LOW ||
           (row >= ROW_DC_SETUP && row <= ROW_DE_HOLD);
}

static int refuse_unit(enum row row, const char *text, enum unit unit, struct error *err)
{
    enum unit usual = row_unit(row);
    const char *advice = "";
    if (usual == UNIT_CLK && unit == UNIT_S)
        advice = ": a time is a different count at each clock rate, so multiply it by your dotclk";
    else if (usual == UNIT_LINE && unit == UNIT_S)
        advice = ": a time is a different count at each line rate, so divide it by a line's period";
    else if (usual == UNIT_LINE && unit == UNIT_CLK)
        advice = ": it counts lines and not clocks, so divide by h_total";
    else if (usual == UNIT_CLK && unit == UNIT_LINE)
        advice = ": it counts clocks and not lines, which the v_ rows count";
    else if (usual == UNIT_S && unit == UNIT_CLK)
        advice = ": it is a time, so multiply the clocks by the clock's period";
    return FAIL(err, STATUS_USAGE, "%s is '%s', but needs the unit %s%s", row_name(row), text,
                unit_examples(usual), advice);
}

static bool is_reciprocal(enum row row, enum unit unit)
{
    return unit == (row_unit(row) == UNIT_S ? UNIT_HZ : UNIT_S);
}

static int check_value(enum row row, const char *text, double value, enum unit unit,
                       struct error *err)
{
    if (!row_takes(row, unit))
        return refuse_unit(row, text, unit, err);
    if (value < 0)
        return FAIL(err, STATUS_USAGE,
                    "%s is '%s', which is negative; a blank is a dash with a space after it",
                    row_name(row), text);
    if ((unit == UNIT_CLK || unit == UNIT_LINE || unit == UNIT_FRAME) && value != floor(value))
        return FAIL(err, STATUS_USAGE, "%s is '%s', but must be a whole number", row_name(row),
                    text);
    double largest = unit == UNIT_RATIO ? 1 : unit == UNIT_HZ ? 1e11 : unit == UNIT_S ? 3600 : 1e6;
    double least = !is_reciprocal(row, unit) ? 0 : unit == UNIT_S ? 1e-11 : 1;
    if (value > largest || value < least)
        return FAIL(err, STATUS_USAGE, "%s is '%s', which is out of range", row_name(row), text);
    return 0;
}

static int read_cell(const struct cell *cell, const struct run *run, enum row row, double *value,
                     enum unit *unit, struct error *err)
{
    const char *number = cell->token->text, *suffix = cell->unit ? cell->unit : run->unit;
    if (number[0] == '0' && isdigit((unsigned char)number[1]))
        return FAIL(err, STATUS_USAGE, "'%s' starts with a zero; write a number with no spaces",
                    number);
    if (quantity_parse(number, value, unit, err) < 0)
        return -1;
    /* A rate that is written out in hertz does not borrow the unit of another cell. */
    if (!cell->unit && run->unit_word != run->end - 1 && run->unit_word != run->first - 1 &&
        row_unit(row) == UNIT_HZ && *value >= (row == ROW_DOTCLK ? 1e6 : 1e3) &&
        vocabulary_measure(suffix) == UNIT_HZ)
        suffix = NULL;
    if (!suffix && run->named && run->count > 1 && is_in_nanoseconds(row) && *value >= 1)
        suffix = "ns";
    char text[128];
    snprintf(text, sizeof text, "%s%s%s", number, suffix ? " " : "", suffix ? suffix : "");
    if (quantity_parse(text, value, unit, err) < 0)
        return -1;
    if (*unit == UNIT_NONE && unit_is_plain(row, *value))
        *unit = row_unit(row);
    return check_value(row, text, *value, *unit, err);
}

static int refuse_mixture(enum row row, enum unit one, enum unit other, struct error *err)
{
    return FAIL(err, STATUS_USAGE, "%s mixes %s and %s", row_name(row), unit_name(one),
                unit_name(other));
}

/* A percentage is a share of the value, except in a row that is one itself. */
static int spread(double values[COLUMNS], enum unit unit, const struct cell *tolerance,
                  const struct run *run, enum row row, struct error *err)
{
    double typ = values[COLUMN_TYP], margin;
    enum unit own = unit;
    bool share = unit != UNIT_RATIO && tolerance->unit && *tolerance->unit == '%';
    if (read_cell(tolerance, run, share ? ROW_DOTCLK_DUTY : row, &margin, &own, err) < 0) {
        if (share)
            error_set(err, STATUS_USAGE,
                      "%s has a tolerance of '%s %%', which is not from 0 to 100", row_name(row),
                      tolerance->token->text);
        return -1;
    }
    if (!share && own != unit)
        return refuse_mixture(row, unit, own, err);
    for (int side = -1; side <= 1; side += 2) {
        double value = values[COLUMN_TYP + side] = typ + side * (share ? typ * margin : margin);
        if (check_value(row, quantity_format(value, unit).text, value, unit, err) < 0)
            return -1;
    }
    return 0;
}

static void store(struct reading *reading, enum row row, const double values[COLUMNS],
                  enum unit unit)
{
    bool counted = unit == row_unit(row) || unit == UNIT_NONE;
    reading->row = row == ROW_H_TOTAL && !counted   ? ROW_LINE_RATE
                   : row == ROW_V_TOTAL && !counted ? ROW_FRAME_RATE
                                                    : row;
    reading->inverted = is_reciprocal(row, unit);
    struct limit *limit = &reading->limit;
    limit->unit = unit == UNIT_FRAME ? unit : row_unit(reading->row);
    limit->min = reading->inverted ? 1 / values[COLUMN_MAX] : values[COLUMN_MIN];
    limit->typ = reading->inverted ? 1 / values[COLUMN_TYP] : values[COLUMN_TYP];
    limit->max = reading->inverted ? 1 / values[COLUMN_MIN] : values[COLUMN_MAX];
}

static int read_values(struct reading *reading, const struct columns *columns,
                       const struct run *run, enum row row, struct error *err)
{
    double values[COLUMNS] = {NAN, NAN, NAN};
    enum unit common = UNIT_NONE;
    for (size_t i = 0; i < COLUMNS; i++) {
        enum unit unit;
        if (!columns->cell[i] || columns->cell[i]->token->kind == TOKEN_BLANK)
            continue;
        /* A strobe that may slow to 0 Hz has no longest cycle. */
        if (i == COLUMN_MIN && is_reciprocal(row, UNIT_HZ) &&
            vocabulary_measure(run->unit) == UNIT_HZ && run->numbers > 1 &&
            strcmp(columns->cell[i]->token->text, "0") == 0)
            continue;
        if (read_cell(columns->cell[i], run, row, &values[i], &unit, err) < 0)
            return -1;
        if (common != UNIT_NONE && unit != common)
            return refuse_mixture(row, common, unit, err);
        common = unit;
    }
    if (columns->tolerance && spread(values, common, columns->tolerance, run, row, err) < 0)
        return -1;
    store(reading, row, values, common);
    /* In the unit that was typed, so that the message shows the row's own numbers. */
    struct limit typed = {.min = values[0], .typ = values[1], .max = values[2], .unit = common};
    return cells_check_order(&typed, row, err);
}

int cells_check_order(const struct limit *limit, enum row row, struct error *err)
{
    static const char *const names[] = {"min", "typ", "max"};
    const double values[] = {limit->min, limit->typ, limit->max};
    for (int low = 0; low < 2; low++)
        for (int high = 2; high > low; high--)
            if (values[low] > values[high])
                return FAIL(err, STATUS_USAGE,
                            "%s contradicts itself: its %s, %s, is above its %s, %s; the order is "
                            "min, typ, max",
                            row_name(row), names[low],
                            quantity_format(values[low], limit->unit).text, names[high],
                            quantity_format(values[high], limit->unit).text);
    return 0;
}

int cells_parse(struct reading *reading, enum row row, const char *text, struct error *err)
{
    struct tokens tokens;
    struct run run;
    struct columns columns;
    struct limit *limit = &reading->limit;
    *reading = (struct reading){.row = row, .limit = limit_absent(row)};
    if (tokens_split(&tokens, row, text, err) < 0 || run_find(&run, &tokens, err) < 0 ||
        remarks_read(limit, &run, &tokens, err) < 0 ||
        (run.count == 1 && run.numbers == 1 && remarks_qualify(&run, &tokens, err) < 0) ||
        columns_place(&columns, &run, &tokens, err) < 0 ||
        read_values(reading, &columns, &run, row, err) < 0)
        return -1;
    if (limit->target && (isnan(limit->typ) || !isnan(limit->min) || !isnan(limit->max)))
        return FAIL(err, STATUS_USAGE, "%s is a target, so it needs a typ and no min or max",
                    row_name(row));
    reading->lone = columns.lone;
    reading->unsure =
        columns.lone && run.named && !limit->target && !row_is_size(row) && row_unit(row) != UNIT_S;
    limit->target |= columns.lone && !isnan(limit->typ);
    return 0;
}
