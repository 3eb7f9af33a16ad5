/* The isogeometric mesh of a patch that is not trimmed. Most of it is in spline_mesh. */
#include "mesh/whole_mesh.h"

#include "mesh/spline_mesh.h"

static element_state_t element_state(const mesh_t *mesh, int element) {
    (void)mesh;
    (void)element;
    return ELEMENT_WHOLE;
}

/* A parameter line of the picture. */
typedef struct {
    int span;
    double param;
} picture_line_t;

typedef LIST(picture_line_t) picture_lines_t;

/* A line stands twice at a C0 knot, once in each span. */
static rm_status_t list_picture_lines(pool_t *pool, const mesh_t *mesh, int d, picture_lines_t *lines) {
    const basis_t *basis = &mesh_surface(mesh)->basis[d];
    const double density = PICTURE_CELLS * mesh_patch(mesh)->length[d] / mesh->model->size / basis_range(basis);
    for (int span = 0; span < basis->spans; span++) {
        const double wanted = ceil(density * knot_span_width(basis, span));
        const int cells = (int)clamp(wanted, LEAST_PICTURE_CELLS, PICTURE_CELLS);
        const int count = basis_interpolates(basis, span + 1) ? cells + 1 : cells;
        for (int i = 0; i < count; i++)
            PUSH(pool, *lines, (picture_line_t){span, lerp(basis->breaks + span, (double)i / cells)});
    }
    return RM_OK;
}

static vertex_t vertex_at(const mesh_t *mesh, const picture_line_t *r, const picture_line_t *s, bool on_boundary) {
    vertex_t vertex = {.patch = mesh->patch,
                       .location = {.span = {r->span, s->span}, .param = {r->param, s->param}}};
    if (on_boundary) {
        const patch_location_t exact = {mesh->patch,
                                        surface_location(&mesh_patch(mesh)->exact, vertex.location.param)};
        vertex.edge = edge_under(mesh->model, &exact);
    }
    return vertex;
}

/* Returns the cell whose last corner is the given vertex, in a grid with `columns` vertices a row. */
static quadrilateral_t quad_before(const mesh_t *mesh, int vertex, int columns) {
    const int below = vertex - columns;
    const int left = vertex - 1;
    if (mesh_surface(mesh)->flipped)
        return (quadrilateral_t){mesh->patch, {below - 1, left, vertex, below}};
    return (quadrilateral_t){mesh->patch, {below - 1, below, vertex, left}};
}

static rm_status_t tessellate(pool_t *pool, const mesh_t *mesh, tessellation_t *tessellation) {
    SCRATCH(scratch);
    picture_lines_t lines[2] = {{0}};
    for (int d = 0; d < 2; d++)
        TRY(list_picture_lines(&scratch, mesh, d, &lines[d]));
    const int columns = lines[0].count;
    const int rows = lines[1].count;
    for (int j = 0; j < rows; j++)
        for (int i = 0; i < columns; i++) {
            const picture_line_t *r = &lines[0].items[i];
            const picture_line_t *s = &lines[1].items[j];
            const bool on_boundary = i == 0 || j == 0 || i == columns - 1 || j == rows - 1;
            PUSH(pool, tessellation->vertices, vertex_at(mesh, r, s, on_boundary));
            const bool ends_cell = i > 0 && j > 0 && r[-1].param < r->param && s[-1].param < s->param;
            if (ends_cell)
                PUSH(pool, tessellation->quads, quad_before(mesh, tessellation->vertices.count - 1, columns));
        }
    return RM_OK;
}

const mesh_kind_t WHOLE_MESH = {
    .create = spline_mesh_create,
    .element_state = element_state,
    .tessellate = tessellate,
    SPLINE_MESH_ENTRIES,
};
