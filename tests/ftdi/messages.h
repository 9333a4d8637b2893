/* What the stand-in for libusb and the emulator say to each other over a Unix socket. */
#ifndef DOTCLK_TESTS_FTDI_MESSAGES_H
#define DOTCLK_TESTS_FTDI_MESSAGES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SOCKET_VARIABLE "FTDI_EMULATOR"
#define MAX_CHIPS 4
#define MAX_PAYLOAD (1 << 20)

enum request_kind {
    REQUEST_LIST, /* replies a struct chip_identity for each chip */
    REQUEST_OPEN,
    REQUEST_DETACH,  /* interface `index` */
    REQUEST_CLAIM,   /* interface `index`; `value` detaches the kernel's driver first */
    REQUEST_RELEASE, /* interface `index`; `value` attaches it again */
    REQUEST_RESET,
    REQUEST_CONTROL,
    REQUEST_BULK, /* endpoint `index` */
    REQUEST_SLEEP,
    REQUEST_SETTING, /* from a test: the payload is KEY=VALUE */
};

/* Followed by `size` bytes. */
struct request {
    enum request_kind kind;
    uint8_t address;
    uint8_t type, code;
    uint16_t value, index;
    uint32_t room;  /* for the reply's bytes */
    double seconds; /* a time-out, or a sleep */
    uint32_t size;
};

/* Followed by `size` bytes. */
struct response {
    int32_t result; /* 0, or one of libusb's errors */
    uint32_t transferred;
    bool die; /* the host is to be killed here */
    double now_s;
    uint32_t size;
};

struct chip_identity {
    uint8_t address;
    uint16_t product;
    char title[24];  /* its product string, or empty for the chip's own */
    char serial[16]; /* empty with a blank EEPROM */
};

/* These return false if the other side has gone. */
bool send_all(int connection, const void *bytes, size_t size);
bool receive_all(int connection, void *bytes, size_t size);

/* Listens or connects at $FTDI_EMULATOR. Ends the process on failure. */
int open_emulator_socket(bool listening);

/* Ends the process if the emulator has gone. `reply` has the request's `room`. */
struct response exchange(int connection, const struct request *request, const void *payload,
                         void *reply);

#endif
