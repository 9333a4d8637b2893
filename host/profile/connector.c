#include "host/profile/connector.h"

#include <ctype.h>
#include <string.h>

#include "host/profile/profile.h"
#include "host/profile/settings.h"

static bool skip(const char **text, const char *word)
{
    bool there = strncasecmp(*text, word, strlen(word)) == 0;
    *text += there ? strlen(word) : 0;
    return there;
}

bool connector_colour_bit(const char *label, struct colour_bit *found)
{
    static const char *const names[] = {"red", "green", "blue", "r", "g", "b"};
    if (skip(&label, "lcd"))
        label += strspn(label, "_-");
    bool prefixed = skip(&label, "d");
    size_t name = 0;
    while (name < COUNT_OF(names) && !skip(&label, names[name]))
        name++;
    skip(&label, "d");
    label += strspn(label, "_-[");
    if (label[0] == '0' && isdigit((unsigned char)label[1]))
        label++;
    if (name == COUNT_OF(names) || !isdigit((unsigned char)*label))
        return false;
    *found = (struct colour_bit){(unsigned)name % 3, (unsigned)(*label++ - '0'), prefixed};
    skip(&label, "]");
    return !*label || strcasecmp(label, "(msb)") == 0 || strcasecmp(label, "(lsb)") == 0;
}

const struct supply_kind *connector_supply_named(const char *name)
{
    static const struct supply_kind kinds[] = {
        {"vgh", "gate-on supply", 1},   {"von", "gate-on supply", 1},
        {"vgl", "gate-off supply", -1}, {"voff", "gate-off supply", -1},
        {"avdd", "analogue supply", 1}, {"avee", "analogue supply", -1},
        {"vsp", "analogue supply", 1},  {"vsn", "analogue supply", -1},
        {"vcom", "common voltage", 0},  {"vcomh", "common voltage", 0},
        {"vcoml", "common voltage", 0},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const char *rest = name;
        if (skip(&rest, kinds[i].name) && !isalpha((unsigned char)*rest))
            return &kinds[i];
    }
    return NULL;
}

bool connector_is_outside_supply(const struct connector_pin *pin)
{
    return strcmp(pin->signal, "supply") == 0 || connector_supply_named(pin->signal);
}

int connector_blame(const struct profile *profile, size_t index, struct error *err)
{
    const struct connector_source *source = &profile->connector_source;
    error_prefix(err, "%s:%u: pin %s (%s) ", source->origin, source->lines[index],
                 profile->connector[index].number, profile->connector[index].label);
    return -1;
}

void connector_write(const struct profile *profile, FILE *stream)
{
    const char *bad_line = profile->connector_source.bad_line;
    if (profile->connector_count || *bad_line)
        fputs("\n[connector]\n", stream);
    for (size_t i = 0; i < profile->connector_count; i++) {
        const struct connector_pin *pin = &profile->connector[i];
        fprintf(stream, "%-5s = %-*s%s%s", pin->number, *pin->signal ? 8 : 0, pin->label,
                *pin->signal ? " " : "", pin->signal);
        if (pin->millivolts) {
            fputc(' ', stream);
            print_exactly(stream, pin->millivolts / 1e3, 0);
            fputs(" V", stream);
        }
        fputc('\n', stream);
    }
    /* Without it, a saved copy would be wired as though nothing were wrong. */
    if (*bad_line)
        fprintf(stream, "%s\n", bad_line);
}
