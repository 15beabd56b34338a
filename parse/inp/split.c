/* Cutting lines into items and items into numbers. This is most of the work of reading a large
 * file, so it looks at eight bytes at a time; the text's padding makes that safe. */
#include "parse/inp/reader.h"

#define ONES 0x0101010101010101U

/* The first byte is the lowest. */
static uint64_t eight_bytes(const char *at)
{
    uint64_t word;
    memcpy(&word, at, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* The first semicolon, space or control character. */
static inline const char *next_stop(const char *at)
{
    for (;; at += sizeof(uint64_t)) {
        const uint64_t word = eight_bytes(at);
        const uint64_t stops =
            ((word - ONES * '!') | ((word ^ ONES * ';') - ONES)) & ~word & ONES * 0x80;
        if (stops)
            return at + (unsigned)__builtin_ctzll(stops) / 8;
    }
}

static const char *end_of_line(const char *at)
{
    for (;; at += sizeof(uint64_t)) {
        const uint64_t word = eight_bytes(at) ^ ONES * '\n';
        const uint64_t feeds = (word - ONES) & ~word & ONES * 0x80;
        if (feeds)
            return at + (unsigned)__builtin_ctzll(feeds) / 8;
    }
}

static const char *end_of_item(const char *at)
{
    at = next_stop(at);
    while (!pn_inp_is_blank(*at) && *at != '\n' && *at != ';')
        at = next_stop(at + 1);
    return at;
}

/* Columns are often padded with long runs of spaces. */
static const char *after_blanks(const char *at)
{
    while (pn_inp_is_blank(*at)) {
        const uint64_t others = eight_bytes(++at) ^ ONES * ' ';
        at += others ? (unsigned)__builtin_ctzll(others) / 8 : sizeof others;
    }
    return at;
}

bool pn_inp_split(pn_inp_row *row, const char *at)
{
    pn_index count = 0;
    row->start = at;
    for (at = after_blanks(at); *at != '\n' && *at != ';'; count++) {
        if (!PN_RESERVE(row->items, count + 1))
            return false;
        const bool quoted = *at == '"';
        const char *start = at + quoted;
        at = quoted ? start + strcspn(start, "\";\r\n") : end_of_item(start);
        row->items.at[count] = (pn_slice){start, (size_t)(at - start)};
        if (*at == '\n' || *at == ';') {
            count++;
            break;
        }
        at = after_blanks(at + 1);
    }
    const char *comment = at + (*at == ';');
    row->items.count = count;
    row->end = end_of_line(comment);
    row->comment = (pn_slice){comment, (size_t)(row->end - comment)};
    return true;
}

bool pn_inp_scan(pn_slice item, double *value)
{
    const char *end = item.at + item.length, *stop = pn_number_scan(item.at, end, value);
    while (stop && stop < end && memcmp(stop, "\xc2\xa0", 2) == 0)
        stop += 2;
    return stop == end;
}
