/* The readers and writers of networks. Each reports to `faults`. */
#ifndef PN_FORMATS_H
#define PN_FORMATS_H

#include "parse/text.h"

/* Each returns the network as far as it could be read, unchecked, or NULL. */
pn_network *pn_inp_read(const pn_text *text, pn_faults *faults);
pn_network *pn_yaml_read(const pn_text *text, pn_faults *faults);

/* Each takes a network that has passed its check. */
void pn_inp_write(const pn_network *net, FILE *file, pn_faults *faults, pn_log *log);
void pn_yaml_write(const pn_network *net, FILE *file, pn_faults *faults);

/* A file that may be a workbook, and what its user has said of it. */
typedef struct {
    pn_text text; /* of a workbook: its bytes as they are */
    bool is_workbook;
    const char *sheet;         /* or NULL */
    const pn_options *options; /* or NULL */
} pn_table_file;

/* As pn_text_read. */
pn_status pn_table_file_read(FILE *in, pn_table_file *file, pn_faults *faults, pn_log *log);

/* Each changes the network only if the file has no error. */
typedef void pn_table_reader(pn_network *net, const pn_table_file *file, pn_faults *faults);
pn_table_reader pn_assets_read, pn_scenarios_read;
/* Whether the options' columns and codes are well formed: PN_OK or PN_BAD_ARGUMENT. */
pn_status pn_assets_check_options(const pn_network *net, const pn_options *options, pn_log *log);

/* Whether some line opens a section of an INP file. */
bool pn_inp_recognise(const pn_text *text);

#endif
