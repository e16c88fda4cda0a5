#include <string.h>

#include "core/pattern/pattern_format.h"
#include "core/tiles/dirichlet.h"
#include "support/fixtures.h"

#define ROWS 120

static const char *const names[] = {"pine", "ash", "unused", "ash", ""};

typedef struct Table
{
    double x[ROWS], y[ROWS], marks[ROWS];
    int64_t ids[ROWS];
    uint32_t types[ROWS];
} Table;

static size_t
pick(uint64_t *seed, size_t count)
{
    return (size_t) (test_random(seed) * count);
}

/* Few distinct values, so that every column has ties to break. `order` shuffles the same rows. */
static Pattern
tied_pattern(Job *job, const Region *region, uint64_t order)
{
    static const uint32_t types[] = {0, 1, 3, 4, NO_TYPE};
    static const double marks[] = {-1, -0.0, 0, NAN, -NAN};
    size_t places[ROWS] = {0};
    uint64_t seed = 5;
    Table table;
    Pattern pattern;

    for (size_t i = 0; i < ROWS; i++)
    {
        size_t j = pick(&order, i + 1);

        places[i] = places[j];
        places[j] = i;
    }
    for (size_t i = 0; i < ROWS; i++)
    {
        table.x[places[i]] = region->box.xmin + 5 + 55.0 * pick(&seed, 3);
        table.y[places[i]] = region->box.ymin + 8 + 50.0 * pick(&seed, 2);
        table.ids[places[i]] = (int64_t) pick(&seed, 2) - 1;
        table.types[places[i]] = types[pick(&seed, COUNT_OF(types))];
        table.marks[places[i]] = marks[pick(&seed, COUNT_OF(marks))];
    }
    assert_success(job, pattern_build(job, region,
                                      &(Points){ROWS, table.x, table.y, table.ids, table.types,
                                                .marks = table.marks},
                                      &(Labels){COUNT_OF(names), names}, &pattern));
    return pattern;
}

/* The same with every kind of column, of which one is type and mark, and one the time. */
static Pattern
wide_pattern(Job *job, const Region *region)
{
    Pattern plain = tied_pattern(job, region, 1), pattern;
    Points points = points_slice(&plain.points, 0, 12);
    int64_t integers[12], times[12];
    ColumnTable table;
    Labels labels;

    for (size_t i = 0; i < points.count; i++)
    {
        integers[i] = i % 4 == 0 ? NO_INTEGER : 8 + (int64_t) i % 4;
        times[i] = (int64_t) i % 5;
    }
    assert_success(job, points_copy_table(job, &points, &plain.labels, &table));
    table_give_role(table, ROLE_TYPE, NULL);
    table_give_role(table, ROLE_MARK, NULL);
    assert_success(job, table_put(job, &table,
                                  (PointColumn){"n", COLUMN_OF_INTEGERS, ROLE_TYPE | ROLE_MARK,
                                                .values = integers}));
    assert_success(
        job,
        table_put(job, &table, (PointColumn){"seen", COLUMN_OF_TIMES, ROLE_TIME, .values = times}));
    assert_success(
        job, table_put(job, &table, (PointColumn){"until", COLUMN_OF_TIMES, .values = integers}));
    points.period = (Period){.start = 0, .end = 9};
    assert_success(job, points_set_table(job, &points, table, &labels));
    assert_success(job, pattern_build(job, region, &points, &labels, &pattern));
    return pattern;
}

static ByteReader
stored(Job *job, const Pattern *pattern)
{
    ByteWriter measure = {0}, writer = {0};

    pattern_write(&measure, pattern);
    assert_success(job, ALLOCATE(job, writer.data, measure.position));
    pattern_write(&writer, pattern);
    return (ByteReader){.data = writer.data, .length = writer.position};
}

static void
assert_same_bytes(ByteReader a, ByteReader b)
{
    assert_int_equal(a.length, b.length);
    assert_memory_equal(a.data, b.data, a.length);
}

static Status
read_untrusted(Job *job, ByteReader reader, Pattern *pattern)
{
    TRY(pattern_read(job, &reader, pattern));
    TRY(stored_check_end(job, &reader));
    return pattern_verify(job, pattern);
}

static void
points_ascend_by_x_then_y_id_type_and_mark(void **state)
{
    Pattern pattern = tied_pattern(*state, test_region(*state, SHAPE_RECTANGLE), 1);
    double before[5] = {-INFINITY};

    assert_int_equal(pattern.points.count + pattern.outside, ROWS);
    assert_int_equal(pattern.labels.count, 3);
    assert_string_equal(pattern.labels.names[1], "ash");
    for (size_t i = 0; i < pattern.points.count; i++)
    {
        double row[5] = {pattern.points.x[i], pattern.points.y[i], (double) pattern_id(&pattern, i),
                         pattern_type(&pattern, i), fmin(pattern_mark(&pattern, i), INFINITY)};
        size_t column = 0;

        while (column < 4 && row[column] == before[column])
            column++;
        assert_true(row[column] >= before[column]);
        memcpy(before, row, sizeof row);
    }
}

static void
any_order_of_rows_gives_the_same_bytes_and_they_read_back(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        Pattern first = tied_pattern(job, test_region(job, number), 1), read;
        Pattern second = tied_pattern(job, first.region, 2 + number);

        assert_true(first.points.count > 0);
        assert_same_bytes(stored(job, &first), stored(job, &second));
        assert_success(job, read_untrusted(job, stored(job, &first), &read));
        assert_same_bytes(stored(job, &read), stored(job, &first));
    }
}

/* On a copy of exactly that length, so that a sanitizer sees any read beyond it. */
static Status
read_damaged(const Job *parent, ByteReader value, size_t length, size_t place, uint8_t flip)
{
    uint8_t *copy = malloc(size_max(length, 1));
    ByteReader damaged = {.data = copy, .length = length};
    Job job;
    Pattern pattern;

    assert_non_null(copy);
    memcpy(copy, value.data, length);
    if (place < length)
        copy[place] ^= flip;
    job_begin(&job, &parent->host);

    Status status = read_untrusted(&job, damaged, &pattern);

    /* What passes must be a pattern that could have been built. */
    if (status == STATUS_SUCCESS)
    {
        Pattern rebuilt;

        assert_success(
            &job, pattern_build(&job, pattern.region, &pattern.points, &pattern.labels, &rebuilt));
        rebuilt.outside = pattern.outside;
        assert_same_bytes(stored(&job, &rebuilt), damaged);
    }
    job_end(&job);
    free(copy);
    return status;
}

static void
every_truncation_is_refused(void **state)
{
    const Region *region = test_region(*state, SHAPE_WITH_HOLES);
    const Pattern patterns[] = {tied_pattern(*state, region, 1), wide_pattern(*state, region)};

    for (size_t i = 0; i < COUNT_OF(patterns); i++)
    {
        ByteReader value = stored(*state, &patterns[i]);

        for (size_t length = 0; length < value.length; length++)
            assert_int_equal(read_damaged(*state, value, length, 0, 0), STATUS_DAMAGED_VALUE);
        assert_int_equal(read_damaged(*state, value, value.length, 0, 0), STATUS_SUCCESS);
    }
}

static void
a_changed_byte_is_refused_or_gives_a_sound_pattern(void **state)
{
    uint64_t seed = 9;

    for (size_t shape = 0; shape < SHAPE_COUNT; shape++)
    {
        Pattern pattern = tied_pattern(*state, test_region(*state, shape), 1);
        ByteReader value = stored(*state, &pattern);

        for (size_t place = 2; place < value.length; place++)
        {
            Status status =
                read_damaged(*state, value, value.length, place, (uint8_t) (1 + pick(&seed, 255)));

            assert_true(status == STATUS_SUCCESS || status == STATUS_DAMAGED_VALUE);
        }
    }
}

static void
so_is_a_changed_bit_in_version_2(void **state)
{
    Pattern pattern = wide_pattern(*state, test_region(*state, SHAPE_RECTANGLE));
    ByteReader value = stored(*state, &pattern);

    for (size_t bit = 0; bit < 8 * value.length; bit++)
    {
        Status status =
            read_damaged(*state, value, value.length, bit / 8, (uint8_t) (1 << bit % 8));

        assert_true(status == STATUS_SUCCESS || status == STATUS_DAMAGED_VALUE ||
                    status == STATUS_UNSUPPORTED);
    }
}

/* The expected bytes are written from the tables in docs/formats.md. */
static void
version_2_is_as_documented_and_unknown_tags_are_from_a_newer_release(void **state)
{
    Job *job = *state;
    const double corners[] = {0, 4, 4, 0, 0, 0, 2, 2}, x = 1, y = 1.5;
    PointColumn column = {
        "soil", COLUMN_OF_LABELS, ROLE_TYPE, (uint32_t[]){0}, {1, (const char *[]){"clay"}}};
    uint8_t bytes[256] = {0};
    ByteWriter expected = {.data = bytes};
    Region region;
    Pattern pattern;

    /* The head, a shape of one shell, the coordinates, and the column: each a value and its size.
     */
    const uint64_t head[][2] = {{2, 2},  {'P', 2}, {1, 4}, {2, 4}, {1, 8}, {0, 8},
                                {84, 8}, {0, 4},   {1, 4}, {4, 4}, {0, 4}, {4, 4}};
    const uint32_t coordinates[] = {0, 1, 16}, soil[] = {5, 33, 3, 1, 1};
    const size_t tags[] = {4, 124, 148, 156, 160};

    for (size_t i = 0; i < COUNT_OF(head); i++)
        write_unsigned(&expected, head[i][0], head[i][1]);
    write_numbers(&expected, corners, COUNT_OF(corners), sizeof *corners);
    write_numbers(&expected, coordinates, COUNT_OF(coordinates), sizeof *coordinates);
    write_double(&expected, x);
    write_double(&expected, y);
    write_numbers(&expected, soil, COUNT_OF(soil), sizeof *soil);
    write_string(&expected, "soil");
    write_unsigned(&expected, 0, 7);
    write_unsigned(&expected, 0, 4);
    write_string(&expected, "clay");

    ByteReader value = {.data = bytes, .length = expected.position};

    assert_success(job, region_of_box(job, 0, (Box){0, 0, 4, 2}, &region));
    assert_success(job, pattern_build(job, &region, &(Points){1, &x, &y, .table = {1, &column}},
                                      NULL, &pattern));
    assert_same_bytes(stored(job, &pattern), value);
    for (size_t i = 0; i < COUNT_OF(tags); i++)
        assert_int_equal(read_damaged(job, value, value.length, tags[i], 0x40), STATUS_UNSUPPORTED);
}

static void
dirichlet_cells_fill_the_box_and_are_nearest_to_their_sites(void **state)
{
    Job *job = *state;

    for (size_t number = 0; number < TEST_REGION_COUNT; number++)
    {
        Pattern pattern = clustered_pattern(job, test_region(job, number), 400, number);
        const Region *region = pattern.region;
        Dirichlet diagram;
        const Points *sites = &diagram.sites;
        double area = 0;

        assert_success(job, dirichlet_begin(job, &pattern, &diagram));
        for (size_t site = 0; site < sites->count; site++)
        {
            assert_success(job, dirichlet_find_cell(job, &diagram, site));
            area += shape_area(&diagram.cell);
            for (size_t i = 0; i < diagram.cell.vertex_count; i++)
            {
                double x = diagram.cell.x[i], y = diagram.cell.y[i], nearest = INFINITY;

                for (size_t j = 0; j < sites->count; j++)
                    nearest = fmin(nearest, hypot(x - sites->x[j], y - sites->y[j]));
                assert_close(hypot(x - sites->x[site], y - sites->y[site]), nearest,
                             4 * region->tolerance);
            }
        }
        assert_close(area, width_of(region->box) * height_of(region->box), 1e-6);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        JOB_TEST(points_ascend_by_x_then_y_id_type_and_mark),
        JOB_TEST(any_order_of_rows_gives_the_same_bytes_and_they_read_back),
        JOB_TEST(every_truncation_is_refused),
        JOB_TEST(a_changed_byte_is_refused_or_gives_a_sound_pattern),
        JOB_TEST(so_is_a_changed_bit_in_version_2),
        JOB_TEST(version_2_is_as_documented_and_unknown_tags_are_from_a_newer_release),
        JOB_TEST(dirichlet_cells_fill_the_box_and_are_nearest_to_their_sites),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
