/* Gradients against central differences of whole solves, on a fixed mesh, along a random change of the design. */
#include "adjoints.h"

#include <stdlib.h>

enum { ROOT = 1, TIP, PLIES = 3, MOST_PATCHES = 2, MOST_VARIABLES = MOST_PATCHES * PLIES };

static const double LENGTH = 2;
static const double RADIUS = 2;
static const double THICKNESS = 0.06;
static const double YOUNG = 1e5;
/* Of the change. It leaves about 1e-8 from truncation, and less from the rounding of the solves. */
static const double STEP = 1e-4;

/* ---- Cantilevers from y = 0 to LENGTH, whose tip has a point above x = 0 */

typedef enum { WHOLE, TRIMMED, LEVEL_SET, KINKED, TIED, SPLIT, SHELL_KINDS } shell_kind_t;
typedef enum { CONSTANT, LAMINATE_THICKNESSES, LAMINATE_ANGLES, CALLBACK_SAMPLES, CALLBACK_SHIFT } section_kind_t;

typedef struct {
    shell_kind_t kind;
    section_kind_t section;
    bool locking_free;
    int patches;
    rm_problem_t *problem;
    double change[MOST_VARIABLES]; /* of each variable, along which the differences are taken */
    double amount;                 /* of that change, at present */
} design_t;

static double cylinder_level(const double x[3]) {
    return hypot(x[0], x[2]) - RADIUS;
}

/* It leaves slivers of the middle element, which get ghost penalties. */
static double hole(const double x[3]) {
    return 0.33 - hypot(x[0] + 0.03, x[1] - 0.98);
}

static int slanted_line(void *context, int count, const double *x, double *value) {
    (void)context;
    for (int i = 0; i < count; i++)
        value[i] = x[3 * i + 1] + 0.4 * x[3 * i] - 0.9;
    return 0;
}

static rm_geometry_t *cantilever_geometry(shell_kind_t kind) {
    if (kind == LEVEL_SET)
        return level_geometry(VEC(-0.7, 0.7, 0, LENGTH, 1.7, 2.2), cylinder_level);
    rm_geometry_t *geometry = new_geometry();
    if (kind == KINKED || kind == TIED) {
        const spline_t left = parallelogram(VEC(-0.7, 0, RADIUS - 0.03), VEC(0.7, 0, 0.03), VEC(0, LENGTH, 0));
        const spline_t right = parallelogram(VEC(0, 0, RADIUS), VEC(0.6, 0, -0.03), VEC(0, LENGTH, 0));
        OK(add_spline(geometry, &left));
        OK(add_spline(geometry, &right));
        return geometry;
    }
    const spline_t panel = cylinder(RADIUS, -0.35, 0.3, 0, LENGTH);
    OK(add_spline(geometry, &panel));
    if (kind == TRIMMED)
        add_bound(geometry, hole);
    if (kind == SPLIT)
        OK(rm_geometry_add_line(geometry, 0, slanted_line, NULL, 0));
    return geometry;
}

static double thickness_wave(const double x[3], int patch) {
    return THICKNESS * (1 + 0.5 * sin(3 * x[0] + 2 * x[1] + patch));
}

static int varying_thickness(void *context, const rm_points_t *at, double *values) {
    const design_t *design = context;
    for (int i = 0; i < at->count; i++) {
        const double *x = at->x + 3 * i;
        const int patch = at->patch[i];
        const double change = design->section == CALLBACK_SHIFT ? design->change[patch] : thickness_wave(x, patch);
        values[i] = THICKNESS * (1.2 - 0.2 * x[1] + 0.1 * x[0] * x[0]) + design->amount * change;
    }
    return 0;
}

static void set_laminate(const design_t *design, int patch) {
    rm_ply_t plies[PLIES];
    for (int k = 0; k < PLIES; k++) {
        plies[k] = (rm_ply_t){THICKNESS * (0.2 + 0.1 * k),
                              70 - 50 * k + 10 * patch,
                              2 * YOUNG,
                              0.2 * YOUNG,
                              0.3,
                              0.1 * YOUNG,
                              0.08 * YOUNG,
                              0.05 * YOUNG,
                              1 + k,
                              1e-5,
                              1e-4};
        double *variable = design->section == LAMINATE_ANGLES ? &plies[k].degrees : &plies[k].thickness;
        *variable += design->amount * design->change[patch * PLIES + k];
    }
    OK(rm_problem_set_laminate(design->problem, patch, PLIES, plies));
    OK(rm_problem_set_strengths(design->problem, patch, 5, VEC(900, 700, 60, 150, 80)));
}

static bool is_laminate(const design_t *design) {
    return design->section == LAMINATE_THICKNESSES || design->section == LAMINATE_ANGLES;
}

static void set_amount(design_t *design, double amount) {
    design->amount = amount;
    for (int patch = 0; patch < design->patches; patch++)
        if (is_laminate(design))
            set_laminate(design, patch);
        else if (design->section == CONSTANT)
            OK(rm_problem_set_thickness(design->problem, patch,
                                        THICKNESS * (1 + 0.3 * patch) + amount * design->change[patch]));
        else
            OK(rm_problem_set_thickness_fn(design->problem, patch, varying_thickness, design));
}

/* It has no support and no load yet. */
static void make_cantilever(design_t *design) {
    describe_case("shell %d, section %d, locking-free %d", design->kind, design->section, design->locking_free);
    rm_geometry_t *geometry = cantilever_geometry(design->kind);
    tag_plane(geometry, 1, 0, ROOT);
    tag_plane(geometry, 1, LENGTH, TIP);
    rm_problem_t *problem = new_problem(geometry, YOUNG, 0.3, THICKNESS);
    design->problem = problem;
    design->patches = design->kind == KINKED || design->kind == TIED ? 2 : 1;
    OK(rm_problem_set_expansion(problem, RM_ALL, 1e-4));
    OK(rm_problem_set_strengths(problem, RM_ALL, 1, VEC(100)));
    OK(rm_problem_set_locking_free(problem, design->locking_free));
    OK(rm_problem_set_mesh(problem, RM_ALL, 2, design->patches == 2 ? 1 : 3, 3));
    if (design->kind == TIED)
        OK(rm_problem_set_mesh(problem, 1, 2, 2, 4));
    const double size = design->section == LAMINATE_ANGLES ? 30 : THICKNESS / 2;
    for (int k = 0; k < MOST_VARIABLES; k++)
        design->change[k] = size * random_between(0.3, 1);
    set_amount(design, 0);
}

/* ---- The comparison */

/* Writes the derivative along the change, and the sum of the sizes of its parts. */
static void along_change(const design_t *design, const rm_solution_t *adjoint, double sums[2]) {
    rm_design_t kind = design->section == LAMINATE_ANGLES ? RM_DESIGN_PLY_ANGLES : RM_DESIGN_THICKNESS;
    int count = design->patches * (is_laminate(design) ? PLIES : 1);
    const rm_points_t *points = NULL;
    if (design->section == CALLBACK_SAMPLES) {
        OK(rm_solution_thickness_samples(adjoint, &points));
        kind = RM_DESIGN_THICKNESS_SAMPLES;
        count = points->count;
    }
    double *gradient = calloc((size_t)count, sizeof *gradient);
    at_test_end(free, gradient);
    OK(rm_solution_gradient(adjoint, kind, RM_ALL, count, gradient));
    sums[0] = 0;
    sums[1] = 0;
    for (int i = 0; i < count; i++) {
        const double change = points ? thickness_wave(points->x + 3 * i, points->patch[i]) : design->change[i];
        sums[0] += gradient[i] * change;
        sums[1] += fabs(gradient[i] * change);
    }
    if (points) /* those of single samples may cancel by orders of magnitude */
        sums[1] = fabs(sums[0]);
}

typedef rm_solution_t *(*analysis_fn)(rm_problem_t *problem);

typedef struct {
    rm_response_t kind;
    double arguments[6];
} asked_response_t;

static void expect_gradients(design_t *design, analysis_fn analyse, int count, const asked_response_t *responses) {
    double differences[RM_RESPONSE_EIGENVALUE + 1] = {0};
    for (int side = -1; side <= 1; side += 2) {
        set_amount(design, side * STEP);
        const rm_solution_t *solution = analyse(design->problem);
        for (int r = 0; r < count; r++) {
            const rm_solution_t *adjoint =
                adjoint_of(design->problem, solution, responses[r].kind, responses[r].arguments);
            differences[r] += side * result(adjoint, RM_RESULT_RESPONSE) / (2 * STEP);
        }
    }
    set_amount(design, 0);
    const rm_solution_t *solution = analyse(design->problem);
    for (int r = 0; r < count; r++) {
        const rm_solution_t *adjoint =
            adjoint_of(design->problem, solution, responses[r].kind, responses[r].arguments);
        double sums[2];
        along_change(design, adjoint, sums);
        const double rounding = 1e-11 * fabs(result(adjoint, RM_RESULT_RESPONSE));
        NEAR(sums[0], differences[r], 1e-6 * sums[1] + rounding);
    }
    release_test_objects();
}

static void expect_static_gradients(design_t *design) {
    const asked_response_t responses[] = {{RM_RESPONSE_MASS, {0}},
                                          {RM_RESPONSE_ENERGY, {0}},
                                          {RM_RESPONSE_DISPLACEMENT, {0, LENGTH, RADIUS, 1, 2, 3}},
                                          {RM_RESPONSE_FAILURE, {8}}};
    expect_gradients(design, solve, COUNT(responses), responses);
}

static void expect_eigenvalue_gradient(design_t *design, analysis_fn analyse) {
    expect_gradients(design, analyse, 1, &(asked_response_t){RM_RESPONSE_EIGENVALUE, {0}});
}

static rm_solution_t *second_vibration(rm_problem_t *problem) {
    return vibrate(problem, 2).mode[1];
}

static rm_solution_t *first_buckling(rm_problem_t *problem) {
    return buckle(problem, 1).mode[0];
}

/* ---- Statics */

static void leaning_gravity(const double x[3], const double normal[3], double *values) {
    (void)normal;
    values[0] = 0.2 * x[1];
    values[2] = -0.5;
}

/* All that depends on the section, and some that does not. */
static void add_every_load(rm_problem_t *problem) {
    OK(rm_problem_set_offset(problem, 0, 0.01));
    OK(rm_problem_add_support(problem, ROOT, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_motion(problem, TIP, RM_FIX_UX, VEC(2e-4, 0, 0, 0, 0, 0)));
    OK(rm_problem_add_foundation(problem, 0, 0.5, 0.2));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_GRAVITY, RM_ALL, call_value_fn, value_context(leaning_gravity, 3)));
    OK(rm_problem_add_load(problem, RM_LOAD_SPIN, 0, VEC(0, 0, 1, 0.3, 0.1, 0.2)));
    OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, RM_ALL, VEC(0.5, 8)));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, 0, VEC(-0.02)));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_MOMENT, TIP, VEC(0, 0.01, 0)));
}

static void expect_under_every_load(shell_kind_t kind, bool locking_free) {
    for (section_kind_t section = CONSTANT; section <= CALLBACK_SHIFT; section++) {
        design_t design = {.kind = kind, .section = section, .locking_free = locking_free};
        make_cantilever(&design);
        add_every_load(design.problem);
        expect_static_gradients(&design);
    }
}

TEST(static_gradients_on_whole_and_trimmed_patches) {
    expect_under_every_load(WHOLE, false);
    expect_under_every_load(TRIMMED, false);
}

TEST(static_gradients_across_joints_and_lines) {
    expect_under_every_load(KINKED, false);
    expect_under_every_load(TIED, false);
    expect_under_every_load(SPLIT, false);
}

TEST(static_gradients_on_a_level_set) {
    expect_under_every_load(LEVEL_SET, false);
}

TEST(static_gradients_without_locking) {
    expect_under_every_load(TRIMMED, true);
    expect_under_every_load(TIED, true);
}

TEST(static_gradients_by_every_tangent_method) {
    for (rm_tangent_t method = RM_TANGENT_COVARIANT; method <= RM_TANGENT_PROJECTED; method++)
        for (int offset = -1; offset <= (method == RM_TANGENT_LAGRANGE ? 1 : -1); offset++) {
            design_t design = {.section = offset == 0 ? LAMINATE_THICKNESSES : CONSTANT};
            make_cantilever(&design);
            describe_case("method %d, offset %d", method, offset);
            OK(rm_problem_set_tangent_method(design.problem, method));
            OK(rm_problem_set_multiplier_degree_offset(design.problem, offset));
            add_every_load(design.problem);
            expect_static_gradients(&design);
        }
}

TEST(static_gradients_of_a_free_shell_and_with_a_shear_factor) {
    design_t design = {.kind = TIED, .section = LAMINATE_ANGLES};
    make_cantilever(&design);
    OK(rm_problem_set_shear_factor(design.problem, 0.7));
    OK(rm_problem_allow_rigid_motion(design.problem, 1));
    OK(rm_problem_add_load(design.problem, RM_LOAD_TEMPERATURE, 1, VEC(1, 8)));
    expect_static_gradients(&design);
}

/* ---- Connectors */

static const double HOOK[3] = {0.1, LENGTH + 0.4, RADIUS + 0.1};

/* A moment about the tip's line goes by the radius of gyration. */
static void add_hook(rm_problem_t *problem, rm_connector_t kind) {
    OK(rm_problem_add_support(problem, ROOT, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_connector(problem, TIP, HOOK, kind));
    OK(rm_problem_add_point_mass(problem, HOOK, 0.05, VEC(1e-3, 0, 0, 0, 1e-3, 0, 0, 0, 1e-3)));
    OK(rm_problem_add_point_spring(problem, HOOK, RM_FIX_UZ, 0.3));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(0, -0.3, -0.1)));
    OK(rm_problem_add_point_force(problem, HOOK, VEC(0.01, -0.1, 0.02)));
}

TEST(gradients_with_connectors_and_point_masses) {
    for (rm_connector_t kind = RM_CONNECTOR_RIGID; kind <= RM_CONNECTOR_DISTRIBUTING; kind++)
        for (int k = 0; k < 4; k++) {
            design_t design = {.kind = TIED, .section = k == 0 ? CALLBACK_SAMPLES : CONSTANT};
            make_cantilever(&design);
            add_hook(design.problem, kind);
            if (k == 3)
                OK(rm_problem_hold_loads(design.problem));
            const asked_response_t at_hook[] = {{RM_RESPONSE_DISPLACEMENT, {HOOK[0], HOOK[1], HOOK[2], 0, 0, 1}},
                                                {RM_RESPONSE_ENERGY, {0}}};
            if (k < 2)
                expect_gradients(&design, solve, COUNT(at_hook), at_hook);
            else
                expect_eigenvalue_gradient(&design, k == 2 ? first_buckling : second_vibration);
        }
}

/* ---- Modes */

static void add_preload(rm_problem_t *problem) {
    OK(rm_problem_set_offset(problem, 0, 0.01));
    OK(rm_problem_add_support(problem, ROOT, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_SPIN, RM_ALL, VEC(0, 0, RADIUS, 0, 0, 2)));
    OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, RM_ALL, VEC(1, 4)));
    OK(rm_problem_add_load(problem, RM_LOAD_FOLLOWER_PRESSURE, RM_ALL, VEC(0.02)));
    OK(rm_problem_hold_loads(problem));
}

/* Each kind of shell with one kind of section, and two of them without locking. */
static const design_t MODAL_DESIGNS[] = {{.kind = WHOLE, .section = LAMINATE_ANGLES, .locking_free = true},
                                         {.kind = TRIMMED, .section = CONSTANT, .locking_free = true},
                                         {.kind = LEVEL_SET, .section = CONSTANT},
                                         {.kind = KINKED, .section = CALLBACK_SHIFT},
                                         {.kind = TIED, .section = LAMINATE_THICKNESSES},
                                         {.kind = SPLIT, .section = CALLBACK_SAMPLES}};

TEST(gradients_of_frequencies_with_and_without_a_preload) {
    for (int k = 0; k < COUNT(MODAL_DESIGNS); k++)
        for (int preloaded = 0; preloaded < 2; preloaded++) {
            design_t design = MODAL_DESIGNS[k];
            make_cantilever(&design);
            if (preloaded)
                add_preload(design.problem);
            else
                OK(rm_problem_add_support(design.problem, ROOT, RM_SUPPORT_CLAMPED));
            expect_eigenvalue_gradient(&design, second_vibration);
        }
}

TEST(gradients_of_buckling_factors_follow_the_prestress_and_the_preload) {
    for (int k = 0; k < COUNT(MODAL_DESIGNS); k++) {
        design_t design = MODAL_DESIGNS[k];
        make_cantilever(&design);
        add_preload(design.problem);
        OK(rm_problem_add_load(design.problem, RM_LOAD_GRAVITY, RM_ALL, VEC(0, -1, 0)));
        OK(rm_problem_add_load(design.problem, RM_LOAD_TEMPERATURE, 0, VEC(0.1, 0)));
        OK(rm_problem_add_load(design.problem, RM_LOAD_SPIN, RM_ALL, VEC(0, 3, RADIUS, 0.3, 0, 0)));
        OK(rm_problem_add_motion(design.problem, TIP, RM_FIX_UY, VEC(0, -1e-5, 0, 0, 0, 0)));
        expect_eigenvalue_gradient(&design, first_buckling);
    }
}

static rm_solution_t *first_elastic_vibration(rm_problem_t *problem) {
    return vibrate(problem, 7).mode[6];
}

TEST(gradient_of_a_free_shells_frequency) {
    for (int preloaded = 0; preloaded < 2; preloaded++) {
        design_t design = {.kind = KINKED, .section = CONSTANT};
        make_cantilever(&design);
        if (preloaded) {
            OK(rm_problem_add_load(design.problem, RM_LOAD_TEMPERATURE, 0, VEC(5, 0)));
            OK(rm_problem_hold_loads(design.problem));
        }
        expect_eigenvalue_gradient(&design, first_elastic_vibration);
    }
}
