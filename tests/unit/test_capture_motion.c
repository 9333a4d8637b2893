/* Finding a video design's pins by how they move, and its pixels by their pace. */
#include <math.h>
#include <string.h>

#include "tests/support/sketch.h"
#include "tests/support/unit.h"

#define PINS "hsync=h vsync=v de=d rgb=rrrrggggbbbb"
#define TINY "uo_out=hbgrvbgr"

static const struct {
    struct sketch sketch;
    const char *said, *unsaid;
} guesses[] = {
    /* An analyser's channels, in any order and among decoys. */
    {{.nets = "D0=r D1=v D2=d D3=c D4=g D5=h D6=b"},
     .said = "dotclk=D3 hsync=D5 vsync=D1 de=D2 r=D6 g=D4 b=D0\n"},
    {{.nets = "D0=r D1=v D2=d D3=c D4=g D5=h D6=b", .has_no_profile = true},
     .said = "hsync=D5 vsync=D1 de=D2"},
    {{.nets = "D0=c D1=h D2=v D3=r"},
     .said = "Found by how they move: dotclk, hsync, vsync; --map"},
    {{.nets = "D0=c D1=h D2=v D3=r D4=g D5=b"}, .said = "order are a guess", "de=D"},
    {{.nets = "D0=l D1=f D2=H D3=V D4=c D5=h D6=v D7=d"},
     .said = "dotclk=D4 hsync=D5 vsync=D6 de=D7\n"},
    {{.nets = "D0=l D1=f D2=H D3=V D4=c D5=h D6=v D7=d", .has_no_profile = true},
     .said = "hsync=D5 vsync=D6 de=D7"},
    {{.nets = "D0=c D1=d D2=r D3=g D4=b"}, .said = "dotclk=D0 de=D1 r=D4"},
    {{.nets = "D0=h D1=v D2=d"}, .said = "Signals: hsync=D0 vsync=D1 de=D2\n"},
    {{.nets = "D0=c D1=h D2=v D3=u D4=r D5=g D6=b"}, .said = "vsync=D2 r=D6 g=D5 b=D4\n"},
    {{.nets = "D0=c D1=h D2=v D3=w D4=w D5=w"}, .said = "vsync=D2 r=D5 g=D4 b=D3\n"},
    {{.nets = "D0=c D1=h D2=v D3=w D4=w D5=w", .has_no_profile = true},
     .said = "vsync=D2 r=D5 g=D4 b=D3\n"},
    {{.nets = "D0=c D1=h D2=v D3=w D4=r D5=g"}, .said = "vsync=D2 r=D5 g=D4 b=D3\n"},
    {{.nets = "D0=c D1=h D2=v D3=d D4=n D5=r"}, .said = "de=D3"},
    {{.nets = "D0=c D1=u"}, .said = "neither names nor motion show"},

    /* The bits of a port. */
    {{.nets = "{tb clk=c " TINY " }"},
     .said = "hsync=uo_out[7] vsync=uo_out[3] r=uo_out[0],uo_out[4]\n"},
    {{.nets = "clk=c gpio=dvhrrggbb"},
     .said = "hsync=gpio[6] vsync=gpio[7] de=gpio[8] r=gpio[5:4] g=gpio[3:2]"},
    {{.nets = "{tb clk=c " TINY "+1 {dut hsync=h vsync=v video_on=d } }"},
     .said = "hsync=uo_out[7]",
     "de=dut"},
    {{.nets = "{tb clk=c uo_out=hbgr0bgr+1 {dut hsync=h vsync=v } }"}, .said = "vsync=uo_out[3]"},
    {{.nets = "clk=c x=Hsqp y=Vu"}, .said = "neither names nor motion show"},
    {{.nets = "clk=c hs=h vs=v x=000sqp out6=rrggbb"}, .said = "r=out6[5:4]"},
    {{.nets = "clk=c hs=h vs=v x=000sqp"}, .said = "hsync=hs vsync=vs\n"},
    {{.nets = "clk=c hs=h vs=v data=uuuuuuuu"}, .said = "hsync=hs vsync=vs\n"},

    /* The usual names of DE, and those that only sound like it. */
    {{.nets = "pclk=c hs=h vs=v display_on=0"}, .said = "de=display_on"},
    {{.nets = "pclk=c hs=h vs=v active=1"}, .said = "vsync=vs\n"},
    {{.nets = "pclk=c hs=h vs=v disp_ena=d"}, .said = "de=disp_ena"},
    {{.nets = "pclk=c hs=h vs=v h_active=H v_active=V drawing=d"}, .said = "de=drawing"},
    {{.nets = "pclk=c hs=h vs=v h_blank=H active=u enable=1"}, .said = "vsync=vs\n"},
    {{.nets = "pclk=c hs=h vs=v ENABLE=0", .set = "de=high"}, .said = "de=ENABLE"},
    {{.nets = "pclk=c hs=h vs=v display_on=d", .set = "de=high"}, .said = "vsync=vs\n"},
    {{.nets = "pclk=c hs=h vs=v blank=D"}, .said = "de=~blank"},
    {{.nets = "pclk=c hs=h vs=v VGA_BLANK=d"}, .said = "vsync=vs de=VGA_BLANK\n"},

    /* Pins, and nets that are not. */
    {{.nets = "{spare hsync=x vsync=x+1 de=x+2 } {tb " PINS " }"}, .said = "Signals in tb:"},
    {{.nets = "{tb clk=c hsync=0 vsync=1 {dut hsync=h vsync=v } }"}, .said = "Signals in tb:"},
    {{.nets = "{tb hsync=0 vsync=1 {dut hsync=h vsync=v } }"},
     .said = "nets inside tb.dut are judged, and not tb.hsync"},
    {{.nets = "{tb clk=c uo_out=00rrggbb {dut hsync=h vsync=v } }"},
     .said = "hsync=uo_out[7] vsync=uo_out[6]"},
    {{.nets = "{tb clk=c uo_out=00uuuuuu {dut hsync=h vsync=v } }"},
     .said = "are judged, and not tb.uo_out"},
    {{.nets = "clk=c hs=h vs=v rgb=rgb"}, .said = "no signal is found for de"},
    {{.nets = "clk=c hs=h vs=v rgb=rgb", .set = "de_optional=yes"}, .said = "Signals", "for de"},
    {{.nets = "{tb clk=c {dut " PINS " } }"}, .said = "Signals in tb.dut:", "are judged"},
    {{.nets = "{tb clk=c hs=h vs=v {dut " PINS " } }"}, .said = "de=dut.de data=dut.rgb[11:0]"},
    {{.nets = "{tb clk=c hs=h vs=v rgb=rgb+1 {dut hs=h vs=v de=d } }"},
     .said = "vsync=vs data=rgb[2:0]\n"},
    {{.nets = "{tb clk=c " TINY " {dut de=d } }", .map = "hsync=uo_out[7]"},
     .said = "vsync=uo_out[3] r="},
    {{.nets = "{tb lcd_de=d LCD_HYNC=h LCD_SYNC=0 {dut lcd_vsync=0 } }"},
     .said = "hsync=LCD_HYNC vsync=dut.lcd_vsync"},
    {{.nets = "clk=c " PINS " vga_hs=h+1 vga_vs=v+1 vga_rgb=rgb+1"},
     .said = "hsync=vga_hs vsync=vga_vs data=vga_rgb"},
    {{.nets = "clk=c hs=h+1 vs=v+1 video_on=d rgb=ddd+1 x=sqp y=uV"},
     .said = "video_on is taken for an inner net"},
    {{.nets = "clk=c hs=h vs=v video_on=d rgb=nnn x=sqp y=uV"}, .said = "de=video_on data"},
    {{.nets = "{tb {dut clk=c vga_hs=h vga_vs=v video_on=d x=sqp y=uV } }"},
     .said = "is taken for an inner net"},
    {{.nets = "clk=c hs0=h hs=h+1 vs=v+1 video_on=d rgb=nnn x=sqp y=uV"},
     .said = "video_on is taken for an inner net"},
    {{.nets = "clk=c hs0=h hs=h+1 vs=v+1 a0=D video_on=d+1 rgb=nnn x=sqp y=uV"},
     .said = "de=video_on data"},
    {{.nets = "clk=c hs=h vs=v video_on=d rgb=nnn x=sqp y=uV", .set = "de_optional=yes"},
     .said = "video_on is taken for an inner net"},
    {{.nets = "clk=c pmod=rgbdvh+1 video_on=d x=sqp y=uV"}, .said = "de=pmod[2]"},
    {{.nets = "clk=c pmod=hvsss"}, .said = "hsync=pmod[4] vsync=pmod[3]"},
    {{.nets = "{tb clk=c hs=h vs=v video_on=d rgb=ddd+1 x=sqp y=uV {timing video_on=d } }"},
     .said = "de=video_on data"},
    {{.nets = "clk=c hsync=h h_sync=h+1 vsync=v rgb=rgb+1"}, .said = "hsync=h_sync"},
    {{.nets = "clk=c hsync=h hsync_q=h+1 vsync=v rgb=rgb"}, .said = "clk hsync vsync"},
    {{.nets = "clk=c vgahs=h vgavs=v vgared=r vgagreen=g vgablue=b"}, .said = "r=vgared"},
    {{.nets = "{a hsync=h vsync=v } {b hsync=u vsync=V }"}, .said = "Signals in a:"},
    {{.nets = "{a hsync=h vsync=v } {b hsync=h+1 vsync=v+1 }"},
     .said = "several signals could be hsync"},

    /* Clocks. */
    {{.nets = "{tb clk=c " PINS " {pll clk_25=k } }", .cycles = 4},
     .said = "dotclk=pll.clk_25",
     "taken as"},
    {{.nets = "{tb clk=c " PINS " {pll clk_25=k } }", .cycles = 4, .has_no_profile = true},
     .said = "dotclk=pll.clk_25"},
    {{.nets = "{tb clk=c clk_slow=s clk2=q " PINS " }", .cycles = 2},
     .said = "taken as clk/2, 10 MHz; --map dotclk=clk overrides"},
    {{.nets = "clk=c pix_en=e " PINS, .cycles = 4}, .said = "once in 4 cycles, with pix_en"},
    {{.nets = "clk=c pix_en=e " PINS, .cycles = 2.5}, .said = "move with the enable pix_en"},
    {{.nets = "clk=c " PINS, .cycles = 3, .has_no_profile = true}, .said = "taken as clk/3"},
    {{.nets = "pclk=c " PINS, .cycles = 4}, .said = "dotclk=pclk", "taken as"},
    {{.nets = "clk=c " PINS, .cycles = 4, .map = "dotclk=clk"}, .said = "dotclk=clk", "taken as"},
    {{.nets = "clk=c " PINS, .doubled = true}, .said = "dotclk=clk", "taken as"},
    {{.nets = "clk=c " PINS, .fast = true}, .said = "dotclk=clk", "taken as"},
    {{.nets = "clk=c hsync=h vsync=v rgb=nnn", .cycles = 2}, .said = "dotclk=clk", "taken as"},
    {{.nets = "clk=c hsync=1 vsync=v", .cycles = 4}, .said = "taken as clk/4, to fit the profile"},
    {{.nets = "clk=c " PINS, .map = "dotclk=clk/0"}, .said = "a whole number from 1 to 64"},
    {{.nets = "clk=1 " PINS, .map = "dotclk=clk/2"}, .said = "does not run as a clock does"},

    /* The design's own reset. */
    {{.nets = "pclk=c rst_pix=R " PINS, .reset_to = 30, .set = "reset=yes"},
     .said = "Read from 3 us",
     "reset_n="},
    {{.nets = "pclk=c btnC=R " PINS, .reset_from = 170, .reset_to = 200}, .said = "reset (btnC)"},
    {{.nets = "pclk=c rst_n=N " PINS, .reset_from = 170, .reset_to = 200},
     .said = "Read from 20 us"},
    {{.nets = "pclk=c rst_n=N " PINS, .reset_from = 1000, .reset_to = 1030},
     .said = "Signals",
     "Read from"},
};

START_TEST(guesses_as_an_engineer_would)
{
    const struct probed *probed = sketch_probe(&guesses[_i].sketch);
    const char *text = probed->failed ? probed->err.message : probed->notes;
    ck_assert_msg(strstr(text, guesses[_i].said) &&
                      !(guesses[_i].unsaid && strstr(text, guesses[_i].unsaid)),
                  "'%s' gives '%s'", guesses[_i].sketch.nets, text);
}
END_TEST

/* What a panel would count on one edge of the clock, after the first line. */
struct tally {
    int lines, wrong_lines, wrong_starts, moves_on_edge;
    int64_t shortest_ps, longest_ps;
};

static struct tally count_pixels(const struct probed *probed, uint64_t edge_level)
{
    const uint64_t clock = PIN_BIT(PIN_DOTCLK);
    struct tally tally = {.shortest_ps = INT64_MAX};
    uint64_t latched = 0;
    int64_t dot = 0, last_ps = 0;
    ck_assert_uint_lt(probed->count, PROBE_SAMPLES);
    for (const struct pin_sample *now = probed->samples + 1; now < probed->samples + probed->count;
         now++) {
        uint64_t changed = now->level ^ now[-1].level;
        if (!(changed & clock) || (now->level & clock) != edge_level)
            continue;
        tally.moves_on_edge += changed != clock;
        if (latched & ~now->level & PIN_BIT(PIN_HSYNC)) {
            tally.wrong_lines += tally.lines++ > 0 && dot != SKETCH_H_TOTAL;
            dot = 0;
        }
        tally.wrong_starts +=
            now->level & ~latched & PIN_BIT(PIN_DE) && tally.lines && dot != SKETCH_H_START;
        int64_t period_ps = now->time_ps - last_ps;
        tally.shortest_ps =
            tally.lines && period_ps < tally.shortest_ps ? period_ps : tally.shortest_ps;
        tally.longest_ps =
            tally.lines && period_ps > tally.longest_ps ? period_ps : tally.longest_ps;
        latched = now->level;
        last_ps = now->time_ps;
        dot++;
    }
    return tally;
}

static const struct sketch slow_pixels[] = {
    {.nets = "clk=c " PINS, .cycles = 4},
    {.nets = "clk=c " PINS, .cycles = 5, .has_no_profile = true},
    {.nets = "pclk=c " PINS, .cycles = 4, .map = "dotclk=pclk/4"},
    {.nets = "clk=c hsync=h+1 vsync=v+1 de=d rgb=rgb", .cycles = 4},
    {.nets = "clk=c hsync=h vsync=v de=d+1 rgb=rgb+1", .cycles = 3},
    {.nets = "clk=c hsync=h+1 vsync=v+1 de=d rgb=rgb", .cycles = 2},
    {.nets = "clk=c hsync=h vsync=v de=d+1 rgb=rgb+1", .cycles = 2},
    {.nets = "clk=c rst=R " PINS, .cycles = 4, .reset_from = 9, .reset_to = 23},
    {.nets = "clk=c pix_stb=e " PINS, .cycles = 2.5},
    {.nets = "clk=c ce=e " PINS, .cycles = 3.2, .has_no_profile = true},
};

START_TEST(a_derived_clock_latches_each_pixel_once_on_either_edge)
{
    const struct probed *probed = sketch_probe(&slow_pixels[_i / 2]);
    ck_assert(probed->source.clock_is_derived);
    ck_assert_uint_eq(probed->source.present >> PIN_CS_N, 0);
    struct tally tally = count_pixels(probed, _i % 2 ? PIN_BIT(PIN_DOTCLK) : 0);
    ck_assert_int_ge(tally.lines, 47);
    ck_assert_int_eq(tally.wrong_lines, 0);
    ck_assert_int_eq(tally.wrong_starts, 0);
    ck_assert_int_eq(tally.moves_on_edge, 0);
    ck_assert_int_gt(tally.shortest_ps, 99900);
    ck_assert_int_lt(tally.longest_ps, 100100);
}
END_TEST

START_TEST(a_glitch_between_two_pixels_is_not_lost)
{
    const struct sketch sketch = {
        .nets = "clk=c hsync=z vsync=v de=d", .cycles = 8, .map = "dotclk=clk/8"};
    ck_assert_int_eq(count_pixels(sketch_probe(&sketch), 0).wrong_lines, 2);
}
END_TEST

START_TEST(the_samples_start_where_the_reset_is_released_unless_told)
{
    const struct sketch sketch = {.nets = "pclk=c reset=R " PINS, .reset_to = 30};
    ck_assert_int_eq(sketch_probe(&sketch)->samples[0].time_ps, 3000000 - 1);
    ck_assert_int_eq(probe_file(sketch_write(&sketch), WITH(.from_s = 1e-6))->samples[0].time_ps,
                     1000000);
}
END_TEST

START_TEST(a_role_mapped_to_none_is_declined)
{
    const struct probed *probed =
        sketch_probe(&(struct sketch){.nets = "D0=c D1=h D2=v", .map = "vsync=none"});
    ck_assert_uint_eq(probed->source.declined, PIN_BIT(PIN_VSYNC));
    ck_assert_uint_eq(probed->source.present, PIN_BIT(PIN_DOTCLK) | PIN_BIT(PIN_HSYNC));
}
END_TEST

START_TEST(one_vsync_pulse_is_enough_to_judge_the_shape_of_a_frame)
{
    const char *path = sketch_write(&(struct sketch){.nets = "clk=c hs=h vs=v", .cycles = 4});
    const struct probed *probed = probe_file(path, WITH(.from_s = 16e-6, .to_s = 130e-6));
    ck_assert(probed->source.clock_is_derived);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, one_vsync_pulse_is_enough_to_judge_the_shape_of_a_frame);
    tcase_add_loop_test(tests, guesses_as_an_engineer_would, 0, COUNT_OF(guesses));
    tcase_add_loop_test(tests, a_derived_clock_latches_each_pixel_once_on_either_edge, 0,
                        2 * COUNT_OF(slow_pixels));
    tcase_add_test(tests, a_glitch_between_two_pixels_is_not_lost);
    tcase_add_test(tests, the_samples_start_where_the_reset_is_released_unless_told);
    tcase_add_test(tests, a_role_mapped_to_none_is_declined);
}
