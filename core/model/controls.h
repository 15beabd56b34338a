/* Simple controls and rules, as data. solver/time/ acts on them. */
#ifndef PN_CONTROLS_H
#define PN_CONTROLS_H

#include "core/base/log.h"

/* Give a link a status, or else a setting, which also opens a pump and activates a valve.
 * Opening a pump gives it full speed under EPANET's conventions, otherwise its own `speed`. */
typedef struct {
    pn_index link;
    pn_link_status status;
    double setting; /* NAN: use `status` */
} pn_action;

typedef enum { PN_WHEN_ABOVE, PN_WHEN_BELOW, PN_AT_TIME, PN_AT_CLOCK } pn_trigger;

typedef struct {
    pn_action action;
    pn_trigger trigger;
    pn_index node; /* PN_NONE for the two timed triggers */
    double value;  /* m above the node's elevation, s from the start, or s after midnight */
    bool disabled;
    pn_place place;
} pn_control;

typedef enum {
    PN_OF_TIME, /* of the system: `element` is PN_NONE */
    PN_OF_CLOCK,
    PN_OF_SYSTEM_DEMAND,
    PN_OF_DEMAND, /* of a node */
    PN_OF_HEAD,
    PN_OF_PRESSURE,
    PN_OF_LEVEL,
    PN_OF_FILL_TIME,
    PN_OF_DRAIN_TIME,
    PN_OF_FLOW, /* of a link; the flow's size */
    PN_OF_STATUS,
    PN_OF_SETTING
} pn_subject;

typedef enum { PN_EQUAL, PN_UNEQUAL, PN_BELOW, PN_AT_MOST, PN_ABOVE, PN_AT_LEAST } pn_relation;

/* OR binds tighter than AND: "a OR b AND c" is "(a OR b) AND c". */
typedef struct {
    bool joined_by_or; /* to the premise before */
    pn_subject subject;
    pn_index element;
    pn_relation relation;
    double value;
    pn_link_status status; /* for PN_OF_STATUS */
} pn_premise;

/* Its parts are runs of the network's premises and actions; the ELSE actions follow the THEN. */
typedef struct {
    const char *id;
    pn_index first_premise, premise_count;
    pn_index first_action, then_count, else_count;
    double priority;
    bool disabled;
    pn_place place;
} pn_rule;

/* Within which a premise's values are equal: a thousandth of the unit that the file states it in.
 */
double pn_premise_margin(const pn_network *net, const pn_premise *premise);
/* The value at which it turns true or false. EPANET widens < and > by the margin, and narrows <=
 * and >= by it. */
double pn_premise_edge(const pn_network *net, const pn_premise *premise);
/* Whether two actions on a link do the same. */
bool pn_actions_agree(const pn_action *a, const pn_action *b);
/* For a message, such as "closing pump P" or "setting PRV V to 30 m": pn_action_words(...).text */
typedef struct {
    char text[160];
} pn_action_phrase;
pn_action_phrase pn_action_words(const pn_network *net, const pn_action *action);

#endif
