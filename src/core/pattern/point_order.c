#include "core/pattern/point_order.h"

/* Rows that tie are compared in column after column, and look for a cancel after so many. */
#define KEYS_PER_POLL 16

typedef struct Order
{
    size_t leading_count;
    PointColumn leading[FIELD_COUNT];
    ColumnTable rest; /* may repeat leading columns, in which all rows then tie */
} Order;

static Order
order_of(const Points *points)
{
    Order order = {.rest = points->table};

    for (PointField field = FIELD_X; field < FIELD_COUNT; field++)
    {
        PointColumn own = points_field(points, field);
        const PointColumn *column = points_have_field(points, field) ? &own : NULL;

        if (own.name != NULL && !points_are_plain(points))
            column = field != FIELD_TIME ? table_column_named(points->table, own.name) : NULL;
        if (column != NULL)
            order.leading[order.leading_count++] = *column;
    }
    return order;
}

/* NULL past the last. */
static const PointColumn *
key_column(const Order *order, size_t key)
{
    if (key < order->leading_count)
        return &order->leading[key];
    key -= order->leading_count;
    return key < order->rest.count ? &order->rest.columns[key] : NULL;
}

/* Sorts rows by this key, which they hold, then each run of equal keys by the keys after it. */
static Status
sort_rows(Job *job, const Order *order, size_t key, SortItem *rows, size_t count)
{
    const PointColumn *next = key_column(order, key + 1);

    TRY(sort_items(job, rows, count));
    TRY(key % KEYS_PER_POLL == KEYS_PER_POLL - 1 ? job_poll(job) : STATUS_SUCCESS);
    for (size_t first = 0, end = 1; next != NULL && end <= count; end++)
    {
        TRY(job_poll_step(job, end));
        if (end < count && rows[end].key == rows[first].key)
            continue;
        if (end - first > 1)
        {
            uint64_t shared = rows[first].key;

            for (size_t i = first; i < end; i++)
                rows[i].key = column_key(next, rows[i].payload);
            TRY(sort_rows(job, order, key + 1, rows + first, end - first));
            for (size_t i = first; i < end; i++)
                rows[i].key = shared;
        }
        first = end;
    }
    return STATUS_SUCCESS;
}

Status
points_sort(Job *job, const Points *points, SortItem *rows, size_t count)
{
    Order order = order_of(points);

    return sort_rows(job, &order, 0, rows, count);
}

/* The sign of row a minus row b. Once the job is stopping, it need not be right. */
static int
compare_rows(Job *job, const Order *order, size_t a, size_t b)
{
    const PointColumn *column;

    for (size_t key = 0; (column = key_column(order, key)) != NULL; key++)
    {
        uint64_t of_a = column_key(column, a), of_b = column_key(column, b);

        if (of_a != of_b)
            return of_a < of_b ? -1 : 1;
        if (key == KEYS_PER_POLL && job_poll(job) != STATUS_SUCCESS)
            break;
    }
    return 0;
}

Status
points_are_canonical(Job *job, const Points *points, bool *are_canonical)
{
    Order order = order_of(points);

    *are_canonical = true;
    for (size_t row = 1; *are_canonical && row < points->count; row++)
    {
        TRY(job_poll_step(job, row));
        *are_canonical =
            points->x[row - 1] < points->x[row] || compare_rows(job, &order, row - 1, row) <= 0;
    }
    return job_poll(job);
}

Status
points_find_originals(Job *job, const Points *points, bool **is_original)
{
    Points anonymous = *points;
    SortItem *rows;

    anonymous.ids = NULL;

    Order order = order_of(&anonymous);

    TRY(ALLOCATE(job, *is_original, points->count));
    TRY(ALLOCATE(job, rows, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        rows[i] = row_keyed_by_x(points, i);
    }
    TRY(sort_rows(job, &order, 0, rows, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        (*is_original)[rows[i].payload] =
            i == 0 || compare_rows(job, &order, rows[i - 1].payload, rows[i].payload) != 0;
    }
    job_free(job, rows);
    return job_poll(job);
}
