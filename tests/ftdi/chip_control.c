/* The chip's settings and its vendor requests. */
#include <libusb.h>
#include <string.h>

#include "tests/ftdi/chip.h"

enum vendor_request {
    RESET = 0x00,
    SET_MODEM_LINES = 0x01,
    SET_FLOW = 0x02,
    SET_BAUD = 0x03,
    SET_LINE_FORMAT = 0x04,
    GET_MODEM_STATUS = 0x05,
    SET_LATENCY = 0x09,
    GET_LATENCY = 0x0A,
    SET_BIT_MODE = 0x0B,
    READ_PINS = 0x0C,
    READ_EEPROM = 0x90,
    WRITE_EEPROM = 0x91,
    ERASE_EEPROM = 0x92,
};
enum { DROP_TO_PINS = 1, DROP_TO_HOST = 2 };
#define EEPROM_FIFO 1
#define EEPROM_BLANK 0xFFFF

unsigned chip_channel_count(const struct chip *chip)
{
    return chip->identity.product == FT2232H ? 2 : 1;
}

struct channel *chip_board_channel(struct chip *chip)
{
    return &chip->channels[chip->rig->board->usb_channel];
}

bool chip_has_bench(const struct chip *chip, const struct channel *channel)
{
    return chip->bench && channel == &chip->channels[chip->bench_channel];
}

static enum fifo_mode fifo_mode(const struct chip *chip, const struct channel *channel)
{
    if (!chip->plugged || (chip->modes & 0xF) != EEPROM_FIFO)
        return FIFO_OFF;
    return channel->bit_mode == BIT_MODE_SYNC_FIFO ? FIFO_SYNCHRONOUS
           : channel->bit_mode == BIT_MODE_RESET   ? FIFO_ASYNCHRONOUS
                                                   : FIFO_OFF;
}

void chip_update_pins(struct chip *chip)
{
    if (!chip->wired)
        return;
    const struct channel *channel = chip_board_channel(chip);
    struct usb_model *usb = &chip->rig->usb;
    usb->latency_s = channel->latency_ms * 1e-3;
    if (usb->link == LINK_UART)
        sim_board_set_baud(usb->sim, channel->baud * (1 + chip->baud_error));
    else
        sim_board_set_fifo_mode(usb->sim, fifo_mode(chip, channel));
}

/* Each word but the last is XORed in, and then the sum is rotated left. */
static uint16_t eeprom_checksum(const struct chip *chip)
{
    uint32_t sum = 0xAAAA;
    for (size_t i = 0; i + 1 < EEPROM_WORDS; i++)
        sum = (sum ^ chip->eeprom[i]) * 0x10001 >> 15 & 0xFFFF;
    return (uint16_t)sum;
}

void chip_program(struct chip *chip, uint16_t modes)
{
    memset(chip->eeprom, 0xFF, sizeof chip->eeprom);
    chip->modes = chip->eeprom[0] = modes;
    if (modes != EEPROM_BLANK)
        chip->eeprom[EEPROM_WORDS - 1] = eeprom_checksum(chip);
}

/* Word 8 has the product string's place and length in bytes. A header comes before its letters. */
static void read_title(struct chip *chip)
{
    char *title = chip->identity.title;
    unsigned first = (chip->eeprom[8] & 0xFFU) / 2, words = chip->eeprom[8] >> 9;
    memset(title, 0, sizeof chip->identity.title);
    for (unsigned i = 1; i < words && i < sizeof chip->identity.title; i++)
        title[i - 1] = (char)chip->eeprom[(first + i) % EEPROM_WORDS];
}

void chip_reset(struct chip *chip)
{
    bool sound = chip->eeprom[EEPROM_WORDS - 1] == eeprom_checksum(chip);
    chip->modes = sound ? chip->eeprom[0] : EEPROM_BLANK;
    if (sound && chip->eeprom[8] != EEPROM_BLANK)
        read_title(chip);
    for (unsigned i = 0; i < COUNT_OF(chip->channels); i++)
        chip->channels[i] = (struct channel){.owner = -1,
                                             .kernel_driver = true,
                                             .line_format = LINE_8N1,
                                             .latency_ms = 16,
                                             .baud = 9600};
    chip_update_pins(chip);
}

void chip_start(struct chip *chip, struct rig *rig, uint16_t product, uint8_t address, bool wired)
{
    chip->identity = (struct chip_identity){.address = address, .product = product};
    chip->rig = rig;
    chip->wired = wired;
    chip->low_pins = 0xFF;
    chip->writable_words = EEPROM_WORDS;
    chip->plugged = chip->permitted = chip->noisy_when_slow = true;
    chip->fpga = wired ? FPGA_OURS : FPGA_BLANK;
    chip_program(chip, wired && product == FT232H ? EEPROM_FIFO : EEPROM_BLANK);
    chip_reset(chip);
}

static double decode_baud(uint16_t value, uint16_t index)
{
    static const unsigned eighths[] = {0, 4, 2, 1, 3, 5, 6, 7};
    double divisor = (value & 0x3FFF) + eighths[value >> 14 | (index >> 8 & 1) << 2] / 8.0;
    if (divisor < 2)
        divisor = divisor == 0 ? 1 : 1.5;
    return (index & 0x200 ? 12e6 : 3e6) / divisor;
}

static void flush(struct chip *chip, const struct channel *channel, unsigned which)
{
    if (chip_has_bench(chip, channel) && which == DROP_TO_HOST && !chip->leaky)
        chip->held_count = 0;
    if (!chip->wired || channel != chip_board_channel(chip))
        return;
    if (which == DROP_TO_PINS) {
        chip->unread = 0;
        sim_board_drop_unsent(chip->rig->usb.sim);
    } else if (which == DROP_TO_HOST && !chip->leaky) {
        sim_board_drain(chip->rig->usb.sim, chip->held, sizeof chip->held);
        chip->held_count = 0;
    }
}

/* These return the number of bytes replied, or -1 for a request that the chip does not know. */
static int eeprom_request(struct chip *chip, const struct request *request, uint8_t *reply)
{
    uint16_t *word = &chip->eeprom[request->index % EEPROM_WORDS];
    switch (request->code) {
    case READ_EEPROM:
        reply[0] = (uint8_t)*word;
        reply[1] = (uint8_t)(*word >> 8);
        return 2;
    case WRITE_EEPROM:
        if (request->index % EEPROM_WORDS < chip->writable_words)
            *word = request->value;
        return 0;
    case ERASE_EEPROM:
        memset(chip->eeprom, 0xFF, sizeof chip->eeprom);
        return 0;
    default:
        return -1;
    }
}

bool chip_peek(struct chip *chip, int client, const struct request *request, uint8_t *reply)
{
    if (request->kind != REQUEST_CONTROL || request->type != 0xC0 ||
        chip->channels[0].owner == client || chip->channels[1].owner == client)
        return false;
    if (request->code == READ_EEPROM && request->room == 2)
        return eeprom_request(chip, request, reply) == 2;
    unsigned number = request->index - 1U;
    if (request->code != READ_PINS || request->room != 1 || number >= COUNT_OF(chip->channels))
        return false;
    reply[0] = chip_has_bench(chip, &chip->channels[number])
                   ? engine_idle_pins(&chip->bench->engine)
                   : chip->low_pins;
    return true;
}

static void set_bit_mode(struct chip *chip, struct channel *channel, unsigned mode)
{
    channel->bit_mode = mode;
    if (chip_has_bench(chip, channel))
        touch_bench_reset(chip->bench, rig_now(chip->rig));
    else
        chip->stray_mpsse += mode == BIT_MODE_MPSSE;
}

static int channel_request(struct chip *chip, struct channel *channel,
                           const struct request *request, uint8_t *reply)
{
    switch (request->code) {
    case RESET:
        flush(chip, channel, request->value);
        return 0;
    case SET_MODEM_LINES:
        return 0;
    case SET_FLOW:
        channel->flow = request->index >> 8;
        return 0;
    case SET_BAUD:
        channel->baud = decode_baud(request->value, request->index);
        return 0;
    case SET_LINE_FORMAT:
        channel->line_format = request->value;
        return 0;
    case GET_MODEM_STATUS:
        reply[0] = 0x02;
        reply[1] = 0x60;
        return 2;
    case SET_LATENCY:
        channel->latency_ms = request->value & 0xFF;
        return channel->latency_ms ? 0 : -1;
    case GET_LATENCY:
        reply[0] = (uint8_t)channel->latency_ms;
        return 1;
    case SET_BIT_MODE:
        set_bit_mode(chip, channel, request->value >> 8);
        return 0;
    default:
        return -1;
    }
}

struct response chip_control(struct chip *chip, int client, const struct request *request,
                             uint8_t *reply)
{
    unsigned number = (request->index & 0xFFU) - 1;
    int size = -1;
    if (request->code >= READ_EEPROM)
        size = eeprom_request(chip, request, reply);
    else if (number < chip_channel_count(chip) && chip->channels[number].owner == client)
        size = channel_request(chip, &chip->channels[number], request, reply);
    chip_update_pins(chip);
    if (chip->fpga == FPGA_OURS)
        rig_run(chip->rig, USB_ROUND_TRIP_S);
    else
        chip->rig->skipped_s += USB_ROUND_TRIP_S;
    if (size == (int)request->room && request->type == (size ? 0xC0 : 0x40))
        return (struct response){.size = request->room};
    rig_complain(chip->rig, "a control request is malformed, or for a channel not claimed");
    return (struct response){.result = LIBUSB_ERROR_PIPE};
}
