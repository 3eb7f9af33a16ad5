#include "space/nodes.h"

#include "base/sets.h"
#include "space/cut_mesh.h"
#include "space/sample.h"

/* Normals that differ by more, in radians, make a kink. Other tangent methods bear a slightly larger jump. */
static const double KINK_ANGLE = 1e-4, JUMP = 1e-3;

/* While nodes are being merged, a net's `node` holds provisional numbers. They run s fastest, the order in which
 * the kernel finishes its blocks. */
static int number_functions(space_t *space) {
    int count = 0;
    for (int l = 0; l < space->layer_count; l++)
        for (int k = 0; k < space->model->patch_count; k++) {
            const net_t *net = &space->layers[l].nets[k];
            for (int i = 0; i < net->basis[0].size; i++)
                for (int j = 0; j < net->basis[1].size; j++)
                    net->node[j * net->basis[0].size + i] = count++;
        }
    return count;
}

static void merge_pole(const layer_t *layer, const line_t *pole, int *sets) {
    const net_t *net = &layer->nets[pole->patch];
    const net_line_t line = net_line(net, pole);
    for (int i = 1; i < line.count; i++)
        sets_join(sets, net->node[line.first], net->node[line.first + i * line.stride]);
}

static void merge_contact(const layer_t *layer, const contact_t *contact, int *sets) {
    const net_t *nets[2] = {&layer->nets[contact->line.patch], &layer->nets[contact->other]};
    const net_line_t a = net_line(nets[0], &contact->line), b = net_line(nets[1], &contact->on);
    for (int i = 0; i < a.count; i++)
        sets_join(sets, nets[0]->node[a.first + i * a.stride],
                  nets[1]->node[b.first + (contact->reversed ? b.count - 1 - i : i) * b.stride]);
}

static rm_status_t merge_functions(space_t *space) {
    const model_t *model = space->model;
    const int functions = number_functions(space);
    SCRATCH(scratch);
    int *sets, *number;
    TRY(sets_create(&scratch, functions, &sets));
    NEW(&scratch, number, functions);
    for (int l = 0; l < space->force_layer; l++) {
        for (int k = 0; k < model->poles.count; k++)
            merge_pole(&space->layers[l], &model->poles.items[k], sets);
        for (int c = 0; c < model->contacts.count; c++)
            if (space->matches[c])
                merge_contact(&space->layers[l], &model->contacts.items[c], sets);
    }
    space->node_count = sets_number(sets, functions, number);
    for (int l = 0; l < space->layer_count; l++)
        for (int k = 0; k < model->patch_count; k++) {
            const net_t *net = &space->layers[l].nets[k];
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
static rm_status_t compare_rotations(const space_t *space, const point_t *point, views_t *views) {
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

static rm_status_t add_view(const space_t *space, const place_t *place, views_t *views, node_t *node) {
    double normal[3], sine[3];
    if (space->tangency.method == RM_TANGENT_NODAL) {
        partials_t at;
        surface_eval_regular(&space->model->patches[place->patch].exact, &place->site, 1, NORMAL_DEPTH, &at);
        partials_normal(&at, normal);
    } else {
        sample_t sample;
        sample_exact(space, place, &sample);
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
        const place_t place = {patch, surface_site_beside(&space->model->patches[patch].exact, param, side)};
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
    const net_t *net = &space->layers[layer].nets[patch];
    for (int f = 0; f < net->basis[0].size * net->basis[1].size; f++) {
        const int index[2] = {f % net->basis[0].size, f / net->basis[0].size}, id = net->node[f];
        node_t *node = &space->nodes[id];
        if (views[id].count == 0)
            *node = (node_t){.layer = layer, .patch = patch, .index = {index[0], index[1]}};
        if (layer != SHELL_LAYER) {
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
    const net_t *net = &space->layers[SHELL_LAYER].nets[patch];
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
    for (const trace_cell_t *cell = mesh->trace->cells.items;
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
        TRY(number_trace_nodes(pool, &space->meshes[model->level_sets.items[k]], &space->node_count));
    SCRATCH(scratch);
    views_t *views;
    bool *used;
    NEW(&scratch, views, space->node_count);
    NEW(&scratch, used, space->node_count);
    NEW(pool, space->nodes, space->node_count);
    for (int l = 0; l < space->layer_count; l++)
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
