#include "core/base/log.h"
#include "core/base/names.h"
#include "core/base/options.h"
#include "core/base/table.h"
#include "tests/support/support.h"

#include <string.h>

TEST(names_are_found_whole_and_by_case_as_the_table_grows)
{
    enum { COUNT = 5000 };
    static char ids[COUNT][24];
    pn_names names = {0};
    assert_int_equal(pn_names_find(&names, "a", 1), PN_NONE);
    for (pn_index i = 0; i < COUNT; i++) {
        const int length = snprintf(ids[i], sizeof ids[i], i % 2 ? "J%d" : "a-long-name-%d", i);
        assert_int_equal(pn_names_add(&names, ids[i], (size_t)length, i), i);
    }
    for (pn_index i = 0; i < COUNT; i++)
        assert_int_equal(pn_names_add(&names, ids[i], strlen(ids[i]), COUNT), i);
    assert_int_equal(pn_names_find(&names, "J135", 3), 13);
    assert_int_equal(pn_names_find(&names, "j13", 3), PN_NONE);
    assert_int_equal(pn_names_find(&names, "J", 1), PN_NONE);
    pn_names_free(&names);
}

TEST(keywords_forgive_case_and_separators_and_offer_the_nearest)
{
    const char *const keywords[] = {"length", "diameter", "minor_loss", "k"};
    assert_int_equal(pn_keyword_find("Minor Loss", keywords, 4), 2);
    assert_int_equal(pn_keyword_find("minor", keywords, 4), PN_NONE);
    assert_string_equal(pn_keyword_nearest("lenght", keywords, 4), "length");
    assert_string_equal(pn_keyword_nearest("diam", keywords, 4), "diameter");
    assert_null(pn_keyword_nearest("colour", keywords, 4));
    assert_int_equal(pn_keyword_distance("diamter", "diameter"), 1);
}

TEST(an_arena_gives_zeroed_aligned_room_and_refuses_an_overflow)
{
    pn_arena arena = {0};
    assert_string_equal(pn_arena_text(&arena, "abcdef", 3), "abc");
    for (int count = 8; count < 300000; count *= 3) {
        double *items = PN_TAKE(&arena, double, count);
        assert_int_equal((uintptr_t)items % 64, 0);
        assert_true(items[0] == 0.0 && items[count - 1] == 0.0);
        items[0] = items[count - 1] = 1.0;
    }
    assert_null(pn_arena_take(&arena, SIZE_MAX / 2, 8));
    assert_true(arena.failed);
    pn_arena_free(&arena);
}

TEST(a_table_keeps_cells_of_every_type)
{
    const pn_column columns[] = {{"id", "Id", PN_CELL_TEXT, PN_PLAIN},
                                 {"value", "Value", PN_CELL_NUMBER, PN_FLOW},
                                 {"ok", NULL, PN_CELL_FLAG, PN_PLAIN},
                                 {"list", "List", PN_CELL_TABLE, PN_PLAIN}};
    pn_table *table = PN_TABLE(PN_ROWS, columns);
    pn_table *list = pn_table_create_list(PN_CELL_NUMBER, PN_LENGTH);
    pn_table_put_number(list, 7.0);
    pn_table_put_format(table, "P%d", 1);
    pn_table_put_number(table, 0.5);
    pn_table_put_flag(table, true);
    pn_table_put_inner(table, list);
    pn_table_put_nothing(table);
    pn_table_put_measure(table, 2.0, PN_VELOCITY);
    pn_table_put_nothing(table);
    pn_table_put_nothing(table);
    assert_int_equal(pn_table_finish(table, &table), PN_OK);
    assert_int_equal(pn_table_rows(table), 2);
    assert_string_equal(text_at(table, 0, "id"), "P1");
    assert_true(number_at(table, 0, "ok") == 1.0 && isnan(number_at(table, 1, "ok")));
    assert_int_equal(pn_table_quantity(table, 0, 1), PN_FLOW);
    assert_int_equal(pn_table_quantity(table, 1, 1), PN_VELOCITY);
    assert_near(pn_table_number(inner_at(table, 0, "list"), 0, 0), 7.0, 0.0);
    assert_null(text_at(table, 1, "id"));
    assert_null(inner_at(table, 1, "list"));
    assert_true(isnan(number_at(table, 2, "value")) && isnan(number_at(table, 0, "id")));

    pn_table_put_inner(table, NULL);
    assert_int_equal(pn_table_finish(table, &table), PN_NO_MEMORY);
    assert_null(table);
}

TEST(a_log_keeps_long_messages_and_copies_ids)
{
    pn_log *log = pn_log_create();
    char id[] = "P1";
    pn_log_add(log, (pn_topic){.code = "long", .element = id, .place = {3, 4}}, "%0900d", 5);
    id[0] = 'X';
    assert_int_equal(find_message(log, "long", "P1"), 0);
    assert_int_equal(strlen(pn_log_text(log, 0, PN_LOG_MESSAGE)), 900);
    assert_near(pn_log_number(log, 0, PN_LOG_COLUMN), 4.0, 0.0);
    assert_null(pn_log_text(log, 1, PN_LOG_MESSAGE));
    pn_log_free(log);
}

TEST(a_copy_of_options_outlives_them)
{
    pn_options *options = pn_options_create();
    assert_int_equal(pn_options_add(options, PN_OPTION_YEAR, 2026), PN_OK);
    assert_int_equal(pn_options_add(options, PN_OPTION_YEAR, NAN), PN_BAD_ARGUMENT);
    assert_int_equal(pn_options_add_word(options, PN_WORDS_IDS, "A"), PN_OK);
    pn_options *copy = pn_options_copy(options);
    pn_options_free(options);
    assert_near(pn_options_number(copy, PN_OPTION_YEAR, 0), 2026.0, 0.0);
    assert_near(pn_options_number(copy, PN_OPTION_AGE, 9), 9.0, 0.0);
    assert_string_equal(pn_options_word(copy, PN_WORDS_IDS), "A");
    pn_options_free(copy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_found_whole_and_by_case_as_the_table_grows),
        cmocka_unit_test(keywords_forgive_case_and_separators_and_offer_the_nearest),
        cmocka_unit_test(an_arena_gives_zeroed_aligned_room_and_refuses_an_overflow),
        cmocka_unit_test(a_table_keeps_cells_of_every_type),
        cmocka_unit_test(a_log_keeps_long_messages_and_copies_ids),
        cmocka_unit_test(a_copy_of_options_outlives_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
