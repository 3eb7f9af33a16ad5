#include "space/trimming.h"

#include "nurbs/clip.h"
#include "nurbs/slabs.h"
#include "space/level_set.h"

typedef struct {
    const patch_t *patch;
    const level_t *bound;
    double shift; /* keeps a side on which the bound is 0 */
} bound_on_patch_t;

/* Points that follow each other along a line of constant s, as those of a lattice do, share a slice. */
static void surface_positions(const surface_t *surface, int count, const double *param, double *x) {
    basis_values_t along[2];
    slice_t slice;
    int sliced_span = -1;
    for (int i = 0; i < count; i++) {
        const site_t site = surface_site(surface, param + 2 * i);
        const bool same_s = i > 0 && param[2 * i + 1] == param[2 * i - 1];
        basis_eval(&surface->basis[0], site.span[0], site.param[0], 0, &along[0]);
        if (!same_s)
            basis_eval(&surface->basis[1], site.span[1], site.param[1], 0, &along[1]);
        if (!same_s || site.span[0] != sliced_span)
            surface_slice(surface, along[0].first, &along[1], 0, &slice);
        sliced_span = site.span[0];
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
    TRY(level_eval(on->bound, "bound", count, x, values));
    for (int i = 0; i < count; i++)
        values[i] -= on->shift;
    return RM_OK;
}

/* A hair above the rounding of the values that are nearest to 0. */
static rm_status_t choose_shift(const window_t *domain, bound_on_patch_t *on) {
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

static rm_status_t trim_surface(pool_t *pool, const loops_t *loops, const bounds_t *bounds, patch_t *patch) {
    const window_t domain = surface_domain(&patch->exact);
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
    loops_t cycles = {0};
    region_t *region;
    bool whole;
    TRY(clip_domain(pool, &domain, loops, bounds->count, fields, &cycles, &whole));
    NEW(pool, region, 1);
    patch->region = whole ? NULL : region;
    return whole ? RM_OK : region_create(pool, &patch->exact, &cycles, region);
}

rm_status_t patch_trim(pool_t *pool, const loops_t *loops, const bounds_t *bounds, patch_t *patch) {
    if (!is_level_set(patch))
        return loops->count + bounds->count > 0 ? trim_surface(pool, loops, bounds, patch) : RM_OK;
    patch->level_set.bound_count = bounds->count;
    patch->level_set.bounds = bounds->items;
    NEW(pool, patch->survey, 1);
    TRY(survey_level_set(pool, &patch->level_set, patch->survey, &patch->sense));
    patch->box = box_empty();
    for (int k = 0; k < 2 * patch->survey->cells.count; k++) {
        double corner[3];
        trace_global(patch->survey, &patch->survey->cells.items[k / 2], (const double[3]){k % 2, k % 2, k % 2},
                     corner);
        box_include(&patch->box, corner);
    }
    return RM_OK;
}

static void integrate_slab(const surface_t *surface, const gauss_t *rule, const slab_t *slab, integrals_t *sum) {
    for (int q = 0; q < rule->count * rule->count; q++) {
        const int i = q % rule->count, j = q / rule->count;
        site_t site;
        partials_t at;
        double normal[3],
            area = rule->weight[i] * rule->weight[j] * slab_site(slab, rule->point[i], rule->point[j], &site);
        site = surface_site(surface, site.param);
        surface_eval(surface, &site, 1, &at);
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
    slabs_t slabs = {0};
    TRY(finer_breaks(&scratch, &patch->exact.basis[0], &grid[0]));
    TRY(finer_breaks(&scratch, &patch->exact.basis[1], &grid[1]));
    if (patch->region)
        TRY(slabs_create(&scratch, patch->region, grid, &slabs));
    for (int e = 0; e < grid[0].spans * grid[1].spans; e++)
        if (!patch->region || slabs.cover[e] == 1) {
            const slab_t whole = whole_slab(grid, e);
            integrate_slab(&patch->exact, &rule, &whole, sum);
        }
    for (int k = 0; k < slabs.slabs.count; k++)
        integrate_slab(&patch->exact, &rule, &slabs.slabs.items[k], sum);
    return RM_OK;
}

int patch_pieces(const patch_t *patch) {
    return is_level_set(patch) ? patch->survey->pieces : patch->region ? patch->region->pieces : 1;
}

int patch_piece(const patch_t *patch, const site_t *site) {
    if (patch_pieces(patch) <= 1)
        return 0;
    return patch->region ? region_piece(patch->region, site->param)
                         : patch->survey->cells.items[trace_site(patch->survey, site->param).span[0]].piece;
}
