/* Reading a geometry's patches from a file. */
#include "handles.h"

#include "io/read_file.h"

rm_status_t rm_geometry_read(rm_geometry_t *geometry, const char *path) {
    DEFAULT_FLOATS;
    REQUIRE(geometry);
    REQUIRE(path);
    SCRATCH(pool);
    face_file_t file;
    TRY(faces_read(&pool, path, geometry->skip_bad_faces, &file));

    /* The geometry's own counts stay as they are until nothing more can fail. */
    input_geometry_t input = geometry->input;
    patch_names_t names = geometry->names;
    while (names.count < input.patches.count)
        PUSH(&pool, names, "");
    for (int k = 0; k < file.faces.count; k++) {
        PUSH(&pool, names, file.faces.items[k].name);
        file.faces.items[k].patch.loops = file.faces.items[k].loops;
        PUSH(&pool, input.patches, file.faces.items[k].patch);
    }
    for (int k = 0; k < file.shared_edges.count; k++) {
        shared_edge_t edge = file.shared_edges.items[k];
        for (int side = 0; side < 2; side++)
            edge.patches[side] += geometry->input.patches.count;
        PUSH(&pool, input.shared_edges, edge);
    }
    TRY(warnings_append(&pool, &input.warnings, &file.warnings));
    pool_adopt(&geometry->pool, &pool);
    geometry->input = input;
    geometry->names = names;
    geometry->unit = file.unit;
    geometry_forget_warnings(geometry);
    return RM_OK;
}

rm_status_t rm_geometry_skip_bad_faces(rm_geometry_t *geometry, int enabled) {
    REQUIRE(geometry);
    geometry->skip_bad_faces = enabled != 0;
    return RM_OK;
}

rm_status_t rm_geometry_file_unit(const rm_geometry_t *geometry, double *metres) {
    REQUIRE(geometry);
    REQUIRE(metres);
    *metres = geometry->unit;
    return RM_OK;
}

rm_status_t rm_geometry_patch_name(const rm_geometry_t *geometry, int patch, const char **name) {
    REQUIRE(geometry);
    REQUIRE(name);
    CHECK(patch != RM_ALL, RM_ERROR_ARGUMENT, "a name belongs to one patch, not to RM_ALL");
    TRY(check_geometry_patch(geometry, patch));
    *name = patch < geometry->names.count ? geometry->names.items[patch] : "";
    return RM_OK;
}
