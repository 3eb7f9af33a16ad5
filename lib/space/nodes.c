#include "space/nodes.h"

#include "base/union_find.h"
#include "space/cut_mesh.h"
#include "space/shape_functions.h"

/* Normals that differ by more, in radians, make a kink. Other tangent methods bear a slightly larger jump. */
static const double KINK_ANGLE = 1e-4, JUMP = 1e-3;

/* While nodes are being merged, a net's `node` holds provisional numbers. They run s fastest, the order in which
 * the kernel finishes its blocks. */
static int number_functions(space_t *space) {
    int count = 0;
    for (int l = 0; l < space->field_block_count; l++)
        for (int k = 0; k < space->model->patch_count; k++) {
            const dof_map_t *net = &space->layers[l].dof_maps[k];
            for (int i = 0; i < net->basis[0].size; i++)
                for (int j = 0; j < net->basis[1].size; j++)
                    net->node[j * net->basis[0].size + i] = count++;
        }
    return count;
}

static void merge_pole(const field_block_t *layer, const patch_curve_t *pole, int *sets) {
    const dof_map_t *net = &layer->dof_maps[pole->patch];
    const dof_line_t line = dof_line(net, pole);
    for (int i = 1; i < line.count; i++)
        union_find_join(sets, net->node[line.first], net->node[line.first + i * line.stride]);
}

static void merge_interface(const field_block_t *layer, const interface_t *interface, int *sets) {
    const dof_map_t *dof_maps[2] = {&layer->dof_maps[interface->line.patch], &layer->dof_maps[interface->other]};
    const dof_line_t a = dof_line(dof_maps[0], &interface->line), b = dof_line(dof_maps[1], &interface->on);
    for (int i = 0; i < a.count; i++)
        union_find_join(sets, dof_maps[0]->node[a.first + i * a.stride],
                        dof_maps[1]->node[b.first + (interface->reversed ? b.count - 1 - i : i) * b.stride]);
}

static rm_status_t merge_functions(space_t *space) {
    const model_t *model = space->model;
    const int functions = number_functions(space);
    SCRATCH(scratch);
    int *sets, *number;
    TRY(union_find_create(&scratch, functions, &sets));
    NEW(&scratch, number, functions);
    for (int l = 0; l < space->force_block; l++) {
        for (int k = 0; k < model->poles.count; k++)
            merge_pole(&space->layers[l], &model->poles.items[k], sets);
        for (int c = 0; c < model->interfaces.count; c++)
            if (space->matches[c])
                merge_interface(&space->layers[l], &model->interfaces.items[c], sets);
    }
    space->node_count = union_find_number(sets, functions, number);
    for (int l = 0; l < space->field_block_count; l++)
        for (int k = 0; k < model->patch_count; k++) {
            const dof_map_t *net = &space->layers[l].dof_maps[k];
            for (int f = 0; f < net->basis[0].size * net->basis[1].size; f++)
                net->node[f] = number[net->node[f]];
        }
    return RM_OK;
}

/* A node as seen from each span that touches its Greville point. */
typedef struct {
    int count;
    double first_normal[3], rotation[3][3];
} views_t;

/* Fields that several patches or spans share must mean the same rotation on each. */
static rm_status_t compare_rotations(const space_t *space, const local_geometry_t *point, views_t *views) {
    const rm_tangent_t method = space->tangency.method;
    for (int k = 0; k < 3; k++) {
        double axis[3] = {0}, row[3];
        axis[k] = 1;
        tangent_rotation_row(method, point, axis, row);
        if (views->count == 0)
            vec_copy(row, views->rotation[k]);
        CHECK(distance(row, views->rotation[k]) <= JUMP * (1 + norm(row)), RM_ERROR_UNSUPPORTED,
              "%s needs %s, but they jump at " PLACE "; RM_TANGENT_NODAL does not", tangent_name(method),
              method == RM_TANGENT_COVARIANT   ? "continuous base vectors"
              : method == RM_TANGENT_PRINCIPAL ? "continuous principal directions"
                                               : "continuous normals",
              XYZ(point->x));
    }
    return RM_OK;
}

static rm_status_t add_view(const space_t *space, const patch_location_t *place, views_t *views, node_t *node) {
    double normal[3], sine[3];
    if (space->tangency.method == RM_TANGENT_NODAL) {
        partials_t at;
        surface_eval_regular(&space->model->patches[place->patch].exact, &place->location, 1, NORMAL_DEPTH, &at);
        partials_normal(&at, normal);
    } else {
        mesh_point_t sample;
        mesh_point_on_exact_surface(space, place, &sample);
        TRY(compare_rotations(space, &sample.point, views));
        vec_copy(sample.point.n.d[JET_VALUE], normal);
    }
    if (views->count++ == 0)
        vec_copy(normal, views->first_normal);
    cross(views->first_normal, normal, sine);
    if (norm(sine) > KINK_ANGLE && space->tangency.method == RM_TANGENT_NODAL)
        node->kink = greater(node->kink, norm(sine));
    vec_add(dot(views->first_normal, normal) < 0 ? -1 : 1, normal, node->normal);
    return RM_OK;
}

static rm_status_t view_function(const space_t *space, int patch, const int index[2], views_t *views,
                                 node_t *node) {
    const surface_t *surface = &space->meshes[patch].surface;
    double param[2];
    int sides[2];
    for (int d = 0; d < 2; d++) {
        const basis_t *basis = &surface->basis[d];
        const bool inner = index[d] > 0 && index[d] < basis->size - 1;
        param[d] = basis_greville(basis, index[d]);
        sides[d] = inner && basis->knots[index[d] + 1] == basis->knots[index[d] + basis->degree] ? 2 : 1;
    }
    for (int view = 0; view < sides[0] * sides[1]; view++) {
        const int side[2] = {view % sides[0] ? -1 : 1, view / sides[0] ? -1 : 1};
        const patch_location_t place = {patch,
                                        surface_location_beside(&space->model->patches[patch].exact, param, side)};
        TRY(add_view(space, &place, views, node));
    }
    return RM_OK;
}

/* The function of the shell's basis that starts where one of another basis on the same spans does. */
static int level_index(const basis_t *shell, const basis_t *other, int function) {
    const int span = basis_span(other, other->knots[function]);
    return span == 0 ? function : function + shell->first[span - 1] - other->first[span - 1];
}

static rm_status_t describe_net(run_t *run, space_t *space, int layer, int patch, views_t *views) {
    const dof_map_t *net = &space->layers[layer].dof_maps[patch];
    for (int f = 0; f < net->basis[0].size * net->basis[1].size; f++) {
        const int index[2] = {f % net->basis[0].size, f / net->basis[0].size}, id = net->node[f];
        node_t *node = &space->nodes[id];
        if (views[id].count == 0)
            *node = (node_t){.layer = layer, .patch = patch, .index = {index[0], index[1]}};
        if (layer != SHELL_BLOCK) {
            for (int d = 0; d < 2 && views[id].count == 0; d++)
                node->index[d] = level_index(&space->meshes[patch].surface.basis[d], &net->basis[d], index[d]);
            views[id].count++;
            continue;
        }
        space->shell_nodes = max_int(space->shell_nodes, id + 1);
        surface_control_point(&space->meshes[patch].surface, f, node->x);
        TRY(run_poll(run));
        TRY(view_function(space, patch, index, &views[id], node));
    }
    return RM_OK;
}

static void mark_idle_nodes(space_t *space, int patch, bool *used) {
    const dof_map_t *net = &space->layers[SHELL_BLOCK].dof_maps[patch];
    const basis_t *r = &net->basis[0], *s = &net->basis[1];
    for (int e = 0; e < r->spans * s->spans; e++)
        for (int k = 0; k < (r->degree + 1) * (s->degree + 1) &&
                        mesh_cover(&space->meshes[patch], e % r->spans, e / r->spans) > 0;
             k++)
            used[net->node[(s->first[e / r->spans] + k / (r->degree + 1)) * r->size + r->first[e % r->spans] +
                           k % (r->degree + 1)]] = true;
    for (int f = 0; f < r->size * s->size; f++)
        space->nodes[net->node[f]].idle = !used[net->node[f]];
}

/* A level set's nodes keep all three components of their rotation, so they need no normal. */
static void describe_trace(space_t *space, int patch) {
    const mesh_t *mesh = &space->meshes[patch];
    const int order = mesh->uniform.degree + 1, *id = mesh->cell_nodes;
    for (const grid_cell_t *cell = mesh->trace->cells.items;
         cell < mesh->trace->cells.items + mesh->trace->cells.count; cell++)
        for (int i = 0; i < order * order * order; i++, id++) {
            space->nodes[*id] = (node_t){.patch = patch,
                                         .index = {cell->index[0] + i % order, cell->index[1] + i / order % order,
                                                   cell->index[2] + i / order / order}};
            vec_copy(cell->x, space->nodes[*id].x);
            space->shell_nodes = max_int(space->shell_nodes, *id + 1);
        }
}

/* A space with a level set has no layer but the shell's. */
rm_status_t number_nodes(pool_t *pool, run_t *run, space_t *space) {
    const model_t *model = space->model;
    TRY(merge_functions(space));
    for (int k = 0; k < model->level_sets.count; k++)
        TRY(number_tracefem_nodes(pool, &space->meshes[model->level_sets.items[k]], &space->node_count));
    SCRATCH(scratch);
    views_t *views;
    bool *used;
    NEW(&scratch, views, space->node_count);
    NEW(&scratch, used, space->node_count);
    NEW(pool, space->nodes, space->node_count);
    for (int l = 0; l < space->field_block_count; l++)
        for (int k = 0; k < model->patch_count; k++)
            TRY(describe_net(run, space, l, k, views));
    for (int k = 0; k < model->patch_count; k++)
        if (model->patches[k].region)
            mark_idle_nodes(space, k, used);
        else if (space->meshes[k].trace)
            describe_trace(space, k);
    for (int id = 0; id < space->shell_nodes; id++)
        normalise(space->nodes[id].normal);
    return RM_OK;
}
