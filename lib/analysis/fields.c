#include "analysis/fields.h"

#include "analysis/residual.h"
#include "base/eigen.h"
#include "shell/stress.h"
#include "shell/thermal_strain.h"
#include "space/mixed_fields.h"

static const struct {
    const char *name;
    int size;
} FIELDS[FIELD_COUNT] = {
    [RM_FIELD_POSITION] = {"position", 3},
    [RM_FIELD_NORMAL] = {"normal", 3},
    [RM_FIELD_DISPLACEMENT] = {"displacement", 3},
    [RM_FIELD_DIFFERENCE_VECTOR] = {"difference_vector", 3},
    [RM_FIELD_ROTATION] = {"rotation", 3},
    [RM_FIELD_NORMAL_FORCE] = {"normal_force", 9},
    [RM_FIELD_EFFECTIVE_NORMAL_FORCE] = {"effective_normal_force", 9},
    [RM_FIELD_MOMENT] = {"moment", 9},
    [RM_FIELD_SHEAR_FORCE] = {"shear_force", 3},
    [RM_FIELD_PRINCIPAL_MOMENTS] = {"principal_moments", 2},
    [RM_FIELD_PRINCIPAL_FORCES] = {"principal_forces", 2},
    [RM_FIELD_STRESS_TOP] = {"stress_top", 9},
    [RM_FIELD_STRESS_BOTTOM] = {"stress_bottom", 9},
    [RM_FIELD_VON_MISES_TOP] = {"von_mises_top", 1},
    [RM_FIELD_VON_MISES_BOTTOM] = {"von_mises_bottom", 1},
    [RM_FIELD_THICKNESS] = {"thickness", 1},
    [RM_FIELD_FORCE_RESIDUAL] = {"force_residual", 3},
    [RM_FIELD_MOMENT_RESIDUAL] = {"moment_residual", 3},
};

int field_size(rm_field_t field) {
    return (unsigned)field < FIELD_COUNT ? FIELDS[field].size : 0;
}

const char *field_name(rm_field_t field) {
    return FIELDS[field].name;
}

bool field_is_residual(rm_field_t field) {
    return field == RM_FIELD_FORCE_RESIDUAL || field == RM_FIELD_MOMENT_RESIDUAL;
}

bool patch_has_field(const solution_t *solution, int patch, rm_field_t field) {
    return field < RM_FIELD_STRESS_TOP || field > RM_FIELD_VON_MISES_BOTTOM ||
           section_has_stresses(&(section_t){.layup = solution->sections.of[patch].layup});
}

/* Beside a pole, the sample serves for derivatives only. */
static void read_values_at_pole(const solution_t *solution, int patch, const location_t *location,
                                point_results_t *reading) {
    const space_t *space = solution->space;
    shapes_t shapes;
    partials_t at;
    jet_t fields = {0}, w;
    local_geometry_t *point = &reading->sample.point;
    shapes_at(space, patch, location, &shapes);
    vec_scale(0, reading->motion.u.d[JET_VALUE], reading->motion.u.d[JET_VALUE]);
    for (int i = 0; i < shapes.count; i++) {
        vec_add(shapes.value[i], solution->fields[shapes.node[i]], reading->motion.u.d[JET_VALUE]);
        vec_add(shapes.value[i], solution->fields[shapes.node[i]] + U_FIELDS, fields.d[JET_VALUE]);
    }
    surface_eval_regular(&space->meshes[patch].surface, location, 1, NORMAL_DEPTH, &at);
    partials_normal(&at, point->n.d[JET_VALUE]);
    project(point->n.d[JET_VALUE], point->e[0]);
    normalise(point->e[0]);
    cross(point->n.d[JET_VALUE], point->e[0], point->e[1]);
    tangent_apply(space->tangency.method, point, &fields, FIRST_ORDER, &w);
    vec_copy(w.d[JET_VALUE], reading->motion.w.d[JET_VALUE]);
}

void solution_read_point(const solution_t *solution, long index, bool with_strains, point_results_t *reading) {
    const double(*fields)[NODE_FIELDS] = (const double(*)[NODE_FIELDS])solution->fields;
    motion_at(solution->space, fields, &reading->sample, FIRST_ORDER, &reading->motion);
    if (!with_strains)
        return;
    reading->section = sections_at(&solution->sections, &reading->sample, index, NULL);
    strain_of(&reading->sample.point, &reading->motion, reading->strain);
    subtract_free_strain(&reading->section, &reading->sample.point, reading->strain);
    if (solution->space->options.locking_free) {
        double forces[FIRST_ORDER][STRAINS];
        mixed_forces_at(solution->space, fields, &reading->sample, forces);
        assume_strains(&reading->section, forces[JET_VALUE], reading->strain);
    }
}

void solution_read(const solution_t *solution, int patch, const location_t *location, bool with_strains,
                   point_results_t *reading) {
    mesh_point_at(solution->space, patch, location, FIRST_ORDER, &reading->sample);
    solution_read_point(solution, -1, with_strains, reading);
    if (!same_location(location, &reading->sample.location))
        read_values_at_pole(solution, patch, location, reading);
}

static void principal_of(const tensor2_t *tensor, double values[2]) {
    principal_values(tensor->c[0][0], (tensor->c[0][1] + tensor->c[1][0]) / 2, tensor->c[1][1], values);
}

static void resultant_field(const point_results_t *reading, rm_field_t field, double *values) {
    const local_geometry_t *point = &reading->sample.point;
    const resultants_t resultants = section_resultants(&reading->section, point, reading->strain);
    if (field == RM_FIELD_SHEAR_FORCE)
        vector_to_global(point, resultants.q, values);
    else if (field == RM_FIELD_PRINCIPAL_MOMENTS || field == RM_FIELD_PRINCIPAL_FORCES)
        principal_of(field == RM_FIELD_PRINCIPAL_MOMENTS ? &resultants.m : &resultants.n_real, values);
    else if (field == RM_FIELD_MOMENT)
        tensor_to_global(point, &resultants.m, values);
    else
        tensor_to_global(point, field == RM_FIELD_NORMAL_FORCE ? &resultants.n_real : &resultants.n_effective,
                         values);
}

static void stress_field(const point_results_t *reading, rm_field_t field, double *values) {
    const bool top = field == RM_FIELD_STRESS_TOP || field == RM_FIELD_VON_MISES_TOP;
    const tensor2_t stress = face_stress(&reading->section, reading->strain, top ? 1 : -1);
    if (field_size(field) == 1)
        values[0] = von_mises(&stress);
    else
        tensor_to_global(&reading->sample.point, &stress, values);
}

void reading_field(const point_results_t *reading, rm_field_t field, double *values) {
    const local_geometry_t *point = &reading->sample.point;
    switch (field) {
    case RM_FIELD_POSITION:
        vec_copy(point->x, values);
        break;
    case RM_FIELD_NORMAL:
        vec_copy(point->n.d[JET_VALUE], values);
        break;
    case RM_FIELD_DISPLACEMENT:
        vec_copy(reading->motion.u.d[JET_VALUE], values);
        break;
    case RM_FIELD_DIFFERENCE_VECTOR:
        vec_copy(reading->motion.w.d[JET_VALUE], values);
        break;
    case RM_FIELD_ROTATION:
        cross(point->n.d[JET_VALUE], reading->motion.w.d[JET_VALUE], values);
        break;
    case RM_FIELD_THICKNESS:
        values[0] = reading->section.thickness;
        break;
    case RM_FIELD_STRESS_TOP:
    case RM_FIELD_STRESS_BOTTOM:
    case RM_FIELD_VON_MISES_TOP:
    case RM_FIELD_VON_MISES_BOTTOM:
        stress_field(reading, field, values);
        break;
    default:
        resultant_field(reading, field, values);
    }
}

rm_status_t solution_eval(const solution_t *solution, rm_field_t field, int count, const patch_location_t *places,
                          double *values) {
    if (field_is_residual(field))
        return residual_field(solution, field, count, places, values);
    for (int i = 0; i < count; i++) {
        CHECK(patch_has_field(solution, places[i].patch, field), RM_ERROR_UNSUPPORTED,
              "patch %d has a section that is given by its matrices, which has resultants but no stresses",
              places[i].patch);
        const location_t location = mesh_location(solution->space, &places[i]);
        point_results_t reading;
        solution_read(solution, places[i].patch, &location, field > RM_FIELD_ROTATION, &reading);
        reading_field(&reading, field, values + (long)i * field_size(field));
    }
    return RM_OK;
}

rm_status_t solution_eval_ply(const solution_t *solution, int ply, double height, int count,
                              const patch_location_t *places, double *values) {
    for (int i = 0; i < count; i++) {
        const layup_t *layup = solution->sections.of[places[i].patch].layup;
        CHECK(ply >= 0 && layup && ply < layup->ply_count, RM_ERROR_ARGUMENT,
              "there is no ply %d on patch %d: it has %d, numbered from 0", ply, places[i].patch,
              layup ? layup->ply_count : 0);
        const location_t location = mesh_location(solution->space, &places[i]);
        point_results_t reading;
        solution_read(solution, places[i].patch, &location, true, &reading);
        ply_stress(&reading.section, reading.strain, ply, height, values + 5L * i);
    }
    return RM_OK;
}
