/* Vectors of doubles, for the files that are compiled once for each instruction set, and the choice among those. */
#ifndef BASE_LANES_H
#define BASE_LANES_H

#include <stdbool.h>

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

#ifdef __x86_64__
/* Returns whether this processor can run what was compiled for AVX2 and FMA. */
static inline bool processor_has_avx2(void) {
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

/* Returns whether it can run what was compiled for AVX-512 too. */
static inline bool processor_has_avx512(void) {
    return processor_has_avx2() && __builtin_cpu_supports("avx512f");
}
#endif

#endif
