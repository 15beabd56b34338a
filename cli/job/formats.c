/* The formats of a report, and the choice among them. */
#include "cli/job/job.h"
#include "cli/report/html/html.h"

static const renderer *const renderers[] = {
    &plain_renderer, &json_renderer, &csv_renderer, &html_renderer, &geojson_renderer,
};

const renderer *renderer_at(int index)
{
    return index < LENGTH_OF(renderers) ? renderers[index] : NULL;
}

static const renderer *renderer_for_path(const char *path)
{
    for (int i = 0; i < LENGTH_OF(renderers); i++)
        if (has_extension(path, renderers[i]->extensions))
            return renderers[i];
    return renderers[0];
}

pn_status job_choose_format(job *task, const char *path)
{
    const char *table = task->args.last[FLAG_TABLE];
    const renderer *format = job_has(task, FLAG_FORMAT)
                                 ? renderer_at(task->args.choice[FLAG_FORMAT])
                                 : renderer_for_path(path);
    if (!job_has(task, FLAG_FORMAT) && has_extension(path, "xlsx xls ods docx pdf png svg shp"))
        return BAD_USAGE("%s is not a kind of file that pressnet writes; use .csv for a "
                         "spreadsheet, .html for pictures and printing, or .geojson for GIS",
                         path);
    if (table && !job_has(task, FLAG_FORMAT) && format == &plain_renderer)
        format = &csv_renderer;
    task->doc.format = format;
    task->doc.chosen_tables = table;
    if (table && format != &csv_renderer)
        return BAD_USAGE("--table chooses what CSV holds; a %s report has every table",
                         format->name);
    if (format->needs_elements && !task->doc.outline.nodes && !task->doc.outline.links)
        return BAD_USAGE(
            "%s has no results by node or link, and so no %s; use text, json, csv or html",
            task->which->name, format->name);
    const char *system = task->args.last[FLAG_CRS];
    if (system && format != &geojson_renderer)
        return BAD_USAGE("--crs names the coordinate system of GeoJSON; a %s report has none",
                         format->name);
    if (system && !crs_parse(system, &task->doc.system))
        return BAD_USAGE("--crs: '%s' is not the code of a coordinate system; write one such as "
                         "EPSG:27700",
                         system);
    return PN_OK;
}
