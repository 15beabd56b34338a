/* Solving each combination at each speed and corner, and reading off the duties. */
#include "solver/study/pumps/pumps.h"

/* ---- Pumps ---- */

/* An efficiency curve that is highest at an end does not show where the best point is. */
double pn_best_flow(const pn_network *net, const pn_pump *pump)
{
    if (!isnan(pump->best_flow) || pump->efficiency_curve == PN_NONE)
        return pump->best_flow;
    const pn_curve *curve = &net->curves.at[pump->efficiency_curve];
    const pn_point *points = curve->points.at;
    pn_index first = 0, last = 0;
    for (pn_index i = 1; i < curve->points.count; i++) {
        first = points[i].y > points[first].y ? i : first;
        last = points[i].y == points[first].y ? i : last;
    }
    const bool inside = first > 0 && last < curve->points.count - 1;
    return inside ? 0.5 * (points[first].x + points[last].x) : NAN;
}

/* NPSH(Q, s) = s^2 NPSH(Q / s). Below its first point a curve is held, not extended. */
static double npsh_required(const pn_network *net, const pn_pump *pump, double speed, double flow)
{
    if (pump->npsh_curve == PN_NONE)
        return speed * speed * pump->npsh;
    const pn_curve *curve = &net->curves.at[pump->npsh_curve];
    const double similar = fmax(flow / speed, curve->points.at[0].x);
    return speed * speed *
           (pump->fit == PN_FIT_LINEAR ? pn_curve_linear : pn_curve_smooth)(curve, similar).y;
}

/* The solver's heads are total heads. The air's pressure is the standard atmosphere's. */
static double npsh_available(const pn_pump_study *study, const pn_link *link)
{
    const pn_network *net = study->net;
    const pn_index beside = pn_is_source(net, link->from) ? link->to : link->from;
    const double level = !isnan(link->pump->elevation) ? link->pump->elevation
                         : pn_is_source(net, beside)   ? NAN
                                                       : net->nodes.at[beside].elevation;
    const double air = PN_ATMOSPHERE * pow(1.0 - 2.25577e-5 * fmax(level, 0.0), 5.25588);
    return study->state->head[link->from] - level +
           (air - study->water.vapour_pressure) / study->water.weight;
}

/* What a pump draws when it passes nothing, or is driven by the flow, is not on its curves. */
static pn_duty duty_of(const pn_pump_study *study, pn_index index, bool solved)
{
    const pn_state *state = study->state;
    const pn_link *link = &study->net->links.at[index];
    pn_duty duty = {index, state->inputs.links[index].setting, NAN, NAN, NAN, NAN, NAN, NAN, NAN,
                    NAN};
    if (!solved)
        return duty;
    duty.flow = state->flow[index];
    duty.head = state->head[link->to] - state->head[link->from];
    if (duty.flow > PN_NO_FLOW && duty.head > 0.0)
        duty.power = pn_state_pump_power(state, index, &duty.efficiency);
    duty.npsh_available = npsh_available(study, link);
    duty.npsh_required = npsh_required(study->net, link->pump, duty.speed, duty.flow);
    duty.best_share = duty.flow / (duty.speed * pn_best_flow(study->net, link->pump));
    return duty;
}

/* ---- Cases ---- */

static double head_at(const pn_pump_study *study, pn_index node)
{
    return node == PN_NONE ? NAN : pn_state_node(study->state, node, PN_NODE_HEAD);
}

static void read_main(const pn_pump_study *study, const pn_site *site, pn_case *run)
{
    run->main_loss = 0.0;
    for (pn_index i = 0; i < site->step_count; i++) {
        const pn_index link = site->steps[i].link;
        if (!pn_step_is_main_pipe(&site->steps[i]))
            continue;
        run->velocity = fmax(run->velocity, pn_state_link(study->state, link, PN_LINK_VELOCITY));
        if (i >= site->route_count)
            continue;
        const bool bypassed =
            run->flow > PN_NO_FLOW && fabs(study->state->flow[link]) <= PN_NO_FLOW;
        run->main_loss +=
            bypassed ? NAN : pn_full_gradient(study, link) * study->net->links.at[link].length;
    }
}

static void draw_lines(pn_site *site, const pn_case *run)
{
    const bool duty = run->corner == site->corners && run->flow > site->duty_flow;
    site->duty_flow = duty ? run->flow : site->duty_flow;
    for (const pn_step *step = site->steps; step < site->steps + site->step_count; step++)
        for (pn_index i = 0; i < step->spots; i++) {
            pn_spot *spot = &site->spots[step->first_spot + i];
            spot->lowest = fmin(spot->lowest, spot->grade);
            spot->highest = fmax(spot->highest, spot->grade);
            spot->at_shut_off = fmax(spot->at_shut_off, spot->shut_off);
            spot->at_duty = duty ? spot->grade : spot->at_duty;
        }
}

/* The solver's own account of a failure is given once for each station. */
static bool solve_case(pn_pump_study *study, const pn_site *site, const pn_case *run)
{
    pn_rig_set(study, site, run->running->runs, run->speed, run->corner);
    pn_rig_start_alike(study, site, run->running->runs);
    const bool solved = pn_rig_solve(study, study->outcome == PN_NOT_CONVERGED ? NULL : study->log);
    if (!solved)
        study->outcome = PN_NOT_CONVERGED;
    else if (study->outcome == PN_OK && run->corner == site->corners && run->running->on_duty)
        study->outcome = study->state->outcome;
    return solved;
}

static void run_case(pn_pump_study *study, pn_site *site, pn_case *run)
{
    run->flow = run->head = run->gain = run->power = run->velocity = run->main_loss = NAN;
    run->solved = solve_case(study, site, run);
    run->well = head_at(study, site->given.well);
    run->delivery = head_at(study, site->given.delivery);
    pn_duty *duty = run->duties;
    run->power = 0.0;
    for (pn_index i = 0; i < site->train_count; i++)
        for (pn_index j = 0; run->running->runs[i] && j < site->trains[i].pump_count; j++) {
            *duty = duty_of(study, site->trains[i].pumps[j], run->solved);
            run->power += duty++->power;
        }
    if (run->solved) {
        run->flow = pn_site_flow(study, site);
        run->head = pn_site_head(study, site);
        read_main(study, site, run);
        pn_site_grade(study, site);
        if (run->running->on_duty) {
            pn_site_shut_off(study, site);
            pn_case_check(study, site, run);
            draw_lines(site, run);
        }
    }
    pn_case_remark(study, site, run);
}

static void come_to_rest(pn_pump_study *study, const pn_site *site, pn_index corner)
{
    pn_rig_set(study, site, NULL, NAN, &site->corners[corner]);
    const bool solved = pn_rig_solve(study, NULL);
    for (pn_index node = 0; node < study->net->nodes.count; node++)
        study->at_rest[node] = solved ? study->state->head[node] : NAN;
    if (!solved || corner)
        return;
    pn_site_grade(study, site);
    for (const pn_step *step = site->steps; step < site->steps + site->step_count; step++)
        for (pn_index i = step->first_spot; i < step->first_spot + step->spots; i++)
            site->spots[i].at_rest = site->spots[i].grade;
    /* No source reaches the rising leg below an air valve, but it stands full to the crest. */
    double held = NAN;
    for (pn_index i = site->route_count - 1; i >= 0; i--) {
        const pn_step *step = &site->steps[i];
        held = pn_state_shut(study->state, step->link) ? NAN : held;
        for (pn_index j = step->first_spot + step->spots - 1; j >= step->first_spot; j--) {
            pn_spot *spot = &site->spots[j];
            held = spot->at_rest = pn_given_or(spot->at_rest, held);
        }
    }
}

/* A case's gain is that of the pump that adds least, taken as the last to start. */
static void find_gains(const pn_pump_study *study, const pn_site *site, pn_index index, bool *runs,
                       pn_index *without)
{
    const pn_combination *running = &site->combinations[index];
    const pn_index cases = site->speed_count * site->corner_count;
    for (pn_index i = 0; i < site->kind_count; i++)
        if (running->of_kind[i])
            without[i] = pn_combination_without(study, site, running, site->kinds[i], runs);
    for (pn_index train = 0, first = 0; train < site->train_count; train++) {
        if (!running->runs[train])
            continue;
        const pn_index fewer = without[site->trains[train].kind_place];
        for (pn_index i = 0; i < cases; i++) {
            pn_case *run = pn_case_at(site, index, 0, i);
            const double gain = fewer == PN_MANY ? NAN
                                : fewer == PN_NONE
                                    ? run->flow
                                    : run->flow - pn_case_at(site, fewer, 0, i)->flow;
            run->gain = first == 0 || isnan(gain) || gain < run->gain ? gain : run->gain;
            for (pn_index j = 0; j < site->trains[train].pump_count; j++)
                run->duties[first + j].gain = gain;
        }
        first += site->trains[train].pump_count;
    }
}

bool pn_site_run_cases(pn_pump_study *study, pn_site *site)
{
    const pn_index combinations = site->combination_count;
    site->cases =
        PN_TAKE(&study->arena, pn_case,
                (size_t)combinations * (size_t)site->speed_count * (size_t)site->corner_count);
    bool *runs = PN_TAKE(&study->arena, bool, site->train_count);
    pn_index *without = PN_TAKE(&study->arena, pn_index, site->kind_count);
    site->duty_flow = -1.0;
    site->surge_rise = site->surge_trough = NAN;
    for (pn_index corner = 0; corner < site->corner_count && !study->arena.failed; corner++) {
        come_to_rest(study, site, corner);
        for (pn_index speed = 0; speed < site->speed_count; speed++)
            for (pn_index i = 0; i < combinations; i++) {
                pn_case *run = pn_case_at(site, i, speed, corner);
                run->running = &site->combinations[i];
                run->corner = &site->corners[corner];
                run->speed = site->speeds[speed];
                run->duties = PN_TAKE(&study->arena, pn_duty, run->running->pumps);
                if (study->arena.failed)
                    return false;
                run_case(study, site, run);
            }
    }
    for (pn_index i = 0; i < combinations && !study->arena.failed; i++)
        find_gains(study, site, i, runs, without);
    return !study->arena.failed;
}

double pn_case_speed(const pn_case *run)
{
    for (pn_index i = 1; i < run->running->pumps; i++)
        if (run->duties[i].speed != run->duties[0].speed)
            return NAN;
    return run->duties[0].speed;
}

pn_index pn_extreme_corner(const pn_site *site, pn_index combination, pn_index speed, double side)
{
    const pn_case *runs = pn_case_at(site, combination, speed, 0);
    pn_index extreme = 0;
    for (pn_index i = 1; i < site->corner_count; i++)
        if (side * (runs[i].flow - runs[extreme].flow) > PN_NO_FLOW)
            extreme = i;
    return extreme;
}
