/* Each line is the text of a control and of a rule, and a new id. Whatever is accepted can be read
 * back, and the network stays sound. */
#include "tests/fuzz/fuzz.h"

static const char network[] =
    "nodes: {R: {type: reservoir, head: 9}, A: {demand: 1}, B: {}, C: {},\n"
    "        tower: {type: tank, level: 1, max_level: 2, diameter: 3}}\n"
    "defaults: {pipes: {length: 9, diameter: 99, c: 99}}\n"
    "pipes: {p3: {from: A, to: B}, p5: {from: B, to: tower}}\n"
    "pumps: {duty: {from: R, to: A, power: 1}}\n"
    "valves: {v1: {from: A, to: B, type: prv, diameter: 99, setting: 9}}\n"
    "inp: {quality: [C 1, 1 9 2], labels: [1 2 x C], report: [NODES C A C], tags: [LINK p3 x]}\n";

static void try_control(pn_network *net, pn_control_kind kind, const char *text)
{
    pn_log *log = pn_log_create();
    const pn_index before = pn_control_count(net, kind), actions = net->actions.count;
    const pn_status status = pn_control_add(net, kind, text, log);
    require_sound_messages(status, log);
    require(pn_control_count(net, kind) == before + (status == PN_OK), "one is added or none", log);
    require(status == PN_OK || net->actions.count == actions, "a refusal changes nothing", log);
    if (status == PN_OK) {
        const size_t size = pn_control_text(net, kind, before, NULL, 0) + 1;
        char *again = malloc(size);
        pn_control_text(net, kind, before, again, size);
        require(pn_control_add(net, kind, again, log) == PN_OK, "its text can be read", log);
        require(pn_control_remove(net, kind, before) == PN_OK, "it can be removed", log);
        free(again);
    }
    pn_log_free(log);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    pn_network *net = read_network(network, sizeof network - 1, PN_FORMAT_YAML, true), *copy = NULL;
    char *text = strndup((const char *)data, size), *rest = NULL;
    try_control(net, PN_RULE_CONTROL, text);
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        const char *end = line + strlen(line);
        try_control(net, PN_SIMPLE_CONTROL, line);
        try_control(net, PN_RULE_CONTROL, line);
        if (pn_first_malformed(line, end) == end) {
            pn_node_rename(net, 3, line, NULL);
            pn_link_rename(net, 0, line, NULL);
        }
    }
    pn_node_remove(net, 3, NULL);
    pn_link_remove(net, 0, NULL);
    require(pn_network_copy(net, &copy) == PN_OK, "it can be copied", NULL);
    pn_network_free(net);
    write_and_read_back(copy, PN_FORMAT_YAML);
    write_and_read_back(copy, PN_FORMAT_INP);
    pn_network_free(copy);
    free(text);
    return 0;
}
