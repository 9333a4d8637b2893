#include "sim/board/sim_board.h"

#include <assert.h>
#include <stdlib.h>

#include "sim/board/cable.h"
#include "sim/board/design.h"
#include "sim/board/ftdi_async.h"
#include "sim/board/sram.h"

#define FIFO_CLOCK_HZ 60000000
#define FT2232H_BUFFER_BYTES 4096
#define FT232H_BUFFER_BYTES 1024

/* Regular events whose period is no whole number of picoseconds. They do not drift. */
struct ticker {
    int64_t next_ps;
    int64_t whole_ps, remainder, per_second, owed;
};

struct sim_board {
    struct design design;
    enum link_kind link;
    int64_t now_ps;
    struct ticker half_cycles, fifo_edges;
    const char *fault;
    int64_t fault_ps;

    struct ftdi_pins chip;
    enum fifo_mode fifo_mode;
    bool clkout_is_cut;
    unsigned stray_clkout_edges; /* still to come */
    int64_t uart_next_ps;
    uint16_t uart_rxd;
    struct sram sram;
    uint64_t sram_pins;
    struct cable cable;
    uint64_t panel_levels, panel_driven;
    bool started;
};

static struct ticker ticker_start(int64_t now_ps, int64_t per_second)
{
    const int64_t second_ps = (int64_t)PS_PER_S;
    return (struct ticker){now_ps + second_ps / per_second, second_ps / per_second,
                           second_ps % per_second, per_second, second_ps % per_second};
}

static void ticker_advance(struct ticker *ticker)
{
    ticker->owed += ticker->remainder;
    bool carry = ticker->owed >= ticker->per_second;
    ticker->owed -= carry ? ticker->per_second : 0;
    ticker->next_ps += ticker->whole_ps + carry;
}

/* The PLL's output from the dividers in the design, or 0 if they are outside the chip's ranges. */
static int64_t pll_hz(const struct design *design)
{
    static const int64_t filter_from_mhz[] = {0, 10, 17, 26, 44, 66, 101, 134};
    uint32_t pll = *design->pll, filter = pll >> 14 & 7, output_shift = pll >> 11 & 7;
    int64_t detector_hz = *design->oscillator_hz / ((pll & 15) + 1);
    int64_t vco_hz = detector_hz * ((pll >> 4 & 127) + 1);
    bool locks = filter >= 1 && filter <= 6 && detector_hz >= filter_from_mhz[filter] * 1000000 &&
                 detector_hz < filter_from_mhz[filter + 1] * 1000000 && vco_hz >= 533000000 &&
                 vco_hz <= 1066000000 && output_shift >= 1 && output_shift <= 6;
    return locks ? vco_hz >> output_shift : 0;
}

static int configure(struct sim_board *sim, const struct board *board, struct error *err)
{
    struct design *design = &sim->design;
    if (!design_create(design, board->name))
        return FAIL(err, STATUS_LINK, "cannot simulate %s", board->name);
    sim->link = board->link;
    ftdi_pins_init(&sim->chip, sim->link == LINK_UART ? FT2232H_BUFFER_BYTES : FT232H_BUFFER_BYTES);
    sram_init(&sim->sram);
    *design->clk = *design->fifo_clk = 0;
    *design->panel_in = 0;
    *design->link_in = sim->link == LINK_UART ? 1 : sim->chip.fifo_levels;
    design->evaluate(design->model);
    int64_t clock_hz = pll_hz(design);
    if (!clock_hz)
        return FAIL(err, STATUS_LINK, "simulated board: the PLL's settings are out of range");
    sim->half_cycles = ticker_start(0, 2 * clock_hz);

    /* Time 0 is the first clock, until which the data pins float. */
    *design->clk = 1;
    design->evaluate(design->model);
    return 0;
}

struct sim_board *sim_board_new(const struct board *board, const struct profile *profile,
                                struct error *err)
{
    struct sim_board *sim = calloc(1, sizeof *sim);
    if (!sim) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    if (cable_connect(&sim->cable, board, profile, err) == 0 && configure(sim, board, err) == 0)
        return sim;
    sim_board_free(sim);
    return NULL;
}

void sim_board_free(struct sim_board *sim)
{
    if (!sim)
        return;
    if (sim->design.model)
        sim->design.destroy(sim->design.model);
    cable_disconnect(&sim->cable);
    free(sim);
}

void sim_board_watch(struct sim_board *sim, struct pin_sink sink)
{
    assert(sim->cable.sink_count < CABLE_MAX_SINKS);
    sim->cable.sinks[sim->cable.sink_count++] = sink;
}

struct pin_source sim_board_source(const struct sim_board *sim)
{
    return (struct pin_source){.present = sim->cable.harness.signals};
}

int64_t sim_board_now_ps(const struct sim_board *sim)
{
    return sim->now_ps;
}

static void note_fault(struct sim_board *sim, const char *fault)
{
    if (fault && !sim->fault) {
        sim->fault = fault;
        sim->fault_ps = sim->now_ps;
    }
}

static void update_cable(struct sim_board *sim)
{
    sim->panel_levels = *sim->design.panel_out;
    sim->panel_driven = *sim->design.panel_driven;
    cable_update(&sim->cable, sim->now_ps, sim->panel_levels, sim->panel_driven);
    *sim->design.panel_in = sim->cable.to_board;
}

static void run_uart(struct sim_board *sim)
{
    ftdi_uart_step(&sim->chip, sim->now_ps, sim->uart_rxd);
    sim->uart_next_ps = ftdi_uart_next_ps(&sim->chip);
    *sim->design.link_in = sim->chip.txd;
}

static void step_uart(struct sim_board *sim)
{
    struct design *design = &sim->design;
    if (sim->now_ps >= sim->uart_next_ps)
        run_uart(sim);
    design->evaluate(design->model);
    if (*design->link_out != sim->uart_rxd) {
        sim->uart_rxd = *design->link_out;
        run_uart(sim);
    }
}

/* Returns the level of CLKOUT. The two clocks' domains meet only in synchronisers, so its edge
 * since the last half cycle is evaluated along with this one. Where the chip does not drive it, it
 * is pulled up, and dips whenever the FPGA moves a wire beside it. */
static bool run_fifo(struct sim_board *sim)
{
    uint16_t fpga = *sim->design.link_out;
    if (sim->fifo_mode == FIFO_SYNCHRONOUS) {
        if (sim->fifo_edges.next_ps > sim->now_ps)
            return false;
        /* With no clock, the FPGA cannot keep this mode's handshake. Unless OE# lets the chip
         * drive, that only spoils bytes. */
        const char *fault = ftdi_fifo_edge(&sim->chip, fpga);
        note_fault(sim, sim->clkout_is_cut && (fpga & FIFO_OUT_OE_N) ? NULL : fault);
        ticker_advance(&sim->fifo_edges);
        return true;
    }
    if (sim->fifo_mode == FIFO_OFF) {
        note_fault(sim, ftdi_no_fifo_step(&sim->chip, fpga));
        return true;
    }
    bool dips = fpga != sim->chip.fifo_previous && sim->now_ps >= sim->chip.async.from_ps;
    note_fault(sim, ftdi_async_step(&sim->chip, sim->now_ps, fpga));
    return sim->stray_clkout_edges ? --sim->stray_clkout_edges % 2 == 0 : !dips;
}

static void step_fifo_and_sram(struct sim_board *sim)
{
    struct design *design = &sim->design;
    *design->fifo_clk = run_fifo(sim) || sim->clkout_is_cut;
    *design->sram_in = sram_output(&sim->sram, sim->now_ps);
    design->evaluate(design->model);
    *design->link_in = sim->chip.fifo_levels;
    if (*design->sram_out != sim->sram_pins) {
        sim->sram_pins = *design->sram_out;
        note_fault(sim, sram_change(&sim->sram, sim->now_ps, sim->sram_pins));
    }
}

static void run_half_cycle(struct sim_board *sim)
{
    struct design *design = &sim->design;
    while (sim->cable.next_change_ps < sim->half_cycles.next_ps) {
        sim->now_ps =
            sim->cable.next_change_ps > sim->now_ps ? sim->cable.next_change_ps : sim->now_ps + 1;
        update_cable(sim);
    }
    sim->now_ps = sim->half_cycles.next_ps;
    ticker_advance(&sim->half_cycles);
    *design->clk ^= 1;

    if (sim->link == LINK_UART)
        step_uart(sim);
    else
        step_fifo_and_sram(sim);

    if (*design->panel_out != sim->panel_levels || *design->panel_driven != sim->panel_driven ||
        sim->cable.next_change_ps <= sim->now_ps)
        update_cable(sim);
}

int sim_board_run(struct sim_board *sim, int64_t until_ps, struct error *err)
{
    if (!sim->started) {
        sim->started = true;
        sim->uart_rxd = 1;
        update_cable(sim);
    }
    while (sim->now_ps < until_ps && !sim->fault)
        run_half_cycle(sim);
    cable_flush(&sim->cable);
    if (sim->fault)
        return FAIL(err, STATUS_LINK, "simulated board, at %.9f s: %s",
                    (double)sim->fault_ps / PS_PER_S, sim->fault);
    return 0;
}

size_t sim_board_feed(struct sim_board *sim, const uint8_t *bytes, size_t count)
{
    sim->uart_next_ps = sim->now_ps;
    return chip_buffer_put(&sim->chip.to_pins, bytes, count);
}

size_t sim_board_drain(struct sim_board *sim, uint8_t *bytes, size_t count)
{
    return chip_buffer_take(&sim->chip.to_host, bytes, count);
}

size_t sim_board_unsent(const struct sim_board *sim)
{
    return sim->chip.to_pins.count;
}

size_t sim_board_received(const struct sim_board *sim)
{
    return sim->chip.to_host.count;
}

void sim_board_drop_unsent(struct sim_board *sim)
{
    sim->chip.to_pins.count = 0;
}

void sim_board_set_baud(struct sim_board *sim, double baud)
{
    sim->chip.baud = baud;
}

void sim_board_set_fifo_mode(struct sim_board *sim, enum fifo_mode mode)
{
    if (mode == sim->fifo_mode)
        return;
    sim->fifo_mode = mode;
    sim->chip.stray_reads = 0;
    sim->chip.fifo_levels = ftdi_fifo_levels(&sim->chip, false, false, false);
    if (mode == FIFO_SYNCHRONOUS)
        sim->fifo_edges = ticker_start(sim->now_ps, FIFO_CLOCK_HZ);
    if (mode == FIFO_ASYNCHRONOUS)
        ftdi_async_start(&sim->chip, sim->now_ps);
}

void sim_board_set_fifo_pauses(struct sim_board *sim, uint32_t seed)
{
    sim->chip.pause_seed = seed;
}

void sim_board_cut_clkout(struct sim_board *sim)
{
    sim->clkout_is_cut = true;
}

void sim_board_disturb_clkout(struct sim_board *sim, unsigned pulses)
{
    sim->stray_clkout_edges = 2 * pulses;
}
