/* Talks to a panel's controller. Each call powers the panel up if it is off, with the backlight
 * dark, and returns once it has run. drive_configure() comes first. */
#ifndef DOTCLK_DRIVE_CONTROLLER_H
#define DOTCLK_DRIVE_CONTROLLER_H

#include "host/drive/drive.h"
#include "host/profile/dcs.h"

#define CONTROLLER_MAX_REPLY_BYTES 1024

/* A command whose parameters are a first and a last column, page or row. */
struct step dcs_range_step(enum dcs_code command, unsigned first, unsigned last);

/* Sends one command, register or word, and waits as long as the profile asks after it. */
int controller_send(struct drive *drive, const struct step *step, struct error *err);

/* Sends a command and reads `count` bytes, without the dummy that precedes them. */
int controller_read(struct drive *drive, const struct step *step, uint8_t *reply, size_t count,
                    struct error *err);

enum identity { IDENTITY_MATCHES, IDENTITY_OTHER, IDENTITY_SILENT };

/* Reads the profile's dcs.id_length bytes. A panel that was off is reset but not initialised, so
 * that another chip is never given this one's voltages. */
int controller_identify(struct drive *drive, uint8_t *code, enum identity *identity,
                        struct error *err);

/* Sleep and standby turn the backlight off. Waking turns it on again if the panel still holds a
 * picture; waking from standby is a new power-up, which loses it. */
int controller_sleep(struct drive *drive, struct error *err);
int controller_standby(struct drive *drive, struct error *err);
int controller_wake(struct drive *drive, bool *lit, struct error *err);

/* Times a few pulses of TE. Fails with STATUS_LINK if they do not come. */
int controller_measure_refresh(struct drive *drive, double *hz, struct error *err);

#endif
