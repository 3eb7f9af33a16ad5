/* The attributes of a STEP file's instances, checked as they are taken. Each failure names the instance. */
#ifndef IO_PART21_ATTRIBUTES_H
#define IO_PART21_ATTRIBUTES_H

#include "io/part21/instances.h"

/* The attributes that one type gives to an instance, or the items of a list among them. They count from 0. */
typedef struct {
    const step_file_t *step;
    const step_instance_t *instance;
    const step_value_t *values;
    int count;
} attributes_t;

typedef struct {
    char text[LABEL_SIZE];
} instance_label_t;

/* Returns the instance's line, number and type, for a message. */
instance_label_t instance_label(const step_instance_t *instance);
/* Puts the instance's label before the message of a failure, unless it is there, and returns the status. What would
 * be a bad argument is a bad file. */
rm_status_t failed_in(const step_instance_t *instance, rm_status_t status);

/* These work as CHECK and TRY do, and name the instance. */
#define CHECK_INSTANCE(instance, condition, status, ...) \
    do {                                                 \
        if (!(condition)) {                              \
            set_error(__VA_ARGS__);                      \
            failed_in(instance, status);                 \
            return status;                               \
        }                                                \
    } while (0)
#define TRY_INSTANCE(instance, call)                                                       \
    do {                                                                                   \
        const rm_status_t instance_status = (call);                                        \
        if (instance_status != RM_OK) {                                                    \
            failed_in(instance, instance_status);                                          \
            return instance_status == RM_ERROR_ARGUMENT ? RM_ERROR_FILE : instance_status; \
        }                                                                                  \
    } while (0)

/* Returns whether the instance is of a type, or of a subtype of it. */
bool instance_is(const step_instance_t *instance, step_type_t type);
/* Sets the message for an instance that stands where one of `type` should. Returns whether the file may be right,
 * and the instance's type is just not read. */
bool explain_refusal(const step_instance_t *instance, step_type_t type);

/* Fails for an instance that stands where one of `type` should: with RM_ERROR_UNSUPPORTED if its type is not read,
 * and else with RM_ERROR_FILE. */
static inline rm_status_t refuse_instance(const step_instance_t *instance, step_type_t type) {
    return explain_refusal(instance, type) ? RM_ERROR_UNSUPPORTED : RM_ERROR_FILE;
}

/* Takes the attributes that `type` itself gives to an instance, which must be of that type. */
rm_status_t instance_attributes(const step_file_t *step, const step_instance_t *instance, step_type_t type,
                                attributes_t *attributes);
/* Takes the name of a representation item as attribute_name does. One that lacks it has the name "". */
rm_status_t item_name(pool_t *pool, const step_file_t *step, const step_instance_t *item, const char **name);

/* Takes attribute k as a number. */
rm_status_t attribute_number(const attributes_t *attributes, int k, double *number);
/* Takes attribute k as a whole number from `low` to `high`. */
rm_status_t attribute_integer(const attributes_t *attributes, int k, int low, int high, int *integer);
/* Takes attribute k as .T. or .F. */
rm_status_t attribute_flag(const attributes_t *attributes, int k, bool *flag);
/* Takes attribute k as a list. */
rm_status_t attribute_list(const attributes_t *attributes, int k, attributes_t *list);
/* Finds the instance that attribute k refers to. */
rm_status_t attribute_instance(const attributes_t *attributes, int k, const step_instance_t **instance);
/* Takes the attributes that `type` gives to the instance that attribute k refers to. */
rm_status_t attribute_follow(const attributes_t *attributes, int k, step_type_t type, attributes_t *target);
/* Decodes attribute k as a name. It is "" for what is no string, and for the 'NONE' of writers that have none. */
rm_status_t attribute_name(pool_t *pool, const attributes_t *attributes, int k, const char **name);
/* Returns the text of attribute k, which is empty unless that is a string or an enumeration. */
text_t attribute_text(const attributes_t *attributes, int k);
/* Returns whether that text, in either case, is a word in upper case. */
bool attribute_is(const attributes_t *attributes, int k, const char *word);
/* Returns the instance that attribute k refers to if there is one and it is of `type`, or else NULL. Every
 * instance is of STEP_UNKNOWN. */
const step_instance_t *attribute_target(const attributes_t *attributes, int k, step_type_t type);

/* Returns whether attribute k has a value. */
static inline bool attribute_is_set(const attributes_t *attributes, int k) {
    return attributes->values[k].kind != VALUE_UNSET;
}

#endif
