/* Ctrl-C and other signals. */
#ifndef CLI_SIGNALS_H
#define CLI_SIGNALS_H

/* Make a closed pipe or a file over its quota a failed write, not a sudden end. */
void signals_begin(void);
/* If a signal ends the program, remove this file first. NULL for none. */
void signals_remove_on_exit(const char *path);
/* From now on Ctrl-C or SIGTERM only asks the work to stop. Another, later, ends the program. */
void signals_defer_stop(void);
/* The signal that asked for a stop, or 0. */
int stop_signal(void);

#endif
