/* Removing and renaming nodes and links. It is done from here because the kept lines of an INP file
 * name them too, as text. The lines are rewritten into a new list, so a refusal changes nothing. */
#include "parse/inp/dialect.h"

#include <stdlib.h>

/* What an id is to its line, which says what becomes of the line when the element is removed. */
typedef enum {
    OWNER,          /* the line goes */
    OWNER_OR_RANGE, /* the same, unless two items follow: then it starts a range of ids */
    ANCHOR,         /* the line stays without it */
    LISTED,         /* so does a list that has others; any item from here on is an id */
    NEEDED          /* the element must stay */
} role;

typedef struct {
    const char *section, *stems[2]; /* of the line's first two items */
    pn_item_kind kind;
    pn_index item;
    role is;
} id_place;

static const id_place id_places[] = {{"quality", {"", ""}, PN_A_NODE, 0, OWNER_OR_RANGE},
                                     {"sources", {"", ""}, PN_A_NODE, 0, OWNER},
                                     {"mixing", {"", ""}, PN_A_NODE, 0, OWNER},
                                     {"reactions", {"TANK", ""}, PN_A_NODE, 1, OWNER_OR_RANGE},
                                     {"reactions", {"BULK", ""}, PN_A_LINK, 1, OWNER_OR_RANGE},
                                     {"reactions", {"WALL", ""}, PN_A_LINK, 1, OWNER_OR_RANGE},
                                     {"tags", {"NODE", ""}, PN_A_NODE, 1, OWNER},
                                     {"tags", {"LINK", ""}, PN_A_LINK, 1, OWNER},
                                     {"labels", {"", ""}, PN_A_NODE, 3, ANCHOR},
                                     {"report", {"NODE", ""}, PN_A_NODE, 1, LISTED},
                                     {"report", {"LINK", ""}, PN_A_LINK, 1, LISTED},
                                     {"options", {"QUAL", "TRACE"}, PN_A_NODE, 2, NEEDED}};

typedef struct {
    pn_network *net;
    pn_item_kind kind;
    const char *old_id, *new_id; /* with no new one, it is removed */
    pn_faults faults, losses;    /* the losses are told only if there is no fault */
} edit;

static pn_slice item_at(const char *text, pn_index item)
{
    while (item-- > 0)
        pn_inp_next_item(&text);
    return pn_inp_next_item(&text);
}

static const id_place *place_in(const pn_kept_line *line, pn_item_kind kind)
{
    for (const id_place *place = id_places; place < id_places + PN_LENGTH_OF(id_places); place++)
        if (place->kind == kind && strcmp(place->section, line->section) == 0 &&
            pn_starts_with(item_at(line->text, 0), place->stems[0]) &&
            pn_starts_with(item_at(line->text, 1), place->stems[1]))
            return place;
    return NULL;
}

static bool is_keyword(role is, const char *id)
{
    return is == LISTED && (pn_keyword_equal(id, "all") || pn_keyword_equal(id, "none"));
}

/* The item at `at`, or in a list any after it, that is this id; or else an empty one. */
static pn_slice find_id(const char *at, role is, const char *id)
{
    for (pn_slice item; !is_keyword(is, id) && (item = pn_inp_next_item(&at)).length;) {
        const size_t quotes = *item.at == '"' && item.length > 1;
        if (item.length - 2 * quotes == strlen(id) && !memcmp(item.at + quotes, id, strlen(id)))
            return item;
        if (is != LISTED)
            break;
    }
    return (pn_slice){at, 0};
}

static void refuse(edit *e, const pn_kept_line *line, const char *why)
{
    pn_fault(&e->faults, (pn_place){0, 0}, "the line '%.80s' of [%s] %s", line->text, line->section,
             why);
}

/* Put the new id, or nothing, in place of an item. Returns the rest of the line, or NULL. */
static const char *replace(edit *e, pn_kept_line *line, pn_slice item)
{
    const char *id = e->new_id ? e->new_id : "", *quote = strpbrk(id, " \t") ? "\"" : "";
    const char *rest = item.at + item.length;
    const int before = (int)(item.at - line->text) - (!*id && item.at[-1] == ' ');
    const char *text =
        pn_arena_format(&e->net->arena, "%.*s%s%s%s%s", before, line->text, quote, id, quote, rest);
    if (!pn_allocated(&e->faults, text))
        return NULL;
    line->text = text;
    return text + strlen(text) - strlen(rest);
}

/* Returns whether the line stays. */
static bool edit_line(edit *e, pn_kept_line *line, const id_place *place)
{
    const char *at = item_at(line->text, place->item).at;
    if (place->is == OWNER_OR_RANGE && item_at(at, 2).length) {
        const pn_word first = pn_word_of(item_at(at, 0)), last = pn_word_of(item_at(at, 1));
        if (e->new_id && pn_inp_in_range(first.text, last.text, e->old_id) !=
                             pn_inp_in_range(first.text, last.text, e->new_id))
            refuse(e, line, "is for a range of ids, which it would enter or leave");
        return true;
    }
    if (e->new_id && find_id(at, place->is, e->new_id).length)
        refuse(e, line, "has the new id already; choose another");
    pn_slice item = find_id(at, place->is, e->old_id);
    if (!item.length)
        return true;
    if (e->new_id && (strchr(e->new_id, '"') || is_keyword(place->is, e->new_id)))
        refuse(e, line, "names it, and cannot hold the new id; choose another");
    else if (!e->new_id && place->is == NEEDED)
        refuse(e, line, "traces water from it; take that out of the file first");
    else if (!e->new_id)
        pn_remark_each(&e->losses, INT32_MAX, "line-removed", (pn_place){0, 0},
                       "the line '%.80s' of [%s] %s", line->text, line->section,
                       place->is < ANCHOR ? "goes with it" : "no longer names it");
    if (!e->new_id && place->is < ANCHOR)
        return false;
    while (item.length && (at = replace(e, line, item)) && place->is == LISTED)
        item = find_id(at, LISTED, e->old_id);
    return item_at(line->text, 1).length || place->is != LISTED;
}

static pn_status edit_kept_lines(edit *e, pn_log *log)
{
    pn_network *net = e->net;
    PN_LIST_OF(pn_kept_line) lines = {0};
    pn_faults_about(&e->faults, e->kind == PN_A_NODE ? "node" : "link", e->old_id);
    e->losses = e->faults;
    for (pn_index i = 0; i < net->kept.count; i++) {
        pn_kept_line line = net->kept.at[i];
        const id_place *place = place_in(&line, e->kind);
        if (!place || edit_line(e, &line, place))
            pn_allocated(&e->faults, PN_APPEND(lines, line));
    }
    const pn_status judged = pn_faults_finish(&e->faults, log);
    const pn_status told = pn_faults_finish(&e->losses, judged == PN_OK ? log : NULL);
    if (judged == PN_OK && told == PN_OK)
        for (net->kept.count = 0; net->kept.count < lines.count; net->kept.count++)
            net->kept.at[net->kept.count] = lines.at[net->kept.count];
    free(lines.at);
    return judged == PN_OK ? told : judged == PN_BAD_INPUT ? PN_BAD_ARGUMENT : judged;
}

static pn_status remove_element(pn_network *net, pn_item_kind kind, pn_index index, pn_log *log)
{
    edit e = {.net = net, .kind = kind};
    e.old_id = (kind == PN_A_NODE ? pn_node_id : pn_link_id)(net, index);
    pn_status status = pn_network_may_remove(net, kind, index, log);
    if (status == PN_OK)
        status = edit_kept_lines(&e, log);
    if (status == PN_OK)
        pn_network_remove(net, kind, index);
    return status;
}

pn_status pn_node_remove(pn_network *net, pn_index node, pn_log *log)
{
    return remove_element(net, PN_A_NODE, node, log);
}

pn_status pn_link_remove(pn_network *net, pn_index link, pn_log *log)
{
    return remove_element(net, PN_A_LINK, link, log);
}

static pn_status rename_element(pn_network *net, pn_item_kind kind, pn_index index, const char *id,
                                pn_log *log)
{
    edit e = {.net = net, .kind = kind};
    e.old_id = (kind == PN_A_NODE ? pn_node_id : pn_link_id)(net, index);
    if (!e.old_id || !id || !*id)
        return pn_log_fail(log, PN_BAD_ARGUMENT, "there is no such element, or no new id for it");
    const pn_index holder = (kind == PN_A_NODE ? pn_node_find : pn_link_find)(net, id);
    if (holder == index)
        return PN_OK;
    if (holder != PN_NONE)
        return pn_log_fail(log, PN_BAD_ARGUMENT, "the id '%.80s' is already used; choose another",
                           id);
    e.new_id = pn_arena_text(&net->arena, id, strlen(id));
    const pn_status status = e.new_id ? edit_kept_lines(&e, log) : PN_NO_MEMORY;
    if (status != PN_OK)
        return status;
    *(kind == PN_A_NODE ? &net->nodes.at[index].id : &net->links.at[index].id) = e.new_id;
    pn_network_index_ids(net);
    pn_network_touch(net);
    return PN_OK;
}

pn_status pn_node_rename(pn_network *net, pn_index node, const char *id, pn_log *log)
{
    return rename_element(net, PN_A_NODE, node, id, log);
}

pn_status pn_link_rename(pn_network *net, pn_index link, const char *id, pn_log *log)
{
    return rename_element(net, PN_A_LINK, link, id, log);
}
