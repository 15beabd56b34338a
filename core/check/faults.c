/* Holding errors and findings until an input has been read. */
#include "core/check/check.h"

#include <stdlib.h>

enum { MESSAGE_SIZE = 600 };

size_t pn_utf8_length(const char *at, const char *end)
{
    const unsigned char *byte = (const unsigned char *)at;
    if (byte[0] < 0x80)
        return 1;
    const size_t length = byte[0] >= 0xf0 ? 4 : byte[0] >= 0xe0 ? 3 : 2;
    if (byte[0] < 0xc2 || byte[0] > 0xf4 || (size_t)(end - at) < length)
        return 0;
    /* The second byte rules out overlong forms, surrogates and what lies past U+10FFFF. */
    const unsigned least = byte[0] == 0xe0 ? 0xa0 : byte[0] == 0xf0 ? 0x90 : 0x80;
    const unsigned most = byte[0] == 0xed ? 0x9f : byte[0] == 0xf4 ? 0x8f : 0xbf;
    if (byte[1] < least || byte[1] > most)
        return 0;
    for (size_t i = 2; i < length; i++)
        if ((byte[i] & 0xc0) != 0x80)
            return 0;
    return length;
}

/* A message quotes the input, perhaps cut short, and must still be one line of plain UTF-8. */
static void make_printable(char *text)
{
    for (const char *end = text + strlen(text); text < end;) {
        const size_t length = pn_utf8_length(text, end);
        const unsigned char first = (unsigned char)text[0];
        if (!length || first < ' ' || first == 0x7f ||
            (first == 0xc2 && (unsigned char)text[1] < 0xa0))
            *text++ = '?';
        else
            text += length;
    }
}

/* One faulty default or anchor is met again in every element that uses it. */
static bool is_repeat(pn_faults *faults, pn_place place, const char *body)
{
    for (pn_index i = 0; place.line && i < faults->messages.count; i++) {
        pn_held_message *message = &faults->messages.at[i];
        if (message->topic.place.line == place.line &&
            message->topic.place.column == place.column && strcmp(message->body, body) == 0) {
            faults->incomplete = faults->incomplete || message->topic.element != faults->element;
            return true;
        }
    }
    return false;
}

static PN_PRINTF(3, 0) void hold(pn_faults *faults, pn_topic topic, const char *format,
                                 va_list values)
{
    char text[MESSAGE_SIZE];
    size_t used = 0;
    if (faults->kind && faults->element)
        used = pn_format_text(text, sizeof text, "%s %.80s: ", faults->kind, faults->element);
    else if (faults->kind)
        used = pn_format_text(text, sizeof text, "%s: ", faults->kind);
    pn_format_list(text + used, sizeof text - used, format, values);
    make_printable(text);
    if (topic.severity == PN_ERROR && is_repeat(faults, topic.place, text + used))
        return;
    const char *copy = pn_arena_text(&faults->arena, text, strlen(text));
    topic.file = faults->file;
    topic.element = faults->element;
    const pn_held_message message = {.topic = topic,
                                     .format = format,
                                     .text = copy,
                                     .body = copy ? copy + used : NULL,
                                     .order = faults->messages.count};
    pn_allocated(faults, message.text && PN_APPEND(faults->messages, message));
}

static bool excused(const pn_faults *faults)
{
    for (pn_index i = 0; faults->element && i < faults->excused; i++) {
        const pn_topic *topic = &faults->messages.at[i].topic;
        if (topic->severity == PN_ERROR && topic->element == faults->element)
            return true;
    }
    return false;
}

bool pn_faults_name_element(const pn_faults *faults)
{
    const pn_topic *last =
        faults->messages.count ? &faults->messages.at[faults->messages.count - 1].topic : NULL;
    return last && last->severity == PN_ERROR && faults->element &&
           last->element == faults->element;
}

bool pn_fault(pn_faults *faults, pn_place place, const char *format, ...)
{
    if (pn_faults_full(faults) || excused(faults) || ++faults->errors > PN_MOST_ERRORS)
        return false;
    va_list values;
    va_start(values, format);
    hold(faults, (pn_topic){.severity = PN_ERROR, .code = "bad-input", .place = place}, format,
         values);
    va_end(values);
    return false;
}

/* Counts a finding with the last of its format, if there are already `most` of them. */
static bool counted(pn_faults *faults, const char *format, pn_index most)
{
    for (pn_index i = 0; i < faults->messages.count; i++)
        if (faults->messages.at[i].format == format && --most == 0) {
            faults->messages.at[i].repeats++;
            return true;
        }
    return false;
}

void pn_remark(pn_faults *faults, pn_severity severity, const char *code, pn_place place,
               const char *format, ...)
{
    va_list values;
    va_start(values, format);
    if (!counted(faults, format, 1))
        hold(faults, (pn_topic){.severity = severity, .code = code, .place = place}, format,
             values);
    va_end(values);
}

void pn_remark_each(pn_faults *faults, pn_index most, const char *code, pn_place place,
                    const char *format, ...)
{
    va_list values;
    va_start(values, format);
    if (!counted(faults, format, most))
        hold(faults, (pn_topic){.severity = PN_WARNING, .code = code, .place = place}, format,
             values);
    va_end(values);
}

static int by_line(const void *first, const void *second)
{
    const pn_held_message *a = first, *b = second;
    const int32_t gap = a->topic.place.line - b->topic.place.line;
    return gap ? gap : a->order - b->order;
}

pn_status pn_faults_finish(pn_faults *faults, pn_log *log)
{
    if (faults->messages.count > 1)
        qsort(faults->messages.at, (size_t)faults->messages.count, sizeof(pn_held_message),
              by_line);
    for (pn_index i = 0; i < faults->messages.count && !faults->arena.failed; i++) {
        const pn_held_message *message = &faults->messages.at[i];
        if (message->repeats)
            pn_log_add(log, message->topic, "%s (and %d more like it)", message->text,
                       message->repeats);
        else
            pn_log_add(log, message->topic, "%s", message->text);
    }
    if (faults->errors > PN_MOST_ERRORS)
        pn_log_add(log, (pn_topic){.severity = PN_ERROR, .code = "bad-input", .file = faults->file},
                   "stopped after %d errors; mend these and try again", PN_MOST_ERRORS);
    const pn_status status = faults->arena.failed ? pn_log_fail(log, PN_NO_MEMORY, "out of memory")
                             : faults->errors     ? PN_BAD_INPUT
                                                  : PN_OK;
    free(faults->messages.at);
    pn_arena_free(&faults->arena);
    *faults = (pn_faults){.file = faults->file};
    return pn_log_outcome(log, status);
}

pn_hinted pn_hint(const char *nearest, const char *otherwise)
{
    pn_hinted hint;
    if (nearest)
        pn_format_text(hint.text, sizeof hint.text, "; did you mean '%.80s'?", nearest);
    else
        pn_format_text(hint.text, sizeof hint.text, "%s%s", *otherwise ? "; " : "", otherwise);
    return hint;
}
