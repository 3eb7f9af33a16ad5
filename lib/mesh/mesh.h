/* The mesh of one patch, and the one interface through which every kind of mesh is used. The kinds are the
 * isogeometric mesh of a whole patch (whole_mesh), that of a trimmed patch (trimmed_mesh), and the TraceFEM mesh of
 * a level set (tracefem_mesh). To ask something new of a mesh, add it to mesh_kind_t and to those three tables. */
#ifndef MESH_MESH_H
#define MESH_MESH_H

#include "host/run.h"
#include "mesh/dof_map.h"
#include "mesh/line_quadrature.h"
#include "mesh/mesh_options.h"
#include "nurbs/quadrature_rule.h"
#include "tdc/chart.h"
#include "tessellation/tessellation.h"

typedef struct mesh_kind mesh_kind_t;

/* Elements are numbered row by row. A mesh without parameters has a single row. */
typedef struct {
    const mesh_kind_t *kind;
    const model_t *model;
    int patch;
    int degree;                   /* the greatest of its functions */
    int elements_along[2];        /* in a row, and the number of rows; trimmed-away elements count too */
    int element_functions;        /* that live on each element */
    int element_points;           /* the Gauss points of each element */
    int whole_points[2];          /* the Gauss points of a whole element each way; 0 if it can have none */
    int cut_points[2];            /* likewise of each subcell of a cut one, the first fastest */
    int whole_elements;           /* how many are kept and not cut */
    bool needs_normal_derivative; /* whether the surface leaves its functions open along the normal */
    long first_point;             /* the space numbers Gauss points by patch, then by element, r fastest */
    index_range_t cut_cells;      /* its cells in the space's rule over cut elements */
    dof_map_t functions;          /* the tensor-product functions of the shell's fields; none without parameters */
    struct spline_geometry *splines; /* see spline_basis.h; NULL without parameters */
    const element_parts_t *parts;    /* what a trimmed patch keeps of its elements; else NULL */
    void *own;                       /* what only its kind knows */
} mesh_t;

/* A location on a mesh, with the geometry evaluated there. */
typedef struct {
    const mesh_t *mesh;
    int patch;
    location_t location; /* on the mesh */
    double weight;       /* its share of the area or length, for a quadrature point */
    double tangent[3];   /* of the line, for a quadrature point on one */
    partials_t partials; /* on a parametric mesh only */
    chart_t chart;       /* likewise */
    local_geometry_t point;
} mesh_point_t;

enum { MAX_SHAPES = MAX_ORDER * MAX_ORDER };

/* The shape functions that live at a point. */
typedef struct {
    int count, node[MAX_SHAPES];
    double value[MAX_SHAPES];
    double slope[2][MAX_SHAPES]; /* D_a, from shapes_with_slopes only */
} shapes_t;

/* A cut element is integrated by a cell of the space's rule, and a whole one by its Gauss points. */
typedef enum { ELEMENT_TRIMMED_AWAY, ELEMENT_CUT, ELEMENT_WHOLE } element_state_t;

/* An element that keeps less of its area than this gets ghost penalties. A larger part holds its own functions. */
static const double SLIVER_COVER = 0.25;

/* A weak spring on a sum of coefficients that vanishes where two elements share one polynomial. It lets a sliver
 * of an element lean on its neighbour: docs/theory.md, Cut cells. */
typedef struct {
    int patch;
    location_t location;
    double size, weight; /* of the elements, and of the spring */
    int count, node[2 * MAX_ORDER];
    double factor[2 * MAX_ORDER];
} ghost_penalty_t;

typedef LIST(ghost_penalty_t) ghost_penalties_t;

/* The subcells of a mesh, in a form that only its kind knows. Each is a smooth image of the unit square, in one
 * part of one element, so the fields are smooth on it. Together they cover what the patch keeps, and nothing else.
 */
typedef LIST(const void *) mesh_subcells_t;

/* About how many nodes a mesh has, and how many pairs of them overlap. */
typedef struct {
    double nodes, pairs;
    double unknown_cost; /* the time that an unknown takes, against one of a whole patch */
} node_estimate_t;

/* Two elements that follow each other along one axis of their Gauss points, with smooth functions across them. */
typedef struct {
    int elements[2];
    double share;        /* of the first in their length */
    const gauss_t *rule; /* along the axis */
    int stride;          /* of the Gauss points' numbers along it */
    double along[2]; /* how much the axis stands for each direction of the elements, 1 in all for a whole span */
} element_pair_t;

typedef LIST(element_pair_t) element_pairs_t;

enum { MOST_COORDINATES = 9 };

/* Numbers that fix a point, and that vary smoothly over a cell of a quadrature, so that they can be interpolated.
 * `line` is the edge, or NULL on the surface. */
typedef struct {
    int width; /* their count */
    /* Writes the coordinates of a point. Its location is on the mesh, or for an edge on the exact surface. */
    void (*of_point)(const patch_curve_t *line, const location_t *location, const oriented_point_t *point,
                     double *coordinates);
    /* Writes the point with these coordinates. The location comes as that of any point of the cell. */
    void (*point_at)(const mesh_t *mesh, const patch_curve_t *line, const double *coordinates,
                     oriented_point_t *point, location_t *location);
    /* Returns how far apart two points are, as a share of the parameters' range or of a level set's box. */
    double (*share_between)(const mesh_t *mesh, const patch_curve_t *line, const double *a, const double *b);
} coordinates_t;

/* Writes or adds what each comment says. Those marked optional are NULL where a kind has nothing to do. */
struct mesh_kind {
    bool keeps_normal_rotation; /* whether every node has three rotations, with a spring on the idle one */
    int integration_degree;     /* a high one that is still cheap, for a mesh that is only integrated over */
    const coordinates_t *surface_coordinates, *edge_coordinates;

    /* ---- Making it */

    /* Estimates the size of a patch's mesh, with nothing large allocated. */
    rm_status_t (*size)(const model_t *model, int patch, const patch_mesh_options_t *options,
                        node_estimate_t *estimate);
    /* Fills a mesh whose kind, model and patch are set, all but its nodes, and adds its cut elements to the rule.
     * Sets the run's `too_coarse` if it fails because the mesh cannot follow the geometry. RM_ERROR_UNSUPPORTED
     * for options that the kind cannot take. */
    rm_status_t (*create)(pool_t *pool, run_t *run, const mesh_options_t *options, quadrature_rule_t *cut_cells,
                          mesh_t *mesh);
    /* Optional. Gives the next nodes to the shape functions that are not among the mesh's `functions`. */
    rm_status_t (*add_nodes)(pool_t *pool, mesh_t *mesh, int *node_count);
    /* Optional. Writes what the kind alone knows of its nodes, into those of the whole space. */
    void (*describe_nodes)(const mesh_t *mesh, node_t *nodes);

    /* ---- Elements */

    /* Returns how much of an element the patch keeps. */
    element_state_t (*element_state)(const mesh_t *mesh, int element);
    /* Returns the number of the element that holds a location on the mesh. */
    int (*element_at)(const mesh_t *mesh, const location_t *location);
    /* Returns the length of the longest side of the element that holds a location. */
    double (*element_size)(const mesh_t *mesh, const location_t *location);
    /* Writes the nodes of the `element_functions` on one of an element's parts. */
    void (*element_nodes)(const mesh_t *mesh, int element, int part, int *nodes);
    /* Writes an element's `element_points` Gauss points. Their weights hold only if it is whole. */
    void (*gauss_points)(const mesh_t *mesh, int element, mesh_point_t *points);
    /* Adds the subcells of all elements. */
    rm_status_t (*subcells)(pool_t *pool, const mesh_t *mesh, mesh_subcells_t *subcells);
    /* Returns the location on the mesh of a point of a subcell's unit square, its sides included. */
    location_t (*subcell_location)(const mesh_t *mesh, const void *subcell, const double at[2]);
    /* Adds each pair of kept elements that follow each other smoothly. */
    rm_status_t (*element_pairs)(pool_t *pool, const mesh_t *mesh, element_pairs_t *pairs);

    /* ---- The two directions of a point's element, which are r and s; levelset/fitted_grid.h has those of a grid.
     * A `direction` is a unit vector in the point's frame. */

    /* Writes how many spans along each a unit length crosses in a direction. Returns the element's length in it. */
    double (*spans_per_length)(const mesh_point_t *point, const double direction[2], double spans[2]);
    /* Returns how far one span along d carries the point in a direction. */
    double (*span_along)(const mesh_point_t *point, int d, const double direction[2]);
    /* Returns the fraction of its span along d at which the point lies. In a cube that is always 1/2. */
    double (*span_fraction)(const mesh_point_t *point, int d);

    /* ---- Geometry */

    /* Returns the location on the mesh of one on the exact surface. It lies in an element that is kept. */
    location_t (*locate)(const mesh_t *mesh, const location_t *exact);
    /* Returns the location on the exact surface of one on the mesh. */
    location_t (*exact_location)(const mesh_t *mesh, const location_t *location);
    /* Optional. Returns a location on the mesh, moved to the nearest part of an element that is kept. */
    location_t (*nearest_kept)(const mesh_t *mesh, location_t location);
    /* Writes a point's location and geometry. At a pole the location is a little further in than the position. */
    void (*evaluate)(const mesh_t *mesh, const location_t *location, jet_order_t order, mesh_point_t *point);
    /* Writes a point from a location on the exact surface, with that surface's normal if it has one of its own. */
    void (*evaluate_exact)(const mesh_t *mesh, const location_t *exact, mesh_point_t *point);
    /* Writes a point's location and geometry at a point of a quadrature rule. */
    void (*evaluate_rule_point)(const mesh_t *mesh, const rule_point_t *rule_point, mesh_point_t *point);
    /* Writes the point that lies where an interior quadrature point of another mesh of the patch does. */
    void (*evaluate_like)(const mesh_t *mesh, const mesh_point_t *other, mesh_point_t *point);
    /* Returns the Jacobian at a point against that of a rectangle of the patch's lengths, or 1 if there is none. */
    double (*relative_jacobian)(const mesh_point_t *point);

    /* ---- Shape functions and fields */

    /* Writes the nodes and values of the shape functions at a location. */
    void (*shapes)(const mesh_t *mesh, const location_t *location, shapes_t *shapes);
    /* Writes the shape functions at a point, with their surface derivatives. */
    void (*shapes_with_slopes)(const mesh_t *mesh, const mesh_point_t *point, shapes_t *shapes);
    /* Writes the shape functions at Gauss point `q` of an element, which lies at `location`. */
    void (*gauss_shapes)(const mesh_t *mesh, const location_t *location, int q, shapes_t *shapes);
    /* Writes the surface jets of the displacement and of the tangent method's fields, from the nodes' values. */
    void (*field_jets)(const mesh_t *mesh, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *point,
                       jet_order_t order, jet_t jets[2]);
    /* Returns the first-order jet of the polynomial that has `width` given values at each Gauss point of the
     * point's element. */
    jet_t (*interpolate)(const mesh_t *mesh, const mesh_point_t *point, int width, const double *values);

    /* ---- Edges, stabilisation and pictures */

    /* Adds the quadrature of an edge: one, or one for each chain of a level set's edge. */
    rm_status_t (*edge_quadratures)(pool_t *pool, const mesh_t *mesh, const edge_t *edge,
                                    edge_quadratures_t *quadratures);
    /* Optional. Tells whether a point of the boundary faces a narrow gap, across which it shares functions. */
    bool (*holds_gap_closed)(const mesh_point_t *point, const double conormal[3]);
    /* Optional. Adds the ghost penalties of its slivers. The nodes are numbered. */
    rm_status_t (*ghost_penalties)(pool_t *pool, const mesh_t *mesh, ghost_penalties_t *penalties);
    /* Optional. Adds the same for the functions of one group of locking-free forces. */
    rm_status_t (*force_ghost_penalties)(pool_t *pool, const mesh_t *mesh, const dof_map_t *forces,
                                         ghost_penalties_t *penalties);
    /* For a mesh that `needs_normal_derivative`. Writes the lower triangle of the integral of
     * dN_i/dn dN_j/dn over an element's volume, divided by its size, and returns a location in the element. */
    location_t (*normal_derivative_products)(const mesh_t *mesh, int element, double *products);
    /* Adds the vertices and cells of its picture. */
    rm_status_t (*tessellate)(pool_t *pool, const mesh_t *mesh, tessellation_t *tessellation);
};

/* Returns the patch that the mesh covers. */
static inline const patch_t *mesh_patch(const mesh_t *mesh) {
    return &mesh->model->patches[mesh->patch];
}

/* Returns the number of elements, with those that are trimmed away. */
static inline int mesh_elements(const mesh_t *mesh) {
    return mesh->elements_along[0] * mesh->elements_along[1];
}

/* Returns the number of element i of row j. */
static inline int mesh_element(const mesh_t *mesh, int i, int j) {
    return j * mesh->elements_along[0] + i;
}

/* Writes an element's number in its row, and its row's. Those are its knot spans, if it has any. */
static inline void mesh_element_spans(const mesh_t *mesh, int element, int span[2]) {
    span[0] = element % mesh->elements_along[0];
    span[1] = element / mesh->elements_along[0];
}

/* Returns the mesh's basis along d. A mesh without parameters has one with no spans and no functions. */
static inline const basis_t *mesh_knots(const mesh_t *mesh, int d) {
    return &mesh->functions.basis[d];
}

/* Returns whether any of its elements is cut. */
static inline bool mesh_has_cut_cells(const mesh_t *mesh) {
    return mesh->cut_cells.end > mesh->cut_cells.first;
}

/* Returns the number of an element's connected parts. A slot through it leaves two. */
static inline int mesh_element_parts(const mesh_t *mesh, int element) {
    return mesh->parts ? mesh->parts->first_part[element + 1] - mesh->parts->first_part[element] : 1;
}

/* Returns the number of Gauss points in each element. */
static inline int mesh_element_points(const mesh_t *mesh) {
    return mesh->element_points;
}

/* Returns the space's number for the first Gauss point of an element. */
static inline long element_first_point(const mesh_t *mesh, int element) {
    return mesh->first_point + (long)element * mesh->element_points;
}

/* Returns whether the patch keeps any of an element. */
static inline bool element_is_kept(const mesh_t *mesh, int element) {
    return mesh->kind->element_state(mesh, element) != ELEMENT_TRIMMED_AWAY;
}

/* Returns whether an element is kept and not cut. */
static inline bool element_is_whole(const mesh_t *mesh, int element) {
    return mesh->kind->element_state(mesh, element) == ELEMENT_WHOLE;
}

/* Returns whether all its nodes have three rotations. */
static inline bool mesh_keeps_normal_rotation(const mesh_t *mesh) {
    return mesh->kind->keeps_normal_rotation;
}

/* Returns the number of the element that holds a location on the mesh. */
static inline int mesh_element_at(const mesh_t *mesh, const location_t *location) {
    return mesh->kind->element_at(mesh, location);
}

/* Returns the length of the longest side of the element that holds a location. */
static inline double mesh_element_size(const mesh_t *mesh, const location_t *location) {
    return mesh->kind->element_size(mesh, location);
}

/* Returns a location on the mesh, moved to the nearest part of an element that is kept. */
static inline location_t mesh_nearest_kept(const mesh_t *mesh, location_t location) {
    return mesh->kind->nearest_kept ? mesh->kind->nearest_kept(mesh, location) : location;
}

/* Writes how many spans along r and along s a unit length crosses, in a direction that is given in the point's
 * frame. Returns the length of the element in that direction. */
static inline double spans_per_length(const mesh_point_t *point, const double direction[2], double spans[2]) {
    return point->mesh->kind->spans_per_length(point, direction, spans);
}

/* Returns a point's position and normal, as callbacks take them. */
oriented_point_t mesh_point_oriented(const mesh_point_t *point);
/* Checks that the tangent method is stable in cut cells, or gives RM_ERROR_UNSUPPORTED. */
rm_status_t check_tangency_in_cut_cells(const mesh_t *mesh, rm_tangent_t method);

/* The Lagrange polynomials through an element's Gauss points along up to three axes, with their slopes. */
typedef struct {
    int count[3];
    double value[3][MAX_GAUSS], slope[3][MAX_GAUSS];
} lagrange_axes_t;

/* Writes the polynomials of one axis, at a fraction of an element that is `length` long on it. */
void lagrange_axis(const gauss_t *rule, int axis, double fraction, double length, lagrange_axes_t *axes);
/* Returns the tensor-product polynomial with `width` values at each Gauss point, the first axis fastest, and its
 * slopes along two directions. */
jet_t lagrange_sum(const lagrange_axes_t *axes, const double directions[2][3], int width, const double *values);

#endif
