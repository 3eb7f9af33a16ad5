#include "io/geopdes.h"

#include <stdio.h>

enum { MAX_HEADER = 5 };

typedef struct {
    int count, numbers[MAX_HEADER];
    int major; /* of the version that a comment names, or -1 */
} header_t;

static bool separates(char c) {
    return is_blank(c) || c == ',' || c == ';';
}

/* A comment ends the line. */
static bool next_word(text_t *line, text_t *word) {
    while (line->start < line->end && separates(*line->start))
        line->start++;
    word->start = line->start;
    while (line->start < line->end && !separates(*line->start) && *line->start != '#')
        line->start++;
    word->end = line->start;
    return text_length(*word) > 0;
}

static bool has_words(text_t line) {
    text_t word;
    return next_word(&line, &word);
}

static bool next_row(lines_t *lines, text_t *row) {
    while (lines_next(lines, row))
        if (has_words(*row))
            return true;
    return false;
}

static bool starts_with_number(text_t row) {
    text_t word;
    double value;
    return next_word(&row, &word) && text_number(word, &value);
}

static void find_version(text_t comment, int *major) {
    for (; text_length(comment) > 7 && *major < 0; comment.start++)
        if (text_starts_with(comment, "MESH V.") && is_digit(comment.start[7]))
            *major = comment.start[7] - '0';
}

static bool read_header(lines_t *lines, header_t *header) {
    *header = (header_t){.major = -1};
    text_t row = {lines->rest.start, lines->rest.start}, word;
    while (lines_next(lines, &row) && !has_words(row))
        find_version(row, &header->major);
    for (double value; next_word(&row, &word); header->numbers[header->count++] = (int)value)
        if (header->count == MAX_HEADER || !text_number(word, &value) || !is_whole(value, 0, INT32_MAX))
            return false;
    return header->count >= 2 && header->numbers[0] >= 1 && header->numbers[0] <= 3;
}

bool is_geopdes(text_t text) {
    header_t header;
    return read_header(&(lines_t){text, 0}, &header) || header.major >= 0;
}

/* One line of exactly `count` numbers. */
static rm_status_t read_row(pool_t *pool, lines_t *lines, const char *what, int count, double **values) {
    text_t row, word;
    CHECK(next_row(lines, &row), RM_ERROR_FILE, "line %d: the file ends before the %s", lines->number, what);
    int found = 0;
    for (text_t rest = row; next_word(&rest, &word);)
        found++;
    CHECK(found == count, RM_ERROR_FILE, "line %d: it should hold %d %s, not %d", lines->number, count, what,
          found);
    NEW(pool, *values, count);
    for (int i = 0; next_word(&row, &word); i++)
        CHECK(text_number(word, *values + i), RM_ERROR_FILE, "line %d: \"%s\" among the %s is no number",
              lines->number, text_quote(word).text, what);
    return RM_OK;
}

static rm_status_t read_pair(pool_t *pool, lines_t *lines, const char *what, int most, int pair[2]) {
    double *values;
    TRY(read_row(pool, lines, what, 2, &values));
    for (int d = 0; d < 2; d++) {
        CHECK(is_whole(values[d], 1, most), RM_ERROR_FILE, "line %d: the %s must be whole, from 1 to %d, not %g",
              lines->number, what, most, values[d]);
        pair[d] = (int)values[d];
    }
    return RM_OK;
}

static rm_status_t read_points(pool_t *pool, lines_t *lines, int dimension, nurbs_data_t *data, double *rows[3]) {
    CHECK((double)data->size[0] * data->size[1] <= MAX_CONTROL_POINTS, RM_ERROR_FILE,
          "line %d: %d x %d control points pass the limit of %d", lines->number, data->size[0], data->size[1],
          MAX_CONTROL_POINTS);
    const int count = data->size[0] * data->size[1];
    double *weights;
    for (int k = 0; k < dimension; k++)
        TRY(read_row(pool, lines, "coordinates", count, &rows[k]));
    TRY(read_row(pool, lines, "weights", count, &weights));
    data->weights = weights;
    return RM_OK;
}

/* The file holds each coordinate times the weight. The weights are on the line last read. */
static rm_status_t divide_by_weights(pool_t *pool, const lines_t *lines, int dimension, double *const rows[3],
                                     nurbs_data_t *data) {
    const int count = data->size[0] * data->size[1];
    const double *weights = data->weights;
    double *points;
    NEW(pool, points, 3 * count);
    for (int i = 0; i < count; i++) {
        CHECK(weights[i] > 0, RM_ERROR_FILE, "line %d: a weight is %g; it must be above 0", lines->number,
              weights[i]);
        for (int k = 0; k < dimension; k++)
            points[3 * i + k] = rows[k][i] / weights[i];
    }
    data->points = points;
    return RM_OK;
}

static rm_status_t read_patch(reader_t *reading, lines_t *lines, int dimension, int index) {
    SCRATCH(scratch);
    lines_t ahead = *lines;
    text_t row;
    if (next_row(&ahead, &row) && !starts_with_number(row)) /* the patch's name */
        *lines = ahead;
    char label[64];
    (void)snprintf(label, sizeof label, "line %d, patch %d", ahead.number, index + 1);
    nurbs_data_t data;
    TRY(read_pair(&scratch, lines, "degrees", RM_MAX_DEGREE, data.degree));
    TRY(read_pair(&scratch, lines, "counts of control points", MAX_CONTROL_POINTS, data.size));
    for (int d = 0; d < 2; d++) {
        double *knots;
        TRY(read_row(&scratch, lines, "knots", data.size[d] + data.degree[d] + 1, &knots));
        data.knots[d] = knots;
    }
    double *rows[3];
    TRY(read_points(&scratch, lines, dimension, &data, rows));
    rm_status_t status = divide_by_weights(&scratch, lines, dimension, rows, &data);
    if (status == RM_OK)
        status = reading_add_face(reading, &data, &(trim_loops_t){0}, false, label);
    return reading_skip_if_bad(reading, failed_at(label, status));
}

/* Interfaces, subdomains and boundaries follow the patches, each under a name. They are not needed. */
static rm_status_t check_no_more_patches(lines_t *lines, int patches) {
    text_t row;
    CHECK(!next_row(lines, &row) || !(starts_with_number(row) || text_starts_with(text_trim(row), "PATCH")),
          RM_ERROR_FILE, "line %d: there are more patches than the %d of the header", lines->number, patches);
    return RM_OK;
}

rm_status_t geopdes_read(reader_t *reading, text_t text) {
    lines_t lines = {text, 0};
    header_t header;
    CHECK(read_header(&lines, &header), RM_ERROR_FILE,
          "line %d: a GeoPDEs header is 2 to 5 whole numbers, the first a dimension", lines.number);
    CHECK(header.numbers[0] == 2, RM_ERROR_UNSUPPORTED, "line %d: the GeoPDEs file holds %s, not surfaces",
          lines.number, header.numbers[0] == 1 ? "curves" : "volumes");
    /* Version 2.1 puts the dimension of space before the count of patches. */
    const bool has_space = header.count == 5 || (header.major < 0 ? header.count == 3 : header.major >= 2);
    const int dimension = has_space ? header.numbers[1] : 2;
    const int patches = has_space && header.count == 2 ? 1 : header.numbers[1 + has_space];
    CHECK(dimension == 2 || dimension == 3, RM_ERROR_FILE, "line %d: space has 2 or 3 dimensions, not %d",
          lines.number, dimension);
    CHECK(patches >= 1 && patches <= MAX_FACES, RM_ERROR_FILE,
          "line %d: %d patches are outside the limits, 1 to %d", lines.number, patches, MAX_FACES);
    for (int k = 0; k < patches; k++)
        TRY(read_patch(reading, &lines, dimension, k));
    return check_no_more_patches(&lines, patches);
}
