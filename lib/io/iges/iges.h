/* IGES files, in the fixed ASCII form. */
#ifndef IO_IGES_IGES_H
#define IO_IGES_IGES_H

#include "cad/reader.h"
#include "cad/text.h"

/* Returns whether the text starts as an IGES file does. */
bool is_iges(text_t text);
/* Adds each face of the file to the reader, once for each place where it stands. */
rm_status_t iges_read(reader_t *reader, text_t text);

#endif
