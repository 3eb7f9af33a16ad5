/* Small STEP files that the tests write, and measures of the faces read from them. All goes when the test ends. */
#ifndef TESTS_STEP_TEXT_H
#define TESTS_STEP_TEXT_H

#include "files.h"

/* The representation contexts that every draft starts with. */
enum { MILLIMETRES_AND_RADIANS = 1, INCHES_AND_DEGREES = 2 };

/* A STEP file in the making. Each function that adds to it returns the number of the last entity that it adds. */
typedef struct step_draft step_draft_t;

step_draft_t *new_step_draft(void);
/* Adds an entity, written without its number and its semicolon. */
int put(step_draft_t *draft, const char *format, ...) __attribute__((format(printf, 2, 3)));
int put_point(step_draft_t *draft, const double x[3]);
int put_direction(step_draft_t *draft, const double direction[3]);
int put_vector(step_draft_t *draft, const double vector[3]);
int put_frame(step_draft_t *draft, const double origin[3], const double z[3], const double x[3]);
/* A frame with the axes of space. */
int put_frame_at(step_draft_t *draft, const double origin[3]);
int put_vertex(step_draft_t *draft, const double x[3]);
/* The line whose parameter runs from 0 to 1 between two points. */
int put_line(step_draft_t *draft, const double from[3], const double to[3]);
/* The circle about the z axis at a height. */
int put_circle(step_draft_t *draft, double z, double radius);

/* An edge that follows its curve. */
int put_edge(step_draft_t *draft, int from, int to, int curve);
int put_straight_edge(step_draft_t *draft, int from, int to);
/* A closed edge on such a circle, with its vertex at an angle of one radian. */
int put_ring(step_draft_t *draft, double z, double radius);
/* A bound through edges, of which the negative ones are passed backwards. */
#define BOUND(draft, ...) put_bound(draft, (const int[]){__VA_ARGS__, 0})
int put_bound(step_draft_t *draft, const int *edges);
int put_vertex_bound(step_draft_t *draft, const double x[3]);
/* A bound of straight edges through corners. */
int put_polygon(step_draft_t *draft, int count, const double *corners);
#define FACE(draft, surface, same_sense, ...) \
    put_face(draft, "", surface, same_sense, (const int[]){__VA_ARGS__, 0})
int put_face(step_draft_t *draft, const char *name, int surface, bool same_sense, const int *bounds);
/* The face [0, length] x [0, width] in the plane z = 0, with its normal along z. */
int put_plate(step_draft_t *draft, const char *name, double length, double width);

/* The list "(#a,#b)" of some entities. It lasts while the next seven are made. */
#define LIST_OF(...) list_of((const int[]){__VA_ARGS__, 0})
const char *list_of(const int *entities);
/* A sheet body of a list of faces. */
int put_sheet(step_draft_t *draft, const char *name, const char *faces);
int put_shape(step_draft_t *draft, const char *items, int context);
/* A product with a shape. Returns its definition. */
int put_product(step_draft_t *draft, const char *name, int shape);

/* A product's definition, its shape, and a frame in that. */
typedef struct {
    int product, shape, frame;
} placed_t;

/* Uses a part in an assembly, so that their frames come to lie on each other. */
int put_occurrence(step_draft_t *draft, placed_t part, placed_t assembly);

char *step_draft_text(const step_draft_t *draft);
/* The text, once a product with this one item is added. */
char *step_text_with(step_draft_t *draft, int item, int context);

typedef struct {
    int faces;
    double area;
    double normal[3]; /* the integral of the normal */
    double volume;    /* a third of the integral of x . n */
    box_t box;
} step_measures_t;

/* Reads a file, which must give no warning. */
step_measures_t measure_step(const char *text);
rm_status_t try_step(const char *text);
rm_geometry_t *step_geometry(const char *text);

#endif
