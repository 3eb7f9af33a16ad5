/* The entity types of STEP's application protocols, as far as the reader knows them. */
#ifndef IO_PART21_TYPES_H
#define IO_PART21_TYPES_H

#include "cad/text.h"

typedef enum {
    STEP_UNKNOWN,
    /* Points, directions and placements */
    STEP_CARTESIAN_POINT,
    STEP_DIRECTION,
    STEP_VECTOR,
    STEP_PLACEMENT,
    STEP_AXIS1_PLACEMENT,
    STEP_AXIS2_PLACEMENT_2D,
    STEP_AXIS2_PLACEMENT_3D,
    STEP_CARTESIAN_TRANSFORMATION_OPERATOR,
    STEP_CARTESIAN_TRANSFORMATION_OPERATOR_3D,
    STEP_POINT,
    STEP_REPRESENTATION_ITEM,
    /* Topology */
    STEP_ORIENTED_EDGE,
    STEP_EDGE_CURVE,
    STEP_EDGE,
    STEP_VERTEX_POINT,
    STEP_EDGE_LOOP,
    STEP_PATH,
    STEP_POLY_LOOP,
    STEP_VERTEX_LOOP,
    STEP_FACE_BOUND,
    STEP_FACE_OUTER_BOUND,
    STEP_FACE,
    STEP_FACE_SURFACE,
    STEP_ORIENTED_FACE,
    STEP_CONNECTED_FACE_SET,
    STEP_ORIENTED_CLOSED_SHELL,
    STEP_ORIENTED_OPEN_SHELL,
    /* Curves */
    STEP_CURVE,
    STEP_LINE,
    STEP_CONIC,
    STEP_CIRCLE,
    STEP_ELLIPSE,
    STEP_HYPERBOLA,
    STEP_PARABOLA,
    STEP_POLYLINE,
    STEP_B_SPLINE_CURVE,
    STEP_B_SPLINE_CURVE_WITH_KNOTS,
    STEP_UNIFORM_CURVE,
    STEP_QUASI_UNIFORM_CURVE,
    STEP_BEZIER_CURVE,
    STEP_RATIONAL_B_SPLINE_CURVE,
    STEP_TRIMMED_CURVE,
    STEP_COMPOSITE_CURVE,
    STEP_OUTER_BOUNDARY_CURVE,
    STEP_COMPOSITE_CURVE_SEGMENT,
    STEP_SURFACE_CURVE,
    STEP_PCURVE,
    /* Surfaces */
    STEP_SURFACE,
    STEP_ELEMENTARY_SURFACE,
    STEP_PLANE,
    STEP_CYLINDRICAL_SURFACE,
    STEP_CONICAL_SURFACE,
    STEP_SPHERICAL_SURFACE,
    STEP_TOROIDAL_SURFACE,
    STEP_DEGENERATE_TOROIDAL_SURFACE,
    STEP_SWEPT_SURFACE,
    STEP_SURFACE_OF_LINEAR_EXTRUSION,
    STEP_SURFACE_OF_REVOLUTION,
    STEP_B_SPLINE_SURFACE,
    STEP_B_SPLINE_SURFACE_WITH_KNOTS,
    STEP_UNIFORM_SURFACE,
    STEP_QUASI_UNIFORM_SURFACE,
    STEP_BEZIER_SURFACE,
    STEP_RATIONAL_B_SPLINE_SURFACE,
    STEP_RECTANGULAR_TRIMMED_SURFACE,
    STEP_CURVE_BOUNDED_SURFACE,
    STEP_OFFSET_SURFACE,
    STEP_ORIENTED_SURFACE,
    /* Bodies */
    STEP_MANIFOLD_SOLID_BREP,
    STEP_BREP_WITH_VOIDS,
    STEP_SHELL_BASED_SURFACE_MODEL,
    STEP_FACE_BASED_SURFACE_MODEL,
    STEP_GEOMETRIC_SET,
    STEP_TESSELLATED_SOLID,
    STEP_TESSELLATED_SHELL,
    /* Representations */
    STEP_REPRESENTATION,
    STEP_SHAPE_REPRESENTATION,
    STEP_REPRESENTATION_RELATIONSHIP,
    STEP_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION,
    STEP_ITEM_DEFINED_TRANSFORMATION,
    STEP_MAPPED_ITEM,
    STEP_REPRESENTATION_MAP,
    STEP_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION,
    /* Units */
    STEP_REPRESENTATION_CONTEXT,
    STEP_GLOBAL_UNIT_ASSIGNED_CONTEXT,
    STEP_NAMED_UNIT,
    STEP_SI_UNIT,
    STEP_CONVERSION_BASED_UNIT,
    STEP_LENGTH_UNIT,
    STEP_PLANE_ANGLE_UNIT,
    STEP_MEASURE_WITH_UNIT,
    /* Products */
    STEP_PRODUCT,
    STEP_PRODUCT_DEFINITION_FORMATION,
    STEP_PRODUCT_DEFINITION,
    STEP_PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS,
    STEP_PRODUCT_DEFINITION_RELATIONSHIP,
    STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE,
    STEP_PROPERTY_DEFINITION,
    STEP_PRODUCT_DEFINITION_SHAPE,
    STEP_PROPERTY_DEFINITION_REPRESENTATION,
    STEP_SHAPE_DEFINITION_REPRESENTATION,
    STEP_SHAPE_ASPECT,
    STEP_DOCUMENT_FILE,
    STEP_APPLIED_DOCUMENT_REFERENCE,
    /* Classes of types, which have no name of their own in a file */
    STEP_BODY_REPRESENTATION,   /* a shape that must consist of solids, shells or bounded surfaces */
    STEP_DRAWING,               /* a representation of annotation */
    STEP_CONSTRUCTION_GEOMETRY, /* a representation of datum planes and the like */
    STEP_TRIANGLES,
    STEP_FACELESS_ITEM, /* annotation, a measure or a wireframe */
    STEP_TYPE_COUNT
} step_type_t;

/* What the name of a type tells. */
typedef struct {
    step_type_t type; /* the type itself, or else the nearest that it is a subtype of */
    bool is_exact;    /* whether it is the type itself */
    bool is_read;     /* whether the reader has any use for its attributes */
} step_kind_t;

/* Returns what a name in upper case stands for. */
step_kind_t step_kind_named(text_t name);
/* Returns the name of a type, or some words for a class of them. */
const char *step_type_name(step_type_t type);
/* Returns whether `type` is `ancestor`, or a subtype of it. */
bool step_type_is(step_type_t type, step_type_t ancestor);
/* Returns how many attributes a type adds to those of its supertypes. */
int step_own_attributes(step_type_t type);
/* Returns how many attributes a type has from its supertypes. */
int step_inherited_attributes(step_type_t type);

#endif
