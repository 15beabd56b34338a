/* Reading an INP file: the state, the items of a line, and what reads each section's lines. */
#ifndef PN_INP_READER_H
#define PN_INP_READER_H

#include "parse/inp/dialect.h"
#include "parse/text/builder.h"

typedef enum {
    PN_OUTSIDE_RULE,
    PN_RULE_NAMED,
    PN_IN_IF,
    PN_IN_THEN,
    PN_IN_ELSE,
    PN_RULE_ENDED,
    PN_RULE_BROKEN
} pn_rule_stage;

typedef struct {
    const char *start, *end;
    PN_LIST_OF(pn_slice) items;
    pn_slice comment;
} pn_inp_row;

typedef struct {
    pn_builder build;
    pn_network *net;
    pn_faults *faults;
    pn_inp_scales scale;

    /* The line in hand. */
    const char *section;
    int32_t line;
    const pn_inp_row *row;
    struct {
        const pn_slice *at;
        pn_index count;
    } items;

    /* Options that mean nothing until all have been read, as written. */
    pn_index flow_word, pressure_word;
    double viscosity;
    pn_slice default_pattern;
    pn_place required_place;

    int title_lines;
    bool said_quality;
    pn_index next_node;        /* most files list coordinates in the order of the nodes */
    pn_index *last_demands;    /* by node, from [DEMANDS] */
    PN_LIST_OF(double) depths; /* by node: the level of a tank that became a reservoir */
    int64_t range_work;        /* links visited for ranges in [STATUS] */
    pn_rule_stage rule_stage;
} pn_inp;

/* Split the line at `at` into items and a comment. False if memory ran out. */
bool pn_inp_split(pn_inp_row *row, const char *at);

/* Whether an item is a number. */
bool pn_inp_scan(pn_slice item, double *value);

/* Space, NUL, tab, vertical tab, form feed, carriage return and the end-of-file mark of DOS. */
static inline bool pn_inp_is_blank(char c)
{
    const uint64_t blanks = 1ULL << ' ' | 1U | 1U << 9 | 7U << 11 | 1U << 26;
    return (unsigned char)c <= ' ' && blanks >> c & 1;
}

/* An empty slice past the last item. */
static inline pn_slice pn_inp_item(const pn_inp *in, pn_index item)
{
    return item < in->items.count ? in->items.at[item] : (pn_slice){"", 0};
}

static inline bool pn_inp_is(const pn_inp *in, pn_index item, const char *stem)
{
    return pn_starts_with(pn_inp_item(in, item), stem);
}

pn_place pn_inp_place(const pn_inp *in, pn_index item);
/* From an item to the end of the last one, as written. */
pn_slice pn_inp_rest(const pn_inp *in, pn_index item);
bool pn_inp_is_number(const pn_inp *in, pn_index item);

/* Each of these gives an error if the item is missing or wrong, and then changes nothing. */
bool pn_inp_value(pn_inp *in, pn_index item, const char *name, pn_measure measure, double *value);
/* The item and its unit word, in seconds with any fraction. */
bool pn_inp_time(pn_inp *in, pn_index item, const char *name, double *seconds);
pn_index pn_inp_keyword(pn_inp *in, pn_index item, const char *name, const char *const *stems,
                        pn_index count);
#define PN_INP_KEYWORD(in, item, name, stems)                                                      \
    pn_inp_keyword(in, item, name, stems, PN_LENGTH_OF(stems))
pn_index pn_inp_node(pn_inp *in, pn_index item);
pn_index pn_inp_link(pn_inp *in, pn_index item);
pn_index pn_inp_pattern(pn_inp *in, pn_index item);
pn_index pn_inp_curve(pn_inp *in, pn_index item, pn_curve_kind kind);
/* OPEN, CLOSED, ACTIVE or a setting for the link. */
bool pn_inp_action(pn_inp *in, pn_index item, pn_index link, pn_action *action);

void pn_inp_old_spelling(pn_inp *in, pn_index item, const char *modern);
void pn_inp_keep(pn_inp *in);

typedef void pn_inp_line(pn_inp *in);
pn_inp_line pn_inp_title, pn_inp_option, pn_inp_times, pn_inp_energy, pn_inp_quality;
pn_inp_line pn_inp_pattern_line, pn_inp_curve_line;
pn_inp_line pn_inp_junction, pn_inp_store, pn_inp_demand, pn_inp_emitter;
pn_inp_line pn_inp_pipe, pn_inp_pump, pn_inp_valve, pn_inp_status, pn_inp_leakage;
pn_inp_line pn_inp_control, pn_inp_rule;
pn_inp_line pn_inp_coordinates, pn_inp_vertex, pn_inp_tag;

void pn_inp_set_defaults(pn_inp *in);
void pn_inp_settle_options(pn_inp *in);
void pn_inp_end_rule(pn_inp *in);
void pn_inp_add_unused_curves(pn_inp *in);

#endif
