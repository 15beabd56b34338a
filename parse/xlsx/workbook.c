/* What a workbook's sheets share: their names, the strings and the cell formats. */
#include "parse/xlsx/workbook.h"

#include <stdlib.h>

enum { MOST_STYLES = 100000, PATH_SIZE = 256 };

long pn_xml_count(const char *text)
{
    const size_t length = strspn(text, "0123456789");
    return length && length < 10 && !text[length] ? strtol(text, NULL, 10) : -1;
}

bool pn_xml_is_true(const char **attributes, const char *name)
{
    const char *value = pn_xml_attribute(attributes, name);
    return strcmp(value, "1") == 0 || strcmp(value, "true") == 0;
}

bool pn_letters_add(pn_workbook *book, pn_letters *letters, pn_slice text)
{
    /* The allowance keeps the count under 2^30. */
    if (!text.length || !pn_package_spend(&book->package, text.length) ||
        !pn_allocated(book->package.faults,
                      PN_RESERVE(*letters, letters->count + (pn_index)text.length)))
        return !text.length;
    memcpy(letters->at + letters->count, text.at, text.length);
    letters->count += (pn_index)text.length;
    return true;
}

void pn_string_mark(pn_string_reader *string, const char *element, bool opens)
{
    if (strcmp(element, "rPh") == 0)
        string->in_phonetics = opens;
    string->in_text =
        opens && !string->in_phonetics && (strcmp(element, "t") == 0 || strcmp(element, "v") == 0);
}

typedef struct {
    pn_workbook *book;
    pn_faults *faults;
    pn_slice folder; /* of the part whose relationships are being read */
    const char *main_part, *strings_part, *styles_part;
    pn_string_reader string;
    pn_names format_ids; /* to places in `formats` */
    PN_LIST_OF(pn_cell_format) formats;
    bool in_formats, in_styles;
} reader;

static const char *kept(reader *in, const char *text)
{
    const char *copy = pn_arena_text(&in->faults->arena, text, strlen(text));
    return copy ? copy : "";
}

static void open_relationship(void *context, const char *name, const char **attributes)
{
    reader *in = context;
    const char *kind = strrchr(pn_xml_attribute(attributes, "Type"), '/');
    const char *target = pn_xml_attribute(attributes, "Target");
    if (strcmp(name, "Relationship") != 0 || !kind)
        return;
    char path[PATH_SIZE];
    pn_format_text(path, sizeof path, "%.*s%s", *target == '/' ? 0 : (int)in->folder.length,
                   in->folder.at, target + (*target == '/'));
    const char **part = strcmp(kind, "/officeDocument") == 0  ? &in->main_part
                        : strcmp(kind, "/sharedStrings") == 0 ? &in->strings_part
                        : strcmp(kind, "/styles") == 0        ? &in->styles_part
                                                              : NULL;
    if (part && !*part)
        *part = kept(in, path);
    for (pn_index i = 0; strcmp(kind, "/worksheet") == 0 && i < in->book->sheets.count; i++) {
        pn_worksheet *sheet = &in->book->sheets.at[i];
        if (!sheet->part && strcmp(sheet->relation, pn_xml_attribute(attributes, "Id")) == 0)
            sheet->part = kept(in, path);
    }
}

static void open_in_workbook(void *context, const char *name, const char **attributes)
{
    reader *in = context;
    pn_workbook *book = in->book;
    if (strcmp(name, "workbookPr") == 0) {
        book->from_1904 |= pn_xml_is_true(attributes, "date1904");
    } else if (strcmp(name, "calcPr") == 0) {
        book->uncalculated = pn_xml_is_true(attributes, "fullCalcOnLoad");
    } else if (strcmp(name, "sheet") == 0 && book->sheets.count >= PN_MOST_SHEETS) {
        PN_FAULT_LIMIT(in->faults, ((pn_place){1, 1}),
                       "the workbook is over the limit of %d sheets; save the sheet as CSV",
                       PN_MOST_SHEETS);
    } else if (strcmp(name, "sheet") == 0) {
        const char *state = pn_xml_attribute(attributes, "state");
        const pn_worksheet sheet = {.name = kept(in, pn_xml_attribute(attributes, "name")),
                                    .relation = kept(in, pn_xml_attribute(attributes, "id")),
                                    .hidden = *state && strcmp(state, "visible") != 0};
        pn_allocated(in->faults, PN_APPEND(book->sheets, sheet));
    }
}

static void open_in_styles(void *context, const char *name, const char **attributes)
{
    reader *in = context;
    const char *id = pn_xml_attribute(attributes, "numFmtId");
    in->in_formats |= strcmp(name, "numFmts") == 0;
    in->in_styles |= strcmp(name, "cellXfs") == 0;
    if (in->formats.count + in->book->styles.count > MOST_STYLES) {
        pn_package_damaged(&in->book->package, "it has over 100000 cell formats");
    } else if (in->in_formats && strcmp(name, "numFmt") == 0) {
        const pn_cell_format format = pn_cell_format_of(pn_xml_attribute(attributes, "formatCode"));
        id = kept(in, id);
        pn_allocated(in->faults, PN_APPEND(in->formats, format) &&
                                     pn_names_add(&in->format_ids, id, strlen(id),
                                                  in->formats.count - 1) != PN_NONE);
    } else if (in->in_styles && strcmp(name, "xf") == 0) {
        const pn_index own = pn_names_find(&in->format_ids, id, strlen(id));
        const pn_cell_format format =
            own == PN_NONE ? pn_cell_format_built_in(pn_xml_count(id)) : in->formats.at[own];
        pn_allocated(in->faults, PN_APPEND(in->book->styles, format));
    }
}

static void close_in_styles(void *context, const char *name)
{
    reader *in = context;
    in->in_formats &= strcmp(name, "numFmts") != 0;
    in->in_styles &= strcmp(name, "cellXfs") != 0;
}

static void open_in_strings(void *context, const char *name, const char **attributes)
{
    (void)attributes;
    reader *in = context;
    pn_string_mark(&in->string, name, true);
    if (strcmp(name, "si") == 0)
        pn_allocated(in->faults, PN_APPEND(in->book->strings, in->book->letters.count));
}

static void close_in_strings(void *context, const char *name)
{
    reader *in = context;
    pn_string_mark(&in->string, name, false);
    if (strcmp(name, "si") == 0)
        pn_letters_add(in->book, &in->book->letters, (pn_slice){"", 1});
}

static void text_in_strings(void *context, pn_slice text)
{
    reader *in = context;
    if (in->string.in_text)
        pn_letters_add(in->book, &in->book->letters, text);
}

static bool read_parts(reader *in)
{
    static const pn_xml_reader relationships = {open_relationship, NULL, NULL};
    static const pn_xml_reader workbook = {open_in_workbook, NULL, NULL};
    static const pn_xml_reader styles = {open_in_styles, close_in_styles, NULL};
    static const pn_xml_reader strings = {open_in_strings, close_in_strings, text_in_strings};
    pn_package *package = &in->book->package;
    if (pn_package_has(package, "_rels/.rels") &&
        !pn_package_read(package, "_rels/.rels", &relationships, in))
        return false;
    if (!in->main_part || !pn_has_extension(in->main_part, ".xml"))
        return pn_fault(in->faults, (pn_place){1, 1},
                        "this archive is not an .xlsx workbook; unpack it, or save the sheet as "
                        ".xlsx or CSV");
    const char *slash = strrchr(in->main_part, '/');
    in->folder = (pn_slice){in->main_part, slash ? (size_t)(slash + 1 - in->main_part) : 0};
    char path[2 * PATH_SIZE];
    pn_format_text(path, sizeof path, "%.*s_rels/%s.rels", (int)in->folder.length, in->folder.at,
                   in->main_part + in->folder.length);
    return pn_package_read(package, in->main_part, &workbook, in) &&
           pn_package_read(package, path, &relationships, in) &&
           (!in->styles_part || pn_package_read(package, in->styles_part, &styles, in)) &&
           (!in->strings_part || pn_package_read(package, in->strings_part, &strings, in));
}

bool pn_workbook_open(pn_workbook *book, pn_slice bytes, pn_faults *faults)
{
    *book = (pn_workbook){0};
    reader in = {.book = book, .faults = faults, .folder = pn_slice_of("")};
    const bool read = pn_package_open(&book->package, bytes, faults) && read_parts(&in);
    pn_names_free(&in.format_ids);
    free(in.formats.at);
    return read;
}

void pn_workbook_close(pn_workbook *book)
{
    pn_package_close(&book->package);
    free(book->sheets.at);
    free(book->styles.at);
    free(book->strings.at);
    free(book->letters.at);
}
