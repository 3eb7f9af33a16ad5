/* Lines and numbers of a text file, whatever the host's locale. */
#ifndef CAD_TEXT_H
#define CAD_TEXT_H

#include "base/pool.h"

/* A stretch of characters. It is not terminated. */
typedef struct {
    const char *start, *end;
} text_t;

/* A cursor over the lines of a text. */
typedef struct {
    text_t rest;
    int number; /* of the line last taken, from 1 */
} lines_t;

/* A piece of a file made short and printable, for a message. */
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

/* Returns the character in upper case, if it is a letter of ASCII. */
static inline int upper_case(char c) {
    return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c;
}

/* Takes a character of UTF-8 off a text that is not empty. Returns false, and takes nothing, if there is none. */
bool take_utf8(text_t *text, long *code);
/* Writes a code of Unicode in UTF-8, and returns the end of it. What is no character becomes U+FFFD. */
char *put_utf8(char *out, long code);
/* Returns whether a code and the next are a surrogate pair of UTF-16. If so, it replaces the code by theirs. */
bool combine_surrogates(long *code, long next);

/* Makes a file's bytes a text: drops a byte-order mark and padding at the end, and turns UTF-16 and UTF-32 into
 * UTF-8. The text may point into the bytes. */
rm_status_t text_decode(pool_t *pool, const char *bytes, size_t size, text_t *text);
/* Takes the next line, or returns false past the last. A line ends in LF, CRLF, CR or the end of the text. */
bool lines_next(lines_t *lines, text_t *line);
/* Returns the text without the blanks at its ends. */
text_t text_trim(text_t text);
/* Returns whether the text, in either case, starts with `word`, which is in upper case. */
bool text_starts_with(text_t text, const char *word);
/* Reads the whole text as one finite number, and returns whether it is one. Its exponent may be marked E or D. */
bool text_number(text_t text, double *value);
/* Returns the start of the text, fit for a message. */
quote_t text_quote(text_t text);
/* Returns whether the value is a whole number from low to high. */
bool is_whole(double value, int low, int high);

#endif
