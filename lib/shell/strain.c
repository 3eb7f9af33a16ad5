/* The strain-displacement operator, and from it the strains of a motion and their slopes. */
#include "shell/strain.h"

/* All that the strains take from the surface. They are linear in it, which gives their slopes for free. */
typedef struct {
    const double *e[2], *He[2], *n;
} frame_vectors_t;

static frame_vectors_t vectors_at(const local_geometry_t *point) {
    return (frame_vectors_t){
        {point->e[0], point->e[1]}, {point->n.d[JET_D1], point->n.d[JET_D2]}, point->n.d[JET_VALUE]};
}

/* Three rows of sym(v_a . D_b f), for the field f, whose factor is v_a's component. */
static void symmetric_gradient(operator_t *B, int first_row, int field, double v1, double v2) {
    B->row[first_row][JET_D1][field] = v1;
    B->row[first_row + 1][JET_D2][field] = v2;
    B->row[first_row + 2][JET_D2][field] = v1;
    B->row[first_row + 2][JET_D1][field] = v2;
}

/* With w = sum of field_k columns_k:
 *   membrane   sym(grad_cov u)
 *   bending    sym(H . grad_dir u + grad_cov w)
 *   shear      grad_dir(u)^T . n + w */
static void fill_operator(const frame_vectors_t *v, const jet_t columns[3], operator_t *B) {
    for (int k = 0; k < 3; k++) {
        symmetric_gradient(B, MEMBRANE, k, v->e[0][k], v->e[1][k]);
        symmetric_gradient(B, BENDING, k, v->He[0][k], v->He[1][k]);
        B->row[SHEAR][JET_D1][k] = v->n[k];
        B->row[SHEAR + 1][JET_D2][k] = v->n[k];

        const int field = U_FIELDS + k;
        const jet_t *w = &columns[k];
        const double w1 = dot(v->e[0], w->d[JET_VALUE]);
        const double w2 = dot(v->e[1], w->d[JET_VALUE]);
        symmetric_gradient(B, BENDING, field, w1, w2);
        B->row[BENDING][JET_VALUE][field] = dot(v->e[0], w->d[JET_D1]);
        B->row[BENDING + 1][JET_VALUE][field] = dot(v->e[1], w->d[JET_D2]);
        B->row[BENDING + 2][JET_VALUE][field] = dot(v->e[0], w->d[JET_D2]) + dot(v->e[1], w->d[JET_D1]);
        B->row[SHEAR][JET_VALUE][field] = w1;
        B->row[SHEAR + 1][JET_VALUE][field] = w2;
    }
}

void strain_operator(rm_tangent_t method, const local_geometry_t *point, operator_t *B) {
    const frame_vectors_t vectors = vectors_at(point);
    jet_t columns[3];
    tangent_columns(method, point, columns);
    fill_operator(&vectors, columns, B);
}

/* `terms` picks the three terms of the motion's jets that stand for its value and first derivatives. */
static void add_strain(const frame_vectors_t *vectors, const motion_t *motion, const int terms[FIRST_ORDER],
                       double strain[STRAINS]) {
    static const jet_t cartesian[3] = {{{{1, 0, 0}}}, {{{0, 1, 0}}}, {{{0, 0, 1}}}};
    operator_t B = {0};
    fill_operator(vectors, cartesian, &B);
    for (int m = 0; m < STRAINS; m++)
        for (int j = 0; j < FIRST_ORDER; j++)
            strain[m] +=
                dot(B.row[m][j], motion->u.d[terms[j]]) + dot(B.row[m][j] + U_FIELDS, motion->w.d[terms[j]]);
}

static const int OWN_TERMS[FIRST_ORDER] = {JET_VALUE, JET_D1, JET_D2};

void strain_of(const local_geometry_t *point, const motion_t *motion, double strain[STRAINS]) {
    const frame_vectors_t vectors = vectors_at(point);
    for (int m = 0; m < STRAINS; m++)
        strain[m] = 0;
    add_strain(&vectors, motion, OWN_TERMS, strain);
}

/* By Leibniz's rule: the slopes of the vectors on the motion, and the vectors on its slope. D_c e_a = -H_ac n. */
void strain_slope(const local_geometry_t *point, const motion_t *motion, int c, double slope[STRAINS]) {
    const tensor2_t H = point_weingarten(point);
    const jet_t *n = &point->n;
    double De[2][3];
    for (int a = 0; a < 2; a++)
        vec_scale(-H.c[a][c], n->d[JET_VALUE], De[a]);
    const frame_vectors_t vectors = vectors_at(point);
    const frame_vectors_t slopes = {{De[0], De[1]}, {n->d[JET_D11 + c], n->d[JET_D12 + c]}, n->d[JET_D1 + c]};
    for (int m = 0; m < STRAINS; m++)
        slope[m] = 0;
    add_strain(&slopes, motion, OWN_TERMS, slope);
    add_strain(&vectors, motion, (const int[FIRST_ORDER]){JET_D1 + c, JET_D11 + c, JET_D12 + c}, slope);
}
