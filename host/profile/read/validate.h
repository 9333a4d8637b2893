/* The last step of reading: what follows from the file, and what in it cannot be true at once. */
#ifndef DOTCLK_PROFILE_READ_VALIDATE_H
#define DOTCLK_PROFILE_READ_VALIDATE_H

#include "host/profile/profile.h"

/* Fills in what can be derived, and checks the settings and tables against one another.
 * `data_bits` is 0 if the file did not give it. */
int validate_settings(struct profile *profile, struct notes *warnings, struct error *err);

/* The part of that which concerns the controller, once the bus and the size are known. */
int validate_controller(struct profile *profile, struct notes *warnings, struct error *err);

/* Fails, with an explanation, if no waveform could keep to every row. */
int validate_timing(struct profile *profile, struct notes *warnings, struct error *err);

#endif
