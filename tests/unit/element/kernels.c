/* The tuned kernels against a plain one. */
#include "shells.h"

#include "../../../src/api/handles.h"
#include "assembly/assemble.h"
#include "assembly/stiffness.h"
#include "space/quadrature_loop.h"

#include <string.h>

/* ---- The reference: a loop over points and pairs of unknowns, with the paper's 3 x 3 tensors. */

typedef struct {
    double membrane[3][3], bending[3][3], shear[3];
} strains_t;

static void grad_dir(const local_geometry_t *point, const jet_t *jet, double gradient[3][3]) {
    for (int i = 0; i < 3; i++)
        vector_to_global(point, VEC(jet->d[JET_D1][i], jet->d[JET_D2][i]), gradient[i]);
}

static strains_t strains_of(const local_geometry_t *point, const motion_t *motion) {
    const double *n = point->n.d[JET_VALUE];
    double H[3][3], du[3][3], dw[3][3];
    strains_t strains = {0};
    grad_dir(point, &point->n, H);
    grad_dir(point, &motion->u, du);
    grad_dir(point, &motion->w, dw);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            strains.shear[i] += du[j][i] * n[j] + ((i == j) - n[i] * n[j]) * motion->w.d[JET_VALUE][j];
            for (int k = 0; k < 3; k++) {
                const double P = (i == k) - n[i] * n[k], bending = H[i][k] * du[k][j] + P * dw[k][j];
                strains.membrane[i][j] += P * du[k][j] / 2;
                strains.membrane[j][i] += P * du[k][j] / 2;
                strains.bending[i][j] += bending / 2;
                strains.bending[j][i] += bending / 2;
            }
        }
    return strains;
}

static double plane_stress_work(const material_t *material, const double a[3][3], const double b[3][3]) {
    const double nu = material->poisson, mu = material->young / (2 * (1 + nu)),
                 lambda = material->young * nu / (1 - nu * nu);
    return 2 * mu * (dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2])) +
           lambda * (a[0][0] + a[1][1] + a[2][2]) * (b[0][0] + b[1][1] + b[2][2]);
}

static double work(const section_t *section, const strains_t *a, const strains_t *b) {
    const double t = section->thickness, mu = section->material.young / (2 * (1 + section->material.poisson));
    return t * plane_stress_work(&section->material, a->membrane, b->membrane) +
           t * t * t / 12 * plane_stress_work(&section->material, a->bending, b->bending) +
           5.0 / 6 * mu * t * dot(a->shear, b->shear);
}

/* At a seam or a pole, several functions share a node. */
static bool is_repeat(const int *nodes, int i) {
    for (int j = 0; j < i; j++)
        if (nodes[j] == nodes[i])
            return true;
    return false;
}

/* y += K x at one Gauss point. `unit` is all zeros. */
static void apply_at_point(const sections_t *sections, const mesh_point_t *sample, long index,
                           const double (*x)[NODE_FIELDS], double (*unit)[NODE_FIELDS], double (*y)[NODE_FIELDS]) {
    const space_t *space = sections->space;
    const section_t section = sections_at(sections, sample, index, NULL);
    motion_t motion;
    shapes_t shapes;
    motion_at(space, x, sample, FIRST_ORDER, &motion);
    const strains_t trial = strains_of(&sample->point, &motion);
    shapes_at(space, 0, &sample->location, &shapes);
    for (int i = 0; i < shapes.count; i++)
        for (int f = 0; f < space->field_blocks[SHELL_BLOCK].fields && !is_repeat(shapes.node, i); f++) {
            unit[shapes.node[i]][f] = 1;
            motion_at(space, (const double(*)[NODE_FIELDS])unit, sample, FIRST_ORDER, &motion);
            unit[shapes.node[i]][f] = 0;
            const strains_t test = strains_of(&sample->point, &motion);
            y[shapes.node[i]][f] += sample->weight * work(&section, &test, &trial);
        }
    if (!mesh_keeps_normal_rotation(sample->mesh))
        return;
    /* On a level set a spring of 0.1 G t^3 / (t^2 + h^2) holds the rotation's idle part along the normal. */
    const double t = section.thickness;
    const double h = mesh_element_size(sample->mesh, &sample->location);
    const double spring =
        0.1 * section.material.young / (2 * (1 + section.material.poisson)) * t * t * t / (t * t + h * h);
    const double *n = sample->point.n.d[JET_VALUE];
    for (int i = 0; i < shapes.count; i++)
        for (int j = 0; j < shapes.count; j++)
            vec_add(sample->weight * spring * shapes.value[i] * shapes.value[j] *
                        dot(n, x[shapes.node[j]] + U_FIELDS),
                    n, y[shapes.node[i]] + U_FIELDS);
}

typedef struct {
    const sections_t *sections;
    double (*x)[NODE_FIELDS], (*unit)[NODE_FIELDS], (*y)[NODE_FIELDS];
} product_t;

static rm_status_t apply_batch(void *context, const batch_t *batch) {
    const product_t *p = context;
    for (int i = 0; i < batch->count; i++)
        apply_at_point(p->sections, &batch->mesh_points[i], batch_index(batch, i),
                       (const double(*)[NODE_FIELDS])p->x, p->unit, p->y);
    return RM_OK;
}

/* ---- The comparison */

static blocks_t assembled(pool_t *pool, const sections_t *sections, const kernel_t *kernel, int threads) {
    const host_t host = {.threads = threads};
    cliques_t cliques = {0};
    blocks_t matrix;
    term_t terms[MAX_TERMS];
    OK(element_cliques(pool, NULL, sections->space, &cliques));
    OK(matrix_create(pool, &(run_t){.host = &host}, sections->space, &cliques, &matrix));
    OK(blocks_allocate_values(pool, &(run_t){.host = &host}, &matrix));
    OK(assemble(&(run_t){.host = &host}, kernel, sections->space, stiffness_terms(sections, terms), terms,
                &matrix));
    return matrix;
}

static void wavy_thickness(const double x[3], const double n[3], double *t) {
    (void)n;
    *t = 0.5 + 0.1 * sin(x[0] + x[1]);
}

static const sections_t *sections_of(const rm_geometry_t *geometry, rm_tangent_t method, int degree, int elements_r,
                                     int elements_s) {
    rm_problem_t *problem = new_problem(geometry, 7, 0.3, 1);
    OK(rm_problem_set_thickness_fn(problem, 0, call_value_fn, value_context(wavy_thickness, 1)));
    OK(rm_problem_set_tangent_method(problem, method));
    OK(rm_problem_allow_rigid_motion(problem, 1));
    return &solve_on(problem, degree, elements_r, elements_s)->data.sections;
}

static const sections_t *sections_on(spline_t spline, rm_tangent_t method, int degree, int elements_r,
                                     int elements_s) {
    return sections_of(spline_geometry(spline), method, degree, elements_r, elements_s);
}

static void expect_reference_product(const sections_t *sections) {
    const int size = sections->space->node_count * NODE_FIELDS;
    SCRATCH(pool);
    product_t reference = {sections, pool_alloc(&pool, size, sizeof(double)),
                           pool_alloc(&pool, size, sizeof(double)), pool_alloc(&pool, size, sizeof(double))};
    for (int i = 0; i < size; i++)
        reference.x[i / NODE_FIELDS][i % NODE_FIELDS] = random_between(-1, 1);
    OK(for_quadrature_points(sections->space, 0, apply_batch, &reference));
    const kernel_t *kernels[3];
    for (int k = usable_kernels(kernels) - 1; k >= 0; k--) {
        describe_case("%s kernel", kernels[k]->name);
        const blocks_t matrix = assembled(&pool, sections, kernels[k], 1);
        double *product = pool_alloc(&pool, size, sizeof(double));
        blocks_multiply(&matrix, NODE_FIELDS, (const double *)reference.x, product);
        ALL_CLOSE(product, (const double *)reference.y, size, 1e-12);
    }
}

TEST(each_kernel_matches_the_reference) {
    for (int degree = 2; degree <= 6; degree++)
        expect_reference_product(sections_on(sphere_zone(2, 0, 2, 0.1, 1), RM_TANGENT_NODAL, degree, 4, 3));
    expect_reference_product(sections_on(sphere_zone(2, 0, 1, 0.1, 1), RM_TANGENT_COVARIANT, 3, 20, 7));
    expect_reference_product(sections_on(cylinder(2, 0, 1, 0, 1), RM_TANGENT_PRINCIPAL, 3, 3, 2));
}

TEST(kernels_match_it_across_seams_and_poles) {
    expect_reference_product(
        sections_on(sphere_zone(2, 0, 2 * M_PI, -M_PI / 2, M_PI / 2), RM_TANGENT_NODAL, 3, 4, 4));
}

TEST(kernels_match_it_with_a_degree_each_way) {
    spline_t spline = {{5, 1}, {6, 2}, {{0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1}, {0, 0, 1, 1}}, {{0}}, {0}};
    for (int i = 0; i < 12; i++) {
        vec_copy(VEC(i % 6, 2 * (i >= 6), random_between(-1, 1)), spline.points[i]);
        spline.weights[i] = random_between(0.7, 1.4);
    }
    expect_reference_product(sections_on(spline, RM_TANGENT_NODAL, 2, 3, 3));
    expect_reference_product(sections_on(swapped(&spline), RM_TANGENT_NODAL, 2, 3, 3));
}

static double slanted_cut(const double x[3]) {
    return 0.3 * x[0] + 0.5 * x[1] + x[2] - 1.9;
}

static double dish(const double x[3]) {
    return x[2] - 0.3 * x[0] * x[0] - 0.2 * x[0] * x[1];
}

static void expect_cut_cells_match(const sections_t *sections) {
    EXPECT(sections->space->cut_cells.cells.count > 0);
    expect_reference_product(sections);
}

TEST(each_cut_cell_kernel_matches_the_reference) {
    rm_geometry_t *trimmed = spline_geometry(sphere_zone(2, 0, 2, 0.1, 1));
    add_bound(trimmed, slanted_cut);
    for (int degree = 2; degree <= 5; degree++)
        expect_cut_cells_match(sections_of(trimmed, RM_TANGENT_NODAL, degree, 3, 2));
    expect_cut_cells_match(sections_of(trimmed, RM_TANGENT_COVARIANT, 3, 3, 2));
    expect_cut_cells_match(
        sections_of(level_geometry(VEC(0, 2, 0, 2, -0.3, 2.3), dish), RM_TANGENT_NODAL, 2, 2, 2));
}

TEST(threads_assemble_the_same_bits) {
    const sections_t *sections = sections_on(cylinder(2, 0, 2 * M_PI, 0, 3), RM_TANGENT_NODAL, 2, 48, 20);
    SCRATCH(pool);
    const blocks_t one = assembled(&pool, sections, fastest_kernel(), 1);
    for (int repeat = 0; repeat < 5; repeat++) {
        const blocks_t many = assembled(&pool, sections, fastest_kernel(), 4);
        EXPECT(memcmp(one.values, many.values, (size_t)one.offset[one.row_start[one.nodes]] * sizeof(double)) == 0);
    }
}
