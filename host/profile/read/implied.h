/* What a profile leaves unsaid of its controller, filled in from the files of host/controllers. */
#ifndef DOTCLK_PROFILE_READ_IMPLIED_H
#define DOTCLK_PROFILE_READ_IMPLIED_H

#include "host/profile/profile.h"

/* Each file whose [options] allow the profile's settings gives the keys that are still unset. */
int implied_apply(struct profile *profile, struct error *err);

#endif
