#include "tests/support/bench.h"

#include <stdlib.h>
#include <string.h>

enum { TEXT_SIZE = 4096, TRACE_SIZE = 1 << 16 };

test_bench bench;

int clear_bench(void **unused)
{
    (void)unused;
    pn_state_free(bench.state);
    pn_network_free(bench.net);
    pn_log_free(bench.log);
    bench = (test_bench){.method = bench.method};
    return 0;
}

static void keep_line(void *context, const char *line)
{
    (void)context;
    const size_t used = strlen(bench.trace);
    snprintf(bench.trace + used, TRACE_SIZE - used, "%s\n", line);
}

pn_status solve_again(void)
{
    static char trace[TRACE_SIZE];
    bench.trace = trace;
    trace[0] = '\0';
    pn_log_free(bench.log);
    bench.log = pn_log_create();
    const pn_status status = pn_state_solve(bench.state, bench.log);
    pn_state_findings(bench.state, bench.log);
    return status;
}

pn_status solve_network(pn_network *net)
{
    clear_bench(NULL);
    bench.net = net;
    pn_options *options = pn_options_create();
    pn_options_set_method(options, bench.method);
    pn_options_set_trace(options, keep_line, NULL);
    assert_int_equal(pn_state_create(net, options, &bench.state, NULL), PN_OK);
    pn_options_free(options);
    return solve_again();
}

static pn_status solve_stream(FILE *in, const char *name)
{
    assert_non_null(in);
    pn_network *net = NULL;
    pn_log *log = pn_log_create();
    const pn_status status = pn_network_read(in, name, PN_FORMAT_DETECT, &net, log);
    fclose(in);
    if (status != PN_OK)
        fail_msg("%s", pn_log_text(log, 0, PN_LOG_MESSAGE));
    pn_log_free(log);
    return solve_network(net);
}

__attribute__((format(printf, 3, 0))) static pn_status
solve_text(const char *name, const char *ending, const char *format, va_list values)
{
    char text[TEXT_SIZE];
    const size_t length = (size_t)vsnprintf(text, sizeof text, format, values);
    assert_true(length + strlen(ending) < sizeof text);
    snprintf(text + length, sizeof text - length, "%s", ending);
    return solve_stream(fmemopen(text, strlen(text), "r"), name);
}

pn_status solve_yaml(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const pn_status status = solve_text("test.yaml",
                                        "\ndefaults:\n"
                                        "  pipes: {length: 500 m, diameter: 150 mm, c: 120}\n"
                                        "  valves: {diameter: 150 mm}\n",
                                        format, values);
    va_end(values);
    return status;
}

pn_status solve_inp(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const pn_status status = solve_text("test.inp", "\n[OPTIONS]\nUNITS LPS\n", format, values);
    va_end(values);
    return status;
}

pn_status solve_file(const char *path)
{
    return solve_stream(fopen(path, "r"), path);
}

pn_index node_index(const char *id)
{
    const pn_index index = pn_node_find(bench.net, id);
    assert_int_not_equal(index, PN_NONE);
    return index;
}

pn_index link_index(const char *id)
{
    const pn_index index = pn_link_find(bench.net, id);
    assert_int_not_equal(index, PN_NONE);
    return index;
}

double head_at(const char *id)
{
    return pn_state_node(bench.state, node_index(id), PN_NODE_HEAD);
}

double outflow_at(const char *id)
{
    return pn_state_node(bench.state, node_index(id), PN_NODE_DEMAND);
}

double flow_in(const char *id)
{
    return pn_state_link(bench.state, link_index(id), PN_LINK_FLOW);
}

pn_link_status status_of(const char *id)
{
    return pn_state_status(bench.state, link_index(id));
}

const char *message_on(const char *code, const char *element)
{
    const pn_index message = find_message(bench.log, code, element);
    return message == PN_NONE ? "" : pn_log_text(bench.log, message, PN_LOG_MESSAGE);
}

double usual_loss(double flow)
{
    return copysign(10.667 * 500 * pow(fabs(flow) / 120, 1.852) / pow(0.15, 4.871), flow);
}

double usual_flow(double loss)
{
    return copysign(pow(fabs(loss) / usual_loss(1), 1 / 1.852), loss);
}

double velocity_heads(double k, double flow)
{
    return k * pow(flow / (M_PI / 4 * 0.15 * 0.15), 2) / (2 * 9.80665);
}

double root_of(double (*function)(double), double low, double high)
{
    assert_true(function(low) * function(high) < 0);
    for (int step = 0; step < 60; step++) {
        const double middle = (low + high) / 2;
        *(function(middle) * function(low) > 0 ? &low : &high) = middle;
    }
    return low;
}
