/* Named sets of changes to a network, and the results wanted from each. */
#ifndef PN_CHANGES_H
#define PN_CHANGES_H

#include "core/base/log.h"
#include "core/model/units.h"

typedef enum {
    PN_CHANGE_YEAR,              /* no element */
    PN_CHANGE_DEMAND_MULTIPLIER, /* no element; on top of the network's own */
    PN_CHANGE_NODE,              /* a junction's DEMAND, a reservoir's HEAD, a tank's LEVEL */
    PN_CHANGE_EXTRA_DEMAND,      /* added to a junction's */
    PN_CHANGE_LINK,              /* SETTING, DIAMETER, C, K or N */
    PN_CHANGE_STATUS
} pn_change_kind;

typedef struct {
    pn_change_kind kind;
    pn_index element;
    pn_node_field node_field;
    pn_link_field link_field;
    pn_link_status status;
    double value;
} pn_change;

/* Its changes are a run of the network's. */
typedef struct {
    const char *name;
    pn_index first_change, change_count;
} pn_scenario;

/* A result to report for every scenario. */
typedef struct {
    bool of_link;
    pn_index element;
    pn_node_field node_field; /* PRESSURE, HEAD or DEMAND */
    pn_link_field link_field; /* FLOW, VELOCITY, HEADLOSS or POWER */
    const pn_unit *unit;      /* NULL: SI in JSON, and the network's unit for people */
} pn_probe;

#endif
