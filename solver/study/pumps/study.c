/* pn_study_pumps: find the stations, study each, and report. */
#include "solver/study/pumps/pumps.h"

/* A relative speed above this is taken for a slip, such as 90 for 90%. */
#define FASTEST 5.0

static pn_status check_request(const pn_pump_study *study)
{
    const pn_network *net = study->net;
    const pn_number_list *speeds = &study->state->options->numbers[PN_OPTION_SPEED];
    for (pn_index i = 0; i < speeds->count; i++)
        if (!(speeds->at[i] > 0.0 && speeds->at[i] <= FASTEST))
            return pn_log_fail(study->log, PN_BAD_ARGUMENT,
                               "a speed of %g is out of range: full speed is 1, or 100%%",
                               speeds->at[i]);
    const pn_station none = {.place = {net->file != NULL, net->file != NULL}};
    if (!study->state->pumps.count)
        return pn_station_refuse(study, &none,
                                 "the network has no pumps to check; a YAML file lists them under "
                                 "'pumps:', an INP file under [PUMPS]");
    for (pn_index i = 0; i < net->stations.count; i++) {
        const pn_station *station = &net->stations.at[i];
        for (pn_index j = 0; j < station->pump_count; j++) {
            const pn_link *link = &net->links.at[station->pumps[j]];
            if (!link->pump || study->link_said[station->pumps[j]]++)
                return pn_station_refuse(
                    study, station, "station %s lists %s, which %s; take it out", station->id,
                    link->id, link->pump ? "is listed already" : "is not a pump");
        }
    }
    memset(study->link_said, 0, (size_t)net->links.count * sizeof *study->link_said);
    return PN_OK;
}

static bool is_wanted(const pn_pump_study *study, const pn_site *site)
{
    const pn_word_list *ids = &study->state->options->words[PN_WORDS_IDS];
    for (pn_index i = 0; i < ids->count; i++)
        for (const pn_train *each = site->trains; each < site->trains + site->train_count; each++)
            for (pn_index j = 0; j < each->pump_count; j++)
                if (strcmp(ids->at[i], pn_link_id(study->net, each->pumps[j])) == 0)
                    return true;
    return !ids->count;
}

/* Levels given to a node on the wrong side of the pumps would make a false envelope. */
static pn_status check_ends(const pn_pump_study *study, const pn_site *site)
{
    const pn_station *given = &site->given;
    const pn_index *region = study->zones.region;
    bool drawn = given->well == PN_NONE, reached = given->delivery == PN_NONE;
    for (const pn_train *each = site->trains; each < site->trains + site->train_count; each++) {
        drawn = drawn || region[each->start] == region[given->well];
        reached = reached || region[each->end] == region[given->delivery];
    }
    if (drawn && reached)
        return PN_OK;
    return pn_station_refuse(
        study, given, "station %s has %s as its %s, but no pipes join that to its pumps' %s side",
        given->id, pn_node_id(study->net, drawn ? given->delivery : given->well),
        drawn ? "delivery" : "well", drawn ? "discharge" : "suction");
}

static pn_status check_site(const pn_pump_study *study, const pn_site *site)
{
    if (!site->full)
        return pn_station_refuse(
            study, &site->given,
            "no combination of the pumps of station %s can deliver; check which way "
            "each one faces",
            site->given.id);
    return check_ends(study, site);
}

static pn_status study_site(pn_pump_study *study, pn_site *site)
{
    if (!pn_site_trace_main(study, site) || !pn_site_survey(study, site))
        return PN_NO_MEMORY;
    const pn_status status = pn_site_find_corners(study, site);
    if (status != PN_OK)
        return status;
    if (!pn_site_run_cases(study, site))
        return PN_NO_MEMORY;
    pn_site_check(study, site);
    pn_site_remark(study, site);
    return PN_OK;
}

static pn_status study_sites(pn_pump_study *study)
{
    if (!pn_rig_create(study))
        return PN_NO_MEMORY;
    pn_status status = check_request(study);
    if (status == PN_OK && !pn_sites_find(study))
        return PN_NO_MEMORY;
    bool any = false;
    for (pn_index i = 0; status == PN_OK && i < study->site_count; i++)
        if (is_wanted(study, &study->sites[i])) {
            status = check_site(study, &study->sites[i]);
            any = true;
        }
    if (status == PN_OK && !any)
        return pn_log_fail(study->log, PN_BAD_ARGUMENT,
                           "none of the ids is a pump's; name a pump of each station to check");
    if (status == PN_OK && !pn_study_divide(study))
        return PN_NO_MEMORY;
    for (pn_index i = 0; status == PN_OK && i < study->site_count; i++) {
        pn_site *site = &study->sites[i];
        site->study->outcome = study->outcome;
        if (is_wanted(site->study, site))
            status = study_site(site->study, site);
        study->outcome = site->study->outcome;
    }
    return status;
}

static pn_status report(pn_pump_study *study, pn_table **table)
{
    pn_table *record = pn_table_create(PN_RECORD, NULL, 0);
    pn_table_add_flag(record, "converged", "Converged", study->outcome != PN_NOT_CONVERGED);
    pn_table_add_inner(record, "checks", "Design checks", pn_site_checks_table(study));
    pn_put_duties(study, record);
    pn_put_main(study, record);
    pn_put_curves(study, record);
    for (pn_index i = 0; i < study->district_count; i++)
        study->arena.failed |= study->districts[i].arena.failed;
    if (pn_log_outcome(study->log, PN_OK) == PN_OK && !study->arena.failed)
        return pn_table_finish(record, table);
    pn_table_free(record);
    return PN_NO_MEMORY;
}

static void release(pn_pump_study *study)
{
    pn_snapshot_free(study->as_given);
    pn_snapshot_free(study->as_new);
    pn_state_free(study->state);
    pn_arena_free(&study->arena);
}

pn_status pn_study_pumps(const pn_network *net, const pn_options *options, pn_table **table,
                         pn_log *log)
{
    *table = NULL;
    pn_pump_study study = {.net = net, .log = log, .water = pn_network_water(net)};
    pn_status status = pn_state_create_for_study(net, options, &study.state, log);
    if (status == PN_OK)
        status = study_sites(&study);
    if (status == PN_OK)
        status = report(&study, table);
    for (pn_index i = 0; i < study.district_count; i++)
        release(&study.districts[i]);
    release(&study);
    return status == PN_OK ? study.outcome : status;
}
