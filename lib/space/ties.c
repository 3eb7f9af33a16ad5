/* The edges along a joint are ranked, the coarsest mesh first and the inside of a patch before all. Each is joined
 * to one that ranks before it, which makes a tree: every patch is held, and no constraint is stated twice. */
#include "space/ties.h"

#include "base/sets.h"
#include "space/cut_mesh.h"
#include "space/sample.h"

/* Relative. Sharing a node across a gap would strain a rigid rotation, so wider gaps are tied, with their arm. */
static const double MATCHING = 1e-6;

static bool knots_match(const basis_t *const bases[2], const net_line_t lines[2], const contact_t *contact) {
    const line_t *a = &contact->line, *b = &contact->on;
    const int count = lines[0].count + bases[0]->degree - 1;
    for (int i = 0; i < count; i++) {
        const double here = bases[0]->knots[lines[0].first_along + 1 + i];
        const double there = bases[1]->knots[lines[1].first_along + (contact->reversed ? count - i : 1 + i)];
        if (fabs((here - a->range[0]) / (a->range[1] - a->range[0]) -
                 fabs(there - b->range[contact->reversed]) / (b->range[1] - b->range[0])) > MATCHING)
            return false;
    }
    return true;
}

static bool meshes_match(const space_t *space, const contact_t *contact) {
    if (contact->course == ON_CURVE || contact->line.region || contact->on.region ||
        contact->line.range[0] >= contact->line.range[1])
        return false;
    const surface_t *a = &space->meshes[contact->line.patch].surface, *b = &space->meshes[contact->other].surface;
    const net_t *nets = space->layers[SHELL_LAYER].nets;
    const net_line_t lines[2] = {net_line(&nets[contact->line.patch], &contact->line),
                                 net_line(&nets[contact->other], &contact->on)};
    const basis_t *const bases[2] = {&a->basis[contact->line.along], &b->basis[contact->on.along]};
    if (lines[0].count != lines[1].count || bases[0]->degree != bases[1]->degree ||
        !knots_match(bases, lines, contact))
        return false;
    const double size = lesser(box_size(&space->model->patches[contact->line.patch].box),
                               box_size(&space->model->patches[contact->other].box));
    double ratio = 0;
    for (int i = 0; i < lines[0].count; i++) {
        const int f = lines[0].first + i * lines[0].stride;
        const int g = lines[1].first + (contact->reversed ? lines[1].count - 1 - i : i) * lines[1].stride;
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
static double spacing(const space_t *space, const line_t *side) {
    return side->region ? HUGE_VAL
                        : space->model->patches[side->patch].length[side->along] /
                              space->meshes[side->patch].surface.basis[side->along].size;
}

static bool ranks_before(const space_t *space, const contact_t *contact) {
    const line_t *own = &contact->line, *other = &contact->on;
    if (contact->course != ON_SIDE)
        return true;
    /* In single precision, so that rounding does not decide between equal meshes. */
    const float coarseness[2] = {(float)spacing(space, own), (float)spacing(space, other)};
    if (coarseness[0] != coarseness[1])
        return coarseness[1] > coarseness[0];
    return other->patch != own->patch   ? other->patch < own->patch
           : other->along != own->along ? other->along < own->along
                                        : other->level < own->level;
}

static void normal_at(const model_t *model, const place_t *place, double x[3], double normal[3]) {
    partials_t at;
    surface_eval(&model->patches[place->patch].exact, &place->site, 1, &at);
    vec_copy(at.d[D_0], x);
    partials_normal(&at, normal);
}

/* How well the other patch continues the edge's: 1 where they are tangent. Writes its point at the
 * edge's middle. */
static double smoothness(const model_t *model, const contact_t *contact, const line_t *line, double x[3]) {
    const double t = lerp(line->range, 0.5);
    const place_t own = {line->patch, line_site(&model->patches[line->patch].exact, line, t)},
                  other = contact_place(model, contact, t);
    double normals[2][3];
    normal_at(model, &own, x, normals[0]);
    normal_at(model, &other, x, normals[1]);
    return fabs(dot(normals[0], normals[1]));
}

/* ---- Quadrature */

static tie_point_t pair_at(const space_t *space, const contact_t *contact, const line_t *line, double t) {
    const place_t other = contact_place(space->model, contact, t);
    const mesh_t *mesh = &space->meshes[line->patch];
    return (tie_point_t){{kept_site(mesh, line_site(&mesh->surface, line, t)), mesh_site(space, &other)}, {0}};
}

/* Where between two points the other mesh's parameter d passes `knot`. It is nearly linear there. */
static double crossing(const space_t *space, const contact_t *contact, const line_t *line, tie_point_t a,
                       tie_point_t b, int d, double knot) {
    enum { SECANT_STEPS = 6 };
    const double low = a.site[0].param[line->along], high = b.site[0].param[line->along];
    const double settled = 1e-11 * fabs(b.site[1].param[d] - a.site[1].param[d]);
    for (int step = 0; step < SECANT_STEPS && fabs(b.site[1].param[d] - knot) > settled &&
                       a.site[1].param[d] != b.site[1].param[d];
         step++) {
        const double fraction = (knot - a.site[1].param[d]) / (b.site[1].param[d] - a.site[1].param[d]);
        const double t =
            lerp((const double[2]){a.site[0].param[line->along], b.site[0].param[line->along]}, fraction);
        a = b;
        b = pair_at(space, contact, line, clamp(t, low, high));
    }
    return b.site[0].param[line->along];
}

/* Cuts one of the edge's spans where the other mesh has knots, so that both sides are smooth between the stops. */
static rm_status_t list_stops(pool_t *pool, const space_t *space, const contact_t *contact, const line_t *line,
                              const double span[2], double_list_t *stops) {
    const double inset = 1e-6;
    const tie_point_t a = pair_at(space, contact, line, lerp(span, inset)),
                      b = pair_at(space, contact, line, lerp(span, 1 - inset));
    stops->count = 0;
    PUSH(pool, *stops, span[0]);
    for (int d = 0; d < 2; d++) {
        const basis_t *basis = &space->meshes[contact->other].surface.basis[d];
        for (int i = min_int(a.site[1].span[d], b.site[1].span[d]);
             i < max_int(a.site[1].span[d], b.site[1].span[d]); i++)
            PUSH(pool, *stops, crossing(space, contact, line, a, b, d, basis->breaks[i + 1]));
    }
    PUSH(pool, *stops, span[1]);
    stops->count = sort_unique_doubles(stops->items, stops->count, 1e-9 * (span[1] - span[0]));
    return RM_OK;
}

/* Those of both meshes. */
static rm_status_t list_all_stops(pool_t *pool, const space_t *space, const contact_t *contact, const line_t *line,
                                  double_list_t *all) {
    double_list_t own = {0}, stops = {0};
    TRY(line_stops(pool, &space->meshes[line->patch].surface, line, &own));
    PUSH(pool, *all, own.items[0]);
    for (int k = 0; k + 1 < own.count; k++) {
        TRY(list_stops(pool, space, contact, line, own.items + k, &stops));
        for (int i = 1; i < stops.count; i++)
            PUSH(pool, *all, stops.items[i]);
    }
    return RM_OK;
}

static rm_status_t add_tie(pool_t *pool, run_t *run, space_t *space, const contact_t *contact, const line_t *line) {
    const surface_t *mesh = &space->meshes[line->patch].surface, *other = &space->meshes[contact->other].surface;
    const int degree =
        line->region ? min_int(mesh->basis[0].degree, mesh->basis[1].degree) : mesh->basis[line->along].degree;
    const gauss_t rule = gauss_rule(max_int(degree, max_int(other->basis[0].degree, other->basis[1].degree)) + 2);
    tie_t tie = {.line = *line, .other = contact->other};
    SCRATCH(scratch);
    double_list_t stops = {0};
    double *cells;
    TRY(list_all_stops(&scratch, space, contact, line, &stops));
    tie.course.count = (stops.count - 1) * rule.count;
    NEW(pool, tie.course.param, tie.course.count);
    NEW(pool, tie.course.weight, tie.course.count);
    NEW(&scratch, cells, stops.count);
    for (int i = 0; i < tie.course.count; i++) {
        const double *part = stops.items + i / rule.count;
        const int q = i % rule.count;
        tie_point_t point = pair_at(space, contact, line, tie.course.param[i] = lerp(part, rule.point[q]));
        spot_t spot;
        tie.course.weight[i] = rule.weight[q] * (part[1] - part[0]) * line_spot(mesh, line, &point.site[0], &spot);
        vec_copy(spot.tangent, point.tangent);
        PUSH(pool, tie.points, point);
        TRY(run_poll(run));
        const site_t *first = tie.points.items[i - q].site;
        cells[i / rule.count] = lesser(cells_between(mesh, &first[0], &point.site[0]),
                                       cells_between(other, &first[1], &point.site[1])) /
                                (1 - 2 * rule.point[0]);
    }
    if (line->region)
        TRY(course_through_cells(pool, degree, &rule, cells, &tie.course));
    else
        course_on_mesh(mesh, line, &tie.course);
    PUSH(pool, space->ties, tie);
    return RM_OK;
}

/* An edge that continues another follows that one, so that the twist passes between them whatever else joins in. */
static rm_status_t tie_edge(pool_t *pool, run_t *run, space_t *space, const edge_t *edge) {
    const model_t *model = space->model;
    const line_t *line = &edge->line;
    TRY(run_poll(run));
    int leader = -1;
    double best = -1, at_leader[3] = {0}, x[3];
    for (int i = edge->contacts.first; i < edge->contacts.end; i++) {
        const int c = model->edge_contacts[i];
        const contact_t *contact = &model->contacts.items[c];
        if (!ranks_before(space, contact))
            continue;
        const double score = smoothness(model, contact, line, x) + 2 * space->matches[c];
        if (score > best + 1e-6) {
            best = score;
            leader = c;
            vec_copy(x, at_leader);
        }
    }
    for (int i = edge->contacts.first; i < edge->contacts.end; i++) {
        const int c = model->edge_contacts[i];
        const contact_t *contact = &model->contacts.items[c];
        if (space->matches[c] || !ranks_before(space, contact))
            continue;
        /* A patch that is out of the leader's reach hangs on this edge alone. */
        smoothness(model, contact, line, x);
        if (c == leader || distance(x, at_leader) > model->tolerance)
            TRY(add_tie(pool, run, space, contact, line));
    }
    return RM_OK;
}

rm_status_t tie_joints(pool_t *pool, run_t *run, space_t *space) {
    const model_t *model = space->model;
    NEW(pool, space->matches, model->contacts.count);
    for (int c = 0; c < model->contacts.count; c++) {
        TRY(run_poll(run));
        space->matches[c] = meshes_match(space, &model->contacts.items[c]);
    }
    for (int e = 0; e < model->edges.count; e++)
        if (model->edges.items[e].joined)
            TRY(tie_edge(pool, run, space, &model->edges.items[e]));
    return RM_OK;
}
