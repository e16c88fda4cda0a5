#include "core/trend/trend.h"

#include <float.h>
#include <string.h>

#include "core/base/simd.h"

static void
add_multiple(double *sums, double factor, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i += VEC_LANES)
        vec_store(sums + i, vec_load(sums + i) + factor * vec_load(values + i));
}

static double
dot_product(const double *a, const double *b, size_t count)
{
    Vec sum = {0};

    for (size_t i = 0; i < count; i += VEC_LANES)
        sum += vec_load(a + i) * vec_load(b + i);
    return vec_sum(sum);
}

static bool
all_zero(const double *values, size_t count)
{
    int64_t any = 0;

    for (size_t i = 0; any == 0 && i < count; i += 8 * (size_t) VEC_LANES)
    {
        VecBits bits = {0};

        for (size_t j = i; j < size_min(i + 8 * (size_t) VEC_LANES, count); j += VEC_LANES)
            bits |= (VecBits) vec_abs(vec_load(values + j));
        for (int lane = 0; lane < VEC_LANES; lane++)
            any |= bits[lane];
    }
    return any == 0;
}

static bool
all_finite(const double *values, size_t count)
{
    VecBits flawed = {0};
    int64_t any = 0;

    for (size_t i = 0; i < count; i += VEC_LANES)
        flawed |= (VecBits) vec_abs(vec_load(values + i) * 0);
    for (int lane = 0; lane < VEC_LANES; lane++)
        any |= flawed[lane];
    return any == 0;
}

bool
SIMD_KERNEL(evaluate_basis)(const Basis *basis, Batch *batch)
{
    size_t count = batch->count;
    bool finite = true;

    for (size_t a = 0; a < basis->atom_count; a++)
    {
        double *values = batch->atoms[a];
        double centre = basis->atoms[a].centre, per_unit = 1 / basis->atoms[a].scale;

        if (batch->atom_is_zero[a])
            continue;
        finite &= all_finite(values, count);
        for (size_t i = 0; i < count; i += VEC_LANES)
            vec_store(values + i, (vec_load(values + i) - centre) * per_unit);
    }
    for (size_t i = 0; i < count; i += VEC_LANES)
        vec_store(batch->monomials[0] + i, vec_splat(1));
    for (size_t m = 1; m < basis->monomial_count; m++)
    {
        Monomial factors = basis->monomials[m];
        const double *parent = batch->monomials[factors.parent], *atom = batch->atoms[factors.atom];
        double *product = batch->monomials[m];

        if (set_row_zero(product, &batch->monomial_is_zero[m],
                         finite && (batch->monomial_is_zero[factors.parent] ||
                                    batch->atom_is_zero[factors.atom])))
            continue;
        for (size_t i = 0; i < count; i += VEC_LANES)
            vec_store(product + i, vec_load(parent + i) * vec_load(atom + i));
    }
    for (size_t k = 0; k < basis->count; k++)
    {
        const double *coefficients = basis->in_monomials + k * basis->monomial_count;
        double *values = batch->design[DESIGN_FIRST_FUNCTION + k];

        set_row_zero(values, &batch->function_is_zero[k], true);
        for (size_t i = basis->first_used[k]; i < basis->first_used[k + 1]; i++)
        {
            size_t m = basis->used[i];

            if (batch->monomial_is_zero[m])
                continue;
            add_multiple(values, coefficients[m], batch->monomials[m], count);
            batch->function_is_zero[k] = false;
        }
    }
    return finite;
}

void
SIMD_KERNEL(weighted_intensity)(BatchRow *design, size_t count, const double *coefficients,
                                size_t functions, double *result)
{
    BatchRow exponents;

    memcpy(exponents, design[DESIGN_OFFSET], sizeof exponents);
    for (size_t k = 0; k < functions; k++)
        add_multiple(exponents, coefficients[k], design[DESIGN_FIRST_FUNCTION + k], count);
    for (size_t i = 0; i < count; i += VEC_LANES)
    {
        Vec exponent = vec_load(exponents + i), offset = vec_load(design[DESIGN_OFFSET] + i);

        /* vec_exp is finite for any argument, which would hide an overflow or a NaN. */
        Vec intensity = vec_if_less(exponent, vec_splat(709), vec_exp(exponent), vec_splat(NAN));
        Vec zero = {0}, weight = vec_if_less(offset, vec_splat(-DBL_MAX), zero,
                                             vec_load(design[DESIGN_WEIGHT] + i));

        vec_store(result + i, vec_if_less(zero, weight, weight * intensity + exponent * 0, zero));
    }
}

void
SIMD_KERNEL(add_moments)(BatchRow *design, size_t count, const double *masses, size_t functions,
                         bool with_pairs, double *sums)
{
    BatchRow *values = design + DESIGN_FIRST_FUNCTION;
    size_t present[MAX_MOMENT_FUNCTIONS], present_count = 0;
    BatchRow products;
    Vec total = {0};

    for (size_t i = 0; i < count; i += VEC_LANES)
        total += vec_load(masses + i);
    sums[0] += vec_sum(total);
    for (size_t k = 0; k < functions; k++)
    {
        double *pairs = sums + 1 + functions + k * (k + 1) / 2 * with_pairs;
        Vec sum = {0};

        /* In a batch, the functions of most levels of a factor are. */
        if (all_zero(values[k], count))
            continue;
        present[present_count++] = k;
        for (size_t i = 0; i < count; i += VEC_LANES)
        {
            Vec product = vec_load(masses + i) * vec_load(values[k] + i);

            vec_store(products + i, product);
            sum += product;
        }
        sums[1 + k] += vec_sum(sum);
        for (size_t j = 0; with_pairs && j < present_count; j++)
            pairs[present[j]] += dot_product(products, values[present[j]], count);
    }
}
