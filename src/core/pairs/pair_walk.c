#include "core/pairs/pair_walk.h"

#include <string.h>

#include "core/base/parallel.h"

/* The work of a chunk, and of a centre apart from its pairs, counted in pairs. */
#define PAIRS_PER_CHUNK 250000
#define PAIRS_PER_CENTRE 30

static double
expected_neighbours(const PairIndex *index)
{
    double depth = index->z_range.high - index->z_range.low;
    double share = smaller(M_PI * square(index->radius) / index->area, 1);

    return index->count * share * (depth > 0 ? smaller(4 * index->radius / (3 * depth), 1) : 1);
}

typedef struct Dealer
{
    double bottom, floor, per_unit, last_strip, last_layer;
} Dealer;

static inline size_t
strip_of(Dealer dealer, const Points *points, size_t i)
{
    size_t strip =
        (uint32_t) clamp((points->y[i] - dealer.bottom) * dealer.per_unit, 0, dealer.last_strip);

    if (dealer.last_layer == 0)
        return strip;

    size_t layer =
        (uint32_t) clamp((points->z[i] - dealer.floor) * dealer.per_unit, 0, dealer.last_layer);

    return layer * ((size_t) dealer.last_strip + 1) + strip;
}

static Status
deal_into_strips(Job *job, const Points *points, PairIndex *index)
{
    size_t count = index->count = points->count;
    size_t per_layer = index->strips_per_layer;
    Dealer dealer = {index->box.ymin, index->z_range.low, 1 / index->strip_height, per_layer - 1.0,
                     index->layer_count - 1.0};
    uint32_t *starts;

    TRY(ALLOCATE(job, index->x, count + SIMD_PADDING));
    TRY(ALLOCATE(job, index->y, count + SIMD_PADDING));
    TRY(ALLOCATE(job, index->rows, count));
    TRY(ALLOCATE_ZEROED(job, starts, index->strip_count + 2));
    fill_doubles(index->x + count, SIMD_PADDING, 0);
    fill_doubles(index->y + count, SIMD_PADDING, 0);

    /* starts[s + 1] is strip s's cursor, which ends at the start of the next. */
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        starts[2 + strip_of(dealer, points, i)]++;
    }
    for (size_t strip = 2; strip <= index->strip_count; strip++)
        starts[strip] += starts[strip - 1];
    for (size_t i = 0; i < count; i++)
    {
        size_t place = starts[1 + strip_of(dealer, points, i)]++;

        TRY(job_poll_step(job, i));
        index->x[place] = points->x[i];
        index->y[place] = points->y[i];
        index->rows[place] = (uint32_t) i;
    }
    index->strip_starts = starts;
    if (points_are_3d(points))
        TRY(ALLOCATE_ZEROED(job, index->z, count + SIMD_PADDING));
    for (size_t i = 0; index->z != NULL && i < count; i++)
    {
        TRY(job_poll_step(job, i));
        index->z[i] = points->z[index->rows[i]];
    }
    return STATUS_SUCCESS;
}

Status
pair_index_build_within(Job *job, const Pattern *pattern, Box box, double radius, PairIndex *index)
{
    const Region *region = pattern->region;
    RealInterval z_range = pattern->points.z_range;
    double height = height_of(box), depth = z_range.high - z_range.low;

    *index = (PairIndex){.region = region,
                         .box = box,
                         .area = smaller(width_of(box) * height, region->area),
                         .radius = smaller(radius, 2 * (diagonal_of(region->box) + depth)),
                         .z_range = z_range,
                         .tolerance = pattern_tolerance(pattern),
                         .count = pattern->points.count};

    /* Thinner strips fit the circle better, and each costs a window to keep. */
    double per_radius = floor(clamp(sqrt(expected_neighbours(index)) / 7, 1,
                                    depth > 0 ? MAX_ROD_REACH : MAX_STRIP_REACH));
    double most = index->count + 1.0,
           least_height = larger(larger(height, depth) / most, sqrt(height * depth / most));

    index->strip_height = larger((index->radius + 2 * index->tolerance) / per_radius, least_height);
    index->layer_count = (size_t) (depth / index->strip_height) + 1;
    index->strips_per_layer = (size_t) (height / index->strip_height) + 1;
    index->strip_count = index->layer_count * index->strips_per_layer;
    return deal_into_strips(job, &pattern->points, index);
}

Status
pair_index_build(Job *job, const Pattern *pattern, double radius, PairIndex *index)
{
    return pair_index_build_within(job, pattern, pattern->region->box, radius, index);
}

Status
pair_index_build_like(Job *job, const Pattern *pattern, const PairIndex *neighbours,
                      PairIndex *index)
{
    *index = *neighbours;
    return deal_into_strips(job, &pattern->points, index);
}

void
pair_index_free(Job *job, PairIndex *index)
{
    job_free(job, index->x);
    job_free(job, index->y);
    job_free(job, index->z);
    job_free(job, index->rows);
    job_free(job, index->strip_starts);
    *index = (PairIndex){0};
}

static Status
walk_chunk(Job *job, void *context, size_t first, size_t end, double *sums)
{
    const PairWalk *walk = context;
    size_t room = size_min(walk->neighbours->count, NEIGHBOUR_BATCH) + 2 * SIMD_PADDING;
    Neighbours batch = {0};

    TRY(ALLOCATE(job, batch.distances, room));
    if (walk->details & PAIR_ROWS)
        TRY(ALLOCATE(job, batch.rows, room));
    if (walk->carried != NULL)
        TRY(ALLOCATE(job, batch.carried, room));
    if (walk->details & PAIR_OFFSETS)
    {
        TRY(ALLOCATE(job, batch.dx, room));
        TRY(ALLOCATE(job, batch.dy, room));
        if (walk->neighbours->z != NULL)
            TRY(ALLOCATE(job, batch.dz, room));
    }
    return SIMD_SELECT(job_cpu(job), walk_centres)(job, walk, first, end, &batch, sums);
}

Status
pair_walk(Job *job, const PairWalk *walk, double *totals)
{
    const PairIndex *centres = walk->centres != NULL ? walk->centres : walk->neighbours;

    /* A chunk must also outweigh the clearing and merging of its sums. */
    double chunk_size = (PAIRS_PER_CHUNK + 20.0 * walk->width) /
                        (PAIRS_PER_CENTRE + expected_neighbours(walk->neighbours));

    return parallel_sum(job, centres->count, (size_t) chunk_size + 1, walk_chunk, (void *) walk,
                        walk->width, totals);
}
