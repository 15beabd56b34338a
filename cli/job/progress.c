#include "cli/job/progress.h"

#include "cli/report/figures.h"

#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 24, LINE_WIDTH = 52 };

static const double first_wait = 0.5, redraw_wait = 0.1; /* s */

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

progress progress_begin(FILE *results, bool wanted)
{
    return (progress){.wanted = wanted && isatty(STDERR_FILENO),
                      .shares_screen = isatty(fileno(results)),
                      .started = seconds_now()};
}

void progress_show(progress *bar, double done)
{
    if (!bar->wanted || !(done > 0.0 && done <= 1.0))
        return;
    const double now = seconds_now(), spent = now - bar->started;
    if (spent < first_wait || now - bar->drawn < redraw_wait)
        return;
    fputs("\r[", stderr);
    for (int i = 0; i < BAR_WIDTH; i++)
        fputc(i + 1 <= done * BAR_WIDTH ? '#' : '.', stderr);
    fprintf(stderr, "] %3d%%  %s left  ", (int)(100.0 * done),
            clock_time(spent * (1.0 - done) / done).text);
    fflush(stderr);
    bar->drawn = now;
    bar->shown = true;
}

void progress_end(progress *bar)
{
    if (!bar->shown)
        return;
    fprintf(stderr, "\r%*s\r", LINE_WIDTH, "");
    fflush(stderr);
    bar->shown = false;
}

void progress_hide(progress *bar)
{
    if (bar->shares_screen)
        progress_end(bar);
}
