/* The chance to cancel in the middle of a phase. A slow callback stands for the long work of a large model. */
#include "shells.h"

#include <time.h>

/* Once it is armed, the next call of the slow callback outlasts the library's interval between two reports. */
typedef struct {
    bool armed, slept;
    int later_calls;
} stall_t;

static void stall(stall_t *state) {
    state->later_calls += state->slept;
    if (!state->armed)
        return;
    struct timespec left = {.tv_nsec = 110000000};
    while (nanosleep(&left, &left) != 0)
        continue;
    *state = (stall_t){.slept = true};
}

static int cancel_after_stall(void *context, rm_phase_t phase, double fraction) {
    (void)phase;
    (void)fraction;
    return ((stall_t *)context)->slept;
}

static int slow_field(void *context, const rm_points_t *at, double *values) {
    stall(context);
    for (int i = 0; i < at->count; i++)
        values[i] = 0.25;
    return 0;
}

static int slow_sphere(void *context, int count, const double *x, double *values) {
    stall(context);
    for (int i = 0; i < count; i++)
        values[i] = hypot(x[3 * i], hypot(x[3 * i + 1], x[3 * i + 2])) - 1;
    return 0;
}

/* The work would have asked the slow callback for many more batches. */
static void expect_prompt_stop(rm_problem_t *problem, stall_t *state) {
    OK(rm_problem_set_progress_fn(problem, cancel_after_stall, state));
    *state = (stall_t){.armed = true};
    FAILS(try_solve(problem), RM_ERROR_CANCELLED, "cancelled");
    EXPECT(state->slept && state->later_calls == 0);
}

TEST(a_solve_can_be_cancelled_between_two_batches_of_a_load_or_a_thickness) {
    for (int thickness = 0; thickness < 2; thickness++) {
        stall_t state = {0};
        rm_problem_t *problem = roof();
        OK(rm_problem_set_mesh(problem, RM_ALL, 3, 30, 30));
        OK(thickness ? rm_problem_set_thickness_fn(problem, RM_ALL, slow_field, &state)
                     : rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, slow_field, &state));
        expect_prompt_stop(problem, &state);
    }
}

TEST(a_solve_can_be_cancelled_while_a_level_set_is_meshed) {
    stall_t state = {0};
    rm_geometry_t *geometry = new_geometry();
    OK(rm_geometry_add_level_set(geometry, VEC(-0.3, 0.3, -0.3, 0.3, 0.85, 1.05), slow_sphere, &state));
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.01);
    OK(rm_problem_set_mesh(problem, RM_ALL, 2, 20, 20));
    expect_prompt_stop(problem, &state);
}

typedef struct {
    bool open;
    rm_phase_t phase;
    double fraction;
    int faults, repeats;
} order_t;

static int check_order(void *context, rm_phase_t phase, double fraction) {
    order_t *order = context;
    const bool goes_on = phase == order->phase && fraction > 0 && fraction >= order->fraction && fraction <= 1;
    order->faults += order->open ? !goes_on : fraction != 0;
    order->repeats += fraction > 0 && fraction < 1;
    order->open = fraction < 1;
    order->phase = phase;
    order->fraction = fraction;
    return 0;
}

static int stall_twice(void *context, const rm_points_t *at, double *values) {
    stall_t *state = context;
    const int count = state->later_calls;
    state->armed = count < 2;
    slow_field(state, at, values);
    state->later_calls = count + 1;
    return 0;
}

TEST(reports_within_a_phase_lie_between_its_one_beginning_and_its_end) {
    stall_t state = {0};
    order_t order = {0};
    rm_problem_t *problem = roof();
    OK(rm_problem_set_mesh(problem, RM_ALL, 3, 16, 16));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, stall_twice, &state));
    OK(rm_problem_set_progress_fn(problem, check_order, &order));
    solve(problem);
    EXPECT(order.faults == 0 && order.repeats > 0 && !order.open);
}
