#include "host/profile/read/connector_signal.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "host/base/pins.h"
#include "host/base/quantity.h"
#include "host/base/text.h"

#define HIGHEST_VOLTS 100

static bool starts_number(const char *word)
{
    return isdigit((unsigned char)word[strspn(word, "+-.")]);
}

static int read_volts(const char *text, const struct supply_kind *kind, int *millivolts,
                      struct error *err)
{
    double volts;
    enum unit unit;
    if (quantity_parse(text, &volts, &unit, err) < 0 || unit != UNIT_VOLT ||
        fabs(volts) > HIGHEST_VOLTS || fabs(volts) < 1e-3)
        return FAIL(err, STATUS_USAGE,
                    "'%s' is not a supply's voltage: give one value with its unit, such as 16 V or "
                    "-7 V, that is not 0 and is within %d V",
                    text, HIGHEST_VOLTS);
    /* A lost minus sign would reverse a supply. */
    if (kind && kind->sign * volts < 0)
        return FAIL(err, STATUS_USAGE, "%s has the wrong sign: this %s is %s ground", text,
                    kind->purpose, kind->sign < 0 ? "below" : "above");
    *millivolts = (int)lround(volts * 1e3);
    return 0;
}

int connector_signal_split(const struct words *words, const char **signal, int *millivolts,
                           struct error *err)
{
    if (words->count == 0)
        return FAIL(err, STATUS_USAGE, "a pin takes a label and a signal");
    const struct supply_kind *kind = connector_supply_named(words->word[0]);
    bool has_signal = words->count > 1 && !starts_number(words->word[1]);
    size_t rest = has_signal ? 2 : 1;
    *signal = has_signal ? words->word[1] : kind ? "supply" : "";
    *millivolts = 0;
    if (rest == words->count)
        return 0;
    if (connector_supply_named(*signal))
        kind = connector_supply_named(*signal);
    else if (!word_equals(*signal, "supply"))
        return FAIL(err, STATUS_USAGE, "%s",
                    starts_number(words->word[rest])
                        ? "only an outside supply takes a voltage, as in 'VGH supply 16 V'; the "
                          "logic supply is vcc, and the backlight led+ and led-"
                        : "a pin takes a label and a signal, each with no space in it");
    char text[128] = "";
    for (size_t i = rest; i < words->count; i++)
        text_append(text, sizeof text, "%s%s", i > rest ? " " : "", words->word[i]);
    return read_volts(text, kind, millivolts, err);
}

int connector_signal_check(struct connector_pin *pin, struct error *err)
{
    static const char *const others[] = {"vcc", "gnd", "led+", "led-", "nc",
                                         "x+",  "x-",  "y+",   "y-",   "supply",
                                         "vgh", "vgl", "avdd", "avee", "vcom"};
    struct colour_bit colour;
    if (!*pin->signal)
        return connector_colour_bit(pin->label, &colour)
                   ? 0
                   : FAIL(err, STATUS_USAGE,
                          "%s needs a signal after it, such as gnd, dotclk or data[0]: only a "
                          "colour's bit, R0 to B9, can stand alone",
                          pin->label);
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
              "no signal '%s' (give one such as dotclk, data[0] or sel[0], or vcc, gnd, supply, "
              "led+, led- or nc)",
              pin->signal);
    suggestion_append(&suggestion, err);
    return -1;
}
