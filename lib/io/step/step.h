/* STEP files (ISO 10303-21) of the protocols AP203, AP214 and AP242. */
#ifndef IO_STEP_STEP_H
#define IO_STEP_STEP_H

#include "cad/reader.h"

/* Returns whether the text starts as a STEP file does. */
bool is_step(text_t text);
/* Adds each face of the file to the reader, once for each place where it stands. */
rm_status_t step_read(reader_t *reader, text_t text);

#endif
