/* The small algorithms, on cases that can be worked out by hand. */
#include "harness.h"

#include "base/bvh.h"
#include "base/chains.h"
#include "base/eigen.h"
#include "base/roots.h"
#include "base/union_find.h"

static rm_status_t square_is_over_two(void *context, double t, bool *holds) {
    (void)context;
    *holds = t * t > 2;
    return RM_OK;
}

TEST(bisection_keeps_the_end_at_which_the_predicate_holds_first) {
    double range[2] = {2, 1};
    OK(bisect_predicate(square_is_over_two, NULL, 30, range));
    EXPECT(range[0] > sqrt(2) && range[1] < sqrt(2));
    NEAR(range[0] - range[1], ldexp(1, -30), 0);
}

TEST(segments_are_linked_into_open_chains_and_then_closed_ones) {
    chain_link_t links[] = {chain_link(VEC(0, 0, 0), VEC(1, 0, 0)), chain_link(VEC(6, 0, 0), VEC(7, 0, 0)),
                            chain_link(VEC(1, 0, 0), VEC(0, 0.01, 0)), chain_link(VEC(5, 0, 0), VEC(6, 0, 0))};
    OK(link_segments(COUNT(links), links, 0.1, NULL, NULL));
    EXPECT(links[2].next == 0);
    SCRATCH(pool);
    int_list_t chains = {0};
    OK(list_chains(&pool, COUNT(links), links, &chains));
    const int expected[] = {3, 1, NO_SEGMENT, 0, 2, NO_SEGMENT};
    EXPECT(chains.count == COUNT(expected));
    for (int i = 0; i < COUNT(expected); i++)
        EXPECT(chains.items[i] == expected[i]);
}

static double cube_less_two(void *context, double t) {
    (void)context;
    return t * t * t - 2;
}

TEST(a_root_is_found_to_rounding) {
    NEAR(find_root(cube_less_two, NULL, VEC(0, 10), VEC(-2, 998)), cbrt(2), 1e-14);
}

TEST(sets_are_numbered_in_the_order_of_their_least_members) {
    SCRATCH(pool);
    int *sets;
    OK(union_find_create(&pool, 6, &sets));
    union_find_join(sets, 5, 3);
    union_find_join(sets, 4, 0);
    union_find_join(sets, 3, 1);
    const int expected[6] = {0, 1, 2, 1, 0, 1};
    int number[6];
    EXPECT(union_find_number(sets, 6, number) == 3);
    for (int i = 0; i < 6; i++)
        EXPECT(number[i] == expected[i]);
}

TEST(second_differences_have_their_known_eigenvalues) {
    double matrix[9] = {2, -1, 0, -1, 2, -1, 0, -1, 2};
    double values[3];
    OK(symmetric_eigen(3, matrix, values));
    ALL_NEAR(values, VEC(2 - sqrt(2), 2, 2 + sqrt(2)), 3, 1e-14);
    principal_values(2, -1, 2, values);
    ALL_NEAR(values, VEC(3, 1), 2, 1e-15);
}

TEST(a_tree_lists_the_boxes_of_a_row_that_are_in_reach) {
    SCRATCH(pool);
    box_t boxes[50];
    for (int i = 0; i < COUNT(boxes); i++)
        boxes[i] = (box_t){{i, 0, 0}, {i + 0.5, 1, 1}};
    box_tree_t tree;
    int_list_t found = {0};
    OK(box_tree_create(&pool, COUNT(boxes), boxes, &tree));
    OK(box_tree_list(&pool, &tree, &(box_t){{20.7, 0, 0}, {22.8, 1, 1}}, 0.3, &found));
    EXPECT(found.count == 4);
    for (int i = 0; i < found.count; i++)
        EXPECT(found.items[i] == 20 + i);
}
