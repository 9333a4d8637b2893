#include "tests/support/bus_rtl.h"

#define SELECT PIN_BIT(PIN_SPI_CS_N)
#define DC PIN_BIT(PIN_DC)
#define MOSI PIN_BIT(PIN_SPI_DATA)

void wave_start_rtl(struct bus_wave *wave, struct rtl_style style)
{
    uint64_t clock = PIN_BIT(PIN_SPI_CLK), pins = clock | SELECT | DC | MOSI;
    uint64_t idle =
        (style.clock == CLOCK_IDLES_HIGH ? clock : 0) | (style.select_is_tied ? 0 : SELECT);
    wave_drive(wave, 0, pins, style.start == START_IDLE ? idle : 0);
    if (style.start == START_UNKNOWN)
        wave_conflict(wave, 0, pins);
    wave_drive(wave, RTL_PERIOD_PS, pins, idle);
    for (int64_t at_ps = RTL_PERIOD_PS; style.clock == CLOCK_FREE && at_ps <= wave->now_ps;
         at_ps += RTL_PERIOD_PS / 2)
        wave_drive(wave, at_ps, clock,
                   (at_ps % RTL_PERIOD_PS == 0) != style.latches_on_fall ? clock : 0);
}

void wave_rtl_word(struct bus_wave *wave, struct rtl_style style, bool is_data, uint32_t word)
{
    const int64_t period_ps = RTL_PERIOD_PS, half_ps = period_ps / 2;
    uint64_t clock = PIN_BIT(PIN_SPI_CLK), select = style.select_is_tied ? 0 : SELECT;
    uint64_t high = style.latches_on_fall ? 0 : clock;
    unsigned bits =
        wave->profile->bus == BUS_SPI ? wave->profile->data_bits : wave->profile->spi.word_bits;
    int64_t first_rise_ps = wave->now_ps + period_ps;
    int64_t launch_ps = first_rise_ps - (style.clock == CLOCK_FOLLOWS_SELECT ? 0
                                         : style.launches_on_latch           ? period_ps
                                                                             : half_ps);
    word |= (uint32_t)is_data << 8;
    wave_drive(wave, launch_ps, select | DC, is_data ? DC : 0);
    for (unsigned bit = bits; bit-- > 0; launch_ps += period_ps)
        wave_drive(wave, launch_ps, MOSI, word >> bit & 1 ? MOSI : 0);
    wave_drive(wave, launch_ps, select, select);
    unsigned cycles = style.clock == CLOCK_FREE ? bits + 2 : bits;
    for (unsigned cycle = 0; cycle < cycles; cycle++) {
        int64_t rise_ps = first_rise_ps + cycle * period_ps;
        bool falls_first = style.clock == CLOCK_FREE || style.clock == CLOCK_IDLES_HIGH;
        wave_drive(wave, rise_ps, clock, high);
        wave_drive(wave, falls_first ? rise_ps - half_ps : rise_ps + half_ps, clock, ~high);
    }
    wave->latched_ps = first_rise_ps + (bits - 1) * period_ps;
    wave->now_ps += (bits + 2) * period_ps;
}
