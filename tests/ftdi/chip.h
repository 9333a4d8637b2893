/* An FT2232H or FT232H as the USB sees it. Where it is not known what a reset or a flush clears,
 * this one keeps it. Use that a real chip would punish goes to rig_complain(). */
#ifndef DOTCLK_TESTS_FTDI_CHIP_H
#define DOTCLK_TESTS_FTDI_CHIP_H

#include "sim/model/touch/touch_bench.h"
#include "tests/ftdi/messages.h"
#include "tests/ftdi/rig.h"
#include "tests/support/byte_noise.h"

#define FT2232H 0x6010
#define FT232H 0x6014
#define EEPROM_WORDS 128
#define LINE_8N1 0x0008

enum bit_mode { BIT_MODE_RESET = 0x00, BIT_MODE_MPSSE = 0x02, BIT_MODE_SYNC_FIFO = 0x40 };
enum flow { FLOW_NONE = 0, FLOW_RTS_CTS = 1, FLOW_XON_XOFF = 4 };

/* What is on the chip's pins. Only our design is simulated: the others cost no time. */
enum fpga { FPGA_OURS, FPGA_BLANK, FPGA_ECHO, FPGA_CHATTER };

struct channel {
    int owner; /* the connection that has claimed it, or -1 */
    bool kernel_driver;
    unsigned bit_mode, line_format, flow, latency_ms;
    double baud;
};

struct chip {
    struct chip_identity identity;
    struct rig *rig;
    bool wired; /* to the board; otherwise it is someone else's */
    bool plugged, permitted;
    enum fpga fpga;
    uint16_t eeprom[EEPROM_WORDS];
    unsigned writable_words; /* a write to any other only seems to work */
    uint16_t modes; /* the EEPROM's first word at reset, or blank if its checksum was wrong */
    struct channel channels[2];

    double baud_error;      /* a ratio */
    bool leaky;             /* flushing does not reach the bytes for the host */
    bool noisy_when_slow;   /* otherwise only the UART's top rate and the synchronous FIFO are */
    bool useless_when_fast; /* there, it spoils every reply */
    struct noise to_board, to_host;

    size_t unread; /* bytes in the FIFO of a chip whose FPGA takes none */
    size_t held_count;
    uint8_t held[1 << 16]; /* bytes for the host that are not in the simulated board's buffer */

    struct touch_bench *bench; /* NULL unless it is a touch adapter... */
    unsigned bench_channel;    /* ...on this channel */
    uint8_t low_pins;          /* the levels that are read on any other channel */
    unsigned stray_mpsse;      /* how often a host has started the MPSSE of any other channel */

    unsigned opens, requests; /* the latter are claims and transfers, but not chip_peek()'s */
    uint64_t bytes_written;
};

/* Plugged in, with the EEPROM that the board needs if it is wired to one, and else a blank one. */
void chip_start(struct chip *chip, struct rig *rig, uint16_t product, uint8_t address, bool wired);

/* Reads the EEPROM, and puts every setting as it is at power-up. */
void chip_reset(struct chip *chip);

/* Fills the EEPROM as a sound one whose first word is `modes`; with FFFFh, as a blank one. */
void chip_program(struct chip *chip, uint16_t modes);

unsigned chip_channel_count(const struct chip *chip);
struct channel *chip_board_channel(struct chip *chip);

/* Whether the board's channel is a UART at its top rate, or a synchronous FIFO. */
bool chip_is_fast(struct chip *chip);

/* Tells the simulated board of the channel's settings. */
void chip_update_pins(struct chip *chip);

void chip_hold(struct chip *chip, const uint8_t *bytes, size_t count);

/* Answers a host that reads the pins or the EEPROM of a chip that it has not claimed, which changes
 * nothing. Returns false for any other request. */
bool chip_peek(struct chip *chip, int client, const struct request *request, uint8_t *reply);

/* Whether the XPT2046 module is on that channel. */
bool chip_has_bench(const struct chip *chip, const struct channel *channel);

/* These take the time that they would on the USB. */
struct response chip_control(struct chip *chip, int client, const struct request *request,
                             uint8_t *reply);
struct response chip_bulk(struct chip *chip, int client, const struct request *request,
                          const uint8_t *payload, uint8_t *reply);

#endif
