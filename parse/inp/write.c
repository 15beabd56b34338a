/* Writing a network as an INP file, with its sections in an order that EPANET can read. */
#include "parse/inp/format.h"
#include "parse/inp/writer.h"

enum { FACTORS_IN_A_LINE = 8 };

static void put_head(pn_inp_writer *out)
{
    fputs("[TITLE]\n", out->file);
    for (const char *at = out->net->title; at && *at; at += *at == '\n') {
        const size_t length = strcspn(at, "\n");
        pn_put_title(out, (pn_slice){at, length});
        at += length;
    }
    pn_put_kept(out, "title");
    for (pn_index i = 0; i < out->adapted->renamings.count; i++) {
        const pn_renaming *renaming = &out->adapted->renamings.at[i];
        char start[PN_WHY_SIZE];
        pn_format_text(start, sizeof start, " %s %s was ", renaming->kind, renaming->new_id);
        pn_put_comment(out, start, renaming->old_id);
    }
}

static void put_pattern_id(pn_inp_writer *out, pn_index pattern)
{
    if (pattern != PN_NONE)
        pn_put_id(out, out->net->patterns.at[pattern].id);
}

/* ---- Nodes ---- */

static void put_demand(pn_inp_writer *out, const pn_demand *demand)
{
    pn_put_number(out, PN_ANY_FLOW, demand->base);
    put_pattern_id(out, demand->pattern);
}

static void put_tank(pn_inp_writer *out, const pn_tank *tank)
{
    /* A diameter of 0 would make it a reservoir, even with a volume curve. */
    const double diameter = tank->diameter > 0.0 ? tank->diameter : out->scale.of[PN_LENGTH];
    const double values[] = {fmin(fmax(tank->level, tank->min_level), tank->max_level),
                             tank->min_level, tank->max_level, diameter};
    for (pn_index i = 0; i < PN_LENGTH_OF(values); i++)
        pn_put_number(out, PN_ANY_DEPTH, values[i]);
    pn_put_number(out, PN_ANY_VOLUME, tank->min_volume);
    if (tank->volume_curve != PN_NONE || tank->overflow)
        pn_put_id(out,
                  tank->volume_curve == PN_NONE ? "*" : out->net->curves.at[tank->volume_curve].id);
    if (tank->overflow)
        pn_put_word(out, "YES");
}

static void put_nodes(pn_inp_writer *out, pn_node_type type, const char *heading)
{
    const pn_network *net = out->net;
    pn_put_section(out, heading);
    for (const pn_node *node = net->nodes.at; node < net->nodes.at + net->nodes.count; node++) {
        if (node->type != type)
            continue;
        pn_put_id(out, node->id);
        pn_put_number(out, PN_ANY_HEIGHT, node->elevation);
        if (node->demand != PN_NONE && !pn_needs_demand_lines(net, node))
            put_demand(out, &net->demands.at[node->demand]);
        put_pattern_id(out, node->head_pattern);
        if (node->tank)
            put_tank(out, node->tank);
        pn_put_end(out, NULL);
    }
}

static void put_outflows(pn_inp_writer *out)
{
    const pn_network *net = out->net;
    const pn_node *end = net->nodes.at + net->nodes.count;
    pn_put_section(out, "[DEMANDS]\n;Junction Demand Pattern ;Category");
    for (const pn_node *node = net->nodes.at; node < end; node++)
        for (pn_index i = pn_needs_demand_lines(net, node) ? node->demand : PN_NONE; i != PN_NONE;
             i = net->demands.at[i].next) {
            pn_put_id(out, node->id);
            put_demand(out, &net->demands.at[i]);
            pn_put_end(out, net->demands.at[i].category);
        }
    pn_put_section(out, "[EMITTERS]\n;Junction Coefficient");
    for (const pn_node *node = net->nodes.at; node < end; node++)
        if (node->emitter > 0.0) {
            pn_put_id(out, node->id);
            pn_put_number(out, PN_ANY_NUMBER, node->emitter / out->scale.emitter);
            pn_put_end(out, NULL);
        }
}

/* ---- Links ---- */

static void put_pipe(pn_inp_writer *out, const pn_link *pipe)
{
    const pn_law law = out->net->law;
    pn_put_number(out, PN_ANY_LENGTH, pipe->length);
    pn_put_number(out, PN_ANY_BORE, pipe->diameter);
    pn_put_number(out, law == PN_DARCY_WEISBACH ? PN_ANY_K : PN_ANY_NUMBER, pipe->roughness[law]);
    pn_put_number(out, PN_ANY_LOSS, pipe->minor_loss);
    pn_put_word(out, pipe->check_valve ? "CV" : pipe->status == PN_CLOSED ? "CLOSED" : "OPEN");
}

static void put_pump(pn_inp_writer *out, const pn_link *link)
{
    const pn_pump *pump = link->pump;
    pn_put_word(out, pump->head_curve == PN_NONE ? "POWER" : "HEAD");
    if (pump->head_curve == PN_NONE)
        pn_put_number(out, PN_ANY_POWER, pump->power);
    else
        pn_put_id(out, out->net->curves.at[pump->head_curve].id);
    if (link->setting != 1.0) {
        pn_put_word(out, "SPEED");
        pn_put_number(out, PN_ANY_SPEED, link->setting);
    }
    if (pump->speed_pattern != PN_NONE)
        pn_put_word(out, "PATTERN");
    put_pattern_id(out, pump->speed_pattern);
}

static void put_valve(pn_inp_writer *out, const pn_link *valve)
{
    const pn_index curve = pn_link_details(valve)->curve;
    pn_put_number(out, PN_ANY_BORE, valve->diameter);
    pn_put_word(out, pn_inp_valve_words[valve->type - PN_PRV]);
    if (valve->type == PN_GPV)
        pn_put_id(out, out->net->curves.at[curve].id);
    else
        pn_put_number(out, pn_setting_measure(valve->type), valve->setting);
    pn_put_number(out, PN_ANY_LOSS, valve->minor_loss);
    if (valve->type == PN_PCV && curve != PN_NONE)
        pn_put_id(out, out->net->curves.at[curve].id);
}

static void put_links(pn_inp_writer *out, pn_link_type first, pn_link_type last,
                      void put_rest(pn_inp_writer *, const pn_link *), const char *heading)
{
    const pn_network *net = out->net;
    pn_put_section(out, heading);
    for (const pn_link *link = net->links.at; link < net->links.at + net->links.count; link++) {
        if (link->type < first || link->type > last)
            continue;
        pn_put_id(out, link->id);
        pn_put_id(out, net->nodes.at[link->from].id);
        pn_put_id(out, net->nodes.at[link->to].id);
        put_rest(out, link);
        pn_put_end(out, NULL);
    }
}

static void put_link_states(pn_inp_writer *out)
{
    const pn_network *net = out->net;
    const pn_link *end = net->links.at + net->links.count;
    pn_put_section(out, "[LEAKAGE]\n;Pipe   Area    Expansion");
    for (const pn_link *link = net->links.at; link < end; link++) {
        const pn_link_detail *detail = pn_link_details(link);
        if (detail->leak_area + detail->leak_expansion == 0.0)
            continue;
        pn_put_id(out, link->id);
        pn_put_number(out, PN_ANY_NUMBER, detail->leak_area / out->scale.leak);
        pn_put_number(out, PN_ANY_NUMBER, detail->leak_expansion / out->scale.leak);
        pn_put_end(out, NULL);
    }
    pn_put_section(out, "[STATUS]");
    for (const pn_link *link = net->links.at; link < end; link++) {
        const bool held_open = link->status == PN_OPEN && pn_can_be_active(link->type);
        if (link->type == PN_PIPE || (link->status != PN_CLOSED && !held_open))
            continue;
        pn_put_id(out, link->id);
        const bool no_speed =
            link->pump && out->adapted->uses[link - net->links.at].stops_at_no_speed;
        pn_put_word(out, held_open ? "OPEN" : no_speed ? "0" : "CLOSED");
        pn_put_end(out, NULL);
    }
}

/* ---- Tables and the map ---- */

static void put_points(pn_inp_writer *out, const char *id, pn_curve_kind kind,
                       const pn_point *points, pn_index count)
{
    for (pn_index i = 0; i < count; i++) {
        pn_put_id(out, id);
        pn_put_number(out, pn_curve_axes[kind].x, points[i].x);
        pn_put_number(out, pn_curve_axes[kind].y, points[i].y);
        pn_put_end(out, NULL);
    }
}

static void put_tables(pn_inp_writer *out)
{
    const pn_network *net = out->net;
    pn_put_section(out, "[PATTERNS]");
    for (pn_index i = 0; i < net->patterns.count; i++) {
        const pn_pattern *pattern = &net->patterns.at[i];
        const pn_index count = pattern->factors.count ? pattern->factors.count : 1;
        for (pn_index j = 0; j < count; j++) {
            if (j % FACTORS_IN_A_LINE == 0)
                pn_put_id(out, pattern->id);
            pn_put_number(out, PN_ANY_NUMBER,
                          pattern->factors.count ? pattern->factors.at[j] : 1.0);
            if (j == count - 1 || (j + 1) % FACTORS_IN_A_LINE == 0)
                pn_put_end(out, NULL);
        }
    }
    pn_put_section(out, "[CURVES]");
    for (const pn_curve *curve = net->curves.at; curve < net->curves.at + net->curves.count;
         curve++)
        if (curve->id)
            put_points(out, curve->id, curve->kind, curve->points.at, curve->points.count);
}

static void put_map(pn_inp_writer *out)
{
    const pn_network *net = out->net;
    pn_put_section(out, "[COORDINATES]");
    for (const pn_node *node = net->nodes.at; node < net->nodes.at + net->nodes.count; node++)
        put_points(out, node->id, PN_CURVE_VERTICES, &node->at, !isnan(node->at.x + node->at.y));
    pn_put_section(out, "[VERTICES]");
    for (const pn_link *link = net->links.at; link < net->links.at + net->links.count; link++) {
        const pn_index index = pn_link_details(link)->vertices;
        if (index != PN_NONE)
            put_points(out, link->id, PN_CURVE_VERTICES, net->curves.at[index].points.at,
                       net->curves.at[index].points.count);
    }
}

static void put_kept_sections(pn_inp_writer *out)
{
    for (pn_index i = PN_INP_FIRST_WHOLLY_KEPT; i < PN_LENGTH_OF(pn_inp_kept_sections); i++) {
        char heading[PN_NUMBER_SIZE];
        pn_format_text(heading, sizeof heading, "[%s]", pn_inp_kept_sections[i]);
        for (char *c = heading + 1; *c != ']'; c++)
            *c = (char)(*c - 'a' + 'A');
        pn_put_section(out, heading);
        pn_put_kept(out, pn_inp_kept_sections[i]);
        pn_put_section(out, NULL);
    }
}

static void put_network(pn_inp_writer *out)
{
    put_head(out);
    put_nodes(out, PN_JUNCTION, "[JUNCTIONS]\n;Id     Elev    Demand  Pattern");
    put_nodes(out, PN_RESERVOIR, "[RESERVOIRS]\n;Id     Head    Pattern");
    put_nodes(out, PN_TANK,
              "[TANKS]\n;Id     Elev    Level   Min     Max     Diam    MinVol  Curve   Overflow");
    put_links(out, PN_PIPE, PN_PIPE, put_pipe,
              "[PIPES]\n;Id     From    To      Length  Diam    Rough   Minor   Status");
    put_links(out, PN_PUMP, PN_PUMP, put_pump, "[PUMPS]\n;Id     From    To      Properties");
    put_links(out, PN_PRV, PN_PCV, put_valve,
              "[VALVES]\n;Id     From    To      Diam    Type    Setting Minor   Curve");
    put_outflows(out);
    put_link_states(out);
    put_tables(out);
    pn_put_controls(out);
    pn_put_rules(out);
    pn_put_energy(out);
    pn_put_times(out);
    pn_put_options(out);
    put_map(out);
    put_kept_sections(out);
    fputs("\n[END]\n", out->file);
}

void pn_inp_write(const pn_network *net, FILE *file, pn_faults *faults, pn_log *log)
{
    pn_adapted adapted;
    if (pn_inp_adapt(&adapted, net, faults, log))
        put_network(&(pn_inp_writer){.file = file,
                                     .adapted = &adapted,
                                     .net = &adapted.net,
                                     .scale = pn_inp_scales_of(&adapted.net)});
    pn_adapted_free(&adapted);
}
