/* A principal direction is known up to its sign, as an angle from dx/dr modulo pi. Following that angle along the
 * grid lines orients the field. Around an umbilic it does not come back to its start, so none hides between the
 * lines. */
#include "mesh/principal_directions.h"

#include "nurbs/interpolation.h"
#include "tdc/chart.h"

/* Over the patch's size. It is added to the curvature, so that a plane's rounding counts as an umbilic. */
static const double CURVATURE_FLOOR = 1e-3;
/* Of the curvature. Principal curvatures that differ by less leave their directions to noise. */
static const double UMBILIC_GAP = 1e-4;
/* A turn between two points is trusted up to this, a quarter of the pi / 2 at which its sign is lost. */
static const double TRUSTED_TURN = M_PI / 8;
/* Halvings of a step or a rectangle, down to about a billionth. A direction that still turns there is singular. */
enum { MOST_HALVINGS = 30 };
/* Each way, in the search for umbilics. It has its own grid, as two in one span of a coarse mesh could cancel. */
enum { UMBILIC_SEARCH_CELLS = 48 };

#define UMBILIC                                                                                                \
    "RM_TANGENT_PRINCIPAL has no directions at " PLACE ", an umbilic: the two principal curvatures are equal " \
    "there. RM_TANGENT_NODAL needs none"

/* The first principal direction at a point. */
typedef struct {
    double param[2], x[3], direction[3], normal[3];
    double angle; /* from dx/dr */
} principal_point_t;

static rm_status_t principal_point(const patch_t *patch, double r, double s, principal_point_t *point) {
    *point = (principal_point_t){.param = {r, s}};
    const location_t location = surface_location(&patch->exact, point->param);
    partials_t at;
    chart_t chart;
    local_geometry_t local;
    surface_eval_regular(&patch->exact, &location, 2, CURVATURE_DEPTH, &at);
    chart_point(&at, FIRST_ORDER, &chart, &local);
    vec_copy(local.x, point->x);
    vec_copy(local.n.d[JET_VALUE], point->normal);
    const double gap = point_principal_direction(&local, point->direction);
    const double curvature =
        norm(local.n.d[JET_D1]) + norm(local.n.d[JET_D2]) + CURVATURE_FLOOR / box_size(&patch->box);
    CHECK(gap > UMBILIC_GAP * curvature, RM_ERROR_GEOMETRY, UMBILIC, XYZ(local.x));
    point->angle = atan2(dot(point->direction, local.e[1]), dot(point->direction, local.e[0]));
    return RM_OK;
}

/* Adds how far the direction turns on the way from a to b. */
static rm_status_t add_turn(const patch_t *patch, const principal_point_t *a, const principal_point_t *b,
                            int halvings, double *turn) {
    const double step = remainder(b->angle - a->angle, M_PI);
    if (fabs(step) < TRUSTED_TURN) {
        *turn += step;
        return RM_OK;
    }
    CHECK(halvings > 0, RM_ERROR_GEOMETRY, UMBILIC, XYZ(a->x));
    principal_point_t middle;
    TRY(principal_point(patch, (a->param[0] + b->param[0]) / 2, (a->param[1] + b->param[1]) / 2, &middle));
    TRY(add_turn(patch, a, &middle, halvings - 1, turn));
    return add_turn(patch, &middle, b, halvings - 1, turn);
}

/* Fails at an umbilic inside the rectangle, which it finds by quartering. Round one, the direction turns by pi. */
static rm_status_t search_rectangle(const patch_t *patch, const double r[2], const double s[2], int halvings) {
    const double params[4][2] = {{r[0], s[0]}, {r[1], s[0]}, {r[1], s[1]}, {r[0], s[1]}};
    principal_point_t corners[4];
    for (int k = 0; k < 4; k++)
        TRY(principal_point(patch, params[k][0], params[k][1], &corners[k]));
    double turn = 0;
    for (int k = 0; k < 4; k++)
        TRY(add_turn(patch, &corners[k], &corners[(k + 1) % 4], MOST_HALVINGS, &turn));
    if (fabs(turn) < M_PI / 2)
        return RM_OK;
    if (halvings > 0) {
        const double halves_r[2][2] = {{lerp(r, 0.5), r[1]}, {r[0], lerp(r, 0.5)}};
        const double halves_s[2][2] = {{lerp(s, 0.5), s[1]}, {s[0], lerp(s, 0.5)}};
        for (int j = 0; j < 2; j++)
            for (int i = 0; i < 2; i++)
                TRY(search_rectangle(patch, halves_r[i], halves_s[j], halvings - 1));
    }
    return FAIL(RM_ERROR_GEOMETRY, UMBILIC, XYZ(corners[0].x));
}

static rm_status_t check_no_umbilic(const patch_t *patch) {
    const double r[2] = {basis_start(&patch->own[0]), basis_end(&patch->own[0])};
    const double s[2] = {basis_start(&patch->own[1]), basis_end(&patch->own[1])};
    const int cells = UMBILIC_SEARCH_CELLS;
    for (int j = 0; j < cells; j++)
        for (int i = 0; i < cells; i++) {
            const double cell_r[2] = {lerp(r, (double)i / cells), lerp(r, (i + 1.0) / cells)};
            const double cell_s[2] = {lerp(s, (double)j / cells), lerp(s, (j + 1.0) / cells)};
            TRY(search_rectangle(patch, cell_r, cell_s, MOST_HALVINGS));
        }
    return RM_OK;
}

/* Gives a point's direction the sign that continues that of a neighbour. */
static rm_status_t orient_after(const patch_t *patch, const principal_point_t *previous, principal_point_t *point) {
    double angle = previous->angle;
    TRY(add_turn(patch, previous, point, MOST_HALVINGS, &angle));
    if (cos(angle - point->angle) < 0)
        vec_scale(-1, point->direction, point->direction);
    point->angle = angle;
    return RM_OK;
}

rm_status_t principal_guides(pool_t *pool, const patch_t *patch, const basis_t basis[2], surface_t guides[2]) {
    TRY(check_no_umbilic(patch));
    const int columns = basis[0].size;
    const int rows = basis[1].size;
    SCRATCH(scratch);
    fit_axis_t axes[2];
    principal_point_t *points;
    double(*fields[2])[3];
    NEW(&scratch, points, columns * rows);
    for (int k = 0; k < 2; k++) {
        TRY(fit_axis_greville(&scratch, &basis[k], &axes[k]));
        NEW(&scratch, fields[k], columns * rows);
    }
    for (int j = 0; j < rows; j++)
        for (int i = 0; i < columns; i++) {
            const int index = j * columns + i;
            principal_point_t *point = &points[index];
            TRY(principal_point(patch, axes[0].locations[i], axes[1].locations[j], point));
            if (index > 0)
                TRY(orient_after(patch, i > 0 ? point - 1 : point - columns, point));
            vec_copy(point->direction, fields[0][index]);
            cross(point->normal, point->direction, fields[1][index]);
        }
    for (int k = 0; k < 2; k++)
        TRY(fit_surface(pool, axes, fields[k][0], &guides[k]));
    return RM_OK;
}
