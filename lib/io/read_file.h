/* The faces of a geometry file: IGES or GeoPDEs, told apart by content. */
#ifndef IO_READ_FILE_H
#define IO_READ_FILE_H

#include "base/warnings.h"
#include "model/patch.h"
#include "trim/trim_loop.h"

enum { MAX_FILE_BYTES = 1 << 28, MAX_FACES = 100000 };

typedef struct {
    patch_t patch;
    /* In the patch's parameters; none if it is untrimmed. An outer loop comes first, and is left out if it is the
     * patch's rim. The curves keep to the patch's domain, and each arc's end weights are 1. */
    trim_loops_t loops;
    char label[64]; /* where the file defines it, for messages */
} face_t;

typedef struct {
    LIST(face_t) faces;
    double unit;         /* in metres; 0 if the file declares none */
    warnings_t warnings; /* one for each face that was left out */
} face_file_t;

/* Reads the faces of a file, leaving out those that cannot be used if `skip_bad_faces` is set. A failure may leave
 * memory in the pool. Its message starts with the path. */
rm_status_t faces_read(pool_t *pool, const char *path, bool skip_bad_faces, face_file_t *file);
/* The same from memory, in at most `work` steps, each about one evaluation of a surface. */
rm_status_t faces_parse(pool_t *pool, const char *bytes, size_t size, double work, bool skip_bad_faces,
                        face_file_t *file);
/* The work that faces_read allows. */
double faces_work_limit(size_t size);

#endif
