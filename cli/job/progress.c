/* Long work: a bar with the time left, if standard error is a terminal, and stopping on Ctrl-C. */
#include "cli/base/signals.h"
#include "cli/job/job.h"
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

void progress_begin(job *task)
{
    task->bar = (progress_bar){.wanted = !job_has(task, FLAG_TRACE) && isatty(STDERR_FILENO),
                               .shares_screen = isatty(fileno(task->doc.out)),
                               .started = seconds_now()};
    signals_defer_stop();
}

static void draw(progress_bar *bar, double done)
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

bool progress_advance(job *task, double done)
{
    draw(&task->bar, done);
    task->stopped = stop_signal() && done < 1.0;
    return !task->stopped;
}

void progress_erase(job *task)
{
    if (!task->bar.shown)
        return;
    fprintf(stderr, "\r%*s\r", LINE_WIDTH, "");
    fflush(stderr);
    task->bar.shown = false;
}

void progress_before_results(job *task)
{
    if (task->bar.shares_screen)
        progress_erase(task);
}
