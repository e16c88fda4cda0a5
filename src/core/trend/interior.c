#include "core/trend/interior.h"

/* An edge that is shorter than this share of the region's width is left to the refinement. */
#define NOTABLE_WIDTH (1.0 / 1024)

static void
include_disc(double x, double height, double radius, double *from, double *to)
{
    if (fabs(height) >= radius)
        return;

    double half = sqrt((radius - height) * (radius + height));

    *from = smaller(*from, x - half);
    *to = larger(*to, x + half);
}

/* The places near an edge make a convex set, bounded by two circles and two parallels. */
static bool
shadow_of_edge(const Edge *edge, double border, double y, double *from, double *to)
{
    double length = hypot(edge->x1 - edge->x0, edge->y1 - edge->y0);

    *from = INFINITY;
    *to = -INFINITY;
    include_disc(edge->x0, edge->y0 - y, border, from, to);
    include_disc(edge->x1, edge->y1 - y, border, from, to);
    for (int side = -1; length > 0 && side <= 1; side += 2)
    {
        double dx = side * border * ((edge->y1 - edge->y0) / length);
        double dy = side * border * ((edge->x0 - edge->x1) / length);
        Edge parallel = {edge->x0 + dx, edge->y0 + dy, edge->x1 + dx, edge->y1 + dy};

        if (edge_crosses(&parallel, y))
        {
            *from = smaller(*from, edge_x_at(&parallel, y));
            *to = larger(*to, edge_x_at(&parallel, y));
        }
    }
    return *from < *to;
}

static Status
make_room(Job *job, InteriorSpans *spans, size_t shadows)
{
    if (shadows < spans->capacity)
        return STATUS_SUCCESS;
    spans->capacity = 2 * shadows + 16;
    TRY(RESIZE(job, spans->shadows, spans->capacity));
    return RESIZE(job, spans->ends, 2 * spans->capacity + 2);
}

static void
add_span(InteriorSpans *spans, double from, double to, double tolerance)
{
    if (to <= from + tolerance)
        return;
    spans->ends[spans->count++] = from;
    spans->ends[spans->count++] = to;
}

Status
interior_of_line(Job *job, const Region *region, double border, const ScanLine *line,
                 InteriorSpans *spans)
{
    double from, to, start = line->from;
    size_t count = 0;
    const Edge *edge;
    EdgeSearch search;

    TRY(make_room(job, spans, 0));
    edge_search_begin(
        &search, &region->boundary,
        box_union(box_of_point(line->from, line->at), box_of_point(line->to, line->at)));
    while (border > 0 && (edge = edge_search_next(&search, square(border))) != NULL)
        if (shadow_of_edge(edge, border, line->at, &from, &to))
        {
            TRY(make_room(job, spans, count));
            spans->shadows[count++] = (SortItem){sort_key_of_double(from), sort_key_of_double(to)};
        }
    TRY(sort_items(job, spans->shadows, count));
    spans->count = 0;
    for (size_t i = 0; i < count; i++)
    {
        add_span(spans, start, smaller(double_of_sort_key(spans->shadows[i].key), line->to),
                 region->tolerance);
        start = larger(start, double_of_sort_key(spans->shadows[i].payload));
    }
    add_span(spans, start, line->to, region->tolerance);
    return STATUS_SUCCESS;
}

void
interior_spans_free(Job *job, InteriorSpans *spans)
{
    job_free(job, spans->ends);
    job_free(job, spans->shadows);
    *spans = (InteriorSpans){0};
}

Status
interior_cut_heights(Job *job, const Region *region, double border, Cuts *heights)
{
    for (size_t i = 0; border > 0 && i < region->boundary.count; i++)
    {
        const Edge *edge = &region->boundary.edges[i];
        double run = edge->x1 - edge->x0, rise = edge->y1 - edge->y0;

        TRY(job_poll_step(job, i));
        if (fabs(run) < NOTABLE_WIDTH * width_of(region->box) || fabs(rise) > fabs(run) / 8)
            continue;

        /* The interior is left of the edge. */
        double lift = border * (run / hypot(run, rise));

        TRY(cuts_add(job, heights, edge->y0 + lift));
        TRY(cuts_add(job, heights, edge->y1 + lift));
    }
    return cuts_merge(job, heights, region->tolerance);
}
