/* Choosing the kernels by the processor's instruction sets, at run time. */
#include "element/kernel.h"

int usable_kernels(const kernel_t *kernels[MAX_KERNELS]) {
    int count = 0;
#ifdef __x86_64__
    __builtin_cpu_init();
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (avx2 && __builtin_cpu_supports("avx512f"))
        kernels[count++] = &kernel_avx512;
    if (avx2)
        kernels[count++] = &kernel_avx2;
#endif
    kernels[count++] = &kernel_generic;
    return count;
}
