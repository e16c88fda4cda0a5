/*
 * What a Gibbs fit lays over the quadrature of its trend: a border to keep out of, further cuts,
 * and the functions that follow the basis in each design.
 *
 * Those functions jump or bend around every point, so Gauss rules of a high order gain nothing.
 * Lines instead stand close together all over the region, and each level halves their spacing.
 */
#ifndef CORE_TREND_OVERLAY_H
#define CORE_TREND_OVERLAY_H

#include "core/geometry/cuts.h"
#include "core/trend/trend.h"

typedef struct Overlay Overlay;

struct Overlay
{
    double border;
    double spacing; /* of the lines at level 0 */
    bool stepped;   /* the functions take few values, and one node will do between two cuts */

    /* Adds and merges cuts along a horizontal line. Both run on any thread. */
    Status (*cut)(Job *job, const Overlay *overlay, const ScanLine *line, double spacing,
                  Cuts *cuts);

    /* Completes a batch that the trend has evaluated. It may change weights and offsets. */
    Status (*evaluate)(Job *job, const Overlay *overlay, Batch *batch);
};

/*
 * Adds cuts from `from` to `to`, about `spacing` apart. Their steps are uneven, so that they cannot
 * fall in with a grid on which the coordinates were rounded. Each `phase` gives other ones.
 */
static inline Status
cuts_add_unevenly(Job *job, Cuts *cuts, double from, double to, double spacing, double phase)
{
    const double golden = 0.6180339887498949;
    size_t count = (size_t) smaller(ceil((to - from) / spacing), 0x1p52);

    for (size_t i = 1; i < count; i++)
    {
        phase += golden;
        phase -= floor(phase);
        TRY(cuts_add(job, cuts, from + (i + (phase - 0.5) / 2) * (to - from) / count));
    }
    return STATUS_SUCCESS;
}

#endif
