#include "constraint/dirichlet_directions.h"

#include "model/locate.h"

/* A direction shorter than this is rounding noise, as RM_FIX_RZ is where the normal is along z. */
static const double VOID = 1e-6;

static void flag_direction(int flag, const oriented_point_t *oriented_point, double direction[3]) {
    if (flag & (RM_FIX_U_TANGENT | RM_FIX_R_TANGENT))
        vec_copy(oriented_point->tangent, direction);
    else if (flag & (RM_FIX_U_CONORMAL | RM_FIX_R_CONORMAL))
        vec_copy(oriented_point->conormal, direction);
    else if (flag & RM_FIX_U_NORMAL)
        vec_copy(oriented_point->normal, direction);
    else
        for (int k = 0; k < 3; k++)
            direction[k] = (flag & ((RM_FIX_UX | RM_FIX_RX) << k)) != 0;
    if (flag & FIX_ROTATIONS)
        project(oriented_point->normal, direction);
}

rm_status_t held_directions_add(pool_t *pool, held_directions_t *holds, int fixed,
                                const oriented_point_t *oriented_points, const double *motions) {
    fixed &= holds->part == ROTATION ? FIX_ROTATIONS : FIX_TRANSLATIONS;
    for (int flag = 1; flag <= fixed; flag *= 2) {
        if (!(fixed & flag))
            continue;
        held_direction_t *column;
        NEW(pool, column, holds->points);
        for (int i = 0; i < holds->points; i++) {
            flag_direction(flag, &oriented_points[i], column[i].direction);
            column[i].value = dot(column[i].direction, motions + WRENCH * i + 3 * holds->part);
        }
        PUSH(pool, holds->columns, column);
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
static int best_column(const held_directions_t *holds) {
    int best = -1;
    double best_least = -1;
    for (int c = holds->rank; c < holds->columns.count; c++) {
        double least = HUGE_VAL, most = 0;
        for (int i = 0; i < holds->points; i++) {
            least = lesser(least, norm(holds->columns.items[c][i].direction));
            most = greater(most, norm(holds->columns.items[c][i].direction));
        }
        if (most > SAME_DIRECTION && least > best_least + 1e-9) {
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
        const double factor = length > VOID ? sign / length : 0;
        vec_scale(factor, column[i].direction, column[i].direction);
        column[i].value *= factor;
        if (length > VOID)
            previous = column[i].direction;
    }
}

rm_status_t held_directions_reduce(const constraints_t *constraints, held_directions_t *holds) {
    held_direction_t **columns = holds->columns.items;
    for (int k = 0; k < holds->rank; k++)
        for (int c = holds->rank; c < holds->columns.count; c++)
            subtract(columns[k], holds->points, columns[c]);
    for (int best = best_column(holds); best >= 0; best = best_column(holds)) {
        held_direction_t *unit = columns[best];
        columns[best] = columns[holds->rank];
        columns[holds->rank++] = unit;
        make_unit(holds->points, unit);
        for (int c = holds->rank; c < holds->columns.count; c++)
            subtract(unit, holds->points, columns[c]);
    }
    for (int c = holds->rank; c < holds->columns.count; c++)
        for (int i = 0; i < holds->points; i++) {
            const condition_t condition = held_directions_condition(holds, c, i);
            TRY(constraints_check(constraints, &condition, condition.value, norm(columns[c][i].direction)));
        }
    holds->columns.count = holds->rank;
    return RM_OK;
}

condition_t held_directions_condition(const held_directions_t *holds, int column, int point) {
    const held_direction_t *hold = &holds->columns.items[column][point];
    condition_t condition = {.tag = holds->tag, .part = holds->part, .value = hold->value};
    vec_copy(holds->oriented_points[point].x, condition.x);
    vec_copy(hold->direction, condition.action + 3 * holds->part);
    if (holds->part == TRANSLATION)
        cross(condition.x, hold->direction, condition.action + 3);
    return condition;
}

void held_directions_factors(const space_t *space, const held_directions_t *holds, int column, int point,
                             const patch_location_t *place, double factors[NODE_FIELDS]) {
    const double *direction = holds->columns.items[column][point].direction;
    for (int f = 0; f < NODE_FIELDS; f++)
        factors[f] = f / 3 == holds->part ? direction[f % 3] : 0;
    /* A tangential axis picks the same component of the nodal method's fields as of the rotation. */
    if (holds->part == ROTATION && space->tangency.method != RM_TANGENT_NODAL) {
        mesh_point_t sample;
        mesh_point_on_exact_surface(space, place, &sample);
        tangent_rotation_row(space->tangency.method, &sample.point, direction, factors + U_FIELDS);
    }
}

rm_status_t held_directions_row(pool_t *pool, const space_t *space, const held_directions_t *holds, int column,
                                int point, const patch_location_t *place, const condition_t *condition,
                                rows_t *rows) {
    const location_t location = mesh_location(space, place);
    double factors[NODE_FIELDS];
    shapes_t shapes;
    held_directions_factors(space, holds, column, point, place, factors);
    shapes_at(space, place->patch, &location, &shapes);
    TRY(rows_start(pool, rows, condition));
    return rows_add_shapes(pool, rows, &shapes, factors);
}

/* On the exact surface: a straight hinge stays one, however a coarse mesh may bend it. */
void held_directions_restrain(constraints_t *constraints, const held_directions_t *holds,
                              const patch_location_t *places) {
    const model_t *model = constraints->space->model;
    const int body = model_body(model, places->patch, &places->location);
    for (int i = 0; i < holds->points && holds->rank > 0; i++) {
        double arm[3];
        location_position(model, &places[i], arm);
        vec_sub(arm, model->bodies[body].centre, arm);
        for (int c = 0; c < holds->rank; c++) {
            const double *direction = holds->columns.items[c][i].direction;
            double g[WRENCH] = {0};
            vec_copy(direction, g + 3 * holds->part);
            if (holds->part == TRANSLATION)
                cross_add(1 / model->bodies[body].size, arm, direction, g + 3);
            for (int k = 0; k < WRENCH * WRENCH; k++)
                constraints->restraints[body].gram[k / WRENCH][k % WRENCH] +=
                    g[k / WRENCH] * g[k % WRENCH] / holds->points;
        }
    }
}
