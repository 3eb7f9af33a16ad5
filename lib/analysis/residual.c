#include "analysis/residual.h"

#include "shell/equilibrium.h"
#include "space/mixed_fields.h"
#include "space/quadrature_loop.h"

enum { BATCH = 2048 };

typedef struct {
    location_t location;
    double weight;
    bool on_surface; /* whether the weight comes as an area, or in the parameters */
    double force[3], moment[3], load[3];
} probe_t;

/* Fills at most BATCH probes of one patch, whose sites are set. */
static rm_status_t probe_residuals(const solution_t *solution, int patch, int count, probe_t *probes) {
    CHECK(solution->kind == STATIC_SOLUTION, RM_ERROR_UNSUPPORTED,
          "a mode has no residuals: they are those of static equilibrium");
    SCRATCH(scratch);
    oriented_point_t *oriented_points;
    double(*wrenches)[WRENCH], (*inertias)[3];
    NEW(&scratch, inertias, count);
    NEW(&scratch, oriented_points, count);
    NEW(&scratch, wrenches, count);
    for (int i = 0; i < count; i++) {
        mesh_point_t sample;
        motion_t motion;
        section_slope_t slope[2];
        double forces[FIRST_ORDER][STRAINS];
        mesh_point_at(solution->space, patch, &probes[i].location, SECOND_ORDER, &sample);
        motion_at(solution->space, (const double(*)[NODE_FIELDS])solution->fields, &sample, SECOND_ORDER, &motion);
        const section_t section = sections_at(&solution->sections, &sample, -1, slope);
        if (solution->space->options.locking_free)
            mixed_forces_at(solution->space, (const double(*)[NODE_FIELDS])solution->fields, &sample, forces);
        equilibrium(&section, slope, &sample.point, &motion,
                    solution->space->options.locking_free ? (const double(*)[STRAINS])forces : NULL,
                    probes[i].force, probes[i].moment);
        double bedding[3];
        foundation_force(&solution->sections.of[patch], sample.point.n.d[JET_VALUE], motion.u.d[JET_VALUE],
                         bedding);
        vec_add(1, bedding, probes[i].force);
        probes[i].weight *= probes[i].on_surface ? 1 : sample.chart.jacobian;
        oriented_points[i] = mesh_point_oriented(&sample);
        section_inertia(&section, inertias[i]);
    }
    TRY(loads_at(&solution->loads, patch, count, oriented_points, (const double(*)[3])inertias, wrenches));
    for (int i = 0; i < count; i++) {
        vec_copy(wrenches[i], probes[i].load);
        vec_add(1, wrenches[i], probes[i].force);
        cross_add(1, wrenches[i] + 3, oriented_points[i].normal, probes[i].moment); /* c = M x n */
    }
    return RM_OK;
}

rm_status_t residual_field(const solution_t *solution, rm_field_t field, int count, const patch_location_t *places,
                           double *values) {
    SCRATCH(scratch);
    probe_t *probes;
    NEW(&scratch, probes, min_int(count, BATCH));
    for (int first = 0, size = 0; first < count; first += size) {
        const int patch = places[first].patch;
        for (size = 0; size < BATCH && first + size < count && places[first + size].patch == patch; size++)
            probes[size] = (probe_t){.location = mesh_location(solution->space, &places[first + size])};
        TRY(probe_residuals(solution, patch, size, probes));
        for (int i = 0; i < size; i++)
            vec_copy(field == RM_FIELD_FORCE_RESIDUAL ? probes[i].force : probes[i].moment,
                     values + 3L * (first + i));
    }
    return RM_OK;
}

typedef struct {
    double force, moment, load;
} squares_t;

static probe_t gauss_probe(const surface_t *surface, const gauss_t rules[2], long index) {
    probe_t probe = {.weight = 1};
    for (int d = 0; d < 2; d++) {
        const long points = (long)surface->basis[d].spans * rules[d].count;
        const int span = (int)(index % points / rules[d].count), q = (int)(index % rules[d].count);
        const double *breaks = surface->basis[d].breaks + span;
        probe.location.span[d] = span;
        probe.location.param[d] = lerp(breaks, rules[d].point[q]);
        probe.weight *= rules[d].weight[q] * (breaks[1] - breaks[0]);
        index /= points;
    }
    return probe;
}

typedef struct {
    const solution_t *solution;
    int patch, count;
    probe_t *probes;
    squares_t squares;
} summing_t;

static rm_status_t flush_probes(summing_t *sum) {
    TRY(probe_residuals(sum->solution, sum->patch, sum->count, sum->probes));
    for (const probe_t *probe = sum->probes; probe < sum->probes + sum->count; probe++) {
        sum->squares.force += probe->weight * dot(probe->force, probe->force);
        sum->squares.moment += probe->weight * dot(probe->moment, probe->moment);
        sum->squares.load += probe->weight * dot(probe->load, probe->load);
    }
    sum->count = 0;
    return RM_OK;
}

static rm_status_t add_probe(summing_t *sum, probe_t probe) {
    sum->probes[sum->count++] = probe;
    return sum->count == BATCH ? flush_probes(sum) : RM_OK;
}

/* A whole element has one point more each way than the stiffness has, whose own points could flatter
 * the solution. */
static rm_status_t integrate_patch(summing_t *sum) {
    const mesh_t *mesh = &sum->solution->space->meshes[sum->patch];
    const quadrature_rule_t *cuts = &sum->solution->space->cuts;
    const gauss_t rules[2] = {gauss_rule(mesh->rule[0].count + 1), gauss_rule(mesh->rule[1].count + 1)};
    const long points =
        (long)mesh->surface.basis[0].spans * rules[0].count * mesh->surface.basis[1].spans * rules[1].count;
    for (long i = 0; i < points; i++) {
        const probe_t probe = gauss_probe(&mesh->surface, rules, i);
        if (mesh_cover(mesh, probe.location.span[0], probe.location.span[1]) == 1)
            TRY(add_probe(sum, probe));
    }
    for (int c = mesh->cuts.first; c < mesh->cuts.end; c++)
        for (int i = cuts->cells.items[c].points.first; i < cuts->cells.items[c].points.end; i++)
            TRY(add_probe(sum, (probe_t){.location = cuts->points.items[i].location,
                                         .weight = cuts->points.items[i].weight,
                                         .on_surface = true}));
    return flush_probes(sum);
}

rm_status_t residual_norm(const solution_t *solution, rm_result_t result, double *value) {
    SCRATCH(scratch);
    summing_t sum = {.solution = solution};
    NEW(&scratch, sum.probes, BATCH);
    for (; sum.patch < solution->space->model->patch_count; sum.patch++)
        TRY(integrate_patch(&sum));
    const squares_t *squares = &sum.squares;
    *value = sqrt(result == RM_RESULT_MOMENT_RESIDUAL ? squares->moment
                                                      : squares->force / (squares->load > 0 ? squares->load : 1));
    return RM_OK;
}
