/* The log of what controls, rules, patterns and tanks did. Events are worded only when taken. */
#include "core/base/table.h"
#include "solver/time/run.h"

void pn_run_add_event(pn_run *run, pn_event_kind kind, pn_index element, pn_index cause)
{
    const pn_state *state = run->state;
    pn_event event = {.time = state->inputs.time, .kind = kind, .element = element, .cause = cause};
    if (kind < PN_TANK_FILLS) {
        event.status = state->inputs.links[element].status;
        event.setting = state->inputs.links[element].setting;
        run->acted = true;
        if (run->adaptive)
            pn_hunting_count(run, &event);
    }
    run->events.at[run->events.count++ % PN_KEPT_EVENTS] = event;
}

static void put_change(pn_table *table, const pn_network *net, const pn_event *event)
{
    const pn_link *link = &net->links.at[event->element];
    if (event->status == PN_ACTIVE)
        pn_table_put_format(table, "set to %s",
                            pn_show(net, pn_setting_quantity(link->type), event->setting).text);
    else if (!link->pump)
        pn_table_put_text(table, event->status == PN_CLOSED ? "closed" : "opened");
    else if (event->status == PN_CLOSED || event->setting == 1.0)
        pn_table_put_text(table, event->status == PN_CLOSED ? "switched off" : "switched on");
    else
        pn_table_put_format(table, "run at %s speed",
                            pn_show(net, PN_FRACTION, event->setting).text);
}

static void put_control(pn_table *table, const pn_network *net, const pn_control *control)
{
    if (control->node == PN_NONE) {
        pn_table_put_format(table, "control at %s %s",
                            control->trigger == PN_AT_TIME ? "time" : "clock time",
                            pn_show(net, PN_TIME, control->value).text);
        return;
    }
    const pn_node *node = &net->nodes.at[control->node];
    pn_table_put_format(
        table, "control: %s %s %s", node->id, control->trigger == PN_WHEN_ABOVE ? "above" : "below",
        pn_show(net, node->type == PN_JUNCTION ? PN_PRESSURE : PN_LENGTH, control->value).text);
}

static void put_event(pn_table *table, const pn_network *net, const pn_event *event)
{
    pn_table_put_number(table, event->time);
    if (event->kind >= PN_TANK_FILLS) {
        pn_table_put_text(table, pn_node_id(net, event->element));
        pn_table_put_text(table, event->kind == PN_TANK_FILLS ? "full" : "empty");
        pn_table_put_text(table, "level");
        return;
    }
    pn_table_put_text(table, pn_link_id(net, event->element));
    put_change(table, net, event);
    if (event->kind == PN_BY_CONTROL)
        put_control(table, net, &net->controls.at[event->cause]);
    else if (event->kind == PN_BY_RULE)
        pn_table_put_format(table, "rule %s", net->rules.at[event->cause].id);
    else
        pn_table_put_text(table, "speed pattern");
}

pn_status pn_run_take_events(pn_run *run, pn_table **events)
{
    static const pn_column columns[] = {{"time_s", "Time", PN_CELL_NUMBER, PN_TIME},
                                        {"element", "Element", PN_CELL_TEXT, PN_PLAIN},
                                        {"event", "Event", PN_CELL_TEXT, PN_PLAIN},
                                        {"cause", "Cause", PN_CELL_TEXT, PN_PLAIN}};
    *events = NULL;
    if (pn_run_check_network(run, NULL) != PN_OK)
        return PN_BAD_ARGUMENT;
    pn_event_ring *ring = &run->events;
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    const int64_t oldest = ring->count - PN_KEPT_EVENTS;
    for (int64_t i = ring->taken > oldest ? ring->taken : oldest; i < ring->count; i++)
        put_event(table, run->state->net, &ring->at[i % PN_KEPT_EVENTS]);
    const pn_status status = pn_table_finish(table, events);
    if (status == PN_OK)
        ring->taken = ring->count;
    return status;
}
