/* The options of a kernel estimate, as arguments. */
#ifndef PG_INTENSITY_H
#define PG_INTENSITY_H

#include "pg/call.h"

#include "core/intensity/density.h"

/* Without the weights, which come with the points. */
DensityOptions arg_density_options(Call *call);

#endif
