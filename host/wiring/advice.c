#include "host/wiring/advice.h"

#include <math.h>
#include <string.h>

#include "host/drive/setup.h"

#define FIFO_DATA_BITS 8

static const char pmod_supplies[] =
    "Pins 6 and 12 of each Pmod are 3.3 V that is always on: only the switch may take from them";
static const char pmod_tab[] =
    "Snap off the PMOD2 tab first. Its LEDs load pins 1, 2, 3, 7 and 8, and its buttons pull on "
    "pins 4, 9 and 10, which a press would fight";
static const char five_volts[] =
    "Pin 1 of every header is 5 V, which can destroy a panel or an FTDI chip. Pin 3 is 3.3 V, and "
    "pin 6 carries the 100 MHz clock";
static const char fine_pitch[] =
    "The EXT headers have a pitch of 1.27 mm, so ordinary jumper wires do not fit";

/* By the names in the pin files. */
static const struct header {
    const char *name;
    unsigned grounds[4]; /* ended by 0 */
    const char *warning, *advice;
} headers[] = {
    {"PMOD1A", {5, 11}, NULL, pmod_supplies},    {"PMOD1B", {5, 11}, NULL, pmod_supplies},
    {"PMOD2", {5, 11}, pmod_tab, pmod_supplies}, {"EXT3", {2, 4, 8}, five_volts, fine_pitch},
    {"EXT4", {2, 4, 8}, five_volts, fine_pitch}, {"GPIO1", {2, 4, 8}, five_volts, NULL},
};

int wiring_find_port(const struct board *board, const char *port, struct header_pin *found,
                     struct error *err)
{
    if (board_header_pin(board, port, found))
        return 0;
    return FAIL(err, STATUS_USAGE, "the pin file of %s has no %s", board->name, port);
}

static bool is_on(const struct header_pin *pin, const struct header *header)
{
    size_t length = strlen(header->name);
    return strncmp(pin->header, header->name, length) == 0 && pin->header[length] == '.';
}

static void add_header(struct wiring *wiring, const struct header *header)
{
    for (const unsigned *pin = header->grounds; *pin; pin++)
        snprintf(wiring->grounds[wiring->ground_count++], sizeof wiring->grounds[0], "%s.%u",
                 header->name, *pin);
    if (header->warning)
        notes_add(&wiring->warnings, "%s", header->warning);
    if (header->advice)
        notes_add(&wiring->advice, "%s", header->advice);
}

static void add_headers_in_use(struct wiring *wiring)
{
    for (const struct header *header = headers; header < headers + COUNT_OF(headers); header++) {
        bool used = false;
        for (size_t i = 0; i < wiring->count; i++)
            used |= is_on(&wiring->connections[i].board, header);
        if (used)
            add_header(wiring, header);
    }
}

static struct link_connection *add_link_pin(struct wiring *wiring, const char *chip_pin,
                                            const char *signal, const char *remark)
{
    struct link_connection *connection = &wiring->link[wiring->link_count++];
    snprintf(connection->chip_pin, sizeof connection->chip_pin, "%s", chip_pin);
    snprintf(connection->signal, sizeof connection->signal, "%s", signal);
    connection->remark = remark;
    return connection;
}

/* Each of the header's grounds gets a wire, since eleven signals switch at once. */
static void add_link_grounds(struct wiring *wiring, const struct header *header)
{
    for (const unsigned *pin = header->grounds; *pin; pin++) {
        struct header_pin *ground = &add_link_pin(wiring, "GND", "GND", "ground")->board;
        snprintf(ground->header, sizeof ground->header, "%s.%u", header->name, *pin);
    }
}

static void advise_on_fifo(struct wiring *wiring)
{
    notes_add(
        &wiring->warnings,
        "The board needs its own 5 V supply, at its jack. Join only grounds and signals to "
        "the FT232H module, never its 5 V or 3.3 V pin. SIWU# goes to the module's own 3.3 V");
    notes_add(
        &wiring->advice,
        "No wire to the FT232H may be longer than 10 cm, and each of the three grounds needs "
        "its own. On worse wiring the link falls back to an eighth of its speed, and says so");
}

static int add_fifo_link(struct wiring *wiring, const struct board *board, struct error *err)
{
    static const struct {
        const char *chip_pin, *signal, *port, *remark;
    } controls[] = {
        {"ACBUS0", "RXF#", "fifo_rxf_n", ""},
        {"ACBUS1", "TXE#", "fifo_txe_n", ""},
        {"ACBUS2", "RD#", "fifo_rd_n", ""},
        {"ACBUS3", "WR#", "fifo_wr_n", ""},
        {"ACBUS4", "SIWU#", NULL, "tie high, to 3.3 V"},
        {"ACBUS5", "CLKOUT", "fifo_clkout", "60 MHz: the shortest wire, for hold time"},
        {"ACBUS6", "OE#", "fifo_oe_n", ""},
    };
    for (unsigned bit = 0; bit < FIFO_DATA_BITS; bit++) {
        char chip_pin[16], signal[16], port[24];
        snprintf(chip_pin, sizeof chip_pin, "ADBUS%u", bit);
        snprintf(signal, sizeof signal, "D%u", bit);
        snprintf(port, sizeof port, "fifo_data[%u]", bit);
        if (wiring_find_port(board, port, &add_link_pin(wiring, chip_pin, signal, "")->board, err))
            return -1;
    }
    for (size_t i = 0; i < COUNT_OF(controls); i++) {
        struct link_connection *connection =
            add_link_pin(wiring, controls[i].chip_pin, controls[i].signal, controls[i].remark);
        if (controls[i].port && wiring_find_port(board, controls[i].port, &connection->board, err))
            return -1;
    }
    for (const struct header *header = headers; header < headers + COUNT_OF(headers); header++)
        if (is_on(&wiring->link[0].board, header))
            add_link_grounds(wiring, header);
    advise_on_fifo(wiring);
    return 0;
}

static void warn_of_voltages(struct wiring *wiring, const struct board *board,
                             const struct profile *profile)
{
    struct drive_setup setup = {.board = board, .profile = profile};
    struct error refusal;
    if (setup_check_voltage(&setup, NAN, &refusal) < 0)
        notes_add(&wiring->warnings,
                  "%s. Put a level shifter in every signal%s, feed its panel side from %s, "
                  "and give that voltage with --io-voltage",
                  refusal.message, profile->bus == BUS_8080 ? " (both ways on the data pins)" : "",
                  profile->supply_volts > profile->io_max_volts
                      ? "a switched supply within that limit, not the panel's own"
                      : "the switched supply");
    else if (isnan(profile->io_max_volts))
        notes_add(&wiring->warnings,
                  "The profile gives no io_max. Check that the panel's inputs take %g V",
                  board->io_volts);
    if (isnan(profile->supply_volts))
        notes_add(&wiring->warnings, "The profile gives no supply voltage. See the datasheet");
    else if (profile->supply_volts != board->io_volts)
        notes_add(&wiring->warnings, "The panel's supply is %g V, not the board's %g V",
                  profile->supply_volts, board->io_volts);
}

static void advise_on_switches(struct wiring *wiring)
{
    notes_add(&wiring->warnings,
              "Until the FPGA is configured, and while it is flashed, all its pins pull up weakly "
              "(up to 128 uA each) and leak into an unpowered panel. Flash with the panel "
              "unplugged. A buffer that the power enable turns on stops the leak");
    notes_add(&wiring->advice,
              "Both enables are active low, so those pull-ups mean off. They are logic signals, "
              "and can power nothing");
    notes_add(&wiring->warnings,
              "The supply switch must limit the inrush, with a rise of about 1 ms. Through a bare "
              "MOSFET, the panel's capacitors pull down the board's 3.3 V, which resets the FPGA "
              "or its USB");
    notes_add(&wiring->advice,
              "Supply switch: a slew-limited load switch with an active-low enable and output "
              "discharge. If it is not fully on 5 ms after the enable, lengthen power_to_signal "
              "with --set. A panel on an unswitched supply gets no power sequence");
    notes_add(&wiring->advice,
              "Or a P-channel MOSFET with a gate network: 10 kohm from the enable to the gate, 100 "
              "kohm and 470 nF from gate to source, 68 nF from gate to drain, and 1 kohm from "
              "drain to ground. This circuit is for 3.3 V only: from 5 V it never turns off");
    notes_add(&wiring->advice,
              "Backlight: a constant-current LED driver set as the datasheet says. An active-high "
              "enable needs an inverter. Dimming pulses the enable at about 4 kHz");
}

static void advise_on_connector(struct wiring *wiring, const struct profile *profile)
{
    if (profile->connector_count == 0)
        notes_add(&wiring->advice,
                  "The profile has no [connector], so wires go by their signals' names. The panel "
                  "also needs its supply, its grounds and its LEDs");
    if (profile->connector_count == 0 && profile_is_parallel_rgb(profile) &&
        profile->data_bits < 24)
        notes_add(
            &wiring->advice, "%s",
            profile->controller == CONTROLLER_DCS
                ? "The controller is told the bus's width by 3Ah, and its datasheet says which "
                  "pins it then reads: often the lowest"
                : "On a panel with more bits a colour, use its highest bits and ground the rest");
    for (size_t i = 0; i < wiring->count; i++)
        if (wiring->connections[i].kind == CONNECTION_STRAP)
            notes_add(&wiring->advice,
                      "The board has no pin left for the straps, so a setting that changes one "
                      "means tying it anew. Give the same --set here to see how");
    for (size_t i = 0; i < profile->unconfirmed.count; i++)
        if (strstr(profile->unconfirmed.text[i], " pins "))
            notes_add(&wiring->advice, "Unconfirmed: %s", profile->unconfirmed.text[i]);
}

int wiring_advise(struct wiring *wiring, const struct board *board, const struct profile *profile,
                  struct error *err)
{
    warn_of_voltages(wiring, board, profile);
    advise_on_switches(wiring);
    add_headers_in_use(wiring);
    advise_on_connector(wiring, profile);
    return board->link == LINK_FIFO ? add_fifo_link(wiring, board, err) : 0;
}
