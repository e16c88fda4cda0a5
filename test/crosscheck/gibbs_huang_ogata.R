# At the maximum likelihood, the sufficient statistics are expected to be as observed. spatstat's
# rmh gives their mean and covariance at our estimates, with the points in the border held fixed.
source("test/crosscheck/support/helpers.R")

set.seed(1)
X <- swedishpines
r <- 7.5
interior <- erosion(Window(X), r)
border <- X[setminus.owin(Window(X), interior)]

# The pairs within the border are the same in every pattern.
statistics <- function(Y) c(npoints(Y), sum(dist(coords(Y)) <= r))

# How far the observed statistics are from their mean, in standard deviations.
misfit <- function(arguments) {
  theta <- query("SELECT estimate FROM pp_coef(pp_fit(", sql_pattern(X), ", '1', NULL, pp_strauss(",
                 r, "), ", arguments, "))")$estimate
  model <- rmhmodel(cif = "strauss", w = Window(X),
                    par = list(beta = exp(theta[1]), gamma = exp(theta[2]), r = r))
  chain <- rmh(model, start = list(n.start = 50), verbose = FALSE,
               control = list(nrep = 4e5, nsave = 1000, nburn = 1e4, p = 0, expand = 1,
                              periodic = FALSE, x.cond = border))
  simulated <- t(sapply(attr(chain, "saved"), statistics))
  sqrt(mahalanobis(statistics(X), colMeans(simulated), cov(simulated)))
}

# The step's simulations leave about 0.07, these as much, and one step does not go all the way.
before <- misfit("'mpl'")
after <- misfit("'huang-ogata', 1")
cat("# the misfit goes from", before, "to", after, "\n")
check("Huang-Ogata nearly solves the likelihood equations", after < 0.25, after)
check("and comes closer than the pseudolikelihood", after < before, c(before, after))
