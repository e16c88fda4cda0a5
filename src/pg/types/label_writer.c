#include "pg/types/label_writer.h"

#include "catalog/pg_type.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"

/* What output functions read, and which simple types have such a function. */
static const struct
{
    const char *name, *value;
    Oid type;
    char category;
} settings[] = {{"DateStyle", "ISO, MDY", .category = TYPCATEGORY_DATETIME},
                {"TimeZone", "UTC", .type = TIMESTAMPTZOID},
                {"IntervalStyle", "postgres", .type = INTERVALOID},
                {"extra_float_digits", "1", .category = TYPCATEGORY_GEOMETRIC},
                {"bytea_output", "hex", .type = BYTEAOID},
                {"lc_monetary", "C", .type = CASHOID},
                {"search_path", "public", .category = TYPCATEGORY_NUMERIC}, /* regclass */
                {"quote_all_identifiers", "off", .category = TYPCATEGORY_NUMERIC}};

static bool
may_read(Oid type, size_t setting)
{
    char category = TypeCategory(type);

    if (type == INT2OID || type == INT4OID || type == INT8OID)
        return false;
    return type == settings[setting].type || category == settings[setting].category ||
           category == TYPCATEGORY_ARRAY || category == TYPCATEGORY_COMPOSITE ||
           category == TYPCATEGORY_RANGE || type == RECORDOID || type == RECORDARRAYOID;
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
        if (may_read(type, i) &&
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
