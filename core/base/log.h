/* Adding errors and findings to a log. Every call accepts a NULL log. */
#ifndef PN_LOG_H
#define PN_LOG_H

#include "core/base/number.h"

/* Line and column count from 1; 0 is unknown. */
typedef struct {
    int32_t line, column;
} pn_place;

/* All that a message has besides its text. The log copies `element` and `file`. */
typedef struct {
    pn_severity severity;
    const char *code; /* a string literal */
    const char *element, *file;
    pn_place place;
    double weight;
    bool timed;
    double first_time, last_time;
} pn_topic;

/* The topic of a finding that has no place in a file. `element` may be NULL. */
static inline pn_topic pn_about(pn_severity severity, const char *code, const char *element)
{
    return (pn_topic){.severity = severity, .code = code, .element = element};
}

static inline pn_topic pn_warning(const char *code, const char *element, double weight)
{
    return (pn_topic){.severity = PN_WARNING, .code = code, .element = element, .weight = weight};
}

/* A message stands alone: it names its element, its cause and, for an error, the likely mend. */
void pn_log_add(pn_log *log, pn_topic topic, const char *format, ...) PN_PRINTF(3, 4);
void pn_log_add_list(pn_log *log, pn_topic topic, const char *format, va_list values)
    PN_PRINTF(3, 0);

/* An error with no place in a file. Returns `status`. */
pn_status pn_log_fail(pn_log *log, pn_status status, const char *format, ...) PN_PRINTF(3, 4);

/* Record that a message could not be made for want of memory. */
void pn_log_lose(pn_log *log);
/* PN_NO_MEMORY if a message could not be stored, otherwise `status`. */
pn_status pn_log_outcome(const pn_log *log, pn_status status);
pn_topic pn_log_topic(const pn_log *log, pn_index message);

static inline bool pn_solved(pn_status status)
{
    return status == PN_OK || status == PN_SHORTFALL;
}

#endif
