#include "analysis/residual.h"

#include "shell/equilibrium.h"
#include "space/forces.h"
#include "space/sweep.h"

enum { BATCH = 2048 };

typedef struct {
    site_t site;
    double weight;
    bool on_surface; /* whether the weight comes as an area, or in the parameters */
    double force[3], moment[3], load[3];
} probe_t;

/* Fills at most BATCH probes of one patch, whose sites are set. */
static rm_status_t probe_residuals(const state_t *state, int patch, int count, probe_t *probes) {
    CHECK(state->kind == STATIC_STATE, RM_ERROR_UNSUPPORTED,
          "a mode has no residuals: they are those of static equilibrium");
    SCRATCH(scratch);
    spot_t *spots;
    double(*wrenches)[WRENCH], (*inertias)[3];
    NEW(&scratch, inertias, count);
    NEW(&scratch, spots, count);
    NEW(&scratch, wrenches, count);
    for (int i = 0; i < count; i++) {
        sample_t sample;
        motion_t motion;
        section_slope_t slope[2];
        double forces[FIRST_ORDER][STRAINS];
        sample_mesh(state->space, patch, &probes[i].site, SECOND_ORDER, &sample);
        sample_motion(state->space, (const double(*)[NODE_FIELDS])state->fields, &sample, SECOND_ORDER, &motion);
        const section_t section = walls_at(&state->walls, &sample, -1, slope);
        if (state->space->plan.locking_free)
            sample_forces(state->space, (const double(*)[NODE_FIELDS])state->fields, &sample, forces);
        equilibrium(&section, slope, &sample.point, &motion,
                    state->space->plan.locking_free ? (const double(*)[STRAINS])forces : NULL, probes[i].force,
                    probes[i].moment);
        double bedding[3];
        foundation_force(&state->walls.of[patch], sample.point.n.d[JET_VALUE], motion.u.d[JET_VALUE], bedding);
        vec_add(1, bedding, probes[i].force);
        probes[i].weight *= probes[i].on_surface ? 1 : sample.chart.jacobian;
        spots[i] = sample_spot(&sample);
        section_inertia(&section, inertias[i]);
    }
    TRY(loads_at(&state->loads, patch, count, spots, (const double(*)[3])inertias, wrenches));
    for (int i = 0; i < count; i++) {
        vec_copy(wrenches[i], probes[i].load);
        vec_add(1, wrenches[i], probes[i].force);
        cross_add(1, wrenches[i] + 3, spots[i].normal, probes[i].moment); /* c = M x n */
    }
    return RM_OK;
}

rm_status_t residual_field(const state_t *state, rm_field_t field, int count, const place_t *places,
                           double *values) {
    SCRATCH(scratch);
    probe_t *probes;
    NEW(&scratch, probes, min_int(count, BATCH));
    for (int first = 0, size = 0; first < count; first += size) {
        const int patch = places[first].patch;
        for (size = 0; size < BATCH && first + size < count && places[first + size].patch == patch; size++)
            probes[size] = (probe_t){.site = mesh_site(state->space, &places[first + size])};
        TRY(probe_residuals(state, patch, size, probes));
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
        probe.site.span[d] = span;
        probe.site.param[d] = lerp(breaks, rules[d].point[q]);
        probe.weight *= rules[d].weight[q] * (breaks[1] - breaks[0]);
        index /= points;
    }
    return probe;
}

typedef struct {
    const state_t *state;
    int patch, count;
    probe_t *probes;
    squares_t squares;
} summing_t;

static rm_status_t flush_probes(summing_t *sum) {
    TRY(probe_residuals(sum->state, sum->patch, sum->count, sum->probes));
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
    const mesh_t *mesh = &sum->state->space->meshes[sum->patch];
    const rule_t *cuts = &sum->state->space->cuts;
    const gauss_t rules[2] = {gauss_rule(mesh->rule[0].count + 1), gauss_rule(mesh->rule[1].count + 1)};
    const long points =
        (long)mesh->surface.basis[0].spans * rules[0].count * mesh->surface.basis[1].spans * rules[1].count;
    for (long i = 0; i < points; i++) {
        const probe_t probe = gauss_probe(&mesh->surface, rules, i);
        if (mesh_cover(mesh, probe.site.span[0], probe.site.span[1]) == 1)
            TRY(add_probe(sum, probe));
    }
    for (int c = mesh->cuts.first; c < mesh->cuts.end; c++)
        for (int i = cuts->cells.items[c].points.first; i < cuts->cells.items[c].points.end; i++)
            TRY(add_probe(sum, (probe_t){.site = cuts->points.items[i].site,
                                         .weight = cuts->points.items[i].weight,
                                         .on_surface = true}));
    return flush_probes(sum);
}

rm_status_t residual_norm(const state_t *state, rm_result_t result, double *value) {
    SCRATCH(scratch);
    summing_t sum = {.state = state};
    NEW(&scratch, sum.probes, BATCH);
    for (; sum.patch < state->space->model->patch_count; sum.patch++)
        TRY(integrate_patch(&sum));
    const squares_t *squares = &sum.squares;
    *value = sqrt(result == RM_RESULT_MOMENT_RESIDUAL ? squares->moment
                                                      : squares->force / (squares->load > 0 ? squares->load : 1));
    return RM_OK;
}
