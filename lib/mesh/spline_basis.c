/* The geometry and the NURBS shape functions at points of an isogeometric mesh. */
#include "mesh/spline_basis.h"

#include "base/lanes.h"

/* ---- Geometry */

/* Returns the order of the partial derivatives that a jet of a field holds. */
static int derivatives_in(jet_order_t order) {
    return order == FIRST_ORDER ? 1 : 2;
}

static void add_guides(const spline_geometry_t *splines, jet_order_t order, mesh_point_t *point) {
    for (int k = 0; k < 2; k++) {
        jet_t *guide = &point->point.guide[k];
        if (splines->method == RM_TANGENT_COVARIANT) {
            partials_base_vector(&point->partials, k, order, guide);
            for (int term = 0; term < (int)order; term++)
                vec_scale(splines->guide_scale[k], guide->d[term], guide->d[term]);
        } else {
            partials_t at;
            surface_eval(&splines->guide[k], &point->location, derivatives_in(order), &at);
            partials_jet(&at, order, guide);
        }
        chart_to_surface(&point->chart, order, guide);
    }
}

/* Completes a point whose location and partials are set. */
static void finish_point(const mesh_t *mesh, jet_order_t order, mesh_point_t *point) {
    const spline_geometry_t *splines = mesh->splines;
    point->mesh = mesh;
    point->patch = mesh->patch;
    chart_point(&point->partials, order, &point->chart, &point->point);
    if (splines->method == RM_TANGENT_COVARIANT || splines->method == RM_TANGENT_PRINCIPAL)
        add_guides(splines, order, point);
}

void spline_update_point(mesh_point_t *point) {
    finish_point(point->mesh, FIRST_ORDER, point);
}

location_t spline_locate(const mesh_t *mesh, const location_t *exact) {
    return mesh_nearest_kept(mesh, surface_location_from(mesh_surface(mesh), &mesh_patch(mesh)->exact, exact));
}

location_t spline_exact_location(const mesh_t *mesh, const location_t *location) {
    return surface_location_from(&mesh_patch(mesh)->exact, mesh_surface(mesh), location);
}

/* The normal takes one derivative of the surface more than a field does. */
void spline_evaluate(const mesh_t *mesh, const location_t *location, jet_order_t order, mesh_point_t *point) {
    point->location = surface_eval_regular(mesh_surface(mesh), location, derivatives_in(order) + 1, CURVATURE_DEPTH,
                                           &point->partials);
    finish_point(mesh, order, point);
}

void spline_evaluate_exact(const mesh_t *mesh, const location_t *exact, mesh_point_t *point) {
    point->location = spline_locate(mesh, exact);
    surface_eval_regular(&mesh_patch(mesh)->exact, exact, 2, NORMAL_DEPTH, &point->partials);
    finish_point(mesh, FIRST_ORDER, point);
}

/* A point inside an element is no pole. But a line may run along an edge on which the surface has no normal, as
 * where two rows of its control net coincide. */
void spline_evaluate_rule_point(const mesh_t *mesh, const rule_point_t *rule_point, mesh_point_t *point) {
    const bool on_line = dot(rule_point->tangent, rule_point->tangent) > 0;
    if (on_line) {
        /* Beside control points that nearly repeat, the slopes across the line are huge. In a frame askew to it, a
         * form that needs only those along it would lose them to rounding. */
        spline_evaluate(mesh, &rule_point->location, FIRST_ORDER, point);
        chart_turn_frame(rule_point->tangent, &point->chart, &point->point);
        return;
    }
    point->location = rule_point->location;
    surface_eval(mesh_surface(mesh), &rule_point->location, 2, &point->partials);
    finish_point(mesh, FIRST_ORDER, point);
}

static bool in_same_element(const surface_t *a, const location_t *on_a, const surface_t *b,
                            const location_t *on_b) {
    for (int d = 0; d < 2; d++)
        for (int end = 0; end < 2; end++)
            if (a->basis[d].breaks[on_a->span[d] + end] != b->basis[d].breaks[on_b->span[d] + end])
                return false;
    return true;
}

/* A subcell's quadrature point may lie outside the subcell, even across a slot. So where the two meshes have the
 * same element, it keeps its part. */
static location_t location_like(const mesh_t *mesh, const mesh_point_t *other) {
    const surface_t *from = mesh_surface(other->mesh);
    location_t location = surface_location_from(mesh_surface(mesh), from, &other->location);
    if (!in_same_element(mesh_surface(mesh), &location, from, &other->location))
        return mesh_nearest_kept(mesh, location);
    location.part = other->location.part;
    return location;
}

/* Every mesh of a NURBS has its exact surface and weights. Those of a map, and principal directions, are fitted. */
void spline_evaluate_like(const mesh_t *mesh, const mesh_point_t *other, mesh_point_t *point) {
    const location_t location = location_like(mesh, other);
    if (mesh_patch(mesh)->map.fn || mesh->splines->method == RM_TANGENT_PRINCIPAL) {
        spline_evaluate_rule_point(mesh, &(rule_point_t){.location = location}, point);
        return;
    }
    *point = *other;
    point->mesh = mesh;
    point->location = location;
}

double spline_relative_jacobian(const mesh_point_t *point) {
    const patch_t *patch = mesh_patch(point->mesh);
    const double parameter_area = basis_range(&patch->own[0]) * basis_range(&patch->own[1]);
    return point->chart.jacobian * parameter_area / (patch->length[0] * patch->length[1]);
}

void gauss_row_points(const mesh_t *mesh, const int span[2], int q_s, mesh_point_t *row) {
    const surface_t *surface = mesh_surface(mesh);
    const gauss_t *rule = mesh_gauss_rules(mesh);
    const basis_values_t *along_r = &mesh->functions.table[0][span[0] * rule[0].count];
    const basis_values_t *along_s = &mesh->functions.table[1][span[1] * rule[1].count + q_s];
    const double row_weight = rule[1].weight[q_s] * knot_span_width(&surface->basis[1], span[1]) *
                              knot_span_width(&surface->basis[0], span[0]);
    slice_t slice;
    surface_slice(surface, along_r->first, along_s, 2, &slice);
    for (int q = 0; q < rule[0].count; q++) {
        mesh_point_t *point = &row[q];
        point->location = location_in_element(surface, span, rule[0].point[q], rule[1].point[q_s]);
        surface_eval_slice(surface, &slice, &along_r[q], 2, &point->partials);
        finish_point(mesh, FIRST_ORDER, point);
        point->weight = row_weight * rule[0].weight[q] * point->chart.jacobian;
    }
}

void spline_gauss_points(const mesh_t *mesh, int element, mesh_point_t *points) {
    const gauss_t *rule = mesh_gauss_rules(mesh);
    int span[2];
    mesh_element_spans(mesh, element, span);
    for (int q_s = 0; q_s < rule[1].count; q_s++)
        gauss_row_points(mesh, span, q_s, points + q_s * rule[0].count);
}

/* ---- Shape functions */

static void eval_bases(const mesh_t *mesh, const location_t *location, int derivatives, basis_values_t along[2]) {
    for (int d = 0; d < 2; d++)
        basis_eval(&mesh->functions.basis[d], location->span[d], location->param[d], derivatives, &along[d]);
}

/* R_ij = w_ij N_i(r) N_j(s) / W, where W is the sum of the numerators. */
static void rational_shapes(const mesh_t *mesh, const location_t *location, const basis_values_t *r,
                            const basis_values_t *s, shapes_t *shapes) {
    const surface_t *surface = mesh_surface(mesh);
    const part_nodes_t nodes = dof_part_nodes(&mesh->functions, location->span, location->part);
    double sum = 0;
    int count = 0;
    for (int j = 0; j <= surface->basis[1].degree; j++)
        for (int i = 0; i <= surface->basis[0].degree; i++) {
            const int function = (s->first + j) * surface->basis[0].size + r->first + i;
            shapes->node[count] = nodes.node[j * nodes.stride + i];
            shapes->value[count] = r->d[i][0] * s->d[j][0] * surface->net[function][3];
            sum += shapes->value[count];
            count++;
        }
    shapes->count = count;
    const double inverse = 1 / sum;
    for (int i = 0; i < count; i++)
        shapes->value[i] *= inverse;
}

void spline_shapes(const mesh_t *mesh, const location_t *location, shapes_t *shapes) {
    basis_values_t along[2];
    eval_bases(mesh, location, 0, along);
    rational_shapes(mesh, location, &along[0], &along[1], shapes);
}

/* dR_ij/dr = (w_ij dN_i/dr N_j - R_ij dW/dr) / W, and likewise along s. */
void spline_shapes_with_slopes(const mesh_t *mesh, const mesh_point_t *point, shapes_t *shapes) {
    const surface_t *surface = mesh_surface(mesh);
    const double W = point->partials.d[D_0][3];
    const double W_r = point->partials.d[D_R][3];
    const double W_s = point->partials.d[D_S][3];
    basis_values_t along[2];
    eval_bases(mesh, &point->location, 1, along);
    const basis_values_t *r = &along[0];
    const basis_values_t *s = &along[1];
    rational_shapes(mesh, &point->location, r, s, shapes);
    int k = 0;
    for (int j = 0; j <= surface->basis[1].degree; j++)
        for (int i = 0; i <= surface->basis[0].degree; i++) {
            const double w = surface->net[(s->first + j) * surface->basis[0].size + r->first + i][3];
            const double along_r = (w * r->d[i][1] * s->d[j][0] - shapes->value[k] * W_r) / W;
            const double along_s = (w * r->d[i][0] * s->d[j][1] - shapes->value[k] * W_s) / W;
            for (int a = 0; a < 2; a++)
                shapes->slope[a][k] = point->chart.rate[a][0] * along_r + point->chart.rate[a][1] * along_s;
            k++;
        }
}

void spline_gauss_shapes(const mesh_t *mesh, const location_t *location, int q, shapes_t *shapes) {
    ASSERT(q >= 0 && q < mesh->element_points);
    const gauss_t *rule = mesh_gauss_rules(mesh);
    const int q_r = q % rule[0].count;
    const int q_s = q / rule[0].count;
    rational_shapes(mesh, location, &mesh->functions.table[0][location->span[0] * rule[0].count + q_r],
                    &mesh->functions.table[1][location->span[1] * rule[1].count + q_s], shapes);
}

/* ---- Fields */

/* Adds the partials of the sum of weight times coefficient times B-spline. */
INLINE void sum_partials(const mesh_t *mesh, const double (*coefficients)[NODE_FIELDS], const location_t *location,
                         jet_order_t order, double partials[SECOND_ORDER][NODE_FIELDS]) {
    static const int order_in_r[SECOND_ORDER] = {0, 1, 0, 2, 1, 0};
    static const int order_in_s[SECOND_ORDER] = {0, 0, 1, 0, 1, 2};
    const surface_t *surface = mesh_surface(mesh);
    const part_nodes_t nodes = dof_part_nodes(&mesh->functions, location->span, location->part);
    const int derivatives = derivatives_in(order);
    basis_values_t along[2];
    eval_bases(mesh, location, derivatives, along);
    for (int j = 0; j <= surface->basis[1].degree; j++) {
        double row[3][NODE_FIELDS] = {{0}};
        for (int i = 0; i <= surface->basis[0].degree; i++) {
            const int function = (along[1].first + j) * surface->basis[0].size + along[0].first + i;
            const double *fields = coefficients[nodes.node[j * nodes.stride + i]];
            for (int k = 0; k <= derivatives; k++)
                for (int f = 0; f < NODE_FIELDS; f++)
                    row[k][f] += along[0].d[i][k] * surface->net[function][3] * fields[f];
        }
        for (int term = 0; term < (int)order; term++)
            for (int f = 0; f < NODE_FIELDS; f++)
                partials[term][f] += along[1].d[j][order_in_s[term]] * row[order_in_r[term]][f];
    }
}

void spline_field_jets(const mesh_t *mesh, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *point,
                       jet_order_t order, jet_t jets[2]) {
    double partials[SECOND_ORDER][NODE_FIELDS] = {{0}};
    if (order == FIRST_ORDER) /* a copy for each order, whose loops unroll */
        sum_partials(mesh, coefficients, &point->location, FIRST_ORDER, partials);
    else
        sum_partials(mesh, coefficients, &point->location, SECOND_ORDER, partials);
    for (int part = 0; part < 2; part++) {
        for (int term = 0; term < SECOND_ORDER; term++)
            vec_copy(partials[term] + part * U_FIELDS, jets[part].d[term]);
        partials_divide(&point->partials, order, &jets[part]);
        chart_to_surface(&point->chart, order, &jets[part]);
    }
}

jet_t spline_interpolate(const mesh_t *mesh, const mesh_point_t *point, int width, const double *values) {
    static const double along_parameters[2][3] = {{1, 0, 0}, {0, 1, 0}};
    const location_t *location = &point->location;
    lagrange_axes_t axes = {.count[2] = 1, .value[2] = {1}};
    for (int d = 0; d < 2; d++) {
        const double *span = mesh_surface(mesh)->basis[d].breaks + location->span[d];
        const double length = span[1] - span[0];
        lagrange_axis(&mesh_gauss_rules(mesh)[d], d, (location->param[d] - span[0]) / length, length, &axes);
    }
    jet_t jet = lagrange_sum(&axes, along_parameters, width, values);
    chart_to_surface(&point->chart, FIRST_ORDER, &jet);
    return jet;
}
