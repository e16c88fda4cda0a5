#include "core/pattern/column.h"

#include <inttypes.h>
#include <stdio.h>

#include "core/base/numeric.h"
#include "core/base/parallel.h"

/* ---- Kinds ---- */

static const struct
{
    const char *name;
    unsigned roles;
} kinds[] = {[COLUMN_OF_NUMBERS] = {"number", ROLE_MARK},
             [COLUMN_OF_INTEGERS] = {"number", ROLE_TYPE | ROLE_MARK},
             [COLUMN_OF_LABELS] = {"label", ROLE_TYPE},
             [COLUMN_OF_TIMES] = {"time", ROLE_TIME}};

const char *
column_kind_name(ColumnKind kind)
{
    return kinds[kind].name;
}

unsigned
column_kind_roles(ColumnKind kind)
{
    return kinds[kind].roles;
}

/* ---- Values ---- */

size_t
column_count_missing(const PointColumn *column, size_t count)
{
    size_t missing = 0;

    for (size_t i = 0; i < count; i++)
        missing += column_lacks(column, i);
    return missing;
}

bool
column_is_void(const PointColumn *column, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!column_lacks(column, i))
            return false;
    return true;
}

void
column_fill_missing(ColumnKind kind, void *values, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++)
        if (kind == COLUMN_OF_NUMBERS)
            ((double *) values)[i] = NAN;
        else if (kind == COLUMN_OF_LABELS)
            ((uint32_t *) values)[i] = NO_TYPE;
        else
            ((int64_t *) values)[i] = NO_INTEGER;
}

/* Rows come in no order, so each is fetched this long before it is needed. */
#define ROWS_AHEAD 48

typedef struct Gathering
{
    const PointColumn *source;
    const uint32_t *rows;
    void *values;
} Gathering;

static Status
gather_chunk(Job *job, void *context, size_t first, size_t end)
{
    const Gathering *gathering = context;
    const uint32_t *rows = gathering->rows;
    const void *from = gathering->source->values;
    void *to = gathering->values;

    (void) job;
    if (gathering->source->kind == COLUMN_OF_NUMBERS)
        for (size_t i = first; i < end; i++)
        {
            __builtin_prefetch((const double *) from + rows[size_min(i + ROWS_AHEAD, end - 1)]);
            ((double *) to)[i] = tidy_number(((const double *) from)[rows[i]]);
        }
    else if (gathering->source->kind == COLUMN_OF_LABELS)
        for (size_t i = first; i < end; i++)
            ((uint32_t *) to)[i] = ((const uint32_t *) from)[rows[i]];
    else
        for (size_t i = first; i < end; i++)
            ((int64_t *) to)[i] = ((const int64_t *) from)[rows[i]];
    return STATUS_SUCCESS;
}

Status
column_gather(Job *job, PointColumn *column, const uint32_t *rows, size_t count)
{
    Gathering gathering = {.source = column, .rows = rows};

    TRY(JOB_ASSIGN(job, gathering.values, job_allocate(job, count, column_width(column->kind))));
    TRY(parallel_for(job, count, CHUNK_OF_CHEAP_ITEMS, gather_chunk, &gathering));
    column->values = gathering.values;
    return STATUS_SUCCESS;
}

/* ---- Labels ---- */

/* `numbers` has the new position of each old label. */
static Status
renumber(Job *job, PointColumn *column, size_t count, const uint32_t *numbers, Labels labels)
{
    const uint32_t *old = column->values;
    uint32_t *values;

    TRY(ALLOCATE(job, values, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        values[i] = old[i] != NO_TYPE ? numbers[old[i]] : NO_TYPE;
    }
    column->values = values;
    column->labels = labels;
    return STATUS_SUCCESS;
}

/* Writing a pattern cannot be cancelled, and would take long over this many scattered strings. */
#define MANY_LABELS 65536

static Status
pack_names(Job *job, const char **names, size_t count)
{
    size_t bytes = 0;
    char *text;

    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        bytes += strlen(names[i]) + 1;
    }
    TRY(ALLOCATE(job, text, bytes));
    for (size_t i = 0; i < count; i++)
    {
        size_t length = strlen(names[i]) + 1;

        TRY(job_poll_step(job, i));
        names[i] = memcpy(text, names[i], length);
        text += length;
    }
    return STATUS_SUCCESS;
}

/*
 * A name is found again among the sorted ones by its address. To search for its text would take
 * several times as long where every point has its own, as with keys.
 */
Status
column_sort_labels(Job *job, PointColumn *column, size_t count)
{
    const Labels given = column->labels;
    const char **names;
    SortItem *before, *after;
    uint32_t *numbers;
    size_t named = 0, distinct = 0;
    bool are_sorted;

    TRY(labels_ascend(job, &given, &are_sorted));
    if (are_sorted)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, names, given.count));
    TRY(ALLOCATE(job, numbers, given.count));
    TRY(ALLOCATE(job, before, given.count));
    for (size_t i = 0; i < given.count; i++)
    {
        TRY(job_poll_step(job, i));
        numbers[i] = NO_TYPE;
        before[named] = (SortItem){(uintptr_t) given.names[i], i};
        names[named] = given.names[i];
        named += given.names[i] != NULL;
    }
    TRY(sort_labels(job, names, named));
    TRY(ALLOCATE(job, after, named));
    for (size_t i = 0; i < named; i++)
    {
        TRY(job_poll_step(job, i));
        after[i].key = (uintptr_t) names[i];
        if (distinct == 0 || strcmp(names[i], names[distinct - 1]) != 0)
            names[distinct++] = names[i];
        after[i].payload = distinct - 1;
    }
    TRY(sort_items(job, before, named));
    TRY(sort_items(job, after, named));
    for (size_t i = 0; i < named; i++)
    {
        TRY(job_poll_step(job, i));
        numbers[before[i].payload] = (uint32_t) after[i].payload;
    }
    job_free(job, before);
    job_free(job, after);
    if (distinct >= MANY_LABELS)
        TRY(pack_names(job, names, distinct));
    TRY(renumber(job, column, count, numbers, (Labels){distinct, names}));
    job_free(job, numbers);
    return STATUS_SUCCESS;
}

Status
column_drop_unborne_labels(Job *job, PointColumn *column, size_t count)
{
    const Labels all = column->labels;
    const uint32_t *values = column->values;
    const char **names;
    uint32_t *numbers, borne = 0;

    if (all.count == 0)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, names, all.count));
    TRY(ALLOCATE_ZEROED(job, numbers, all.count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        if (values[i] != NO_TYPE)
            numbers[values[i]] = 1;
    }
    for (size_t i = 0; i < all.count; i++)
        if (numbers[i] != 0)
        {
            names[borne] = all.names[i];
            numbers[i] = borne++;
        }
    if (borne < all.count)
        TRY(renumber(job, column, count, numbers, (Labels){borne, names}));
    else
        job_free(job, names);
    job_free(job, numbers);
    return STATUS_SUCCESS;
}

/* ---- Integers as numbers and as labels ---- */

static Status
convert_to_numbers(Job *job, PointColumn *column, size_t count)
{
    const int64_t *integers = column->values;
    double *numbers;

    TRY(ALLOCATE(job, numbers, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        numbers[i] = integers[i] != NO_INTEGER ? (double) integers[i] : NAN;
    }
    column->values = numbers;
    return STATUS_SUCCESS;
}

/* Numbers integers in the order in which they first come, with a hash table at most half full. */
typedef struct Numbering
{
    int bits;
    uint32_t *slots; /* one more than a number, or 0 */
    int64_t *integers;
    uint32_t count;
} Numbering;

static uint32_t *
slot_of(const Numbering *numbering, int64_t integer)
{
    size_t slot = (uint64_t) integer * UINT64_C(0x9E3779B97F4A7C15) >> (64 - numbering->bits);

    while (numbering->slots[slot] != 0 &&
           numbering->integers[numbering->slots[slot] - 1] != integer)
        slot = (slot + 1) & (((size_t) 1 << numbering->bits) - 1);
    return &numbering->slots[slot];
}

static Status
grow_numbering(Job *job, Numbering *numbering)
{
    size_t size = (size_t) 1 << ++numbering->bits;

    job_free(job, numbering->slots);
    TRY(ALLOCATE_ZEROED(job, numbering->slots, size));
    TRY(RESIZE(job, numbering->integers, size / 2));
    for (uint32_t i = 0; i < numbering->count; i++)
    {
        TRY(job_poll_step(job, i));
        *slot_of(numbering, numbering->integers[i]) = i + 1;
    }
    return STATUS_SUCCESS;
}

static Status
spell_integers(Job *job, const int64_t *integers, size_t count, Labels *labels)
{
    char(*digits)[sizeof "-9223372036854775807"];
    const char **names;

    TRY(ALLOCATE(job, digits, count));
    TRY(ALLOCATE(job, names, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        snprintf(digits[i], sizeof *digits, "%" PRId64, integers[i]);
        names[i] = digits[i];
    }
    *labels = (Labels){count, names};
    return STATUS_SUCCESS;
}

static Status
convert_to_labels(Job *job, PointColumn *column, size_t count)
{
    const int64_t *integers = column->values;
    Numbering numbering = {.bits = 7};
    uint32_t *numbers;

    TRY(ALLOCATE(job, numbers, count));
    TRY(grow_numbering(job, &numbering));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        if (numbering.count == (size_t) 1 << (numbering.bits - 1))
            TRY(grow_numbering(job, &numbering));

        uint32_t *slot = slot_of(&numbering, integers[i]);

        if (*slot == 0 && integers[i] != NO_INTEGER)
        {
            numbering.integers[numbering.count] = integers[i];
            *slot = ++numbering.count;
        }
        numbers[i] = *slot != 0 ? *slot - 1 : NO_TYPE;
    }
    TRY(spell_integers(job, numbering.integers, numbering.count, &column->labels));
    job_free(job, numbering.slots);
    job_free(job, numbering.integers);
    column->values = numbers;
    TRY(column_sort_labels(job, column, count));
    if (column->values != numbers)
        job_free(job, numbers);
    return STATUS_SUCCESS;
}

Status
column_convert(Job *job, PointColumn *column, size_t count, ColumnKind kind)
{
    if (column->kind != COLUMN_OF_INTEGERS ||
        (kind != COLUMN_OF_NUMBERS && kind != COLUMN_OF_LABELS))
        return STATUS_SUCCESS;
    column->kind = kind;
    return kind == COLUMN_OF_NUMBERS ? convert_to_numbers(job, column, count)
                                     : convert_to_labels(job, column, count);
}

/* ---- Tables ---- */

/* That of the first column whose name is not before this one. */
static size_t
position_of(ColumnTable table, const char *name)
{
    size_t first = 0, end = table.count;

    while (first < end)
    {
        size_t middle = first + (end - first) / 2;

        if (strcmp(table.columns[middle].name, name) < 0)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

PointColumn *
table_column_named(ColumnTable table, const char *name)
{
    size_t i = position_of(table, name);

    return i < table.count && strcmp(table.columns[i].name, name) == 0 ? &table.columns[i] : NULL;
}

PointColumn *
table_column_in_role(ColumnTable table, ColumnRole role)
{
    for (size_t i = 0; i < table.count; i++)
        if (table.columns[i].roles & role)
            return &table.columns[i];
    return NULL;
}

Status
table_copy(Job *job, ColumnTable table, ColumnTable *copy)
{
    *copy = (ColumnTable){.count = table.count};
    if (table.count == 0)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, copy->columns, table.count));
    memcpy(copy->columns, table.columns, table.count * sizeof *table.columns);
    return STATUS_SUCCESS;
}

Status
table_put(Job *job, ColumnTable *table, PointColumn column)
{
    size_t i = position_of(*table, column.name);

    if (table_column_named(*table, column.name) == NULL)
    {
        if (table->count == MAX_POINT_COLUMNS)
            return job_fail(job, STATUS_LIMIT_EXCEEDED, "a pattern may have at most %zu columns",
                            MAX_POINT_COLUMNS);
        TRY(RESIZE(job, table->columns, table->count + 1));
        memmove(table->columns + i + 1, table->columns + i, (table->count++ - i) * sizeof column);
    }
    table->columns[i] = column;
    return STATUS_SUCCESS;
}

void
table_give_role(ColumnTable table, ColumnRole role, PointColumn *column)
{
    for (size_t i = 0; i < table.count; i++)
        table.columns[i].roles &= ~(unsigned) role;
    if (column != NULL)
        column->roles |= role;
}
