/* The kinds of boundary layer that a shell forms along a line. */
#ifndef MODEL_BOUNDARY_LAYER_H
#define MODEL_BOUNDARY_LAYER_H

/* In ascending strength: none, only the wide layer of bending, or a shear layer too. */
typedef enum { NO_BOUNDARY_LAYER, BENDING_LAYER, SHEAR_LAYER, BOUNDARY_LAYER_KINDS } boundary_layer_t;

#endif
