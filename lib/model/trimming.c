#include "model/trimming.h"

#include "levelset/coarse_grid.h"
#include "trim/clip.h"
#include "trim/cut_cells.h"

typedef struct {
    const patch_t *patch;
    const implicit_function_t *bound;
    double shift; /* keeps a side on which the bound is 0 */
} bound_on_patch_t;

/* Points that follow each other along a line of constant s, as those of a lattice do, share a slice. */
static void surface_positions(const surface_t *surface, int count, const double *param, double *x) {
    basis_values_t along[2];
    slice_t slice;
    int sliced_span = -1;
    for (int i = 0; i < count; i++) {
        const location_t location = surface_location(surface, param + 2 * i);
        const bool same_s = i > 0 && param[2 * i + 1] == param[2 * i - 1];
        basis_eval(&surface->basis[0], location.span[0], location.param[0], 0, &along[0]);
        if (!same_s)
            basis_eval(&surface->basis[1], location.span[1], location.param[1], 0, &along[1]);
        if (!same_s || location.span[0] != sliced_span)
            surface_slice(surface, along[0].first, &along[1], 0, &slice);
        sliced_span = location.span[0];
        partials_t at;
        surface_eval_slice(surface, &slice, &along[0], 0, &at);
        vec_copy(at.d[D_0], x + 3 * i);
    }
}

static rm_status_t bound_values(const void *context, int count, const double *param, double *values) {
    const bound_on_patch_t *on = context;
    SCRATCH(scratch);
    double *x;
    NEW(&scratch, x, 3 * count);
    if (on->patch->map.fn && count > 0)
        TRY(map_eval(&on->patch->map, count, param, x));
    if (!on->patch->map.fn)
        surface_positions(&on->patch->exact, count, param, x);
    TRY(implicit_function_eval(on->bound, "bound", count, x, values));
    for (int i = 0; i < count; i++)
        values[i] -= on->shift;
    return RM_OK;
}

/* A hair above the rounding of the values that are nearest to 0. */
static rm_status_t choose_shift(const rect_t *domain, bound_on_patch_t *on) {
    enum { ROW = 5 };
    double param[ROW * ROW][2], values[ROW * ROW], least = HUGE_VAL, most = 0;
    for (int i = 0; i < ROW * ROW; i++) {
        const int row = i / ROW;
        param[i][0] = lerp(domain->range[0], (i % ROW + 0.4) / ROW);
        param[i][1] = lerp(domain->range[1], (row + 0.4) / ROW);
    }
    TRY(bound_values(on, ROW * ROW, (double *)param, values));
    for (int i = 0; i < ROW * ROW; i++) {
        least = lesser(least, fabs(values[i]));
        most = greater(most, fabs(values[i]));
    }
    on->shift = 1e-13 * lesser(most, 100 * least) * (1 + norm(on->patch->box.high) / box_size(&on->patch->box));
    return RM_OK;
}

static rm_status_t trim_surface(pool_t *pool, const trim_loops_t *loops, const bounds_t *bounds, patch_t *patch) {
    const rect_t domain = surface_domain(&patch->exact);
    SCRATCH(scratch);
    bound_on_patch_t *on;
    plane_field_t *fields;
    NEW(&scratch, on, bounds->count);
    NEW(&scratch, fields, bounds->count);
    for (int b = 0; b < bounds->count; b++) {
        on[b] = (bound_on_patch_t){patch, &bounds->items[b], 0};
        fields[b] = (plane_field_t){bound_values, &on[b], domain};
        TRY(choose_shift(&domain, &on[b]));
    }
    trim_loops_t cycles = {0};
    trimmed_region_t *region;
    bool whole;
    TRY(clip_domain(pool, &domain, loops, bounds->count, fields, &cycles, &whole));
    NEW(pool, region, 1);
    patch->region = whole ? NULL : region;
    return whole ? RM_OK : region_create(pool, &patch->exact, &cycles, region);
}

rm_status_t patch_trim(pool_t *pool, const trim_loops_t *loops, const bounds_t *bounds, patch_t *patch) {
    if (!is_level_set(patch))
        return loops->count + bounds->count > 0 ? trim_surface(pool, loops, bounds, patch) : RM_OK;
    patch->level_set.bound_count = bounds->count;
    patch->level_set.bounds = bounds->items;
    NEW(pool, patch->survey, 1);
    TRY(coarse_grid_of_level_set(pool, &patch->level_set, patch->survey, &patch->sense));
    patch->box = box_empty();
    for (int k = 0; k < 2 * patch->survey->cells.count; k++) {
        double corner[3];
        grid_global(patch->survey, &patch->survey->cells.items[k / 2], (const double[3]){k % 2, k % 2, k % 2},
                    corner);
        box_include(&patch->box, corner);
    }
    return RM_OK;
}

static void integrate_subcell(const surface_t *surface, const gauss_t *rule, const subcell_t *subcell,
                              integrals_t *sum) {
    for (int q = 0; q < rule->count * rule->count; q++) {
        const int i = q % rule->count, j = q / rule->count;
        location_t location;
        partials_t at;
        double normal[3], area = rule->weight[i] * rule->weight[j] *
                                 subcell_location(subcell, rule->point[i], rule->point[j], &location);
        location = surface_location(surface, location.param);
        surface_eval(surface, &location, 1, &at);
        area *= partials_normal(&at, normal);
        sum->area += area;
        vec_add(area, normal, sum->normal);
        sum->flux += area * dot(at.d[D_0], normal);
    }
}

/* The surface's spans, cut so that there are eight at least. */
static rm_status_t finer_breaks(pool_t *pool, const basis_t *basis, basis_t *finer) {
    const int parts = (7 + basis->spans) / basis->spans;
    *finer = (basis_t){.spans = parts * basis->spans};
    NEW(pool, finer->breaks, finer->spans + 1);
    for (int i = 0; i < finer->spans; i++)
        finer->breaks[i] = lerp(basis->breaks + i / parts, (double)(i % parts) / parts);
    finer->breaks[finer->spans] = basis_end(basis);
    return RM_OK;
}

rm_status_t patch_integrals(const patch_t *patch, int points, integrals_t *sum) {
    for (int c = 0; is_level_set(patch) && c < patch->survey->cells.count; c++)
        sum->area += patch->survey->cells.items[c].area;
    if (is_level_set(patch))
        return RM_OK;
    const gauss_t rule = gauss_rule(points);
    SCRATCH(scratch);
    basis_t grid[2];
    subcells_t subcells = {0};
    TRY(finer_breaks(&scratch, &patch->exact.basis[0], &grid[0]));
    TRY(finer_breaks(&scratch, &patch->exact.basis[1], &grid[1]));
    if (patch->region)
        TRY(subcells_create(&scratch, patch->region, grid, &subcells));
    for (int e = 0; e < grid[0].spans * grid[1].spans; e++)
        if (!patch->region || subcells.cover[e] == 1) {
            const subcell_t whole = whole_subcell(grid, e);
            integrate_subcell(&patch->exact, &rule, &whole, sum);
        }
    for (int k = 0; k < subcells.subcells.count; k++)
        integrate_subcell(&patch->exact, &rule, &subcells.subcells.items[k], sum);
    return RM_OK;
}

int patch_component_count(const patch_t *patch) {
    return is_level_set(patch) ? patch->survey->pieces : patch->region ? patch->region->pieces : 1;
}

int patch_component(const patch_t *patch, const location_t *location) {
    if (patch_component_count(patch) <= 1)
        return 0;
    return patch->region ? region_component(patch->region, location->param)
                         : patch->survey->cells.items[grid_location(patch->survey, location->x).cell].piece;
}
