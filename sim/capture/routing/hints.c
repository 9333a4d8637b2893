/* What a name hints at, besides a role. */
#include "sim/capture/routing/names.h"
#include "sim/capture/routing/words.h"

/* Whether one of its words is among `wanted`. Unless `others` is NULL, each of the rest must be a
 * number or among those. */
static bool is_made_of(const char *name, const char *wanted, const char *others)
{
    struct words words;
    bool found = false;
    for (unsigned i = 0, count = split_words(&words, name) ? words.count : 0; i < count; i++) {
        if (word_in(wanted, &words, i))
            found = true;
        else if (others && !word_in(others, &words, i) && word_number(&words, i) < 0)
            return false;
    }
    return found;
}

bool name_is_clock(const char *name)
{
    return is_made_of(name, " clk clock clkout outclk sysclk pllclk ", NULL);
}

bool name_is_enable(const char *name)
{
    return is_made_of(name, " en ena enable ce cen cke clken pixen stb strobe tick pulse ",
                      WORDS_PANEL WORDS_VIDEO WORDS_OUTPUT WORDS_FILLER
                      " p px pxl dot clk clock pclk div m mhz r ");
}

bool name_is_reset(const char *name)
{
    return is_made_of(name, " reset resetn nreset rst rstn nrst arst arstn areset aresetn ",
                      NULL) &&
           !is_made_of(name, WORDS_PANEL " h v x y line frame cnt count counter fifo ", NULL);
}

bool name_is_port(const char *name)
{
    return is_made_of(name, " out outs output outputs uo io gpio pmod port pins pads ja jb jc jd ",
                      WORDS_PANEL WORDS_VIDEO WORDS_OUTPUT WORDS_FILLER " uio mprj a b c d ") ||
           is_made_of(name, " vga lcd ", WORDS_OUTPUT " bus ");
}

bool name_is_tiny_port(const char *name)
{
    return is_made_of(name, " uo ", NULL);
}

bool name_is_record(const char *name)
{
    return is_made_of(name, WORDS_PANEL WORDS_VIDEO " colour color px sync syncs ",
                      WORDS_OUTPUT " data bus if ");
}

bool name_is_of_display(const char *name)
{
    return is_made_of(name, WORDS_PANEL WORDS_VIDEO, NULL);
}

bool name_is_numbered(const char *name)
{
    struct words words;
    return split_words(&words, name) && words.count && word_number(&words, words.count - 1) >= 0;
}

bool name_is_kin(const char *name, uint32_t family)
{
    struct words words;
    uint32_t start = 0;
    for (unsigned i = 0, count = split_words(&words, name) ? words.count : 0; i < count; i++)
        if ((start = family_add(start, &words, i)) == family || family_add(0, &words, i) == family)
            return true;
    return false;
}
