/* The cells are divided into panels, on each of which the load is taken as the quartic through an even grid of
 * samples. Those reach to the panel's sides, so no jump crosses it unseen. The panels with the greatest fourth
 * differences are split, round after round, with all of a round's samples taken in batches. */
#include "assembly/load_projection.h"

#include "base/bvh.h"

enum { SIDE_SAMPLES = 5, PANEL_SAMPLES = SIDE_SAMPLES * SIDE_SAMPLES, MOST_VALUES = 3, BATCH_PANELS = 80 };
static const double FOURTH_DIFFERENCE[SIDE_SAMPLES] = {1, -4, 6, -4, 1};
/* A jump lies anywhere between two samples, 0.25 / sqrt(12) of the panel from their middle in the root mean square.
 * Its fourth difference is twice its height on average. */
static const double ERROR_PER_DIFFERENCE = 0.036;
/* A round splits the panels, and the directions, whose error is over this share of the greatest. */
static const double SPLIT_SHARE = 0.25;
/* A panel is split up to half this far off its middle, by the golden sequence. Even halves would all err alike
 * along a straight jump. These err at random, so that their errors add in squares. */
static const double SPLIT_SCATTER = 0.2;
static const double GOLDEN_RATIO = 0.6180339887498949;
/* The tip of a feature can reach into a panel between its samples. So a panel is split along with any neighbour
 * that is this many times smaller. That is one within this share of its own size. */
static const double NEIGHBOUR_RATIO = 3;
static const double NEIGHBOUR_REACH = 0.1;
/* Of its cell. A shorter panel's samples would lose their digits. One at the cell's side is extrapolated over the
 * inset, and so stays longer than that. */
static const double SHORTEST_PANEL = 1e-11;
static const double SHORTEST_OUTER_PANEL = 4 * CELL_INSET;
/* Splitting may add this many panels for each square of the first samples, over the root of the accuracy: three
 * times what a disc needs. The most bounds the memory, and the rounds the time that an infinite peak takes. */
static const double PANEL_ALLOWANCE = 5e-3;
enum { MOST_ADDED_PANELS = 60000, MOST_ROUNDS = 80 };

typedef struct {
    const quadrature_cell_t *cell;
    rect_t fractions; /* of the cell */
    bool is_sampled;
    bool splits[2];
    box_t box;
    double length[2];
    double size;     /* the integral of the load's magnitude */
    double error[2]; /* of the load's integral, from its roughness along each direction */
    double values[PANEL_SAMPLES * MOST_VALUES];
} panel_t;

typedef struct {
    pool_t *pool;
    run_t *run;
    const quadrature_cells_t *cells;
    const projection_request_t *request;
    int counts[2]; /* of a panel's samples */
    LIST(panel_t) panels;
    oriented_point_t *points; /* room for a batch */
    double *values;           /* likewise */
} panelling_t;

/* ---- Sampling */

static gauss_t sample_fractions(const panelling_t *panelling, const panel_t *panel, int d) {
    gauss_t at = {.count = panelling->counts[d]};
    for (int i = 0; i < at.count; i++)
        at.point[i] = lerp(panel->fractions.range[d], i / (SIDE_SAMPLES - 1.0));
    return at;
}

/* Returns the mean size of the fourth differences along d. */
static double roughness(const panelling_t *panelling, const panel_t *panel, int d) {
    const int width = panelling->request->width;
    const int stride[2] = {width, SIDE_SAMPLES * width};
    const int lines = panelling->counts[1 - d];
    double sum = 0;
    for (int line = 0; line < lines; line++)
        for (int k = 0; k < width; k++) {
            double difference = 0;
            for (int i = 0; i < SIDE_SAMPLES; i++)
                difference += FOURTH_DIFFERENCE[i] * panel->values[line * stride[1 - d] + i * stride[d] + k];
            sum += fabs(difference);
        }
    return sum / lines;
}

static void measure_panel(const panelling_t *panelling, const oriented_point_t *points, const double *values,
                          panel_t *panel) {
    const int count = panelling->counts[0] * panelling->counts[1];
    const double measure =
        panel->cell->measure * rect_width(&panel->fractions, 0) * rect_width(&panel->fractions, 1);
    panel->is_sampled = true;
    panel->box = box_empty();
    for (int i = 0; i < count; i++)
        box_include(&panel->box, points[i].x);
    for (int i = 0; i < count * panelling->request->width; i++) {
        panel->values[i] = values[i];
        panel->size += measure * fabs(values[i]) / count;
    }
    const int stride[2] = {1, SIDE_SAMPLES};
    for (int d = 0; d < 2; d++) {
        if (panelling->counts[d] == 1)
            continue;
        const int reach = (SIDE_SAMPLES - 1) * stride[d];
        panel->length[d] = greater(distance(points[0].x, points[reach].x),
                                   distance(points[count - 1 - reach].x, points[count - 1].x));
        panel->error[d] = ERROR_PER_DIFFERENCE * measure * roughness(panelling, panel, d);
    }
}

static rm_status_t sample_batch(const panelling_t *panelling, int count, panel_t *const *panels) {
    const projection_request_t *request = panelling->request;
    const long size = (long)panelling->counts[0] * panelling->counts[1];
    for (int k = 0; k < count; k++) {
        const gauss_t at[2] = {sample_fractions(panelling, panels[k], 0),
                               sample_fractions(panelling, panels[k], 1)};
        cell_points_at(panelling->cells, panels[k]->cell, at, panelling->points + k * size, NULL);
    }
    TRY(source_eval(request->source, request->name, request->width, panelling->cells->line != NULL,
                    (int)(count * size), panelling->points, panelling->values));
    for (int k = 0; k < count; k++)
        measure_panel(panelling, panelling->points + k * size, panelling->values + k * size * request->width,
                      panels[k]);
    return run_poll(panelling->run);
}

static rm_status_t sample_new_panels(const panelling_t *panelling) {
    panel_t *batch[BATCH_PANELS];
    int count = 0;
    for (int k = 0; k < panelling->panels.count; k++) {
        if (!panelling->panels.items[k].is_sampled)
            batch[count++] = &panelling->panels.items[k];
        if (count == BATCH_PANELS) {
            TRY(sample_batch(panelling, count, batch));
            count = 0;
        }
    }
    return sample_batch(panelling, count, batch);
}

/* ---- Splitting */

static rm_status_t add_first_panels(panelling_t *panelling, const quadrature_cell_t *cell) {
    static const double inside[2] = {CELL_INSET, 1 - CELL_INSET};
    int parts[2];
    for (int d = 0; d < 2; d++) {
        const double gaps = cell_extent(panelling->cells, cell, d) * panelling->request->samples;
        parts[d] = max_int(1, (int)ceil(gaps / (SIDE_SAMPLES - 1)));
    }
    for (int j = 0; j < parts[1]; j++)
        for (int i = 0; i < parts[0]; i++) {
            const rect_t fractions = {{{lerp(inside, (double)i / parts[0]), lerp(inside, (i + 1.0) / parts[0])},
                                       {lerp(inside, (double)j / parts[1]), lerp(inside, (j + 1.0) / parts[1])}}};
            PUSH(panelling->pool, panelling->panels, (panel_t){.cell = cell, .fractions = fractions});
        }
    return RM_OK;
}

/* Writes the fractions of its cell that a panel stands for along d, which reach over the inset. */
static void covered_range(const panel_t *panel, int d, double range[2]) {
    const double *own = panel->fractions.range[d];
    range[0] = own[0] < 2 * CELL_INSET ? 0 : own[0];
    range[1] = own[1] > 1 - 2 * CELL_INSET ? 1 : own[1];
}

static bool can_split(const panel_t *panel, int d) {
    double range[2];
    covered_range(panel, d, range);
    const bool is_outer = range[0] == 0 || range[1] == 1;
    return rect_width(&panel->fractions, d) > (is_outer ? SHORTEST_OUTER_PANEL : SHORTEST_PANEL);
}

/* Marks the roughest panels, and writes the box of each. The others' boxes are empty. */
static void mark_roughest(const panelling_t *panelling, box_t *boxes) {
    panel_t *panels = panelling->panels.items;
    double greatest = 0;
    for (int k = 0; k < panelling->panels.count; k++)
        for (int d = 0; d < 2; d++)
            if (can_split(&panels[k], d))
                greatest = greater(greatest, panels[k].error[d]);
    for (int k = 0; k < panelling->panels.count; k++) {
        panel_t *panel = &panels[k];
        const bool is_rough = greater(panel->error[0], panel->error[1]) > SPLIT_SHARE * greatest;
        for (int d = 0; d < 2; d++)
            panel->splits[d] =
                is_rough && can_split(panel, d) && panel->error[d] > SPLIT_SHARE * panel->error[1 - d];
        boxes[k] = panel->splits[0] || panel->splits[1] ? panel->box : box_empty();
    }
}

static rm_status_t mark_panels(const panelling_t *panelling) {
    SCRATCH(scratch);
    box_t *boxes;
    box_tree_t roughest;
    int_list_t near = {0};
    NEW(&scratch, boxes, panelling->panels.count);
    mark_roughest(panelling, boxes);
    TRY(box_tree_create(&scratch, panelling->panels.count, boxes, &roughest));
    for (int k = 0; k < panelling->panels.count; k++) {
        panel_t *panel = &panelling->panels.items[k];
        const double gap = NEIGHBOUR_REACH * lesser(panel->length[0], panel->length[1]);
        TRY(box_tree_list(&scratch, &roughest, &panel->box, gap, &near));
        for (int i = 0; i < near.count; i++) {
            const double *other = panelling->panels.items[near.items[i]].length;
            for (int d = 0; d < 2; d++)
                if (panel->length[d] > NEIGHBOUR_RATIO * greater(other[0], other[1]) && can_split(panel, d))
                    panel->splits[d] = true;
        }
    }
    return RM_OK;
}

/* The second part goes to the end of the list. Both are still to be split along the other direction, if the panel
 * was. */
static rm_status_t split_panel(panelling_t *panelling, int index, int d) {
    panel_t *panel = &panelling->panels.items[index];
    panel_t part = {.cell = panel->cell, .fractions = panel->fractions};
    part.splits[1 - d] = panel->splits[1 - d];
    const double scatter = fmod(GOLDEN_RATIO * panelling->panels.count, 1) - 0.5;
    const double cut = lerp(part.fractions.range[d], 0.5 + SPLIT_SCATTER * scatter);
    *panel = part;
    panel->fractions.range[d][1] = cut;
    part.fractions.range[d][0] = cut;
    PUSH(panelling->pool, panelling->panels, part);
    return RM_OK;
}

static rm_status_t split_roughest(panelling_t *panelling, double most) {
    TRY(mark_panels(panelling));
    for (int k = 0; k < panelling->panels.count; k++)
        for (int d = 0; d < 2; d++)
            if (panelling->panels.items[k].splits[d] && panelling->panels.count < most)
                TRY(split_panel(panelling, k, d));
    return RM_OK;
}

/* Writes the likely error of the load's integral, and returns whether it is small enough. */
static bool is_accurate(const panelling_t *panelling, double *error) {
    double size = 0;
    for (int k = 0; k < panelling->panels.count; k++)
        size += panelling->panels.items[k].size;
    *error = 0;
    if (size == 0)
        return true;
    double squares = 0;
    for (int k = 0; k < panelling->panels.count; k++) {
        const double *own = panelling->panels.items[k].error;
        const double share = greater(own[0], own[1]) / size;
        squares += share * share;
    }
    *error = size * sqrt(squares);
    return sqrt(squares) <= panelling->request->accuracy;
}

static rm_status_t refine_panels(panelling_t *panelling, double *error) {
    const projection_request_t *request = panelling->request;
    const double allowance = PANEL_ALLOWANCE * request->samples * request->samples / sqrt(request->accuracy);
    const double most = panelling->panels.count + lesser(allowance, MOST_ADDED_PANELS);
    for (int round = 0;; round++) {
        TRY(budget_require(&panelling->run->budget, panelling->pool->bytes, "integrating a load"));
        TRY(sample_new_panels(panelling));
        const int count = panelling->panels.count;
        if (is_accurate(panelling, error) || count >= most || round == MOST_ROUNDS)
            return RM_OK;
        TRY(split_roughest(panelling, most));
        if (panelling->panels.count == count)
            return RM_OK;
    }
}

/* ---- The projection */

/* Writes shares[q][i]: the integral along d of the cell's Lagrange polynomial q times the panel's polynomial i,
 * over the weight of point q. */
static void sample_shares(const panelling_t *panelling, const panel_t *panel, int d,
                          double shares[MAX_GAUSS][SIDE_SAMPLES]) {
    const gauss_t *rule = &panel->cell->rules[d];
    const gauss_t samples = sample_fractions(panelling, panel, d);
    double range[2];
    covered_range(panel, d, range);
    for (int g = 0; g < rule->count; g++) {
        double of_cell[MAX_GAUSS], of_panel[MAX_GAUSS], slopes[MAX_GAUSS];
        gauss_lagrange(rule, lerp(range, rule->point[g]), of_cell, slopes);
        gauss_lagrange(&samples, lerp(range, rule->point[g]), of_panel, slopes);
        for (int q = 0; q < rule->count; q++) {
            const double factor = (range[1] - range[0]) * rule->weight[g] * of_cell[q] / rule->weight[q];
            for (int i = 0; i < samples.count; i++)
                shares[q][i] += factor * of_panel[i];
        }
    }
}

static void project_panel(const panelling_t *panelling, const panel_t *panel, double *values) {
    const int width = panelling->request->width;
    const gauss_t *rules = panel->cell->rules;
    double shares[2][MAX_GAUSS][SIDE_SAMPLES] = {{{0}}};
    for (int d = 0; d < 2; d++)
        sample_shares(panelling, panel, d, shares[d]);
    for (int row = 0; row < rules[1].count; row++) {
        double line[SIDE_SAMPLES * MOST_VALUES] = {0};
        for (int j = 0; j < panelling->counts[1]; j++)
            for (int i = 0; i < SIDE_SAMPLES * width; i++)
                line[i] += shares[1][row][j] * panel->values[j * SIDE_SAMPLES * width + i];
        double *sums = values + (long)(panel->cell->first + row * rules[0].count) * width;
        for (int q = 0; q < rules[0].count; q++)
            for (int i = 0; i < SIDE_SAMPLES; i++)
                for (int k = 0; k < width; k++)
                    sums[q * width + k] += shares[0][q][i] * line[i * width + k];
    }
}

rm_status_t project_load(run_t *run, const quadrature_cells_t *cells, const projection_request_t *request,
                         double *values, double *error) {
    ASSERT(request->width <= MOST_VALUES);
    SCRATCH(scratch);
    panelling_t panelling = {.pool = &scratch,
                             .run = run,
                             .cells = cells,
                             .request = request,
                             .counts = {SIDE_SAMPLES, cells->line ? 1 : SIDE_SAMPLES}};
    NEW(&scratch, panelling.points, BATCH_PANELS * PANEL_SAMPLES);
    NEW(&scratch, panelling.values, BATCH_PANELS * PANEL_SAMPLES * MOST_VALUES);
    for (int c = 0; c < cells->cells.count; c++)
        TRY(add_first_panels(&panelling, &cells->cells.items[c]));
    TRY(refine_panels(&panelling, error));
    for (long i = 0; i < (long)cells->points.count * request->width; i++)
        values[i] = 0;
    for (int k = 0; k < panelling.panels.count; k++)
        if (panelling.panels.items[k].size > 0)
            project_panel(&panelling, &panelling.panels.items[k], values);
    return RM_OK;
}
