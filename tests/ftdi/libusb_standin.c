/* Preloaded beneath the real libftdi1. It hands libusb's blocking calls to the emulator, and makes
 * the process's monotonic clock and its sleeps those of the simulated board. */
#include <libusb.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "tests/ftdi/messages.h"

enum { STRING_MAKER = 1, STRING_PRODUCT, STRING_SERIAL };
#define FT232R 0x6001
#define FT2232H 0x6010
#define FT4232H 0x6011

struct libusb_device {
    struct chip_identity identity;
};

struct libusb_device_handle {
    struct libusb_device *device;
    bool auto_detach;
    int claimed; /* the interface, or -1 */
};

/* By address. They are never freed, so references need no counting. */
static struct libusb_device devices[256];

static struct response call(struct request request, const void *payload, void *reply)
{
    static int connection = -1;
    if (connection < 0)
        connection = open_emulator_socket(false);
    struct response response = exchange(connection, &request, payload, reply);
    if (response.die)
        raise(SIGKILL);
    return response;
}

static int call_interface(libusb_device_handle *handle, enum request_kind kind, int interface,
                          bool auto_detach)
{
    struct request request = {.kind = kind,
                              .address = handle->device->identity.address,
                              .index = (uint16_t)interface,
                              .value = auto_detach};
    return call(request, NULL, NULL).result;
}

/* The parameters are named as libusb.h and time.h name them. */

int libusb_init(libusb_context **ctx)
{
    static char context;
    *ctx = (libusb_context *)&context;
    return 0;
}

void libusb_exit(libusb_context *ctx)
{
    (void)ctx;
}

ssize_t libusb_get_device_list(libusb_context *ctx, libusb_device ***list)
{
    (void)ctx;
    struct chip_identity found[MAX_CHIPS];
    struct request request = {.kind = REQUEST_LIST, .room = sizeof found};
    size_t count = call(request, NULL, found).size / sizeof *found;
    *list = calloc(count + 1, sizeof(void *));
    if (!*list)
        return LIBUSB_ERROR_NO_MEM;
    for (size_t i = 0; i < count; i++) {
        devices[found[i].address].identity = found[i];
        (*list)[i] = &devices[found[i].address];
    }
    return (ssize_t)count;
}

void libusb_free_device_list(libusb_device **list, int unref_devices)
{
    (void)unref_devices;
    free(list);
}

libusb_device *libusb_ref_device(libusb_device *dev)
{
    return dev;
}

void libusb_unref_device(libusb_device *dev)
{
    (void)dev;
}

uint8_t libusb_get_bus_number(libusb_device *dev)
{
    (void)dev;
    return 1;
}

uint8_t libusb_get_device_address(libusb_device *dev)
{
    return dev->identity.address;
}

/* libftdi tells the kind of chip by this. */
static uint16_t release_of(uint16_t product)
{
    return product == FT232R    ? 0x0600
           : product == FT2232H ? 0x0700
           : product == FT4232H ? 0x0800
                                : 0x0900;
}

int libusb_get_device_descriptor(libusb_device *dev, struct libusb_device_descriptor *desc)
{
    *desc = (struct libusb_device_descriptor){
        .idVendor = 0x0403,
        .idProduct = dev->identity.product,
        .bcdDevice = release_of(dev->identity.product),
        .iManufacturer = STRING_MAKER,
        .iProduct = STRING_PRODUCT,
        .iSerialNumber = dev->identity.serial[0] ? STRING_SERIAL : 0,
        .bNumConfigurations = 1,
    };
    return 0;
}

int libusb_get_config_descriptor(libusb_device *dev, uint8_t config_index,
                                 struct libusb_config_descriptor **config)
{
    static const struct libusb_endpoint_descriptor endpoint = {.wMaxPacketSize = 512};
    static const struct libusb_interface_descriptor setting = {.bNumEndpoints = 1,
                                                               .endpoint = &endpoint};
    static const struct libusb_interface interfaces[] = {{&setting, 1}, {&setting, 1}};
    static struct libusb_config_descriptor only = {.bConfigurationValue = 1,
                                                   .interface = interfaces};
    only.bNumInterfaces = dev->identity.product == FT2232H ? 2 : 1;
    *config = &only;
    return config_index == 0 ? 0 : LIBUSB_ERROR_NOT_FOUND;
}

void libusb_free_config_descriptor(struct libusb_config_descriptor *config)
{
    (void)config;
}

int libusb_get_string_descriptor_ascii(libusb_device_handle *dev_handle, uint8_t desc_index,
                                       unsigned char *data, int length)
{
    const struct chip_identity *identity = &dev_handle->device->identity;
    const char *product = identity->product == FT2232H ? "Dual RS232-HS" : "Single RS232-HS";
    const char *strings[] = {NULL, "FTDI", *identity->title ? identity->title : product,
                             identity->serial};
    if (desc_index < STRING_MAKER || desc_index > STRING_SERIAL)
        return LIBUSB_ERROR_INVALID_PARAM;
    return snprintf((char *)data, (size_t)length, "%s", strings[desc_index]);
}

int libusb_open(libusb_device *dev, libusb_device_handle **dev_handle)
{
    libusb_device_handle handle = {dev, false, -1};
    int result = call_interface(&handle, REQUEST_OPEN, 0, false);
    if (result < 0)
        return result;
    *dev_handle = malloc(sizeof handle);
    if (!*dev_handle)
        return LIBUSB_ERROR_NO_MEM;
    **dev_handle = handle;
    return 0;
}

void libusb_close(libusb_device_handle *dev_handle)
{
    if (dev_handle->claimed >= 0)
        call_interface(dev_handle, REQUEST_RELEASE, dev_handle->claimed, false);
    free(dev_handle);
}

int libusb_detach_kernel_driver(libusb_device_handle *dev_handle, int interface_number)
{
    return call_interface(dev_handle, REQUEST_DETACH, interface_number, false);
}

int libusb_set_auto_detach_kernel_driver(libusb_device_handle *dev_handle, int enable)
{
    dev_handle->auto_detach = enable;
    return 0;
}

int libusb_get_configuration(libusb_device_handle *dev, int *config)
{
    (void)dev;
    *config = 1;
    return 0;
}

int libusb_claim_interface(libusb_device_handle *dev_handle, int interface_number)
{
    int result =
        call_interface(dev_handle, REQUEST_CLAIM, interface_number, dev_handle->auto_detach);
    if (result == 0)
        dev_handle->claimed = interface_number;
    return result;
}

int libusb_release_interface(libusb_device_handle *dev_handle, int interface_number)
{
    dev_handle->claimed = -1;
    return call_interface(dev_handle, REQUEST_RELEASE, interface_number, dev_handle->auto_detach);
}

int libusb_reset_device(libusb_device_handle *dev_handle)
{
    return call_interface(dev_handle, REQUEST_RESET, 0, false);
}

int libusb_control_transfer(libusb_device_handle *dev_handle, uint8_t request_type,
                            uint8_t bRequest, uint16_t wValue, uint16_t wIndex, unsigned char *data,
                            uint16_t wLength, unsigned int timeout)
{
    struct request request = {.kind = REQUEST_CONTROL,
                              .address = dev_handle->device->identity.address,
                              .type = request_type,
                              .code = bRequest,
                              .value = wValue,
                              .index = wIndex,
                              .room = wLength,
                              .seconds = timeout * 1e-3};
    struct response response = call(request, NULL, data);
    return response.result < 0 ? response.result : (int)response.size;
}

int libusb_bulk_transfer(libusb_device_handle *dev_handle, unsigned char endpoint,
                         unsigned char *data, int length, int *actual_length, unsigned int timeout)
{
    bool in = endpoint & LIBUSB_ENDPOINT_IN;
    struct request request = {.kind = REQUEST_BULK,
                              .address = dev_handle->device->identity.address,
                              .index = endpoint,
                              .room = in ? (uint32_t)length : 0,
                              .size = in ? 0 : (uint32_t)length,
                              .seconds = timeout * 1e-3};
    struct response response = call(request, data, data);
    *actual_length = (int)(in ? response.size : response.transferred);
    return response.result;
}

/* The real libusb must never be handed one of our handles. */
int libusb_submit_transfer(struct libusb_transfer *transfer)
{
    (void)transfer;
    return LIBUSB_ERROR_NOT_SUPPORTED;
}

static double sleep_for(double seconds)
{
    return call((struct request){.kind = REQUEST_SLEEP, .seconds = seconds}, NULL, NULL).now_s;
}

int clock_gettime(clockid_t clock_id, struct timespec *tp)
{
    if (clock_id != CLOCK_MONOTONIC)
        return (int)syscall(SYS_clock_gettime, clock_id, tp);
    double now = sleep_for(0);
    tp->tv_sec = (time_t)now;
    tp->tv_nsec = (long)((now - (double)tp->tv_sec) * 1e9);
    return 0;
}

int nanosleep(const struct timespec *requested_time, struct timespec *remaining)
{
    (void)remaining;
    sleep_for((double)requested_time->tv_sec + (double)requested_time->tv_nsec * 1e-9);
    return 0;
}
