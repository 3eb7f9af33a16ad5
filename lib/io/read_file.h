/* The faces of a geometry file: STEP, IGES or GeoPDEs, told apart by content. */
#ifndef IO_READ_FILE_H
#define IO_READ_FILE_H

#include "cad/reader.h"

/* Reads the faces of a file, leaving out those that cannot be used if `skip_bad_faces` is set. A failure may leave
 * memory in the pool. Its message starts with the path. */
rm_status_t faces_read(pool_t *pool, const char *path, bool skip_bad_faces, face_file_t *file);
/* Reads the faces of a file that is in memory, in at most `work` steps, each about one evaluation of a surface. */
rm_status_t faces_parse(pool_t *pool, const char *bytes, size_t size, double work, bool skip_bad_faces,
                        face_file_t *file);
/* Returns the work that faces_read allows for a file of `size` bytes. */
double faces_work_limit(size_t size);

#endif
