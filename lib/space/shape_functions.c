#include "space/shape_functions.h"

#include "space/cut_mesh.h"
#include "space/tracefem_basis.h"

static void add_guides(const space_t *space, jet_order_t order, mesh_point_t *sample) {
    const mesh_t *mesh = &space->meshes[sample->patch];
    for (int k = 0; k < 2; k++) {
        jet_t *guide = &sample->point.guide[k];
        if (space->tangency.method == RM_TANGENT_COVARIANT) {
            partials_base_vector(&sample->partials, k, order, guide);
            for (int i = 0; i < (int)order; i++)
                vec_scale(mesh->guide_scale[k], guide->d[i], guide->d[i]);
        } else {
            partials_t at;
            surface_eval(&mesh->guide[k], &sample->location, order == FIRST_ORDER ? 1 : 2, &at);
            partials_jet(&at, order, guide);
        }
        chart_to_surface(&sample->chart, order, guide);
    }
}

static void finish_sample(const space_t *space, jet_order_t order, mesh_point_t *sample) {
    sample->implicit = false;
    chart_point(&sample->partials, order, &sample->chart, &sample->point);
    if (space->tangency.method == RM_TANGENT_COVARIANT || space->tangency.method == RM_TANGENT_PRINCIPAL)
        add_guides(space, order, sample);
}

location_t mesh_location(const space_t *space, const patch_location_t *place) {
    const mesh_t *mesh = &space->meshes[place->patch];
    return mesh->trace ? grid_location(mesh->trace, place->location.x)
                       : kept_location(mesh, surface_location_from(&mesh->surface,
                                                                   &space->model->patches[place->patch].exact,
                                                                   &place->location));
}

void mesh_point_at(const space_t *space, int patch, const location_t *location, jet_order_t order,
                   mesh_point_t *sample) {
    sample->patch = patch;
    sample->weight = 0;
    if (space->meshes[patch].trace) {
        tracefem_point(&space->meshes[patch], location, order, sample);
        return;
    }
    sample->location = surface_eval_regular(&space->meshes[patch].surface, location, order == FIRST_ORDER ? 2 : 3,
                                            CURVATURE_DEPTH, &sample->partials);
    finish_sample(space, order, sample);
}

void mesh_point_on_exact_surface(const space_t *space, const patch_location_t *place, mesh_point_t *sample) {
    sample->patch = place->patch;
    sample->weight = 0;
    sample->location = mesh_location(space, place);
    if (space->meshes[place->patch].trace) {
        tracefem_point(&space->meshes[place->patch], &sample->location, FIRST_ORDER, sample);
        return;
    }
    surface_eval_regular(&space->model->patches[place->patch].exact, &place->location, 2, NORMAL_DEPTH,
                         &sample->partials);
    finish_sample(space, FIRST_ORDER, sample);
}

void mesh_point_of_rule(const space_t *space, int patch, const rule_point_t *point, mesh_point_t *sample) {
    sample->patch = patch;
    sample->location = point->location;
    sample->weight = point->weight;
    vec_copy(point->tangent, sample->tangent);
    if (space->meshes[patch].trace) {
        tracefem_point(&space->meshes[patch], &point->location, FIRST_ORDER, sample);
        return;
    }
    /* A line may run along an edge on which the surface has no normal, as where two rows of its net coincide. */
    const surface_t *surface = &space->meshes[patch].surface;
    if (dot(point->tangent, point->tangent) > 0)
        sample->location = surface_eval_regular(surface, &point->location, 2, CURVATURE_DEPTH, &sample->partials);
    else
        surface_eval(surface, &point->location, 2, &sample->partials);
    finish_sample(space, FIRST_ORDER, sample);
}

void mesh_points_of_gauss_row(const space_t *space, int patch, const int span[2], int q_s, mesh_point_t *row) {
    const mesh_t *mesh = &space->meshes[patch];
    const dof_map_t *net = &space->layers[SHELL_BLOCK].dof_maps[patch];
    const double *r = net->basis[0].breaks + span[0], *s = net->basis[1].breaks + span[1];
    const basis_values_t *along_r = &net->table[0][span[0] * mesh->rule[0].count];
    const double row_weight = mesh->rule[1].weight[q_s] * (s[1] - s[0]) * (r[1] - r[0]);
    slice_t slice;
    surface_slice(&mesh->surface, along_r->first, &net->table[1][span[1] * mesh->rule[1].count + q_s], 2, &slice);
    for (int q = 0; q < mesh->rule[0].count; q++) {
        mesh_point_t *sample = &row[q];
        sample->patch = patch;
        sample->location =
            (location_t){.span = {span[0], span[1]},
                         .param = {lerp(r, mesh->rule[0].point[q]), lerp(s, mesh->rule[1].point[q_s])}};
        surface_eval_slice(&mesh->surface, &slice, &along_r[q], 2, &sample->partials);
        finish_sample(space, FIRST_ORDER, sample);
        sample->weight = row_weight * mesh->rule[0].weight[q] * sample->chart.jacobian;
    }
}

oriented_point_t mesh_point_oriented(const mesh_point_t *sample) {
    oriented_point_t oriented_point = {.patch = sample->patch,
                                       .implicit = sample->implicit,
                                       .param = {sample->location.param[0], sample->location.param[1]}};
    vec_copy(sample->point.x, oriented_point.x);
    vec_copy(sample->point.n.d[JET_VALUE], oriented_point.normal);
    return oriented_point;
}

static void fill_shapes(const space_t *space, int patch, const basis_values_t *r, const basis_values_t *s,
                        shapes_t *shapes) {
    const surface_t *surface = &space->meshes[patch].surface;
    const int *node = space->layers[SHELL_BLOCK].dof_maps[patch].node;
    double sum = 0;
    int count = 0;
    for (int j = 0; j <= surface->basis[1].degree; j++)
        for (int i = 0; i <= surface->basis[0].degree; i++) {
            const int function = (s->first + j) * surface->basis[0].size + r->first + i;
            shapes->node[count] = node[function];
            shapes->value[count] = r->d[i][0] * s->d[j][0] * surface->net[function][3];
            sum += shapes->value[count++];
        }
    shapes->count = count;
    const double inverse = 1 / sum;
    for (int i = 0; i < count; i++)
        shapes->value[i] *= inverse;
}

void shapes_at(const space_t *space, int patch, const location_t *location, shapes_t *shapes) {
    if (space->meshes[patch].trace) {
        tracefem_shapes(&space->meshes[patch], location, 0, NULL, shapes);
        return;
    }
    basis_values_t along[2];
    for (int d = 0; d < 2; d++)
        basis_eval(&space->meshes[patch].surface.basis[d], location->span[d], location->param[d], 0, &along[d]);
    fill_shapes(space, patch, &along[0], &along[1], shapes);
}

void shapes_with_slopes(const space_t *space, const mesh_point_t *sample, shapes_t *shapes) {
    if (sample->implicit) {
        tracefem_shapes(&space->meshes[sample->patch], &sample->location, 2, sample->point.e, shapes);
        return;
    }
    const surface_t *surface = &space->meshes[sample->patch].surface;
    const double(*weight)[4] = sample->partials.d;
    basis_values_t r, s;
    basis_eval(&surface->basis[0], sample->location.span[0], sample->location.param[0], 1, &r);
    basis_eval(&surface->basis[1], sample->location.span[1], sample->location.param[1], 1, &s);
    fill_shapes(space, sample->patch, &r, &s, shapes);
    for (int j = 0, k = 0; j <= surface->basis[1].degree; j++)
        for (int i = 0; i <= surface->basis[0].degree; i++, k++) {
            const double own = surface->net[(s.first + j) * surface->basis[0].size + r.first + i][3];
            const double along_r =
                (own * r.d[i][1] * s.d[j][0] - shapes->value[k] * weight[D_R][3]) / weight[D_0][3];
            const double along_s =
                (own * r.d[i][0] * s.d[j][1] - shapes->value[k] * weight[D_S][3]) / weight[D_0][3];
            for (int a = 0; a < 2; a++)
                shapes->slope[a][k] = sample->chart.rate[a][0] * along_r + sample->chart.rate[a][1] * along_s;
        }
}

void shapes_at_gauss_point(const space_t *space, int patch, const int span[2], int q_r, int q_s, shapes_t *shapes) {
    const dof_map_t *net = &space->layers[SHELL_BLOCK].dof_maps[patch];
    const gauss_t *rule = space->meshes[patch].rule;
    fill_shapes(space, patch, &net->table[0][span[0] * rule[0].count + q_r],
                &net->table[1][span[1] * rule[1].count + q_s], shapes);
}

/* The partials of the sum of weight times coefficient times B-spline. */
static void sum_partials(const space_t *space, const double (*coefficients)[NODE_FIELDS],
                         const mesh_point_t *sample, jet_order_t order,
                         double partials[SECOND_ORDER][NODE_FIELDS]) {
    static const int in_r[SECOND_ORDER] = {0, 1, 0, 2, 1, 0}, in_s[SECOND_ORDER] = {0, 0, 1, 0, 1, 2};
    const surface_t *surface = &space->meshes[sample->patch].surface;
    const int *node = space->layers[SHELL_BLOCK].dof_maps[sample->patch].node,
              derivatives = order == FIRST_ORDER ? 1 : 2;
    basis_values_t along[2];
    for (int d = 0; d < 2; d++)
        basis_eval(&surface->basis[d], sample->location.span[d], sample->location.param[d], derivatives, &along[d]);
    for (int j = 0; j <= surface->basis[1].degree; j++) {
        double row[3][NODE_FIELDS] = {{0}};
        for (int i = 0; i <= surface->basis[0].degree; i++) {
            const int function = (along[1].first + j) * surface->basis[0].size + along[0].first + i;
            for (int k = 0; k <= derivatives; k++)
                for (int f = 0; f < NODE_FIELDS; f++)
                    row[k][f] += along[0].d[i][k] * surface->net[function][3] * coefficients[node[function]][f];
        }
        for (int term = 0; term < (int)order; term++)
            for (int f = 0; f < NODE_FIELDS; f++)
                partials[term][f] += along[1].d[j][in_s[term]] * row[in_r[term]][f];
    }
}

static void patch_jets(const space_t *space, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *sample,
                       jet_order_t order, jet_t jets[2]) {
    double partials[SECOND_ORDER][NODE_FIELDS] = {{0}};
    sum_partials(space, coefficients, sample, order, partials);
    for (int part = 0; part < 2; part++) {
        for (int term = 0; term < SECOND_ORDER; term++)
            vec_copy(partials[term] + part * U_FIELDS, jets[part].d[term]);
        partials_divide(&sample->partials, order, &jets[part]);
        chart_to_surface(&sample->chart, order, &jets[part]);
    }
}

void motion_at(const space_t *space, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *sample,
               jet_order_t order, motion_t *motion) {
    jet_t jets[2];
    if (sample->implicit)
        tracefem_jets(&space->meshes[sample->patch], coefficients, sample, order, jets);
    else
        patch_jets(space, coefficients, sample, order, jets);
    motion->u = jets[0];
    tangent_apply(space->tangency.method, &sample->point, &jets[1], order, &motion->w);
}
