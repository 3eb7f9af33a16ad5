/* GeoPDEs geometry files, versions 0.6, 0.7 and 2.1. */
#ifndef IO_GEOPDES_H
#define IO_GEOPDES_H

#include "cad/reader.h"
#include "cad/text.h"

bool is_geopdes(text_t text);
rm_status_t geopdes_read(reader_t *reading, text_t text);

#endif
