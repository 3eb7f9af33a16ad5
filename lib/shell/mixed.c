/* Splits a section's stiffness into what the mixed forces take over and what stays with the displacements. */
#include "shell/mixed.h"

#include <string.h>

/* The plain share is t^2 / (t^2 + this h^2). It then stiffens a wave as long as an element by a hundredth of what
 * bending does, and longer ones by far less. */
static const double PLAIN_SHARE_DIVISOR = 1000;
/* In units of h^2 / (G t). With much less, the forces on a sliver hold its strains as a whole element's do, and so
 * lock the trim edge. With a hundred times more, that edge is too soft. */
static const double CUT_CELL_COMPLIANCE = 1e-4;

/* The section's matrix, split. Both matrices are zero outside the rows of the membrane and shear strains. */
typedef struct {
    double stiffness[MAX_ROWS][MAX_ROWS];
    double compliance[STRAINS][STRAINS]; /* A^-1 */
    double strain[STRAINS][STRAINS];     /* e from the strains */
} split_stiffness_t;

/* The rows of a symmetric 3 x 3 matrix's adjugate are the cross products of its own. */
static void invert_membrane_block(split_stiffness_t *split) {
    double(*C)[MAX_ROWS] = split->stiffness;
    cross(C[1], C[2], split->compliance[0]);
    cross(C[2], C[0], split->compliance[1]);
    cross(C[0], C[1], split->compliance[2]);
    const double inverse_determinant = 1 / dot(C[0], split->compliance[0]);
    for (int m = 0; m < 3; m++)
        vec_scale(inverse_determinant, split->compliance[m], split->compliance[m]);
}

static void invert_shear_block(split_stiffness_t *split) {
    const double s11 = split->stiffness[SHEAR][SHEAR];
    const double s12 = split->stiffness[SHEAR][SHEAR + 1];
    const double s21 = split->stiffness[SHEAR + 1][SHEAR];
    const double s22 = split->stiffness[SHEAR + 1][SHEAR + 1];
    const double inverse_determinant = 1 / (s11 * s22 - s12 * s21);
    split->compliance[SHEAR][SHEAR] = inverse_determinant * s22;
    split->compliance[SHEAR][SHEAR + 1] = -inverse_determinant * s12;
    split->compliance[SHEAR + 1][SHEAR] = -inverse_determinant * s12;
    split->compliance[SHEAR + 1][SHEAR + 1] = inverse_determinant * s11;
}

static void split_section(const section_t *section, split_stiffness_t *split) {
    memset(split, 0, sizeof *split);
    section_stiffness(section, split->stiffness);
    invert_membrane_block(split);
    invert_shear_block(split);
    for (int m = 0; m < STRAINS; m++)
        split->strain[m][m] = is_bending_row(m) ? 0 : 1;
    for (int m = 0; m < 3; m++)
        for (int k = BENDING; k < SHEAR; k++)
            split->strain[m][k] = dot(split->compliance[m], split->stiffness[k]);
}

static double plain_share(const section_t *section, const force_frame_t *frame) {
    const double t = section->thickness;
    return t * t / (t * t + PLAIN_SHARE_DIVISOR * frame->span * frame->span);
}

void add_group_forces(int group, const double fields[2], const tensor2_t *left, const tensor2_t *right,
                      double shear_weight, double forces[STRAINS]) {
    static const int indices[FORCE_GROUPS][2] = {{0, 0}, {1, 1}, {0, 1}}; /* of n^11, n^22 and n^12 */
    const double *a = left->c[indices[group][0]];
    const double *b = right->c[indices[group][1]];
    forces[MEMBRANE] += fields[0] * a[0] * b[0];
    forces[MEMBRANE + 1] += fields[0] * a[1] * b[1];
    forces[MEMBRANE + 2] += fields[0] * (a[0] * b[1] + a[1] * b[0]) / 2;
    if (force_group_fields(group) == 2)
        for (int k = 0; k < 2; k++)
            forces[SHEAR + k] += shear_weight * fields[1] * a[k];
}

static void group_operator(int group, const force_frame_t *frame, operator_t *B) {
    for (int f = 0; f < force_group_fields(group); f++) {
        double forces[STRAINS] = {0};
        double unit[2] = {0};
        unit[f] = 1;
        add_group_forces(group, unit, &frame->base, &frame->base, 1, forces);
        for (int m = 0; m < STRAINS; m++)
            B->row[m][JET_VALUE][f] = forces[m];
    }
}

/* All but the bending block D keeps only its share. D becomes D - (1 - share) B A^-1 B. */
void form_relax(const section_t *section, const force_frame_t *frame, integrand_t *form) {
    split_stiffness_t split;
    split_section(section, &split);
    const double share = plain_share(section, frame);
    for (int m = 0; m < STRAINS; m++)
        for (int k = 0; k < STRAINS; k++)
            form->modulus[m][k] =
                is_bending_row(m) && is_bending_row(k) ? split.stiffness[m][k] : share * split.stiffness[m][k];
    for (int m = BENDING; m < SHEAR; m++)
        for (int k = BENDING; k < SHEAR; k++)
            for (int j = 0; j < 3; j++)
                form->modulus[m][k] -= (1 - share) * split.stiffness[m][j] * split.strain[j][k];
}

void form_force_work(rm_tangent_t method, const section_t *section, const local_geometry_t *point,
                     const force_frame_t *frame, int group, integrand_t *form) {
    split_stiffness_t split;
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
    split_stiffness_t split;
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

double cut_cell_compliance(const section_t *section, double size) {
    return CUT_CELL_COMPLIANCE * size * size / section_shear_scale(section);
}

void assume_strains(const section_t *section, const double forces[STRAINS], double strain[STRAINS]) {
    split_stiffness_t split;
    split_section(section, &split);
    for (int m = 0; m < STRAINS; m++) {
        if (is_bending_row(m))
            continue;
        strain[m] = 0;
        for (int k = 0; k < STRAINS; k++)
            strain[m] += is_bending_row(k) ? -split.strain[m][k] * strain[k] : split.compliance[m][k] * forces[k];
    }
}
