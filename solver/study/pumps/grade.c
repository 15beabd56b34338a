/* The grade lines over the main, running and at shut-off, and the speed of a wave along it. */
#include "core/model/roughness.h"
#include "solver/study/pumps/pumps.h"

#define BULK_MODULUS 2.2e9 /* Pa, of cold water */

double pn_full_gradient(const pn_pump_study *study, pn_index link)
{
    const pn_state *state = study->state;
    const double flow = state->flow[link];
    if (flow == 0.0)
        return 0.0;
    return pn_gradient_at(&state->physics, state->inputs.links[link].roughness,
                          state->inputs.links[link].diameter,
                          pn_state_link(state, link, PN_LINK_VELOCITY)) +
           pn_state_minor(state, link) * flow * flow / study->net->links.at[link].length;
}

/* Below an air valve the water backs up from the outlet and from each later crest, and elsewhere
 * runs part full at the pipe's level. It cannot stand higher than a full pipe would bring it. */
static void grade_vented(const pn_pump_study *study, const pn_step *step, pn_spot *spots)
{
    const double *head = study->state->head;
    const double gradient = pn_full_gradient(study, step->link);
    double backed_up = spots[step->spots - 1].grade = head[step->to];
    for (pn_index i = step->spots - 2; i >= 0; i--) {
        backed_up =
            fmax(spots[i].level, backed_up + gradient * (spots[i + 1].along - spots[i].along));
        spots[i].grade =
            i ? fmin(backed_up, head[step->from] - gradient * spots[i].along) : head[step->from];
    }
}

void pn_site_grade(const pn_pump_study *study, const pn_site *site)
{
    const pn_state *state = study->state;
    for (const pn_step *step = site->steps; step < site->steps + site->step_count; step++) {
        pn_spot *spots = site->spots + step->first_spot;
        const pn_link *pipe = &study->net->links.at[step->link];
        const double start = state->head[step->from], end = state->head[step->to];
        if (!step->spots)
            continue;
        const bool vented = state->supply[step->from].vented &&
                            start < spots[0].level + PN_NO_SUCTION && start >= end;
        if (vented && !pn_state_shut(state, step->link)) {
            grade_vented(study, step, spots);
            continue;
        }
        /* Where a shut pipe is shut is unknown. A check valve is taken to be at its start. */
        const bool shut = pn_state_status(state, step->link) == PN_CLOSED;
        for (pn_index i = 0; i < step->spots; i++)
            spots[i].grade = !shut ? start + (end - start) * spots[i].along / pipe->length
                             : pipe->check_valve ? state->head[pipe->to]
                                                 : NAN;
    }
}

static double head_beyond(const pn_pump_study *study, const pn_step *step, double head)
{
    const pn_state *state = study->state;
    const pn_link *link = &study->net->links.at[step->link];
    const double setting = state->inputs.links[step->link].setting;
    if (pn_state_shut(state, step->link))
        return NAN;
    if (link->pump)
        return head + setting * setting * pn_curve_of_pump(study, step->link)->peak.y;
    if (link->type == PN_PRV && state->inputs.links[step->link].status == PN_ACTIVE && !isnan(head))
        return fmin(head, study->net->nodes.at[link->to].elevation + setting);
    return head;
}

/* With no flow there is no loss, so each pump adds its highest head to that at its suction. */
void pn_site_shut_off(const pn_pump_study *study, const pn_site *site)
{
    double *const head = study->shut_off;
    const pn_step *const end = site->steps + site->step_count;
    for (const pn_step *step = site->steps; step < end; step++)
        head[step->from] = head[step->to] = NAN;
    for (pn_index pass = 0; pass <= site->stages; pass++) {
        for (const pn_step *step = site->steps; step < end; step++) {
            const double before =
                step->leads ? fmax(study->at_rest[step->from], study->state->head[step->from])
                            : head[step->from];
            const double after = head_beyond(study, step, before);
            if (!pn_is_source(study->net, step->to))
                head[step->to] = fmax(head[step->to], after);
            for (pn_index i = 0; i < step->spots; i++)
                site->spots[step->first_spot + i].shut_off = after;
        }
    }
}

/* Korteweg's formula for a thin wall: a = sqrt(K / rho / (1 + K D / (E e))). */
double pn_wave_speed(const pn_pump_study *study, pn_index link)
{
    const pn_link *pipe = &study->net->links.at[link];
    const pn_link_detail *detail = pn_link_details(pipe);
    if (!isnan(detail->wave_speed))
        return detail->wave_speed;
    const double modulus = isnan(detail->modulus) && detail->material != PN_NONE
                               ? pn_material_modulus(study->net, detail->material)
                               : detail->modulus;
    const double stretch = BULK_MODULUS * pipe->diameter / (modulus * detail->wall);
    return sqrt(BULK_MODULUS / study->water.density / (1.0 + stretch));
}
