/* Findings. What the solver finds in a case is said once, with the first case that shows it. */
#include "solver/results/findings.h"
#include "solver/study/pumps/pumps.h"

#include <stdlib.h>

static pn_topic about(pn_severity severity, const char *code, const char *element, double weight)
{
    return (pn_topic){.severity = severity, .code = code, .element = element, .weight = weight};
}

pn_status pn_station_refuse(const pn_pump_study *study, const pn_station *station,
                            const char *format, ...)
{
    pn_topic topic = about(PN_ERROR, "bad-input", station->id, 0.0);
    topic.file = study->net->file;
    topic.place = station->place;
    va_list values;
    va_start(values, format);
    pn_log_add_list(study->log, topic, format, values);
    va_end(values);
    return PN_BAD_INPUT;
}

/* Findings elsewhere in the network are for `solve` to give, but for demand that goes short. */
static bool concerns(const pn_site *site, pn_finding finding)
{
    const bool of_link = finding.kind >= PN_FOUND_CANNOT_LIFT;
    if (finding.kind == PN_FOUND_SHORTFALL || finding.kind == PN_FOUND_HUNTING)
        return true;
    if (finding.kind == PN_FOUND_ISOLATED || finding.kind == PN_FOUND_PRESSURE_DEFICIT)
        return false;
    for (const pn_step *step = site->steps; step < site->steps + site->step_count; step++)
        if (step->role != PN_SIDE_LINK && finding.element == (of_link ? step->link : step->to))
            return true;
    return false;
}

static void repeat(const pn_pump_study *study, const pn_log *from, const pn_label *label)
{
    for (pn_index i = 0; i < pn_log_count(from); i++)
        pn_log_add(study->log, pn_log_topic(from, i), "%s (running %s)",
                   pn_log_text(from, i, PN_LOG_MESSAGE), label->text);
}

void pn_case_remark(pn_pump_study *study, const pn_site *site, const pn_case *run)
{
    const pn_label label = pn_case_label(study, site, run);
    if (!run->solved)
        pn_log_add(study->log, about(PN_ERROR, "not-converged", site->given.id, 0.0),
                   "station %s has no solution running %s", site->given.id, label.text);
    if (!run->solved || !run->running->on_duty || !study->log)
        return;
    pn_findings findings = {0};
    pn_index *limiters = NULL;
    pn_log *said = pn_log_create();
    study->arena.failed |= !said || !pn_findings_detect(study->state, &findings);
    for (pn_index i = 0; i < findings.count; i++) {
        const pn_finding finding = findings.at[i];
        uint32_t *kinds = finding.kind >= PN_FOUND_CANNOT_LIFT ? &study->link_said[finding.element]
                                                               : study->node_said[finding.element];
        if (*kinds >> finding.kind & 1 || !concerns(site, finding))
            continue;
        *kinds |= 1U << finding.kind;
        pn_finding_describe(study->state, finding, &limiters, said);
    }
    if (said)
        repeat(study, said, &label);
    study->arena.failed |= pn_log_outcome(said, PN_OK) != PN_OK;
    pn_log_free(said);
    free(limiters);
    free(findings.at);
}

static void remark_on_spot(const pn_pump_study *study, const pn_step *step, const pn_spot *spot)
{
    const pn_network *net = study->net;
    const char *pipe = pn_link_id(net, step->link);
    const char *element = spot->node == PN_NONE ? pipe : pn_node_id(net, spot->node);
    const pn_shown chainage = pn_show(net, PN_LENGTH, step->chainage + spot->along);
    const double running = spot->level - spot->lowest, resting = spot->level - spot->at_rest;
    const double boiling = -pn_water_boiling_head(study->water);
    if (running > PN_NO_SUCTION)
        pn_log_add(study->log, about(PN_WARNING, "high-point", element, running),
                   "pipe %s at chainage %s is up to %s above the grade line, so %s; to see it "
                   "vented, give a junction there 'air_valve: true'",
                   pipe, chainage.text, pn_show(net, PN_LENGTH, running).text,
                   running > boiling ? "the water column breaks and these flows cannot occur"
                                     : "these flows need a sealed siphon");
    else if (resting > PN_NO_SUCTION)
        pn_log_add(study->log, about(PN_NOTE, "high-point-at-rest", element, resting),
                   "pipe %s at chainage %s is %s above the grade line when the pumps stop, so it "
                   "drains or stands under suction",
                   pipe, chainage.text, pn_show(net, PN_LENGTH, resting).text);
}

static void remark_on_standby(const pn_pump_study *study, const pn_train *train)
{
    for (pn_index i = 0; study->links[train->pumps[0]].status == PN_CLOSED && i < train->link_count;
         i++) {
        const pn_link *link = &study->net->links.at[train->links[i]];
        if (!link->pump && study->links[train->links[i]].status == PN_CLOSED)
            pn_log_add(study->log, about(PN_NOTE, "opened-with-pump", link->id, 0.0),
                       "%s %s is closed, like pump %s, and is opened whenever that pump runs",
                       pn_link_noun(link), link->id, pn_link_id(study->net, train->pumps[0]));
    }
}

/* The junctions' levels let the high-point check be made, but a crest may lie between them. */
static void remark_on_survey(const pn_pump_study *study, const pn_site *site)
{
    const pn_link *longest = NULL;
    pn_index count = 0;
    for (const pn_step *step = site->steps; step < site->steps + site->step_count; step++) {
        const pn_link *pipe = &study->net->links.at[step->link];
        if (!pn_step_is_main_pipe(step) || pn_link_details(pipe)->profile != PN_NONE)
            continue;
        count++;
        longest = longest && longest->length >= pipe->length ? longest : pipe;
    }
    if (site->surveyed && longest)
        pn_log_add(study->log, about(PN_NOTE, "no-profile", longest->id, longest->length),
                   "the main of station %s has %d pipe%s with no 'profile', where no high point "
                   "between the ends can be found; the longest is %s, of %s",
                   site->given.id, count, count == 1 ? "" : "s", longest->id,
                   pn_show(study->net, PN_LENGTH, longest->length).text);
}

void pn_site_remark(const pn_pump_study *study, const pn_site *site)
{
    const char *id = site->given.id;
    if (site->capped)
        pn_log_add(study->log, about(PN_WARNING, "combinations-capped", id, 0.0),
                   "station %s has more combinations than the cap of %d, and the checks cover only "
                   "those tried; raise the cap",
                   id, site->combination_count);
    for (pn_index i = 0; i < site->train_count; i++)
        remark_on_standby(study, &site->trains[i]);
    remark_on_survey(study, site);
    for (const pn_step *step = site->steps; step < site->steps + site->step_count; step++)
        for (pn_index i = 0; i < step->spots; i++)
            if (pn_spot_is_high(site, step, i))
                remark_on_spot(study, step, &site->spots[step->first_spot + i]);
    if (site->surge_trough < pn_water_boiling_head(study->water))
        pn_log_add(
            study->log, about(PN_WARNING, "downsurge", id, -site->surge_trough),
            "a sudden stop at station %s could lower the head by up to %s, and take the main "
            "to vapour pressure: it needs a surge analysis",
            id, pn_show(study->net, PN_LENGTH, site->surge_rise).text);
}
