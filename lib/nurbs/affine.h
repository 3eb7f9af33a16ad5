/* Affine maps of space. */
#ifndef NURBS_AFFINE_H
#define NURBS_AFFINE_H

#include "base/vec.h"

typedef struct {
    double row[3][4]; /* the matrix, and in each fourth place the shift */
} affine_t;

/* Returns the map that moves nothing. */
static inline affine_t affine_identity(void) {
    return (affine_t){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
}

/* Returns the map that applies `inner` first, and then `outer`. */
static inline affine_t affine_compose(const affine_t *outer, const affine_t *inner) {
    affine_t both = {{{0, 0, 0, outer->row[0][3]}, {0, 0, 0, outer->row[1][3]}, {0, 0, 0, outer->row[2][3]}}};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 4; j++)
            for (int k = 0; k < 3; k++)
                both.row[i][j] += outer->row[i][k] * inner->row[k][j];
    return both;
}

/* Returns whether the map turns a right-handed frame into a left-handed one. */
static inline bool affine_mirrors(const affine_t *map) {
    double normal[3];
    cross(map->row[0], map->row[1], normal);
    return dot(normal, map->row[2]) < 0;
}

/* Maps x times a weight, in place. The weight is 1 for a point, and 0 for a direction. */
static inline void affine_apply(const affine_t *map, double weight, double x[3]) {
    double image[3];
    for (int k = 0; k < 3; k++)
        image[k] = dot(map->row[k], x) + weight * map->row[k][3];
    vec_copy(image, x);
}

#endif
