#include "sim/board/usb_model.h"

#define DATA_PER_PACKET (USB_PACKET_BYTES - USB_STATUS_BYTES)

/* The host asks again this often while the chip is not ready. */
static double retry_s(const struct usb_model *usb)
{
    return usb->link == LINK_UART ? 20e-6 : 2e-6;
}

static size_t buffer_bytes(const struct usb_model *usb)
{
    return usb->link == LINK_UART ? 4096 : 1024;
}

static int64_t from_now_ps(const struct usb_model *usb, double seconds)
{
    return sim_board_now_ps(usb->sim) + (int64_t)(seconds * PS_PER_S);
}

int usb_model_wait(struct usb_model *usb, double seconds, struct error *err)
{
    return sim_board_run(usb->sim, from_now_ps(usb, seconds), err);
}

long usb_model_write(struct usb_model *usb, const uint8_t *bytes, size_t count, double timeout_s,
                     struct error *err)
{
    int64_t deadline_ps = from_now_ps(usb, timeout_s);
    if (usb_model_wait(usb, USB_ROUND_TRIP_S / 2, err) < 0)
        return -1;
    size_t done = 0;
    while (done < count && sim_board_now_ps(usb->sim) < deadline_ps) {
        size_t size = count - done < USB_PACKET_BYTES ? count - done : USB_PACKET_BYTES;
        bool has_room = sim_board_unsent(usb->sim) + size <= buffer_bytes(usb);
        if (usb_model_wait(usb, has_room ? (double)size / USB_BYTES_PER_S : retry_s(usb), err) < 0)
            return -1;
        if (has_room)
            done += sim_board_feed(usb->sim, bytes + done, size);
    }
    return usb_model_wait(usb, USB_ROUND_TRIP_S / 2, err) < 0 ? -1 : (long)done;
}

/* Waits for a full packet or the latency timer, and returns the packet's size or -1. */
static long read_packet(struct usb_model *usb, uint8_t *bytes, struct error *err)
{
    /* A chip with nothing to send is given the slower reading: a whole period from now. */
    if (sim_board_received(usb->sim) == 0)
        usb->last_in_ps = sim_board_now_ps(usb->sim);
    int64_t expiry_ps = usb->last_in_ps + (int64_t)(usb->latency_s * PS_PER_S);
    while (sim_board_received(usb->sim) < DATA_PER_PACKET && sim_board_now_ps(usb->sim) < expiry_ps)
        if (usb_model_wait(usb, retry_s(usb), err) < 0)
            return -1;
    size_t size = sim_board_drain(usb->sim, bytes, DATA_PER_PACKET);
    usb->last_in_ps = sim_board_now_ps(usb->sim);
    return usb_model_wait(usb, (double)size / USB_BYTES_PER_S, err) < 0 ? -1 : (long)size;
}

long usb_model_read(struct usb_model *usb, uint8_t *bytes, size_t packets, struct error *err)
{
    if (usb_model_wait(usb, USB_ROUND_TRIP_S / 2, err) < 0)
        return -1;
    long total = 0, size = DATA_PER_PACKET;
    for (size_t i = 0; i < packets && size == DATA_PER_PACKET; i++) {
        size = read_packet(usb, bytes + total, err);
        if (size < 0)
            return -1;
        total += size;
    }
    return usb_model_wait(usb, USB_ROUND_TRIP_S / 2, err) < 0 ? -1 : total;
}
