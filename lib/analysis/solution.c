#include "analysis/solution.h"

void solution_destroy(solution_t *solution) {
    space_release(solution->space);
    pool_free(&solution->pool);
}

void batch_displacement(const solution_t *solution, const batch_t *batch, int point, double u[3]) {
    shapes_t shapes;
    batch_shapes(solution->space, batch, point, &shapes);
    u[0] = u[1] = u[2] = 0;
    for (int k = 0; k < shapes.count; k++)
        vec_add(shapes.value[k], solution->fields[shapes.node[k]], u);
}

rm_status_t solution_add_reaction(solution_t *solution, int tag, double factor, const double action[WRENCH]) {
    if (tag == 0)
        return RM_OK;
    int r = solution->reactions.count - 1;
    while (r >= 0 && solution->reactions.items[r].tag != tag)
        r--;
    if (r < 0) {
        r = solution->reactions.count;
        PUSH(&solution->pool, solution->reactions, (reaction_t){.tag = tag});
    }
    for (int k = 0; k < WRENCH; k++)
        solution->reactions.items[r].wrench[k] += factor * action[k];
    return RM_OK;
}

void solution_reaction(const solution_t *solution, int tag, double wrench[WRENCH]) {
    for (int k = 0; k < WRENCH; k++) {
        wrench[k] = 0;
        for (int r = 0; r < solution->reactions.count; r++)
            if (tag == RM_ALL || tag == solution->reactions.items[r].tag)
                wrench[k] += solution->reactions.items[r].wrench[k];
    }
}
