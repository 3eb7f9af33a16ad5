/* The map from each tangent method's fields to w, with its derivatives. */
#include "shell/tangent.h"

const char *tangent_name(rm_tangent_t method) {
    static const char *const names[] = {"RM_TANGENT_NODAL",    "RM_TANGENT_COVARIANT", "RM_TANGENT_PRINCIPAL",
                                        "RM_TANGENT_LAGRANGE", "RM_TANGENT_PENALTY",   "RM_TANGENT_PROJECTED"};
    return names[method];
}

int tangent_fields(rm_tangent_t method) {
    return method == RM_TANGENT_COVARIANT || method == RM_TANGENT_PRINCIPAL ? 2 : 3;
}

/* fields_1 guide_1 + fields_2 guide_2, with its derivatives by Leibniz's rule. */
static void combine_guides(const local_geometry_t *point, const jet_t *fields, jet_order_t order, jet_t *sum) {
    *sum = (jet_t){0};
    for (int k = 0; k < 2; k++)
        for (int i = 0; i < (int)order; i++) {
            const jet_t *guide = &point->guide[k];
            vec_add(fields->d[i][k], guide->d[JET_VALUE], sum->d[i]);
            if (i > JET_VALUE)
                vec_add(fields->d[JET_VALUE][k], guide->d[i], sum->d[i]);
            if (i >= JET_D11) {
                vec_add(fields->d[jet_first(i)][k], guide->d[jet_second(i)], sum->d[i]);
                vec_add(fields->d[jet_second(i)][k], guide->d[jet_first(i)], sum->d[i]);
            }
        }
}

void tangent_apply(rm_tangent_t method, const local_geometry_t *point, const jet_t *fields, jet_order_t order,
                   jet_t *w) {
    jet_t rotation;
    switch (method) {
    case RM_TANGENT_NODAL:
        jet_cross(fields, &point->n, order, w);
        break;
    case RM_TANGENT_COVARIANT:
        combine_guides(point, fields, order, w);
        break;
    case RM_TANGENT_PRINCIPAL:
        /* The guides interpolate the two directions. Crossing with n swaps them, and makes w exactly tangential. */
        combine_guides(point, fields, order, &rotation);
        jet_cross(&rotation, &point->n, order, w);
        break;
    case RM_TANGENT_PROJECTED:
        jet_cross(&point->n, fields, order, &rotation);
        jet_cross(&rotation, &point->n, order, w);
        break;
    case RM_TANGENT_LAGRANGE:
    case RM_TANGENT_PENALTY:
        *w = *fields;
        break;
    }
}

void tangent_columns(rm_tangent_t method, const local_geometry_t *point, jet_t columns[3]) {
    static const jet_t unit[3] = {{{{1, 0, 0}}}, {{{0, 1, 0}}}, {{{0, 0, 1}}}};
    for (int k = 0; k < 3; k++)
        tangent_apply(method, point, &unit[k], FIRST_ORDER, &columns[k]);
}

void tangent_rotation_row(rm_tangent_t method, const local_geometry_t *point, const double axis[3], double row[3]) {
    jet_t columns[3];
    double across[3];
    tangent_columns(method, point, columns);
    cross(axis, point->n.d[JET_VALUE], across);
    for (int k = 0; k < 3; k++)
        row[k] = dot(across, columns[k].d[JET_VALUE]);
}
