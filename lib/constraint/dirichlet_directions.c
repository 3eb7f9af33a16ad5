/* The directions of Dirichlet conditions, made orthonormal at each point by Gram-Schmidt. */
#include "constraint/dirichlet_directions.h"

#include "model/locate.h"

/* A direction shorter than this is rounding noise, as RM_FIX_RZ is where the normal is along z. */
static const double VOID_LENGTH = 1e-6;
/* A later column must be better by more than this, so that rounding does not choose between equals. */
static const double CLEARLY_BETTER = 1e-9;

void flag_direction(int flag, const oriented_point_t *oriented_point, double direction[3]) {
    if (flag & (RM_FIX_U_TANGENT | RM_FIX_R_TANGENT))
        vec_copy(oriented_point->tangent, direction);
    else if (flag & (RM_FIX_U_CONORMAL | RM_FIX_R_CONORMAL))
        vec_copy(oriented_point->conormal, direction);
    else if (flag & RM_FIX_U_NORMAL)
        vec_copy(oriented_point->normal, direction);
    else
        for (int k = 0; k < 3; k++)
            direction[k] = (flag & ((RM_FIX_UX | RM_FIX_RX) << k)) ? 1 : 0;
    if (flag & FIX_ROTATIONS)
        project(oriented_point->normal, direction);
}

rm_status_t held_directions_add(pool_t *pool, held_directions_t *held, int fixed,
                                const oriented_point_t *oriented_points, const double *motions) {
    fixed &= held->part == ROTATION ? FIX_ROTATIONS : FIX_TRANSLATIONS;
    for (int flag = 1; flag <= fixed; flag *= 2) {
        if (!(fixed & flag))
            continue;
        held_direction_t *column;
        NEW(pool, column, held->points);
        for (int i = 0; i < held->points; i++) {
            flag_direction(flag, &oriented_points[i], column[i].direction);
            column[i].value = dot(column[i].direction, motions + WRENCH * i + 3 * held->part);
        }
        PUSH(pool, held->columns, column);
    }
    return RM_OK;
}

static void subtract(const held_direction_t *unit, int points, held_direction_t *column) {
    for (int i = 0; i < points; i++) {
        const double overlap = dot(unit[i].direction, column[i].direction);
        vec_add(-overlap, unit[i].direction, column[i].direction);
        column[i].value -= overlap * unit[i].value;
    }
}

/* The new column that stays farthest from vanishing, or -1 if all are negligible everywhere. */
static int best_column(const held_directions_t *held) {
    int best = -1;
    double best_least = -1;
    for (int c = held->rank; c < held->columns.count; c++) {
        double least = HUGE_VAL;
        double most = 0;
        for (int i = 0; i < held->points; i++) {
            least = lesser(least, norm(held->columns.items[c][i].direction));
            most = greater(most, norm(held->columns.items[c][i].direction));
        }
        if (most > SAME_DIRECTION && least > best_least + CLEARLY_BETTER) {
            best = c;
            best_least = least;
        }
    }
    return best;
}

/* Where a direction passes through zero its sign is kept, as the multipliers along the line are smooth. */
static void make_unit(int points, held_direction_t *column) {
    const double *previous = NULL;
    for (int i = 0; i < points; i++) {
        const double length = norm(column[i].direction);
        const double sign = previous && dot(previous, column[i].direction) < 0 ? -1 : 1;
        const double factor = length > VOID_LENGTH ? sign / length : 0;
        vec_scale(factor, column[i].direction, column[i].direction);
        column[i].value *= factor;
        if (length > VOID_LENGTH)
            previous = column[i].direction;
    }
}

rm_status_t held_directions_reduce(const constraints_t *constraints, held_directions_t *held) {
    held_direction_t **columns = held->columns.items;
    for (int k = 0; k < held->rank; k++)
        for (int c = held->rank; c < held->columns.count; c++)
            subtract(columns[k], held->points, columns[c]);
    for (int best = best_column(held); best >= 0; best = best_column(held)) {
        held_direction_t *unit = columns[best];
        columns[best] = columns[held->rank];
        columns[held->rank] = unit;
        held->rank++;
        make_unit(held->points, unit);
        for (int c = held->rank; c < held->columns.count; c++)
            subtract(unit, held->points, columns[c]);
    }
    for (int c = held->rank; c < held->columns.count; c++)
        for (int i = 0; i < held->points; i++) {
            const condition_t condition = held_directions_condition(held, c, i);
            TRY(constraints_check(constraints, &condition, condition.value, norm(columns[c][i].direction)));
        }
    held->columns.count = held->rank;
    return RM_OK;
}

condition_t held_directions_condition(const held_directions_t *held, int column, int point) {
    const held_direction_t *one = &held->columns.items[column][point];
    condition_t condition = {.tag = held->tag, .part = held->part, .value = one->value};
    vec_copy(held->oriented_points[point].x, condition.x);
    vec_copy(one->direction, condition.action + 3 * held->part);
    if (held->part == TRANSLATION)
        cross(condition.x, one->direction, condition.action + 3);
    return condition;
}

/* A tangential axis picks the same component of the nodal method's fields as of the rotation. */
void rotation_factors(const space_t *space, const patch_location_t *on_patch, const double axis[3],
                      double factors[3]) {
    if (space->tangency.method == RM_TANGENT_NODAL) {
        vec_copy(axis, factors);
        return;
    }
    mesh_point_t on_surface;
    mesh_point_on_exact_surface(space, on_patch, &on_surface);
    tangent_rotation_row(space->tangency.method, &on_surface.point, axis, factors);
}

void held_directions_factors(const space_t *space, const held_directions_t *held, int column, int point,
                             const patch_location_t *on_patch, double factors[NODE_FIELDS]) {
    const double *direction = held->columns.items[column][point].direction;
    for (int f = 0; f < NODE_FIELDS; f++)
        factors[f] = 0;
    if (held->part == TRANSLATION)
        vec_copy(direction, factors);
    else
        rotation_factors(space, on_patch, direction, factors + U_FIELDS);
}

rm_status_t held_directions_row(pool_t *pool, const space_t *space, const held_directions_t *held, int column,
                                int point, const patch_location_t *on_patch, const condition_t *condition,
                                rows_t *rows) {
    const location_t location = mesh_location(space, on_patch);
    double factors[NODE_FIELDS];
    shapes_t shapes;
    held_directions_factors(space, held, column, point, on_patch, factors);
    shapes_at(space, on_patch->patch, &location, &shapes);
    TRY(rows_start(pool, rows, condition));
    return rows_add_shapes(pool, rows, &shapes, factors);
}

/* On the exact surface: a straight hinge stays one, however a coarse mesh may bend it. */
void held_directions_restrain(constraints_t *constraints, const held_directions_t *held,
                              const patch_location_t *locations) {
    const model_t *model = constraints->space->model;
    const int body = model_body(model, locations->patch, &locations->location);
    if (held->rank == 0)
        return;
    for (int i = 0; i < held->points; i++) {
        double arm[3];
        location_position(model, &locations[i], arm);
        vec_sub(arm, model->bodies[body].centre, arm);
        for (int c = 0; c < held->rank; c++) {
            const double *direction = held->columns.items[c][i].direction;
            double g[WRENCH] = {0};
            vec_copy(direction, g + 3 * held->part);
            if (held->part == TRANSLATION)
                cross_add(1 / model->bodies[body].size, arm, direction, g + 3);
            for (int a = 0; a < WRENCH; a++)
                for (int b = 0; b < WRENCH; b++)
                    constraints->restraints[body].gram[a][b] += g[a] * g[b] / held->points;
        }
    }
}
