#include "parse/tables/loose.h"

/* What may follow a whole number: ".0" or ",00", but not ",000", which may be thousands. */
static bool is_empty_fraction(const char *at)
{
    const size_t zeros = *at == '.' || *at == ',' ? strspn(at + 1, "0") : 0;
    return !*at || (zeros && zeros != 3 && !at[1 + zeros]);
}

static pn_word loose_form(pn_slice id)
{
    if (id.length > 1 && *id.at == '\'')
        id = (pn_slice){id.at + 1, id.length - 1};
    pn_word loose = pn_word_of(id);
    const size_t digits = strspn(loose.text, "0123456789");
    if (digits && is_empty_fraction(loose.text + digits)) {
        const size_t zeros = strspn(loose.text, "0");
        return pn_word_of((pn_slice){id.at + zeros, digits - zeros});
    }
    pn_plain_spaces(loose.text);
    pn_lower_case(loose.text);
    return loose;
}

static const char *id_of(const pn_loose_ids *ids, const pn_network *net, pn_index element)
{
    return ids->of_links ? net->links.at[element].id : net->nodes.at[element].id;
}

/* Each loose form leads to a place in `owners`: its element, or PN_NONE if several share it. */
static void index_loosely(pn_loose_ids *ids, const pn_network *net, pn_faults *faults)
{
    const pn_index count = ids->of_links ? net->links.count : net->nodes.count;
    ids->owners = PN_TAKE(&faults->arena, pn_index, count + 1);
    for (pn_index i = 0; i < count && !faults->arena.failed; i++) {
        const pn_word loose = loose_form(pn_slice_of(id_of(ids, net, i)));
        const size_t length = strlen(loose.text);
        const char *copy = pn_arena_text(&faults->arena, loose.text, length);
        const pn_index first = copy ? pn_names_add(&ids->forms, copy, length, i) : PN_NONE;
        if (pn_allocated(faults, first != PN_NONE))
            ids->owners[first] = first == i ? i : PN_NONE;
    }
}

pn_index pn_loose_match(pn_loose_ids *ids, const pn_builder *build, pn_slice id)
{
    const pn_network *net = build->net;
    const pn_index exact =
        pn_names_find(ids->of_links ? &net->link_names : &net->node_names, id.at, id.length);
    if (exact != PN_NONE || id.length >= sizeof(pn_word) - 1)
        return exact;
    if (!ids->owners)
        index_loosely(ids, net, build->faults);
    const pn_word loose = loose_form(id);
    const pn_index first = pn_names_find(&ids->forms, loose.text, strlen(loose.text));
    return first == PN_NONE ? PN_NONE : ids->owners[first];
}

pn_index pn_loose_find(pn_loose_ids *ids, const pn_builder *build, pn_slice id, pn_place place)
{
    const pn_index found = pn_loose_match(ids, build, id);
    const char *own = found == PN_NONE ? NULL : id_of(ids, build->net, found);
    if (own && (strlen(own) != id.length || memcmp(own, id.at, id.length) != 0))
        pn_remark(build->faults, PN_NOTE, "id-assumed", place, "'%.*s' is taken to be %.80s",
                  PN_QUOTED(id), own);
    return found;
}

pn_word pn_bare_name(pn_slice name)
{
    pn_word bare = {""};
    if (name.length >= sizeof bare.text)
        return bare;
    const pn_word typed = pn_word_of(name);
    char *out = bare.text;
    for (const unsigned char *at = (const unsigned char *)typed.text; *at; at++) {
        if (at[0] == 0xc3 && at[1]) {
            *out++ = pn_unaccented(*++at);
        } else if ((at[0] == 0xcc && at[1]) || (at[0] == 0xcd && at[1] && at[1] < 0xb0)) {
            at++; /* a combining accent */
        } else if (at[0] == 0xef && (at[1] & 0xfe) == 0xbc && at[2]) {
            *out++ = (char)(' ' + ((at[1] & 1) << 6 | (at[2] & 0x3f))); /* from U+FF00 */
            at += 2;
        } else if (*at != ' ') {
            *out++ = (char)*at;
        }
    }
    while (out > bare.text && strchr(".,;:", out[-1]))
        *--out = '\0';
    pn_lower_case(bare.text);
    return bare;
}
