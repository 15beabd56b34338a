/* The sections about nodes. */
#include "parse/inp/reader.h"

static pn_index index_of(const pn_inp *in, const pn_node *node)
{
    return (pn_index)(node - in->net->nodes.at);
}

/* A base demand at `item`, and perhaps its pattern after it. */
static pn_demand read_demand(pn_inp *in, pn_index item)
{
    pn_demand demand = {.pattern = PN_NONE};
    if (pn_inp_value(in, item, "demand", PN_ANY_FLOW, &demand.base) &&
        pn_inp_item(in, item + 1).length)
        demand.pattern = pn_inp_pattern(in, item + 1);
    return demand;
}

void pn_inp_junction(pn_inp *in)
{
    pn_node *node = pn_build_node(&in->build, in->items.at[0], PN_JUNCTION, pn_inp_place(in, 0));
    if (!node || in->items.count < 2)
        return;
    pn_inp_value(in, 1, "elevation", PN_ANY_HEIGHT, &node->elevation);
    if (in->items.count < 3)
        return;
    const pn_demand demand = read_demand(in, 2);
    pn_index last = PN_NONE;
    if (demand.base != 0.0 || demand.pattern != PN_NONE)
        pn_allocated(in->faults,
                     pn_network_new_demand(in->net, index_of(in, node), demand, &last) == PN_OK);
}

static void read_tank(pn_inp *in, pn_tank *tank)
{
    static const char *const answers[] = {"NO", "YES"};
    if (!pn_inp_value(in, 2, "initial level", PN_ANY_DEPTH, &tank->level) ||
        !pn_inp_value(in, 3, "minimum level", PN_ANY_DEPTH, &tank->min_level) ||
        !pn_inp_value(in, 4, "maximum level", PN_ANY_DEPTH, &tank->max_level) ||
        !pn_inp_value(in, 5, "diameter", PN_ANY_DEPTH, &tank->diameter))
        return;
    if (in->items.count > 6)
        pn_inp_value(in, 6, "minimum volume", PN_ANY_VOLUME, &tank->min_volume);
    if (pn_inp_item(in, 7).length && !pn_inp_is(in, 7, "*"))
        tank->volume_curve = pn_inp_curve(in, 7, PN_CURVE_VOLUME);
    if (in->items.count > 8)
        tank->overflow = PN_INP_KEYWORD(in, 8, "overflow", answers) == 1;
}

/* EPANET holds the level of a tank of no diameter still. */
static void hold_level(pn_inp *in, pn_node *node)
{
    const double level = node->tank->level;
    if (node->tank->volume_curve == PN_NONE)
        pn_remark(in->faults, PN_WARNING, "value-assumed", pn_inp_place(in, 5),
                  "its diameter is 0, so it is read as a reservoir at its initial level");
    else
        pn_remark(in->faults, PN_WARNING, "value-assumed", pn_inp_place(in, 5),
                  "its diameter is 0, so it is read as a reservoir at its initial level and its "
                  "volume curve is ignored, as in EPANET; give it any diameter to use the curve");
    node->elevation += level;
    node->type = PN_RESERVOIR;
    node->tank = NULL;
    while (in->depths.count <= index_of(in, node))
        if (!pn_allocated(in->faults, PN_APPEND(in->depths, 0.0)))
            return;
    in->depths.at[index_of(in, node)] = level;
}

/* The number of items tells a reservoir from a tank, in either section. */
void pn_inp_store(pn_inp *in)
{
    const bool is_tank = in->items.count > 3;
    const pn_index errors = in->faults->errors;
    pn_node *node = pn_build_node(&in->build, in->items.at[0], is_tank ? PN_TANK : PN_RESERVOIR,
                                  pn_inp_place(in, 0));
    if (!node ||
        !pn_inp_value(in, 1, is_tank ? "elevation" : "head", PN_ANY_HEIGHT, &node->elevation))
        return;
    if (is_tank) {
        read_tank(in, node->tank);
        if (node->tank->diameter == 0.0 && in->faults->errors == errors)
            hold_level(in, node);
        return;
    }
    if (strcmp(in->section, "tanks") == 0)
        pn_remark(in->faults, PN_NOTE, "old-spelling", node->place,
                  "it stands in [TANKS] without levels, and is read as a reservoir");
    if (pn_inp_item(in, 2).length)
        node->head_pattern = pn_inp_pattern(in, 2);
}

/* The junction that the line is about, or NULL. */
static pn_node *junction_of_line(pn_inp *in)
{
    const pn_index index = pn_inp_node(in, 0);
    if (index == PN_NONE)
        return NULL;
    pn_node *node = &in->net->nodes.at[index];
    pn_faults_about(in->faults, pn_node_type_names[node->type], node->id);
    if (node->type == PN_JUNCTION)
        return node;
    pn_remark(in->faults, PN_WARNING, "items-skipped", pn_inp_place(in, 0),
              "only a junction can have a line in [%s], so this one is skipped", in->section);
    return NULL;
}

void pn_inp_demand(pn_inp *in)
{
    pn_network *net = in->net;
    const pn_slice id = in->items.at[0];
    if (pn_inp_is(in, 0, "MULT") && pn_names_find(&net->node_names, id.at, id.length) == PN_NONE) {
        pn_inp_old_spelling(in, 0, "the option DEMAND MULTIPLIER");
        pn_inp_value(in, 1, "MULTIPLY", PN_ANY_AMOUNT, &net->demand_multiplier);
        return;
    }
    const pn_node *node = junction_of_line(in);
    if (node && !in->last_demands) {
        in->last_demands = PN_TAKE(&in->faults->arena, pn_index, net->nodes.count);
        for (pn_index i = 0; in->last_demands && i < net->nodes.count; i++)
            in->last_demands[i] = PN_NONE;
    }
    if (!node || !in->last_demands)
        return;
    pn_demand demand = read_demand(in, 1);
    const pn_slice category = pn_trimmed(in->row->comment);
    if (category.length)
        demand.category = pn_build_text(&in->build, category);
    /* The first of these takes the place of the junction's own. */
    pn_index *last = &in->last_demands[index_of(in, node)];
    if (*last == PN_NONE && node->demand != PN_NONE) {
        demand.next = PN_NONE;
        *last = node->demand;
        net->demands.at[*last] = demand;
        return;
    }
    pn_allocated(in->faults, pn_network_new_demand(net, index_of(in, node), demand, last) == PN_OK);
}

void pn_inp_emitter(pn_inp *in)
{
    pn_node *node = junction_of_line(in);
    if (node && pn_inp_value(in, 1, "emitter coefficient", PN_ANY_AMOUNT, &node->emitter))
        node->emitter *= in->scale.emitter;
}
