#include "parse/inp/writer.h"

/* EPANET reads 1023 bytes of a line, with its end, and takes the rest for another line. It drops
 * the items after the fortieth. */
enum { LONGEST_LINE = 1021, MOST_ITEMS = 40 };
enum { DIGITS = 15, COLUMN_WIDTH = 8 };

void pn_put_section(pn_inp_writer *out, const char *heading)
{
    out->heading = heading;
}

static void start_item(pn_inp_writer *out)
{
    if (out->heading)
        fprintf(out->file, "\n%s\n", out->heading);
    out->heading = NULL;
    if (!out->column) {
        out->column = out->commented && putc(';', out->file);
        return;
    }
    do
        putc(' ', out->file);
    while (++out->column % COLUMN_WIDTH);
}

void pn_put_word(pn_inp_writer *out, const char *word)
{
    start_item(out);
    fputs(word, out->file);
    out->column += strlen(word);
}

void pn_put_id(pn_inp_writer *out, const char *id)
{
    if (!strchr(id, ' ')) {
        pn_put_word(out, id);
        return;
    }
    start_item(out);
    fprintf(out->file, "\"%s\"", id);
    out->column += strlen(id) + 2;
    out->quoted += strlen(id) + 2;
}

void pn_put_number(pn_inp_writer *out, pn_measure measure, double value)
{
    char text[PN_NUMBER_SIZE];
    pn_number_format(value / out->scale.of[pn_measure_bounds[measure].quantity], DIGITS, text);
    pn_put_word(out, text);
}

/* Controls and rules cut their times down to whole seconds, and some spellings come out a hair
 * short. Those are written as decimal hours, a little over. */
void pn_put_time(pn_inp_writer *out, double seconds)
{
    const pn_shown clock = pn_show(out->net, PN_TIME, seconds);
    seconds = round(seconds);
    if (floor(3600.0 * pn_hours_of(pn_slice_of(clock.text), pn_slice_of(""))) == seconds)
        pn_put_word(out, clock.text);
    else
        pn_put_number(out, PN_ANY_TIME, seconds + 1e-3);
}

/* ---- Free text ---- */

/* Writes as much as fits in `room`, up to a space if there is one, and returns the rest. */
static pn_slice put_printable(pn_inp_writer *out, pn_slice text, size_t room)
{
    size_t length = text.length;
    if (length > room) {
        length = room;
        while (length > 0 && text.at[length] != ' ')
            length--;
        length = length ? length : room;
        while (length > 1 && (text.at[length] & 0xc0) == 0x80)
            length--;
    }
    for (size_t i = 0; i < length; i++) {
        const unsigned char c = (unsigned char)text.at[i];
        putc(c < ' ' || c == 0x7f ? ' ' : c, out->file);
    }
    out->column += length;
    return pn_trimmed((pn_slice){text.at + length, text.length - length});
}

/* Whether text at the start of a line would be read as a heading or a comment. */
static bool looks_like_markup(pn_slice text)
{
    for (size_t i = 0; i < text.length; i++)
        if ((unsigned char)text.at[i] > ' ' && text.at[i] != '"' && text.at[i] != 0x7f)
            return text.at[i] == '[' || text.at[i] == ';';
    return false;
}

static void end_line(pn_inp_writer *out)
{
    putc('\n', out->file);
    out->column = out->quoted = 0;
}

void pn_put_title(pn_inp_writer *out, pn_slice text)
{
    text = pn_trimmed(text);
    do {
        pn_put_word(out, looks_like_markup(text) ? "- " : "");
        text = put_printable(out, text, LONGEST_LINE - out->column);
        end_line(out);
    } while (text.length);
}

void pn_put_comment(pn_inp_writer *out, const char *start, const char *text)
{
    pn_slice rest = pn_slice_of(text);
    do {
        if (!out->column)
            start_item(out);
        out->column += (size_t)fprintf(out->file, "%s;%s", out->column ? " " : "", start);
        rest = put_printable(out, rest, LONGEST_LINE - out->column);
        end_line(out);
        start = " ";
    } while (rest.length);
}

/* After a quoted id EPANET reads on past the end of the items by up to its length, so it is given
 * that many spaces to read. */
void pn_put_end(pn_inp_writer *out, const char *comment)
{
    char spaces[LONGEST_LINE];
    if (!comment && !out->quoted) {
        end_line(out);
        return;
    }
    pn_format_text(spaces, sizeof spaces, "%*s", (int)out->quoted, "");
    pn_put_comment(out, spaces, comment ? comment : "");
}

/* ---- Kept lines ---- */

/* The item, or the id that it has been changed to. A label's text is no id. */
static pn_slice item_as_written(const pn_adapted *adapted, const pn_kept_line *line, pn_slice item)
{
    const size_t quotes = *item.at == '"' && item.length > 1;
    if (quotes && strcmp(line->section, "labels") == 0)
        return item;
    const pn_index renaming =
        pn_names_find(&adapted->renamed, item.at + quotes, item.length - 2 * quotes);
    return renaming == PN_NONE ? item : pn_slice_of(adapted->renamings.at[renaming].new_id);
}

/* The room that an item takes on a line, with the spaces that must follow a quoted one. */
static size_t room_for(pn_slice item)
{
    return 1 + item.length + (*item.at == '"' ? item.length + 2 : 0);
}

static void put_kept_item(pn_inp_writer *out, pn_slice item)
{
    if (out->column)
        out->column += putc(' ', out->file) != 0;
    else
        start_item(out);
    put_printable(out, item, item.length);
    out->quoted += *item.at == '"' ? item.length : 0;
}

/* A list of nodes or links to report can go on in another line, under the same keyword. */
static bool is_list(const pn_kept_line *line)
{
    const pn_slice text = pn_slice_of(line->text);
    return strcmp(line->section, "report") == 0 &&
           (pn_starts_with(text, "NODE") || pn_starts_with(text, "LINK"));
}

/* Whether the line, or for a list its keyword with any one item, is short enough for EPANET. */
static bool fits(const pn_adapted *adapted, const pn_kept_line *line)
{
    const char *at = line->text;
    const size_t first = room_for(item_as_written(adapted, line, pn_inp_next_item(&at)));
    size_t used = first;
    for (pn_slice item; used <= LONGEST_LINE && (item = pn_inp_next_item(&at)).length;)
        used = (is_list(line) ? first : used) + room_for(item_as_written(adapted, line, item));
    return used <= LONGEST_LINE;
}

static void put_kept_items(pn_inp_writer *out, const pn_kept_line *line)
{
    const char *at = line->text;
    const pn_slice first = item_as_written(out->adapted, line, pn_inp_next_item(&at));
    pn_index count = 1;
    put_kept_item(out, first);
    for (pn_slice item; (item = pn_inp_next_item(&at)).length; count++) {
        item = item_as_written(out->adapted, line, item);
        if (is_list(line) && (count == MOST_ITEMS ||
                              out->column + out->quoted + 2 + room_for(item) > LONGEST_LINE)) {
            pn_put_end(out, NULL);
            put_kept_item(out, first);
            count = 1;
        }
        put_kept_item(out, item);
    }
    pn_put_end(out, NULL);
}

static void put_kept_line(pn_inp_writer *out, const pn_kept_line *line)
{
    const pn_slice text = pn_slice_of(line->text);
    if (looks_like_markup(text) || !fits(out->adapted, line)) {
        pn_faults_about(out->adapted->faults, NULL, NULL);
        PN_LOST(out->adapted, PN_WARNING, PN_NOWHERE,
                "EPANET could not read the line '%.*s' of [%s], which is too long or starts with "
                "'[' or ';', so it is written as a comment",
                PN_QUOTED(text), line->section);
        pn_put_comment(out, " ", line->text);
    } else {
        put_kept_items(out, line);
    }
}

void pn_put_kept(pn_inp_writer *out, const char *section)
{
    for (pn_index i = 0; i < out->net->kept.count; i++) {
        const pn_kept_line *line = &out->net->kept.at[i];
        if (strcmp(line->section, section) != 0)
            continue;
        if (strcmp(section, "title") == 0)
            pn_put_title(out, pn_slice_of(line->text));
        else
            put_kept_line(out, line);
    }
}
