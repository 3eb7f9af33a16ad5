/* The VTK files of a solution and of a model. A failure leaves any old file as it was. */
#ifndef IO_VTK_H
#define IO_VTK_H

#include "analysis/solution.h"

/* Writes the solution's fields on a tessellation of its surfaces. */
rm_status_t write_solution_vtk(const solution_t *solution, const char *path);
/* Writes a tessellation of the model's surfaces with their normals, and its edges as lines. The first
 * `name_count` of the user's patches have names, which may be empty. */
rm_status_t write_model_vtk(const model_t *model, int name_count, const char *const *names, const char *path);

#endif
