/* The simulated board: the real design in Verilator, with the pin side of its FTDI chip on one hand
 * and a panel on the other. Time passes only in sim_board_run(). */
#ifndef DOTCLK_BOARD_SIM_BOARD_H
#define DOTCLK_BOARD_SIM_BOARD_H

#include "host/base/pins.h"
#include "host/board/harness.h"

struct sim_board;

/* A board that has just been configured, wired to `profile`'s panel, which must outlive it. With a
 * NULL profile nothing is connected. */
struct sim_board *sim_board_new(const struct board *board, const struct profile *profile,
                                struct error *err);
void sim_board_free(struct sim_board *sim);

/* Adds a receiver of the panel's pins; there may be four. Call before the first run. */
void sim_board_watch(struct sim_board *sim, struct pin_sink sink);
struct pin_source sim_board_source(const struct sim_board *sim);

int64_t sim_board_now_ps(const struct sim_board *sim);

/* Runs to `until_ps` or just past it; the sinks have then seen everything. Fails with STATUS_LINK
 * if a chip's model saw a fault: SRAM timing, bus contention, the FIFO's handshake. */
int sim_board_run(struct sim_board *sim, int64_t until_ps, struct error *err);

/* The FTDI chip's two buffers: 4096 bytes each way on the FT2232H, 1024 on the FT232H. Feed and
 * drain return how many bytes they moved. A UART loses what arrives at a full buffer. */
size_t sim_board_feed(struct sim_board *sim, const uint8_t *bytes, size_t count);
size_t sim_board_drain(struct sim_board *sim, uint8_t *bytes, size_t count);
size_t sim_board_unsent(const struct sim_board *sim);
size_t sim_board_received(const struct sim_board *sim);
void sim_board_drop_unsent(struct sim_board *sim);

/* The UART's true rate, 8N1; it starts at 9600. Takes effect from the next character. */
void sim_board_set_baud(struct sim_board *sim, double baud);

/* The FT232H starts as no FIFO at all. Only the synchronous mode has the 60 MHz clock. */
enum fifo_mode { FIFO_OFF, FIFO_ASYNCHRONOUS, FIFO_SYNCHRONOUS };
void sim_board_set_fifo_mode(struct sim_board *sim, enum fifo_mode mode);

/* If not 0, RXF# and TXE# also go high for a few clocks at random points, from this seed. */
void sim_board_set_fifo_pauses(struct sim_board *sim, uint32_t seed);

/* From now on, the FIFO's clock does not reach the FPGA. */
void sim_board_cut_clkout(struct sim_board *sim);

/* While it floats, the wire of the FIFO's clock picks up a burst, at the system clock's rate. */
void sim_board_disturb_clkout(struct sim_board *sim, unsigned pulses);

#endif
