#include "tests/support/command.h"

#define SPUR "tests/cli/nets/spur.inp"

static const char *features_of(const char *arguments)
{
    const outcome result = pressnet("%s --format geojson", arguments);
    assert_exit(result, 0);
    assert_string_equal(json_text(result.out, "type"), "FeatureCollection");
    return result.out;
}

TEST(nodes_are_points_with_properties_in_si)
{
    const char *json = features_of("solve " SPUR);
    assert_string_equal(json_text(json, "features"), "7");
    assert_string_equal(json_text(json, "features/#0/type"), "Feature");
    assert_has(json, "{\"type\": \"Point\", \"coordinates\": [1100, 2000]}, \"properties\": "
                     "{\"table\": \"nodes\", \"id\": \"J\", \"type\": \"junction\", "
                     "\"elevation_m\": 15.24,");
    assert_has(json, "\"id\": \"K\", \"type\": \"junction\", \"elevation_m\": 12.192, "
                     "\"head_m\": null");
    assert_non_null(json_text(json, "findings/isolated"));
    assert_null(json_text(json, "nodes"));
}

TEST(a_link_runs_from_its_start_through_its_bends)
{
    const char *json = features_of("solve " SPUR " --ids P");
    assert_string_equal(json_text(json, "features"), "1");
    assert_has(json, "{\"type\": \"LineString\", \"coordinates\": "
                     "[[1100, 2000], [1075, 2050], [1025, 1950], [1000, 2000]]}");
    assert_near(json_real(json, "features/#0/properties/flow_m3s"), -10 * 3.785411784e-3 / 60,
                1e-8);
}

TEST(what_has_no_coordinates_has_no_geometry)
{
    const char *json = features_of("solve " SPUR " --ids L,S");
    assert_int_equal(count_of(json, "\"geometry\": null"), 2);
    assert_near(json_real(json, "features/#0/properties/pressure_m"), 120 * 0.3048, 1e-4);
}

TEST(what_a_gis_could_not_draw_is_said)
{
    const outcome sketch = pressnet("solve " SPUR " --format geojson");
    assert_has(sketch.err, "[no-coordinates]: 1 of 4 nodes");
    assert_has(sketch.err, "--crs EPSG:27700");
    assert_non_null(json_text(sketch.out, "findings/no-crs"));
    static const char *const places[][2] = {{"", "[no-coordinates]: no node"},
                                            {"[COORDINATES]\nR 10 10\nJ 70 60\n", "[no-crs]"},
                                            {"[COORDINATES]\nR -1.5 53.8\nJ -1.51 53.8\n", ""}};
    for (int i = 0; i < 3; i++) {
        char text[200];
        snprintf(text, sizeof text,
                 "[OPTIONS]\nUNITS LPS\n[RESERVOIRS]\nR 9\n[JUNCTIONS]\nJ 0\n"
                 "[PIPES]\nP R J 700 99 99\n%s",
                 places[i][0]);
        const outcome result = pressnet("solve %s --format geojson", scratch_file("map.inp", text));
        assert_has(result.err, places[i][1]);
        assert_int_equal(*result.err == 0, i == 2);
    }
}

TEST(a_coordinate_system_can_be_named)
{
    static const char *const names[][2] = {{"EPSG:27700", "urn:ogc:def:crs:EPSG::27700"},
                                           {"2193", "urn:ogc:def:crs:EPSG::2193"},
                                           {"esri:102700", "urn:ogc:def:crs:ESRI::102700"},
                                           {"epsg:4326", "urn:ogc:def:crs:OGC:1.3:CRS84"}};
    for (int i = 0; i < 4; i++) {
        const outcome result = pressnet("solve " SPUR " --format geojson --crs %s", names[i][0]);
        assert_string_equal(json_text(result.out, "crs/properties/name"), names[i][1]);
        assert_int_equal(json_text(result.out, "findings/no-crs") != NULL, i == 3);
    }
    static const char *const faulty[] = {"OSGB", "EPSG:", ":1", "'EPSG:1\"'",
                                         "A:12345678901234567"};
    for (int i = 0; i < 5; i++)
        assert_exit(pressnet("solve " SPUR " --format geojson --crs %s", faulty[i]), 2);
    assert_has(pressnet("solve " SPUR " --crs 27700").err, "a text report has none");
}

TEST(every_command_with_results_by_element_gives_them)
{
    /* Thirteen nodes, of which one is the reservoir, and seventeen pipes. */
    const char *json = features_of("fireflow nets/aged-town.yaml --flow 5");
    assert_int_equal(count_of(json, "\"Point\""), 12);
    assert_near(json_real(json, "features/#11/properties/flow_m3s"), 0.005, 1e-12);
    assert_int_equal(count_of(features_of("outage nets/aged-town.yaml"), "\"LineString\""), 17);
    json = features_of("compare nets/aged-town.yaml");
    assert_int_equal(count_of(json, "\"table\": \"pressure_spread\""), 12);
    assert_int_equal(count_of(json, "\"table\": \"flow_spread\""), 17);
    json = features_of("compare nets/aged-town.yaml --years 2026,2036");
    assert_int_equal(count_of(json, "\"table\": \"pressure_fall\""), 12);
}

TEST(a_run_has_a_feature_for_each_element_and_report_time)
{
    const char *json = features_of("simulate nets/hill-tank.yaml --duration 5h --ids tank,duty");
    assert_string_equal(json_text(json, "features"), "12");
    assert_string_equal(json_text(json, "features/#11/properties/time_s"), "18000");
    assert_string_equal(json_text(json, "features/#11/properties/id"), "duty");
}

TEST(a_summary_or_a_failure_has_no_features)
{
    assert_string_equal(json_text(features_of("solve " SPUR " --summary"), "features"), "0");
    const outcome failed = pressnet("solve tests/cli/nets/absurd.yaml --format geojson");
    assert_exit(failed, 4);
    assert_string_equal(json_text(failed.out, "features"), "0");
    assert_string_equal(json_text(failed.out, "converged"), "false");
}

TEST(other_commands_refuse_and_write_nothing)
{
    const outcome result = pressnet("pumps nets/rising-main.yaml -o $SCRATCH/pumps.geojson");
    assert_exit(result, 2);
    assert_has(result.err, "no results by node or link");
    assert_null(file_text(scratch_path("pumps.geojson")));
    assert_exit(pressnet("pipe --diameter 100 --flow 5 --c 100 --format geojson"), 2);
}

TEST(ids_are_kept_exactly)
{
    assert_exit(pressnet("solve tests/cli/nets/hostile.yaml -o $SCRATCH/h.geojson"), 3);
    assert_string_equal(
        json_text(file_text(scratch_path("h.geojson")), "features/#3/properties/id"),
        "</script>\xE2\x80\xA8\\");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nodes_are_points_with_properties_in_si),
        cmocka_unit_test(a_link_runs_from_its_start_through_its_bends),
        cmocka_unit_test(what_has_no_coordinates_has_no_geometry),
        cmocka_unit_test(what_a_gis_could_not_draw_is_said),
        cmocka_unit_test(a_coordinate_system_can_be_named),
        cmocka_unit_test(every_command_with_results_by_element_gives_them),
        cmocka_unit_test(a_run_has_a_feature_for_each_element_and_report_time),
        cmocka_unit_test(a_summary_or_a_failure_has_no_features),
        cmocka_unit_test(other_commands_refuse_and_write_nothing),
        cmocka_unit_test(ids_are_kept_exactly)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
