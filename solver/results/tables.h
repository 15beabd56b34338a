/* The tables behind pn_state_report. Each is unfinished, as pn_table_put_inner takes it. */
#ifndef PN_TABLES_H
#define PN_TABLES_H

#include "core/pressnet.h"

pn_table *pn_summary_table(const pn_state *state);
pn_table *pn_residual_table(double head, double flow);
/* Only those among the options' ids, if there are any, in the network's order. */
pn_table *pn_node_table(const pn_state *state);
pn_table *pn_link_table(const pn_state *state);
/* The duty of every pump. */
pn_table *pn_pump_table(const pn_state *state);

/* The law that the state solves under. */
pn_law pn_state_law(const pn_state *state);

#endif
