#include "host/cli/touch/table.h"

#include <math.h>

static void print_marks(const struct touch_survey *survey, const struct profile *profile)
{
    puts("\nmark     x     y  raw X  raw Y    Z1    Z2   contact  error x  error y\n"
         "----  ----  ----  -----  -----  ----  ----  --------  -------  -------");
    for (size_t i = 0; i < TOUCH_MARKS; i++) {
        const struct touch_mark *mark = &survey->marks[i];
        char contact[24] = "-";
        double share = xpt2046_contact_share(mark->raw), ohms = touch_contact_ohms(mark, profile);
        if (!isnan(ohms))
            snprintf(contact, sizeof contact, "%.0f ohm", ohms);
        else if (!isnan(share))
            snprintf(contact, sizeof contact, "%.2f Rx", share);
        printf("%4zu  %4d  %4d  %5u  %5u  %4u  %4u  %8s  %+7.1f  %+7.1f\n", i + 1, mark->place[0],
               mark->place[1], mark->raw[TOUCH_X], mark->raw[TOUCH_Y], mark->raw[TOUCH_Z1],
               mark->raw[TOUCH_Z2], contact, mark->error[0], mark->error[1]);
    }
    puts("\nPlaces and errors are in pixels. The harder the press, the lower the contact.");
    if (!profile->touch_x_ohms)
        puts("Rx is the resistance from X+ to X-; --set touch_x_ohms=N gives the contact in ohms.");
}

static void print_linearity(const struct touch_survey *survey, double limit)
{
    printf("\nLinearity: %.2f %% at mark %zu, with the error of your aim; ",
           100 * survey->linearity, survey->worst_mark + 1);
    if (limit > 0)
        printf("%s the datasheet's %s\n", survey->linearity > limit ? "OVER" : "within",
               quantity_format(limit, UNIT_RATIO).text);
    else
        puts("the datasheet states no limit");
}

void print_touch_table(const struct touch_survey *survey, const struct profile *profile)
{
    print_marks(survey, profile);
    print_linearity(survey, profile->touch_linearity);
    puts("\nCalibration matrix, from raw readings to pixels:");
    for (int axis = 0; axis < 2; axis++) {
        const double *row = survey->matrix[axis];
        printf("  %c = %+.6f X %+.6f Y %+8.3f\n", "xy"[axis], row[0], row[1], row[2]);
    }
    printf("For libinput, in a udev rule:\n  ENV{LIBINPUT_CALIBRATION_MATRIX}=\"%s\"\n",
           touch_say_libinput(survey).text);
    printf("For tslib, as /etc/pointercal:\n  %s\n", touch_say_pointercal(survey).text);
}
