#include "core/base/memory.h"

#include <stdlib.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, FIRST_BLOCK = 4096, LARGEST_SHARED = 1 << 16, MOST_ITEMS = 1 << 30 };
enum { HUGE_PAGE = 1 << 21, WORTH_HUGE_PAGES = 2 * HUGE_PAGE };

void *pn_memory_take(size_t size)
{
    if (size < WORTH_HUGE_PAGES || size > SIZE_MAX / 2)
        return malloc(size);
    const size_t whole = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    void *block = aligned_alloc(HUGE_PAGE, whole);
#ifdef MADV_HUGEPAGE
    if (block)
        (void)madvise(block, whole, MADV_HUGEPAGE);
#endif
    return block;
}

void *pn_memory_zeroed(size_t size)
{
    void *block = pn_memory_take(size);
    return block ? memset(block, 0, size) : NULL;
}

struct pn_block {
    pn_block *previous;
};

static char *add_block(pn_arena *arena, size_t bytes)
{
    pn_block *block = pn_memory_zeroed(sizeof *block + bytes);
    arena->failed |= !block;
    if (!block)
        return NULL;
    block->previous = arena->blocks;
    arena->blocks = block;
    return (char *)(block + 1);
}

static char *aligned(char *at, size_t alignment)
{
    return at ? at + (-(uintptr_t)at & (alignment - 1)) : NULL;
}

/* A large piece gets a block of its own, so that no room is left unused. */
static char *take(pn_arena *arena, size_t bytes, size_t alignment)
{
    const size_t wanted = bytes + alignment;
    if (!arena->next || (size_t)(arena->end - arena->next) < wanted) {
        const size_t size = arena->next ? LARGEST_SHARED : FIRST_BLOCK;
        if (wanted > size / 2)
            return aligned(add_block(arena, wanted), alignment);
        char *room = add_block(arena, size);
        if (!room)
            return NULL;
        arena->next = room;
        arena->end = room + size;
    }
    char *start = aligned(arena->next, alignment);
    arena->next = start + bytes;
    return start;
}

void *pn_arena_take(pn_arena *arena, size_t count, size_t size)
{
    if (count > SIZE_MAX / 2 / size) {
        arena->failed = true;
        return NULL;
    }
    const size_t bytes = count * size;
    return take(arena, bytes, bytes >= CACHE_LINE ? CACHE_LINE : sizeof(double));
}

char *pn_arena_text(pn_arena *arena, const char *text, size_t length)
{
    char *copy = take(arena, length + 1, 1);
    if (copy)
        memcpy(copy, text, length);
    return copy;
}

void pn_arena_free(pn_arena *arena)
{
    for (pn_block *block = arena->blocks, *previous; block; block = previous) {
        previous = block->previous;
        free(block);
    }
    *arena = (pn_arena){0};
}

void *pn_array_grow(void *items, pn_index *room, pn_index wanted, size_t size)
{
    if (wanted >= MOST_ITEMS)
        return items;
    pn_index more = *room < 4 ? 8 : 2 * *room;
    if (more < wanted)
        more = wanted;
    if ((size_t)more > SIZE_MAX / size)
        return items;
    const size_t bytes = (size_t)more * size;
    const bool small = bytes < WORTH_HUGE_PAGES;
    void *moved = small ? realloc(items, bytes) : pn_memory_take(bytes);
    if (!moved)
        return items;
    if (!small && items) {
        memcpy(moved, items, (size_t)*room * size);
        free(items);
    }
    *room = more < MOST_ITEMS ? more : MOST_ITEMS - 1;
    return moved;
}
