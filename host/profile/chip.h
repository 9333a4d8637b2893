/* What a profile says of its controller's own commands and registers. */
#ifndef DOTCLK_PROFILE_CHIP_H
#define DOTCLK_PROFILE_CHIP_H

#include <stdbool.h>
#include <stdint.h>

#define CHIP_FIELD_PARAMETERS 8

/* Some bits of one parameter of a command, or of a register. */
struct chip_field {
    bool is_given; /* if only as "none", which leaves `mask` 0 */
    uint8_t parameter;
    uint16_t code, mask;
};

#define CODE_LIST_MAX 16

struct code_list {
    bool is_given; /* if only as "none" */
    bool is_doubtful;
    uint16_t count;
    uint16_t codes[CODE_LIST_MAX];
};

struct dcs_settings {
    uint8_t id_command;
    uint8_t id_length; /* 0 if the chip has no device code */
    uint8_t id[8];
    uint8_t rotation[4];  /* the address mode (36h) at 0, 90, 180 and 270 degrees clockwise */
    double refresh_hz[8]; /* by frame-rate code; all 0 if unknown */
    uint8_t refresh_command, refresh_at_reset;
    unsigned porch_lines; /* lines of each refresh in which TE is high */
    bool inverted;        /* the glass shows true colours after 21h, and not after 20h */
    bool states_inversion;
    uint8_t unused_mode_bits;      /* of 36h */
    uint8_t pixel_format_at_reset; /* 3Ah; 0 if unknown */

    struct code_list parallel_depths, serial_depths; /* bits a pixel; with none given, any */
    struct code_list reads;                          /* the maker's commands that answer a byte */
    struct chip_field lock;
    struct code_list
        locked_from;           /* the first code that is ignored, for each value of `lock` from 1 */
    struct chip_field standby; /* enters deep standby */
    struct chip_field wrap;    /* while 0, pixels past the window's end are dropped */
    struct chip_field te_interval; /* refreshes that TE leaves out between pulses */
    struct chip_field pixel_pair;  /* 18 bits take two strobes of a 16-bit bus */
    struct chip_field video_port;  /* hands the memory or its timing to the video port */
    char names[256][40];           /* of the maker's commands, by code */
};

/* A video controller with 16-bit registers. */
struct indexed_settings {
    uint32_t read_flag;       /* ORed with either prefix in a read */
    struct chip_field format; /* until it is written, the straps stand for it */
    struct code_list formats; /* an enum pixel_format for each of its values */
    struct code_list clocks;  /* and a line's clocks of picture, or 0 for the glass's width */
    struct chip_field pal;
    struct code_list pal_lines; /* lines of picture in a 625-line field, for each of its values */
    struct chip_field h_start;  /* in picture elements */
    struct chip_field h_trim;   /* clocks added to it, where an element takes several */
    struct chip_field v_start;
};

static inline bool chip_field_is_in(const struct chip_field *field, uint32_t code,
                                    unsigned parameter)
{
    return field->mask != 0 && field->code == code && field->parameter == parameter;
}

/* Its bits of a parameter or a register, moved to the bottom; 0 for a field that there is not. */
static inline unsigned chip_field_value(const struct chip_field *field, uint32_t word)
{
    return field->mask ? (word & field->mask) >> __builtin_ctz(field->mask) : 0;
}

static inline bool code_list_has(const struct code_list *list, uint32_t code)
{
    for (unsigned i = 0; i < list->count; i++)
        if (list->codes[i] == code)
            return true;
    return false;
}

#endif
