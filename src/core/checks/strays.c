#include "core/checks/strays.h"

#include <stdio.h>

#include "core/base/sort.h"
#include "core/checks/addresses.h"

#define LEAST_PLACES 5
#define SAMPLE_SIZE 1024

/* Where the points thin out exponentially, about one pattern in this many has such a ring. */
#define RARITY 2000

/* A larger group may be a second town, so it must be much further off. */
#define FEW_SHARE 0.01
#define GROUP_SHARE 0.1
#define LEAST_GROUP 3

/* The exponent and the next bit of a squared distance: no gap that counts fits inside a ring. */
#define RING_SHIFT 51
#define RING_COUNT 4096

typedef struct Ring
{
    size_t places;
    double inner, outer; /* squared distances */
} Ring;

static double
distance_squared(const Strays *strays, const Points *points, size_t i)
{
    return square(points->x[i] - strays->middle[0]) + square(points->y[i] - strays->middle[1]) +
           (points->z != NULL ? square(points->z[i] - strays->middle[2]) : 0);
}

/* The median along each axis, of a sample of the places. */
static Status
find_middle(Job *job, const Points *points, size_t places, Strays *strays)
{
    size_t stride = divide_rounding_up(places, SAMPLE_SIZE), count = 0;
    double sample[3][SAMPLE_SIZE];

    for (size_t i = 0, wait = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        if (!begins_address(points, i) || wait-- > 0)
            continue;
        wait = stride - 1;
        sample[0][count] = points->x[i];
        sample[1][count] = points->y[i];
        sample[2][count++] = points->z != NULL ? points->z[i] : 0;
    }
    for (size_t axis = 0; axis < 3; axis++)
    {
        TRY(sort_doubles(job, sample[axis], count));
        strays->middle[axis] = sample[axis][count / 2];
    }
    return STATUS_SUCCESS;
}

/* Leaves the reach infinite unless there is a wide enough gap, and takes the innermost one. */
static Status
find_gap(Job *job, const Points *points, size_t places, Strays *strays)
{
    double factor = 1 + log(RARITY) / log((double) places), inner = 0;
    double few = larger(FEW_SHARE * places, 1);
    double group = larger(GROUP_SHARE * places, smaller(LEAST_GROUP, places / 4.0));
    size_t beyond = 0;
    Ring *rings;

    TRY(ALLOCATE_ZEROED(job, rings, RING_COUNT));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        if (!begins_address(points, i))
            continue;

        double squared = distance_squared(strays, points, i);
        Ring *ring = &rings[(sort_key_of_double(squared) >> RING_SHIFT) % RING_COUNT];

        ring->inner = ring->places++ > 0 ? smaller(ring->inner, squared) : squared;
        ring->outer = larger(ring->outer, squared);
    }
    for (size_t k = RING_COUNT; k-- > 0 && beyond <= group;)
    {
        if (rings[k].places == 0)
            continue;
        if (inner > square(beyond <= few ? factor : square(factor)) * rings[k].outer)
            strays->reach_squared = rings[k].outer;
        beyond += rings[k].places;
        inner = rings[k].inner;
    }
    job_free(job, rings);
    return STATUS_SUCCESS;
}

/* The box about those parts of the region that come within reach of the middle. */
static Box
find_home(const Region *region, const Strays *strays)
{
    const Shape *shape = &region->shape;
    Box home = EMPTY_BOX, middle = box_of_point(strays->middle[0], strays->middle[1]);

    for (const ShapePath *path = shape->paths; path < shape_paths_end(shape); path++)
    {
        Box box = box_of_points(shape->x + path->first, shape->y + path->first, path->count);

        if (box_distance_squared(box, middle) <= strays->reach_squared)
            home = box_union(home, box);
    }
    return box_grown(home, region->tolerance);
}

double
stray_remoteness(const Strays *strays, const Points *points, size_t i)
{
    double squared = distance_squared(strays, points, i);

    return squared > strays->reach_squared && box_covers(strays->home, points->x[i], points->y[i])
               ? sqrt(squared / strays->reach_squared)
               : 0;
}

Status
find_strays(Job *job, const Pattern *pattern, Strays *strays)
{
    const Points *points = &pattern->points;
    size_t places = 0;
    double most = 0;

    *strays = (Strays){.reach_squared = INFINITY};
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        places += begins_address(points, i);
    }
    if (places < LEAST_PLACES)
        return STATUS_SUCCESS;
    TRY(find_middle(job, points, places, strays));
    TRY(find_gap(job, points, places, strays));
    if (isinf(strays->reach_squared))
        return STATUS_SUCCESS;
    strays->home = find_home(pattern->region, strays);
    for (size_t i = 0; i < points->count; i++)
    {
        double remoteness = stray_remoteness(strays, points, i);

        TRY(job_poll_step(job, i));
        strays->count += remoteness > 0;
        strays->farthest = remoteness > most ? i : strays->farthest;
        most = larger(remoteness, most);
    }
    return STATUS_SUCCESS;
}

Status
describe_loose_strays(Job *job, const Points *points, Message *warning)
{
    Box box = box_of_points(points->x, points->y, points->count);
    Points bare = {points->count, points->x, points->y, .longitudes = points->longitudes,
                   .latitudes = points->latitudes};
    Region bounds;
    Pattern sorted;
    Strays strays;

    *warning = (Message){"", STRAYS_HINT};
    if (!(width_of(box) > 0 && height_of(box) > 0))
        return STATUS_SUCCESS;
    TRY(region_of_box(job, 0, box, &bounds));
    TRY(pattern_build(job, &bounds, &bare, NULL, &sorted));
    TRY(find_strays(job, &sorted, &strays));
    if (strays.count > 0)
        (void) snprintf(warning->text, sizeof warning->text,
                        "the estimated region is stretched to take in %zu of %zu points, as far "
                        "off as %s; see pp_check",
                        strays.count, points->count, name_of_place(&sorted, strays.farthest).text);
    job_free(job, sorted.points.x);
    job_free(job, sorted.points.y);
    job_free(job, sorted.points.longitudes);
    job_free(job, sorted.points.latitudes);
    return STATUS_SUCCESS;
}
