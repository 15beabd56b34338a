/* Writing YAML through libyaml's emitter, which does the quoting and escaping. */
#ifndef PN_YAML_WRITER_H
#define PN_YAML_WRITER_H

#include "parse/text/text.h"
#include "parse/yaml/keys.h"

#include <yaml.h>

typedef struct {
    yaml_emitter_t emitter;
    const pn_network *net;
    pn_network *blank; /* what a file that says nothing means, with an element of each type */
    pn_faults *faults;
    double scale[PN_QUANTITIES];
    PN_LIST_OF(char) sentence;
    bool failed;
} pn_yaml_writer;

typedef enum { PN_ON_LINES, PN_ON_ONE_LINE } pn_layout;

/* A number in the file's unit, with its sign of per cent or of time: pn_yaml_figure(...).text */
pn_shown pn_yaml_figure(const pn_yaml_writer *out, pn_measure measure, double value);

/* The caller then gives the emitter its output. */
void pn_emit_start(pn_yaml_writer *out);
void pn_emit_finish(pn_yaml_writer *out);
void pn_emit_map(pn_yaml_writer *out, pn_layout layout);
void pn_emit_list(pn_yaml_writer *out, pn_layout layout);
void pn_emit_map_end(pn_yaml_writer *out);
void pn_emit_list_end(pn_yaml_writer *out);
/* A key, keyword or number. */
void pn_emit_word(pn_yaml_writer *out, const char *word);
/* An id or a title, quoted if any program might take it for something other than text. */
void pn_emit_text(pn_yaml_writer *out, const char *text);
void pn_emit_number(pn_yaml_writer *out, pn_measure measure, double value);
void pn_emit_points(pn_yaml_writer *out, const pn_axes *axes, const pn_point *points,
                    pn_index count);
/* A curve's id, or else its points. */
void pn_emit_curve(pn_yaml_writer *out, pn_index curve);

/* A record's parts, beside those of a blank one. */
typedef struct {
    const char *own[PN_PARTS], *blank[PN_PARTS];
} pn_compared;

/* A key that needs no code of its own, if it is required or differs from the blank record's. */
void pn_emit_key(pn_yaml_writer *out, const pn_key *key, const pn_compared *record);
/* The same for all of a table's keys that suit the type, of the map or of the rest. */
void pn_emit_keys(pn_yaml_writer *out, const pn_keys *keys, unsigned type,
                  const pn_compared *record, bool of_map);
/* All the keys of a record that has one part. */
void pn_emit_record(pn_yaml_writer *out, const pn_keys *keys, const void *own, const void *blank);

void pn_emit_control(pn_yaml_writer *out, pn_index index);
void pn_emit_rule(pn_yaml_writer *out, pn_index index);

#endif
