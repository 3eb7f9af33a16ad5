#include "shells.h"

#include "solver/dissect.h"
#include "solver/linear.h"

enum { SIDE = 21, NODES = SIDE * SIDE };

/* A square net whose elements span `reach` nodes each way, none of them across the column `line`. */
static void order_net(int reach, int line, int order[NODES]) {
    SCRATCH(pool);
    cliques_t cliques = {.members = {pool_alloc(&pool, NODES, sizeof(int) * (size_t)(reach * reach)), 0, 0}};
    int size[NODES];
    keys_t keys[NODES];
    for (int node = 0; node < NODES; node++) {
        const int i = node % SIDE, j = node / SIDE;
        keys[node] = (keys_t){{i, j}, {i, j}};
        size[node] = 1;
        if (i + reach > SIDE || j + reach > SIDE || (i < line && i + reach - 1 > line))
            continue;
        for (int k = 0; k < reach * reach; k++)
            cliques.members.items[cliques.members.count++] = node + k % reach + k / reach * SIDE;
        OK(cliques_close(&pool, &cliques));
    }
    run_t run = {.host = &(host_t){0}};
    blocks_t pattern;
    OK(blocks_create(&pool, &run, NODES, size, &cliques, &pattern));
    OK(dissect(&run, &pattern, keys, order));
}

TEST(dissection_orders_each_node_once) {
    int order[NODES], seen[NODES] = {0};
    order_net(4, 0, order);
    for (int i = 0; i < NODES; i++)
        EXPECT(seen[order[i]]++ == 0);
}

TEST(dissection_cuts_along_a_c0_line) {
    int order[NODES];
    order_net(4, 8, order);
    for (int i = NODES - SIDE; i < NODES; i++)
        EXPECT(order[i] % SIDE == 8);
}

TEST(a_block_outside_the_pattern_is_an_error_and_spoils_no_other) {
    SCRATCH(pool);
    cliques_t cliques = {.members = {(int[]){0, 2}, 2, 2}};
    blocks_t blocks;
    OK(cliques_close(&pool, &cliques));
    OK(blocks_create(&pool, &(run_t){.host = &(host_t){0}}, 3, (int[]){1, 1, 1}, &cliques, &blocks));
    OK(blocks_allocate_values(&pool, &(run_t){.host = &(host_t){0}}, &blocks));
    blocks.values[blocks.offset[blocks_find(&blocks, 0, 2, -1)]] = 5;
    OK(blocks_check(&blocks));
    blocks.values[blocks.offset[blocks_find(&blocks, 0, 1, -1)]] = 7;
    FAILS(blocks_check(&blocks), RM_ERROR_SOLVER, "keeps apart");
    ALL_NEAR(blocks.values, VEC(0, 5, 0, 0), 4, 0);
}

enum { ARROW_SIZE = 600, ARROW_ENTRIES = 2 * ARROW_SIZE - 1 };

/* An arrow matrix, whose diagonal is far below its last column. Every pivot is delayed to the last front, which the
 * analysis takes to be tiny. */
static rm_status_t solve_with_delays(run_t *run, double *held) {
    SCRATCH(pool);
    COUNT_POOL(&run->budget, &pool);
    int rows[ARROW_ENTRIES], columns[ARROW_ENTRIES], numbers[ARROW_SIZE + 1];
    double values[ARROW_ENTRIES], x[ARROW_SIZE] = {0}, ones[ARROW_SIZE];
    sparse_t matrix = {.size = ARROW_SIZE, .rows = rows, .columns = columns, .values = values};
    for (int i = 1; i <= ARROW_SIZE; i++) {
        rows[matrix.entries] = columns[matrix.entries] = i;
        values[matrix.entries++] = 1e-3;
    }
    for (int i = 1; i < ARROW_SIZE; i++) {
        rows[matrix.entries] = i;
        columns[matrix.entries] = ARROW_SIZE;
        values[matrix.entries++] = 1;
    }
    for (int i = 0; i < ARROW_SIZE; i++)
        ones[i] = 1;
    for (int i = 0; i <= ARROW_SIZE; i++)
        numbers[i] = i + 1;
    sparse_multiply(&matrix, 1, ones, x);
    mumps_t *mumps = NULL;
    OK(mumps_analyse(&pool, &matrix, &(elimination_t){ARROW_SIZE, numbers, numbers}, &mumps));
    rm_status_t status = mumps_factorise(&run->budget, mumps);
    if (status == RM_OK)
        status = mumps_solve(mumps, 1, x);
    *held = pool.bytes;
    mumps_close(mumps);
    if (status == RM_OK)
        ALL_NEAR(x, ones, ARROW_SIZE, 1e-9);
    return status;
}

TEST(delayed_pivots_get_more_workspace_within_the_memory_limit) {
    run_t run = {.host = &(host_t){0}};
    double needed, held;
    OK(solve_with_delays(&run, &needed));
    EXPECT(needed > sizeof(double) * ARROW_SIZE * ARROW_SIZE);
    run.budget = (budget_t){.limit = needed - 1};
    FAILS(solve_with_delays(&run, &held), RM_ERROR_MEMORY, "memory limit");
    EXPECT(held > needed / 4 && held < needed); /* the earlier tries were made */
}

TEST(rounding_that_spoils_a_solution_is_an_error) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 1)), 1, 0, 1e-9);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_MOMENT, R_MAX, VEC(0, -1e-15, 0)));
    OK(rm_problem_set_mesh(problem, RM_ALL, 4, 6, 6));
    FAILS(try_solve(problem), RM_ERROR_SOLVER, "rounding");
    OK(rm_problem_set_thickness(problem, RM_ALL, 1e-4));
    CLOSE(displacement(solve(problem), VEC(1, 0.5, 0)).v[2], 6e-3, 1e-4);
}

/* Both have the solution (1, 2). */
TEST(a_band_that_is_not_positive_falls_back_to_mumps) {
    for (int sign = -1; sign <= 1; sign += 2) {
        SCRATCH(pool);
        linear_t linear = {.matrix = {2, 3, (int[]){1, 1, 2}, (int[]){1, 2, 2}, (double[]){2, 1, 3 * sign}, true},
                           .scale = (double[]){1, 1},
                           .elimination = {.groups = 2, .start = (int[]){1, 2, 3}, .unknowns = (int[]){1, 2}}};
        run_t run = {.host = &(host_t){0}};
        double x[2] = {4, 1 + 6 * sign};
        OK(linear_scale(&run, &linear));
        OK(linear_analyse(&pool, &run, &linear));
        OK(linear_factorise(&run, &linear));
        OK(linear_solve(&run, &linear, x));
        linear_close(&linear);
        EXPECT(linear.banded == (sign > 0));
        ALL_NEAR(x, VEC(1, 2), 2, 1e-14);
    }
}
