/* The stiffness matrix: the shell's forms, with each point's section, handed to the assembly. */
#ifndef ASSEMBLY_STIFFNESS_H
#define ASSEMBLY_STIFFNESS_H

#include "assembly/sections.h"
#include "element/kernel.h"

/* Five single terms, one from the shell to each group of forces, and one for each pair of groups. */
enum { MAX_TERMS = 5 + FORCE_GROUPS + FORCE_GROUPS * (FORCE_GROUPS + 1) / 2 };

/* Writes all terms of the stiffness, which point at the sections, and returns their count. */
int stiffness_terms(const sections_t *sections, term_t terms[MAX_TERMS]);

/* Writes only the terms whose test operator is the strain, and returns their count. */
int strain_terms(const sections_t *sections, term_t terms[MAX_TERMS]);

#endif
