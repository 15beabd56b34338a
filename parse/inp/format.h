/* EPANET's INP files. Each call reports to `faults`. */
#ifndef PN_INP_FORMAT_H
#define PN_INP_FORMAT_H

#include "parse/text/text.h"

/* Whether some line opens a section of an INP file. */
bool pn_inp_recognise(const pn_text *text);
/* The network as far as it could be read, unchecked, or NULL. */
pn_network *pn_inp_read(const pn_text *text, pn_faults *faults);
/* The network must have passed its check. */
void pn_inp_write(const pn_network *net, FILE *file, pn_faults *faults, pn_log *log);

#endif
