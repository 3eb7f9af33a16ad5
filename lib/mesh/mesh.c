/* What the kinds of mesh share, such as interpolation between an element's Gauss points. */
#include "mesh/mesh.h"

oriented_point_t mesh_point_oriented(const mesh_point_t *point) {
    oriented_point_t oriented = {.patch = point->patch,
                                 .implicit = !mesh_patch(point->mesh)->kind->has_parameters,
                                 .param = {point->location.param[0], point->location.param[1]}};
    vec_copy(point->point.x, oriented.x);
    vec_copy(point->point.n.d[JET_VALUE], oriented.normal);
    return oriented;
}

rm_status_t check_tangency_in_cut_cells(const mesh_t *mesh, rm_tangent_t method) {
    CHECK(method != RM_TANGENT_LAGRANGE, RM_ERROR_UNSUPPORTED,
          "RM_TANGENT_LAGRANGE's multiplier is not stable in the cut cells of %s", mesh_patch(mesh)->kind->name);
    return RM_OK;
}

void lagrange_axis(const gauss_t *rule, int axis, double fraction, double length, lagrange_axes_t *axes) {
    axes->count[axis] = rule->count;
    gauss_lagrange(rule, fraction, axes->value[axis], axes->slope[axis]);
    for (int i = 0; i < rule->count; i++)
        axes->slope[axis][i] /= length;
}

jet_t lagrange_sum(const lagrange_axes_t *axes, const double directions[2][3], int width, const double *values) {
    jet_t jet = {0};
    for (int k = 0; k < axes->count[2]; k++)
        for (int j = 0; j < axes->count[1]; j++)
            for (int i = 0; i < axes->count[0]; i++) {
                const double x = axes->value[0][i];
                const double y = axes->value[1][j];
                const double z = axes->value[2][k];
                const double gradient[3] = {axes->slope[0][i] * y * z, x * axes->slope[1][j] * z,
                                            x * y * axes->slope[2][k]};
                const double slopes[2] = {dot(directions[0], gradient), dot(directions[1], gradient)};
                for (int c = 0; c < width; c++) {
                    jet.d[JET_VALUE][c] += values[c] * x * y * z;
                    jet.d[JET_D1][c] += values[c] * slopes[0];
                    jet.d[JET_D2][c] += values[c] * slopes[1];
                }
                values += width;
            }
    return jet;
}
