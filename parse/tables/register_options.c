/* The columns and codes that a user names: "laid=YR_PLACED", "SP=spun-iron". */
#include "parse/tables/register.h"

#include "core/base/options.h"

static bool split(const char *pair, const char *mark, pn_slice *left, pn_slice *right)
{
    if (!mark)
        return false;
    *left = pn_trimmed((pn_slice){pair, (size_t)(mark - pair)});
    *right = pn_trimmed(pn_slice_of(mark + 1));
    return left->length > 0;
}

static pn_status read_column(pn_register_options *read, const char *pair, pn_log *log)
{
    pn_slice name, heading;
    if (!split(pair, strchr(pair, '='), &name, &heading))
        return pn_log_fail(log, PN_BAD_ARGUMENT,
                           "'%.80s' does not name a column; write it as laid=HEADING", pair);
    const pn_heading key = pn_heading_of(name);
    const pn_index field = pn_keyword_find(key.name.text, pn_asset_field_names, PN_ASSET_AGE_UNIT);
    const double years = pn_years_in_unit(pn_slice_of(key.aside.text));
    if (field == PN_NONE || (*key.aside.text && (field != PN_ASSET_AGE || isnan(years))))
        return pn_log_fail(log, PN_BAD_ARGUMENT,
                           "a register has no '%.*s'; use id, material, laid, age, age (months), "
                           "condition or attack",
                           PN_QUOTED(name));
    if (read->named[field])
        return pn_log_fail(log, PN_BAD_ARGUMENT, "the column for %s is named twice; keep one",
                           pn_asset_field_names[field]);
    if (field == PN_ASSET_ID && !heading.length)
        return pn_log_fail(log, PN_BAD_ARGUMENT, "a register needs its ids; name their column");
    read->named[field] = true;
    read->headings[field] = heading;
    read->years = field == PN_ASSET_AGE ? years : read->years;
    return PN_OK;
}

static pn_asset_code meaning_of(const pn_network *net, const char *word)
{
    const pn_index material = pn_material_find(net, word);
    const pn_index condition =
        pn_keyword_find(word, pn_condition_names, PN_LENGTH_OF(pn_condition_names));
    if (pn_keyword_equal(word, "unknown"))
        return (pn_asset_code){.field = PN_ASSET_FIELDS};
    if (material != PN_NONE)
        return (pn_asset_code){.field = PN_ASSET_MATERIAL, .value = material};
    if (condition != PN_NONE)
        return (pn_asset_code){.field = PN_ASSET_CONDITION, .value = condition};
    return (pn_asset_code){
        .field = PN_ASSET_ATTACK,
        .value = pn_keyword_find(word, pn_attack_names, PN_LENGTH_OF(pn_attack_names))};
}

static pn_status read_code(pn_register_options *read, const pn_network *net, const char *pair,
                           pn_log *log)
{
    pn_slice name, meant;
    if (!split(pair, strrchr(pair, '='), &name, &meant) || !meant.length ||
        name.length >= sizeof(pn_word))
        return pn_log_fail(log, PN_BAD_ARGUMENT,
                           "'%.80s' does not say what a code of up to 63 bytes means; write it as "
                           "CODE=cast-iron",
                           pair);
    pn_asset_code code = meaning_of(net, pn_word_of(meant).text);
    if (code.value == PN_NONE)
        return pn_log_fail(
            log, PN_BAD_ARGUMENT, "'%.*s' is not a material, a condition, an attack or 'unknown'%s",
            PN_QUOTED(meant), pn_hint(pn_material_nearest(net, pn_word_of(meant).text), "").text);
    code.code = pn_word_of(name);
    for (const pn_asset_code *other = read->codes; other < read->codes + read->code_count; other++)
        if (other->field == code.field && pn_keyword_equal(other->code.text, code.code.text))
            return pn_log_fail(log, PN_BAD_ARGUMENT, "the code '%s' is given twice; keep one",
                               code.code.text);
    read->codes[read->code_count++] = code;
    return PN_OK;
}

pn_status pn_register_options_read(pn_register_options *read, const pn_network *net,
                                   const pn_options *options, pn_arena *arena, pn_log *log)
{
    const pn_word_list *words = pn_options_or_defaults(options)->words;
    const pn_word_list *columns = &words[PN_WORDS_ASSET_COLUMNS];
    const pn_word_list *codes = &words[PN_WORDS_ASSET_CODES];
    *read = (pn_register_options){.years = NAN};
    if (codes->count > PN_MOST_CODES)
        return pn_log_fail(log, PN_BAD_ARGUMENT, "the codes are over the limit of %d",
                           PN_MOST_CODES);
    read->codes = PN_TAKE(arena, pn_asset_code, codes->count + 1);
    pn_status status = read->codes ? PN_OK : pn_log_fail(log, PN_NO_MEMORY, "out of memory");
    for (pn_index i = 0; status == PN_OK && i < columns->count; i++)
        status = read_column(read, columns->at[i], log);
    for (pn_index i = 0; status == PN_OK && i < codes->count; i++)
        status = read_code(read, net, codes->at[i], log);
    return status;
}

pn_status pn_assets_check_options(const pn_network *net, const pn_options *options, pn_log *log)
{
    pn_arena arena = {0};
    pn_register_options read;
    const pn_status status = pn_register_options_read(&read, net, options, &arena, log);
    pn_arena_free(&arena);
    return pn_log_outcome(log, status);
}
