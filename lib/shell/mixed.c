#include "shell/mixed.h"

#include <string.h>

/* The section's matrix, split. Both matrices are zero outside the rows of the membrane and shear strains. */
typedef struct {
    double stiffness[MAX_ROWS][MAX_ROWS];
    double compliance[STRAINS][STRAINS]; /* A^-1 */
    double strain[STRAINS][STRAINS];     /* e from the strains */
} split_t;

static bool is_bending(int row) {
    return row >= BENDING && row < SHEAR;
}

static void invert_blocks(split_t *split) {
    double(*C)[MAX_ROWS] = split->stiffness;
    for (int m = 0; m < 3; m++)
        cross(C[(m + 1) % 3], C[(m + 2) % 3], split->compliance[m]);
    const double membrane = 1 / dot(C[0], split->compliance[0]);
    const double shear =
        1 / (C[SHEAR][SHEAR] * C[SHEAR + 1][SHEAR + 1] - C[SHEAR][SHEAR + 1] * C[SHEAR + 1][SHEAR]);
    for (int m = 0; m < 3; m++)
        vec_scale(membrane, split->compliance[m], split->compliance[m]);
    for (int a = 0; a < 2; a++) {
        split->compliance[SHEAR + a][SHEAR + a] = shear * C[SHEAR + 1 - a][SHEAR + 1 - a];
        split->compliance[SHEAR + a][SHEAR + 1 - a] = -shear * C[SHEAR][SHEAR + 1];
    }
}

static void split_section(const section_t *section, split_t *split) {
    memset(split, 0, sizeof *split);
    section_stiffness(section, split->stiffness);
    invert_blocks(split);
    for (int m = 0; m < STRAINS; m++)
        split->strain[m][m] = !is_bending(m);
    for (int m = 0; m < 3; m++)
        for (int k = BENDING; k < SHEAR; k++)
            split->strain[m][k] = dot(split->compliance[m], split->stiffness[k]);
}

/* It stiffens a wave as long as a span by a hundredth of what bending does, and longer ones by far less. */
static double plain_share(const section_t *section, const force_frame_t *frame) {
    const double t = section->thickness;
    return t * t / (t * t + 1000 * frame->span * frame->span);
}

void add_group_forces(int group, const double fields[2], const tensor2_t *left, const tensor2_t *right,
                      double shear_weight, double forces[STRAINS]) {
    const double *a = left->c[group == 1], *b = right->c[group > 0];
    forces[MEMBRANE] += fields[0] * a[0] * b[0];
    forces[MEMBRANE + 1] += fields[0] * a[1] * b[1];
    forces[MEMBRANE + 2] += fields[0] * (a[0] * b[1] + a[1] * b[0]) / 2;
    for (int k = 0; k < 2 && force_group_fields(group) == 2; k++)
        forces[SHEAR + k] += shear_weight * fields[1] * a[k];
}

static void group_operator(int group, const force_frame_t *frame, operator_t *B) {
    for (int f = 0; f < force_group_fields(group); f++) {
        double forces[STRAINS] = {0};
        add_group_forces(group, (const double[2]){f == 0, f == 1}, &frame->base, &frame->base, 1, forces);
        for (int m = 0; m < STRAINS; m++)
            B->row[m][JET_VALUE][f] = forces[m];
    }
}

void form_relax(const section_t *section, const force_frame_t *frame, integrand_t *form) {
    split_t split;
    split_section(section, &split);
    const double share = plain_share(section, frame);
    for (int m = 0; m < STRAINS; m++)
        for (int k = 0; k < STRAINS; k++)
            form->modulus[m][k] =
                is_bending(m) && is_bending(k) ? split.stiffness[m][k] : share * split.stiffness[m][k];
    for (int m = BENDING; m < SHEAR; m++)
        for (int k = BENDING; k < SHEAR; k++)
            for (int j = 0; j < 3; j++)
                form->modulus[m][k] -= (1 - share) * split.stiffness[m][j] * split.strain[j][k];
}

void form_force_work(rm_tangent_t method, const section_t *section, const local_geometry_t *point,
                     const force_frame_t *frame, int group, integrand_t *form) {
    split_t split;
    split_section(section, &split);
    const double weight = 1 - plain_share(section, frame);
    form->rows = STRAINS;
    strain_operator(method, point, &form->test);
    group_operator(group, frame, &form->trial);
    for (int m = 0; m < STRAINS; m++)
        for (int k = 0; k < STRAINS; k++)
            form->modulus[m][k] = weight * split.strain[k][m];
}

void form_force_compliance(const section_t *section, const force_frame_t *frame, const int groups[2],
                           integrand_t *form) {
    split_t split;
    split_section(section, &split);
    const double weight = 1 - plain_share(section, frame);
    form->rows = STRAINS;
    form->symmetric = groups[0] == groups[1];
    group_operator(groups[0], frame, &form->test);
    group_operator(groups[1], frame, &form->trial);
    for (int m = 0; m < STRAINS; m++)
        for (int k = 0; k < STRAINS; k++)
            form->modulus[m][k] = -weight * split.compliance[m][k];
}

void assume_strains(const section_t *section, const double forces[STRAINS], double strain[STRAINS]) {
    split_t split;
    split_section(section, &split);
    for (int m = 0; m < STRAINS; m++) {
        if (is_bending(m))
            continue;
        strain[m] = 0;
        for (int k = 0; k < STRAINS; k++)
            strain[m] += is_bending(k) ? -split.strain[m][k] * strain[k] : split.compliance[m][k] * forces[k];
    }
}
