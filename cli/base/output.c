#include "cli/base/output.h"

#include "cli/base/complain.h"
#include "cli/base/signals.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, BUFFER_SIZE = 1 << 16 };

bool is_standard(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}

static bool same_inode(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool same_file(const char *a, const char *b)
{
    struct stat first, second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           same_inode(&first, &second);
}

pn_status output_fail(const output *out, int error_number)
{
    complain("cannot write %s: %s", out->name, strerror(error_number ? error_number : EIO));
    return PN_IO_ERROR;
}

/* `name` in the folder of `neighbour`, unless it is absolute. The two may not overlap `path`. */
static bool beside(char path[PATH_MAX], const char *neighbour, const char *name)
{
    const char *slash = *name == '/' ? NULL : strrchr(neighbour, '/');
    const int folder = slash ? (int)(slash - neighbour) + 1 : 0;
    errno = ENAMETOOLONG;
    return snprintf(path, PATH_MAX, "%.*s%s", folder, neighbour, name) < PATH_MAX;
}

/* A symbolic link stays, and the file that it names, or will name, is replaced. */
static bool follow_links(char target[PATH_MAX], const char *path)
{
    if (!beside(target, "", path))
        return false;
    for (int hops = 0; hops < MOST_LINKS; hops++) {
        char link[PATH_MAX], from[PATH_MAX];
        const ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0)
            return errno == EINVAL || errno == ENOENT;
        link[length] = '\0';
        memcpy(from, target, strlen(target) + 1);
        if (!beside(target, from, link))
            return false;
    }
    errno = ELOOP;
    return false;
}

static mode_t usual_mode(void)
{
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static FILE *open_draft(output *out, const char *path, const struct stat *old)
{
    const bool named = (!old || access(path, W_OK) == 0) && follow_links(out->target, path) &&
                       beside(out->draft, out->target, ".pressnet-XXXXXX");
    const int descriptor = named ? mkstemp(out->draft) : -1;
    if (descriptor < 0) {
        *out->draft = '\0';
        return NULL;
    }
    signals_remove_on_exit(out->draft);
    out->replaces = old;
    /* Some file systems have no modes, and that is no reason to fail. */
    (void)fchmod(descriptor, old ? old->st_mode & 0777 : usual_mode());
    FILE *file = fdopen(descriptor, "w");
    if (!file)
        close(descriptor);
    return file;
}

static FILE *open_path(output *out, const char *path)
{
    struct stat old, ours;
    if (stat(path, &old) != 0)
        return open_draft(out, path, NULL);
    if (fstat(STDOUT_FILENO, &ours) == 0 && same_inode(&old, &ours))
        return stdout; /* by another name, such as /dev/stdout */
    return S_ISREG(old.st_mode) ? open_draft(out, path, &old) : fopen(path, "w");
}

pn_status output_open(output *out, const char *path)
{
    static char buffers[2][BUFFER_SIZE];
    const bool standard = is_standard(path);
    out->name = standard ? "standard output" : path;
    out->file = standard ? stdout : open_path(out, path);
    if (!out->file)
        return output_fail(out, errno);
    if (!isatty(fileno(out->file)))
        setvbuf(out->file, buffers[out->file == stdout], _IOFBF, BUFFER_SIZE);
    return PN_OK;
}

static void forget_draft(output *out)
{
    signals_remove_on_exit(NULL);
    *out->draft = '\0';
}

pn_status output_commit(output *out)
{
    FILE *file = out->file;
    const bool drafted = *out->draft;
    if (fflush(file) != 0 || ferror(file) ||
        (drafted && fsync(fileno(file)) != 0 && errno != EINVAL))
        return output_fail(out, errno);
    out->file = NULL;
    if ((file != stdout && fclose(file) != 0) || (drafted && rename(out->draft, out->target) != 0))
        return output_fail(out, errno);
    forget_draft(out);
    return PN_OK;
}

void output_discard(output *out)
{
    if (out->file && out->file != stdout)
        fclose(out->file);
    out->file = NULL;
    if (*out->draft)
        unlink(out->draft);
    forget_draft(out);
}
