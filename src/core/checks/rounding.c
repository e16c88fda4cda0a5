#include "core/checks/rounding.h"

#include <float.h>

#include "core/base/sort.h"
#include "core/pattern/lonlat_points.h"

/* In median spacings. A grid this coarse puts about one in 100 random points on another. */
#define LEAST_STEP 0.2

#define LEAST_PLACES 10
#define LEAST_SHARE 0.05 /* of the points, where only some are rounded */
#define SAMPLE_SIZE 16384

#define LEVELS 12
#define FINE_DIGITS 3 /* below the least step, for grids such as 0.125 */

#define LINK_SLACK 0.02 /* of its length: a projection bends a grid a little */
#define LEAST_LINKS 6
#define DIAGONAL_STEP 1.5

/* From an address to the nearest other. */
typedef struct Link
{
    double length; /* on the plane */
    double way[3]; /* in the user's coordinates */
} Link;

typedef struct Links
{
    Link *links;
    SortItem *order; /* by length */
    size_t count;
} Links;

static Link
link_between(const Pattern *pattern, size_t from, size_t to, double length)
{
    const double *z = pattern->points.z;
    double x[2], y[2];

    pattern_given_place(pattern, from, &x[0], &y[0]);
    pattern_given_place(pattern, to, &x[1], &y[1]);
    return (Link){length, {x[1] - x[0], y[1] - y[0], z != NULL ? z[to] - z[from] : 0}};
}

/* For a sample of the addresses. Only links that lead back are kept, so none comes twice. */
static Status
sample_links(Job *job, const Addresses *addresses, Links *links, double *spacing)
{
    size_t stride = divide_rounding_up(addresses->count, SAMPLE_SIZE), count = 0;
    size_t room = size_min(addresses->count, SAMPLE_SIZE);
    double *distances;

    *links = (Links){0};
    TRY(ALLOCATE(job, distances, room));
    TRY(ALLOCATE(job, links->links, room));
    TRY(ALLOCATE(job, links->order, room));
    for (size_t a = 0; a < addresses->count; a += stride)
    {
        Neighbour nearest[2];

        TRY(job_poll(job));
        (void) nearest_addresses(addresses, a, 1, nearest);
        distances[count++] = nearest->distance;
        if (nearest->index > a)
            continue;
        links->links[links->count] =
            link_between(addresses->pattern, addresses->first[a], addresses->first[nearest->index],
                         nearest->distance);
        links->order[links->count] =
            (SortItem){sort_key_of_double(nearest->distance), links->count};
        links->count++;
    }
    TRY(sort_doubles(job, distances, count));
    *spacing = distances[count / 2];
    return sort_items(job, links->order, links->count);
}

/* ---- Round numbers, which may be those of only some points ---- */

/* Those of one power of ten. */
typedef struct Level
{
    double unit;
    size_t places, points;
    double first[2]; /* the first of those places, in units */
    double divisor;  /* of all differences from it */
} Level;

static bool
is_multiple(double value, double unit)
{
    /* It may have been through a column of type real. */
    double precision = fabs(value) < FLT_MAX && (float) value == value ? FLT_EPSILON / 2 : 0;

    return fabs(value - rint(value / unit) * unit) <=
           (precision + 4 * DBL_EPSILON) * fabs(value) + 1e-7 * unit;
}

static double
common_divisor(double a, double b)
{
    while (b > 0 && a != 1)
    {
        double rest = fmod(a, b);

        a = b;
        b = rest;
    }
    return a;
}

static Status
tally_levels(Job *job, const Addresses *addresses, Level *levels)
{
    for (size_t a = 0; a < addresses->count; a++)
    {
        double place[2];

        if (a % 1024 == 0)
            TRY(job_poll(job));
        pattern_given_place(addresses->pattern, addresses->first[a], &place[0], &place[1]);
        for (Level *level = levels; level < levels + LEVELS && is_multiple(place[0], level->unit) &&
                                    is_multiple(place[1], level->unit);
             level++)
        {
            for (size_t axis = 0; axis < 2; axis++)
            {
                double units = rint(place[axis] / level->unit);

                if (level->places == 0)
                    level->first[axis] = units;
                level->divisor = common_divisor(level->divisor, fabs(units - level->first[axis]));
            }
            level->places++;
            level->points += points_at(addresses, a);
        }
    }
    return STATUS_SUCCESS;
}

static Status
find_round_numbers(Job *job, const Addresses *addresses, Rounding *rounding, Level *found)
{
    const Projection *projection = addresses->pattern->region->projection;
    double east, scale = 1;
    Level levels[LEVELS];

    if (projection != NULL)
        ground_per_unit(projection->globe, projection->latitude, &east, &scale);

    double least = LEAST_STEP * rounding->spacing / scale;

    for (int k = 0; k < LEVELS; k++)
        levels[k] = (Level){.unit = pow(10, floor(log10(least)) - FINE_DIGITS + k)};
    TRY(tally_levels(job, addresses, levels));
    for (size_t k = LEVELS; k-- > 0;)
    {
        const Level *level = &levels[k];

        /* By chance, up to a quarter of a finer grid's places are on this one. */
        if (level->places < LEAST_PLACES || (k > 0 && 2 * level->places <= levels[k - 1].places) ||
            level->points < LEAST_SHARE * addresses->pattern->points.count ||
            level->divisor * level->unit < least)
            continue;
        rounding->decimal = level->divisor * level->unit;
        rounding->step = rounding->decimal * scale;
        *found = *level;
        break;
    }
    return STATUS_SUCCESS;
}

/* ---- Any other grid, turned or projected: its shortest links are all the same ---- */

static double
length_of_sum(const Link *a, double factor, const Link *b)
{
    return sqrt(square(a->way[0] + factor * b->way[0]) + square(a->way[1] + factor * b->way[1]) +
                square(a->way[2] + factor * b->way[2]));
}

static bool
is_step_of_grid(const Links *links, size_t rank)
{
    const Link *step = &links->links[links->order[rank].payload];
    double length = length_of_sum(step, 0, step), slack = LINK_SLACK * length;
    size_t same = 0, as_long = 0;

    for (const Link *link = links->links; link < links->links + links->count; link++)
    {
        as_long += fabs(length_of_sum(link, 0, link) - length) <= slack;
        same += smaller(length_of_sum(link, 1, step), length_of_sum(link, -1, step)) <= slack;
    }

    /* Points that keep apart have many links of the least length too, but in all directions. */
    return same >= LEAST_LINKS && 5 * same >= as_long && same >= 4 * rank;
}

/* A few points off the grid can give shorter links, which are passed over. */
static double
step_of_links(const Links *links, double least)
{
    for (size_t rank = 0; 4 * rank < links->count; rank += 1 + rank / 4)
    {
        double length = double_of_sort_key(links->order[rank].key);

        if (length >= least && is_step_of_grid(links, rank))
            return length;
    }
    return 0;
}

static bool
is_on_grid(const Addresses *addresses, size_t address, double step, double unit)
{
    Neighbour nearest[2];
    double x, y;

    if (unit == 0)
        return nearest_addresses(addresses, address, 1, nearest) > 0 &&
               nearest->distance <= DIAGONAL_STEP * step;
    pattern_given_place(addresses->pattern, addresses->first[address], &x, &y);
    return is_multiple(x, unit) && is_multiple(y, unit);
}

Status
find_rounding(Job *job, const Addresses *addresses, Rounding *rounding, bool *is_rounded)
{
    const Pattern *pattern = addresses->pattern;
    Level level = {0};
    Links links;

    *rounding = (Rounding){0};
    if (addresses->count < LEAST_PLACES)
        return STATUS_SUCCESS;
    TRY(sample_links(job, addresses, &links, &rounding->spacing));
    if (rounding->spacing <= pattern_tolerance(pattern))
        return STATUS_SUCCESS;
    TRY(find_round_numbers(job, addresses, rounding, &level));

    double step = step_of_links(&links, LEAST_STEP * rounding->spacing);

    /* Every third minute of arc is a round number of degrees too. */
    if (rounding->step == 0 ||
        (step > 0 && 2 * step < rounding->step && 2 * level.places < addresses->count))
    {
        *rounding = (Rounding){step, .spacing = rounding->spacing};
        level.unit = 0;
    }
    for (size_t a = 0; rounding->step > 0 && a < addresses->count; a++)
    {
        if (a % 1024 == 0)
            TRY(job_poll(job));
        memset(is_rounded + addresses->first[a],
               is_on_grid(addresses, a, rounding->step, level.unit), points_at(addresses, a));
    }
    return STATUS_SUCCESS;
}
