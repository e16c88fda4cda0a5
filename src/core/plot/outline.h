/* The boundary of a region in a picture, of bounded size however many vertices it has. */
#ifndef CORE_PLOT_OUTLINE_H
#define CORE_PLOT_OUTLINE_H

#include "core/geometry/region.h"
#include "core/plot/axes.h"

/* The fill is an SVG paint. A boundary that has to be drawn as an image gets none. */
Status draw_outline(Markup *out, const Panel *panel, const Region *region, const char *fill);

#endif
