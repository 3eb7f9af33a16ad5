#include "step_text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The positions of the last vertices, by their numbers. */
enum { KEPT_VERTICES = 4096 };

struct step_draft {
    FILE *stream;
    char *text;
    size_t size;
    int count;
    double vertices[KEPT_VERTICES][3];
};

static void release_step_draft(void *object) {
    step_draft_t *draft = object;
    (void)fclose(draft->stream);
    free(draft->text);
    free(draft);
}

step_draft_t *new_step_draft(void) {
    step_draft_t *draft = calloc(1, sizeof *draft);
    EXPECT(draft);
    draft->stream = open_memstream(&draft->text, &draft->size);
    at_test_end(release_step_draft, draft);
    (void)fputs("ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n", draft->stream);
    for (int first = 3; first <= 5; first += 2)
        put(draft,
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#%d,#%d))"
            "REPRESENTATION_CONTEXT('',''))",
            first, first + 1);
    put(draft, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
    put(draft, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    put(draft, "(CONVERSION_BASED_UNIT('INCH',#7)LENGTH_UNIT()NAMED_UNIT(*))");
    put(draft, "(CONVERSION_BASED_UNIT('DEGREE',#8)NAMED_UNIT(*)PLANE_ANGLE_UNIT())");
    put(draft, "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#3)");
    put(draft, "PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.01745),#4)");
    return draft;
}

int put(step_draft_t *draft, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    draft->count++;
    const bool written = fprintf(draft->stream, "#%d=", draft->count) > 0 &&
                         vfprintf(draft->stream, format, arguments) > 0 && fputs(";\n", draft->stream) >= 0;
    va_end(arguments);
    EXPECT(written);
    return draft->count;
}

int put_point(step_draft_t *draft, const double x[3]) {
    return put(draft, "CARTESIAN_POINT('',(%.15g,%.15g,%.15g))", x[0], x[1], x[2]);
}

int put_direction(step_draft_t *draft, const double direction[3]) {
    return put(draft, "DIRECTION('',(%.15g,%.15g,%.15g))", direction[0], direction[1], direction[2]);
}

int put_vector(step_draft_t *draft, const double vector[3]) {
    return put(draft, "VECTOR('',#%d,%.15g)", put_direction(draft, vector), norm(vector));
}

int put_frame(step_draft_t *draft, const double origin[3], const double z[3], const double x[3]) {
    const int location = put_point(draft, origin);
    const int axis = put_direction(draft, z);
    return put(draft, "AXIS2_PLACEMENT_3D('',#%d,#%d,#%d)", location, axis, put_direction(draft, x));
}

int put_frame_at(step_draft_t *draft, const double origin[3]) {
    return put(draft, "AXIS2_PLACEMENT_3D('',#%d,$,$)", put_point(draft, origin));
}

int put_vertex(step_draft_t *draft, const double x[3]) {
    const int vertex = put(draft, "VERTEX_POINT('',#%d)", put_point(draft, x));
    vec_copy(x, draft->vertices[vertex % KEPT_VERTICES]);
    return vertex;
}

int put_line(step_draft_t *draft, const double from[3], const double to[3]) {
    double along[3];
    vec_sub(to, from, along);
    const int origin = put_point(draft, from);
    return put(draft, "LINE('',#%d,#%d)", origin, put_vector(draft, along));
}

int put_circle(step_draft_t *draft, double z, double radius) {
    return put(draft, "CIRCLE('',#%d,%.15g)", put_frame_at(draft, VEC(0, 0, z)), radius);
}

int put_edge(step_draft_t *draft, int from, int to, int curve) {
    return put(draft, "EDGE_CURVE('',#%d,#%d,#%d,.T.)", from, to, curve);
}

int put_straight_edge(step_draft_t *draft, int from, int to) {
    return put_edge(draft, from, to,
                    put_line(draft, draft->vertices[from % KEPT_VERTICES], draft->vertices[to % KEPT_VERTICES]));
}

int put_ring(step_draft_t *draft, double z, double radius) {
    const int vertex = put_vertex(draft, VEC(radius * cos(1), radius * sin(1), z));
    return put_edge(draft, vertex, vertex, put_circle(draft, z, radius));
}

enum { MOST_EDGES = 64 };

const char *list_of(const int *entities) {
    enum { KEPT_LISTS = 8 };
    static char lists[KEPT_LISTS][MOST_EDGES * sizeof ",#2147483647"];
    static int last;
    last = (last + 1) % KEPT_LISTS;
    char *text = lists[last];
    int length = sprintf(text, "(");
    for (int k = 0; entities[k] != 0; k++) {
        EXPECT(k < MOST_EDGES);
        length += sprintf(text + length, "%s#%d", k > 0 ? "," : "", entities[k]);
    }
    (void)sprintf(text + length, ")");
    return text;
}

int put_bound(step_draft_t *draft, const int *edges) {
    int oriented[MOST_EDGES + 1] = {0};
    for (int k = 0; edges[k] != 0; k++) {
        EXPECT(k < MOST_EDGES);
        oriented[k] = put(draft, "ORIENTED_EDGE('',*,*,#%d,%s)", abs(edges[k]), edges[k] > 0 ? ".T." : ".F.");
    }
    return put(draft, "FACE_BOUND('',#%d,.T.)", put(draft, "EDGE_LOOP('',%s)", list_of(oriented)));
}

int put_vertex_bound(step_draft_t *draft, const double x[3]) {
    return put(draft, "FACE_BOUND('',#%d,.T.)", put(draft, "VERTEX_LOOP('',#%d)", put_vertex(draft, x)));
}

int put_polygon(step_draft_t *draft, int count, const double *corners) {
    int vertices[MOST_EDGES] = {0};
    int edges[MOST_EDGES + 1] = {0};
    EXPECT(count <= MOST_EDGES);
    for (int k = 0; k < count; k++)
        vertices[k] = put_vertex(draft, corners + 3 * k);
    for (int k = 0; k < count; k++)
        edges[k] = put_straight_edge(draft, vertices[k], vertices[(k + 1) % count]);
    return put_bound(draft, edges);
}

int put_face(step_draft_t *draft, const char *name, int surface, bool same_sense, const int *bounds) {
    return put(draft, "ADVANCED_FACE('%s',%s,#%d,%s)", name, list_of(bounds), surface, same_sense ? ".T." : ".F.");
}

int put_plate(step_draft_t *draft, const char *name, double length, double width) {
    const int bound = put_polygon(draft, 4, VEC(0, 0, 0, length, 0, 0, length, width, 0, 0, width, 0));
    const int plane = put(draft, "PLANE('',#%d)", put_frame_at(draft, VEC(0, 0, 0)));
    return put_face(draft, name, plane, true, (const int[]){bound, 0});
}

int put_sheet(step_draft_t *draft, const char *name, const char *faces) {
    return put(draft, "SHELL_BASED_SURFACE_MODEL('%s',(#%d))", name, put(draft, "OPEN_SHELL('',%s)", faces));
}

int put_shape(step_draft_t *draft, const char *items, int context) {
    return put(draft, "SHAPE_REPRESENTATION('',%s,#%d)", items, context);
}

int put_product(step_draft_t *draft, const char *name, int shape) {
    const int product = put(draft, "PRODUCT('','%s','',())", name);
    const int formation = put(draft, "PRODUCT_DEFINITION_FORMATION('','',#%d)", product);
    const int definition = put(draft, "PRODUCT_DEFINITION('','',#%d,$)", formation);
    const int property = put(draft, "PRODUCT_DEFINITION_SHAPE('','',#%d)", definition);
    put(draft, "SHAPE_DEFINITION_REPRESENTATION(#%d,#%d)", property, shape);
    return definition;
}

int put_occurrence(step_draft_t *draft, placed_t part, placed_t assembly) {
    const int usage =
        put(draft, "NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#%d,#%d,$)", assembly.product, part.product);
    const int property = put(draft, "PRODUCT_DEFINITION_SHAPE('','',#%d)", usage);
    const int transformation = put(draft, "ITEM_DEFINED_TRANSFORMATION('','',#%d,#%d)", part.frame, assembly.frame);
    const int relationship = put(draft,
                                 "(REPRESENTATION_RELATIONSHIP('','',#%d,#%d)"
                                 "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#%d)"
                                 "SHAPE_REPRESENTATION_RELATIONSHIP())",
                                 part.shape, assembly.shape, transformation);
    return put(draft, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#%d,#%d)", relationship, property);
}

char *step_draft_text(const step_draft_t *draft) {
    static const char end[] = "ENDSEC;\nEND-ISO-10303-21;\n";
    EXPECT(fflush(draft->stream) == 0);
    char *text = malloc(draft->size + sizeof end);
    EXPECT(text);
    at_test_end(free, text);
    memcpy(text, draft->text, draft->size);
    memcpy(text + draft->size, end, sizeof end);
    return text;
}

char *step_text_with(step_draft_t *draft, int item, int context) {
    put_product(draft, "part", put_shape(draft, LIST_OF(item), context));
    return step_draft_text(draft);
}

step_measures_t measure_step(const char *text) {
    enum { GAUSS_POINTS = 12 };
    face_file_t file;
    OK(parse_text(text, &file));
    EXPECT(file.warnings.count == 0);
    step_measures_t measures = {.faces = file.faces.count, .box = box_empty()};
    integrals_t sum = {0};
    for (int k = 0; k < file.faces.count; k++) {
        pool_t pool = {0};
        patch_t patch = file.faces.items[k].patch;
        OK(patch_trim(&pool, &file.faces.items[k].loops, &(bounds_t){0}, &patch));
        OK(patch_integrals(&patch, GAUSS_POINTS, &sum));
        box_merge(&measures.box, &patch.box);
        pool_free(&pool);
    }
    measures.area = sum.area;
    measures.volume = sum.flux / 3;
    vec_copy(sum.normal, measures.normal);
    return measures;
}

rm_status_t try_step(const char *text) {
    return parse_text(text, &(face_file_t){0});
}

rm_geometry_t *step_geometry(const char *text) {
    rm_geometry_t *geometry = new_geometry();
    OK(rm_geometry_read(geometry, write_file("draft.step", text, strlen(text))));
    return geometry;
}
