#include "topology/boundary_layers.h"

#include "base/union_find.h"
#include "tdc/chart.h"

static void mark(model_t *model, int patch, int d, double t, boundary_layer_t kind) {
    patch_topology_t *of = &model->of[patch];
    const int i = find_c0_knot(of, d, t);
    if (i >= 0 && kind > of->layers[d][i])
        of->layers[d][i] = kind;
}

/* A border marks the cut that it runs along, if there is one. */
static void mark_line(model_t *model, const patch_curve_t *line, boundary_layer_t kind) {
    const patch_t *patch = &model->patches[line->patch];
    const patch_curve_t straight = line->region ? trim_edge_isoline(patch, line) : *line;
    if (straight.along < 0)
        return;
    const int d = 1 - straight.along;
    const patch_topology_t *of = &model->of[line->patch];
    const double reach = line->region ? 1e-3 * basis_range(&patch->own[d]) : 0;
    for (int i = first_c0_knot_from(of, d, straight.level - reach); i < of->cuts[d].count; i++) {
        if (of->cuts[d].items[i] > straight.level + reach)
            break;
        mark(model, line->patch, d, of->cuts[d].items[i], kind);
    }
}

static void shape_at(const model_t *model, const patch_location_t *place, double normal[3], double H[9]) {
    partials_t at;
    chart_t chart;
    local_geometry_t point;
    surface_eval_regular(&model->patches[place->patch].exact, &place->location, 2, CURVATURE_DEPTH, &at);
    chart_point(&at, FIRST_ORDER, &chart, &point);
    const tensor2_t weingarten = point_weingarten(&point);
    vec_copy(point.n.d[JET_VALUE], normal);
    tensor_to_global(&point, &weingarten, H);
}

/* Two views of one point: a kink has both layers, and a jump in curvature the wide one. */
static boundary_layer_t compare_views(const model_t *model, const patch_location_t *a, const patch_location_t *b) {
    double normals[2][3], H[2][9], sine[3], jump = 0, size = 1 / model->size;
    shape_at(model, a, normals[0], H[0]);
    shape_at(model, b, normals[1], H[1]);
    cross(normals[0], normals[1], sine);
    for (int k = 0; k < 9; k++) {
        jump = greater(jump, fabs(H[0][k] - copysign(1, dot(normals[0], normals[1])) * H[1][k]));
        size = greater(size, fabs(H[0][k]));
    }
    return norm(sine) > 1e-3 ? SHEAR_LAYER : jump > 0.02 * size ? BENDING_LAYER : NO_BOUNDARY_LAYER;
}

static const double PROBES[3] = {0.137, 0.513, 0.871};

static void mark_creases(model_t *model, int patch, int d) {
    const patch_t *own = &model->patches[patch];
    const double_list_t *cuts = &model->of[patch].cuts[d];
    patch_curve_t line = patch_side(own, patch, d ? RM_SIDE_S_MIN : RM_SIDE_R_MIN);
    for (int i = 1; i + 1 < cuts->count; i++)
        for (int p = 0; p < 3; p++) {
            patch_location_t views[2];
            line.level = cuts->items[i];
            for (int side = 0; side < 2; side++) {
                line.inward = side ? 1 : -1;
                views[side] =
                    (patch_location_t){patch, line_location(&own->exact, &line, lerp(line.range, PROBES[p]))};
            }
            mark_line(model, &line, compare_views(model, &views[0], &views[1]));
        }
}

/* Walls and loads may change from one patch to the next, however smooth the joint. */
static void mark_interface(model_t *model, const interface_t *interface) {
    const patch_curve_t *line = &interface->line;
    for (int p = 0; p < 3; p++) {
        const double t = lerp(line->range, PROBES[p]);
        const patch_location_t own = {line->patch, line_location(&model->patches[line->patch].exact, line, t)};
        const patch_location_t other = location_across_interface(model, interface, t);
        const boundary_layer_t kind = compare_views(model, &own, &other);
        mark_line(model, line, kind == NO_BOUNDARY_LAYER && other.patch != own.patch ? BENDING_LAYER : kind);
    }
    if (interface->course != ON_LINE)
        return;
    const basis_t *own = &model->patches[interface->other].own[interface->on.along];
    mark_line(model, &interface->on, SHEAR_LAYER);
    for (const double *end = interface->on.range; end < interface->on.range + 2; end++)
        if (*end > basis_start(own) && *end < basis_end(own))
            mark(model, interface->other, interface->on.along, *end, SHEAR_LAYER);
}

/* Where a side's support or joint ends, the solution is singular. */
static void mark_edges(model_t *model) {
    for (const edge_t *edge = model->edges.items; edge < model->edges.items + model->edges.count; edge++) {
        if (is_level_set(&model->patches[edge->line.patch]))
            continue;
        if (!edge->joined || edge->tag > 0)
            mark_line(model, &edge->line, SHEAR_LAYER);
        if (edge > model->edges.items && !edge->line.region && same_line(&edge[-1].line, &edge->line) &&
            (edge[-1].tag != edge->tag || edge[-1].joined != edge->joined))
            mark(model, edge->line.patch, edge->line.along, edge->line.range[0], SHEAR_LAYER);
    }
}

static bool reaches_corner(const model_t *model, const patch_curve_t *line, int end) {
    const basis_t *own = &model->patches[line->patch].own[line->along];
    return line->range[end] == (end ? basis_end(own) : basis_start(own));
}

/* Directions whose meshes could match along a joint: they start together, and have the same kind of basis. */
static bool could_match(const model_t *model, const interface_t *interface) {
    if (interface->course != ON_SIDE || interface->line.region || interface->on.region)
        return false;
    const basis_t *a = &model->patches[interface->line.patch].own[interface->line.along];
    const basis_t *b = &model->patches[interface->other].own[interface->on.along];
    const bool whole =
        reaches_corner(model, &interface->line, 1) && reaches_corner(model, &interface->on, !interface->reversed);
    return reaches_corner(model, &interface->line, 0) &&
           reaches_corner(model, &interface->on, interface->reversed) && a->degree == b->degree &&
           a->size == b->size && (whole || a->spans > 1);
}

static rm_status_t find_families(model_t *model) {
    SCRATCH(scratch);
    int *sets;
    TRY(union_find_create(&scratch, 2 * model->patch_count, &sets));
    for (const interface_t *c = model->interfaces.items; c < model->interfaces.items + model->interfaces.count; c++)
        if (could_match(model, c))
            union_find_join(sets, 2 * c->line.patch + c->line.along, 2 * c->other + c->on.along);
    for (int k = 0; k < 2 * model->patch_count; k++)
        model->of[k / 2].family[k % 2] = union_find_root(sets, k);
    return RM_OK;
}

/* Joins the cuts at each end of a contact along which the meshes could match. `first` numbers each direction's
 * first cut among all. */
static void link_cuts(const model_t *model, const interface_t *c, const int (*first)[2], int *sets) {
    const patch_topology_t *own = &model->of[c->line.patch];
    const patch_topology_t *other = &model->of[c->other];
    if (c->course != ON_SIDE || c->line.region || c->on.region ||
        own->family[c->line.along] != other->family[c->on.along])
        return;
    for (int end = 0; end < 2; end++) {
        const int i = find_c0_knot(own, c->line.along, c->line.range[end]);
        const int j = find_c0_knot(other, c->on.along, c->on.range[end != c->reversed]);
        if (i >= 0 && j >= 0)
            union_find_join(sets, first[c->line.patch][c->line.along] + i, first[c->other][c->on.along] + j);
    }
}

/* Meshes that match stay so if both are graded alike, so linked cuts all take the strongest of their marks.
 * `layers` holds those of all cuts. */
static rm_status_t pass_marks_on(const model_t *model, const int (*first)[2], int count, boundary_layer_t *layers) {
    SCRATCH(scratch);
    int *sets;
    TRY(union_find_create(&scratch, count, &sets));
    for (int c = 0; c < model->interfaces.count; c++)
        link_cuts(model, &model->interfaces.items[c], first, sets);
    for (int i = 0; i < count; i++)
        if (layers[i] > layers[union_find_root(sets, i)])
            layers[union_find_root(sets, i)] = layers[i];
    for (int i = 0; i < count; i++)
        layers[i] = layers[union_find_root(sets, i)];
    return RM_OK;
}

rm_status_t find_boundary_layers(pool_t *pool, model_t *model) {
    SCRATCH(scratch);
    int(*first)[2];
    int count = 0;
    NEW(&scratch, first, model->patch_count);
    for (int k = 0; k < model->patch_count; k++)
        for (int d = 0; d < 2; d++) {
            first[k][d] = count;
            count += model->of[k].cuts[d].count;
        }
    boundary_layer_t *layers;
    NEW(pool, layers, count);
    for (int k = 0; k < model->patch_count; k++)
        for (int d = 0; d < 2; d++) {
            model->of[k].layers[d] = layers + first[k][d];
            if (!is_level_set(&model->patches[k]))
                mark_creases(model, k, d);
        }
    for (int c = 0; c < model->interfaces.count; c++)
        mark_interface(model, &model->interfaces.items[c]);
    mark_edges(model);
    TRY(find_families(model));
    return pass_marks_on(model, (const int(*)[2])first, count, layers);
}
