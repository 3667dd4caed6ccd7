"""python3 speed.py FILE: the median milliseconds of a switching AR(1) fit, and its log-likelihood."""
import statistics
import sys
import timeit

import numpy
from statsmodels.tsa.regime_switching.markov_regression import MarkovRegression

y = numpy.loadtxt(sys.argv[1])


def run():
    model = MarkovRegression(y[1:], 2, exog=y[:-1], switching_exog=False, switching_variance=True)
    result = model.fit(cov_type="robust")
    return result.llf, result.bse


log_likelihood, _ = run()
print(1000 * statistics.median(timeit.repeat(run, number=1, repeat=7)), log_likelihood)
