#include "host/cli/play/player.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "host/report/json.h"

#define SLIDE_S 1.0

/* Quicker than this, a black frame between two pictures is worse than a reduced picture. */
#define MOVING_S 0.5

/* A long hold is slept in slices, so that a request to stop is heard; the last is left for the
 * next picture's upload. */
#define SLICE_S 0.2

/* Beyond the wait for a frame boundary, and the acknowledgement's way back. */
#define LATE_S 0.01

#define SIMULATION_STEP_S 250e-6
#define PICTURES_PER_STATUS 64

struct player {
    const struct drive_setup *setup;
    struct playlist list;
    struct play_options options;
    struct notes *warnings;
    struct drive *drive;
    struct port *port;
    struct simulation *simulation;
    const volatile sig_atomic_t *stop;

    struct frame frame;
    struct playlist_item item; /* the frame's origin; its image has moved to the frame */
    struct play_totals totals;
    bool warned_of_reduction;
    double psnr_db; /* of the last picture, where it was reduced */

    /* On the port's clock. */
    double due_s, fetched_s, first_shown_s;
    double owed_frames; /* by which a live source is ahead */
};

static bool must_stop(const struct player *player)
{
    return player->stop && *player->stop;
}

static double frame_time(const struct player *player)
{
    return setup_frames_time(player->setup, 1);
}

static int measure_reduction(struct player *player, struct error *err)
{
    struct image shown;
    if (frame_shown(&player->frame, player->setup, &shown, err) < 0)
        return -1;
    player->psnr_db = image_psnr(&shown, &player->frame.source);
    image_free(&shown);
    return 0;
}

static int warn_of_reduction(struct player *player, struct error *err)
{
    const struct frame *frame = &player->frame;
    const struct board *board = player->setup->board;
    if (!frame->reduced || player->warned_of_reduction)
        return 0;
    player->warned_of_reduction = true;
    if (measure_reduction(player, err) < 0)
        return -1;
    const char *name =
        player->item.name[0] == '-' && !player->item.name[1] ? "standard input" : player->item.name;
    if (frame->encoded.too_slow)
        notes_add(player->warnings,
                  "%s is shown reduced (PSNR %.1f dB): %s cannot decode the exact picture as fast "
                  "as this clock takes it",
                  name, player->psnr_db, board->name);
    else
        notes_add(player->warnings,
                  "%s is shown reduced (PSNR %.1f dB): the exact picture needs %zu bytes, and %s "
                  "has %zu%s",
                  name, player->psnr_db, frame->encoded.exact_size, board->name, frame->capacity,
                  frame->capacity < board->store_bytes ? " for each frame of a moving one" : "");
    return 0;
}

/* Takes over the item's image. */
static int prepare(struct player *player, struct playlist_item *item, struct error *err)
{
    double delay_s = isnan(player->options.delay_s) ? item->delay_s : player->options.delay_s;
    bool moving = (item->continues || (item->delay_s > 0 && player->totals.pictures > 0)) &&
                  delay_s < MOVING_S;
    size_t capacity = player->setup->board->store_bytes / (moving ? 2 : 1);
    frame_free(&player->frame);
    int result = frame_prepare(&player->frame, player->setup, &item->image, capacity, err);
    player->item = *item;
    return result < 0 ? -1 : warn_of_reduction(player, err);
}

struct player *player_open(const struct drive_setup *setup, const struct playlist *list,
                           const struct play_options *options, struct notes *warnings,
                           struct error *err)
{
    struct player *player = malloc(sizeof *player);
    if (!player) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    *player =
        (struct player){.setup = setup, .list = *list, .options = *options, .warnings = warnings};
    struct playlist_item first;
    if (playlist_check(list, err) == 0 && playlist_next(&player->list, &first, err) > 0 &&
        prepare(player, &first, err) == 0)
        return player;
    player_close(player);
    return NULL;
}

void player_close(struct player *player)
{
    if (!player)
        return;
    playlist_close(&player->list);
    frame_free(&player->frame);
    free(player);
}

/* Runs the simulation until it has shown the latest picture, and `frames` frames in all. A waveform
 * in which the checker finds no frames is given the time that they would take. */
static int watch(struct player *player, uint64_t frames, struct error *err)
{
    const struct tally *tally = simulation_tally(player->simulation);
    uint64_t missing = frames > tally->frames ? frames - tally->frames : 0;
    double end_s = port_now(player->port) + (double)(missing + 3) * frame_time(player);
    while ((tally->awaited > 0 || tally->frames < frames) && port_now(player->port) < end_s &&
           !(must_stop(player) && tally->awaited == 0))
        if (port_sleep(player->port, SIMULATION_STEP_S, err) < 0)
            return -1;
    return 0;
}

/* A command-bus panel refreshes itself, and each earlier picture had one refresh or more. */
static int watch_refreshes(struct player *player, struct error *err)
{
    uint64_t frames = player->totals.pictures;
    do {
        if (port_sleep(player->port, frame_time(player), err) < 0)
            return -1;
    } while (frames++ < player->options.frames && !must_stop(player));
    return 0;
}

static int show(struct player *player, struct error *err)
{
    struct play_totals *totals = &player->totals;
    const struct frame *frame = &player->frame;
    if ((player->simulation &&
         simulation_expect(player->simulation, frame, player->setup, err) < 0) ||
        drive_show(player->drive, frame, player->due_s, err) < 0)
        return -1;
    struct push push = drive_last_push(player->drive);
    totals->push.bytes += push.bytes;
    totals->push.seconds += push.seconds;

    /* A busy stream's next frame is prepared while this one waits for its frame boundary. */
    bool overlaps = !player->simulation && totals->pictures > 0 && playlist_is_ahead(&player->list);
    if (!overlaps && drive_wait(player->drive, err) < 0)
        return -1;
    size_t misread = 0;
    if (player->options.verify && drive_verify(player->drive, &frame->source, &misread, err) < 0)
        return -1;
    totals->misread_pixels += misread;
    return 0;
}

static int show_and_count(struct player *player, struct error *err)
{
    struct play_totals *totals = &player->totals;
    if (show(player, err) < 0)
        return -1;
    double now_s = port_now(player->port);
    /* A picture that was on time keeps the rhythm; a late one starts a new one. */
    if (totals->pictures == 0 || now_s > player->due_s + frame_time(player) + LATE_S)
        player->due_s = now_s;
    if (totals->pictures == 0)
        player->first_shown_s = player->fetched_s = now_s;
    totals->pictures++;
    totals->reduced += player->frame.reduced;
    totals->seconds = now_s - player->first_shown_s;
    if (player->options.on_picture)
        player->options.on_picture(totals);
    /* The backlight may have come on in mid frame. */
    if (player->simulation && totals->pictures == 1 && setup_is_video(player->setup))
        return watch(player, 0, err);
    return totals->pictures % PICTURES_PER_STATUS ? 0 : drive_check_underruns(player->drive, err);
}

static bool goes_round_again(const struct player *player)
{
    if (!player->options.loop || !player->simulation)
        return player->options.loop;
    uint64_t frames = simulation_tally(player->simulation)->frames;
    return (frames > player->totals.pictures ? frames : player->totals.pictures) <
           player->options.frames;
}

/* How long the picture on the panel stays before `next`. */
static double hold_time(const struct player *player, const struct playlist_item *next)
{
    double hold_s = player->options.delay_s;
    if (isnan(hold_s) && !player->simulation)
        hold_s = player->item.delay_s > 0 || next->continues ? player->item.delay_s : SLIDE_S;
    return isnan(hold_s) ? 0 : hold_s;
}

/* Each frame of a live source has one slot of time. Those whose slots passed while the last one was
 * on its way are dropped, as long as a later one has arrived. */
static int catch_up(struct player *player, struct playlist_item *item, double spent_s,
                    struct error *err)
{
    double slot_s = fmax(hold_time(player, item), frame_time(player));
    player->owed_frames = fmax(0, player->owed_frames + spent_s / slot_s - 1);
    while (player->owed_frames >= 1 && !must_stop(player)) {
        struct playlist_item later;
        int found = playlist_skip(&player->list, &later, err);
        if (found < 0)
            return -1;
        player->owed_frames = found ? player->owed_frames - 1 : 0;
        if (found) {
            image_free(&item->image);
            *item = later;
            player->totals.dropped++;
        }
    }
    return 0;
}

/* As playlist_next(), and 0 once asked to stop. */
static int fetch(struct player *player, struct playlist_item *item, struct error *err)
{
    double spent_s = port_now(player->port) - player->fetched_s;
    *item = (struct playlist_item){0};
    int found = must_stop(player) ? 0 : playlist_next(&player->list, item, err);
    if (found == 0 && !must_stop(player) && goes_round_again(player))
        found = playlist_next(&player->list, item, err);
    if (found > 0 && item->continues && !player->simulation &&
        catch_up(player, item, spent_s, err) < 0)
        found = -1;
    player->fetched_s = port_now(player->port);
    /* The signal that asks to stop also breaks off a read, or ends the program that writes. */
    if (must_stop(player))
        found = 0;
    if (found <= 0)
        image_free(&item->image);
    return found;
}

static int hold(struct player *player, struct error *err)
{
    while (!must_stop(player) && player->due_s - port_now(player->port) > 2 * SLICE_S)
        if (drive_wait(player->drive, err) < 0 || port_sleep(player->port, SLICE_S, err) < 0)
            return -1;
    return 0;
}

/* The picture that stays gets the whole store, if it had only half while it moved. */
static int settle(struct player *player, struct error *err)
{
    size_t whole = player->setup->board->store_bytes;
    if (!player->frame.reduced || player->frame.capacity == whole)
        return 0;
    struct image source = player->frame.source;
    player->frame.source = (struct image){0};
    frame_free(&player->frame);
    player->warned_of_reduction = false;
    if (frame_prepare(&player->frame, player->setup, &source, whole, err) < 0 ||
        warn_of_reduction(player, err) < 0)
        return -1;
    return show(player, err);
}

static int finish(struct player *player, struct error *err)
{
    if (settle(player, err) < 0 || (player->frame.reduced && measure_reduction(player, err) < 0))
        return -1;
    unsigned frames = player->options.frames;
    if (!setup_is_video(player->setup))
        return player->simulation ? watch_refreshes(player, err) : drive_wait(player->drive, err);
    if ((player->simulation ? watch(player, frames, err)
                            : drive_wait_frames(player->drive, 1, err)) < 0)
        return -1;
    return drive_check_underruns(player->drive, err);
}

int player_run(struct player *player, struct drive *drive, struct port *port,
               struct simulation *simulation, const volatile sig_atomic_t *stop, struct error *err)
{
    player->drive = drive;
    player->port = port;
    player->simulation = simulation;
    player->stop = stop;
    for (;;) {
        struct playlist_item next;
        double started_s = fmax(port_now(port), player->due_s);
        int found = show_and_count(player, err) < 0 ? -1 : fetch(player, &next, err);
        if (found <= 0)
            return found < 0 ? -1 : finish(player, err);
        player->due_s += hold_time(player, &next);
        /* A command bus has no frame boundary to wait for. */
        if (!setup_is_video(player->setup))
            player->due_s = fmax(player->due_s, started_s + frame_time(player));
        if (prepare(player, &next, err) < 0 || hold(player, err) < 0)
            return -1;
        if (must_stop(player))
            player->due_s = 0;
    }
}

static void report_read_back(const struct player *player, struct report *report)
{
    struct check *check = report_add_rule(report, "read_back");
    check->failures = player->totals.misread_pixels;
    check->verdict = check->failures > 0 ? VERDICT_FAIL : VERDICT_PASS;
    if (check->failures == 0)
        return;
    snprintf(check->detail, sizeof check->detail,
             "%" PRIu64 " pixels read back differently from how they were written",
             check->failures);
    snprintf(check->hint, sizeof check->hint,
             "check the data and read wires, and try --corner slow; a level shifter must pass data "
             "both ways");
}

int player_report(const struct player *player, struct report *report, struct error *err)
{
    const struct play_totals *totals = &player->totals;
    report->push_bytes = totals->push.bytes;
    report->push_seconds = totals->push.seconds;
    if (player->options.verify)
        report_read_back(player, report);
    if (!player->simulation && player->frame.reduced) {
        report->match = PICTURE_REDUCED;
        report->psnr_db = player->psnr_db;
    } else if (!player->simulation && !setup_is_yuv(player->setup)) {
        report->match = totals->misread_pixels > 0 ? PICTURE_DIFFERS : PICTURE_EXACT;
    }

    struct json_builder json = {0};
    struct cJSON *sequence = json_add_object(&json, report->extra, "sequence");
    json_add_number(&json, sequence, "pictures", (double)totals->pictures);
    json_add_number(&json, sequence, "dropped", (double)totals->dropped);
    json_add_number(&json, sequence, "reduced", (double)totals->reduced);
    json_add_number(&json, sequence, "seconds", totals->seconds);
    if (player->simulation) {
        const struct tally *tally = simulation_tally(player->simulation);
        json_add_number(&json, sequence, "distinct", (double)tally->sent);
        json_add_number(&json, sequence, "shown", (double)tally->shown);
        json_add_number(&json, sequence, "torn", (double)tally->torn);
        json_add_number(&json, sequence, "blank", (double)tally->blank);
    }
    if (totals->pictures > 1)
        notes_add(&report->remarks,
                  "%" PRIu64 " pictures at %.1f a second; %" PRIu64 " dropped, %" PRIu64 " reduced",
                  totals->pictures, (double)(totals->pictures - 1) / totals->seconds,
                  totals->dropped, totals->reduced);
    return json.out_of_memory ? FAIL_NO_MEMORY(err) : 0;
}
