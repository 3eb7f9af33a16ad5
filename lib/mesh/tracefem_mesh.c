/* The TraceFEM mesh of a level set: making it, its nodes, its elements and its picture. */
#include "mesh/tracefem_mesh.h"

#include "levelset/boundary_tags.h"
#include "levelset/cut_cell_search.h"
#include "levelset/saye_subdivide.h"
#include "mesh/knots.h"
#include "mesh/tracefem_basis.h"
#include "mesh/tracefem_edges.h"
#include "mesh/tracefem_stabilisation.h"

/* A slanted surface meets about this many times the cells of one that is square to the grid. */
static const double SLANT_FACTOR = 1.3;
/* The share of a function's neighbours in a flat slab of cells that a curved surface leaves it. */
static const double OVERLAP_SHARE = 0.75;
/* Across the whole model, and at most across one part of a cell. A cell has several parts, each drawn in full, so
 * these are fewer than a parametric patch has. */
enum { LEVEL_SET_PICTURE_CELLS = 60, MOST_PART_CELLS = 12 };
/* A picture's vertices keep this fraction inside a cell's part, on whose very sides a root may be missed. */
static const double PICTURE_INSET = 1e-4;
/* In cells: how far the polynomial of a subcell may stray. A longer step back from an implicit trim means that the
 * trim all but touches the surface, and has no direction on it. */
static const double MOST_INTERPOLATION_ERROR = 0.1;

/* The factor on the cells that stands in for an extra degree past the highest. */
static const double EXTRA_CELLS = 1.3;

static int degree_for(const patch_mesh_options_t *options) {
    const int degree = max_int(options->degree, LEAST_MESH_DEGREE);
    return degree == MAX_TRACEFEM_DEGREE ? degree : degree + options->extra_degree;
}

/* Returns the number of cells along the longest side of the box. */
static int cells_for(const patch_mesh_options_t *options) {
    const int cells = max_int(options->along[0].elements, options->along[1].elements);
    const bool has_extra_cells = options->extra_degree > 0 && options->degree == MAX_TRACEFEM_DEGREE;
    return has_extra_cells ? (int)ceil(EXTRA_CELLS * cells) : cells;
}

/* ---- Making it */

/* The functions fill a slab p + 1 thick round a square of the surface's area. */
static rm_status_t estimate_size(const model_t *model, int index, const patch_mesh_options_t *options,
                                 node_estimate_t *estimate) {
    const patch_t *patch = &model->patches[index];
    const int p = degree_for(options);
    CHECK(p <= MAX_TRACEFEM_DEGREE, RM_ERROR_ARGUMENT, "the mesh's degree is %d, but a level set's is at most %d",
          p, MAX_TRACEFEM_DEGREE);
    CHECK(options->along[0].given_count + options->along[1].given_count == 0, RM_ERROR_UNSUPPORTED,
          "a level set has no parameters to take knots in: give it a mesh size");
    integrals_t sum = {0};
    TRY(patch_integrals(patch, 0, &sum));
    const double across = sqrt(sum.area) * cells_for(options) / patch->length[0];
    estimate->nodes = (across + p) * (across + p) * (p + 1) * SLANT_FACTOR;
    estimate->pairs = estimate->nodes * (2 * p + 1) * (2 * p + 1) * (p + 1) * OVERLAP_SHARE;
    return RM_OK;
}

static rm_status_t unit_cell_basis(pool_t *pool, int degree, basis_t *basis) {
    ASSERT(degree <= MAX_TRACEFEM_DEGREE);
    double knots[2 * MAX_CUBE_ORDER];
    for (int i = 0; i <= 2 * degree + 1; i++)
        knots[i] = i - degree;
    return basis_create(pool, degree, degree + 1, knots, basis);
}

static rm_status_t make_grid(pool_t *pool, run_t *run, const patch_mesh_options_t *options,
                             quadrature_rule_t *cut_cells, const mesh_t *mesh, tracefem_t *own) {
    const patch_t *patch = mesh_patch(mesh);
    const grid_request_t request = {
        mesh->degree, cells_for(options), patch->coarse_grid, patch->sense, mesh->patch, cut_cells, run};
    TRY(grid_create(pool, &patch->level_set, &request, &own->grid));
    CHECK(own->grid.cells.count > 0, RM_ERROR_GEOMETRY, "the surface near " PLACE " is too small for the grid",
          XYZ(patch->coarse_grid->cells.items->x));
    TRY(tag_boundary_segments(pool, &patch->level_set, mesh->patch, &mesh->model->rules, &own->grid));
    return find_tracefem_edges(pool, mesh, &own->edges);
}

static rm_status_t check_options(const mesh_t *mesh, const mesh_options_t *options) {
    const rm_tangent_t method = options->tangency.method;
    CHECK(!options->meshes[mesh->patch].locking_free, RM_ERROR_UNSUPPORTED,
          "the locking-free forces need a parametrisation, which the cut cells of a level set lack: use a higher "
          "degree");
    TRY(check_tangency_in_cut_cells(mesh, method));
    CHECK(tangent_fields(method) == 3, RM_ERROR_UNSUPPORTED, "%s needs a parametrisation, which a level set lacks",
          tangent_name(method));
    return RM_OK;
}

static rm_status_t create(pool_t *pool, run_t *run, const mesh_options_t *options, quadrature_rule_t *cut_cells,
                          mesh_t *mesh) {
    TRY(check_options(mesh, options));
    const patch_mesh_options_t *patch_options = &options->meshes[mesh->patch];
    tracefem_t *own;
    NEW(pool, own, 1);
    mesh->own = own;
    mesh->degree = degree_for(patch_options);
    mesh->element_functions = cube_size(mesh->degree);
    mesh->element_points = cube_size(mesh->degree);
    own->rule = gauss_rule(mesh->degree + 1);
    TRY(unit_cell_basis(pool, mesh->degree, &own->uniform));
    const rm_status_t status = make_grid(pool, run, patch_options, cut_cells, mesh, own);
    if (status == RM_ERROR_GEOMETRY)
        run->too_coarse = true;
    mesh->elements_along[0] = own->grid.cells.count;
    mesh->elements_along[1] = 1;
    mesh->cut_points[0] = own->grid.gauss.count;
    mesh->cut_points[1] = own->grid.gauss.count;
    return status;
}

/* ---- Nodes */

/* Writes the grid's indices of the functions that live on a cell, x fastest. */
static void function_indices(const grid_cell_t *cell, int degree, int (*indices)[3]) {
    const int order = degree + 1;
    for (int k = 0; k < order; k++)
        for (int j = 0; j < order; j++)
            for (int i = 0; i < order; i++) {
                int *index = indices[(k * order + j) * order + i];
                index[0] = cell->index[0] + i;
                index[1] = cell->index[1] + j;
                index[2] = cell->index[2] + k;
            }
}

static rm_status_t add_nodes(pool_t *pool, mesh_t *mesh, int *node_count) {
    tracefem_t *own = mesh->own;
    SCRATCH(scratch);
    grid_hash_t known = {0};
    int(*indices)[3];
    NEW(&scratch, indices, mesh->element_functions);
    NEW(pool, own->cell_nodes, (long)mesh->element_functions * own->grid.cells.count);
    for (int cell = 0; cell < own->grid.cells.count; cell++) {
        int *nodes = own->cell_nodes + (long)cell * mesh->element_functions;
        function_indices(&own->grid.cells.items[cell], mesh->degree, indices);
        for (int i = 0; i < mesh->element_functions; i++) {
            nodes[i] = grid_hash_find(&known, indices[i]);
            if (nodes[i] >= 0)
                continue;
            nodes[i] = *node_count;
            *node_count += 1;
            TRY(grid_hash_add(&scratch, &known, indices[i], nodes[i]));
        }
    }
    return RM_OK;
}

/* The nodes keep all three components of their rotation, so they need no normal. */
static void describe_nodes(const mesh_t *mesh, node_t *nodes) {
    const background_grid_t *grid = &tracefem_of(mesh)->grid;
    int indices[MAX_CUBE][3] = {{0}};
    for (int c = 0; c < grid->cells.count; c++) {
        const grid_cell_t *cell = &grid->cells.items[c];
        const int *own = tracefem_cell_nodes(mesh, c);
        function_indices(cell, mesh->degree, indices);
        for (int i = 0; i < mesh->element_functions; i++) {
            node_t *node = &nodes[own[i]];
            *node = (node_t){.patch = mesh->patch, .index = {indices[i][0], indices[i][1], indices[i][2]}};
            vec_copy(cell->x, node->x);
        }
    }
}

/* ---- Elements */

static element_state_t element_state(const mesh_t *mesh, int element) {
    (void)mesh;
    (void)element;
    return ELEMENT_CUT;
}

static int element_at(const mesh_t *mesh, const location_t *location) {
    (void)mesh;
    return location->cell;
}

static double element_size(const mesh_t *mesh, const location_t *location) {
    (void)location;
    return grid_spacing(&tracefem_of(mesh)->grid);
}

static void element_nodes(const mesh_t *mesh, int element, int part, int *nodes) {
    (void)part;
    const int *own = tracefem_cell_nodes(mesh, element);
    for (int i = 0; i < mesh->element_functions; i++)
        nodes[i] = own[i];
}

static rm_status_t element_pairs(pool_t *pool, const mesh_t *mesh, element_pairs_t *pairs) {
    const tracefem_t *own = tracefem_of(mesh);
    for (int cell = 0; cell < own->grid.cells.count; cell++)
        for (int axis = 0; axis < 3; axis++) {
            const element_pair_t pair = {.elements = {cell, tracefem_next_cell(&own->grid, cell, axis)},
                                         .share = 0.5,
                                         .rule = &own->rule,
                                         .stride = cube_stride(mesh->degree, axis),
                                         .along = {0.5, 0.5}};
            if (pair.elements[1] >= 0)
                PUSH(pool, *pairs, pair);
        }
    return RM_OK;
}

static double cells_per_length(const mesh_point_t *point, const double direction[2], double spans[2]) {
    (void)direction;
    const double size = element_size(point->mesh, &point->location);
    spans[0] = sqrt(0.5) / size;
    spans[1] = spans[0];
    return size;
}

static double span_along(const mesh_point_t *point, int d, const double direction[2]) {
    (void)d;
    (void)direction;
    return element_size(point->mesh, &point->location);
}

static double span_fraction(const mesh_point_t *point, int d) {
    (void)point;
    (void)d;
    return 0.5;
}

/* ---- Subcells */

/* One group of a cell's quadrature points. The polynomial through them maps the unit square onto the subcell. */
typedef struct {
    int cell;
    const weighted_t *points;
} tracefem_subcell_t;

static rm_status_t subcells(pool_t *pool, const mesh_t *mesh, mesh_subcells_t *list) {
    const background_grid_t *grid = &tracefem_of(mesh)->grid;
    const int group = grid->gauss.count * grid->gauss.count;
    for (int cell = 0; cell < grid->cells.count; cell++) {
        weighted_list_t points = {0};
        TRY(integrate_cell(
            &(integral_t){pool, grid, &grid->cells.items[cell], WHOLE_SURFACE, &grid->gauss, &points}));
        tracefem_subcell_t *own;
        NEW(pool, own, points.count / group);
        for (int k = 0; k < points.count / group; k++) {
            own[k] = (tracefem_subcell_t){cell, points.items + k * group};
            PUSH(pool, *list, &own[k]);
        }
    }
    return RM_OK;
}

/* Takes one Newton step onto the surface, and then one along it back from each implicit trim that x has passed. */
static void step_onto_surface(const background_grid_t *grid, const grid_cell_t *cell, double x[3]) {
    bernstein_partials_t phi;
    double normal[3];
    grid_eval(grid, cell, PHI_POLYNOMIAL, x, 1, &phi);
    cube_gradient(&phi, normal);
    const double slope = normalise(normal);
    vec_add(-phi.d[0][0][0] / slope, normal, x);
    for (int b = 0; b < cell->bound_count; b++) {
        const double excess = grid_value(grid, cell, FIRST_BOUND_POLYNOMIAL + b, x);
        if (cell->bounds[b] < BOX_FACES || excess <= 0)
            continue;
        double outwards[3];
        grid_gradient(grid, cell, FIRST_BOUND_POLYNOMIAL + b, x, outwards);
        project(normal, outwards);
        const double rise = normalise(outwards);
        if (excess < MOST_INTERPOLATION_ERROR * grid_spacing(grid) * rise)
            vec_add(-excess / rise, outwards, x);
    }
}

static location_t location_in_subcell(const mesh_t *mesh, const void *subcell, const double at[2]) {
    const tracefem_subcell_t *own = subcell;
    const background_grid_t *grid = &tracefem_of(mesh)->grid;
    const int n = grid->gauss.count;
    double factors[2][MAX_GAUSS], unused_slopes[MAX_GAUSS];
    for (int d = 0; d < 2; d++)
        gauss_lagrange(&grid->gauss, at[d], factors[d], unused_slopes);
    location_t location = {.cell = own->cell};
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++)
            vec_add(factors[0][i] * factors[1][j], own->points[j * n + i].x, location.x);
    step_onto_surface(grid, &grid->cells.items[own->cell], location.x);
    for (int k = 0; k < 3; k++)
        location.x[k] = clamp(location.x[k], grid->box.low[k], grid->box.high[k]);
    return location;
}

static location_t exact_location(const mesh_t *mesh, const location_t *location) {
    location_t exact = grid_location(mesh_patch(mesh)->coarse_grid, location->x);
    vec_copy(location->x, exact.x);
    return exact;
}

/* ---- Pictures */

/* Adds the n x n points of one part of a cell, and the quadrilaterals between them. */
static rm_status_t tessellate_part(pool_t *pool, const mesh_t *mesh, int index, const weighted_t *points, int n,
                                   tessellation_t *tessellation) {
    const background_grid_t *grid = &tracefem_of(mesh)->grid;
    const grid_cell_t *cell = &grid->cells.items[index];
    for (int k = 0; k < n * n; k++) {
        patch_location_t on_patch = {mesh->patch, {.cell = index}};
        vec_copy(points[k].x, on_patch.location.x);
        const edge_t *edge = cell->bound_count > 0 ? edge_under(mesh->model, &on_patch) : NULL;
        PUSH(pool, tessellation->vertices, (vertex_t){mesh->patch, on_patch.location, edge});
    }
    double normal[3], diagonals[2][3], area[3];
    grid_gradient(grid, cell, 0, points[0].x, normal);
    vec_sub(points[n * n - 1].x, points[0].x, diagonals[0]);
    vec_sub(points[n * n - n].x, points[n - 1].x, diagonals[1]);
    cross(diagonals[0], diagonals[1], area);
    return add_quads(pool, mesh->patch, n, dot(area, normal) > 0, tessellation);
}

/* The picture is the quadrature's grids, with even points in place of Gauss's. */
static rm_status_t tessellate(pool_t *pool, const mesh_t *mesh, tessellation_t *tessellation) {
    const background_grid_t *grid = &tracefem_of(mesh)->grid;
    const double wanted = ceil(LEVEL_SET_PICTURE_CELLS * grid_spacing(grid) / mesh->model->size);
    const int cells = (int)clamp(wanted, LEAST_PICTURE_CELLS, MOST_PART_CELLS);
    const int n = cells + 1;
    gauss_t even = {.count = n};
    for (int i = 0; i < n; i++)
        even.point[i] = clamp((double)i / cells, PICTURE_INSET, 1 - PICTURE_INSET);
    for (int cell = 0; cell < grid->cells.count; cell++) {
        SCRATCH(scratch);
        weighted_list_t points = {0};
        TRY(integrate_cell(&(integral_t){&scratch, grid, &grid->cells.items[cell], WHOLE_SURFACE, &even, &points}));
        for (int first = 0; first < points.count; first += n * n)
            TRY(tessellate_part(pool, mesh, cell, points.items + first, n, tessellation));
    }
    return RM_OK;
}

const mesh_kind_t TRACEFEM_MESH = {
    .keeps_normal_rotation = true,
    .unknown_cost = 4, /* its functions overlap in three directions */
    .integration_degree = 4,
    .surface_coordinates = &TRACEFEM_SURFACE_COORDINATES,
    .edge_coordinates = &TRACEFEM_EDGE_COORDINATES,
    .size = estimate_size,
    .create = create,
    .add_nodes = add_nodes,
    .describe_nodes = describe_nodes,
    .element_state = element_state,
    .element_at = element_at,
    .element_size = element_size,
    .element_nodes = element_nodes,
    .gauss_points = tracefem_gauss_points,
    .subcells = subcells,
    .subcell_location = location_in_subcell,
    .element_pairs = element_pairs,
    .spans_per_length = cells_per_length,
    .span_along = span_along,
    .span_fraction = span_fraction,
    .locate = tracefem_locate,
    .exact_location = exact_location,
    .evaluate = tracefem_evaluate,
    .evaluate_exact = tracefem_evaluate_exact,
    .evaluate_rule_point = tracefem_evaluate_rule_point,
    .evaluate_like = tracefem_evaluate_like,
    .relative_jacobian = tracefem_relative_jacobian,
    .shapes = tracefem_shapes,
    .shapes_with_slopes = tracefem_shapes_with_slopes,
    .gauss_shapes = tracefem_gauss_shapes,
    .field_jets = tracefem_field_jets,
    .interpolate = tracefem_interpolate,
    .edge_quadratures = tracefem_edge_quadratures,
    .ghost_penalties = tracefem_ghost_penalties,
    .normal_derivative_products = tracefem_normal_derivative_products,
    .tessellate = tessellate,
};
