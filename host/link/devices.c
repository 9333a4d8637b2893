#include "host/link/devices.h"

#include <ctype.h>
#include <libusb.h>
#include <stdio.h>
#include <string.h>

#include "host/base/text.h"
#include "host/link/touch_key.h"

const char *devices_chip_name(const struct board *board)
{
    return board->link == LINK_UART ? "FT2232H" : "FT232H";
}

int devices_no_permission(const char *name, struct error *err)
{
    return FAIL(err, STATUS_LINK,
                "%s: no permission to open it; copy 60-dotclk.rules to /etc/udev/rules.d/, run "
                "'sudo udevadm control --reload', and plug the board in again",
                name);
}

/* A chip with no EEPROM has no serial number: its index is then 0. */
static void read_string(char *text, size_t size, libusb_device_handle *handle, uint8_t index)
{
    if (index == 0 ||
        libusb_get_string_descriptor_ascii(handle, index, (unsigned char *)text, (int)size) <= 0)
        *text = '\0';
    for (char *c = text; *c; c++)
        *c = isprint((unsigned char)*c) ? *c : '?';
}

/* libftdi too tells chips apart by their release number: the FT2232D, FT2232H, FT4232H and FT232H,
 * and then the later kinds of the last three. */
static bool has_mpsse(uint16_t release)
{
    return release == 0x0500 || release == 0x0700 || release == 0x0800 || release == 0x0900 ||
           (release >= 0x2800 && release <= 0x3600);
}

static unsigned count_fast_channels(const struct libusb_device_descriptor *descriptor)
{
    uint16_t release = descriptor->idVendor == FTDI_VENDOR ? descriptor->bcdDevice : 0;
    return release == 0x0900 ? 1 : release == 0x0700 || release == 0x0800 ? 2 : 0;
}

static void identify(struct device *device, libusb_device *usb,
                     const struct libusb_device_descriptor *descriptor)
{
    *device = (struct device){.bus = libusb_get_bus_number(usb),
                              .address = libusb_get_device_address(usb),
                              .vendor = descriptor->idVendor,
                              .product = descriptor->idProduct,
                              .has_mpsse = has_mpsse(descriptor->bcdDevice),
                              .fast_channels = count_fast_channels(descriptor)};
    snprintf(device->name, sizeof device->name, "d:%03u/%03u", device->bus, device->address);
    for (size_t i = 0; i < board_count; i++)
        if (device->vendor == FTDI_VENDOR && device->product == boards[i].usb_product)
            device->board = &boards[i];
}

static void describe(struct device *device, libusb_device *usb,
                     const struct libusb_device_descriptor *descriptor)
{
    char ids[16], title[64] = "", serial[sizeof device->serial] = "";
    libusb_device_handle *handle;
    int result = libusb_open(usb, &handle);
    device->permitted = result != LIBUSB_ERROR_ACCESS;
    if (result == 0) {
        read_string(title, sizeof title, handle, descriptor->iProduct);
        read_string(serial, sizeof serial, handle, descriptor->iSerialNumber);
        const char *expected = device->board ? device->board->usb_title : NULL;
        device->has_board_title = expected && strncasecmp(title, expected, strlen(expected)) == 0;
        device->is_touch_adapter =
            !device->has_board_title &&
            touch_key_find(handle, device->fast_channels, &device->touch_channel);
        device->has_mpsse &= !device->is_touch_adapter;
        libusb_close(handle);
    }
    memcpy(device->serial, serial, sizeof serial);
    snprintf(ids, sizeof ids, "%04x:%04x", descriptor->idVendor, descriptor->idProduct);
    snprintf(device->description, sizeof device->description, "%s%s%s%s%s%s",
             device->board ? devices_chip_name(device->board) : ids, *title ? ", " : "", title,
             *serial ? ", serial " : "", serial, device->is_touch_adapter ? ", touch adapter" : "");
}

/* Whether it fits by what can be told without opening it. With no query, any board's chip does. */
static bool may_fit(const struct device *device, const struct device_query *query)
{
    if (!query)
        return device->board != NULL;
    const struct device *wanted = &query->wanted;
    if (query->form == 'd')
        return device->bus == wanted->bus && device->address == wanted->address;
    return device->vendor == wanted->vendor && device->product == wanted->product;
}

static int search(struct device_list *list, const struct device_query *query, struct error *err)
{
    libusb_context *context;
    list->count = 0;
    if (libusb_init(&context) < 0)
        return FAIL(err, STATUS_LINK,
                    "this machine's USB cannot be reached; '--device sim' needs no board");
    libusb_device **found;
    ssize_t count = libusb_get_device_list(context, &found);
    for (ssize_t i = 0; i < count && list->count < DEVICES_MAX; i++) {
        struct libusb_device_descriptor descriptor;
        if (libusb_get_device_descriptor(found[i], &descriptor) < 0)
            continue;
        identify(&list->devices[list->count], found[i], &descriptor);
        if (may_fit(&list->devices[list->count], query))
            describe(&list->devices[list->count++], found[i], &descriptor);
    }
    if (count >= 0)
        libusb_free_device_list(found, 1);
    libusb_exit(context);
    return count < 0 ? FAIL(err, STATUS_LINK, "cannot list the USB devices") : 0;
}

int devices_find(struct device_list *list, struct error *err)
{
    return search(list, NULL, err);
}

int devices_match(struct device_list *list, const struct device_query *query, struct error *err)
{
    if (search(list, query, err) < 0)
        return -1;
    size_t kept = 0;
    bool all_were_read = true;
    for (size_t i = 0; i < list->count; i++) {
        const struct device *device = &list->devices[i];
        all_were_read &= query->form != 's' || device->permitted;
        if (query->form == 's' ? strcmp(device->serial, query->wanted.serial) == 0
                               : !query->has_index || i == query->index)
            list->devices[kept++] = *device;
    }
    list->count = kept;
    if (kept > 0)
        return 0;
    if (!all_were_read)
        return devices_no_permission(query->wanted.name, err);
    return FAIL(err, STATUS_LINK, "%s: no such device; 'dotclk doctor' lists them",
                query->wanted.name);
}

size_t devices_count(const struct device_list *list, const struct board *board)
{
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += list->devices[i].board == board && !list->devices[i].is_touch_adapter;
    return count;
}

const struct device *devices_choose(const struct device_list *list, const struct board *board,
                                    struct error *err)
{
    const struct device *chosen = NULL;
    size_t candidates = devices_count(list, board);
    char lines[sizeof err->message / 2] = "";
    for (const struct device *device = list->devices; device < list->devices + list->count;
         device++) {
        if (device->is_touch_adapter)
            continue;
        text_append(lines, sizeof lines, "\n  --board %s --device %s  (%s)", device->board->name,
                    device->name, device->description);
        if (device->board == board)
            chosen = device;
    }
    if (candidates == 1)
        return chosen;
    if (candidates > 1)
        error_set(err, STATUS_LINK, "%zu devices could be the %s, so none is touched; name one:%s",
                  candidates, board->name, lines);
    else
        error_set(err, STATUS_LINK, "no %s is plugged in (an %s, USB ID %04x:%04x); %s%s",
                  board->name, devices_chip_name(board), FTDI_VENDOR, board->usb_product,
                  *lines ? "there is:" : "'--device sim' needs no board", lines);
    return NULL;
}

/* Of several that fit a string, the first is taken, as libftdi would. */
const struct device *devices_find_board(struct device_list *list, const struct board *board,
                                        const char *named, struct error *err)
{
    struct device_query query;
    if (!named)
        return devices_find(list, err) < 0 ? NULL : devices_choose(list, board, err);
    if (devices_parse(&query, named, err) < 0 || devices_match(list, &query, err) < 0)
        return NULL;
    for (size_t i = 0; i < list->count; i++)
        if (!list->devices[i].is_touch_adapter)
            return &list->devices[i];
    error_set(err, STATUS_LINK, "%s is the touch adapter, not the %s", named, board->name);
    return NULL;
}
