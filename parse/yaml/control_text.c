/* One control or rule as text, which is its entry in a YAML file. */
#include "parse/yaml/reader.h"
#include "parse/yaml/writer.h"

enum { LONGEST_TEXT = 1 << 20 };

static void read_entry(pn_network *net, pn_control_kind kind, const pn_text *text,
                       pn_faults *faults)
{
    pn_yaml in = {.build = {.net = net, .faults = faults}, .net = net, .faults = faults};
    pn_builder_set_scales(&in.build);
    pn_events_open(&in.events, text, faults);
    const pn_value *entry = pn_events_take_all(&in.events);
    if (entry && kind == PN_RULE_CONTROL)
        pn_yaml_rule(&in, pn_yaml_entry(&in, NULL, entry));
    else if (entry)
        pn_yaml_control(&in, entry);
    pn_events_close(&in.events);
}

pn_status pn_control_add(pn_network *net, pn_control_kind kind, const char *text, pn_log *log)
{
    if (!text || (unsigned)kind > PN_RULE_CONTROL)
        return pn_log_fail(log, PN_BAD_ARGUMENT, "there is no such text or kind of control");
    const pn_network before = *net;
    const pn_slice bytes = {text, strnlen(text, LONGEST_TEXT + 1)};
    pn_faults faults = {0};
    pn_text clean = {0};
    if (bytes.length > LONGEST_TEXT || !pn_trimmed(bytes).length)
        pn_fault(&faults, (pn_place){1, 1}, "the text is %s; give one control or rule",
                 bytes.length > LONGEST_TEXT ? "over the limit of 1 MiB" : "empty");
    else if (pn_text_copy_bytes(bytes, &clean, &faults) == PN_OK &&
             pn_text_decode(&clean, &faults) == PN_OK)
        read_entry(net, kind, &clean, &faults);
    pn_text_free(&clean);
    const pn_status status = pn_faults_finish(&faults, log);
    if (status != PN_OK) {
        net->controls.count = before.controls.count;
        net->rules.count = before.rules.count;
        net->premises.count = before.premises.count;
        net->actions.count = before.actions.count;
        return status;
    }
    /* Later findings must not point to a line of the network's file. */
    *(kind == PN_RULE_CONTROL ? &net->rules.at[before.rules.count].place
                              : &net->controls.at[before.controls.count].place) = (pn_place){0, 0};
    pn_network_touch(net);
    return PN_OK;
}

typedef struct {
    char *text;
    size_t size, length;
} buffer;

/* NOLINTNEXTLINE(readability-non-const-parameter): libyaml's type */
static int collect(void *context, unsigned char *bytes, size_t count)
{
    buffer *to = context;
    for (size_t i = 0; i < count; i++, to->length++)
        if (to->length < to->size)
            to->text[to->length] = (char)bytes[i];
    return 1;
}

size_t pn_control_text(const pn_network *net, pn_control_kind kind, pn_index control, char *text,
                       size_t size)
{
    pn_faults faults = {0};
    pn_yaml_writer out = {.net = net, .faults = &faults};
    buffer to = {text, size, 0};
    if (control >= 0 && control < pn_control_count(net, kind)) {
        pn_emit_start(&out);
        yaml_emitter_set_output(&out.emitter, collect, &to);
        (kind == PN_RULE_CONTROL ? pn_emit_rule : pn_emit_control)(&out, control);
        pn_emit_finish(&out);
    }
    /* The last line's end is left off. */
    const size_t length = pn_faults_finish(&faults, NULL) == PN_OK && to.length ? to.length - 1 : 0;
    if (size)
        text[length < size ? length : size - 1] = '\0';
    return length;
}
