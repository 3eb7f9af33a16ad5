/* Points and integrals on a patch with parameters. */
#include "model/parametric_patch.h"

#include "trim/cut_cells.h"

/* Along each direction, so that a Gauss rule is accurate on a surface of few and strongly curved knot spans. */
enum { FEWEST_CELLS = 8 };

void parametric_position(const patch_t *patch, const location_t *location, double x[3]) {
    partials_t at;
    surface_eval(&patch->exact, location, 0, &at);
    vec_copy(at.d[D_0], x);
}

oriented_point_t parametric_oriented_point(const patch_t *patch, const patch_location_t *on_patch) {
    const patch_curve_t along_r = {.patch = on_patch->patch, .along = 0, .inward = 1};
    oriented_point_t point;
    line_oriented_point(&patch->exact, &along_r, &on_patch->location, &point);
    return point;
}

foot_t parametric_foot(const patch_t *patch, const projection_t *hit) {
    foot_t foot = {.on_patch = {hit->surface, hit->location}, .distance = hit->distance};
    partials_t at;
    surface_eval_regular(&patch->exact, &hit->location, 1, NORMAL_DEPTH, &at);
    vec_copy(at.d[D_0], foot.x);
    partials_normal(&at, foot.normal);
    return foot;
}

foot_t parametric_closest_point(const indexed_patch_t *on, const double x[3], double reach) {
    const search_scope_t scope = search_scope(on->index, reach);
    const projection_t hit = locator_search(on->locator, &scope, x);
    return hit.surface < 0 ? no_foot() : parametric_foot(on->patch, &hit);
}

/* The grid has about a point for each of the locator's cells, so few on a plain patch. */
rm_status_t parametric_spread_points(pool_t *pool, const indexed_patch_t *on, positions_t *points) {
    /* Whatever is narrower than one row of so many lies along a boundary, which searches look at by itself. */
    enum { MOST_ROWS = 12 };
    const patch_t *patch = on->patch;
    const rect_t rectangle = patch_rectangle(patch);
    const int rows = min_int((int)ceil(sqrt(on->locator->parts[on->index].inner.list.count)), MOST_ROWS);
    for (int j = 0; j < rows; j++)
        for (int i = 0; i < rows; i++) {
            const double param[2] = {lerp(rectangle.range[0], (i + 0.5) / rows),
                                     lerp(rectangle.range[1], (j + 0.5) / rows)};
            if (!patch_keeps(patch, param))
                continue;
            const location_t location = surface_location(&patch->exact, param);
            position_t point;
            parametric_position(patch, &location, point.x);
            PUSH(pool, *points, point);
        }
    return RM_OK;
}

static void integrate_subcell(const surface_t *surface, const gauss_t *rule, const subcell_t *subcell,
                              integrals_t *sum) {
    for (int j = 0; j < rule->count; j++)
        for (int i = 0; i < rule->count; i++) {
            location_t in_cell;
            const double jacobian = subcell_location(subcell, rule->point[i], rule->point[j], &in_cell);
            const location_t location = surface_location(surface, in_cell.param);
            partials_t at;
            surface_eval(surface, &location, 1, &at);
            double normal[3];
            const double area = rule->weight[i] * rule->weight[j] * jacobian * partials_normal(&at, normal);
            sum->area += area;
            vec_add(area, normal, sum->normal);
            sum->flux += area * dot(at.d[D_0], normal);
        }
}

/* Splits the knot spans evenly into FEWEST_CELLS at least. The result has only breaks. */
static rm_status_t finer_breaks(pool_t *pool, const basis_t *basis, basis_t *finer) {
    const int parts = (FEWEST_CELLS + basis->spans - 1) / basis->spans;
    *finer = (basis_t){.spans = parts * basis->spans};
    NEW(pool, finer->breaks, finer->spans + 1);
    for (int span = 0; span < basis->spans; span++)
        for (int part = 0; part < parts; part++)
            finer->breaks[span * parts + part] = lerp(basis->breaks + span, (double)part / parts);
    finer->breaks[finer->spans] = basis_end(basis);
    return RM_OK;
}

rm_status_t parametric_integrals(const surface_t *surface, const trimmed_region_t *region, int points,
                                 integrals_t *sum) {
    SCRATCH(scratch);
    const gauss_t rule = gauss_rule(points);
    basis_t grid[2];
    for (int d = 0; d < 2; d++)
        TRY(finer_breaks(&scratch, &surface->basis[d], &grid[d]));
    subcells_t cut = {0};
    if (region)
        TRY(subcells_create(&scratch, region, grid, &cut));
    for (int cell = 0; cell < grid[0].spans * grid[1].spans; cell++)
        if (!region || cut.cover[cell] == 1) {
            const subcell_t whole = whole_subcell(grid, cell);
            integrate_subcell(surface, &rule, &whole, sum);
        }
    for (int k = 0; k < cut.subcells.count; k++)
        integrate_subcell(surface, &rule, &cut.subcells.items[k], sum);
    return RM_OK;
}
