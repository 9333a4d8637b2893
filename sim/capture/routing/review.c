/* Tells the user which signals were taken, or what to type where that is not clear. */
#include <limits.h>
#include <string.h>

#include "host/base/text.h"
#include "sim/capture/routing/search.h"

#define LINE_WIDTH 96
#define LISTED_IN_ERROR 48
#define LISTED_IN_WARNING 8

static bool is_spare(const struct signals *signals, size_t index, const struct cast *cast)
{
    const struct signal *signal = &signals->list[index];
    bool repeat =
        index && signal->scope == signal[-1].scope && !strcmp(signal->name, signal[-1].name);
    return !repeat && !(cast && cast_uses(cast, signal->code));
}

bool list_unused_signals(char *text, size_t size, const struct signals *signals,
                         const struct cast *cast, unsigned most)
{
    unsigned count = 0;
    for (unsigned depth = 0, deeper; depth != UINT_MAX; depth = deeper) {
        deeper = UINT_MAX;
        for (size_t i = 0; i < signals->count; i++) {
            const struct signal *signal = &signals->list[i];
            unsigned its_depth = scope_depth(signal->scope);
            if (its_depth > depth && its_depth < deeper)
                deeper = its_depth;
            if (its_depth != depth || !is_spare(signals, i, cast))
                continue;
            struct signal_path path = signal_path(signal->scope, signal->name, NULL);
            if (count == most || strlen(text) + strlen(path.text) + sizeof ", , ..." > size) {
                text_append(text, size, "%s...", count ? ", " : "");
                return true;
            }
            text_append(text, size, "%s%s", count++ ? ", " : "", path.text);
        }
    }
    return count > 0;
}

static void list_roles(char *text, size_t size, uint32_t roles, const char *between,
                       const char *after)
{
    for (uint32_t rest = roles; rest; rest &= rest - 1)
        text_append(text, size, "%s%s%s", rest == roles ? "" : between,
                    role_name((enum role)__builtin_ctz(rest)), after);
}

static int refuse_missing(const struct cast *cast, const struct routing_request *request,
                          struct error *err)
{
    if (request->signals->count == 0)
        return FAIL(err, STATUS_USAGE, "it holds no digital signals");
    char names[1200] = "", maps[200] = "";
    list_unused_signals(names, sizeof names, request->signals, NULL, LISTED_IN_ERROR);
    list_roles(maps, sizeof maps, cast_expected(cast, request->profile) & ~cast->mapped, " --map ",
               "=NAME");
    error_set(err, STATUS_USAGE,
              "neither names nor motion show which signals are the display's. It holds:\n  %s",
              names);
    if (maps[0])
        text_append(err->message, sizeof err->message, "\nName those that it has:\n  --map %s",
                    maps);
    if (!request->profile && cast->bus == BUS_RGB)
        text_append(err->message, sizeof err->message,
                    "\nFor SPI, name spi_clk, spi_data, spi_cs_n and dc; for 8080, wr_n, data, "
                    "cs_n and dc");
    return -1;
}

static int refuse_ambiguous(const struct cast *cast, uint32_t roles, struct error *err)
{
    enum role role = (enum role)__builtin_ctz(roles & ROLES_SYNC ? roles & ROLES_SYNC : roles);
    error_set(err, STATUS_USAGE, "several signals could be %s. Add one of:\n  ", role_name(role));
    for (const char *letter = cast->rivals[role]; *letter; letter++)
        text_append(err->message, sizeof err->message, "%c%s", *letter,
                    *letter == '\n' ? "  " : "");
    text_append(err->message, sizeof err->message, "\n  --map %s=none", role_name(role));
    return -1;
}

static void warn_of_ambiguous(const struct cast *cast, struct notes *warnings)
{
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        if (!(cast->ambiguous & 1u << role))
            continue;
        char choices[300] = "";
        for (const char *letter = cast->rivals[role]; *letter; letter++)
            text_append(choices, sizeof choices, "%.*s", *letter == '\n' ? 4 : 1,
                        *letter == '\n' ? " or " : letter);
        notes_add(warnings, "several signals could be %s, so none is used; to use one, add %s",
                  role_name(role), choices);
    }
}

static void warn_of_doubtful(const struct cast *cast, struct notes *warnings)
{
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        if (cast->doubtful & cast_filled(cast) & 1u << role)
            notes_add(warnings, "%s is taken for its name; if it is not the pin, add %s",
                      role_name(role), cast->rivals[role]);
}

static void note_missing(const struct cast *cast, const struct routing_request *request)
{
    uint32_t missing = cast_missing(cast, request->profile);
    if (request->profile && request->profile->de_is_optional)
        missing &= ~ROLE(DE);
    if (!missing)
        return;
    char roles[100] = "", names[200] = "";
    list_roles(roles, sizeof roles, missing, ", ", "");
    const char *first = role_name((enum role)__builtin_ctz(missing));
    bool has_unused =
        list_unused_signals(names, sizeof names, request->signals, cast, LISTED_IN_WARNING);
    if (request->profile && has_unused)
        notes_add(request->warnings,
                  "no signal is found for %s; add --map %s=NAME (unused: %s) or --map %s=none",
                  roles, first, names, first);
    else if (request->profile)
        notes_add(request->warnings,
                  "no signal is found for %s; if there is none, add --map %s=none", roles, first);
    else if (has_unused)
        notes_add(request->remarks, "Not found: %s; --map %s=NAME names one", roles, first);
    else
        notes_add(request->remarks, "Not captured: %s", roles);
}

static void note_signals(const struct cast *cast, struct notes *remarks)
{
    char lead[300] = "Signals", line[sizeof cast->bundles[0].text + LINE_WIDTH] = "";
    if (cast->home && cast->home->name[0])
        text_append(lead, sizeof lead, " in %s",
                    signal_path(cast->home->parent, cast->home->name, NULL).text);
    for (uint32_t roles = cast_filled(cast); roles; roles &= roles - 1) {
        enum role role = (enum role)__builtin_ctz(roles);
        const char *name = role_name(role), *text = cast->bundles[role].text;
        bool same = strcmp(name, text) == 0;
        if (line[0] && strlen(lead) + strlen(line) + strlen(name) + strlen(text) > LINE_WIDTH) {
            notes_add(remarks, "%s:%s", lead, line);
            line[0] = '\0';
        }
        text_append(line, sizeof line, " %s%s%s", same ? "" : name, same ? "" : "=", text);
    }
    notes_add(remarks, "%s:%s", lead, line);
    char roles[100] = "";
    list_roles(roles, sizeof roles, cast->moving & cast_filled(cast) & ~ROLES_PIXEL, ", ", "");
    if (roles[0])
        notes_add(remarks, "Found by how they move: %s; --map ROLE=SIGNAL overrides that", roles);
    if (cast->moving & ROLES_PIXEL)
        notes_add(remarks,
                  "The colours' bits and their order are a guess; --map r=, g= and b= override it");
}

static int check_mapped_roles(const struct cast *cast, const struct profile *profile,
                              struct error *err)
{
    uint32_t filled = cast_filled(cast) & cast->mapped;
    if (filled & ROLE(DATA) && filled & ROLES_COLOUR)
        return FAIL(err, STATUS_USAGE, "--map names both data and a colour; give one or the other");
    if (!profile)
        return 0;
    uint32_t allowed = bus_roles(cast->bus) | ROLES_CONTROL;
    allowed |= cast->bus == BUS_RGB ? ROLES_SPI : ROLE(TE);
    allowed &= ~(profile->format == FORMAT_PARALLEL ? 0 : ROLES_COLOUR);
    if (!(filled & ~allowed))
        return 0;
    char roles[200] = "";
    list_roles(roles, sizeof roles, allowed, ", ", "");
    return FAIL(err, STATUS_USAGE, "--map names %s, which this mode does not have; it has %s",
                role_name((enum role)__builtin_ctz(filled & ~allowed)), roles);
}

int cast_review(const struct search *search, struct error *err)
{
    const struct cast *cast = search->cast;
    const struct routing_request *request = search->request;
    if (check_mapped_roles(cast, request->profile, err) < 0)
        return -1;
    if (!cast->convincing)
        return refuse_missing(cast, request, err);
    /* With no pixels to latch, a doubtful clock is better left out if there are no limits to judge,
     * or if the samples cannot show which is right: the syncs' times are then judged. */
    uint32_t vital = bus_roles(cast->bus), filled = cast_filled(cast);
    if ((!request->profile || request->resolution_ps) && filled & ROLES_SYNC &&
        !(filled & ROLES_PIXEL))
        vital &= ~ROLE(DOTCLK);
    if (cast->ambiguous & vital)
        return refuse_ambiguous(cast, cast->ambiguous & vital, err);
    if (doubts_review(search, err) < 0)
        return -1;
    note_signals(cast, request->remarks);
    warn_of_ambiguous(cast, request->warnings);
    warn_of_doubtful(cast, request->warnings);
    note_missing(cast, request);
    return 0;
}
