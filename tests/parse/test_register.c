/* Registers as GIS and asset systems write them: their headings, dates and codes. */
#include "parse/text/text.h"
#include "parse/text/year.h"
#include "tests/parse/tables.h"

static PN_PRINTF(1, 2) void load(const char *format, ...)
{
    char text[400];
    va_list values;
    va_start(values, format);
    pn_format_list(text, sizeof text, format, values);
    va_end(values);
    if (load_assets(text) != PN_OK)
        fail_msg("%s\nis refused:\n%s", text, said());
}

/* `columns` and `codes` are words between bars. */
static pn_status load_with(const char *columns, const char *codes, const char *text)
{
    pn_options *options = pn_options_create();
    const char *lists[] = {columns, codes};
    for (int i = 0; i < 2; i++)
        for (const char *at = lists[i]; *at; at += *at == '|') {
            const pn_slice word = {at, strcspn(at, "|")};
            pn_options_add_word(options, i ? PN_WORDS_ASSET_CODES : PN_WORDS_ASSET_COLUMNS,
                                pn_word_of(word).text);
            at += word.length;
        }
    read_or_fail(NETWORK);
    const pn_status status =
        pn_network_load_assets_with(net, scratch_file("assets.csv", text), options, messages);
    pn_options_free(options);
    return status;
}

static bool is_of(const char *id, const char *material)
{
    return details_of(id)->material == pn_material_find(net, material);
}

TEST(the_usual_headings_are_known)
{
    static const char *const headers[] = {"FACILITYID,MATERIAL,INSTALLDAT",
                                          "FACILITY_I,PIPE_MATER,INSTALL_DA",
                                          "ASSET_ID,MATL,INSTALL_DT",
                                          "ASSET_NUMB,PIPEMATERI,DATE_INSTA",
                                          "UNITID,PIPE_MATL,INSTDATE",
                                          "COMPKEY,MAT_CODE,YR_BUILT",
                                          "GIS_ID,MATERIAL_T,YEAR_INSTA",
                                          "MAIN_NO,MAT_TYPE,CONST_YR",
                                          "MUID,PipeMat,ConstructionDate",
                                          "Asset Number,Pipe Material,Year of construction",
                                          "FEATURE_ID,MATERIAL_D,DATE_CONST",
                                          "WMAIN_ID,MTL,IN_SERVICE_DATE",
                                          "PIPE_REF,MAT_DESC,DATE_COMMI",
                                          "[ID],[Material],[InstallDate]",
                                          "id,material,Date (laid)",
                                          "id,material,Year [installed]",
                                          "id,material,INSTALL_YE",
                                          "id,material,INST_YEAR",
                                          "id,material,LAY_DATE",
                                          "id,material,Commissioned",
                                          "id,material,Date (as built)",
                                          "id,material,Laid (dd/mm/yyyy)",
                                          "id,material,Installed (year)",
                                          "Leitungs-Nr.,Werkstoff,Baujahr",
                                          "id,Mat\303\251riau,Ann\303\251e de pose",
                                          "id,Materiaal,Jaar van aanleg",
                                          "id,material,Fecha de instalaci\303\263n"};
    for (pn_index i = 0; i < PN_LENGTH_OF(headers); i++) {
        load("%s\nP1,CI,1960", headers[i]);
        if (!is_of("P1", "CI") || details_of("P1")->laid != 1960 || strstr(said(), "assumed"))
            fail_msg("%s gives:\n%s", headers[i], said());
    }
    assert_said("columns-used: the columns read are 'id' as id, 'material' as material, 'Fecha");
}

TEST(another_date_is_not_the_year_laid)
{
    static const char *const dates[] = {"Year (relined)",
                                        "Date (surveyed)",
                                        "Date [of map]",
                                        "Installed (lining)",
                                        "DATE_INSPE",
                                        "DATE_INSER",
                                        "SURVEY_DATE",
                                        "LAST_EDITE",
                                        "LINED_YEAR",
                                        "INSTALL_CO",
                                        "CREATED_DA",
                                        "SERVICE_DATE",
                                        "Date",
                                        "Year",
                                        "YR",
                                        "Year (est.)"};
    for (pn_index i = 0; i < PN_LENGTH_OF(dates); i++) {
        load("id,material,%s,Age\nP1,CI,2024,66", dates[i]);
        assert_true(isnan(details_of("P1")->laid) && details_of("P1")->age == 66);
        assert_said("column-unused");
        load("id,material,%s,INSTALLDAT\nP1,CI,2024,1960", dates[i]);
        assert_close(details_of("P1")->laid, 1960);
        /* The last four are taken when there is nothing better, with a warning. */
        const bool vague = i >= PN_LENGTH_OF(dates) - 4;
        load("id,material,%s\nP1,CI,2024", dates[i]);
        assert_int_equal(details_of("P1")->laid == 2024, vague);
        assert_said(vague ? "1:3: heading-assumed" : "no-age");
    }
}

TEST(an_age_has_its_unit)
{
    static const char *const ages[] = {"Age\nP1,8",
                                       "Age (months)\nP1,96",
                                       "AGE_MONTHS\nP1,96",
                                       "Age in months\nP1,96",
                                       "AGE_MTHS\nP1,96",
                                       "Age [days]\nP1,2922",
                                       "AGE_YRS\nP1,8",
                                       "Age (y)\nP1,8",
                                       "Age\nP1,96 months",
                                       "Age (months)\nP1,8 years",
                                       "Age,Unit\nP1,96,months",
                                       "Age,AGE_UNITS\nP1,96,mo",
                                       "Age,Diameter,Unit\nP1,8,150,mm",
                                       "Age,Age (months)\nP1,8,96",
                                       "Pipe age (approx. years)\nP1,8",
                                       "Age (as of 2020)\nP1,2",
                                       "Age (months at 2025)\nP1,84"};
    for (pn_index i = 0; i < PN_LENGTH_OF(ages); i++) {
        load("id,%s", ages[i]);
        assert_close(details_of("P1")->age, 8);
    }
    static const char *const others[] = {"Age (decades)", "Age (1990 to 2000)", "Age (lining)",
                                         "Age (m)"};
    for (pn_index i = 0; i < PN_LENGTH_OF(others); i++) {
        load("id,%s\nP1,8", others[i]);
        assert_true(isnan(details_of("P1")->age));
        assert_int_equal(pn_log_severity(messages, find_message(messages, "column-unused", NULL)),
                         PN_WARNING);
    }
}

TEST(rival_columns_are_told_apart_or_pointed_out)
{
    load("ID,FACILITYID,MAT_CODE,MAT_DESC\n1,P1,12,PVC");
    assert_true(is_of("P1", "pvc"));
    load("ID,FACILITYID,Material\n7,P1,PVC");
    assert_said("heading-assumed: 'ID' is read as id, but 'FACILITYID'");
    load("ID,FACILITYID,Material\n7,007,PVC");
    assert_lacks(said(), "heading-assumed");
    load("id,PIPE_TYPE,age\nP1,Trunk,9");
    assert_close(link_named("P1")->roughness[PN_HAZEN_WILLIAMS], 99);
    load("id,PIPE_TYPE,age\nP1,PVC,9");
    assert_true(is_of("P1", "pvc"));
    assert_said("1:2: heading-assumed");
    load("id,Material (lining),Material\nP1,PE,CI");
    assert_true(is_of("P1", "CI"));
    assert_said("tells of linings");
    load("id,INSTALLDATE,YR_BUILT\nP1,1990,1960");
    assert_said("heading-assumed: 'INSTALLDATE' is read as laid, but 'YR_BUILT'");
    load("id,Material (as built),MATL,MATL\nP1,CI");
    assert_true(is_of("P1", "CI"));
    assert_said("as if it did not say 'as built'");
    load("id,material,,ZONE,OWNER\nP1,CI,1960,3,x");
    assert_said("2:3: column-unused");
    assert_said("columns 'ZONE', 'OWNER'");
}

TEST(a_guess_never_leads_to_a_refusal)
{
    load("id,material,INSTALLDAT\nP1,CI,1960\nP1,CI,1970");
    assert_close(details_of("P1")->laid, 1960);
    assert_said("3:1: rows-differ");
    load("id,Name,Name,material\n1,P1,,PVC");
    assert_true(is_of("P1", "pvc"));
    load("id,material\nP1,CI\nP1,C900");
    assert_said("3:1: rows-differ");
    load("id,material,AGE_DAYS\nP1,CI,\"2,922\"");
    assert_said("2:3: value-assumed");
}

TEST(a_networks_own_material_comes_before_a_code)
{
    read_or_fail(SMALL_YAML "  Q: {from: R, to: A, length: 9, diameter: 99, material: CIP}\n"
                            "materials: {CIP: {c: 77}, pvc: {c: 140}}");
    assert_string_equal(pn_material_name(net, details_of("Q")->material), "CIP");
    assert_close(pn_material_at(net, pn_material_find(net, "C900"))->rows->points->y, 140);
}

TEST(water_age_is_not_a_pipes_age)
{
    load("id,material,Water age\nP1,CI,2");
    assert_true(isnan(details_of("P1")->age));
    load("id,material,Water main age\nP1,CI,2");
    assert_close(details_of("P1")->age, 2);
}

TEST(a_null_or_odd_date_is_skipped)
{
    static const char *const dates[] = {"9999-12-31",
                                        "0000-00-00",
                                        "-9999",
                                        "TBD",
                                        "01-JAN-60",
                                        "1/5/66",
                                        "0",
                                        "9999",
                                        "99999",
                                        "-1",
                                        "1899-12-30",
                                        "31/12/1899 00:00",
                                        "1753-01-01",
                                        "66",
                                        "1960-1970",
                                        "<Null>",
                                        "99991231",
                                        "#VALUE!",
                                        "-1960",
                                        "196",
                                        "relined 2005",
                                        "WO-1987",
                                        "decommissioned 1990",
                                        "1/0/1900"};
    for (pn_index i = 0; i < PN_LENGTH_OF(dates); i++) {
        load("id,material,laid,age\nP1,CI,1960\n007,CI,%s,12", dates[i]);
        assert_close(details_of("P1")->laid, 1960);
        assert_true(isnan(details_of("007")->laid) && details_of("007")->age == 12);
        assert_said("3:3: unknown-date");
    }
    static const char *const ages[] = {"-9999", "9999", "999", "old", "1960", "40-50", "50+"};
    for (pn_index i = 0; i < PN_LENGTH_OF(ages); i++) {
        load("id,material,age\nP1,CI,%s", ages[i]);
        assert_true(is_of("P1", "CI") && isnan(details_of("P1")->age));
        assert_said("2:3: unknown-date");
    }
}

/* Day 24108 of a spreadsheet is 1 January 1966. */
TEST(years_are_found_in_dates)
{
    static const char *const dates[] = {"1966",
                                        "1966.0",
                                        "1,966",
                                        "1 966,00",
                                        "05/01/1966 00:00",
                                        "1966-12-31T23:59:59",
                                        "19660501",
                                        "01051966",
                                        "196605",
                                        "c. 1966",
                                        "01-MAY-1966",
                                        "24108",
                                        "24472.5",
                                        "24,108",
                                        "Sat 1st Jan 1966",
                                        "1. M\303\244rz 1966",
                                        "1966-05-01 10:00 CEST"};
    const pn_date_tally alone = {0};
    for (pn_index i = 0; i < PN_LENGTH_OF(dates); i++)
        assert_close(pn_year_in(dates[i], &alone).value, 1966);
    assert_close(pn_year_in("24107", &alone).value, 1965);
}

/* 1 January of 1900 + n is day 2 + 365 n + the leap days between. */
TEST(day_numbers_are_judged_by_their_column)
{
    static const struct {
        const char *first, *others;
        double year;
        bool suspect;
    } columns[] = {
        {"7306", "21916", 1920, false},        {"7305", "21916", 1919, false},
        {"3654", "7306", 1910, false},         {"367", "21916", 1901, false},
        {"2193", "21916", 1906, false},        {"1828", "21916", 1905, false},
        {"1828", "1960", 1828, false},         {"7306", "1/1/1960\nx,1/1/1970", NAN, false},
        {"7306", "1960\nx,1970", NAN, false},  {"1960", "21916\nx,7306", 1960, true},
        {"19600", "1960\nx,1970", 1953, true}, {"1900-01-01", "1960", 1900, true},
        {"19/05/1905", "1960", 1905, true},    {"1905-01-01", "1960", 1905, false},
        {"1900", "1960", 1900, false},         {"pre-1950", "1960", 1950, true},
        {"1950s", "1960", 1950, true},         {"1950/51", "1960", 1950, true},
        {"1950/12", "1960", 1950, false}};
    for (pn_index i = 0; i < PN_LENGTH_OF(columns); i++) {
        load("id,laid\nP1,%s\n007,%s", columns[i].first, columns[i].others);
        assert_close(fmax(details_of("P1")->laid, 0), fmax(columns[i].year, 0));
        assert_int_equal(strstr(said(), "date-suspect") != NULL, columns[i].suspect);
    }
}

TEST(iron_with_no_age_is_a_warning)
{
    load("id,material,laid\nP1,CI,\n007,PVC,");
    assert_int_equal(pn_log_severity(messages, find_message(messages, "no-age", "P1")), PN_WARNING);
    assert_lacks(said(), "pipe 007: the register leaves");
    load("id,material,laid\nP1,CI,1960\n007,PVC,");
    assert_lacks(said(), "no-age");
}

TEST(a_user_names_the_columns)
{
    static const char table[] = "OBJECTID,STUFF,Date,WHEN,OLD,Material\n7,CI,2024,1960,96,PVC";
    assert_int_equal(load_with("id=objectid|material=STUFF|laid=WHEN", "", table), PN_OK);
    assert_true(is_of("007", "CI") && details_of("007")->laid == 1960);
    assert_int_equal(load_with("id=OBJECTID|age (months)=OLD|material=", "", table), PN_OK);
    assert_true(details_of("007")->material == PN_NONE && isnan(details_of("007")->laid));
    assert_close(details_of("007")->age, 8);
    assert_int_equal(load_with("age=X (months)", "", "id,X (months)\nP1,96"), PN_OK);
    assert_close(details_of("P1")->age, 8);
    assert_one_error(load_with("id=OBJECTID|laid=WHN", "", table),
                     &(refusal){table, "1:1", "no column is headed 'WHN'; there are 'OBJECTID'"});
    assert_int_equal(load_with("laid=WHEN", "", table), PN_BAD_INPUT);
    static const char *const faulty[] = {"laid", "colour=X", "id=", "laid=A|laid=B", "age (kg)=A"};
    for (pn_index i = 0; i < PN_LENGTH_OF(faulty); i++)
        assert_int_equal(load_with(faulty[i], "", table), PN_BAD_ARGUMENT);
}

TEST(a_user_maps_the_codes)
{
    static const char table[] = "id,material,laid,condition\nP1,CIP,1900,5\n007,5,1990,1";
    assert_int_equal(
        load_with("", "cip=smooth|5=spun iron|5=poor|1=good|1900=unknown|Z=pvc", table), PN_OK);
    assert_true(is_of("P1", "smooth-pipe") && is_of("007", "coated-spun-iron"));
    assert_true(details_of("P1")->condition == PN_POOR && details_of("007")->condition == PN_GOOD);
    assert_true(isnan(details_of("P1")->laid));
    assert_said("'CIP' as smooth-pipe, '5' as coated-spun-iron");
    assert_said("code-unused: no cell that is read has the code 'Z'");
    static const char *const faulty[] = {"CIP", "CIP=", "=pvc", "CIP=cheese", "A=pvc|a=CI"};
    for (pn_index i = 0; i < PN_LENGTH_OF(faulty); i++)
        assert_int_equal(load_with("", faulty[i], table), PN_BAD_ARGUMENT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_usual_headings_are_known),
        cmocka_unit_test(another_date_is_not_the_year_laid),
        cmocka_unit_test(an_age_has_its_unit),
        cmocka_unit_test(rival_columns_are_told_apart_or_pointed_out),
        cmocka_unit_test(a_guess_never_leads_to_a_refusal),
        cmocka_unit_test(a_networks_own_material_comes_before_a_code),
        cmocka_unit_test(water_age_is_not_a_pipes_age),
        cmocka_unit_test(a_null_or_odd_date_is_skipped),
        cmocka_unit_test(years_are_found_in_dates),
        cmocka_unit_test(day_numbers_are_judged_by_their_column),
        cmocka_unit_test(iron_with_no_age_is_a_warning),
        cmocka_unit_test(a_user_names_the_columns),
        cmocka_unit_test(a_user_maps_the_codes),
    };
    return cmocka_run_group_tests(tests, NULL, forget_all);
}
