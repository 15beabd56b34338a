#include "cli/base/word_list.h"

#include <string.h>
#include <strings.h>

const char *next_word(const char **list, size_t *length)
{
    if (!*list)
        return NULL;
    const char *word = *list + strspn(*list, " ,");
    *length = strcspn(word, " ,");
    *list = word + *length;
    return *length ? word : NULL;
}

bool word_is(const char *word, size_t length, const char *whole)
{
    return strncmp(word, whole, length) == 0 && !whole[length];
}

bool has_word(const char *list, const char *word)
{
    size_t length;
    for (const char *each; (each = next_word(&list, &length));)
        if (word_is(each, length, word))
            return true;
    return false;
}

bool has_extension(const char *path, const char *list)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    size_t length;
    for (const char *each; dot && (each = next_word(&list, &length));)
        if (strlen(dot + 1) == length && strncasecmp(dot + 1, each, length) == 0)
            return true;
    return false;
}

const char *without_folder(const char *path)
{
    const char *slash = path ? strrchr(path, '/') : NULL;
    return slash ? slash + 1 : path;
}
