/* Large arrays on huge pages. A fresh small page can cost more than the arithmetic that is done on it: in a virtual
 * machine, a quarter of a solve's time went to page faults. Where the system has no huge pages, nothing is lost. */
#ifndef BASE_HUGE_PAGES_H
#define BASE_HUGE_PAGES_H

#include <stdbool.h>
#include <stddef.h>

/* The bytes of a huge page on x86-64, and on AArch64 with 4 KiB pages. */
enum { HUGE_PAGE_BYTES = 2 << 20 };

/* Returns whether an array is large enough to be worth huge pages. */
bool suits_huge_pages(size_t bytes);
/* Returns zeroed memory for such an array, or NULL. It takes whole huge pages. */
void *huge_pages_map(size_t bytes);
/* Gives that memory back to the system. */
void huge_pages_unmap(void *start, size_t bytes);
/* Stands in for malloc in MUMPS, through the linker's --wrap, so that its arrays lie on huge pages too. What it
 * returns goes to the ordinary free. */
void *huge_pages_malloc(size_t bytes) __asm__("__wrap_malloc");

#endif
