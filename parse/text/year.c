#include "parse/text/year.h"

#include "core/base/names.h"

#include <math.h>

/* Smaller numbers are more likely ages, or years of two digits, than days of 1900. */
enum { FIRST_DAY = 367, LAST_DAY = 73050 /* 31 December 2099 */ };

static const char digits[] = "0123456789";

static long number_at(const char *at, size_t length)
{
    long number = 0;
    for (size_t i = 0; i < length; i++)
        number = 10 * number + (at[i] - '0');
    return number;
}

static bool is_year(long number)
{
    return number >= 1500 && number <= 2500;
}

static bool is_day(long number)
{
    return number >= FIRST_DAY && number <= LAST_DAY && number != 999 && number != 9999;
}

/* Nothing, or a decimal mark and digits. */
static bool is_fraction(const char *at)
{
    return !*at || ((*at == '.' || *at == ',') && !at[1 + strspn(at + 1, digits)]);
}

static int days_in(int year, int month)
{
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return month == 2 ? 28 + leap : 30 + (month + month / 8) % 2;
}

pn_date pn_date_of_day(long day)
{
    const long cycle = 146097; /* the days of 400 years */
    day -= 2;                  /* now from 1 January 1900 */
    const long cycles = day / cycle - (day % cycle < 0);
    pn_date date = {1900 + 400 * (int)cycles, 1, 1};
    for (day -= cycles * cycle; day >= 337 + days_in(date.year, 2); date.year++)
        day -= 337 + days_in(date.year, 2);
    for (; day >= days_in(date.year, date.month); date.month++)
        day -= days_in(date.year, date.month);
    date.day += (int)day;
    return date;
}

/* The whole part of a number that stands alone, or 0. "1,966", "1 966" and "21'916" are grouped. */
static long bare_number(const char *text)
{
    const size_t leading = strspn(text, digits);
    const size_t gap = strspn(text + leading, ",.' \xc2\xa0\xe2\x80\xaf\x99");
    const char *group = text + leading + gap;
    if (leading && leading <= 2 && gap && strspn(group, digits) == 3 && is_fraction(group + 3) &&
        (leading == 1 || text[leading] != '.'))
        return 1000 * number_at(text, leading) + number_at(group, 3);
    return leading >= 3 && leading <= 5 && is_fraction(text + leading) ? number_at(text, leading)
                                                                       : 0;
}

static pn_year year_of_number(long number, const pn_date_tally *column)
{
    const bool days_are_few = column->days < column->years || column->days < column->written;
    const bool has_days = column->has_late_day && !days_are_few;
    const bool of_days = has_days && column->days > column->years;
    if (is_year(number) && (!has_days || (number >= 1850 && number <= 2050)))
        return (pn_year){(double)number, of_days ? PN_YEAR_AMONG_DAYS : PN_YEAR_PLAIN};
    if (!is_day(number) || (!of_days && !is_year(number) && number < 10000))
        return (pn_year){NAN, PN_YEAR_PLAIN};
    return (pn_year){pn_date_of_day(number).year,
                     days_are_few ? PN_YEAR_FROM_STRAY_DAY : PN_YEAR_FROM_DAY};
}

/* The day and month in either order; 0 where there is none, and for a month's name but January. */
typedef struct {
    long year, others[2];
} written_date;

/* 19660501, 19660501120000, 196605 or 01051966. */
static written_date run_together(const char *at, size_t length)
{
    if (is_year(number_at(at, 4)) && number_at(at + 4, 2) <= 12)
        return (written_date){number_at(at, 4),
                              {number_at(at + 4, 2), length > 6 ? number_at(at + 6, 2) : 0}};
    const written_date date = {length == 8 ? number_at(at + 4, 4) : 0,
                               {number_at(at, 2), number_at(at + 2, 2)}};
    return date.others[0] <= 31 && date.others[1] <= 31 && is_year(date.year) ? date
                                                                              : (written_date){0};
}

static written_date date_in(const char *text)
{
    const size_t leading = strspn(text, digits);
    written_date date = {0};
    if (leading == 6 || leading == 8 || leading == 14)
        date = run_together(text, leading);
    if (date.year)
        return date;
    int others = 0;
    for (const char *at = text; *at;) {
        const size_t length = strspn(at, digits);
        const long number = length <= 4 ? number_at(at, length) : 0;
        const bool january = pn_lower(at[0]) == 'j' && pn_lower(at[1]) == 'a';
        if (is_year(number) && date.year && date.year != number)
            return (written_date){0};
        if (is_year(number))
            date.year = number;
        else if ((length || january) && others < 2)
            date.others[others++] = january ? 1 : number;
        at += length ? length : 1;
    }
    return date;
}

/* The first days of the calendars of Windows, SQL Server, Access and spreadsheets. */
static bool is_null_date(written_date date)
{
    const long sum = date.others[0] + date.others[1], product = date.others[0] * date.others[1];
    const bool last_days = date.others[0] >= 30 || date.others[1] >= 30;
    return !date.year || date.year == 1601 || date.year == 1753 ||
           (date.year == 1899 && last_days && (product == 0 || sum >= 42));
}

/* ---- Words beside a date ---- */

typedef enum { EXACT, ROUGH, OF_SOMETHING_ELSE } wording;

/* Whether the list has this word, or one that it abbreviates to three letters or more. */
static bool is_listed(const char *list, const char *word, size_t length)
{
    for (size_t size; *list; list += size + (list[size] != '\0')) {
        size = strcspn(list, " ");
        size_t same = 0;
        while (same < length && same < size && pn_lower(word[same]) == list[same])
            same++;
        if (same == length && (length == size || length >= 3))
            return true;
    }
    return false;
}

static wording wording_of_word(const char *word, size_t length)
{
    static const char *const of_dates =
        "january february march april may june july august september october november december "
        "monday tuesday wednesday thursday friday saturday sunday januari februari maart mrt mei "
        "juni juli augustus oktober mrz mai dezember janvier fevrier mars avril juin juillet aout "
        "septembre octobre novembre decembre enero febrero marzo abril mayo junio julio agosto "
        "septiembre octubre noviembre diciembre gennaio febbraio aprile maggio giugno luglio "
        "settembre ottobre dicembre t z am pm st nd rd th er of de in on laid installed built";
    static const char *const rough = "c ca circa about approximately around estimated assumed pre "
                                     "before post after early mid late s um vor vers";
    for (size_t i = 0; i < length; i++)
        if ((unsigned char)word[i] >= 0x80) /* such as a month in another script */
            return EXACT;
    if (is_listed(of_dates, word, length))
        return EXACT;
    return is_listed(rough, word, length) ? ROUGH : OF_SOMETHING_ELSE;
}

/* "relined 2005" and "WO-1987" hold a year, but not the one wanted. What follows a time of day is
 * its zone. */
static wording wording_of(const char *text)
{
    wording worst = strpbrk(text, "<>~?") ? ROUGH : EXACT;
    for (const char *at = text; *at && !(*at == ':' && at > text && strchr(digits, at[-1]));) {
        size_t length = 0;
        while ((unsigned char)at[length] >= 0x80 ||
               (pn_lower(at[length]) >= 'a' && pn_lower(at[length]) <= 'z'))
            length++;
        const wording word = length ? wording_of_word(at, length) : EXACT;
        worst = word > worst ? word : worst;
        at += length ? length : 1;
    }
    return worst;
}

/* A spreadsheet shows a count of no days as the 0th of January 1900. */
static bool is_day_zero(const char *text, written_date date)
{
    const char *mark = strpbrk(text, "/.-");
    return date.year == 1900 && date.others[0] + date.others[1] <= 1 && mark &&
           strpbrk(mark + 1, "/.-");
}

void pn_dates_count(pn_date_tally *column, const char *text)
{
    const long number = bare_number(text);
    column->years += is_year(number);
    column->days += is_day(number) && !is_year(number);
    column->written += !number && !is_null_date(date_in(text));
    column->has_late_day |= is_day(number) && number > 2500;
}

pn_year pn_year_in(const char *text, const pn_date_tally *column)
{
    const long number = bare_number(text);
    if (number)
        return year_of_number(number, column);
    const written_date date = date_in(text);
    const bool negative = *text == '-' && is_fraction(text + 1 + strspn(text + 1, digits));
    const wording words = wording_of(text);
    if (negative || is_null_date(date) || is_day_zero(text, date) || words == OF_SOMETHING_ELSE)
        return (pn_year){NAN, PN_YEAR_PLAIN};
    if (words == ROUGH || date.others[0] > 31) /* as in 1960/61 */
        return (pn_year){(double)date.year, PN_YEAR_ROUGH};
    /* Spreadsheets differ by a day in January 1900. */
    const long sum = date.others[0] + date.others[1];
    return (pn_year){(double)date.year, date.year == 1900 && sum && sum <= 3 ? PN_YEAR_DAY_ONE
                                        : date.year == 1905 && sum > 2       ? PN_YEAR_AS_DAY
                                                                             : PN_YEAR_PLAIN};
}
