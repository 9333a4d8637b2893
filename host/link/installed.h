/* The files that are installed with dotclk: bitstreams, and the FT232H's EEPROM settings. */
#ifndef DOTCLK_LINK_INSTALLED_H
#define DOTCLK_LINK_INSTALLED_H

#include <limits.h>

#include "host/base/error.h"

/* Fills `path` with the file `name` from beside this executable, or else from ../share/dotclk/. */
int installed_find(char path[PATH_MAX], const char *name, struct error *err);

#endif
