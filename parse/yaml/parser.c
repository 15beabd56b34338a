#include "parse/yaml/parser.h"

#include <stdlib.h>

/* libyaml compares each directive with all the others. */
enum { MOST_DIRECTIVES = 1000, LETTERS_IN_A_VALUE = 16 };

static pn_place place_of(yaml_mark_t mark)
{
    return (pn_place){(int32_t)mark.line + 1, (int32_t)mark.column + 1};
}

static pn_index give_up(pn_events *events)
{
    events->broken = true;
    return PN_NONE;
}

static pn_slice line_of(const pn_text *text, size_t line)
{
    const char *at = text->start, *end = memchr(at, '\n', (size_t)(text->end - at) + 1);
    for (; line > 0 && end < text->end; line--) {
        at = end + 1;
        end = memchr(at, '\n', (size_t)(text->end - at) + 1);
    }
    return (pn_slice){at, (size_t)(end - at)};
}

static bool has_no_break_space(pn_slice line)
{
    for (size_t i = 1; i < line.length; i++)
        if (line.at[i - 1] == '\xc2' && line.at[i] == '\xa0')
            return true;
    return false;
}

static const char *likely_mend(const yaml_parser_t *parser, const pn_text *text)
{
    const pn_slice line = line_of(text, parser->problem_mark.line);
    const pn_slice first = line_of(text, parser->context ? parser->context_mark.line
                                                         : parser->problem_mark.line -
                                                               (parser->problem_mark.line > 0));
    const char *context = parser->context ? parser->context : "";
    const size_t indent = strspn(line.at, " \t");
    if (memchr(line.at, '\t', indent) || strstr(parser->problem, "tab character"))
        return "the line is indented with a tab; YAML needs spaces";
    if (strncmp(line.at + indent, "```", 3) == 0)
        return "delete the lines of ``` that came with pasting";
    if (has_no_break_space(line) || has_no_break_space(first))
        return "there is a no-break space, which does not count as a space; type plain ones";
    if (strstr(context, "flow"))
        return "look for a missing comma or closing bracket";
    if (strstr(context, "quoted"))
        return "close the quotation mark, and double any backslash inside it";
    if (strstr(parser->problem, "cannot start any token"))
        return "put quotation marks round a text that starts with a sign";
    return "check the indentation, put a space after each colon, and quote a text that holds one";
}

static void report_syntax(pn_events *events)
{
    const yaml_parser_t *parser = &events->parser;
    pn_faults_about(events->faults, NULL, NULL);
    if (!pn_allocated(events->faults, parser->error != YAML_MEMORY_ERROR && parser->problem))
        return;
    if (parser->error == YAML_READER_ERROR) {
        pn_fault(events->faults,
                 pn_text_place(events->text, events->text->start + parser->problem_offset),
                 "YAML does not allow the control character here; delete it");
        return;
    }
    const char *mend = likely_mend(parser, events->text);
    if (parser->context && parser->context_mark.line != parser->problem_mark.line)
        pn_fault(events->faults, place_of(parser->problem_mark),
                 "not valid YAML: %s, in what starts on line %zu; %s", parser->problem,
                 parser->context_mark.line + 1, mend);
    else
        pn_fault(events->faults, place_of(parser->problem_mark), "not valid YAML: %s; %s",
                 parser->problem, mend);
}

static void advance(pn_events *events)
{
    yaml_event_delete(&events->event);
    if (!events->broken && !yaml_parser_parse(&events->parser, &events->event)) {
        report_syntax(events);
        give_up(events);
    }
}

static bool has_too_many_directives(const pn_text *text)
{
    int count = 0;
    for (const char *at = text->start; (at = memchr(at, '%', (size_t)(text->end - at))); at++)
        if (strncmp(at, "%TAG", 4) == 0 && ++count > MOST_DIRECTIVES)
            return true;
    return false;
}

void pn_events_open(pn_events *events, const pn_text *text, pn_faults *faults)
{
    const char *end = text->end;
    while (end > text->start && (end[-1] == '\0' || end[-1] == '\x1a'))
        end--;
    *events = (pn_events){.faults = faults,
                          .text = text,
                          .alias_allowance = PN_ALIAS_ALLOWANCE +
                                             PN_ALIAS_ALLOWANCE_PER_BYTE * (end - text->start)};
    events->broken = !pn_allocated(faults, yaml_parser_initialize(&events->parser));
    if (!events->broken && has_too_many_directives(text))
        events->broken = !pn_fault(faults, (pn_place){1, 1},
                                   "the file is over the limit of %d %%TAG lines; none is needed",
                                   MOST_DIRECTIVES);
    if (events->broken)
        return;
    yaml_parser_set_input_string(&events->parser, (const unsigned char *)text->start,
                                 (size_t)(end - text->start));
    yaml_parser_set_encoding(&events->parser, YAML_UTF8_ENCODING);
    advance(events);
    advance(events);
    if (events->event.type == YAML_STREAM_END_EVENT)
        events->broken = !pn_fault(faults, (pn_place){1, 1}, "the file is empty");
    advance(events);
}

void pn_events_close(pn_events *events)
{
    yaml_event_delete(&events->event);
    yaml_parser_delete(&events->parser);
    free(events->values.at);
    free(events->letters.at);
    free(events->anchors.at);
    pn_names_free(&events->anchor_names);
    pn_arena_free(&events->arena);
}

bool pn_events_finish(pn_events *events)
{
    while (!events->broken && events->event.type != YAML_STREAM_END_EVENT) {
        const yaml_event_t *event = &events->event;
        if (event->type != YAML_DOCUMENT_END_EVENT && event->type != YAML_DOCUMENT_START_EVENT &&
            (event->type != YAML_SCALAR_EVENT || event->data.scalar.length))
            events->broken = !pn_fault(events->faults, place_of(event->start_mark),
                                       "a second YAML document starts here; delete the '---' "
                                       "before it");
        advance(events);
    }
    return !events->broken;
}

static const char *anchor_of(const yaml_event_t *event)
{
    switch (event->type) {
    case YAML_SCALAR_EVENT: return (const char *)event->data.scalar.anchor;
    case YAML_SEQUENCE_START_EVENT: return (const char *)event->data.sequence_start.anchor;
    case YAML_MAPPING_START_EVENT: return (const char *)event->data.mapping_start.anchor;
    default: return NULL;
    }
}

bool pn_events_enter(pn_events *events, pn_value_kind kind)
{
    const yaml_event_type_t start =
        kind == PN_MAP_VALUE ? YAML_MAPPING_START_EVENT : YAML_SEQUENCE_START_EVENT;
    if (events->event.type != start || anchor_of(&events->event))
        return false;
    advance(events);
    return true;
}

bool pn_events_leave(pn_events *events)
{
    const yaml_event_type_t type = events->event.type;
    if (!events->broken && type != YAML_MAPPING_END_EVENT && type != YAML_SEQUENCE_END_EVENT)
        return false;
    advance(events);
    return true;
}

void pn_events_hold(pn_events *events)
{
    events->values_held = events->values.count;
    events->letters_held = events->letters.count;
}

void pn_events_drop(pn_events *events)
{
    events->values.count = events->values_held;
    events->letters.count = events->letters_held;
}

bool pn_value_is_null(const pn_events *events, const pn_value *value)
{
    const pn_slice text = pn_value_text(events, value);
    return value->plain && (!text.length || (text.length == 1 && *text.at == '~') ||
                            (text.length == 4 && pn_keyword_equal(text.at, "null")));
}

bool pn_value_is_merge(const pn_events *events, const pn_value *key)
{
    return key->plain && key->length == 2 && strcmp(pn_value_text(events, key).at, "<<") == 0;
}

/* ---- Taking a value ---- */

static pn_index add(pn_events *events, pn_value value)
{
    value.sibling = PN_NONE;
    if (events->values.count >= PN_MOST_VALUES_HELD) {
        pn_fault(events->faults, value.place,
                 "the file is over the limit of %d values held at once; put nodes and links after "
                 "all that they refer to",
                 PN_MOST_VALUES_HELD);
        return give_up(events);
    }
    if (!pn_allocated(events->faults, PN_APPEND(events->values, value)))
        return give_up(events);
    return events->values.count - 1;
}

static pn_index take_scalar(pn_events *events, pn_place place)
{
    const char *text = (const char *)events->event.data.scalar.value;
    const size_t length = events->event.data.scalar.length;
    const pn_index start = events->letters.count;
    if (memchr(text, '\0', length)) {
        pn_fault(events->faults, place, "a text may not hold a NUL character; delete it");
        return give_up(events);
    }
    if (!pn_allocated(events->faults,
                      length < (size_t)(INT32_MAX - start) &&
                          PN_RESERVE(events->letters, start + (pn_index)length + 1)))
        return give_up(events);
    memcpy(events->letters.at + start, text, length + 1);
    events->letters.count += (pn_index)length + 1;
    return add(events, (pn_value){.plain = events->event.data.scalar.plain_implicit,
                                  .child = PN_NONE,
                                  .text = start,
                                  .length = (pn_index)length,
                                  .weight = 1 + (pn_index)length / LETTERS_IN_A_VALUE,
                                  .place = place});
}

static pn_index refuse_nesting(pn_events *events, pn_place place)
{
    pn_fault(events->faults, place,
             "lists and maps are nested past the limit of %d deep; look for unclosed brackets",
             PN_MOST_NESTING);
    return give_up(events);
}

/* An alias is a copy that shares the children of the original. */
static pn_index take_alias(pn_events *events, pn_place place, int depth)
{
    const pn_slice name = pn_slice_of((const char *)events->event.data.alias.anchor);
    const pn_index anchor = pn_names_find(&events->anchor_names, name.at, name.length);
    if (anchor == PN_NONE || events->anchors.at[anchor] == PN_NONE) {
        pn_fault(events->faults, place,
                 "alias *%.*s has no whole value anchored before it; define &%.*s earlier",
                 PN_QUOTED(name), PN_QUOTED(name));
        return give_up(events);
    }
    pn_value copy = events->values.at[events->anchors.at[anchor]];
    events->alias_allowance -= copy.weight;
    if (events->alias_allowance < 0) {
        pn_fault(events->faults, place,
                 "aliases expand past the limit for a file of this size; name a long curve or "
                 "pattern once and refer to it by its id");
        return give_up(events);
    }
    return depth + copy.depth > PN_MOST_NESTING ? refuse_nesting(events, place) : add(events, copy);
}

/* A collection being filled. */
typedef struct {
    pn_index whole, last;
} filling;

static void attach(pn_events *events, filling *into, pn_index child)
{
    if (events->broken)
        return;
    pn_value *values = events->values.at, *whole = &values[into->whole];
    *(into->last == PN_NONE ? &whole->child : &values[into->last].sibling) = child;
    into->last = child;
    whole->length++;
    whole->weight = values[child].weight < INT32_MAX - whole->weight
                        ? whole->weight + values[child].weight
                        : INT32_MAX;
    if (values[child].depth >= whole->depth)
        whole->depth = (uint8_t)(values[child].depth + 1);
}

static bool is_new_key(pn_events *events, pn_names *keys, pn_index key)
{
    const pn_slice text = pn_value_text(events, &events->values.at[key]);
    const pn_index first = pn_names_add(keys, text.at, text.length, key);
    if (!pn_allocated(events->faults, first != PN_NONE))
        give_up(events);
    return first == key;
}

static void inherit(pn_events *events, filling *into, pn_names *keys, pn_index source)
{
    if (events->values.at[source].kind != PN_MAP_VALUE) {
        pn_fault(events->faults, events->values.at[source].place,
                 "'<<' merges a map, or a list of maps; put an alias of one after it");
        give_up(events);
    }
    for (pn_index key = events->values.at[source].child; key != PN_NONE && !events->broken;) {
        const pn_index value = events->values.at[key].sibling;
        if (is_new_key(events, keys, key)) {
            pn_value copy = events->values.at[key];
            copy.merged = true;
            attach(events, into, add(events, copy));
            attach(events, into, add(events, events->values.at[value]));
        }
        key = events->values.at[value].sibling;
    }
}

/* A map's own keys win over merged ones, and earlier merged ones over later. */
static void merge(pn_events *events, filling *into, pn_index sources)
{
    pn_names keys = {0};
    for (pn_index key = events->values.at[into->whole].child; key != PN_NONE;
         key = events->values.at[events->values.at[key].sibling].sibling)
        is_new_key(events, &keys, key);
    for (pn_index at = sources; at != PN_NONE; at = events->values.at[at].sibling) {
        if (events->values.at[at].kind != PN_LIST_VALUE) {
            inherit(events, into, &keys, at);
            continue;
        }
        for (pn_index i = events->values.at[at].child; i != PN_NONE;
             i = events->values.at[i].sibling)
            inherit(events, into, &keys, i);
    }
    pn_names_free(&keys);
}

static pn_index take(pn_events *events, int depth);

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than PN_MOST_NESTING */
static pn_index take_collection(pn_events *events, pn_value_kind kind, pn_place place, int depth)
{
    if (depth >= PN_MOST_NESTING)
        return refuse_nesting(events, place);
    const pn_value empty = {.kind = (uint8_t)kind, .child = PN_NONE, .weight = 1, .place = place};
    filling into = {add(events, empty), PN_NONE};
    pn_index first_source = PN_NONE, last_source = PN_NONE;
    advance(events);
    while (!pn_events_leave(events)) {
        const pn_index first = take(events, depth + 1);
        const pn_index second = kind == PN_MAP_VALUE ? take(events, depth + 1) : PN_NONE;
        if (second != PN_NONE && pn_value_is_merge(events, &events->values.at[first])) {
            *(last_source == PN_NONE ? &first_source : &events->values.at[last_source].sibling) =
                second;
            last_source = second;
            continue;
        }
        attach(events, &into, first);
        if (second != PN_NONE)
            attach(events, &into, second);
    }
    if (first_source != PN_NONE && !events->broken)
        merge(events, &into, first_source);
    return into.whole;
}

/* The anchor's number. It stands for nothing until its value is whole. */
static pn_index open_anchor(pn_events *events, const char *name)
{
    const size_t length = strlen(name);
    const char *copy = pn_arena_text(&events->arena, name, length);
    const pn_index anchor =
        copy && PN_APPEND(events->anchors, PN_NONE)
            ? pn_names_add(&events->anchor_names, copy, length, events->anchors.count - 1)
            : PN_NONE;
    if (!pn_allocated(events->faults, anchor != PN_NONE))
        return give_up(events);
    events->anchors.at[anchor] = PN_NONE;
    return anchor;
}

static pn_index take(pn_events *events, int depth) /* NOLINT(misc-no-recursion): as above */
{
    const char *name = anchor_of(&events->event);
    const pn_index anchor = name ? open_anchor(events, name) : PN_NONE;
    const pn_place place = place_of(events->event.start_mark);
    const yaml_event_type_t type = events->event.type;
    pn_index taken;
    if (events->broken)
        return PN_NONE;
    if (type == YAML_SCALAR_EVENT || type == YAML_ALIAS_EVENT) {
        taken = type == YAML_SCALAR_EVENT ? take_scalar(events, place)
                                          : take_alias(events, place, depth);
        advance(events);
    } else {
        taken = take_collection(
            events, type == YAML_MAPPING_START_EVENT ? PN_MAP_VALUE : PN_LIST_VALUE, place, depth);
    }
    if (anchor != PN_NONE) {
        events->anchors.at[anchor] = taken;
        pn_events_hold(events);
    }
    return events->broken ? PN_NONE : taken;
}

pn_index pn_events_take(pn_events *events)
{
    return take(events, 0);
}

const pn_value *pn_events_take_all(pn_events *events)
{
    const pn_index root = take(events, 0);
    return pn_events_finish(events) ? pn_value_at(events, root) : NULL;
}
