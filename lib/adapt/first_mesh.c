/* The first mesh is coarse and nearly even. It need only be fine enough for its indicator to point the right way.
 * The figures here are tuned for time alone: the estimate, not they, decides when a mesh is good enough. */
#include "adapt/first_mesh.h"

#include "adapt/grid_refinement.h"
#include "adapt/patch_measures.h"
#include "adapt/tuning.h"

/* Past this ratio of a patch's length to its thickness, the locking-free formulation gets there sooner. */
static const double SLENDER = 2000;
/* The spans across the whole model at degree 4, which are fewer in proportion at a higher one; and the least for
 * each radian of turning. */
static const double SPANS_ACROSS_MODEL = 8;
static const double SPANS_PER_RADIAN = 1.2;
/* The least from one point load or support to the next. With one to each span, both degrees would be held alike. */
static const double SPANS_BETWEEN_POINTS = 3;
/* How far a count of spans may pass a whole number before it is rounded up. */
static const double SPAN_SLACK = 0.1;
/* Two degrees can miss a bending boundary layer alike. So the span at an edge is graded down to this many times
 * sqrt(t R), by no more than the ratio at each knot, if it is so much longer. */
static const double BENDING_LAYER_WIDTH = 3;
static const double STEEPEST_GRADING = 0.22;
static const double GENTLEST_GRADING = 0.4;
static const double LEAST_GRADED_SPAN = 1.65;
/* The degree is 4 from this tolerance up, and one more under each of the others. The tuning's relief is taken
 * off that, down to 4. */
static const double DEGREE_TOLERANCES[] = {3e-3, 3e-5, 3e-7};
enum { LOWEST_DEGREE = 4, DEGREE_STEPS = sizeof DEGREE_TOLERANCES / sizeof *DEGREE_TOLERANCES };

/* Directions whose meshes could match along joints are meshed alike: by the greatest length and turning of any of
 * them, the greatest curvature across them, and the least thickness. */
typedef struct {
    double length, turning, curvature_across, thickness;
    double points_along; /* about how many point loads and supports follow each other */
} family_t;

/* What is done against a patch's locking. */
typedef enum { NO_REMEDY, FULL_DEGREE, LOCKING_FREE } locking_remedy_t;

/* Returns the share of a patch's range along d that trimming leaves. */
static double kept_share(const patch_t *patch, int d) {
    const rect_t kept = patch_rectangle(patch);
    return rect_width(&kept, d) / basis_range(&patch->own[d]);
}

static locking_remedy_t choose_remedy(const patch_t *patch, double slenderness, double turning) {
    if (slenderness <= SLENDER)
        return NO_REMEDY;
    return turning < tuning_for(patch)->least_locking_turn ? FULL_DEGREE : LOCKING_FREE;
}

/* Adds a patch to its families, and writes the remedy for its locking. */
static rm_status_t measure_patch(const problem_t *problem, int index, family_t *families,
                                 locking_remedy_t *remedy) {
    const patch_t *patch = &problem->model->patches[index];
    double thickness;
    TRY(patch_least_thickness(problem, index, &thickness));
    const double turning[2] = {patch_turning(patch, 0), patch_turning(patch, 1)};
    const double length[2] = {patch->length[0] * kept_share(patch, 0), patch->length[1] * kept_share(patch, 1)};
    for (int d = 0; d < 2; d++) {
        family_t *family = &families[problem->model->of[index].family[d]];
        family->length = greater(family->length, length[d]);
        family->turning = greater(family->turning, turning[d]);
        family->curvature_across = greater(family->curvature_across, turning[1 - d] / length[1 - d]);
        family->thickness = family->thickness > 0 ? lesser(family->thickness, thickness) : thickness;
    }
    *remedy = choose_remedy(patch, greater(length[0], length[1]) / thickness, greater(turning[0], turning[1]));
    return RM_OK;
}

/* A patch's points are taken to be spread evenly. A single one needs no spans of its own. */
static rm_status_t add_points(const problem_t *problem, family_t *families) {
    const model_t *model = problem->model;
    SCRATCH(scratch);
    int *counts;
    NEW(&scratch, counts, model->patch_count);
    for (int p = 0; p < problem->loads.points.count; p++)
        if (!problem->loads.points.items[p].is_coupled)
            counts[problem->loads.points.items[p].on_patch.patch]++;
    for (int p = 0; p < problem->supports.points.count; p++)
        counts[problem->supports.points.items[p].on_patch.patch]++;
    for (int m = 0; m < problem->masses.count; m++)
        if (problem->masses.items[m].at.reference == ON_SHELL)
            counts[problem->masses.items[m].at.on_patch.patch]++;
    for (int i = 0; i < model->parametric.count; i++) {
        const int k = model->parametric.items[i];
        const patch_t *patch = &model->patches[k];
        if (counts[k] < 2)
            continue;
        for (int d = 0; d < 2; d++) {
            const double along = lesser(sqrt(counts[k] * patch->length[d] / patch->length[1 - d]), counts[k]);
            family_t *family = &families[model->of[k].family[d]];
            family->points_along = greater(family->points_along, along);
        }
    }
    return RM_OK;
}

static int choose_degree(double tolerance, int relief) {
    int degree = LOWEST_DEGREE - relief;
    for (int i = 0; i < DEGREE_STEPS; i++)
        if (tolerance < DEGREE_TOLERANCES[i])
            degree++;
    return max_int(degree, LOWEST_DEGREE);
}

static grading_t bending_layer_grading(const family_t *family, double span) {
    grading_t grading = {0};
    const double excess = span * sqrt(family->curvature_across / family->thickness) / BENDING_LAYER_WIDTH;
    if (excess > LEAST_GRADED_SPAN) {
        const int levels = (int)ceil(log(excess) / -log(STEEPEST_GRADING));
        grading_extend(&grading, levels, lesser(GENTLEST_GRADING, pow(excess, -1.0 / levels)), 1);
    }
    return grading;
}

/* A family's measures are those of the parts that are kept, but a patch's spans cover its whole domain. */
static knot_options_t first_knots(const patch_t *patch, int d, const family_t *family, double spans_per_length) {
    const double for_shape = greater(family->length * spans_per_length, family->turning * SPANS_PER_RADIAN);
    const double wanted = greater(for_shape, family->points_along * SPANS_BETWEEN_POINTS);
    const double spans = greater(1, ceil(wanted - SPAN_SLACK));
    const double whole = spans / kept_share(patch, d);
    knot_options_t along = {.elements = (int)clamp(ceil(whole - SPAN_SLACK), 1, RM_MAX_ELEMENTS)};
    along.grading[BENDING_LAYER] = bending_layer_grading(family, family->length / spans);
    along.grading[SHEAR_LAYER] = along.grading[BENDING_LAYER];
    return along;
}

/* The mesh has its degree. */
static void lay_out_knots(const model_t *model, int index, const family_t *families, patch_mesh_options_t *mesh) {
    const patch_t *patch = &model->patches[index];
    const int degree = mesh->degree + mesh->extra_degree;
    const double spans_per_length =
        tuning_for(patch)->span_factor * SPANS_ACROSS_MODEL * LOWEST_DEGREE / (degree * model->size);
    mesh->c0_lines = true;
    for (int d = 0; d < 2; d++)
        mesh->along[d] = first_knots(patch, d, &families[model->of[index].family[d]], spans_per_length);
}

/* Writes each patch's degree and formulation. */
static void choose_methods(const problem_t *problem, const locking_remedy_t *remedies, mesh_options_t *options) {
    const model_t *model = problem->model;
    int relief = 0;
    for (int k = 0; k < model->patch_count; k++)
        relief = max_int(relief, tuning_for(&model->patches[k])->degree_relief);
    for (int k = 0; k < model->patch_count; k++) {
        const int degree = choose_degree(problem->tolerance, remedies[k] == FULL_DEGREE ? 0 : relief);
        options->meshes[k] =
            (patch_mesh_options_t){.degree = degree - 1, .extra_degree = 1, .continuity = RM_MAX_DEGREE};
        options->meshes[k].locking_free = problem->options.meshes[k].locking_free || remedies[k] == LOCKING_FREE;
    }
}

rm_status_t first_mesh(pool_t *pool, run_t *run, const problem_t *problem, mesh_options_t *options) {
    const model_t *model = problem->model;
    SCRATCH(scratch);
    family_t *families;
    NEW(&scratch, families, 2 * model->patch_count);
    locking_remedy_t *remedies;
    NEW(&scratch, remedies, model->patch_count);
    for (int i = 0; i < model->parametric.count; i++) {
        const int k = model->parametric.items[i];
        TRY(run_poll(run));
        TRY(measure_patch(problem, k, families, &remedies[k]));
    }
    TRY(add_points(problem, families));
    *options = (mesh_options_t){.patch_count = model->patch_count, .tangency = problem->options.tangency};
    NEW(pool, options->meshes, model->patch_count);
    choose_methods(problem, remedies, options);
    for (int i = 0; i < model->parametric.count; i++) {
        const int k = model->parametric.items[i];
        lay_out_knots(model, k, families, &options->meshes[k]);
    }
    first_grids(model, options);
    return RM_OK;
}
