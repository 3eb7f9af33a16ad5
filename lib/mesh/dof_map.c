/* The map from a patch's tensor-product functions to nodes. */
#include "mesh/dof_map.h"

#include "base/assert.h"
#include "base/union_find.h"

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

/* ---- Copies */

/* A slot is one function on one part of an element. Slots are numbered by part, and then with r fastest. */
static int slots_per_part(const dof_map_t *map) {
    return (map->basis[0].degree + 1) * (map->basis[1].degree + 1);
}

/* Joins the two slots of each function that lives on both parts of a contact. */
static void join_slots(const dof_map_t *map, const element_parts_t *parts, const part_contact_t *contact,
                       int *sets) {
    const int d = contact->direction;
    const int order[2] = {map->basis[0].degree + 1, map->basis[1].degree + 1};
    int shift[2] = {0, 0};
    shift[d] = basis_repeats(&map->basis[d], parts->parts.items[contact->part[1]].span[d]);
    const int first = contact->part[0] * slots_per_part(map);
    const int second = contact->part[1] * slots_per_part(map);
    for (int j = shift[1]; j < order[1]; j++)
        for (int i = shift[0]; i < order[0]; i++)
            union_find_join(sets, first + j * order[0] + i, second + (j - shift[1]) * order[0] + i - shift[0]);
}

/* The sets of slots, each of which is a connected component of a function's support, as they get their places. */
typedef struct {
    int *sets;
    int *place;    /* of each slot, in the map's `node` */
    bool *is_used; /* whether a component has taken each function */
    int_list_t originals;
} slot_places_t;

/* The parts come in order, so a set's root is the first of its slots to be placed. */
static rm_status_t place_slots(pool_t *pool, const dof_map_t *map, const element_part_t *part, int first_slot,
                               slot_places_t *slots) {
    const basis_t *r = &map->basis[0];
    const basis_t *s = &map->basis[1];
    for (int j = 0; j <= s->degree; j++)
        for (int i = 0; i <= r->degree; i++) {
            const int function = dof_function(map, r->first[part->span[0]] + i, s->first[part->span[1]] + j);
            const int slot = first_slot + j * (r->degree + 1) + i;
            const int root = union_find_root(slots->sets, slot);
            if (root < slot) {
                slots->place[slot] = slots->place[root];
            } else if (part->cover > 0 && slots->is_used[function]) {
                slots->place[slot] = dof_map_size(map) + slots->originals.count;
                PUSH(pool, slots->originals, function);
            } else {
                slots->place[slot] = function;
                slots->is_used[function] |= part->cover > 0;
            }
        }
    return RM_OK;
}

rm_status_t dof_map_split(pool_t *pool, const element_parts_t *parts, dof_map_t *map) {
    const int count = parts->parts.count * slots_per_part(map);
    SCRATCH(scratch);
    slot_places_t slots = {0};
    TRY(union_find_create(&scratch, count, &slots.sets));
    NEW(&scratch, slots.place, count);
    NEW(&scratch, slots.is_used, dof_map_size(map));
    for (int k = 0; k < parts->contacts.count; k++)
        join_slots(map, parts, &parts->contacts.items[k], slots.sets);
    for (int k = 0; k < parts->parts.count; k++)
        TRY(place_slots(&scratch, map, &parts->parts.items[k], k * slots_per_part(map), &slots));
    if (slots.originals.count == 0)
        return RM_OK;
    map->copies = (function_copies_t){.count = slots.originals.count, .first_part = parts->first_part};
    COPY(pool, map->copies.original, slots.originals.items, slots.originals.count);
    COPY(pool, map->copies.part_nodes, slots.place, count);
    NEW(pool, map->node, dof_map_size_with_copies(map));
    return RM_OK;
}

void dof_map_renumber(const int *number, const dof_map_t *map) {
    for (int f = 0; f < dof_map_size_with_copies(map); f++)
        map->node[f] = number[map->node[f]];
    if (map->copies.count == 0)
        return;
    const int slots = map->copies.first_part[map->basis[0].spans * map->basis[1].spans] * slots_per_part(map);
    for (int slot = 0; slot < slots; slot++)
        map->copies.part_nodes[slot] = map->node[map->copies.part_nodes[slot]];
}

/* ---- Lines and rectangles */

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

/* They run s fastest, as the nodes' numbers do. */
rm_status_t push_part_nodes(pool_t *pool, const dof_map_t *map, const int span[2], int part, int_list_t *nodes) {
    const part_nodes_t own = dof_part_nodes(map, span, part);
    for (int i = 0; i <= map->basis[0].degree; i++)
        for (int j = 0; j <= map->basis[1].degree; j++)
            PUSH(pool, *nodes, own.node[j * own.stride + i]);
    return RM_OK;
}

static rm_status_t push_split_rectangle_nodes(pool_t *pool, const dof_map_t *map, const int first[2],
                                              const int end[2], int_list_t *nodes) {
    for (int j = first[1]; j < end[1]; j++)
        for (int i = first[0]; i < end[0]; i++)
            TRY(push_part_nodes(pool, map, (const int[2]){i, j}, 0, nodes));
    return RM_OK;
}

rm_status_t push_rectangle_nodes(pool_t *pool, const dof_map_t *map, const int first[2], const int end[2],
                                 int_list_t *nodes) {
    const basis_t *r = &map->basis[0];
    const basis_t *s = &map->basis[1];
    ASSERT(end[0] <= r->spans && end[1] <= s->spans);
    if (map->copies.count > 0)
        return push_split_rectangle_nodes(pool, map, first, end, nodes);
    for (int i = r->first[first[0]]; i <= r->first[end[0] - 1] + r->degree; i++)
        for (int j = s->first[first[1]]; j <= s->first[end[1] - 1] + s->degree; j++)
            PUSH(pool, *nodes, map->node[dof_function(map, i, j)]);
    return RM_OK;
}
