/* Finding chips on the USB. They are opened to read their names and the levels on their pins, but
 * not claimed or written to. */
#ifndef DOTCLK_LINK_DEVICES_H
#define DOTCLK_LINK_DEVICES_H

#include <stdbool.h>

#include "host/board/board.h"

#define FTDI_VENDOR 0x0403
#define DEVICES_MAX 32

struct device {
    char name[128];            /* for --device: "d:003/007" */
    unsigned bus, address;     /* 0 if not known */
    unsigned vendor, product;  /* likewise */
    const struct board *board; /* the one that has such a chip, or NULL */
    bool has_board_title;      /* its product string says that it is that board's */
    bool has_mpsse;            /* it can be a programmer */
    unsigned fast_channels;    /* how many have the MPSSE of a high-speed chip */
    bool is_touch_adapter;     /* one of those has the key, and so it is no board or programmer */
    unsigned touch_channel;    /* that one: 0 for A, 1 for B */
    bool permitted;
    char serial[64];       /* or empty */
    char description[176]; /* chip, product and serial number, as far as they can be read */
};

struct device_list {
    size_t count;
    struct device devices[DEVICES_MAX];
};

/* What one of libftdi's device strings asks for. */
struct device_query {
    char form;            /* d, i or s */
    struct device wanted; /* its name is the string */
    bool has_index;
    unsigned index;
};

int devices_parse(struct device_query *query, const char *text, struct error *err);

/* Lists the chips that any board has; any beyond DEVICES_MAX are left out. */
int devices_find(struct device_list *list, struct error *err);

/* Lists the devices of any kind that fit the query, in libftdi's order. Fails if there is none. */
int devices_match(struct device_list *list, const struct device_query *query, struct error *err);

/* How many could be that board. */
size_t devices_count(const struct device_list *list, const struct board *board);

/* The board's only candidate. Otherwise fails, listing what there is. */
const struct device *devices_choose(const struct device_list *list, const struct board *board,
                                    struct error *err);

/* The board's chip, in `list`: the first that fits `named`, or with NULL the only candidate. */
const struct device *devices_find_board(struct device_list *list, const struct board *board,
                                        const char *named, struct error *err);

/* Always fails, with the remedy. */
int devices_no_permission(const char *name, struct error *err);

/* "FT2232H" */
const char *devices_chip_name(const struct board *board);

#endif
