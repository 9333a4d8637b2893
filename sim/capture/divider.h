/* Turns the samples of a design that runs on a fast clock into one clock cycle for each pixel. */
#ifndef DOTCLK_CAPTURE_DIVIDER_H
#define DOTCLK_CAPTURE_DIVIDER_H

#include "sim/capture/sampler.h"

/* A video bus has no read strobe, so that pin carries the enable as far as the divider. */
#define PIN_ENABLE PIN_RD_N

/* The pins are taken as they stand just before some of the fast clock's rising edges. */
struct division {
    double pixel_ps; /* a pixel's mean length; 0 if the clock is not divided */
    unsigned cycles; /* edges from one pixel to the next; 0 for each edge with PIN_ENABLE high */
    unsigned phase;  /* the first edge that is taken, counted from 0 */
};

/* Set the first two fields, and leave the rest zeroed. */
struct divider {
    struct division division;
    struct pin_sink sink;

    bool started;
    struct pin_sample input, output; /* the last of each */
    unsigned waited;                 /* edges since the last that was taken */
    uint64_t latched;                /* the levels at the last edge */
    uint64_t moved, glitched; /* pins that have changed once and twice since the last pixel */
    double due_ps;            /* when the next pixel would come at an even pace */
    size_t count;
    struct pin_sample batch[SAMPLER_BATCH];
};

/* The last pixel's clock may outlast the input. */
struct pin_sink divider_sink(struct divider *divider);

/* Passes on what the pins did after the last pixel, which tells a freeze from a switch-off. */
void divider_finish(struct divider *divider);

#endif
