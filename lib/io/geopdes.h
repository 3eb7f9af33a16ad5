/* GeoPDEs geometry files, versions 0.6, 0.7 and 2.1. */
#ifndef IO_GEOPDES_H
#define IO_GEOPDES_H

#include "cad/reader.h"
#include "cad/text.h"

/* Returns whether the text starts as a GeoPDEs file does. */
bool is_geopdes(text_t text);
/* Adds a face to the reader for each patch of the file. */
rm_status_t geopdes_read(reader_t *reader, text_t text);

#endif
