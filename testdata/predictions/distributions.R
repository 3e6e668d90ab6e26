# Rscript distributions.R > distributions.csv
area <- function(f, cuts) sum(mapply(function(a, b) integrate(f, a, b, rel.tol = 1e-11)$value, head(cuts, -1), cuts[-1]))
row <- function(kind, y, lpd, p, mean, sd, q, crps)
  cat(kind, sprintf("%.13g", c(y, lpd, p(y), mean, sd, q, crps)), sep = c(rep(",", 8), "\n"))
continuous <- function(kind, ys, d, p, lower = -Inf) {
  mean <- area(function(x) x * d(x), c(lower, 1, Inf))
  sd <- sqrt(area(function(x) x^2 * d(x), c(lower, 1, Inf)) - mean^2)
  q <- sapply(c(0.05, 0.9), function(level)
    if (p(lower) >= level) lower else uniroot(function(x) p(x) - level, c(-99, 99), tol = 1e-14)$root)
  for (y in ys) row(kind, y, log(if (y == lower) p(y) else d(y)), p, mean, sd, q,
    area(function(x) (1 - p(x))^2, c(y, y + 50, Inf)) + if (y == lower) 0 else area(function(x) p(x)^2, c(lower, y)))
}
discrete <- function(kind, ys, d) {
  k <- 0:20000
  cdf <- cumsum(d(k))
  mean <- sum(k * d(k))
  for (y in ys) row(kind, y, log(d(y)), function(y) cdf[y + 1], mean, sqrt(sum((k - mean)^2 * d(k))),
    sapply(c(0.05, 0.9), function(level) k[cdf >= level][1]), sum((cdf - (k >= y))^2))
}
cat("kind,y,lpd,cdf,mean,sd,q05,q90,crps\n")
continuous("normal", c(2.2, -20), function(x) dnorm(x, 1, 2), function(x) pnorm(x, 1, 2))
continuous("t", c(2.2, -20), function(x) dt((x - 1) / 2, 3.5) / 2, function(x) pt((x - 1) / 2, 3.5))
continuous("log-normal", c(0.3, 40), function(x) dlnorm(x, 1, 0.8), function(x) plnorm(x, 1, 0.8), 0)
continuous("censored", c(0, 3), function(x) dnorm(x, 1, 2), function(x) (x >= 0) * pnorm(x, 1, 2), 0)
continuous("mixture", c(0, 6.1), function(x) 0.3 * dnorm(x, 6, 0.2) + 0.7 * dt((x - 1) / 2, 3.5) / 2,
  function(x) 0.3 * pnorm(x, 6, 0.2) + 0.7 * pt((x - 1) / 2, 3.5))
discrete("poisson", c(0, 4, 60), function(k) dpois(k, 3.2))
discrete("negative-binomial", c(0, 4, 60), function(k) dnbinom(k, mu = 3.2, size = 3.2^2 / (25 - 3.2)))
discrete("rounded", c(0, 4), function(k) pnorm(k + 0.5, 1, 2) - (k > 0) * pnorm(k - 0.5, 1, 2))
discrete("classes", c(0, 2), function(k) ifelse(k < 3, c(0.2, 0.5, 0.3)[k + 1], 0))
discrete("count-mixture", c(4, 700), function(k) 0.4 * dpois(k, 3.2) + 0.6 * dnbinom(k, mu = 500, size = 500^2 / (200^2 - 500)))
