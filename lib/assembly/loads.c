#include "assembly/loads.h"

#include "space/edge_quadrature.h"
#include "space/quadrature_loop.h"

#include <string.h>

typedef struct {
    run_t *run;
    const space_t *space;
    const loads_t *loads;
    section_fn section_at;
    const void *context;
    load_vector_t *vector;
} loading_t;

const char *load_name(rm_load_t kind) {
    static const char *const names[] = {"area force",  "pressure", "area moment", "edge force",
                                        "edge moment", "gravity",  "temperature"};
    return names[kind];
}

static bool acts_on(const load_t *load, bool on_edge, int where) {
    return is_edge_load(load->kind) == on_edge && load->kind != RM_LOAD_TEMPERATURE &&
           (load->where == where || load->where == RM_ALL);
}

static bool any_acts_on(const loads_t *loads, bool on_edge, int where) {
    for (int l = 0; l < loads->spread.count; l++)
        if (acts_on(&loads->spread.items[l], on_edge, where))
            return true;
    return false;
}

rm_status_t loads_at(const loads_t *loads, int where, int count, const oriented_point_t *oriented_points,
                     const double (*inertias)[3], double (*wrenches)[WRENCH]) {
    const bool on_edge = !inertias;
    SCRATCH(scratch);
    double *values;
    NEW(&scratch, values, 3 * count);
    memset(wrenches, 0, (size_t)count * sizeof *wrenches);
    for (int l = 0; l < loads->spread.count; l++) {
        const load_t *load = &loads->spread.items[l];
        if (!acts_on(load, on_edge, where))
            continue;
        TRY(source_eval(&load->source, load_name(load->kind), load_width(load->kind), on_edge, count,
                        oriented_points, values));
        const int part = load->kind == RM_LOAD_AREA_MOMENT || load->kind == RM_LOAD_EDGE_MOMENT ? 3 : 0;
        for (int i = 0; i < count; i++)
            if (load->kind == RM_LOAD_PRESSURE) {
                vec_add(values[i], oriented_points[i].normal, wrenches[i]);
            } else if (load->kind == RM_LOAD_GRAVITY && inertias) {
                vec_add(inertias[i][0], values + 3 * i, wrenches[i]);
                cross_add(inertias[i][1], oriented_points[i].normal, values + 3 * i, wrenches[i] + 3);
            } else {
                vec_add(1, values + 3 * i, wrenches[i] + part);
            }
    }
    return RM_OK;
}

/* There the fields are the whole rotation, and what is normal to one side is tangential to another. */
static bool on_sharp_kink(const space_t *space, const shapes_t *shapes) {
    for (int i = 0; i < shapes->count; i++)
        if (shapes->value[i] > 1e-12 && space->nodes[shapes->node[i]].kink < 0.25)
            return false;
    return true;
}

/* The work of a force is f . u, and that of a moment M . (n x w). */
static void add_wrench(const loading_t *loading, const mesh_point_t *sample, const shapes_t *shapes, double weight,
                       const double wrench[WRENCH]) {
    const model_t *model = loading->space->model;
    const int index = model_body(model, sample->patch, &sample->location);
    const body_t *body = &model->bodies[index];
    load_sum_t *sum = &loading->vector->sums[index];
    double work[NODE_FIELDS] = {0}, moment[3], arm[3];
    vec_scale(weight, wrench, work);
    vec_scale(weight, wrench + 3, moment);
    if (dot(moment, moment) > 0) {
        vec_copy(moment, work + U_FIELDS);
        if (!on_sharp_kink(loading->space, shapes)) {
            project(sample->point.n.d[JET_VALUE], moment);
            tangent_rotation_row(loading->space->tangency.method, &sample->point, moment, work + U_FIELDS);
        }
    }
    for (int i = 0; i < shapes->count; i++)
        for (int f = 0; f < NODE_FIELDS; f++)
            loading->vector->nodal[shapes->node[i]][f] += shapes->value[i] * work[f];
    vec_sub(sample->point.x, body->centre, arm);
    vec_add(1, work, sum->wrench);
    vec_add(1, moment, sum->wrench + 3);
    cross_add(1, arm, work, sum->wrench + 3);
    sum->magnitude += norm(work) + norm(moment) / body->size;
}

static void add_at_place(const loading_t *loading, const patch_location_t *place, double weight,
                         const double wrench[WRENCH]) {
    const location_t location = mesh_location(loading->space, place);
    mesh_point_t sample;
    shapes_t shapes;
    mesh_point_at(loading->space, place->patch, &location, FIRST_ORDER, &sample);
    shapes_at(loading->space, place->patch, &location, &shapes);
    add_wrench(loading, &sample, &shapes, weight, wrench);
}

static rm_status_t add_batch(void *context, const batch_t *batch) {
    const loading_t *loading = context;
    SCRATCH(scratch);
    double(*wrenches)[WRENCH], (*inertias)[3];
    NEW(&scratch, wrenches, batch->count);
    NEW(&scratch, inertias, batch->count);
    bool weighs = false;
    for (int l = 0; l < loading->loads->spread.count; l++)
        weighs |= loading->loads->spread.items[l].kind == RM_LOAD_GRAVITY;
    for (int i = 0; i < batch->count && weighs; i++) {
        const section_t section = loading->section_at(loading->context, &batch->samples[i]);
        section_inertia(&section, inertias[i]);
    }
    TRY(loads_at(loading->loads, batch->patch, batch->count, batch->oriented_points, (const double(*)[3])inertias,
                 wrenches));
    for (int i = 0; i < batch->count; i++) {
        shapes_t shapes;
        batch_shapes(loading->space, batch, i, &shapes);
        add_wrench(loading, &batch->samples[i], &shapes, batch->samples[i].weight, wrenches[i]);
    }
    return RM_OK;
}

static rm_status_t add_edge(const loading_t *loading, const edge_t *edge) {
    SCRATCH(scratch);
    edge_quadratures_t rims;
    TRY(edge_quadratures(&scratch, loading->space, edge, &rims));
    for (const edge_quadrature_t *rim = rims.items; rim < rims.items + rims.count; rim++) {
        double(*wrenches)[WRENCH];
        NEW(&scratch, wrenches, rim->course.count);
        TRY(loads_at(loading->loads, edge->tag, rim->course.count, rim->oriented_points, NULL, wrenches));
        for (int i = 0; i < rim->course.count; i++)
            add_at_place(loading, &rim->places[i], edge->share * rim->course.weight[i], wrenches[i]);
    }
    return run_poll(loading->run);
}

rm_status_t load_vector_create(pool_t *pool, run_t *run, const space_t *space, const loads_t *loads,
                               section_fn section_at, const void *context, load_vector_t *vector) {
    const model_t *model = space->model;
    loading_t loading = {run, space, loads, section_at, context, vector};
    NEW(pool, vector->nodal, space->node_count);
    NEW(pool, vector->sums, model->body_count);
    for (int k = 0; k < model->patch_count; k++)
        if (any_acts_on(loads, false, k))
            TRY(for_quadrature_points_in_run(run, space, k, add_batch, &loading));
    for (int e = 0; e < model->edges.count; e++)
        if (any_acts_on(loads, true, model->edges.items[e].tag))
            TRY(add_edge(&loading, &model->edges.items[e]));
    for (int p = 0; p < loads->points.count; p++) {
        TRY(run_poll(run));
        add_at_place(&loading, &loads->points.items[p].place, 1, loads->points.items[p].wrench);
    }
    return RM_OK;
}
