/* Checked allocation: arenas that are freed whole, and arrays that grow. */
#ifndef PN_MEMORY_H
#define PN_MEMORY_H

#include "core/pressnet.h"

#include <string.h>

#define PN_LENGTH_OF(array) ((pn_index)(sizeof(array) / sizeof((array)[0])))

#define PN_COPY(to, from, count) memcpy(to, from, (size_t)(count) * sizeof *(to))
#define PN_ZERO(array, count) memset(array, 0, (size_t)(count) * sizeof *(array))

/* As malloc, but a large block lies on huge pages, which are cheaper to touch first. */
void *pn_memory_take(size_t size);
/* As calloc, with the same care for a large block. */
void *pn_memory_zeroed(size_t size);

typedef struct pn_block pn_block;

/* Starts as {0}. `failed` stays set after any failure, so a run of allocations needs one test. */
typedef struct {
    pn_block *blocks;
    char *next, *end;
    bool failed;
} pn_arena;

/* Zeroed room for `count` items, or NULL. Arrays of 64 bytes or more start on a cache line. */
void *pn_arena_take(pn_arena *arena, size_t count, size_t size);
#define PN_TAKE(arena, type, count) ((type *)pn_arena_take(arena, (size_t)(count), sizeof(type)))

/* A terminated copy of `length` bytes, or NULL. */
char *pn_arena_text(pn_arena *arena, const char *text, size_t length);
void pn_arena_free(pn_arena *arena);

/* An array that grows. Starts as {0}; free(list.at) ends it. */
#define PN_LIST_OF(type)                                                                           \
    struct {                                                                                       \
        type *at; /* NOLINT(bugprone-macro-parentheses): a type */                                 \
        pn_index count, room;                                                                      \
    }

/* Returns the array, perhaps moved; *room stays below `wanted` on failure. */
void *pn_array_grow(void *items, pn_index *room, pn_index wanted, size_t size);

/* Whether the list now has room for `wanted` items. */
#define PN_RESERVE(list, wanted)                                                                   \
    ((wanted) <= (list).room ||                                                                    \
     ((list).at = pn_array_grow((list).at, &(list).room, (wanted), sizeof *(list).at),             \
      (wanted) <= (list).room))

/* Whether the item was appended. */
#define PN_APPEND(list, ...)                                                                       \
    (PN_RESERVE(list, (list).count + 1) && ((list).at[(list).count++] = (__VA_ARGS__), true))

#endif
