/* Writing the lines of an INP file, item by item. */
#ifndef PN_INP_WRITER_H
#define PN_INP_WRITER_H

#include "parse/inp/adapt.h"

typedef struct {
    FILE *file;
    const pn_adapted *adapted;
    const pn_network *net;
    pn_inp_scales scale;
    const char *heading; /* of a section that has no line yet */
    size_t column, quoted;
    bool commented; /* lines start with a semicolon */
} pn_inp_writer;

/* A section's heading, and a comment that names its columns, are written with its first line. */
void pn_put_section(pn_inp_writer *out, const char *heading);
void pn_put_word(pn_inp_writer *out, const char *word);
void pn_put_id(pn_inp_writer *out, const char *id);
void pn_put_number(pn_inp_writer *out, pn_measure measure, double value);
void pn_put_time(pn_inp_writer *out, double seconds);
/* End the line. `comment` may be NULL. */
void pn_put_end(pn_inp_writer *out, const char *comment);
/* Each writes free text on as many whole lines as it takes, which stay within their section. */
void pn_put_title(pn_inp_writer *out, pn_slice text);
void pn_put_comment(pn_inp_writer *out, const char *start, const char *text);
/* The kept lines of one section. */
void pn_put_kept(pn_inp_writer *out, const char *section);

void pn_put_controls(pn_inp_writer *out);
void pn_put_rules(pn_inp_writer *out);
void pn_put_energy(pn_inp_writer *out);
void pn_put_times(pn_inp_writer *out);
void pn_put_options(pn_inp_writer *out);

#endif
