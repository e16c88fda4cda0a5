#include "core/numeric/dense.h"

#include "core/base/simd.h"

/* The sums of so many rows by three vectors fill the registers. */
#define TILE_ROWS (VEC_LANES == 8 ? 8 : 4)
#define TILE_VECTORS 3

static inline size_t
vector_start(size_t position)
{
    return position - position % VEC_LANES;
}

double
SIMD_KERNEL(dense_dot)(const double *a, const double *b, size_t count)
{
    Vec sum = {0};

    for (size_t i = 0; i < count; i += VEC_LANES)
        sum = vec_fma(vec_load(a + i), vec_load(b + i), sum);
    return vec_sum(sum);
}

double
SIMD_KERNEL(dense_absolute_sum)(const double *a, size_t count)
{
    Vec sum = {0};

    for (size_t i = 0; i < count; i += VEC_LANES)
        sum += vec_abs(vec_load(a + i));
    return vec_sum(sum);
}

static inline void
subtract(double *from, double multiple, const double *a, size_t first, size_t end)
{
    for (size_t i = first; i < end; i += VEC_LANES)
        vec_store(from + i, vec_fma(vec_splat(-multiple), vec_load(a + i), vec_load(from + i)));
}

void
SIMD_KERNEL(dense_subtract)(double *from, double multiple, const double *a, size_t count)
{
    subtract(from, multiple, a, 0, count);
}

double
SIMD_KERNEL(dense_distances)(const double *x, const double *y, size_t count, double from_x,
                             double from_y, double *distances)
{
    Vec least = vec_splat(INFINITY);
    double result = INFINITY;

    for (size_t i = 0; i < count; i += VEC_LANES)
    {
        Vec dx = vec_load(x + i) - from_x, dy = vec_load(y + i) - from_y;
        Vec distance = vec_sqrt(dx * dx + dy * dy);

        vec_store(distances + i, distance);
        least = vec_min(least, distance);
    }
    for (int lane = 0; lane < VEC_LANES; lane++)
        result = smaller(result, least[lane]);
    return result;
}

/*
 * Takes the rows above out of one or two vectors of row j. The row just above comes last, so that
 * the others need not wait for its square root.
 */
static inline __attribute__((always_inline)) void
eliminate_in_row(const Factor *factor, size_t j, size_t column, size_t vectors)
{
    double *row = factor->entries + j * factor->stride;
    Vec rest[2];

#pragma GCC unroll 2
    for (size_t v = 0; v < vectors; v++)
        rest[v] = vec_load(row + column + v * VEC_LANES);
    for (const double *above = factor->entries; above < row; above += factor->stride)
    {
#pragma GCC unroll 2
        for (size_t v = 0; v < vectors; v++)
            rest[v] =
                vec_fma(-vec_splat(above[j]), vec_load(above + column + v * VEC_LANES), rest[v]);
    }
#pragma GCC unroll 2
    for (size_t v = 0; v < vectors; v++)
        vec_store(row + column + v * VEC_LANES, rest[v]);
}

/* Whole vectors spill into the lower triangle here, and into spent entries of b in the solves. */
bool
SIMD_KERNEL(dense_cholesky)(Factor *factor)
{
    size_t size = factor->size, stride = factor->stride;

    for (size_t j = 0; j < size; j++)
    {
        double *row = factor->entries + j * stride;
        size_t i = vector_start(j);

        for (; i + VEC_LANES < size; i += 2 * (size_t) VEC_LANES)
            eliminate_in_row(factor, j, i, 2);
        if (i < size)
            eliminate_in_row(factor, j, i, 1);
        if (!(row[j] > 0))
            return false;

        double reciprocal = factor->reciprocals[j] = 1 / sqrt(row[j]);

        for (i = vector_start(j); i < size; i += VEC_LANES)
            vec_store(row + i, vec_load(row + i) * reciprocal);
    }
    return true;
}

void
SIMD_KERNEL(dense_forward)(const Factor *factor, size_t first, size_t end, double *b, double *x)
{
    for (size_t j = first; j < end; j++)
    {
        x[j] = b[j] * factor->reciprocals[j];
        subtract(b, x[j], factor->entries + j * factor->stride, vector_start(j + 1), factor->size);
    }
}

void
SIMD_KERNEL(dense_backward)(const Factor *factor, size_t first, size_t end, double *b, double *x)
{
    for (size_t step = first; step < end; step++)
    {
        size_t j = factor->size - 1 - step;

        x[j] = b[j] * factor->reciprocals[j];
        subtract(b, x[j], factor->entries + j * factor->stride, 0, j);
    }
}

/* Takes the panel's solved rows out of the TILE_ROWS rows from `top`. */
static inline void
eliminate_tile(const Factor *factor, size_t top, double *columns)
{
    const double *rows = factor->entries + top * factor->stride;
    Vec sums[TILE_ROWS][TILE_VECTORS] = {0};

    for (size_t j = 0; j < top; j++)
    {
#pragma GCC unroll 8
        for (size_t r = 0; r < TILE_ROWS; r++)
#pragma GCC unroll 3
            for (size_t v = 0; v < TILE_VECTORS; v++)
                sums[r][v] =
                    vec_fma(vec_splat(rows[r * factor->stride + j]),
                            vec_load(columns + j * PANEL_WIDTH + v * VEC_LANES), sums[r][v]);
    }
#pragma GCC unroll 8
    for (size_t r = 0; r < TILE_ROWS; r++)
#pragma GCC unroll 3
        for (size_t v = 0; v < TILE_VECTORS; v++)
        {
            double *target = columns + (top + r) * PANEL_WIDTH + v * VEC_LANES;

            vec_store(target, vec_load(target) - sums[r][v]);
        }
}

void
SIMD_KERNEL(dense_forward_panel)(const Factor *factor, size_t first, size_t end, double *panel,
                                 double *squares)
{
    for (size_t top = first; top < end; top += TILE_ROWS)
    {
        for (size_t c = 0; c < PANEL_WIDTH; c += (size_t) TILE_VECTORS * VEC_LANES)
            eliminate_tile(factor, top, panel + c);
        for (size_t i = top; i < top + TILE_ROWS; i++)
            for (size_t c = 0; c < PANEL_WIDTH; c += VEC_LANES)
            {
                Vec x = vec_load(panel + i * PANEL_WIDTH + c);

                for (size_t j = top; j < i; j++)
                    x = vec_fma(vec_splat(-factor->entries[i * factor->stride + j]),
                                vec_load(panel + j * PANEL_WIDTH + c), x);
                x *= factor->reciprocals[i];
                vec_store(panel + i * PANEL_WIDTH + c, x);
                vec_store(squares + c, vec_fma(x, x, vec_load(squares + c)));
            }
    }
}

bool
SIMD_KERNEL(dense_cholesky_corner)(Factor *factor, size_t left, double *panel)
{
    size_t stride = factor->stride, end = size_min(left + PANEL_WIDTH, factor->size);
    double *entries = factor->entries;

    for (size_t i = left; i < end; i++)
    {
        size_t top = i - i % TILE_ROWS;
        double *row = panel + i * PANEL_WIDTH;

        for (size_t c = 0; i == top && c < PANEL_WIDTH; c += (size_t) TILE_VECTORS * VEC_LANES)
            eliminate_tile(factor, top, panel + c);
        for (size_t j = top; j < i; j++)
            subtract(row, entries[i * stride + j], panel + j * PANEL_WIDTH, 0, PANEL_WIDTH);
        if (!(row[i - left] > 0))
            return false;
        factor->reciprocals[i] = 1 / sqrt(row[i - left]);
        for (size_t j = i; j < end; j++)
            entries[i * stride + j] = entries[j * stride + i] = row[j - left] *=
                factor->reciprocals[i];
    }
    return true;
}
