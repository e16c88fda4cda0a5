#include "core/simulate/perturb.h"

#include "core/simulate/sampler.h"
#include "core/tiles/tessellation.h"

#define NO_MORE UINT32_MAX

/* For each quadrat, the chain of those that get a copy of its points. */
typedef struct Copies
{
    uint32_t *first, *next;
} Copies;

static void
add_copy(Copies *copies, uint32_t from, uint32_t to)
{
    copies->next[to] = copies->first[from];
    copies->first[from] = to;
}

static Status
choose_copies(Job *job, const Tessellation *tiles, bool replace, Random *random, Copies *copies)
{
    uint32_t *whole, *order;
    size_t count = 0, cut = 0;

    TRY(ALLOCATE(job, copies->first, tiles->count));
    TRY(ALLOCATE(job, copies->next, tiles->count));
    TRY(ALLOCATE(job, whole, tiles->count));
    for (uint32_t tile = 0; tile < tiles->count; tile++)
    {
        TRY(job_poll_step(job, tile));
        copies->first[tile] = NO_MORE;
        if (tiles->areas[tile] >= tiles->grid.pixel_width * tiles->grid.pixel_height)
            whole[count++] = tile;
        else
            add_copy(copies, tile, tile);
        cut += tiles->areas[tile] > 0;
    }
    if (cut > count)
        job_warn(job, "Smaller quadrats leave fewer points in place.",
                 "the region's boundary cuts %zu of %zu quadrats, whose points stay where they are",
                 cut - count, cut);
    TRY(ALLOCATE(job, order, count));
    TRY(random_permutation(job, random, order, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        add_copy(copies, whole[replace ? random_below(random, count) : order[i]], whole[i]);
    }
    job_free(job, order);
    job_free(job, whole);
    return STATUS_SUCCESS;
}

/* The new places, and the row of the pattern that each came from. */
static Status
copy_places(Job *job, const Tessellation *tiles, const Copies *copies, const Points *points,
            Draws *places, uint32_t **rows)
{
    for (size_t i = 0; i < points->count; i++)
    {
        size_t from = tessellation_locate(tiles, points->x[i], points->y[i]);
        Box source = tessellation_grid_box(tiles, from);

        TRY(job_poll_step(job, i));
        for (size_t to = copies->first[from]; to != NO_MORE; to = copies->next[to])
        {
            Box box = tessellation_grid_box(tiles, to);
            double x = clamp(points->x[i] - source.xmin + box.xmin, box.xmin, box.xmax);
            double y = clamp(points->y[i] - source.ymin + box.ymin, box.ymin, box.ymax);
            bool grows = places->count == places->capacity;

            TRY(draws_add(job, places, to == from ? points->x[i] : x,
                          to == from ? points->y[i] : y));
            if (grows)
                TRY(RESIZE(job, *rows, places->capacity));
            (*rows)[places->count - 1] = (uint32_t) i;
        }
    }
    return STATUS_SUCCESS;
}

Status
pattern_resample_quadrats(Job *job, const Pattern *pattern, size_t columns, size_t rows,
                          bool replace, Random *random, Pattern *out)
{
    Tessellation tiles;
    Copies copies;
    Draws places = {0};
    uint32_t *sources = NULL;
    Points source = pattern->points, copied;
    Labels labels = pattern->labels;

    TRY(tessellation_of_grid(job, pattern->region, columns, rows, &tiles));
    TRY(choose_copies(job, &tiles, replace, random, &copies));
    TRY(copy_places(job, &tiles, &copies, &pattern->points, &places, &sources));
    source.longitudes = source.latitudes = NULL;
    TRY(points_gather(job, &source, FIELD_Z, sources, places.count, &copied));
    if (!points_are_plain(&copied))
        TRY(points_set_table(job, &copied, copied.table, &labels));
    copied.x = places.x;
    copied.y = places.y;
    return pattern_build(job, pattern->region, &copied, &labels, out);
}
