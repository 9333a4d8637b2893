/* Telling I2C from SPI, and finding an SPI display's wires among an analyser's channels. */
#include <string.h>

#include "host/base/text.h"
#include "tests/support/capture_probe.h"
#include "tests/support/unit.h"

enum wire { CLOCK, DATA, SELECT, DC, WIRES };

struct recording {
    char text[32768];
    unsigned time;
};

static const uint8_t bytes[] = {0x2A, 0x00, 0x13, 0x55, 0xEF, 0x2C, 0xA6, 0x39};

static void set(struct recording *recording, enum wire wire, unsigned level)
{
    text_append(recording->text, sizeof recording->text, "#%u %uw%d ", recording->time++, level & 1,
                wire);
}

/* A wire with no name is not recorded. All start high. */
static void start(struct recording *recording, const char *const names[WIRES])
{
    *recording = (struct recording){"$timescale 1us $end ", 1};
    for (int wire = WIRES; wire-- > 0;)
        if (names[wire])
            text_append(recording->text, sizeof recording->text, "$var wire 1 w%d %s $end ", wire,
                        names[wire]);
    text_append(recording->text, sizeof recording->text,
                "$enddefinitions $end #0 1w0 1w1 1w2 1w3 ");
}

static void send_bits(struct recording *recording, unsigned word, int bits)
{
    while (bits-- > 0) {
        set(recording, CLOCK, 0);
        set(recording, DATA, word >> bits);
        set(recording, CLOCK, 1);
    }
}

/* Two transfers of four acknowledged bytes. */
static const char *i2c(const char *const names[WIRES])
{
    static struct recording recording;
    start(&recording, names);
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        if (i % 4 == 0)
            set(&recording, DATA, 0);
        send_bits(&recording, bytes[i] << 1, 9);
        if (i % 4 < 3)
            continue;
        send_bits(&recording, 0, 1);
        set(&recording, DATA, 1);
        recording.time += 50;
    }
    return recording.text;
}

/* Two commands with their parameters, in mode 3. Nine bits carry D/C first. */
static const char *spi(const char *const names[WIRES], int bits)
{
    static struct recording recording;
    start(&recording, names);
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        unsigned is_data = i % 5 != 0;
        set(&recording, DC, is_data);
        set(&recording, SELECT, 0);
        send_bits(&recording, is_data << 8 | bytes[i], bits);
        set(&recording, SELECT, 1);
        recording.time += 20;
    }
    return recording.text;
}

static const struct profile spi4 = {.bus = BUS_SPI, .data_bits = 8};

START_TEST(i2c_is_called_that_and_not_offered_as_spi)
{
    static const char *const names[][WIRES] = {
        {"SCL", "SDA"}, {"D3", "D5", "D0"}, {"oled_scl", "oled_sda"}};
    const struct probed *probed =
        probe_text(i2c(names[_i / 2]), WITH(.profile = _i % 2 ? &spi4 : NULL));
    assert_holds(probed->err.message, "this is an I2C capture");
    assert_holds(probed->err.message, names[_i / 2][DATA]);
    ck_assert_ptr_null(strstr(probed->err.message, "spi_"));
}
END_TEST

static const struct {
    const char *names[WIRES];
    int bits;
    const char *said;
} displays[] = {
    {{"SCL", "SDA", "CS", "DC"}, 8, "dc=DC spi_cs_n=CS spi_clk=SCL spi_data=SDA\n"},
    {{"SCL", "SDA"}, 9, "Signals: spi_clk=SCL spi_data=SDA\n"},
    {{"D2", "D0", "D3", "D1"}, 8, "dc=D1 spi_cs_n=D3 spi_clk=D2 spi_data=D0\n"},
    {{"D0", "D1", "D2"}, 9, "Signals: spi_cs_n=D2 spi_clk=D0 spi_data=D1\n"},
};

START_TEST(an_spi_display_is_found_under_any_names)
{
    const struct probed *probed = probe_text(spi(displays[_i / 2].names, displays[_i / 2].bits),
                                             WITH(.profile = _i % 2 ? &spi4 : NULL));
    assert_holds(probed->failed ? probed->err.message : probed->notes, displays[_i / 2].said);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, i2c_is_called_that_and_not_offered_as_spi, 0, 6);
    tcase_add_loop_test(tests, an_spi_display_is_found_under_any_names, 0, 2 * COUNT_OF(displays));
}
