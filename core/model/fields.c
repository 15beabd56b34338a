/* Reading and changing a network's values by field. pn_network_check judges the result. */
#include "core/model/network.h"

#include <math.h>
#include <string.h>

static pn_node *node_at(const pn_network *net, pn_index node)
{
    return node >= 0 && node < net->nodes.count ? &net->nodes.at[node] : NULL;
}

static pn_link *link_at(const pn_network *net, pn_index link)
{
    return link >= 0 && link < net->links.count ? &net->links.at[link] : NULL;
}

static pn_status changed(pn_network *net)
{
    pn_network_touch(net);
    return PN_OK;
}

static pn_status store(pn_network *net, double *slot, double value, bool may_be_absent)
{
    if (!slot || isinf(value) || (isnan(value) && !may_be_absent))
        return PN_BAD_ARGUMENT;
    *slot = value;
    return changed(net);
}

/* ---- The network ---- */

const char *pn_network_title(const pn_network *net)
{
    return net->title ? net->title : "";
}

pn_law pn_network_law(const pn_network *net)
{
    return net->law;
}

pn_status pn_network_set_law(pn_network *net, pn_law law)
{
    if ((unsigned)law > PN_MANNING)
        return PN_BAD_ARGUMENT;
    net->law = law;
    return changed(net);
}

static const size_t network_offsets[] = {
    [PN_NETWORK_DEMAND_MULTIPLIER] = offsetof(pn_network, demand_multiplier),
    [PN_NETWORK_TEMPERATURE] = offsetof(pn_network, temperature),
    [PN_NETWORK_YEAR] = offsetof(pn_network, year),
    [PN_NETWORK_DURATION] = offsetof(pn_network, times.duration),
    [PN_NETWORK_HYDRAULIC_STEP] = offsetof(pn_network, times.hydraulic_step),
    [PN_NETWORK_REPORT_STEP] = offsetof(pn_network, times.report_step),
    [PN_NETWORK_MIN_PRESSURE] = offsetof(pn_network, limits.pressure.low),
    [PN_NETWORK_MAX_PRESSURE] = offsetof(pn_network, limits.pressure.high),
    [PN_NETWORK_MIN_VELOCITY] = offsetof(pn_network, limits.velocity.low),
    [PN_NETWORK_MAX_VELOCITY] = offsetof(pn_network, limits.velocity.high),
    [PN_NETWORK_MAX_GRADIENT] = offsetof(pn_network, limits.max_gradient)};

double pn_network_get(const pn_network *net, pn_network_field field)
{
    if ((size_t)field >= (size_t)PN_LENGTH_OF(network_offsets))
        return NAN;
    return *(const double *)((const char *)net + network_offsets[field]);
}

pn_status pn_network_set(pn_network *net, pn_network_field field, double value)
{
    if ((size_t)field >= (size_t)PN_LENGTH_OF(network_offsets))
        return PN_BAD_ARGUMENT;
    return store(net, (double *)((char *)net + network_offsets[field]), value,
                 field == PN_NETWORK_YEAR || field >= PN_NETWORK_MIN_PRESSURE);
}

/* ---- Nodes ---- */

pn_index pn_node_count(const pn_network *net)
{
    return net->nodes.count;
}

pn_index pn_node_find(const pn_network *net, const char *id)
{
    return id ? pn_names_find(&net->node_names, id, strlen(id)) : PN_NONE;
}

const char *pn_node_id(const pn_network *net, pn_index node)
{
    return node_at(net, node) ? net->nodes.at[node].id : NULL;
}

pn_node_type pn_node_type_of(const pn_network *net, pn_index node)
{
    return node_at(net, node) ? net->nodes.at[node].type : PN_JUNCTION;
}

static double *node_slot(pn_node *node, pn_node_field field)
{
    pn_tank *tank = node->tank;
    switch (field) {
    case PN_NODE_ELEVATION: return &node->elevation;
    case PN_NODE_HEAD: return node->type == PN_RESERVOIR ? &node->elevation : NULL;
    case PN_NODE_LEVEL: return tank ? &tank->level : NULL;
    case PN_NODE_MIN_LEVEL: return tank ? &tank->min_level : NULL;
    case PN_NODE_MAX_LEVEL: return tank ? &tank->max_level : NULL;
    case PN_NODE_DIAMETER: return tank ? &tank->diameter : NULL;
    case PN_NODE_EMITTER: return node->type == PN_JUNCTION ? &node->emitter : NULL;
    case PN_NODE_X: return &node->at.x;
    case PN_NODE_Y: return &node->at.y;
    default: return NULL;
    }
}

double pn_node_get(const pn_network *net, pn_index node, pn_node_field field)
{
    pn_node *found = node_at(net, node);
    if (!found)
        return NAN;
    if (field == PN_NODE_AIR_VALVE)
        return found->air_valve;
    if (field == PN_NODE_DEMAND) {
        double sum = 0.0;
        for (pn_index i = found->demand; i != PN_NONE; i = net->demands.at[i].next)
            sum += net->demands.at[i].base;
        return sum;
    }
    const double *slot = node_slot(found, field);
    return slot ? *slot : NAN;
}

static pn_status set_demand(pn_network *net, pn_index node, double base)
{
    pn_index first = net->nodes.at[node].demand;
    if (first == PN_NONE &&
        pn_network_new_demand(net, node, (pn_demand){.pattern = PN_NONE}, &first) != PN_OK)
        return PN_NO_MEMORY;
    net->demands.at[first].base = base;
    net->demands.at[first].next = PN_NONE;
    return changed(net);
}

pn_status pn_node_set(pn_network *net, pn_index node, pn_node_field field, double value)
{
    pn_node *found = node_at(net, node);
    if (!found)
        return PN_BAD_ARGUMENT;
    if (field != PN_NODE_DEMAND && field != PN_NODE_AIR_VALVE)
        return store(net, node_slot(found, field), value, field == PN_NODE_X || field == PN_NODE_Y);
    if (found->type != PN_JUNCTION || !isfinite(value))
        return PN_BAD_ARGUMENT;
    if (field == PN_NODE_DEMAND)
        return set_demand(net, node, value);
    found->air_valve = value != 0.0;
    return changed(net);
}

/* ---- Links ---- */

pn_index pn_link_count(const pn_network *net)
{
    return net->links.count;
}

pn_index pn_link_find(const pn_network *net, const char *id)
{
    return id ? pn_names_find(&net->link_names, id, strlen(id)) : PN_NONE;
}

const char *pn_link_id(const pn_network *net, pn_index link)
{
    return link_at(net, link) ? net->links.at[link].id : NULL;
}

pn_link_type pn_link_type_of(const pn_network *net, pn_index link)
{
    return link_at(net, link) ? net->links.at[link].type : PN_PIPE;
}

pn_index pn_link_from(const pn_network *net, pn_index link)
{
    return link_at(net, link) ? net->links.at[link].from : PN_NONE;
}

pn_index pn_link_to(const pn_network *net, pn_index link)
{
    return link_at(net, link) ? net->links.at[link].to : PN_NONE;
}

static double *link_slot(pn_link *link, pn_link_field field)
{
    const bool pipe = link->type == PN_PIPE;
    switch (field) {
    case PN_LINK_LENGTH: return pipe ? &link->length : NULL;
    case PN_LINK_DIAMETER: return link->pump ? NULL : &link->diameter;
    case PN_LINK_C:
    case PN_LINK_K:
    case PN_LINK_N: return pipe ? &link->roughness[field - PN_LINK_C] : NULL;
    case PN_LINK_AGE: return pipe && link->detail ? &link->detail->age : NULL;
    case PN_LINK_MINOR_LOSS: return link->pump ? NULL : &link->minor_loss;
    case PN_LINK_SETTING: return pipe ? NULL : &link->setting;
    case PN_LINK_POWER: return link->pump ? &link->pump->power : NULL;
    default: return NULL;
    }
}

double pn_link_get(const pn_network *net, pn_index link, pn_link_field field)
{
    pn_link *found = link_at(net, link);
    if (found && field == PN_LINK_CHECK_VALVE)
        return found->check_valve;
    const double *slot = found ? link_slot(found, field) : NULL;
    return slot ? *slot : NAN;
}

pn_status pn_link_set(pn_network *net, pn_index link, pn_link_field field, double value)
{
    pn_link *found = link_at(net, link);
    if (!found)
        return PN_BAD_ARGUMENT;
    if (found->type == PN_PIPE && field == PN_LINK_CHECK_VALVE) {
        found->check_valve = value != 0.0;
        return changed(net);
    }
    if (found->type == PN_PIPE && field == PN_LINK_AGE) {
        if (!pn_link_edit_details(net, found))
            return PN_NO_MEMORY;
        found->detail->laid = NAN;
    }
    return store(net, link_slot(found, field), value,
                 (field >= PN_LINK_C && field <= PN_LINK_AGE) || field == PN_LINK_POWER);
}

pn_status pn_link_set_status(pn_network *net, pn_index link, pn_link_status status)
{
    pn_link *found = link_at(net, link);
    if (!found || (unsigned)status > PN_ACTIVE ||
        (status == PN_ACTIVE && (found->type == PN_PIPE || found->type == PN_PUMP)))
        return PN_BAD_ARGUMENT;
    found->status = status;
    return changed(net);
}

pn_status pn_link_set_material(pn_network *net, pn_index link, const char *material)
{
    pn_link *found = link_at(net, link);
    const pn_index index = material ? pn_material_find(net, material) : PN_NONE;
    if (!found || found->type != PN_PIPE || (material && index == PN_NONE))
        return PN_BAD_ARGUMENT;
    if (!pn_link_edit_details(net, found))
        return PN_NO_MEMORY;
    found->detail->material = index;
    return changed(net);
}

static pn_index *curve_slot(pn_link *link, pn_curve_kind kind)
{
    pn_pump *pump = link->pump;
    pn_link_detail *detail = link->detail;
    switch (kind) {
    case PN_CURVE_HEAD: return pump ? &pump->head_curve : NULL;
    case PN_CURVE_EFFICIENCY: return pump ? &pump->efficiency_curve : NULL;
    case PN_CURVE_NPSH: return pump ? &pump->npsh_curve : NULL;
    case PN_CURVE_LOSS: return detail && link->type == PN_GPV ? &detail->curve : NULL;
    case PN_CURVE_OPENING: return detail && link->type == PN_PCV ? &detail->curve : NULL;
    case PN_CURVE_PROFILE: return detail && link->type == PN_PIPE ? &detail->profile : NULL;
    case PN_CURVE_VERTICES: return detail ? &detail->vertices : NULL;
    default: return NULL;
    }
}

/* The link gets a curve of its own, since others may share its present one. */
pn_status pn_link_set_curve(pn_network *net, pn_index link, pn_curve_kind kind,
                            const pn_point *points, pn_index count)
{
    pn_link *found = link_at(net, link);
    if (found && !pn_link_edit_details(net, found))
        return PN_NO_MEMORY;
    pn_index *slot = found ? curve_slot(found, kind) : NULL;
    if (!slot || !points || count < 1)
        return PN_BAD_ARGUMENT;
    pn_curve curve = {.kind = kind};
    if (!PN_RESERVE(net->curves, net->curves.count + 1) || !PN_RESERVE(curve.points, count))
        return PN_NO_MEMORY;
    for (; curve.points.count < count; curve.points.count++)
        curve.points.at[curve.points.count] = points[curve.points.count];
    *slot = net->curves.count;
    net->curves.at[net->curves.count++] = curve;
    return changed(net);
}

pn_index pn_link_curve(const pn_network *net, pn_index link, pn_curve_kind kind,
                       const pn_point **points)
{
    pn_link *found = link_at(net, link);
    const pn_index *slot = found ? curve_slot(found, kind) : NULL;
    const pn_curve *curve = slot && *slot != PN_NONE ? &net->curves.at[*slot] : NULL;
    *points = curve ? curve->points.at : NULL;
    return curve ? curve->points.count : 0;
}
