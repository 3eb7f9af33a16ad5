/* The stiffness matrix: the shell's forms, with each point's section, handed to the assembly. */
#ifndef ANALYSIS_STIFFNESS_H
#define ANALYSIS_STIFFNESS_H

#include "analysis/sections.h"
#include "element/kernel.h"

enum { MAX_TERMS = 5 + FORCE_GROUPS + FORCE_GROUPS * (FORCE_GROUPS + 1) / 2 };

/* Writes the terms, which point at the walls, and counts them. */
int stiffness_terms(const sections_t *sections, term_t terms[MAX_TERMS]);

/* Only those whose test operator is the strain, which come first among them. */
int strain_terms(const sections_t *sections, term_t terms[MAX_TERMS]);

#endif
