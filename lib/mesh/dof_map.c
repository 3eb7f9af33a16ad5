/* The map from a patch's tensor-product functions to nodes. */
#include "mesh/dof_map.h"

#include "base/assert.h"

/* The curvature takes second derivatives. */
enum { TABULATED_DERIVATIVES = 2 };

static rm_status_t tabulate(pool_t *pool, const basis_t *basis, const gauss_t *rule, basis_values_t **table) {
    NEW(pool, *table, basis->spans * rule->count);
    for (int span = 0; span < basis->spans; span++)
        for (int q = 0; q < rule->count; q++) {
            const double t = lerp(basis->breaks + span, rule->point[q]);
            basis_eval(basis, span, t, TABULATED_DERIVATIVES, &(*table)[span * rule->count + q]);
        }
    return RM_OK;
}

rm_status_t dof_map_create(pool_t *pool, const basis_t basis[2], const gauss_t rules[2], dof_map_t *map) {
    for (int d = 0; d < 2; d++) {
        map->basis[d] = basis[d];
        TRY(tabulate(pool, &basis[d], &rules[d], &map->table[d]));
    }
    NEW(pool, map->node, dof_map_size(map));
    return RM_OK;
}

static int function_nearest(const basis_t *basis, double t) {
    return basis_function_at(basis, basis_nearest_break(basis, t));
}

dof_line_t dof_line(const dof_map_t *map, const patch_curve_t *line) {
    ASSERT(line->along == 0 || line->along == 1);
    const int along = line->along;
    const int across = 1 - along;
    const int stride[2] = {1, map->basis[0].size};
    const int row = function_nearest(&map->basis[across], line->level);
    const int first = function_nearest(&map->basis[along], line->range[0]);
    const int last = function_nearest(&map->basis[along], line->range[1]);
    return (dof_line_t){.first = row * stride[across] + first * stride[along],
                        .stride = stride[along],
                        .count = last - first + 1,
                        .first_along = first};
}

rm_status_t push_rectangle_nodes(pool_t *pool, const dof_map_t *map, const int first[2], const int end[2],
                                 int_list_t *nodes) {
    const basis_t *r = &map->basis[0];
    const basis_t *s = &map->basis[1];
    ASSERT(end[0] <= r->spans && end[1] <= s->spans);
    for (int i = r->first[first[0]]; i <= r->first[end[0] - 1] + r->degree; i++)
        for (int j = s->first[first[1]]; j <= s->first[end[1] - 1] + s->degree; j++)
            PUSH(pool, *nodes, map->node[dof_function(map, i, j)]);
    return RM_OK;
}
