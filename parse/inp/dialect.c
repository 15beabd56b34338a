#include "parse/inp/dialect.h"

#include <stdlib.h>

const char *const pn_inp_flow_words[11] = {"CFS", "GPM", "MGD", "IMGD", "AFD", "LPS",
                                           "LPM", "MLD", "CMH", "CMD",  "CMS"};
const char *const pn_inp_pressure_words[5] = {"PSI", "KPA", "METERS", "BAR", "FEET"};
const char *const pn_inp_law_words[3] = {"H-W", "D-W", "C-M"};
const char *const pn_inp_status_words[3] = {"OPEN", "CLOSED", "ACTIVE"};
const char *const pn_inp_valve_words[7] = {"PRV", "PSV", "FCV", "TCV", "PBV", "GPV", "PCV"};
const char *const pn_inp_kept_sections[11] = {"title",     "options", "times",   "quality",
                                              "sources",   "mixing",  "report",  "tags",
                                              "reactions", "labels",  "backdrop"};

static const pn_unit *unit_named(pn_quantity quantity, const char *name)
{
    return pn_unit_find(quantity, name, strlen(name));
}

pn_units pn_inp_units(pn_index flow, pn_index pressure)
{
    pn_units units = flow >= PN_INP_LPS ? pn_units_metric() : pn_units_us();
    units.flow = unit_named(PN_FLOW, pn_inp_flow_words[flow]);
    if (pressure != PN_NONE)
        units.pressure = unit_named(PN_PRESSURE, pn_inp_pressure_words[pressure]);
    return units;
}

pn_inp_scales pn_inp_scales_of(const pn_network *net)
{
    pn_inp_scales scales = {.metric = net->units.length->size == 1.0};
    pn_unit_sizes(net, scales.of);
    scales.of[PN_ROUGHNESS] = scales.of[PN_LENGTH] / 1000.0;
    /* Emitters go by metres or psi, whatever the pressure unit. */
    const double pressure =
        scales.metric ? 1.0 : pn_unit_in_si(net, unit_named(PN_PRESSURE, "psi"));
    scales.emitter = scales.of[PN_FLOW] / pow(pressure, net->emitter_exponent);
    /* mm2 in 100 lengths of pipe; its growth is for a metre of head in US units too. */
    scales.leak = 1e-6 / (100.0 * scales.of[PN_LENGTH]);
    return scales;
}

bool pn_inp_has_least_gap(const pn_network *net)
{
    const double gap = net->pressure_demand.required - net->pressure_demand.minimum;
    return fabs(gap / pn_unit_size(net, PN_PRESSURE) - PN_INP_PRESSURE_GAP) < 1e-9;
}

bool pn_inp_states_pressures(const pn_network *net)
{
    const pn_pressure_demand *model = &net->pressure_demand;
    return model->minimum != 0.0 || model->exponent != 0.5 ||
           (model->required != 20.0 && !pn_inp_has_least_gap(net));
}

pn_index pn_inp_find(pn_slice item, const char *const *stems, pn_index count)
{
    for (pn_index i = 0; i < count; i++)
        if (pn_starts_with(item, stems[i]))
            return i;
    return PN_NONE;
}

bool pn_inp_is_kept_option(pn_slice line)
{
    static const char *const stems[] = {"QUAL",      "DIFF",      "TOLER",      "TRIAL",    "ACCU",
                                        "UNBA",      "CHECKFREQ", "MAXCHECK",   "HTOL",     "QTOL",
                                        "DAMPLIMIT", "RQTOL",     "FLOWCHANGE", "HEADERROR"};
    return pn_inp_find(line, stems, PN_LENGTH_OF(stems)) != PN_NONE;
}

bool pn_inp_is_kept_time(pn_slice line)
{
    return pn_starts_with(line, "QUAL") || pn_starts_with(line, "STAT");
}

pn_slice pn_inp_next_item(const char **at)
{
    const char *start = *at + strspn(*at, " \t");
    const size_t inside = *start == '"' ? strcspn(start + 1, "\"") : 0;
    const size_t length =
        *start == '"' ? inside + 1 + (start[inside + 1] == '"') : strcspn(start, " \t");
    *at = start + length;
    return (pn_slice){start, length};
}

bool pn_inp_in_range(const char *first, const char *last, const char *id)
{
    const long low = strtol(first, NULL, 10), high = strtol(last, NULL, 10);
    const long number = strtol(id, NULL, 10);
    return low > 0 && high > 0 ? number >= low && number <= high
                               : strcmp(first, id) <= 0 && strcmp(last, id) >= 0;
}
