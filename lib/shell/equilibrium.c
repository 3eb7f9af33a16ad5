/* The divergences of the resultants, from their exact slopes. */
#include "shell/equilibrium.h"

#include "shell/thermal_strain.h"

/* Puts the mixed formulation's own membrane and shear forces in place of those from the strains. */
static void replace_forces(const double forces[STRAINS], resultants_t *resultants) {
    const tensor2_t membrane = symmetric_tensor(forces + MEMBRANE);
    for (int a = 0; a < 2; a++) {
        resultants->q[a] = forces[SHEAR + a];
        for (int b = 0; b < 2; b++)
            resultants->n_real.c[a][b] += membrane.c[a][b] - resultants->n_effective.c[a][b];
    }
}

/* For a tangential tensor, div A = (D_b A_ab) e_a - (H : A) n. And n . div q = D_a (q . n)_a. */
void equilibrium(const section_t *section, const section_slope_t slopes[2], const local_geometry_t *point,
                 const motion_t *motion, const double (*forces)[STRAINS], double force[3], double moment[3]) {
    double strain[STRAINS];
    strain_of(point, motion, strain);
    subtract_free_strain(section, point, strain);
    resultants_t here = section_resultants(section, point, strain);
    if (forces)
        replace_forces(forces[JET_VALUE], &here);
    const tensor2_t H = point_weingarten(point);
    double tangential[2] = {0};
    double normal = 0;
    double couple[2] = {-here.q[0], -here.q[1]};
    for (int b = 0; b < 2; b++) {
        double rate[STRAINS];
        strain_slope(point, motion, b, rate);
        subtract_free_strain_slope(section, &slopes[b], point, b, rate);
        resultants_t slope = section_resultants_slope(section, &slopes[b], point, strain, rate, b);
        if (forces)
            replace_forces(forces[JET_D1 + b], &slope);
        normal += slope.q[b];
        for (int a = 0; a < 2; a++) {
            tangential[a] += slope.n_real.c[a][b] + H.c[a][b] * here.q[b];
            normal -= H.c[a][b] * here.n_real.c[a][b];
            couple[a] += slope.m.c[a][b];
        }
    }
    vector_to_global(point, tangential, force);
    vec_add(normal, point->n.d[JET_VALUE], force);
    vector_to_global(point, couple, moment);
}
