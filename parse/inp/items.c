/* The items of an INP line, and their values. */
#include "parse/inp/reader.h"

pn_place pn_inp_place(const pn_inp *in, pn_index item)
{
    const pn_slice last = in->items.at[in->items.count - 1];
    const char *at = item < in->items.count ? in->items.at[item].at : last.at + last.length;
    pn_place place = {in->line, 1};
    for (const char *c = in->row->start; c < at; c++)
        place.column += (*c & 0xc0) != 0x80;
    return place;
}

pn_slice pn_inp_rest(const pn_inp *in, pn_index item)
{
    const pn_slice last = in->items.at[in->items.count - 1];
    const char *start = in->items.at[item].at, *end = last.at + last.length;
    start -= start > in->row->start && start[-1] == '"';
    return (pn_slice){start, (size_t)(end + (*end == '"') - start)};
}

bool pn_inp_is_number(const pn_inp *in, pn_index item)
{
    double value;
    return pn_inp_scan(pn_inp_item(in, item), &value);
}

static bool refuse_missing(pn_inp *in, pn_index item, const char *name)
{
    return pn_fault(in->faults, pn_inp_place(in, item), "%s is missing; add it as item %d", name,
                    item + 1);
}

static bool refuse_item(pn_inp *in, pn_index item, const char *name, const char *otherwise)
{
    const pn_slice text = pn_inp_item(in, item);
    const pn_word word = pn_word_of(text);
    if (item >= in->items.count)
        return refuse_missing(in, item, name);
    if (strchr(word.text, ','))
        otherwise = "has a comma: write a decimal point, no thousands separator, and spaces "
                    "between items";
    else if (strstr(word.text, "\xc2\xa0"))
        otherwise = "has a no-break space, which does not separate items; type a plain one";
    return pn_fault(in->faults, pn_inp_place(in, item), "%s '%.*s' %s", name, PN_QUOTED(text),
                    otherwise);
}

bool pn_inp_value(pn_inp *in, pn_index item, const char *name, pn_measure measure, double *value)
{
    const pn_bounds *bounds = &pn_measure_bounds[measure];
    double read;
    if (!pn_inp_scan(pn_inp_item(in, item), &read))
        return refuse_item(in, item, name, "is not a number; check the order of the items");
    read *= in->scale.of[bounds->quantity];
    if (read < bounds->least || read > bounds->most)
        return pn_refuse_value(in->faults, in->net, pn_inp_place(in, item), name, measure, read);
    *value = read;
    return true;
}

bool pn_inp_time(pn_inp *in, pn_index item, const char *name, double *seconds)
{
    const pn_slice unit =
        pn_inp_is(in, item + 1, "DISABLED") ? pn_slice_of("") : pn_inp_item(in, item + 1);
    const double hours = pn_hours_of(pn_inp_item(in, item), unit);
    if (isnan(hours))
        return refuse_item(in, item, name,
                           "is not a time; write 1.5, 1:30, 90 MIN, 2 DAYS or 1:30 PM");
    if (hours >= 13.0 && pn_starts_with(unit, "PM") &&
        pn_hours_of(pn_inp_item(in, item), pn_slice_of("")) >= 13.0)
        pn_inp_old_spelling(in, item, "a time of the 24-hour clock");
    if (hours * 3600.0 > pn_measure_bounds[PN_ANY_TIME].most)
        return pn_refuse_value(in->faults, in->net, pn_inp_place(in, item), name, PN_ANY_TIME,
                               hours * 3600.0);
    *seconds = hours * 3600.0;
    return true;
}

pn_index pn_inp_keyword(pn_inp *in, pn_index item, const char *name, const char *const *stems,
                        pn_index count)
{
    const pn_index found = pn_inp_find(pn_inp_item(in, item), stems, count);
    if (found != PN_NONE)
        return found;
    char choices[PN_WHY_SIZE];
    pn_format_text(choices, sizeof choices, "is not known; %s", pn_choices(stems, count).text);
    refuse_item(in, item, name, choices);
    return PN_NONE;
}

static pn_index named(pn_inp *in, pn_index item, const pn_names *names, const char *kind)
{
    if (item >= in->items.count) {
        refuse_missing(in, item, kind);
        return PN_NONE;
    }
    const pn_slice id = in->items.at[item];
    const pn_index index = pn_names_find(names, id.at, id.length);
    return index != PN_NONE ? index
                            : pn_look_up(in->faults, names, kind, id, pn_inp_place(in, item));
}

pn_index pn_inp_node(pn_inp *in, pn_index item)
{
    return named(in, item, &in->net->node_names, "node");
}

pn_index pn_inp_link(pn_inp *in, pn_index item)
{
    return named(in, item, &in->net->link_names, "link");
}

pn_index pn_inp_pattern(pn_inp *in, pn_index item)
{
    return named(in, item, &in->build.pattern_names, "pattern");
}

static void put_in_si(pn_inp *in, pn_named_curve *source, pn_curve_kind kind)
{
    pn_curve *curve = pn_build_curve(&in->build, source, kind, source->points.count, source->place);
    const double x_size = in->scale.of[pn_measure_bounds[pn_curve_axes[kind].x].quantity];
    const double y_size = in->scale.of[pn_measure_bounds[pn_curve_axes[kind].y].quantity];
    for (pn_index i = 0; curve && i < source->points.count; i++) {
        pn_point point = {source->points.at[i].x * x_size, source->points.at[i].y * y_size};
        if (kind == PN_CURVE_EFFICIENCY && (point.y < 0.0 || point.y > 1.0)) {
            pn_remark(in->faults, PN_WARNING, "value-assumed", source->place,
                      "curve %.80s has an efficiency outside 0 to 100%%, which is held to that "
                      "range",
                      source->id);
            point.y = point.y > 1.0;
        }
        curve->points.at[curve->points.count++] = point;
    }
}

pn_index pn_inp_curve(pn_inp *in, pn_index item, pn_curve_kind kind)
{
    const pn_index index = named(in, item, &in->build.curve_names, "curve");
    if (index == PN_NONE)
        return PN_NONE;
    pn_named_curve *source = &in->build.curves.at[index];
    if (source->as_kind[kind] == PN_NONE)
        put_in_si(in, source, kind);
    return source->as_kind[kind];
}

void pn_inp_add_unused_curves(pn_inp *in)
{
    for (pn_index i = 0; i < in->build.curves.count; i++)
        if (!in->build.curves.at[i].used)
            put_in_si(in, &in->build.curves.at[i], PN_CURVE_UNUSED);
}

bool pn_inp_action(pn_inp *in, pn_index item, pn_index link, pn_action *action)
{
    const pn_link_type type = in->net->links.at[link].type;
    const pn_index status =
        pn_inp_find(pn_inp_item(in, item), pn_inp_status_words, PN_LENGTH_OF(pn_inp_status_words));
    double setting = NAN;
    if (status != PN_NONE) {
        const bool only_opens = status == PN_ACTIVE && !pn_can_be_active(type);
        *action = (pn_action){link, only_opens ? PN_OPEN : (pn_link_status)status, NAN};
        return true;
    }
    if (type == PN_GPV || !pn_inp_is_number(in, item))
        return refuse_item(in, item, "status",
                           type == PN_GPV ? "does not suit a GPV; use OPEN or CLOSED"
                                          : "is not known; use OPEN, CLOSED or a setting");
    if (!pn_inp_value(in, item, "setting", type == PN_PCV ? PN_ANY_RATIO : pn_setting_measure(type),
                      &setting))
        return false;
    *action = pn_setting_action(in->net, link, type == PN_PCV ? fmin(setting, 1.0) : setting);
    return true;
}

void pn_inp_old_spelling(pn_inp *in, pn_index item, const char *modern)
{
    const pn_slice written = pn_inp_rest(in, item);
    pn_remark(in->faults, PN_NOTE, "old-spelling", pn_inp_place(in, item),
              "'%.*s' is an older spelling, read as %s", PN_QUOTED(written), modern);
}

void pn_inp_keep(pn_inp *in)
{
    const pn_slice written = pn_inp_rest(in, 0);
    char *text = PN_TAKE(&in->net->arena, char, written.length + 1), *end = text;
    bool quoted = false;
    for (const char *at = written.at; text && at < written.at + written.length; at++) {
        quoted ^= *at == '"';
        if (quoted ? *at : !pn_inp_is_blank(*at))
            *end++ = *at;
        else if (end > text && end[-1] != ' ')
            *end++ = ' ';
    }
    pn_allocated(in->faults, text && PN_APPEND(in->net->kept, (pn_kept_line){in->section, text}));
}
