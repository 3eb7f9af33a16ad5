#include "io/iges/records.h"

#include <stdio.h>
#include <string.h>

enum { START, GLOBAL, DIRECTORY, PARAMETERS, TERMINATE, SECTIONS };
enum { RECORD_WIDTH = 80, DATA_WIDTH = 72, FIELD_WIDTH = 8, SUBORDINATE_COLUMN = 68 };
static const char LETTERS[] = "SGDPT";

/* Splits off the section's letter and the sequence number. It works from the right, as a name in UTF-8 shifts the
 * columns. */
static bool split_record(text_t line, text_t *data, char *letter, double *sequence) {
    text_t number = {text_trim(line).end, text_trim(line).end};
    while (number.start > line.start && is_digit(number.start[-1]))
        number.start--;
    const char *at = number.start;
    while (at > line.start && at[-1] == ' ')
        at--;
    if (at - line.start < DATA_WIDTH / 2 || number.end - at >= FIELD_WIDTH)
        return false;
    *letter = at[-1];
    *data = (text_t){line.start, at - 1};
    return text_number(number, sequence);
}

/* Some files have records of fixed length and no line ends. */
static bool has_line_ends(text_t text) {
    text_t line;
    return !lines_next(&(lines_t){text, 0}, &line) || text_length(text_trim(line)) < 4 * RECORD_WIDTH;
}

static bool next_line(lines_t *lines, bool line_ends, text_t *line) {
    do {
        if (!line_ends && text_length(lines->rest) >= RECORD_WIDTH) {
            *line = (text_t){lines->rest.start, lines->rest.start + RECORD_WIDTH};
            *lines = (lines_t){{line->end, lines->rest.end}, lines->number + 1};
        } else if (!lines_next(lines, line)) {
            return false;
        }
    } while (text_length(text_trim(*line)) == 0);
    return true;
}

bool is_iges(text_t text) {
    text_t line, data;
    char letter;
    double sequence;
    return next_line(&(lines_t){text, 0}, has_line_ends(text), &line) &&
           split_record(line, &data, &letter, &sequence) && text_length(data) >= DATA_WIDTH - FIELD_WIDTH &&
           sequence <= 1 && letter && strchr("SGCB", letter);
}

static rm_status_t read_sections(pool_t *pool, text_t text, records_t sections[SECTIONS]) {
    const bool line_ends = has_line_ends(text);
    lines_t lines = {text, 0};
    int section = START;
    for (text_t line; next_line(&lines, line_ends, &line);) {
        record_t record = {.line = lines.number};
        char letter = 0;
        double sequence;
        CHECK(section != TERMINATE, RM_ERROR_FILE, "line %d: text follows the Terminate record", lines.number);
        CHECK(split_record(line, &record.data, &letter, &sequence) && letter, RM_ERROR_FILE,
              "line %d: the record is cut short, or lacks its section letter and number: \"%s\"", lines.number,
              text_quote(text_trim(line)).text);
        CHECK(sections[START].count > 0 || (letter != 'C' && letter != 'B'), RM_ERROR_UNSUPPORTED,
              "line %d: compressed and binary IGES are not read; export it as plain ASCII", lines.number);
        const char *place = strchr(LETTERS + section, letter);
        CHECK(place, RM_ERROR_FILE, "line %d: a record of section \"%s\" cannot follow section %c", lines.number,
              text_quote((text_t){&letter, &letter + 1}).text, LETTERS[section]);
        section = (int)(place - LETTERS);
        CHECK(section < DIRECTORY || section == TERMINATE || sequence == sections[section].count + 1, RM_ERROR_FILE,
              "line %d: record %c%.0f stands where %c%d should", lines.number, letter, sequence, letter,
              sections[section].count + 1);
        CHECK(sections[DIRECTORY].count <= 2 * MAX_ENTITIES, RM_ERROR_FILE,
              "line %d: the file passes the limit of %d entities", lines.number, MAX_ENTITIES);
        PUSH(pool, sections[section], record);
    }
    CHECK(section == TERMINATE, RM_ERROR_FILE, "line %d: the file is cut short: it has no Terminate record",
          lines.number);
    return RM_OK;
}

/* One of the record's fields of 8 columns, less `skip` of them. A blank one is 0. */
static rm_status_t read_field(const record_t *record, int field, int skip, int *value) {
    CHECK(text_length(record->data) >= DATA_WIDTH, RM_ERROR_FILE, "line %d: the record has under %d columns",
          record->line, RECORD_WIDTH);
    const char *start = record->data.start + FIELD_WIDTH * field;
    const text_t text = text_trim((text_t){start + skip, start + FIELD_WIDTH});
    double number = 0;
    CHECK(text_length(text) == 0 || (text_number(text, &number) && is_whole(number, -99999999, 99999999)),
          RM_ERROR_FILE, "line %d: field %d is \"%s\", not a whole number", record->line, field + 1,
          text_quote(text).text);
    *value = (int)number;
    return RM_OK;
}

static rm_status_t check_totals(const records_t sections[SECTIONS]) {
    const record_t *last = sections[TERMINATE].items;
    for (int section = DIRECTORY; section <= PARAMETERS; section++) {
        int total;
        TRY(read_field(last, section, 1, &total));
        CHECK(total == sections[section].count, RM_ERROR_FILE,
              "line %d: the Terminate record counts %d records in section %c, but there are %d", last->line, total,
              LETTERS[section], sections[section].count);
    }
    CHECK(sections[DIRECTORY].count % 2 == 0, RM_ERROR_FILE, "line %d: the last directory entry lacks a record",
          sections[DIRECTORY].items[sections[DIRECTORY].count - 1].line);
    return RM_OK;
}

static rm_status_t read_entry(const iges_t *iges, const record_t pair[2], entity_t *entity) {
    int type_again;
    entity->line = pair[0].line;
    TRY(read_field(&pair[0], 0, 0, &entity->type));
    if (entity->type == 0) /* a deleted entity */
        return RM_OK;
    TRY(read_field(&pair[0], 1, 0, &entity->first_record));
    TRY(read_field(&pair[0], 6, 0, &entity->matrix));
    const char subordinate = pair[0].data.start[SUBORDINATE_COLUMN - 1];
    entity->dependent = subordinate == '1' || subordinate == '3';
    TRY(read_field(&pair[1], 0, 0, &type_again));
    TRY(read_field(&pair[1], 3, 0, &entity->records));
    TRY(read_field(&pair[1], 4, 0, &entity->form));
    CHECK_ENTITY(entity, type_again == entity->type, RM_ERROR_FILE, "its second record has type %d", type_again);
    CHECK_ENTITY(entity,
                 entity->first_record >= 1 && entity->records >= 0 &&
                     entity->first_record + entity->records - 1 <= iges->parameters.count,
                 RM_ERROR_FILE, "its %d records from P%d are not among the file's %d", entity->records,
                 entity->first_record, iges->parameters.count);
    return RM_OK;
}

/* Records end to end, each less `dropped` columns, as a string may run across them. */
static rm_status_t join_records(pool_t *pool, const record_t *records, int count, int dropped, text_t *text) {
    long length = 0;
    for (int i = 0; i < count; i++)
        length += text_length(records[i].data) - dropped;
    char *joined;
    NEW(pool, joined, length);
    *text = (text_t){joined, joined + length};
    for (int i = 0; i < count; i++) {
        memcpy(joined, records[i].data.start, (size_t)(text_length(records[i].data) - dropped));
        joined += text_length(records[i].data) - dropped;
    }
    return RM_OK;
}

static bool delimits(const iges_t *iges, char c) {
    return c == iges->delimiter || c == iges->terminator;
}

/* Writers miscount their strings, so one ends at the delimiter nearest to where its count says. */
static const char *string_end(const iges_t *iges, text_t rest, long count) {
    const char *claimed = count < text_length(rest) ? rest.start + count : rest.end, *after = claimed;
    while (after < rest.end && !delimits(iges, *after))
        after++;
    const long excess = text_length(text_trim((text_t){claimed, after}));
    for (long back = 1; (back <= excess || after == rest.end) && back <= claimed - rest.start; back++)
        if (delimits(iges, claimed[-back]))
            return claimed - back;
    return after;
}

typedef struct {
    text_t text;
    bool is_string, is_last;
} token_t;

/* Returns false if no delimiter ends it. */
static bool next_token(const iges_t *iges, text_t *rest, token_t *token) {
    while (rest->start < rest->end && is_blank(*rest->start))
        rest->start++;
    const char *start = rest->start, *at = start;
    long count = 0;
    for (; at < rest->end && is_digit(*at) && count < MAX_FILE_BYTES; at++)
        count = 10 * count + (*at - '0');
    token->is_string = at > start && at < rest->end && *at == 'H';
    if (token->is_string) {
        start = at + 1;
        at = string_end(iges, (text_t){start, rest->end}, count);
    }
    while (at < rest->end && !delimits(iges, *at))
        at++;
    token->text = text_trim((text_t){start, at});
    if (at == rest->end)
        return false;
    token->is_last = *at == iges->terminator;
    rest->start = at + 1;
    return true;
}

/* The first two parameters redefine the delimiters, each as 1H and a character, or are empty. */
static void read_delimiters(iges_t *iges, text_t *rest) {
    char *const targets[2] = {&iges->delimiter, &iges->terminator};
    for (int k = 0; k < 2; k++) {
        *rest = text_trim(*rest);
        if (text_starts_with(*rest, "1H") && text_length(*rest) > 2) {
            *targets[k] = rest->start[2];
            *rest = text_trim((text_t){rest->start + 3, rest->end});
        }
        rest->start += rest->start < rest->end && *rest->start == iges->delimiter;
    }
}

/* The flag decides, unless it is 3, which leaves that to the name. */
static double unit_in_metres(double flag, text_t name) {
    static const struct {
        const char *name;
        double flag, metres;
    } units[] = {{"IN", 1, 0.0254},   {"INCH", 1, 0.0254}, {"MM", 2, 1e-3},     {"FT", 4, 0.3048},
                 {"MI", 5, 1609.344}, {"M", 6, 1},         {"KM", 7, 1e3},      {"MIL", 8, 2.54e-5},
                 {"UM", 9, 1e-6},     {"CM", 10, 1e-2},    {"UIN", 11, 2.54e-8}};
    for (size_t k = 0; k < sizeof units / sizeof *units; k++)
        if (flag == 0 || flag == 3
                ? text_length(name) == (long)strlen(units[k].name) && text_starts_with(name, units[k].name)
                : flag == units[k].flag)
            return units[k].metres;
    return 0;
}

static rm_status_t read_global(iges_t *iges, const records_t *global) {
    enum { MODEL_SCALE = 13, UNIT_FLAG = 14, UNIT_NAME = 15 };
    text_t rest;
    TRY(join_records(iges->pool, global->items, global->count, 0, &rest));
    read_delimiters(iges, &rest);
    double scale = 1;
    double flag = 0;
    token_t token = {0};
    text_t name = {rest.start, rest.start};
    for (int index = 3; index <= UNIT_NAME && !token.is_last && next_token(iges, &rest, &token); index++) {
        if (index == MODEL_SCALE && !(text_number(token.text, &scale) && isnormal(scale) && scale > 0))
            scale = 1;
        if (index == UNIT_FLAG && !text_number(token.text, &flag))
            flag = 0;
        if (index == UNIT_NAME)
            name = token.text;
    }
    /* The scale is the ratio of the model to the real thing: at 0.125, a unit of the coordinates is 8 real ones. */
    iges->reading->file->unit = unit_in_metres(flag, name) / scale;
    return RM_OK;
}

rm_status_t iges_open(pool_t *pool, reader_t *reading, text_t text, iges_t *iges) {
    records_t sections[SECTIONS] = {{0}};
    TRY(read_sections(pool, text, sections));
    TRY(check_totals(sections));
    *iges = (iges_t){reading, pool, ',', ';', sections[PARAMETERS], .count = sections[DIRECTORY].count / 2};
    TRY(read_global(iges, &sections[GLOBAL]));
    NEW(pool, iges->entities, iges->count);
    for (int i = 0; i < iges->count; i++) {
        iges->entities[i].number = 2 * i + 1;
        TRY(read_entry(iges, sections[DIRECTORY].items + 2 * i, &iges->entities[i]));
    }
    return RM_OK;
}

label_t entity_label(const entity_t *entity) {
    label_t label;
    (void)snprintf(label.text, sizeof label.text, "line %d, entity %d (D%d)", entity->line, entity->type,
                   entity->number);
    return label;
}

/* The entity's records, less the pointer back to it. Some writers use column 65, before that, for data. */
static rm_status_t own_records(pool_t *pool, const iges_t *iges, const entity_t *entity, record_t **records) {
    COPY(pool, *records, iges->parameters.items + entity->first_record - 1, entity->records);
    for (record_t *record = *records; record < *records + entity->records; record++) {
        const text_t pointer = {record->data.end - (FIELD_WIDTH - 1), record->data.end};
        double owner;
        CHECK(text_number(text_trim(pointer), &owner) && owner == entity->number, RM_ERROR_FILE,
              "line %d: the record belongs to \"%s\", but D%d claims it", record->line,
              text_quote(text_trim(pointer)).text, entity->number);
        record->data.end = pointer.start - !delimits(iges, pointer.start[-1]);
    }
    return RM_OK;
}

static int line_at(const record_t *records, int count, long offset) {
    int i = 0;
    for (; i < count - 1 && offset >= text_length(records[i].data); i++)
        offset -= text_length(records[i].data);
    return records[i].line;
}

static rm_status_t read_values(iges_t *iges, entity_t *entity) {
    SCRATCH(scratch);
    record_t *records;
    text_t all;
    CHECK_ENTITY(entity, entity->records > 0, RM_ERROR_FILE, "it has no parameters");
    TRY(own_records(&scratch, iges, entity, &records));
    TRY(join_records(&scratch, records, entity->records, 0, &all));
    int most = 1, count = 0;
    for (const char *at = all.start; at < all.end; at++)
        most += *at == iges->delimiter;
    double *values;
    NEW(iges->pool, values, most);
    token_t token = {0};
    for (text_t rest = all; !token.is_last; count++) {
        CHECK(next_token(iges, &rest, &token), RM_ERROR_FILE, "line %d: the parameters of D%d have no end",
              records[entity->records - 1].line, entity->number);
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

double entity_optional(const entity_t *entity, int index) {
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

static rm_status_t resolve(iges_t *iges, const entity_t *from, double pointer, int type, entity_t **target) {
    TRY_ENTITY(from, reading_spend(iges->reading, 1));
    CHECK_ENTITY(from, is_whole(pointer, 1, 2 * iges->count) && (int)pointer % 2 == 1, RM_ERROR_FILE,
                 "it points at D%.10g, where no entity starts", pointer);
    *target = &iges->entities[(int)pointer / 2];
    CHECK_ENTITY(from, type == 0 || (*target)->type == type, RM_ERROR_FILE,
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
        TRY(resolve(iges, entity, entity->matrix, 124, &matrix));
        TRY(entity_need(iges, matrix, 12));
        memcpy(next.row, matrix->values + 1, sizeof next.row);
        own = affine_compose(&next, &own);
        entity = matrix;
    }
    *placement = outer ? affine_compose(outer, &own) : own;
    return RM_OK;
}
