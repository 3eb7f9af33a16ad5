/* A series of solutions as ParaView's collection: a .pvd file that lists one .vtu file for each frame. */
#ifndef IO_VTK_SERIES_H
#define IO_VTK_SERIES_H

#include "analysis/solution.h"

/* Writes a solution as the frame with this index, and makes it the last that the collection lists.
 * RM_ERROR_ARGUMENT if the collection lacks an earlier frame, or the path does not suit one. */
rm_status_t write_series_frame(const solution_t *solution, const char *path, int index);

#endif
