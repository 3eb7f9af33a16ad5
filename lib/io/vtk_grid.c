/* The arrays of a grid, and their XML. */
#include "io/vtk_grid.h"

#include "io/output_file.h"

#include <string.h>

/* The types of the cells. */
enum { VTK_LINE = 3, VTK_QUAD = 9 };
/* The values of the array "edge". */
enum { ON_NO_EDGE, ON_FREE_EDGE, ON_JOINT };
/* Single precision holds an array whose largest value lies between these, with the seven digits below that. */
static const double LEAST_SINGLE = 1e-30;
static const double GREATEST_SINGLE = 1e38;

/* ---- Arrays */

static long tuples_in(const vtk_grid_t *grid, vtk_section_t section) {
    if (section == VTK_FIELD_DATA)
        return 1;
    return section == VTK_POINTS || section == VTK_POINT_DATA ? grid->tessellation->vertices.count
                                                              : vtk_cell_count(grid);
}

/* Adds an array whose values have `value_size` bytes each. */
static rm_status_t add_array(vtk_grid_t *grid, vtk_array_t array, size_t value_size) {
    array.bytes = (size_t)array.tuples * (size_t)array.components * value_size;
    PUSH(grid->pool, grid->arrays, array);
    return RM_OK;
}

rm_status_t vtk_add_integers(vtk_grid_t *grid, vtk_section_t section, const char *name, const int *values) {
    return add_array(grid, (vtk_array_t){section, name, "Int32", 1, tuples_in(grid, section), .data = values},
                     sizeof *values);
}

static bool fits_single_precision(const double *values, long count) {
    double largest = 0;
    for (long i = 0; i < count; i++)
        largest = greater(fabs(values[i]), largest);
    return largest == 0 || (largest > LEAST_SINGLE && largest < GREATEST_SINGLE);
}

rm_status_t vtk_add_reals(vtk_grid_t *grid, vtk_section_t section, const char *name, int components,
                          const double *values) {
    const long tuples = tuples_in(grid, section);
    const long count = tuples * components;
    if (section == VTK_POINTS || !fits_single_precision(values, count))
        return add_array(grid, (vtk_array_t){section, name, "Float64", components, tuples, .data = values},
                         sizeof *values);
    float *rounded;
    NEW(grid->pool, rounded, count);
    for (long i = 0; i < count; i++)
        rounded[i] = (float)values[i];
    return add_array(grid, (vtk_array_t){section, name, "Float32", components, tuples, .data = rounded},
                     sizeof *rounded);
}

rm_status_t vtk_add_edges(vtk_grid_t *grid, vtk_section_t section, const edge_t *const *edges) {
    const long count = tuples_in(grid, section);
    int *kinds, *tags;
    double *gaps;
    NEW(grid->pool, kinds, count);
    NEW(grid->pool, tags, count);
    NEW(grid->pool, gaps, count);
    for (long i = 0; i < count; i++)
        if (edges[i]) {
            kinds[i] = edges[i]->joined ? ON_JOINT : ON_FREE_EDGE;
            tags[i] = edges[i]->tag;
            gaps[i] = edges[i]->gap;
        }
    TRY(vtk_add_integers(grid, section, "edge", kinds));
    TRY(vtk_add_integers(grid, section, "tag", tags));
    return vtk_add_reals(grid, section, "gap", 1, gaps);
}

/* Points to a cell's vertices, and returns their number. */
static int cell_vertices(const tessellation_t *tessellation, int cell, const int **vertices) {
    const int quads = tessellation->quads.count;
    *vertices =
        cell < quads ? tessellation->quads.items[cell].corner : tessellation->chords.items[cell - quads].end;
    return cell < quads ? 4 : 2;
}

static rm_status_t add_connectivity(vtk_grid_t *grid) {
    const int count = vtk_cell_count(grid);
    CHECK(count <= INT32_MAX / 4, RM_ERROR_ARGUMENT, "%d cells pass what the file's 32-bit indices hold", count);
    int *connectivity, *offsets;
    unsigned char *types;
    NEW(grid->pool, connectivity, 4 * count);
    NEW(grid->pool, offsets, count);
    NEW(grid->pool, types, count);
    int used = 0;
    for (int cell = 0; cell < count; cell++) {
        const int *vertices;
        const int size = cell_vertices(grid->tessellation, cell, &vertices);
        memcpy(connectivity + used, vertices, (size_t)size * sizeof *vertices);
        used += size;
        offsets[cell] = used;
        types[cell] = size == 4 ? VTK_QUAD : VTK_LINE;
    }
    TRY(add_array(grid, (vtk_array_t){VTK_CELLS, "connectivity", "Int32", 1, used, .data = connectivity},
                  sizeof *connectivity));
    TRY(vtk_add_integers(grid, VTK_CELLS, "offsets", offsets));
    return add_array(grid, (vtk_array_t){VTK_CELLS, "types", "UInt8", 1, count, .data = types}, sizeof *types);
}

rm_status_t vtk_add_cells(vtk_grid_t *grid, const model_t *model) {
    TRY(add_connectivity(grid));
    const int count = vtk_cell_count(grid);
    int *patches, *bodies;
    NEW(grid->pool, patches, count);
    NEW(grid->pool, bodies, count);
    for (int cell = 0; cell < count; cell++) {
        const int *vertices;
        cell_vertices(grid->tessellation, cell, &vertices);
        const vertex_t *first = &grid->tessellation->vertices.items[vertices[0]];
        patches[cell] = patch_number(model, first->patch);
        bodies[cell] = model_body(model, first->patch, &first->exact);
    }
    TRY(vtk_add_integers(grid, VTK_CELL_DATA, "patch", patches));
    return vtk_add_integers(grid, VTK_CELL_DATA, "body", bodies);
}

/* ---- XML */

/* Encodes bytes as four digits for each three, and returns the count of digits. The bytes are padded with zeros to
 * a multiple of three. */
static size_t encode_base64(const unsigned char *bytes, size_t size, char *text) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    size_t length = 0;
    for (size_t i = 0; i < size; i += 3) {
        const unsigned triple = (unsigned)bytes[i] << 16 | (unsigned)bytes[i + 1] << 8 | bytes[i + 2];
        for (size_t k = 0; k < 4; k++) {
            const unsigned six_bits = (triple >> (18 - 6 * k)) & 63;
            text[length++] = (char)(i + k <= size ? digits[six_bits] : '=');
        }
    }
    return length;
}

/* VTK wants the byte count and the data as one base64 text. */
static void write_base64(FILE *file, const void *data, uint64_t bytes) {
    enum { CHUNK = 3 * 1024 }; /* a multiple of three, so that only the last is padded */
    const uint64_t total = sizeof bytes + bytes;
    for (uint64_t done = 0; done < total; done += CHUNK) {
        if (ferror(file))
            return;
        const size_t size = total - done < CHUNK ? (size_t)(total - done) : CHUNK;
        const size_t header = done == 0 ? sizeof bytes : 0;
        unsigned char chunk[CHUNK] = {0};
        memcpy(chunk, &bytes, header);
        memcpy(chunk + header, (const char *)data + (done + header - sizeof bytes), size - header);
        char text[CHUNK / 3 * 4];
        (void)fwrite(text, 1, encode_base64(chunk, size, text), file);
    }
}

void xml_write_escaped(FILE *file, const char *text) {
    for (const char *next = text; *next; next++) {
        const bool is_noncharacter = strncmp(next, "\xEF\xBF\xBE", 3) == 0 || strncmp(next, "\xEF\xBF\xBF", 3) == 0;
        if (strchr("<>&\"'\t\n\r", *next))
            (void)fprintf(file, "&#%d;", *next);
        else if (is_noncharacter || (unsigned char)*next < ' ')
            (void)fputs("&#xFFFD;", file);
        else
            (void)fputc(*next, file);
        if (is_noncharacter)
            next += 2;
    }
}

static void write_arrays(FILE *file, const vtk_grid_t *grid, vtk_section_t section) {
    for (int k = 0; k < grid->arrays.count; k++) {
        const vtk_array_t *array = &grid->arrays.items[k];
        if (array->section != section)
            continue;
        (void)fprintf(file, "<DataArray type=\"%s\" Name=\"", array->type);
        xml_write_escaped(file, array->name);
        (void)fprintf(file, "\" NumberOfComponents=\"%d\"%s format=\"binary\">\n", array->components,
                      section == VTK_FIELD_DATA ? " NumberOfTuples=\"1\"" : "");
        write_base64(file, array->data, array->bytes);
        (void)fputs("\n</DataArray>\n", file);
    }
}

static rm_status_t write_grid(const void *context, FILE *file) {
    const vtk_grid_t *grid = context;
    (void)fprintf(file,
                  "<?xml version=\"1.0\"?>\n"
                  "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"%s\" header_type=\"UInt64\">\n"
                  "<UnstructuredGrid>\n<FieldData>\n",
                  __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian");
    write_arrays(file, grid, VTK_FIELD_DATA);
    (void)fprintf(file, "</FieldData>\n<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n",
                  grid->tessellation->vertices.count, vtk_cell_count(grid));
    write_arrays(file, grid, VTK_POINTS);
    (void)fputs("</Points>\n<Cells>\n", file);
    write_arrays(file, grid, VTK_CELLS);
    (void)fputs("</Cells>\n<PointData", file);
    if (grid->vectors)
        (void)fprintf(file, " Vectors=\"%s\"", grid->vectors);
    (void)fputs(" Normals=\"normal\">\n", file);
    write_arrays(file, grid, VTK_POINT_DATA);
    (void)fputs("</PointData>\n<CellData>\n", file);
    write_arrays(file, grid, VTK_CELL_DATA);
    (void)fputs("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", file);
    return RM_OK;
}

rm_status_t vtk_write(const vtk_grid_t *grid, const char *path) {
    return write_whole_file(path, write_grid, grid);
}
