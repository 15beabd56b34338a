/* The words and units of INP files, for reading and for writing. */
#ifndef PN_INP_DIALECT_H
#define PN_INP_DIALECT_H

#include "parse/text/text.h"

/* The least gap between the two pressures of pressure-dependent demand, in the file's unit. */
#define PN_INP_PRESSURE_GAP 0.1

/* What one of a file's numbers is in SI. */
typedef struct {
    double of[PN_QUANTITIES]; /* by pn_quantity */
    double emitter, leak;
    bool metric;
} pn_inp_scales;

/* For a network whose units, conventions and water are those of an INP file. */
pn_inp_scales pn_inp_scales_of(const pn_network *net);

/* Places among the flow words. Those from LPS on are metric. */
enum { PN_INP_GPM = 1, PN_INP_LPS = 5, PN_INP_CMS = 10 };
/* And among the pressure words. */
enum { PN_INP_KPA = 1 };
extern const char *const pn_inp_flow_words[11], *const pn_inp_pressure_words[5];
extern const char *const pn_inp_law_words[3], *const pn_inp_valve_words[7];
extern const char *const pn_inp_status_words[3];

/* The units that go with one of the flow words, and one of the pressure words or PN_NONE. */
pn_units pn_inp_units(pn_index flow, pn_index pressure);

/* The sections whose lines, or some of them, are kept as text. */
enum { PN_INP_FIRST_WHOLLY_KEPT = 3 };
extern const char *const pn_inp_kept_sections[11];
/* Whether an [OPTIONS] or [TIMES] line that starts like this has no bearing on our answers. */
bool pn_inp_is_kept_option(pn_slice line);
bool pn_inp_is_kept_time(pn_slice line);
/* The item at `*at`, with any quotation marks, and move past it. It is empty at the line's end. */
pn_slice pn_inp_next_item(const char **at);
/* Whether a range of ids holds this one: by number if both ends start with one, or else as text. */
bool pn_inp_in_range(const char *first, const char *last, const char *id);

bool pn_inp_has_least_gap(const pn_network *net);
/* Whether the pressures of pressure-dependent demand are other than either format's defaults. */
bool pn_inp_states_pressures(const pn_network *net);

/* EPANET knows a keyword by its first letters. */
pn_index pn_inp_find(pn_slice item, const char *const *stems, pn_index count);

#endif
