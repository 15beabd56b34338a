/* Saving a network: a draft is written beside the file, and takes its place only when whole. */
#include "parse/text/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_DRAFTS = 1000 };

/* Put `name` in place of the last part of `path`; or of all of it, if the name is absolute. */
static bool move_to(char path[PATH_MAX], const char *name)
{
    const char *slash = *name == '/' ? NULL : strrchr(path, '/');
    const size_t folder = slash ? (size_t)(slash - path) + 1 : 0;
    errno = ENAMETOOLONG;
    return folder + strlen(name) < PATH_MAX && memcpy(path + folder, name, strlen(name) + 1);
}

/* The file that `path` leads to, which need not exist yet. */
static bool follow_links(char target[PATH_MAX], const char *path)
{
    char link[PATH_MAX];
    for (int hops = 0; hops < MOST_LINKS && move_to(target, hops ? link : path); hops++) {
        const ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0)
            return errno == EINVAL || errno == ENOENT;
        link[length] = '\0';
    }
    return false;
}

/* A new file in the folder of `draft`, which then names it; or -1. It is as private as `old` from
 * the start. Some file systems have no owners or modes, and that is no reason to fail. */
static int create_draft(char draft[PATH_MAX], const struct stat *old)
{
    int file = -1;
    for (int i = 0; file < 0 && i < MOST_DRAFTS && (!i || errno == EEXIST); i++) {
        char name[2 * PN_NUMBER_SIZE];
        pn_format_text(name, sizeof name, ".pressnet-%d-%d", (int)getpid(), i);
        if (move_to(draft, name))
            file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old ? 0600 : 0666);
    }
    if (file >= 0 && old) {
        (void)(fchown(file, old->st_uid, old->st_gid) && fchown(file, (uid_t)-1, old->st_gid));
        (void)fchmod(file, old->st_mode & 0777);
    }
    return file;
}

static pn_status write_and_close(const pn_network *net, pn_format format, int file,
                                 const char *path, pn_log *log)
{
    FILE *out = file < 0 ? NULL : fdopen(file, "wb");
    pn_status status = out ? pn_network_write(net, format, out, log) : PN_IO_ERROR;
    if (status == PN_IO_ERROR || (status == PN_OK && fsync(file) != 0 && errno != EINVAL))
        status = pn_fail_io(log, path, "write");
    if (file >= 0 && (out ? fclose(out) : close(file)) != 0 && status == PN_OK)
        status = pn_fail_io(log, path, "write");
    return status;
}

pn_status pn_network_save(const pn_network *net, pn_format format, const char *path, pn_log *log)
{
    char target[PATH_MAX] = "", draft[PATH_MAX];
    struct stat old;
    if (!path)
        return pn_log_fail(log, PN_BAD_ARGUMENT, "there is no path to save to");
    format = pn_format_for(path, format);
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) /* a device or a pipe cannot be replaced */
        return write_and_close(net, format, open(path, O_WRONLY | O_CLOEXEC), path, log);
    if ((exists ? access(path, W_OK) != 0 : errno != ENOENT) || !follow_links(target, path))
        return pn_fail_io(log, path, "write");
    const int file = create_draft(memcpy(draft, target, sizeof draft), exists ? &old : NULL);
    pn_status status = write_and_close(net, format, file, path, log);
    if (status == PN_OK && rename(draft, target) != 0)
        status = pn_fail_io(log, path, "replace");
    if (status != PN_OK && file >= 0)
        unlink(draft);
    return status;
}
