/* Interpolation at the Chebyshev-Lobatto points: coefficients by the discrete cosine transform, and values and
 * slopes by the barycentric formula. */
#include "map/chebyshev.h"

#include "base/vec.h"

static double end_weight(int index) {
    return index == 0 || index == CHEBYSHEV_DEGREE ? 0.5 : 1;
}

chebyshev_t chebyshev_rule(void) {
    chebyshev_t rule;
    for (int j = 0; j < CHEBYSHEV_POINTS; j++) {
        const double angle = M_PI * j / CHEBYSHEV_DEGREE;
        rule.point[j] = (1 - cos(angle)) / 2;
        for (int k = 0; k < CHEBYSHEV_POINTS; k++)
            rule.weight[k][j] = 2 * end_weight(j) * end_weight(k) * cos(k * angle) / CHEBYSHEV_DEGREE;
    }
    const double *barycentric = rule.weight[CHEBYSHEV_DEGREE];
    for (int i = 0; i < CHEBYSHEV_POINTS; i++) {
        rule.slope[i][i] = 0;
        for (int j = 0; j < CHEBYSHEV_POINTS; j++)
            if (j != i) {
                rule.slope[i][j] = barycentric[j] / barycentric[i] / (rule.point[i] - rule.point[j]);
                rule.slope[i][i] -= rule.slope[i][j];
            }
    }
    return rule;
}

/* Positions count from the first, so that a part far from the origin keeps its digits. */
double chebyshev_tail(const chebyshev_t *rule, int first, const double *x, int stride) {
    double tail = 0;
    for (int k = first; k < CHEBYSHEV_POINTS; k++) {
        double coefficient[3] = {0};
        for (int j = 1; j < CHEBYSHEV_POINTS; j++)
            for (int c = 0; c < 3; c++)
                coefficient[c] += rule->weight[k][j] * (x[j * stride + c] - x[c]);
        tail = greater(tail, dot(coefficient, coefficient));
    }
    return sqrt(tail);
}

/* The barycentric formula. */
void chebyshev_interpolate(const chebyshev_t *rule, const double *x, double t, double position[3]) {
    double sum[3] = {0};
    double total = 0;
    for (int j = 0; j < CHEBYSHEV_POINTS; j++) {
        if (t == rule->point[j]) {
            vec_copy(x + 3 * j, position);
            return;
        }
        const double weight = rule->weight[CHEBYSHEV_DEGREE][j] / (t - rule->point[j]);
        vec_add(weight, x + 3 * j, sum);
        total += weight;
    }
    vec_scale(1 / total, sum, position);
}

void chebyshev_tangents(const chebyshev_t *rule, const double *x, double *tangents) {
    for (int i = 0; i < CHEBYSHEV_POINTS; i++) {
        double tangent[3] = {0};
        for (int j = 1; j < CHEBYSHEV_POINTS; j++)
            for (int c = 0; c < 3; c++)
                tangent[c] += rule->slope[i][j] * (x[3 * j + c] - x[c]);
        normalise(tangent);
        vec_copy(tangent, tangents + 3 * i);
    }
}

rm_status_t chebyshev_sample(const chebyshev_t *rule, const map_t *map, int count, const map_segment_t *segments,
                             double *x) {
    if (count == 0)
        return RM_OK;
    SCRATCH(scratch);
    double(*param)[CHEBYSHEV_POINTS][2];
    NEW(&scratch, param, count);
    for (int i = 0; i < count; i++)
        for (int j = 0; j < CHEBYSHEV_POINTS; j++) {
            param[i][j][segments[i].d] = lerp(segments[i].range, rule->point[j]);
            param[i][j][1 - segments[i].d] = segments[i].level;
        }
    return map_eval(map, count * CHEBYSHEV_POINTS, (double *)param, x);
}

rm_status_t chebyshev_tails(const chebyshev_t *rule, const map_t *map, int first, int count,
                            const map_segment_t *segments, double *tails) {
    SCRATCH(scratch);
    double(*x)[3 * CHEBYSHEV_POINTS];
    NEW(&scratch, x, count);
    TRY(chebyshev_sample(rule, map, count, segments, (double *)x));
    for (int i = 0; i < count; i++)
        tails[i] = chebyshev_tail(rule, first, x[i], 3);
    return RM_OK;
}
