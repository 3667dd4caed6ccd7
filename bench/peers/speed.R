# Rscript speed.R JOB FILE: prints the median milliseconds of a warm run, then its results.
suppressMessages({ library(tseries); library(Rsolnp) })
arguments <- commandArgs(TRUE)
y <- scan(arguments[2], quiet = TRUE)

recursive <- function(x, beta) as.numeric(stats::filter(x, beta, "recursive"))
logistic <- function(p, n) plogis(p[5] / (1 - p[5]) * ((1:n) / n - p[6]))

# p is omega, alpha, beta, shift, eta, location. The first variance is the first square.
variances <- function(p, y) {
  n <- length(y)
  recursive(c(y[1]^2, (p[1] + p[4] * logistic(p, n))[-1] + p[2] * y[-n]^2), p[3])
}

one_transition <- function(y, start) {
  loss <- function(p) { h <- variances(p, y); if (any(h <= 0)) 1e10 else sum(log(h) + y^2 / h) / 2 }
  solnp(start, loss, LB = c(1e-8, 0, 0, -1, 0.01, 0), UB = c(10, 1, 1, 10, 100 / 101, 1),
        control = list(trace = 0))$pars
}

# The LM and robust LM statistics of one transition against two.
lm_tests <- function(p, y) {
  n <- length(y); time <- (1:n) / n; h <- variances(p, y); G <- logistic(p, n)
  scores <- function(v) apply(v, 2, function(x) recursive(c(0, x[-1]), p[3])) / h
  null <- qr(scores(cbind(1, c(0, y[-n]^2), c(0, h[-n]), G, G * (1 - G), G * (1 - G) * time)))
  e <- qr.resid(null, y^2 / h - 1)
  w <- qr.resid(null, scores(cbind(time, time^2, time^3)))
  c(n * sum(qr.fitted(qr(w), e)^2) / sum(e^2), sum(qr.fitted(qr(w * e), rep(1, n))^2))
}

truth <- c(0.005, 0.05, 0.8, 0.015, 10 / 11, 0.5)
draw <- function(n) {
  level <- truth[1] + truth[4] * logistic(truth, n)
  level <- c(rep(level[1], 200), level)
  z <- rnorm(n + 200); x <- numeric(n + 200); h <- level[1] / 0.15
  for (t in 2:(n + 200)) { h <- level[t] + truth[2] * x[t - 1]^2 + truth[3] * h; x[t] <- sqrt(h) * z[t] }
  x[-(1:200)]
}

milliseconds <- function(run, times) {
  run()
  median(replicate(times, { start <- Sys.time(); run(); 1000 * as.numeric(Sys.time() - start, units = "secs") }))
}

set.seed(1)
result <- switch(arguments[1],
  garch = {
    run <- function() coef(garch(y, trace = FALSE))
    c(milliseconds(run, 101), run())
  },
  transition = {
    run <- function() one_transition(y, c(0.1 * var(y), 0.1, 0.8, 0.1 * var(y), 0.9, 0.5))
    c(milliseconds(run, 9), run())
  },
  replication = {
    test <- function(x) lm_tests(one_transition(x, truth), x)
    c(milliseconds(function() for (i in 1:20) test(draw(length(y))), 3) / 20, test(y))
  })
cat(format(result, digits = 15))
