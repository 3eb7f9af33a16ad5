/* Lines and numbers of a text file, whatever the host's locale. */
#ifndef CAD_TEXT_H
#define CAD_TEXT_H

#include "base/pool.h"

/* Not terminated. */
typedef struct {
    const char *start, *end;
} text_t;

typedef struct {
    text_t rest;
    int number; /* of the line last taken, from 1 */
} lines_t;

/* Short and printable, for a message. */
typedef struct {
    char text[32];
} quote_t;

static inline long text_length(text_t text) {
    return text.end - text.start;
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

/* Drops a byte-order mark and padding at the end, and narrows UTF-16 to a byte a character. */
rm_status_t text_decode(pool_t *pool, const char *bytes, size_t size, text_t *text);
/* A line ends in LF, CRLF, CR or the end of the text. Returns false past the last. */
bool lines_next(lines_t *lines, text_t *line);
text_t text_trim(text_t text);
/* `word` is in upper case, and the text in either. */
bool text_starts_with(text_t text, const char *word);
/* Whether all of the text is one finite number. Its exponent may be marked E or D. */
bool text_number(text_t text, double *value);
quote_t text_quote(text_t text);
/* Whether the value is a whole number from low to high. */
bool is_whole(double value, int low, int high);

#endif
