# The summary functions of types and marks against spatstat, where its estimators are ours.
source("test/crosscheck/support/helpers.R")

ours <- function(call, X, r) {
  query("SELECT estimate FROM (SELECT ", sql_pattern(X), " AS p, ", sql_array(r), " AS d) s, ", call)$estimate
}
r <- (0:40) / 50 / pi

theirs <- alltypes(lansing, "L", r = r, correction = "isotropic")
check_close("L for all pairs of lansing's types",
            matrix(ours("pp_all_types(p, r => d)", lansing, r), 41)[-1, ],
            sapply(theirs$fns, function(f) f$iso)[-1, ], relative = 1e-7)

k_of <- function(type) Kest(split(amacrine)[[type]], r = r, correction = "isotropic")$iso
check_close("the difference of K functions", ours("pp_k_difference(p, 'on', 'off', r => d)", amacrine, r),
            k_of("on") - k_of("off"), absolute = 1e-12)

on <- marks(amacrine) == "on"
lambda <- function(i) density(amacrine[i], 0.2, at = "points")
check_close("the cross-type inhomogeneous K",
            ours("pp_k_inhom(p, sigma => 0.2, r => d, from_type => 'on', to_type => 'off', renormalise => false)",
                 amacrine, r),
            Kcross.inhom(amacrine, "on", "off", lambda(on), lambda(!on), r = r, correction = "isotropic")$iso,
            relative = 2e-3)

# spatstat divides by n^2 where we, as for K itself, divide by n (n - 1).
n <- npoints(longleaf)
check_close("the mark-weighted K", ours("pp_k_mark(p, r => d)", longleaf, 100 * r),
            Kmark(longleaf, r = 100 * r, correction = "isotropic")$iso * n / (n - 1), relative = 1e-7)

# Told to use our kernel, whose standard deviation is h / sqrt(5), it still bins the distances.
r <- (0:512) / 10
check_close("the mark correlation", ours("pp_mark_correlation(p, r => d, bandwidth => 2)", longleaf, r)[20:480],
            markcorr(longleaf, r = r, correction = "isotropic", kernel = "epanechnikov",
                     bw = 2 / sqrt(5))$iso[20:480], absolute = 0.01)
