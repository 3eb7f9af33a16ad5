/* A boundary layer forms at an edge, a kink, a jump in curvature or a joint. It is noted at the C0 knot there. */
#include "topology/boundary_layers.h"

#include "base/union_find.h"
#include "tdc/chart.h"

/* The sine of the least angle between two normals that is a kink, and not a CAD file's rounding. */
static const double LEAST_KINK = 1e-3;
/* Of the curvature, or of the model's inverse size: a lesser jump disturbs the membrane state too little. */
static const double LEAST_CURVATURE_JUMP = 0.02;
/* Of a parameter's range: a trim edge this near to a C0 line has its boundary layer there. */
static const double NEAR_C0_LINE = 1e-3;

/* Where along a line its two sides are compared: off the middle and the ends, where symmetry could hide a kink. */
enum { PROBES = 3 };
static const double PROBE_AT[PROBES] = {0.137, 0.513, 0.871};

/* Strengthens the layer of the C0 knot at t, if there is one. */
static void add_layer(model_t *model, int patch, int d, double t, boundary_layer_t layer) {
    patch_topology_t *of = &model->of[patch];
    const int i = find_c0_knot(of, d, t);
    if (i >= 0 && layer > of->layers[d][i])
        of->layers[d][i] = layer;
}

/* Strengthens the layer of the C0 line that a curve runs along, if there is one. */
static void add_layer_along(model_t *model, const patch_curve_t *curve, boundary_layer_t layer) {
    const patch_t *patch = &model->patches[curve->patch];
    const patch_curve_t line = trim_edge_isoline(patch, curve);
    if (line.along == ALONG_NEITHER)
        return;
    const int d = 1 - line.along;
    const patch_topology_t *of = &model->of[curve->patch];
    const double reach = curve->kind == CURVE_TRIM_EDGE ? NEAR_C0_LINE * basis_range(&patch->own[d]) : 0;
    for (int i = first_c0_knot_from(of, d, line.level - reach); i < of->c0_knots[d].count; i++) {
        if (of->c0_knots[d].items[i] > line.level + reach)
            break;
        add_layer(model, curve->patch, d, of->c0_knots[d].items[i], layer);
    }
}

/* Writes the normal and the Weingarten map H, in global coordinates. */
static void shape_at(const model_t *model, const patch_location_t *on_patch, double normal[3], double H[9]) {
    partials_t at;
    chart_t chart;
    local_geometry_t point;
    surface_eval_regular(&model->patches[on_patch->patch].exact, &on_patch->location, 2, CURVATURE_DEPTH, &at);
    chart_point(&at, FIRST_ORDER, &chart, &point);
    const tensor2_t weingarten = point_weingarten(&point);
    vec_copy(point.n.d[JET_VALUE], normal);
    tensor_to_global(&point, &weingarten, H);
}

/* Compares one point as seen from two sides: a kink has both layers, and a jump in curvature the wide one. */
static boundary_layer_t layer_between(const model_t *model, const patch_location_t *a, const patch_location_t *b) {
    double normals[2][3];
    double H[2][9];
    shape_at(model, a, normals[0], H[0]);
    shape_at(model, b, normals[1], H[1]);
    double sine[3];
    cross(normals[0], normals[1], sine);
    if (norm(sine) > LEAST_KINK)
        return SHEAR_LAYER;
    const double sense = copysign(1, dot(normals[0], normals[1]));
    double jump = 0;
    double curvature = 1 / model->size;
    for (int k = 0; k < 9; k++) {
        jump = greater(jump, fabs(H[0][k] - sense * H[1][k]));
        curvature = greater(curvature, fabs(H[0][k]));
    }
    return jump > LEAST_CURVATURE_JUMP * curvature ? BENDING_LAYER : NO_BOUNDARY_LAYER;
}

static patch_location_t location_on(const model_t *model, const patch_curve_t *curve, double t) {
    return (patch_location_t){curve->patch, line_location(&model->patches[curve->patch].exact, curve, t)};
}

static void add_layers_at_creases(model_t *model, int patch, int d) {
    const double_list_t *knots = &model->of[patch].c0_knots[d];
    for (int i = 1; i + 1 < knots->count; i++) {
        patch_curve_t above = patch_side(&model->patches[patch], patch, d == 0 ? RM_SIDE_R_MIN : RM_SIDE_S_MIN);
        above.level = knots->items[i];
        patch_curve_t below = above;
        below.inward = -1;
        for (int p = 0; p < PROBES; p++) {
            const double t = lerp(above.range, PROBE_AT[p]);
            const patch_location_t from_below = location_on(model, &below, t);
            const patch_location_t from_above = location_on(model, &above, t);
            add_layer_along(model, &above, layer_between(model, &from_below, &from_above));
        }
    }
}

static void add_layers_at_interface(model_t *model, const interface_t *interface) {
    const patch_curve_t *line = &interface->line;
    /* Sections and loads may change from one patch to the next, however smooth the joint. */
    if (interface->other != line->patch)
        add_layer_along(model, line, BENDING_LAYER);
    for (int p = 0; p < PROBES; p++) {
        const double t = lerp(line->range, PROBE_AT[p]);
        const patch_location_t own = location_on(model, line, t);
        const patch_location_t other = location_across_interface(model, interface, t);
        add_layer_along(model, line, layer_between(model, &own, &other));
    }
    if (interface->kind != ON_LINE)
        return;
    const patch_curve_t *on = &interface->on;
    const basis_t *basis = &model->patches[interface->other].own[on->along];
    add_layer_along(model, on, SHEAR_LAYER);
    for (int end = 0; end < 2; end++)
        if (on->range[end] > basis_start(basis) && on->range[end] < basis_end(basis))
            add_layer(model, interface->other, on->along, on->range[end], SHEAR_LAYER);
}

static void add_layers_at_edge(model_t *model, int e) {
    const edge_t *edge = &model->edges.items[e];
    if (edge->line.kind == CURVE_LEVEL_SET_BOUNDARY)
        return;
    if (!edge->joined || edge->tag > 0)
        add_layer_along(model, &edge->line, SHEAR_LAYER);
    if (e == 0 || edge->line.kind != CURVE_PARAMETER_LINE)
        return;
    /* Where a side's support or joint ends, the solution is singular. */
    const edge_t *before = &model->edges.items[e - 1];
    if (same_line(&before->line, &edge->line) && (before->tag != edge->tag || before->joined != edge->joined))
        add_layer(model, edge->line.patch, edge->line.along, edge->line.range[0], SHEAR_LAYER);
}

/* ---- Meshes that could match */

static bool joins_two_sides(const interface_t *interface) {
    return interface->kind == ON_SIDE && interface->line.kind == CURVE_PARAMETER_LINE &&
           interface->on.kind == CURVE_PARAMETER_LINE;
}

/* Returns the end of the interface's `on` that meets an end of its line. */
static int end_across(const interface_t *interface, int end) {
    return interface->reversed ? 1 - end : end;
}

static bool reaches_corner(const model_t *model, const patch_curve_t *line, int end) {
    const basis_t *own = &model->patches[line->patch].own[line->along];
    return line->range[end] == (end == 0 ? basis_start(own) : basis_end(own));
}

static bool corners_meet(const model_t *model, const interface_t *interface, int end) {
    return reaches_corner(model, &interface->line, end) &&
           reaches_corner(model, &interface->on, end_across(interface, end));
}

/* Tells whether the meshes could match along a joint: its sides start together, with the same kind of basis. */
static bool could_match(const model_t *model, const interface_t *interface) {
    if (!joins_two_sides(interface))
        return false;
    const basis_t *a = &model->patches[interface->line.patch].own[interface->line.along];
    const basis_t *b = &model->patches[interface->other].own[interface->on.along];
    return a->degree == b->degree && a->size == b->size && corners_meet(model, interface, 0) &&
           (a->spans > 1 || corners_meet(model, interface, 1));
}

/* Numbers the directions of all patches. */
static int direction_number(int patch, int d) {
    return 2 * patch + d;
}

static rm_status_t find_families(model_t *model) {
    SCRATCH(scratch);
    int *sets;
    TRY(union_find_create(&scratch, 2 * model->patch_count, &sets));
    for (int i = 0; i < model->interfaces.count; i++) {
        const interface_t *interface = &model->interfaces.items[i];
        if (could_match(model, interface))
            union_find_join(sets, direction_number(interface->line.patch, interface->line.along),
                            direction_number(interface->other, interface->on.along));
    }
    for (int k = 0; k < model->patch_count; k++)
        for (int d = 0; d < 2; d++)
            model->of[k].family[d] = union_find_root(sets, direction_number(k, d));
    return RM_OK;
}

/* Joins the sets of the C0 knots at each end of an interface along which the meshes could match. A knot's number
 * is that of its layer in `all`. */
static void link_knots(const model_t *model, const interface_t *interface, const boundary_layer_t *all, int *sets) {
    const patch_curve_t *line = &interface->line;
    const patch_curve_t *on = &interface->on;
    const patch_topology_t *own = &model->of[line->patch];
    const patch_topology_t *other = &model->of[interface->other];
    if (!joins_two_sides(interface) || own->family[line->along] != other->family[on->along])
        return;
    const int own_first = (int)(own->layers[line->along] - all);
    const int other_first = (int)(other->layers[on->along] - all);
    for (int end = 0; end < 2; end++) {
        const int i = find_c0_knot(own, line->along, line->range[end]);
        const int j = find_c0_knot(other, on->along, on->range[end_across(interface, end)]);
        if (i >= 0 && j >= 0)
            union_find_join(sets, own_first + i, other_first + j);
    }
}

/* Meshes that match stay so if both are graded alike, so linked C0 knots all take the strongest of their layers. */
static rm_status_t share_layers(const model_t *model, int count, boundary_layer_t *all) {
    SCRATCH(scratch);
    int *sets;
    TRY(union_find_create(&scratch, count, &sets));
    for (int i = 0; i < model->interfaces.count; i++)
        link_knots(model, &model->interfaces.items[i], all, sets);
    for (int i = 0; i < count; i++) {
        const int root = union_find_root(sets, i);
        if (all[i] > all[root])
            all[root] = all[i];
    }
    for (int i = 0; i < count; i++)
        all[i] = all[union_find_root(sets, i)];
    return RM_OK;
}

rm_status_t find_boundary_layers(pool_t *pool, model_t *model) {
    int count = 0;
    for (int k = 0; k < model->patch_count; k++)
        count += model->of[k].c0_knots[0].count + model->of[k].c0_knots[1].count;
    boundary_layer_t *all;
    NEW(pool, all, count);
    int first = 0;
    for (int k = 0; k < model->patch_count; k++)
        for (int d = 0; d < 2; d++) {
            model->of[k].layers[d] = all + first;
            first += model->of[k].c0_knots[d].count;
            add_layers_at_creases(model, k, d);
        }
    for (int i = 0; i < model->interfaces.count; i++)
        add_layers_at_interface(model, &model->interfaces.items[i]);
    for (int e = 0; e < model->edges.count; e++)
        add_layers_at_edge(model, e);
    TRY(find_families(model));
    return share_layers(model, count, all);
}
