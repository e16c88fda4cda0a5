#include "pg/types/point_buffer.h"

#include "common/hashfn.h"
#include "libpq/pqformat.h"
#include "miscadmin.h"

#include "core/base/bytes.h"
#include "pg/runtime/settings.h"

/* From here on, moving many columns costs enough to do it half as often. */
#define MANY_POINTS 16384

typedef struct LabelEntry
{
    const char *label;
    uint32 number;
    uint32 hash; /* so that growing, which no cancel can stop, need not read the labels */
    char status;
} LabelEntry;

#define SH_PREFIX label
#define SH_ELEMENT_TYPE LabelEntry
#define SH_KEY_TYPE const char *
#define SH_KEY label
#define SH_HASH_KEY(table, key) hash_bytes((const unsigned char *) (key), (int) strlen(key))
#define SH_EQUAL(table, a, b) (strcmp(a, b) == 0)
#define SH_STORE_HASH
#define SH_GET_HASH(table, entry) ((entry)->hash)
#define SH_SCOPE static inline pg_attribute_unused()
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

/* Not repalloc, which would copy into the new memory before it could be advised. */
static void *
resize(const PointBuffer *buffer, void *array, size_t used, size_t capacity, size_t size)
{
    void *moved = MemoryContextAllocHuge(buffer->context, capacity * size);

    CHECK_FOR_INTERRUPTS();
    prefer_huge_pages(moved, capacity * size);
    if (array != NULL)
    {
        memcpy(moved, array, used * size);
        pfree(array);
    }
    return moved;
}

static size_t
bytes_per_point(const PointBuffer *buffer)
{
    size_t bytes = 0;

    for (size_t i = 0; i < buffer->column_count; i++)
        bytes += column_width(buffer->columns[i].kind);
    return Max(bytes, 1);
}

static void
resize_column(const PointBuffer *buffer, BufferColumn *column, size_t capacity)
{
    column->values =
        resize(buffer, column->values, buffer->count, capacity, column_width(column->kind));
}

/* Raises an error unless that many points may be held, and gives the most that may. */
static size_t
check_room(const PointBuffer *buffer, size_t needed)
{
    /* Points outside the region are still here, so there is room for twice a pattern's limit. */
    size_t room = Min(max_memory_bytes(), 2 * MAX_VALUE_BYTES) / bytes_per_point(buffer);

    if (needed > room)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                room == max_memory_bytes() / bytes_per_point(buffer)
                    ? errmsg("a pattern of over %zu points exceeds pointpattern.max_memory", room)
                    : errmsg("a pattern of over %zu points exceeds the limit of %zu MB", room,
                             MAX_VALUE_BYTES >> 20),
                buffer->has_names
                    ? errhint("Leave columns out of the row, or analyse the table in parts.")
                    : errhint("Analyse the table in parts, with WHERE or GROUP BY."));
    return room;
}

void
point_buffer_reserve(PointBuffer *buffer, size_t more)
{
    size_t needed = buffer->count + more;

    if (needed <= buffer->capacity)
        return;

    /* Room that is never touched still counts against the system's limits. */
    size_t room = check_room(buffer, needed);
    size_t growth = buffer->has_names && buffer->capacity >= MANY_POINTS ? 4 : 2;
    size_t capacity = Min(Max(needed, Max(growth * buffer->capacity, 16)), room);

    for (size_t i = 0; i < buffer->column_count; i++)
        resize_column(buffer, &buffer->columns[i], capacity);
    buffer->capacity = capacity;
}

/* ---- Columns ---- */

void
raise_null_id(void)
{
    ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("a point's id is NULL"),
            errhint("Leave the id out, and the points are numbered for you."));
}

/* NULL if there is none. */
static BufferColumn *
column_of_slot(const PointBuffer *buffer, size_t slot)
{
    if (slot >= FIELD_COUNT)
        return &buffer->columns[buffer->field_count + (slot - FIELD_COUNT)];
    for (size_t i = 0; i < buffer->field_count; i++)
        if (buffer->columns[i].slot == slot)
            return &buffer->columns[i];
    return NULL;
}

void
point_buffer_add_field(PointBuffer *buffer, PointField field)
{
    if (buffer->columns == NULL)
        buffer->columns =
            MemoryContextAlloc(buffer->context, FIELD_COUNT * sizeof *buffer->columns);
    buffer->columns[buffer->column_count++] =
        (BufferColumn){.slot = field, .kind = field_column(field).kind};
    buffer->field_count++;
}

static void
fill_missing(const BufferColumn *column, size_t first, size_t end)
{
    if (column->slot == FIELD_ID && first < end)
        raise_null_id();
    column_fill_missing(column->kind, column->values, first, end);
}

static void
check_same_names(const PointBuffer *buffer, bool has_ids, const PointColumn *named, size_t count)
{
    const BufferColumn *known = buffer->columns + buffer->field_count;
    bool are_same = has_ids == (column_of_slot(buffer, FIELD_ID) != NULL) &&
                    count == buffer->column_count - buffer->field_count;

    for (size_t i = 0; are_same && i < count; i++)
        are_same = known[i].kind == named[i].kind && strcmp(known[i].name, named[i].name) == 0;
    if (!are_same)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("the rows of one pattern have different columns"));
}

void
point_buffer_set_names(PointBuffer *buffer, bool has_ids, const PointColumn *named, size_t count)
{
    size_t first_new = buffer->column_count;

    if (buffer->has_names)
    {
        check_same_names(buffer, has_ids, named, count);
        return;
    }
    buffer->has_names = true;
    if (has_ids)
        point_buffer_add_field(buffer, FIELD_ID);
    buffer->columns = repalloc(buffer->columns, (FIELD_COUNT + count) * sizeof *buffer->columns);
    for (size_t i = 0; i < count; i++)
        buffer->columns[buffer->column_count++] =
            (BufferColumn){FIELD_COUNT + i, MemoryContextStrdup(buffer->context, named[i].name),
                           .kind = named[i].kind};

    size_t room = check_room(buffer, buffer->count);

    buffer->capacity = Min(buffer->capacity, room);
    for (size_t i = first_new; i < buffer->column_count; i++)
    {
        resize_column(buffer, &buffer->columns[i], buffer->capacity);
        fill_missing(&buffer->columns[i], 0, buffer->count);
    }
}

/* ---- Labels ---- */

static void
charge_label(PointBuffer *buffer, const BufferColumn *column, const char *label)
{
    size_t limit = Min(max_memory_bytes(), MAX_VALUE_BYTES);
    const char *what = limit < MAX_VALUE_BYTES ? "pointpattern.max_memory" : "the limit";

    buffer->label_bytes += strlen(label) + 1 + sizeof(LabelEntry) + sizeof label;
    if (buffer->label_bytes <= limit)
        return;
    if (column->name != NULL)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("the labels, with over %zu of the column \"%s\", exceed %s of %zu MB",
                       column->label_count, column->name, what, limit >> 20),
                errhint("Leave columns of long text out of the row."));
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("the labels of over %zu types exceed %s of %zu MB", column->label_count, what,
                   limit >> 20),
            errhint("A type is a class of points. Pass what tells single points apart as the id."));
}

uint32
point_buffer_label(PointBuffer *buffer, size_t slot, const char *label)
{
    BufferColumn *column = column_of_slot(buffer, slot);
    bool known;

    if (column->label_numbers == NULL)
        column->label_numbers = label_create(buffer->context, 8, NULL);

    LabelEntry *entry = label_insert(column->label_numbers, label, &known);

    if (known)
        return entry->number;
    charge_label(buffer, column, label);
    if (column->label_count == column->label_capacity)
    {
        column->label_capacity = Max(2 * column->label_capacity, 8);
        column->labels = resize(buffer, column->labels, column->label_count, column->label_capacity,
                                sizeof *column->labels);
    }
    entry->label = MemoryContextStrdup(buffer->context, label);
    entry->number = (uint32) column->label_count;
    column->labels[column->label_count++] = entry->label;
    return entry->number;
}

static Labels
labels_in_utf8(const BufferColumn *column)
{
    const char **names = palloc(column->label_count * sizeof *names);

    for (size_t i = 0; i < column->label_count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        names[i] = utf8_from_server(column->labels[i]);
    }
    return (Labels){column->label_count, names};
}

Points
point_buffer_points(Call *call, const PointBuffer *buffer, Labels *labels)
{
    Points points = {.count = buffer->count};

    *labels = (Labels){0};
    for (size_t i = 0; i < buffer->column_count; i++)
    {
        const BufferColumn *column = &buffer->columns[i];

        if (column->name == NULL)
            points_set_field(&points, (PointField) column->slot, column->values);
        else
            call_check(call, table_put(call->job, &points.table,
                                       (PointColumn){utf8_from_server(column->name), column->kind,
                                                     0, column->values, labels_in_utf8(column)}));
        if (column->slot == FIELD_TYPE)
            *labels = labels_in_utf8(column);
    }
    return points;
}

/* ---- Parallel plans ---- */

static void
send_string(StringInfo message, const char *string)
{
    CHECK_FOR_INTERRUPTS();
    pq_sendbytes(message, string, (int) strlen(string) + 1);
}

static void
send_columns(const PointBuffer *buffer, StringInfo message)
{
    pq_sendbyte(message, buffer->has_names);
    pq_sendint32(message, buffer->column_count);
    for (size_t i = 0; i < buffer->column_count; i++)
    {
        pq_sendint32(message, buffer->columns[i].slot);
        if (buffer->columns[i].name == NULL)
            continue;
        pq_sendbyte(message, buffer->columns[i].kind);
        send_string(message, buffer->columns[i].name);
    }
}

/* Gives the number of the sender's columns, which the buffer's then begin with. */
static size_t
receive_columns(PointBuffer *buffer, StringInfo message)
{
    bool has_names = pq_getmsgbyte(message), has_ids = false, is_first = buffer->column_count == 0;
    size_t count = pq_getmsgint(message, 4), named_count = 0;
    PointColumn *named = palloc(count * sizeof *named);

    for (size_t i = 0; i < count; i++)
    {
        size_t slot = pq_getmsgint(message, 4);

        if (slot >= FIELD_COUNT)
        {
            named[named_count].kind = (ColumnKind) pq_getmsgbyte(message);
            named[named_count++].name = pq_getmsgrawstring(message);
        }
        else if (slot == FIELD_ID && has_names)
            has_ids = true;
        else if (is_first)
            point_buffer_add_field(buffer, (PointField) slot);
    }
    if (has_names)
        point_buffer_set_names(buffer, has_ids, named, named_count);
    pfree(named);
    return count;
}

void
point_buffer_send(const PointBuffer *buffer, StringInfo message)
{
    send_columns(buffer, message);
    pq_sendint32(message, buffer->count);
    enlargeStringInfo(message, (int) (buffer->count * bytes_per_point(buffer)));
    prefer_huge_pages(message->data, message->maxlen);
    for (size_t i = 0; i < buffer->column_count; i++)
    {
        const BufferColumn *column = &buffer->columns[i];

        CHECK_FOR_INTERRUPTS();
        if (buffer->count > 0)
            pq_sendbytes(message, column->values,
                         (int) (buffer->count * column_width(column->kind)));
        pq_sendint32(message, column->label_count);
        for (size_t label = 0; label < column->label_count; label++)
            send_string(message, column->labels[label]);
    }
}

static void
receive_values(PointBuffer *buffer, const BufferColumn *column, size_t count, StringInfo message)
{
    size_t width = column_width(column->kind), first = buffer->count;
    uint32 *positions = column->values;

    if (count > 0)
        pq_copymsgbytes(message, (char *) column->values + first * width, (int) (count * width));

    size_t label_count = pq_getmsgint(message, 4);
    uint32 *numbers = palloc(label_count * sizeof *numbers);

    for (size_t i = 0; i < label_count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        numbers[i] = point_buffer_label(buffer, column->slot, pq_getmsgrawstring(message));
    }
    for (size_t i = first; label_count > 0 && i < first + count; i++)
        if (positions[i] != NO_TYPE)
            positions[i] = numbers[positions[i]];
    pfree(numbers);
}

void
point_buffer_receive(PointBuffer *buffer, StringInfo message)
{
    size_t sent_columns = receive_columns(buffer, message);
    size_t count = pq_getmsgint(message, 4);

    point_buffer_reserve(buffer, count);
    for (size_t i = 0; i < buffer->column_count; i++)
    {
        CHECK_FOR_INTERRUPTS();
        if (i < sent_columns)
            receive_values(buffer, &buffer->columns[i], count, message);
        else
            fill_missing(&buffer->columns[i], buffer->count, buffer->count + count);
    }
    buffer->count += count;
}
