/* --map ROLE=SIGNAL. The right side is "none", or a list from the top bit down, whose items are
 * NAME, NAME[7:2], NAME[3], D17..D0, "low" or "high", each with an optional `~`. The clock may end
 * in "/4". */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/text.h"
#include "sim/capture/routing/beat.h"
#include "sim/capture/routing/lookup.h"
#include "sim/capture/routing/roles.h"

#define MAX_MAP 4096
#define LISTED_SIGNALS 48

/* From the top bit down, as the list is written. */
struct wires {
    const struct signals *signals;
    unsigned count;
    struct tap taps[BUNDLE_BITS];
    bool inverted[BUNDLE_BITS];
    bool inverting;
};

static char *trim(char *text)
{
    text += strspn(text, " \t{");
    for (size_t length = strlen(text); length && strchr(" \t}", text[length - 1]);)
        text[--length] = '\0';
    return text;
}

static int add_tap(struct wires *wires, const struct signal *signal, uint32_t bit, bool high,
                   struct error *err)
{
    if (wires->count == BUNDLE_BITS)
        return FAIL(err, STATUS_USAGE, "that is more than %d bits", BUNDLE_BITS);
    wires->taps[wires->count] = (struct tap){signal, bit};
    wires->inverted[wires->count++] = wires->inverting != high;
    return 0;
}

/* `first` is the first piece of its bus. */
static int add_bit(struct wires *wires, const struct signal *first, int32_t number,
                   struct error *err)
{
    for (const struct signal *piece = first; piece < wires->signals->list + wires->signals->count;
         piece++) {
        int32_t bit = piece->left >= piece->right ? number - piece->right : piece->right - number;
        if (bit >= 0 && (uint32_t)bit < piece->width && signals_are_namesakes(piece, first))
            return add_tap(wires, piece, (uint32_t)bit, false, err);
    }
    return FAIL(err, STATUS_USAGE, "%s has no bit %d", first->name, number);
}

static int add_slice(struct wires *wires, const struct signal *first, int32_t left, int32_t right,
                     struct error *err)
{
    for (int32_t number = left;; number += left < right ? 1 : -1) {
        if (add_bit(wires, first, number, err) < 0)
            return -1;
        if (number == right)
            return 0;
    }
}

static int add_whole(struct wires *wires, const struct signal *first, struct error *err)
{
    int32_t left = first->left, right = first->right;
    for (const struct signal *piece = first; piece < wires->signals->list + wires->signals->count;
         piece++) {
        if (first->left < first->right || !signals_are_namesakes(piece, first))
            continue;
        left = piece->left > left ? piece->left : left;
        right = piece->right < right ? piece->right : right;
    }
    return add_slice(wires, first, left, right, err);
}

/* Returns 1, 0 if there is no such signal, or -1. */
static int add_named(struct wires *wires, char *name, struct error *err)
{
    const struct signal *signal;
    int found = signal_lookup(wires->signals, name, &signal, err);
    if (found)
        return found < 0 || add_whole(wires, signal, err) < 0 ? -1 : 1;
    int32_t left, right;
    size_t length = split_range(name, &left, &right);
    if (!name[length])
        return 0;
    name[length] = '\0';
    found = signal_lookup(wires->signals, name, &signal, err);
    return found <= 0 ? found : add_slice(wires, signal, left, right, err) < 0 ? -1 : 1;
}

static int refuse_unknown(const struct wires *wires, const char *name, struct error *err)
{
    char names[1200] = "";
    list_unused_signals(names, sizeof names, wires->signals, NULL, LISTED_SIGNALS);
    return FAIL(err, STATUS_USAGE, "no signal is called '%s'. The file holds:\n  %s",
                text_quote(name, strlen(name)).text, names);
}

/* Cuts the last digits off a name and returns them, or -1. */
static long take_number(char *name)
{
    size_t length = strlen(name), start = length;
    while (start && isdigit((unsigned char)name[start - 1]))
        start--;
    if (start == length || length - start > 6)
        return -1;
    long number = strtol(name + start, NULL, 10);
    name[start] = '\0';
    return number;
}

/* Whichever way a series is written, its highest number is the top bit. */
static int add_series(struct wires *wires, char *stem, char *other, struct error *err)
{
    long first = take_number(stem), last = take_number(other);
    size_t extra = strlen(stem) - strlen(other);
    if (first < 0 || last < 0 || extra > MAX_MAP || strcasecmp(stem + extra, other) != 0)
        return FAIL(err, STATUS_USAGE, "a series is written like D17..D0");
    for (long number = first > last ? first : last; number >= first || number >= last; number--) {
        char name[MAX_MAP + 24];
        snprintf(name, sizeof name, "%s%ld", stem, number);
        int found = add_named(wires, name, err);
        if (found <= 0)
            return found < 0 ? -1 : refuse_unknown(wires, name, err);
    }
    return 0;
}

static int add_item(struct wires *wires, char *item, struct error *err)
{
    const struct signal *signal;
    item = trim(item);
    /* A name may itself begin with the mark, as "!CS" does. */
    wires->inverting = (item[0] == '~' || item[0] == '!') &&
                       signal_lookup(wires->signals, item, &signal, err) == 0;
    item = trim(item + wires->inverting);
    char *dots = strstr(item, "..");
    if (dots) {
        *dots = '\0';
        return add_series(wires, trim(item), trim(dots + 2), err);
    }
    int found = add_named(wires, item, err);
    if (found)
        return found < 0 ? -1 : 0;
    bool high = strcasecmp(item, "high") == 0;
    if (high || strcasecmp(item, "low") == 0)
        return add_tap(wires, NULL, 0, high, err);
    return refuse_unknown(wires, item, err);
}

static int find_role(const char *name, enum role *role, struct error *err)
{
    static const char *const colours[] = {"red", "green", "blue"};
    char names[256] = "";
    for (*role = 0; *role < ROLE_COUNT; ++*role) {
        if (strcasecmp(name, role_name(*role)) == 0 ||
            (*role >= ROLE_RED && strcasecmp(name, colours[*role - ROLE_RED]) == 0))
            return 0;
        text_append(names, sizeof names, "%s%s", *role ? ", " : "", role_name(*role));
    }
    return FAIL(err, STATUS_USAGE, "'%s' is not a role; the roles are %s",
                text_quote(name, strlen(name)).text, names);
}

static unsigned role_width(enum role role)
{
    if (role == ROLE_SEL)
        return PIN_COUNT - PIN_SEL;
    return 1u << role & ROLES_PIXEL ? BUNDLE_BITS : 1;
}

/* The wires go to bits `left` to `right` of the role. */
static int fill_bundle(struct bundle *bundle, enum role role, const struct wires *wires,
                       int32_t left, int32_t right, struct error *err)
{
    unsigned most = role_width(role), asked = (unsigned)abs(left - right) + 1;
    if (left < 0 || right < 0 || left >= (int32_t)most || right >= (int32_t)most)
        return FAIL(err, STATUS_USAGE, "%s has %u bit%s, so choose from those %u with NAME[BIT]",
                    role_name(role), most, most == 1 ? "" : "s", wires->count);
    if (asked != wires->count)
        return FAIL(err, STATUS_USAGE, "the left side has %u bits and the right side %u", asked,
                    wires->count);
    for (int32_t bit = left < right ? left : right; bit <= left || bit <= right; bit++) {
        int i = abs(bit - left);
        bundle->taps[bit] = wires->taps[i];
        bundle->present |= PIN_BIT(bit);
        bundle->inverted &= ~PIN_BIT(bit);
        bundle->inverted |= wires->inverted[i] ? PIN_BIT(bit) : 0;
    }
    bundle->numbered = wires->taps[0].signal != wires->taps[wires->count - 1].signal;
    return 0;
}

/* Cuts "/4" off a clock, unless that is part of a signal's path. */
static int take_divisor(struct cast *cast, const struct signals *signals, char *name,
                        struct error *err)
{
    char *slash = strrchr(name, '/');
    const struct signal *signal;
    cast->divisor = 0;
    if (!slash || !isdigit((unsigned char)slash[1]) || signal_lookup(signals, name, &signal, err))
        return 0;
    char *end;
    unsigned long divisor = strtoul(slash + 1, &end, 10);
    if (*end || divisor < 1 || divisor > MAX_DIVISOR)
        return FAIL(err, STATUS_USAGE, "the divisor must be a whole number from 1 to %d",
                    MAX_DIVISOR);
    cast->divisor = (unsigned)divisor;
    *slash = '\0';
    return 0;
}

static int apply_map(struct cast *cast, const struct signals *signals, char *text,
                     struct error *err)
{
    char *list = strchr(text, '=');
    if (!list || !*trim(list + 1))
        return FAIL(err, STATUS_USAGE, "write it as ROLE=SIGNAL, such as hsync=top.lcd_hs");
    *list = '\0';
    list = trim(list + 1);
    text = trim(text);
    int32_t left = 0, right = 0;
    char *slice = text + split_range(text, &left, &right);
    bool sliced = *slice;
    *slice = '\0';
    enum role role;
    if (find_role(text, &role, err) < 0)
        return -1;

    struct bundle *bundle = &cast->bundles[role];
    bool none = strcasecmp(list, "none") == 0;
    if (none || !sliced || !bundle->placed)
        *bundle = (struct bundle){.placed = sliced};
    cast->mapped |= 1u << role;
    if (!none)
        text_append(bundle->text, sizeof bundle->text, "%s%s", bundle->text[0] ? "," : "", list);
    if (role == ROLE_DOTCLK && take_divisor(cast, signals, list, err) < 0)
        return -1;
    if (none)
        return 0;
    struct wires wires = {.signals = signals};
    while (list)
        if (add_item(&wires, strsep(&list, ","), err) < 0)
            return -1;
    return fill_bundle(bundle, role, &wires, sliced ? left : (int32_t)wires.count - 1, right, err);
}

int cast_map(struct cast *cast, const struct signals *signals, const char *map, struct error *err)
{
    char text[MAX_MAP];
    if (snprintf(text, sizeof text, "%s", map) >= MAX_MAP)
        return FAIL(err, STATUS_USAGE, "a --map is longer than %d characters", MAX_MAP - 1);
    if (apply_map(cast, signals, text, err) == 0)
        return 0;
    error_prefix(err, "--map %s: ", text_quote(map, strlen(map)).text);
    return -1;
}
