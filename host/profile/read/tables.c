#include "host/profile/read/tables.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/pins.h"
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

/* Copies `text` with `step` added to its last number, if it has one: "R0" becomes "R3". */
static bool count_on(char *out, size_t size, const char *text, long step)
{
    size_t end = strlen(text);
    while (end && !isdigit((unsigned char)text[end - 1]))
        end--;
    size_t start = end;
    while (start && end - start < 6 && isdigit((unsigned char)text[start - 1]))
        start--;
    memset(out, 0, size);
    if (step == 0 || start == end)
        return snprintf(out, size, "%s", text) < (int)size;
    return snprintf(out, size, "%.*s%ld%s", (int)start, text, strtol(text + start, NULL, 10) + step,
                    text + end) < (int)size;
}

/* Puts the signal in its usual spelling. */
static int check_signal(struct connector_pin *pin, struct error *err)
{
    static const char *const others[] = {"vcc", "gnd", "led+", "led-", "nc",
                                         "x+",  "x-",  "y+",   "y-"};
    struct suggestion suggestion = {.word = pin->signal};
    for (unsigned i = 0; i < PIN_COUNT + COUNT_OF(others); i++) {
        char name[sizeof pin->signal] = "";
        if (i < PIN_DOTCLK || (i >= PIN_SEL && i < PIN_COUNT))
            snprintf(name, sizeof name, "%.4s[%u]", pin_name(i), i < PIN_SEL ? i : i - PIN_SEL);
        else
            snprintf(name, sizeof name, "%s", i < PIN_COUNT ? pin_name(i) : others[i - PIN_COUNT]);
        if (word_equals(name, pin->signal)) {
            memcpy(pin->signal, name, sizeof name);
            return 0;
        }
        suggestion_offer(&suggestion, name);
    }
    error_set(err, STATUS_USAGE,
              "no signal '%s' (give one such as dotclk, data[0] or sel[0], or vcc, gnd, led+, led- "
              "or nc)",
              pin->signal);
    suggestion_append(&suggestion, err);
    return -1;
}

static int add_pin(struct profile *profile, struct connector_pin *pin, struct error *err)
{
    for (char *letter = pin->number; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    size_t index = 0;
    while (index < profile->connector_count &&
           !word_equals(profile->connector[index].number, pin->number))
        index++;
    if (index == COUNT_OF(profile->connector))
        return FAIL(err, STATUS_USAGE, "a connector has at most %zu pins", index);
    profile->connector_count += index == profile->connector_count;
    profile->connector[index] = *pin;
    return 0;
}

int tables_add_pins(struct profile *profile, const char *pins, const char *value, struct error *err)
{
    struct words ends, words;
    if (words_split(&ends, pins, " -", err) < 0 || words_split(&words, value, " ", err) < 0)
        return -1;
    if (words.count != 2)
        return FAIL(err, STATUS_USAGE, "pin %s is '%s', but takes a label and a signal", pins,
                    value);
    bool range = ends.count == 2 && isdigit((unsigned char)*pins);
    long more = 0;
    if (range) {
        unsigned first, last;
        char junk;
        if (sscanf(pins, "%4u - %4u%c", &first, &last, &junk) != 2 || last < first)
            return FAIL(err, STATUS_USAGE, "'%s' is not a rising range of pins", pins);
        more = (long)(last - first);
    }
    for (long step = 0; step <= more; step++) {
        struct connector_pin pin;
        if (!count_on(pin.number, sizeof pin.number, range ? ends.word[0] : pins, step) ||
            !count_on(pin.label, sizeof pin.label, words.word[0], step) ||
            !count_on(pin.signal, sizeof pin.signal, words.word[1], step))
            return FAIL(err, STATUS_USAGE, "a pin's number takes at most %zu bytes, its label %zu",
                        sizeof pin.number - 1, sizeof pin.label - 1);
        if (check_signal(&pin, err) < 0 || add_pin(profile, &pin, err) < 0)
            return -1;
    }
    return 0;
}
