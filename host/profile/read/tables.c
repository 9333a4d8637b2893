#include "host/profile/read/tables.h"

#include <math.h>

#include "host/profile/read/words.h"

#define LONGEST_WAIT_S 60
#define LONGEST_WAIT_FRAMES 3600

const char *step_key(enum step_kind kind)
{
    static const char *const keys[] = {"command", "register", "word", "wait", "wait"};
    return keys[kind];
}

static int parse_wait(struct step *step, const char *text, struct error *err)
{
    double value;
    enum unit unit;
    if (quantity_parse(text, &value, &unit, err) < 0)
        return -1;
    bool frames = unit == UNIT_FRAME && value == floor(value);
    if ((unit != UNIT_S && !frames) || value < 0 ||
        value > (frames ? LONGEST_WAIT_FRAMES : LONGEST_WAIT_S))
        return FAIL(
            err, STATUS_USAGE,
            "wait is '%s', but must be a time with its unit, up to %d s, or up to %d frames", text,
            LONGEST_WAIT_S, LONGEST_WAIT_FRAMES);
    step->kind = frames ? STEP_WAIT_FRAMES : STEP_WAIT;
    step->value = (uint32_t)(frames ? value : ceil(value * 1e6 - 1e-6));
    return 0;
}

static int parse_numbers(struct step *step, const char *text, struct error *err)
{
    static const char *const forms[] = {"a command byte and at most 64 parameter bytes",
                                        "an index and a value", "one word"};
    struct words words;
    if (words_split(&words, text, " ,", err) < 0)
        return -1;
    bool command = step->kind == STEP_COMMAND;
    size_t least = step->kind == STEP_REGISTER ? 2 : 1;
    if (words.count < least || words.count > (command ? 1 + sizeof step->bytes : least))
        return FAIL(err, STATUS_USAGE, "%s is '%s', but takes %s, in hexadecimal",
                    step_key(step->kind), text, forms[step->kind]);
    for (size_t i = 0; i < words.count; i++) {
        uint32_t number;
        if (word_hex(words.word[i], command ? UINT8_MAX : UINT32_MAX, &number, err) < 0)
            return -1;
        if (i == 0)
            step->value = number;
        else if (command)
            step->bytes[step->byte_count++] = (uint8_t)number;
        else
            step->data = number;
    }
    return 0;
}

int tables_add_step(struct sequence *sequence, const char *key, const char *value,
                    struct error *err)
{
    if (sequence->count == SEQUENCE_MAX_STEPS)
        return FAIL(err, STATUS_USAGE, "a table holds at most %d steps", SEQUENCE_MAX_STEPS);
    struct suggestion suggestion = {.word = key};
    for (enum step_kind kind = 0; kind <= STEP_WAIT; kind++) {
        suggestion_offer(&suggestion, step_key(kind));
        if (!word_equals(key, step_key(kind)))
            continue;
        struct step *step = &sequence->steps[sequence->count++];
        step->kind = kind;
        return kind == STEP_WAIT ? parse_wait(step, value, err) : parse_numbers(step, value, err);
    }
    error_set(err, STATUS_USAGE, "no step '%s' (the steps are %s)", key, suggestion.all);
    suggestion_append(&suggestion, err);
    return -1;
}
