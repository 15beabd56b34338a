/* Where results go. A file appears whole or not at all, and an old one survives a failure. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "core/pressnet.h"

#include <limits.h>

/* One may be open at a time. Starts as {0}. */
typedef struct {
    FILE *file;
    const char *name; /* for messages */
    bool replaces;    /* a file is there already */
    char target[PATH_MAX];
    char draft[PATH_MAX]; /* a temporary file beside the target; empty for a stream or device */
} output;

/* NULL and "-" name the standard stream. */
bool is_standard(const char *path);

/* These complain of a failure, and return PN_IO_ERROR. */
pn_status output_open(output *out, const char *path);
pn_status output_commit(output *out);
/* For a write that failed with this errno. */
pn_status output_fail(const output *out, int error_number);
/* Drop whatever was not committed. */
void output_discard(output *out);

/* Whether both name one regular file. Either may be NULL. */
bool same_file(const char *a, const char *b);

#endif
