#include "cli/report/messages.h"

#include "cli/base/safe.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WORST_SHOWN = 3 };

static const char *severity_name(pn_severity severity)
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

/* With its advice, if there is any and memory allows. */
static const char *message_text(report *doc, pn_index message)
{
    const char *text = pn_log_text(doc->log, message, PN_LOG_MESSAGE);
    const char *advice =
        doc->advice(doc->advice_context, pn_log_text(doc->log, message, PN_LOG_CODE), text);
    if (!advice)
        return text;
    const size_t size = strlen(text) + strlen(advice) + 1;
    free(doc->advised);
    doc->advised = malloc(size);
    if (!doc->advised)
        return text;
    snprintf(doc->advised, size, "%s%s", text, advice);
    return doc->advised;
}

void message_fields(report *doc, pn_index message, field fields[MESSAGE_FIELDS])
{
    const pn_log *log = doc->log;
    fields[MESSAGE_SEVERITY] =
        text_field("severity", "Severity", severity_name(pn_log_severity(log, message)));
    fields[MESSAGE_CODE] = text_field("code", "Code", pn_log_text(log, message, PN_LOG_CODE));
    fields[MESSAGE_ELEMENT] =
        text_field("element", "Element", pn_log_text(log, message, PN_LOG_ELEMENT));
    fields[MESSAGE_TEXT] = text_field("message", "Message", message_text(doc, message));
}

void message_write(report *doc, FILE *out, pn_index message, const char *file)
{
    if (file) {
        const double line = pn_log_number(doc->log, message, PN_LOG_LINE);
        const double column = pn_log_number(doc->log, message, PN_LOG_COLUMN);
        safe_plain(out, file);
        if (line > 0.0)
            fprintf(out, ":%.0f:%.0f", line, fmax(1.0, column));
        fputs(": ", out);
    }
    safe_plain(out, message_text(doc, message));
    fputc('\n', out);
}

void messages_write_errors(report *doc, FILE *out)
{
    for (pn_index i = 0; i < pn_log_count(doc->log); i++) {
        if (pn_log_severity(doc->log, i) != PN_ERROR)
            continue;
        const char *file = pn_log_text(doc->log, i, PN_LOG_FILE);
        fputs(file ? "" : "pressnet: ", out);
        message_write(doc, out, i, file);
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

int messages_group(const pn_log *log, message_group groups[MOST_GROUPS])
{
    int count = 0;
    for (int severity = PN_ERROR; severity >= PN_NOTE; severity--) {
        const int first = count;
        for (pn_index i = 0; i < pn_log_count(log); i++) {
            if ((int)pn_log_severity(log, i) != severity)
                continue;
            const char *code = pn_log_text(log, i, PN_LOG_CODE);
            int at = first;
            while (at < count && strcmp(groups[at].code, code) != 0)
                at++;
            if (at == MOST_GROUPS) /* the last group takes all further codes */
                at--;
            if (at == count)
                groups[count++] =
                    (message_group){.severity = severity_name((pn_severity)severity), .code = code};
            add_to_group(&groups[at], log, i);
        }
    }
    return count;
}

void messages_write(report *doc, FILE *out, const char *before)
{
    message_group groups[MOST_GROUPS];
    const int count = messages_group(doc->log, groups);
    for (const message_group *kind = groups; kind < groups + count; kind++) {
        for (pn_index i = 0; i < kind->shown; i++) {
            fprintf(out, "%s%s [%s]: ", before, kind->severity, kind->code);
            message_write(doc, out, kind->worst[i],
                          pn_log_text(doc->log, kind->worst[i], PN_LOG_FILE));
        }
        if (kind->shown < kind->count)
            fprintf(out, "%s  and %d more like these, %d in all; --format json lists them\n",
                    before, kind->count - kind->shown, kind->count);
    }
}
