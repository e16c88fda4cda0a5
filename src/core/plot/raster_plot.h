/* Pictures of rasters. */
#ifndef CORE_PLOT_RASTER_PLOT_H
#define CORE_PLOT_RASTER_PLOT_H

#include "core/plot/map.h"
#include "core/plot/palette.h"
#include "core/raster/raster.h"

#define COLOUR_BAR_ROOM 130

/* A view of the first band. */
RasterBand band_of_raster(const Raster *raster);

/* The pixels, and a colour bar right of the panel. Values of both signs make it diverge. */
Status draw_band(Markup *out, const Panel *panel, const RasterBand *band, Ramp ramp,
                 const char *units);

/* The region, whose outline is drawn, the units of the values and the title may be NULL. */
Status plot_band(Markup *out, const RasterBand *band, const Region *region, const Ground *ground,
                 const char *units, const char *title);

#endif
