/* The names and scopes under which a design's nets are dumped. */
#include <ctype.h>
#include <string.h>

#include "tests/support/design.h"

#define ANY(names) (names)[design_pick(&header->random, 0, (int)COUNT_OF(names) - 1)]

/* The first so many names of DE and of a pixel clock can mean nothing else. */
#define PLAIN_DE_NAMES 9
#define PLAIN_CLOCK_NAMES 6

struct header {
    const struct design *design;
    struct variables *variables;
    FILE *stream;
    uint32_t random;

    const char *const *affix, *const *syncs, *const *colours;
    const char *clock, *de, *reset;
    bool capitals, de_is_inverted;
};

static int pick(struct header *header, int low, int high)
{
    return design_pick(&header->random, low, high);
}

static void add_nets(struct variable *variable, unsigned lowest, unsigned width)
{
    while (width-- > 0) {
        variable->nets[variable->width++] = (uint8_t)(lowest + width);
        variable->mask |= PIN_BIT(lowest + width);
    }
}

static struct variable nets(unsigned lowest, unsigned width)
{
    struct variable variable = {0};
    add_nets(&variable, lowest, width);
    return variable;
}

static struct variable wire(unsigned net, bool inverted)
{
    struct variable variable = nets(net, 1);
    variable.inverted = inverted;
    return variable;
}

static struct variable all_colours(const struct design *design)
{
    struct variable variable = {0};
    for (int channel = 0; channel < 3; channel++)
        add_nets(&variable, 16 - 8 * channel, design_channel_bits(design, channel));
    return variable;
}

/* A net that is declared again keeps its code, as a port does in a simulator's dump. */
static void declare(struct header *header, const char *name, struct variable variable)
{
    struct variables *all = header->variables;
    size_t index = 0;
    while (index < all->count &&
           (all->list[index].mask != variable.mask || all->list[index].width != variable.width ||
            all->list[index].inverted != variable.inverted))
        index++;
    all->list[index] = variable;
    all->count += index == all->count;
    fprintf(header->stream, "$var wire %u %c %s", variable.width, (int)('!' + index), name);
    if (variable.width > 1)
        fprintf(header->stream, " [%u:0]", variable.width - 1);
    fputs(" $end\n", header->stream);
}

static void declare_pin(struct header *header, const char *name, struct variable variable)
{
    char whole[48];
    snprintf(whole, sizeof whole, "%s%s%s", header->affix[0], name, header->affix[1]);
    for (char *letter = whole; header->capitals && *letter; letter++)
        *letter = (char)toupper(*letter);
    declare(header, whole, variable);
}

static void enter(struct header *header, const char *kind_and_name)
{
    fprintf(header->stream, "$scope %s $end\n", kind_and_name);
}

static void leave(struct header *header)
{
    fputs("$upscope $end\n", header->stream);
}

/* A fault of DE gets a plain name. An `enable` that never moves may be an input of a correct design
 * with no DE, and correct designs have a `blank` of either polarity. */
static void draw_de_name(struct header *header)
{
    static const char *const names[] = {
        "de",           "de",      "den",   "data_enable", "video_on", "display_on", "disp_ena",
        "active_video", "blank_n", "blank", "enable",      "active",   "visible"};
    unsigned fault = header->design->habit[HABIT_FAULT];
    bool is_plain = fault == FAULT_STUCK_DE || fault == FAULT_DE_POLARITY;
    header->de = is_plain ? names[pick(header, 0, PLAIN_DE_NAMES - 1)] : ANY(names);
    header->de_is_inverted = strcmp(header->de, "blank") == 0 && pick(header, 0, 1);
}

static void draw_spellings(struct header *header)
{
    static const char *const affixes[][2] = {{"", ""},     {"", ""},     {"lcd_", ""},
                                             {"vga_", ""}, {"tft_", ""}, {"o_", ""},
                                             {"", "_o"},   {"", "_out"}, {"o_vga_", ""}};
    static const char *const syncs[][2] = {
        {"hsync", "vsync"}, {"hs", "vs"}, {"h_sync", "v_sync"}, {"hSync", "vSync"}};
    static const char *const colours[][3] = {
        {"r", "g", "b"}, {"red", "green", "blue"}, {"r", "g", "b"}, {"rgb"}, {"data"}};
    static const char *const clocks[] = {"pclk",      "dclk",    "dotclk", "pix_clk",
                                         "pixel_clk", "clk_pix", "clk",    "clk",
                                         "clock",     "sys_clk", "i_clk"};
    static const char *const resets[][2] = {
        {"rst_n", "rst"}, {"reset_n", "reset"}, {"resetn", "rst_pix"}, {"i_rstn", "i_rst"}};
    const unsigned *habit = header->design->habit;
    header->affix = ANY(affixes);
    header->capitals = pick(header, 0, 3) == 0;
    header->syncs = ANY(syncs);
    header->colours = ANY(colours);
    header->reset = ANY(resets)[habit[HABIT_RESET]];
    if (habit[HABIT_FAULT] == FAULT_UNDIVIDED_CLOCK)
        header->clock = clocks[pick(header, 0, PLAIN_CLOCK_NAMES - 1)];
    else if (habit[HABIT_CLOCK] >= CLOCK_DIVIDED)
        header->clock = clocks[pick(header, PLAIN_CLOCK_NAMES, COUNT_OF(clocks) - 1)];
    else
        header->clock = ANY(clocks);
}

static void declare_inputs(struct header *header)
{
    const unsigned *habit = header->design->habit;
    if (habit[HABIT_CLOCK] != CLOCK_NONE)
        declare(header, header->clock, wire(PIN_DOTCLK, false));
    if (habit[HABIT_START] != START_X)
        declare(header, header->reset, wire(NET_RESET, habit[HABIT_RESET] == ASSERTED_LOW));
}

static void declare_enable(struct header *header)
{
    static const char *const names[] = {"pix_en", "pixel_tick", "ce", "pix_stb", "clk_en"};
    if (header->design->habit[HABIT_CLOCK] != CLOCK_ENABLED)
        return;
    declare(header, ANY(names), wire(NET_ENABLE, false));
    if (pick(header, 0, 1))
        declare(header, "div", nets(NET_PHASE, 3));
}

static void declare_controls(struct header *header)
{
    declare_pin(header, header->syncs[0], wire(PIN_HSYNC, false));
    declare_pin(header, header->syncs[1], wire(PIN_VSYNC, false));
    if (header->design->habit[HABIT_DE] == DE_DRIVEN)
        declare_pin(header, header->de, wire(PIN_DE, header->de_is_inverted));
}

static void declare_colours(struct header *header)
{
    if (!header->colours[1]) {
        declare_pin(header, header->colours[0], all_colours(header->design));
        return;
    }
    for (int channel = 0; channel < 3; channel++)
        declare_pin(header, header->colours[channel],
                    nets(16 - 8 * channel, design_channel_bits(header->design, channel)));
}

static void declare_counters(struct header *header)
{
    static const char *const names[][2] = {
        {"hcount", "vcount"}, {"h_cnt", "v_cnt"}, {"sx", "sy"}, {"hpos", "vpos"}};
    const char *const *pair = ANY(names);
    declare(header, pair[0], nets(NET_COLUMN, 8));
    declare(header, pair[1], nets(NET_ROW, 8));
}

static void declare_inner_scopes(struct header *header)
{
    static const char *const early[] = {"video_active", "display_on", "de_next", "in_picture"};
    const char *early_de = ANY(early);
    enter(header, "module dut");
    declare_inputs(header);
    declare_enable(header);
    declare_controls(header);
    declare_colours(header);
    declare_counters(header);
    declare(header, strcasecmp(early_de, header->de) ? early_de : "de0", wire(NET_EARLY_DE, false));
    declare(header, "rgb_data", nets(NET_EARLY_RED, 8));
    leave(header);
    if (pick(header, 0, 2) == 0) {
        enter(header, "module spare");
        declare(header, "hsync", wire(NET_LOW, true));
        declare(header, "vsync", wire(NET_LOW, true));
        declare(header, "de", wire(NET_LOW, false));
        leave(header);
    }
}

/* The struct holds either every pin or only the colours. */
static void declare_struct(struct header *header)
{
    static const char *const no_affix[] = {"", ""}, *const fields[] = {"r", "g", "b"};
    bool holds_all = pick(header, 0, 1);
    if (!holds_all)
        declare_controls(header);
    header->affix = no_affix;
    header->colours = fields;
    enter(header, holds_all ? "struct video" : "struct rgb");
    if (holds_all)
        declare_controls(header);
    declare_colours(header);
    leave(header);
}

static struct variable shuffled_pins(struct header *header, bool with_clock)
{
    struct variable pins = all_colours(header->design);
    add_nets(&pins, PIN_HSYNC, header->design->habit[HABIT_DE] == DE_DRIVEN ? 3 : 2);
    add_nets(&pins, PIN_DOTCLK, with_clock);
    add_nets(&pins, NET_LOW, pick(header, 0, 1));
    for (int i = (int)pins.width - 1; i > 0; i--) {
        int other = pick(header, 0, i);
        uint8_t net = pins.nets[i];
        pins.nets[i] = pins.nets[other];
        pins.nets[other] = net;
    }
    return pins;
}

static void declare_channels(struct header *header)
{
    struct variable pins = shuffled_pins(header, header->design->habit[HABIT_CLOCK] != CLOCK_NONE);
    for (unsigned i = 0; i < pins.width; i++) {
        char name[16];
        snprintf(name, sizeof name, "D%u", i);
        declare(header, name, wire(pins.nets[i], false));
    }
}

static void declare_port(struct header *header)
{
    static const char *const names[] = {"uo_out", "io_out", "gpio", "pmod"};
    const char *name = ANY(names);
    declare(header, "ena", wire(NET_LOW, true));
    declare(header, name, shuffled_pins(header, false));
}

static void declare_simulation(struct header *header)
{
    unsigned layout = header->design->habit[HABIT_LAYOUT];
    draw_spellings(header);
    draw_de_name(header);
    declare_inputs(header);
    if (layout != LAYOUT_TESTBENCH)
        declare_enable(header);
    if (layout == LAYOUT_PORT) {
        declare_port(header);
    } else if (layout == LAYOUT_STRUCT) {
        declare_struct(header);
    } else {
        declare_controls(header);
        declare_colours(header);
    }
    if (layout == LAYOUT_TESTBENCH)
        declare_inner_scopes(header);
    else if (pick(header, 0, 2) == 0)
        declare_counters(header);
}

void design_declare(const struct design *design, struct variables *variables, FILE *stream)
{
    struct header header = {
        .design = design, .variables = variables, .stream = stream, .random = design->random};
    bool is_analyser = design->habit[HABIT_LAYOUT] == LAYOUT_ANALYSER;
    variables->count = 0;
    enter(&header, is_analyser ? "module logic" : "module tb");
    if (is_analyser)
        declare_channels(&header);
    else
        declare_simulation(&header);
    leave(&header);
    fputs("$enddefinitions $end\n", stream);
}
