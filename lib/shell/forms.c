/* The operators and moduli of the forms, and the sizes of their penalties and stabilisations. */
#include "shell/forms.h"

/* In units of G t. It keeps the projected method's matrix regular, and is too soft to lock. */
static const double PROJECTED_STABILISATION = 1e-2;
/* In units of G t: the stiffness that a damped multiplier still has, which is as good as rigid. */
static const double DAMPED_MULTIPLIER_STIFFNESS = 1e4;
/* A penalty stands for the multiplier -H : m, and changes the energy by about (t H)^2 G t / (5 alpha). A stiff one
 * locks. So the default, with this factor on (t H)^2 G t, is just stiff enough for an error under 1e-5. */
static const double CURVATURE_PENALTY = 3e4;
/* Of a cell's stiffness: about what bending puts on the other two components of the rotation. */
static const double IDLE_ROTATION_SHARE = 0.1;
/* Of a cell's stiffness. Cut cells are stabilised only to keep the matrix regular, as the supports need none. */
static const double CUT_CELL_SHARE = 1e-2;
/* In units of G t^2. A boundary layer resists a twist with about 1/4, so at a right angle this changes next to
 * nothing. */
static const double DRILLING_STIFFNESS = 1e-3;

/* An offset e adds to the moment, as if t^2 were greater by 12 e^2. */
static double default_penalty(const section_t *section, const local_geometry_t *point) {
    const double t = section->thickness;
    const double e = section->offset.distance;
    const double *h1 = point->n.d[JET_D1];
    const double *h2 = point->n.d[JET_D2];
    return section_shear_scale(section) *
           (1 + CURVATURE_PENALTY * (t * t + 12 * e * e) * (dot(h1, h1) + dot(h2, h2)));
}

/* The stabilisations hold a normal part that nothing else does. They are consistent, as the exact one is zero. */
static double normal_stiffness(const tangency_t *tangency, const section_t *section,
                               const local_geometry_t *point) {
    if (tangency->method == RM_TANGENT_PENALTY)
        return tangency->penalty > 0 ? tangency->penalty : default_penalty(section, point);
    if (tangency->method == RM_TANGENT_PROJECTED)
        return PROJECTED_STABILISATION * section_shear_scale(section);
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

/* Returns the softer of shear and bending over a cell of this size. */
static double cell_stiffness(const section_t *section, double size) {
    const double t = section->thickness;
    return section_shear_scale(section) * t * t / (t * t + size * size);
}

void form_idle_rotation(const section_t *section, double size, integrand_t *form) {
    form->rows = STRAINS + 1;
    form->modulus[STRAINS][STRAINS] = IDLE_ROTATION_SHARE * cell_stiffness(section, size);
}

void cut_cell_springs(const section_t *section, double size, double stiffness[2]) {
    stiffness[0] = CUT_CELL_SHARE * cell_stiffness(section, size);
    stiffness[1] = CUT_CELL_SHARE * section_shear_scale(section) * section->thickness * section->thickness;
}

/* I_0 u . u + 2 I_1 u . w + I_2 w . w, with I_k the integral of the density times zeta^k. */
void form_mass(rm_tangent_t method, const section_t *section, const local_geometry_t *point, integrand_t *form) {
    enum { U_TANGENTIAL = 0, W_TANGENTIAL = 2, U_NORMAL = 4, ROWS };
    jet_t columns[3];
    double inertia[3];
    tangent_columns(method, point, columns);
    section_inertia(section, inertia);
    form->symmetric = true;
    form->rows = ROWS;
    vec_copy(point->n.d[JET_VALUE], form->test.row[U_NORMAL][JET_VALUE]);
    form->modulus[U_NORMAL][U_NORMAL] = inertia[0];
    for (int a = 0; a < 2; a++) {
        const int u = U_TANGENTIAL + a;
        const int w = W_TANGENTIAL + a;
        vec_copy(point->e[a], form->test.row[u][JET_VALUE]);
        for (int k = 0; k < 3; k++)
            form->test.row[w][JET_VALUE][U_FIELDS + k] = dot(point->e[a], columns[k].d[JET_VALUE]);
        form->modulus[u][u] = inertia[0];
        form->modulus[u][w] = inertia[1];
        form->modulus[w][u] = inertia[1];
        form->modulus[w][w] = inertia[2];
    }
}

void form_foundation(const double stiffness[2], const local_geometry_t *point, integrand_t *form) {
    form->symmetric = true;
    form->rows = 3;
    vec_copy(point->n.d[JET_VALUE], form->test.row[0][JET_VALUE]);
    form->modulus[0][0] = stiffness[0];
    for (int a = 0; a < 2; a++) {
        vec_copy(point->e[a], form->test.row[1 + a][JET_VALUE]);
        form->modulus[1 + a][1 + a] = stiffness[1];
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
    form->modulus[0][0] = -1 / (DAMPED_MULTIPLIER_STIFFNESS * section_shear_scale(section));
}

static double drilling_stiffness(const section_t *section) {
    return DRILLING_STIFFNESS * section_shear_scale(section) * section->thickness;
}

/* The one row is rotation . n - conormal . D_tangent u. */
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
