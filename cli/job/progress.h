/* A bar with the time left, on standard error if that is a terminal, once a run proves long. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    bool wanted, shown;
    bool shares_screen; /* with the results */
    double started, drawn;
} progress;

double seconds_now(void);

progress progress_begin(FILE *results, bool wanted);
/* `done` is a fraction of the work. */
void progress_show(progress *bar, double done);
/* Before results are written. */
void progress_hide(progress *bar);
void progress_end(progress *bar);

#endif
