/* Regions and rasters as arguments and results: the one place where such input is checked. */
#ifndef PG_SPATIAL_H
#define PG_SPATIAL_H

#include "pg/call.h"

#include "core/geometry/raster.h"

/* `what` and `other` are subjects, as in "the tiles" and "the pattern". */
void check_same_srid(const char *what, int32 srid, const char *other, int32 other_srid);

/* Refuses longitude and latitude, and warns of a projection that distorts this box. */
void check_reference_system(Call *call, int32 srid, Box box);

bool polygons_are_valid(const Shape *polygons);

/* The canonical form of any polygonal geometry. Parts that share an edge are joined. */
Shape polygons_from_geometry(Call *call, Datum geometry, const char *what);

/* Any geometry, fit for features_build unless it is empty. Its polygons may overlap. */
Shape features_from_geometry(Call *call, Datum geometry, const char *what);

const Region *region_from_shape(Call *call, const Shape *canonical);

/* A region as the user gave it, its reference system checked too. NULL is an error. */
const Region *region_from_geometry(Call *call, Datum geometry);
const Region *arg_region(Call *call, const char *name);

/* Raises an error if the region holds points and the points do not. */
void check_argument_order(Call *call, const Shape *points, Datum region);

__attribute__((noreturn)) void raise_null_region(void);

/* A band of a raster, which must not be NULL. Bands outside the database are read in. */
RasterBand raster_band_from_datum(Call *call, Datum raster, int band);

/* The grid that the arguments pixel_size and align ask for. */
PixelGrid arg_pixel_grid(Call *call, const Region *region);

/* Frees the raster's bands on the way. */
Datum return_raster(Call *call, Raster *raster);

#endif
