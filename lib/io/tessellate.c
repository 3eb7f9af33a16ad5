#include "io/tessellate.h"

#include "levelset/saye_subdivide.h"
#include "model/locate.h"
#include "space/cut_mesh.h"

typedef struct {
    int span;
    double param;
} tick_t;

typedef LIST(tick_t) ticks_t;

/* Two cells a span at least, and about a hundred across the whole model. */
static rm_status_t make_ticks(pool_t *pool, const space_t *space, int patch, int d, ticks_t *ticks) {
    const basis_t *basis = &space->meshes[patch].surface.basis[d];
    const double density = 100 * space->model->patches[patch].length[d] / space->model->size / basis_range(basis);
    for (int span = 0; span < basis->spans; span++) {
        const int cells = (int)clamp(ceil(density * (basis->breaks[span + 1] - basis->breaks[span])), 2, 100);
        for (int i = 0; i < cells + basis_interpolates(basis, span + 1); i++)
            PUSH(pool, *ticks, (tick_t){span, lerp(basis->breaks + span, (double)i / cells)});
    }
    return RM_OK;
}

/* At a corner, a joint goes before a free edge. */
static const edge_t *edge_under(const model_t *model, const patch_location_t *place) {
    const edge_t *found = NULL;
    oriented_point_t oriented_point;
    for (int e = model->of[place->patch].edges.first; e < model->of[place->patch].edges.end; e++)
        if ((!found || model->edges.items[e].joined) &&
            edge_holds(model, &model->edges.items[e], place, &oriented_point))
            found = &model->edges.items[e];
    return found;
}

static rm_status_t tessellation_patch(pool_t *pool, const space_t *space, int patch, tessellation_t *tessellation) {
    SCRATCH(scratch);
    ticks_t ticks[2] = {{0}};
    for (int d = 0; d < 2; d++)
        TRY(make_ticks(&scratch, space, patch, d, &ticks[d]));
    const int row = ticks[0].count, turn = space->meshes[patch].surface.flipped ? row - 1 : 0;
    for (int j = 0; j < ticks[1].count; j++)
        for (int i = 0; i < row; i++) {
            const tick_t *r = &ticks[0].items[i], *s = &ticks[1].items[j];
            const int here = tessellation->vertices.count;
            const location_t location = {.span = {r->span, s->span}, .param = {r->param, s->param}};
            const patch_location_t place = {patch,
                                            surface_location(&space->model->patches[patch].exact, location.param)};
            const bool on_rim = i == 0 || j == 0 || i == row - 1 || j == ticks[1].count - 1;
            PUSH(pool, tessellation->vertices,
                 (vertex_t){patch, location, on_rim ? edge_under(space->model, &place) : NULL});
            if (i > 0 && j > 0 && r[-1].param < r->param && s[-1].param < s->param)
                PUSH(pool, tessellation->quads,
                     (quad_t){patch, {here - row - 1, here - row + turn, here, here - 1 - turn}});
        }
    return RM_OK;
}

/* Joins the last n x n vertices, which run fastest along the first of two directions. */
static rm_status_t add_quads(pool_t *pool, int patch, int n, bool anticlockwise, tessellation_t *tessellation) {
    const int first = tessellation->vertices.count - n * n, ahead = anticlockwise ? 1 : n, aside = n + 1 - ahead;
    for (int k = 0; k < (n - 1) * (n - 1); k++) {
        const int corner = first + k / (n - 1) * n + k % (n - 1);
        PUSH(pool, tessellation->quads, (quad_t){patch, {corner, corner + ahead, corner + n + 1, corner + aside}});
    }
    return RM_OK;
}

static rm_status_t tessellation_subcell(pool_t *pool, const space_t *space, int patch, const subcell_t *subcell,
                                        tessellation_t *tessellation) {
    const model_t *model = space->model;
    const patch_t *given = &model->patches[patch];
    const basis_t *basis = space->meshes[patch].surface.basis;
    double size = 0;
    for (int d = 0; d < 2; d++)
        size = greater(size, given->length[d] *
                                 (basis[d].breaks[subcell->span[d] + 1] - basis[d].breaks[subcell->span[d]]) /
                                 basis_range(&basis[d]));
    const int n =
        (int)clamp(ceil(100 * size / model->size), subcell->lid[0].arc || subcell->lid[1].arc ? 4 : 2, 30) + 1;
    search_scope_t borders = search_scope(patch, 1e-7 * model->size);
    borders.range[ALONG_TRIM_EDGE][0] = 0;
    for (int k = 0; k < n * n; k++) {
        const int row = k / n;
        vertex_t vertex = {.patch = patch};
        double x[3];
        subcell_location(subcell, k % n / (n - 1.0), row / (n - 1.0), &vertex.location);
        const patch_location_t place = {patch, surface_location(&given->exact, vertex.location.param)};
        location_position(model, &place, x);
        if (locator_search(&model->locator, &borders, x).surface >= 0)
            vertex.edge = edge_under(model, &place);
        PUSH(pool, tessellation->vertices, vertex);
    }
    return add_quads(pool, patch, n, !given->exact.flipped, tessellation);
}

static rm_status_t tessellation_trimmed(pool_t *pool, const space_t *space, int patch,
                                        tessellation_t *tessellation) {
    const mesh_t *mesh = &space->meshes[patch];
    for (int e = 0; e < mesh_elements(mesh); e++)
        if (mesh->subcells.cover[e] == 1) {
            const subcell_t whole = whole_subcell(mesh->surface.basis, e);
            TRY(tessellation_subcell(pool, space, patch, &whole, tessellation));
        }
    for (int k = 0; k < mesh->subcells.subcells.count; k++)
        TRY(tessellation_subcell(pool, space, patch, &mesh->subcells.subcells.items[k], tessellation));
    return RM_OK;
}

/* The quadrature's groups, with even points in place of Gauss's. */
static rm_status_t tessellation_cell(pool_t *pool, const space_t *space, int patch, int index,
                                     tessellation_t *tessellation) {
    const background_grid_t *trace = space->meshes[patch].trace;
    const grid_cell_t *cell = &trace->cells.items[index];
    gauss_t even = {.count = (int)clamp(ceil(60 * grid_spacing(trace) / space->model->size), 2, 12) + 1};
    const int n = even.count;
    for (int i = 0; i < n; i++)
        even.point[i] = clamp(i / (n - 1.0), 1e-4, 1 - 1e-4);
    SCRATCH(scratch);
    weighted_list_t points = {0};
    TRY(integrate_cell(&(integral_t){&scratch, trace, cell, WHOLE_SURFACE, &even, &points}));
    for (const weighted_t *group = points.items; group < points.items + points.count; group += n * n) {
        for (int k = 0; k < n * n; k++) {
            const patch_location_t place = {patch,
                                            {.x = {group[k].x[0], group[k].x[1], group[k].x[2]}, .cell = index}};
            PUSH(
                pool, tessellation->vertices,
                (vertex_t){patch, place.location, cell->bound_count > 0 ? edge_under(space->model, &place) : NULL});
        }
        double normal[3], diagonals[2][3];
        grid_gradient(trace, cell, 0, group->x, normal);
        vec_sub(group[n * n - 1].x, group->x, diagonals[0]);
        vec_sub(group[n * n - n].x, group[n - 1].x, diagonals[1]);
        cross(diagonals[0], diagonals[1], diagonals[0]);
        TRY(add_quads(pool, patch, n, dot(diagonals[0], normal) > 0, tessellation));
    }
    return RM_OK;
}

rm_status_t tessellation_create(pool_t *pool, const space_t *space, tessellation_t *tessellation) {
    *tessellation = (tessellation_t){0};
    for (int k = 0; k < space->model->patch_count; k++) {
        const mesh_t *mesh = &space->meshes[k];
        for (int cell = 0; mesh->trace && cell < mesh->trace->cells.count; cell++)
            TRY(tessellation_cell(pool, space, k, cell, tessellation));
        if (!mesh->trace)
            TRY(mesh->subcells.cover ? tessellation_trimmed(pool, space, k, tessellation)
                                     : tessellation_patch(pool, space, k, tessellation));
    }
    return RM_OK;
}
