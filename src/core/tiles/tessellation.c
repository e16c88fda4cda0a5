#include "core/tiles/tessellation.h"

#include <stdlib.h>

#include "core/base/parallel.h"
#include "core/base/sort.h"
#include "core/raster/coverage.h"

#define TILES_PER_LEAF 8

/* For larger pairs of polygons, looking for a line between them costs as much as an overlay. */
#define MAX_VERTEX_PAIRS 16384

/* How many points are located, in parallel, before they are counted. */
#define POINTS_PER_ROUND ((size_t) 1 << 20)

/* ---- Grids ---- */

static Status
divide_frame(Job *job, const Region *region, Box frame, PixelGrid grid, Tessellation *tiles)
{
    size_t columns = grid.columns, rows = grid.rows;

    if (columns > MAX_TILES / rows)
        return job_fail(job, STATUS_LIMIT_EXCEEDED,
                        "a grid of %zu by %zu tiles exceeds the limit of %d tiles", columns, rows,
                        MAX_TILES);
    if (smaller(grid.pixel_width, grid.pixel_height) < 16 * region->tolerance)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Use a smaller nx or ny, or a larger pixel_size.",
                             "tiles of %g by %g are too small for the precision of the coordinates",
                             grid.pixel_width, grid.pixel_height);
    *tiles =
        (Tessellation){.region = region, .count = columns * rows, .grid = grid, .frame = frame};
    TRY(ALLOCATE(job, tiles->areas, tiles->count));
    TRY(region_cell_shares(job, region, &grid, tiles->areas));
    for (size_t tile = 0; tile < tiles->count; tile++)
        tiles->areas[tile] *= grid.pixel_width * grid.pixel_height;
    return STATUS_SUCCESS;
}

Status
tessellation_of_grid(Job *job, const Region *region, size_t columns, size_t rows,
                     Tessellation *tiles)
{
    Box box = region->box;
    PixelGrid grid = {
        columns, rows, box.xmin, box.ymax, width_of(box) / columns, height_of(box) / rows, NULL};

    return divide_frame(job, region, box, grid, tiles);
}

Status
tessellation_of_pixels(Job *job, const Region *region, PixelGrid grid, Tessellation *tiles)
{
    Box frame = {grid.left, grid.top - grid.rows * grid.pixel_height,
                 grid.left + grid.columns * grid.pixel_width, grid.top};

    return divide_frame(job, region, frame, grid, tiles);
}

static double
grid_line(double low, double high, size_t line, size_t parts)
{
    return line == parts ? high : low + (high - low) * line / parts;
}

Box
tessellation_grid_box(const Tessellation *tiles, size_t tile)
{
    Box box = tiles->frame;
    size_t columns = tiles->grid.columns, rows = tiles->grid.rows;
    size_t column = tile % columns, level = rows - 1 - tile / columns;

    return (Box){grid_line(box.xmin, box.xmax, column, columns),
                 grid_line(box.ymin, box.ymax, level, rows),
                 grid_line(box.xmin, box.xmax, column + 1, columns),
                 grid_line(box.ymin, box.ymax, level + 1, rows)};
}

/* Of the tiles at most `reach` columns and rows away; of equally near ones, the left and lower. */
static size_t
nearest_grid_tile(const Tessellation *tiles, size_t column, size_t row, size_t reach, Box point)
{
    size_t columns = tiles->grid.columns, nearest = NO_TILE;
    size_t top = row - size_min(row, reach), end = size_min(row + reach + 1, tiles->grid.rows);
    double least = INFINITY;

    for (size_t i = column - size_min(column, reach); i < size_min(column + reach + 1, columns);
         i++)
        for (size_t j = end; j-- > top;)
        {
            size_t tile = j * columns + i;

            if (tiles->areas[tile] == 0)
                continue;

            double distance = sqrt(box_distance_squared(tessellation_grid_box(tiles, tile), point));

            if (distance < least - 2 * tiles->region->tolerance)
            {
                least = distance;
                nearest = tile;
            }
        }
    return nearest;
}

static inline size_t
grid_step(double offset, double size, size_t count)
{
    return (size_t) (int64_t) clamp(offset / size, 0, (double) count - 1);
}

static size_t
locate_in_grid(const Tessellation *tiles, double x, double y)
{
    const PixelGrid *grid = &tiles->grid;
    double tolerance = tiles->region->tolerance;
    size_t column = grid_step(x - grid->left - tolerance, grid->pixel_width, grid->columns);
    size_t row = grid_step(grid->top - y + tolerance, grid->pixel_height, grid->rows);
    size_t tile = row * grid->columns + column;

    if (tiles->areas[tile] > 0)
        return tile;
    tile = NO_TILE;
    for (size_t reach = 1; tile == NO_TILE && reach < 2 * tiles->count; reach *= 2)
        tile = nearest_grid_tile(tiles, column, row, reach, box_of_point(x, y));
    return tile;
}

/* ---- Polygons ---- */

static Status
index_polygons(Job *job, Tessellation *tiles, SortItem *by_x, size_t count)
{
    double *middle;

    TRY(sort_items(job, by_x, count));
    TRY(ALLOCATE(job, middle, 2 * count));
    for (size_t i = 0; i < count; i++)
    {
        Box box = tiles->polygons[by_x[i].payload].box;

        middle[i] = double_of_sort_key(by_x[i].key);
        middle[count + i] = (box.ymin + box.ymax) / 2;
    }
    TRY(tree_build(job, middle, middle + count, count, TILES_PER_LEAF, &tiles->index));
    TRY(ALLOCATE(job, tiles->indexed_tiles, count));
    TRY(ALLOCATE(job, tiles->indexed_boxes, count));
    for (size_t i = 0; i < count; i++)
    {
        tiles->indexed_tiles[i] = (uint32_t) by_x[tiles->index.index[i]].payload;
        tiles->indexed_boxes[i] = box_grown(tiles->polygons[tiles->indexed_tiles[i]].box,
                                            tiles->polygons[tiles->indexed_tiles[i]].tolerance);
    }
    tree_refit(&tiles->index, tiles->indexed_boxes);
    job_free(job, middle);
    return STATUS_SUCCESS;
}

Status
tessellation_of_polygons(Job *job, const Region *region, const Shape *shapes, size_t count,
                         Tessellation *tiles)
{
    SortItem *by_x;
    size_t present = 0;
    double slack = region->projection != NULL ? region->projection->slack : 0;

    *tiles = (Tessellation){.region = region, .count = count};
    TRY(ALLOCATE_ZEROED(job, tiles->areas, count));
    TRY(ALLOCATE_ZEROED(job, tiles->polygons, count));
    TRY(ALLOCATE(job, by_x, count));
    for (size_t tile = 0; tile < count; tile++)
    {
        Region *polygon = &tiles->polygons[tile];

        TRY(job_poll(job));
        if (shape_is_sliver(&shapes[tile], region->tolerance))
            continue;
        TRY(region_build_loosely(job, &shapes[tile], slack, polygon));
        /* A tile that reaches far beyond the region must not be vaguer for it. */
        polygon->tolerance = larger(region->tolerance, slack);
        by_x[present++] =
            (SortItem){sort_key_of_double((polygon->box.xmin + polygon->box.xmax) / 2), tile};
    }
    TRY(index_polygons(job, tiles, by_x, present));
    job_free(job, by_x);
    return STATUS_SUCCESS;
}

/* Whether no vertex is further than `margin` to the left of the edge's line. */
static bool
lies_right_of(const Shape *shape, Edge edge, double margin)
{
    double ex = edge.x1 - edge.x0, ey = edge.y1 - edge.y0;
    double limit = margin * sqrt(ex * ex + ey * ey);

    for (size_t i = 0; i < shape->vertex_count; i++)
        if (ex * (shape->y[i] - edge.y0) - ey * (shape->x[i] - edge.x0) > limit)
            return false;
    return true;
}

static bool
an_edge_separates(const Region *own, const Region *other)
{
    for (size_t i = 0; i < own->boundary.count; i++)
    {
        Edge edge = own->boundary.edges[i], reverse = {edge.x1, edge.y1, edge.x0, edge.y0};

        if (lies_right_of(&other->shape, edge, own->tolerance) &&
            lies_right_of(&own->shape, reverse, own->tolerance))
            return true;
    }
    return false;
}

/* False for convex neighbours, which is what most tessellations are made of. */
static bool
may_overlap(const Region *a, const Region *b)
{
    double width = smaller(a->box.xmax, b->box.xmax) - larger(a->box.xmin, b->box.xmin);
    double height = smaller(a->box.ymax, b->box.ymax) - larger(a->box.ymin, b->box.ymin);

    if (smaller(width, height) <= a->tolerance)
        return false;
    return square((double) (a->boundary.count + b->boundary.count)) > MAX_VERTEX_PAIRS ||
           !(an_edge_separates(a, b) || an_edge_separates(b, a));
}

static int
compare_numbers(const void *a, const void *b)
{
    uint32_t first = *(const uint32_t *) a, second = *(const uint32_t *) b;

    return (first > second) - (first < second);
}

Status
tessellation_earlier_overlaps(Job *job, const Tessellation *tiles, size_t tile, uint32_t *earlier,
                              size_t *count)
{
    const Region *polygon = &tiles->polygons[tile];
    TreeSearch search;
    const TreeNode *leaf;

    *count = 0;
    tree_search_begin(&search, &tiles->index, polygon->box);
    while ((leaf = tree_search_next(&search, 0)) != NULL)
    {
        TRY(job_poll(job));
        for (size_t i = leaf->first; i < leaf->end; i++)
        {
            uint32_t other = tiles->indexed_tiles[i];

            if (other < tile && tiles->areas[other] > 0 &&
                may_overlap(polygon, &tiles->polygons[other]))
                earlier[(*count)++] = other;
        }
    }
    qsort(earlier, *count, sizeof *earlier, compare_numbers);
    return STATUS_SUCCESS;
}

static size_t
locate_in_polygons(const Tessellation *tiles, double x, double y)
{
    size_t first = NO_TILE;
    TreeSearch search;
    const TreeNode *leaf;

    tree_search_begin(&search, &tiles->index, box_of_point(x, y));
    while ((leaf = tree_search_next(&search, 0)) != NULL)
        for (size_t i = leaf->first; i < leaf->end; i++)
        {
            size_t tile = tiles->indexed_tiles[i];

            if (box_covers(tiles->indexed_boxes[i], x, y) && tile < first &&
                tiles->areas[tile] > 0 && region_contains(&tiles->polygons[tile], x, y))
                first = tile;
        }
    return first;
}

/* ---- Either kind ---- */

size_t
tessellation_locate(const Tessellation *tiles, double x, double y)
{
    return tiles->polygons != NULL ? locate_in_polygons(tiles, x, y) : locate_in_grid(tiles, x, y);
}

typedef struct Locating
{
    const Tessellation *tiles;
    const double *x, *y;
    size_t *found;
} Locating;

static Status
locate_chunk(Job *job, void *context, size_t first, size_t end)
{
    const Locating *locating = context;

    for (size_t i = first; i < end; i++)
    {
        /* Under thousands of overlapping tiles, a point is not cheap. */
        if (i % 256 == 255)
            TRY(job_poll(job));
        locating->found[i] = tessellation_locate(locating->tiles, locating->x[i], locating->y[i]);
    }
    return STATUS_SUCCESS;
}

Status
tessellation_count(Job *job, const Tessellation *tiles, const Points *points, double *counts)
{
    size_t chunk = tiles->polygons != NULL ? CHUNK_OF_CHEAP_ITEMS / 16 : CHUNK_OF_CHEAP_ITEMS;
    size_t *found;

    TRY(ALLOCATE(job, found, size_min(points->count, POINTS_PER_ROUND)));
    for (size_t done = 0; done < points->count; done += POINTS_PER_ROUND)
    {
        size_t count = size_min(points->count - done, POINTS_PER_ROUND);

        TRY(parallel_for(job, count, chunk, locate_chunk,
                         &(Locating){tiles, points->x + done, points->y + done, found}));
        for (size_t i = 0; i < count; i++)
            if (found[i] != NO_TILE)
                counts[found[i]]++;
    }
    job_free(job, found);
    return STATUS_SUCCESS;
}
