/* What actions and simple controls do to a state. */
#include "solver/state.h"

/* A pressure within this, m, of a control's counts as having reached it. */
#define PRESSURE_MARGIN (0.0005 * PN_FOOT)

typedef struct {
    pn_link_status status;
    double setting;
} link_inputs;

static link_inputs after(const pn_state *state, const pn_action *action)
{
    const pn_link *link = &state->net->links.at[action->link];
    link_inputs inputs = {action->status, state->setting[action->link]};
    if (isnan(action->setting)) {
        const bool own_speed = state->net->conventions == PN_EXACT && link->setting > 0.0;
        if (link->pump && action->status != PN_CLOSED)
            inputs = (link_inputs){PN_OPEN, own_speed ? link->setting : 1.0};
        else if (action->status == PN_ACTIVE && isnan(inputs.setting))
            inputs.status = PN_OPEN;
    } else if (link->type != PN_PIPE && link->type != PN_GPV && !link->pump) {
        inputs = (link_inputs){PN_ACTIVE, action->setting};
    } else {
        inputs.status = action->setting > 0.0 ? PN_OPEN : PN_CLOSED;
        if (link->pump && action->setting > 0.0)
            inputs.setting = action->setting;
    }
    return inputs;
}

bool pn_state_load_controls(pn_state *state)
{
    const pn_network *net = state->net;
    if (!net->controls.count)
        return true;
    state->first_control = PN_TAKE(&state->arena, pn_index, state->link_count);
    state->next_control = PN_TAKE(&state->arena, pn_index, net->controls.count);
    if (state->arena.failed)
        return false;
    for (pn_index link = 0; link < state->link_count; link++)
        state->first_control[link] = PN_NONE;
    for (pn_index i = net->controls.count - 1; i >= 0; i--) {
        const pn_index link = net->controls.at[i].action.link;
        state->next_control[i] = state->first_control[link];
        state->first_control[link] = i;
        state->in_system[link] = true;
    }
    for (pn_index i = 0; i < net->controls.count; i++)
        if (pn_control_is_on_pressure(net, &net->controls.at[i]) &&
            !PN_APPEND(state->pressure_controls, i))
            return false;
    return true;
}

bool pn_state_would_act(const pn_state *state, const pn_action *action)
{
    const link_inputs inputs = after(state, action);
    return !state->locked[action->link] &&
           (inputs.status != state->status[action->link] ||
            islessgreater(inputs.setting, state->setting[action->link]));
}

bool pn_state_act(pn_state *state, const pn_action *action)
{
    if (!pn_state_would_act(state, action))
        return false;
    const link_inputs inputs = after(state, action);
    state->status[action->link] = inputs.status;
    state->setting[action->link] = inputs.setting;
    pn_state_link_changed(state, action->link);
    return true;
}

bool pn_control_is_on_pressure(const pn_network *net, const pn_control *control)
{
    return !control->disabled && control->node != PN_NONE &&
           net->nodes.at[control->node].type == PN_JUNCTION;
}

bool pn_control_holds(const pn_state *state, const pn_control *control)
{
    const pn_network *net = state->net;
    if (control->disabled || pn_control_is_on_pressure(net, control))
        return false;
    if (control->trigger == PN_AT_TIME)
        return state->time == control->value;
    if (control->trigger == PN_AT_CLOCK)
        return fabs(remainder(state->time + net->times.start_clock - control->value, PN_DAY)) <
               1e-6;
    const pn_node *node = &net->nodes.at[control->node];
    const pn_source *source = &state->sources[state->source_of[control->node]];
    const double margin = 1e-9; /* m: the rounding in a head */
    const double above = pn_source_head_now(state, source) - node->elevation - control->value;
    return control->trigger == PN_WHEN_ABOVE ? above >= -margin : above <= margin;
}

bool pn_control_act(pn_state *state, const pn_control *control)
{
    const bool acted = pn_state_act(state, &control->action);
    if (acted && state->observer)
        state->observer->acted(state->observer, control);
    return acted;
}

static bool pressure_calls(const pn_state *state, const pn_control *control)
{
    const double head = state->head[control->node];
    const double pressure =
        isnan(head) ? -INFINITY : head - state->net->nodes.at[control->node].elevation;
    return control->trigger == PN_WHEN_ABOVE ? pressure >= control->value - PRESSURE_MARGIN
                                             : pressure <= control->value + PRESSURE_MARGIN;
}

/* Of several controls that call on one link, the last has its way. */
static bool overruled(const pn_state *state, pn_index index)
{
    for (pn_index i = state->next_control[index]; i != PN_NONE; i = state->next_control[i]) {
        const pn_control *later = &state->net->controls.at[i];
        if (pn_control_is_on_pressure(state->net, later) && pressure_calls(state, later))
            return true;
    }
    return false;
}

pn_index pn_controls_on_pressure(pn_state *state, bool act)
{
    pn_index changed = PN_NONE;
    for (pn_index i = 0; i < state->pressure_controls.count; i++) {
        const pn_control *control = &state->net->controls.at[state->pressure_controls.at[i]];
        if (!pressure_calls(state, control) || !pn_state_would_act(state, &control->action) ||
            overruled(state, state->pressure_controls.at[i]))
            continue;
        changed = control->action.link;
        if (act && pn_control_act(state, control))
            pn_state_trace(state, "  the pressure at %s switches %s",
                           pn_node_id(state->net, control->node), pn_link_id(state->net, changed));
    }
    return changed;
}
