#include "constraint/mortar_multipliers.h"

/* The multiplier functions at a point, under the numbers of the splines that they come from. */
typedef struct {
    int first;
    double value[MAX_ORDER];
} mortar_values_t;

static mortar_values_t multipliers_at(const line_quadrature_t *line, double t) {
    const basis_t *basis = &line->basis;
    const int p = basis->degree, last_span = line->first_span + line->spans - 1;
    const int span = max_int(line->first_span, min_int(basis_span(basis, t), last_span));
    const double *left = basis->knots + basis->first[span] + p;
    mortar_values_t at = {basis->first[span], {0}};
    /* A single span loses a degree at each end; but with free ends it keeps one, or degree 2 would be a hinge. */
    const int lone = line->spans == 1;
    at.value[lone] = 1;
    for (int degree = 1; degree <= p - lone * (1 + line->ends_pinned); degree++)
        basis_raise(left, degree, t, at.value + lone);
    if (lone || (span > line->first_span && span < last_span))
        return at;
    const int end = span == line->first_span ? 0 : p;
    const double dropped = at.value[end];
    double top[MAX_ORDER];
    basis_top_derivatives(basis, span, top);
    for (int j = 0; j <= p; j++)
        at.value[j] -= top[j] / top[end] * dropped;
    return at;
}

static rm_status_t add_point(constraints_t *constraints, const rows_t *pointwise, int point, double weight) {
    const row_t *source = &pointwise->rows.items[point];
    rows_t *rows = &constraints->rows;
    condition_t *condition = &rows->rows.items[rows->rows.count - 1].condition;
    condition->value += weight * source->condition.value;
    for (int k = 0; k < WRENCH; k++)
        condition->action[k] += weight * source->condition.action[k];
    for (int e = source->first; e < source->end; e++)
        TRY(rows_add(constraints->pool, rows, pointwise->entries.items[e].node, weight,
                     pointwise->entries.items[e].factor));
    return RM_OK;
}

/* The row is a weighted mean over points `first` to `end`, so its value has the unit of the motion. The points'
 * compliance is per length, and is lumped. */
static rm_status_t add_row(constraints_t *constraints, const line_quadrature_t *line, const rows_t *pointwise,
                           const mortar_values_t *at, int function, int first, int end) {
    double length = 0, compliance = 0;
    for (int i = first; i < end; i++) {
        const double share = line->weight[i] * fabs(at[i].value[function - at[i].first]);
        length += share;
        compliance += share * pointwise->rows.items[i].condition.compliance;
    }
    if (length == 0)
        return RM_OK;
    const condition_t *middle = &pointwise->rows.items[(first + end) / 2].condition;
    condition_t condition = {.tag = middle->tag,
                             .part = middle->part,
                             .is_mortar = middle->is_mortar,
                             .compliance = compliance / (length * length)};
    vec_copy(middle->x, condition.x);
    TRY(rows_start(constraints->pool, &constraints->rows, &condition));
    for (int i = first; i < end; i++)
        TRY(add_point(constraints, pointwise, i, line->weight[i] * at[i].value[function - at[i].first] / length));
    return RM_OK;
}

rm_status_t add_mortar_rows(constraints_t *constraints, const line_quadrature_t *line, const rows_t *pointwise) {
    const basis_t *basis = &line->basis;
    SCRATCH(scratch);
    mortar_values_t *at;
    NEW(&scratch, at, line->count);
    for (int i = 0; i < line->count; i++)
        at[i] = multipliers_at(line, line->param[i]);
    const int last_function =
        basis->first[line->first_span + line->spans - 1] + basis->degree + (line->spans == 1 && !line->ends_pinned);
    for (int function = basis->first[line->first_span] + 1, first = 0, end = 0; function < last_function;
         function++) {
        while (first < line->count && at[first].first + basis->degree < function)
            first++;
        while (end < line->count && at[end].first <= function)
            end++;
        TRY(run_poll(constraints->run));
        TRY(add_row(constraints, line, pointwise, at, function, first, end));
    }
    return budget_require(&constraints->run->budget, 0, "storing the constraints");
}
