/* The sections about links. */
#include "parse/inp/reader.h"

/* A range in [STATUS] visits every link, so their product is bounded to keep reading linear. */
enum { MOST_RANGE_WORK = 100000000 };

static pn_link *start_link(pn_inp *in, pn_link_type type)
{
    pn_link *link = pn_build_link(&in->build, in->items.at[0], type, pn_inp_place(in, 0));
    if (!link)
        return NULL;
    link->from = pn_inp_node(in, 1);
    if (in->items.count > 1)
        link->to = pn_inp_node(in, 2);
    return in->items.count > 2 ? link : NULL;
}

static void read_roughness(pn_inp *in, pn_link *pipe)
{
    static const pn_measure measures[] = {PN_ANY_C, PN_ANY_K, PN_ANY_N};
    static const double usual[] = {130.0, 0.0005, 0.01};
    const pn_law law = in->net->law;
    if (in->items.count > 5) {
        pn_inp_value(in, 5, "roughness", measures[law], &pipe->roughness[law]);
        return;
    }
    pipe->roughness[law] = usual[law] * in->scale.of[pn_measure_bounds[measures[law]].quantity];
    pn_remark(in->faults, PN_WARNING, "value-assumed", pn_inp_place(in, 5),
              "it has no roughness, so EPANET's %g is assumed", usual[law]);
}

void pn_inp_pipe(pn_inp *in)
{
    enum { OPEN, CLOSED, CHECK_VALVE };
    static const char *const states[] = {"OPEN", "CLOSED", "CV"};
    pn_link *pipe = start_link(in, PN_PIPE);
    if (!pipe ||
        (!pn_inp_value(in, 3, "length", PN_ANY_LENGTH, &pipe->length) && in->items.count < 4))
        return;
    if (pn_inp_value(in, 4, "diameter", PN_ANY_BORE, &pipe->diameter) || in->items.count > 5)
        read_roughness(in, pipe);
    if (in->items.count < 7)
        return;
    pn_index state = in->items.at[6].at[0] > '9'
                         ? pn_inp_find(in->items.at[6], states, PN_LENGTH_OF(states))
                         : PN_NONE;
    if (state == PN_NONE) {
        pn_inp_value(in, 6, "minor loss", PN_ANY_LOSS, &pipe->minor_loss);
        if (in->items.count > 7)
            state = PN_INP_KEYWORD(in, 7, "status", states);
    }
    pipe->status = state == CLOSED ? PN_CLOSED : PN_OPEN;
    pipe->check_valve = state == CHECK_VALVE;
}

/* POWER; or H1 Q1; or H0 H1 Q1 H2 Q2 and perhaps the greatest flow, which is not used. */
static void read_old_pump(pn_inp *in, pn_link *link)
{
    const pn_index numbers = in->items.count - 3;
    if (numbers == 1) {
        pn_inp_old_spelling(in, 3, "a pump's POWER");
        pn_inp_value(in, 3, "power", PN_ANY_POWER, &link->pump->power);
        return;
    }
    if (numbers == 3 || numbers == 4) {
        pn_fault(in->faults, pn_inp_place(in, 3),
                 "%d bare numbers make no pump curve; write HEAD and the id of a curve", numbers);
        return;
    }
    pn_inp_old_spelling(in, 3, "the heads and flows of a pump's curve");
    pn_curve *curve = pn_build_curve(&in->build, NULL, PN_CURVE_HEAD, 3, pn_inp_place(in, 3));
    if (!curve)
        return;
    link->pump->head_curve = in->net->curves.count - 1;
    curve->points.count = numbers == 2 ? 1 : 3;
    pn_index item = 3;
    for (pn_index i = 0; i < curve->points.count; i++) {
        pn_point *point = &curve->points.at[i];
        *point = (pn_point){0.0, 0.0};
        pn_inp_value(in, item++, "head", PN_ANY_HEIGHT, &point->y);
        if (i > 0 || numbers == 2)
            pn_inp_value(in, item++, "flow", PN_ANY_FORWARD_FLOW, &point->x);
    }
}

static void read_pump_property(pn_inp *in, pn_link *link, pn_index item)
{
    enum { HEAD, POWER, SPEED, PATTERN };
    static const char *const words[] = {"HEAD", "POWER", "SPEE", "PATT"};
    pn_pump *pump = link->pump;
    switch (PN_INP_KEYWORD(in, item, "pump keyword", words)) {
    case HEAD:
        pump->head_curve = pn_inp_curve(in, item + 1, PN_CURVE_HEAD);
        pump->power = NAN;
        break;
    case POWER:
        pn_inp_value(in, item + 1, "power", PN_ANY_POWER, &pump->power);
        pump->head_curve = PN_NONE;
        break;
    case SPEED: pn_inp_value(in, item + 1, "speed", PN_ANY_SPEED, &link->setting); break;
    case PATTERN: pump->speed_pattern = pn_inp_pattern(in, item + 1); break;
    default: break;
    }
}

void pn_inp_pump(pn_inp *in)
{
    pn_link *link = start_link(in, PN_PUMP);
    if (!link)
        return;
    if (pn_inp_is_number(in, 3)) {
        read_old_pump(in, link);
        return;
    }
    pn_index item = 3;
    for (; item + 1 < in->items.count; item += 2)
        read_pump_property(in, link, item);
    if (item < in->items.count)
        pn_remark(in->faults, PN_WARNING, "items-skipped", pn_inp_place(in, item),
                  "'%.*s' is not a keyword with a value, and is skipped",
                  PN_QUOTED(in->items.at[item]));
    if (link->setting == 0.0) {
        link->status = PN_CLOSED;
        link->setting = 1.0;
    }
}

static void read_valve_curve(pn_inp *in, pn_link *valve, pn_index item, pn_curve_kind kind)
{
    pn_link_detail *detail = pn_link_edit_details(in->net, valve);
    if (pn_allocated(in->faults, detail))
        detail->curve = pn_inp_curve(in, item, kind);
}

static void read_valve_setting(pn_inp *in, pn_link *valve)
{
    if (valve->type == PN_GPV) {
        read_valve_curve(in, valve, 5, PN_CURVE_LOSS);
    } else if (in->items.count < 6) {
        valve->setting = 0.0;
        pn_remark(in->faults, PN_WARNING, "value-assumed", pn_inp_place(in, 5),
                  "it has no setting, so 0 is assumed");
    } else if (valve->type != PN_PCV) {
        pn_inp_value(in, 5, "setting", pn_setting_measure(valve->type), &valve->setting);
    } else if (pn_inp_value(in, 5, "setting", PN_ANY_RATIO, &valve->setting)) {
        valve->setting = fmin(valve->setting, 1.0);
    }
}

void pn_inp_valve(pn_inp *in)
{
    const pn_index type =
        pn_inp_find(pn_inp_item(in, 4), pn_inp_valve_words, PN_LENGTH_OF(pn_inp_valve_words));
    pn_link *valve = start_link(in, type == PN_NONE ? PN_TCV : (pn_link_type)(PN_PRV + type));
    if (!valve)
        return;
    pn_inp_value(in, 3, "diameter", PN_ANY_BORE, &valve->diameter);
    if (PN_INP_KEYWORD(in, 4, "type", pn_inp_valve_words) == PN_NONE)
        return;
    read_valve_setting(in, valve);
    if (in->items.count > 6)
        pn_inp_value(in, 6, "minor loss", PN_ANY_LOSS, &valve->minor_loss);
    if (valve->type == PN_PCV && pn_inp_item(in, 7).length && !pn_inp_is(in, 7, "*"))
        read_valve_curve(in, valve, 7, PN_CURVE_OPENING);
}

static void set_status(pn_inp *in, pn_index index, pn_index item)
{
    pn_link *link = &in->net->links.at[index];
    pn_action action;
    pn_faults_about(in->faults, pn_link_type_noun(link->type), link->id);
    if (link->type == PN_PIPE && pn_inp_is_number(in, item)) {
        pn_remark(in->faults, PN_WARNING, "items-skipped", pn_inp_place(in, item),
                  "a number in [STATUS] does nothing to a pipe; write OPEN or CLOSED");
        return;
    }
    if (!pn_inp_action(in, item, index, &action))
        return;
    link->status = action.status;
    if (!isnan(action.setting))
        link->setting = action.setting;
    else if (link->pump && action.status == PN_OPEN)
        link->setting = 1.0;
}

/* "FIRST LAST STATUS" */
static void set_status_of_range(pn_inp *in)
{
    const pn_word first = pn_word_of(in->items.at[0]), last = pn_word_of(in->items.at[1]);
    pn_index found = 0;
    in->range_work += in->net->links.count;
    if (in->range_work > MOST_RANGE_WORK) {
        PN_FAULT_LIMIT(in->faults, pn_inp_place(in, 0),
                       "[STATUS] has too many ranges of links; give each link a line");
        return;
    }
    for (pn_index i = 0; i < in->net->links.count && !pn_faults_full(in->faults); i++) {
        const pn_link *link = &in->net->links.at[i];
        const bool inside = pn_inp_in_range(first.text, last.text, link->id);
        found += inside;
        if (inside && !link->check_valve)
            set_status(in, i, in->items.count - 1);
    }
    pn_faults_about(in->faults, NULL, NULL);
    pn_remark(in->faults, PN_NOTE, "old-spelling", pn_inp_place(in, 0),
              "this line is read as a range, from '%s' to '%s', which holds %d links", first.text,
              last.text, found);
}

void pn_inp_status(pn_inp *in)
{
    if (in->items.count > 2) {
        set_status_of_range(in);
        return;
    }
    const pn_index link = pn_inp_link(in, 0);
    if (link != PN_NONE)
        set_status(in, link, 1);
}

void pn_inp_leakage(pn_inp *in)
{
    const pn_index index = pn_inp_link(in, 0);
    double area = 0.0, expansion = 0.0;
    if (index == PN_NONE)
        return;
    pn_link *link = &in->net->links.at[index];
    pn_faults_about(in->faults, pn_link_type_noun(link->type), link->id);
    if (link->type != PN_PIPE) {
        pn_remark(in->faults, PN_WARNING, "items-skipped", pn_inp_place(in, 0),
                  "only a pipe can leak, so its line in [LEAKAGE] is skipped");
        return;
    }
    if (!pn_inp_value(in, 1, "leak area", PN_ANY_AMOUNT, &area) ||
        (in->items.count > 2 && !pn_inp_value(in, 2, "leak expansion", PN_ANY_AMOUNT, &expansion)))
        return;
    pn_link_detail *detail = pn_link_edit_details(in->net, link);
    if (!pn_allocated(in->faults, detail))
        return;
    detail->leak_area = area * in->scale.leak;
    detail->leak_expansion = expansion * in->scale.leak;
}
