/* What the file readers share: the faces so far, and the limits on time and memory. */
#ifndef CAD_READER_H
#define CAD_READER_H

#include "io/read_file.h"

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

/* Call it before the work. RM_ERROR_FILE past the limit. */
rm_status_t reading_spend(reader_t *reading, double work);
/* The work of one evaluation. */
double evaluation_work(const surface_t *surface);
/* Checks the patch and its trimming, and copies both. A `flipped` face has the normal dx/ds x dx/dr. */
rm_status_t reading_add_face(reader_t *reading, const nurbs_data_t *data, const trim_loops_t *loops, bool flipped,
                             const char *label);
/* Returns whether a status ends the reading even if bad faces are skipped: memory has run out, or the file as a
 * whole has passed a limit. */
bool reading_must_stop(const reader_t *reading, rm_status_t status);
/* Takes the status of reading one face. If bad faces are skipped, it turns the face's failure into a warning. */
rm_status_t reading_skip_if_bad(reader_t *reading, rm_status_t status);
/* Fails as the first face did, if every face was left out. */
rm_status_t reading_finish(const reader_t *reading);
/* Puts the path, short and printable, before the current message. */
void prefix_path(const char *path);
/* Puts the place before the message of a failure. What would be a bad argument is a bad file. */
rm_status_t failed_at(const char *label, rm_status_t status);

#endif
