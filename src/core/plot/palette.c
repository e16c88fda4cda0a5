#include "core/plot/palette.h"

#include "core/base/numeric.h"

#define RAMP_STOPS 9

/* Okabe and Ito (2008), without the yellow, which is faint on white. */
uint32_t
category_colour(size_t category)
{
    static const uint32_t colours[CATEGORY_COLOURS] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                                       0xE69F00, 0x56B4E9, 0x000000};

    return category < MAX_CATEGORIES ? colours[category % CATEGORY_COLOURS] : GREY;
}

/* Viridis (van der Walt and Smith), and ColorBrewer's RdBu and Blues (Brewer). */
uint32_t
ramp_colour(Ramp ramp, double share)
{
    static const uint32_t stops[][RAMP_STOPS] = {
        {0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21908C, 0x27AD81, 0x5DC863, 0xAADC32, 0xFDE725},
        {0x2166AC, 0x4393C3, 0x92C5DE, 0xD1E5F0, 0xF7F7F7, 0xFDDBC7, 0xF4A582, 0xD6604D, 0xB2182B},
        {0xF7FBFF, 0xEAF3FB, 0xDEEBF7, 0xD2E3F3, 0xC6DBEF, 0xB2D2E8, 0x9ECAE1, 0x84BCDB, 0x6BAED6}};
    double place = clamp(share, 0, 1) * (RAMP_STOPS - 1);
    size_t below = size_min((size_t) place, RAMP_STOPS - 2);
    uint32_t colour = 0;

    for (int shift = 0; shift < 24; shift += 8)
    {
        double from = stops[ramp][below] >> shift & 0xFF,
               to = stops[ramp][below + 1] >> shift & 0xFF;

        colour |= (uint32_t) lround(from + (place - below) * (to - from)) << shift;
    }
    return colour;
}
