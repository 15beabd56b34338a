/* Tables in .xlsx workbooks. LibreOffice Calc saved the sample. */
#include "parse/xlsx/cell_format.h"
#include "tests/parse/tables.h"
#include "tests/parse/workbook.h"

#define TEXT(words) "<c t='inlineStr'><is><t>" words "</t></is></c>"
#define ROW(cells) "<row>" cells "</row>"
#define SHEET(rows) "<worksheet><sheetData>" rows "</sheetData></worksheet>"
#define HEADER ROW(TEXT("id") TEXT("material") TEXT("laid"))
/* NOLINTNEXTLINE(bugprone-macro-parentheses): strings are joined */
#define LAID(cell) SHEET(HEADER ROW(TEXT("P1") TEXT("CI") cell))
#define DATE_STYLE                                                                                 \
    "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>"

#define TWO_SHEETS(state)                                                                          \
    ("<workbook><sheets><sheet name='Old' state='" state                                           \
     "' r:id='a'/><sheet name='New mains' r:id='b'/></sheets></workbook>")

static pn_status load_file(const char *name)
{
    read_or_fail(NETWORK);
    return pn_network_load_assets(net, scratch_path(name), messages);
}

static pn_status load_parts(const char *const texts[PARTS])
{
    pn_slice parts[PARTS];
    for (int i = 0; i < PARTS; i++)
        parts[i] = pn_slice_of(texts[i] ? texts[i] : "");
    assert_true(write_workbook(scratch_path("book.xlsx"), parts, Z_DEFAULT_COMPRESSION));
    return load_file("book.xlsx");
}

#define load_book(...) load_parts((const char *const[PARTS]){__VA_ARGS__})

TEST(one_workbook_holds_a_register_and_scenarios)
{
    read_or_fail(NETWORK);
    assert_int_equal(pn_network_load_assets(net, SAMPLE("tables.xlsx"), messages), PN_OK);
    assert_close(details_of("P1")->laid, 1920);
    assert_close(details_of("007")->age, 8); /* =8*12, in months */
    assert_int_equal(details_of("007")->material, pn_material_find(net, "polyethylene"));
    assert_said("sheet-unused: the sheet 'Mains' is read, and not 'Read me', 'Cases'");
    assert_lacks(said(), "merged-cells");
    assert_lacks(said(), "id-assumed");
    assert_int_equal(pn_network_load_scenarios(net, SAMPLE("tables.xlsx"), messages), PN_OK);
    assert_close(changes_of(0, "fire", 3)[0].value, 0.01); /* =6*6, shown as "36.0 m3/h" */
    assert_close(changes_of(0, "fire", 3)[1].value, 0.9);  /* shown as "90%" */
}

TEST(numbers_are_read_as_they_are_shown_but_not_rounded)
{
    static const struct {
        const char *code;
        double value;
        const char *shown;
    } cells[] = {{"General", 1.1000000000000001, "1.1"},
                 {"0", 36.25, "36.25"},
                 {"0.00", 1.1, "1.10"},
                 {"#,##0.00_);[Red](#,##0.00)", -1250, "-1250.00"},
                 {"\"P\"000", 7, "P007"},
                 {"0.0%", 0.07, "7.0%"},
                 {"0.00E+00", 1500, "1500.00"},
                 {"General\\ \\l/\\s", 3, "3 l/s"},
                 {"0\\ [$m3/h]", 36, "36 m3/h"},
                 {"[$-809]0", 3, "3"},
                 {"#,##0.0,", 3600, "3.6"},
                 {"0\" days\"", 3, "3 days"},
                 {"[$-809]dd\\ mmmm\\ yyyy;@", 24228, "1966-05-01"},
                 {"mmm", 36585, "2000-02-29"},
                 {"d/m/yy h:mm", 1.5, "1900-01-01"},
                 {"d/m/yy", 61, "1900-03-01"},
                 {"d/m/yy", -3650, "1890-01-01"},
                 {"d/m/yy", 2958465, "9999-12-31"},
                 {"d/m/yy", -9999, "-9999"},
                 {"[h]:mm", 1.25, "30:00:00"}};
    for (pn_index i = 0; i < PN_LENGTH_OF(cells); i++) {
        const pn_cell_format format = pn_cell_format_of(cells[i].code);
        assert_string_equal(pn_cell_shown(&format, cells[i].value, false).text, cells[i].shown);
    }
}

/* The 1904 system starts 1462 days later, so its day 24228 is 2 May 1970. */
TEST(dates_follow_the_workbooks_calendar)
{
    assert_int_equal(load_book(LAID("<c s='1'><v>24228</v></c>"), [STYLES] = DATE_STYLE), PN_OK);
    assert_close(details_of("P1")->laid, 1966);
    assert_int_equal(load_book(LAID("<c s='1'><v>24228</v></c>"), [STYLES] = DATE_STYLE,
                               "<workbook><workbookPr date1904='1'/>" ONE_SHEET "</workbook>"),
                     PN_OK);
    assert_close(details_of("P1")->laid, 1970);
    assert_int_equal(load_book(LAID("<c t='d'><v>1966-05-01T00:00:00</v></c>")), PN_OK);
    assert_close(details_of("P1")->laid, 1966);
}

TEST(strings_may_be_shared_rich_or_prefixed_and_cells_sparse)
{
    assert_int_equal(
        load_book("<x:worksheet><x:sheetData><x:row r='3'><x:c r='B3' t='s'><x:v>0</x:v></x:c>"
                  "<x:c r='AA3' t='str'><x:f>Z9</x:f><x:v>material</x:v></x:c></x:row>"
                  "<x:row r='7'><x:c r='B7' t='s'><x:v>1</x:v></x:c><x:c r='AA7' t='s'><x:v>2</x:v>"
                  "</x:c></x:row><x:row><x:c r='B8' t='s'><x:v>3</x:v></x:c></x:row>"
                  "</x:sheetData></x:worksheet>",
                  "<sst><si><t>Pipe_x000D_\nID</t></si><si><t>P1</t></si><si><r><t>Cast</t></r>"
                  "<r><t> iron</t></r><rPh><t>x</t></rPh></si><si><t>a,\"b\"</t></si></sst>"),
        PN_OK);
    assert_int_equal(details_of("P1")->material, pn_material_find(net, "CI"));
    assert_said("8:2: unmatched-id: 'a,\"b\"'");
}

TEST(what_a_sheet_hides_is_pointed_out)
{
    static const char *const sheets[][2] = {
        {LAID("<c><f>1960+6</f><v/></c>"), "2:3: formula-uncalculated"},
        {LAID("<c><f>1960+6</f><v>0</v></c>"), "2:3: formula-uncalculated"},
        {LAID("<c t='e'><f>1/0</f><v>#DIV/0!</v></c>"), "2:3: unknown-date"},
        {LAID("<c/><c><v>1</v></c>"), "2:4: column-unused"},
        {SHEET(HEADER "<row hidden='1'>" TEXT("P1") "</row>"), "2:1: hidden-cells"},
        {"<worksheet><col min='2' hidden='1'/><sheetData>" HEADER "</sheetData></worksheet>",
         "1:2: hidden-cells"},
        {"<worksheet><sheetData>" HEADER "</sheetData><mergeCell ref='B2:B3'/></worksheet>",
         "2:2: merged-cells"}};
    for (pn_index i = 0; i < PN_LENGTH_OF(sheets); i++) {
        assert_int_equal(load_book(sheets[i][0], [BOOK] =
                                                     "<workbook>" ONE_SHEET
                                                     "<calcPr fullCalcOnLoad='1'/></workbook>"),
                         PN_OK);
        assert_true(isnan(details_of("P1")->laid));
        assert_said(sheets[i][1]);
    }
}

TEST(of_two_tables_the_user_chooses)
{
    static const char old[] = LAID("<c><v>1950</v></c>"), new[] = LAID("<c><v>1990</v></c>");
    assert_one_error(load_book(old, [BOOK] = TWO_SHEETS("visible"), new),
                     &(refusal){"", "1:1", "'Old' and 'New mains' could both"});
    assert_int_equal(load_file("book.xlsx#new mains"), PN_OK);
    assert_close(details_of("P1")->laid, 1990);
    assert_has(pn_log_text(messages, 0, PN_LOG_FILE), "book.xlsx#New mains");
    assert_one_error(load_file("book.xlsx#Newer"), &(refusal){"", "1:1", "it has 'Old', 'New"});
    assert_int_equal(load_book(old, [BOOK] = TWO_SHEETS("hidden"), new), PN_OK);
    assert_close(details_of("P1")->laid, 1990);
    assert_int_equal(load_file("book.xlsx#Old"), PN_OK);
    assert_close(details_of("P1")->laid, 1950);
}

TEST(a_damaged_workbook_is_refused)
{
    static const refusal faults[] = {
        {"<worksheet><sheetData>" HEADER, "1:1", "not XML"},
        {LAID("<c t='s'><v>0</v></c>"), "1:1", "text is missing"},
        {LAID("<c r='A2'><v>0</v></c>"), "1:1", "out of order"},
        {SHEET("<row r='1048577'/>"), "1:1", "out of order"},
        {"<!DOCTYPE a [<!ENTITY b 'c'>]>" SHEET(HEADER), "1:1", "DOCTYPE"},
        {SHEET(ROW(TEXT("nothing"))), "1:1", "no row is a header"}};
    for (pn_index i = 0; i < PN_LENGTH_OF(faults); i++)
        assert_one_error(load_book(faults[i].text), &faults[i]);
    assert_one_error(load_book(LAID(""), [RELATIONS] = "<a/>"),
                     &(refusal){"", "1:1", "not an .xlsx workbook"});
}

TEST(no_changed_byte_changes_the_answer)
{
    static char bytes[4096];
    assert_int_equal(load_book(LAID("<c><v>1966</v></c>")), PN_OK);
    FILE *file = fopen(scratch_path("book.xlsx"), "r+b");
    assert_non_null(file);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    for (size_t i = 0; i < 2 * size; i++) {
        fseek(file, (long)(i / 2), SEEK_SET);
        putc(bytes[i / 2] ^ (i % 2 ? 0 : 4), file);
        fflush(file);
        const pn_status status = i % 2 ? PN_BAD_INPUT : load_file("book.xlsx");
        assert_true(status == PN_BAD_INPUT || (status == PN_OK && details_of("P1")->laid == 1966));
    }
    fclose(file);
}

/* A sheet of `start` and then `item` so many times. */
static pn_status load_repeated(const char *start, const char *item, size_t times)
{
    const size_t first = strlen(start), length = strlen(item);
    char *sheet = calloc(first + times * length + 1, 1);
    assert_non_null(sheet);
    memcpy(sheet, start, first + 1);
    for (size_t i = 0; i < times; i++)
        memcpy(sheet + first + i * length, item, length + 1);
    const pn_status status = load_book(sheet);
    free(sheet);
    return status;
}

TEST(a_workbook_cannot_swell)
{
    assert_one_error(load_repeated("<a>", "                ", 1 << 21),
                     &(refusal){"", "1:1", "unpacks to over the limit"});
    assert_one_error(load_repeated("<a><sheetData>", ROW("<c r='XFD1'><v>1</v></c>"), 5000),
                     &(refusal){"", "1:1", "unpacks to over the limit"});
    assert_one_error(load_repeated("", "<a>", 100), &(refusal){"", "1:1", "too deep"});
    assert_one_error(load_repeated("<a b='", "cccc", 1 << 19), &(refusal){"", "1:1", "1 MiB"});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_workbook_holds_a_register_and_scenarios),
        cmocka_unit_test(numbers_are_read_as_they_are_shown_but_not_rounded),
        cmocka_unit_test(dates_follow_the_workbooks_calendar),
        cmocka_unit_test(strings_may_be_shared_rich_or_prefixed_and_cells_sparse),
        cmocka_unit_test(what_a_sheet_hides_is_pointed_out),
        cmocka_unit_test(of_two_tables_the_user_chooses),
        cmocka_unit_test(a_damaged_workbook_is_refused),
        cmocka_unit_test(no_changed_byte_changes_the_answer),
        cmocka_unit_test(a_workbook_cannot_swell),
    };
    return cmocka_run_group_tests(tests, NULL, forget_all);
}
