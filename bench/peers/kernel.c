/* kernel FILE OMEGA ALPHA BETA: nanoseconds per observation of a hand-written GARCH(1,1) value,
   gradient and Hessian, then the log-likelihood and the Hessian's last entry. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double y[100000];

__attribute__((noinline)) static void pass(int n, double start, const double *p, double *out) {
  double square = start, h = start, d[3] = {0}, e[3] = {0}, sum[10] = {0}, product = 1;
  for (int t = 0; t < n; t++) {
    /* d holds dh/dp, and e its derivative in beta. The other second derivatives are zero. */
    e[0] = d[0] + p[2] * e[0], e[1] = d[1] + p[2] * e[1], e[2] = 2 * d[2] + p[2] * e[2];
    d[0] = 1 + p[2] * d[0], d[1] = square + p[2] * d[1], d[2] = h + p[2] * d[2];
    h = p[0] + p[1] * square + p[2] * h;
    square = y[t] * y[t];
    double inverse = 1 / h, ratio = square * inverse;
    double slope = (ratio - 1) * inverse, bend = (1 - 2 * ratio) * inverse * inverse;
    sum[0] -= ratio, product *= h;
    if (product < 1e-100 || product > 1e100) sum[0] -= log(product), product = 1;
    sum[1] += slope * d[0], sum[2] += slope * d[1], sum[3] += slope * d[2];
    sum[4] += bend * d[0] * d[0], sum[5] += bend * d[1] * d[0], sum[6] += bend * d[1] * d[1];
    sum[7] += bend * d[2] * d[0] + slope * e[0];
    sum[8] += bend * d[2] * d[1] + slope * e[1];
    sum[9] += bend * d[2] * d[2] + slope * e[2];
  }
  sum[0] -= log(product) + n * log(2 * M_PI);
  for (int k = 0; k < 10; k++) out[k] = sum[k] / 2;
}

static int ascending(const void *a, const void *b) {
  return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b);
}

int main(int count, char **arguments) {
  if (count != 5) return 2;
  FILE *file = fopen(arguments[1], "r");
  double p[3] = {atof(arguments[2]), atof(arguments[3]), atof(arguments[4])};
  double squares = 0, out[10], times[1001];
  int n = 0;
  for (; n < 100000 && fscanf(file, "%lf", &y[n]) == 1; n++) squares += y[n] * y[n];
  for (int run = 0; run < 1001; run++) {
    struct timespec from, to;
    clock_gettime(CLOCK_MONOTONIC, &from);
    pass(n, squares / n, p, out);
    clock_gettime(CLOCK_MONOTONIC, &to);
    times[run] = (1e9 * (to.tv_sec - from.tv_sec) + to.tv_nsec - from.tv_nsec) / n;
  }
  qsort(times, 1001, sizeof(double), ascending);
  printf("%f %.10f %.10f", times[500], out[0], out[9]);
}
