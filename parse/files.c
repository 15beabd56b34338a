/* Reading and writing a network in whichever format. */
#include "parse/inp/format.h"
#include "parse/yaml/format.h"

#include <errno.h>
#include <string.h>

static pn_format format_of(const char *name, const pn_text *text)
{
    if (pn_has_extension(name, ".inp"))
        return PN_FORMAT_INP;
    if (pn_is_yaml_name(name))
        return PN_FORMAT_YAML;
    return pn_inp_recognise(text) ? PN_FORMAT_INP : PN_FORMAT_YAML;
}

pn_status pn_network_read(FILE *in, const char *name, pn_format format, pn_network **net,
                          pn_log *log)
{
    *net = NULL;
    if (!in || (unsigned)format > PN_FORMAT_INP)
        return pn_log_fail(log, PN_BAD_ARGUMENT, "there is no such stream or format to read");
    pn_faults faults = {.file = name};
    pn_text text;
    pn_network *read = NULL;
    const pn_status loaded = pn_text_read(in, &text, &faults, log);
    if (loaded == PN_OK) {
        format = format == PN_FORMAT_DETECT ? format_of(name, &text) : format;
        read = (format == PN_FORMAT_INP ? pn_inp_read : pn_yaml_read)(&text, &faults);
    }
    pn_text_free(&text);
    if (read && !pn_faults_full(&faults) && !faults.incomplete) {
        read->format = format;
        read->file = name ? pn_arena_text(&read->arena, name, strlen(name)) : NULL;
        pn_check_network(&faults, read);
        read->checked = pn_allocated(&faults, !read->arena.failed);
    }
    const pn_status judged = pn_faults_finish(&faults, log);
    if (loaded == PN_OK && judged == PN_OK)
        *net = read;
    else
        pn_network_free(read);
    return loaded == PN_OK ? judged : loaded;
}

pn_status pn_network_load(const char *path, pn_network **net, pn_log *log)
{
    *net = NULL;
    FILE *in = pn_text_open(path, log);
    if (!in)
        return PN_IO_ERROR;
    const pn_status status = pn_network_read(in, path, PN_FORMAT_DETECT, net, log);
    fclose(in);
    return status;
}

pn_status pn_network_write(const pn_network *net, pn_format format, FILE *out, pn_log *log)
{
    if (!out || (unsigned)format > PN_FORMAT_INP)
        return pn_log_fail(log, PN_BAD_ARGUMENT, "there is no such stream or format to write");
    /* The findings of a sound network were given when it was read. */
    const pn_status checked = pn_network_check(net, NULL);
    if (checked != PN_OK) {
        pn_network_check(net, log);
        return checked;
    }
    pn_faults faults = {.file = net->file};
    if ((format == PN_FORMAT_DETECT ? net->format : format) == PN_FORMAT_INP)
        pn_inp_write(net, out, &faults, log);
    else
        pn_yaml_write(net, out, &faults);
    const bool written = fflush(out) == 0 && !ferror(out);
    const int cause = errno;
    const pn_status judged = pn_faults_finish(&faults, log);
    errno = cause;
    return written ? judged : PN_IO_ERROR;
}
