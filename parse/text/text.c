#include "parse/text/text.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { FIRST_ROOM = 1 << 16, REPLACEMENT = 0xfffd, COUNTING_BLOCK = 240 };

pn_status pn_fail_io(pn_log *log, const char *file, const char *action)
{
    char cause[128] = "";
    (void)strerror_r(errno, cause, sizeof cause);
    pn_log_add(log, (pn_topic){.severity = PN_ERROR, .code = "io-error", .file = file},
               "cannot %s the file: %s", action, cause);
    return PN_IO_ERROR;
}

FILE *pn_text_open(const char *path, pn_log *log)
{
    FILE *in = fopen(path, "rbe");
    if (!in)
        pn_fail_io(log, path, "open");
    return in;
}

static void adopt(pn_text *text, char *storage, size_t length)
{
    text->start = text->storage = storage;
    text->end = storage + length;
    memset(storage + length, 0, PN_TEXT_PADDING);
    storage[length] = '\n';
}

static pn_status refuse_size(pn_faults *faults)
{
    pn_fault(faults, (pn_place){1, 1}, "the file is over the limit of 1 GiB; is it the right one?");
    return PN_BAD_INPUT;
}

pn_status pn_text_copy_bytes(pn_slice bytes, pn_text *text, pn_faults *faults)
{
    *text = (pn_text){0};
    if (bytes.length > PN_MOST_BYTES)
        return refuse_size(faults);
    char *storage = pn_memory_take(bytes.length + PN_TEXT_PADDING);
    if (!pn_allocated(faults, storage))
        return PN_NO_MEMORY;
    adopt(text, memcpy(storage, bytes.at, bytes.length), bytes.length);
    return PN_OK;
}

pn_status pn_text_read_bytes(FILE *in, pn_text *text, pn_faults *faults, pn_log *log)
{
    *text = (pn_text){0};
    struct stat about;
    size_t room = FIRST_ROOM, length = 0;
    const int descriptor = fileno(in);
    if (descriptor >= 0 && fstat(descriptor, &about) == 0 && S_ISREG(about.st_mode))
        room = (size_t)(about.st_size > PN_MOST_BYTES ? PN_MOST_BYTES + 1 : about.st_size) + 1;
    while (room <= PN_MOST_BYTES + 1 && length <= PN_MOST_BYTES) {
        char *grown = pn_memory_take(room + PN_TEXT_PADDING);
        if (!pn_allocated(faults, grown))
            return PN_NO_MEMORY;
        if (length)
            memcpy(grown, text->storage, length);
        free(text->storage);
        text->storage = grown;
        length += fread(grown + length, 1, room - length, in);
        if (ferror(in))
            return pn_fail_io(log, faults->file, "read");
        if (length < room) {
            adopt(text, grown, length);
            return PN_OK;
        }
        room = room < PN_MOST_BYTES / 2 ? 2 * room : PN_MOST_BYTES + 1;
    }
    return refuse_size(faults);
}

/* ---- Encodings ---- */

static char *put_utf8(char *out, uint32_t code)
{
    static const unsigned char leads[] = {0, 0xc0, 0xe0, 0xf0};
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[more] | code >> 6 * more);
    for (int shift = 6 * (more - 1); shift >= 0; shift -= 6)
        *out++ = (char)(0x80 | (code >> shift & 0x3f));
    return out;
}

typedef struct {
    size_t width; /* of a code unit, in bytes */
    bool big_endian;
} wide_encoding;

/* By the byte-order mark, or by the zero bytes of an ASCII start. */
static wide_encoding encoding_of(const pn_text *text)
{
    const unsigned char *b = (const unsigned char *)text->start;
    if (text->end - text->start < 2)
        return (wide_encoding){1, false};
    if (!b[0] && !b[1] && b[3] && (!b[2] || b[2] == 0xfe))
        return (wide_encoding){4, true};
    if (!b[2] && !b[3] && b[0] && (!b[1] || b[1] == 0xfe))
        return (wide_encoding){4, false};
    if ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && b[1]))
        return (wide_encoding){2, true};
    return (wide_encoding){(b[0] == 0xff && b[1] == 0xfe) || (b[0] && !b[1]) ? 2 : 1, false};
}

static uint32_t code_unit(const char *at, wide_encoding encoding)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 | (unsigned char)at[encoding.big_endian ? i : encoding.width - 1 - i];
    return unit;
}

static char *from_wide(const pn_text *text, wide_encoding encoding, char *out)
{
    for (const char *at = text->start; at + encoding.width <= text->end; at += encoding.width) {
        uint32_t code = code_unit(at, encoding);
        const uint32_t next = code_unit(at + encoding.width, encoding);
        if (code >> 10 == 0x36 && next >> 10 == 0x37 && at + 2 * encoding.width <= text->end) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
            at += encoding.width;
        }
        out = put_utf8(out, code >> 11 == 0x1b || code > 0x10ffff ? REPLACEMENT : code);
    }
    return out;
}

const char *pn_first_malformed(const char *at, const char *end)
{
    while (at < end) {
        uint64_t words[4];
        for (; end - at >= (ptrdiff_t)sizeof words; at += sizeof words) {
            memcpy(words, at, sizeof words);
            if ((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U)
                break;
        }
        const char *stop = end - at < (ptrdiff_t)sizeof words ? end : at + sizeof words;
        for (size_t length; at < stop; at += length) {
            length = pn_utf8_length(at, end);
            if (!length)
                return at;
        }
    }
    return end;
}

/* Word by word, so that an id reads the same on every line of a file of mixed encodings. */
static char *from_windows_1252(const pn_text *text, char *out)
{
    static const uint16_t from_0x80[32] = {
        0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
    for (const char *at = text->start; at < text->end;) {
        const char *stop = at + 1;
        while (stop < text->end && (unsigned char)*stop > ' ' && *stop != ';')
            stop++;
        const bool is_utf8 = pn_first_malformed(at, stop) == stop;
        for (; at < stop; at++) {
            const unsigned char byte = (unsigned char)*at;
            if (is_utf8)
                *out++ = *at;
            else
                out = put_utf8(out, byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte);
        }
    }
    return out;
}

static void skip_marks(pn_text *text)
{
    while (memcmp(text->start, "\xef\xbb\xbf", 3) == 0)
        text->start += 3;
}

static bool decode(pn_text *text, pn_faults *faults)
{
    const wide_encoding encoding = encoding_of(text);
    skip_marks(text);
    const char *malformed = encoding.width > 1 ? NULL : pn_first_malformed(text->start, text->end);
    if (malformed == text->end)
        return true;
    if (malformed)
        pn_remark(faults, PN_NOTE, "encoding", pn_text_place(text, malformed),
                  "the file is not UTF-8, so it is read as Windows-1252; save it as UTF-8 if "
                  "names come out wrong");
    const size_t growth = malformed ? 3 : 2;
    char *decoded = malloc(growth * (size_t)(text->end - text->start) + PN_TEXT_PADDING);
    if (!pn_allocated(faults, decoded))
        return false;
    const char *end =
        malformed ? from_windows_1252(text, decoded) : from_wide(text, encoding, decoded);
    free(text->storage);
    adopt(text, decoded, (size_t)(end - decoded));
    skip_marks(text);
    return true;
}

/* A carriage return ends a line by itself only if no line feed follows. */
static void mend_line_ends(pn_text *text)
{
    char *at = text->storage;
    while ((at = memchr(at, '\r', (size_t)(text->end - at))) != NULL) {
        if (at[1] != '\n')
            *at = at[1] == '\r' && at[2] == '\n' ? ' ' : '\n';
        at++;
    }
}

bool pn_text_is_zip(const pn_text *text)
{
    return memcmp(text->start, "PK\3\4", 4) == 0;
}

/* Workbooks and archives, which people give in place of what they hold; or NULL. */
static const char *binary_kind(const pn_text *text)
{
    if (memcmp(text->start, "\xd0\xcf\x11\xe0", 4) == 0)
        return "an .xls workbook, or one with a password; save the sheet as CSV, or as .xlsx with "
               "no password";
    if (pn_text_is_zip(text) || memcmp(text->start, "\x1f\x8b", 2) == 0)
        return "a workbook or an archive, not text; unpack it, or save what it holds as text";
    return NULL;
}

pn_status pn_text_decode(pn_text *text, pn_faults *faults)
{
    if (binary_kind(text)) {
        pn_fault(faults, (pn_place){1, 1}, "this is %s", binary_kind(text));
        return PN_BAD_INPUT;
    }
    if (!decode(text, faults))
        return PN_NO_MEMORY;
    if (!pn_trimmed((pn_slice){text->start, (size_t)(text->end - text->start)}).length) {
        pn_fault(faults, (pn_place){1, 1}, "the file is empty");
        return PN_BAD_INPUT;
    }
    mend_line_ends(text);
    return PN_OK;
}

void pn_text_free(pn_text *text)
{
    free(text->storage);
    *text = (pn_text){0};
}

/* ---- Small tools ---- */

size_t pn_count_byte(const char *at, const char *end, char byte)
{
    size_t count = 0;
    /* Blocks of a fixed length, counted in a byte, are what compilers turn into vector code. */
    for (; end - at >= COUNTING_BLOCK; at += COUNTING_BLOCK) {
        unsigned char found = 0;
        for (int i = 0; i < COUNTING_BLOCK; i++)
            found = (unsigned char)(found + (at[i] == byte));
        count += found;
    }
    for (; at < end; at++)
        count += *at == byte;
    return count;
}

pn_place pn_text_place(const pn_text *text, const char *at)
{
    pn_place place = {(int32_t)pn_count_byte(text->start, at, '\n') + 1, 1};
    for (; at > text->start && at[-1] != '\n'; at--)
        place.column += (at[-1] & 0xc0) != 0x80;
    return place;
}

bool pn_has_extension(const char *name, const char *extension)
{
    const char *dot = name ? strrchr(name, '.') : NULL;
    return dot && pn_keyword_equal(dot, extension);
}

pn_format pn_format_for(const char *name, pn_format given)
{
    if (given != PN_FORMAT_DETECT)
        return given;
    if (pn_has_extension(name, ".yaml") || pn_has_extension(name, ".yml") ||
        pn_has_extension(name, ".json"))
        return PN_FORMAT_YAML;
    return pn_has_extension(name, ".inp") ? PN_FORMAT_INP : PN_FORMAT_DETECT;
}

bool pn_starts_with(pn_slice item, const char *stem)
{
    for (size_t i = 0; stem[i]; i++) {
        const int c = i < item.length ? (unsigned char)item.at[i] : 0;
        if ((c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c) != stem[i])
            return false;
    }
    return true;
}

pn_word pn_word_of(pn_slice slice)
{
    pn_word word;
    const size_t length = slice.length < sizeof word.text ? slice.length : sizeof word.text - 1;
    memcpy(word.text, slice.at, length);
    word.text[length] = '\0';
    return word;
}

void pn_plain_spaces(char *text)
{
    char *out = text;
    for (const char *at = text; *at; at++) {
        const bool no_break = at[0] == '\xc2' && at[1] == '\xa0';
        *out++ = (char)(no_break ? ' ' : *at);
        at += no_break;
    }
    *out = '\0';
}

void pn_lower_case(char *text)
{
    for (; *text; text++)
        *text = (char)pn_lower(*text);
}

pn_slice pn_slice_of(const char *text)
{
    return (pn_slice){text, strlen(text)};
}

pn_slice pn_trimmed(pn_slice slice)
{
    while (slice.length && (unsigned char)slice.at[0] <= ' ') {
        slice.at++;
        slice.length--;
    }
    while (slice.length && (unsigned char)slice.at[slice.length - 1] <= ' ')
        slice.length--;
    return slice;
}
