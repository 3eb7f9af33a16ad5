/* A node of RM_TANGENT_NODAL lacks the rotation about its own normal. That does no harm where the mesh follows the
 * normals, but in a hairpin it cannot, and a rigid rotation would strain the element as if a spring held it. So
 * these nodes keep all three components, like those on a kink, and the same weak spring ties the third to the
 * surface's own turning. */
#include "space/hairpins.h"

enum { PROBES = 6 };

/* Normals at neighbouring probes with a lesser cosine, about 6 degrees, turn faster than the element can follow. */
static const double SMOOTH = 0.995;
/* Any sine above 0 makes a kink, and this one is far from those that count as sharp. */
static const double SLIGHT_KINK = 1e-3;

static location_t element_location(const surface_t *surface, const int span[2], double a, double b) {
    return (location_t){
        .span = {span[0], span[1]},
        .param = {lerp(surface->basis[0].breaks + span[0], a), lerp(surface->basis[1].breaks + span[1], b)}};
}

/* The probes keep a hair inside the element, clear of poles. */
static double probe_fraction(int index) {
    return clamp(index / (PROBES - 1.0), CURVATURE_DEPTH, 1 - CURVATURE_DEPTH);
}

static bool turns_sharply(const surface_t *surface, const int span[2]) {
    double normals[PROBES][PROBES][3];
    for (int j = 0; j < PROBES; j++)
        for (int i = 0; i < PROBES; i++) {
            const location_t location = element_location(surface, span, probe_fraction(i), probe_fraction(j));
            partials_t at;
            surface_eval(surface, &location, 1, &at);
            partials_normal(&at, normals[j][i]);
            if (i > 0 && dot(normals[j][i], normals[j][i - 1]) < SMOOTH)
                return true;
            if (j > 0 && dot(normals[j][i], normals[j - 1][i]) < SMOOTH)
                return true;
        }
    return false;
}

static void free_nodes(space_t *space, int patch, const int span[2]) {
    const dof_map_t *net = &space->layers[SHELL_BLOCK].dof_maps[patch];
    const basis_t *r = &net->basis[0];
    const basis_t *s = &net->basis[1];
    for (int j = 0; j <= s->degree; j++)
        for (int i = 0; i <= r->degree; i++) {
            node_t *node = &space->nodes[net->node[(s->first[span[1]] + j) * r->size + r->first[span[0]] + i]];
            node->kink = greater(node->kink, SLIGHT_KINK);
        }
}

/* The spring is that of one line through the element, spread over parallel lines. They run the longer way, as the
 * other base vector may all but vanish. A point on the fold itself has no normal, and gets no weight. */
static rule_point_t spring_point(const mesh_t *mesh, const int span[2], int q_r, int q_s) {
    const surface_t *surface = &mesh->surface;
    rule_point_t point = {.location =
                              element_location(surface, span, mesh->rule[0].point[q_r], mesh->rule[1].point[q_s])};
    partials_t at;
    surface_eval(surface, &point.location, 1, &at);
    double lengths[2];
    for (int d = 0; d < 2; d++)
        lengths[d] =
            norm(at.d[D_R + d]) * (surface->basis[d].breaks[span[d] + 1] - surface->basis[d].breaks[span[d]]);
    const int along = lengths[1] > lengths[0];
    double normal[3];
    if (partials_normal(&at, normal) == 0)
        return point;
    point.weight = mesh->rule[0].weight[q_r] * mesh->rule[1].weight[q_s] * lengths[along];
    vec_copy(at.d[D_R + along], point.tangent);
    normalise(point.tangent);
    return point;
}

static rm_status_t add_spring(pool_t *pool, space_t *space, int patch, const int span[2]) {
    const mesh_t *mesh = &space->meshes[patch];
    quadrature_rule_t *folds = &space->folds;
    const int first = folds->points.count;
    for (int q_s = 0; q_s < mesh->rule[1].count; q_s++)
        for (int q_r = 0; q_r < mesh->rule[0].count; q_r++) {
            const rule_point_t point = spring_point(mesh, span, q_r, q_s);
            if (point.weight > 0)
                PUSH(pool, folds->points, point);
        }
    if (folds->points.count > first)
        PUSH(pool, folds->cells, (rule_cell_t){patch, {first, folds->points.count}});
    return RM_OK;
}

static rm_status_t free_on_patch(pool_t *pool, space_t *space, int patch) {
    const mesh_t *mesh = &space->meshes[patch];
    for (int j = 0; j < mesh->surface.basis[1].spans; j++)
        for (int i = 0; i < mesh->surface.basis[0].spans; i++) {
            const int span[2] = {i, j};
            if (mesh_cover(mesh, i, j) == 0 || !turns_sharply(&mesh->surface, span))
                continue;
            free_nodes(space, patch, span);
            TRY(add_spring(pool, space, patch, span));
        }
    return RM_OK;
}

rm_status_t free_hairpins(pool_t *pool, space_t *space) {
    const rm_tangent_t method = space->tangency.method;
    for (int k = 0; k < space->model->patch_count; k++) {
        const fold_t *fold = &space->model->patches[k].fold;
        CHECK(fold->share == 0 || method == RM_TANGENT_NODAL, RM_ERROR_UNSUPPORTED,
              "%s needs continuous normals, but patch %d folds over at " PLACE "; RM_TANGENT_NODAL does not",
              tangent_name(method), k, XYZ(fold->x));
        if (fold->has_hairpin && method == RM_TANGENT_NODAL)
            TRY(free_on_patch(pool, space, k));
    }
    return RM_OK;
}
