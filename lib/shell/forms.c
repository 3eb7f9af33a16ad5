#include "shell/forms.h"

/* Each in units of G t. */
static const double STABILISATION = 1e-2, DAMPING = 1e4;

/* A penalty stands for the multiplier -H : m, and changes the energy by about (t H)^2 G t / (5 alpha). A stiff one
 * locks. So the default is just stiff enough for an error under 1e-5. */
static double default_penalty(const section_t *section, const local_geometry_t *point) {
    const double t = section->thickness, *h1 = point->n.d[JET_D1], *h2 = point->n.d[JET_D2];
    return section_shear_scale(section) * (1 + 3e4 * t * t * (dot(h1, h1) + dot(h2, h2)));
}

/* The stabilisations hold a normal part that nothing else does. They are consistent, as the exact one is zero. */
static double normal_stiffness(const tangency_t *tangency, const section_t *section,
                               const local_geometry_t *point) {
    if (tangency->method == RM_TANGENT_PENALTY)
        return tangency->penalty > 0 ? tangency->penalty : default_penalty(section, point);
    if (tangency->method == RM_TANGENT_PROJECTED)
        return STABILISATION * section_shear_scale(section);
    if (tangency->method == RM_TANGENT_LAGRANGE && tangency->multiplier_offset < 0)
        return section_shear_scale(section);
    return 0;
}

static void normal_part(const local_geometry_t *point, int row, operator_t *B) {
    vec_copy(point->n.d[JET_VALUE], B->row[row][JET_VALUE] + U_FIELDS);
}

void form_stiffness(const tangency_t *tangency, const section_t *section, const local_geometry_t *point,
                    integrand_t *form) {
    const double normal = normal_stiffness(tangency, section, point);
    form->symmetric = true;
    form->rows = normal > 0 ? STRAINS + 1 : STRAINS;
    strain_operator(tangency->method, point, &form->test);
    section_stiffness(section, form->modulus);
    normal_part(point, STRAINS, &form->test);
    form->modulus[STRAINS][STRAINS] = normal;
}

/* The softer of shear and bending. */
static double cell_stiffness(const section_t *section, double size) {
    const double t = section->thickness;
    return section_shear_scale(section) * t * t / (t * t + size * size);
}

void form_idle_rotation(const section_t *section, double size, integrand_t *form) {
    form->rows = STRAINS + 1;
    form->modulus[STRAINS][STRAINS] = 0.1 * cell_stiffness(section, size);
}

void cut_cell_springs(const section_t *section, double size, double stiffness[2]) {
    const double share = 1e-2;
    stiffness[0] = share * cell_stiffness(section, size);
    stiffness[1] = share * section_shear_scale(section) * section->thickness * section->thickness;
}

void form_mass(rm_tangent_t method, const section_t *section, const local_geometry_t *point, integrand_t *form) {
    jet_t columns[3];
    double inertia[3];
    tangent_columns(method, point, columns);
    section_inertia(section, inertia);
    form->symmetric = true;
    form->rows = 5;
    vec_copy(point->n.d[JET_VALUE], form->test.row[4][JET_VALUE]);
    form->modulus[4][4] = inertia[0];
    for (int a = 0; a < 2; a++) {
        vec_copy(point->e[a], form->test.row[a][JET_VALUE]);
        for (int k = 0; k < 3; k++)
            form->test.row[2 + a][JET_VALUE][U_FIELDS + k] = dot(point->e[a], columns[k].d[JET_VALUE]);
        form->modulus[a][a] = inertia[0];
        form->modulus[a][2 + a] = form->modulus[2 + a][a] = inertia[1];
        form->modulus[2 + a][2 + a] = inertia[2];
    }
}

void form_prestress(const tensor2_t *forces, integrand_t *form) {
    form->symmetric = true;
    form->rows = 2 * U_FIELDS;
    for (int k = 0; k < U_FIELDS; k++)
        for (int a = 0; a < 2; a++) {
            form->test.row[2 * k + a][JET_D1 + a][k] = 1;
            for (int b = 0; b < 2; b++)
                form->modulus[2 * k + a][2 * k + b] = -forces->c[a][b];
        }
}

void form_foundation(const double stiffness[2], const local_geometry_t *point, integrand_t *form) {
    form->symmetric = true;
    form->rows = 3;
    for (int m = 0; m < 3; m++) {
        vec_copy(m == 0 ? point->n.d[JET_VALUE] : point->e[m - 1], form->test.row[m][JET_VALUE]);
        form->modulus[m][m] = stiffness[m > 0];
    }
}

void form_tangency(const local_geometry_t *point, integrand_t *form) {
    form->rows = 1;
    normal_part(point, 0, &form->test);
    form->trial.row[0][JET_VALUE][0] = 1;
    form->modulus[0][0] = 1;
}

void form_multiplier_damping(const section_t *section, integrand_t *form) {
    form->symmetric = true;
    form->rows = 1;
    form->test.row[0][JET_VALUE][0] = 1;
    form->modulus[0][0] = -1 / (DAMPING * section_shear_scale(section));
}

/* A boundary layer resists a twist with about G t^2 / 4, so at a right angle this changes next to nothing. */
static double drilling_stiffness(const section_t *section) {
    return 1e-3 * section_shear_scale(section) * section->thickness;
}

void form_drilling(const section_t *section, const local_geometry_t *point, const double tangent[3],
                   integrand_t *form) {
    double conormal[3];
    cross(point->n.d[JET_VALUE], tangent, conormal);
    form->symmetric = true;
    form->rows = 1;
    normal_part(point, 0, &form->test);
    for (int a = 0; a < 2; a++)
        vec_scale(-dot(tangent, point->e[a]), conormal, form->test.row[0][JET_D1 + a]);
    form->modulus[0][0] = drilling_stiffness(section);
}

double twist_compliance(const section_t sections[2], const local_geometry_t *a, const local_geometry_t *b) {
    double sine[3];
    cross(a->n.d[JET_VALUE], b->n.d[JET_VALUE], sine);
    return dot(sine, sine) / (drilling_stiffness(&sections[0]) + drilling_stiffness(&sections[1]));
}
