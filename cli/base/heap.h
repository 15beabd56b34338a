/* Putting the program's heap on huge pages. */
#ifndef CLI_HEAP_H
#define CLI_HEAP_H

/* Call before anything is allocated. Where the system does not allow it, nothing changes. */
void heap_begin(void);

#endif
