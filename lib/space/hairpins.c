/* A node of RM_TANGENT_NODAL lacks the rotation about its own normal. That does no harm where the mesh follows the
 * normals, but in a hairpin it cannot, and a rigid rotation would strain the element as if a spring held it. So
 * these nodes keep all three components, like those on a kink, and the same weak spring ties the third to the
 * surface's own turning. */
#include "space/hairpins.h"

/* Each way across an element. With SMOOTH_COSINE, they let it turn evenly by about 30 degrees. */
enum { NORMAL_PROBES = 6 };
/* Normals at neighbouring probes with a lesser cosine, about 6 degrees, turn faster than the element can follow. */
static const double SMOOTH_COSINE = 0.995;
/* Any sine above 0 makes a kink, and this one is far from those that count as sharp. */
static const double SLIGHT_KINK = 1e-3;

/* The probes keep a hair inside the element, clear of poles. */
static double probe_fraction(int index) {
    return clamp(index / (NORMAL_PROBES - 1.0), CURVATURE_DEPTH, 1 - CURVATURE_DEPTH);
}

static bool turns_sharply(const surface_t *surface, const int span[2]) {
    double normals[NORMAL_PROBES][NORMAL_PROBES][3];
    for (int j = 0; j < NORMAL_PROBES; j++)
        for (int i = 0; i < NORMAL_PROBES; i++) {
            const location_t location = location_in_element(surface, span, probe_fraction(i), probe_fraction(j));
            partials_t at;
            surface_eval(surface, &location, 1, &at);
            partials_normal(&at, normals[j][i]);
            if (i > 0 && dot(normals[j][i], normals[j][i - 1]) < SMOOTH_COSINE)
                return true;
            if (j > 0 && dot(normals[j][i], normals[j - 1][i]) < SMOOTH_COSINE)
                return true;
        }
    return false;
}

static void free_nodes(space_t *space, const mesh_t *mesh, int element, int part) {
    int nodes[MAX_SHAPES];
    mesh->kind->element_nodes(mesh, element, part, nodes);
    for (int i = 0; i < mesh->element_functions; i++) {
        node_t *node = &space->nodes[nodes[i]];
        node->kink = greater(node->kink, SLIGHT_KINK);
    }
}

/* The spring is that of one line through the element, spread over parallel lines. They run the longer way, as the
 * other base vector may all but vanish. A point on the fold itself has no normal, and gets no weight. */
static rule_point_t spring_point(const mesh_t *mesh, const int span[2], int q_r, int q_s) {
    const surface_t *surface = mesh_surface(mesh);
    const gauss_t *rule = mesh_gauss_rules(mesh);
    rule_point_t point = {.location = location_in_element(surface, span, rule[0].point[q_r], rule[1].point[q_s])};
    partials_t at;
    surface_eval(surface, &point.location, 1, &at);
    double normal[3];
    if (partials_normal(&at, normal) == 0)
        return point;
    double lengths[2];
    for (int d = 0; d < 2; d++)
        lengths[d] = norm(at.d[D_R + d]) * knot_span_width(&surface->basis[d], span[d]);
    const int along = lengths[1] > lengths[0] ? 1 : 0;
    point.weight = rule[0].weight[q_r] * rule[1].weight[q_s] * lengths[along];
    vec_copy(at.d[D_R + along], point.tangent);
    normalise(point.tangent);
    return point;
}

static rm_status_t add_spring(pool_t *pool, const mesh_t *mesh, const int span[2], int part,
                              quadrature_rule_t *kinks) {
    const gauss_t *rule = mesh_gauss_rules(mesh);
    const int first = kinks->points.count;
    for (int q_s = 0; q_s < rule[1].count; q_s++)
        for (int q_r = 0; q_r < rule[0].count; q_r++) {
            rule_point_t point = spring_point(mesh, span, q_r, q_s);
            point.location.part = part;
            if (point.weight > 0)
                PUSH(pool, kinks->points, point);
        }
    if (kinks->points.count > first)
        PUSH(pool, kinks->cells, (rule_cell_t){mesh->patch, {first, kinks->points.count}});
    return RM_OK;
}

static rm_status_t free_on_mesh(pool_t *pool, space_t *space, const mesh_t *mesh) {
    for (int j = 0; j < mesh->elements_along[1]; j++)
        for (int i = 0; i < mesh->elements_along[0]; i++) {
            const int span[2] = {i, j};
            const int element = mesh_element(mesh, i, j);
            if (!element_is_kept(mesh, element) || !turns_sharply(mesh_surface(mesh), span))
                continue;
            for (int part = 0; part < mesh_element_parts(mesh, element); part++) {
                free_nodes(space, mesh, element, part);
                TRY(add_spring(pool, mesh, span, part, &space->kinks));
            }
        }
    return RM_OK;
}

rm_status_t free_hairpins(pool_t *pool, space_t *space) {
    const rm_tangent_t method = space->tangency.method;
    for (int patch = 0; patch < space->model->patch_count; patch++) {
        const fold_t *fold = &space->model->patches[patch].fold;
        CHECK(fold->share == 0 || method == RM_TANGENT_NODAL, RM_ERROR_UNSUPPORTED,
              "%s needs continuous normals, but patch %d folds over at " PLACE "; RM_TANGENT_NODAL does not",
              tangent_name(method), patch_number(space->model, patch), XYZ(fold->x));
        if (fold->has_hairpin && method == RM_TANGENT_NODAL)
            TRY(free_on_mesh(pool, space, &space->meshes[patch]));
    }
    return RM_OK;
}
