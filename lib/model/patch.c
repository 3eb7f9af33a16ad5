#include "model/patch.h"

#include "map/approximation.h"
#include "trim/clip.h"

static const double SAME_POINT = 1e-9;

static bool is_even(const surface_t *surface) {
    double least[2] = {HUGE_VAL, HUGE_VAL}, most[2] = {0};
    for (int j = 0; j <= 4; j++)
        for (int i = 0; i <= 4; i++) {
            const basis_t *r = &surface->basis[0], *s = &surface->basis[1];
            const location_t location =
                surface_location(surface, (const double[2]){basis_start(r) + basis_range(r) * i / 4,
                                                            basis_start(s) + basis_range(s) * j / 4});
            partials_t at;
            surface_eval(surface, &location, 1, &at);
            for (int d = 0; d < 2; d++) {
                least[d] = lesser(least[d], norm(at.d[D_R + d]));
                most[d] = greater(most[d], norm(at.d[D_R + d]));
            }
        }
    return most[0] <= 3 * least[0] && most[1] <= 3 * least[1];
}

static void measure(patch_t *patch) {
    patch->box = surface_box(&patch->exact);
    patch->even = is_even(&patch->exact);
    for (int k = 0; k < 6; k++) {
        const basis_t *along = &patch->exact.basis[k % 2], *across = &patch->exact.basis[1 - k % 2];
        const double levels[3] = {basis_start(across), basis_start(across) + basis_range(across) / 2,
                                  basis_end(across)};
        const patch_curve_t line = {0, k % 2, levels[k / 2], {basis_start(along), basis_end(along)}, 1, NULL};
        patch->length[k % 2] = greater(patch->length[k % 2], line_length(patch, &line));
    }
}

/* Where the curvature jumps, the difference vector is only C0, even in a rigid rotation. A smoother mesh would
 * converge slowly there. */
static rm_status_t own_basis(pool_t *pool, const surface_t *surface, int d, basis_t *own) {
    const basis_t *basis = &surface->basis[d];
    SCRATCH(scratch);
    int *repeats;
    NEW(&scratch, repeats, basis->spans + 1);
    for (int i = 1; i < basis->spans; i++) {
        repeats[i] = basis_repeats(basis, i);
        repeats[i] +=
            repeats[i] == basis->degree - 1 && surface_jump(surface, d, i - 1, i, 2) > APPROXIMATION_JUMP[1];
    }
    return basis_from_breaks(pool, basis->degree, basis->spans, basis->breaks, repeats, own);
}

static rm_status_t check_kept_part(const trim_loops_t *loops, patch_t *patch) {
    SCRATCH(scratch);
    const rect_t domain = surface_domain(&patch->exact);
    trim_loops_t cycles = {0};
    trimmed_region_t region;
    bool whole = true;
    if (loops->count > 0)
        TRY(clip_domain(&scratch, &domain, loops, 0, NULL, &cycles, &whole));
    if (whole)
        return surface_check(&patch->exact, NULL, MOST_FOLDED, &patch->fold);
    TRY(region_create(&scratch, &patch->exact, &cycles, &region));
    CHECK(region.pieces > 0, RM_ERROR_GEOMETRY, "its boundaries leave nothing of it");
    return surface_check(&patch->exact, &region, MOST_FOLDED, &patch->fold);
}

rm_status_t patch_from_face(pool_t *pool, const nurbs_data_t *data, const trim_loops_t *loops, patch_t *patch) {
    *patch = (patch_t){0};
    TRY(surface_from_data(pool, data, &patch->exact));
    TRY(own_basis(pool, &patch->exact, 0, &patch->own[0]));
    TRY(own_basis(pool, &patch->exact, 1, &patch->own[1]));
    measure(patch);
    return check_kept_part(loops, patch);
}

rm_status_t patch_from_nurbs(pool_t *pool, const nurbs_data_t *data, patch_t *patch) {
    return patch_from_face(pool, data, &(trim_loops_t){0}, patch);
}

/* The farthest that a control point on one side lies from its opposite. */
static double side_gap(const surface_t *surface, int d) {
    const int stride[2] = {1, surface->basis[0].size};
    double gap = 0;
    for (int i = 0; i < surface->basis[1 - d].size; i++)
        gap = greater(gap, distance(surface->net[i * stride[1 - d]],
                                    surface->net[i * stride[1 - d] + (surface->basis[d].size - 1) * stride[d]]));
    return gap;
}

static bool closes_smoothly(const patch_t *patch, int d) {
    const int last = patch->exact.basis[d].spans - 1;
    return patch->own[d].spans == 1 && side_gap(&patch->exact, d) <= 1e3 * SAME_POINT * box_size(&patch->box) &&
           surface_jump(&patch->exact, d, last, 0, 1) <= APPROXIMATION_JUMP[0] &&
           surface_jump(&patch->exact, d, last, 0, 2) <= APPROXIMATION_JUMP[1];
}

static rm_status_t check_domain(char name, const double range[2]) {
    CHECK(fabs(range[0]) <= 1e30 && fabs(range[1]) <= 1e30 && range[1] - range[0] > 1e-30 + 1e-9 * fabs(range[0]),
          RM_ERROR_ARGUMENT, "the map's domain runs from %c = %.15g to %.15g; it must be finite and ascending",
          name, range[0], range[1]);
    return RM_OK;
}

rm_status_t patch_from_map(pool_t *pool, const map_t *map, const double domain[4], patch_t *patch) {
    TRY(check_domain('r', domain));
    TRY(check_domain('s', domain + 2));
    *patch = (patch_t){.map = *map};
    approximation_t approximation;
    TRY(approximation_create(pool, map, domain, &approximation));
    patch->exact = approximation.surface;
    measure(patch);
    TRY(surface_check(&patch->exact, NULL, MOST_FOLDED, &patch->fold));
    for (int d = 0; d < 2; d++) {
        patch->own[d] = approximation.creases[d];
        patch->periodic[d] = closes_smoothly(patch, d);
    }
    return find_map_features(pool, map, &approximation, &patch->features);
}

rm_status_t patch_from_level_set(const implicit_function_t *phi, const double box[6], patch_t *patch) {
    *patch = (patch_t){.level_set.phi = *phi};
    for (int k = 0; k < 3; k++) {
        CHECK(fabs(box[2 * k]) <= 1e30 && fabs(box[2 * k + 1]) <= 1e30 &&
                  box[2 * k + 1] - box[2 * k] > 1e-30 + 1e-6 * fabs(box[2 * k]),
              RM_ERROR_ARGUMENT,
              "the level set's box runs from %c = %.15g to %.15g; it must be finite and ascending", "xyz"[k],
              box[2 * k], box[2 * k + 1]);
        patch->box.low[k] = box[2 * k];
        patch->box.high[k] = box[2 * k + 1];
        patch->length[0] = patch->length[1] = greater(patch->length[0], box[2 * k + 1] - box[2 * k]);
    }
    patch->level_set.box = patch->box;
    return RM_OK;
}

rm_status_t patch_copy(pool_t *pool, const patch_t *patch, patch_t *copy) {
    *copy = *patch;
    if (is_level_set(patch))
        return RM_OK;
    copy->loops = (trim_loops_t){0};
    for (int d = 0; d < 2; d++) {
        TRY(basis_create(pool, patch->own[d].degree, patch->own[d].size, patch->own[d].knots, &copy->own[d]));
        COPY(pool, copy->features.knots[d].items, patch->features.knots[d].items, patch->features.knots[d].count);
    }
    return surface_copy(pool, &patch->exact, &copy->exact);
}

rm_status_t warn_of_unresolved_map(pool_t *pool, const patch_t *patch, int index, warnings_t *warnings) {
    if (!patch->features.unresolved)
        return RM_OK;
    return warnings_add(
        pool, warnings, WARNING_UNRESOLVED_GEOMETRY,
        "near " PLACE " the map of patch %d has a kink that follows no parameter line, or features "
        "too fine or too many for one mesh, and the shell may be too stiff or too soft there. Split "
        "the patch along them, or let its parameters follow them",
        XYZ(patch->features.place), index);
}

patch_curve_t patch_side(const patch_t *patch, int index, rm_side_t side) {
    const int along = side == RM_SIDE_R_MIN || side == RM_SIDE_R_MAX;
    const bool at_end = side == RM_SIDE_R_MAX || side == RM_SIDE_S_MAX;
    const basis_t *running = &patch->own[along], *held = &patch->own[1 - along];
    return (patch_curve_t){index,
                           along,
                           at_end ? basis_end(held) : basis_start(held),
                           {basis_start(running), basis_end(running)},
                           at_end ? -1 : 1,
                           NULL};
}

int patch_boundary_curve_count(const patch_t *patch) {
    return is_level_set(patch) ? 0 : patch->region ? patch->region->borders.count : 4;
}

patch_curve_t patch_boundary_curve(const patch_t *patch, int index, int number) {
    if (!patch->region)
        return patch_side(patch, index, (rm_side_t)number);
    const double *range = patch->region->borders.items[number].range;
    return (patch_curve_t){index, ALONG_TRIM_EDGE, number, {range[0], range[1]}, 1, patch->region};
}

patch_curve_t trim_edge_isoline(const patch_t *patch, const patch_curve_t *border) {
    const trim_edge_t *own = &patch->region->borders.items[(int)border->level];
    patch_curve_t line = {.patch = border->patch, .along = own->along, .level = own->level};
    for (int end = 0; end < 2 && line.along >= 0; end++) {
        const rect_t *domain = &patch->region->domain;
        if (fabs(line.level - domain->range[1 - line.along][end]) <= 1e-6 * rect_width(domain, 1 - line.along))
            return patch_side(patch, line.patch, (rm_side_t)(2 * (1 - line.along) + end));
    }
    return line;
}

bool line_is_collapsed(const patch_t *patch, const patch_curve_t *line) {
    /* CAD files round a pole's control points separately. */
    return !line->region && line_length(patch, line) <= 1e3 * SAME_POINT * box_size(&patch->box);
}

bool same_line(const patch_curve_t *a, const patch_curve_t *b) {
    return a->patch == b->patch && a->along == b->along && a->level == b->level;
}

double line_length(const patch_t *patch, const patch_curve_t *line) {
    return line->region ? line->range[1] - line->range[0]
                        : surface_line_length(&patch->exact, line->along, line->level, line->range);
}

void line_point(const surface_t *surface, const patch_curve_t *line, double t, double x[3]) {
    const location_t location = line_location(surface, line, t);
    partials_t at;
    surface_eval(surface, &location, 0, &at);
    vec_copy(at.d[D_0], x);
}

location_t line_location(const surface_t *surface, const patch_curve_t *line, double t) {
    if (line->region)
        return trim_edge_location(line->region, surface, t, (double[2]){0});
    double param[2];
    int side[2];
    param[line->along] = t;
    side[line->along] = t > line->range[0] ? -1 : 1;
    param[1 - line->along] = line->level;
    side[1 - line->along] = line->inward;
    return surface_location_beside(surface, param, side);
}

double line_oriented_point(const surface_t *surface, const patch_curve_t *line, const location_t *location,
                           oriented_point_t *oriented_point) {
    partials_t at;
    surface_eval_regular(surface, location, 1, NORMAL_DEPTH, &at);
    *oriented_point = (oriented_point_t){.patch = line->patch, .param = {location->param[0], location->param[1]}};
    vec_copy(at.d[D_0], oriented_point->x);
    partials_normal(&at, oriented_point->normal);
    /* The patch lies on the left of these slopes in the plane of the parameters. */
    double slope[2] = {line->along == 0 ? line->inward : 0, line->along == 1 ? -line->inward : 0};
    if (line->region)
        trim_edge_location(line->region, surface, location->trim_length, slope);
    for (int d = 0; d < 2; d++)
        vec_add(-at.sense * slope[d], at.d[D_R + d], oriented_point->tangent);
    const double speed = normalise(oriented_point->tangent);
    cross(oriented_point->normal, oriented_point->tangent, oriented_point->conormal);
    return speed;
}
