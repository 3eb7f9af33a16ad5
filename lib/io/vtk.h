/* VTK's XML unstructured grid, with base64 data. */
#ifndef IO_VTK_H
#define IO_VTK_H

#include "analysis/solution.h"

rm_status_t write_vtk(const solution_t *solution, const char *path);

#endif
