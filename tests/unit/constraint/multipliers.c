/* The choice of the rows that get a multiplier. */
#include "harness.h"

#include "constraint/multipliers.h"

/* How many multipliers the row a u_0 + b u_1 = 0 gets, on two free nodes. */
static int count_multipliers(double a, double b, bool is_mortar) {
    const host_t host = {0};
    run_t run = {.host = &host};
    model_t model = {.size = 1};
    const space_t space = {.model = &model, .node_count = 2, .shell_nodes = 2};
    const nodal_frame_t movable = {.free = {3, 0}, .axes = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}};
    nodal_frame_t both[2] = {movable, movable};
    both[1].first = 3;
    row_t row = {0, 2, {.part = TRANSLATION, .is_mortar = is_mortar}};
    entry_t entries[2] = {{0, {a}}, {1, {b}}};
    const constraints_t constraints = {.space = &space, .run = &run, .rows = {{&row, 1, 1}, {entries, 2, 2}}};
    pool_t pool = {0};
    multipliers_t multipliers;
    const rm_status_t status =
        multipliers_choose(&pool, &constraints, &(nodal_frames_t){.unknowns = 6, .of = both}, &multipliers);
    pool_free(&pool);
    OK(status);
    return multipliers.row.count;
}

/* What is left when a point is tied to itself does not sum to zero, so it would resist a rigid translation. */
TEST(a_tie_whose_sides_cancel_gets_no_multiplier) {
    EXPECT(count_multipliers(1, -1, true) == 1);
    EXPECT(count_multipliers(1e-4, -1e-4, true) == 1);
    EXPECT(count_multipliers(1e-12, -0.998e-12, true) == 0);
    EXPECT(count_multipliers(1e-12, 1e-12, false) == 1);
}
