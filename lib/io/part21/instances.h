/* The entity instances of a STEP file, with their attributes as values. */
#ifndef IO_PART21_INSTANCES_H
#define IO_PART21_INSTANCES_H

#include "cad/reader.h"
#include "io/part21/types.h"

typedef enum {
    VALUE_UNSET, /* $, or * for one that is derived */
    VALUE_NUMBER,
    VALUE_STRING,
    VALUE_ENUMERATION,
    VALUE_REFERENCE,
    VALUE_LIST
} step_value_kind_t;

/* A value that names its type, such as PARAMETER_VALUE(1.), is just the value within. */
typedef struct step_value {
    step_value_kind_t kind;
    int count; /* of a list's items, or of a text's characters */
    union {
        double number;
        const char *text; /* of a string or an enumeration, less the marks around it */
        long reference;   /* the number of an instance */
        const struct step_value *items;
    };
} step_value_t;

/* The name of a type with a list of values, which is empty unless the kind is read. */
typedef struct {
    text_t name;
    step_kind_t kind;
    step_value_t values;
} step_record_t;

/* A simple instance has one record with the attributes of all its types. A complex one has one for each type. */
typedef struct {
    long number;
    int line;
    int record_count;
    const step_record_t *records;
} step_instance_t;

/* An open STEP file. */
typedef struct {
    reader_t *reader;
    pool_t *pool;
    step_instance_t *instances; /* by ascending number */
    int count;
} step_file_t;

/* Returns whether the text starts as a STEP file does. */
bool starts_as_step(text_t text);
/* Reads all instances of all DATA sections, and checks their syntax. References are checked when followed. */
rm_status_t step_open(pool_t *pool, reader_t *reader, text_t text, step_file_t *step);
/* Returns the instance with a number, or NULL. */
const step_instance_t *step_find(const step_file_t *step, long number);

/* Returns the position of an instance among those of its file, from 0. */
static inline int instance_index(const step_file_t *step, const step_instance_t *instance) {
    return (int)(instance - step->instances);
}

#endif
