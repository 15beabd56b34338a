/* An INP file's sections: finding them, and reading them in the order in which they depend on one
 * another. Each line is split once, and the text is never copied. */
#include "parse/inp/format.h"
#include "parse/inp/reader.h"

#include <stdlib.h>

typedef enum { OPTIONS, TABLES, JUNCTIONS, STORES, LINKS, THE_REST, NEVER } stage;

typedef struct {
    const char *name;
    pn_inp_line *read;
    stage when;
} section_kind;

static const section_kind kinds[] = {{"options", pn_inp_option, OPTIONS},
                                     {"times", pn_inp_times, OPTIONS},
                                     {"title", pn_inp_title, OPTIONS},
                                     {"patterns", pn_inp_pattern_line, TABLES},
                                     {"curves", pn_inp_curve_line, TABLES},
                                     {"junctions", pn_inp_junction, JUNCTIONS},
                                     {"reservoirs", pn_inp_store, STORES},
                                     {"tanks", pn_inp_store, STORES},
                                     {"pipes", pn_inp_pipe, LINKS},
                                     {"pumps", pn_inp_pump, LINKS},
                                     {"valves", pn_inp_valve, LINKS},
                                     {"demands", pn_inp_demand, THE_REST},
                                     {"emitters", pn_inp_emitter, THE_REST},
                                     {"leakage", pn_inp_leakage, THE_REST},
                                     {"status", pn_inp_status, THE_REST},
                                     {"controls", pn_inp_control, THE_REST},
                                     {"rules", pn_inp_rule, THE_REST},
                                     {"energy", pn_inp_energy, THE_REST},
                                     {"coordinates", pn_inp_coordinates, THE_REST},
                                     {"vertices", pn_inp_vertex, THE_REST},
                                     {"tags", pn_inp_tag, THE_REST},
                                     {"quality", pn_inp_quality, THE_REST},
                                     {"sources", pn_inp_quality, THE_REST},
                                     {"mixing", pn_inp_quality, THE_REST},
                                     {"reactions", pn_inp_keep, THE_REST},
                                     {"report", pn_inp_keep, THE_REST},
                                     {"labels", pn_inp_keep, THE_REST},
                                     {"backdrop", pn_inp_keep, THE_REST},
                                     {"roughness", NULL, NEVER},
                                     {"end", NULL, NEVER}};

typedef struct {
    const section_kind *kind;
    const char *start, *end; /* its lines, after the heading */
    int32_t line, lines;
} section;

typedef PN_LIST_OF(section) section_list;

/* The next '[' that starts a line, or the end of the text. */
static const char *next_heading(const pn_text *text, const char *at)
{
    while (at < text->end && (at = memchr(at, '[', (size_t)(text->end - at))) != NULL) {
        const char *before = at;
        while (before > text->start && before[-1] != '\n' && (unsigned char)before[-1] <= ' ')
            before--;
        if (before == text->start || before[-1] == '\n')
            return at;
        at++;
    }
    return text->end;
}

static pn_word heading_name(const char *bracket)
{
    return pn_word_of(pn_trimmed((pn_slice){bracket + 1, strcspn(bracket + 1, "];\n")}));
}

static const section_kind *kind_named(const char *name)
{
    for (const section_kind *kind = kinds; kind < kinds + PN_LENGTH_OF(kinds); kind++)
        if (pn_keyword_equal(name, kind->name))
            return kind;
    return NULL;
}

bool pn_inp_recognise(const pn_text *text)
{
    for (const char *at = text->start; (at = next_heading(text, at)) < text->end; at++)
        if (kind_named(heading_name(at).text))
            return true;
    return false;
}

/* A heading that is not today's: an old one in the singular, or one that we do not know. */
static const section_kind *unusual_kind(pn_inp *in, const char *name, pn_place place)
{
    char plural[sizeof(pn_word) + 1];
    pn_format_text(plural, sizeof plural, "%ss", name);
    const section_kind *kind =
        kind_named(pn_keyword_equal(name, "coords") ? "coordinates" : plural);
    if (kind) {
        pn_remark(in->faults, PN_NOTE, "old-spelling", place,
                  "[%s] is an older spelling, read as [%s]", name, kind->name);
        return kind;
    }
    const char *nearest = NULL;
    for (pn_index i = 0; i < PN_LENGTH_OF(kinds) && !nearest; i++)
        if (kinds[i].read && pn_keyword_distance(name, kinds[i].name) != PN_NONE)
            nearest = kinds[i].name;
    if (nearest)
        pn_remark(in->faults, PN_WARNING, "unknown-section", place,
                  "section [%s] is not known, and is skipped; did you mean [%s]?", name, nearest);
    else
        pn_remark(in->faults, PN_WARNING, "unknown-section", place,
                  "section [%s] is not known, and is skipped", name);
    return NULL;
}

static void find_sections(pn_inp *in, const pn_text *text, section_list *sections)
{
    const char *at = next_heading(text, text->start);
    int32_t line = pn_text_place(text, at).line;
    while (at < text->end && !pn_faults_full(in->faults)) {
        const pn_word name = heading_name(at);
        section found = {.kind = kind_named(name.text), .line = line + 1};
        if (found.kind == &kinds[PN_LENGTH_OF(kinds) - 1])
            return;
        if (!found.kind)
            found.kind = unusual_kind(in, name.text, (pn_place){line, 1});
        found.start = (const char *)memchr(at, '\n', (size_t)(text->end - at) + 1) + 1;
        found.end = at = next_heading(text, found.start);
        found.lines = (int32_t)pn_count_byte(found.start, found.end, '\n');
        line = found.line + found.lines;
        while (at < text->end && found.end[-1] != '\n')
            found.end--;
        if (found.kind && found.start < found.end)
            pn_allocated(in->faults, PN_APPEND(*sections, found));
    }
}

/* Refuse too many elements before any memory is taken for them. */
static void count_rows(pn_inp *in, const section_list *sections, stage first, stage last,
                       const char *kind)
{
    pn_index rows = 0;
    for (const section *part = sections->at; part < sections->at + sections->count; part++) {
        const bool counts = part->kind->when >= first && part->kind->when <= last;
        int32_t line = part->line;
        for (const char *at = part->start; counts && at < part->end; line++) {
            rows += !strchr(";\n", at[strspn(at, " \t\r")]);
            if (rows > PN_MOST_ELEMENTS) {
                PN_FAULT_LIMIT(in->faults, (pn_place){line, 1}, PN_TOO_MANY, PN_MOST_ELEMENTS,
                               kind);
                return;
            }
            at = (const char *)memchr(at, '\n', (size_t)(part->end - at) + 1) + 1;
        }
    }
}

/* Room for as many elements as there are lines, within reason. If it cannot be had, the lists
 * grow as they are filled. */
static void make_room(pn_inp *in, const section_list *sections)
{
    pn_network *net = in->net;
    enum { SHORTEST_LINE = 8 };
    ptrdiff_t most[NEVER + 1] = {0};
    for (pn_index i = 0; i < sections->count; i++) {
        const section *part = &sections->at[i];
        const ptrdiff_t by_size = (part->end - part->start) / SHORTEST_LINE;
        most[part->kind->when] += (part->lines < by_size ? part->lines : by_size) + 1;
    }
    const ptrdiff_t nodes = most[JUNCTIONS] + most[STORES];
    if (nodes > PN_MOST_ELEMENTS || most[LINKS] > PN_MOST_ELEMENTS) {
        count_rows(in, sections, JUNCTIONS, STORES, "node");
        count_rows(in, sections, LINKS, LINKS, "link");
        return;
    }
    (void)(PN_RESERVE(net->nodes, (pn_index)nodes) && PN_RESERVE(net->demands, (pn_index)nodes) &&
           PN_RESERVE(net->links, (pn_index)most[LINKS]) &&
           pn_names_reserve(&net->node_names, (size_t)nodes) &&
           pn_names_reserve(&net->link_names, (size_t)most[LINKS]));
}

/* The tables of ids outgrow the processor's cache, so their entries are sent for a line early. */
static void look_ahead(const pn_network *net, stage when, const pn_inp_row *row)
{
    const pn_slice *item = row->items.at;
    if (when == JUNCTIONS && row->items.count)
        pn_names_expect(&net->node_names, item[0].at, item[0].length);
    for (int i = 0; when == LINKS && row->items.count >= 3 && i < 3; i++)
        pn_names_expect(i ? &net->node_names : &net->link_names, item[i].at, item[i].length);
}

static void read_section(pn_inp *in, const section *part)
{
    pn_inp_row rows[2] = {{0}};
    bool more = pn_allocated(in->faults, pn_inp_split(&rows[part->line % 2], part->start));
    in->section = part->kind->name;
    for (in->line = part->line; more && !pn_faults_full(in->faults); in->line++) {
        pn_inp_row *next = &rows[(in->line + 1) % 2];
        in->row = &rows[in->line % 2];
        in->items.at = in->row->items.at;
        in->items.count = in->row->items.count;
        more = in->row->end + 1 < part->end &&
               pn_allocated(in->faults, pn_inp_split(next, in->row->end + 1));
        if (more)
            look_ahead(in->net, part->kind->when, next);
        if (in->items.count)
            part->kind->read(in);
        pn_faults_about(in->faults, NULL, NULL);
    }
    in->row = NULL;
    free(rows[0].items.at);
    free(rows[1].items.at);
}

static void read_sections(pn_inp *in, const section_list *sections)
{
    for (stage now = OPTIONS; now < NEVER; now++) {
        for (pn_index i = 0; i < sections->count; i++)
            if (sections->at[i].kind->when == now)
                read_section(in, &sections->at[i]);
        if (now == TABLES)
            pn_inp_settle_options(in);
    }
    pn_inp_end_rule(in);
    pn_inp_add_unused_curves(in);
}

pn_network *pn_inp_read(const pn_text *text, pn_faults *faults)
{
    pn_network *net = pn_network_create();
    if (!pn_allocated(faults, net))
        return NULL;
    pn_inp in = {.build = {.net = net, .faults = faults}, .net = net, .faults = faults};
    section_list sections = {0};
    pn_inp_set_defaults(&in);
    find_sections(&in, text, &sections);
    make_room(&in, &sections);
    read_sections(&in, &sections);
    free(sections.at);
    free(in.depths.at);
    pn_builder_free(&in.build);
    return net;
}
