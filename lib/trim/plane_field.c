/* Evaluating a field in batches. */
#include "trim/plane_field.h"

rm_status_t plane_field_values(const plane_field_t *field, int count, const vec2_t *points, double *values) {
    SCRATCH(scratch);
    double *param;
    NEW(&scratch, param, 2 * count);
    for (int i = 0; i < count; i++)
        for (int d = 0; d < 2; d++) {
            const double *range = field->domain.range[d];
            param[2 * i + d] = clamp(lerp(range, points[i].at[d]), range[0], range[1]);
        }
    return field->fn(field->context, count, param, values);
}

rm_status_t solve_rays(const plane_field_t *field, int count, ray_t *rays) {
    SCRATCH(scratch);
    int *open;
    vec2_t *points;
    double *values;
    NEW(&scratch, open, count);
    NEW(&scratch, points, count);
    NEW(&scratch, values, count);
    for (int i = 0; i < count; i++)
        open[i] = i;
    int open_count = count;
    while (open_count > 0) {
        for (int i = 0; i < open_count; i++)
            points[i] = ray_point(&rays[open[i]], rays[open[i]].bracket.next);
        TRY(plane_field_values(field, open_count, points, values));
        int still_open = 0;
        for (int i = 0; i < open_count; i++)
            if (bracket_narrow(&rays[open[i]].bracket, values[i]))
                open[still_open++] = open[i];
        open_count = still_open;
    }
    return RM_OK;
}
