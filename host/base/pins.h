/* The panel's side of the wires, as every source hands it to the checker. */
#ifndef DOTCLK_BASE_PINS_H
#define DOTCLK_BASE_PINS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Bit numbers. Data is right-aligned, with red at the top of the mode's width. */
enum pin {
    PIN_DATA = 0,
    PIN_DOTCLK = 24,
    PIN_HSYNC,
    PIN_VSYNC,
    PIN_DE,
    PIN_CS_N,
    PIN_DC,
    PIN_WR_N,
    PIN_RD_N,
    PIN_TE,
    PIN_POWER,     /* 1 = on */
    PIN_BACKLIGHT, /* 1 = on; pulses at about 4 kHz when dimmed */
    PIN_RESET_N,
    PIN_SPI_CS_N,
    PIN_SPI_CLK,
    PIN_SPI_DATA,
    PIN_SPI_MISO,
    PIN_DISP, /* 0 = standby */
    PIN_SEL,  /* three bits */
    PIN_COUNT = PIN_SEL + 3
};

#define PIN_BIT(pin) (UINT64_C(1) << (pin))
#define PINS_DATA UINT64_C(0xFFFFFF)
#define PINS_SEL (UINT64_C(7) << PIN_SEL)
#define PS_PER_S 1e12

/* Every pin's state from `time_ps` until the next sample. Times strictly rise, and the first sample
 * is the initial state. An `unknown` pin is floating (z) if its level is 1, and in conflict or
 * undefined (x) if it is 0. Pins that the source lacks are 0 in both. */
struct pin_sample {
    int64_t time_ps;
    uint64_t level;
    uint64_t unknown;
};

/* What a source holds. */
struct pin_source {
    uint64_t present;
    int64_t resolution_ps; /* the sample period, or 0 if times are exact */
    uint64_t declined;     /* absent pins that the user has said are absent */
    bool has_spare_wires;  /* whose use is not known, so one may be a pin that was not found */
    /* The clock is no pin: it stands for each Nth cycle of a faster one, so only its rate is real.
     * Each of its edges comes while the other pins are steady. */
    bool clock_is_derived;
};

struct pin_sink {
    void (*feed)(void *context, const struct pin_sample *samples, size_t count);
    void *context;
};

/* "dotclk", "spi_cs_n"; every bit of a vector gives the vector's name, "data" or "sel". */
const char *pin_name(unsigned pin);

#endif
