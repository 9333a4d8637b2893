#include "host/touch/xpt2046.h"

#include <math.h>

#include "host/link/mpsse.h"

/* A quarter of the chip's limit, for loose wires. */
#define CLOCK_HZ 500000

/* Control bytes for 12 bits. The screen's are differential, so they need no reference. */
enum { READ_X = 0xD0, READ_Y = 0x90, READ_Z1 = 0xB0, READ_Z2 = 0xC0, READ_DIODE = 0x84 };
enum { KEEP_DRIVERS_ON = 0x01, KEEP_REFERENCE_ON = 0x02 };

/* A conversion is 24 clocks: the control byte, the busy clock, 12 bits and three zeros. */
#define CONVERSION_BYTES 3
#define RESULT_SHIFT 3

/* The screen settles during all but the last conversion of a channel. */
#define CONVERSIONS_PER_CHANNEL 3
#define REFERENCE_START_S 5e-3

#define PENIRQ_PIN 0x20 /* ADBUS5 */

/* PENIRQ avoids ADBUS4, which is an output until the MPSSE starts. */
const struct touch_wire touch_wires[] = {
    {"ADBUS0", "DCLK", ""},
    {"ADBUS1", "DIN", ""},
    {"ADBUS2", "DOUT", ""},
    {"ADBUS3", "CS", ""},
    {"ADBUS5", "PENIRQ", ""},
    {"ADBUS7", "", "1 kohm to GND, by which dotclk knows the adapter"},
    {"3.3V", "VCC", "with IOVDD; never 5 V"},
    {"GND", "GND", ""},
};
const size_t touch_wire_count = COUNT_OF(touch_wires);

static int fail_on_wires(const char *symptom, struct error *err)
{
    return FAIL(err, STATUS_LINK,
                "no XPT2046 answers on the touch adapter: %s\nCheck the module's supply, and its "
                "DCLK, DIN, DOUT and CS against 'dotclk wiring'",
                symptom);
}

/* Replaces each control byte with its result. */
static int convert(struct port *port, uint8_t *pins, unsigned *values, size_t count,
                   struct error *err)
{
    uint8_t bytes[MPSSE_MAX_BYTES] = {0};
    for (size_t i = 0; i < count; i++)
        bytes[i * CONVERSION_BYTES] = (uint8_t)values[i];
    if (mpsse_transfer(port, pins, bytes, count * CONVERSION_BYTES, err) < 0)
        return -1;
    for (size_t i = 0; i < count; i++) {
        unsigned word = 256U * bytes[i * CONVERSION_BYTES + 1] + bytes[i * CONVERSION_BYTES + 2];
        values[i] = word >> RESULT_SHIFT & (TOUCH_CODES - 1);
        if (word != values[i] << RESULT_SHIFT)
            return fail_on_wires(word == UINT16_MAX ? "DOUT is always high"
                                                    : "DOUT is high outside a result's 12 bits",
                                 err);
    }
    return 0;
}

/* The chip has no register that names it, and a screen at rest may read 0. The diode of its
 * thermometer never does. The reference goes off only with a further control byte. */
int xpt2046_start(struct port *port, struct error *err)
{
    unsigned wake = READ_DIODE | KEEP_REFERENCE_ON;
    unsigned values[] = {READ_DIODE | KEEP_REFERENCE_ON, READ_X};
    if (mpsse_start(port, CLOCK_HZ, err) < 0 || convert(port, NULL, &wake, 1, err) < 0 ||
        port_sleep(port, REFERENCE_START_S, err) < 0 ||
        convert(port, NULL, values, COUNT_OF(values), err) < 0)
        return -1;
    return values[0] == 0 ? fail_on_wires("DOUT is always low", err) : 0;
}

int xpt2046_read(struct port *port, struct touch_reading *reading, struct error *err)
{
    /* X comes last and leaves X+ high, so that PENIRQ's weak pull-up need not charge it. */
    static const enum touch_channel order[] = {TOUCH_Z1, TOUCH_Z2, TOUCH_Y, TOUCH_X};
    static const unsigned commands[] = {READ_X, READ_Y, READ_Z1, READ_Z2};
    unsigned values[TOUCH_CHANNELS * CONVERSIONS_PER_CHANNEL];
    for (size_t i = 0; i < COUNT_OF(values); i++)
        values[i] = commands[order[i / CONVERSIONS_PER_CHANNEL]] |
                    (i + 1 < COUNT_OF(values) ? KEEP_DRIVERS_ON : 0);
    uint8_t pins;
    if (convert(port, &pins, values, COUNT_OF(values), err) < 0)
        return -1;
    reading->pen_down = !(pins & PENIRQ_PIN);
    for (size_t i = 0; i < TOUCH_CHANNELS; i++)
        reading->raw[order[i]] = values[(i + 1) * CONVERSIONS_PER_CHANNEL - 1];
    return 0;
}

/* Equation 3 of the datasheet. */
double xpt2046_contact_share(const unsigned raw[TOUCH_CHANNELS])
{
    if (raw[TOUCH_Z1] == 0)
        return NAN;
    return (double)raw[TOUCH_X] / TOUCH_CODES * ((double)raw[TOUCH_Z2] / raw[TOUCH_Z1] - 1);
}
