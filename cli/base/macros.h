#ifndef CLI_MACROS_H
#define CLI_MACROS_H

#define LENGTH_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define PRINTF_LIKE(format_at, first) __attribute__((format(printf, format_at, first)))

#endif
