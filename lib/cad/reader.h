/* What the readers of all formats share: the faces that they make, and the limits on time and memory. */
#ifndef CAD_READER_H
#define CAD_READER_H

#include "base/warnings.h"
#include "model/input_geometry.h"
#include "trim/trim_loop.h"

/* The limits are far above any model that can be solved. They keep a hostile file from filling the memory. */
enum {
    MAX_FILE_BYTES = 1 << 28,
    MAX_FACES = 100000,
};

/* The bytes of the text that names a place in a file. */
enum { LABEL_SIZE = 64 };

/* One face of a file, checked and ready to join a model. */
typedef struct {
    patch_t patch;
    /* In the patch's parameters; none if it is untrimmed. An outer loop comes first, and is left out if it is the
     * boundary of the patch's domain. The curves keep to that domain, and each segment's end weights are 1. */
    trim_loops_t loops;
    char label[LABEL_SIZE]; /* where the file defines it, for messages */
} face_t;

/* All that is read from one file. */
typedef struct {
    LIST(face_t) faces;
    double unit;         /* in metres; 0 if the file declares none */
    warnings_t warnings; /* one for each face that was left out */
} face_file_t;

/* The state of reading one file. Work is counted in steps, each about one evaluation of a surface of low degree,
 * so that a small file cannot ask for a long time. The counts are rough estimates from timings. */
typedef struct {
    pool_t *pool;
    face_file_t *file;
    const char *path; /* for warnings; NULL if the text is from memory */
    double work, work_limit;
    double points; /* the control points kept */
    bool skip_bad_faces;
    /* Why the first face that was left out could not be used. */
    rm_status_t first_fault;
    char first_cause[MESSAGE_SIZE];
} reader_t;

/* Counts work that is about to be done. RM_ERROR_FILE past the limit. */
rm_status_t reader_spend(reader_t *reader, double work);
/* Returns the work of one evaluation of a spline whose degrees add up to `total_degree`. */
double evaluation_work_at_degree(int total_degree);
/* Returns the work of one evaluation of the surface. */
double evaluation_work(const surface_t *surface);
/* Adds a face to the file: checks the patch and its trimming, and copies both. A `flipped` face has the normal
 * dx/ds x dx/dr. */
rm_status_t reader_add_face(reader_t *reader, const nurbs_data_t *data, const trim_loops_t *loops, bool flipped,
                            const char *label);
/* Returns whether a status ends the reading even if bad faces are skipped: memory has run out, or the file as a
 * whole has passed a limit. */
bool reader_must_stop(const reader_t *reader, rm_status_t status);
/* Turns the failure of one face into a warning, if bad faces are skipped. Otherwise it returns the status. */
rm_status_t reader_skip_if_bad(reader_t *reader, rm_status_t status);
/* Fails as the first face did, if every face was left out. */
rm_status_t reader_finish(const reader_t *reader);
/* Puts the path, short and printable, before the current message. */
void prefix_path(const char *path);
/* Puts a place in the file before the message of a failure, and returns its status. What would be a bad argument
 * is a bad file. */
rm_status_t failed_at(const char *label, rm_status_t status);

#endif
