/* Newton's method onto the exact boundary of a level set, with gradients from differences of the callbacks. */
#include "levelset/level_set.h"

/* The points start within the interpolation error, so three steps reach rounding. The last gives their triads. */
enum { NEWTON_STEPS = 4 };
/* Of the box's diagonal. Near the cube root of rounding, which suits differences of second order. */
static const double DIFFERENCE_STEP = 2e-6;
/* Of the box's diagonal. A longer Newton step is far over the interpolation error, so the gradient has misled. */
static const double LONGEST_STEP = 2e-3;

/* A difference stencil has its centre, and then two points along each axis. */
enum { CENTRE = 0, STENCIL_POINTS = 7 };
static const int ON_AXIS[3][2] = {{1, 2}, {3, 4}, {5, 6}};

/* A function's value and gradient at a point. */
typedef struct {
    double value, gradient[3];
} linearisation_t;

/* The differences are central, but one-sided where they would leave the box. */
static void place_stencil(const box_t *box, const double centre[3], double x[STENCIL_POINTS][3]) {
    for (int j = 0; j < STENCIL_POINTS; j++)
        vec_copy(centre, x[j]);
    for (int k = 0; k < 3; k++) {
        const double step = lesser(DIFFERENCE_STEP * box_size(box), (box->high[k] - box->low[k]) / 4);
        x[ON_AXIS[k][0]][k] += centre[k] + step > box->high[k] ? -2 * step : step;
        x[ON_AXIS[k][1]][k] += centre[k] - step < box->low[k] ? 2 * step : -step;
    }
}

/* The parabola through f(0), f(a) and f(b) has f'(0) = ((f(a) - f(0)) b / a - (f(b) - f(0)) a / b) / (b - a). */
static linearisation_t differentiate(double x[STENCIL_POINTS][3], const double values[STENCIL_POINTS]) {
    linearisation_t f = {.value = values[CENTRE]};
    for (int k = 0; k < 3; k++) {
        const double a = x[ON_AXIS[k][0]][k] - x[CENTRE][k];
        const double b = x[ON_AXIS[k][1]][k] - x[CENTRE][k];
        const double rise_a = values[ON_AXIS[k][0]] - f.value;
        const double rise_b = values[ON_AXIS[k][1]] - f.value;
        f.gradient[k] = (rise_a * b / a - rise_b * a / b) / (b - a);
    }
    return f;
}

/* Writes results[i] for each chosen point i, from one call of the function. */
static rm_status_t linearise(const box_t *box, const implicit_function_t *function, const char *name,
                             const int_list_t *chosen, const oriented_point_t *points, linearisation_t *results) {
    SCRATCH(scratch);
    double(*x)[STENCIL_POINTS][3];
    double(*values)[STENCIL_POINTS];
    NEW(&scratch, x, chosen->count);
    NEW(&scratch, values, chosen->count);
    for (int n = 0; n < chosen->count; n++)
        place_stencil(box, points[chosen->items[n]].x, x[n]);
    TRY(implicit_function_eval(function, name, STENCIL_POINTS * chosen->count, (double *)x, (double *)values));
    for (int n = 0; n < chosen->count; n++)
        results[chosen->items[n]] = differentiate(x[n], values[n]);
    return RM_OK;
}

/* A face's function is the distance outwards from it. */
static linearisation_t linearise_face(const box_t *box, int face, const double x[3]) {
    const int axis = box_face_axis(face);
    const double outwards = box_face_is_high(face) ? 1 : -1;
    linearisation_t psi = {.value = outwards * (x[axis] - box_face_coordinate(box, face))};
    psi.gradient[axis] = outwards;
    return psi;
}

/* Moves the point along the normal n = grad phi / |grad phi| onto phi = 0, and along the co-normal
 * mu = P grad psi / |P grad psi| onto psi = 0. The tangent is mu x n. */
static void newton_step(const box_t *box, const linearisation_t *phi, const linearisation_t *psi,
                        oriented_point_t *point) {
    vec_copy(phi->gradient, point->normal);
    const double height = phi->value / normalise(point->normal);
    vec_copy(psi->gradient, point->conormal);
    project(point->normal, point->conormal);
    const double psi_on_surface = psi->value - height * dot(psi->gradient, point->normal);
    const double aside = psi_on_surface / normalise(point->conormal);
    cross(point->conormal, point->normal, point->tangent);

    const double longest = LONGEST_STEP * box_size(box);
    if (fabs(height) < longest)
        vec_add(-height, point->normal, point->x);
    if (fabs(aside) < longest)
        vec_add(-aside, point->conormal, point->x);
}

static void keep_in_box(const box_t *box, double x[3]) {
    for (int k = 0; k < 3; k++)
        x[k] = clamp(x[k], box->low[k], box->high[k]);
}

static void step_onto_face(const box_t *box, int face, const linearisation_t *phi, oriented_point_t *point) {
    const linearisation_t psi = linearise_face(box, face, point->x);
    newton_step(box, phi, &psi, point);
    point->x[box_face_axis(face)] = box_face_coordinate(box, face);
}

/* Takes one Newton step for every point, with one call of each callback. */
static rm_status_t improve_points(const level_set_t *level_set, int count, const int *bounds,
                                  oriented_point_t *points) {
    const box_t *box = &level_set->box;
    SCRATCH(scratch);
    linearisation_t *phi, *psi;
    int_list_t chosen = {.capacity = count};
    NEW(&scratch, phi, count);
    NEW(&scratch, psi, count);
    NEW(&scratch, chosen.items, count);
    for (int i = 0; i < count; i++)
        chosen.items[chosen.count++] = i;
    TRY(linearise(box, &level_set->phi, "level set", &chosen, points, phi));
    for (int b = 0; b < level_set->bound_count; b++) {
        chosen.count = 0;
        for (int i = 0; i < count; i++)
            if (bounds[i] == BOX_FACES + b)
                chosen.items[chosen.count++] = i;
        TRY(linearise(box, &level_set->bounds[b], "bound", &chosen, points, psi));
    }
    for (int i = 0; i < count; i++) {
        if (bounds[i] < BOX_FACES)
            step_onto_face(box, bounds[i], &phi[i], &points[i]);
        else
            newton_step(box, &phi[i], &psi[i], &points[i]);
        keep_in_box(box, points[i].x);
    }
    return RM_OK;
}

rm_status_t exact_boundary_oriented_points(const level_set_t *level_set, int count, const int *bounds,
                                           oriented_point_t *points) {
    for (int i = 0; i < count; i++)
        keep_in_box(&level_set->box, points[i].x);
    for (int step = 0; step < NEWTON_STEPS; step++)
        TRY(improve_points(level_set, count, bounds, points));
    return RM_OK;
}
