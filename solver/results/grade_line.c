#include "solver/results/grade_line.h"

#include "solver/state/state.h"

double pn_full_bore_gradient(const pn_state *state, pn_index link)
{
    const pn_link_inputs *pipe = &state->inputs.links[link];
    const double flow = state->flow[link], velocity = pn_state_link(state, link, PN_LINK_VELOCITY);
    if (flow == 0.0)
        return 0.0;
    return pn_gradient_at(&state->physics, pipe->roughness, pipe->diameter, velocity) +
           pn_state_minor(state, link) * flow * flow / state->net->links.at[link].length;
}

/* Whether air is let in at this end, and the water runs away from it. */
static bool is_vented(const pn_state *state, const pn_profile_point *end, pn_index other_end)
{
    const double head = state->head[end->node];
    return state->supply[end->node].vented && head < end->level + PN_NO_SUCTION &&
           head >= state->head[other_end];
}

/* Water backs up from the outlet and from each later crest, and elsewhere runs part full at the
 * pipe's level z. With S the full-bore gradient, H[i] = max(z[i], H[i + 1] + S dx), working up from
 * the outlet; but it is no higher than a full pipe from the vent would bring it. */
static void grade_below_vent(const pn_state *state, const pn_profile *profile, pn_index vent,
                             double *grade)
{
    const pn_profile_point *at = profile->at;
    const pn_index outlet = profile->count - 1 - vent, upstream = vent ? 1 : -1;
    const double gradient = pn_full_bore_gradient(state, profile->link);
    double backed_up = grade[outlet] = state->head[at[outlet].node];
    grade[vent] = state->head[at[vent].node];
    for (pn_index i = outlet + upstream; i != vent; i += upstream) {
        backed_up += gradient * fabs(at[i - upstream].chainage - at[i].chainage);
        backed_up = fmax(at[i].level, backed_up);
        grade[i] =
            fmin(backed_up, grade[vent] - gradient * fabs(at[i].chainage - at[vent].chainage));
    }
}

void pn_grade_line(const pn_state *state, const pn_profile *profile, double *grade)
{
    if (!profile->count)
        return;
    const pn_link *pipe = &state->net->links.at[profile->link];
    const pn_profile_point *first = profile->at, *last = first + profile->count - 1;
    const bool from_first = is_vented(state, first, last->node);
    if ((from_first || is_vented(state, last, first->node)) &&
        !pn_state_shut(state, profile->link)) {
        grade_below_vent(state, profile, from_first ? 0 : profile->count - 1, grade);
        return;
    }
    const double start = state->head[first->node], end = state->head[last->node];
    const bool closed = pn_state_status(state, profile->link) == PN_CLOSED;
    for (pn_index i = 0; i < profile->count; i++)
        grade[i] = !closed             ? start + (end - start) * first[i].chainage / pipe->length
                   : pipe->check_valve ? state->head[pipe->to]
                                       : NAN;
}
