#include "sim/model/video_controller.h"

#include "host/base/text.h"

#define PAYLOAD UINT32_C(0xFFFF)

void video_controller_reset(struct video_controller *controller, const struct profile *profile,
                            int32_t straps)
{
    const int32_t unknown = CONTROLLER_UNKNOWN;
    *controller = (struct video_controller){profile, straps,  unknown, unknown,
                                            unknown, unknown, unknown, unknown};
}

static void write_register(struct video_controller *controller, int32_t value)
{
    const struct indexed_settings *chip = &controller->profile->indexed;
    const struct chip_field *fields[] = {&chip->format, &chip->pal, &chip->h_start, &chip->h_trim,
                                         &chip->v_start};
    int32_t *registers[] = {&controller->format, &controller->pal, &controller->h_start,
                            &controller->h_trim, &controller->v_start};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (chip_field_is_in(fields[i], (uint32_t)controller->index, 0))
            *registers[i] = value;
}

enum word_kind video_controller_take(struct video_controller *controller, uint32_t word)
{
    const struct spi_settings *spi = &controller->profile->spi;
    uint32_t prefix = word & ~PAYLOAD, read_flag = controller->profile->indexed.read_flag;
    int32_t payload = (int32_t)(word & PAYLOAD);
    if (prefix == spi->index_prefix) {
        controller->index = payload;
        return WORD_INDEX;
    }
    if (prefix == spi->value_prefix) {
        write_register(controller, payload);
        return WORD_VALUE;
    }
    bool is_read =
        prefix == (spi->value_prefix | read_flag) || prefix == (spi->index_prefix | read_flag);
    return is_read ? WORD_READ : WORD_FOREIGN;
}

static int32_t value_of(const struct chip_field *field, int32_t word)
{
    return word == CONTROLLER_UNKNOWN ? word : (int32_t)chip_field_value(field, (uint32_t)word);
}

static int32_t look_up(const struct code_list *list, int32_t value)
{
    return value >= 0 && value < list->count ? list->codes[value] : CONTROLLER_UNKNOWN;
}

bool video_controller_mode(const struct video_controller *controller, struct input_mode *mode)
{
    static const char *const names[] = {
        [FORMAT_PARALLEL] = "parallel RGB",  [FORMAT_SERIAL_RGB] = "serial RGB",
        [FORMAT_YUV_CR_FIRST] = "Cr Y Cb Y", [FORMAT_YUV_CB_FIRST] = "Cb Y Cr Y",
        [FORMAT_BT656] = "BT.656",
    };
    const struct indexed_settings *chip = &controller->profile->indexed;
    int32_t code = controller->format == CONTROLLER_UNKNOWN
                       ? controller->straps
                       : value_of(&chip->format, controller->format);
    int32_t format = look_up(&chip->formats, code), clocks = look_up(&chip->clocks, code);
    if (format == CONTROLLER_UNKNOWN || !chip->format.mask)
        return false;
    *mode = (struct input_mode){(enum pixel_format)format, clocks > 0 ? (unsigned)clocks : 0, ""};
    text_append(mode->name, sizeof mode->name, "%s", names[format]);
    /* Each sample of luma takes two clocks. */
    if (clocks > 0 && format >= FORMAT_YUV_CR_FIRST)
        text_append(mode->name, sizeof mode->name, " with %d samples", clocks / 2);
    return true;
}

int32_t video_controller_pal_lines(const struct video_controller *controller)
{
    const struct indexed_settings *chip = &controller->profile->indexed;
    return look_up(&chip->pal_lines, value_of(&chip->pal, controller->pal));
}

int32_t video_controller_h_start(const struct video_controller *controller,
                                 enum pixel_format format)
{
    const struct indexed_settings *chip = &controller->profile->indexed;
    int32_t porch = value_of(&chip->h_start, controller->h_start);
    int32_t trim = value_of(&chip->h_trim, controller->h_trim);
    if (format == FORMAT_PARALLEL || porch == CONTROLLER_UNKNOWN)
        return porch;
    return porch * (format == FORMAT_SERIAL_RGB ? 3 : 4) + (trim > 0 ? trim : 0);
}

int32_t video_controller_v_start(const struct video_controller *controller)
{
    return value_of(&controller->profile->indexed.v_start, controller->v_start);
}
