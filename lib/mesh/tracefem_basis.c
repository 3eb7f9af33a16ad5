/* The geometry, and the traces of the background grid's B-splines, at points of a TraceFEM mesh. */
#include "mesh/tracefem_basis.h"

#include "tdc/implicit.h"

/* ---- Geometry */

location_t tracefem_locate(const mesh_t *mesh, const location_t *exact) {
    return grid_location(&tracefem_of(mesh)->grid, exact->x);
}

/* Off the surface, the geometry is that of the level set through the point. */
void tracefem_evaluate(const mesh_t *mesh, const location_t *location, jet_order_t order, mesh_point_t *point) {
    const background_grid_t *grid = &tracefem_of(mesh)->grid;
    bernstein_partials_t phi;
    grid_eval(grid, &grid->cells.items[location->cell], 0, location->x, order == FIRST_ORDER ? 2 : 3, &phi);
    implicit_point(&phi, order, &point->point);
    vec_copy(location->x, point->point.x);
    point->mesh = mesh;
    point->patch = mesh->patch;
    point->location = *location;
}

void tracefem_evaluate_exact(const mesh_t *mesh, const location_t *exact, mesh_point_t *point) {
    const location_t location = tracefem_locate(mesh, exact);
    tracefem_evaluate(mesh, &location, FIRST_ORDER, point);
}

void tracefem_evaluate_rule_point(const mesh_t *mesh, const rule_point_t *rule_point, mesh_point_t *point) {
    tracefem_evaluate(mesh, &rule_point->location, FIRST_ORDER, point);
}

void tracefem_evaluate_like(const mesh_t *mesh, const mesh_point_t *other, mesh_point_t *point) {
    tracefem_evaluate_exact(mesh, &other->location, point);
}

double tracefem_relative_jacobian(const mesh_point_t *point) {
    (void)point;
    return 1;
}

location_t tracefem_gauss_location(const mesh_t *mesh, int cell, const int index[3]) {
    const tracefem_t *own = tracefem_of(mesh);
    const double local[3] = {own->rule.point[index[0]], own->rule.point[index[1]], own->rule.point[index[2]]};
    location_t location = {.cell = cell};
    grid_global(&own->grid, &own->grid.cells.items[cell], local, location.x);
    return location;
}

void tracefem_gauss_points(const mesh_t *mesh, int cell, mesh_point_t *points) {
    const int n = tracefem_of(mesh)->rule.count;
    for (int k = 0; k < n; k++)
        for (int j = 0; j < n; j++)
            for (int i = 0; i < n; i++) {
                const location_t in_volume = tracefem_gauss_location(mesh, cell, (const int[3]){i, j, k});
                mesh_point_t *point = &points[(k * n + j) * n + i];
                tracefem_evaluate_exact(mesh, &in_volume, point);
                point->weight = 0;
            }
}

/* ---- Shape functions and fields */

static void eval_axes(const mesh_t *mesh, const location_t *location, int derivatives, basis_values_t along[3]) {
    const tracefem_t *own = tracefem_of(mesh);
    double local[3];
    grid_local(&own->grid, &own->grid.cells.items[location->cell], location->x, local);
    for (int axis = 0; axis < 3; axis++) {
        basis_eval(&own->uniform, 0, local[axis], derivatives, &along[axis]);
        basis_values_stretch(mesh->degree, derivatives, own->grid.h[axis], &along[axis]);
    }
}

void tracefem_shapes_along(const mesh_t *mesh, const location_t *location, int count, const double (*directions)[3],
                           shapes_t *shapes) {
    ASSERT(count <= 2 && mesh->element_functions <= MAX_SHAPES);
    const int p = mesh->degree;
    const int *nodes = tracefem_cell_nodes(mesh, location->cell);
    basis_values_t along[3];
    eval_axes(mesh, location, 1, along);
    shapes->count = mesh->element_functions;
    int n = 0;
    for (int k = 0; k <= p; k++)
        for (int j = 0; j <= p; j++) {
            const double *y = along[1].d[j];
            const double *z = along[2].d[k];
            for (int i = 0; i <= p; i++) {
                const double *x = along[0].d[i];
                const double gradient[3] = {x[1] * y[0] * z[0], x[0] * y[1] * z[0], x[0] * y[0] * z[1]};
                shapes->node[n] = nodes[n];
                shapes->value[n] = x[0] * y[0] * z[0];
                for (int a = 0; a < count; a++)
                    shapes->slope[a][n] = dot(directions[a], gradient);
                n++;
            }
        }
}

void tracefem_shapes(const mesh_t *mesh, const location_t *location, shapes_t *shapes) {
    tracefem_shapes_along(mesh, location, 0, NULL, shapes);
}

void tracefem_shapes_with_slopes(const mesh_t *mesh, const mesh_point_t *point, shapes_t *shapes) {
    tracefem_shapes_along(mesh, &point->location, 2, point->point.e, shapes);
}

/* The points have moved onto the surface, so no table holds their values. */
void tracefem_gauss_shapes(const mesh_t *mesh, const location_t *location, int q, shapes_t *shapes) {
    (void)q;
    tracefem_shapes(mesh, location, shapes);
}

void tracefem_field_jets(const mesh_t *mesh, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *point,
                         jet_order_t order, jet_t jets[2]) {
    const int *nodes = tracefem_cell_nodes(mesh, point->location.cell);
    const int derivatives = order == FIRST_ORDER ? 1 : 2;
    basis_values_t along[3];
    eval_axes(mesh, &point->location, derivatives, along);
    for (int part = 0; part < 2; part++)
        for (int c = 0; c < 3; c++) {
            double values[MAX_CUBE];
            bernstein_partials_t partials;
            for (int i = 0; i < mesh->element_functions; i++)
                values[i] = coefficients[nodes[i]][part * U_FIELDS + c];
            cube_eval(mesh->degree, values, along, derivatives, &partials);
            implicit_to_surface(&point->point, &partials, -1, order, c, &jets[part]);
        }
}

jet_t tracefem_interpolate(const mesh_t *mesh, const mesh_point_t *point, int width, const double *values) {
    const tracefem_t *own = tracefem_of(mesh);
    double local[3];
    grid_local(&own->grid, &own->grid.cells.items[point->location.cell], point->location.x, local);
    lagrange_axes_t axes;
    for (int axis = 0; axis < 3; axis++)
        lagrange_axis(&own->rule, axis, local[axis], own->grid.h[axis], &axes);
    return lagrange_sum(&axes, point->point.e, width, values);
}

/* ---- Coordinates */

/* Where each vector starts among them. */
enum { POSITION = 0, NORMAL = 3, TANGENT = 6 };

static void coordinates_of(const patch_curve_t *line, const location_t *location, const oriented_point_t *point,
                           double *coordinates) {
    (void)location;
    vec_copy(point->x, coordinates + POSITION);
    vec_copy(point->normal, coordinates + NORMAL);
    if (line)
        vec_copy(point->tangent, coordinates + TANGENT);
}

static void point_at(const mesh_t *mesh, const patch_curve_t *line, const double *coordinates,
                     oriented_point_t *point, location_t *location) {
    *point = (oriented_point_t){.patch = mesh->patch, .implicit = true};
    vec_copy(coordinates + POSITION, location->x);
    vec_copy(coordinates + POSITION, point->x);
    vec_copy(coordinates + NORMAL, point->normal);
    normalise(point->normal);
    if (!line)
        return;
    vec_copy(coordinates + TANGENT, point->tangent);
    normalise(point->tangent);
    cross(point->normal, point->tangent, point->conormal);
}

static double share_between(const mesh_t *mesh, const patch_curve_t *line, const double *a, const double *b) {
    (void)line;
    return distance(a + POSITION, b + POSITION) / mesh_patch(mesh)->length[0];
}

const coordinates_t TRACEFEM_SURFACE_COORDINATES = {NORMAL + 3, coordinates_of, point_at, share_between};
const coordinates_t TRACEFEM_EDGE_COORDINATES = {TANGENT + 3, coordinates_of, point_at, share_between};
