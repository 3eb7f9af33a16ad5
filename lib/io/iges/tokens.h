/* The free format of the Global and Parameter sections of an IGES file. */
#ifndef IO_IGES_TOKENS_H
#define IO_IGES_TOKENS_H

#include "cad/text.h"

typedef struct {
    char separator;  /* between parameters */
    char terminator; /* after the last */
} delimiters_t;

/* One parameter. A string comes without its count. */
typedef struct {
    text_t text;
    bool is_string, is_last;
} token_t;

/* Returns whether the character ends a parameter. */
bool is_delimiter(const delimiters_t *delimiters, char c);
/* Takes the next parameter off the text. Returns false if no delimiter ends it. */
bool next_token(const delimiters_t *delimiters, text_t *rest, token_t *token);
/* Reads the delimiters that the Global section declares, and returns its unit in metres, or 0 if it has none. */
double read_global_section(text_t section, delimiters_t *delimiters);

#endif
