/* Splits each block of the mass into its four parts, and keeps those that are not zero. */
#include "dynamics/mass_matrix.h"

#include "constraint/constraints.h"

/* Of a part's diagonal. The mass of a translation is summed over three axes, which leaves this much off it. */
static const double ISOTROPY_ROUNDING = 1e-14;

/* The parts on the diagonal are halved, so that adding the transposes makes them whole. */
static tensor_mass_t read_part(const blocks_t *blocks, int node, long block, int row_part, int column_part) {
    const int other = blocks->column[block];
    const double *values = blocks->values + blocks->offset[block];
    const double share = other == node ? 0.5 : 1;
    tensor_mass_t part = {.row = NODE_FIELDS * node + 3 * row_part,
                          .column = NODE_FIELDS * other + 3 * column_part};
    const int rows = min_int(3, blocks->size[node] - 3 * row_part);
    const int columns = min_int(3, blocks->size[other] - 3 * column_part);
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < columns; j++)
            part.value[i][j] = share * values[(3 * row_part + i) * blocks->size[other] + 3 * column_part + j];
    return part;
}

static bool is_isotropic(const tensor_mass_t *part) {
    const double diagonal = part->value[0][0];
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            if (fabs(part->value[i][j] - (i == j ? diagonal : 0)) > ISOTROPY_ROUNDING * fabs(diagonal))
                return false;
    return true;
}

/* While the matrix has no arrays, this only counts. */
static void keep_part(const tensor_mass_t *part, mass_matrix_t *mass) {
    if (!is_isotropic(part)) {
        if (mass->tensors)
            mass->tensors[mass->tensor_count] = *part;
        mass->tensor_count++;
    } else if (part->value[0][0] != 0) {
        if (mass->scalars)
            mass->scalars[mass->scalar_count] = (scalar_mass_t){part->row, part->column, part->value[0][0]};
        mass->scalar_count++;
    }
}

static rm_status_t keep_parts(run_t *run, const blocks_t *blocks, mass_matrix_t *mass) {
    mass->scalar_count = 0;
    mass->tensor_count = 0;
    for (int node = 0; node < blocks->nodes; node++) {
        TRY(run_poll(run));
        for (long b = blocks->row_start[node]; b < blocks->row_start[node + 1]; b++)
            for (int row_part = 0; row_part < PARTS; row_part++)
                for (int column_part = 0; column_part < PARTS; column_part++) {
                    const tensor_mass_t part = read_part(blocks, node, b, row_part, column_part);
                    keep_part(&part, mass);
                }
    }
    return RM_OK;
}

rm_status_t mass_matrix_create(pool_t *pool, run_t *run, const blocks_t *blocks, mass_matrix_t *mass) {
    *mass = (mass_matrix_t){0};
    TRY(keep_parts(run, blocks, mass));
    const double bytes =
        sizeof(scalar_mass_t) * (double)mass->scalar_count + sizeof(tensor_mass_t) * (double)mass->tensor_count;
    TRY(budget_require(&run->budget, bytes, "the mass matrix"));
    NEW(pool, mass->scalars, mass->scalar_count);
    NEW(pool, mass->tensors, mass->tensor_count);
    return keep_parts(run, blocks, mass);
}

void mass_matrix_multiply(const mass_matrix_t *mass, const double *restrict x, double *restrict y) {
    for (long e = 0; e < mass->scalar_count; e++) {
        const scalar_mass_t *entry = &mass->scalars[e];
        vec_add(entry->value, x + entry->column, y + entry->row);
        vec_add(entry->value, x + entry->row, y + entry->column);
    }
    for (long e = 0; e < mass->tensor_count; e++) {
        const tensor_mass_t *entry = &mass->tensors[e];
        double along_row[3];
        double along_column[3] = {0};
        for (int i = 0; i < 3; i++) {
            along_row[i] = dot(entry->value[i], x + entry->column);
            vec_add(x[entry->row + i], entry->value[i], along_column);
        }
        vec_add(1, along_row, y + entry->row);
        vec_add(1, along_column, y + entry->column);
    }
}

static void add_part(const tensor_mass_t *part, double factor, blocks_t *blocks) {
    const int node = part->row / NODE_FIELDS;
    const int other = part->column / NODE_FIELDS;
    const int first_row = part->row % NODE_FIELDS;
    const int first_column = part->column % NODE_FIELDS;
    const int width = blocks->size[other];
    double *values = blocks->values + blocks->offset[blocks_find(blocks, node, other, -1)];
    const double whole = other == node ? 2 * factor : factor;
    for (int i = 0; i < min_int(3, blocks->size[node] - first_row); i++)
        for (int j = 0; j < min_int(3, width - first_column); j++)
            values[(first_row + i) * width + first_column + j] += whole * part->value[i][j];
}

void mass_matrix_add(const mass_matrix_t *mass, double factor, blocks_t *blocks) {
    for (long e = 0; e < mass->scalar_count; e++) {
        const scalar_mass_t *entry = &mass->scalars[e];
        tensor_mass_t part = {.row = entry->row, .column = entry->column};
        for (int k = 0; k < 3; k++)
            part.value[k][k] = entry->value;
        add_part(&part, factor, blocks);
    }
    for (long e = 0; e < mass->tensor_count; e++)
        add_part(&mass->tensors[e], factor, blocks);
}
