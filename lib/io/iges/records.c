/* Splitting an IGES file into records, with the liberties that writers take with the columns. */
#include "io/iges/records.h"

#include <string.h>

enum { RECORD_WIDTH = 80, DATA_WIDTH = 72 };
enum { LARGEST_FIELD = 99999999 }; /* eight digits */
enum { MAX_ENTITIES = 2000000 };   /* more than a file of the largest size has room for */

/* The letter of each section. */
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
    if (at - line.start < DATA_WIDTH / 2 || number.end - at >= RECORD_FIELD_WIDTH)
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

bool starts_with_iges_record(text_t text) {
    text_t line, data;
    char letter;
    double sequence;
    if (!next_line(&(lines_t){text, 0}, has_line_ends(text), &line) ||
        !split_record(line, &data, &letter, &sequence))
        return false;
    /* The Start or Global section, or the flag of a compressed or binary file. */
    const bool can_be_first = letter && strchr("SGCB", letter) && sequence <= 1;
    return can_be_first && text_length(data) >= DATA_WIDTH - RECORD_FIELD_WIDTH;
}

static rm_status_t read_sections(pool_t *pool, text_t text, records_t sections[SECTION_COUNT]) {
    const bool line_ends = has_line_ends(text);
    lines_t lines = {text, 0};
    int section = SECTION_START;
    text_t line;
    while (next_line(&lines, line_ends, &line)) {
        record_t record = {.line = lines.number};
        char letter = 0;
        double sequence;
        CHECK(section != SECTION_TERMINATE, RM_ERROR_FILE, "line %d: text follows the Terminate record",
              lines.number);
        CHECK(split_record(line, &record.data, &letter, &sequence) && letter, RM_ERROR_FILE,
              "line %d: the record is cut short, or lacks its section letter and number: \"%s\"", lines.number,
              text_quote(text_trim(line)).text);
        CHECK(sections[SECTION_START].count > 0 || (letter != 'C' && letter != 'B'), RM_ERROR_UNSUPPORTED,
              "line %d: compressed and binary IGES are not read; export it as plain ASCII", lines.number);
        const char *found = strchr(LETTERS + section, letter);
        CHECK(found, RM_ERROR_FILE, "line %d: a record of section \"%s\" cannot follow section %c", lines.number,
              text_quote((text_t){&letter, &letter + 1}).text, LETTERS[section]);
        section = (int)(found - LETTERS);
        const bool is_pointed_at = section == SECTION_DIRECTORY || section == SECTION_PARAMETERS;
        CHECK(!is_pointed_at || sequence == sections[section].count + 1, RM_ERROR_FILE,
              "line %d: record %c%.0f stands where %c%d should", lines.number, letter, sequence, letter,
              sections[section].count + 1);
        CHECK(sections[SECTION_DIRECTORY].count <= 2 * MAX_ENTITIES, RM_ERROR_FILE,
              "line %d: the file passes the limit of %d entities", lines.number, MAX_ENTITIES);
        PUSH(pool, sections[section], record);
    }
    CHECK(section == SECTION_TERMINATE, RM_ERROR_FILE, "line %d: the file is cut short: it has no Terminate record",
          lines.number);
    return RM_OK;
}

/* Reads a field, less its first `skip` columns. */
static rm_status_t read_field(const record_t *record, int field, int skip, int *value) {
    CHECK(text_length(record->data) >= DATA_WIDTH, RM_ERROR_FILE, "line %d: the record has under %d columns",
          record->line, RECORD_WIDTH);
    const char *start = record->data.start + RECORD_FIELD_WIDTH * field;
    const text_t text = text_trim((text_t){start + skip, start + RECORD_FIELD_WIDTH});
    double number = 0;
    CHECK(text_length(text) == 0 || (text_number(text, &number) && is_whole(number, -LARGEST_FIELD, LARGEST_FIELD)),
          RM_ERROR_FILE, "line %d: field %d is \"%s\", not a whole number", record->line, field + 1,
          text_quote(text).text);
    *value = (int)number;
    return RM_OK;
}

rm_status_t record_field(const record_t *record, int field, int *value) {
    return read_field(record, field, 0, value);
}

/* The Terminate record has a field for each section: its letter, and its count of records. */
static rm_status_t check_totals(const records_t sections[SECTION_COUNT]) {
    const record_t *last = sections[SECTION_TERMINATE].items;
    for (int section = SECTION_DIRECTORY; section <= SECTION_PARAMETERS; section++) {
        int total;
        TRY(read_field(last, section, 1, &total));
        CHECK(total == sections[section].count, RM_ERROR_FILE,
              "line %d: the Terminate record counts %d records in section %c, but there are %d", last->line, total,
              LETTERS[section], sections[section].count);
    }
    CHECK(sections[SECTION_DIRECTORY].count % 2 == 0, RM_ERROR_FILE,
          "line %d: the last directory entry lacks a record",
          sections[SECTION_DIRECTORY].items[sections[SECTION_DIRECTORY].count - 1].line);
    return RM_OK;
}

rm_status_t records_read(pool_t *pool, text_t text, records_t sections[SECTION_COUNT]) {
    TRY(read_sections(pool, text, sections));
    return check_totals(sections);
}

rm_status_t records_join(pool_t *pool, const record_t *records, int count, text_t *text) {
    long length = 0;
    for (int i = 0; i < count; i++)
        length += text_length(records[i].data);
    char *joined;
    NEW(pool, joined, length);
    *text = (text_t){joined, joined + length};
    for (int i = 0; i < count; i++) {
        memcpy(joined, records[i].data.start, (size_t)text_length(records[i].data));
        joined += text_length(records[i].data);
    }
    return RM_OK;
}
