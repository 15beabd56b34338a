/* A file's bytes as clean text, however it was saved. */
#ifndef PN_TEXT_H
#define PN_TEXT_H

#include "core/check/check.h"

enum { PN_MOST_BYTES = 1 << 30, PN_TEXT_PADDING = 16 };

/* Well-formed UTF-8 with no byte-order mark, whose lines end in LF or CRLF. `*end` is a line feed,
 * and PN_TEXT_PADDING bytes from there may be read. */
typedef struct {
    const char *start, *end;
    char *storage;
} pn_text;

/* A stretch of text that need not be terminated. */
typedef struct {
    const char *at;
    size_t length;
} pn_slice;

/* The two arguments of "%.*s", cut to suit a message. */
#define PN_QUOTED(slice) ((slice).length < 60 ? (int)(slice).length : 60), (slice).at

/* Opens a file to read, or says why not and returns NULL. */
FILE *pn_text_open(const char *path, pn_log *log);
/* Log why `action` has just failed, by errno. Returns PN_IO_ERROR. */
pn_status pn_fail_io(pn_log *log, const char *file, const char *action);
/* Take all of a stream or of some memory. A failed read goes to `log`, anything else to `faults`.
 * The text must be freed in any case, and is only bytes until it has been decoded. */
pn_status pn_text_read_bytes(FILE *in, pn_text *text, pn_faults *faults, pn_log *log);
pn_status pn_text_copy_bytes(pn_slice bytes, pn_text *text, pn_faults *faults);
pn_status pn_text_decode(pn_text *text, pn_faults *faults);
bool pn_text_is_zip(const pn_text *text);
void pn_text_free(pn_text *text);

/* The place of a byte, found by counting from the start. */
pn_place pn_text_place(const pn_text *text, const char *at);
/* The first byte that is not part of well-formed UTF-8, or `end`. */
const char *pn_first_malformed(const char *at, const char *end);
size_t pn_count_byte(const char *at, const char *end, char byte);
/* Whether `name` ends in `extension`, in any letter case. */
bool pn_has_extension(const char *name, const char *extension);
/* The format given, or else the one that the name's extension tells, if any. */
pn_format pn_format_for(const char *name, pn_format given);

/* The start of a slice as a terminated word, for looking up keywords: pn_word_of(...).text */
typedef struct {
    char text[64];
} pn_word;
pn_word pn_word_of(pn_slice slice);
/* Turn the no-break spaces of a text, which come with pasting, into plain ones. */
void pn_plain_spaces(char *text);
void pn_lower_case(char *text);
pn_slice pn_slice_of(const char *text);
/* Without the spaces, tabs and line ends around it. */
pn_slice pn_trimmed(pn_slice slice);

/* Whether it starts with `stem`, which is in capitals, in any case. */
bool pn_starts_with(pn_slice item, const char *stem);
/* Hours from "1.5" or "1:30:00" and a unit, AM or PM, which may be empty. NAN if it is no time. */
double pn_hours_of(pn_slice time, pn_slice unit);

#endif
