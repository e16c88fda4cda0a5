#include "pg/types/point_buffer.h"

#include "common/hashfn.h"
#include "libpq/pqformat.h"
#include "miscadmin.h"

#include "core/base/bytes.h"
#include "pg/runtime/settings.h"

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
    return (2 + buffer->has_z) * sizeof(double) +
           (buffer->has_ids + buffer->has_times) * sizeof(int64) +
           buffer->has_types * sizeof(uint32) + buffer->has_marks * sizeof(double);
}

void
point_buffer_reserve(PointBuffer *buffer, size_t more)
{
    size_t needed = buffer->count + more;
    /* Points outside the region are still here, so there is room for twice a pattern's limit. */
    size_t room = Min(max_memory_bytes(), 2 * MAX_VALUE_BYTES) / bytes_per_point(buffer);

    if (needed <= buffer->capacity)
        return;
    if (needed > room)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                room == max_memory_bytes() / bytes_per_point(buffer)
                    ? errmsg("a pattern of over %zu points exceeds pointpattern.max_memory", room)
                    : errmsg("a pattern of over %zu points exceeds the limit of %zu MB", room,
                             MAX_VALUE_BYTES >> 20),
                errhint("Analyse the table in parts, with WHERE or GROUP BY."));

    /* Room that is never touched still counts against the system's limits. */
    size_t capacity = Min(Max(needed, Max(2 * buffer->capacity, 16)), room);

    buffer->x = resize(buffer, buffer->x, buffer->count, capacity, sizeof *buffer->x);
    buffer->y = resize(buffer, buffer->y, buffer->count, capacity, sizeof *buffer->y);
    if (buffer->has_ids)
        buffer->ids = resize(buffer, buffer->ids, buffer->count, capacity, sizeof *buffer->ids);
    if (buffer->has_types)
        buffer->types =
            resize(buffer, buffer->types, buffer->count, capacity, sizeof *buffer->types);
    if (buffer->has_marks)
        buffer->marks =
            resize(buffer, buffer->marks, buffer->count, capacity, sizeof *buffer->marks);
    if (buffer->has_z)
        buffer->z = resize(buffer, buffer->z, buffer->count, capacity, sizeof *buffer->z);
    if (buffer->has_times)
        buffer->times =
            resize(buffer, buffer->times, buffer->count, capacity, sizeof *buffer->times);
    buffer->capacity = capacity;
}

static void
charge_label(PointBuffer *buffer, const char *label)
{
    size_t limit = Min(max_memory_bytes(), MAX_VALUE_BYTES);

    buffer->label_bytes += strlen(label) + 1 + sizeof(LabelEntry) + sizeof label;
    if (buffer->label_bytes > limit)
        ereport(
            ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("the labels of over %zu types exceed %s of %zu MB", buffer->label_count,
                   limit < MAX_VALUE_BYTES ? "pointpattern.max_memory" : "the limit", limit >> 20),
            errhint("A type is a class of points. Pass what tells single points apart as the id."));
}

uint32
point_buffer_type(PointBuffer *buffer, const char *label)
{
    bool known;

    if (buffer->label_numbers == NULL)
        buffer->label_numbers = label_create(buffer->context, 8, NULL);

    LabelEntry *entry = label_insert(buffer->label_numbers, label, &known);

    if (known)
        return entry->number;
    charge_label(buffer, label);
    if (buffer->label_count == buffer->label_capacity)
    {
        buffer->label_capacity = Max(2 * buffer->label_capacity, 8);
        buffer->labels = resize(buffer, buffer->labels, buffer->label_count, buffer->label_capacity,
                                sizeof *buffer->labels);
    }
    entry->label = MemoryContextStrdup(buffer->context, label);
    entry->number = (uint32) buffer->label_count;
    buffer->labels[buffer->label_count++] = entry->label;
    return entry->number;
}

static void
send_column(StringInfo message, const void *column, size_t bytes)
{
    CHECK_FOR_INTERRUPTS();
    if (column != NULL)
        pq_sendbytes(message, column, (int) bytes);
}

void
point_buffer_send(const PointBuffer *buffer, StringInfo message)
{
    size_t count = buffer->count;

    pq_sendbyte(message, buffer->has_ids);
    pq_sendbyte(message, buffer->has_types);
    pq_sendbyte(message, buffer->has_marks);
    pq_sendbyte(message, buffer->has_z);
    pq_sendbyte(message, buffer->has_times);
    pq_sendint32(message, count);
    pq_sendint32(message, buffer->label_count);
    for (size_t i = 0; i < buffer->label_count; i++)
        pq_sendbytes(message, buffer->labels[i], (int) strlen(buffer->labels[i]) + 1);
    enlargeStringInfo(message, (int) (count * bytes_per_point(buffer)));
    prefer_huge_pages(message->data, message->maxlen);
    send_column(message, buffer->x, count * sizeof *buffer->x);
    send_column(message, buffer->y, count * sizeof *buffer->y);
    send_column(message, buffer->ids, count * sizeof *buffer->ids);
    send_column(message, buffer->types, count * sizeof *buffer->types);
    send_column(message, buffer->marks, count * sizeof *buffer->marks);
    send_column(message, buffer->z, count * sizeof *buffer->z);
    send_column(message, buffer->times, count * sizeof *buffer->times);
}

static void
receive_column(StringInfo message, void *column, size_t first, size_t count, size_t size)
{
    CHECK_FOR_INTERRUPTS();
    if (column != NULL)
        pq_copymsgbytes(message, (char *) column + first * size, (int) (count * size));
}

void
point_buffer_receive(PointBuffer *buffer, StringInfo message)
{
    buffer->has_ids = pq_getmsgbyte(message);
    buffer->has_types = pq_getmsgbyte(message);
    buffer->has_marks = pq_getmsgbyte(message);
    buffer->has_z = pq_getmsgbyte(message);
    buffer->has_times = pq_getmsgbyte(message);

    size_t first = buffer->count;
    size_t count = pq_getmsgint(message, 4);
    size_t label_count = pq_getmsgint(message, 4);
    uint32 *numbers = palloc(label_count * sizeof *numbers);

    for (size_t i = 0; i < label_count; i++)
        numbers[i] = point_buffer_type(buffer, pq_getmsgrawstring(message));
    point_buffer_reserve(buffer, count);
    receive_column(message, buffer->x, first, count, sizeof *buffer->x);
    receive_column(message, buffer->y, first, count, sizeof *buffer->y);
    receive_column(message, buffer->ids, first, count, sizeof *buffer->ids);
    receive_column(message, buffer->types, first, count, sizeof *buffer->types);
    receive_column(message, buffer->marks, first, count, sizeof *buffer->marks);
    receive_column(message, buffer->z, first, count, sizeof *buffer->z);
    receive_column(message, buffer->times, first, count, sizeof *buffer->times);
    buffer->count += count;
    for (size_t i = first; buffer->has_types && i < buffer->count; i++)
        if (buffer->types[i] != NO_TYPE)
            buffer->types[i] = numbers[buffer->types[i]];
    pfree(numbers);
}
