#include "pg/types/record_reader.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/numeric.h"
#include "utils/timestamp.h"
#include "utils/typcache.h"

#include "pg/types/argument_types.h"
#include "pg/types/label_writer.h"

#define NO_KIND ((ColumnKind) 0)

/* Every whole number of so many digits fits a bigint. */
#define BIGINT_DIGITS 18

typedef struct Source
{
    int attribute;
    Oid type; /* no domain */
    LabelWriter labels;
} Source;

struct RecordReader
{
    RecordReader *next; /* in a ring of those for the other types that a caller has met */
    TupleDesc description;
    Datum *values;
    bool *nulls;

    bool has_ids;
    Source id;
    size_t count;
    PointColumn *columns;
    Source *sources; /* one for each column */
    PointValue *point;
};

/* ---- The type of row ---- */

/* As numeric(10, 0), which is how ogr2ogr loads integers. */
static bool
is_whole_numeric(int32 typmod)
{
    return typmod >= VARHDRSZ && ((typmod - VARHDRSZ) & 0xFFFF) == 0 &&
           (typmod - VARHDRSZ) >> 16 <= BIGINT_DIGITS;
}

static ColumnKind
kind_of(Oid type, int32 typmod)
{
    switch (type)
    {
        case INT2OID:
        case INT4OID:
        case INT8OID:
            return COLUMN_OF_INTEGERS;
        case NUMERICOID:
            return is_whole_numeric(typmod) ? COLUMN_OF_INTEGERS : COLUMN_OF_NUMBERS;
        case FLOAT4OID:
        case FLOAT8OID:
            return COLUMN_OF_NUMBERS;
        case DATEOID:
        case TIMESTAMPOID:
        case TIMESTAMPTZOID:
            return COLUMN_OF_TIMES;
        case BOOLOID:
        case CHAROID:
        case UUIDOID:
            return COLUMN_OF_LABELS;
        default:
            return TypeCategory(type) == TYPCATEGORY_STRING || type_is_enum(type) ||
                           type == UNKNOWNOID
                       ? COLUMN_OF_LABELS
                       : NO_KIND;
    }
}

static void
check_name_is_new(const RecordReader *reader, const char *name)
{
    bool is_known = reader->has_ids && strcmp(name, "id") == 0;

    for (size_t i = 0; i < reader->count; i++)
        is_known |= strcmp(reader->columns[i].name, name) == 0;
    if (is_known)
        ereport(ERROR, errcode(ERRCODE_DUPLICATE_COLUMN),
                errmsg("the row has two columns named \"%s\"", name),
                errhint("Rename one with AS, or leave it out."));
}

static void
add_attribute(RecordReader *reader, int position)
{
    const FormData_pg_attribute *attribute = TupleDescAttr(reader->description, position);
    const char *name = NameStr(attribute->attname);
    int32 typmod = attribute->atttypmod;

    if (attribute->attisdropped)
        return;

    Source source = {position, .type = getBaseTypeAndTypmod(attribute->atttypid, &typmod)};
    ColumnKind kind = kind_of(source.type, typmod);

    if (kind == NO_KIND)
        return;
    check_name_is_new(reader, name);
    if (strcmp(name, "id") == 0 && (kind == COLUMN_OF_INTEGERS || source.type == NUMERICOID))
    {
        reader->has_ids = true;
        reader->id = source;
        return;
    }
    reader->sources[reader->count] = source;
    if (kind == COLUMN_OF_LABELS)
        label_writer_begin(&reader->sources[reader->count].labels, source.type,
                           CurrentMemoryContext);
    reader->columns[reader->count++] = (PointColumn){name, .kind = kind};
}

RecordReader *
record_reader_create(Oid type, int32 typmod, MemoryContext context)
{
    MemoryContext caller = MemoryContextSwitchTo(context);
    RecordReader *reader = palloc0(sizeof *reader);

    reader->next = reader;
    reader->description = lookup_rowtype_tupdesc_copy(type, typmod);

    int count = reader->description->natts;

    reader->values = palloc(count * sizeof *reader->values);
    reader->nulls = palloc(count * sizeof *reader->nulls);
    reader->columns = palloc(count * sizeof *reader->columns);
    reader->sources = palloc(count * sizeof *reader->sources);
    reader->point = palloc0((FIELD_COUNT + count) * sizeof *reader->point);
    for (int i = 0; i < count; i++)
        add_attribute(reader, i);
    MemoryContextSwitchTo(caller);
    return reader;
}

RecordReader *
record_reader_for(RecordReader *last, HeapTupleHeader row, MemoryContext context)
{
    Oid type = HeapTupleHeaderGetTypeId(row);
    int32 typmod = HeapTupleHeaderGetTypMod(row);
    RecordReader *reader = last;

    if (last == NULL)
        return record_reader_create(type, typmod, context);
    do
    {
        if (reader->description->tdtypeid == type && reader->description->tdtypmod == typmod)
            return reader;
        reader = reader->next;
    } while (reader != last);
    reader = record_reader_create(type, typmod, context);
    reader->next = last->next;
    last->next = reader;
    return reader;
}

void
record_reader_prepare(const RecordReader *reader, PointBuffer *buffer)
{
    point_buffer_set_names(buffer, reader->has_ids, reader->columns, reader->count);
}

/* ---- Values ---- */

static __attribute__((noreturn)) void
raise_unfit(const char *name, Oid type, Datum value, const char *rule)
{
    Oid output;
    bool is_varlena;

    getTypeOutputInfo(type, &output, &is_varlena);
    raise_invalid(
        errmsg("the column \"%s\" must be %s, not %s", name, rule,
               OidOutputFunctionCall(output, value)),
        errhint("Make such values NULL with nullif, or leave the column out of the row."));
}

static int64
integer_of(Oid type, Datum value)
{
    return type == INT4OID   ? DatumGetInt32(value)
           : type == INT8OID ? DatumGetInt64(value)
                             : DatumGetInt16(value);
}

static double
read_number(const char *name, Oid type, Datum value)
{
    double number = type == FLOAT8OID ? DatumGetFloat8(value)
                    : type == FLOAT4OID
                        ? DatumGetFloat4(value)
                        : DatumGetFloat8(DirectFunctionCall1(numeric_float8, value));

    if (unlikely(!isfinite(number)))
        raise_unfit(name, type, value, "finite");
    return number;
}

static int64
read_integer(const char *name, Oid type, Datum value)
{
    if (type == NUMERICOID && numeric_is_nan(DatumGetNumeric(value)))
        raise_unfit(name, type, value, "finite");

    int64 integer = type == NUMERICOID ? DatumGetInt64(DirectFunctionCall1(numeric_int8, value))
                                       : integer_of(type, value);

    if (unlikely(integer == NO_INTEGER))
        raise_unfit(name, type, value, "above the least bigint");
    return integer;
}

/* A timestamp has the bits of the timestamptz that reads the same in UTC. */
static int64
read_time(const char *name, Oid type, Datum value)
{
    Timestamp time =
        DatumGetTimestamp(type == DATEOID ? DirectFunctionCall1(date_timestamp, value) : value);

    if (TIMESTAMP_NOT_FINITE(time))
        raise_unfit(name, type, value, "finite");
    return time;
}

static PointValue
read_value(RecordReader *reader, size_t column, PointBuffer *buffer)
{
    Source *source = &reader->sources[column];
    const char *name = reader->columns[column].name;
    Datum value = reader->values[source->attribute];
    bool is_null = reader->nulls[source->attribute];

    switch (reader->columns[column].kind)
    {
        case COLUMN_OF_NUMBERS:
            return (PointValue){.number = is_null ? NAN : read_number(name, source->type, value)};
        case COLUMN_OF_INTEGERS:
            return (PointValue){.integer =
                                    is_null ? NO_INTEGER : read_integer(name, source->type, value)};
        case COLUMN_OF_TIMES:
            return (PointValue){.integer =
                                    is_null ? NO_INTEGER : read_time(name, source->type, value)};
        default:
            return (PointValue){.label =
                                    is_null ? NO_TYPE
                                            : point_buffer_label(buffer, FIELD_COUNT + column,
                                                                 label_of(&source->labels, value))};
    }
}

static int64
read_id(const RecordReader *reader)
{
    Datum value = reader->values[reader->id.attribute];

    if (reader->nulls[reader->id.attribute])
        raise_null_id();
    return reader->id.type == NUMERICOID ? id_from_numeric(value)
                                         : integer_of(reader->id.type, value);
}

PointValue *
record_read(RecordReader *reader, HeapTupleHeader row, PointBuffer *buffer)
{
    if (row == NULL)
        memset(reader->nulls, true, reader->description->natts * sizeof *reader->nulls);
    else
        heap_deform_tuple(
            &(HeapTupleData){.t_len = HeapTupleHeaderGetDatumLength(row), .t_data = row},
            reader->description, reader->values, reader->nulls);
    if (reader->has_ids)
        reader->point[FIELD_ID].integer = read_id(reader);

    const Source *sources = reader->sources;
    const Datum *values = reader->values;
    const bool *nulls = reader->nulls;
    PointValue *named = reader->point + FIELD_COUNT;

    /* Wide rows are mostly measurements, which need no more than this. */
    for (size_t i = 0, count = reader->count; i < count; i++)
    {
        int attribute = sources[i].attribute;

        if (sources[i].type == FLOAT8OID && !nulls[attribute] &&
            isfinite(DatumGetFloat8(values[attribute])))
            named[i].number = DatumGetFloat8(values[attribute]);
        else
            named[i] = read_value(reader, i, buffer);
    }
    return reader->point;
}
