#include "host/cli/tune/worker.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Simulated time between two looks for a new tuning. */
#define SLICE_S 250e-6

/* The checker may need one frame to find its place after a change. */
#define FRAMES_WANTED 2
#define FRAMES_ALLOWED 4

/* How often an idle board is asked whether it is still there. */
#define WATCH_PERIOD_S 1

struct worker {
    struct tune_stage *stage;
    struct port *port;
    struct simulation *simulation;
    pthread_t thread;
    struct tuning taken;
    struct error failure;

    pthread_mutex_t lock; /* of all that follows */
    pthread_cond_t wake;
    struct tuning given;
    bool has_work, stopping;
    struct worker_news news;
};

static bool is_wanted_elsewhere(struct worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    bool wanted = worker->has_work || worker->stopping;
    pthread_mutex_unlock(&worker->lock);
    return wanted;
}

static void copy_preview(struct image *preview, const struct image *frame)
{
    struct error ignored; /* the preview stays empty */
    image_free(preview);
    if (frame && frame->rgb)
        (void)image_copy(preview, frame, &ignored);
}

static void publish(struct worker *worker, const struct image *frame)
{
    pthread_mutex_lock(&worker->lock);
    copy_preview(&worker->news.preview, frame);
    worker->news.edition++;
    pthread_mutex_unlock(&worker->lock);
}

/* Simulated time passes only here and in a change, so an idle tuner costs nothing. */
static int watch_simulation(struct worker *worker, struct error *err)
{
    const struct drive_setup *setup = &worker->stage->setup;
    const struct tally *tally = simulation_tally(worker->simulation);
    uint64_t first = tally->frames, seen = first;
    double end_s = port_now(worker->port) + setup_frames_time(setup, FRAMES_ALLOWED);
    if (!setup_is_video(setup)) {
        if (port_sleep(worker->port, setup_frames_time(setup, 1), err) < 0)
            return -1;
        publish(worker, simulation_last_frame(worker->simulation));
        return 0;
    }
    while (seen < first + FRAMES_WANTED && port_now(worker->port) < end_s) {
        if (is_wanted_elsewhere(worker))
            return 0;
        if (port_sleep(worker->port, SLICE_S, err) < 0)
            return -1;
        if (tally->frames > seen)
            publish(worker, simulation_last_frame(worker->simulation));
        seen = tally->frames;
    }
    if (seen < first + FRAMES_WANTED)
        publish(worker, NULL);
    return 0;
}

static int work(struct worker *worker, bool has_tuning, struct error *err)
{
    /* Until a picture has been shown, any underrun is an earlier process's. */
    bool watches = !worker->simulation && worker->stage->picture;
    if (!has_tuning)
        return watches ? drive_check_underruns(worker->stage->drive, err) : 0;
    if (stage_show(worker->stage, &worker->taken, err) < 0)
        return -1;
    return worker->simulation ? watch_simulation(worker, err) : 0;
}

static void *run(void *context)
{
    struct worker *worker = context;
    struct worker_news *news = &worker->news;
    pthread_mutex_lock(&worker->lock);
    while (!worker->stopping && !news->failed) {
        bool has_tuning = worker->has_work;
        if (has_tuning)
            worker->taken = worker->given;
        worker->has_work = false;
        pthread_mutex_unlock(&worker->lock);
        int result = work(worker, has_tuning, &worker->failure);
        pthread_mutex_lock(&worker->lock);
        news->failed = result < 0;
        news->busy = worker->has_work;
        news->reduced = worker->stage->reduced;
        news->edition += has_tuning || news->failed;

        struct timespec until;
        timespec_get(&until, TIME_UTC);
        until.tv_sec += WATCH_PERIOD_S;
        if (!worker->has_work && !worker->stopping && !news->failed)
            pthread_cond_timedwait(&worker->wake, &worker->lock, &until);
    }
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

struct worker *worker_start(struct tune_stage *stage, struct port *port,
                            struct simulation *simulation, struct error *err)
{
    struct worker *worker = calloc(1, sizeof *worker);
    if (!worker) {
        (void)FAIL_NO_MEMORY(err);
        return NULL;
    }
    worker->stage = stage;
    worker->port = port;
    worker->simulation = simulation;
    pthread_mutex_init(&worker->lock, NULL);
    pthread_cond_init(&worker->wake, NULL);

    /* Signals are for the thread that waits for keys. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int failure = pthread_create(&worker->thread, NULL, run, worker);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (failure == 0)
        return worker;
    error_set(err, STATUS_USAGE, "cannot start a thread: %s", strerror(failure));
    free(worker);
    return NULL;
}

void worker_give(struct worker *worker, const struct tuning *tuning)
{
    pthread_mutex_lock(&worker->lock);
    worker->given = *tuning;
    worker->has_work = worker->news.busy = true;
    worker->news.edition++;
    pthread_cond_signal(&worker->wake);
    pthread_mutex_unlock(&worker->lock);
}

bool worker_poll(struct worker *worker, struct worker_news *news)
{
    pthread_mutex_lock(&worker->lock);
    bool changed = news->edition != worker->news.edition;
    if (changed) {
        struct image preview = news->preview;
        copy_preview(&preview, &worker->news.preview);
        *news = worker->news;
        news->preview = preview;
    }
    pthread_mutex_unlock(&worker->lock);
    return changed;
}

int worker_stop(struct worker *worker, struct error *err)
{
    pthread_mutex_lock(&worker->lock);
    worker->stopping = true;
    pthread_cond_signal(&worker->wake);
    pthread_mutex_unlock(&worker->lock);
    pthread_join(worker->thread, NULL);
    bool failed = worker->news.failed;
    if (failed)
        *err = worker->failure;
    image_free(&worker->news.preview);
    pthread_cond_destroy(&worker->wake);
    pthread_mutex_destroy(&worker->lock);
    free(worker);
    return failed ? -1 : 0;
}
