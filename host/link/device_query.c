/* libftdi's device strings, read as libftdi reads them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/link/devices.h"

/* Reads a number, and steps over it and the character `after`, which may be the end. */
static bool take_number(const char **text, int base, char after, unsigned *number)
{
    char *end;
    unsigned long value = strtoul(*text, &end, base);
    if (end == *text || value > UINT16_MAX || *end != after)
        return false;
    *number = (unsigned)value;
    *text = end + (after != '\0');
    return true;
}

static bool take_parts(struct device_query *query, const char *text)
{
    struct device *wanted = &query->wanted;
    if (query->form == 'd')
        return take_number(&text, 10, '/', &wanted->bus) &&
               take_number(&text, 10, '\0', &wanted->address);
    if (!take_number(&text, 0, ':', &wanted->vendor))
        return false;
    if (query->form == 'i' && take_number(&text, 0, '\0', &wanted->product))
        return true;
    if (!take_number(&text, 0, ':', &wanted->product))
        return false;
    query->has_index = query->form == 'i';
    if (query->has_index)
        return take_number(&text, 0, '\0', &query->index);
    snprintf(wanted->serial, sizeof wanted->serial, "%s", text);
    return *text != '\0' && strlen(text) < sizeof wanted->serial;
}

int devices_parse(struct device_query *query, const char *text, struct error *err)
{
    *query = (struct device_query){.form = text[0]};
    snprintf(query->wanted.name, sizeof query->wanted.name, "%s", text);
    if (text[0] && strchr("dis", text[0]) && text[1] == ':' && take_parts(query, text + 2))
        return 0;
    return FAIL(err, STATUS_USAGE,
                "'%s' is not a device; give d:BUS/ADDRESS, i:0xVENDOR:0xPRODUCT[:INDEX] or "
                "s:0xVENDOR:0xPRODUCT:SERIAL",
                text);
}
