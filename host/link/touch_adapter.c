#include "host/link/touch_adapter.h"

#include <string.h>

#include "host/link/touch_key.h"

static int refuse_several(const struct device_list *list, enum status status, struct error *err)
{
    error_set(err, status,
              "%zu devices could be the touch adapter, so none is touched; name one:", list->count);
    for (size_t i = 0; i < list->count; i++)
        error_append(err, "\n  --touch-device %s  (%s)", list->devices[i].name,
                     list->devices[i].description);
    return -1;
}

/* If any have the key, drops the rest. */
static void keep_adapters(struct device_list *list)
{
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++)
        if (list->devices[i].is_touch_adapter)
            list->devices[kept++] = list->devices[i];
    if (kept > 0)
        list->count = kept;
}

static int explain_none(const struct device_list *list, const struct device *board_chip,
                        struct error *err)
{
    error_set(err, STATUS_LINK,
              "no touch adapter is plugged in: an FT232H of its own, known by " TOUCH_KEY_WIRE
              "; 'dotclk wiring' lists its wires");
    for (const struct device *device = list->devices; device < list->devices + list->count;
         device++)
        if (strcmp(device->name, board_chip->name) != 0)
            error_append(err, "\n  %s (%s) %s", device->name, device->description,
                         device->permitted ? "lacks the resistor"
                                           : "cannot be read: no permission");
    return -1;
}

static int check_adapter(const struct device *device, bool keyless, const struct device *board_chip,
                         struct error *err)
{
    if (device->has_board_title || strcmp(device->name, board_chip->name) == 0)
        return FAIL(err, STATUS_USAGE,
                    "%s is a board's own chip, which has no MPSSE to spare; the touch adapter is a "
                    "further FT232H",
                    device->name);
    if (device->fast_channels == 0)
        return FAIL(err, STATUS_USAGE, "%s (%s) is not an FT232H, FT2232H or FT4232H", device->name,
                    device->description);
    if (!device->permitted)
        return devices_no_permission(device->name, err);
    if (!device->is_touch_adapter && !keyless)
        return FAIL(
            err, STATUS_USAGE,
            "%s may be a programmer or another product: the touch adapter has " TOUCH_KEY_WIRE
            "\n--force drives its channel A all the same",
            device->name);
    return 0;
}

int touch_adapter_find(struct device *adapter, const char *named, bool keyless,
                       const struct device *board_chip, struct error *err)
{
    struct device_list list;
    struct device_query query;
    if (named ? devices_parse(&query, named, err) < 0 || devices_match(&list, &query, err) < 0
              : devices_find(&list, err) < 0)
        return -1;
    keep_adapters(&list);
    if (!named && (list.count == 0 || !list.devices[0].is_touch_adapter))
        return explain_none(&list, board_chip, err);
    if (list.count > 1)
        return refuse_several(&list, named ? STATUS_USAGE : STATUS_LINK, err);
    *adapter = list.devices[0];
    return check_adapter(adapter, keyless, board_chip, err);
}
