/* Laying the sections of a file that apply over a profile. */
#ifndef DOTCLK_PROFILE_READ_LAYERS_H
#define DOTCLK_PROFILE_READ_LAYERS_H

#include "host/profile/read/selection.h"

/* Requests go in a pass of their own, once the limits and targets that they bear on are known. */
enum layer_pass { PASS_DEFINITIONS, PASS_REQUESTS };

/* Fails for a misspelt key, whichever mode it is in. */
int layers_check_keys(const struct document *document, struct error *err);

/* `selection` may be NULL for a document with no conditions. */
int layers_apply_document(struct profile *profile, const struct document *document,
                          const struct selection *selection, enum layer_pass pass,
                          struct error *err);

/* The first `refuse` that the selection meets, or NULL. */
const struct entry *layers_find_refusal(const struct document *document,
                                        const struct selection *selection);

#endif
