/* Ids that EPANET can hold: at most 31 bytes, and nothing that would end an item or a line. */
#include "parse/inp/adapt.h"

enum { LONGEST_ID = 31 };

typedef struct {
    const char *kind;
    char *first; /* the id of the first record; the others follow at `stride` */
    size_t stride;
    pn_index count;
    bool is_element; /* a node or link, whose id may be quoted and may stand in kept lines */
    bool may_repeat;
} id_list;

#define IDS_OF(list) (char *)&(list).at->id, sizeof *(list).at, (list).count

static const char **id_at(const id_list *ids, pn_index index)
{
    return (const char **)(ids->first + (size_t)index * ids->stride);
}

static bool is_safe_at(const char *id, size_t at, bool may_have_spaces)
{
    const unsigned char c = (unsigned char)id[at];
    if (c == ' ')
        return may_have_spaces && at > 0;
    return c > ' ' && c != 0x7f && c != ';' && c != '"' &&
           (at > 0 || (c != '[' && (may_have_spaces || c != '*')));
}

static bool is_safe(const char *id, bool may_have_spaces)
{
    size_t at = 0;
    while (id[at] && is_safe_at(id, at, may_have_spaces))
        at++;
    return !id[at] && at <= LONGEST_ID;
}

/* The id with '_' for each unsafe byte, cut between characters, and with any `number` but 0. */
static void make_safe(const char *id, pn_index number, char safe[LONGEST_ID + 1])
{
    char suffix[PN_NUMBER_SIZE] = "";
    const size_t room =
        LONGEST_ID - (number ? pn_format_text(suffix, sizeof suffix, "~%d", number) : 0);
    size_t length = strnlen(id, room);
    while (length > 1 && (id[length] & 0xc0) == 0x80)
        length--;
    for (size_t i = 0; i < length; i++)
        safe[i] = (char)(is_safe_at(id, i, false) ? id[i] : '_');
    memcpy(safe + length, suffix, strlen(suffix) + 1);
}

/* An id like `id` that is not yet taken. `*number` only grows, so the search is linear in all. */
static const char *fresh_id(pn_adapted *adapted, pn_names *taken, const char *id, pn_index *number)
{
    char *safe = PN_TAKE(&adapted->faults->arena, char, LONGEST_ID + 1);
    if (!safe)
        return NULL;
    make_safe(id, 0, safe);
    while (pn_names_find(taken, safe, strlen(safe)) != PN_NONE)
        make_safe(id, ++*number, safe);
    return pn_allocated(adapted->faults, pn_names_add(taken, safe, strlen(safe), 0) != PN_NONE)
               ? safe
               : NULL;
}

static void record(pn_adapted *adapted, const id_list *ids, const char *old_id, const char *new_id)
{
    const pn_renaming renaming = {ids->kind, old_id, new_id};
    pn_faults_about(adapted->faults, ids->kind, old_id);
    pn_remark(
        adapted->faults, ids->is_element ? PN_WARNING : PN_NOTE, "id-changed", PN_NOWHERE,
        "EPANET cannot hold this id, so it is written as %s; the file's head lists each change",
        new_id);
    pn_faults_about(adapted->faults, NULL, NULL);
    pn_allocated(adapted->faults,
                 PN_APPEND(adapted->renamings, renaming) &&
                     (!ids->is_element || pn_names_add(&adapted->renamed, old_id, strlen(old_id),
                                                       adapted->renamings.count - 1) != PN_NONE));
}

/* EPANET 2.2 takes a line of [DEMANDS] that starts like MULTIPLY for the demand multiplier. */
static bool is_keyword(const pn_network *net, const id_list *ids, pn_index index)
{
    return ids->first == (char *)&net->nodes.at->id &&
           pn_needs_demand_lines(net, &net->nodes.at[index]) &&
           pn_starts_with(pn_slice_of(net->nodes.at[index].id), "MULT");
}

/* Safe ids keep their names first; then the others take what is left. Returns an unused id. */
static const char *make_all_safe(pn_adapted *adapted, id_list ids)
{
    pn_names taken = {0};
    pn_index number = 0;
    bool *keeps = PN_TAKE(&adapted->faults->arena, bool, ids.count + 1);
    for (pn_index i = 0; keeps && i < ids.count; i++) {
        const char *id = *id_at(&ids, i);
        if (!id || !is_safe(id, ids.is_element) || is_keyword(&adapted->net, &ids, i)) {
            keeps[i] = !id;
            continue;
        }
        const pn_index first = pn_names_add(&taken, id, strlen(id), i);
        keeps[i] = !pn_allocated(adapted->faults, first != PN_NONE) || first == i || ids.may_repeat;
    }
    for (pn_index i = 0; keeps && i < ids.count && !adapted->faults->arena.failed; i++) {
        const char **id = id_at(&ids, i);
        if (keeps[i])
            continue;
        const char *like =
            is_keyword(&adapted->net, &ids, i) ? pn_adapted_name(adapted, "_", *id) : *id;
        const char *fresh = like ? fresh_id(adapted, &taken, like, &number) : NULL;
        if (fresh) {
            record(adapted, &ids, *id, fresh);
            *id = fresh;
        }
    }
    const char *unused = fresh_id(adapted, &taken, "1", &number);
    pn_names_free(&taken);
    return unused;
}

void pn_adapt_ids(pn_adapted *adapted)
{
    pn_network *net = &adapted->net;
    make_all_safe(adapted, (id_list){"node", IDS_OF(net->nodes), true, false});
    make_all_safe(adapted, (id_list){"link", IDS_OF(net->links), true, false});
    make_all_safe(adapted, (id_list){"curve", IDS_OF(net->curves), false, false});
    if (net->rules.count)
        make_all_safe(adapted, (id_list){"rule", IDS_OF(net->rules), false, true});
    adapted->no_pattern =
        make_all_safe(adapted, (id_list){"pattern", IDS_OF(net->patterns), false, false});
}
