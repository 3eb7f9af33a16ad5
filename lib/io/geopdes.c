/* A GeoPDEs file is a header line, and for each patch rows of degrees, sizes, knots, coordinates and weights. */
#include "io/geopdes.h"

#include <stdio.h>
#include <string.h>

enum { MAX_HEADER_NUMBERS = 5, UNKNOWN_VERSION = -1 };

typedef struct {
    int count;
    int numbers[MAX_HEADER_NUMBERS]; /* the first is the dimension of the patches */
    int major_version;               /* as a comment names it, or UNKNOWN_VERSION */
} geopdes_header_t;

static bool separates(char c) {
    return is_blank(c) || c == ',' || c == ';';
}

/* Takes the next word off the line, if there is one. A comment ends the line. */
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

static int version_in(text_t comment) {
    static const char prefix[] = "MESH V.";
    const long length = (long)strlen(prefix);
    for (; text_length(comment) > length; comment.start++)
        if (text_starts_with(comment, prefix) && is_digit(comment.start[length]))
            return comment.start[length] - '0';
    return UNKNOWN_VERSION;
}

static bool read_header(lines_t *lines, geopdes_header_t *header) {
    *header = (geopdes_header_t){.major_version = UNKNOWN_VERSION};
    text_t row = {lines->rest.start, lines->rest.start};
    while (lines_next(lines, &row) && !has_words(row))
        if (header->major_version == UNKNOWN_VERSION)
            header->major_version = version_in(row);
    text_t word;
    while (next_word(&row, &word)) {
        double value;
        if (header->count == MAX_HEADER_NUMBERS || !text_number(word, &value) || !is_whole(value, 0, INT32_MAX))
            return false;
        header->numbers[header->count++] = (int)value;
    }
    return header->count >= 2 && header->numbers[0] >= 1 && header->numbers[0] <= 3;
}

bool is_geopdes(text_t text) {
    geopdes_header_t header;
    return read_header(&(lines_t){text, 0}, &header) || header.major_version != UNKNOWN_VERSION;
}

/* Version 2.1 puts the dimension of space before the count of patches. */
static bool gives_space_dimension(const geopdes_header_t *header) {
    if (header->count == MAX_HEADER_NUMBERS)
        return true;
    return header->major_version == UNKNOWN_VERSION ? header->count == 3 : header->major_version >= 2;
}

/* Reads one line of exactly `count` numbers. */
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

static rm_status_t read_patch(reader_t *reader, lines_t *lines, int dimension, int index) {
    SCRATCH(scratch);
    lines_t ahead = *lines;
    text_t row;
    if (next_row(&ahead, &row) && !starts_with_number(row)) /* the patch's name */
        *lines = ahead;
    char label[LABEL_SIZE];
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
        status = reader_add_face(reader, &data, &(trim_loops_t){0}, false, label);
    return reader_skip_if_bad(reader, failed_at(label, status));
}

/* Interfaces, subdomains and boundaries follow the patches, each under a name. They are not needed. */
static rm_status_t check_no_more_patches(lines_t *lines, int patches) {
    text_t row;
    CHECK(!next_row(lines, &row) || !(starts_with_number(row) || text_starts_with(text_trim(row), "PATCH")),
          RM_ERROR_FILE, "line %d: there are more patches than the %d of the header", lines->number, patches);
    return RM_OK;
}

rm_status_t geopdes_read(reader_t *reader, text_t text) {
    lines_t lines = {text, 0};
    geopdes_header_t header;
    CHECK(read_header(&lines, &header), RM_ERROR_FILE,
          "line %d: a GeoPDEs header is 2 to 5 whole numbers, the first a dimension", lines.number);
    CHECK(header.numbers[0] == 2, RM_ERROR_UNSUPPORTED, "line %d: the GeoPDEs file holds %s, not surfaces",
          lines.number, header.numbers[0] == 1 ? "curves" : "volumes");
    int dimension = 2;
    int patches = header.numbers[1];
    if (gives_space_dimension(&header)) {
        dimension = header.numbers[1];
        patches = header.count > 2 ? header.numbers[2] : 1;
    }
    CHECK(dimension == 2 || dimension == 3, RM_ERROR_FILE, "line %d: space has 2 or 3 dimensions, not %d",
          lines.number, dimension);
    CHECK(patches >= 1 && patches <= MAX_FACES, RM_ERROR_FILE,
          "line %d: %d patches are outside the limits, 1 to %d", lines.number, patches, MAX_FACES);
    for (int k = 0; k < patches; k++)
        TRY(read_patch(reader, &lines, dimension, k));
    return check_no_more_patches(&lines, patches);
}
