/* The curvature at a point, and tangential quantities in global axes. */
#include "tdc/local_geometry.h"

tensor2_t point_weingarten(const local_geometry_t *point) {
    tensor2_t H;
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            H.c[a][b] = dot(point->e[a], point->n.d[JET_D1 + b]);
    return H;
}

tensor2_t point_weingarten_slope(const local_geometry_t *point, int c) {
    tensor2_t slope;
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            slope.c[a][b] = dot(point->e[a], point->n.d[JET_D11 + b + c]);
    return slope;
}

/* Mohr's circle: tan(2 angle) = 2 H_12 / (H_11 - H_22). */
double point_principal_direction(const local_geometry_t *point, double direction[3]) {
    const tensor2_t H = point_weingarten(point);
    const double difference = H.c[0][0] - H.c[1][1];
    const double twist = H.c[0][1] + H.c[1][0];
    const double angle = atan2(twist, difference) / 2;
    vector_to_global(point, (const double[2]){cos(angle), sin(angle)}, direction);
    return hypot(twist, difference);
}

void vector_to_global(const local_geometry_t *point, const double components[2], double vector[3]) {
    vec_scale(components[0], point->e[0], vector);
    vec_add(components[1], point->e[1], vector);
}

void tensor_to_global(const local_geometry_t *point, const tensor2_t *tensor, double global[9]) {
    double rows[2][3];
    vector_to_global(point, tensor->c[0], rows[0]);
    vector_to_global(point, tensor->c[1], rows[1]);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            global[3 * i + j] = point->e[0][i] * rows[0][j] + point->e[1][i] * rows[1][j];
}
