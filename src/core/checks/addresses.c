#include "core/checks/addresses.h"

#include <stdio.h>

#include "core/pattern/lonlat_points.h"

Status
addresses_build(Job *job, const Pattern *pattern, Addresses *addresses)
{
    const Points *points = &pattern->points;
    double *x, *y, *z = NULL;
    size_t count = 0;

    TRY(ALLOCATE(job, addresses->first, points->count + 1));
    TRY(ALLOCATE(job, x, points->count));
    TRY(ALLOCATE(job, y, points->count));
    if (points->z != NULL)
        TRY(ALLOCATE(job, z, points->count));
    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        if (!begins_address(points, i))
            continue;
        x[count] = points->x[i];
        y[count] = points->y[i];
        if (z != NULL)
            z[count] = points->z[i];
        addresses->first[count++] = (uint32_t) i;
    }
    addresses->first[count] = (uint32_t) points->count;
    addresses->count = count;
    addresses->pattern = pattern;
    TRY(tree_build_3d(job, x, y, z, count, NEAREST_LEAF_SIZE, &addresses->tree));
    job_free(job, x);
    job_free(job, y);
    job_free(job, z);
    return STATUS_SUCCESS;
}

size_t
nearest_addresses(const Addresses *addresses, size_t address, size_t k, Neighbour *neighbours)
{
    const Points *points = &addresses->pattern->points;
    size_t i = addresses->first[address];
    NearestQuery query = {points->x[i], points->y[i], k, (uint32_t) address,
                          .tolerance = pattern_tolerance(addresses->pattern)};

    return points->z != NULL ? nearest_points_3d(&addresses->tree, &query, points->z[i], neighbours)
                             : nearest_points(&addresses->tree, &query, neighbours);
}

PlaceName
name_of_place(const Pattern *pattern, size_t i)
{
    PlaceName name;
    double x, y;

    pattern_given_place(pattern, i, &x, &y);
    if (pattern->points.z != NULL)
        (void) snprintf(name.text, sizeof name.text, "(%.8g, %.8g, %.8g)", x, y,
                        pattern->points.z[i]);
    else
        (void) snprintf(name.text, sizeof name.text, "(%.8g, %.8g)", x, y);
    return name;
}
