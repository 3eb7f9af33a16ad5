#include "space/tracefem_basis.h"

#include "tdc/implicit.h"

void tracefem_point(const mesh_t *mesh, const location_t *location, jet_order_t order, mesh_point_t *sample) {
    bernstein_partials_t phi;
    grid_eval(mesh->trace, &mesh->trace->cells.items[location->cell], 0, location->x, order == FIRST_ORDER ? 2 : 3,
              &phi);
    implicit_point(&phi, order, &sample->point);
    vec_copy(location->x, sample->point.x);
    sample->implicit = true;
    sample->location = *location;
}

static void eval_axes(const mesh_t *mesh, const location_t *location, int derivatives, basis_values_t along[3]) {
    double t[3];
    grid_local(mesh->trace, &mesh->trace->cells.items[location->cell], location->x, t);
    for (int k = 0; k < 3; k++) {
        basis_eval(&mesh->uniform, 0, t[k], derivatives, &along[k]);
        basis_values_stretch(mesh->uniform.degree, derivatives, mesh->trace->h[k], &along[k]);
    }
}

void tracefem_shapes(const mesh_t *mesh, const location_t *location, int count, const double (*directions)[3],
                     shapes_t *shapes) {
    const int p = mesh->uniform.degree, *nodes = mesh->cell_nodes + (long)location->cell * cube_size(p);
    basis_values_t along[3];
    eval_axes(mesh, location, 1, along);
    shapes->count = cube_size(p);
    for (int k = 0, n = 0; k <= p; k++)
        for (int j = 0; j <= p; j++) {
            const double *y = along[1].d[j], *z = along[2].d[k];
            for (int i = 0; i <= p; i++, n++) {
                const double *x = along[0].d[i],
                             gradient[3] = {x[1] * y[0] * z[0], x[0] * y[1] * z[0], x[0] * y[0] * z[1]};
                shapes->node[n] = nodes[n];
                shapes->value[n] = x[0] * y[0] * z[0];
                for (int a = 0; a < count; a++)
                    shapes->slope[a][n] = dot(directions[a], gradient);
            }
        }
}

void tracefem_jets(const mesh_t *mesh, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *sample,
                   jet_order_t order, jet_t jets[2]) {
    const int p = mesh->uniform.degree, *nodes = mesh->cell_nodes + (long)sample->location.cell * cube_size(p);
    const int derivatives = order == FIRST_ORDER ? 1 : 2;
    basis_values_t along[3];
    eval_axes(mesh, &sample->location, derivatives, along);
    for (int f = 0; f < NODE_FIELDS; f++) {
        double own[MAX_CUBE];
        bernstein_partials_t partials;
        for (int i = 0; i < cube_size(p); i++)
            own[i] = coefficients[nodes[i]][f];
        cube_eval(p, own, along, derivatives, &partials);
        implicit_to_surface(&sample->point, &partials, -1, order, f % 3, &jets[f / 3]);
    }
}

location_t tracefem_gauss_location(const mesh_t *mesh, int cell, int q) {
    const gauss_t *rule = mesh->rule;
    const int n = rule->count;
    location_t location = {.cell = cell};
    grid_global(mesh->trace, &mesh->trace->cells.items[cell],
                (const double[3]){rule->point[q % n], rule->point[q / n % n], rule->point[q / n / n]}, location.x);
    return location;
}
