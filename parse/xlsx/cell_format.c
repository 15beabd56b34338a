/* The codes are those of ECMA-376 part 1, 18.8.30 and 18.8.31. */
#include "parse/xlsx/cell_format.h"

#include "parse/text/year.h"

enum { MOST_ZEROS = 12, DAYS_TO_1904 = 1462, LAST_DAY = 2958465 /* 9999-12-31 */ };

typedef struct {
    pn_cell_format format;
    bool in_number, in_fraction, in_exponent, has_m;
} code_reader;

static void add_text(code_reader *in, const char *text, size_t length)
{
    char *to = in->in_number ? in->format.after : in->format.before;
    const size_t size = in->in_number ? sizeof in->format.after : sizeof in->format.before;
    const size_t used = strlen(to);
    pn_format_text(to + used, size - used, "%.*s", (int)(length < size ? length : size), text);
}

static void add_digit(code_reader *in, char digit)
{
    int *zeros = in->in_fraction ? &in->format.decimals : &in->format.whole_digits;
    *zeros += digit == '0' && !in->in_exponent && *zeros < MOST_ZEROS;
    in->in_number = true;
    in->format.after[0] = '\0';
}

/* Reads one item of the code, and returns where the next starts. */
static const char *read_item(code_reader *in, const char *at)
{
    const int letter = pn_lower(*at);
    if (*at == '"' || *at == '[') {
        const size_t length = strcspn(at + 1, *at == '"' ? "\"" : "]");
        if (*at == '"')
            add_text(in, at + 1, length);
        else if (at[1] == '$') /* a currency or a unit, and after a dash its locale */
            add_text(in, at + 2, strcspn(at + 2, "-]"));
        else /* [h] is elapsed time; the others are colours, conditions and locales */
            in->format.is_time |= length && strspn(at + 1, "hHmMsS") == length;
        return at + 1 + length + (at[1 + length] != '\0');
    }
    if (strchr("\\_*", *at) && at[1]) { /* the last two only pad the cell */
        add_text(in, at + 1, *at == '\\');
        return at + 2;
    }
    if (pn_keyword_equal(pn_word_of((pn_slice){at, strnlen(at, 7)}).text, "general")) {
        add_digit(in, '#');
        return at + 7;
    }
    if (letter == 'e' && (at[1] == '+' || at[1] == '-')) {
        in->in_exponent = true;
        return at + 2;
    }
    in->format.is_date |= letter == 'y' || letter == 'd';
    in->format.is_time |= letter == 'h' || letter == 's';
    in->format.is_percent |= *at == '%';
    in->has_m |= letter == 'm';
    in->in_fraction |= *at == '.';
    if (*at == ',' && in->in_number && !(at[strspn(at, ",")] && strchr("0#?", at[strspn(at, ",")])))
        in->format.thousands++;
    if (strchr("0#?@", *at))
        add_digit(in, *at);
    else if (*at != '.' && *at != ',')
        add_text(in, at, 1);
    return at + 1;
}

pn_cell_format pn_cell_format_of(const char *code)
{
    code_reader in = {0};
    while (*code && *code != ';') /* what follows is for negative numbers, zero and text */
        code = read_item(&in, code);
    in.format.is_date |= in.has_m && !in.format.is_time;
    return in.format;
}

pn_cell_format pn_cell_format_built_in(long number)
{
    const bool is_date = (number >= 14 && number <= 17) || number == 22 ||
                         (number >= 27 && number <= 36) || (number >= 50 && number <= 58);
    const bool is_time = (number >= 18 && number <= 21) || (number >= 45 && number <= 47);
    return pn_cell_format_of(is_date                       ? "yyyy"
                             : is_time                     ? "h"
                             : number == 9 || number == 10 ? "0%"
                             : number == 2 || number == 4  ? "0.00"
                                                           : "");
}

static pn_word shown_number(const pn_cell_format *format, double value)
{
    static const char zeros[MOST_ZEROS + 1] = "000000000000";
    /* A spreadsheet works to 15 digits, and saves 1.1 as 1.1000000000000001. */
    char digits[PN_NUMBER_SIZE];
    pn_number_format(fabs(value) * (format->is_percent ? 100.0 : 1.0) / pow(1e3, format->thousands),
                     15, digits);
    const int whole = (int)strcspn(digits, "."), point = digits[whole] == '.';
    const int plain = !strchr(digits, 'e');
    const int leading = plain * (format->whole_digits - whole);
    const int trailing = plain * (format->decimals - ((int)strlen(digits) - whole - point));
    pn_word shown;
    pn_format_text(shown.text, sizeof shown.text, "%s%s%.*s%s%s%.*s%s", format->before,
                   value < 0.0 ? "-" : "", leading > 0 ? leading : 0, zeros, digits,
                   trailing > 0 && !point ? "." : "", trailing > 0 ? trailing : 0, zeros,
                   format->after);
    return shown;
}

pn_word pn_cell_shown(const pn_cell_format *format, double value, bool from_1904)
{
    if (!format->is_date && !format->is_time)
        return shown_number(format, value);
    /* 0, -1 and -9999 are how a database says "no date". */
    const bool is_null = (value >= -1.0 && value < 1.0) || value == -9999.0;
    if (fabs(value) > LAST_DAY || (format->is_date ? is_null : value < 0.0))
        return shown_number(&(pn_cell_format){0}, value);
    pn_word shown;
    if (format->is_date) {
        /* Excel counts a 29 February 1900, so its days before that are one short. */
        const long shift = from_1904 ? DAYS_TO_1904 : value > 0.0 && value < 60.0;
        const pn_date date = pn_date_of_day((long)floor(value) + shift);
        pn_format_text(shown.text, sizeof shown.text, "%04d-%02d-%02d", date.year, date.month,
                       date.day);
    } else {
        pn_format_text(shown.text, sizeof shown.text, "%s",
                       pn_show(NULL, PN_TIME, value * PN_DAY).text);
    }
    return shown;
}
