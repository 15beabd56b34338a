/* Numbers for people: the file's units, and as many decimals as an engineer wants. */
#ifndef CLI_FIGURES_H
#define CLI_FIGURES_H

#include "cli/report/report.h"

typedef struct {
    char text[2 * PN_NUMBER_SIZE];
} figure;

/* "26:05:00" */
figure clock_time(double seconds);

/* The decimals that suit all of a column whose values share one quantity. */
int figure_decimals(report *doc, table_view cells, pn_index column);
/* Without its unit. */
figure figure_in_column(report *doc, pn_quantity quantity, double value, int decimals);
/* With its unit: "41.35 m". */
figure figure_alone(report *doc, pn_quantity quantity, double value);

#endif
