# fGarch's estimates for the models that it shares with volspec, as recorded in
# test/models/peers.test.ts. Run: VOLSPEC_DATA=folder Rscript bench/peers/accuracy.R
suppressMessages(library(fGarch))

returns <- function(file) read.csv(file.path(Sys.getenv("VOLSPEC_DATA"), file))[[1]]

report <- function(label, file, formula, ...) {
  fitted <- suppressWarnings(garchFit(formula, data = returns(file), trace = FALSE, ...))
  estimates <- paste(names(coef(fitted)), signif(coef(fitted), 7), sep = ": ", collapse = ", ")
  cat(sprintf("%s, %s: %.6f { %s }\n", label, file, -fitted@fit$llh, estimates))
}

report("GARCH(1,1)", "dem-gbp.csv", ~ garch(1, 1))
report("GARCH(1,1), t", "nikkei.csv", ~ garch(1, 1), cond.dist = "std")
report("GARCH(1,1), skewed t", "nikkei.csv", ~ garch(1, 1), cond.dist = "sstd")
report("GARCH(1,1), GED", "dem-gbp.csv", ~ garch(1, 1), cond.dist = "ged")
report("ARCH(3)", "dem-gbp.csv", ~ garch(3, 0))
report("GARCH(1,2)", "dem-gbp.csv", ~ garch(1, 2))
report("AR(1)-GARCH(1,1)", "dem-gbp.csv", ~ arma(1, 0) + garch(1, 1))
report("GJR", "nikkei.csv", ~ aparch(1, 1), delta = 2, include.delta = FALSE)
report("TGARCH", "nikkei.csv", ~ aparch(1, 1), delta = 1, include.delta = FALSE)
report("APARCH", "nikkei.csv", ~ aparch(1, 1))
