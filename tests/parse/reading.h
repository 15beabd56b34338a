/* Reading and writing networks as text in memory. Reading one frees the last. */
#ifndef TESTS_READING_H
#define TESTS_READING_H

#include "core/model/network.h"
#include "tests/support/command.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

#define SAMPLE(name) "tests/parse/samples/" name
#define FOOT 0.3048
#define GPM (3.785411784e-3 / 60.0)

/* A reservoir R, a junction A and a pipe P, to which a test adds its own lines. */
#define SMALL_INP                                                                                  \
    "[OPTIONS]\nUNITS LPS\n[RESERVOIRS]\nR 50\n[JUNCTIONS]\nA 10 2\n[PIPES]\nP R A 100 150 120\n"
#define SMALL_YAML                                                                                 \
    "nodes:\n  R: {type: reservoir, head: 50}\n  A: {elevation: 10, demand: 2}\npipes:\n"          \
    "  P: {from: R, to: A, length: 100, diameter: 150, c: 120}\n"

#define assert_close(got, expected) assert_near(got, expected, 1e-12 * fabs((double)(expected)))

static pn_network *net;
static pn_log *messages;
static char *written;

static inline void clear_messages(void)
{
    pn_log_free(messages);
    messages = pn_log_create();
}

static inline int forget_all(void **unused __attribute__((unused)))
{
    pn_network_free(net);
    pn_log_free(messages);
    free(written);
    net = NULL;
    messages = NULL;
    written = NULL;
    return 0;
}

static inline pn_status read_bytes(const char *bytes, size_t size)
{
    FILE *in = tmpfile();
    assert_non_null(in);
    assert_int_equal(fwrite(bytes, 1, size, in), size);
    rewind(in);
    clear_messages();
    pn_network_free(net);
    const pn_status status = pn_network_read(in, "test", PN_FORMAT_DETECT, &net, messages);
    fclose(in);
    return status;
}

static inline pn_status read_text(const char *text)
{
    return read_bytes(text, strlen(text));
}

/* All of them, each as "LINE:COLUMN: code: text" on a line. */
static inline const char *said(void)
{
    static char text[1 << 15];
    size_t used = 0;
    text[0] = '\0';
    for (pn_index i = 0; i < pn_log_count(messages) && used < sizeof text; i++)
        used += pn_format_text(
            text + used, sizeof text - used, "%.0f:%.0f: %s: %s\n",
            pn_log_number(messages, i, PN_LOG_LINE), pn_log_number(messages, i, PN_LOG_COLUMN),
            pn_log_text(messages, i, PN_LOG_CODE), pn_log_text(messages, i, PN_LOG_MESSAGE));
    return text;
}

#define assert_said(part) has_or_fail(said(), part, true, __FILE__, __LINE__)

static inline void read_or_fail(const char *text)
{
    if (read_text(text) != PN_OK) {
        fail_msg("refused:\n%s", said());
        abort();
    }
}

/* A text that is refused with exactly one error, which starts with `place` and has `cause`. */
typedef struct {
    const char *text, *place, *cause;
} refusal;

static inline void assert_one_error(pn_status status, const refusal *expected)
{
    char start[64];
    pn_format_text(start, sizeof start, "%s: bad-input: ", expected->place);
    const char *error = strstr(said(), start);
    if (status != PN_BAD_INPUT || count_of(said(), "bad-input") != 1 || !error ||
        !strstr(error, expected->cause))
        fail_msg("%.300s\nshould give %s%s, but gave:\n%s", expected->text, start, expected->cause,
                 said());
}

#define assert_refusals(table)                                                                     \
    for (pn_index i = 0; i < PN_LENGTH_OF(table); i++)                                             \
    assert_one_error(read_text((table)[i].text), &(table)[i])

static inline const char *write_as(pn_format format)
{
    size_t size;
    free(written);
    FILE *out = open_memstream(&written, &size);
    clear_messages();
    assert_int_equal(pn_network_write(net, format, out, messages), PN_OK);
    fclose(out);
    return written;
}

static inline const pn_node *node_named(const char *id)
{
    assert_int_not_equal(pn_node_find(net, id), PN_NONE);
    return &net->nodes.at[pn_node_find(net, id)];
}

static inline const pn_link *link_named(const char *id)
{
    assert_int_not_equal(pn_link_find(net, id), PN_NONE);
    return &net->links.at[pn_link_find(net, id)];
}

static inline pn_point point_of(pn_index curve, pn_index point)
{
    assert_in_range(curve, 0, net->curves.count - 1);
    assert_in_range(point, 0, net->curves.at[curve].points.count - 1);
    return net->curves.at[curve].points.at[point];
}

#endif
