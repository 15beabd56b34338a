/* Networks in YAML. The calls are those of parse/inp/format.h. */
#ifndef PN_YAML_FORMAT_H
#define PN_YAML_FORMAT_H

#include "parse/text/text.h"

pn_network *pn_yaml_read(const pn_text *text, pn_faults *faults);
void pn_yaml_write(const pn_network *net, FILE *file, pn_faults *faults);

#endif
