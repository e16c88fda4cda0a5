/*
 * The area lost is the sum over the strips of clearance.h, each cut off at d. That sum is tabulated
 * as parabolas, over spans of d that are halved until they fit.
 */
#include "core/geometry/erosion.h"

#include "core/base/parallel.h"
#include "core/geometry/clearance.h"

/* A parabola may miss by these shares of the eroded area and of the whole. */
#define RELATIVE_ERROR 1e-9
#define ABSOLUTE_ERROR 1e-12
#define MAX_HALVINGS 45

#define LATTICE_SPANS 16384
#define TILES_PER_CHUNK 2048
#define STAND_IN_PLACES 1e6

/* ---- Strips ---- */

static bool
is_fan(const Strip *strip)
{
    return strip->kind != STRIP_EDGE_TO_LINE && strip->kind != STRIP_EDGE_TO_POINT;
}

/* The positive z at which a curved strip's clearance is d. */
static double
position_at(const Strip *strip, double d)
{
    double excess = larger(d - strip->apex, 0);

    if (strip->kind == STRIP_EDGE_TO_POINT)
        return 2 * sqrt(strip->apex * excess);
    if (strip->kind == STRIP_FAN_TO_POINT)
        return atan2(sqrt(excess * (d + strip->apex)), strip->apex);
    return 2 * atan2(sqrt(excess), sqrt(strip->apex));
}

/* The area of a curved strip from position 0 to z. */
static double
area_up_to(const Strip *strip, double z)
{
    double apex = strip->apex;

    if (strip->kind == STRIP_EDGE_TO_POINT)
        return z * (apex + z * z / (12 * apex));
    if (strip->kind == STRIP_FAN_TO_POINT)
        return apex * apex / 2 * tan(z);

    double t = tan(z / 2);

    return apex * apex * t * (1 + t * t / 3);
}

/* The area of the strip that lies within d of the boundary. */
static double
area_within(const Strip *strip, double d)
{
    double width = strip->last - strip->first, depth = smaller(d, strip->high);
    double uncut = is_fan(strip) ? depth * depth / 2 : depth; /* for each unit of width */

    if (depth <= strip->low)
        return width * uncut;
    if (strip->kind == STRIP_EDGE_TO_LINE)
        return width * (depth - square(depth - strip->low) / (2 * (strip->high - strip->low)));

    double z = position_at(strip, depth);
    double from = larger(-z, strip->first), to = smaller(z, strip->last);

    if (from >= to)
        return width * uncut;
    return area_up_to(strip, to) - area_up_to(strip, from) + (width - (to - from)) * uncut;
}

/* ---- The table ---- */

/* The eroded area over some span of d: a polynomial, less the strips that have no simple share. */
typedef struct Remainder
{
    double area, length, angle;
    Strip *strips;
    size_t count;
} Remainder;

static double
remainder_at(const Remainder *rest, double d)
{
    double lost = d * (rest->length + d * rest->angle / 2);

    for (size_t i = 0; i < rest->count; i++)
        lost += area_within(&rest->strips[i], d);
    return rest->area - lost;
}

/* Takes into the polynomial the strips that are used up before the span, or not cut within it. */
static void
narrow_to_span(Remainder *rest, double start, double end)
{
    size_t kept = 0;

    for (size_t i = 0; i < rest->count; i++)
    {
        Strip strip = rest->strips[i];

        if (strip.high <= start)
            rest->area -= area_within(&strip, start);
        else if (strip.low >= end)
            *(is_fan(&strip) ? &rest->angle : &rest->length) += strip.last - strip.first;
        else
        {
            rest->strips[i] = rest->strips[kept];
            rest->strips[kept++] = strip;
        }
    }
    rest->count = kept;
}

static double
span_area(const ErosionSpan *span, double d)
{
    double t = d - span->start;

    return span->constant + t * (span->linear + t * span->quadratic);
}

/* Through the areas at the start, the middle and the end. */
static ErosionSpan
fit_span(double start, double end, const double *areas)
{
    double width = end - start, bend = areas[0] - 2 * areas[1] + areas[2];

    return (ErosionSpan){start, areas[0], (areas[2] - areas[0] - 2 * bend) / width,
                         2 * bend / (width * width)};
}

static Status
append_span(Job *job, Erosion *erosion, ErosionSpan span, double end)
{
    size_t count = erosion->span_count++;

    /* The arrays are full whenever the count is a power of two. */
    if ((count & (count - 1)) == 0)
    {
        TRY(RESIZE(job, erosion->spans, size_max(2 * count, 1)));
        TRY(RESIZE(job, erosion->ends, size_max(2 * count, 1)));
    }
    erosion->spans[count] = span;
    erosion->ends[count] = end;
    return STATUS_SUCCESS;
}

static Status
tabulate(Job *job, Erosion *erosion, Remainder rest, double start, double end, const double *known,
         int halvings)
{
    double middle = (start + end) / 2, early = (start + middle) / 2, late = (middle + end) / 2;
    ErosionSpan span = fit_span(start, end, known);

    TRY(job_poll(job));
    narrow_to_span(&rest, start, end);

    double areas[] = {known[0], remainder_at(&rest, early), known[1], remainder_at(&rest, late),
                      known[2]};
    double error =
        larger(fabs(span_area(&span, early) - areas[1]), fabs(span_area(&span, late) - areas[3]));

    if (error > RELATIVE_ERROR * fabs(known[2]) + ABSOLUTE_ERROR * erosion->region->area &&
        halvings < MAX_HALVINGS)
    {
        TRY(tabulate(job, erosion, rest, start, middle, areas, halvings + 1));
        return tabulate(job, erosion, rest, middle, end, areas + 2, halvings + 1);
    }
    TRY(append_span(job, erosion, fit_span(start, middle, areas), middle));
    return append_span(job, erosion, fit_span(middle, end, areas + 2), end);
}

/* ---- The table for a lattice ---- */

static Status
count_places_by_span(Job *job, void *context, size_t first, size_t end, double *counts)
{
    const Erosion *erosion = context;
    double limit = erosion->ends[LATTICE_SPANS - 1], b[MAX_PLACES];
    Places places;

    for (size_t tile = first; tile < end; tile++)
    {
        TRY(job_poll(job));
        places_of_tile(erosion->lattice, &erosion->lattice->tiles[tile], &places);
        fill_doubles(b, MAX_PLACES, limit);
        SIMD_SELECT(job_cpu(job), lower_to_boundary)(&places, erosion->region, b);
        for (size_t i = 0; i < places.count; i++)
            counts[(size_t) clamp((b[i] + 2 * erosion->region->tolerance) / limit * LATTICE_SPANS,
                                  0, LATTICE_SPANS - 1)]++;
    }
    return STATUS_SUCCESS;
}

static Status
tabulate_lattice(Job *job, Erosion *erosion, double end)
{
    double *counts;

    erosion->span_count = LATTICE_SPANS;
    TRY(ALLOCATE(job, erosion->ends, LATTICE_SPANS));
    TRY(ALLOCATE_ZEROED(job, erosion->spans, LATTICE_SPANS));
    TRY(ALLOCATE_ZEROED(job, counts, LATTICE_SPANS));
    for (size_t i = 0; i < LATTICE_SPANS; i++)
        erosion->ends[i] = end * (i + 1) / LATTICE_SPANS;
    TRY(parallel_sum(job, erosion->lattice->tile_count, TILES_PER_CHUNK, count_places_by_span,
                     erosion, LATTICE_SPANS, counts));
    for (size_t i = LATTICE_SPANS - 1; i > 0; i--)
        counts[i - 1] += counts[i];
    for (size_t i = 0; i < LATTICE_SPANS; i++)
        erosion->spans[i].constant = erosion->region->area * ratio_or_nan(counts[i], counts[0]);
    job_free(job, counts);
    return STATUS_SUCCESS;
}

/* ---- Erosions ---- */

static Status
tabulate_on_own_lattice(Job *job, Erosion *erosion, double end)
{
    PlaceGrid *lattice;

    job_warn(job,
             "For exact areas, give the region fewer vertices with ST_SimplifyPreserveTopology.",
             "the region has too many vertices (%zu) to erode exactly, so Hanisch's correction "
             "measures its areas on a grid",
             erosion->region->boundary.count);
    TRY(ALLOCATE(job, lattice, 1));
    TRY(place_grid_build_about(job, erosion->region, STAND_IN_PLACES, lattice));
    erosion->lattice = lattice;
    return tabulate_lattice(job, erosion, end);
}

static Status
tabulate_strips(Job *job, Erosion *erosion, double end)
{
    Remainder rest = {.area = erosion->region->area};

    TRY(clearance_strips(job, erosion->region, end, &rest.strips, &rest.count));

    double areas[] = {rest.area, remainder_at(&rest, end / 2), remainder_at(&rest, end)};

    TRY(rest.count > 0 ? tabulate(job, erosion, rest, 0, end, areas, 0)
                       : tabulate_on_own_lattice(job, erosion, end));
    job_free(job, rest.strips);
    return STATUS_SUCCESS;
}

Status
erosion_build(Job *job, const Region *region, const PlaceGrid *lattice, double reach,
              Erosion *erosion)
{
    /* No larger disc fits in the region, even if its radius is rounded up. */
    double widest = smaller(smaller(width_of(region->box), height_of(region->box)) / 2,
                            sqrt(region->area / M_PI)) +
                    2 * region->tolerance;

    *erosion = (Erosion){.region = region, .lattice = lattice, .reach = INFINITY};
    if (region->is_rectangle && lattice == NULL)
        return STATUS_SUCCESS;
    if (reach < widest)
        erosion->reach = reach;
    return lattice != NULL ? tabulate_lattice(job, erosion, smaller(reach, widest))
                           : tabulate_strips(job, erosion, smaller(reach, widest));
}

double
erosion_area(const Erosion *erosion, double d)
{
    Box box = erosion->region->box;

    if (erosion->span_count == 0)
        return larger(width_of(box) - 2 * d, 0) * larger(height_of(box) - 2 * d, 0);

    size_t span = count_below(erosion->ends, erosion->span_count, d);

    return span < erosion->span_count ? larger(span_area(&erosion->spans[span], d), 0) : 0;
}
