/* The year in a register's date, however it is written. */
#ifndef PN_YEAR_H
#define PN_YEAR_H

#include <stdbool.h>

typedef struct {
    int year, month, day;
} pn_date;

/* Spreadsheets count days from 30 December 1899. */
pn_date pn_date_of_day(long day);

/* The dates of a column, by which a number such as 7306 is judged. Starts as {0}. */
typedef struct {
    long years, days, written; /* 1966, 24228 and 1/5/1966 */
    bool has_late_day;         /* one too large to be a slip in typing a year */
} pn_date_tally;

void pn_dates_count(pn_date_tally *column, const char *text);

typedef enum {
    PN_YEAR_PLAIN,
    PN_YEAR_FROM_DAY,
    PN_YEAR_FROM_STRAY_DAY, /* in a column of years or written dates */
    PN_YEAR_AMONG_DAYS,     /* or else a day of 1905 */
    PN_YEAR_ROUGH,          /* "c. 1960", "pre-1950" or "1960-65" */
    PN_YEAR_DAY_ONE,        /* 1 January 1900, which often stands for "not known" */
    PN_YEAR_AS_DAY          /* a date in 1905, which is what a year becomes in a cell for dates */
} pn_year_source;

typedef struct {
    double value; /* NAN if the text does not give exactly one year */
    pn_year_source source;
} pn_year;

/* The year of "1966", "1,966.00", any date with four digits for it, "19660501", or a spreadsheet's
 * count of days. The order of day and month does not matter, so no date is ambiguous. */
pn_year pn_year_in(const char *text, const pn_date_tally *column);

#endif
