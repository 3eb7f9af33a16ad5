/* Reading the directory of an IGES file, the parameters of its entities, and the pointers between them. */
#include "io/iges/entities.h"

#include "base/assert.h"

#include <stdio.h>
#include <string.h>

/* The fields of the first and of the second record of a directory entry. */
enum { ENTRY_TYPE = 0, ENTRY_FIRST_RECORD = 1, ENTRY_MATRIX = 6 };
enum { ENTRY_RECORDS = 3, ENTRY_FORM = 4, ENTRY_LABEL = 7 };
/* The digit of the status number that is 1 or 3 for a physically dependent entity. Columns count from 1. */
enum { SUBORDINATE_COLUMN = 68 };

static rm_status_t read_entry(const iges_t *iges, const record_t pair[2], entity_t *entity) {
    int type_again;
    entity->line = pair[0].line;
    TRY(record_field(&pair[0], ENTRY_TYPE, &entity->type));
    if (entity->type == IGES_NULL_ENTITY) /* a deleted entity */
        return RM_OK;
    TRY(record_field(&pair[0], ENTRY_FIRST_RECORD, &entity->first_record));
    TRY(record_field(&pair[0], ENTRY_MATRIX, &entity->matrix));
    const char subordinate = pair[0].data.start[SUBORDINATE_COLUMN - 1];
    entity->dependent = subordinate == '1' || subordinate == '3';
    TRY(record_field(&pair[1], ENTRY_TYPE, &type_again));
    TRY(record_field(&pair[1], ENTRY_RECORDS, &entity->records));
    TRY(record_field(&pair[1], ENTRY_FORM, &entity->form));
    /* One field follows the label, which is the longer if it is in UTF-8. */
    entity->label = text_trim(
        (text_t){pair[1].data.start + ENTRY_LABEL * RECORD_FIELD_WIDTH, pair[1].data.end - RECORD_FIELD_WIDTH});
    CHECK_ENTITY(entity, type_again == entity->type, RM_ERROR_FILE, "its second record has type %d", type_again);
    CHECK_ENTITY(entity,
                 entity->first_record >= 1 && entity->records >= 0 &&
                     entity->first_record + entity->records - 1 <= iges->parameters.count,
                 RM_ERROR_FILE, "its %d records from P%d are not among the file's %d", entity->records,
                 entity->first_record, iges->parameters.count);
    return RM_OK;
}

rm_status_t iges_open(pool_t *pool, reader_t *reader, text_t text, iges_t *iges) {
    records_t sections[SECTION_COUNT] = {{0}};
    TRY(records_read(pool, text, sections));
    const records_t *directory = &sections[SECTION_DIRECTORY];
    *iges = (iges_t){
        .reader = reader, .pool = pool, .parameters = sections[SECTION_PARAMETERS], .count = directory->count / 2};
    text_t global;
    TRY(records_join(pool, sections[SECTION_GLOBAL].items, sections[SECTION_GLOBAL].count, &global));
    reader->file->unit = read_global_section(global, &iges->delimiters);
    NEW(pool, iges->entities, iges->count);
    for (int i = 0; i < iges->count; i++) {
        iges->entities[i].number = 2 * i + 1;
        TRY(read_entry(iges, directory->items + 2 * i, &iges->entities[i]));
    }
    return RM_OK;
}

entity_label_t entity_label(const entity_t *entity) {
    entity_label_t label;
    (void)snprintf(label.text, sizeof label.text, "line %d, entity %d (D%d)", entity->line, entity->type,
                   entity->number);
    return label;
}

/* Copies the entity's records, less the pointer back to it. Some writers use column 65, before that, for data. */
static rm_status_t own_records(pool_t *pool, const iges_t *iges, const entity_t *entity, record_t **records) {
    COPY(pool, *records, iges->parameters.items + entity->first_record - 1, entity->records);
    for (record_t *record = *records; record < *records + entity->records; record++) {
        const text_t pointer = {record->data.end - (RECORD_FIELD_WIDTH - 1), record->data.end};
        double owner;
        CHECK(text_number(text_trim(pointer), &owner) && owner == entity->number, RM_ERROR_FILE,
              "line %d: the record belongs to \"%s\", but D%d claims it", record->line,
              text_quote(text_trim(pointer)).text, entity->number);
        record->data.end = is_delimiter(&iges->delimiters, pointer.start[-1]) ? pointer.start : pointer.start - 1;
    }
    return RM_OK;
}

/* Returns the line that holds the character at `offset` in the joined records. */
static int line_at(const record_t *records, int count, long offset) {
    for (int i = 0; i < count - 1; i++) {
        if (offset < text_length(records[i].data))
            return records[i].line;
        offset -= text_length(records[i].data);
    }
    return records[count - 1].line;
}

static int count_separators(const iges_t *iges, text_t text) {
    int count = 0;
    for (const char *at = text.start; at < text.end; at++)
        if (*at == iges->delimiters.separator)
            count++;
    return count;
}

static rm_status_t read_values(iges_t *iges, entity_t *entity) {
    SCRATCH(scratch);
    record_t *records;
    text_t all;
    CHECK_ENTITY(entity, entity->records > 0, RM_ERROR_FILE, "it has no parameters");
    TRY(own_records(&scratch, iges, entity, &records));
    TRY(records_join(&scratch, records, entity->records, &all));
    double *values;
    NEW(iges->pool, values, count_separators(iges, all) + 1);
    int count = 0;
    token_t token = {0};
    for (text_t rest = all; !token.is_last; count++) {
        CHECK(next_token(&iges->delimiters, &rest, &token), RM_ERROR_FILE,
              "line %d: the parameters of D%d have no end", records[entity->records - 1].line, entity->number);
        CHECK(token.is_string || text_length(token.text) == 0 || text_number(token.text, &values[count]),
              RM_ERROR_FILE, "line %d: parameter %d of D%d is \"%s\", not a number",
              line_at(records, entity->records, token.text.start - all.start), count, entity->number,
              text_quote(token.text).text);
    }
    CHECK(values[0] == entity->type, RM_ERROR_FILE, "line %d: the parameters are of type %g, but D%d is of type %d",
          records[0].line, values[0], entity->number, entity->type);
    entity->values = values;
    entity->count = count - 1;
    return RM_OK;
}

rm_status_t entity_need(iges_t *iges, entity_t *entity, double last) {
    if (!entity->values)
        TRY(read_values(iges, entity));
    CHECK_ENTITY(entity, last <= entity->count, RM_ERROR_FILE, "it needs %.0f parameters, but has %d", last,
                 entity->count);
    return RM_OK;
}

rm_status_t entity_string(pool_t *pool, iges_t *iges, entity_t *entity, int index, text_t *string) {
    record_t *records;
    text_t rest;
    TRY(entity_need(iges, entity, index));
    TRY(own_records(pool, iges, entity, &records));
    TRY(records_join(pool, records, entity->records, &rest));
    token_t token = {0};
    for (int k = 0; k <= index; k++)
        next_token(&iges->delimiters, &rest, &token);
    *string = (text_t){token.text.start, token.is_string ? token.text.end : token.text.start};
    return RM_OK;
}

double entity_optional(const entity_t *entity, int index) {
    ASSERT(entity->values);
    return index <= entity->count ? entity->values[index] : 0;
}

rm_status_t entity_count(iges_t *iges, entity_t *entity, int index, int *count) {
    TRY(entity_need(iges, entity, index));
    CHECK_ENTITY(entity, is_whole(entity->values[index], 0, entity->count), RM_ERROR_FILE,
                 "parameter %d is %.10g, which is no count that its %d parameters can hold", index,
                 entity->values[index], entity->count);
    *count = (int)entity->values[index];
    return RM_OK;
}

/* A pointer is the number of the first of an entity's two directory records. */
static rm_status_t resolve(iges_t *iges, const entity_t *from, double pointer, int type, entity_t **target) {
    TRY_ENTITY(from, reader_spend(iges->reader, 1));
    CHECK_ENTITY(from, is_whole(pointer, 1, 2 * iges->count) && (int)pointer % 2 == 1, RM_ERROR_FILE,
                 "it points at D%.10g, where no entity starts", pointer);
    *target = &iges->entities[(int)pointer / 2];
    CHECK_ENTITY(from, type == IGES_ANY_TYPE || (*target)->type == type, RM_ERROR_FILE,
                 "it points at D%.0f, which is of type %d, not %d", pointer, (*target)->type, type);
    return RM_OK;
}

rm_status_t entity_follow(iges_t *iges, entity_t *entity, int index, int type, entity_t **target) {
    TRY(entity_need(iges, entity, index));
    return resolve(iges, entity, entity->values[index], type, target);
}

rm_status_t entity_placement(iges_t *iges, const entity_t *entity, const affine_t *outer, affine_t *placement) {
    affine_t own = affine_identity();
    for (int depth = 0; entity->matrix != 0; depth++) {
        CHECK_ENTITY(entity, depth < MAX_NESTING, RM_ERROR_FILE,
                     "its matrices form a cycle, or a chain past the limit of %d", MAX_NESTING);
        entity_t *matrix;
        affine_t next;
        TRY(resolve(iges, entity, entity->matrix, IGES_TRANSFORMATION_MATRIX, &matrix));
        TRY(entity_need(iges, matrix, 3 * 4));
        memcpy(next.row, matrix->values + 1, sizeof next.row);
        own = affine_compose(&next, &own);
        entity = matrix;
    }
    *placement = outer ? affine_compose(outer, &own) : own;
    return RM_OK;
}
