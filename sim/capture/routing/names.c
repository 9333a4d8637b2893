/* A name is split into words. One run of them names the role, and the others must be harmless:
 * "o_LCD_HS_n" is "hs" with a direction, a display and a polarity. */
#include "sim/capture/routing/names.h"

#include <stdlib.h>
#include <string.h>

#include "sim/capture/routing/words.h"

#define MAX_RUN 3 /* words that name a role together, as in "data_enable" */
#define OWN_RANK 100

/* Lists of words, each between spaces. A `~` marks the role's inverse. */
struct vocabulary {
    const char *clear, *brief, *vague;
    const char *pin_only; /* inside a design these mean something else, unless a display is named */
};

static const struct vocabulary vocabularies[ROLE_COUNT] = {
    [ROLE_DOTCLK] = {" dotclk dotclock dotck dclk pclk pixclk pixelclk pixelclock pixclock pxclk "
                     "pxlclk clkpix clkpixel clkpx clockpixel ",
                     " pck dck vclk ", " clk clock ck clkin clkout ", ""},
    [ROLE_HSYNC] = {" hsync hsyncn nhsync hsyn hsnc horizsync horizontalsync synch ",
                    " hs hsn hsd ", "", " hd lp "},
    [ROLE_VSYNC] = {" vsync vsyncn nvsync vsyn vsnc vertsync verticalsync syncv ", " vs vsn vsd ",
                    "", " vd flm "},
    [ROLE_DE] = {" dataenable displayenable videoon vidon activevideo videoactive vde ",
                 " de den dataen blankn nblank ~blank ",
                 " displayon dispena displayen displayena dispenable active visible activearea "
                 "displayarea indisplayarea visiblearea videoen videoena viden ~blanking ",
                 " enable enab enb "},
    [ROLE_CS_N] = {" csx ", " cs csn ncs csb chipselect ", "", " ce "},
    [ROLE_DC] = {" dcx ", " dc cd rs dnc dcn datacmd cmddata datacommand commanddata regsel ", "",
                 " a0 "},
    [ROLE_WR_N] = {" wrx ", " wr wrn nwr wrb ", "", " we nwe ~e write writeenable writestrobe "},
    [ROLE_RD_N] = {" rdx ", " rd rdn nrd rdb ", "", " oe noe ~rw read readenable readstrobe "},
    [ROLE_TE] = {" fmark tearing ", " te ", "", " flm "},
    [ROLE_POWER] = {"", " poweren pwren powerenable poweron pwron vdden vccen ", "",
                    " power pwr vdd vcc "},
    [ROLE_BACKLIGHT] = {" backlight backlighten backlighton ", " blen blon blpwm bklt ", "",
                        " bl blk "},
    [ROLE_RESET_N] = {" resx ", "", "",
                      " reset resetn nreset resetb res nres resn resb rst rstn "
                      "nrst rstb "},
    [ROLE_SPI_CS_N] = {" csx ", " cs csn ncs csb ss ssn nss ssel chipselect ", "", " ce spena "},
    [ROLE_SPI_CLK] = {" sclk sck spck ", " scl ", " clk clock ", " wrx "},
    [ROLE_SPI_DATA] = {" mosi copi spda ", " sda sdi sdin sdio ", "", " din si data "},
    [ROLE_SPI_MISO] = {" miso cipo ", " sdo ", "", " dout so "},
    /* "display_on" and "disp_en" are DE as often as they are this. */
    [ROLE_DISP] = {"", " disp dispon stbyb stby ", "", " stb dispen dispctrl "},
    [ROLE_SEL] = {"", "", "", " sel im if "},
    [ROLE_DATA] = {" rgb rgbdata pixeldata pixdata pxdata pdata ", " db pixel pix ",
                   " data dat d dq colour color ", " col databus parallelport "},
    [ROLE_RED] = {" red ", "", " r ", ""},
    [ROLE_GREEN] = {" green grn ", "", " g ", ""},
    [ROLE_BLUE] = {" blue blu ", "", " b ", ""},
};

/* What the words around the role's say. */
struct context {
    bool display, serial, negated, strange_prefix, strange_suffix;
    uint32_t family;
    int bonus;
    int number;
};

/* Returns false for a word that has no known meaning here. */
static bool weigh_word(struct context *context, const struct words *words, unsigned index,
                       bool is_suffix, enum role role)
{
    bool vector = 1u << role & ROLES_VECTOR;
    /* "rst_pix" and "vga_rst" reset a part of the design. */
    if (role == ROLE_RESET_N && word_in(WORDS_VIDEO, words, index))
        return false;
    if (word_in(WORDS_PANEL WORDS_VIDEO, words, index))
        context->display = true;
    else if (word_in(" spi ", words, index))
        context->serial = true;
    else if (word_in(WORDS_OUTPUT, words, index))
        context->bonus += is_suffix || index == 0;
    else if (role == ROLE_DC && is_suffix &&
             word_in(" sw switch sel select ctl ctrl flag ", words, index))
        return true;
    else if (word_in(WORDS_FILLER, words, index) || (!vector && word_in(" r ", words, index)))
        context->bonus--;
    else if (!vector && word_in(is_suffix ? " n b l x " : " n ", words, index))
        context->negated = true;
    else if (!is_suffix || role == ROLE_DOTCLK) /* "lcd2_hs", "clk_25mhz" */
        return word_number(words, index) >= 0 || (is_suffix && word_in(" m mhz ", words, index));
    else
        return false;
    return true;
}

static struct context weigh_context(const struct words *words, unsigned first, unsigned last,
                                    enum role role)
{
    struct context context = {.number = -1};
    if (1u << role & ROLES_VECTOR && last + 1 < words->count)
        context.number = word_number(words, last + 1);
    for (unsigned i = 0; i < first; i++)
        context.strange_prefix |= !weigh_word(&context, words, i, false, role);
    for (unsigned i = last + 1 + (context.number >= 0); i < words->count; i++)
        context.strange_suffix |= !weigh_word(&context, words, i, true, role);
    for (unsigned i = 0; i < words->count; i++)
        if (i < first || i > last)
            context.family = family_add(context.family, words, i);
    return context;
}

static const char *word_list(enum role role, enum strength strength)
{
    const struct vocabulary *vocabulary = &vocabularies[role];
    const char *const lists[] = {vocabulary->pin_only, vocabulary->vague, vocabulary->brief,
                                 vocabulary->clear};
    return lists[strength];
}

static struct name_match match_words(const struct words *words, unsigned first, unsigned last,
                                     enum role role, bool probed)
{
    int strength = STRENGTH_CLEAR;
    char mark = 0;
    while (strength >= 0 &&
           !(mark = find_in(word_list(role, (enum strength)strength), words, first, last)))
        strength--;
    if (!mark)
        return (struct name_match){0};
    struct context context = weigh_context(words, first, last, role);
    bool on_spi = 1u << role & (ROLES_SPI | ROLE(DC) | ROLE(RESET_N));
    if (context.strange_suffix || (context.serial && !on_spi))
        return (struct name_match){0};

    int rank = 10 * strength + context.bonus;
    enum strength among_kin = strength == STRENGTH_VAGUE ? STRENGTH_VAGUE : STRENGTH_SHORT;
    if (context.strange_prefix) {
        /* "sys_clk" may be the pixel clock, but "fifo_data" is not the pixels. */
        strength -= strength > STRENGTH_VAGUE || (strength && role != ROLE_DOTCLK);
        rank -= 15;
    } else if (context.display || context.serial) {
        strength = STRENGTH_CLEAR;
        rank += 30;
    } else if (strength == STRENGTH_NONE && probed) {
        strength = STRENGTH_SHORT;
    }
    /* Sync polarities are the profile's business, and the other "_n" pins are active low anyway. */
    bool inverted = mark == '~';
    if (inverted || role == ROLE_POWER || role == ROLE_BACKLIGHT)
        inverted ^= context.negated;
    return (struct name_match){
        .strength = (enum strength)strength,
        .rank = rank,
        .pin_like = context.display || context.bonus > 0,
        .inverted = inverted,
        .foreign = context.strange_prefix,
        .has_filler = context.bonus < 0,
        .number = context.number,
        .family = context.family,
        .among_kin = among_kin,
    };
}

static size_t slot_of(const struct name_index *index, const char *text, size_t length)
{
    size_t hash = 0;
    while (length--)
        hash = 37 * hash + (unsigned char)*text++;
    return hash % COUNT_OF(index->roles);
}

void name_index_build(struct name_index *index)
{
    *index = (struct name_index){{0}};
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        for (unsigned strength = 0; strength <= STRENGTH_CLEAR; strength++) {
            const char *word = word_list(role, strength);
            for (size_t length; (length = strcspn(word += strspn(word, " ~"), " ")); word += length)
                index->roles[slot_of(index, word, length)] |= 1u << role;
        }
    }
}

/* Improves the matches with words `first` to `last`, and returns the roles that may know those. */
static uint32_t match_run(const struct name_index *index, const struct words *words, unsigned first,
                          unsigned last, bool probed, struct name_match matches[ROLE_COUNT])
{
    unsigned start = words->starts[first];
    uint32_t roles =
        index->roles[slot_of(index, words->letters + start, words->starts[last + 1] - start)];
    for (uint32_t rest = roles; rest; rest &= rest - 1) {
        enum role role = (enum role)__builtin_ctz(rest);
        struct name_match match = match_words(words, first, last, role, probed);
        if (!matches[role].among_kin || match.strength > matches[role].strength ||
            (match.among_kin && match.strength == matches[role].strength &&
             match.rank > matches[role].rank))
            matches[role] = match;
    }
    return roles;
}

bool name_classify(const struct name_index *index, const char *name, bool probed,
                   struct name_match matches[ROLE_COUNT])
{
    struct words words;
    if (!split_words(&words, name))
        return false;
    memset(matches, 0, ROLE_COUNT * sizeof *matches);
    uint32_t roles = 0;
    for (unsigned first = 0; first < words.count; first++)
        for (unsigned last = first; last < words.count && last < first + MAX_RUN; last++)
            roles |= match_run(index, &words, first, last, probed, matches);

    bool any = false;
    for (; roles; roles &= roles - 1) {
        enum role role = (enum role)__builtin_ctz(roles);
        struct name_match *match = &matches[role];
        if (role < ROLE_RED && strcasecmp(name, role_name(role)) == 0) {
            enum strength strength = match->strength ? match->strength : STRENGTH_SHORT;
            *match =
                (struct name_match){strength, OWN_RANK, true, .number = -1, .among_kin = strength};
        }
        /* In capitals, "ENABLE" is a datasheet's pin and no testbench's switch. */
        if (role == ROLE_DE && strcmp(name, "ENABLE") == 0)
            match->strength = STRENGTH_SHORT;
        any |= match->among_kin != STRENGTH_NONE;
    }
    return any;
}
