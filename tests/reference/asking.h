/* Putting a question to one of the calculators in a line. */
#ifndef TESTS_ASKING_H
#define TESTS_ASKING_H

#include "core/base/memory.h"
#include "tests/support/support.h"

/* A number, or a word if `word` is set. */
typedef struct {
    int option;
    double value;
    const char *word;
} given;

#define WITH(name, number)                                                                         \
    {                                                                                              \
        PN_OPTION_##name, number, NULL                                                             \
    }
#define WORD(name, text)                                                                           \
    {                                                                                              \
        PN_WORDS_##name, 0.0, text                                                                 \
    }
#define GIVENS(...) (const given[]){__VA_ARGS__}, PN_LENGTH_OF(((const given[]){__VA_ARGS__}))

static inline pn_options *options_of(const given *givens, pn_index count)
{
    pn_options *options = pn_options_create();
    for (const given *each = givens; each < givens + count; each++)
        assert_int_equal(each->word
                             ? pn_options_add_word(options, (pn_words)each->option, each->word)
                             : pn_options_add(options, (pn_option)each->option, each->value),
                         PN_OK);
    return options;
}

/* The last answer. Starts as {0}; each question frees the one before. */
typedef struct {
    pn_table *table;
    pn_log *log;
} reply;

static inline void forget(reply *last)
{
    pn_table_free(last->table);
    pn_log_free(last->log);
    *last = (reply){0};
}

typedef pn_status calculator(const pn_options *options, pn_table **table, pn_log *log);

static inline pn_status ask(reply *last, calculator *study, const given *givens, pn_index count)
{
    forget(last);
    last->log = pn_log_create();
    pn_options *options = options_of(givens, count);
    const pn_status status = study(options, &last->table, last->log);
    pn_options_free(options);
    return status;
}

static inline double got(const reply *last, const char *key)
{
    return number_at(last->table, 0, key);
}

static inline bool told(const reply *last, const char *code)
{
    return find_message(last->log, code, NULL) != PN_NONE;
}

#endif
