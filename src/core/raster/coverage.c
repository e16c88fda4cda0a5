/*
 * By Green's theorem, a piece of boundary adds its signed height to every cell right of it in its
 * row, and a trapezium of that height to its own cell. The pieces are entered as differences
 * between neighbouring cells, and one running sum along each row gives the shares.
 */
#include "core/raster/coverage.h"

#include <string.h>

/* Above what a running sum over millions of pieces gathers in rounding. */
#define LEAST_SHARE 1e-12

/* A piece in one row, from u = left to right in cells, with the signed height `rise`. */
static void
add_piece(double *steps, size_t columns, double left, double right, double rise)
{
    if (left >= (double) columns)
        return;
    if (right <= 0)
    {
        steps[0] += rise;
        return;
    }
    if (left < 0)
        steps[0] += rise * -left / (right - left);

    double from = larger(left, 0);

    for (size_t column = (size_t) from; column < columns; column++)
    {
        double to = smaller(right, column + 1.0);
        double height = right > left ? rise * ((to - from) / (right - left)) : rise;
        double beyond = height * ((from - column) + (to - column)) / 2;

        steps[column] += height - beyond;
        if (column + 1 < columns)
            steps[column + 1] += beyond;
        if (to == right)
            break;
        from = to;
    }
}

/* Returns about how many cells it touched. */
static size_t
add_edge(const PixelGrid *grid, const Edge *edge, double *steps)
{
    Edge in_cells = {
        (edge->x0 - grid->left) / grid->pixel_width, (grid->top - edge->y0) / grid->pixel_height,
        (edge->x1 - grid->left) / grid->pixel_width, (grid->top - edge->y1) / grid->pixel_height};
    Box box = edge_box(&in_cells);
    double from = clamp(box.ymin, 0, (double) grid->rows);
    double end = clamp(box.ymax, 0, (double) grid->rows);
    /* The interior is left of every edge, so one that runs down the page has it to the east. */
    double sign = in_cells.y1 > in_cells.y0 ? 1 : -1;
    size_t touched = 1 + (size_t) (end - from + smaller(width_of(box), (double) grid->columns));

    for (size_t row = (size_t) from; from < end; row++)
    {
        double to = smaller(end, row + 1.0);
        double a = edge_x_at(&in_cells, from), b = edge_x_at(&in_cells, to);

        add_piece(steps + row * grid->columns, grid->columns, smaller(a, b), larger(a, b),
                  sign * (to - from));
        from = to;
    }
    return touched;
}

Status
region_cell_shares(Job *job, const Region *region, const PixelGrid *grid, double *shares)
{
    double strip = region->tolerance * (1 / grid->pixel_width + 1 / grid->pixel_height);
    /* A region far smaller than a cell must not vanish. */
    double whole = region->area / (grid->pixel_width * grid->pixel_height);
    double sliver = (strip + LEAST_SHARE) * smaller(1, 1e6 * whole);

    for (size_t row = 0; row < grid->rows; row++)
    {
        TRY(job_poll(job));
        memset(shares + row * grid->columns, 0, grid->columns * sizeof *shares);
    }
    for (size_t i = 0, work = 0; i < region->boundary.count; i++)
    {
        work += add_edge(grid, &region->boundary.edges[i], shares);
        if (work > 0xFFFF)
        {
            TRY(job_poll(job));
            work = 0;
        }
    }
    for (size_t row = 0; row < grid->rows; row++)
    {
        double *cells = shares + row * grid->columns, share = 0;

        TRY(job_poll(job));
        for (size_t column = 0; column < grid->columns; column++)
        {
            share += cells[column];
            cells[column] = share >= 1 - sliver ? 1 : share;
            if (share <= sliver)
                cells[column] = 0;
        }
    }
    return STATUS_SUCCESS;
}

/* They meet unless an axis or the edge's own line separates them. */
static bool
edge_meets_box(const Edge *edge, Box box)
{
    double ex = edge->x1 - edge->x0, ey = edge->y1 - edge->y0;
    double bottom = ex * (box.ymin - edge->y0), top = ex * (box.ymax - edge->y0);
    double left = ey * (box.xmin - edge->x0), right = ey * (box.xmax - edge->x0);

    return box_distance_squared(edge_box(edge), box) == 0 &&
           smaller(bottom, top) <= larger(left, right) &&
           larger(bottom, top) >= smaller(left, right);
}

CellKind
region_classify_box(const Region *region, Box box)
{
    Box inner = box_grown(box, -region->tolerance);
    EdgeSearch search;
    const Edge *edge;

    if (smaller(width_of(inner), height_of(inner)) <= 2 * region->tolerance)
        return CELL_BOUNDARY;
    edge_search_begin(&search, &region->boundary, inner);
    while ((edge = edge_search_next(&search, 0)) != NULL)
        if (edge_meets_box(edge, inner))
            return CELL_BOUNDARY;
    return region_contains(region, (box.xmin + box.xmax) / 2, (box.ymin + box.ymax) / 2)
               ? CELL_INSIDE
               : CELL_OUTSIDE;
}

/* The signed area left of both edges, and right of x = 0, over the heights that they share. */
static double
area_left_of_both(const Edge *a, const Edge *b)
{
    double low = larger(smaller(a->y0, a->y1), smaller(b->y0, b->y1));
    double high = smaller(larger(a->y0, a->y1), larger(b->y0, b->y1));

    if (low >= high)
        return 0;

    double a_low = edge_x_at(a, low), a_high = edge_x_at(a, high);
    double b_low = edge_x_at(b, low), b_high = edge_x_at(b, high);
    double below = a_low - b_low, above = a_high - b_high;
    double mean = (smaller(a_low, b_low) + smaller(a_high, b_high)) / 2;

    if (below * above < 0)
        mean -= below * above / (2 * fabs(below - above));
    return ((a->y1 > a->y0) == (b->y1 > b->y0) ? mean : -mean) * (high - low);
}

/* Two polygons' overlap is the sum of that over all pairs of their edges. */
Status
region_area_within(Job *job, const Region *region, const Shape *ring, double *area)
{
    Box box = box_of_points(ring->x, ring->y, ring->vertex_count);
    const double *x = ring->x, *y = ring->y;
    EdgeSearch search;
    const Edge *edge;

    *area = shape_area(ring);
    if (region->is_rectangle || region_classify_box(region, box) == CELL_INSIDE)
        return STATUS_SUCCESS;
    *area = 0;
    edge_search_begin(&search, &region->boundary, (Box){box.xmin, box.ymin, INFINITY, box.ymax});
    while ((edge = edge_search_next(&search, 0)) != NULL)
    {
        Edge moved = {edge->x0 - x[0], edge->y0, edge->x1 - x[0], edge->y1};

        if (job != NULL)
            TRY(job_poll(job));
        for (size_t i = 0, before = ring->vertex_count - 1; i < ring->vertex_count; before = i++)
            *area +=
                area_left_of_both(&moved, &(Edge){x[before] - x[0], y[before], x[i] - x[0], y[i]});
    }
    return STATUS_SUCCESS;
}

bool
shape_is_sliver(const Shape *polygons, double tolerance)
{
    double perimeter = 0;

    for (size_t ring = 0; ring < polygons->path_count; ring++)
    {
        const ShapePath *path = &polygons->paths[ring];
        const double *x = polygons->x + path->first, *y = polygons->y + path->first;

        for (size_t i = 0, before = path->count - 1; i < path->count; before = i++)
            perimeter += sqrt(square(x[i] - x[before]) + square(y[i] - y[before]));
    }
    return shape_area(polygons) <= tolerance * perimeter;
}
