#include "cli/base/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <time.h>
#include <unistd.h>

/* Process supervisors send one signal twice in quick succession; people take longer. */
enum { SECONDS_OF_GRACE = 2 };

static _Atomic(const char *) unfinished_file;
static atomic_bool deferred;
static atomic_int asked_by;
static atomic_llong asked_at;

static void on_signal(int number)
{
    if (deferred && number != SIGHUP) {
        if (!asked_by) {
            asked_at = time(NULL);
            asked_by = number;
        }
        if (time(NULL) - asked_at < SECONDS_OF_GRACE)
            return;
    }
    const char *path = unfinished_file;
    if (path)
        unlink(path);
    signal(number, SIG_DFL);
    raise(number);
}

static void catch_signal(int number, bool even_if_ignored)
{
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART}, before;
    sigemptyset(&action.sa_mask);
    if (sigaction(number, NULL, &before) == 0 && (even_if_ignored || before.sa_handler != SIG_IGN))
        sigaction(number, &action, NULL);
}

void signals_begin(void)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

void signals_remove_on_exit(const char *path)
{
    unfinished_file = path;
    if (!path)
        return;
    catch_signal(SIGINT, false);
    catch_signal(SIGTERM, false);
    catch_signal(SIGHUP, false);
}

void signals_defer_stop(void)
{
    deferred = true;
    catch_signal(SIGINT, true);
    catch_signal(SIGTERM, true);
}

int stop_signal(void)
{
    return asked_by;
}
