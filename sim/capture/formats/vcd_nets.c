/* The tables that lead from a VCD's codes to the pins. */
#include "sim/capture/formats/vcd.h"

#include <string.h>

static bool place_nets(struct vcd *vcd, const struct routing *routing)
{
    memset(vcd->nets, 0, sizeof vcd->nets);
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        const struct tap *tap = &routing->taps[pin];
        vcd->unknown |= tap->signal ? PIN_BIT(pin) : 0;
        if (!tap->signal || tap->bit >= tap->signal->stored_width)
            continue;
        struct vcd_net *net = &vcd->nets[vcd_slot(vcd->multiplier, tap->signal->code)];
        if (net->pins && net->code != tap->signal->code)
            return false;
        net->code = tap->signal->code;
        net->pins |= PIN_BIT(pin);
        net->lowest_pins |= tap->bit == 0 ? PIN_BIT(pin) : 0;
    }
    return true;
}

static void find_runs(struct vcd_net *net, struct vcd_run *runs, const struct routing *routing)
{
    unsigned length = 0;
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        unsigned bit = routing->taps[pin].bit;
        if (!(net->pins & PIN_BIT(pin)) || bit >= 64)
            continue;
        struct vcd_run *last = length ? &runs[net->run_count - 1] : NULL;
        if (last && last->pin + length == pin && last->bit + length == bit) {
            last->mask |= PIN_BIT(length++);
        } else {
            runs[net->run_count++] = (struct vcd_run){1, bit, pin};
            length = 1;
        }
    }
}

static void find_effects(struct vcd *vcd)
{
    for (unsigned code = 0; code < COUNT_OF(vcd->kept); code++) {
        const struct vcd_net *net = &vcd->nets[vcd_slot(vcd->multiplier, code)];
        uint64_t pins = net->code == code ? net->pins : 0;
        vcd->kept[code] = ~pins;
        vcd->set[code] = pins & net->lowest_pins;
    }
}

void vcd_connect(struct vcd *vcd, const struct routing *routing)
{
    /* With every pin on a net of its own, about one multiplier in six succeeds. */
    vcd->multiplier = UINT64_C(0x9E3779B97F4A7C15);
    while (!place_nets(vcd, routing))
        vcd->multiplier *= UINT64_C(0x5851F42D4C957F2D);
    unsigned run_count = 0;
    for (struct vcd_net *net = vcd->nets; net < vcd->nets + COUNT_OF(vcd->nets); net++) {
        net->first_run = run_count;
        find_runs(net, vcd->runs + run_count, routing);
        run_count += net->run_count;
    }
    find_effects(vcd);
    vcd->stamp.head = UINT64_MAX;
}

void vcd_warn_of_lost_bits(const struct reader *reader, const struct routing *routing)
{
    for (const struct tap *tap = routing->taps; tap < routing->taps + PIN_COUNT; tap++)
        if (tap->signal && tap->bit >= tap->signal->stored_width)
            notes_add(reader->warnings,
                      "GHDL's FST holds only the lowest bit of the integer %s, so the others read "
                      "as x; run the simulation with --vcd",
                      tap->signal->name);
}
