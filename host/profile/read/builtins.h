/* Every mode of the built-in panels, far sooner than loading each by its name would give them. */
#ifndef DOTCLK_PROFILE_READ_BUILTINS_H
#define DOTCLK_PROFILE_READ_BUILTINS_H

#include "host/profile/profile.h"

/* The profile lasts only for the call. */
typedef void (*profile_visitor)(void *context, const struct profile *profile, bool is_default);

/* Goes panel by panel, with each option at its default. Leaves out the modes that are refused. */
int profile_visit_builtins(profile_visitor visit, void *context, struct error *err);

#endif
