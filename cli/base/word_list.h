/* Lists of words in one string, separated by spaces or commas, and the ends of file names.
 * A NULL list is empty. */
#ifndef CLI_WORD_LIST_H
#define CLI_WORD_LIST_H

#include <stdbool.h>
#include <stddef.h>

/* The first word of `*list`, which moves past it, with its length. NULL at the end. */
const char *next_word(const char **list, size_t *length);
bool word_is(const char *word, size_t length, const char *whole);
bool has_word(const char *list, const char *word);
/* Whether the path, which may be NULL, ends in a dot and one of the words, in any letter case. */
bool has_extension(const char *path, const char *list);

/* A report is handed on, so it does not say where on its writer's disk a file was. */
const char *without_folder(const char *path);

#endif
