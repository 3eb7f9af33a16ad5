/* Only whole, aligned stretches of a mapping get huge pages, so sizes are rounded up and starts are aligned. */
#include "base/huge_pages.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

/* From here on, rounding up at most doubles an array. */
enum { LEAST_BYTES = HUGE_PAGE_BYTES / 2 };

/* The sanitizers guard only what comes from malloc, and only at its exact size. */
#ifdef RM_ASSERTIONS
static const bool USES_HUGE_PAGES = false;
#else
static const bool USES_HUGE_PAGES = true;
#endif

bool suits_huge_pages(size_t bytes) {
    return USES_HUGE_PAGES && bytes >= LEAST_BYTES && bytes <= PTRDIFF_MAX;
}

static size_t whole_pages(size_t bytes) {
    return (bytes + HUGE_PAGE_BYTES - 1) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES;
}

/* A refusal is harmless. */
static void advise_huge_pages(void *start, size_t size) {
#ifdef MADV_HUGEPAGE
    (void)madvise(start, size, MADV_HUGEPAGE);
#else
    (void)start;
    (void)size;
#endif
}

/* One huge page more is mapped, and what lies outside the aligned stretch is given back. */
void *huge_pages_map(size_t bytes) {
    const size_t size = whole_pages(bytes);
    char *mapped = mmap(NULL, size + HUGE_PAGE_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED)
        return NULL;
    const size_t before = (HUGE_PAGE_BYTES - (uintptr_t)mapped % HUGE_PAGE_BYTES) % HUGE_PAGE_BYTES;
    char *start = mapped + before;
    if (before > 0)
        (void)munmap(mapped, before);
    (void)munmap(start + size, HUGE_PAGE_BYTES - before);
    advise_huge_pages(start, size);
    return start;
}

void huge_pages_unmap(void *start, size_t bytes) {
    (void)munmap(start, whole_pages(bytes));
}

/* It must not call malloc, which would be itself. */
void *huge_pages_malloc(size_t bytes) {
    void *start = NULL;
    if (!suits_huge_pages(bytes))
        return posix_memalign(&start, _Alignof(max_align_t), bytes) == 0 ? start : NULL;
    const size_t size = whole_pages(bytes);
    if (posix_memalign(&start, HUGE_PAGE_BYTES, size) != 0)
        return NULL;
    advise_huge_pages(start, size);
    return start;
}
