#include "core/base/number.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

/* A tie between two doubles has at most 768 digits. */
enum { EXACT_POWERS = 22, EXACT_DIGITS = 15, WORD_DIGITS = 19, MOST_DIGITS = 780 };

static const double powers_of_ten[EXACT_POWERS + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static bool is_digit(const char *at, const char *end)
{
    return at < end && *at >= '0' && *at <= '9';
}

/* value 10^exponent with one rounding, for |exponent| <= 22. */
static double scaled(double value, long exponent)
{
    return exponent < 0 ? value / powers_of_ten[-exponent] : value * powers_of_ten[exponent];
}

static const char *scan_exponent(const char *at, const char *end, long *exponent)
{
    if (at == end || (*at != 'e' && *at != 'E'))
        return at;
    const char *digit = at + 1;
    const bool negative = digit < end && *digit == '-';
    digit += digit < end && (*digit == '-' || *digit == '+');
    if (!is_digit(digit, end))
        return at;
    long power = 0;
    for (; is_digit(digit, end); digit++)
        if (power < 100000000)
            power = 10 * power + (*digit - '0');
    *exponent += negative ? -power : power;
    return digit;
}

/* strtod is given digits and an exponent only, so the locale's decimal mark plays no part. */
static double convert_long(const char *at, const char *end, long exponent)
{
    char text[MOST_DIGITS + PN_NUMBER_SIZE];
    text[0] = '0';
    size_t length = 1;
    for (; at < end; at++) {
        if (*at == '.' || (*at == '0' && length == 1))
            continue;
        if (length < MOST_DIGITS) {
            text[length++] = *at;
            continue;
        }
        exponent++;
        if (*at != '0') /* of the rest, it matters only that they break a tie */
            text[length - 1] = '1';
    }
    (void)snprintf(text + length, PN_NUMBER_SIZE, "e%ld", exponent);
    return strtod(text, NULL);
}

/* whole / 10^decimals with one rounding, for up to 19 digits, as programs that print 17 write.
 * The quotient has over 60 bits, and its last is set if there is a remainder. NAN if it cannot. */
static double divide_wide(uint64_t whole, long decimals)
{
#ifdef __SIZEOF_INT128__
    if (whole && decimals >= 0 && decimals <= WORD_DIGITS) {
        const uint64_t power = (uint64_t)powers_of_ten[decimals];
        const int up = __builtin_clzll(whole), down = __builtin_clzll(power);
        const __uint128_t dividend = (__uint128_t)(whole << up) << 62;
        const uint64_t divisor = power << down, quotient = (uint64_t)(dividend / divisor);
        const bool inexact = (__uint128_t)quotient * divisor != dividend;
        return ldexp((double)(int64_t)(quotient | inexact), down - up - 62);
    }
#endif
    return NAN;
}

const char *pn_number_scan(const char *text, const char *end, double *value)
{
    const bool negative = text < end && *text == '-';
    const char *const first = text + (text < end && (*text == '-' || *text == '+'));
    const char *at = first;
    uint64_t whole = 0;
    long exponent = 0;
    for (; is_digit(at, end); at++)
        whole = 10 * whole + (uint64_t)(*at - '0');
    long digits = at - first;
    if (at < end && *at == '.')
        for (at++; is_digit(at, end); at++, digits++, exponent--)
            whole = 10 * whole + (uint64_t)(*at - '0');
    if (!digits)
        return NULL;
    const char *const stop = scan_exponent(at, end, &exponent);
    if (digits <= EXACT_DIGITS && labs(exponent) <= EXACT_POWERS) {
        *value = scaled((negative ? -1.0 : 1.0) * (double)(int64_t)whole, exponent);
        return stop;
    }
    const double quick = digits <= WORD_DIGITS ? divide_wide(whole, -exponent) : NAN;
    const double size = isnan(quick) ? convert_long(first, at, exponent) : quick;
    *value = negative ? -size : size;
    return isfinite(size) ? stop : NULL;
}

size_t pn_format_list(char *text, size_t size, const char *format, va_list values)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t previous = uselocale(plain);
    const int length = vsnprintf(text, size, format, values);
    uselocale(previous);
    if (plain)
        freelocale(plain);
    return length < 0 ? 0 : (size_t)length;
}

size_t pn_format_text(char *text, size_t size, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const size_t length = pn_format_list(text, size, format, values);
    va_end(values);
    return length;
}

/* whole 10^-decimals in fixed notation, without trailing zeros. */
static size_t write_fixed(bool negative, uint64_t whole, int decimals, char *text)
{
    char backwards[PN_NUMBER_SIZE];
    size_t count = 0, length = 0;
    for (; decimals > 0 && whole % 10 == 0; decimals--)
        whole /= 10;
    for (int place = 0; whole || place <= decimals; place++, whole /= 10) {
        if (decimals && place == decimals)
            backwards[count++] = '.';
        backwards[count++] = (char)('0' + whole % 10);
    }
    if (negative)
        text[length++] = '-';
    while (count)
        text[length++] = backwards[--count];
    text[length] = '\0';
    return length;
}

size_t pn_number_format(double value, int digits, char text[PN_NUMBER_SIZE])
{
    digits = digits < 1 ? 1 : digits > 17 ? 17 : digits;
    const double size = fabs(value);
    if (size == 0.0)
        return write_fixed(false, 0, 0, text);
    /* Reports are mostly numbers, so the usual ones skip printf. Near-ties go the exact way. */
    if (digits <= 13 && size >= 1e-4 && size < powers_of_ten[digits] - 1.0) {
        int decimals = digits + 3;
        while (decimals > 0 && scaled(size, decimals) >= powers_of_ten[digits])
            decimals--;
        const double exact = scaled(size, decimals), rounded = (double)(int64_t)(exact + 0.5);
        if (fabs(exact - rounded) < 0.495)
            return write_fixed(value < 0.0, (uint64_t)rounded, decimals, text);
    }
    return pn_format_text(text, PN_NUMBER_SIZE, "%.*g", digits, value);
}

char *pn_arena_format_list(pn_arena *arena, const char *format, va_list values)
{
    va_list again;
    va_copy(again, values);
    const size_t size = pn_format_list(&(char){0}, 1, format, values) + 1;
    char *text = PN_TAKE(arena, char, size);
    if (text)
        pn_format_list(text, size, format, again);
    va_end(again);
    return text;
}

char *pn_arena_format(pn_arena *arena, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *text = pn_arena_format_list(arena, format, values);
    va_end(values);
    return text;
}
