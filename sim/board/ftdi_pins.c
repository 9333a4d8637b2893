#include "sim/board/ftdi_pins.h"

#include "host/base/pins.h"
#include "sim/board/design.h"

/* At 12 Mbaud the chip's low bits measure 43% of a low and high pair: rising edges come early. */
#define EARLY_RISE_PS 11700.0
#define JUNK_BYTE 0xA5
#define MOST_STRAY_READS 2 /* one that was under way, and one before RXF# is seen to stay low */

size_t chip_buffer_put(struct chip_buffer *buffer, const uint8_t *bytes, size_t count)
{
    size_t moved = 0;
    while (moved < count && buffer->count < buffer->capacity)
        buffer->bytes[(buffer->first + buffer->count++) % CHIP_BUFFER_MAX] = bytes[moved++];
    return moved;
}

size_t chip_buffer_take(struct chip_buffer *buffer, uint8_t *bytes, size_t count)
{
    size_t moved = 0;
    for (; moved < count && buffer->count; buffer->count--) {
        bytes[moved++] = buffer->bytes[buffer->first];
        buffer->first = (buffer->first + 1) % CHIP_BUFFER_MAX;
    }
    return moved;
}

void ftdi_pins_init(struct ftdi_pins *chip, size_t buffer_bytes)
{
    *chip = (struct ftdi_pins){
        .to_pins.capacity = buffer_bytes,
        .to_host.capacity = buffer_bytes,
        .baud = 9600,
        .txd = true,
        .sending.next_ps = INT64_MAX,
        .receiving.next_ps = INT64_MAX,
        .fifo_levels = FIFO_IN_RXF_N | FIFO_IN_TXE_N,
        .fifo_previous = FIFO_OUT_OE_N | FIFO_OUT_RD_N | FIFO_OUT_WR_N,
    };
}

static void send(struct ftdi_pins *chip, int64_t now_ps)
{
    struct uart_character *character = &chip->sending;
    bool idle = character->next_ps == INT64_MAX;
    if (!idle && now_ps < character->next_ps)
        return;
    if (idle || character->bit == 10) {
        uint8_t byte;
        if (!chip_buffer_take(&chip->to_pins, &byte, 1)) {
            character->next_ps = INT64_MAX;
            return;
        }
        *character = (struct uart_character){.start_ps = idle ? now_ps : character->next_ps,
                                             .bit_ps = PS_PER_S / chip->baud,
                                             .shift = (uint16_t)(0x200 | byte << 1)};
    }
    chip->txd = character->shift >> character->bit++ & 1;
    bool rises_next = character->shift >> character->bit & 1;
    character->next_ps = character->start_ps + (int64_t)(character->bit * character->bit_ps -
                                                         (rises_next ? EARLY_RISE_PS : 0));
}

static void receive(struct ftdi_pins *chip, int64_t now_ps, bool rxd)
{
    struct uart_character *character = &chip->receiving;
    if (character->next_ps == INT64_MAX) {
        if (rxd)
            return;
        *character = (struct uart_character){.start_ps = now_ps, .bit_ps = PS_PER_S / chip->baud};
    } else if (now_ps < character->next_ps) {
        return;
    } else if (character->bit == 9 || (character->bit == 0 && rxd)) {
        /* A bad stop bit is only flagged in the status bytes: the character is still delivered. */
        uint8_t byte = (uint8_t)(character->shift >> 1);
        chip_buffer_put(&chip->to_host, &byte, character->bit == 9);
        character->next_ps = INT64_MAX;
        return;
    } else {
        character->shift |= (uint16_t)(rxd << character->bit++);
    }
    character->next_ps =
        character->start_ps + (int64_t)((character->bit + 0.5) * character->bit_ps);
}

void ftdi_uart_step(struct ftdi_pins *chip, int64_t now_ps, bool rxd)
{
    send(chip, now_ps);
    receive(chip, now_ps, rxd);
}

int64_t ftdi_uart_next_ps(const struct ftdi_pins *chip)
{
    return chip->sending.next_ps < chip->receiving.next_ps ? chip->sending.next_ps
                                                           : chip->receiving.next_ps;
}

/* About one clock in 64 starts a pause of 1 to 8 clocks. */
static bool is_paused(struct ftdi_pins *chip, unsigned *clocks_left)
{
    if (*clocks_left)
        --*clocks_left;
    if (chip->pause_seed && !*clocks_left) {
        chip->pause_seed = (chip->pause_seed * 1664525 + 1013904223) | 1;
        if (chip->pause_seed >> 26 == 0)
            *clocks_left = 1 + (chip->pause_seed >> 20 & 7);
    }
    return *clocks_left != 0;
}

bool ftdi_fifo_offers(struct ftdi_pins *chip)
{
    return !is_paused(chip, &chip->rx_pause) && chip->to_pins.count;
}

bool ftdi_fifo_accepts(struct ftdi_pins *chip)
{
    return !is_paused(chip, &chip->tx_pause) && chip->to_host.count < chip->to_host.capacity;
}

uint16_t ftdi_fifo_levels(const struct ftdi_pins *chip, bool data_valid, bool offers, bool accepts)
{
    const struct chip_buffer *buffer = &chip->to_pins;
    return (uint16_t)((data_valid && buffer->count ? buffer->bytes[buffer->first] : JUNK_BYTE) |
                      (offers ? 0 : FIFO_IN_RXF_N) | (accepts ? 0 : FIFO_IN_TXE_N));
}

static const char *broken_fifo_rule(uint16_t fpga, uint16_t previous)
{
    bool chip_drives = !(fpga & FIFO_OUT_OE_N), chip_drove = !(previous & FIFO_OUT_OE_N);
    if (((fpga & FIFO_OUT_DRIVEN) && (chip_drives || chip_drove)) ||
        (chip_drives && (previous & FIFO_OUT_DRIVEN)))
        return "the FIFO's data bus changed hands with no clock between";
    if (!(fpga & FIFO_OUT_RD_N) && !(chip_drives && chip_drove))
        return "the FIFO's RD# is low before OE# has been low for a clock";
    if (!(fpga & FIFO_OUT_WR_N) && !(fpga & FIFO_OUT_DRIVEN))
        return "the FIFO's WR# is low with no data";
    return NULL;
}

const char *ftdi_fifo_edge(struct ftdi_pins *chip, uint16_t fpga)
{
    const char *fault = broken_fifo_rule(fpga, chip->fifo_previous);
    chip->fifo_previous = fpga;

    uint8_t byte = (uint8_t)fpga;
    if (!(fpga & FIFO_OUT_WR_N) && !(chip->fifo_levels & FIFO_IN_TXE_N))
        chip_buffer_put(&chip->to_host, &byte, 1);
    if (!(fpga & FIFO_OUT_RD_N) && !(chip->fifo_levels & FIFO_IN_RXF_N))
        chip_buffer_take(&chip->to_pins, &byte, 1);

    bool offers = ftdi_fifo_offers(chip);
    bool accepts = ftdi_fifo_accepts(chip);
    chip->fifo_levels = ftdi_fifo_levels(chip, offers && !(fpga & FIFO_OUT_OE_N), offers, accepts);
    return fault;
}

const char *ftdi_no_fifo_step(struct ftdi_pins *chip, uint16_t fpga)
{
    chip->stray_reads += (chip->fifo_previous & ~fpga & FIFO_OUT_RD_N) != 0;
    chip->fifo_previous = fpga;
    chip->fifo_levels = JUNK_BYTE;
    return chip->stray_reads > MOST_STRAY_READS ? "the FPGA keeps reading a chip that is no FIFO"
                                                : NULL;
}
