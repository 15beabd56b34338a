#include "cli/base/safe.h"

#include <locale.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <wchar.h>

enum { REPLACEMENT = 0xFFFD };

typedef struct {
    uint32_t code; /* REPLACEMENT for a byte that starts no valid sequence */
    size_t length;
} character;

static character decode(const char *text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const character broken = {REPLACEMENT, 1};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return (character){bytes[0], 1};
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return broken;
    const size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return broken;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    const bool valid = code >= least[length] && code <= 0x10FFFF && (code & ~0x7FFU) != 0xD800;
    return valid ? (character){code, length} : broken;
}

/* Controls, and the marks that break a line or reverse the direction of what follows. */
static bool is_unsafe(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || code == REPLACEMENT;
}

/* Output is UTF-8 whatever the user's locale. Loading one is slow, so it waits until needed. */
static int columns_of(uint32_t code)
{
    static locale_t utf8;
    static bool tried;
    if (code < 0x300)
        return 1;
    if (!tried)
        utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    tried = true;
    locale_t previous = uselocale(utf8);
    const int columns = wcwidth((wchar_t)code);
    uselocale(previous);
    return columns < 0 ? 1 : columns;
}

static void put_bytes(FILE *out, const char *bytes, size_t length)
{
    for (size_t i = 0; out && i < length; i++)
        putc_unlocked(bytes[i], out);
}

int safe_span(FILE *out, const char *text, size_t length)
{
    int columns = 0;
    for (const char *end = text + length; text < end;) {
        const character next = decode(text);
        const bool unsafe = is_unsafe(next.code);
        if (!unsafe)
            put_bytes(out, text, next.length);
        else if (out)
            fputs(strchr("\t\n\r", *text) ? " " : "\xEF\xBF\xBD", out);
        columns += unsafe ? 1 : columns_of(next.code);
        text += next.length;
    }
    return columns;
}

int safe_plain(FILE *out, const char *text)
{
    return safe_span(out, text, strlen(text));
}

/* Whether a byte needs no escape. Nearly all are such, and so are not decoded. */
static bool is_plain(char c)
{
    return c >= ' ' && c <= '~' && c != '"' && c != '\\' && c != '<';
}

void safe_json(FILE *out, const char *text)
{
    if (!text) {
        fputs("null", out);
        return;
    }
    putc_unlocked('"', out);
    while (*text) {
        if (is_plain(*text)) {
            putc_unlocked(*text++, out);
            continue;
        }
        const character next = decode(text);
        if (next.code == '"' || next.code == '\\')
            putc_unlocked('\\', out);
        if (is_unsafe(next.code) || next.code == '<')
            fprintf(out, "\\u%04x", (unsigned)next.code);
        else
            put_bytes(out, text, next.length);
        text += next.length;
    }
    putc_unlocked('"', out);
}

void safe_html(FILE *out, const char *text)
{
    while (*text) {
        const size_t length = strcspn(text, "<>&\"'");
        safe_span(out, text, length);
        text += length;
        if (*text)
            fprintf(out, "&#%d;", *text++);
    }
}

static bool starts_formula(const char *text)
{
    text += strspn(text, " \t\r\n");
    return *text && strchr("=+-@", *text);
}

void safe_csv(FILE *out, const char *text)
{
    const bool quoted = text[strcspn(text, ",;\"")] != '\0';
    if (quoted)
        putc_unlocked('"', out);
    if (starts_formula(text))
        putc_unlocked('\'', out);
    while (*text) {
        const size_t length = strcspn(text, "\"");
        safe_span(out, text, length);
        text += length;
        if (*text == '"') {
            fputs("\"\"", out);
            text++;
        }
    }
    if (quoted)
        putc_unlocked('"', out);
}
