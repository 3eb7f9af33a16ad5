#include "constraint/multipliers.h"

#include "solver/independent.h"

/* A row is a repeat if no more than this much of its length is new. Rounding and the quadrature of a joint leave
 * less, and a multiplier on so little would be lost in the rounding of the factors. */
static const double REPEAT = 1e-7;
/* A coefficient this far below its row's largest is rounding noise. */
static const double NEGLIGIBLE = 1e-14;
/* A tie's row is a mean of shape functions that sum to 1, so it is longer than this unless its two sides cancel. */
static const double SHORTEST_TIE = 0.1;
/* A row that gives counts as this much shorter, so that it is the one to go where it repeats rows that do not. */
static const double SOFT_WEIGHT = 0.1;

/* The rows as vectors of about unit length, in a front for each node that they hold. */
typedef struct {
    const constraints_t *constraints;
    const frames_t *frames;
    double spacing; /* about that of the nodes: a translation by it counts as much as a rotation by 1 */
    int *front_of;  /* each node, numbered from 1 */
    front_t *fronts;
    int front_count;
} row_fronts_t;

static rm_status_t allocate_fronts(pool_t *pool, row_fronts_t *all) {
    const rows_t *rows = &all->constraints->rows;
    const int nodes = all->constraints->space->node_count;
    int *widths, *vectors;
    double *values;
    NEW(pool, all->front_of, nodes);
    NEW(pool, widths, nodes);
    for (int e = 0; e < rows->entries.count; e++) {
        const int node = rows->entries.items[e].node;
        if (widths[node]++ == 0 && frame_size(&all->frames->of[node]) > 0)
            all->front_of[node] = ++all->front_count;
    }
    TRY(budget_require(&all->constraints->run->budget, sizeof(entry_t) * (double)rows->entries.count,
                       "the choice of the constraints"));
    NEW(pool, all->fronts, all->front_count);
    NEW(pool, vectors, rows->entries.count);
    NEW(pool, values, (long)NODE_FIELDS * rows->entries.count);
    for (int node = 0; node < nodes; node++) {
        if (all->front_of[node] == 0)
            continue;
        const int height = frame_size(&all->frames->of[node]);
        all->fronts[all->front_of[node] - 1] = (front_t){.height = height, .vector = vectors, .values = values};
        vectors += widths[node];
        values += (long)height * widths[node];
    }
    return RM_OK;
}

/* Before the pins take their part, so that a row which they all but meet is short. So is the row of a tie whose two
 * sides cancel, as where a sharp tip is joined to itself: scaled up, its rounding would hold the shell in place. */
static double row_length(const row_fronts_t *all, const row_t *row) {
    double square = 0;
    for (int e = row->first; e < row->end; e++) {
        const double *factor = all->constraints->rows.entries.items[e].factor;
        square += all->spacing * all->spacing * dot(factor, factor) + dot(factor + U_FIELDS, factor + U_FIELDS);
    }
    const double unit = row->demand.part == TRANSLATION ? all->spacing : 1;
    return row->demand.is_tie ? greater(sqrt(square), SHORTEST_TIE * unit) : sqrt(square);
}

static void add_to_fronts(row_fronts_t *all, int index, double weight) {
    const rows_t *rows = &all->constraints->rows;
    const row_t *row = &rows->rows.items[index];
    const double length = row_length(all, row);
    if (length == 0)
        return;
    for (int e = row->first; e < row->end; e++) {
        const entry_t *entry = &rows->entries.items[e];
        if (all->front_of[entry->node] == 0)
            continue;
        front_t *front = &all->fronts[all->front_of[entry->node] - 1];
        double scaled[NODE_FIELDS];
        vec_scale(weight * all->spacing / length, entry->factor, scaled);
        vec_scale(weight / length, entry->factor + U_FIELDS, scaled + U_FIELDS);
        frame_reduce(&all->frames->of[entry->node], scaled, front->values + (long)front->width * front->height);
        front->vector[front->width++] = index;
    }
}

static rm_status_t choose_rows(const constraints_t *constraints, const frames_t *frames, bool *chosen) {
    const space_t *space = constraints->space;
    const int count = constraints->rows.rows.count;
    SCRATCH(scratch);
    COUNT_POOL(&constraints->run->budget, &scratch);
    row_fronts_t all = {
        .constraints = constraints, .frames = frames, .spacing = space->model->size / sqrt(space->shell_nodes)};
    double *least;
    NEW(&scratch, least, count);
    TRY(allocate_fronts(&scratch, &all));
    for (int r = 0; r < count; r++) {
        const double weight = constraints->rows.rows.items[r].demand.compliance > 0 ? SOFT_WEIGHT : 1;
        TRY(run_poll(constraints->run));
        add_to_fronts(&all, r, weight);
        least[r] = weight * REPEAT;
    }
    return choose_independent(constraints->run, &(vector_set_t){count, all.front_count, all.fronts, least}, chosen);
}

/* Appends the row's coefficients on the free unknowns. */
static rm_status_t reduce_row(pool_t *pool, const rows_t *rows, const row_t *row, const frames_t *frames,
                              sparse_rows_t *reduced) {
    double largest = 0;
    for (int e = row->first; e < row->end; e++)
        largest = greater(largest, norm(rows->entries.items[e].factor + 3 * row->demand.part));
    for (int e = row->first; e < row->end; e++) {
        const frame_t *frame = &frames->of[rows->entries.items[e].node];
        double components[NODE_FIELDS];
        frame_reduce(frame, rows->entries.items[e].factor, components);
        for (int k = 0; k < frame_size(frame); k++)
            if (fabs(components[k]) > NEGLIGIBLE * largest)
                PUSH(pool, reduced->coefficients, (coefficient_t){frame->first + k, components[k]});
    }
    PUSH(pool, reduced->start, reduced->coefficients.count);
    return RM_OK;
}

rm_status_t multipliers_choose(pool_t *pool, const constraints_t *constraints, const frames_t *frames,
                               multipliers_t *multipliers) {
    const rows_t *rows = &constraints->rows;
    *multipliers = (multipliers_t){0};
    PUSH(pool, multipliers->reduced.start, 0);
    if (rows->rows.count == 0)
        return RM_OK;
    SCRATCH(scratch);
    bool *chosen;
    NEW(&scratch, chosen, rows->rows.count);
    TRY(choose_rows(constraints, frames, chosen));
    for (int r = 0; r < rows->rows.count; r++) {
        if (!chosen[r])
            continue;
        TRY(run_poll(constraints->run));
        TRY(reduce_row(pool, rows, &rows->rows.items[r], frames, &multipliers->reduced));
        PUSH(pool, multipliers->compliance, rows->rows.items[r].demand.compliance);
        PUSH(pool, multipliers->row, r);
    }
    return RM_OK;
}
