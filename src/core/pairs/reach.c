#include "core/pairs/reach.h"

#include "core/geometry/overlap.h"

#define DIRECTIONS 4
#define BISECTIONS 6

/* A region that fills this share of its box is never far from itself. */
#define WELL_FILLED 0.45

/* Where fewer of the pairs are seen, their edge weights drown what shorter distances show. */
#define LEAST_SEEN 0.25

/* Of the pairs a quarter of its side apart, in the directions below, a square sees this share. */
#define SEEN_IN_A_SQUARE ((1 - cos(M_PI / 8) / 4) * (1 - sin(M_PI / 8) / 4))

/* The share of the places at this distance from the region's places that are in the region. */
static Status
share_seen(Job *job, const Region *region, OverlapScratch *scratch, double distance, double *share)
{
    *share = 0;
    for (int i = 0; i < DIRECTIONS; i++)
    {
        double angle = M_PI * (i + 0.5) / DIRECTIONS, area;

        TRY(overlap_area(job, region, distance * cos(angle), distance * sin(angle), scratch,
                         &area));
        *share += area / region->area / DIRECTIONS;
    }
    return STATUS_SUCCESS;
}

/* Leaves `rmax` as it is unless there is a distance up to it at which few pairs are seen. */
static Status
shorten_to_what_is_seen(Job *job, const Region *region, double *rmax)
{
    OverlapScratch scratch = {0};
    double near = *rmax, far = NAN, seen_near, seen_far = NAN, least = 1;

    if (region->area >= WELL_FILLED * width_of(region->box) * height_of(region->box))
        return STATUS_SUCCESS;
    for (;;)
    {
        TRY(share_seen(job, region, &scratch, near, &seen_near));
        if (seen_near >= SEEN_IN_A_SQUARE || near <= region->tolerance)
            break;
        least = smaller(seen_near, least);
        seen_far = seen_near;
        far = near;
        near /= 2;
    }
    if (least >= LEAST_SEEN || seen_near < SEEN_IN_A_SQUARE)
        return STATUS_SUCCESS;
    for (int i = 0; i < BISECTIONS; i++)
    {
        double middle = (near + far) / 2, seen;

        TRY(share_seen(job, region, &scratch, middle, &seen));
        *(seen >= SEEN_IN_A_SQUARE ? &near : &far) = middle;
        *(seen >= SEEN_IN_A_SQUARE ? &seen_near : &seen_far) = seen;
    }
    *rmax = near + (far - near) * (seen_near - SEEN_IN_A_SQUARE) / (seen_near - seen_far);
    return STATUS_SUCCESS;
}

Status
choose_pair_rmax(Job *job, const Region *region, double intensity, double *rmax)
{
    *rmax = smaller(sqrt(1000 / (M_PI * intensity)),
                    smaller(width_of(region->box), height_of(region->box)) / 4);
    return shorten_to_what_is_seen(job, region, rmax);
}

Status
region_working_side(Job *job, const Region *region, double *side)
{
    TRY(choose_pair_rmax(job, region, 0, side));
    *side *= 4;
    return STATUS_SUCCESS;
}
