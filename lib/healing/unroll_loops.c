/* Each segment of a pcurve is moved by whole periods, to start where the one before it ends. */
#include "healing/unroll_loops.h"

#include "healing/heal_loops.h"
#include "healing/pcurve_check.h"
#include "healing/pcurve_projection.h"

/* A curve in space does not tell how far a loop runs along a pole. It keeps the face on its left, unless the file
 * promises no such thing and the seam can be avoided. */
static double shift_after_pole(const parameter_plane_t *plane, const face_boundary_t *boundary, const pole_t *pole,
                               double from, double to) {
    const int d = 1 - pole->d;
    if (!boundary->oriented && !on_seam(plane, d, from) && !on_seam(plane, d, to)) {
        const double middle_of_period = lerp(plane->domain.range[d], 0.5) - shift_into_domain(plane, d, from);
        return periodic_shift(plane, d, to, middle_of_period);
    }
    const int left = leftward(pole->d, pole->end);
    const int way = boundary->role == ROLE_HOLE ? -left : left;
    /* A little over half a period on, so that a loop which leaves the way it came runs along the whole pole. */
    const double reach = 0.5 + COARSE_FILE_ROUNDING;
    return periodic_shift(plane, d, to, from + way * reach * rect_width(&plane->domain, d));
}

static void start_at_pole(const parameter_plane_t *plane, trim_loop_t *loop) {
    for (int k = 0; k < loop->segments.count; k++)
        if (pole_at(plane, bezier_start(&loop->segments.items[k]))) {
            loop_rotate(loop, k);
            return;
        }
}

static void unroll(const parameter_plane_t *plane, bool projected, unrolled_loop_t *unrolled) {
    trim_loop_t *loop = &unrolled->loop;
    if (projected)
        start_at_pole(plane, loop);
    double shift[2] = {0};
    for (int k = 1; k < loop->segments.count; k++) {
        bezier_t *segment = &loop->segments.items[k];
        const double *from = bezier_end(&loop->segments.items[k - 1]);
        const pole_t *pole = pole_at(plane, from);
        for (int d = 0; d < 2; d++) {
            if (!pole)
                shift[d] = periodic_shift(plane, d, bezier_start(segment)[d], from[d]);
            else if (projected && d != pole->d)
                shift[d] = shift_after_pole(plane, unrolled->boundary, pole, from[d], bezier_start(segment)[d]);
            bezier_shift(segment, d, shift[d]);
        }
    }
}

static rm_status_t find_winding(const parameter_plane_t *plane, unrolled_loop_t *unrolled) {
    const double *from = loop_first_point(&unrolled->loop);
    const double *to = loop_last_point(&unrolled->loop);
    if (pole_at(plane, to))
        return RM_OK;
    for (int d = 0; d < 2; d++) {
        const double turns = round(periodic_shift(plane, d, from[d], to[d]) / rect_width(&plane->domain, d));
        if (turns == 0)
            continue;
        CHECK(fabs(turns) == 1 && !unrolled->winds, RM_ERROR_UNSUPPORTED,
              "a boundary winds round it more than once");
        unrolled->winds = true;
        unrolled->around = d;
        unrolled->turns = (int)turns;
    }
    return RM_OK;
}

/* Returns the work of all that is done to a loop once it is in the parameter plane. */
static double healing_work(const trim_loop_t *loop) {
    enum { PER_LOOP = 100, PER_SEGMENT = 50, PER_SQUARED_DEGREE = 5 };
    double work = PER_LOOP;
    for (int k = 0; k < loop->segments.count; k++) {
        const int degree = loop->segments.items[k].degree;
        work += PER_SEGMENT + PER_SQUARED_DEGREE * degree * degree;
    }
    return work;
}

static bool has_usable_pcurve(const cad_surface_t *cad, const face_boundary_t *boundary) {
    return boundary->in_plane.members.count > 0 && cad->parameters != PARAMETERS_UNKNOWN;
}

bool boundary_has_choice(const cad_surface_t *cad, const face_boundary_t *boundary) {
    return has_usable_pcurve(cad, boundary) && boundary->in_space.members.count > 0;
}

rm_status_t unroll_boundary(parameter_plane_t *plane, const face_boundary_t *boundary, bool second_choice,
                            unrolled_loop_t *unrolled) {
    const bool in_space = boundary->in_space.members.count > 0;
    CHECK(in_space || has_usable_pcurve(plane->cad, boundary), RM_ERROR_UNSUPPORTED,
          "a boundary has no curve in space, and its surface's own parameters are not known");
    bool projected = in_space;
    if (boundary_has_choice(plane->cad, boundary))
        projected = second_choice ? !boundary->prefers_space : boundary->prefers_space;
    *unrolled = (unrolled_loop_t){.boundary = boundary};
    trim_loop_t *loop = &unrolled->loop;
    TRY(projected ? pcurve_from_space(plane, &boundary->in_space, loop)
                  : pcurve_from_parameters(plane, &boundary->in_plane, loop));
    TRY(reader_spend(plane->reader, healing_work(loop)));
    if (!projected && in_space && plane->cad->parameters == PARAMETERS_STANDARD)
        TRY(pcurve_check(plane, loop, &boundary->in_space));
    if (loop->segments.count == 0)
        return RM_OK;
    unroll(plane, projected, unrolled);
    TRY(find_winding(plane, unrolled));
    return unrolled->winds ? RM_OK : loop_close(plane->pool, &plane->domain, loop);
}
