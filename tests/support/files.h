/* Small geometry files that the tests write, and measures of the faces read from them. All goes when the
 * test ends. */
#ifndef TESTS_FILES_H
#define TESTS_FILES_H

#include "shells.h"

#include "io/read_file.h"

/* A Global section that declares millimetres. */
extern const char IGES_GLOBAL[];

/* An IGES file in the making. */
typedef struct draft draft_t;

draft_t *new_draft(void);
/* Each returns the new entity's pointer. The parameters are written without their terminator. */
int entity(draft_t *draft, const char *format, ...) __attribute__((format(printf, 2, 3)));
int entity_with(draft_t *draft, int form, int matrix, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
/* Entity 128: [0, length] x [0, width] in the plane z = 0, over [0, 1]^2. */
int plate_entity(draft_t *draft, int matrix, double length, double width);
/* Entity 102: a closed chain of lines through points (x, y, 0). */
int polygon_entity(draft_t *draft, int count, const double *corners);
/* Entity 100: a full circle in the plane z. */
int circle_entity(draft_t *draft, int matrix, double x, double y, double z, double radius);
char *draft_text(const draft_t *draft, const char *global);
/* Writes the file, and returns its path. */
const char *draft_path(const draft_t *draft);
const char *write_file(const char *name, const char *bytes, size_t size);
/* With every `old` replaced; there must be one. */
char *replaced(const char *text, const char *old, const char *with);

rm_status_t parse_text(const char *text, face_file_t *file);
rm_status_t try_draft(const draft_t *draft);
face_file_t read_draft(const draft_t *draft);
face_file_t read_faces(const char *path);
/* By Green's theorem along the loops, which it expects to be closed and within the patch. */
double face_area(const face_t *face);
double faces_area(const face_file_t *file);
/* Expects one face, with this many loops and this area. */
face_t only_face(const draft_t *draft, int loops, double area, double relative);

#endif
