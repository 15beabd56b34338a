/* What the libFuzzer targets share. Each aborts where the library breaks a promise. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "parse/inp/format.h"
#include "parse/tables/tables.h"
#include "parse/yaml/format.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool holds, const char *promise, const pn_log *log)
{
    if (holds)
        return;
    fprintf(stderr, "broken promise: %s\n", promise);
    for (pn_index i = 0; i < pn_log_count(log); i++)
        fprintf(stderr, "%g: %s\n", pn_log_number(log, i, PN_LOG_LINE),
                pn_log_text(log, i, PN_LOG_MESSAGE));
    abort();
}

static inline FILE *stream_of(const void *data, size_t size)
{
    FILE *stream = fmemopen(NULL, size + 1, "w+");
    require(stream && fwrite(data, 1, size, stream) == size, "a stream can be made", NULL);
    rewind(stream);
    return stream;
}

static inline void require_sound_messages(pn_status status, const pn_log *log)
{
    bool has_error = false;
    for (pn_index i = 0; i < pn_log_count(log); i++) {
        const char *text = pn_log_text(log, i, PN_LOG_MESSAGE), *end = text + strlen(text);
        has_error = has_error || pn_log_severity(log, i) == PN_ERROR;
        require(pn_first_malformed(text, end) == end && !strpbrk(text, "\n\r\033"),
                "a message is one line of UTF-8", log);
    }
    require(status == (has_error ? PN_BAD_INPUT : PN_OK), "a refusal has its error", log);
}

/* NULL if it is refused, which `must_pass` forbids. */
static inline pn_network *read_network(const void *data, size_t size, pn_format format,
                                       bool must_pass)
{
    pn_log *log = pn_log_create();
    pn_network *net = NULL;
    require_sound_messages(pn_network_parse(data, size, "fuzz", format, &net, log), log);
    require(net || !must_pass, "what is written can be read", log);
    pn_log_free(log);
    return net;
}

/* Roughness that is worked out, or a value at the very edge of its range, may not come back from
 * INP, and controls and rules are rewritten for it. All must come back from YAML. */
static inline void write_and_read_back(const pn_network *net, pn_format format)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    require(out && pn_network_write(net, format, out, NULL) == PN_OK, "it can be written", NULL);
    fclose(out);
    pn_network *again = read_network(text, size, format, format == PN_FORMAT_YAML);
    require(!again ||
                (again->nodes.count >= net->nodes.count && again->links.count >= net->links.count),
            "no element is lost in writing", NULL);
    require(format == PN_FORMAT_INP ||
                (again->nodes.count == net->nodes.count && again->links.count == net->links.count &&
                 again->controls.count == net->controls.count &&
                 again->premises.count == net->premises.count &&
                 again->actions.count == net->actions.count),
            "nothing is lost or gained in YAML", NULL);
    pn_network_free(again);
    free(text);
}

static inline int fuzz_network(const uint8_t *data, size_t size, pn_format format)
{
    pn_network *net = read_network(data, size, format, false);
    if (net) {
        write_and_read_back(net, PN_FORMAT_YAML);
        write_and_read_back(net, PN_FORMAT_INP);
    }
    pn_network_free(net);
    return 0;
}

static inline int fuzz_table(const uint8_t *data, size_t size, pn_table_reader *read)
{
    static const char network[] =
        "year: 2026\n"
        "nodes: {R: {type: reservoir, head: 9}, A: {demand: 1}, B: {},\n"
        "        T: {type: tank, level: 1, max_level: 2, diameter: 3}}\n"
        "defaults: {pipes: {length: 9, diameter: 99, c: 99}}\n"
        "pipes: {P1: {from: A, to: B}, '007': {from: B, to: T}}\n"
        "pumps: {U: {from: R, to: A, power: 1}}\n"
        "valves: {V: {from: A, to: B, type: prv, diameter: 99, setting: 9}}\n";
    pn_network *net = read_network(network, sizeof network - 1, PN_FORMAT_YAML, true);
    FILE *in = stream_of(data, size);
    pn_log *log = pn_log_create();
    pn_faults faults = {.file = "fuzz"};
    pn_options *options = pn_options_create();
    if (size % 4 == 0) { /* a quarter of the inputs come with their user's words */
        pn_options_add_word(options, PN_WORDS_ASSET_COLUMNS, "age (months)=Age");
        pn_options_add_word(options, PN_WORDS_ASSET_CODES, "7=cast-iron");
        pn_options_add_word(options, PN_WORDS_ASSET_CODES, "7=poor");
        pn_options_add_word(options, PN_WORDS_ASSET_CODES, "1998=unknown");
    }
    pn_table_file file = {.options = options};
    if (pn_table_file_read(in, &file, &faults, log) == PN_OK)
        read(net, &file, &faults);
    require_sound_messages(pn_faults_finish(&faults, log), log);
    pn_network_touch(net);
    require(pn_network_check(net, log) == PN_OK, "the network stays sound", log);
    pn_text_free(&file.text);
    pn_options_free(options);
    pn_log_free(log);
    fclose(in);
    pn_network_free(net);
    return 0;
}

#endif
