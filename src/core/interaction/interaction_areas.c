/*
 * Both families start from the probe's Dirichlet cell. Only the points that border on it can lose
 * part of their own cells, or cover a part of the probe's disc that no other point covers, so about
 * six points matter however many are near.
 */
#include "core/interaction/interaction_areas.h"

#include <string.h>

#include "core/raster/coverage.h"
#include "core/tiles/dirichlet.h"

/* Only the centre of a ring of points has more. It then loses its flattest corners. */
#define MAX_CORNERS 512

/* ---- Cells ---- */

typedef struct Cell
{
    const Configuration *configuration;
    Probe site;
    size_t twins;       /* points at the very site, which share the cell */
    double far_squared; /* a point beyond this cannot clip it */
    Box searched, searching, needed;
    size_t count;
    Corner *corners;
    Corner room[2][2 * MAX_CORNERS];
} Cell;

static void
update_far(Cell *cell)
{
    cell->far_squared = 0;
    for (size_t i = 0; i < cell->count; i++)
        cell->far_squared = larger(4 * (square(cell->corners[i].x) + square(cell->corners[i].y)),
                                   cell->far_squared);
}

static void
begin_cell(Cell *cell, const Configuration *configuration, const Probe *site, Box box)
{
    cell->configuration = configuration;
    cell->site = *site;
    cell->twins = 0;
    cell->count = 4;
    cell->corners = cell->room[0];
    corners_of_box(box, site->x, site->y, cell->corners);
    update_far(cell);
}

static void
drop_flattest_corner(Cell *cell)
{
    Corner *corners = cell->corners;
    size_t flattest = 1;
    double least = INFINITY;

    for (size_t i = 1; i + 1 < cell->count; i++)
    {
        Corner a = corners[i - 1], b = corners[i], c = corners[i + 1];
        double area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

        flattest = area < least ? i : flattest;
        least = smaller(area, least);
    }
    memmove(&corners[flattest], &corners[flattest + 1],
            (--cell->count - flattest) * sizeof *corners);
}

static inline void
clip_cell(Cell *cell, double x, double y, size_t point)
{
    double dx = x - cell->site.x, dy = y - cell->site.y;

    cell->twins += (dx == 0) & (dy == 0);
    if (dx * dx + dy * dy >= cell->far_squared ||
        corners_beyond(cell->corners, cell->count, dx, dy) == 0)
        return;

    Corner *spare = cell->room[cell->corners == cell->room[0]];

    cell->count = corners_clip(cell->corners, cell->count, dx, dy, point, spare);
    cell->corners = spare;
    while (cell->count > MAX_CORNERS)
        drop_flattest_corner(cell);
    update_far(cell);
}

/* Where the points across its edges are, relative to the site. Each place comes once. */
static size_t
list_neighbours(const Cell *cell, Corner *neighbours)
{
    size_t count = 0;

    for (size_t i = 0; i < cell->count; i++)
    {
        size_t point = cell->corners[i].neighbour, earlier = 0;

        if (point == BOX_SIDE)
            continue;
        neighbours[count] = (Corner){cell->configuration->x[point] - cell->site.x,
                                     cell->configuration->y[point] - cell->site.y, point};
        while (earlier < count && (neighbours[earlier].x != neighbours[count].x ||
                                   neighbours[earlier].y != neighbours[count].y))
            earlier++;
        count += earlier == count;
    }
    return count;
}

/* ---- Area-interaction, with lengths in units of r ---- */

typedef struct Arc
{
    double from, to;
} Arc;

/* The part of a circle that a disc at that offset covers. It is empty if they do not meet. */
static Arc
covered_arc(double dx, double dy)
{
    double half = sqrt(dx * dx + dy * dy) / 2;

    if (half >= 1)
        return (Arc){0, 0};

    double middle = atan2(dy, dx), width = acos(half);

    return (Arc){middle - width, middle + width};
}

/* Keeps the arcs in the order of their starts, and only what lies within the window. */
static void
insert_arc(Arc *arcs, size_t *count, Arc arc, Arc window)
{
    for (int turns = -1; turns <= 1; turns++)
    {
        Arc part = {larger(arc.from + 2 * M_PI * turns, window.from),
                    smaller(arc.to + 2 * M_PI * turns, window.to)};
        size_t i = *count;

        if (part.from >= part.to)
            continue;
        for (++*count; i > 0 && arcs[i - 1].from > part.from; i--)
            arcs[i] = arcs[i - 1];
        arcs[i] = part;
    }
}

/* Green's integral, ½ ∮ (x dy - y dx), along the parts of a window that no other disc covers. */
static double
sweep_exposed(Corner centre, Arc window, const Corner *discs, size_t disc_count)
{
    Arc arcs[2 * MAX_CORNERS + 1];
    size_t count = 0;
    double sum = 0, from = window.from;

    for (size_t i = 0; i < disc_count; i++)
        if (discs[i].neighbour != centre.neighbour)
            insert_arc(arcs, &count, covered_arc(discs[i].x - centre.x, discs[i].y - centre.y),
                       window);
    arcs[count++] = (Arc){window.to, window.to};
    for (size_t i = 0; i < count; i++)
    {
        double to = arcs[i].from;

        if (to > from && centre.neighbour != BOX_SIDE)
            sum += centre.x * (sin(to) - sin(from)) - centre.y * (cos(to) - cos(from));
        sum += larger(to - from, 0);
        from = larger(arcs[i].to, from);
    }
    return sum / 2;
}

static bool
clip_by_point(void *context, uint32_t point, double distance_squared)
{
    Cell *cell = context;

    (void) distance_squared;
    clip_cell(cell, cell->configuration->x[point], cell->configuration->y[point], point);
    return cell->twins == 0;
}

/* The uncovered part is bounded by the probe's circle and, the other way round, by the others. */
double
covered_share(const Configuration *configuration, const Probe *probe, double *statistics)
{
    double r = configuration->interaction->values[0][0];
    Corner discs[MAX_CORNERS];
    Cell cell;

    begin_cell(&cell, configuration, probe, box_grown(box_of_point(probe->x, probe->y), r));
    statistics[0] = 1;
    if (!configuration_near(configuration, probe, 2 * r, clip_by_point, &cell))
        return 0;

    size_t count = list_neighbours(&cell, discs);

    for (size_t i = 0; i < count; i++)
    {
        discs[i].x /= r;
        discs[i].y /= r;
    }

    double uncovered = sweep_exposed((Corner){0, 0, BOX_SIDE}, (Arc){-M_PI, M_PI}, discs, count);

    for (size_t i = 0; i < count; i++)
        uncovered -= sweep_exposed(discs[i], covered_arc(-discs[i].x, -discs[i].y), discs, count);
    statistics[0] = clamp(1 - uncovered / M_PI, 0, 1);
    return 0;
}

Status
measure_discs(Job *job, Interaction *interaction)
{
    (void) job;
    interaction->reach = interaction->radius = 2 * interaction->values[0][0];
    return STATUS_SUCCESS;
}

double
typical_covered_share(const Interaction *interaction, size_t term, double intensity)
{
    (void) term;
    return -expm1(-intensity * M_PI * square(interaction->values[0][0]));
}

/* ---- Ord ---- */

static inline bool
clip_by_bucket(void *context, const Bucket *bucket)
{
    Cell *cell = context;
    size_t slots[BUCKET_SLOTS], count = 0;

    /* Most points are passed over, in no order that a branch could foresee. */
    for (size_t i = 0; i < BUCKET_SLOTS; i++)
    {
        double x = bucket->x[i], y = bucket->y[i];
        Box now = cell->searching, before = cell->searched;

        slots[count] = i;
        count += (x >= now.xmin) & (x <= now.xmax) & (y >= now.ymin) & (y <= now.ymax) &
                 ((x < before.xmin) | (x > before.xmax) | (y < before.ymin) | (y > before.ymax));
    }
    for (size_t k = 0; k < count; k++)
    {
        size_t i = slots[k], point = bucket->points[i];

        if (point != cell->site.left_out[0] && point != cell->site.left_out[1])
            clip_cell(cell, bucket->x[i], bucket->y[i], point);
    }
    return true;
}

static Box
box_within(Box box, Box limit)
{
    return (Box){larger(box.xmin, limit.xmin), larger(box.ymin, limit.ymin),
                 smaller(box.xmax, limit.xmax), smaller(box.ymax, limit.ymax)};
}

/* A point clips the cell only if it is nearer to some corner than the site is. */
static Box
box_of_threats(const Cell *cell)
{
    Box box = box_of_point(cell->site.x, cell->site.y);

    for (size_t i = 0; i < cell->count; i++)
    {
        Corner corner = cell->corners[i];

        box =
            box_union(box, box_grown(box_of_point(cell->site.x + corner.x, cell->site.y + corner.y),
                                     sqrt(square(corner.x) + square(corner.y))));
    }
    return box;
}

/* Clips by the points within `radius` along both axes. Gives whether no other can clip the cell. */
static bool
search_within(Cell *cell, double radius)
{
    const Configuration *configuration = cell->configuration;
    Box at = box_of_point(cell->site.x, cell->site.y);
    Box all = box_grown(box_union(configuration->box, at), configuration->tolerance);

    cell->searching = box_union(cell->searched, box_within(box_grown(at, radius), cell->needed));
    configuration_visit(configuration, cell->searching, clip_by_bucket, cell);
    cell->searched = cell->searching;
    cell->needed = box_within(box_of_threats(cell), all);
    return box_covers(cell->searched, cell->needed.xmin, cell->needed.ymin) &&
           box_covers(cell->searched, cell->needed.xmax, cell->needed.ymax);
}

/* Gives the radius of the first search. */
static double
begin_search(Cell *cell, const Configuration *configuration, const Probe *site)
{
    Box box = box_union(configuration->box, box_of_point(site->x, site->y));

    begin_cell(cell, configuration, site, box);
    cell->searched = EMPTY_BOX;
    cell->needed = box_grown(box, configuration->tolerance);
    return 1.5 * sqrt(configuration->area / ((double) configuration->count + 1));
}

/*
 * Whether the region's part of the cell is small, once the corners are drawn in to within `limit`
 * of the site. The tolerance of a length, times the cell's perimeter or so, is that of its area.
 */
static bool
is_small_within(const Cell *cell, double limit)
{
    const Region *window = cell->configuration->window;
    double threshold = cell->configuration->interaction->values[0][0], area = 0;
    double x[MAX_CORNERS], y[MAX_CORNERS];

    threshold += 4 * sqrt(threshold) * window->tolerance;
    for (size_t i = 0; i < cell->count; i++)
    {
        Corner corner = cell->corners[i];
        double scale =
            isinf(limit) ? 1 : limit / larger(sqrt(square(corner.x) + square(corner.y)), limit);

        x[i] = scale * corner.x;
        y[i] = scale * corner.y;
    }
    for (size_t i = 0, before = cell->count - 1; i < cell->count; before = i++)
        area += (x[before] * y[i] - y[before] * x[i]) / 2;
    if (area <= threshold || window->is_rectangle)
        return area <= threshold;

    ShapePath path = {.count = cell->count};
    Shape ring = {.path_count = 1, .paths = &path, .vertex_count = cell->count, .x = x, .y = y};

    for (size_t i = 0; i < cell->count; i++)
    {
        x[i] += cell->site.x;
        y[i] += cell->site.y;
    }
    (void) region_area_within(NULL, window, &ring, &area);
    return area <= threshold;
}

/*
 * Searches only until the answer is certain: further points can only shrink the cell, and those
 * beyond a radius leave alone what is within half of it. `added` may be NULL.
 */
static bool
has_small_cell(Cell *cell, const Configuration *configuration, const Probe *site,
               const Probe *added)
{
    double radius = begin_search(cell, configuration, site);

    if (added != NULL)
        clip_cell(cell, added->x, added->y, BOX_SIDE);
    for (;; radius *= 2)
    {
        bool complete = search_within(cell, radius), small = is_small_within(cell, INFINITY);

        if (complete || small || !is_small_within(cell, radius / 2))
            return small;
    }
}

double
new_small_cells(const Configuration *configuration, const Probe *probe, double *statistics)
{
    Corner neighbours[MAX_CORNERS];
    Cell cell;
    double radius = begin_search(&cell, configuration, probe);

    while (!search_within(&cell, radius))
        radius *= 2;
    statistics[0] = is_small_within(&cell, INFINITY);

    size_t count = cell.twins == 0 ? list_neighbours(&cell, neighbours) : 0;

    for (size_t i = 0; i < count; i++)
    {
        Probe site = *probe;

        site.x = configuration->x[neighbours[i].neighbour];
        site.y = configuration->y[neighbours[i].neighbour];
        if (has_small_cell(&cell, configuration, &site, probe) &&
            !has_small_cell(&cell, configuration, &site, NULL))
            statistics[0] += (double) cell.twins;
    }
    return 0;
}

/* A round cell at the threshold has neighbours, and they have theirs, within 2.3 √area. */
Status
measure_small_cells(Job *job, Interaction *interaction)
{
    (void) job;
    interaction->reach = 3 * sqrt(interaction->values[0][0]);
    interaction->radius = interaction->reach / 6;
    return STATUS_SUCCESS;
}

double
typical_small_cells(const Interaction *interaction, size_t term, double intensity)
{
    (void) term;
    return smaller(intensity * interaction->values[0][0], 1);
}
