/* The arrays of a tessellated solution, and their XML. */
#include "io/vtk.h"

#include "io/output_file.h"
#include "io/tessellate.h"
#include "results/fields.h"

#include <string.h>

enum { VTK_QUAD = 9 }; /* the type of a cell */

/* The values of the array "edge". */
enum { ON_NO_EDGE, ON_FREE_EDGE, ON_JOINT };

typedef struct {
    tessellation_t tessellation;
    double *fields[FIELD_COUNT]; /* NULL for one that is not written */
    int *connectivity, *offsets, *patches, *bodies;
    int *edges, *tags; /* of each vertex */
    double *gaps;
    unsigned char *types;
} vtk_grid_t;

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

static void write_array(FILE *file, const char *type, const char *name, int components, const void *data,
                        size_t bytes) {
    (void)fprintf(file, "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"binary\">\n", type,
                  name, components);
    write_base64(file, data, bytes);
    (void)fputs("\n</DataArray>\n", file);
}

static void write_field(FILE *file, const vtk_grid_t *grid, rm_field_t field) {
    write_array(file, "Float64", field_name(field), field_size(field), grid->fields[field],
                (size_t)grid->tessellation.vertices.count * (size_t)field_size(field) * sizeof(double));
}

static rm_status_t write_grid(const void *context, FILE *file) {
    const vtk_grid_t *grid = context;
    const size_t cells = (size_t)grid->tessellation.quads.count;
    const size_t points = (size_t)grid->tessellation.vertices.count;
    (void)fprintf(file,
                  "<?xml version=\"1.0\"?>\n"
                  "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"%s\" header_type=\"UInt64\">\n"
                  "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%zu\">\n<Points>\n",
                  __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian",
                  grid->tessellation.vertices.count, cells);
    write_field(file, grid, RM_FIELD_POSITION);
    (void)fputs("</Points>\n<Cells>\n", file);
    write_array(file, "Int32", "connectivity", 1, grid->connectivity, 4 * cells * sizeof(int));
    write_array(file, "Int32", "offsets", 1, grid->offsets, cells * sizeof(int));
    write_array(file, "UInt8", "types", 1, grid->types, cells);
    (void)fputs("</Cells>\n<PointData Vectors=\"displacement\" Normals=\"normal\">\n", file);
    for (int field = RM_FIELD_POSITION + 1; field < FIELD_COUNT; field++)
        if (grid->fields[field])
            write_field(file, grid, (rm_field_t)field);
    write_array(file, "Int32", "edge", 1, grid->edges, points * sizeof(int));
    write_array(file, "Int32", "tag", 1, grid->tags, points * sizeof(int));
    write_array(file, "Float64", "gap", 1, grid->gaps, points * sizeof(double));
    (void)fputs("</PointData>\n<CellData>\n", file);
    write_array(file, "Int32", "patch", 1, grid->patches, cells * sizeof(int));
    write_array(file, "Int32", "body", 1, grid->bodies, cells * sizeof(int));
    (void)fputs("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", file);
    return RM_OK;
}

static rm_status_t fill_fields(pool_t *pool, const solution_t *solution, vtk_grid_t *grid) {
    const int count = grid->tessellation.vertices.count;
    for (int field = 0; field < FIELD_COUNT; field++) {
        bool everywhere = !field_is_residual((rm_field_t)field);
        for (int k = 0; k < solution->space->model->patch_count; k++)
            everywhere &= patch_has_field(solution, k, (rm_field_t)field);
        if (everywhere)
            NEW(pool, grid->fields[field], (long)count * field_size((rm_field_t)field));
    }
    for (int i = 0; i < count; i++) {
        point_results_t results;
        solution_results_at(solution, grid->tessellation.vertices.items[i].patch,
                            &grid->tessellation.vertices.items[i].location, true, &results);
        for (int field = 0; field < FIELD_COUNT; field++)
            if (grid->fields[field])
                point_results_field(&results, (rm_field_t)field,
                                    grid->fields[field] + (long)i * field_size((rm_field_t)field));
    }
    return RM_OK;
}

static rm_status_t fill_edges(pool_t *pool, vtk_grid_t *grid) {
    const int count = grid->tessellation.vertices.count;
    NEW(pool, grid->edges, count);
    NEW(pool, grid->tags, count);
    NEW(pool, grid->gaps, count);
    for (int i = 0; i < count; i++) {
        const edge_t *edge = grid->tessellation.vertices.items[i].edge;
        if (edge) {
            grid->edges[i] = edge->joined ? ON_JOINT : ON_FREE_EDGE;
            grid->tags[i] = edge->tag;
            grid->gaps[i] = edge->gap;
        }
    }
    return RM_OK;
}

static rm_status_t fill_cells(pool_t *pool, const model_t *model, vtk_grid_t *grid) {
    const int count = grid->tessellation.quads.count;
    CHECK(count <= INT32_MAX / 4, RM_ERROR_ARGUMENT, "%d cells pass what the file's 32-bit indices hold", count);
    NEW(pool, grid->connectivity, 4 * count);
    NEW(pool, grid->offsets, count);
    NEW(pool, grid->patches, count);
    NEW(pool, grid->bodies, count);
    NEW(pool, grid->types, count);
    for (int i = 0; i < count; i++) {
        const quadrilateral_t *quad = &grid->tessellation.quads.items[i];
        memcpy(grid->connectivity + 4 * i, quad->corner, sizeof quad->corner);
        grid->offsets[i] = 4 * (i + 1);
        grid->patches[i] = quad->patch;
        grid->bodies[i] =
            model_body(model, quad->patch, &grid->tessellation.vertices.items[quad->corner[0]].location);
        grid->types[i] = VTK_QUAD;
    }
    return RM_OK;
}

rm_status_t write_vtk(const solution_t *solution, const char *path) {
    SCRATCH(scratch);
    vtk_grid_t grid = {0};
    TRY(tessellation_create(&scratch, solution->space, &grid.tessellation));
    TRY(fill_fields(&scratch, solution, &grid));
    TRY(fill_edges(&scratch, &grid));
    TRY(fill_cells(&scratch, solution->space->model, &grid));
    return write_whole_file(path, write_grid, &grid);
}
