/* Ids to indices, and keywords as people type them. */
#ifndef PN_NAMES_H
#define PN_NAMES_H

#include "core/base/memory.h"

typedef struct {
    const char *name;
    uint32_t hash;
    pn_index index;
} pn_name;

/* A hash table of case-sensitive names, which it points to and does not copy. Starts as {0}. */
typedef struct {
    pn_name *slots;
    uint32_t size, count;
} pn_names;

/* `name` need not be terminated. PN_NONE if it is absent. */
pn_index pn_names_find(const pn_names *names, const char *name, size_t length);
/* Start fetching from memory what finding or adding this name will need. */
void pn_names_expect(const pn_names *names, const char *name, size_t length);
/* Returns `index`, or the index that the name already has, or PN_NONE if memory ran out. */
pn_index pn_names_add(pn_names *names, const char *name, size_t length, pn_index index);
bool pn_names_reserve(pn_names *names, size_t count);
void pn_names_free(pn_names *names);

/* As tolower in the C locale. */
static inline int pn_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* The letter under the accent of U+00C0 to U+00FF, in lower case, by its second byte of UTF-8. */
static inline char pn_unaccented(unsigned char second)
{
    return "aaaaaaaceeeeiiiidnooooo*ouuuuyts"[second & 0x1f];
}

/* Keywords ignore case, and '-', '_' and space are alike in them. */
bool pn_keyword_equal(const char *a, const char *b);
/* The place of `word` among the keywords, or PN_NONE. */
pn_index pn_keyword_find(const char *word, const char *const *keywords, pn_index count);
/* The edits that turn `word` into `keyword`, or PN_NONE if it is no likely slip for it. */
pn_index pn_keyword_distance(const char *word, const char *keyword);
/* The keyword that `word` is most likely a slip for, or NULL. */
const char *pn_keyword_nearest(const char *word, const char *const *keywords, pn_index count);

#endif
