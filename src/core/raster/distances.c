#include "core/raster/distances.h"

#include "core/base/parallel.h"

#define BLOCK_SIDE 8
#define BLOCKS_PER_CHUNK 256

void
lower_to_target(const Job *job, Target target, const Places *places, double *distances)
{
    const Features *features = target.features;

    if (features == NULL)
    {
        SIMD_SELECT(job_cpu(job), lower_to_nearest_point)(places, target.points, distances);
        return;
    }
    for (size_t i = 0; features->polygons != NULL && i < places->count; i++)
        if (region_contains(features->polygons, places->x[i], places->y[i]))
            distances[i] = 0;
    SIMD_SELECT(job_cpu(job), lower_to_edges)(places, &features->edges, distances);
}

typedef struct Measuring
{
    Target target;
    Raster *raster;
    size_t blocks_per_row;
} Measuring;

static void
measure_block(const Job *job, const Measuring *measuring, size_t left, size_t top)
{
    const PixelGrid *grid = &measuring->raster->grid;
    double *pixels[MAX_PLACES], distances[MAX_PLACES];
    Places places = {0};

    for (size_t row = top; row < size_min(top + BLOCK_SIDE, grid->rows); row++)
        for (size_t column = left; column < size_min(left + BLOCK_SIDE, grid->columns); column++)
        {
            double *pixel = measuring->raster->bands[0] + row * grid->columns + column;

            if (isnan(*pixel))
                continue;
            pixel_centre(grid, column, row, &places.x[places.count], &places.y[places.count]);
            pixels[places.count++] = pixel;
        }

    size_t count = places.count;

    if (count == 0)
        return;
    places.box = box_of_points(places.x, places.y, count);
    places_pad(&places);
    fill_doubles(distances, MAX_PLACES, INFINITY);
    lower_to_target(job, measuring->target, &places, distances);
    for (size_t i = 0; i < count; i++)
        *pixels[i] = isinf(distances[i]) ? NAN : distances[i];
}

static Status
measure_blocks(Job *job, void *context, size_t first, size_t end)
{
    const Measuring *measuring = context;

    for (size_t block = first; block < end; block++)
    {
        TRY(job_poll(job));
        measure_block(job, measuring, block % measuring->blocks_per_row * BLOCK_SIDE,
                      block / measuring->blocks_per_row * BLOCK_SIDE);
    }
    return STATUS_SUCCESS;
}

Status
distance_raster(Job *job, Target target, const Region *region, Raster *raster)
{
    Measuring measuring = {target, raster, divide_rounding_up(raster->grid.columns, BLOCK_SIDE)};

    if (region != NULL)
        TRY(raster_mask(job, region, raster));
    return parallel_for(
        job, measuring.blocks_per_row * divide_rounding_up(raster->grid.rows, BLOCK_SIDE),
        BLOCKS_PER_CHUNK, measure_blocks, &measuring);
}
