/* A fitted survey as it is reported: judged against the datasheet, and in the forms that drivers
 * take. */
#ifndef DOTCLK_TOUCH_FINDINGS_H
#define DOTCLK_TOUCH_FINDINGS_H

#include "host/report/wording.h"
#include "host/touch/survey.h"

/* The value of LIBINPUT_CALIBRATION_MATRIX, for a driver that reports 0 to 4095 on both axes. */
struct sentence touch_say_libinput(const struct touch_survey *survey);

/* The line of tslib's pointercal file. */
struct sentence touch_say_pointercal(const struct touch_survey *survey);

/* Between the plates; NAN if the profile lacks the X plate's resistance. */
double touch_contact_ohms(const struct touch_mark *mark, const struct profile *profile);

/* Adds the JSON's "touch", and the row touch_linearity if the profile has a limit for it. */
int touch_report(const struct touch_survey *survey, const struct profile *profile,
                 struct report *report, struct error *err);

#endif
