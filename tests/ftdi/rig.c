#include "tests/ftdi/rig.h"

#include "host/base/file.h"

static void keep_frame(void *context, const struct image *frame, double time_s)
{
    (void)time_s;
    struct rig *rig = context;
    struct error err;
    rig->frames++;
    image_free(&rig->last_frame);
    if (image_copy(&rig->last_frame, frame, &err) < 0)
        rig_complain(rig, err.message);
}

static int watch_panel(struct rig *rig, const char *vcd_path, struct error *err)
{
    struct check_options options = {
        .source = sim_board_source(rig->usb.sim), .on_frame = keep_frame, .context = rig};
    if (!(rig->report = report_new(REPORT_CHECK, err)) ||
        !(rig->checker = checker_new(rig->profile, &options, rig->report, err)))
        return -1;
    sim_board_watch(rig->usb.sim, checker_sink(rig->checker));
    if (!vcd_path)
        return 0;
    if (!(rig->vcd_stream = fopen(vcd_path, "w")))
        return FAIL(err, STATUS_USAGE, "cannot write %s", vcd_path);
    if (!(rig->vcd = vcd_writer_new(rig->vcd_stream, options.source.present, err)))
        return -1;
    sim_board_watch(rig->usb.sim, vcd_writer_sink(rig->vcd));
    return 0;
}

int rig_start(struct rig *rig, const char *board, const char *target, const char *vcd_path,
              struct error *err)
{
    if (!(rig->board = board_find(board, err)) ||
        (target && !(rig->profile = profile_load(target, NULL, 0, NULL, err))) ||
        !(rig->usb.sim = sim_board_new(rig->board, rig->profile, err)))
        return -1;
    rig->usb.link = rig->board->link;
    return target ? watch_panel(rig, vcd_path, err) : 0;
}

double rig_now(const struct rig *rig)
{
    return (double)sim_board_now_ps(rig->usb.sim) / PS_PER_S + rig->skipped_s;
}

void rig_run(struct rig *rig, double seconds)
{
    struct error err;
    if (seconds > 0 && usb_model_wait(&rig->usb, seconds, &err) < 0)
        rig_complain(rig, err.message);
}

void rig_complain(struct rig *rig, const char *message)
{
    if (rig->fault.status == STATUS_OK)
        error_set(&rig->fault, STATUS_LINK, "at %.6f s: %s", rig_now(rig), message);
}

int rig_snapshot(struct rig *rig, const char *path, struct error *err)
{
    struct image *frame = &rig->last_frame;
    struct output_file file = {0};
    if (!frame->rgb)
        return FAIL(err, STATUS_LIMIT, "the panel has shown no frame");
    if (output_open(&file, path, err) < 0)
        return -1;
    fprintf(file.stream, "P6\n%u %u\n255\n", frame->width, frame->height);
    fwrite(frame->rgb, 1, image_bytes(frame), file.stream);
    return output_commit(&file, err);
}

static int write_result(const struct report *report, const char *stem, bool picture,
                        struct error *err)
{
    char path[512];
    struct output_file file = {0};
    snprintf(path, sizeof path, "%s.%s", stem, picture ? "png" : "json");
    if (output_open(&file, path, err) < 0)
        return -1;
    if ((picture ? image_write_png(&report->picture, file.stream, err)
                 : report_write_json(report, file.stream, err)) == 0)
        return output_commit(&file, err);
    output_discard(&file);
    return -1;
}

int rig_finish(struct rig *rig, const char *stem, struct error *err)
{
    int64_t end_ps = sim_board_now_ps(rig->usb.sim);
    vcd_writer_finish(rig->vcd, end_ps);
    if (rig->vcd_stream)
        fclose(rig->vcd_stream);
    if (rig->checker &&
        (checker_finish(rig->checker, end_ps, err) < 0 ||
         write_result(rig->report, stem, false, err) < 0 ||
         (rig->report->picture.rgb && write_result(rig->report, stem, true, err) < 0)))
        return -1;
    *err = rig->fault;
    return rig->fault.status == STATUS_OK ? 0 : -1;
}
