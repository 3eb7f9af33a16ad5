/* A geometry with its topology and tags worked out: what a problem keeps of it. It never changes. */
#ifndef SPACE_MODEL_H
#define SPACE_MODEL_H

#include "base/warnings.h"
#include "nurbs/locator.h"
#include "space/plan.h"
#include "space/tag_rules.h"
#include "space/trimming.h"

/* What the user has put into a geometry. */
typedef struct {
    LIST(patch_t) patches;
    bounds_t bounds;
    tag_rules_t rules;
    double joint_tolerance; /* relative to the size of the whole */
    bool orient;            /* whether neighbours' normals are to agree */
    warnings_t warnings;    /* from adding the patches, such as of faces that were skipped */
} drawing_t;

/* A stretch of a side that lies on a patch, which may be its own. Where two sides meet, each has one. */
typedef struct {
    line_t line;
    int other;
    enum { ON_SIDE, ON_LINE, ON_CURVE } course; /* of the stretch, on the other patch */
    line_t on;                                  /* unless it is a curve */
    bool reversed;                              /* `on` runs the other way */
    double gap;
} contact_t;

/* A stretch of a side or a border with one tag, no corner, and the same contacts throughout. On a level set it is
 * all of the boundary that has the tag, and its line gives only the patch. */
typedef struct {
    line_t line;
    int tag;
    bool joined;            /* a sliver between joints is, though it has no contacts */
    double gap;             /* the largest of its contacts */
    double share;           /* of a load on its tag: the edges of one joint divide it between them */
    index_range_t contacts; /* for edge_contact */
} edge_t;

/* Patches that hang together. */
typedef struct {
    double centre[3], size;
} body_t;

/* What belongs to one patch. */
typedef struct {
    index_range_t contacts, edges;
    int first_piece;
    double_list_t cuts[3];   /* ascending: where an edge or a contact ends or lies, so that a mesh must be C0; then
                                along borders */
    layer_kind_t *layers[2]; /* of each cut */
    int family[2]; /* directions whose meshes could match along joints share a number, below twice the patches */
} patch_index_t;

typedef struct {
    shared_t shared;
    int patch_count, body_count;
    patch_t *patches;
    int piece_count, *body_of; /* each piece of each patch */
    tag_rules_t rules;
    body_t *bodies;
    patch_index_t *of;      /* each patch */
    double size, tolerance; /* that of the joints, as a length */
    locator_t locator;
    int_list_t level_sets; /* among the patches */
    LIST(line_t) poles;
    LIST(contact_t) contacts;
    LIST(edge_t) edges;  /* by patch, by rim, and along it */
    int *edge_contacts;  /* the numbers of each edge's contacts in turn */
    int_list_t tags;     /* of the edges, ascending, each once */
    int_list_t opposed;  /* the contacts across which the normals could agree, and do not */
    warnings_t warnings; /* the drawing's, and then those about how its patches meet */
} model_t;

/* A point of a patch. */
typedef struct {
    int patch;
    site_t site; /* on the exact surface */
} place_t;

rm_status_t model_create(const drawing_t *drawing, model_t **model);
/* At a site on the exact surface or on a mesh. */
int model_body(const model_t *model, int patch, const site_t *site);
/* Of the patch's first piece, or -1 if trimming has left none. */
int patch_body(const model_t *model, int patch);
/* Returns the index of the first cut at or after t, or their count if there is none. */
int first_cut_from(const patch_index_t *of, int d, double t);
/* The index of the cut at t, or -1. */
int find_cut(const patch_index_t *of, int d, double t);
bool model_has_tag(const model_t *model, int tag);
/* The place on the other patch that is nearest to the point at t of the contact's line. */
place_t contact_place(const model_t *model, const contact_t *contact, double t);
/* Returns the number that patch_rim takes for the side or border on which a line lies. */
int rim_number(const line_t *rim);
/* Returns the number of the last edge of a rim that starts at or before t, or else that of its first. The rim has
 * edges unless it is a pole: then the result is -1. */
int find_edge(const model_t *model, const line_t *rim, double t);
/* Merges edge `first` and those that follow it on its rim into one line, as far as they are free. Returns the
 * number after the last of them, which is `first` if that is joined. */
int free_stretch(const model_t *model, int first, line_t *line);
bool line_holds(const line_t *line, const place_t *place);

/* Returns the contact at an index of an edge's range of contacts. */
static inline const contact_t *edge_contact(const model_t *model, int index) {
    return &model->contacts.items[model->edge_contacts[index]];
}

#endif
