#include "cli/report/messages.h"

#include "cli/base/safe.h"

#include <math.h>
#include <string.h>

enum { WORST_SHOWN = 3 };

const char *severity_name(pn_severity severity)
{
    return severity == PN_ERROR ? "error" : severity == PN_WARNING ? "warning" : "note";
}

pn_index messages_count(const pn_log *log, pn_severity severity)
{
    pn_index count = 0;
    for (pn_index i = 0; i < pn_log_count(log); i++)
        count += pn_log_severity(log, i) == severity;
    return count;
}

/* Returns whether the message has a place. */
static bool put_place(FILE *out, const pn_log *log, pn_index message, const char *file)
{
    const double line = pn_log_number(log, message, PN_LOG_LINE);
    if (!file)
        return false;
    safe_plain(out, file);
    if (line > 0.0)
        fprintf(out, ":%.0f:%.0f", line, fmax(1.0, pn_log_number(log, message, PN_LOG_COLUMN)));
    fputs(": ", out);
    return true;
}

static void put_message(FILE *out, const pn_log *log, pn_index message)
{
    safe_plain(out, pn_log_text(log, message, PN_LOG_MESSAGE));
    fputc('\n', out);
}

void message_write(FILE *out, const pn_log *log, pn_index message, const char *file)
{
    put_place(out, log, message, file);
    put_message(out, log, message);
}

void messages_write_errors(FILE *out, const pn_log *log)
{
    for (pn_index i = 0; i < pn_log_count(log); i++) {
        if (pn_log_severity(log, i) != PN_ERROR)
            continue;
        if (!put_place(out, log, i, pn_log_text(log, i, PN_LOG_FILE)))
            fputs("pressnet: ", out);
        put_message(out, log, i);
    }
}

static void add_to_group(message_group *kind, const pn_log *log, pn_index message)
{
    const double weight = pn_log_number(log, message, PN_LOG_WEIGHT);
    pn_index place = kind->count < MOST_SHOWN ? kind->count : MOST_SHOWN;
    for (; place > 0 && weight > pn_log_number(log, kind->worst[place - 1], PN_LOG_WEIGHT); place--)
        if (place < MOST_SHOWN)
            kind->worst[place] = kind->worst[place - 1];
    if (place < MOST_SHOWN)
        kind->worst[place] = message;
    kind->count++;
    kind->shown = kind->count > MOST_SHOWN ? WORST_SHOWN : kind->count;
}

int messages_group(const pn_log *log, pn_severity severity, message_group groups[MOST_KINDS])
{
    int count = 0;
    for (pn_index i = 0; i < pn_log_count(log); i++) {
        if (pn_log_severity(log, i) != severity)
            continue;
        const char *code = pn_log_text(log, i, PN_LOG_CODE);
        int at = 0;
        while (at < count && at < MOST_KINDS - 1 && strcmp(groups[at].code, code) != 0)
            at++;
        if (at == count)
            groups[count++] = (message_group){.code = code};
        add_to_group(&groups[at], log, i);
    }
    return count;
}

void messages_write(FILE *out, const pn_log *log, const char *before)
{
    for (int severity = PN_ERROR; severity >= PN_NOTE; severity--) {
        const char *name = severity_name((pn_severity)severity);
        message_group groups[MOST_KINDS];
        const int count = messages_group(log, (pn_severity)severity, groups);
        for (const message_group *kind = groups; kind < groups + count; kind++) {
            for (pn_index i = 0; i < kind->shown; i++) {
                fprintf(out, "%s%s [%s]: ", before, name, kind->code);
                message_write(out, log, kind->worst[i],
                              pn_log_text(log, kind->worst[i], PN_LOG_FILE));
            }
            if (kind->shown < kind->count)
                fprintf(out, "%s  and %d more like these, %d in all; --format json lists them\n",
                        before, kind->count - kind->shown, kind->count);
        }
    }
}
