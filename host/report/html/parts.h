/* The parts of the HTML page. */
#ifndef DOTCLK_REPORT_HTML_PARTS_H
#define DOTCLK_REPORT_HTML_PARTS_H

#include "host/report/report.h"

void html_write_style(FILE *stream);

/* The measured range against the limits. Nothing if the row has no limit or typical value. */
void html_write_range(FILE *stream, const struct check *check);

/* A section with each timing diagram that the report has values for. Nothing if there is none. */
void html_write_diagrams(FILE *stream, const struct report *report);

/* The waveform around the first failure. Nothing if the check has no excerpt. */
void html_write_excerpt(FILE *stream, const struct check *check, struct pin_source source);

#endif
