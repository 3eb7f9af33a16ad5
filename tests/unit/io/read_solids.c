/* The flags of IGES shells and solids, on a unit ball that a plane cuts 0.6 from its centre. */
#include "files.h"

#include "model/input_geometry.h"

typedef struct {
    bool larger_part;
    bool outward;       /* whether the shell's normals point out of the part */
    bool loops_by_face; /* whether loops go by the faces' normals, or by the surfaces' */
    bool solid_agrees;  /* the solid's flag for its shell */
    bool mirrored;
    double tilt; /* of the plane's normal from the sphere's axis */
} ball_t;

static int face_entity(draft_t *draft, const ball_t *ball, int surface, int edges, bool forward, bool agrees) {
    const int loop =
        entity_with(draft, 1, 0, "508,1,0,%d,1,%d,0", edges, ball->loops_by_face ? forward == agrees : forward);
    return entity_with(draft, 1, 0, "510,%d,1,1,%d", surface, loop);
}

static draft_t *ball_draft(const ball_t *ball) {
    const double c = cos(ball->tilt);
    const double s = sin(ball->tilt);
    draft_t *draft = new_draft();
    const int turn = entity(draft, "124,%.17g,0,%.17g,0,0,1,0,0,%.17g,0,%.17g,0", c, s, -s, c);
    const int vertices = entity_with(draft, 1, 0, "502,1,%.17g,0,%.17g", 0.8 * c + 0.6 * s, 0.6 * c - 0.8 * s);
    const int edges = entity_with(draft, 1, 0, "504,1,%d,%d,1,%d,1", circle_entity(draft, turn, 0, 0, 0.6, 0.8),
                                  vertices, vertices);
    const int sphere = entity(draft, "196,%d,1", entity(draft, "116,0,0,0"));
    const int origin = entity(draft, "116,0,0,0.6");
    const int plane = entity_with(draft, 0, turn, "190,%d,%d", origin, entity(draft, "123,0,0,1"));
    const bool plane_agrees = ball->larger_part == ball->outward;
    const int round = face_entity(draft, ball, sphere, edges, !ball->larger_part, ball->outward);
    const int flat = face_entity(draft, ball, plane, edges, true, plane_agrees);
    const int shell = entity_with(draft, 1, 0, "514,2,%d,%d,%d,%d", round, ball->outward, flat, plane_agrees);
    const int mirror = ball->mirrored ? entity_with(draft, 1, 0, "124,1,0,0,0,0,1,0,0,0,0,-1,0") : 0;
    entity_with(draft, 0, mirror, "186,%d,%d,0", shell, ball->solid_agrees);
    return draft;
}

static integrals_t integrate_file(const draft_t *draft) {
    const face_file_t file = read_draft(draft);
    integrals_t sum = {0};
    for (int k = 0; k < file.faces.count; k++) {
        pool_t pool = {0};
        patch_t patch = file.faces.items[k].patch;
        OK(patch_trim(&pool, &file.faces.items[k].loops, &(bounds_t){0}, &patch));
        OK(patch_integrals(&patch, 5, &sum));
        pool_free(&pool);
    }
    return sum;
}

/* On a closed surface the normals sum to nothing, and the flux of x is three times the volume. */
static void expect_ball(const ball_t *ball) {
    describe_case("larger %d, outward %d, by face %d, tilt %g", ball->larger_part, ball->outward,
                  ball->loops_by_face, ball->tilt);
    const double height = ball->larger_part ? 1.6 : 0.4;
    const double volume = M_PI * height * height * (1 - height / 3);
    const integrals_t sum = integrate_file(ball_draft(ball));
    CLOSE(sum.area, 2 * M_PI * height + 0.64 * M_PI, 1e-5);
    ALL_NEAR(sum.normal, VEC(0, 0, 0), 3, 1e-5);
    CLOSE(sum.flux, ball->outward == ball->solid_agrees ? 3 * volume : -3 * volume, 1e-5);
}

/* The circle goes round the sphere's axis, or passes beside it. */
TEST(a_shells_flags_orient_its_loops_and_normals) {
    const double tilts[] = {0, M_PI / 2};
    for (int k = 0; k < COUNT(tilts); k++)
        for (int larger = 0; larger < 2; larger++)
            for (int outward = 0; outward < 2; outward++)
                expect_ball(
                    &(ball_t){larger, outward, .loops_by_face = true, .solid_agrees = true, .tilt = tilts[k]});
}

TEST(shared_edges_show_when_loops_go_by_the_surface) {
    for (int outward = 0; outward < 2; outward++)
        expect_ball(&(ball_t){.outward = outward, .solid_agrees = true});
}

TEST(a_solids_flag_turns_the_normals_and_a_mirror_does_not) {
    expect_ball(&(ball_t){.loops_by_face = true});
    expect_ball(&(ball_t){.outward = true, .loops_by_face = true, .solid_agrees = true, .mirrored = true});
}

/* The disc is flipped by the file, and must come out right whether or not the normals are then made to agree. */
TEST(a_pressure_on_a_solid_leaves_no_net_force) {
    const char *path =
        draft_path(ball_draft(&(ball_t){.outward = true, .loops_by_face = true, .solid_agrees = true}));
    for (int orient = 0; orient < 2; orient++) {
        rm_geometry_t *geometry = new_geometry();
        OK(rm_geometry_read(geometry, path));
        OK(rm_geometry_orient_normals(geometry, orient));
        rm_problem_t *problem = new_problem(geometry, 1e6, 0.3, 0.05);
        OK(rm_problem_add_foundation(problem, RM_ALL, 1, 1));
        OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
        const rm_solution_t *solution = solve_on(problem, 2, 4, 4);
        ALL_NEAR(reaction(solution, RM_FOUNDATIONS).v, VEC(0, 0, 0), 3, 1e-3);
        ALL_NEAR(field_at(solution, RM_FIELD_NORMAL, VEC(0.1, 0, 0.6)).v, VEC(0, 0, -1), 3, 1e-9);
    }
}
