#include "files.h"

#include "iges_text.h"
#include "nurbs/gauss.h"
#include "nurbs/measure.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char IGES_GLOBAL[] = "1H,,1H;,4Htest,8Htest.igs,7Hrmshell,1H1,32,38,6,308,15,4Htest,1.,2,2HMM,1,0.1,"
                           "15H20200101.000000,1.E-6,10.,,,11,0;";

struct draft {
    FILE *stream;
    char *text;
    size_t size;
    int count;
};

static void release_draft(void *object) {
    draft_t *draft = object;
    (void)fclose(draft->stream);
    free(draft->text);
    free(draft);
}

draft_t *new_draft(void) {
    draft_t *draft = calloc(1, sizeof *draft);
    EXPECT(draft);
    draft->stream = open_memstream(&draft->text, &draft->size);
    at_test_end(release_draft, draft);
    return draft;
}

__attribute__((format(printf, 4, 0))) static int put_entity(draft_t *draft, int form, int matrix,
                                                            const char *format, va_list arguments) {
    EXPECT(fprintf(draft->stream, "%d %d ", form, matrix) > 0 && vfprintf(draft->stream, format, arguments) > 0 &&
           fputs(";\n", draft->stream) >= 0);
    return 2 * draft->count++ + 1;
}

int entity(draft_t *draft, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int pointer = put_entity(draft, 0, 0, format, arguments);
    va_end(arguments);
    return pointer;
}

int entity_with(draft_t *draft, int form, int matrix, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int pointer = put_entity(draft, form, matrix, format, arguments);
    va_end(arguments);
    return pointer;
}

int plate_entity(draft_t *draft, int matrix, double length, double width) {
    return entity_with(draft, 0, matrix,
                       "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,%g,0,0,0,%g,0,%g,%g,0,0,1,0,1", length,
                       width, length, width);
}

int polygon_entity(draft_t *draft, int count, const double *corners) {
    char list[256] = "";
    for (int k = 0; k < count; k++) {
        const double *from = corners + 2 * k, *to = corners + 2 * ((k + 1) % count);
        const int line = entity(draft, "110,%.17g,%.17g,0,%.17g,%.17g,0", from[0], from[1], to[0], to[1]);
        (void)snprintf(list + strlen(list), sizeof list - strlen(list), ",%d", line);
    }
    return entity(draft, "102,%d%s", count, list);
}

int circle_entity(draft_t *draft, int matrix, double x, double y, double z, double radius) {
    return entity_with(draft, 0, matrix, "100,%.17g,%.17g,%.17g,%.17g,%.17g,%.17g,%.17g", z, x, y, x + radius, y,
                       x + radius, y);
}

char *draft_text(const draft_t *draft, const char *global) {
    size_t size;
    EXPECT(fflush(draft->stream) == 0);
    char *text = iges_text(global, draft->text, &size);
    at_test_end(free, text);
    return text;
}

const char *write_file(const char *name, const char *bytes, size_t size) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    EXPECT(file);
    const size_t written = fwrite(bytes, 1, size, file);
    EXPECT(fclose(file) == 0 && written == size);
    return path;
}

const char *draft_path(const draft_t *draft) {
    const char *text = draft_text(draft, IGES_GLOBAL);
    return write_file("draft.igs", text, strlen(text));
}

char *replaced(const char *text, const char *old, const char *with) {
    char *result = NULL;
    size_t size;
    EXPECT(strstr(text, old));
    FILE *stream = open_memstream(&result, &size);
    for (const char *found; (found = strstr(text, old)); text = found + strlen(old))
        (void)fprintf(stream, "%.*s%s", (int)(found - text), text, with);
    (void)fputs(text, stream);
    (void)fclose(stream);
    at_test_end(free, result);
    return result;
}

static void release_pool(void *pool) {
    pool_free(pool);
}

static pool_t *new_pool(void) {
    pool_t first = {0}, *pool = pool_alloc(&first, 1, sizeof *pool);
    EXPECT(pool);
    *pool = first;
    at_test_end(release_pool, pool);
    return pool;
}

rm_status_t parse_text(const char *text, face_file_t *file) {
    return faces_parse(new_pool(), text, strlen(text), faces_work_limit(strlen(text)), false, file);
}

rm_status_t try_draft(const draft_t *draft) {
    return parse_text(draft_text(draft, IGES_GLOBAL), &(face_file_t){0});
}

face_file_t read_draft(const draft_t *draft) {
    face_file_t file;
    OK(parse_text(draft_text(draft, IGES_GLOBAL), &file));
    return file;
}

face_file_t read_faces(const char *path) {
    face_file_t file;
    OK(faces_read(new_pool(), path, false, &file));
    return file;
}

/* From the Bernstein polynomials themselves. */
static void arc_at(const bezier_t *arc, double t, double param[2], double *ds) {
    double sum[3] = {0}, slope[3] = {0}, binomial = 1;
    for (int i = 0, n = arc->degree; i <= n; i++) {
        const double value = binomial * pow(t, i) * pow(1 - t, n - i);
        const double point[3] = {arc->points[i][0], arc->points[i][1], arc->points[i][WEIGHT]};
        vec_add(value, point, sum);
        vec_add(value * (i / t - (n - i) / (1 - t)), point, slope);
        binomial = binomial * (n - i) / (i + 1);
    }
    param[0] = sum[0] / sum[2];
    param[1] = sum[1] / sum[2];
    *ds = (slope[1] - param[1] * slope[2]) / sum[2];
}

/* The integral of the Jacobian along r, up to the point. */
static double area_to_the_left(const surface_t *surface, const gauss_t *rule, const double param[2]) {
    const basis_t *basis = surface->basis;
    double area = 0;
    for (int span = 0; span < basis->spans && basis->breaks[span] < param[0]; span++)
        for (int q = 0; q < rule->count; q++) {
            const double range[2] = {basis->breaks[span], lesser(basis->breaks[span + 1], param[0])};
            const location_t location = surface_location(surface, VEC(lerp(range, rule->point[q]), param[1]));
            partials_t at;
            surface_eval(surface, &location, 1, &at);
            area += rule->weight[q] * (range[1] - range[0]) * partials_normal(&at, (double[3]){0});
        }
    return area;
}

static double area_inside(const surface_t *surface, const trim_loop_t *loop) {
    enum { CUTS = 32 };
    const gauss_t rule = gauss_rule(10);
    double area = 0;
    for (int k = 0; k < loop->segments.count; k++) {
        const bezier_t *arc = &loop->segments.items[k];
        ALL_NEAR(arc->points[arc->degree], loop->segments.items[(k + 1) % loop->segments.count].points[0],
                 HOMOGENEOUS, 0);
        for (int i = 0; i < CUTS * rule.count; i++) {
            const int cut = i / rule.count, q = i % rule.count;
            double param[2], ds;
            arc_at(arc, (cut + rule.point[q]) / CUTS, param, &ds);
            for (int d = 0; d < 2; d++)
                BETWEEN((param[d] - basis_start(&surface->basis[d])) / basis_range(&surface->basis[d]), -2e-6,
                        1 + 2e-6);
            area += rule.weight[q] / CUTS * ds * area_to_the_left(surface, &rule, param);
        }
    }
    return fabs(area);
}

double face_area(const face_t *face) {
    const trim_loops_t *loops = &face->loops;
    double area = loops->count == 0 || loops->items[0].hole ? surface_area(&face->patch.exact) : 0;
    for (int k = 0; k < loops->count; k++) {
        EXPECT(k == 0 || loops->items[k].hole);
        area += (loops->items[k].hole ? -1 : 1) * area_inside(&face->patch.exact, &loops->items[k]);
    }
    return area;
}

double faces_area(const face_file_t *file) {
    double area = 0;
    for (int k = 0; k < file->faces.count; k++)
        area += face_area(&file->faces.items[k]);
    return area;
}

face_t only_face(const draft_t *draft, int loops, double area, double relative) {
    const face_file_t file = read_draft(draft);
    NEAR(file.faces.count, 1, 0);
    CLOSE(faces_area(&file), area, relative);
    NEAR(file.faces.items[0].loops.count, loops, 0);
    return file.faces.items[0];
}
