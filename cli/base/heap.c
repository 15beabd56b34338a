/* First touching small pages one by one can cost more than reading and solving a network; under
 * a hypervisor, a whole huge page costs about as much as a dozen small ones. */
#include "cli/base/heap.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
#include <malloc.h>

/* Only what is used of the stretch takes memory. Larger blocks see to their own pages. */
enum { HUGE_PAGE = 1 << 21, STRETCH = 1 << 27, LARGEST_IN_HEAP = 1 << 24, USUAL_MAPS = 1 << 16 };

/* NOLINTBEGIN(concurrency-mt-unsafe): no thread has started */
void heap_begin(void)
{
    static void *volatile small_pages; /* kept and never touched, so that the rest starts aligned */
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_TRIM_THRESHOLD, 2 * STRETCH);
    mallopt(M_MMAP_THRESHOLD, LARGEST_IN_HEAP);
    mallopt(M_MMAP_MAX, 0);
    char *stretch = malloc(STRETCH);
    mallopt(M_MMAP_MAX, USUAL_MAPS);
    if (!stretch)
        return;
    const size_t lead = -(uintptr_t)stretch % HUGE_PAGE;
    (void)madvise(stretch + lead, STRETCH - HUGE_PAGE, MADV_HUGEPAGE);
    free(stretch);
    small_pages = malloc(lead + 1);
    (void)small_pages;
}
/* NOLINTEND(concurrency-mt-unsafe) */
#else
void heap_begin(void)
{
}
#endif
