/* The multifrontal factorisation, on matrices whose right-hand sides are made from a known solution. */
#include "harness.h"

#include "base/lanes.h"
#include "base/vec.h"
#include "solver/frontal_matrix.h"
#include "solver/multifrontal.h"

enum { MOST_UNKNOWNS = 500 };

typedef struct {
    int size;
    double entry[MOST_UNKNOWNS][MOST_UNKNOWNS]; /* the upper triangle counts */
    int order[MOST_UNKNOWNS];
} dense_system_t;

static dense_system_t *new_system(pool_t *pool, int size) {
    dense_system_t *system = pool_alloc(pool, 1, sizeof *system);
    EXPECT(system);
    system->size = size;
    for (int i = 0; i < size; i++)
        system->order[i] = i + 1;
    return system;
}

static void shuffle_order(dense_system_t *system) {
    for (int i = system->size - 1; i > 0; i--) {
        const int j = (int)random_between(0, i + 1);
        const int kept = system->order[i];
        system->order[i] = system->order[j];
        system->order[j] = kept;
    }
}

static void add_spring(dense_system_t *system, int i, int j) {
    const double stiffness = random_between(0.5, 1);
    system->entry[i][i] += stiffness;
    system->entry[j][j] += stiffness;
    system->entry[min_int(i, j)][max_int(i, j)] -= stiffness;
}

/* Every entry is given, zeros too. */
static rm_status_t make_sparse(pool_t *pool, const dense_system_t *system, sparse_t *matrix) {
    *matrix = (sparse_t){.size = system->size, .entries = system->size * (system->size + 1) / 2};
    TRY(sparse_allocate(pool, matrix));
    long e = 0;
    for (int i = 0; i < system->size; i++)
        for (int j = i; j < system->size; j++) {
            matrix->rows[e] = i + 1;
            matrix->columns[e] = j + 1;
            matrix->values[e++] = system->entry[i][j];
        }
    return RM_OK;
}

/* Checks a solution if there are factors. Returns their flops, or 0 if there are none. */
static double solve_and_check(const dense_system_t *system, double threshold, const frontal_kernel_t *kernel) {
    SCRATCH(pool);
    sparse_t matrix;
    OK(make_sparse(&pool, system, &matrix));
    double expected[MOST_UNKNOWNS];
    double x[MOST_UNKNOWNS] = {0};
    for (int i = 0; i < system->size; i++)
        expected[i] = random_between(-1, 1);
    sparse_multiply(&matrix, 1, expected, x);
    run_t run = {.host = &(host_t){0}};
    multifrontal_t factors = {0};
    OK(multifrontal_factorise(&run, &matrix, &(multifrontal_options_t){system->order, threshold, kernel},
                              &factors));
    if (!factors.complete) {
        EXPECT(!factors.pool.blocks);
        return 0;
    }
    const double flops = factors.flops;
    OK(multifrontal_solve(&factors, x));
    multifrontal_clear(&factors);
    ALL_NEAR(x, expected, system->size, 1e-8);
    return flops;
}

static void check_with_each_kernel(const dense_system_t *system, double threshold) {
    EXPECT(solve_and_check(system, threshold, &frontal_kernel_generic) > 0);
#ifdef __x86_64__
    if (processor_has_avx2())
        EXPECT(solve_and_check(system, threshold, &frontal_kernel_avx2) > 0);
    if (processor_has_avx512())
        EXPECT(solve_and_check(system, threshold, &frontal_kernel_avx512) > 0);
#endif
}

TEST(multifrontal_solves_definite_systems_of_any_size_and_density) {
    static const int sizes[] = {1, 2, 7, 24, 33, 130, 401};
    for (int k = 0; k < COUNT(sizes); k++)
        for (int springs = 1; springs <= 25; springs *= 5) {
            SCRATCH(pool);
            dense_system_t *system = new_system(&pool, sizes[k]);
            describe_case("%d unknowns with %d springs each", sizes[k], springs);
            system->entry[0][0] = 1;
            for (int i = 1; i < system->size; i++)
                for (int s = 0; s < springs; s++)
                    add_spring(system, i, (int)random_between(0, i));
            shuffle_order(system);
            check_with_each_kernel(system, 0);
        }
}

/* Only the first chain is held, so each other ends in a zero pivot. In a shuffled order, multipliers come before
 * their unknowns too. */
TEST(multifrontal_delays_the_pivots_of_floating_bodies_and_early_multipliers) {
    enum { CHAINS = 30, LINKS = 14, NODES = CHAINS * LINKS, ORDERS = 6 };
    SCRATCH(pool);
    dense_system_t *system = new_system(&pool, NODES + 2 * (CHAINS - 1));
    system->entry[0][0] = 1;
    for (int chain = 0; chain < CHAINS; chain++)
        for (int i = 1; i < LINKS; i++)
            add_spring(system, chain * LINKS + i, chain * LINKS + i - 1);
    int multiplier = NODES;
    for (int chain = 1; chain < CHAINS; chain++)
        for (int link = 0; link < 2; link++) {
            system->entry[chain * LINKS + link][multiplier] = 1;
            system->entry[chain * LINKS - 1 - link][multiplier] = -1;
            multiplier++;
        }
    for (int k = 0; k < ORDERS; k++) {
        describe_case("order %d", k);
        check_with_each_kernel(system, 0.01);
        shuffle_order(system);
    }
}

/* The first pivots are tiny beside their columns, until the later ones of the same front have been taken. */
TEST(multifrontal_reorders_the_pivots_of_a_dense_front) {
    enum { SIZE = 150, TINY = 40 };
    SCRATCH(pool);
    dense_system_t *system = new_system(&pool, SIZE);
    for (int i = 0; i < SIZE; i++) {
        for (int j = max_int(i + 1, TINY); j < SIZE; j++)
            system->entry[i][j] = random_between(-1, 1);
        system->entry[i][i] = i < TINY ? 1e-14 : SIZE;
    }
    check_with_each_kernel(system, 0.01);
}

/* A dense factorisation takes the sum of the squares of 1 to its size. */
TEST(multifrontal_does_no_work_on_zeros_between_interleaved_unknowns) {
    enum { HALF = 60 };
    SCRATCH(pool);
    dense_system_t *system = new_system(&pool, 2 * HALF);
    for (int i = 0; i < system->size; i++) {
        system->entry[i][i] += 1;
        for (int j = i + 2; j < system->size; j += 2)
            add_spring(system, i, j);
    }
    NEAR(solve_and_check(system, 0, fastest_frontal_kernel()), 2 * HALF * (HALF + 1.0) * (2 * HALF + 1) / 6, 0);
}

TEST(multifrontal_gives_up_a_singular_matrix) {
    SCRATCH(pool);
    dense_system_t *system = new_system(&pool, 3);
    system->entry[0][0] = 1;
    system->entry[2][2] = 1;
    NEAR(solve_and_check(system, 0, fastest_frontal_kernel()), 0, 0);
}
