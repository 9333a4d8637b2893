#include "host/base/pins.h"

const char *pin_name(unsigned pin)
{
    static const char *const names[PIN_SEL] = {
        [PIN_DOTCLK] = "dotclk",
        [PIN_HSYNC] = "hsync",
        [PIN_VSYNC] = "vsync",
        [PIN_DE] = "de",
        [PIN_CS_N] = "cs_n",
        [PIN_DC] = "dc",
        [PIN_WR_N] = "wr_n",
        [PIN_RD_N] = "rd_n",
        [PIN_TE] = "te",
        [PIN_POWER] = "power",
        [PIN_BACKLIGHT] = "backlight",
        [PIN_RESET_N] = "reset_n",
        [PIN_SPI_CS_N] = "spi_cs_n",
        [PIN_SPI_CLK] = "spi_clk",
        [PIN_SPI_DATA] = "spi_data",
        [PIN_SPI_MISO] = "spi_miso",
        [PIN_DISP] = "disp",
    };
    if (pin < PIN_DOTCLK)
        return "data";
    return pin < PIN_SEL ? names[pin] : "sel";
}
