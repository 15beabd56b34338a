#include "core/base/log.h"

#include "core/base/memory.h"

#include <stdlib.h>

typedef struct {
    pn_topic topic;
    const char *text;
} message_entry;

struct pn_log {
    PN_LIST_OF(message_entry) messages;
    pn_arena arena;
};

const char *pn_version(void)
{
    return PN_VERSION;
}

/* The code is that of an error logged with the status. */
static const struct {
    const char *text, *code;
} statuses[] = {
    [PN_OK] = {"done", ""},
    [PN_BAD_INPUT] = {"bad input", "bad-input"},
    [PN_BAD_ARGUMENT] = {"bad argument", "bad-argument"},
    [PN_SHORTFALL] = {"some demand cannot be delivered", "shortfall"},
    [PN_NOT_CONVERGED] = {"not converged", "not-converged"},
    [PN_NO_MEMORY] = {"out of memory", "no-memory"},
    [PN_IO_ERROR] = {"cannot read or write", "io-error"},
    [PN_UNSUPPORTED] = {"not supported by this method", "unsupported"},
    [PN_FINISHED] = {"finished", ""},
    [PN_CANCELLED] = {"cancelled", "cancelled"},
};

const char *pn_status_text(pn_status status)
{
    const bool known = (size_t)status < (size_t)PN_LENGTH_OF(statuses);
    return known ? statuses[status].text : "unknown status";
}

pn_log *pn_log_create(void)
{
    return calloc(1, sizeof(pn_log));
}

void pn_log_clear(pn_log *log)
{
    if (!log)
        return;
    free(log->messages.at);
    pn_arena_free(&log->arena);
    *log = (pn_log){0};
}

void pn_log_free(pn_log *log)
{
    pn_log_clear(log);
    free(log);
}

static const char *keep(pn_log *log, const char *text)
{
    return text ? pn_arena_text(&log->arena, text, strlen(text)) : NULL;
}

void pn_log_add_list(pn_log *log, pn_topic topic, const char *format, va_list values)
{
    if (!log)
        return;
    char usual[512];
    va_list again;
    va_copy(again, values);
    const size_t length = pn_format_list(usual, sizeof usual, format, values);
    char *text = PN_TAKE(&log->arena, char, length + 1);
    if (text && length < sizeof usual)
        memcpy(text, usual, length);
    else if (text)
        pn_format_list(text, length + 1, format, again);
    va_end(again);
    topic.element = keep(log, topic.element);
    topic.file = keep(log, topic.file);
    if (!text || !PN_APPEND(log->messages, (message_entry){topic, text}))
        log->arena.failed = true;
}

void pn_log_add(pn_log *log, pn_topic topic, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    pn_log_add_list(log, topic, format, values);
    va_end(values);
}

pn_status pn_log_fail(pn_log *log, pn_status status, const char *format, ...)
{
    const pn_topic topic = {.severity = PN_ERROR, .code = statuses[status].code};
    va_list values;
    va_start(values, format);
    pn_log_add_list(log, topic, format, values);
    va_end(values);
    return status;
}

void pn_log_lose(pn_log *log)
{
    if (log)
        log->arena.failed = true;
}

pn_status pn_log_outcome(const pn_log *log, pn_status status)
{
    return log && log->arena.failed ? PN_NO_MEMORY : status;
}

pn_index pn_log_count(const pn_log *log)
{
    return log ? log->messages.count : 0;
}

static message_entry entry(const pn_log *log, pn_index message)
{
    return log && message >= 0 && message < log->messages.count ? log->messages.at[message]
                                                                : (message_entry){0};
}

pn_topic pn_log_topic(const pn_log *log, pn_index message)
{
    return entry(log, message).topic;
}

pn_severity pn_log_severity(const pn_log *log, pn_index message)
{
    return entry(log, message).topic.severity;
}

const char *pn_log_text(const pn_log *log, pn_index message, pn_log_part part)
{
    const message_entry found = entry(log, message);
    switch (part) {
    case PN_LOG_CODE: return found.topic.code;
    case PN_LOG_ELEMENT: return found.topic.element;
    case PN_LOG_MESSAGE: return found.text;
    case PN_LOG_FILE: return found.topic.file;
    }
    return NULL;
}

double pn_log_number(const pn_log *log, pn_index message, pn_log_figure figure)
{
    const pn_topic topic = pn_log_topic(log, message);
    switch (figure) {
    case PN_LOG_LINE: return topic.place.line;
    case PN_LOG_COLUMN: return topic.place.column;
    case PN_LOG_WEIGHT: return topic.weight;
    case PN_LOG_FIRST_TIME: return topic.timed ? topic.first_time : NAN;
    case PN_LOG_LAST_TIME: return topic.timed ? topic.last_time : NAN;
    }
    return NAN;
}
