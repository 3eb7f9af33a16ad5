/* The entities of an IGES file: their directory, and their parameters as numbers. */
#ifndef IO_IGES_ENTITIES_H
#define IO_IGES_ENTITIES_H

#include "cad/reader.h"
#include "io/iges/entity_types.h"
#include "io/iges/records.h"
#include "io/iges/tokens.h"
#include "nurbs/affine.h"

/* The orientation that a shell gives to a face, or a solid to a shell. */
typedef struct {
    bool in_shell;
    bool flipped;         /* its normal is opposite to that of its surface, or of its faces */
    bool loops_reversed;  /* the face lies on the right of its loops, about the surface's normal */
    bool loops_confirmed; /* the shell's edges bear out the direction of the loops */
} face_sense_t;

typedef struct {
    int type, form;
    int matrix;                /* the pointer to its transformation matrix, or 0 */
    int number, line;          /* of its first directory record: in that section, and in the file */
    int first_record, records; /* in the Parameter section */
    bool dependent;            /* whether the file says that it exists only as a part of another entity */
    text_t label;              /* from its directory entry */
    /* Its parameters, numbered from 1 as the standard does. An empty one is 0, and so is a string. */
    const double *values;
    int count;
    /* What the search for faces has found. */
    bool carries_face; /* it is the surface of a trimmed face */
    bool is_operand;   /* an entity that is not read is made from it */
    bool is_member;    /* a container lists it */
    bool searched;     /* the search has come to this container */
    bool being_searched;
    int instance; /* the instance of a subfigure in which it was last visited */
    face_sense_t sense;
    const char *name;  /* NULL until entity_name has looked */
    const char *group; /* the name of a group that lists it and moves nothing, or NULL */
} entity_t;

/* An open IGES file. */
typedef struct {
    reader_t *reader;
    pool_t *pool;
    delimiters_t delimiters;
    records_t parameters;
    entity_t *entities;
    int count;
} iges_t;

typedef struct {
    char text[LABEL_SIZE];
} entity_label_t;

/* Reads the unit and the directory. Parameters are read on demand, from the text, which must stay. */
rm_status_t iges_open(pool_t *pool, reader_t *reader, text_t text, iges_t *iges);
/* Returns the entity's line, type and pointer, for a message. */
entity_label_t entity_label(const entity_t *entity);

/* These work as CHECK and TRY do, and name the entity and its line. */
#define CHECK_ENTITY(entity, condition, status, ...)         \
    do {                                                     \
        if (!(condition)) {                                  \
            set_error(__VA_ARGS__);                          \
            prefix_error("%s: ", entity_label(entity).text); \
            return status;                                   \
        }                                                    \
    } while (0)
#define TRY_ENTITY(entity, call)                                                       \
    do {                                                                               \
        const rm_status_t entity_status = (call);                                      \
        if (entity_status != RM_OK) {                                                  \
            prefix_error("%s: ", entity_label(entity).text);                           \
            return entity_status == RM_ERROR_ARGUMENT ? RM_ERROR_FILE : entity_status; \
        }                                                                              \
    } while (0)

/* Makes sure that the entity's values are read, up to number `last` at least. */
rm_status_t entity_need(iges_t *iges, entity_t *entity, double last);
/* Returns parameter `index` of an entity whose values are read, or 0 if the entity ends before it. */
double entity_optional(const entity_t *entity, int index);
/* Takes parameter `index` as a string, which is empty if it is none. */
rm_status_t entity_string(pool_t *pool, iges_t *iges, entity_t *entity, int index, text_t *string);
/* Reads parameter `index` as a count: a whole number, and no more than the entity has parameters. */
rm_status_t entity_count(iges_t *iges, entity_t *entity, int index, int *count);
/* Finds the entity that parameter `index` points at. It must be of `type`, unless that is IGES_ANY_TYPE. */
rm_status_t entity_follow(iges_t *iges, entity_t *entity, int index, int type, entity_t **target);
/* Writes the map that applies the entity's own chain of matrices, and then `outer`, which may be NULL. */
rm_status_t entity_placement(iges_t *iges, const entity_t *entity, const affine_t *outer, affine_t *placement);

#endif
