/* Page faults on small pages can cost more than reading and solving a network; under a
 * hypervisor, one on a huge page costs about as much as a dozen of them. */
#include "cli/base/heap.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
#include <malloc.h>

/* Only the part of the reserve that is used takes memory. Larger blocks are mapped apart. */
enum { HUGE_PAGE = 1 << 21, RESERVE = 1 << 27, LARGEST_IN_HEAP = 1 << 24, USUAL_MAPS = 1 << 16 };

/* NOLINTBEGIN(concurrency-mt-unsafe): no thread has started */
void heap_begin(void)
{
    static void *volatile small_pages; /* kept and never touched, so that the rest starts aligned */
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_TRIM_THRESHOLD, 2 * RESERVE);
    mallopt(M_MMAP_THRESHOLD, LARGEST_IN_HEAP);
    mallopt(M_MMAP_MAX, 0);
    char *reserve = malloc(RESERVE);
    mallopt(M_MMAP_MAX, USUAL_MAPS);
    if (!reserve)
        return;
    const size_t lead = -(uintptr_t)reserve % HUGE_PAGE;
    (void)madvise(reserve + lead, RESERVE - HUGE_PAGE, MADV_HUGEPAGE);
    free(reserve);
    small_pages = malloc(lead + 1);
    (void)small_pages;
}
/* NOLINTEND(concurrency-mt-unsafe) */
#else
void heap_begin(void)
{
}
#endif
