#include "pg/label_writer.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"

/* What output functions read, and the categories of the simple types whose output does. */
static const struct
{
    const char *name, *value, *categories;
} settings[] = {{"DateStyle", "ISO, MDY", "D"},     {"TimeZone", "UTC", "D"},
                {"IntervalStyle", "postgres", "T"}, {"extra_float_digits", "1", "G"},
                {"bytea_output", "hex", "U"},       {"lc_monetary", "C", "N"},
                {"search_path", "public", "N"},     {"quote_all_identifiers", "off", "N"}};

static bool
may_read(Oid type, const char *categories)
{
    char category;
    bool is_preferred;

    if (type == INT2OID || type == INT4OID || type == INT8OID)
        return false;
    get_type_category_preferred(type, &category, &is_preferred);

    /* Arrays, rows, records and ranges may hold anything. */
    return strchr(categories, category) != NULL || strchr("ACPR", category) != NULL;
}

void
label_writer_begin(LabelWriter *writer, Oid type, MemoryContext context)
{
    Oid output;
    bool is_varlena;

    *writer = (LabelWriter){.type = type};
    getTypeOutputInfo(type, &output, &is_varlena);
    fmgr_info_cxt(output, &writer->output, context);
    for (size_t i = 0; i < lengthof(settings); i++)
        if (may_read(type, settings[i].categories) &&
            strcmp(GetConfigOption(settings[i].name, false, false), settings[i].value) != 0)
            writer->settings |= 1U << i;
}

/* As a function's SET clause does it, so an error undoes it too. */
static char *
output_with_settings(LabelWriter *writer, Datum value)
{
    int level = NewGUCNestLevel();

    for (size_t i = 0; i < lengthof(settings); i++)
        if (writer->settings & 1U << i)
            (void) set_config_option(settings[i].name, settings[i].value, PGC_USERSET,
                                     PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);

    char *label = OutputFunctionCall(&writer->output, value);

    AtEOXact_GUC(true, level);
    return label;
}

const char *
label_of(LabelWriter *writer, Datum value)
{
    if (writer->type == BOOLOID)
        return DatumGetBool(value) ? "true" : "false";

    char *label = writer->settings != 0 ? output_with_settings(writer, value)
                                        : OutputFunctionCall(&writer->output, value);

    if (writer->type == BPCHAROID)
        label[bpchartruelen(label, (int) strlen(label))] = '\0';
    return label;
}
