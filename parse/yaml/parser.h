/* libyaml's events, taken one value at a time. The entries of a long section are taken, read and
 * dropped in turn; only small sections and anchored values are held. */
#ifndef PN_PARSER_H
#define PN_PARSER_H

#include "parse/text/text.h"

#include <yaml.h>

enum {
    PN_MOST_NESTING = 32,
    PN_MOST_VALUES_HELD = 20000000,
    /* Aliases may stand for this many values, and this many more for each byte of the file. */
    PN_ALIAS_ALLOWANCE = 1000000,
    PN_ALIAS_ALLOWANCE_PER_BYTE = 4
};

typedef enum { PN_SCALAR, PN_LIST_VALUE, PN_MAP_VALUE } pn_value_kind;

/* A map's children are keys and values by turns. Aliases and merge keys are already resolved. */
typedef struct {
    uint8_t kind, depth;
    bool plain, merged;
    pn_index child, sibling;
    pn_index text, length;
    pn_index weight; /* the values that it stands for, with its aliases written out */
    pn_place place;
} pn_value;

typedef struct {
    pn_faults *faults;
    const pn_text *text;
    yaml_parser_t parser;
    yaml_event_t event; /* the next one */
    bool broken;        /* by a fault that ends the reading */
    PN_LIST_OF(pn_value) values;
    PN_LIST_OF(char) letters;
    pn_index values_held, letters_held;
    pn_names anchor_names;
    PN_LIST_OF(pn_index) anchors;
    pn_arena arena;
    int64_t alias_allowance;
} pn_events;

/* Start at the document's first value. pn_events_close must follow. */
void pn_events_open(pn_events *events, const pn_text *text, pn_faults *faults);
void pn_events_close(pn_events *events);
/* Take the next value whole. PN_NONE once the reading is broken. */
pn_index pn_events_take(pn_events *events);
/* Step into the next value, if it is of this kind and has no anchor. */
bool pn_events_enter(pn_events *events, pn_value_kind kind);
/* Step out, if the collection ends here or the reading is broken. */
bool pn_events_leave(pn_events *events);
/* Hold all that has been taken so far; or drop what has been taken since. */
void pn_events_hold(pn_events *events);
void pn_events_drop(pn_events *events);
/* After the document's value: whether the file ends soundly. */
bool pn_events_finish(pn_events *events);
/* Take the document's value whole, and finish. NULL if the reading is broken. */
const pn_value *pn_events_take_all(pn_events *events);

/* Pointers to values and texts last until the next one is taken. */
static inline const pn_value *pn_value_at(const pn_events *events, pn_index index)
{
    return index == PN_NONE ? NULL : &events->values.at[index];
}

static inline const pn_value *pn_value_child(const pn_events *events, const pn_value *value)
{
    return pn_value_at(events, value->child);
}

static inline const pn_value *pn_value_next(const pn_events *events, const pn_value *value)
{
    return pn_value_at(events, value->sibling);
}

static inline const pn_value *pn_value_next_key(const pn_events *events, const pn_value *key)
{
    return pn_value_next(events, pn_value_next(events, key));
}

/* Terminated. Empty for a collection. */
static inline pn_slice pn_value_text(const pn_events *events, const pn_value *value)
{
    return value->kind == PN_SCALAR
               ? (pn_slice){events->letters.at + value->text, (size_t)value->length}
               : (pn_slice){"", 0};
}

/* A collection's children. */
static inline pn_index pn_value_count(const pn_value *value)
{
    return value->kind == PN_SCALAR ? 0 : value->length;
}

/* Nothing at all, ~ or null. */
bool pn_value_is_null(const pn_events *events, const pn_value *value);
bool pn_value_is_merge(const pn_events *events, const pn_value *key);

#endif
