#include "core/simulate/inhibition.h"

#include "core/pairs/pair_walk.h"
#include "core/simulate/cells.h"

/* ---- Matérn's two models ---- */

/* A point with this many rivals on average survives once in 10^21, so more change nothing. */
#define MOST_RIVALS 50

typedef struct Contest
{
    const double *ages; /* NULL if any rival is fatal */
    bool *deleted;
} Contest;

static Status
meet_rivals(Job *job, const void *context, Neighbours *rivals, double *sums)
{
    const Contest *contest = context;
    bool beaten = contest->ages == NULL;

    (void) job;
    (void) sums;
    for (size_t i = 0; !beaten && i < rivals->count; i++)
        beaten = contest->ages[rivals->rows[i]] >= contest->ages[rivals->centre];
    contest->deleted[rivals->centre] |= beaten;
    return STATUS_SUCCESS;
}

static Status
hold_contest(Job *job, const Pattern *all, double radius, MaternVariant variant, Random *random,
             bool *deleted)
{
    double *ages = NULL;
    PairIndex index;

    if (variant == MATERN_II)
        TRY(ALLOCATE(job, ages, all->points.count));
    for (size_t i = 0; ages != NULL && i < all->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        ages[i] = random_uniform(random);
    }
    TRY(pair_index_build(job, all, radius, &index));
    TRY(pair_walk(job,
                  &(PairWalk){.neighbours = &index,
                              .centres = &index,
                              .details = PAIR_ROWS,
                              .visit = meet_rivals,
                              .context = &(Contest){ages, deleted}},
                  NULL));
    pair_index_free(job, &index);
    job_free(job, ages);
    return STATUS_SUCCESS;
}

Status
simulate_matern_inhibition(Job *job, const Region *region, double kappa, double radius,
                           MaternVariant variant, Random *random, Pattern *pattern)
{
    double spacing = larger(1 / sqrt(kappa), radius * sqrt(M_PI / MOST_RIVALS));
    Draws draws = {0};
    Region surround;
    Pattern all;
    bool *deleted;

    if (kappa == 0)
        return draws_finish(job, &draws, region, pattern);
    TRY(region_of_box(job, region->shape.srid, box_grown(region->box, radius), &surround));
    TRY(scatter_in_cells(job, region, radius, spacing, CELLS_POISSON, random, &draws));
    TRY(draws_finish(job, &draws, &surround, &all));
    TRY(ALLOCATE_ZEROED(job, deleted, all.points.count));
    TRY(hold_contest(job, &all, radius, variant, random, deleted));
    for (size_t i = 0; i < all.points.count; i++)
    {
        TRY(job_poll_step(job, i));
        if (!deleted[i])
            TRY(draws_add(job, &draws, all.points.x[i], all.points.y[i]));
    }
    job_free(job, deleted);
    job_free(job, all.points.x);
    job_free(job, all.points.y);
    return draws_finish(job, &draws, region, pattern);
}

/* ---- Sequential inhibition ---- */

/* The share of the plane that discs cover when no more fit (Hinrichsen, Feder and Jøssang 1986). */
#define JAMMING_COVERAGE 0.547

/*
 * The points so far, chained by the hash of their cell. The tree and the pair walk cannot take
 * points one at a time.
 */
typedef struct Packing
{
    Box box;
    double radius;
    double per_cell; /* a cell is at least two radii wide */
    Draws points;
    size_t buckets;           /* a power of two */
    uint32_t *latest, *older; /* point numbers from 1, by bucket and by point */
} Packing;

static size_t
bucket_of(const Packing *packing, double x, double y, uint64_t right, uint64_t up)
{
    uint64_t column = (uint64_t) ((x - packing->box.xmin) * packing->per_cell + 2) + right;
    uint64_t row = (uint64_t) ((y - packing->box.ymin) * packing->per_cell + 2) + up;

    return (column + (row * UINT64_C(0x9E3779B97F4A7C15) >> 32)) & (packing->buckets - 1);
}

static bool
disc_covers(const Packing *packing, size_t point, double x, double y)
{
    return square(x - packing->points.x[point]) + square(y - packing->points.y[point]) <
           square(packing->radius);
}

/* Whether one disc covers the place, and with it the corners of the piece, if there is one. */
static bool
is_covered(const Packing *packing, double x, double y, const Trapezoid *piece)
{
    for (uint64_t cell = 0; cell < 4; cell++)
    {
        size_t bucket =
            bucket_of(packing, x - packing->radius, y - packing->radius, cell % 2, cell / 2);

        for (size_t next = packing->latest[bucket]; next != 0; next = packing->older[next - 1])
            if (disc_covers(packing, next - 1, x, y) &&
                (piece == NULL || (disc_covers(packing, next - 1, piece->left[0], piece->bottom) &&
                                   disc_covers(packing, next - 1, piece->right[0], piece->bottom) &&
                                   disc_covers(packing, next - 1, piece->left[1], piece->top) &&
                                   disc_covers(packing, next - 1, piece->right[1], piece->top))))
                return true;
    }
    return false;
}

static void
chain_point(Packing *packing, size_t point)
{
    size_t bucket = bucket_of(packing, packing->points.x[point], packing->points.y[point], 0, 0);

    packing->older[point] = packing->latest[bucket];
    packing->latest[bucket] = (uint32_t) point + 1;
}

static Status
rehash(Job *job, Packing *packing, size_t buckets)
{
    job_free(job, packing->latest);
    job_free(job, packing->older);
    packing->buckets = buckets;
    TRY(ALLOCATE_ZEROED(job, packing->latest, buckets));
    TRY(ALLOCATE(job, packing->older, buckets));
    for (size_t i = 0; i < packing->points.count; i++)
    {
        TRY(job_poll_step(job, i));
        chain_point(packing, i);
    }
    return STATUS_SUCCESS;
}

/* Until there are enough points, or nine in ten darts miss. */
static Status
throw_darts(Job *job, const Sampler *room, size_t wanted, Random *random, Packing *packing)
{
    Draws *points = &packing->points;
    size_t darts = size_max(room->count, 256), before;

    do
    {
        before = points->count;
        for (size_t i = 0; i < darts && points->count < wanted; i++)
        {
            double x, y;

            TRY(job_poll(job));
            (void) sampler_draw(room, random, &x, &y);
            if (is_covered(packing, x, y, NULL))
                continue;
            if (points->count == packing->buckets)
                TRY(rehash(job, packing, 2 * packing->buckets));
            TRY(draws_add(job, points, x, y));
            chain_point(packing, points->count - 1);
        }
        job_set_steps_done(job, points->count);
    } while (10 * (points->count - before) > darts);
    return STATUS_SUCCESS;
}

static CellKind
classify_room(const void *packing, const Trapezoid *piece)
{
    Box box = trapezoid_box(piece);

    return is_covered(packing, (piece->left[0] + piece->right[1]) / 2, (box.ymin + box.ymax) / 2,
                      piece)
               ? CELL_OUTSIDE
               : CELL_BOUNDARY;
}

static Status
too_crowded(Job *job, size_t count, double radius, const char *how, double room)
{
    return job_fail_hint(
        job, STATUS_INVALID_ARGUMENT, "Lower n or radius, or leave n out to fill the region.",
        "cannot place %zu points at least %g apart: the region %s %.0f", count, radius, how, room);
}

/* Darts go only to pieces that no single disc covers, and these shrink until none is left. */
Status
simulate_sequential_inhibition(Job *job, const Sampler *sampler, double radius, size_t count,
                               Random *random, Pattern *pattern)
{
    const Region *region = sampler->region;
    Packing packing = {
        .box = region->box, .radius = radius, .per_cell = 1 / (2 * radius + 8 * region->tolerance)};
    double disc = M_PI * square(radius / 2), size = radius;
    double rim = region_perimeter(region) * radius / 2;
    double most = (region->area + rim) / disc + region->shape.path_count;
    double expected = smaller(count != UNTIL_FULL ? count : INFINITY, JAMMING_COVERAGE * most);
    Sampler room = *sampler, smaller_room;

    if (count != UNTIL_FULL && count > most)
        return too_crowded(job, count, radius, "cannot hold more than", floor(most));
    TRY(check_expected_count(job, expected));
    TRY(draws_grow(job, &packing.points));
    TRY(rehash(job, &packing, packing.points.capacity));
    job_begin_stage(job, (size_t) expected + 1);
    while (room.count > 0)
    {
        TRY(throw_darts(job, &room, count, random, &packing));
        if (packing.points.count == count || size < smaller(region->tolerance, radius))
            break;
        TRY(sampler_narrow(job, &room, size, classify_room, &packing, &smaller_room));
        if (room.pieces != sampler->pieces)
            sampler_free(job, &room);
        room = smaller_room;
        size /= 2;
    }
    if (count != UNTIL_FULL && packing.points.count < count)
        return too_crowded(job, count, radius, "is full after", (double) packing.points.count);
    job_free(job, packing.latest);
    job_free(job, packing.older);
    return draws_finish(job, &packing.points, region, pattern);
}
