/* Choosing the kernels by the processor's instruction sets, at run time. */
#include "element/kernel.h"

#include "base/lanes.h"

int usable_kernels(const kernel_t *kernels[MAX_KERNELS]) {
    int count = 0;
#ifdef __x86_64__
    if (processor_has_avx512())
        kernels[count++] = &kernel_avx512;
    if (processor_has_avx2())
        kernels[count++] = &kernel_avx2;
#endif
    kernels[count++] = &kernel_generic;
    return count;
}
