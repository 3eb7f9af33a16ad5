#include "cad/reader.h"

#include <stdio.h>
#include <string.h>

rm_status_t reading_spend(reader_t *reading, double work) {
    reading->work += work;
    CHECK(reading->work <= reading->work_limit, RM_ERROR_FILE,
          "the file asks for more work than the limit of %.3g steps for its size", reading->work_limit);
    return RM_OK;
}

static double work_at_degrees(int r, int s) {
    return 1 + (r + s) * (r + s) / 12.0;
}

double evaluation_work(const surface_t *surface) {
    return work_at_degrees(surface->basis[0].degree, surface->basis[1].degree);
}

/* Mostly that of the search for folds. */
static double patch_work(const nurbs_data_t *data) {
    double probes = 1;
    for (int d = 0; d < 2; d++) {
        int spans = 0;
        for (int i = data->degree[d]; i < data->size[d]; i++)
            spans += data->knots[d][i] < data->knots[d][i + 1];
        probes *= greater(24, (double)spans * (data->degree[d] + 2));
    }
    return probes * (0.5 + (data->degree[0] + data->degree[1]) / 16.0);
}

static rm_status_t keep_points(reader_t *reading, double count) {
    reading->points += count;
    CHECK(reading->points <= MAX_CONTROL_POINTS, RM_ERROR_FILE, "the file passes the limit of %d control points",
          MAX_CONTROL_POINTS);
    return RM_OK;
}

/* Trimming tries each arc against every loop, and its own loop's other arcs. */
static double trimming_work(const trim_loops_t *loops) {
    double arcs = 0;
    for (int k = 0; k < loops->count; k++)
        arcs += loops->items[k].arcs.count;
    return arcs * (100 + arcs / 20);
}

static rm_status_t copy_loops(pool_t *pool, reader_t *reading, const trim_loops_t *loops, trim_loops_t *copy) {
    for (int k = 0; k < loops->count; k++) {
        trim_loop_t loop = loops->items[k];
        TRY(keep_points(reading, (double)loop.arcs.count * (RM_MAX_DEGREE + 1)));
        COPY(pool, loop.arcs.items, loop.arcs.items, loop.arcs.count);
        loop.arcs.capacity = loop.arcs.count;
        PUSH(pool, *copy, loop);
    }
    return RM_OK;
}

rm_status_t reading_add_face(reader_t *reading, const nurbs_data_t *data, const trim_loops_t *loops, bool flipped,
                             const char *label) {
    CHECK(reading->file->faces.count < MAX_FACES, RM_ERROR_FILE, "the file passes the limit of %d faces",
          MAX_FACES);
    TRY(keep_points(reading, (double)data->size[0] * data->size[1]));
    TRY(reading_spend(reading, patch_work(data) + trimming_work(loops)));
    SCRATCH(pool);
    face_t face = {0};
    (void)snprintf(face.label, sizeof face.label, "%s", label);
    TRY(copy_loops(&pool, reading, loops, &face.loops));
    TRY(patch_from_face(&pool, data, loops, &face.patch));
    face.patch.exact.flipped = flipped;
    PUSH(reading->pool, reading->file->faces, face);
    pool_adopt(reading->pool, &pool);
    return RM_OK;
}

bool reading_must_stop(const reader_t *reading, rm_status_t status) {
    const bool past_limit = reading->work > reading->work_limit || reading->points > MAX_CONTROL_POINTS;
    return status == RM_ERROR_MEMORY || (status != RM_OK && past_limit);
}

rm_status_t reading_skip_if_bad(reader_t *reading, rm_status_t status) {
    /* A warning takes up to a kilobyte, so the limit on work keeps a small file from filling the memory. */
    const double warning_work = 1000;
    if (status == RM_OK || !reading->skip_bad_faces || reading_must_stop(reading, status))
        return status;
    TRY(reading_spend(reading, warning_work));
    if (reading->first_fault == RM_OK) {
        reading->first_fault = status;
        memcpy(reading->first_cause, current_error(), sizeof reading->first_cause);
    }
    if (reading->path)
        prefix_path(reading->path);
    return warnings_add(reading->pool, &reading->file->warnings, WARNING_SKIPPED_FACE,
                        "%s. It is left out; repair it and export it again, unless the model can do without it",
                        current_error());
}

rm_status_t reading_finish(const reader_t *reading) {
    CHECK(reading->file->faces.count > 0 || reading->first_fault == RM_OK, reading->first_fault,
          "none of its faces can be used. The first: %s", reading->first_cause);
    return RM_OK;
}

void prefix_path(const char *path) {
    char shown[256] = "";
    const size_t length = strlen(path), skipped = length < sizeof shown ? 0 : length - sizeof shown + 1;
    for (size_t i = skipped; i < length; i++)
        shown[i - skipped] = (char)((unsigned char)path[i] < ' ' ? '?' : path[i]);
    prefix_error("\"%s%s\": ", skipped ? "..." : "", shown);
}

rm_status_t failed_at(const char *label, rm_status_t status) {
    if (status != RM_OK)
        prefix_error("%s: ", label);
    return status == RM_ERROR_ARGUMENT ? RM_ERROR_FILE : status;
}
