/* A direction is known up to its sign, as an angle from dx/dr modulo pi. Following that angle along the grid lines
 * orients the field. Around an umbilic it does not come back to its start, so none hides between the lines. */
#include "space/principal_directions.h"

#include "nurbs/interpolation.h"
#include "tdc/chart.h"

typedef struct {
    double param[2], x[3], direction[3], normal[3], angle;
} probe_t;

#define UMBILIC                                                                                                \
    "RM_TANGENT_PRINCIPAL has no directions at " PLACE ", an umbilic: the two principal curvatures are equal " \
    "there. RM_TANGENT_NODAL needs none"

static rm_status_t probe_at(const patch_t *patch, double r, double s, probe_t *probe) {
    *probe = (probe_t){.param = {r, s}};
    const location_t location = surface_location(&patch->exact, probe->param);
    partials_t at;
    chart_t chart;
    local_geometry_t point;
    surface_eval_regular(&patch->exact, &location, 2, CURVATURE_DEPTH, &at);
    chart_point(&at, FIRST_ORDER, &chart, &point);
    vec_copy(point.x, probe->x);
    vec_copy(point.n.d[JET_VALUE], probe->normal);
    const double gap = point_principal_direction(&point, probe->direction);
    const double curvature = norm(point.n.d[JET_D1]) + norm(point.n.d[JET_D2]) + 1e-3 / box_size(&patch->box);
    CHECK(gap > 1e-4 * curvature, RM_ERROR_GEOMETRY, UMBILIC, XYZ(point.x));
    probe->angle = atan2(dot(probe->direction, point.e[1]), dot(probe->direction, point.e[0]));
    return RM_OK;
}

/* Adds how far the direction turns on the way from a to b. */
static rm_status_t add_turn(const patch_t *patch, const probe_t *a, const probe_t *b, int depth, double *turn) {
    const double step = remainder(b->angle - a->angle, M_PI);
    if (fabs(step) < M_PI / 8) {
        *turn += step;
        return RM_OK;
    }
    CHECK(depth > 0, RM_ERROR_GEOMETRY, UMBILIC, XYZ(a->x));
    probe_t middle;
    TRY(probe_at(patch, (a->param[0] + b->param[0]) / 2, (a->param[1] + b->param[1]) / 2, &middle));
    TRY(add_turn(patch, a, &middle, depth - 1, turn));
    return add_turn(patch, &middle, b, depth - 1, turn);
}

enum { DEPTH = 30 };

/* Fails at an umbilic inside the rectangle, which it finds by quartering. */
static rm_status_t search_rectangle(const patch_t *patch, const double r[2], const double s[2], int depth) {
    probe_t corners[4];
    double turn = 0;
    for (int k = 0; k < 4; k++)
        TRY(probe_at(patch, r[k == 1 || k == 2], s[k / 2], &corners[k]));
    for (int k = 0; k < 4; k++)
        TRY(add_turn(patch, &corners[k], &corners[(k + 1) % 4], DEPTH, &turn));
    if (fabs(turn) < M_PI / 2)
        return RM_OK;
    for (int k = 0; k < 4 && depth > 0; k++) {
        double part_r[2] = {r[0], r[1]}, part_s[2] = {s[0], s[1]};
        part_r[k % 2] = lerp(r, 0.5);
        part_s[k / 2] = lerp(s, 0.5);
        TRY(search_rectangle(patch, part_r, part_s, depth - 1));
    }
    return FAIL(RM_ERROR_GEOMETRY, UMBILIC, XYZ(corners[0].x));
}

/* On a grid of its own, as two umbilics in one span of a coarse mesh could cancel. */
static rm_status_t search_patch(const patch_t *patch) {
    enum { CELLS = 48 };
    const double r[2] = {basis_start(&patch->own[0]), basis_end(&patch->own[0])};
    const double s[2] = {basis_start(&patch->own[1]), basis_end(&patch->own[1])};
    for (int j = 0; j < CELLS; j++)
        for (int i = 0; i < CELLS; i++)
            TRY(search_rectangle(patch, (const double[2]){lerp(r, (double)i / CELLS), lerp(r, (i + 1.0) / CELLS)},
                                 (const double[2]){lerp(s, (double)j / CELLS), lerp(s, (j + 1.0) / CELLS)}, DEPTH));
    return RM_OK;
}

static rm_status_t orient_after(const patch_t *patch, const probe_t *previous, probe_t *probe) {
    double angle = previous->angle;
    TRY(add_turn(patch, previous, probe, DEPTH, &angle));
    if (cos(angle - probe->angle) < 0)
        vec_scale(-1, probe->direction, probe->direction);
    probe->angle = angle;
    return RM_OK;
}

rm_status_t principal_guides(pool_t *pool, const patch_t *patch, mesh_t *mesh) {
    TRY(search_patch(patch));
    SCRATCH(scratch);
    fit_axis_t axes[2];
    probe_t *probes;
    double(*fields[2])[3];
    const int columns = mesh->surface.basis[0].size, count = surface_points(&mesh->surface);
    NEW(&scratch, probes, count);
    for (int k = 0; k < 2; k++) {
        TRY(fit_axis_greville(&scratch, &mesh->surface.basis[k], &axes[k]));
        NEW(&scratch, fields[k], count);
    }
    for (int i = 0; i < count; i++) {
        TRY(probe_at(patch, axes[0].locations[i % columns], axes[1].locations[i / columns], &probes[i]));
        if (i > 0)
            TRY(orient_after(patch, &probes[i % columns ? i - 1 : i - columns], &probes[i]));
        vec_copy(probes[i].direction, fields[0][i]);
        cross(probes[i].normal, probes[i].direction, fields[1][i]);
    }
    TRY(fit_surface(pool, axes, fields[0][0], &mesh->guide[0]));
    return fit_surface(pool, axes, fields[1][0], &mesh->guide[1]);
}
