#include "analysis/solution_checks.h"

rm_status_t check_solutions(const task_t *task, int count, state_t *states) {
    state_t *first = &states[0];
    TRY(warnings_append(&first->pool, &first->warnings, &task->model->warnings));
    for (int k = 1; k < count; k++)
        TRY(warnings_append(&states[k].pool, &states[k].warnings, &first->warnings));
    return RM_OK;
}
