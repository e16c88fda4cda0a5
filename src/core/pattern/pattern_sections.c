#include "core/pattern/pattern_sections.h"

/* ---- Parts ---- */

void
field_write(ByteWriter *writer, const Points *points, PointField field)
{
    PointColumn column = points_field(points, field);

    stored_write_array(writer, column.values, points->count, column_width(column.kind));
}

static Status
read_values(Job *job, ByteReader *reader, size_t count, PointColumn *column)
{
    return JOB_ASSIGN(job, column->values,
                      stored_read_array(job, reader, count, column_width(column->kind)));
}

Status
field_read(Job *job, ByteReader *reader, Points *points, PointField field)
{
    PointColumn column = field_column(field);

    TRY(read_values(job, reader, points->count, &column));
    points_set_field(points, field, column.values);
    return STATUS_SUCCESS;
}

void
period_write(ByteWriter *writer, Period period)
{
    write_unsigned(writer, (uint64_t) period.start, 8);
    write_unsigned(writer, (uint64_t) period.end, 8);
    write_unsigned(writer, period.open_start, 1);
    write_unsigned(writer, period.open_end, 1);
}

Status
period_read(Job *job, ByteReader *reader, Period *period)
{
    period->start = (int64_t) read_unsigned(reader, 8);
    period->end = (int64_t) read_unsigned(reader, 8);

    uint64_t open_start = read_unsigned(reader, 1), open_end = read_unsigned(reader, 1);

    period->open_start = open_start != 0;
    period->open_end = open_end != 0;
    TRY(stored_check_complete(job, reader));
    if (open_start > 1 || open_end > 1 || period->start < EARLIEST_TIME + period->open_start ||
        period->end > LATEST_TIME - period->open_end || period->start >= period->end)
        return stored_damaged(job, "its period is out of range");
    return STATUS_SUCCESS;
}

void
labels_write(ByteWriter *writer, const Labels *labels)
{
    for (size_t i = 0; i < labels->count; i++)
        write_string(writer, labels->names[i]);
}

Status
labels_read(Job *job, ByteReader *reader, size_t count, Labels *labels)
{
    const char **names;
    bool are_sorted;

    *labels = (Labels){0};
    if (count == 0)
        return STATUS_SUCCESS;
    (void) reader_has(reader, count, 1);
    TRY(stored_check_complete(job, reader));
    TRY(ALLOCATE(job, names, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        names[i] = read_string(reader);
        TRY(stored_check_complete(job, reader));
    }
    *labels = (Labels){count, names};
    TRY(labels_ascend(job, labels, &are_sorted));
    return are_sorted ? STATUS_SUCCESS : stored_damaged(job, "its types are out of order");
}

/* ---- Sections ---- */

/* The values are stored. Sections ascend by them, and only a column's comes more than once. */
typedef enum SectionTag
{
    SECTION_COORDINATES = 1,
    SECTION_GIVEN_PLACES = 2,
    SECTION_IDS = 3,
    SECTION_PERIOD = 4,
    SECTION_COLUMN = 5
} SectionTag;

/* The sections that hold fields. */
static const struct
{
    PointField first, last;
} fields_of[] = {[SECTION_COORDINATES] = {FIELD_X, FIELD_Z},
                 [SECTION_GIVEN_PLACES] = {FIELD_LONGITUDE, FIELD_LATITUDE},
                 [SECTION_IDS] = {FIELD_ID, FIELD_ID}};

static bool
section_holds(SectionTag tag, PointField field, const Points *points)
{
    return field >= fields_of[tag].first && field <= fields_of[tag].last &&
           (field != FIELD_Z || points_are_3d(points));
}

/* A section begins where an array may, so its length does not depend on its place. */
static size_t
begin_section(ByteWriter *writer, SectionTag tag)
{
    const uint32_t head[] = {tag, 0};

    stored_write_array(writer, head, COUNT_OF(head), sizeof *head);
    return writer->position;
}

static void
end_section(ByteWriter *writer, size_t start)
{
    write_unsigned(&(ByteWriter){writer->data, start - 4}, writer->position - start, 4);
}

static void
write_column(ByteWriter *writer, const PointColumn *column, size_t count)
{
    write_unsigned(writer, column->kind, 4);
    write_unsigned(writer, column->roles, 4);
    write_unsigned(writer, column->labels.count, 4);
    write_string(writer, column->name);
    stored_write_array(writer, column->values, count, column_width(column->kind));
    labels_write(writer, &column->labels);
}

uint32_t
sections_write(ByteWriter *writer, const Pattern *pattern)
{
    const Points *points = &pattern->points;
    PointColumn room[ROLE_COUNT];
    ColumnTable table = points_table(points, &pattern->labels, room);
    uint32_t count = 0;
    size_t start;

    for (SectionTag tag = SECTION_COORDINATES; tag <= SECTION_IDS; tag++)
    {
        if (!points_have_field(points, fields_of[tag].first))
            continue;
        start = begin_section(writer, tag);
        for (PointField field = FIELD_X; field < FIELD_COUNT; field++)
            if (section_holds(tag, field, points))
                field_write(writer, points, field);
        end_section(writer, start);
        count++;
    }
    if (points_are_timed(points))
    {
        start = begin_section(writer, SECTION_PERIOD);
        period_write(writer, points->period);
        end_section(writer, start);
        count++;
    }
    for (size_t i = 0; i < table.count; i++, count++)
    {
        start = begin_section(writer, SECTION_COLUMN);
        write_column(writer, &table.columns[i], points->count);
        end_section(writer, start);
    }
    return count;
}

static Status
read_column(Job *job, ByteReader *reader, size_t count, ColumnTable *table)
{
    uint32_t kind = (uint32_t) read_unsigned(reader, 4),
             roles = (uint32_t) read_unsigned(reader, 4);

    TRY(stored_check_complete(job, reader));
    if (kind > COLUMN_OF_TIMES)
        return stored_too_new(job, "a kind of column", kind);
    if (roles & ~ALL_ROLES)
        return stored_too_new(job, "a role", roles & ~ALL_ROLES);

    size_t label_count = read_unsigned(reader, 4);
    PointColumn column = {read_string(reader), (ColumnKind) kind, .roles = roles};

    TRY(stored_check_complete(job, reader));
    if (kind == 0 || roles & ~column_kind_roles(column.kind) || column.name[0] == '\0' ||
        label_count > (kind == COLUMN_OF_LABELS ? count : 0) || table->count == MAX_POINT_COLUMNS)
        return stored_damaged(job, "a column is out of range");
    if ((table->count > 0 && strcmp(table->columns[table->count - 1].name, column.name) >= 0) ||
        (roles != 0 && table_column_in_role(*table, (ColumnRole) roles) != NULL))
        return stored_damaged(job, "its columns are out of order, or share a role");
    TRY(read_values(job, reader, count, &column));
    TRY(labels_read(job, reader, label_count, &column.labels));
    return table_put(job, table, column);
}

static Status
read_section(Job *job, ByteReader *reader, SectionTag tag, Points *points, ColumnTable *table)
{
    if (tag == SECTION_COLUMN)
        return read_column(job, reader, points->count, table);
    if (tag == SECTION_PERIOD)
        return period_read(job, reader, &points->period);
    for (PointField field = FIELD_X; field < FIELD_COUNT; field++)
        if (section_holds(tag, field, points))
            TRY(field_read(job, reader, points, field));
    return STATUS_SUCCESS;
}

Status
sections_read(Job *job, ByteReader *reader, uint32_t count, Points *points, ColumnTable *table)
{
    *table = (ColumnTable){0};
    for (uint32_t i = 0, last_tag = 0; i < count; i++)
    {
        const uint32_t *head;

        TRY(READ_ARRAY(job, reader, head, 2));

        uint32_t tag = head[0], length = head[1];
        ByteReader section = *reader;

        (void) read_bytes(reader, length);
        TRY(stored_check_complete(job, reader));
        if (tag > SECTION_COLUMN)
            return stored_too_new(job, "a section", tag);
        if (tag <= last_tag && tag != SECTION_COLUMN)
            return stored_damaged(job, "its sections are out of order");
        section.length = reader->position;
        TRY(read_section(job, &section, (SectionTag) tag, points, table));
        TRY(stored_check_end(job, &section));
        last_tag = tag;
    }
    if (points->x == NULL ||
        points_are_timed(points) != (table_column_in_role(*table, ROLE_TIME) != NULL))
        return stored_damaged(job, "a section is missing");
    return STATUS_SUCCESS;
}
