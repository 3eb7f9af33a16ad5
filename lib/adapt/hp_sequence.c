/* Chooses each step's degree, elements and grading from the patches' lengths, curvatures and thicknesses. */
#include "adapt/hp_sequence.h"

#include "adapt/feature_knots.h"
#include "base/sort.h"
#include "model/locate.h"

/* Past this ratio of a patch's length to its thickness, the locking-free formulation gets there sooner. */
static const double SLENDER = 2000;
/* Each point adds a graded band across its patch, so many points are left to the even elements. */
enum { MOST_FOCI = 8 };
enum { FIRST_DEGREE = 3, DEGREE_STEPS = 4 };

/* The figures below are tuned, not derived. docs/accuracy.md has what they achieve. */

/* The factor on the elements at each step: while the degree rises, after that, and on cut patches. */
static const double EARLY_GROWTH = 1.3;
static const double LATE_GROWTH = 1.5;
static const double TRIMMED_GROWTH = 1.45;
static const double LEVEL_SET_GROWTH = 1.4;
/* The first elements: by this power of the relative length, or this many for each radian of turning. */
static const double LENGTH_EXPONENT = 0.75;
static const double ELEMENTS_PER_RADIAN = 0.6;
/* The first cells across a level set, and the first elements across a hole or a notch. */
static const double FIRST_CELLS = 5;
static const double FIRST_FEATURE_ELEMENTS = 5;
/* How far a count may pass a whole number before it is rounded up. */
static const double ELEMENT_SLACK = 0.2;
static const double REPEAT_SLACK = 0.1;
static const double LEVEL_SLACK = 0.25;
/* No graded element keeps more than this share of the one before. A depth, in factors of e, under the least is
 * not worth a knot. */
static const double GENTLEST_GRADING = 0.4;
static const double LEAST_GRADING_DEPTH = 0.3;
/* Knots for each factor of e at the first step, and more at each step: in general, and in the shear layer. */
static const double FIRST_DENSITY = 0.7;
static const double DENSITY_PER_STEP = 0.35;
static const double FIRST_SHEAR_DENSITY = 0.2;
static const double SHEAR_DENSITY_PER_STEP = 0.14;
/* The boundary layers' widths, in sqrt(t R) and in t. On a cut model the second is at least the length over the
 * divisor. */
static const double BENDING_LAYER_WIDTH = 1.5;
static const double SHEAR_LAYER_WIDTH = 3;
static const double CUT_LAYER_DIVISOR = 100;
/* The factor on the finest graded element at each step. */
static const double BENDING_LAYER_SHRINK = 0.85;
static const double CORNER_SHRINK = 0.6;
static const double SHEAR_LAYER_SHRINK = 0.62;
/* Curvature times length. It keeps a flat patch from a division by 0. */
static const double LEAST_CURVATURE = 1e-9;
/* Fractions of a patch at which it is sampled, off its edges: five for the thickness, three for the turning. */
static const double FIRST_THICKNESS_PROBE = 0.02;
static const double THICKNESS_PROBE_STEP = 0.24;
static const double FIRST_TURNING_LINE = 0.05;
static const double TURNING_LINE_STEP = 0.45;

static rm_status_t least_thickness(const problem_t *problem, int index, double *least) {
    enum { ROW = 5 };
    const patch_t *patch = &problem->model->patches[index];
    const layup_t *layup = problem->sections[index].layup;
    const field_source_t *source =
        layup ? &(field_source_t){.value = {layup->thickness}} : &problem->sections[index].thickness;
    oriented_point_t oriented_points[ROW * ROW + 1];
    double values[ROW * ROW + 1];
    *least = source->fn ? box_size(&patch->box) : source->value[0];
    if (!source->fn || patch_component_count(patch) == 0)
        return RM_OK;
    patch_location_t on_patch = location_in_component(problem->model, index, 0);
    int count = 0;
    if (patch->kind->cuts_elements)
        oriented_points[count++] = location_oriented_point(problem->model, &on_patch);
    for (int i = 0; i < ROW * ROW; i++) {
        const int row = i / ROW;
        const rect_t rectangle = patch_rectangle(patch);
        on_patch.location = surface_location(
            &patch->exact,
            (const double[2]){lerp(rectangle.range[0], FIRST_THICKNESS_PROBE + THICKNESS_PROBE_STEP * (i % ROW)),
                              lerp(rectangle.range[1], FIRST_THICKNESS_PROBE + THICKNESS_PROBE_STEP * row)});
        if (patch_keeps(patch, on_patch.location.param))
            oriented_points[count++] = location_oriented_point(problem->model, &on_patch);
    }
    TRY(source_eval(source, "thickness", 1, false, count, oriented_points, values));
    for (int i = 0; i < count; i++)
        *least = values[i] > 0 ? lesser(*least, values[i]) : *least;
    return RM_OK;
}

/* The angle through which the tangent or the normal turns along direction d, at most over three lines. */
static double turning(const patch_t *patch, int d) {
    enum { PROBES = 128 };
    patch_curve_t line = patch_side(patch, 0, d ? RM_SIDE_R_MIN : RM_SIDE_S_MIN);
    const patch_curve_t across = patch_side(patch, 0, d ? RM_SIDE_S_MIN : RM_SIDE_R_MIN);
    double most = 0;
    for (int k = 0; k < 3; k++) {
        oriented_point_t oriented_points[2];
        double angle = 0;
        line.level = lerp(across.range, FIRST_TURNING_LINE + TURNING_LINE_STEP * k);
        for (int i = 0; i <= PROBES; i++) {
            const location_t location = line_location(&patch->exact, &line, lerp(line.range, (double)i / PROBES));
            line_oriented_point(&patch->exact, &line, &location, &oriented_points[i % 2]);
            if (i > 0)
                angle += greater(distance(oriented_points[0].tangent, oriented_points[1].tangent),
                                 distance(oriented_points[0].normal, oriented_points[1].normal));
        }
        most = greater(most, angle);
    }
    return most;
}

rm_status_t hp_sequence_create(pool_t *pool, run_t *run, const problem_t *problem, hp_sequence_t *hp_sequence) {
    const model_t *model = problem->model;
    *hp_sequence = (hp_sequence_t){.problem = problem, .run = run, .locking_free = problem->options.locking_free};
    NEW(pool, hp_sequence->families, 2 * model->patch_count);
    bool slender = false;
    for (int k = 0; k < model->patch_count; k++) {
        const patch_t *patch = &model->patches[k];
        TRY(run_poll(run));
        hp_sequence->cut |= patch->kind->cuts_elements;
        if (!patch->kind->has_parameters)
            continue;
        double thickness;
        TRY(least_thickness(problem, k, &thickness));
        const double angles[2] = {turning(patch, 0), turning(patch, 1)};
        for (int d = 0; d < 2; d++) {
            family_t *family = &hp_sequence->families[model->of[k].family[d]];
            family->curvature =
                greater(family->curvature, greater(angles[0] / patch->length[0], angles[1] / patch->length[1]));
            family->length = greater(family->length, patch->length[d]);
            family->turning = greater(family->turning, angles[d]);
            family->thickness = family->thickness > 0 ? lesser(family->thickness, thickness) : thickness;
            hp_sequence->longest = greater(hp_sequence->longest, patch->length[d]);
            slender |= greater(patch->length[0], patch->length[1]) > SLENDER * thickness;
        }
    }
    hp_sequence->locking_free |= slender && !hp_sequence->cut;
    return RM_OK;
}

/* Goes on to that fraction of the element, with at least `density` knots for each factor of e. */
static void grade_down_to(double fraction, double density, grading_t *grading) {
    const double gentlest = log(1 / GENTLEST_GRADING);
    const double depth = log((grading->levels > 0 ? grading->at[grading->levels - 1] : 1) / fraction);
    const int repeats = min_int((int)ceil(density * gentlest - REPEAT_SLACK), 4);
    const int levels = depth < LEAST_GRADING_DEPTH
                           ? 0
                           : (int)clamp(ceil(depth * density / repeats - LEVEL_SLACK), 1, RM_MAX_GRADING);
    grading_extend(grading, levels, exp(-greater(gentlest, depth / max_int(levels, 1))), repeats);
}

/* Short directions get more than their share of elements, so that they too are refined on most steps.
 *
 * The bending layer is about sqrt(t R) wide and oscillates, and a corner's singularity has every scale, so both
 * need ever denser knots. The shear layer is a plain exponential, and one knot near 2 t adds a function that is all
 * but the layer itself, so the way down to it can be steep. */
static knot_options_t direction_options(const hp_sequence_t *hp_sequence, const family_t *family, int step,
                                        double growth) {
    const double length = family->length;
    const double t = family->thickness;
    const double first_elements =
        greater(2 * pow(length / hp_sequence->longest, LENGTH_EXPONENT), ELEMENTS_PER_RADIAN * family->turning);
    knot_options_t along = {.elements =
                                (int)clamp(ceil(first_elements * growth - ELEMENT_SLACK), 1, RM_MAX_ELEMENTS),
                            .parts = 1 + max_int(0, step - DEGREE_STEPS)};
    const double element_size = length / max_int(along.elements, along.parts);
    const double density = FIRST_DENSITY + DENSITY_PER_STEP * step;
    const double bending_layer =
        BENDING_LAYER_WIDTH * sqrt(t / greater(family->curvature, LEAST_CURVATURE / length));
    grade_down_to(bending_layer * pow(BENDING_LAYER_SHRINK, step) / element_size, density,
                  &along.grading[BENDING_LAYER]);
    along.grading[SHEAR_LAYER] = along.grading[BENDING_LAYER];
    grade_down_to(pow(CORNER_SHRINK, step), density, &along.grading[SHEAR_LAYER]);
    /* With no locking-free formulation, shorter elements would lose more to rounding than so thin a layer holds. */
    const double shear_layer = greater(SHEAR_LAYER_WIDTH * t, hp_sequence->cut ? length / CUT_LAYER_DIVISOR : 0);
    grade_down_to(shear_layer * pow(SHEAR_LAYER_SHRINK, step) / element_size,
                  FIRST_SHEAR_DENSITY + SHEAR_DENSITY_PER_STEP * step, &along.grading[SHEAR_LAYER]);
    return along;
}

static int wanted_foci(const problem_t *problem, bool at_supports) {
    return problem->loads.points.count + (at_supports ? problem->supports.points.count : 0);
}

/* The loads come first, and keep their grading where the supports are too many. */
static int graded_foci(const problem_t *problem, bool at_supports) {
    if (wanted_foci(problem, at_supports) <= MOST_FOCI)
        return wanted_foci(problem, at_supports);
    return wanted_foci(problem, false) <= MOST_FOCI ? wanted_foci(problem, false) : 0;
}

rm_status_t warn_of_ungraded_points(pool_t *pool, const problem_t *problem, bool focus, warnings_t *warnings,
                                    bool *any) {
    const int graded = graded_foci(problem, focus);
    const int loads = problem->loads.points.count;
    *any = graded < wanted_foci(problem, focus);
    if (!*any)
        return RM_OK;
    const patch_location_t *on_patch =
        graded < loads ? &problem->loads.points.items->on_patch : &problem->supports.points.items->on_patch;
    double x[3];
    location_position(problem->model, on_patch, x);
    return warnings_add(pool, warnings, WARNING_TOLERANCE,
                        "the automatic mesh is graded towards %d point loads and supports at most, and not towards "
                        "these %d, such as the one at " PLACE " on patch %d. Give a mesh with knots near them",
                        MOST_FOCI, wanted_foci(problem, focus) - graded, XYZ(x), on_patch->patch);
}

static rm_status_t add_foci(pool_t *pool, const problem_t *problem, bool at_supports, mesh_options_t *options) {
    const int loads = problem->loads.points.count;
    for (int p = 0; p < graded_foci(problem, at_supports); p++) {
        const patch_location_t *on_patch = p < loads ? &problem->loads.points.items[p].on_patch
                                                     : &problem->supports.points.items[p - loads].on_patch;
        patch_mesh_options_t *mesh = &options->meshes[on_patch->patch];
        if (problem->model->patches[on_patch->patch].kind->cuts_elements)
            continue;
        for (int d = 0; d < 2; d++) {
            knot_options_t *along = &mesh->along[d];
            if (!mesh->focus)
                NEW(pool, along->given, MOST_FOCI);
            along->given[along->given_count++] = on_patch->location.param[d];
            along->given_count = sort_unique_doubles(along->given, along->given_count, 0);
        }
        mesh->focus = true;
    }
    return RM_OK;
}

/* Unknowns are dear on a level set, so the degree stops at 4. It starts with a few cells across the surface. */
static patch_mesh_options_t level_set_options(const patch_t *patch, int step) {
    const double cells = FIRST_CELLS * patch->length[0] / box_size(&patch->box) * pow(LEVEL_SET_GROWTH, step);
    return (patch_mesh_options_t){.degree = step < 2 ? 3 : 4,
                                  .along = {{.elements = (int)lesser(ceil(cells), RM_MAX_ELEMENTS)}}};
}

/* A geometry of high degree would otherwise keep the first steps alike. */
static patch_mesh_options_t degree_options(const patch_t *patch, int degree, int step) {
    const int own = max_int(patch->own[0].degree, patch->own[1].degree);
    return (patch_mesh_options_t){.degree = min_int(max_int(degree, own + min_int(step, 2)), RM_MAX_DEGREE),
                                  .continuity = RM_MAX_DEGREE,
                                  .c0_lines = true};
}

static patch_mesh_options_t whole_patch_options(const hp_sequence_t *hp_sequence, int index, int step) {
    const model_t *model = hp_sequence->problem->model;
    const int later = max_int(0, step - DEGREE_STEPS);
    patch_mesh_options_t mesh = degree_options(&model->patches[index], FIRST_DEGREE + step - later, step);
    for (int d = 0; d < 2; d++)
        mesh.along[d] = direction_options(hp_sequence, &hp_sequence->families[model->of[index].family[d]], step,
                                          pow(EARLY_GROWTH, step - later) * pow(LATE_GROWTH, later));
    return mesh;
}

/* A function of high degree on long elements reaches across a hole or a notch, and ties its two sides together. So
 * the elements shrink faster here, and the degree stops sooner. The elements go to the part that is kept. */
static rm_status_t trimmed_patch_options(pool_t *pool, const hp_sequence_t *hp_sequence, int index, int step,
                                         patch_mesh_options_t *mesh, double *hidden) {
    const model_t *model = hp_sequence->problem->model;
    const trimmed_region_t *region = model->patches[index].region;
    const double growth = pow(TRIMMED_GROWTH, step);
    *mesh = degree_options(&model->patches[index], FIRST_DEGREE + min_int(step, DEGREE_STEPS - 1), step);
    for (int d = 0; d < 2; d++) {
        const double stretch = rect_width(&region->domain, d) / rect_width(&region->rect, d);
        knot_options_t *along = &mesh->along[d];
        *along = direction_options(hp_sequence, &hp_sequence->families[model->of[index].family[d]], step, growth);
        along->elements = (int)lesser(ceil(2 * along->elements * stretch), RM_MAX_ELEMENTS);
    }
    double share;
    TRY(add_trim_feature_knots(pool, region, FIRST_FEATURE_ELEMENTS * growth, mesh, &share));
    *hidden = greater(*hidden, share);
    return RM_OK;
}

rm_status_t hp_sequence_options(pool_t *pool, const hp_sequence_t *hp_sequence, int step, bool focus,
                                mesh_options_t *options, double *hidden) {
    const model_t *model = hp_sequence->problem->model;
    *options = (mesh_options_t){model->patch_count, NULL, hp_sequence->problem->options.tangency,
                                hp_sequence->locking_free};
    *hidden = 0;
    NEW(pool, options->meshes, model->patch_count);
    for (int k = 0; k < model->patch_count; k++) {
        const patch_t *patch = &model->patches[k];
        TRY(run_poll(hp_sequence->run));
        if (!patch->kind->has_parameters)
            options->meshes[k] = level_set_options(patch, step);
        else if (patch->kind->cuts_elements)
            TRY(trimmed_patch_options(pool, hp_sequence, k, step, &options->meshes[k], hidden));
        else
            options->meshes[k] = whole_patch_options(hp_sequence, k, step);
    }
    return add_foci(pool, hp_sequence->problem, focus, options);
}
