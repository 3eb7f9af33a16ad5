/* libFuzzer's entry to the file readers. Few mutations keep IGES's columns and counts, so an input that starts with
 * @ is a list of entities, which is laid out as a file first. */
#include "iges_text.h"

#include "io/read_file.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition) {
    if (!condition)
        abort();
}

static void check_loop(const surface_t *surface, const trim_loop_t *loop) {
    require(loop->segments.count > 0);
    for (int k = 0; k < loop->segments.count; k++) {
        const bezier_t *arc = &loop->segments.items[k],
                       *next = &loop->segments.items[(k + 1) % loop->segments.count];
        require(arc->degree >= 1 && arc->degree <= RM_MAX_DEGREE && arc->points[0][WEIGHT] == 1);
        for (int i = 0; i <= arc->degree; i++)
            require(first_not_finite(arc->points[i], HOMOGENEOUS) < 0 && arc->points[i][WEIGHT] > 0);
        for (int d = 0; d < 2; d++) {
            const double end = arc->points[arc->degree][d];
            require(end == next->points[0][d] && end >= basis_start(&surface->basis[d]) &&
                    end <= basis_end(&surface->basis[d]));
        }
    }
}

static void check_name(const char *name) {
    text_t rest = {name, name + strlen(name)};
    while (text_length(rest) > 0) {
        long code;
        require(take_utf8(&rest, &code) && code >= ' ');
    }
}

static void check_shared_edge(const face_file_t *file, const shared_edge_t *edge) {
    for (int side = 0; side < 2; side++)
        require(edge->patches[side] >= 0 && edge->patches[side] < file->faces.count);
    require(edge->gap >= 0 && isfinite(edge->gap) && isfinite(edge->sag));
}

static void parse_once(const char *bytes, size_t size, bool skip_bad_faces) {
    SCRATCH(pool);
    face_file_t file;
    const rm_status_t status = faces_parse(&pool, bytes, size, 2e6, skip_bad_faces, &file);
    if (status != RM_OK) {
        require(status == RM_ERROR_FILE || status == RM_ERROR_UNSUPPORTED || status == RM_ERROR_GEOMETRY);
        for (const char *c = current_error(); *c; c++)
            require(*c >= ' ' && *c <= '~');
        return;
    }
    require(file.faces.count > 0);
    for (const face_t *face = file.faces.items; face < file.faces.items + file.faces.count; face++) {
        check_name(face->name);
        for (int k = 0; k < face->loops.count; k++)
            check_loop(&face->patch.exact, &face->loops.items[k]);
    }
    for (int k = 0; k < file.shared_edges.count; k++)
        check_shared_edge(&file, &file.shared_edges.items[k]);
}

static void parse(const char *bytes, size_t size) {
    parse_once(bytes, size, false);
    parse_once(bytes, size, true);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0 || data[0] != '@') {
        parse((const char *)data, size);
        return 0;
    }
    char *entities = strndup((const char *)data + 1, size - 1);
    require(entities);
    char *text = iges_text(",,;", entities, &size);
    parse(text, size);
    free(text);
    free(entities);
    return 0;
}
