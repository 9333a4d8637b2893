#include "host/board/board.h"

#include <string.h>

#include "host/base/text.h"

#define TOP_FIVE(lane) (lane) + 3, (lane) + 4, (lane) + 5, (lane) + 6, (lane) + 7
#define TOP_SIX(lane) (lane) + 2, TOP_FIVE(lane)
#define ALL_EIGHT(lane) (lane), (lane) + 1, TOP_SIX(lane)
#define TIMING LINE_CLOCK, LINE_HSYNC, LINE_VSYNC, LINE_DE
#define ENABLES LINE_POWER_N, LINE_BACKLIGHT_N
#define SET_UP LINE_SPI_CS_N, LINE_SPI_CLK, LINE_SPI_DATA, LINE_SEL, LINE_SEL + 1, LINE_SEL + 2
#define LOW_BITS 0, 1, 8, 9, LINE_RESET_N, LINE_TE

static const uint8_t icebreaker_wide[] = {TOP_SIX(0), TOP_SIX(8), TOP_SIX(16), TIMING, ENABLES};
static const uint8_t icebreaker_word[] = {TOP_SIX(0), TOP_SIX(8), LOW_BITS, TIMING, ENABLES};
static const uint8_t icebreaker_byte[] = {TOP_SIX(0), SET_UP, LOW_BITS, TIMING, ENABLES};
static const uint8_t icebreaker_565[] = {LINE_RESET_N, TOP_FIVE(0), TOP_SIX(8), LINE_DISP,
                                         TOP_FIVE(16), TIMING,      ENABLES};
static const uint8_t every_line[] = {ALL_EIGHT(0), ALL_EIGHT(8), ALL_EIGHT(16), TIMING,
                                     LINE_RESET_N, SET_UP,       LINE_TE,       ENABLES};

const struct board boards[] = {
    {
        .name = "icebreaker",
        .title = "iCEBreaker",
        .id = 1,
        .clock_hz = 54000000,
        .store_bytes = 131072,
        .clocks_per_byte = 2.0,
        .io_volts = 3.3,
        .link = LINK_UART,
        .usb_product = 0x6010,
        .usb_title = "iCEBreaker",
        .usb_channel = 1,
        .pin_count = COUNT_OF(icebreaker_wide),
        .lines = {icebreaker_wide, icebreaker_word, icebreaker_byte, icebreaker_565},
    },
    {
        .name = "olimex-hx8k",
        .title = "Olimex iCE40HX8K-EVB with an FT232H",
        .id = 2,
        .clock_hz = 100000000,
        .store_bytes = 524288,
        .clocks_per_byte = 2.5,
        .io_volts = 3.3,
        .link = LINK_FIFO,
        .usb_product = 0x6014,
        .usb_title = "dotclk FIFO", /* from ft232h-fifo.conf */
        .usb_channel = 0,
        .pin_count = COUNT_OF(every_line),
        .lines = {every_line, every_line, every_line, every_line},
    },
};
const size_t board_count = COUNT_OF(boards);

const struct board *board_find(const char *name, struct error *err)
{
    if (!name)
        return &boards[0];
    char names[128] = "";
    for (size_t i = 0; i < board_count; i++) {
        if (strcasecmp(name, boards[i].name) == 0)
            return &boards[i];
        text_append(names, sizeof names, "%s%s", i ? ", " : "", boards[i].name);
    }
    if (strcasecmp(name, "none") == 0)
        error_set(err, STATUS_USAGE,
                  "--board none is only for 'dotclk plan'; this command needs one of %s", names);
    else
        error_set(err, STATUS_USAGE, "no board '%s'; the boards are %s", name, names);
    return NULL;
}
