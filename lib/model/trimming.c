/* An implicit trim is a function in space. Composed with the patch, it is a field on the plane of the parameters,
 * along whose zero contour the domain is clipped. */
#include "model/trimming.h"

#include "trim/clip.h"

/* An implicit trim as a function of a patch's parameters. */
typedef struct {
    const patch_t *patch;
    const implicit_function_t *trim;
    const char *name; /* for messages */
    double shift;     /* keeps a side on which the function is 0 */
} trim_on_patch_t;

/* Points that follow each other along a line of constant s, as those of a lattice do, share a slice. */
static void surface_positions(const surface_t *surface, int count, const double *param, double *x) {
    basis_values_t along[2];
    slice_t slice;
    int sliced_span = -1;
    double sliced_s = 0;
    for (int i = 0; i < count; i++) {
        const location_t location = surface_location(surface, param + 2 * i);
        const bool same_s = i > 0 && location.param[1] == sliced_s;
        basis_eval(&surface->basis[0], location.span[0], location.param[0], 0, &along[0]);
        if (!same_s)
            basis_eval(&surface->basis[1], location.span[1], location.param[1], 0, &along[1]);
        if (!same_s || location.span[0] != sliced_span)
            surface_slice(surface, along[0].first, &along[1], 0, &slice);
        sliced_span = location.span[0];
        sliced_s = location.param[1];
        partials_t at;
        surface_eval_slice(surface, &slice, &along[0], 0, &at);
        vec_copy(at.d[D_0], x + 3 * i);
    }
}

static rm_status_t trim_values(const void *context, int count, const double *param, double *values) {
    const trim_on_patch_t *on = context;
    SCRATCH(scratch);
    double *x;
    NEW(&scratch, x, 3 * count);
    if (!on->patch->map.fn)
        surface_positions(&on->patch->exact, count, param, x);
    else if (count > 0)
        TRY(map_eval(&on->patch->map, count, param, x));
    TRY(implicit_function_eval(on->trim, on->name, count, x, values));
    for (int i = 0; i < count; i++)
        values[i] -= on->shift;
    return RM_OK;
}

/* Sets the shift a hair above the rounding of the function's values near 0, judging by a small lattice. */
static rm_status_t choose_shift(const rect_t *domain, trim_on_patch_t *on) {
    enum { ROW = 5 };
    /* Off the middle of a lattice cell, so that no point lies on a line of symmetry. */
    const double offset = 0.4;
    /* Some hundred units of rounding. */
    const double rounding = 1e-13;
    /* A function that grows steeply far from its zero is judged by at most this multiple of its least value. */
    const double most_growth = 100;
    double param[ROW * ROW][2];
    for (int j = 0; j < ROW; j++)
        for (int i = 0; i < ROW; i++) {
            param[j * ROW + i][0] = lerp(domain->range[0], (i + offset) / ROW);
            param[j * ROW + i][1] = lerp(domain->range[1], (j + offset) / ROW);
        }
    double values[ROW * ROW];
    TRY(trim_values(on, ROW * ROW, (double *)param, values));
    double least = HUGE_VAL;
    double most = 0;
    for (int i = 0; i < ROW * ROW; i++) {
        least = lesser(least, fabs(values[i]));
        most = greater(most, fabs(values[i]));
    }
    const double remoteness = 1 + norm(on->patch->box.high) / box_size(&on->patch->box);
    on->shift = rounding * lesser(most, most_growth * least) * remoteness;
    return RM_OK;
}

rm_status_t find_trimmed_region(pool_t *pool, const patch_t *patch, const trim_loops_t *loops,
                                const bounds_t *bounds, const trimmed_region_t **region) {
    *region = NULL;
    if (loops->count == 0 && bounds->count == 0)
        return RM_OK;
    const rect_t domain = surface_domain(&patch->exact);
    SCRATCH(scratch);
    trim_on_patch_t *on;
    plane_field_t *fields;
    NEW(&scratch, on, bounds->count);
    NEW(&scratch, fields, bounds->count);
    for (int b = 0; b < bounds->count; b++) {
        on[b] = (trim_on_patch_t){.patch = patch, .trim = &bounds->items[b], .name = "bound"};
        fields[b] = (plane_field_t){trim_values, &on[b], domain};
        TRY(choose_shift(&domain, &on[b]));
    }
    trim_loops_t cycles = {0};
    bool whole;
    TRY(clip_domain(pool, &domain, loops, bounds->count, fields, &cycles, &whole));
    if (whole)
        return RM_OK;
    trimmed_region_t *made;
    NEW(pool, made, 1);
    TRY(region_create(pool, &patch->exact, &cycles, made));
    *region = made;
    return RM_OK;
}

rm_status_t find_negative_side(pool_t *pool, const patch_t *patch, const implicit_function_t *psi,
                               trim_loops_t *cycles) {
    const rect_t domain = surface_domain(&patch->exact);
    trim_on_patch_t on = {.patch = patch, .trim = psi, .name = "line"};
    TRY(choose_shift(&domain, &on));
    bool whole;
    return clip_domain(pool, &domain, &(trim_loops_t){0}, 1, &(plane_field_t){trim_values, &on, domain}, cycles,
                       &whole);
}
