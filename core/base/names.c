#include "core/base/names.h"

#include <stdlib.h>

/* Seeded by the table's address, so that no file can be made of colliding ids. */
static uint32_t hash_of(const pn_names *names, const char *name, size_t length)
{
    const uint64_t odd = 0x9e3779b97f4a7c15U;
    uint64_t hash = ((uintptr_t)names + length) * odd, word = 0;
    const char *const end = name + length;
    for (; end - name > (ptrdiff_t)sizeof word; name += sizeof word) {
        memcpy(&word, name, sizeof word);
        hash = (hash ^ word) * odd;
        hash ^= hash >> 32;
    }
    if (length >= sizeof word) /* the last eight bytes, which may overlap those before */
        memcpy(&word, end - sizeof word, sizeof word);
    else
        while (name < end)
            word = word << 8 | (unsigned char)*name++;
    hash = (hash ^ word) * odd;
    return (uint32_t)(((hash ^ hash >> 32) * odd) >> 32);
}

static pn_name *slot_for(const pn_names *names, const char *name, size_t length, uint32_t hash)
{
    for (uint32_t at = hash;; at++) {
        pn_name *slot = &names->slots[at & (names->size - 1)];
        if (!slot->name ||
            (slot->hash == hash && strncmp(slot->name, name, length) == 0 && !slot->name[length]))
            return slot;
    }
}

pn_index pn_names_find(const pn_names *names, const char *name, size_t length)
{
    if (!names->size)
        return PN_NONE;
    const pn_name *slot = slot_for(names, name, length, hash_of(names, name, length));
    return slot->name ? slot->index : PN_NONE;
}

void pn_names_expect(const pn_names *names, const char *name, size_t length)
{
    if (names->size)
        __builtin_prefetch(&names->slots[hash_of(names, name, length) & (names->size - 1)]);
}

bool pn_names_reserve(pn_names *names, size_t count)
{
    const size_t wanted = count + count / 2 + 1;
    if (wanted <= names->size)
        return true;
    if (wanted > UINT32_MAX / 2)
        return false;
    uint32_t size = 16;
    while (size < wanted)
        size *= 2;
    pn_name *slots = pn_memory_zeroed(size * sizeof *slots);
    if (!slots)
        return false;
    for (uint32_t i = 0; i < names->size; i++) {
        if (!names->slots[i].name)
            continue;
        uint32_t at = names->slots[i].hash;
        while (slots[at & (size - 1)].name)
            at++;
        slots[at & (size - 1)] = names->slots[i];
    }
    free(names->slots);
    names->slots = slots;
    names->size = size;
    return true;
}

pn_index pn_names_add(pn_names *names, const char *name, size_t length, pn_index index)
{
    if (!pn_names_reserve(names, (size_t)names->count + 1))
        return PN_NONE;
    const uint32_t hash = hash_of(names, name, length);
    pn_name *slot = slot_for(names, name, length, hash);
    if (!slot->name) {
        *slot = (pn_name){.name = name, .hash = hash, .index = index};
        names->count++;
    }
    return slot->index;
}

void pn_names_free(pn_names *names)
{
    free(names->slots);
    *names = (pn_names){0};
}

static int folded(char c)
{
    return c == '_' || c == ' ' ? '-' : pn_lower(c);
}

bool pn_keyword_equal(const char *a, const char *b)
{
    for (; folded(*a) == folded(*b); a++, b++)
        if (!*a)
            return true;
    return false;
}

pn_index pn_keyword_find(const char *word, const char *const *keywords, pn_index count)
{
    for (pn_index i = 0; i < count; i++)
        if (pn_keyword_equal(word, keywords[i]))
            return i;
    return PN_NONE;
}

static pn_index least(pn_index a, pn_index b)
{
    return a < b ? a : b;
}

/* Levenshtein's distance, with a swap of neighbours counted as one edit. */
pn_index pn_keyword_distance(const char *word, const char *keyword)
{
    enum { LONGEST = 48 };
    const pn_index n = (pn_index)strnlen(word, LONGEST), m = (pn_index)strnlen(keyword, LONGEST);
    pn_index edits[LONGEST + 1][LONGEST + 1] = {{0}};
    for (pn_index i = 0; i <= n; i++)
        for (pn_index j = 0; j <= m; j++) {
            pn_index best = i + j;
            if (i && j)
                best = least(least(edits[i - 1][j], edits[i][j - 1]) + 1,
                             edits[i - 1][j - 1] + (folded(word[i - 1]) != folded(keyword[j - 1])));
            if (i > 1 && j > 1 && folded(word[i - 1]) == folded(keyword[j - 2]) &&
                folded(word[i - 2]) == folded(keyword[j - 1]))
                best = least(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    const bool shortened = n >= 3 && edits[n][least(n, m)] == 0;
    return shortened || edits[n][m] <= (m + 1) / 3 ? edits[n][m] : PN_NONE;
}

const char *pn_keyword_nearest(const char *word, const char *const *keywords, pn_index count)
{
    const char *nearest = NULL;
    pn_index fewest = INT32_MAX;
    for (pn_index i = 0; i < count; i++) {
        const pn_index edits = pn_keyword_distance(word, keywords[i]);
        if (edits != PN_NONE && edits < fewest) {
            fewest = edits;
            nearest = keywords[i];
        }
    }
    return nearest;
}
