/* What a test can ask of the emulator. Times are in milliseconds. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/ftdi/bus.h"

#define IS(name) (strcmp(key, name) == 0)

static int choose(const char *word, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (words[i] && strcmp(word, words[i]) == 0)
            return (int)i;
    return -1;
}

/* As another program may leave the channel. */
static void leave_used(struct chip *chip)
{
    struct channel *channel = chip_board_channel(chip);
    channel->bit_mode = BIT_MODE_MPSSE;
    channel->line_format = 0x1207; /* 7E2 */
    channel->flow = FLOW_XON_XOFF;
    channel->latency_ms = 200;
}

static bool set_chip(struct chip *chip, const char *key, const char *value, double number)
{
    static const char *const fpgas[] = {"ours", "blank", "echo", "chatter"};
    if (IS("fpga") && choose(value, fpgas, COUNT_OF(fpgas)) >= 0)
        chip->fpga = (enum fpga)choose(value, fpgas, COUNT_OF(fpgas));
    else if (IS("permitted"))
        chip->permitted = number != 0;
    else if (IS("serial"))
        snprintf(chip->identity.serial, sizeof chip->identity.serial, "%s", value);
    else if (IS("title"))
        snprintf(chip->identity.title, sizeof chip->identity.title, "%s", value);
    else if (IS("used"))
        leave_used(chip);
    else if (IS("leaky"))
        chip->leaky = number != 0;
    else if (IS("stale")) /* that many random bytes wait for the host */
        for (unsigned i = 0; i < (unsigned)number; i++)
            chip_hold(chip, &(uint8_t){(uint8_t)(256 * noise_random(&chip->to_host))}, 1);
    else if (IS("baud-error"))
        chip->baud_error = number;
    else if (IS("noisy-when-slow"))
        chip->noisy_when_slow = number != 0;
    else if (IS("useless-when-fast"))
        chip->useless_when_fast = number != 0;
    else
        return false;
    chip_update_pins(chip);
    return true;
}

static bool set_eeprom(struct chip *chip, const char *key, double number)
{
    if (IS("eeprom")) /* its first word */
        chip_program(chip, (uint16_t)number);
    else if (IS("writable-words")) /* With none, a blank one is as good as not fitted. */
        chip->writable_words = (unsigned)number;
    else if (IS("reset")) /* The chip reads it again, and keeps its address. */
        chip_reset(chip);
    else
        return false;
    chip_update_pins(chip);
    return true;
}

/* flip, drop or repeat, with -out (to the board) or -in (to the host): the chance for a byte. */
static bool set_noise(struct chip *chip, const char *key, double chance)
{
    static const char *const keys[] = {"flip-out", "drop-out", "repeat-out",
                                       "flip-in",  "drop-in",  "repeat-in"};
    double *chances[] = {&chip->to_board.flip, &chip->to_board.drop, &chip->to_board.repeat,
                         &chip->to_host.flip,  &chip->to_host.drop,  &chip->to_host.repeat};
    int which = choose(key, keys, COUNT_OF(keys));
    for (int i = 0; i < (int)COUNT_OF(keys); i++)
        if (i == which || IS("quiet"))
            *chances[i] = chance;
    return which >= 0 || IS("quiet");
}

static bool set_mishap(struct bus *bus, const char *key, double number)
{
    static const char *const keys[] = {[MISHAP_NONE] = "calm",
                                       [MISHAP_KILL] = "kill-at",
                                       [MISHAP_UNPLUG] = "unplug-at",
                                       [MISHAP_STALL] = "stall-at",
                                       [MISHAP_SILENCE] = "silence-at"};
    int mishap = choose(key, keys, COUNT_OF(keys));
    if (mishap < 0)
        return false;
    bus->mishap = (enum mishap)mishap;
    bus->mishap_after_s = number * 1e-3;
    bus->mishap_at_s = INFINITY;
    bus->stall_ends_s = 0;
    return true;
}

static bool set_bus(struct bus *bus, const char *key, double number)
{
    if (IS("run")) { /* A snapshot is then of a frame that ended in this time. */
        image_free(&bus->rig.last_frame);
        rig_run(&bus->rig, number * 1e-3);
    } else if (IS("plugged")) {
        bus_plug(bus, number != 0);
    } else if (IS("other") && bus->chip_count < MAX_CHIPS) { /* adds a chip of this product ID */
        size_t index = bus->chip_count++;
        chip_start(&bus->chips[index], &bus->rig, (uint16_t)number, (uint8_t)(index + 1), false);
    } else if (IS("seed")) {
        noise_seed(&bus->dice, 3 * (uint32_t)number);
        noise_seed(&bus->chips->to_board, 3 * (uint32_t)number + 1);
        noise_seed(&bus->chips->to_host, 3 * (uint32_t)number + 2);
    } else if (IS("pauses")) { /* a seed, or 0 for none */
        bus->pauses = number != 0;
        sim_board_set_fifo_pauses(bus->rig.usb.sim, (uint32_t)number);
    } else if (IS("cut-clkout")) {
        sim_board_cut_clkout(bus->rig.usb.sim);
    } else if (IS("stall-for")) {
        bus->stall_s = number * 1e-3;
    } else {
        return false;
    }
    return true;
}

/* These are for the chip that was added last, or with none for the board's. */
static bool set_last_chip(struct bus *bus, const char *key, double number)
{
    struct chip *chip = &bus->chips[bus->chip_count - 1];
    if (IS("pins"))
        chip->low_pins = (uint8_t)number;
    else if (IS("last-plugged"))
        chip->plugged = number != 0;
    else if (IS("last-permitted"))
        chip->permitted = number != 0;
    else if (IS("touch-channel"))
        chip->bench_channel = number != 0;
    else
        return false;
    return true;
}

/* Gives the last chip a new XPT2046 module and screen, with settings as for `--touch-device sim:`.
 */
static int fit_bench(struct bus *bus, const char *settings, struct error *err)
{
    struct chip *chip = &bus->chips[bus->chip_count - 1];
    chip->bench = &bus->benches[bus->chip_count - 1];
    touch_bench_start(chip->bench);
    return touch_bench_set(chip->bench, settings, err);
}

static void judge_benches(struct bus *bus)
{
    for (size_t i = 0; i < bus->chip_count; i++) {
        const char *fault = bus->chips[i].bench ? touch_bench_finish(bus->chips[i].bench) : NULL;
        if (fault)
            rig_complain(&bus->rig, fault);
    }
}

static void print_touch_state(const struct bus *bus, FILE *out)
{
    unsigned stray = 0, driven = 0;
    unsigned long long conversions = 0;
    for (const struct chip *chip = bus->chips; chip < bus->chips + bus->chip_count; chip++) {
        stray += chip->stray_mpsse;
        driven |= chip->bench ? chip->bench->engine.outputs : 0;
        conversions += chip->bench ? chip->bench->chip.conversions : 0;
    }
    fprintf(out, "\"stray_mpsse\": %u, \"touch_pins_driven\": %u, \"conversions\": %llu", stray,
            driven, conversions);
}

static void print_state(struct bus *bus, FILE *out)
{
    struct chip *chip = bus->chips;
    const struct channel *channel = chip_board_channel(chip);
    unsigned others = 0;
    for (size_t i = 1; i < bus->chip_count; i++)
        others += bus->chips[i].requests;
    fprintf(out,
            "{\"claimed\": %d, \"claim_lasted_s\": %.6f, \"kernel_driver\": %d, "
            "\"latency_ms\": %u, \"baud\": %.0f, \"bit_mode\": %u, \"requests\": %u, "
            "\"requests_to_others\": %u, \"bytes_written\": %llu, \"damaged_bytes\": %u, "
            "\"mishaps\": %u, \"opens\": %u, ",
            channel->owner >= 0, bus->claim_lasted_s, channel->kernel_driver, channel->latency_ms,
            channel->baud, channel->bit_mode, chip->requests, others,
            (unsigned long long)chip->bytes_written, chip->to_board.hits + chip->to_host.hits,
            bus->mishaps, chip->opens);
    print_touch_state(bus, out);
    fputs("}\n", out);
}

int bus_setting(struct bus *bus, char *setting, FILE *out, struct error *err)
{
    const char *key = strsep(&setting, "="), *value = setting ? setting : "";
    double number = strtod(value, NULL);
    if (IS("snapshot"))
        return rig_snapshot(&bus->rig, value, err);
    if (IS("touch"))
        return fit_bench(bus, value, err);
    if (IS("stop")) {
        bus->stopping = true;
        judge_benches(bus);
        return rig_finish(&bus->rig, value, err);
    }
    if (IS("state"))
        print_state(bus, out);
    else if (!set_chip(bus->chips, key, value, number) && !set_noise(bus->chips, key, number) &&
             !set_eeprom(bus->chips, key, number) && !set_mishap(bus, key, number) &&
             !set_bus(bus, key, number) && !set_last_chip(bus, key, number))
        return FAIL(err, STATUS_USAGE, "no setting '%s=%s'", key, value);
    return 0;
}
