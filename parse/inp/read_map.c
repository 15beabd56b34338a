/* Coordinates, vertices and tags. They change no answer, so a faulty line is only a finding. */
#include "parse/inp/reader.h"

static pn_index find_or_remark(pn_inp *in, pn_index item, const pn_names *names)
{
    const pn_slice id = pn_inp_item(in, item);
    const pn_index index = pn_names_find(names, id.at, id.length);
    if (index == PN_NONE)
        pn_remark(in->faults, PN_NOTE, "stale-reference", (pn_place){in->line, 1},
                  "[%s] names '%.*s', which is not in the network; the line is skipped",
                  in->section, PN_QUOTED(id));
    return index;
}

static bool scan_coordinate(pn_slice item, double *value)
{
    return pn_inp_scan(item, value) && fabs(*value) <= pn_measure_bounds[PN_ANY_COORDINATE].most;
}

static bool read_point(pn_inp *in, pn_point *point)
{
    if (scan_coordinate(pn_inp_item(in, 1), &point->x) &&
        scan_coordinate(pn_inp_item(in, 2), &point->y))
        return true;
    pn_remark(in->faults, PN_WARNING, "items-skipped", pn_inp_place(in, 1),
              "[%s] needs an id and two numbers with decimal points; the line is skipped",
              in->section);
    return false;
}

void pn_inp_coordinates(pn_inp *in)
{
    pn_network *net = in->net;
    const pn_slice id = in->items.at[0];
    const char *expected = in->next_node < net->nodes.count ? net->nodes.at[in->next_node].id : "";
    const bool in_order =
        id.length && strncmp(expected, id.at, id.length) == 0 && !expected[id.length];
    const pn_index node = in_order ? in->next_node : find_or_remark(in, 0, &net->node_names);
    pn_point point;
    if (node == PN_NONE || !read_point(in, &point))
        return;
    net->nodes.at[node].at = point;
    in->next_node = node + 1;
}

void pn_inp_vertex(pn_inp *in)
{
    pn_network *net = in->net;
    const pn_index link = find_or_remark(in, 0, &net->link_names);
    pn_point point;
    if (link == PN_NONE || !read_point(in, &point))
        return;
    pn_link_detail *detail = pn_link_edit_details(net, &net->links.at[link]);
    if (!pn_allocated(in->faults, detail))
        return;
    if (detail->vertices == PN_NONE) {
        if (!pn_build_curve(&in->build, NULL, PN_CURVE_VERTICES, 1, pn_inp_place(in, 0)))
            return;
        detail->vertices = net->curves.count - 1;
    }
    pn_allocated(in->faults, PN_APPEND(net->curves.at[detail->vertices].points, point));
}

void pn_inp_tag(pn_inp *in)
{
    const pn_names *names = pn_inp_is(in, 0, "NODE") ? &in->net->node_names : &in->net->link_names;
    if (in->items.count > 2 && find_or_remark(in, 1, names) != PN_NONE)
        pn_inp_keep(in);
}
