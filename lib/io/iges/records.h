/* The records of an IGES file: lines of 80 columns, in five sections. */
#ifndef IO_IGES_RECORDS_H
#define IO_IGES_RECORDS_H

#include "cad/text.h"

enum { SECTION_START, SECTION_GLOBAL, SECTION_DIRECTORY, SECTION_PARAMETERS, SECTION_TERMINATE, SECTION_COUNT };

/* The columns of one field of a record. */
enum { RECORD_FIELD_WIDTH = 8 };

typedef struct {
    text_t data; /* the line, less its section letter and sequence number */
    int line;
} record_t;

typedef LIST(record_t) records_t;

/* Returns whether the text starts with a record that can open an IGES file. */
bool starts_with_iges_record(text_t text);
/* Sorts the lines into the sections, which start empty, and checks their order, numbers and totals. */
rm_status_t records_read(pool_t *pool, text_t text, records_t sections[SECTION_COUNT]);
/* Reads a field of the record, counted from 0, as a whole number. A blank one is 0. */
rm_status_t record_field(const record_t *record, int field, int *value);
/* Puts the data of records end to end, as a string may run across them. */
rm_status_t records_join(pool_t *pool, const record_t *records, int count, text_t *text);

#endif
