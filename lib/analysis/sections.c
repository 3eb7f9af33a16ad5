#include "analysis/sections.h"

#include "model/locate.h"
#include "shell/thermal_strain.h"
#include "space/quadrature_loop.h"

rm_status_t sections_check(int patch_count, const section_assignment_t *of) {
    for (int k = 0; k < patch_count; k++) {
        CHECK(of[k].layup || of[k].material.young > 0, RM_ERROR_ARGUMENT,
              "patch %d has no material: call rm_problem_set_material", k);
        CHECK(of[k].layup || of[k].thickness.fn || of[k].thickness.value[0] > 0, RM_ERROR_ARGUMENT,
              "patch %d has no thickness: call rm_problem_set_thickness", k);
    }
    return RM_OK;
}

static bool has_mass(const section_assignment_t *assignment) {
    return (assignment->layup ? assignment->layup->inertia[0] : assignment->material.density) > 0;
}

rm_status_t sections_check_mass(const section_assignment_t *of, int patch_count) {
    for (int k = 0; k < patch_count; k++)
        CHECK(has_mass(&of[k]), RM_ERROR_ARGUMENT, "patch %d has no density, which vibration needs", k);
    return RM_OK;
}

static rm_status_t check_thickness(double thickness, const oriented_point_t *oriented_point) {
    CHECK(thickness > 0, RM_ERROR_ARGUMENT, "the thickness is %g at " PLACE " on patch %d; it must be above 0",
          thickness, XYZ(oriented_point->x), oriented_point->patch);
    return RM_OK;
}

/* A cut element is sampled beyond the boundary too, where any value may stand. */
static rm_status_t check_batch(void *context, const batch_t *batch) {
    const sections_t *sections = context;
    for (int i = 0; i < batch->count; i++) {
        double range[2];
        quadrature_data_range(sections->space, &sections->thickness, batch->patch, &batch->samples[i].location,
                              range);
        const long index = batch_index(batch, i);
        if (range[0] <= 0)
            TRY(check_thickness(quadrature_data_at(sections->space, &sections->thickness, &batch->samples[i], index)
                                    .d[JET_VALUE][0],
                                &batch->oriented_points[i]));
    }
    return RM_OK;
}

static rm_status_t sample_thickness(pool_t *pool, run_t *run, int patch, sections_t *sections) {
    const mesh_t *mesh = &sections->space->meshes[patch];
    TRY(quadrature_data_add(pool, run, sections->space, patch, &sections->of[patch].thickness, "thickness",
                            &sections->thickness));
    for (long i = 0; i < (long)mesh_elements(mesh) * mesh_element_points(mesh); i++)
        if (sections->thickness.values[mesh->first_point + i] <= 0)
            return for_quadrature_points_in_run(run, sections->space, patch, check_batch, sections);
    return RM_OK;
}

static jet_t fibre_at(const sections_t *sections, const mesh_point_t *sample, long index) {
    const field_source_t *fibre = &sections->of[sample->patch].fibre;
    return fibre->fn ? quadrature_data_at(sections->space, &sections->fibre, sample, index)
                     : (jet_t){{{fibre->value[0], fibre->value[1], fibre->value[2]}}};
}

static rm_status_t check_fibres(void *context, const batch_t *batch) {
    for (int i = 0; i < batch->count; i++) {
        const local_geometry_t *point = &batch->samples[i].point;
        const jet_t fibre = fibre_at(context, &batch->samples[i], batch_index(batch, i));
        double across[3];
        cross(fibre.d[JET_VALUE], point->n.d[JET_VALUE], across);
        CHECK(norm(across) > 1e-3 * norm(fibre.d[JET_VALUE]), RM_ERROR_ARGUMENT,
              "the fibre direction " PLACE " is zero or lies along the normal at " PLACE " on patch %d",
              XYZ(fibre.d[JET_VALUE]), XYZ(point->x), batch->patch);
    }
    return RM_OK;
}

static rm_status_t copy_sections(pool_t *pool, const section_assignment_t *of, sections_t *sections) {
    COPY(pool, sections->of, of, sections->space->model->patch_count);
    for (int k = 0; k < sections->space->model->patch_count; k++)
        if (k > 0 && of[k].layup == of[k - 1].layup)
            sections->of[k].layup = sections->of[k - 1].layup;
        else if (of[k].layup)
            TRY(layup_copy(pool, of[k].layup, &sections->of[k].layup));
    return RM_OK;
}

rm_status_t sections_create(pool_t *pool, run_t *run, const space_t *space, const section_assignment_t *of,
                            double shear_factor, sections_t *sections) {
    *sections = (sections_t){.space = space,
                             .shear_factor = shear_factor,
                             .thickness.width = 1,
                             .fibre.width = 3,
                             .temperature.width = 2};
    TRY(copy_sections(pool, of, sections));
    for (int k = 0; k < space->model->patch_count; k++) {
        if (!of[k].layup && of[k].thickness.fn)
            TRY(sample_thickness(pool, run, k, sections));
        if (of[k].layup && of[k].fibre.fn)
            TRY(quadrature_data_add(pool, run, space, k, &of[k].fibre, "fibre direction", &sections->fibre));
        if (of[k].layup)
            TRY(for_quadrature_points_in_run(run, space, k, check_fibres, sections));
    }
    return RM_OK;
}

rm_status_t sections_take_loads(pool_t *pool, run_t *run, const loads_t *loads, sections_t *sections) {
    for (const load_t *load = loads->spread.items; load < loads->spread.items + loads->spread.count; load++) {
        const bool heats = load->kind == RM_LOAD_TEMPERATURE;
        bool felt = !heats && load->kind != RM_LOAD_GRAVITY;
        for (int k = 0; k < sections->space->model->patch_count; k++) {
            const section_assignment_t *assignment = &sections->of[k];
            if (load->where != k && load->where != RM_ALL)
                continue;
            felt |=
                heats ? section_expands(&(section_t){.material = assignment->material, .layup = assignment->layup})
                      : has_mass(assignment);
            if (heats)
                TRY(quadrature_data_add(pool, run, sections->space, k, &load->source, load_name(load->kind),
                                        &sections->temperature));
        }
        CHECK(felt, RM_ERROR_ARGUMENT, "the %s acts on no wall that has %s", load_name(load->kind),
              heats ? "an expansion: call rm_problem_set_expansion" : "a density");
    }
    return RM_OK;
}

rm_status_t sections_copy(pool_t *pool, const sections_t *sections, sections_t *copy) {
    *copy = *sections;
    copy->temperature.values = NULL;
    TRY(copy_sections(pool, sections->of, copy));
    TRY(quadrature_data_copy(pool, sections->space, &sections->thickness, &copy->thickness));
    return quadrature_data_copy(pool, sections->space, &sections->fibre, &copy->fibre);
}

static void read_thickness(const sections_t *sections, const mesh_point_t *sample, long index, section_t *section,
                           section_slope_t slopes[2]) {
    const jet_t t = quadrature_data_at(sections->space, &sections->thickness, sample, index);
    double range[2] = {0};
    /* Across a step the polynomial overshoots, perhaps past zero. */
    if (index < 0)
        quadrature_data_range(sections->space, &sections->thickness, sample->patch, &sample->location, range);
    section->thickness = greater(t.d[JET_VALUE][0], greater(range[0] / 4, range[1] / 1000));
    for (int a = 0; a < 2; a++)
        slopes[a].thickness = t.d[JET_D1 + a][0];
}

static void read_fibre(const sections_t *sections, const mesh_point_t *sample, long index, section_t *section,
                       section_slope_t slopes[2]) {
    const local_geometry_t *point = &sample->point;
    const jet_t given = fibre_at(sections, sample, index);
    double in_plane[3] = {dot(given.d[JET_VALUE], point->e[0]), dot(given.d[JET_VALUE], point->e[1]), 0}, across[3];
    const double length = normalise(in_plane), along_normal = dot(given.d[JET_VALUE], point->n.d[JET_VALUE]);
    section->thickness = section->layup->thickness;
    section->fibre[0] = length > 0 ? in_plane[0] : 1;
    section->fibre[1] = in_plane[1];
    vector_to_global(point, (const double[2]){-in_plane[1], in_plane[0]}, across);
    for (int a = 0; a < 2 && length > 0; a++)
        slopes[a].fibre_angle =
            (dot(across, given.d[JET_D1 + a]) - along_normal * dot(across, point->n.d[JET_D1 + a])) / length;
}

/* Beside a fold or a ragged pole the normal can turn within a millionth of the thickness. The bending strain has
 * the term H . grad u, so one such point would be stiffer than the whole shell by more digits than a double has,
 * and would hold it like a support. No wall has such a shape, so there the strain is discounted to that of the
 * sharpest bend that counts. A rounding that is a patch of its own does not degenerate, and keeps its stiffness
 * however tight. */
static double crumpling_at(const sections_t *sections, const mesh_point_t *sample, double thickness) {
    /* In t |H|: a radius of a tenth of the thickness, well past where the inner face has turned inside out. */
    const double sharpest_bend = 10;
    /* The Jacobian, against that of a rectangle of the patch's lengths. */
    const double degenerate = 0.1;
    const jet_t *n = &sample->point.n;
    const double curvature_squared = dot(n->d[JET_D1], n->d[JET_D1]) + dot(n->d[JET_D2], n->d[JET_D2]);
    if (sample->implicit || thickness * thickness * curvature_squared <= sharpest_bend * sharpest_bend)
        return 0;
    const patch_t *patch = &sections->space->model->patches[sample->patch];
    const double parameter_area = basis_range(&patch->own[0]) * basis_range(&patch->own[1]);
    if (sample->chart.jacobian * parameter_area > degenerate * patch->length[0] * patch->length[1])
        return 0;
    return thickness * sqrt(curvature_squared) / sharpest_bend - 1;
}

section_t sections_at(const sections_t *sections, const mesh_point_t *sample, long index,
                      section_slope_t slopes[2]) {
    const section_assignment_t *assignment = &sections->of[sample->patch];
    section_t section = {.material = assignment->material,
                         .thickness = assignment->thickness.value[0],
                         .shear_factor = sections->shear_factor,
                         .layup = assignment->layup,
                         .fibre = {1, 0}};
    section_slope_t unwanted[2];
    if (slopes)
        slopes[0] = slopes[1] = (section_slope_t){0};
    else
        slopes = unwanted;
    if (assignment->layup)
        read_fibre(sections, sample, index, &section, slopes);
    else if (assignment->thickness.fn)
        read_thickness(sections, sample, index, &section, slopes);
    section.crumpling = crumpling_at(sections, sample, section.thickness);
    if (sections->temperature.values) {
        const jet_t temperature = quadrature_data_at(sections->space, &sections->temperature, sample, index);
        for (int k = 0; k < 2; k++) {
            section.temperature[k] = temperature.d[JET_VALUE][k];
            slopes[0].temperature[k] = temperature.d[JET_D1][k];
            slopes[1].temperature[k] = temperature.d[JET_D2][k];
        }
    }
    return section;
}

section_t sections_section(const void *sections, const mesh_point_t *sample) {
    return sections_at(sections, sample, -1, NULL);
}

section_t sections_anywhere(const sections_t *sections, int patch) {
    const patch_location_t place = location_in_component(sections->space->model, patch, 0);
    const location_t location = mesh_location(sections->space, &place);
    mesh_point_t sample;
    mesh_point_at(sections->space, patch, &location, FIRST_ORDER, &sample);
    return sections_section(sections, &sample);
}

double sections_least_thickness(const sections_t *sections, int patch) {
    const section_assignment_t *assignment = &sections->of[patch];
    if (assignment->layup)
        return assignment->layup->thickness;
    if (!assignment->thickness.fn)
        return assignment->thickness.value[0];
    const mesh_t *mesh = &sections->space->meshes[patch];
    const double *samples = sections->thickness.values + mesh->first_point;
    double least = HUGE_VAL;
    for (long i = 0; i < (long)mesh_elements(mesh) * mesh_element_points(mesh); i++)
        if (samples[i] > 0)
            least = lesser(least, samples[i]);
    return least;
}
