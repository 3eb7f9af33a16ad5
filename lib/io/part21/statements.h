/* The statements of a STEP file (ISO 10303-21), without their comments, blanks and line ends. */
#ifndef IO_PART21_STATEMENTS_H
#define IO_PART21_STATEMENTS_H

#include "cad/text.h"

/* In a statement this stands at both ends of a string, so that an apostrophe within it need not be doubled. */
enum { STRING_MARK = '\1' };

typedef struct {
    text_t text; /* less its semicolon, and in upper case outside strings */
    int line;    /* on which it starts */
} statement_t;

/* A cursor over the statements of a file. */
typedef struct {
    text_t rest;
    int line;
    char *out; /* where the next statement is written; there must be room for all of `rest` */
} statements_t;

/* Moves the cursor past blanks, line ends and comments. RM_ERROR_FILE if a comment has no end. */
rm_status_t statements_skip_blanks(statements_t *cursor);
/* Takes the next statement. RM_ERROR_FILE if the file ends first. */
rm_status_t statements_next(statements_t *cursor, statement_t *statement);

#endif
