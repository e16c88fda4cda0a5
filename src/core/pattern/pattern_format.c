#include "core/pattern/pattern_format.h"

#include "core/base/parallel.h"
#include "core/pattern/pattern_sections.h"
#include "core/pattern/point_order.h"
#include "core/pattern/region_format.h"

static const StoredKind pattern_kind = {.name = "pointpattern", .tag = 'P', .version = 2};

/* ---- The space ---- */

#define Z_RANGE_BYTES 16

static SpaceTag
space_of(const Pattern *pattern)
{
    return points_are_3d(&pattern->points) ? SPACE_TAG_BOX : SPACE_TAG_PLANE;
}

static void
write_space(ByteWriter *writer, const Pattern *pattern)
{
    region_write(writer, pattern->region);
    if (space_of(pattern) == SPACE_TAG_BOX)
    {
        write_double(writer, pattern->points.z_range.low + 0.0);
        write_double(writer, pattern->points.z_range.high + 0.0);
    }
}

static Status
read_space(Job *job, ByteReader *reader, const PatternHead *head, Pattern *pattern)
{
    TRY(region_read(job, reader, head->region_bytes, &pattern->region));
    if (head->space == SPACE_TAG_PLANE)
        return STATUS_SUCCESS;

    const Region *floor = pattern->region;
    RealInterval *range = &pattern->points.z_range;

    range->low = read_double(reader);
    range->high = read_double(reader);
    TRY(stored_check_complete(job, reader));
    if (floor->projection != NULL || !shape_is_rectangle(&floor->shape) ||
        is_negative_zero(range->low) || is_negative_zero(range->high) ||
        cuboid_check(job, (Cuboid){floor->box, *range}) != STATUS_SUCCESS)
        return stored_damaged(job, "its box is out of range");
    return STATUS_SUCCESS;
}

/* ---- Version 1: a flag for each field ---- */

#define HAS_IDS 0x1U
#define HAS_TYPES 0x2U
#define HAS_MARKS 0x4U
#define HAS_GIVEN_PLACES 0x8U
#define HAS_Z 0x10U
#define HAS_TIMES 0x20U
#define KNOWN_FLAGS 0x3FU

/* In the order in which they are stored. One without a flag is always there. */
static const struct
{
    PointField field;
    uint32_t flag;
} flagged[] = {{FIELD_X, 0},
               {FIELD_Y, 0},
               {FIELD_Z, HAS_Z},
               {FIELD_TIME, HAS_TIMES},
               {FIELD_LONGITUDE, HAS_GIVEN_PLACES},
               {FIELD_LATITUDE, HAS_GIVEN_PLACES},
               {FIELD_ID, HAS_IDS},
               {FIELD_MARK, HAS_MARKS},
               {FIELD_TYPE, HAS_TYPES}};

static void
write_body_1(ByteWriter *writer, const Pattern *pattern, PatternHead *head)
{
    const Points *points = &pattern->points;

    if (points_are_timed(points))
        period_write(writer, points->period);
    for (size_t i = 0; i < COUNT_OF(flagged); i++)
        if (points_have_field(points, flagged[i].field))
        {
            field_write(writer, points, flagged[i].field);
            head->contents |= flagged[i].flag;
        }
    labels_write(writer, &pattern->labels);
    head->part_count = (uint32_t) pattern->labels.count;
    head->space_bytes -= head->contents & HAS_Z ? Z_RANGE_BYTES : 0;
}

static Status
complete_head_1(Job *job, PatternHead *head)
{
    uint32_t flags = head->contents;

    if (flags & ~KNOWN_FLAGS || (flags & HAS_Z && flags & HAS_TIMES) ||
        head->part_count > head->count || (head->part_count > 0) != !!(flags & HAS_TYPES))
        return stored_damaged(job, "its header is out of range");
    head->space = flags & HAS_Z ? SPACE_TAG_BOX : SPACE_TAG_PLANE;
    head->region_bytes = head->space_bytes;
    return STATUS_SUCCESS;
}

static Status
read_body_1(Job *job, ByteReader *reader, const PatternHead *head, Pattern *pattern)
{
    if (head->contents & HAS_TIMES)
        TRY(period_read(job, reader, &pattern->points.period));
    for (size_t i = 0; i < COUNT_OF(flagged); i++)
        if ((head->contents & flagged[i].flag) == flagged[i].flag)
            TRY(field_read(job, reader, &pattern->points, flagged[i].field));
    return labels_read(job, reader, head->part_count, &pattern->labels);
}

/* ---- Version 2: a tag for the space, and sections ---- */

static void
write_body_2(ByteWriter *writer, const Pattern *pattern, PatternHead *head)
{
    head->contents = space_of(pattern);
    head->part_count = sections_write(writer, pattern);
}

static Status
complete_head_2(Job *job, PatternHead *head)
{
    if (head->contents > SPACE_TAG_BOX)
        return stored_too_new(job, "a kind of space", head->contents);
    if (head->contents == 0)
        return stored_damaged(job, "its header is out of range");
    head->space = (SpaceTag) head->contents;
    head->region_bytes = head->space_bytes - (head->space == SPACE_TAG_BOX ? Z_RANGE_BYTES : 0);
    return STATUS_SUCCESS;
}

static Status
read_body_2(Job *job, ByteReader *reader, const PatternHead *head, Pattern *pattern)
{
    ColumnTable table;

    TRY(sections_read(job, reader, head->part_count, &pattern->points, &table));
    return points_set_table(job, &pattern->points, table, &pattern->labels);
}

/* ---- Any version ---- */

/* All begin with a head of the same layout, and the space. */
static const struct
{
    void (*write_body)(ByteWriter *writer, const Pattern *pattern, PatternHead *head);
    Status (*complete_head)(Job *job, PatternHead *head);
    Status (*read_body)(Job *job, ByteReader *reader, const PatternHead *head, Pattern *pattern);
} versions[] = {[1] = {write_body_1, complete_head_1, read_body_1},
                [2] = {write_body_2, complete_head_2, read_body_2}};

/* The lowest that holds it, so that equal patterns have equal bytes in every release. */
static uint16_t
version_of(const Points *points)
{
    return points_are_plain(points) && !(points_are_3d(points) && points_are_timed(points)) ? 1 : 2;
}

static void
write_head(ByteWriter *writer, const PatternHead *head)
{
    stored_write_header(writer, &(StoredKind){.tag = pattern_kind.tag, .version = head->version});
    write_unsigned(writer, head->contents, 4);
    write_unsigned(writer, head->part_count, 4);
    write_unsigned(writer, head->count, 8);
    write_unsigned(writer, head->outside, 8);
    write_unsigned(writer, head->space_bytes, 8);
}

void
pattern_write(ByteWriter *writer, const Pattern *pattern)
{
    ByteWriter start = *writer;
    PatternHead head = {.version = version_of(&pattern->points),
                        .count = pattern->points.count,
                        .outside = pattern->outside};

    writer->position += PATTERN_HEAD_BYTES;
    write_space(writer, pattern);
    head.space_bytes = writer->position - start.position - PATTERN_HEAD_BYTES;
    versions[head.version].write_body(writer, pattern, &head);
    write_head(&start, &head);
}

Status
pattern_read_head(Job *job, ByteReader *reader, PatternHead *head)
{
    TRY(stored_read_version(job, reader, &pattern_kind, &head->version));
    head->contents = (uint32_t) read_unsigned(reader, 4);
    head->part_count = (uint32_t) read_unsigned(reader, 4);
    head->count = read_unsigned(reader, 8);
    head->outside = read_unsigned(reader, 8);
    head->space_bytes = read_unsigned(reader, 8);
    TRY(stored_check_complete(job, reader));
    TRY(versions[head->version].complete_head(job, head));
    if (head->count > PATTERN_MAX_POINTS || head->outside > INT64_MAX ||
        head->region_bytes > MAX_VALUE_BYTES)
        return stored_damaged(job, "its header is out of range");
    return STATUS_SUCCESS;
}

bool
pattern_head_is_3d(const PatternHead *head)
{
    return head->space == SPACE_TAG_BOX;
}

static bool
values_are_in_range(const PointColumn *column, size_t first, size_t end)
{
    const double *numbers = column->values;
    const uint32_t *positions = column->values;
    const int64_t *times = column->values;
    bool sound = true;

    if (column->kind == COLUMN_OF_NUMBERS)
        for (size_t i = first; i < end; i++)
            sound &= !isinf(numbers[i]);
    else if (column->kind == COLUMN_OF_LABELS)
        for (size_t i = first; i < end; i++)
            sound &= (positions[i] < column->labels.count) | (positions[i] == NO_TYPE);
    else if (column->kind == COLUMN_OF_TIMES && column->roles == 0)
        for (size_t i = first; i < end; i++)
            sound &=
                (times[i] >= EARLIEST_TIME && times[i] <= LATEST_TIME) || times[i] == NO_INTEGER;
    return sound;
}

static Status
check_points(Job *job, void *context, size_t first, size_t end)
{
    const Pattern *pattern = context;
    const Points *points = &pattern->points;
    Box box = box_grown(pattern->region->box, pattern->region->tolerance);
    PointColumn room[ROLE_COUNT];
    ColumnTable table = points_table(points, &pattern->labels, room);
    bool sound = true;

    for (size_t i = first; i < end; i++)
        sound &= box_covers(box, points->x[i], points->y[i]) &
                 (points->x[i > 0 ? i - 1 : 0] <= points->x[i]);
    for (size_t i = 0; i < table.count; i++)
    {
        TRY(job_poll(job));
        sound &= values_are_in_range(&table.columns[i], first, end);
    }
    if (points_are_3d(points) || points_are_timed(points))
        for (size_t i = first; i < end; i++)
            sound &= point_is_in_ranges(points, i);
    return sound ? STATUS_SUCCESS : stored_damaged(job, "a point is out of range or out of order");
}

Status
pattern_read_any(Job *job, ByteReader *reader, Pattern *pattern)
{
    PatternHead head;

    TRY(pattern_read_head(job, reader, &head));
    *pattern = (Pattern){.points.count = head.count, .outside = head.outside};
    TRY(read_space(job, reader, &head, pattern));
    TRY(versions[head.version].read_body(job, reader, &head, pattern));
    if (version_of(&pattern->points) != head.version)
        return stored_damaged(job, "it is not in canonical form");
    if (pattern->points.longitudes != NULL && pattern->region->projection == NULL)
        return stored_damaged(job, "it has longitudes but no projection");
    return parallel_for(job, head.count, 4 * CHUNK_OF_CHEAP_ITEMS, check_points, pattern);
}

Status
pattern_read(Job *job, ByteReader *reader, Pattern *pattern)
{
    TRY(pattern_read_any(job, reader, pattern));
    return check_planar(job, pattern, "this function");
}

/* ---- The slower checks ---- */

/* Equal patterns have equal bytes: there is one zero and one NaN, and every label is borne. */
static Status
verify_spelling(Job *job, PointColumn column, size_t count)
{
    const double *numbers = column.values;
    size_t label_count = column.labels.count;

    for (size_t i = 0; column.kind == COLUMN_OF_NUMBERS && i < count; i++)
    {
        TRY(job_poll_step(job, i));
        if (sort_key_of_double(numbers[i]) != column_key(&column, i))
            return stored_damaged(job, "it is not in canonical form");
    }
    TRY(column_drop_unborne_labels(job, &column, count));
    return column.labels.count == label_count ? job_poll(job)
                                              : stored_damaged(job, "a type has no points");
}

static Status
verify_columns(Job *job, const Pattern *pattern)
{
    const Points *points = &pattern->points;
    PointColumn room[ROLE_COUNT];
    ColumnTable table = points_table(points, &pattern->labels, room);

    for (PointField field = FIELD_X; field < FIELD_COUNT; field++)
    {
        PointColumn column = points_field(points, field);
        bool may_be_void = field <= FIELD_Z || field == FIELD_TIME;

        if (!points_have_field(points, field))
            continue;
        if (!may_be_void &&
            (points->count == 0 || (column.roles != 0 && column_is_void(&column, points->count))))
            return stored_damaged(job, "it is not in canonical form");
        if (column.roles == 0)
            TRY(verify_spelling(job, column, points->count));
    }
    for (size_t i = 0; i < table.count; i++)
        TRY(verify_spelling(job, table.columns[i], points->count));
    return STATUS_SUCCESS;
}

/* Not bit for bit, since sines round differently from one C library to the next. */
static Status
verify_given_places(Job *job, void *context, size_t first, size_t end)
{
    const Points *points = &((const Pattern *) context)->points;
    const Projection *projection = ((const Pattern *) context)->region->projection;

    for (size_t i = first; i < end; i++)
    {
        double longitude = points->longitudes[i], latitude = points->latitudes[i], x = NAN, y = NAN;

        if (check_on_globe(job, projection->globe, longitude, latitude) == STATUS_SUCCESS)
            project(projection, longitude, latitude, &x, &y);
        if (!(hypot(x - points->x[i], y - points->y[i]) <= 2 * projection->slack))
            return stored_damaged(job, "a point is not where its longitude and latitude say");
    }
    return STATUS_SUCCESS;
}

Status
pattern_verify(Job *job, const Pattern *pattern)
{
    const Points *points = &pattern->points;
    bool are_canonical;

    TRY(verify_columns(job, pattern));
    TRY(points_are_canonical(job, points, &are_canonical));
    if (!are_canonical)
        return stored_damaged(job, "its points are out of order");
    if (points->longitudes != NULL)
        TRY(parallel_for(job, points->count, CHUNK_OF_CHEAP_ITEMS / 8, verify_given_places,
                         (void *) pattern));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        if (!region_contains(pattern->region, points->x[i], points->y[i]))
            return stored_damaged(job, "a point lies outside its region");
    }
    return STATUS_SUCCESS;
}
