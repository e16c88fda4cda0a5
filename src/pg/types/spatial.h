/* Regions and rasters as arguments and results: the one place where such input is checked. */
#ifndef PG_TYPES_SPATIAL_H
#define PG_TYPES_SPATIAL_H

#include "pg/postgis/lonlat.h"
#include "pg/postgis/polygons.h"

#include "core/raster/raster.h"

/* The canonical form of any polygonal geometry, in its own coordinates. Parts that share an edge
 * are joined. */
Shape polygons_from_geometry(Call *call, Datum geometry, const char *what);

/* Any geometry, fit for features_build unless it is empty. Its polygons may overlap. */
Shape features_from_geometry(Call *call, Datum geometry, const char *what);

/* A shape from one of those two on the plane of a region, which `owner` names. The SRIDs must
 * agree, unless the shape is empty. */
Shape shape_beside(Call *call, const Shape *shape, const char *what, const Region *region,
                   const char *owner);

/* The shape is on a plane already. */
const Region *region_from_shape(Call *call, const Shape *canonical);

/* The outline is in the user's coordinates, which are planar if the projection is NULL. */
const Region *region_on_plane(Call *call, const Shape *outline, const Projection *projection);

/* The same, but it may be a sliver, so no pattern may be made in it. */
const Region *area_on_plane(Call *call, const Shape *outline, const Projection *projection);

/* As region_on_plane, on a plane of its own. */
const Region *region_from_outline(Call *call, const Shape *outline);

/* A region as the user gave it, its reference system checked too. NULL is an error. */
const Region *region_from_geometry(Call *call, Datum geometry);
const Region *arg_region(Call *call, const char *name);

/* The argument `region`, which is given, on the plane of another, which `owner` names. */
const Region *arg_region_beside(Call *call, const Region *other, const char *owner);

/* Raises an error if the region holds points and the points do not. */
void check_argument_order(Call *call, const Shape *points, Datum region);

__attribute__((noreturn)) void raise_null_region(void);

/* A band of a raster, which must not be NULL. Bands outside the database are read in. */
RasterBand raster_band_from_datum(Call *call, Datum raster, int band);

/* Its first band, to be read at places on the plane of a region, which `owner` names. */
RasterBand arg_band_over(Call *call, const char *name, const Region *region, const char *owner);

/* Without fetching its pixels. */
RasterFrame raster_frame(Datum raster);

/* The grid that the arguments pixel_size and align ask for. */
PixelGrid arg_pixel_grid(Call *call, const Region *region);

/* Frees the raster's bands on the way. */
Datum return_raster(Call *call, Raster *raster);

#endif
