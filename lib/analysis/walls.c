#include "analysis/walls.h"

#include "shell/heat.h"
#include "space/places.h"
#include "space/sweep.h"

rm_status_t walls_check(int patch_count, const wall_t *of) {
    for (int k = 0; k < patch_count; k++) {
        CHECK(of[k].layup || of[k].material.young > 0, RM_ERROR_ARGUMENT,
              "patch %d has no material: call rm_problem_set_material", k);
        CHECK(of[k].layup || of[k].thickness.fn || of[k].thickness.value[0] > 0, RM_ERROR_ARGUMENT,
              "patch %d has no thickness: call rm_problem_set_thickness", k);
    }
    return RM_OK;
}

static bool has_mass(const wall_t *wall) {
    return (wall->layup ? wall->layup->inertia[0] : wall->material.density) > 0;
}

rm_status_t walls_check_mass(const wall_t *of, int patch_count) {
    for (int k = 0; k < patch_count; k++)
        CHECK(has_mass(&of[k]), RM_ERROR_ARGUMENT, "patch %d has no density, which vibration needs", k);
    return RM_OK;
}

static rm_status_t check_thickness(double thickness, const spot_t *spot) {
    CHECK(thickness > 0, RM_ERROR_ARGUMENT, "the thickness is %g at " PLACE " on patch %d; it must be above 0",
          thickness, XYZ(spot->x), spot->patch);
    return RM_OK;
}

/* A cut element is sampled beyond the boundary too, where any value may stand. */
static rm_status_t check_batch(void *context, const batch_t *batch) {
    const walls_t *walls = context;
    for (int i = 0; i < batch->count; i++) {
        double range[2];
        sampled_range(walls->space, &walls->thickness, batch->patch, &batch->samples[i].site, range);
        const long index = batch_index(batch, i);
        if (range[0] <= 0)
            TRY(check_thickness(
                sampled_at(walls->space, &walls->thickness, &batch->samples[i], index).d[JET_VALUE][0],
                &batch->spots[i]));
    }
    return RM_OK;
}

static rm_status_t sample_thickness(pool_t *pool, run_t *run, int patch, walls_t *walls) {
    const mesh_t *mesh = &walls->space->meshes[patch];
    TRY(sampled_add(pool, run, walls->space, patch, &walls->of[patch].thickness, "thickness", &walls->thickness));
    for (long i = 0; i < (long)mesh_elements(mesh) * mesh_element_points(mesh); i++)
        if (walls->thickness.values[mesh->first_point + i] <= 0)
            return sweep_in_run(run, walls->space, patch, check_batch, walls);
    return RM_OK;
}

static jet_t fibre_at(const walls_t *walls, const sample_t *sample, long index) {
    const source_t *fibre = &walls->of[sample->patch].fibre;
    return fibre->fn ? sampled_at(walls->space, &walls->fibre, sample, index)
                     : (jet_t){{{fibre->value[0], fibre->value[1], fibre->value[2]}}};
}

static rm_status_t check_fibres(void *context, const batch_t *batch) {
    for (int i = 0; i < batch->count; i++) {
        const point_t *point = &batch->samples[i].point;
        const jet_t fibre = fibre_at(context, &batch->samples[i], batch_index(batch, i));
        double across[3];
        cross(fibre.d[JET_VALUE], point->n.d[JET_VALUE], across);
        CHECK(norm(across) > 1e-3 * norm(fibre.d[JET_VALUE]), RM_ERROR_ARGUMENT,
              "the fibre direction " PLACE " is zero or lies along the normal at " PLACE " on patch %d",
              XYZ(fibre.d[JET_VALUE]), XYZ(point->x), batch->patch);
    }
    return RM_OK;
}

static rm_status_t copy_sections(pool_t *pool, const wall_t *of, walls_t *walls) {
    COPY(pool, walls->of, of, walls->space->model->patch_count);
    for (int k = 0; k < walls->space->model->patch_count; k++)
        if (k > 0 && of[k].layup == of[k - 1].layup)
            walls->of[k].layup = walls->of[k - 1].layup;
        else if (of[k].layup)
            TRY(layup_copy(pool, of[k].layup, &walls->of[k].layup));
    return RM_OK;
}

rm_status_t walls_create(pool_t *pool, run_t *run, const space_t *space, const wall_t *of, double shear_factor,
                         walls_t *walls) {
    *walls = (walls_t){
        .space = space, .shear_factor = shear_factor, .thickness.width = 1, .fibre.width = 3, .heat.width = 2};
    TRY(copy_sections(pool, of, walls));
    for (int k = 0; k < space->model->patch_count; k++) {
        if (!of[k].layup && of[k].thickness.fn)
            TRY(sample_thickness(pool, run, k, walls));
        if (of[k].layup && of[k].fibre.fn)
            TRY(sampled_add(pool, run, space, k, &of[k].fibre, "fibre direction", &walls->fibre));
        if (of[k].layup)
            TRY(sweep_in_run(run, space, k, check_fibres, walls));
    }
    return RM_OK;
}

rm_status_t walls_take_loads(pool_t *pool, run_t *run, const loads_t *loads, walls_t *walls) {
    for (const load_t *load = loads->spread.items; load < loads->spread.items + loads->spread.count; load++) {
        const bool heats = load->kind == RM_LOAD_TEMPERATURE;
        bool felt = !heats && load->kind != RM_LOAD_GRAVITY;
        for (int k = 0; k < walls->space->model->patch_count; k++) {
            const wall_t *wall = &walls->of[k];
            if (load->where != k && load->where != RM_ALL)
                continue;
            felt |= heats ? section_expands(&(section_t){.material = wall->material, .layup = wall->layup})
                          : has_mass(wall);
            if (heats)
                TRY(sampled_add(pool, run, walls->space, k, &load->source, load_name(load->kind), &walls->heat));
        }
        CHECK(felt, RM_ERROR_ARGUMENT, "the %s acts on no wall that has %s", load_name(load->kind),
              heats ? "an expansion: call rm_problem_set_expansion" : "a density");
    }
    return RM_OK;
}

rm_status_t walls_copy(pool_t *pool, const walls_t *walls, walls_t *copy) {
    *copy = *walls;
    copy->heat.values = NULL;
    TRY(copy_sections(pool, walls->of, copy));
    TRY(sampled_copy(pool, walls->space, &walls->thickness, &copy->thickness));
    return sampled_copy(pool, walls->space, &walls->fibre, &copy->fibre);
}

static void read_thickness(const walls_t *walls, const sample_t *sample, long index, section_t *section,
                           section_slope_t slopes[2]) {
    const jet_t t = sampled_at(walls->space, &walls->thickness, sample, index);
    double range[2] = {0};
    /* Across a step the polynomial overshoots, perhaps past zero. */
    if (index < 0)
        sampled_range(walls->space, &walls->thickness, sample->patch, &sample->site, range);
    section->thickness = greater(t.d[JET_VALUE][0], greater(range[0] / 4, range[1] / 1000));
    for (int a = 0; a < 2; a++)
        slopes[a].thickness = t.d[JET_D1 + a][0];
}

static void read_fibre(const walls_t *walls, const sample_t *sample, long index, section_t *section,
                       section_slope_t slopes[2]) {
    const point_t *point = &sample->point;
    const jet_t given = fibre_at(walls, sample, index);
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
static double crumpling_at(const walls_t *walls, const sample_t *sample, double thickness) {
    /* In t |H|: a radius of a tenth of the thickness, well past where the inner face has turned inside out. */
    const double sharpest_bend = 10;
    /* The Jacobian, against that of a rectangle of the patch's lengths. */
    const double degenerate = 0.1;
    const jet_t *n = &sample->point.n;
    const double curvature_squared = dot(n->d[JET_D1], n->d[JET_D1]) + dot(n->d[JET_D2], n->d[JET_D2]);
    if (sample->implicit || thickness * thickness * curvature_squared <= sharpest_bend * sharpest_bend)
        return 0;
    const patch_t *patch = &walls->space->model->patches[sample->patch];
    const double parameter_area = basis_range(&patch->own[0]) * basis_range(&patch->own[1]);
    if (sample->chart.jacobian * parameter_area > degenerate * patch->length[0] * patch->length[1])
        return 0;
    return thickness * sqrt(curvature_squared) / sharpest_bend - 1;
}

section_t walls_at(const walls_t *walls, const sample_t *sample, long index, section_slope_t slopes[2]) {
    const wall_t *wall = &walls->of[sample->patch];
    section_t section = {.material = wall->material,
                         .thickness = wall->thickness.value[0],
                         .shear_factor = walls->shear_factor,
                         .layup = wall->layup,
                         .fibre = {1, 0}};
    section_slope_t unwanted[2];
    if (slopes)
        slopes[0] = slopes[1] = (section_slope_t){0};
    else
        slopes = unwanted;
    if (wall->layup)
        read_fibre(walls, sample, index, &section, slopes);
    else if (wall->thickness.fn)
        read_thickness(walls, sample, index, &section, slopes);
    section.crumpling = crumpling_at(walls, sample, section.thickness);
    if (walls->heat.values) {
        const jet_t heat = sampled_at(walls->space, &walls->heat, sample, index);
        for (int k = 0; k < 2; k++) {
            section.heat[k] = heat.d[JET_VALUE][k];
            slopes[0].heat[k] = heat.d[JET_D1][k];
            slopes[1].heat[k] = heat.d[JET_D2][k];
        }
    }
    return section;
}

section_t walls_section(const void *walls, const sample_t *sample) {
    return walls_at(walls, sample, -1, NULL);
}

section_t walls_anywhere(const walls_t *walls, int patch) {
    const place_t place = piece_place(walls->space->model, patch, 0);
    const site_t site = mesh_site(walls->space, &place);
    sample_t sample;
    sample_mesh(walls->space, patch, &site, FIRST_ORDER, &sample);
    return walls_section(walls, &sample);
}

double walls_least_thickness(const walls_t *walls, int patch) {
    const wall_t *wall = &walls->of[patch];
    if (wall->layup)
        return wall->layup->thickness;
    if (!wall->thickness.fn)
        return wall->thickness.value[0];
    const mesh_t *mesh = &walls->space->meshes[patch];
    const double *samples = walls->thickness.values + mesh->first_point;
    double least = HUGE_VAL;
    for (long i = 0; i < (long)mesh_elements(mesh) * mesh_element_points(mesh); i++)
        if (samples[i] > 0)
            least = lesser(least, samples[i]);
    return least;
}
