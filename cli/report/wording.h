/* Values and verdicts in words, the same in every report that people read. */
#ifndef CLI_WORDING_H
#define CLI_WORDING_H

#include "cli/report/report.h"

/* Whether people are shown the field: it has a heading and a value. */
bool is_shown(const field *cell);
/* Whether it takes lines of its own, under its heading. */
bool is_block(const field *cell);
/* Whether it is shown on one line, beside its heading. */
bool is_one_line(report *doc, const field *cell);

/* A value with its unit, a list or a record. Returns its width; a NULL `out` only measures. */
int wording_value(report *doc, FILE *out, const field *cell);
/* The same through safe_json or safe_html. */
typedef void escaper(FILE *out, const char *text);
void wording_escaped(report *doc, FILE *out, const field *cell, escaper *escape);
/* The verdict, with the count of failed checks and warnings. It holds no text from outside. */
void wording_verdict(const report *doc);

/* Words written to memory, to be escaped as a whole. */
typedef struct {
    FILE *out;
    char *text;
    size_t size;
} capture;

bool capture_open(report *doc, capture *words);
void capture_close(report *doc, capture *words, FILE *out, escaper *escape);

#endif
