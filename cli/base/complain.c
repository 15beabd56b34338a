#include "cli/base/complain.h"

#include "cli/base/safe.h"

#include <ctype.h>
#include <stdarg.h>
#include <string.h>

static bool complained;

void complain(const char *format, ...)
{
    char line[4096];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    fputs("pressnet: ", stderr);
    safe_plain(stderr, line);
    fputc('\n', stderr);
    complained = true;
}

bool has_complained(void)
{
    return complained;
}

/* A word is near if it differs in two adjacent letters at most, or one begins the other. */
void guess_among(guess *nearest, const char *word)
{
    const char *typed = nearest->typed;
    const size_t ours = strlen(typed), theirs = strlen(word);
    const size_t shorter = ours < theirs ? ours : theirs, longer = ours + theirs - shorter;
    size_t start = 0, end = 0;
    while (start < shorter && tolower((unsigned char)typed[start]) == word[start])
        start++;
    while (start + end < shorter && typed[ours - 1 - end] == word[theirs - 1 - end])
        end++;
    const size_t shared = start + end;
    const bool near = (shared >= 2 && shared + 2 >= longer) || (start == shorter && start >= 3);
    if (near && shared > nearest->shared)
        *nearest = (guess){typed, word, shared};
}
