/* Compares the resultants on each edge with its load, and with those of the patches that it is joined to. */
#include "estimate/edge_residuals.h"

#include "analysis/fields.h"
#include "constraint/dirichlet_directions.h"
#include "estimate/closed_gaps.h"
#include "space/edge_quadrature.h"

/* A point this close to the end of its span, as a fraction of it, lies on the knot line. */
static const double ON_KNOT_LINE = 1e-2;
/* A shear layer under this fraction of its span gets a knot of its own. A wider one is left to plain splitting. */
static const double THIN_LAYER = 0.03;
/* The elements follow whatever is deeper than about this share of them, so no residual reaches further in. */
static const double LAYER_DEPTH = 0.125;
/* The same for a force or a bending moment, on an edge and on a face. They are fitted to the true errors of
 * plates and cylinders with holes and ribs. */
static const double EDGE_DEPTH = 0.15;
static const double JOINT_DEPTH = 0.15;
static const double FACE_DEPTH = 0.1;
/* A small hole has next to none of the energy, but often the greatest stress. So the residuals on the concave edges
 * count as if they strained at least this share of the shell's area, in all. At the default tolerance that leaves a
 * single hole's peak stress within a few percent. */
static const double CONCAVE_AREA_SHARE = 0.02;
/* That leaves out this share of an edge beside a corner, where the residual need not vanish. */
static const double CORNER_MARGIN = 0.15;
/* An edge that follows a mesh this many times as coarse along the joint is no better than that mesh. */
static const double MUCH_COARSER = 2;
/* The arm with which a shear force bends what lies beside a closed gap, over the depth of that. */
static const double SHEAR_FORCE_ARM = 0.3;

/* Which of an edge's resultants must be in equilibrium, and are not held to it by the mesh's own lines. */
typedef struct {
    bool force, bending, twisting;
    const interface_t *on_face; /* a joint that runs through another patch's elements, or NULL */
} edge_conditions_t;

/* The resultants on a cut, less its load. */
typedef struct {
    double conormal[2]; /* in the point's frame */
    double force[3];    /* in the tangent plane */
    double shear_force; /* along the normal */
    double bending, twisting;
} traction_t;

typedef struct {
    const solution_t *solution;
    const point_forces_t *points;
    indicator_t *indicator;
    const edge_t *edge;
    const edge_shape_t *shape;
    edge_conditions_t conditions;
    double area; /* of the shell, roughly */
} edge_job_t;

/* One quadrature point of an edge. */
typedef struct {
    const oriented_point_t *triad;
    double t, length;   /* its parameter on the edge, and its weight */
    double least_depth; /* that its residual strains */
    point_results_t results;
    traction_t traction;
} edge_point_t;

/* Returns the section's stiffness against one strain, in the frame whose first axis is the co-normal. */
static double stiffness_across(const section_t *section, const double conormal[2], int row) {
    double strain[STRAINS] = {0};
    strain[row] = 1;
    turn_strain((const double[2]){conormal[0], -conormal[1]}, strain, strain);
    double forces[STRAINS];
    section_forces(section, strain, forces);
    double stiffness = 0;
    for (int m = 0; m < STRAINS; m++)
        stiffness += strain[m] * forces[m];
    return stiffness;
}

static void unit_components(const local_geometry_t *point, const double vector[3], double components[2]) {
    double in_plane[3] = {dot(vector, point->e[0]), dot(vector, point->e[1]), 0};
    normalise(in_plane);
    components[0] = in_plane[0];
    components[1] = in_plane[1];
}

/* With mu the co-normal, and p and M the edge's force and moment: n_real mu - p, q . mu - p . n, and m mu - M x n.
 */
static traction_t traction_at(const point_results_t *results, const oriented_point_t *triad,
                              const double load[WRENCH]) {
    const local_geometry_t *point = &results->mesh_point.point;
    const resultants_t resultants = section_resultants(&results->section, point, results->strain);
    traction_t traction = {0};
    unit_components(point, triad->conormal, traction.conormal);
    const double *mu = traction.conormal;
    double couple[3];
    cross(load + 3, triad->normal, couple);
    double force[2];
    double moment[2];
    for (int a = 0; a < 2; a++) {
        force[a] = resultants.n_real.c[a][0] * mu[0] + resultants.n_real.c[a][1] * mu[1] - dot(load, point->e[a]);
        moment[a] = resultants.m.c[a][0] * mu[0] + resultants.m.c[a][1] * mu[1] - dot(couple, point->e[a]);
    }
    vector_to_global(point, force, traction.force);
    traction.shear_force = resultants.q[0] * mu[0] + resultants.q[1] * mu[1] - dot(load, triad->normal);
    traction.bending = moment[0] * mu[0] + moment[1] * mu[1];
    traction.twisting = moment[1] * mu[0] - moment[0] * mu[1];
    return traction;
}

/* Returns whether the layer lies along a knot line of direction d, and if so adds it to that end of the span. */
static bool add_layer_at_knot(const mesh_point_t *point, int d, double width, double energy,
                              indicator_t *indicator) {
    if (!mesh_is_parametric(point->mesh) || width >= THIN_LAYER)
        return false;
    const double *span = mesh_surface(point->mesh)->basis[d].breaks + point->location.span[d];
    const double fraction = (point->location.param[d] - span[0]) / (span[1] - span[0]);
    if (lesser(fraction, 1 - fraction) >= ON_KNOT_LINE)
        return false;
    element_error_t *element = indicator_at(indicator, point);
    element->layer[d][fraction > 0.5 ? 1 : 0] += energy;
    element->layer_width[d] = greater(element->layer_width[d], width);
    return true;
}

/* A twisting moment m that is left on the edge belongs to a layer m exp(-x / width), with the energy
 * m^2 width / (2 D_66) for each length. Its width is sqrt(D_66 / S), or t / sqrt(10) in one material. */
static void add_shear_layer(const edge_point_t *at, indicator_t *indicator) {
    const mesh_point_t *point = &at->results.mesh_point;
    const double *conormal = at->traction.conormal;
    const double stiffness = stiffness_across(&at->results.section, conormal, BENDING + 2);
    const double width = sqrt(stiffness / stiffness_across(&at->results.section, conormal, SHEAR + 1));
    double spans[2];
    const double depth = lesser(width, LAYER_DEPTH * spans_per_length(point, conormal, spans));
    const double energy = at->length * pow(at->traction.twisting, 2) * depth / (2 * stiffness);
    const int d = spans[1] > spans[0] ? 1 : 0;
    if (!add_layer_at_knot(point, d, width * spans[d], energy, indicator))
        indicator_add_directed(indicator, point, conormal, energy);
}

/* Returns twice the energy per area of the strain that answers a force in the plane and a bending moment. */
static double traction_work(const section_t *section, const traction_t *traction) {
    const double membrane_stiffness = 2 * stiffness_across(section, traction->conormal, MEMBRANE + 2);
    return dot(traction->force, traction->force) / membrane_stiffness +
           pow(traction->bending, 2) / stiffness_across(section, traction->conormal, BENDING);
}

/* A force and a moment along a line, which no function of the element can answer, strain a share of its depth. */
static void add_line_load(const mesh_point_t *point, const section_t *section, const traction_t *traction,
                          double length_times_share, indicator_t *indicator) {
    double spans[2];
    const double area = length_times_share * spans_per_length(point, traction->conormal, spans);
    indicator_add_directed(indicator, point, traction->conormal, area * traction_work(section, traction) / 2);
}

/* What a closed gap carries is set free as it opens, which takes shorter spans along it. */
static void add_closed_gap(const edge_job_t *job, const edge_point_t *at) {
    const mesh_point_t *point = &at->results.mesh_point;
    const double depth = closed_gap_depth(&job->edge->line, point, at->traction.conormal);
    if (depth == 0)
        return;
    const double tangent[2] = {-at->traction.conormal[1], at->traction.conormal[0]};
    traction_t carried = at->traction;
    carried.bending = hypot(carried.bending, SHEAR_FORCE_ARM * depth * carried.shear_force);
    indicator_add_directed(job->indicator, point, tangent,
                           at->length * depth * traction_work(&at->results.section, &carried) / 2);
}

/* The other patch's resultants should jump by the edge's traction, but they are smooth inside its elements. */
static void add_load_on_face(const edge_job_t *job, const edge_point_t *at) {
    const space_t *space = job->solution->space;
    const patch_location_t on_face = location_across_interface(space->model, job->conditions.on_face, at->t);
    const location_t location = mesh_location(space, &on_face);
    mesh_point_t point;
    mesh_point_at(space, on_face.patch, &location, FIRST_ORDER, &point);
    const section_t section = sections_section(&job->solution->sections, &point);
    traction_t traction = at->traction;
    double across[3];
    cross(point.point.n.d[JET_VALUE], at->triad->tangent, across);
    unit_components(&point.point, across, traction.conormal);
    project(point.point.n.d[JET_VALUE], traction.force);
    add_line_load(&point, &section, &traction, at->length * FACE_DEPTH, job->indicator);
}

/* The element that is to answer for a joint's residual. */
typedef struct {
    mesh_point_t point;
    double tangent[2]; /* of the joint, in the point's frame */
    double length;     /* along that */
} element_on_joint_t;

static element_on_joint_t element_on_joint(const mesh_point_t *point, const traction_t *traction) {
    element_on_joint_t element = {*point, {-traction->conormal[1], traction->conormal[0]}, 0};
    double spans[2];
    element.length = spans_per_length(point, element.tangent, spans);
    return element;
}

/* Adds the force and the bending moment that the other edge of a joint puts on it, and keeps the longest element.
 */
static void add_other_edge(const solution_t *solution, const interface_t *interface, const edge_point_t *at,
                           traction_t *sum, element_on_joint_t *longest) {
    const model_t *model = solution->space->model;
    const patch_location_t there = location_across_interface(model, interface, at->t);
    oriented_point_t triad;
    line_oriented_point(&model->patches[there.patch].exact, &interface->on, &there.location, &triad);
    const location_t location = mesh_location(solution->space, &there);
    point_results_t results;
    solution_results_at(solution, there.patch, &location, true, &results);
    const traction_t other = traction_at(&results, &triad, (const double[WRENCH]){0});
    vec_add(1, other.force, sum->force);
    vec_add(other.shear_force, triad.normal, sum->force);
    /* Each bending moment turns about its own n x mu. */
    double axes[2][3];
    cross(at->triad->normal, at->triad->conormal, axes[0]);
    cross(triad.normal, triad.conormal, axes[1]);
    sum->bending += dot(axes[0], axes[1]) * other.bending;
    const element_on_joint_t element = element_on_joint(&results.mesh_point, &other);
    if (element.length > longest->length)
        *longest = element;
}

/* The force along the normal is left out, as a little locking spoils it. */
static void add_unbalanced_traction(const edge_job_t *job, const edge_point_t *at) {
    const model_t *model = job->solution->space->model;
    const mesh_point_t *point = &at->results.mesh_point;
    traction_t residual = at->traction;
    element_on_joint_t longest = {.length = 0};
    for (int i = job->edge->interfaces.first; i < job->edge->interfaces.end; i++)
        add_other_edge(job->solution, edge_interface(model, i), at, &residual, &longest);
    project(at->triad->normal, residual.force);
    if (!job->conditions.force)
        vec_scale(0, residual.force, residual.force);
    if (!job->conditions.bending)
        residual.bending = 0;
    double spans[2];
    const double share = job->edge->joined ? JOINT_DEPTH : EDGE_DEPTH;
    const double depth = greater(share * spans_per_length(point, residual.conormal, spans), at->least_depth);
    const double energy = at->length * depth * traction_work(&at->results.section, &residual) / 2;
    if (longest.length > 0 && longest.length > MUCH_COARSER * element_on_joint(point, &residual).length)
        indicator_add_directed(job->indicator, &longest.point, longest.tangent, energy);
    else
        indicator_add_directed(job->indicator, point, residual.conormal, energy);
}

static bool is_beside_corner(const edge_job_t *job, double t) {
    const double *range = job->edge->line.range;
    const double fraction = (t - range[0]) / (range[1] - range[0]);
    return (job->shape->corner[0] && fraction < CORNER_MARGIN) ||
           (job->shape->corner[1] && fraction > 1 - CORNER_MARGIN);
}

/* Where the strain is above its mean over the shell, the area shrinks so that the residual is judged against that.
 */
static double concave_area(const edge_job_t *job, const point_results_t *results) {
    double forces[STRAINS];
    section_forces(&results->section, results->strain, forces);
    double density = 0;
    for (int m = 0; m < STRAINS; m++)
        density += results->strain[m] * forces[m] / 2;
    const double area = density * job->area > job->solution->energy ? job->solution->energy / density : job->area;
    return CONCAVE_AREA_SHARE * job->shape->concave_share * area;
}

static rm_status_t add_quadrature(const edge_job_t *job, const edge_quadrature_t *along) {
    const edge_t *edge = job->edge;
    const int count = along->quadrature.count;
    SCRATCH(scratch);
    double(*loads)[WRENCH];
    NEW(&scratch, loads, count);
    if (edge->tag > 0)
        TRY(loads_at(&job->solution->loads, edge->tag, count, along->oriented_points, NULL, loads));
    double length = 0;
    for (int i = 0; i < count; i++)
        length += along->quadrature.weight[i];
    for (int i = 0; i < count; i++) {
        edge_point_t at = {.triad = &along->oriented_points[i], .length = along->quadrature.weight[i]};
        if (edge->line.kind != CURVE_LEVEL_SET_BOUNDARY)
            at.t = line_parameter(&edge->line, &along->locations[i].location);
        const location_t location = mesh_location(job->solution->space, &along->locations[i]);
        solution_results_at(job->solution, edge->line.patch, &location, true, &at.results);
        if (point_forces_near(job->points, at.triad->x, at.results.section.thickness) != FAR_FROM_POINTS)
            continue;
        at.traction = traction_at(&at.results, at.triad, loads[i]);
        if (job->shape->concave_share > 0 && !is_beside_corner(job, at.t))
            at.least_depth = concave_area(job, &at.results) / length;
        if (job->conditions.twisting)
            add_shear_layer(&at, job->indicator);
        if (job->conditions.on_face)
            add_load_on_face(job, &at);
        if (job->conditions.force || job->conditions.bending)
            add_unbalanced_traction(job, &at);
        if (job->conditions.force && job->conditions.bending && edge->line.region && !edge->joined)
            add_closed_gap(job, &at);
    }
    return RM_OK;
}

static int held_components(const supports_t *supports, int tag) {
    int held = 0;
    for (int s = 0; s < supports->edges.count; s++)
        if (supports->edges.items[s].tag == tag)
            held |= supports->edges.items[s].fixed;
    for (int s = 0; s < supports->springs.count; s++)
        if (supports->springs.items[s].tag == tag)
            held |= supports->springs.items[s].components;
    return held;
}

static edge_conditions_t conditions_of(const space_t *space, const supports_t *supports, const edge_t *edge,
                                       const edge_shape_t *shape) {
    enum { GLOBAL_ROTATIONS = RM_FIX_RX | RM_FIX_RY | RM_FIX_RZ };
    const model_t *model = space->model;
    edge_conditions_t conditions = {0};
    /* On a whole patch the two degrees differ enough at the edges. Inside a face the resultants are unknown. */
    bool balances = space->meshes[edge->line.patch].kind->is_cut;
    if (edge->joined && edge->interfaces.first == edge->interfaces.end)
        balances = false;
    for (int i = edge->interfaces.first; i < edge->interfaces.end; i++) {
        const interface_t *interface = edge_interface(model, i);
        balances &= interface->kind == ON_SIDE;
        if (interface->kind == ON_CURVE)
            conditions.on_face = interface;
    }
    const int held = edge->tag > 0 ? held_components(supports, edge->tag) : 0;
    conditions.force = balances && !(held & FIX_TRANSLATIONS);
    conditions.bending = balances && !(held & (GLOBAL_ROTATIONS | RM_FIX_R_TANGENT));
    conditions.twisting = !(held & (GLOBAL_ROTATIONS | RM_FIX_R_CONORMAL)) && !shape->continued;
    return conditions;
}

static rm_status_t add_edge(const edge_job_t *job) {
    const edge_conditions_t *conditions = &job->conditions;
    if (!conditions->force && !conditions->bending && !conditions->twisting && !conditions->on_face)
        return RM_OK;
    SCRATCH(scratch);
    edge_quadratures_t quadratures;
    TRY(edge_quadratures(&scratch, job->solution->space, job->edge, &quadratures));
    for (int k = 0; k < quadratures.count; k++)
        TRY(add_quadrature(job, &quadratures.items[k]));
    return RM_OK;
}

rm_status_t add_edge_residuals(run_t *run, const supports_t *supports, const edge_shape_t *shapes,
                               const point_forces_t *points, const solution_t *solution, indicator_t *indicator) {
    const model_t *model = solution->space->model;
    const double area = model_rough_area(model);
    for (int e = 0; e < model->edges.count; e++) {
        const edge_t *edge = &model->edges.items[e];
        const edge_job_t job = {.solution = solution,
                                .points = points,
                                .indicator = indicator,
                                .edge = edge,
                                .shape = &shapes[e],
                                .conditions = conditions_of(solution->space, supports, edge, &shapes[e]),
                                .area = area};
        TRY(run_poll(run));
        TRY(add_edge(&job));
    }
    return RM_OK;
}
