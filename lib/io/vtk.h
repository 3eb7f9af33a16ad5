/* VTK's XML unstructured grid, with base64 data. */
#ifndef IO_VTK_H
#define IO_VTK_H

#include "analysis/solution.h"

/* Writes the solution's fields on a tessellation of its surfaces. A failure leaves any old file as it was. */
rm_status_t write_vtk(const solution_t *solution, const char *path);

#endif
