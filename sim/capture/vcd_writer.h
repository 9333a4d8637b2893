/* Writes pin samples as a VCD, in picoseconds, under the names of host/base/pins.h. */
#ifndef DOTCLK_CAPTURE_VCD_WRITER_H
#define DOTCLK_CAPTURE_VCD_WRITER_H

#include <stdio.h>

#include "host/base/error.h"
#include "host/base/pins.h"

struct vcd_writer;

/* `data` and `sel` are as wide as their bits in `present`. The caller closes the stream. */
struct vcd_writer *vcd_writer_new(FILE *stream, uint64_t present, struct error *err);
struct pin_sink vcd_writer_sink(struct vcd_writer *writer);

/* Writes the closing time stamp and frees the writer. NULL is harmless. */
void vcd_writer_finish(struct vcd_writer *writer, int64_t end_ps);

#endif
