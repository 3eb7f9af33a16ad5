/* Calling the user's callbacks on batches of points, and checking what they give. */
#ifndef HOST_CALLBACK_H
#define HOST_CALLBACK_H

#include "base/pool.h"

/* A point of the surface as a callback sees it. The tangent and co-normal count on the boundary only. */
typedef struct {
    int patch;
    bool implicit; /* on a level set, which has no parameters */
    double param[2], x[3], normal[3], tangent[3], conormal[3];
} oriented_point_t;

/* A constant, or a callback where `fn` is set. */
typedef struct {
    double value[6];
    rm_field_fn fn;
    void *context;
} field_source_t;

typedef struct {
    rm_map_fn fn;
    void *context;
} map_t;

typedef struct {
    rm_tag_fn fn;
    void *context;
} tag_callback_t;

typedef struct {
    rm_level_set_fn fn;
    void *context;
} implicit_function_t;

/* Writes `width` values a spot. `name` says in a message what the source gives. */
rm_status_t source_eval(const field_source_t *source, const char *name, int width, bool on_boundary, int count,
                        const oriented_point_t *oriented_points, double *values);
rm_status_t map_eval(const map_t *map, int count, const double *param, double *x);
rm_status_t implicit_function_eval(const implicit_function_t *level, const char *name, int count, const double *x,
                                   double *values);
rm_status_t tag_callback_eval(const tag_callback_t *tagger, int count, const oriented_point_t *oriented_points,
                              int *tags);

#endif
