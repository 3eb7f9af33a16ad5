/* Calling the user's callbacks on batches of points, and checking what they give. One that fails, or gives a value
 * that is not finite, makes RM_ERROR_CALLBACK. */
#ifndef HOST_CALLBACK_H
#define HOST_CALLBACK_H

#include "base/pool.h"

/* A point of the surface as a callback sees it. The tangent and co-normal count on the boundary only. */
typedef struct {
    int patch;
    bool implicit; /* on a level set, which has no parameters */
    bool turned;   /* whether callbacks are to see the tangent and the co-normal reversed */
    double param[2], x[3], normal[3], tangent[3], conormal[3];
} oriented_point_t;

/* A constant, or a callback where `fn` is set. */
typedef struct {
    double value[6];
    rm_field_fn fn;
    void *context;
    const int *patch_numbers; /* the user's, of each patch of the model; NULL if they are the same */
} field_source_t;

/* A parametrisation x(r, s). */
typedef struct {
    rm_map_fn fn;
    void *context;
} map_t;

/* A function that tags points of the boundary. */
typedef struct {
    rm_tag_fn fn;
    void *context;
    const int *patch_numbers; /* as in field_source_t */
} tag_callback_t;

/* A function of space: a level set, or a bound, which is an implicit trim. */
typedef struct {
    rm_level_set_fn fn;
    void *context;
} implicit_function_t;

/* Writes the `width` values of a source at each point. `name` says in a message what the source gives. */
rm_status_t source_eval(const field_source_t *source, const char *name, int width, bool on_boundary, int count,
                        const oriented_point_t *points, double *values);
/* Writes the position of each of `count` pairs of parameters, of which there is at least one. */
rm_status_t map_eval(const map_t *map, int count, const double *param, double *x);
/* Writes the function's value at each of `count` positions. `name` says in a message what the function is. */
rm_status_t implicit_function_eval(const implicit_function_t *function, const char *name, int count,
                                   const double *x, double *values);
/* Writes the tag of each point of the boundary, or 0 for none. There is at least one point. */
rm_status_t tag_callback_eval(const tag_callback_t *tagger, int count, const oriented_point_t *points, int *tags);

#endif
