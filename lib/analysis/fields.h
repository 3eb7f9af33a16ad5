/* The fields of a solved shell, at points. */
#ifndef ANALYSIS_FIELDS_H
#define ANALYSIS_FIELDS_H

#include "analysis/solution.h"

enum { FIELD_COUNT = RM_FIELD_MOMENT_RESIDUAL + 1 };

/* 0 if there is no such field. */
int field_size(rm_field_t field);
const char *field_name(rm_field_t field);
bool field_is_residual(rm_field_t field);
bool patch_has_field(const solution_t *solution, int patch, rm_field_t field);

/* All that the fields but the residuals need at one point. */
typedef struct {
    mesh_point_t sample;
    motion_t motion; /* its values are the point's own, even where its derivatives are from beside a pole */
    section_t section;
    double strain[STRAINS]; /* elastic */
} point_results_t;

/* At a site of the patch's mesh. The strains are left out unless they are asked for. */
void solution_read(const solution_t *solution, int patch, const location_t *location, bool with_strains,
                   point_results_t *reading);
/* The same at the reading's own sample, which is no pole. `index` is that of a Gauss point, or -1. */
void solution_read_point(const solution_t *solution, long index, bool with_strains, point_results_t *reading);
void reading_field(const point_results_t *reading, rm_field_t field, double *values);
rm_status_t solution_eval(const solution_t *solution, rm_field_t field, int count, const patch_location_t *places,
                          double *values);

rm_status_t solution_eval_ply(const solution_t *solution, int ply, double height, int count,
                              const patch_location_t *places, double *values);

#endif
