#include "plates.h"

double plate_bending(double thickness) {
    return pow(thickness, 3) / (12 * 0.91);
}

double plate_shear(double thickness) {
    return 5.0 / 6 * thickness / 2.6;
}

static rm_problem_t *plate_on(const rm_geometry_t *geometry, double thickness) {
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, thickness);
    OK(rm_problem_set_material(problem, RM_ALL, 1, 0.3, 1));
    return problem;
}

rm_problem_t *navier_plate(double length, double thickness) {
    rm_problem_t *problem = plate_on(spline_geometry(rectangle(length, 1)), thickness);
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_SIMPLE | RM_FIX_R_CONORMAL));
    return problem;
}

double navier_energy(double thickness) {
    double sum = 0;
    for (int m = 1; m < 200; m += 2)
        for (int n = 1; n < 200; n += 2) {
            const double wave = M_PI * M_PI * (m * m + n * n);
            const double compliance =
                1 / (plate_bending(thickness) * wave * wave) + 1 / (plate_shear(thickness) * wave);
            sum += 32 / (pow(M_PI, 4) * m * m * n * n) * compliance;
        }
    return sum;
}

static void disc_shape(double r, double s, double x[3]) {
    x[0] = r * cos(s);
    x[1] = r * sin(s);
    x[2] = 0;
}

rm_problem_t *clamped_disc(double thickness) {
    rm_problem_t *problem = plate_on(shape_geometry(VEC(0, 1, 0, 2 * M_PI), disc_shape), thickness);
    OK(rm_problem_add_support(problem, R_MAX, RM_SUPPORT_CLAMPED));
    return problem;
}
