/* Finds narrow gaps by stepping out from a trim edge: docs/theory.md, Cut cells. */
#include "estimate/closed_gaps.h"

/* In elements. A longer slit is closed for some elements from its tip only. */
static const double GREATEST_GAP_DEPTH = 3;
/* Of an element along it. Across a wider gap the functions give way, and the residuals of an ordinary edge hold. */
static const double WIDEST_GAP = 0.2;
/* Each at half the distance of the one before, so that a narrow strip beyond the gap is found too. */
enum { GAP_PROBES = 5 };
/* The arm with which a shear force bends what lies beside a closed gap, over the depth of that. */
static const double SHEAR_FORCE_ARM = 0.3;

double closed_gap_energy(const section_t *section, const traction_t *traction, double depth) {
    traction_t carried = *traction;
    carried.bending = hypot(carried.bending, SHEAR_FORCE_ARM * depth * carried.shear_force);
    return depth * traction_work(section, &carried) / 2;
}

/* Returns whether the patch goes on beyond its edge, after a gap that is narrow against `length`. */
static bool faces_narrow_gap(const mesh_point_t *point, const double conormal[2], double length) {
    for (int k = 0; k < GAP_PROBES; k++) {
        const double step = ldexp(WIDEST_GAP * length, -k);
        double param[2];
        for (int d = 0; d < 2; d++) {
            const double rate = conormal[0] * point->chart.rate[0][d] + conormal[1] * point->chart.rate[1][d];
            param[d] = point->location.param[d] + step * rate;
        }
        if (patch_keeps(mesh_patch(point->mesh), param))
            return true;
    }
    return false;
}

double closed_gap_depth(const patch_curve_t *edge, const mesh_point_t *point, const double conormal[2]) {
    double spans[2];
    const double element = spans_per_length(point, (const double[2]){-conormal[1], conormal[0]}, spans);
    if (!faces_narrow_gap(point, conormal, element))
        return 0;
    const patch_t *patch = mesh_patch(point->mesh);
    const patch_curve_t whole = whole_line(patch, edge);
    return lesser(CLOSED_GAP_DEPTH * line_length(patch, &whole), GREATEST_GAP_DEPTH * element);
}
