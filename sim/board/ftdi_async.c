#include "sim/board/ftdi_async.h"

#include "sim/board/design.h"

#define ROUND_TRIP_PS 30000 /* allowed for the FPGA's pads and the wires, there and back */
#define SKEW_PS 10000       /* allowed between two wires */

#define ANSWER_PS (14000 + ROUND_TRIP_PS) /* from a strobe to the data or flag that it moves */
#define SOONEST_ANSWER_PS 1000
#define FLAG_HIGH_PS 49000
#define STROBE_PS 30000
#define DATA_MARGIN_PS (5000 + SKEW_PS) /* set-up and hold */

/* The FPGA learns of the mode only as CLKOUT stays away. Until then only contention counts. */
#define CHANGE_OF_MODE_PS 1000000

#define DATA_AND_DRIVEN (FIFO_OUT_DRIVEN | 0xFF)

static const char contention[] = "the FPGA drives the FIFO's data bus while the chip may";

void ftdi_async_start(struct ftdi_pins *chip, int64_t now_ps)
{
    struct async_side quiet = {.strobe_ps = now_ps, .flag_rises_ps = now_ps};
    chip->async = (struct async_fifo){
        .from_ps = now_ps + CHANGE_OF_MODE_PS, .data_ps = now_ps, .read = quiet, .write = quiet};
}

static bool data_moves(uint16_t fpga, uint16_t previous)
{
    return ((fpga | previous) & FIFO_OUT_DRIVEN) && ((fpga ^ previous) & DATA_AND_DRIVEN);
}

static const char *broken_read_rule(const struct async_fifo *fifo, int64_t now_ps, uint16_t fpga,
                                    uint16_t previous)
{
    bool low = !(fpga & FIFO_OUT_RD_N), was_low = !(previous & FIFO_OUT_RD_N);
    int64_t since_strobe_ps = now_ps - fifo->read.strobe_ps;
    if ((fpga & FIFO_OUT_DRIVEN) && (low || was_low || since_strobe_ps < ANSWER_PS))
        return contention;
    if (low && !was_low && now_ps - fifo->data_ps < SKEW_PS)
        return "the FIFO's RD# falls before the FPGA has let go of the data bus";
    if (low && !was_low && !fifo->read.ready)
        return "the FIFO's RD# falls with no byte on offer";
    if (!low && was_low && since_strobe_ps < STROBE_PS + SKEW_PS)
        return "the FIFO's RD# pulse is too short";
    return NULL;
}

/* The table counts the hold time from the rise of WR#, and its figure from the fall: both hold. */
static const char *broken_write_rule(const struct async_fifo *fifo, int64_t now_ps, uint16_t fpga,
                                     uint16_t previous)
{
    bool low = !(fpga & FIFO_OUT_WR_N), was_low = !(previous & FIFO_OUT_WR_N);
    int64_t since_strobe_ps = now_ps - fifo->write.strobe_ps;
    if (low && !was_low && (!(fpga & FIFO_OUT_DRIVEN) || now_ps - fifo->data_ps < DATA_MARGIN_PS))
        return "the FIFO's data is not set up when WR# falls";
    if (low && !was_low && !fifo->write.ready)
        return "the FIFO's WR# falls with no room on offer";
    if (data_moves(fpga, previous) && (was_low || since_strobe_ps < DATA_MARGIN_PS))
        return "the FIFO's data is not held until after WR#";
    if (!low && was_low && since_strobe_ps < STROBE_PS + SKEW_PS)
        return "the FIFO's WR# pulse is too short";
    return NULL;
}

/* A chip that pauses at random also answers at the soonest, half of the time. */
static void use(const struct ftdi_pins *chip, struct async_side *side, int64_t now_ps)
{
    side->ready = false;
    side->flag_rises_ps = now_ps + (chip->pause_seed >> 16 & 1 ? SOONEST_ANSWER_PS : ANSWER_PS);
}

/* A byte leaves as RD# rises, and arrives as WR# falls. */
static void follow_strobes(struct ftdi_pins *chip, int64_t now_ps, uint16_t fpga, uint16_t moved)
{
    struct async_fifo *fifo = &chip->async;
    uint8_t byte = (uint8_t)fpga;
    if (moved & FIFO_OUT_RD_N)
        fifo->read.strobe_ps = now_ps;
    if (moved & FIFO_OUT_WR_N)
        fifo->write.strobe_ps = now_ps;
    if (moved & ~fpga & FIFO_OUT_WR_N) {
        chip_buffer_put(&chip->to_host, &byte, 1);
        use(chip, &fifo->write, now_ps);
    }
    if (moved & fpga & FIFO_OUT_RD_N) {
        chip_buffer_take(&chip->to_pins, &byte, 1);
        use(chip, &fifo->read, now_ps);
    }
}

/* Returns whether the FPGA sees the flag low. An offer stands until it is used, even if the host
 * flushes the byte away, and the flag stays low for a while after that. */
static bool flag_is_low(struct async_side *side, int64_t now_ps, bool can_offer)
{
    if (can_offer && now_ps >= side->flag_rises_ps + FLAG_HIGH_PS)
        side->ready = true;
    return side->ready || now_ps < side->flag_rises_ps;
}

static uint16_t levels(struct ftdi_pins *chip, int64_t now_ps, uint16_t fpga)
{
    struct async_fifo *fifo = &chip->async;
    bool offers = flag_is_low(&fifo->read, now_ps, ftdi_fifo_offers(chip));
    bool accepts = flag_is_low(&fifo->write, now_ps, ftdi_fifo_accepts(chip));
    bool data_valid = !(fpga & FIFO_OUT_RD_N) && now_ps - fifo->read.strobe_ps >= ANSWER_PS;
    return ftdi_fifo_levels(chip, data_valid, offers, accepts);
}

const char *ftdi_async_step(struct ftdi_pins *chip, int64_t now_ps, uint16_t fpga)
{
    struct async_fifo *fifo = &chip->async;
    uint16_t previous = chip->fifo_previous;
    chip->fifo_previous = fpga;
    if (now_ps < fifo->from_ps)
        return (fpga & FIFO_OUT_DRIVEN) && !(fpga & FIFO_OUT_RD_N) ? contention : NULL;
    if (data_moves(fpga, previous))
        fifo->data_ps = now_ps;
    const char *fault = broken_read_rule(fifo, now_ps, fpga, previous);
    if (!fault)
        fault = broken_write_rule(fifo, now_ps, fpga, previous);
    follow_strobes(chip, now_ps, fpga, fpga ^ previous);
    chip->fifo_levels = levels(chip, now_ps, fpga);
    return fault;
}
