/* Finds what lies near a point load or a point support. */
#include "estimate/point_forces.h"

#include "constraint/dirichlet_directions.h"
#include "estimate/indicator.h"
#include "model/locate.h"

/* The radius that is left out, as a share of the points' mean spacing. The discs so take about 3% of the area. */
static const double RADIUS_SHARE = 0.1;

typedef struct {
    LIST(box_t) forces, moments;
} point_boxes_t;

static rm_status_t add_point(pool_t *pool, const model_t *model, const patch_location_t *on_patch, bool has_moment,
                             point_boxes_t *boxes) {
    double x[3];
    location_position(model, on_patch, x);
    box_t box = box_empty();
    box_include(&box, x);
    PUSH(pool, boxes->forces, box);
    if (has_moment)
        PUSH(pool, boxes->moments, box);
    return RM_OK;
}

rm_status_t point_forces_create(pool_t *pool, const problem_t *problem, const solution_t *solution,
                                point_forces_t *points) {
    *points = (point_forces_t){0};
    if (!solution->unbounded)
        return RM_OK;
    SCRATCH(scratch);
    point_boxes_t boxes = {0};
    for (int p = 0; p < solution->loads.points.count; p++) {
        const point_load_t *load = &solution->loads.points.items[p];
        if (!load->is_coupled)
            TRY(add_point(&scratch, problem->model, &load->on_patch, norm(load->wrench + 3) > 0, &boxes));
    }
    for (int p = 0; p < problem->supports.points.count; p++) {
        const point_support_t *support = &problem->supports.points.items[p];
        TRY(add_point(&scratch, problem->model, &support->on_patch, support->fixed & ~FIX_TRANSLATIONS, &boxes));
    }
    points->radius = RADIUS_SHARE * sqrt(model_rough_area(problem->model) / boxes.forces.count);
    TRY(box_tree_create(pool, boxes.forces.count, boxes.forces.items, &points->forces));
    return box_tree_create(pool, boxes.moments.count, boxes.moments.items, &points->moments);
}

static void note_found(void *context, int item) {
    (void)item;
    *(bool *)context = true;
}

static bool any_within(const box_tree_t *tree, const double x[3], double radius) {
    bool found = false;
    if (tree->count > 0)
        box_tree_visit(tree, &(box_visit_t){.x = x, .reach = &radius, .visit = note_found, .context = &found});
    return found;
}

nearness_t point_forces_near(const point_forces_t *points, const double x[3], double thickness) {
    const double radius = greater(points->radius, thickness);
    if (!any_within(&points->forces, x, radius))
        return FAR_FROM_POINTS;
    return any_within(&points->moments, x, radius) ? NEAR_POINT_MOMENT : NEAR_POINT_FORCE;
}

void drop_unbounded_strains(nearness_t nearness, double strain[STRAINS]) {
    if (nearness == FAR_FROM_POINTS)
        return;
    for (int m = 0; m < STRAINS; m++)
        if (nearness == NEAR_POINT_MOMENT || !is_bending_row(m))
            strain[m] = 0;
}
