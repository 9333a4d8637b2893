#include "host/cli/play/simulation.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/capture/expectation.h"
#include "sim/capture/vcd_writer.h"
#include "sim/check/checker.h"

/* Two conversions from the same YUV values differ only by their rounding. */
#define SAME_YUV_DB 45

struct simulation {
    struct sim_board *board;
    struct checker *checker;
    struct vcd_writer *vcd;
    struct report *report;
    bool compares_own_picture;

    struct tally tally;
    struct image last_frame;
    struct image expected; /* the checker holds this, so it changes in place */
    struct image source;   /* of which `expected` may be a reduction */
    bool reduced;
};

static void on_frame(void *context, const struct image *frame, double time_s)
{
    struct simulation *simulation = context;
    struct error ignored;
    tally_see(&simulation->tally, frame, time_s);
    image_free(&simulation->last_frame);
    (void)image_copy(&simulation->last_frame, frame, &ignored);
}

static int connect_checker(struct simulation *simulation, const struct drive_setup *setup,
                           const struct simulation_options *options, struct error *err)
{
    const struct profile *profile = setup->profile;
    struct check_options check = {
        .source = sim_board_source(simulation->board),
        .expect = simulation->compares_own_picture ? &simulation->expected : options->expect,
        .on_frame = on_frame,
        .context = simulation,
        .is_driver = true,
    };
    if (setup_is_yuv(setup))
        check.min_psnr_db = options->expect ? expectation_min_psnr_db(profile) : SAME_YUV_DB;
    if (image_create(&simulation->expected, profile->width, profile->height, err) < 0)
        return -1;
    simulation->checker = checker_new(profile, &check, simulation->report, err);
    if (!simulation->checker)
        return -1;
    sim_board_watch(simulation->board, checker_sink(simulation->checker));
    if (!options->vcd)
        return 0;
    simulation->vcd = vcd_writer_new(options->vcd, check.source.present, err);
    if (!simulation->vcd)
        return -1;
    sim_board_watch(simulation->board, vcd_writer_sink(simulation->vcd));
    return 0;
}

struct simulation *simulation_new(const struct drive_setup *setup,
                                  const struct simulation_options *options, struct report *report,
                                  struct error *err)
{
    struct simulation *simulation = calloc(1, sizeof *simulation);
    if (!simulation) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    simulation->report = report;
    simulation->compares_own_picture =
        options->shows_pictures && !options->expect && setup->profile->brightness > 0;
    simulation->tally.min_psnr_db = setup_is_yuv(setup) ? SAME_YUV_DB : INFINITY;
    simulation->board = sim_board_new(setup->board, setup->profile, err);
    if (simulation->board && connect_checker(simulation, setup, options, err) == 0)
        return simulation;
    simulation_free(simulation);
    return NULL;
}

void simulation_free(struct simulation *simulation)
{
    if (!simulation)
        return;
    if (simulation->board) {
        vcd_writer_finish(simulation->vcd, sim_board_now_ps(simulation->board));
        sim_board_free(simulation->board);
    }
    if (simulation->checker)
        checker_free(simulation->checker);
    tally_free(&simulation->tally);
    image_free(&simulation->last_frame);
    image_free(&simulation->expected);
    image_free(&simulation->source);
    free(simulation);
}

struct sim_board *simulation_board(struct simulation *simulation)
{
    return simulation->board;
}

int simulation_expect(struct simulation *simulation, const struct frame *frame,
                      const struct drive_setup *setup, struct error *err)
{
    struct image shown;
    image_free(&simulation->source);
    if (image_copy(&simulation->source, &frame->source, err) < 0 ||
        frame_shown(frame, setup, &shown, err) < 0)
        return -1;
    if (image_bytes(&shown) == image_bytes(&simulation->expected))
        memcpy(simulation->expected.rgb, shown.rgb, image_bytes(&shown));
    simulation->reduced = frame->reduced;
    tally_expect(&simulation->tally, &shown);
    return 0;
}

const struct tally *simulation_tally(const struct simulation *simulation)
{
    return &simulation->tally;
}

const struct image *simulation_last_frame(const struct simulation *simulation)
{
    return &simulation->last_frame;
}

/* The checker compared the panel with what was stored. The user wants to know how near it came to
 * what they gave. */
static void compare_with_source(const struct simulation *simulation)
{
    struct report *report = simulation->report;
    if (report->match == PICTURE_DIFFERS || report->match == PICTURE_NOT_COMPARED ||
        image_bytes(&report->picture) != image_bytes(&simulation->source))
        return;
    report->psnr_db = image_psnr(&report->picture, &simulation->source);
    report->match = isinf(report->psnr_db) ? PICTURE_EXACT : PICTURE_REDUCED;
}

static void judge_sequence(const struct simulation *simulation)
{
    const struct tally *tally = &simulation->tally;
    bool torn = tally->torn > 0;
    if (tally->sent < 2 && !(torn && tally->shown > 0))
        return;
    struct check *check = report_add_rule(simulation->report, "frames_in_order");
    check->failures = tally->sent - tally->shown + (torn ? tally->torn : 0);
    check->verdict = check->failures > 0 ? VERDICT_FAIL : VERDICT_PASS;
    if (torn)
        check->first_failure_s = tally->first_torn_s;
    snprintf(check->detail, sizeof check->detail,
             "%" PRIu64 " of %" PRIu64 " pictures were seen whole and in order; %" PRIu64
             " frames were torn",
             tally->shown, tally->sent, tally->torn);
}

int simulation_finish(struct simulation *simulation, struct error *err)
{
    int64_t end_ps = sim_board_now_ps(simulation->board);
    vcd_writer_finish(simulation->vcd, end_ps);
    simulation->vcd = NULL;
    if (checker_finish(simulation->checker, end_ps, err) < 0)
        return -1;
    if (simulation->compares_own_picture)
        compare_with_source(simulation);
    if (simulation->tally.frames > 0)
        judge_sequence(simulation);
    return 0;
}
