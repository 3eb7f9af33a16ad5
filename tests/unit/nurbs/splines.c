/* Spline surfaces, against their definition. */
#include "shells.h"

#include "nurbs/gauss.h"
#include "nurbs/refine.h"
#include "nurbs/validate.h"
#include "trim/locator.h"

/* Unclamped or clamped, in any range, with repeats. */
static spline_t random_spline(void) {
    spline_t spline = {0};
    for (int d = 0; d < 2; d++) {
        const int p = spline.degree[d] = (int)random_between(1, 6),
                  size = spline.size[d] = p + (int)random_between(1, 4);
        const bool clamped = random_between(0, 1) < 0.5;
        const double unit = pow(10, random_between(-3, 3));
        spline.knots[d][0] = unit * random_between(-5, 5);
        for (int i = 1; i <= size + p; i++) {
            const bool repeat = i > p && i <= size ? i > p + 1 && i < size && i % 2 && p > 1 : clamped;
            spline.knots[d][i] = spline.knots[d][i - 1] + (repeat ? 0 : unit * random_between(0.1, 1));
        }
    }
    for (int i = 0; i < spline.size[0] * spline.size[1]; i++) {
        const int row = i / spline.size[0];
        vec_copy(VEC(i % spline.size[0], row, random_between(-1, 1)), spline.points[i]);
        spline.weights[i] = random_between(0.5, 2);
    }
    return spline;
}

/* The definition, by recursion. */
static double b_spline(const double *knots, int degree, double t) {
    if (degree == 0)
        return t >= knots[0] && t < knots[1];
    const double left = knots[degree] - knots[0], right = knots[degree + 1] - knots[1];
    return (left > 0 ? (t - knots[0]) / left * b_spline(knots, degree - 1, t) : 0) +
           (right > 0 ? (knots[degree + 1] - t) / right * b_spline(knots + 1, degree - 1, t) : 0);
}

static values_t by_definition(const spline_t *spline, const double param[2]) {
    values_t x = {{0}};
    double sum = 0;
    for (int i = 0; i < spline->size[0] * spline->size[1]; i++) {
        const double weight = spline->weights[i] *
                              b_spline(spline->knots[0] + i % spline->size[0], spline->degree[0], param[0]) *
                              b_spline(spline->knots[1] + i / spline->size[0], spline->degree[1], param[1]);
        vec_add(weight, spline->points[i], x.v);
        sum += weight;
    }
    vec_scale(1 / sum, x.v, x.v);
    return x;
}

static surface_t make_surface(pool_t *pool, const spline_t *s) {
    surface_t surface;
    OK(surface_from_data(pool,
                         &(nurbs_data_t){{s->degree[0], s->degree[1]},
                                         {s->size[0], s->size[1]},
                                         {s->knots[0], s->knots[1]},
                                         s->points[0],
                                         s->weights},
                         &surface));
    return surface;
}

static location_t random_location(const surface_t *surface) {
    double param[2];
    for (int d = 0; d < 2; d++)
        param[d] = random_between(basis_start(&surface->basis[d]), basis_end(&surface->basis[d]));
    return surface_location(surface, param);
}

static basis_t finer_basis(pool_t *pool, const basis_t *basis, int raised) {
    double breaks[32];
    int repeats[32];
    for (int i = 0; i <= 3 * basis->spans; i++) {
        breaks[i] = i % 3 ? lerp(basis->breaks + i / 3, i % 3 == 1 ? 1e-3 : 0.6) : basis->breaks[i / 3];
        repeats[i] = i % 3 || i == 0 || i == 3 * basis->spans ? i % 3 : basis_repeats(basis, i / 3) + raised;
        repeats[i] = min_int(repeats[i], basis->degree + raised);
    }
    basis_t finer;
    OK(basis_from_breaks(pool, basis->degree + raised, 3 * basis->spans, breaks, repeats, &finer));
    return finer;
}

TEST(clamping_insertion_and_elevation_keep_the_surface) {
    for (int trial = 0; trial < 100; trial++) {
        SCRATCH(pool);
        const spline_t spline = random_spline();
        const surface_t clamped = make_surface(&pool, &spline);
        const basis_t finer[2] = {finer_basis(&pool, &clamped.basis[0], trial % 7),
                                  finer_basis(&pool, &clamped.basis[1], trial % 3)};
        surface_t refined;
        OK(surface_refine(&pool, &clamped, finer, &refined));
        for (int i = 0; i < 10; i++) {
            const location_t location = random_location(&refined);
            partials_t at;
            surface_eval(&refined, &location, 0, &at);
            ALL_NEAR(at.d[D_0], by_definition(&spline, location.param).v, 3, 1e-13);
        }
    }
}

TEST(partials_are_the_slopes_of_the_order_below) {
    static const int along[2][6] = {{D_R, D_RR, D_RS, D_RRR, D_RRS, D_RSS}, {D_S, D_RS, D_SS, D_RRS, D_RSS, D_SSS}};
    for (int trial = 0; trial < 40; trial++) {
        SCRATCH(pool);
        const spline_t spline = random_spline();
        const surface_t surface = make_surface(&pool, &spline);
        const int d = trial % 2;
        const double step = 1e-6 * basis_range(&surface.basis[d]);
        location_t location = random_location(&surface);
        partials_t at[3];
        for (int k = 0; k < 3; k++) {
            surface_eval(&surface, &location, 3, &at[k]);
            location.param[d] += step;
        }
        for (int i = 0; i < 6; i++) {
            double slope[3];
            vec_sub(at[2].d[i], at[0].d[i], slope);
            vec_scale(1 / (2 * step), slope, slope);
            ALL_NEAR(at[1].d[along[d][i]], slope, 3, 1e-6 * norm(slope) + 1e-12 * norm(at[1].d[i]) / step);
        }
    }
}

TEST(gauss_rules_integrate_polynomials) {
    for (int count = 1; count <= MAX_GAUSS; count++) {
        const gauss_t rule = gauss_rule(count);
        for (int power = 0; power < 2 * count; power++) {
            double integral = 0;
            for (int q = 0; q < count; q++)
                integral += rule.weight[q] * pow(rule.point[q], power);
            CLOSE(integral, 1.0 / (power + 1), 1e-13);
        }
    }
}

TEST(no_sampled_point_is_nearer_than_the_nearest) {
    for (int trial = 0; trial < 30; trial++) {
        SCRATCH(pool);
        const spline_t spline = trial == 0 ? sphere_zone(2, 0, 2 * M_PI, -M_PI / 2, M_PI / 2) : random_spline();
        const surface_t surface = make_surface(&pool, &spline), *surfaces = &surface;
        locator_t locator;
        partials_t samples[200];
        OK(locator_create(&pool, 1, &surfaces, NULL, &locator));
        for (int i = 0; i < COUNT(samples); i++) {
            const location_t location = random_location(&surface);
            surface_eval(&surface, &location, 0, &samples[i]);
            NEAR(locator_nearest(&locator, samples[i].d[D_0]).distance, 0, 1e-9);
        }
        for (int k = 0; k < 20; k++) {
            const double x[3] = {random_between(-2, 8), random_between(-2, 8), random_between(-3, 3)};
            const double nearest = locator_nearest(&locator, x).distance;
            for (int i = 0; i < COUNT(samples); i++)
                EXPECT(nearest <= distance(x, samples[i].d[D_0]) + 1e-9);
        }
    }
}

TEST(areas_have_their_closed_forms) {
    CLOSE(area_of(spline_geometry(roof_spline())), 25 * 80 * DEGREES * 50, 1e-11);
    CLOSE(area_of(spline_geometry(sphere_zone(2, 0, 2 * M_PI, -M_PI / 2, M_PI / 2))), 16 * M_PI, 1e-10);
}

TEST(a_knot_of_full_multiplicity_joins_its_two_sides) {
    spline_t strip = {{1, 1}, {4, 2}, {{0, 0, 1, 1, 3, 3}, {0, 0, 1, 1}}, {{0}}, {1, 1, 2, 2, 1, 1, 2, 2}};
    for (int i = 0; i < 8; i++)
        vec_copy(VEC(VEC(0, 1, 1, 2)[i % 4], i >= 4, 0), strip.points[i]);
    rm_problem_t *problem = new_problem(spline_geometry(strip), 10, 0, 0.1);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(1, 0, 0)));
    CLOSE(displacement(solve_on(problem, 2, 2, 1), VEC(2, 0, 0)).v[0], 2, 1e-10);
    strip.points[2][2] = 0.1;
    FAILS(add_spline(new_geometry(), &strip), RM_ERROR_GEOMETRY, "torn at the knot r = 1");
}

/* Past degree 16 the B-splines of a span are so nearly dependent that rounding may decide. */
TEST(a_high_degree_solves_or_says_why_not) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 1)), 12, 0, 0.5);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_MOMENT, R_MAX, VEC(0, -1, 0)));
    for (int degree = 8; degree <= RM_MAX_DEGREE; degree += 4) {
        describe_case("degree %d", degree);
        OK(rm_problem_set_mesh(problem, RM_ALL, degree, 2, 1));
        if (degree > 16 && try_solve(problem) != RM_OK)
            FAILS(try_solve(problem), RM_ERROR_SOLVER, "rounding");
        else
            CLOSE(displacement(solve(problem), VEC(1, 0.4, 0)).v[2], 4, 1e-6);
    }
}
