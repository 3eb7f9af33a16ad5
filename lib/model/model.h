/* A geometry with its topology and tags worked out: what a problem keeps of it. It never changes. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/warnings.h"
#include "host/tag_rules.h"
#include "mesh/mesh_options.h"
#include "model/trimming.h"
#include "trim/locator.h"

/* What the user has put into a geometry. */
typedef struct {
    LIST(patch_t) patches;
    bounds_t bounds;
    tag_rules_t rules;
    double joint_tolerance; /* relative to the size of the whole */
    bool orient;            /* whether neighbours' normals are to agree */
    warnings_t warnings;    /* from adding the patches, such as of faces that were skipped */
} input_geometry_t;

/* A stretch of a side that lies on a patch, which may be its own. Where two sides meet, each has one. */
typedef struct {
    patch_curve_t line;
    int other;
    enum { ON_SIDE, ON_LINE, ON_CURVE } course; /* of the stretch, on the other patch */
    patch_curve_t on;                           /* unless it is a curve */
    bool reversed;                              /* `on` runs the other way */
    double gap;
} interface_t;

/* A stretch of a side or a border with one tag, no corner, and the same contacts throughout. On a level set it is
 * all of the boundary that has the tag, and its line gives only the patch. */
typedef struct {
    patch_curve_t line;
    int tag;
    bool joined;              /* a sliver between joints is, though it has no contacts */
    double gap;               /* the largest of its contacts */
    double share;             /* of a load on its tag: the edges of one joint divide it between them */
    index_range_t interfaces; /* for edge_interface */
} edge_t;

/* Patches that hang together. */
typedef struct {
    double centre[3], size;
} body_t;

/* What belongs to one patch. */
typedef struct {
    index_range_t interfaces, edges;
    int first_component;
    double_list_t cuts[3]; /* ascending: where an edge or a contact ends or lies, so that a mesh must be C0; then
                              along borders */
    boundary_layer_t *layers[2]; /* of each cut */
    int family[2]; /* directions whose meshes could match along joints share a number, below twice the patches */
} patch_topology_t;

typedef struct {
    shared_t shared;
    int patch_count, body_count;
    patch_t *patches;
    int component_count, *body_of; /* each piece of each patch */
    tag_rules_t rules;
    body_t *bodies;
    patch_topology_t *of;   /* each patch */
    double size, tolerance; /* that of the joints, as a length */
    locator_t locator;
    int_list_t level_sets; /* among the patches */
    LIST(patch_curve_t) poles;
    LIST(interface_t) interfaces;
    LIST(edge_t) edges;   /* by patch, by rim, and along it */
    int *edge_interfaces; /* the numbers of each edge's contacts in turn */
    int_list_t tags;      /* of the edges, ascending, each once */
    int_list_t opposed;   /* the contacts across which the normals could agree, and do not */
    warnings_t warnings;  /* the drawing's, and then those about how its patches meet */
} model_t;

/* A point of a patch. */
typedef struct {
    int patch;
    location_t location; /* on the exact surface */
} patch_location_t;

rm_status_t model_create(const input_geometry_t *input, model_t **model);
/* At a site on the exact surface or on a mesh. */
int model_body(const model_t *model, int patch, const location_t *location);
/* Of the patch's first piece, or -1 if trimming has left none. */
int patch_body(const model_t *model, int patch);
/* Returns the index of the first cut at or after t, or their count if there is none. */
int first_c0_knot_from(const patch_topology_t *of, int d, double t);
/* The index of the cut at t, or -1. */
int find_c0_knot(const patch_topology_t *of, int d, double t);
bool model_has_tag(const model_t *model, int tag);
/* The place on the other patch that is nearest to the point at t of the contact's line. */
patch_location_t location_across_interface(const model_t *model, const interface_t *interface, double t);
/* Returns the number that patch_boundary_curve takes for the side or border on which a line lies. */
int boundary_curve_number(const patch_curve_t *rim);
/* Returns the number of the last edge of a rim that starts at or before t, or else that of its first. The rim has
 * edges unless it is a pole: then the result is -1. */
int find_edge(const model_t *model, const patch_curve_t *rim, double t);
/* Merges edge `first` and those that follow it on its rim into one line, as far as they are free. Returns the
 * number after the last of them, which is `first` if that is joined. */
int free_stretch(const model_t *model, int first, patch_curve_t *line);
bool line_holds(const patch_curve_t *line, const patch_location_t *place);

/* Returns the contact at an index of an edge's range of contacts. */
static inline const interface_t *edge_interface(const model_t *model, int index) {
    return &model->interfaces.items[model->edge_interfaces[index]];
}

#endif
