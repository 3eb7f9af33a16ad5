/* Finding the rigid motions that the supports leave free, naming them, and holding them in the mean. See
 * docs/theory.md, Supports. */
#include "constraint/rigid_motion.h"

#include "base/eigen.h"
#include "base/grid_hash.h"
#include "model/locate.h"
#include "space/quadrature_loop.h"
#include "topology/topology_report.h"

#include <string.h>

/* A motion that moves the supports by less than 1e-5 of itself is free. */
static const double FREE_EIGENVALUE = 1e-10;
/* Makes a rotation's pivot outrank any translation's, even at the size SAME_DIRECTION. */
static const double ROTATION_PRIORITY = 1e9;
/* Relative. Messages print six digits, so a smaller component is shown as 0. */
static const double PRINTED_PRECISION = 1e-6;

/* Finds the best entry of the motions from `first` on, among the components that are not used yet. */
static void find_pivot(const free_motions_t *free, const bool used[WRENCH], int first, int *row, int *component) {
    double best = 0;
    *row = first;
    *component = 0;
    for (int m = first; m < free->count; m++)
        for (int k = 0; k < WRENCH; k++) {
            const double size = fabs(free->motion[m][k]);
            const bool turns = k >= 3 && size > SAME_DIRECTION;
            const double rank = turns ? size + ROTATION_PRIORITY * size : size;
            if (!used[k] && rank > best) {
                best = rank;
                *row = m;
                *component = k;
            }
        }
}

/* Eliminates between the motions, the rotations first. That leaves the pure translations last, and turns all into
 * motions along the axes where they can be. */
static void untangle(free_motions_t *free) {
    bool used[WRENCH] = {false};
    for (int row = 0; row < free->count; row++) {
        int pivot_row;
        int pivot;
        find_pivot(free, used, row, &pivot_row, &pivot);
        used[pivot] = true;
        const double divisor = free->motion[pivot_row][pivot];
        for (int k = 0; k < WRENCH; k++) {
            const double moved = free->motion[pivot_row][k] / divisor;
            free->motion[pivot_row][k] = free->motion[row][k];
            free->motion[row][k] = moved;
        }
        for (int other = 0; other < free->count; other++) {
            const double factor = other == row ? 0 : free->motion[other][pivot];
            for (int k = 0; k < WRENCH; k++)
                free->motion[other][k] -= factor * free->motion[row][k];
        }
    }
}

rm_status_t find_free_motions(const restraint_t *restraint, free_motions_t *free) {
    restraint_t vectors = *restraint;
    double values[WRENCH];
    TRY(symmetric_eigen(WRENCH, vectors.gram[0], values));
    free->count = 0;
    while (free->count < WRENCH && values[free->count] < FREE_EIGENVALUE) {
        memcpy(free->motion[free->count], vectors.gram[free->count], sizeof free->motion[0]);
        free->count++;
    }
    untangle(free);
    return RM_OK;
}

static void drop_noise(double scale, double v[3]) {
    for (int k = 0; k < 3; k++)
        if (fabs(v[k]) < PRINTED_PRECISION * scale)
            v[k] = 0;
}

/* Puts "translate along (0, 1, 0)" or the like before the current message. */
static void name_motion(const body_t *body, const double motion[WRENCH]) {
    const bool turns = norm(motion + 3) > SAME_DIRECTION * norm(motion);
    double axis[3], through[3];
    vec_copy(turns ? motion + 3 : motion, axis);
    const double length = normalise(axis);
    drop_noise(1, axis);
    if (!turns) {
        prefix_error("translate along " PLACE, XYZ(axis));
        return;
    }
    vec_copy(body->centre, through);
    cross_add(body->size / length, axis, motion, through);
    drop_noise(body->size, through);
    prefix_error("rotate about the axis along " PLACE " through " PLACE, XYZ(axis), XYZ(through));
}

/* Where a patch falls apart, a point says more than its number. */
static rm_status_t name_body_by_point(const model_t *model, int body) {
    const patch_location_t on_patch = location_in_body(model, body);
    double x[3];
    location_position(model, &on_patch, x);
    prefix_error("the surface falls into %d separate bodies, and the one through " PLACE " on patch %d is free to ",
                 model->body_count, XYZ(x), patch_number(model, on_patch.patch));
    return RM_ERROR_SINGULAR;
}

static rm_status_t name_body(const model_t *model, int body) {
    enum { MOST_NAMED = 12 }; /* patches, which leaves the message room for the motions */
    if (model->body_count == 1) {
        prefix_error("the shell is free to ");
        return RM_ERROR_SINGULAR;
    }
    if (!bodies_consist_of_patches(model))
        return name_body_by_point(model, body);
    projection_t neighbour;
    int named[MOST_NAMED];
    int count = 0;
    TRY(nearest_other_body(model, body, &neighbour));
    for (int k = 0; k < model->given_count; k++) {
        if (patch_body(model, model->subpatches[k].first) != body)
            continue;
        if (count < MOST_NAMED)
            named[count] = k;
        count++;
    }
    prefix_error(" is loose: its gap to patch %d is %.3g, and the joint tolerance is %.3g. It is free to ",
                 patch_number(model, neighbour.surface), neighbour.distance, model->tolerance);
    if (count > MOST_NAMED)
        prefix_error(" and %d more", count - MOST_NAMED);
    for (int i = min_int(count, MOST_NAMED) - 1; i >= 0; i--)
        prefix_error(i > 0 ? ", %d" : "%d", named[i]);
    prefix_error(count > 1 ? "the body of patches " : "the body of patch ");
    return RM_ERROR_SINGULAR;
}

rm_status_t name_free_motion(const model_t *model, int body, const double motion[WRENCH]) {
    name_motion(&model->bodies[body], motion);
    return name_body(model, body);
}

static rm_status_t refuse_motions(const model_t *model, int body, const free_motions_t *free) {
    set_error(": add a support, or see rm_problem_allow_rigid_motion");
    for (int m = 0; m < free->count; m++) {
        if (m > 0)
            prefix_error(m == 1 ? " and to " : ", to ");
        name_motion(&model->bodies[body], free->motion[m]);
    }
    return name_body(model, body);
}

static double driving_share(const body_t *body, const double motion[WRENCH], const load_sum_t *load) {
    const double size = hypot(norm(motion), norm(motion + 3));
    const double work = (dot(motion, load->wrench) + dot(motion + 3, load->wrench + 3) / body->size) / size;
    return load->magnitude > 0 ? fabs(work) / load->magnitude : 0;
}

rm_status_t find_imbalance(const constraints_t *constraints, const load_sum_t *loads, imbalance_t *worst) {
    const model_t *model = constraints->space->model;
    *worst = (imbalance_t){0};
    for (int body = 0; body < model->body_count; body++) {
        free_motions_t free;
        TRY(run_poll(constraints->run));
        TRY(find_free_motions(&constraints->restraints[body], &free));
        for (int m = free.count - 1; m >= 0; m--) {
            const double share = driving_share(&model->bodies[body], free.motion[m], &loads[body]);
            if (share > worst->share) {
                *worst = (imbalance_t){.body = body, .share = share};
                memcpy(worst->motion, free.motion[m], sizeof worst->motion);
            }
        }
    }
    return RM_OK;
}

rm_status_t refuse_imbalance(const model_t *model, const imbalance_t *imbalance) {
    set_error(", and the loads do not balance: %.3g of their total drives that motion", imbalance->share);
    return name_free_motion(model, imbalance->body, imbalance->motion);
}

enum { NO_SUM = -1 };

/* Over one body: the integral of a node's function, and of that times the arm from the body's centre. */
typedef struct {
    int body, node;
    int previous; /* the body's sum before this one, or NO_SUM */
    double area, moment[3];
} node_moments_t;

/* What the rows that hold the free bodies are made of, found for all of them in one quadrature loop. */
typedef struct {
    const space_t *space;
    const free_motions_t *free; /* of each body */
    /* Trimming can leave one function on several bodies, so each pair of a body and a node has a sum. */
    grid_hash_t pairs;
    LIST(node_moments_t) sums;
    int *last_sum; /* of each body, or NO_SUM */
    int *recent;   /* the sum that each node had last, or NO_SUM, which spares most look-ups */
    pool_t *pool;
} body_moments_t;

static rm_status_t find_sum(body_moments_t *all, int body, int node) {
    if (all->recent[node] != NO_SUM && all->sums.items[all->recent[node]].body == body)
        return RM_OK;
    const int pair[3] = {body, node, 0};
    all->recent[node] = grid_hash_find(&all->pairs, pair);
    if (all->recent[node] >= 0)
        return RM_OK;
    TRY(grid_hash_add(all->pool, &all->pairs, pair, all->sums.count));
    PUSH(all->pool, all->sums, (node_moments_t){.body = body, .node = node, .previous = all->last_sum[body]});
    all->last_sum[body] = all->sums.count - 1;
    all->recent[node] = all->last_sum[body];
    return RM_OK;
}

static rm_status_t add_moments(void *context, const batch_t *batch) {
    body_moments_t *all = context;
    const model_t *model = all->space->model;
    for (int i = 0; i < batch->count; i++) {
        const int index = model_body(model, batch->patch, &batch->mesh_points[i].location);
        if (all->free[index].count == 0)
            continue;
        const body_t *body = &model->bodies[index];
        shapes_t shapes;
        double arm[3];
        batch_shapes(all->space, batch, i, &shapes);
        vec_sub(batch->oriented_points[i].x, body->centre, arm);
        for (int k = 0; k < shapes.count; k++) {
            TRY(find_sum(all, index, shapes.node[k]));
            node_moments_t *sum = &all->sums.items[all->recent[shapes.node[k]]];
            const double weight = batch->mesh_points[i].weight * shapes.value[k] / (body->size * body->size);
            vec_add(weight / body->size, arm, sum->moment);
            sum->area += weight;
        }
    }
    return RM_OK;
}

/* The integral of u . motion vanishes. */
static rm_status_t add_mean_row(constraints_t *constraints, const body_moments_t *all, int body,
                                const double motion[WRENCH]) {
    rows_t *rows = &constraints->rows;
    TRY(rows_start(constraints->pool, rows, &(condition_t){.part = TRANSLATION}));
    for (int s = all->last_sum[body]; s != NO_SUM; s = all->sums.items[s].previous) {
        const node_moments_t *sum = &all->sums.items[s];
        entry_t entry = {.node = sum->node};
        vec_scale(sum->area, motion, entry.factor);
        cross_add(1, motion + 3, sum->moment, entry.factor);
        if (sum->area > 0)
            PUSH(constraints->pool, rows->entries, entry);
    }
    rows->rows.items[rows->rows.count - 1].end = rows->entries.count;
    return run_poll(constraints->run);
}

static rm_status_t add_mean_rows(constraints_t *constraints, const free_motions_t *free) {
    const space_t *space = constraints->space;
    const model_t *model = space->model;
    SCRATCH(scratch);
    body_moments_t all = {.space = space, .free = free, .pool = &scratch};
    NEW(&scratch, all.last_sum, model->body_count);
    NEW(&scratch, all.recent, space->shell_nodes);
    for (int body = 0; body < model->body_count; body++)
        all.last_sum[body] = NO_SUM;
    for (int node = 0; node < space->shell_nodes; node++)
        all.recent[node] = NO_SUM;
    for (int k = 0; k < model->patch_count; k++) {
        const int components = patch_component_count(&model->patches[k]);
        if (components > 1 || (components == 1 && free[patch_body(model, k)].count > 0))
            TRY(for_quadrature_points_in_run(constraints->run, space, k, add_moments, &all));
    }
    CHECK(all.sums.items, RM_ERROR_GEOMETRY, "the mesh leaves the free bodies no area");
    for (int body = 0; body < model->body_count; body++)
        for (int m = 0; m < free[body].count; m++)
            TRY(add_mean_row(constraints, &all, body, free[body].motion[m]));
    return RM_OK;
}

rm_status_t hold_rigid_motions(constraints_t *constraints, bool allowed) {
    const model_t *model = constraints->space->model;
    SCRATCH(scratch);
    free_motions_t *free;
    NEW(&scratch, free, model->body_count);
    bool any_free = false;
    for (int body = 0; body < model->body_count; body++) {
        TRY(run_poll(constraints->run));
        TRY(find_free_motions(&constraints->restraints[body], &free[body]));
        if (free[body].count == 0)
            continue;
        if (!allowed)
            return refuse_motions(model, body, &free[body]);
        any_free = true;
    }
    return any_free ? add_mean_rows(constraints, free) : RM_OK;
}

rm_status_t count_rigid_motions(const constraints_t *constraints, int *count) {
    *count = 0;
    for (int body = 0; body < constraints->space->model->body_count; body++) {
        free_motions_t free;
        TRY(find_free_motions(&constraints->restraints[body], &free));
        *count += free.count;
    }
    return RM_OK;
}
