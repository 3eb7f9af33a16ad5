/* One patch as the user gave it. */
#ifndef MODEL_PATCH_H
#define MODEL_PATCH_H

#include "base/warnings.h"
#include "host/callback.h"
#include "levelset/background_grid.h"
#include "map/features.h"
#include "nurbs/validate.h"
#include "trim/regularity.h"

typedef struct {
    surface_t exact; /* the NURBS itself, or a map's proxy */
    /* What every mesh must hold: a NURBS's bases, or linear ones for a map. They are C0 where the surface has a
     * kink or a jump in curvature. */
    basis_t own[2];
    map_t map;               /* `fn` is NULL for a NURBS */
    bool periodic[2];        /* whether a map closes smoothly */
    map_features_t features; /* of a map: further knots that every mesh must hold */
    box_t box;
    double length[2];   /* of the longest of three lines along each direction */
    bool even;          /* whether neither base vector's length varies by more than a factor of 3 */
    fold_t fold;        /* one that is small enough to pass */
    trim_loops_t loops; /* that trim it */
    /* In a model: what loops and bounds leave, or NULL if that is all. */
    const trimmed_region_t *region;
    /* A level set has these and its box and lengths, but no surface or bases. The survey is made with a model. */
    level_set_t level_set;
    background_grid_t *survey;
    double sense;
} patch_t;

static inline bool is_level_set(const patch_t *patch) {
    return patch->level_set.phi.fn != NULL;
}

/* Whether its boundary cuts through the cells of a mesh. */
static inline bool is_cut(const patch_t *patch) {
    return is_level_set(patch) || patch->region;
}

/* A stretch of a parameter line, or of a region's border: then it is ALONG_TRIM_EDGE, and the level is its number.
 */
typedef struct {
    int patch;
    int along;       /* the direction that varies */
    double level;    /* the other parameter */
    double range[2]; /* ascending */
    int inward;      /* 1 to look at it from the side of greater `level`, -1 from the other */
    const trimmed_region_t *region;
} patch_curve_t;

/* Returns the curve's parameter at a location that lies on it. */
static inline double line_parameter(const patch_curve_t *curve, const location_t *location) {
    return curve->region ? location->trim_length : location->param[curve->along];
}

/* How far into a span to step from a pole, to find a normal there, and to find curvatures and strains. */
#define NORMAL_DEPTH 1e-6
#define CURVATURE_DEPTH 1e-3

rm_status_t patch_from_nurbs(pool_t *pool, const nurbs_data_t *data, patch_t *patch);
/* Makes a patch of a NURBS that these loops will trim, and checks only the part that they keep. RM_ERROR_GEOMETRY
 * too if they keep nothing, or cannot be applied. */
rm_status_t patch_from_face(pool_t *pool, const nurbs_data_t *data, const trim_loops_t *loops, patch_t *patch);
rm_status_t patch_from_map(pool_t *pool, const map_t *map, const double domain[4], patch_t *patch);
rm_status_t patch_from_level_set(const implicit_function_t *phi, const double box[6], patch_t *patch);
rm_status_t patch_copy(pool_t *pool, const patch_t *patch, patch_t *copy);
/* Warns if patch number `index` is a map with a feature that no mesh is sure to follow. */
rm_status_t warn_of_unresolved_map(pool_t *pool, const patch_t *patch, int index, warnings_t *warnings);

patch_curve_t patch_side(const patch_t *patch, int index, rm_side_t side);
/* The lines round it: its four sides, or its region's borders, or none on a level set. */
int patch_boundary_curve_count(const patch_t *patch);
patch_curve_t patch_boundary_curve(const patch_t *patch, int index, int number);
/* The parameter line that a border follows, with the inward of a side if it lies on one. `along` is -1 if none. */
patch_curve_t trim_edge_isoline(const patch_t *patch, const patch_curve_t *border);
/* Whether a whole line lies at one point, as at a pole. */
bool line_is_collapsed(const patch_t *patch, const patch_curve_t *line);
/* Whether they lie on one parameter line, whatever their ranges. */
bool same_line(const patch_curve_t *a, const patch_curve_t *b);
double line_length(const patch_t *patch, const patch_curve_t *line);
void line_point(const surface_t *surface, const patch_curve_t *line, double t, double x[3]);
/* On the exact surface or a mesh of it. */
location_t line_location(const surface_t *surface, const patch_curve_t *line, double t);
/* The position and the triad at a site of the line. Returns the length per unit of the parameter. */
double line_oriented_point(const surface_t *surface, const patch_curve_t *line, const location_t *location,
                           oriented_point_t *oriented_point);

#endif
