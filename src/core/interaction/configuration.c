#include "core/interaction/configuration.h"

#include <string.h>

#include "core/base/words.h"

#define SMALLEST_TABLE 64
#define NEAR_BATCH 64

static const Bucket empty_bucket = {.x = {INFINITY, INFINITY, INFINITY, INFINITY},
                                    .points = {NOBODY, NOBODY, NOBODY, NOBODY}};

/* ---- Searching ---- */

typedef double Pairs __attribute__((vector_size(16), aligned(8), may_alias));
typedef int64_t PairFlags __attribute__((vector_size(16)));

static inline Pairs
distances_squared(const Bucket *bucket, size_t slot, const Probe *probe)
{
    Pairs dx = *(const Pairs *) &bucket->x[slot] - probe->x;
    Pairs dy = *(const Pairs *) &bucket->y[slot] - probe->y;

    return dx * dx + dy * dy;
}

static inline Box
box_around(const Configuration *configuration, const Probe *probe, double radius)
{
    return box_grown(box_of_point(probe->x, probe->y), radius + 2 * configuration->tolerance);
}

typedef struct Tally
{
    const Probe *probe;
    double limit;
    PairFlags negated;
} Tally;

static inline bool
tally_bucket(void *context, const Bucket *bucket)
{
    Tally *tally = context;

    tally->negated += (distances_squared(bucket, 0, tally->probe) <= tally->limit) +
                      (distances_squared(bucket, 2, tally->probe) <= tally->limit);
    return true;
}

size_t
configuration_count_near(const Configuration *configuration, const Probe *probe, double radius)
{
    Tally tally = {probe, square(radius + configuration->tolerance), {0, 0}};

    configuration_visit(configuration, box_around(configuration, probe, radius), tally_bucket,
                        &tally);

    size_t count = (size_t) - (tally.negated[0] + tally.negated[1]);

    for (size_t k = 0; k < 2; k++)
        if (probe->left_out[k] != NOBODY)
            count -= square(configuration->x[probe->left_out[k]] - probe->x) +
                         square(configuration->y[probe->left_out[k]] - probe->y) <=
                     tally.limit;
    return count;
}

/* Near points are gathered without a branch, and visited in batches. */
typedef struct Gathering
{
    const Probe *probe;
    double limit;
    NearVisitor visit;
    void *context;
    size_t count;
    uint32_t *points;
    double *distances_squared;
} Gathering;

static inline bool
visit_gathered(Gathering *found)
{
    for (size_t i = 0; i < found->count; i++)
        if (found->points[i] != found->probe->left_out[0] &&
            found->points[i] != found->probe->left_out[1] &&
            !found->visit(found->context, found->points[i], found->distances_squared[i]))
            return false;
    found->count = 0;
    return true;
}

static inline bool
gather_bucket(void *context, const Bucket *bucket)
{
    Gathering *found = context;
    Pairs low = distances_squared(bucket, 0, found->probe);
    Pairs high = distances_squared(bucket, 2, found->probe);
    double all[BUCKET_SLOTS] = {low[0], low[1], high[0], high[1]};

#pragma GCC unroll 4
    for (size_t slot = 0; slot < BUCKET_SLOTS; slot++)
    {
        found->points[found->count] = bucket->points[slot];
        found->distances_squared[found->count] = all[slot];
        found->count += all[slot] <= found->limit;
    }
    return found->count <= NEAR_BATCH - BUCKET_SLOTS || visit_gathered(found);
}

bool
configuration_near(const Configuration *configuration, const Probe *probe, double radius,
                   NearVisitor visit, void *context)
{
    uint32_t points[NEAR_BATCH];
    double distances[NEAR_BATCH];
    Gathering found = {
        probe, square(radius + configuration->tolerance), visit, context, 0, points, distances};

    return configuration_visit(configuration, box_around(configuration, probe, radius),
                               gather_bucket, &found) &&
           visit_gathered(&found);
}

/* ---- Buckets ---- */

static Bucket *
first_bucket(const Configuration *configuration, size_t point)
{
    size_t cell =
        configuration_row(configuration, configuration->y[point]) * configuration->stride +
        configuration_column(configuration, configuration->x[point]);

    return &configuration->buckets[cell & (configuration->table_size - 1)];
}

static Status
link_point(Job *job, Configuration *configuration, size_t point)
{
    if (configuration->bucket_count == configuration->bucket_capacity)
        TRY(RESIZE(job, configuration->buckets,
                   configuration->bucket_capacity += configuration->bucket_capacity / 4));

    Bucket *first = first_bucket(configuration, point);

    if (first->count == BUCKET_SLOTS)
    {
        uint32_t full = configuration->spare_bucket;

        if (full != 0)
            configuration->spare_bucket = configuration->buckets[full].next;
        else
            full = (uint32_t) configuration->bucket_count++;
        configuration->buckets[full] = *first;
        *first = empty_bucket;
        first->next = full;
        first->depth = (uint16_t) size_min(configuration->buckets[full].depth + 1U, CROWDED_DEPTH);
        configuration->is_costly |= first->depth == CROWDED_DEPTH;
    }
    first->x[first->count] = configuration->x[point];
    first->y[first->count] = configuration->y[point];
    first->points[first->count++] = (uint32_t) point;
    return STATUS_SUCCESS;
}

static Bucket *
find_slot(const Configuration *configuration, Bucket *bucket, size_t point, size_t *slot)
{
    for (;; bucket = &configuration->buckets[bucket->next])
    {
        const uint32_t *points = bucket->points;

        *slot = (points[1] == point) + 2 * (points[2] == point) + 3 * (points[3] == point);
        if (points[*slot] == point)
            return bucket;
    }
}

static void
unlink_point(Configuration *configuration, size_t point)
{
    Bucket *first = first_bucket(configuration, point);
    size_t slot, last = --first->count;
    Bucket *bucket = find_slot(configuration, first, point, &slot);
    uint32_t next = first->next;

    bucket->x[slot] = first->x[last];
    bucket->y[slot] = first->y[last];
    bucket->points[slot] = first->points[last];
    first->x[last] = INFINITY;
    first->points[last] = NOBODY;
    if ((last == 0) & (next != 0))
    {
        *first = configuration->buckets[next];
        configuration->buckets[next].next = configuration->spare_bucket;
        configuration->spare_bucket = next;
    }
}

/* A search meets 2 by 2 cells, unless these would hold many points or next to none. */
static double
choose_side(const Configuration *configuration, double expected)
{
    double spacing = sqrt(configuration->area / expected);
    double radius = configuration->interaction->radius;

    return larger(
        clamp(2 * radius, larger(spacing / 2, radius / 2), larger(3 * spacing, radius / 2)),
        diagonal_of(configuration->box) * 1e-9);
}

static Status
lay_out(Job *job, Configuration *configuration, size_t capacity)
{
    size_t table = SMALLEST_TABLE;

    configuration->capacity = capacity;
    TRY(RESIZE(job, configuration->x, capacity));
    TRY(RESIZE(job, configuration->y, capacity));
    TRY(RESIZE(job, configuration->types, capacity));
    if (configuration->interaction->family->counts_neighbours)
        TRY(RESIZE(job, configuration->neighbours, capacity * configuration->interaction->size));

    configuration->per_side = 1 / choose_side(configuration, (double) capacity);
    configuration->last_column = floor(width_of(configuration->box) * configuration->per_side);
    configuration->last_row = floor(height_of(configuration->box) * configuration->per_side);
    while (table < smaller((double) capacity,
                           (configuration->last_column + 2) * (configuration->last_row + 1)))
        table *= 2;
    configuration->stride = (size_t) smaller(configuration->last_column + 1, 0.1236 * table) | 1;
    configuration->table_size = configuration->bucket_count = table;
    configuration->bucket_capacity = table + table / 8;
    configuration->spare_bucket = 0;
    configuration->is_costly =
        !interaction_is_pairwise(configuration->interaction) && configuration->neighbours == NULL;
    job_free(job, configuration->buckets);
    TRY(ALLOCATE(job, configuration->buckets, configuration->bucket_capacity));
    for (size_t i = 0; i < table; i++)
    {
        TRY(job_poll_step(job, i));
        configuration->buckets[i] = empty_bucket;
    }
    for (size_t i = 0; i < configuration->count; i++)
    {
        TRY(job_poll_step(job, i));
        TRY(link_point(job, configuration, i));
    }
    return STATUS_SUCCESS;
}

/* ---- Counts of neighbours ---- */

typedef struct Recount
{
    Configuration *configuration;
    size_t point;
    uint32_t change;
} Recount;

static bool
recount_pair(void *context, uint32_t other, double distance_squared)
{
    const Recount *recount = context;
    Configuration *configuration = recount->configuration;
    size_t size = configuration->interaction->size;
    size_t piece = interaction_piece(configuration->interaction, sqrt(distance_squared),
                                     configuration->tolerance);

    if (piece < size)
    {
        configuration->neighbours[other * size + piece] += recount->change;
        configuration->neighbours[recount->point * size + piece] += recount->change;
    }
    return true;
}

static inline void
recount(Configuration *configuration, size_t point, int change)
{
    if (configuration->neighbours == NULL)
        return;

    Probe probe = probe_of_point(configuration, point);

    configuration_near(configuration, &probe, configuration->interaction->radius, recount_pair,
                       &(Recount){configuration, point, (uint32_t) change});
}

/* ---- Changes ---- */

static Status
place_point(Job *job, Configuration *configuration, size_t point, const Probe *at)
{
    size_t size = configuration->interaction->size;

    configuration->x[point] = at->x;
    configuration->y[point] = at->y;
    configuration->types[point] = at->type;
    if (configuration->neighbours != NULL)
        memset(&configuration->neighbours[point * size], 0, size * sizeof(uint32_t));
    recount(configuration, point, 1);
    return link_point(job, configuration, point);
}

Status
configuration_insert(Job *job, Configuration *configuration, double x, double y, uint32_t type)
{
    Probe at = probe_at(x, y, type);

    if (configuration->count == configuration->capacity)
        TRY(lay_out(job, configuration, configuration->capacity + configuration->capacity / 2));
    return place_point(job, configuration, configuration->count++, &at);
}

Status
configuration_move(Job *job, Configuration *configuration, size_t point, const Probe *to)
{
    recount(configuration, point, -1);
    unlink_point(configuration, point);
    return place_point(job, configuration, point, to);
}

void
configuration_remove(Configuration *configuration, size_t point)
{
    size_t last = --configuration->count, size = configuration->interaction->size, slot;

    recount(configuration, point, -1);
    unlink_point(configuration, point);
    if (point == last)
        return;

    Bucket *bucket = find_slot(configuration, first_bucket(configuration, last), last, &slot);

    bucket->points[slot] = (uint32_t) point;
    configuration->x[point] = configuration->x[last];
    configuration->y[point] = configuration->y[last];
    configuration->types[point] = configuration->types[last];
    if (configuration->neighbours != NULL)
        memcpy(&configuration->neighbours[point * size], &configuration->neighbours[last * size],
               size * sizeof(uint32_t));
}

/* ---- Beginning and ending ---- */

static Status
match_types(Job *job, const Labels *own, const Labels *labels, uint32_t **own_types)
{
    char known[200] = "";

    if (labels == NULL || labels->count == 0)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Give the points types when you build the pattern.",
                             "the interaction is between types, but the points have none");
    for (size_t k = 0; k < own->count; k++)
        name_list_append(known, sizeof known, own->names[k]);
    TRY(ALLOCATE(job, *own_types, labels->count));
    for (size_t i = 0; i < labels->count; i++)
    {
        uint32_t k = 0;

        while (k < own->count && strcmp(own->names[k], labels->names[i]) != 0)
            k++;
        if (k == own->count)
            return job_fail(job, STATUS_INVALID_ARGUMENT,
                            "the interaction has no type \"%s\", only %s", labels->names[i], known);
        (*own_types)[i] = k;
    }
    return STATUS_SUCCESS;
}

Status
configuration_begin(Job *job, const Interaction *interaction, const Region *window,
                    const Labels *labels, double expected, Configuration *configuration)
{
    *configuration = (Configuration){.interaction = interaction,
                                     .window = window,
                                     .box = window->box,
                                     .area = window->area,
                                     .tolerance = window->tolerance};
    if (interaction->types.count > 0)
        TRY(match_types(job, &interaction->types, labels, &configuration->own_types));
    return lay_out(job, configuration, (size_t) clamp(expected, 16, PATTERN_MAX_POINTS));
}

Status
configuration_of_pattern(Job *job, const Interaction *interaction, const Pattern *pattern,
                         Configuration *configuration)
{
    const Points *points = &pattern->points;

    TRY(configuration_begin(job, interaction, pattern->region,
                            points->count > 0 || pattern->labels.count > 0 ? &pattern->labels
                                                                           : &interaction->types,
                            (double) points->count, configuration));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(configuration_poll(job, configuration, i));
        if (configuration->own_types != NULL && pattern_type(pattern, i) == NO_TYPE)
            return job_fail(job, STATUS_INVALID_ARGUMENT,
                            "the interaction is between types, but point %lld has none",
                            (long long) pattern_id(pattern, i));
        TRY(configuration_insert(job, configuration, points->x[i], points->y[i],
                                 pattern_type(pattern, i)));
    }
    return STATUS_SUCCESS;
}

void
configuration_free(Job *job, Configuration *configuration)
{
    job_free(job, configuration->own_types);
    job_free(job, configuration->x);
    job_free(job, configuration->y);
    job_free(job, configuration->types);
    job_free(job, configuration->neighbours);
    job_free(job, configuration->buckets);
    *configuration = (Configuration){0};
}
