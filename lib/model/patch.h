/* One patch of a geometry, and the one interface to its kind of surface: whole (whole_patch.c), trimmed
 * (trimmed_patch.c) or a level set (level_set_patch.c). Code above lib/mesh calls the kind's table, and does not
 * ask which kind it has: docs/architecture.md, Kinds of surface. */
#ifndef MODEL_PATCH_H
#define MODEL_PATCH_H

#include "host/tag_rules.h"
#include "levelset/background_grid.h"
#include "map/features.h"
#include "model/patch_curve.h"
#include "trim/regularity.h"

/* How far off the surface a user's point may be, relative to its size: coordinates typed to five digits pass. */
#define ON_SURFACE 1e-4

enum { PATCH_SIDES = RM_SIDE_S_MAX + 1 };

typedef struct patch_kind patch_kind_t;

/* The implicit trims, which the API calls bounds. They keep the part of a patch where none is above 0. */
typedef LIST(implicit_function_t) bounds_t;

/* A patch. The members of the other kinds are 0. */
typedef struct patch {
    const patch_kind_t *kind;
    const struct patch *parent; /* of a subpatch: the user's patch, which drawn lines have split; else NULL */
    box_t box;
    double length[2]; /* of the longest of three lines along each direction, or of a level set's box */

    /* A patch with parameters, whole or trimmed. */
    surface_t exact; /* the NURBS itself, or the approximation of a map */
    surface_t given; /* the same in the knots of rm_geometry_add_nurbs; `net` is NULL for any other patch */
    /* What every mesh must hold: a NURBS's bases, or linear ones for a map. They are C0 where the surface has a
     * kink or a jump in curvature. */
    basis_t own[2];
    map_t map;                 /* `fn` is NULL for a NURBS */
    bool periodic[2];          /* whether a map closes smoothly */
    map_features_t features;   /* of a map: further knots that every mesh must hold */
    bool even;                 /* whether neither base vector's length varies by more than a factor of 3 */
    bool is_pole[PATCH_SIDES]; /* whether the side is collapsed to a point */
    fold_t fold;               /* one that is small enough to pass */
    trim_loops_t loops;        /* that patch_trim is to apply */

    /* A trimmed patch. */
    const trimmed_region_t *region; /* what the loops and implicit trims leave */

    /* A level set. patch_trim makes the last two. */
    level_set_t level_set;
    background_grid_t *coarse_grid;
    double sense; /* 1 or -1: to which side a surface on a grid plane goes */
} patch_t;

/* A point of a patch. */
typedef struct {
    int patch;
    location_t location; /* on the exact surface */
} patch_location_t;

typedef LIST(patch_location_t) patch_locations_t;

/* One end of a smooth segment of a boundary. */
typedef struct {
    patch_location_t on_patch;
    oriented_point_t point; /* its tangent leads along the segment, and its co-normal outwards */
    double reach;           /* within which the next segment starts */
    int tag;
} segment_end_t;

typedef LIST(segment_end_t) segment_ends_t;

/* The integrals of 1, of n, and of x . n. */
typedef struct {
    double area, normal[3], flux;
} integrals_t;

/* The foot of the perpendicular from a point to a patch, or else the nearest point of the patch's boundary. */
typedef struct {
    patch_location_t on_patch; /* its patch is -1 if nothing is in reach */
    double x[3], normal[3], distance;
} foot_t;

typedef struct {
    double x[3];
} position_t;

typedef LIST(position_t) positions_t;

/* A patch of a model, with what a search on it needs. */
typedef struct {
    const patch_t *patch;
    int index;
    const locator_t *locator; /* of all of the model's patches with parameters */
} indexed_patch_t;

/* What a kind of surface is and does. The functions after `trim` are for a patch that has been through it. */
struct patch_kind {
    const char *name; /* for messages, with its article */
    /* These two are for choosing a table and for refusing arguments. tools/layers.py lists who may read them. */
    bool has_parameters; /* and so an exact surface, bases and sides; else it can be joined to nothing */
    bool cuts_elements;  /* whether its boundary passes through the elements of a mesh */
    /* The directions along which its meshes follow a joint that runs inside it: r and s, or none. */
    int joint_directions;

    /* Applies loops and implicit trims, which must outlive the patch. This may change the patch's kind. */
    rm_status_t (*trim)(pool_t *pool, const trim_loops_t *loops, const bounds_t *bounds, patch_t *patch);

    /* Writes the position at a location. */
    void (*position)(const patch_t *patch, const location_t *location, double x[3]);
    /* Returns the position and the normal at a location, with any two tangents. */
    oriented_point_t (*oriented_point)(const patch_t *patch, const patch_location_t *on_patch);
    /* Returns the point that is closest to x, if it is within reach. */
    foot_t (*closest_point)(const indexed_patch_t *on, const double x[3], double reach);
    /* Adds the patch's integrals, with this many Gauss points along a direction. A level set adds only its area. */
    rm_status_t (*integrals)(const patch_t *patch, int points, integrals_t *sum);
    /* Writes the patch's area, as accurately as a user may ask for it. */
    rm_status_t (*area)(const patch_t *patch, double *area);
    /* Adds points that are spread over the patch, the more the more it curves. */
    rm_status_t (*spread_points)(pool_t *pool, const indexed_patch_t *on, positions_t *points);

    /* Returns the number of connected components, which is 0 if trimming has left nothing. */
    int (*component_count)(const patch_t *patch);
    /* Returns the component that holds a location on the exact surface or on a mesh. */
    int (*component)(const patch_t *patch, const location_t *location);
    /* Returns any location in a component. */
    location_t (*location_in_component)(const patch_t *patch, int component);

    /* Returns the number of boundary curves that have a parameter: four sides, or the trim edges, or none. */
    int (*boundary_curve_count)(const patch_t *patch);
    /* Returns one of those curves, for the patch that has this index in its model. NULL for a kind with none. */
    patch_curve_t (*boundary_curve)(const patch_t *patch, int index, int number);
    /* Lists, ascending, the numbers of those curves that may come within reach of a box. NULL likewise. */
    rm_status_t (*boundary_curves_near)(pool_t *pool, const indexed_patch_t *on, const box_t *box, double reach,
                                        int_list_t *numbers);
    /* Tags the boundary that is no such curve, and lists its tags, 0 too. NULL for a kind with none. */
    rm_status_t (*tag_implicit_boundary)(pool_t *pool, const indexed_patch_t *on, const tag_rules_t *rules,
                                         int_list_t *tags);
    /* Adds both ends of each smooth segment of that boundary. NULL likewise. */
    rm_status_t (*implicit_boundary_ends)(pool_t *pool, const indexed_patch_t *on, segment_ends_t *ends);
    /* Tells whether a stretch of the boundary holds a location. If so, writes the boundary's triad there. */
    bool (*boundary_holds)(const indexed_patch_t *on, const patch_curve_t *stretch, const location_t *location,
                           oriented_point_t *point);
    /* Tells whether x is farther than `margin` from all of the boundary, of which a pole is no part. */
    bool (*clear_of_boundary)(const indexed_patch_t *on, const double x[3], double margin);
};

/* ---- Shorthands for the kind's table, which has their contracts */

static inline rm_status_t patch_trim(pool_t *pool, const trim_loops_t *loops, const bounds_t *bounds,
                                     patch_t *patch) {
    return patch->kind->trim(pool, loops, bounds, patch);
}

static inline rm_status_t patch_integrals(const patch_t *patch, int points, integrals_t *sum) {
    return patch->kind->integrals(patch, points, sum);
}

static inline int patch_component_count(const patch_t *patch) {
    return patch->kind->component_count(patch);
}

static inline int patch_boundary_curve_count(const patch_t *patch) {
    return patch->kind->boundary_curve_count(patch);
}

static inline patch_curve_t patch_boundary_curve(const patch_t *patch, int index, int number) {
    return patch->kind->boundary_curve(patch, index, number);
}

/* ---- Any patch */

/* Returns the foot that stands for "nothing in reach". */
static inline foot_t no_foot(void) {
    return (foot_t){.on_patch.patch = -1, .distance = HUGE_VAL};
}

/* Tells whether a search has found a foot. */
static inline bool foot_found(const foot_t *foot) {
    return foot->on_patch.patch >= 0;
}

/* Returns the lesser of the patch's two lengths. */
static inline double patch_width(const patch_t *patch) {
    return lesser(patch->length[0], patch->length[1]);
}

/* Makes a copy of a patch that has not been through patch_trim. The copy has no loops. */
rm_status_t patch_copy(pool_t *pool, const patch_t *patch, patch_t *copy);

/* ---- A patch with parameters */

/* Returns a rectangle of parameters around what trimming leaves of the patch. */
rect_t patch_rectangle(const patch_t *patch);
/* Tells whether trimming leaves the point with these parameters. On a trim edge it may say either. */
bool patch_keeps(const patch_t *patch, const double param[2]);
/* Returns a side of the domain, for the patch that has this index in its model. */
patch_curve_t patch_side(const patch_t *patch, int index, rm_side_t side);
/* Returns a curve that has the whole range of the trim edge or parameter line on which `curve` lies. */
patch_curve_t whole_line(const patch_t *patch, const patch_curve_t *curve);
/* Returns the parameter line that a curve is or follows, whose `along` is ALONG_NEITHER if there is none. That of a
 * trim edge has a range and an `inward` only if it is a side of the domain. */
patch_curve_t trim_edge_isoline(const patch_t *patch, const patch_curve_t *curve);
/* Returns the length of a stretch. That of a trim edge is approximate. */
double line_length(const patch_t *patch, const patch_curve_t *curve);
/* Tells whether a boundary curve is a side that is collapsed to a point. */
bool boundary_curve_is_pole(const patch_t *patch, const patch_curve_t *curve);
/* Returns the distance within which two points of the patch are one. */
double patch_resolution(const patch_t *patch);

#endif
