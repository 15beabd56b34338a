#include "cli/base/cluster.h"
#include "cli/base/heap.h"
#include "cli/base/signals.h"
#include "cli/commands/help.h"
#include "cli/job/job.h"

#include <errno.h>
#include <string.h>

static exit_code dispatch(char *const *words, int count)
{
    if (count < 1) {
        help_overview(stderr);
        return EXIT_BAD_USAGE;
    }
    if (strcmp(words[0], "--version") == 0 || strcmp(words[0], "-V") == 0) {
        printf("pressnet %s%s\n", pn_version(), cluster().edition);
        return EXIT_SOLVED;
    }
    const bool help = strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0;
    if (words[0][0] == '-' && !help) {
        complain("a command must come before %s; 'pressnet --help' lists them", words[0]);
        return EXIT_BAD_USAGE;
    }
    const command *which = command_find(help ? "help" : words[0]);
    if (!which)
        return EXIT_BAD_USAGE;
    if (!which->on_all_ranks && !cluster().leads)
        return EXIT_SOLVED;
    return job_run(which, words + 1, count - 1, help_with);
}

int main(int argc, char **argv)
{
    static char line_buffer[BUFSIZ];
    heap_begin();
    cluster_begin();
    setvbuf(stderr, line_buffer, _IOLBF, sizeof line_buffer);
    signals_begin();
    exit_code code = dispatch(argv + 1, argc - 1);
    if ((fflush(stdout) != 0 || ferror(stdout)) && code == EXIT_SOLVED) {
        complain("cannot write standard output: %s", strerror(errno));
        code = EXIT_BAD_INPUT;
    }
    cluster_end();
    return cluster().leads ? (int)code : EXIT_SOLVED;
}
