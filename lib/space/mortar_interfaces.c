/* The edges along a joint are ranked, the coarsest mesh first and the inside of a patch before all. Each is joined
 * to one that ranks before it, which makes a tree: every patch is held, and no constraint is stated twice. */
#include "space/mortar_interfaces.h"

#include "base/sort.h"
#include "space/cut_mesh.h"
#include "space/shape_functions.h"

/* Relative. Sharing a node across a gap would strain a rigid rotation, so wider gaps are tied, with their arm. */
static const double MATCHING = 1e-6;

static bool knots_match(const basis_t *const bases[2], const dof_line_t lines[2], const interface_t *interface) {
    const patch_curve_t *a = &interface->line, *b = &interface->on;
    const int count = lines[0].count + bases[0]->degree - 1;
    for (int i = 0; i < count; i++) {
        const double here = bases[0]->knots[lines[0].first_along + 1 + i];
        const double there = bases[1]->knots[lines[1].first_along + (interface->reversed ? count - i : 1 + i)];
        if (fabs((here - a->range[0]) / (a->range[1] - a->range[0]) -
                 fabs(there - b->range[interface->reversed]) / (b->range[1] - b->range[0])) > MATCHING)
            return false;
    }
    return true;
}

static bool meshes_match(const space_t *space, const interface_t *interface) {
    if (interface->course == ON_CURVE || interface->line.region || interface->on.region ||
        interface->line.range[0] >= interface->line.range[1])
        return false;
    const surface_t *a = &space->meshes[interface->line.patch].surface,
                    *b = &space->meshes[interface->other].surface;
    const dof_map_t *dof_maps = space->layers[SHELL_BLOCK].dof_maps;
    const dof_line_t lines[2] = {dof_line(&dof_maps[interface->line.patch], &interface->line),
                                 dof_line(&dof_maps[interface->other], &interface->on)};
    const basis_t *const bases[2] = {&a->basis[interface->line.along], &b->basis[interface->on.along]};
    if (lines[0].count != lines[1].count || bases[0]->degree != bases[1]->degree ||
        !knots_match(bases, lines, interface))
        return false;
    const double size = lesser(box_size(&space->model->patches[interface->line.patch].box),
                               box_size(&space->model->patches[interface->other].box));
    double ratio = 0;
    for (int i = 0; i < lines[0].count; i++) {
        const int f = lines[0].first + i * lines[0].stride;
        const int g = lines[1].first + (interface->reversed ? lines[1].count - 1 - i : i) * lines[1].stride;
        double x[3], y[3];
        surface_control_point(a, f, x);
        surface_control_point(b, g, y);
        ratio = i == 0 ? a->net[f][3] / b->net[g][3] : ratio;
        if (distance(x, y) > MATCHING * size || fabs(a->net[f][3] / b->net[g][3] / ratio - 1) > MATCHING)
            return false;
    }
    return true;
}

/* ---- Who follows whom */

/* A border counts as coarse, so that a side, which has the better multipliers, follows it. */
static double spacing(const space_t *space, const patch_curve_t *side) {
    return side->region ? HUGE_VAL
                        : space->model->patches[side->patch].length[side->along] /
                              space->meshes[side->patch].surface.basis[side->along].size;
}

static bool ranks_before(const space_t *space, const interface_t *interface) {
    const patch_curve_t *own = &interface->line, *other = &interface->on;
    if (interface->course != ON_SIDE)
        return true;
    /* In single precision, so that rounding does not decide between equal meshes. */
    const float coarseness[2] = {(float)spacing(space, own), (float)spacing(space, other)};
    if (coarseness[0] != coarseness[1])
        return coarseness[1] > coarseness[0];
    return other->patch != own->patch   ? other->patch < own->patch
           : other->along != own->along ? other->along < own->along
                                        : other->level < own->level;
}

static void normal_at(const model_t *model, const patch_location_t *place, double x[3], double normal[3]) {
    partials_t at;
    surface_eval(&model->patches[place->patch].exact, &place->location, 1, &at);
    vec_copy(at.d[D_0], x);
    partials_normal(&at, normal);
}

/* How well the other patch continues the edge's: 1 where they are tangent. Writes its point at the
 * edge's middle. */
static double smoothness(const model_t *model, const interface_t *interface, const patch_curve_t *line,
                         double x[3]) {
    const double t = lerp(line->range, 0.5);
    const patch_location_t own = {line->patch, line_location(&model->patches[line->patch].exact, line, t)},
                           other = location_across_interface(model, interface, t);
    double normals[2][3];
    normal_at(model, &own, x, normals[0]);
    normal_at(model, &other, x, normals[1]);
    return fabs(dot(normals[0], normals[1]));
}

/* ---- Quadrature */

static mortar_point_t pair_at(const space_t *space, const interface_t *interface, const patch_curve_t *line,
                              double t) {
    const patch_location_t other = location_across_interface(space->model, interface, t);
    const mesh_t *mesh = &space->meshes[line->patch];
    return (mortar_point_t){
        {kept_location(mesh, line_location(&mesh->surface, line, t)), mesh_location(space, &other)}, {0}};
}

/* Where between two points the other mesh's parameter d passes `knot`. It is nearly linear there. */
static double crossing(const space_t *space, const interface_t *interface, const patch_curve_t *line,
                       mortar_point_t a, mortar_point_t b, int d, double knot) {
    enum { SECANT_STEPS = 6 };
    const double low = line_parameter(line, &a.location[0]), high = line_parameter(line, &b.location[0]);
    const double settled = 1e-11 * fabs(b.location[1].param[d] - a.location[1].param[d]);
    for (int step = 0; step < SECANT_STEPS && fabs(b.location[1].param[d] - knot) > settled &&
                       a.location[1].param[d] != b.location[1].param[d];
         step++) {
        const double fraction = (knot - a.location[1].param[d]) / (b.location[1].param[d] - a.location[1].param[d]);
        const double t =
            lerp((const double[2]){line_parameter(line, &a.location[0]), line_parameter(line, &b.location[0])},
                 fraction);
        a = b;
        b = pair_at(space, interface, line, clamp(t, low, high));
    }
    return line_parameter(line, &b.location[0]);
}

/* Cuts one of the edge's spans where the other mesh has knots, so that both sides are smooth between the stops. */
static rm_status_t list_stops(pool_t *pool, const space_t *space, const interface_t *interface,
                              const patch_curve_t *line, const double span[2], double_list_t *stops) {
    const double inset = 1e-6;
    const mortar_point_t a = pair_at(space, interface, line, lerp(span, inset)),
                         b = pair_at(space, interface, line, lerp(span, 1 - inset));
    stops->count = 0;
    PUSH(pool, *stops, span[0]);
    for (int d = 0; d < 2; d++) {
        const basis_t *basis = &space->meshes[interface->other].surface.basis[d];
        for (int i = min_int(a.location[1].span[d], b.location[1].span[d]);
             i < max_int(a.location[1].span[d], b.location[1].span[d]); i++)
            PUSH(pool, *stops, crossing(space, interface, line, a, b, d, basis->breaks[i + 1]));
    }
    PUSH(pool, *stops, span[1]);
    stops->count = sort_unique_doubles(stops->items, stops->count, 1e-9 * (span[1] - span[0]));
    return RM_OK;
}

/* Those of both meshes. */
static rm_status_t list_all_stops(pool_t *pool, const space_t *space, const interface_t *interface,
                                  const patch_curve_t *line, double_list_t *all) {
    double_list_t own = {0}, stops = {0};
    TRY(line_stops(pool, &space->meshes[line->patch].surface, line, &own));
    PUSH(pool, *all, own.items[0]);
    for (int k = 0; k + 1 < own.count; k++) {
        TRY(list_stops(pool, space, interface, line, own.items + k, &stops));
        for (int i = 1; i < stops.count; i++)
            PUSH(pool, *all, stops.items[i]);
    }
    return RM_OK;
}

static rm_status_t add_tie(pool_t *pool, run_t *run, space_t *space, const interface_t *interface,
                           const patch_curve_t *line) {
    const surface_t *mesh = &space->meshes[line->patch].surface, *other = &space->meshes[interface->other].surface;
    const int degree =
        line->region ? min_int(mesh->basis[0].degree, mesh->basis[1].degree) : mesh->basis[line->along].degree;
    const gauss_t rule = gauss_rule(max_int(degree, max_int(other->basis[0].degree, other->basis[1].degree)) + 2);
    mortar_interface_t mortar = {.line = *line, .other = interface->other};
    SCRATCH(scratch);
    double_list_t stops = {0};
    double *cells;
    TRY(list_all_stops(&scratch, space, interface, line, &stops));
    mortar.course.count = (stops.count - 1) * rule.count;
    NEW(pool, mortar.course.param, mortar.course.count);
    NEW(pool, mortar.course.weight, mortar.course.count);
    NEW(&scratch, cells, stops.count);
    for (int i = 0; i < mortar.course.count; i++) {
        const double *part = stops.items + i / rule.count;
        const int q = i % rule.count;
        mortar_point_t point = pair_at(space, interface, line, mortar.course.param[i] = lerp(part, rule.point[q]));
        oriented_point_t oriented_point;
        mortar.course.weight[i] = rule.weight[q] * (part[1] - part[0]) *
                                  line_oriented_point(mesh, line, &point.location[0], &oriented_point);
        vec_copy(oriented_point.tangent, point.tangent);
        PUSH(pool, mortar.points, point);
        TRY(run_poll(run));
        const location_t *first = mortar.points.items[i - q].location;
        cells[i / rule.count] = lesser(cells_between(mesh, &first[0], &point.location[0]),
                                       cells_between(other, &first[1], &point.location[1])) /
                                (1 - 2 * rule.point[0]);
    }
    if (line->region)
        TRY(line_multipliers_through_cells(pool, degree, &rule, cells, &mortar.course));
    else
        line_multipliers_on_mesh(mesh, line, &mortar.course);
    PUSH(pool, space->mortars, mortar);
    return RM_OK;
}

/* An edge that continues another follows that one, so that the twist passes between them whatever else joins in. */
static rm_status_t tie_edge(pool_t *pool, run_t *run, space_t *space, const edge_t *edge) {
    const model_t *model = space->model;
    const patch_curve_t *line = &edge->line;
    TRY(run_poll(run));
    int leader = -1;
    double best = -1, at_leader[3] = {0}, x[3];
    for (int i = edge->interfaces.first; i < edge->interfaces.end; i++) {
        const int c = model->edge_interfaces[i];
        const interface_t *interface = &model->interfaces.items[c];
        if (!ranks_before(space, interface))
            continue;
        const double score = smoothness(model, interface, line, x) + 2 * space->matches[c];
        if (score > best + 1e-6) {
            best = score;
            leader = c;
            vec_copy(x, at_leader);
        }
    }
    for (int i = edge->interfaces.first; i < edge->interfaces.end; i++) {
        const int c = model->edge_interfaces[i];
        const interface_t *interface = &model->interfaces.items[c];
        if (space->matches[c] || !ranks_before(space, interface))
            continue;
        /* A patch that is out of the leader's reach hangs on this edge alone. */
        smoothness(model, interface, line, x);
        if (c == leader || distance(x, at_leader) > model->tolerance)
            TRY(add_tie(pool, run, space, interface, line));
    }
    return RM_OK;
}

rm_status_t find_mortar_interfaces(pool_t *pool, run_t *run, space_t *space) {
    const model_t *model = space->model;
    NEW(pool, space->matches, model->interfaces.count);
    for (int c = 0; c < model->interfaces.count; c++) {
        TRY(run_poll(run));
        space->matches[c] = meshes_match(space, &model->interfaces.items[c]);
    }
    for (int e = 0; e < model->edges.count; e++)
        if (model->edges.items[e].joined)
            TRY(tie_edge(pool, run, space, &model->edges.items[e]));
    return RM_OK;
}
