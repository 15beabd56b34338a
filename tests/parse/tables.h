/* A small network, and tables to read into it. */
#ifndef TESTS_TABLES_H
#define TESTS_TABLES_H

#include "tests/parse/reading.h"

#define NETWORK                                                                                    \
    "year: 2026\n"                                                                                 \
    "nodes: {R: {type: reservoir, head: 9}, A: {demand: 1}, B: {},\n"                              \
    "        T: {type: tank, level: 1, max_level: 2, diameter: 3}}\n"                              \
    "defaults: {pipes: {length: 9, diameter: 99, c: 99}}\n"                                        \
    "pipes: {P1: {from: A, to: B}, '007': {from: B, to: T}}\n"                                     \
    "pumps: {U: {from: R, to: A, power: 1}}\n"                                                     \
    "valves: {V: {from: A, to: B, type: prv, diameter: 99, setting: 9}}\n"

static inline pn_status load_assets(const char *text)
{
    read_or_fail(NETWORK);
    return pn_network_load_assets(net, scratch_file("assets.csv", text), messages);
}

static inline const pn_link_detail *details_of(const char *id)
{
    return pn_link_details(link_named(id));
}

static inline pn_status load_scenarios(const char *text)
{
    read_or_fail(NETWORK);
    return pn_network_load_scenarios(net, scratch_file("scenarios", text), messages);
}

static inline const pn_change *changes_of(pn_index scenario, const char *name, pn_index count)
{
    assert_string_equal(net->scenarios.at[scenario].name, name);
    assert_int_equal(net->scenarios.at[scenario].change_count, count);
    return &net->changes.at[net->scenarios.at[scenario].first_change];
}

#endif
