/* For hot loops: the widest vectors that a file is being compiled for, and inlining and unrolling. */
#ifndef BASE_LANES_H
#define BASE_LANES_H

/* LANES doubles fill a register. */
#if defined(__AVX512F__)
enum { LANES = 8, VECTOR_REGISTERS = 32 };
#elif defined(__AVX__)
enum { LANES = 4, VECTOR_REGISTERS = 16 };
#else
enum { LANES = 2, VECTOR_REGISTERS = 16 };
#endif

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 8")

typedef double lanes_t __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double)), may_alias));

#endif
