#include "core/pairs/pair_walk.h"

#include "core/base/simd.h"

/* Candidates between two polls of the job. */
#define POLL_INTERVAL 32768

#define SMALL_BATCH 512

#define MAX_WINDOWS ((2 * MAX_ROD_REACH + 1) * (2 * MAX_ROD_REACH + 1))
_Static_assert(MAX_WINDOWS >= 2 * MAX_STRIP_REACH + 1, "the plane's windows must fit too");

/* The candidates in one strip. Both ends only move right while the centres do. */
typedef struct Window
{
    size_t first, end;
    size_t strip_end;
    double half_width;
    bool holds_centre;
} Window;

typedef struct Walker
{
    Job *job;
    const PairWalk *walk;
    Neighbours *batch;
    double *sums;
    double inner_squared, outer_squared;
    size_t batch_size, unpolled;
    size_t window_count;
    Window windows[MAX_WINDOWS];
} Walker;

/* The least distance between the points of two strips, or of two layers. */
static double
gap_between(const PairIndex *index, size_t one, size_t other)
{
    return larger((fabs((double) other - one) - 1) * index->strip_height - index->tolerance, 0);
}

static void
open_window(Walker *walker, size_t strip, double gap_squared, double first_x, bool holds_centre)
{
    const PairIndex *index = walker->walk->neighbours;
    size_t start = index->strip_starts[strip], end = index->strip_starts[strip + 1];
    double slack = index->tolerance;
    double half_width = sqrt(larger(square(index->radius + slack) - gap_squared, 0)) + slack;
    size_t first = start + count_below(index->x + start, end - start, first_x - half_width);

    if (first < end)
        walker->windows[walker->window_count++] =
            (Window){first, first, end, half_width, holds_centre};
}

static void
open_windows(Walker *walker, size_t own, double first_x)
{
    const PairIndex *index = walker->walk->neighbours;
    size_t per_layer = index->strips_per_layer;
    size_t own_layer = own / per_layer, own_row = own % per_layer;
    size_t reach = size_min((size_t) ((index->radius + index->tolerance) / index->strip_height) + 1,
                            index->z != NULL ? MAX_ROD_REACH : MAX_STRIP_REACH);
    size_t lowest = walker->walk->centres == NULL ? own : 0;

    walker->window_count = 0;
    for (size_t layer = own_layer - size_min(own_layer, reach);
         layer <= own_layer + reach && layer < index->layer_count; layer++)
        for (size_t row = own_row - size_min(own_row, reach);
             row <= own_row + reach && row < per_layer; row++)
        {
            size_t strip = layer * per_layer + row;

            if (strip >= lowest)
                open_window(walker, strip,
                            square(gap_between(index, own_row, row)) +
                                square(gap_between(index, own_layer, layer)),
                            first_x, strip == own);
        }
}

/* The first position from here on whose x is above the bound. */
static inline size_t
skip_up_to(const double *x, size_t position, size_t end, double bound)
{
    size_t passed;

    do
    {
        passed = lanes_count(vec_at_most(vec_load(x + position), vec_splat(bound)) &
                             lanes_first(end - position));
        position += passed;
    } while (passed == VEC_LANES);
    return position;
}

static Status
flush_batch(Walker *walker)
{
    Neighbours *batch = walker->batch;
    double *distances = batch->distances;
    const uint32_t *tags =
        walker->walk->tags != NULL ? walker->walk->tags : walker->walk->neighbours->rows;
    uint32_t *rows = batch->rows;
    size_t count = batch->count;
    bool squared = walker->walk->squared;

    if (count == 0)
        return STATUS_SUCCESS;
    for (size_t i = count; i < count + SIMD_PADDING; i += VEC_LANES)
    {
        vec_store(distances + i, vec_splat(0));
        if (batch->carried != NULL)
            vec_store(batch->carried + i, vec_splat(0));
        if (batch->dx != NULL)
        {
            vec_store(batch->dx + i, vec_splat(0));
            vec_store(batch->dy + i, vec_splat(0));
        }
        if (batch->dz != NULL)
            vec_store(batch->dz + i, vec_splat(0));
    }
    for (size_t i = 0; !squared && i < count; i += VEC_LANES)
        vec_store(distances + i, vec_sqrt(vec_load(distances + i)));
    if (rows != NULL)
    {
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++)
            rows[i] = tags[rows[i]];
    }
    TRY(walker->walk->visit(walker->job, walker->walk->context, batch, walker->sums));
    batch->count = 0;
    return STATUS_SUCCESS;
}

/* What a walk asks for. The loops are inlined for each value, which spares them the tests. */
typedef enum Demand
{
    DEMAND_DISTANCES,
    DEMAND_DISTANCES_BEYOND,
    DEMAND_CARRIED,
    DEMAND_ANYTHING
} Demand;

/* Copies, which the stores to the batch cannot alias. */
typedef struct Collector
{
    const double *x, *y, *z, *carried;
    Vec inner, outer;
    Neighbours batch;
} Collector;

/* Appends those of one vector of candidates that are in range. */
static inline __attribute__((always_inline)) void
collect_lanes(Collector *from, size_t i, LaneSet lanes, Demand demand, bool is_3d)
{
    Neighbours *batch = &from->batch;
    Vec dx = vec_load(from->x + i) - batch->x, dy = vec_load(from->y + i) - batch->y;
    Vec dz = is_3d ? vec_load(from->z + i) - batch->z : vec_splat(0);
    Vec squared = is_3d ? dx * dx + dy * dy + dz * dz : dx * dx + dy * dy;
    size_t count = batch->count;

    if (demand == DEMAND_DISTANCES_BEYOND || demand == DEMAND_ANYTHING)
        squared = vec_if_less(from->inner, squared, squared, vec_splat(NAN));

    LaneSet near = vec_at_most(squared, from->outer) & lanes;

    vec_store(batch->distances + count, vec_compress(squared, near));
    if (demand == DEMAND_CARRIED || (demand == DEMAND_ANYTHING && from->carried != NULL))
        vec_store(batch->carried + count, vec_compress(vec_load(from->carried + i), near));
    if (demand == DEMAND_ANYTHING && batch->rows != NULL)
        vec_store_truncated(batch->rows + count,
                            vec_compress(vec_lane_numbers() + (double) i, near));
    if (demand == DEMAND_ANYTHING && batch->dx != NULL)
    {
        vec_store(batch->dx + count, vec_compress(dx, near));
        vec_store(batch->dy + count, vec_compress(dy, near));
        if (is_3d)
            vec_store(batch->dz + count, vec_compress(dz, near));
    }
    batch->count += lanes_count(near);
}

static inline __attribute__((always_inline)) void
collect(const Walker *walker, size_t first, size_t end, Demand demand, bool is_3d)
{
    const PairIndex *index = walker->walk->neighbours;
    Collector collector = {index->x,
                           index->y,
                           index->z,
                           walker->walk->carried,
                           vec_splat(walker->inner_squared),
                           vec_splat(walker->outer_squared),
                           *walker->batch};

    for (; first + VEC_LANES < end; first += VEC_LANES)
        collect_lanes(&collector, first, lanes_first(VEC_LANES), demand, is_3d);
    collect_lanes(&collector, first, lanes_first(end - first), demand, is_3d);
    walker->batch->count = collector.batch.count;
}

static inline __attribute__((always_inline)) Status
scan(Walker *walker, size_t first, size_t end, bool is_3d)
{
    const PairWalk *walk = walker->walk;

    while (first < end)
    {
        size_t stop = size_min(end, first + walker->batch_size - walker->batch->count);

        if (walk->details != 0 || (walk->carried != NULL && walk->beyond != NULL))
            collect(walker, first, stop, DEMAND_ANYTHING, is_3d);
        else if (walk->carried != NULL)
            collect(walker, first, stop, DEMAND_CARRIED, is_3d);
        else if (walk->beyond != NULL)
            collect(walker, first, stop, DEMAND_DISTANCES_BEYOND, is_3d);
        else
            collect(walker, first, stop, DEMAND_DISTANCES, is_3d);
        walker->unpolled += stop - first;
        first = stop;
        if (walker->batch->count > walker->batch_size * 7 / 8)
            TRY(flush_batch(walker));
        if (walker->unpolled > POLL_INTERVAL)
        {
            walker->unpolled = 0;
            TRY(job_poll(walker->job));
        }
    }
    return STATUS_SUCCESS;
}

/* Where the centre itself stands among the candidates of its own strip, or their end. */
static size_t
find_centre(const Walker *walker, const Window *window, size_t position)
{
    const PairWalk *walk = walker->walk;

    if (walk->centres == NULL || walk->centres == walk->neighbours)
        return position;
    if (walk->centre_rows == NULL)
        return window->end;

    /* Rows ascend within a strip. */
    size_t low = window->first, high = window->end;

    while (low < high)
    {
        size_t middle = (low + high) / 2;

        if (walk->neighbours->rows[middle] < walk->centre_rows[walker->batch->centre])
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static inline __attribute__((always_inline)) Status
walk_from(Walker *walker, size_t position, bool is_3d)
{
    const double *x = walker->walk->neighbours->x;
    double centre_x = walker->batch->x;
    bool ordered = walker->walk->centres != NULL;
    Window *windows_end = walker->windows + walker->window_count;

    /* All windows first, so that their latencies overlap. */
    for (Window *window = walker->windows; window < windows_end; window++)
    {
        window->first =
            skip_up_to(x, window->first, window->strip_end, centre_x - window->half_width);
        window->end = skip_up_to(x, window->end, window->strip_end, centre_x + window->half_width);
    }
    for (Window *window = walker->windows; window < windows_end; window++)
    {
        size_t first = window->first;

        if (window->holds_centre)
        {
            size_t centre = find_centre(walker, window, position);

            if (ordered)
                TRY(scan(walker, first, centre, is_3d));
            first = centre + 1;
        }
        TRY(scan(walker, first, window->end, is_3d));
    }
    return flush_batch(walker);
}

static __attribute__((noinline)) Status
walk_from_3d(Walker *walker, size_t position, double z)
{
    walker->batch->z = z;
    return walk_from(walker, position, true);
}

Status
SIMD_KERNEL(walk_centres)(Job *job, const PairWalk *walk, size_t first, size_t end,
                          Neighbours *batch, double *sums)
{
    const PairIndex *centres = walk->centres != NULL ? walk->centres : walk->neighbours;
    Walker walker = {.job = job,
                     .walk = walk,
                     .batch = batch,
                     .sums = sums,
                     .batch_size = walk->small_batches ? SMALL_BATCH : NEIGHBOUR_BATCH,
                     .inner_squared = -1,
                     .outer_squared = square(centres->radius)};
    size_t strip = 0, open_strip = SIZE_MAX;

    for (size_t step = centres->strip_count; step > 0; step /= 2)
        while (strip + step < centres->strip_count && centres->strip_starts[strip + step] <= first)
            strip += step;
    for (size_t position = first; position < end; position++)
    {
        batch->centre = centres->rows[position];
        if (walk->beyond != NULL)
        {
            double inner = walk->beyond[batch->centre];

            if (inner >= centres->radius)
                continue;
            walker.inner_squared = inner < 0 ? -1 : inner * inner;
        }
        batch->position = position;
        batch->x = centres->x[position];
        batch->y = centres->y[position];
        while (position >= centres->strip_starts[strip + 1])
            strip++;
        if (strip != open_strip)
            open_windows(&walker, open_strip = strip, batch->x);
        TRY(centres->z != NULL ? walk_from_3d(&walker, position, centres->z[position])
                               : walk_from(&walker, position, false));
    }
    return STATUS_SUCCESS;
}
