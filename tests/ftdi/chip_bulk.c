/* The chip's data endpoints. */
#include <libusb.h>
#include <string.h>

#include "tests/ftdi/chip.h"

#define DATA_PER_PACKET (USB_PACKET_BYTES - USB_STATUS_BYTES)
#define FIFO_BUFFER_BYTES 1024
#define TOP_BAUD 12e6
#define CHATTER_BYTES 11

static uint8_t scratch[2 * MAX_PAYLOAD];

void chip_hold(struct chip *chip, const uint8_t *bytes, size_t count)
{
    size_t room = sizeof chip->held - chip->held_count;
    count = count < room ? count : room;
    memcpy(chip->held + chip->held_count, bytes, count);
    chip->held_count += count;
}

bool chip_is_fast(struct chip *chip)
{
    const struct channel *channel = chip_board_channel(chip);
    return channel->baud == TOP_BAUD || channel->bit_mode == BIT_MODE_SYNC_FIFO;
}

static size_t add_noise(struct chip *chip, struct noise *noise, const uint8_t *in, size_t count,
                        uint8_t *out)
{
    if (chip->noisy_when_slow || chip_is_fast(chip))
        return noise_apply(noise, in, count, out);
    memcpy(out, in, count);
    return count;
}

/* Whether the pins would carry bytes as the board expects them. */
static bool speaks_to_board(struct chip *chip, const struct channel *channel)
{
    if (channel != chip_board_channel(chip))
        return false;
    if (chip->rig->board->link == LINK_FIFO)
        return channel->bit_mode == BIT_MODE_SYNC_FIFO || channel->bit_mode == BIT_MODE_RESET;
    bool eeprom_uart = chip->modes == 0xFFFF || (chip->modes >> 8 & 7) == 0;
    return eeprom_uart && channel->bit_mode == BIT_MODE_RESET && channel->line_format == LINE_8N1 &&
           (channel->flow == FLOW_NONE || channel->flow == FLOW_RTS_CTS);
}

static struct response write_to_stranger(struct chip *chip, const struct request *request,
                                         const uint8_t *payload)
{
    chip->rig->skipped_s += USB_ROUND_TRIP_S;
    if (chip->fpga == FPGA_ECHO)
        chip_hold(chip, payload, request->size);
    else if (chip->identity.product == FT232H)
        chip->unread += request->size;
    if (chip->unread <= FIFO_BUFFER_BYTES)
        return (struct response){.transferred = request->size};
    chip->rig->skipped_s += request->seconds;
    return (struct response){.result = LIBUSB_ERROR_TIMEOUT};
}

static struct response write_to_mpsse(struct chip *chip, const struct channel *channel,
                                      const struct request *request, const uint8_t *payload)
{
    struct rig *rig = chip->rig;
    if (channel->bit_mode != BIT_MODE_MPSSE) {
        rig_complain(rig, "the touch adapter is written to in the wrong mode");
        return (struct response){.result = LIBUSB_ERROR_IO};
    }
    rig->skipped_s += USB_ROUND_TRIP_S;
    touch_bench_look(chip->bench, &rig->last_frame, rig_now(rig));
    rig->skipped_s += touch_bench_write(chip->bench, payload, request->size, rig_now(rig));
    chip_hold(chip, scratch, engine_read(&chip->bench->engine, scratch));
    return (struct response){.transferred = request->size};
}

static struct response write_to_board(struct chip *chip, const struct request *request,
                                      const uint8_t *payload)
{
    struct error err;
    size_t size = add_noise(chip, &chip->to_board, payload, request->size, scratch);
    long done = usb_model_write(&chip->rig->usb, scratch, size, request->seconds, &err);
    if (done < 0) {
        rig_complain(chip->rig, err.message);
        return (struct response){.result = LIBUSB_ERROR_IO};
    }
    if ((size_t)done < size)
        return (struct response){.result = LIBUSB_ERROR_TIMEOUT, .transferred = (uint32_t)done};
    return (struct response){.transferred = request->size};
}

/* Waits as the chip would for something to send, and adds it to the bytes held. */
static bool gather(struct chip *chip, const struct channel *channel, size_t packets)
{
    if (chip->fpga != FPGA_OURS) {
        chip->rig->skipped_s += USB_ROUND_TRIP_S + channel->latency_ms * 1e-3;
        for (unsigned i = 0; chip->fpga == FPGA_CHATTER && i < CHATTER_BYTES; i++)
            chip_hold(chip, &(uint8_t){(uint8_t)(256 * noise_random(&chip->to_host))}, 1);
        return true;
    }
    if (chip->held_count > 0) {
        rig_run(chip->rig, USB_ROUND_TRIP_S);
        return true;
    }
    struct error err;
    size_t most = sizeof chip->held / (2 * USB_PACKET_BYTES);
    long size = usb_model_read(&chip->rig->usb, scratch, packets < most ? packets : most, &err);
    if (size < 0)
        rig_complain(chip->rig, err.message);
    else
        chip->held_count = add_noise(chip, &chip->to_host, scratch, (size_t)size, chip->held);
    if (chip->useless_when_fast && chip_is_fast(chip) && chip->held_count > 0)
        chip->held[0] ^= 1;
    return size >= 0;
}

static struct response read_packets(struct chip *chip, const struct channel *channel,
                                    const struct request *request, uint8_t *reply)
{
    size_t packets = request->room / USB_PACKET_BYTES;
    if (request->room % USB_PACKET_BYTES != 0) {
        rig_complain(chip->rig, "a read is not a whole number of packets");
        return (struct response){.result = LIBUSB_ERROR_OVERFLOW};
    }
    if (!gather(chip, channel, packets))
        return (struct response){.result = LIBUSB_ERROR_IO};
    size_t taken = 0, size = DATA_PER_PACKET;
    uint8_t *out = reply;
    for (size_t i = 0; i < packets && size == DATA_PER_PACKET; i++) {
        size = chip->held_count - taken < size ? chip->held_count - taken : size;
        *out++ = channel->bit_mode == BIT_MODE_RESET ? 0x02 : 0x32;
        *out++ = 0x60;
        memcpy(out, chip->held + taken, size);
        out += size;
        taken += size;
    }
    chip->held_count -= taken;
    memmove(chip->held, chip->held + taken, chip->held_count);
    return (struct response){.size = (uint32_t)(out - reply)};
}

struct response chip_bulk(struct chip *chip, int client, const struct request *request,
                          const uint8_t *payload, uint8_t *reply)
{
    /* Channel A reads at 81h and writes at 02h; channel B at 83h and 04h. */
    bool in = request->index & LIBUSB_ENDPOINT_IN;
    unsigned endpoint = request->index & 0x7FU, number = (endpoint - 1) / 2;
    if (number >= chip_channel_count(chip) || endpoint % 2 != in ||
        chip->channels[number].owner != client) {
        rig_complain(chip->rig, "a transfer is for an endpoint not claimed");
        return (struct response){.result = LIBUSB_ERROR_IO};
    }
    const struct channel *channel = &chip->channels[number];
    if (chip->wired && !speaks_to_board(chip, channel)) {
        rig_complain(chip->rig, "a transfer is on the wrong channel, or in the wrong mode");
        return (struct response){.result = LIBUSB_ERROR_IO};
    }
    if (in)
        return read_packets(chip, channel, request, reply);
    chip->bytes_written += request->size;
    if (chip_has_bench(chip, channel))
        return write_to_mpsse(chip, channel, request, payload);
    return chip->fpga == FPGA_OURS ? write_to_board(chip, request, payload)
                                   : write_to_stranger(chip, request, payload);
}
