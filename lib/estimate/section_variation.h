/* How much of a section's variation is too fast for the strains to follow. A smooth spline has one free coefficient
 * for each element, however well the element's own polynomial fits the section. */
#ifndef ESTIMATE_SECTION_VARIATION_H
#define ESTIMATE_SECTION_VARIATION_H

#include "assembly/sections.h"

/* The powers with which the bending stiffness follows the thickness, and a ply's stiffness its angle. */
enum { THICKNESS_POWER = 3, ANGLE_POWER = 2 };

/* Mean squares over an element, of what varies too fast along r and along s. A level set has half in each. */
typedef struct {
    double stiffness[2];      /* relative */
    double temperature[2][2]; /* [d][k]: of the rise, and of its gradient */
} fast_variation_t;

/* Adds to the entry of each element of a patch. */
rm_status_t add_fast_variation(const sections_t *sections, int patch, fast_variation_t *elements);

#endif
