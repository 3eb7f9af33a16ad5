/* The records of an IGES file: its directory of entities, and their parameters as numbers. */
#ifndef IO_IGES_RECORDS_H
#define IO_IGES_RECORDS_H

#include "io/iges/iges.h"
#include "nurbs/affine.h"

enum { MAX_ENTITIES = 2000000, MAX_NESTING = 64 };

enum { ENTITY_SOLID = 186, ENTITY_LOOP = 508, ENTITY_FACE = 510, ENTITY_SHELL = 514 };

/* The orientation that a shell gives to a face, or a solid to a shell. */
typedef struct {
    bool in_shell;
    bool flipped;         /* its normal is opposite to that of its surface, or of its faces */
    bool loops_reversed;  /* the face lies on the right of its loops, about the surface's normal */
    bool loops_confirmed; /* the shell's edges bear out the direction of the loops */
} sense_t;

typedef struct {
    int type, form, matrix;
    int number, line; /* of its first directory record: in that section, and in the file */
    int first_record, records;
    bool dependent; /* whether the file says that it exists only as a part of another entity */
    /* Numbered from 1, as the standard does. An empty parameter is 0, and so is a string. */
    const double *values;
    int count;
    /* For the search for faces. */
    bool carries_face, is_operand, is_member, open, searched;
    int instance;
    sense_t sense;
} entity_t;

typedef struct {
    text_t data;
    int line;
} record_t;

typedef LIST(record_t) records_t;

typedef struct {
    reader_t *reading;
    pool_t *pool;
    char delimiter, terminator;
    records_t parameters;
    entity_t *entities;
    int count, instances;
    bool counting; /* whether the search only counts the faces */
    int faces;
    bool has_lost_parts; /* whether some face is too faulty to tell which surface is its own */
} iges_t;

typedef struct {
    char text[64];
} label_t;

/* Reads the unit and the directory. Parameters are read on demand. */
rm_status_t iges_open(pool_t *pool, reader_t *reading, text_t text, iges_t *iges);
label_t entity_label(const entity_t *entity);

/* As CHECK and TRY, naming the entity and its line. */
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
/* Parameter `index`, or 0 if the entity ends before it. */
double entity_optional(const entity_t *entity, int index);
/* Parameter `index`, which is whole, and no more than the entity has parameters. */
rm_status_t entity_count(iges_t *iges, entity_t *entity, int index, int *count);
/* The entity that parameter `index` points at. It must be of `type`, unless that is 0. */
rm_status_t entity_follow(iges_t *iges, entity_t *entity, int index, int type, entity_t **target);
/* The entity's own chain of matrices, and then `outer`. */
rm_status_t entity_placement(iges_t *iges, const entity_t *entity, const affine_t *outer, affine_t *placement);

#endif
