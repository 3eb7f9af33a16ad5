/* Newton's method finds points on the line in which two surfaces meet: it steps to the line in which their tangent
 * planes do. Where that line is the boundary of either, it is a joint or a touch. Anywhere else the patches cross.
 */
#include "topology/crossings.h"

#include "model/projection.h"
#include "nurbs/closest_point.h"
#include "topology/findings.h"

/* From within a nearly flat cell, it converges in three or four. */
enum { NEWTON_STEPS = 8 };

/* The sine of the least angle at which surfaces cross. Below it they are tangent, or lie on each other. */
static const double LEAST_SINE = 5e-3;
/* In joint tolerances: two points this close are one point of both surfaces. */
static const double SAME_POINT = 0.05;

/* The line in which two planes meet. */
typedef struct {
    double x[3], direction[3];
    double sine; /* of the angle between the planes */
} plane_meeting_t;

/* Gives the line's point that is nearest to the middle of the two feet. Returns false for parallel planes. */
static bool planes_meet(const foot_t feet[2], plane_meeting_t *meeting) {
    cross(feet[0].normal, feet[1].normal, meeting->direction);
    meeting->sine = normalise(meeting->direction);
    if (meeting->sine < LEAST_SINE)
        return false;
    double half[3];
    vec_sub(feet[1].x, feet[0].x, half);
    vec_scale(0.5, half, half);
    vec_copy(feet[0].x, meeting->x);
    vec_add(1, half, meeting->x);
    const double cosine = dot(feet[0].normal, feet[1].normal);
    const double heights[2] = {-dot(feet[0].normal, half), dot(feet[1].normal, half)};
    for (int k = 0; k < 2; k++)
        vec_add((heights[k] - cosine * heights[1 - k]) / (meeting->sine * meeting->sine), feet[k].normal,
                meeting->x);
    return true;
}

/* A boundary that overshoots the other patch by no more than the tolerance is joined to it. */
static bool crosses_at(const model_t *model, const int patch[2], const plane_meeting_t *meeting) {
    const double margin = pair_tolerance(model, patch[0], patch[1]) / meeting->sine;
    return clear_of_boundary(model, patch[0], meeting->x, margin) &&
           clear_of_boundary(model, patch[1], meeting->x, margin);
}

typedef struct {
    const model_t *model;
    pool_t *pool;
    int_list_t neighbours, own_cells, other_cells;
    findings_t findings;
} crossing_search_t;

static rm_status_t add_crossing(crossing_search_t *search, const int patch[2], const double x[3]) {
    PUSH(search->pool, search->findings, (finding_t){.patch = {patch[0], patch[1]}, .x = {x[0], x[1], x[2]}});
    return RM_OK;
}

/* ---- Two patches with parameters, cell against cell */

/* Newton's method on two cells. */
typedef struct {
    int patch[2];
    const locator_cell_t *cell[2];
    location_t location[2];
    plane_meeting_t meeting;
    double apart;                    /* the distance between the locations */
    double param[2][2], slope[2][2]; /* of each cell, at the meeting's point and along its direction */
    double stretch[2];               /* of the meeting's line that lies in both cells, as lengths along it */
} cell_pair_t;

/* Writes the change of the parameters that moves a point by the tangential part of a vector. */
static void to_parameters(const partials_t *at, const double vector[3], double change[2]) {
    const double rr = dot(at->d[D_R], at->d[D_R]);
    const double rs = dot(at->d[D_R], at->d[D_S]);
    const double ss = dot(at->d[D_S], at->d[D_S]);
    const double along[2] = {dot(at->d[D_R], vector), dot(at->d[D_S], vector)};
    change[0] = (ss * along[0] - rs * along[1]) / (rr * ss - rs * rs);
    change[1] = (rr * along[1] - rs * along[0]) / (rr * ss - rs * rs);
}

/* Narrows the stretch to where param + slope * length lies in the range. */
static void clip_stretch(const double range[2], double param, double slope, double stretch[2]) {
    /* A curved cell's tangent plane misplaces the line by less than this share of the cell. */
    const double spare = 0.25 * (range[1] - range[0]);
    const double ends[2] = {range[0] - spare - param, range[1] + spare - param};
    if (slope == 0) {
        if (ends[0] > 0 || ends[1] < 0)
            stretch[1] = -HUGE_VAL;
        return;
    }
    stretch[0] = greater(stretch[0], ends[slope < 0 ? 1 : 0] / slope);
    stretch[1] = lesser(stretch[1], ends[slope > 0 ? 1 : 0] / slope);
}

/* Meets the tangent planes at the locations. Returns false if their line misses either cell. */
static bool linearise(const model_t *model, cell_pair_t *pair) {
    partials_t at[2];
    foot_t feet[2];
    for (int k = 0; k < 2; k++) {
        surface_eval(&model->patches[pair->patch[k]].exact, &pair->location[k], 1, &at[k]);
        vec_copy(at[k].d[D_0], feet[k].x);
        partials_normal(&at[k], feet[k].normal);
    }
    if (!planes_meet(feet, &pair->meeting))
        return false;
    pair->apart = distance(feet[0].x, feet[1].x);
    pair->stretch[0] = -HUGE_VAL;
    pair->stretch[1] = HUGE_VAL;
    for (int k = 0; k < 2; k++) {
        double offset[3];
        vec_sub(pair->meeting.x, feet[k].x, offset);
        to_parameters(&at[k], offset, pair->param[k]);
        to_parameters(&at[k], pair->meeting.direction, pair->slope[k]);
        for (int d = 0; d < 2; d++) {
            pair->param[k][d] += pair->location[k].param[d];
            clip_stretch(pair->cell[k]->range[d], pair->param[k][d], pair->slope[k][d], pair->stretch);
        }
    }
    return pair->stretch[0] < pair->stretch[1] && isfinite(pair->stretch[1] - pair->stretch[0]);
}

/* Moves the locations to the point at this length along the line, as far as the cells allow. Returns how much of
 * the cells' size they have moved. */
static double move_locations(cell_pair_t *pair, double length) {
    double moved = 0;
    for (int k = 0; k < 2; k++)
        for (int d = 0; d < 2; d++) {
            const double *range = pair->cell[k]->range[d];
            const double next = clamp(pair->param[k][d] + length * pair->slope[k][d], range[0], range[1]);
            moved = greater(moved, fabs(next - pair->location[k].param[d]) / (range[1] - range[0]));
            pair->location[k].param[d] = next;
        }
    return moved;
}

/* Finds the point of both surfaces near this length along the line. Returns false if the cells have none. */
static bool converge(const model_t *model, double length, cell_pair_t *pair) {
    /* Locations that move less than this share of their cells are stuck at the cells' sides. */
    const double stuck = 1e-6;
    const double same = SAME_POINT * pair_tolerance(model, pair->patch[0], pair->patch[1]);
    move_locations(pair, length);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        if (!linearise(model, pair))
            return false;
        if (pair->apart <= same * pair->meeting.sine)
            return true;
        if (move_locations(pair, 0) < stuck)
            return false;
    }
    return false;
}

/* Between whole patches one point of a pair of cells tells. Trimming may leave only a part of the line. */
static int count_probes(const model_t *model, const cell_pair_t *pair) {
    /* Along a trimmed patch. A shorter crossing than one step may be missed. */
    enum { PROBES_PER_PATCH = 48 };
    double step = HUGE_VAL;
    for (int k = 0; k < 2; k++)
        if (model->patches[pair->patch[k]].kind->cuts_elements) {
            const box_t box = locator_box(&model->locator, pair->patch[k]);
            step = lesser(step, box_size(&box) / PROBES_PER_PATCH);
        }
    return (int)clamp((pair->stretch[1] - pair->stretch[0]) / step, 1, PROBES_PER_PATCH);
}

static bool is_kept(const model_t *model, const cell_pair_t *pair) {
    for (int k = 0; k < 2; k++)
        if (!patch_keeps(&model->patches[pair->patch[k]], pair->location[k].param))
            return false;
    return true;
}

/* Returns half the cell's extent along a unit vector. */
static double half_extent(const locator_cell_t *cell, const double axis[3]) {
    return fabs(dot(cell->half[0], axis)) + fabs(dot(cell->half[1], axis)) + cell->warp;
}

/* Tells whether the first cell's normal, or a normal of one of its sides, is an axis that separates the two. */
static bool lies_beside(const locator_cell_t *cell, const locator_cell_t *other) {
    /* So that rounding does not separate cells that touch. */
    const double spare = 1e-9 * cell->radius;
    double offset[3];
    vec_sub(other->centre, cell->centre, offset);
    if (fabs(dot(offset, cell->normal)) > cell->sag + half_extent(other, cell->normal) + spare)
        return true;
    for (int d = 0; d < 2; d++) {
        double axis[3];
        cross(cell->normal, cell->half[d], axis);
        normalise(axis);
        if (fabs(dot(offset, axis)) > half_extent(cell, axis) + half_extent(other, axis) + spare)
            return true;
    }
    return false;
}

/* Tells whether both are flat and parallel, so that they cannot cross. */
static bool are_parallel_planes(const locator_cell_t *a, const locator_cell_t *b) {
    double tilt[3];
    cross(a->normal, b->normal, tilt);
    return norm(tilt) + a->sag / a->radius + b->sag / b->radius < LEAST_SINE;
}

/* Starts from the cells' centres. A curved cell of twice the size starts nearest to the small one's instead, as its
 * tangent plane at the centre could miss that altogether. */
static void place_locations(const model_t *model, cell_pair_t *pair) {
    /* A sag under this share of the small cell cannot carry the plane past it. */
    const double slight = 0.02;
    for (int k = 0; k < 2; k++)
        for (int d = 0; d < 2; d++) {
            pair->location[k].span[d] = pair->cell[k]->span[d];
            pair->location[k].param[d] = lerp(pair->cell[k]->range[d], 0.5);
        }
    const int large = pair->cell[1]->radius > pair->cell[0]->radius ? 1 : 0;
    const int small = 1 - large;
    if (pair->cell[large]->radius > 2 * pair->cell[small]->radius &&
        pair->cell[large]->sag > slight * pair->cell[small]->radius)
        surface_nearest(&model->patches[pair->patch[large]].exact, pair->cell[large]->range,
                        pair->cell[small]->centre, &pair->location[large]);
}

/* Leaves the crossing's place in the pair's meeting. */
static bool cells_cross(const model_t *model, cell_pair_t *pair) {
    if (are_parallel_planes(pair->cell[0], pair->cell[1]) || lies_beside(pair->cell[0], pair->cell[1]) ||
        lies_beside(pair->cell[1], pair->cell[0]))
        return false;
    place_locations(model, pair);
    if (!linearise(model, pair))
        return false;
    const cell_pair_t start = *pair;
    const int probes = count_probes(model, &start);
    for (int i = 0; i < probes; i++) {
        *pair = start;
        if (converge(model, lerp(start.stretch, (i + 0.5) / probes), pair) && is_kept(model, pair) &&
            crosses_at(model, pair->patch, &pair->meeting))
            return true;
    }
    return false;
}

static rm_status_t search_pair(crossing_search_t *search, int own, int other) {
    const model_t *model = search->model;
    const locator_cells_t *cells[2] = {&model->locator.parts[own].inner, &model->locator.parts[other].inner};
    const box_t other_box = locator_box(&model->locator, other);
    TRY(box_tree_list(search->pool, &cells[0]->tree, &other_box, 0, &search->own_cells));
    for (int i = 0; i < search->own_cells.count; i++) {
        const locator_cell_t *cell = &cells[0]->list.items[search->own_cells.items[i]];
        TRY(box_tree_list(search->pool, &cells[1]->tree, &cell->box, 0, &search->other_cells));
        for (int j = 0; j < search->other_cells.count; j++) {
            cell_pair_t pair = {.patch = {own, other},
                                .cell = {cell, &cells[1]->list.items[search->other_cells.items[j]]}};
            if (cells_cross(model, &pair))
                return add_crossing(search, pair.patch, pair.meeting.x);
        }
    }
    return RM_OK;
}

/* ---- A level set against any patch */

/* Looks for a crossing within reach of a point. */
static bool cross_near(const model_t *model, const int patch[2], const double x[3], double reach,
                       plane_meeting_t *meeting) {
    const double same = SAME_POINT * pair_tolerance(model, patch[0], patch[1]);
    vec_copy(x, meeting->x);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        foot_t feet[2];
        for (int k = 1; k >= 0; k--) {
            feet[k] = patch_foot(model, patch[k], meeting->x, reach);
            if (!foot_found(&feet[k]))
                return false;
        }
        if (!planes_meet(feet, meeting))
            return false;
        if (distance(feet[0].x, feet[1].x) <= same * meeting->sine)
            return crosses_at(model, patch, meeting);
    }
    return false;
}

static rm_status_t search_level_set_pair(crossing_search_t *search, int level_set, int other) {
    const background_grid_t *coarse_grid = search->model->patches[level_set].coarse_grid;
    const int patch[2] = {level_set, other};
    const double reach = grid_spacing(coarse_grid);
    for (int c = 0; c < coarse_grid->cells.count; c++) {
        const double *x = coarse_grid->cells.items[c].x;
        plane_meeting_t meeting;
        if (box_distance(&search->model->patches[other].box, x) <= reach &&
            cross_near(search->model, patch, x, reach, &meeting))
            return add_crossing(search, patch, meeting.x);
    }
    return RM_OK;
}

/* ---- All patches */

/* Searches the pairs of a level set with all patches with parameters, and with the later level sets. */
static rm_status_t search_level_set(crossing_search_t *search, int own) {
    const model_t *model = search->model;
    TRY(box_tree_list(search->pool, &model->locator.tree, &model->patches[own].box, 0, &search->neighbours));
    for (int i = 0; i < search->neighbours.count; i++)
        TRY(search_level_set_pair(search, own, search->neighbours.items[i]));
    for (int i = 0; i < model->level_sets.count; i++)
        if (model->level_sets.items[i] > own)
            TRY(search_level_set_pair(search, own, model->level_sets.items[i]));
    return RM_OK;
}

/* Searches the pairs of a patch with parameters with the later ones. */
static rm_status_t search_patch(crossing_search_t *search, int own) {
    const model_t *model = search->model;
    const box_t box = locator_box(&model->locator, own);
    TRY(box_tree_list(search->pool, &model->locator.tree, &box, 0, &search->neighbours));
    for (int i = 0; i < search->neighbours.count; i++)
        if (search->neighbours.items[i] > own)
            TRY(search_pair(search, own, search->neighbours.items[i]));
    return RM_OK;
}

static const char *cure(const model_t *model, const finding_t *finding) {
    if (model->patches[finding->patch[0]].kind->has_parameters)
        return "split one of them along the crossing";
    return "a level set is joined to nothing, so give both as NURBS or maps, with one split along the crossing";
}

rm_status_t warn_of_crossings(pool_t *pool, model_t *model) {
    SCRATCH(scratch);
    crossing_search_t search = {.model = model, .pool = &scratch};
    for (int k = 0; k < model->patch_count; k++)
        TRY(model->patches[k].kind->has_parameters ? search_patch(&search, k) : search_level_set(&search, k));
    findings_merge(&search.findings);
    for (int i = 0; i < min_int(search.findings.count, MOST_LISTED); i++) {
        const finding_t *found = &search.findings.items[i];
        TRY(warnings_add(pool, &model->warnings, WARNING_CROSSING,
                         "patches %d and %d pass through each other at " PLACE ", and are not joined there; %s",
                         found->patch[0], found->patch[1], XYZ(found->x), cure(model, found)));
    }
    return warn_of_the_rest(pool, &model->warnings, WARNING_CROSSING, &search.findings);
}
