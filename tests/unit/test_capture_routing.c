/* Finding signals by name, and --map. */
#include <stdlib.h>

#include "host/base/text.h"
#include "tests/support/capture_probe.h"
#include "tests/support/unit.h"

/* Reads a VCD made from words: "{top" and "}" for scopes, and NAME[/WIDTH][@CODE][=BITS] for
 * signals. A NAME with "%d" and "*N" after it stands for N wires. */
static const struct probed *probe_design(const char *design, struct probe_options options)
{
    char words[1024], text[16384] = "$timescale 1ns $end ", values[4096] = "", *rest = words;
    snprintf(words, sizeof words, "%s", design);
    for (int code = 0; rest;) {
        char *word = strsep(&rest, " ");
        if (word[0] == '{' || word[0] == '}') {
            text_append(text, sizeof text, word[1] ? "$scope module %s $end " : "$upscope $end%s ",
                        word + 1);
            continue;
        }
        const char *width = strchr(word + 1, '/'), *alias = strchr(word, '@');
        const char *bits = strchr(word, '='), *times = strchr(word, '*');
        word[1 + strcspn(word + 1, "/@=*")] = '\0';
        for (int i = 0; i < (times ? atoi(times + 1) : 1); i++) {
            char name[64];
            snprintf(name, sizeof name, word, i);
            int own_code = alias ? 1000 + atoi(alias + 1) : code++;
            text_append(text, sizeof text, "$var wire %d c%d %s $end ", width ? atoi(width + 1) : 1,
                        own_code, name);
            if (times && bits)
                text_append(values, sizeof values, "%cc%d ", bits[strlen(bits) - 1 - i], own_code);
            else
                text_append(values, sizeof values, "b%s c%d ", bits ? bits + 1 : "0", own_code);
        }
    }
    text_append(text, sizeof text, "$enddefinitions $end #0 %s #1 ", values);
    return probe_text(text, options);
}

static const struct profile rgb18 = {.bus = BUS_RGB, .data_bits = 18};
static const struct profile bgr18 = {.bus = BUS_RGB, .data_bits = 18, .channel_order = ORDER_BGR};
static const struct profile sync_only = {.bus = BUS_RGB, .data_bits = 18, .de = PIN_PARKED_HIGH};
static const struct profile bt656 = {.bus = BUS_RGB, .data_bits = 8, .format = FORMAT_BT656};
static const struct profile with_port = {
    .bus = BUS_RGB, .data_bits = 24, .has_reset = true, .spi = {.word_bits = 24}};
static const struct profile bus8 = {.bus = BUS_8080, .data_bits = 8};

static const struct {
    const struct profile *profile;
    const char *design, *said;
} guesses[] = {
    {&rgb18, "clk rst_n pclk LCD_HS LCD_VS o_de D%d*18",
     "Signals: dotclk=pclk hsync=LCD_HS vsync=LCD_VS de=o_de data=D17..D0\n"},
    {&rgb18, "oVGA_CLK oVGA_HS oVGA_VS oVGA_BLANK_N oVGA_R/8 oVGA_G/8 oVGA_B/8",
     "de=oVGA_BLANK_N r=oVGA_R[7:0]"},
    {&rgb18, "clk_i hSync_n v_sync blank rgb565/16",
     "dotclk=clk_i hsync=hSync_n vsync=v_sync de=~blank data=rgb565[15:0]\n"},
    {&rgb18, "dotclk pclk hs hsync hsync_count/10 hsync_pol vsync_in vsync_out lcd_data[%d]*18",
     "Signals: dotclk hsync vsync=vsync_out data=lcd_data[17:0]\n"},
    {&rgb18, "clk de o_de", "de is taken for its name; if it is not the pin, add --map de=o_de\n"},
    {&rgb18, "dclk de lcd_pwr_en_n BL_EN reset_n", "power=~lcd_pwr_en_n backlight=BL_EN\n"},
    {&rgb18, "{tb clk lcd_hs lcd_vs data/32 b {dut hsync vsync de pclk } {cpu r/8 g/8 b/8 } }",
     "Signals in tb: dotclk=dut.pclk hsync=lcd_hs vsync=lcd_vs\n"},
    {&sync_only, "{tb clk hs vs {dut hsync vsync de } }", "dotclk=clk hsync=hs vsync=vs\n"},
    {&rgb18, "{tb clk hs vs {cpu de } }", "no signal is found for de, data; add --map de=NAME"},
    {&rgb18, "{a hsync@1 vsync@2 } {b hsync@1 vsync@2 }", "Signals in a: hsync vsync\n"},
    {&rgb18, "{a hsync vsync } {b hsync vsync }",
     "several signals could be hsync. Add one of:\n  --map hsync=a.hsync\n  --map hsync=b.hsync"},
    {&rgb18, "clk clk25 hs vs", "--map dotclk=clk\n  --map dotclk=clk25\n  --map dotclk=none"},
    {&rgb18, "clk data/18 strobe",
     "It holds:\n  clk, data, strobe\nName those that it has:\n"
     "  --map dotclk=NAME --map hsync=NAME"},
    {&bt656, "clk data/8", "Signals: dotclk=clk data=data[7:0]\n"},
    {&with_port, "rst lcd_rst lcd_clk de spi_clk spi_cs sda",
     "dotclk=lcd_clk de reset_n=lcd_rst spi_cs_n=spi_cs spi_clk spi_data=sda\n"},
    {&bus8, "clk /CS RS nWR RDX FMARK DB%d*8",
     "cs_n=/CS dc=RS wr_n=nWR rd_n=RDX te=FMARK data=DB7..DB0\n"},
    {NULL, "clk lcd_cs lcd_dc lcd_wr lcd_d/16", "cs_n=lcd_cs dc=lcd_dc wr_n=lcd_wr data=lcd_d"},
    {NULL, "ss_n sclk mosi data_cmd_sw", "dc=data_cmd_sw"},
    {NULL, "clk sck mosi miso ss", "spi_cs_n=ss spi_clk=sck spi_data=mosi spi_miso=miso\n"},
    {&rgb18, "lcd_clk lcd_hs lcd_vs rgb_data/24 lcd_dat/18", "data=lcd_dat[17:0]\n"},
    {&rgb18, "hs vs vid_data/24 pix_data/18", "data=pix_data[17:0]\n"},
    {&rgb18, "sdl_de sdl_r/8 sdl_g/8 sdl_b/8 fifo_data/18", "de=sdl_de r=sdl_r[7:0]"},
    {&rgb18, "{top pclk de {rgb r/8 g/8 b/8 } }", "r=rgb.r[7:0] g=rgb.g[7:0] b=rgb.b[7:0]\n"},
    {&rgb18, "{top pclk {vga_o hs vs enable } }", "Signals in top: dotclk=pclk hsync=vga_o.hs"},
    {&rgb18, "hs vs red[%d]*4 green/4 blue/4",
     "rising order, and bit 3 is taken as the top; if bit 0 is, add --map 'r=red[0:3]'"},
    {&rgb18, "pclk", "no signal is found for hsync, vsync, de, data; if there is none, add --map"},
    {&with_port, "pclk de rst_pix vga_rst", "Signals: dotclk=pclk de\n"},
    {&bus8, "reset_n LCD_CS LCD_RS LCD_WR LCD_RESET", "reset_n=LCD_RESET\n"},
    {&bus8, "reset_n LCD_CS LCD_RS LCD_WR", "wr_n=LCD_WR\n"},
    {&bus8, "tftChipSelect tftDataCmd tftWriteEnable",
     "cs_n=tftChipSelect dc=tftDataCmd wr_n=tftW"},
    {NULL, "{tb lcd_dc lcd_sck lcd_mosi {video hsync vsync clk } }", "dc=lcd_dc spi_clk=lcd_sck"},
};

START_TEST(guesses_and_says_so)
{
    const struct probed *probed =
        probe_design(guesses[_i].design, WITH(.profile = guesses[_i].profile));
    assert_holds(probed->failed ? probed->err.message : probed->notes, guesses[_i].said);
}
END_TEST

START_TEST(one_map_settles_the_scope_of_the_rest)
{
    const struct probed *probed =
        probe_design("{a clk hsync vsync } {b clk hsync vsync }", WITH(.maps = {"hsync=b.hsync"}));
    assert_holds(probed->notes, "Signals in b: dotclk=clk hsync=b.hsync vsync\n");
}
END_TEST

START_TEST(an_analysers_default_names_are_not_pixels)
{
    const struct probed *probed =
        probe_design("D%d*8", WITH(.maps = {"dotclk=D0", "de=1"}, .profile = &rgb18));
    ck_assert_uint_eq(probed->source.present, PIN_BIT(PIN_DOTCLK) | PIN_BIT(PIN_DE));
}
END_TEST

static const struct {
    const struct profile *profile;
    const char *design, *map, *other_map, *data;
} layouts[] = {
    {&rgb18, "r/8=11100001 g/8=00000111 b/8=10101011", NULL, NULL, "111000000001101010"},
    {&rgb18, "red/4=1000 green/4=1111 blue/1=1", NULL, NULL, "100010111111111111"},
    {&bgr18, "r/6=111111 g/6=0 b/6=1", NULL, NULL, "000001000000111111"},
    {&rgb18, "rgb/24=111111000000001110000011", NULL, NULL, "111111000000100000"},
    {&rgb18, "data/16=1000000000100001", NULL, NULL, "100001000001000010"},
    {&rgb18, "R7=1 R6 R5 R4 R3 R2=1 G7=1 B7", NULL, NULL, "100001111111000000"},
    {&rgb18, "D%d*4=1010", NULL, NULL, "1010"},
    {&rgb18, "data[17]=1 data[16]", NULL, NULL, "10"},
    {&rgb18, "p[7:0]/8=11001010", "data=p[5:2]", NULL, "0010"},
    {&rgb18, "p[7:0]/8=11001010", "data[3:0]=p[0:3]", NULL, "0101"},
    {&rgb18, "p[0:3]/4=1000", "data[1:0]=p[0],p[3]", NULL, "10"},
    {&rgb18, "a=1 c=x q%d*3=001", "data={~a, !c, high, low, ~Q0..q2}", NULL, "0x10110"},
    {&rgb18, "a=1 c", "data[17]=a", "data[0]=~c", "11"},
    {&rgb18, "u/6=101010 g/6=1 b/6=11", "r=u", NULL, "101010000001000011"},
    {&rgb18, "data/18=1", "data=none", NULL, ""},
    {&bus8, "wr DB[15:8]/8=10000011", NULL, NULL, "10000011"},
    {&bus8, "wr data/16=1111111100000001", NULL, NULL, "00000001"},
};

START_TEST(lays_the_pixels_on_the_bus)
{
    char design[128], expected[64];
    snprintf(design, sizeof design, "hsync %s", layouts[_i].design);
    const struct probed *probed =
        probe_design(design, WITH(.maps = {layouts[_i].map, layouts[_i].other_map},
                                  .profile = layouts[_i].profile));
    snprintf(expected, sizeof expected, "0:%s", layouts[_i].data);
    ck_assert_str_eq(probe_trace(probed, probed->source.present & PINS_DATA), expected);
}
END_TEST

START_TEST(says_how_deep_the_captured_colours_are)
{
    const struct probed *probed = probe_design("hsync r/3 g/4 b/2", WITH(.profile = &bgr18));
    ck_assert_mem_eq(probed->channel_bits, ((unsigned[]){3, 4, 2}), sizeof probed->channel_bits);
}
END_TEST

static const char *const bad_maps[][2] = {
    {"hsync", "write it as ROLE=SIGNAL"},
    {"hsync=", "write it as ROLE=SIGNAL"},
    {"clock=one", "'clock' is not a role; the roles are dotclk, hsync"},
    {"de=two", "--map de=two: no signal is called 'two'. The file holds:\n  hsync, one, bus"},
    {"de=bus", "de has 1 bit"},
    {"de=bus[8]", "bus has no bit 8"},
    {"de=twin", "could be a.twin or b.twin"},
    {"data[3:0]=bus", "left side has 4 bits and the right side 8"},
    {"data=one..two", "like D17..D0"},
    {"data=bus,bus,bus,bus,bus,bus,bus,bus,one", "more than 64 bits"},
    {"wr_n=one", "which this mode does not have"},
};

START_TEST(refuses_a_bad_map_with_its_cause)
{
    const struct probed *probed = probe_design("hsync one bus/8 {a twin } {b twin }",
                                               WITH(.maps = {bad_maps[_i][0]}, .profile = &rgb18));
    assert_holds(probed->err.message, bad_maps[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, guesses_and_says_so, 0, COUNT_OF(guesses));
    tcase_add_test(tests, one_map_settles_the_scope_of_the_rest);
    tcase_add_test(tests, an_analysers_default_names_are_not_pixels);
    tcase_add_loop_test(tests, lays_the_pixels_on_the_bus, 0, COUNT_OF(layouts));
    tcase_add_test(tests, says_how_deep_the_captured_colours_are);
    tcase_add_loop_test(tests, refuses_a_bad_map_with_its_cause, 0, COUNT_OF(bad_maps));
}
