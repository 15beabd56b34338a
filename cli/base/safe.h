/* Ids, titles and file names come from outside. These write them so that no terminal, browser or
 * spreadsheet takes them for code. */
#ifndef CLI_SAFE_H
#define CLI_SAFE_H

#include <stdio.h>

/* For a terminal: control codes and broken UTF-8 become U+FFFD, tabs and line ends a space.
 * Returns the columns that the text takes; with a NULL `out` it only measures. */
int safe_plain(FILE *out, const char *text);
int safe_span(FILE *out, const char *text, size_t length);
/* A JSON string in quotes, or null. It may also stand in an HTML script. */
void safe_json(FILE *out, const char *text);
/* The text of an HTML element or attribute. Control codes go as they do for a terminal. */
void safe_html(FILE *out, const char *text);
/* A CSV cell. One that a spreadsheet would run as a formula gets an apostrophe in front. */
void safe_csv(FILE *out, const char *text);

#endif
