/* Areas and lengths by Gauss quadrature. */
#include "nurbs/measure.h"

#include "nurbs/gauss.h"

enum {
    COARSE_POINTS = 7, /* these two rules agree at once on an element that turns by a right angle or less */
    FINE_POINTS = 10,
    MOST_QUARTERINGS = 6, /* bounds the work at a fold, where the Jacobian has a kink */
    LEAST_LINE_POINTS = 4 /* give the length of a quarter circle to five digits */
};

/* Where the rules agree to this, the finer has at least one more digit. */
static const double AREA_TOLERANCE = 1e-9;

/* A rectangle within one element. */
typedef struct {
    int span[2];
    rect_t rect;
} element_rectangle_t;

static double part_area(const surface_t *surface, const gauss_t *rule, const element_rectangle_t *part) {
    basis_values_t along_r[MAX_GAUSS];
    for (int i = 0; i < rule->count; i++)
        basis_eval(&surface->basis[0], part->span[0], lerp(part->rect.range[0], rule->point[i]), 1, &along_r[i]);
    double area = 0;
    for (int j = 0; j < rule->count; j++) {
        basis_values_t along_s;
        slice_t slice;
        basis_eval(&surface->basis[1], part->span[1], lerp(part->rect.range[1], rule->point[j]), 1, &along_s);
        surface_slice(surface, surface->basis[0].first[part->span[0]], &along_s, 1, &slice);
        for (int i = 0; i < rule->count; i++) {
            partials_t partials;
            double normal[3];
            surface_eval_slice(surface, &slice, &along_r[i], 1, &partials);
            area += rule->weight[i] * rule->weight[j] * partials_normal(&partials, normal);
        }
    }
    return area * rect_width(&part->rect, 0) * rect_width(&part->rect, 1);
}

/* Quarters the part until the two rules agree. */
static double adaptive_area(const surface_t *surface, const gauss_t rules[2], const element_rectangle_t *part,
                            int depth) {
    const double coarse = part_area(surface, &rules[0], part);
    const double fine = part_area(surface, &rules[1], part);
    if (depth == MOST_QUARTERINGS || fabs(fine - coarse) <= AREA_TOLERANCE * fine)
        return fine;
    double area = 0;
    for (int s_end = 0; s_end < 2; s_end++)
        for (int r_end = 0; r_end < 2; r_end++) {
            element_rectangle_t quarter = *part;
            quarter.rect.range[0][r_end] = lerp(part->rect.range[0], 0.5);
            quarter.rect.range[1][s_end] = lerp(part->rect.range[1], 0.5);
            area += adaptive_area(surface, rules, &quarter, depth + 1);
        }
    return area;
}

double surface_area(const surface_t *surface) {
    const double *r = surface->basis[0].breaks;
    const double *s = surface->basis[1].breaks;
    const gauss_t rules[2] = {gauss_rule(COARSE_POINTS), gauss_rule(FINE_POINTS)};
    double area = 0;
    for (int j = 0; j < surface->basis[1].spans; j++)
        for (int i = 0; i < surface->basis[0].spans; i++) {
            const element_rectangle_t element = {{i, j}, {{{r[i], r[i + 1]}, {s[j], s[j + 1]}}}};
            area += adaptive_area(surface, rules, &element, 0);
        }
    return area;
}

double surface_line_length(const surface_t *surface, int d, double level, const double range[2]) {
    const basis_t *basis = &surface->basis[d];
    const gauss_t rule = gauss_rule(max_int(basis->degree, LEAST_LINE_POINTS));
    location_t location = {0};
    location.param[1 - d] = level;
    location.span[1 - d] = basis_span(&surface->basis[1 - d], level);
    double length = 0;
    for (int span = basis_span(basis, range[0]); span < basis->spans; span++) {
        if (!(basis->breaks[span] < range[1]))
            break;
        const double part[2] = {greater(basis->breaks[span], range[0]), lesser(basis->breaks[span + 1], range[1])};
        location.span[d] = span;
        for (int q = 0; q < rule.count; q++) {
            partials_t partials;
            location.param[d] = lerp(part, rule.point[q]);
            surface_eval(surface, &location, 1, &partials);
            length += rule.weight[q] * (part[1] - part[0]) * norm(partials.d[D_R + d]);
        }
    }
    return length;
}
