/* The USB side of the simulated board's FTDI chip: how long transfers take, and when the chip lets
 * a reply go. The board runs meanwhile. */
#ifndef DOTCLK_BOARD_USB_MODEL_H
#define DOTCLK_BOARD_USB_MODEL_H

#include "sim/board/sim_board.h"

#define USB_ROUND_TRIP_S 125e-6 /* added to every transfer */
#define USB_BYTES_PER_S 40e6
#define USB_PACKET_BYTES 512
#define USB_STATUS_BYTES 2 /* of each packet to the host */

struct usb_model {
    struct sim_board *sim;
    enum link_kind link;
    double latency_s;   /* the chip's latency timer... */
    int64_t last_in_ps; /* ...which runs from the last packet to the host */
};

int usb_model_wait(struct usb_model *usb, double seconds, struct error *err);

/* Returns how many bytes the chip took before the time-out, or -1. */
long usb_model_write(struct usb_model *usb, const uint8_t *bytes, size_t count, double timeout_s,
                     struct error *err);

/* One transfer with room for `packets`, which a short packet ends. Returns the number of data
 * bytes, without the status bytes, or -1. */
long usb_model_read(struct usb_model *usb, uint8_t *bytes, size_t packets, struct error *err);

#endif
