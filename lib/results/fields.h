/* The fields of a solved shell, at points. */
#ifndef RESULTS_FIELDS_H
#define RESULTS_FIELDS_H

#include "analysis/point_results.h"

enum { FIELD_COUNT = RM_FIELD_ACCELERATION + 1 };

/* The stresses of a ply: 11, 22, 12, 13 and 23. */
enum { PLY_STRESSES = 5 };

/* Returns the number of a field's components, or 0 if there is no such field. */
int field_size(rm_field_t field);
/* Returns the name that a field has in files. */
const char *field_name(rm_field_t field);
/* Returns whether a field is a residual of the strong form, which needs second derivatives and the loads. */
bool field_is_residual(rm_field_t field);
/* Returns whether a patch has a field. A section that is given by its matrices has no stresses, only a
 * solution with an error estimate has the indicator, the failure index needs strengths, and the rates a time step.
 */
bool patch_has_field(const solution_t *solution, int patch, rm_field_t field);

/* Writes the components of a field that is no residual. */
void point_results_field(const point_results_t *results, rm_field_t field, double *values);
/* Writes any field at `count` locations on one patch's mesh, or says why the patch lacks it. */
rm_status_t solution_eval_on_mesh(const solution_t *solution, rm_field_t field, int patch, int count,
                                  const location_t *locations, double *values);
/* Writes any field at `count` locations, one after the other. */
rm_status_t solution_eval(const solution_t *solution, rm_field_t field, int count,
                          const patch_location_t *locations, double *values);
/* Overwrites the values of the position, the displacement, its rates or the rotation wherever x is a reference
 * point. */
void solution_eval_references(const solution_t *solution, rm_field_t field, int count, const double *x,
                              double *values);
/* Writes a ply's PLY_STRESSES at `count` locations, at a height from -1 to 1 across the ply. */
rm_status_t solution_eval_ply(const solution_t *solution, int ply, double height, int count,
                              const patch_location_t *locations, double *values);

#endif
