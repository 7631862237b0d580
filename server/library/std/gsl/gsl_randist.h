// The GNU Scientific Library's common distributions.
#pragma once
#include <gsl/gsl_rng.h>
#include <math.h>

// These are draw for draw as GSL's.

inline unsigned gsl_ran_bernoulli(const gsl_rng* r, double p) { return gsl_rng_uniform(r) < p; }
inline double gsl_ran_exponential(const gsl_rng* r, double mean) { return -mean * log1p(-gsl_rng_uniform(r)); }
inline double gsl_ran_rayleigh(const gsl_rng* r, double sigma) { return sigma * sqrt(-2 * log(gsl_rng_uniform_pos(r))); }
inline double gsl_ran_weibull(const gsl_rng* r, double scale, double shape) {
  return scale * pow(-log(gsl_rng_uniform_pos(r)), 1 / shape);
}
inline double gsl_ran_pareto(const gsl_rng* r, double shape, double least) {
  return least * pow(gsl_rng_uniform_pos(r), -1 / shape);
}

inline double gsl_ran_flat(const gsl_rng* r, double low, double high) {
  double fraction = gsl_rng_uniform(r);
  return low * (1 - fraction) + high * fraction;
}

inline unsigned gsl_ran_geometric(const gsl_rng* r, double p) {
  double fraction = gsl_rng_uniform_pos(r);
  return p == 1 ? 1 : (unsigned)(log(fraction) / log(1 - p) + 1);
}

// Marsaglia's polar method.
inline double gsl_ran_gaussian(const gsl_rng* r, double sigma) {
  for (;;) {
    double x = 2 * gsl_rng_uniform_pos(r) - 1;
    double y = 2 * gsl_rng_uniform_pos(r) - 1;
    double square = x * x + y * y;
    if (square <= 1 && square != 0) return sigma * y * sqrt(-2 * log(square) / square);
  }
}
inline double gsl_ran_ugaussian(const gsl_rng* r) { return gsl_ran_gaussian(r, 1); }

inline void gsl_ran_shuffle(const gsl_rng* r, void* base, size_t count, size_t size) {
  for (; count > 1; --count) {
    char* last = (char*)base + (count - 1) * size;
    char* chosen = (char*)base + gsl_rng_uniform_int(r, count) * size;
    for (size_t i = 0; i != size; ++i) std::swap(last[i], chosen[i]);
  }
}

// These have GSL's distributions, but not its draws.

inline double gsl_ran_gaussian_ziggurat(const gsl_rng* r, double sigma) { return gsl_ran_gaussian(r, sigma); }
inline double gsl_ran_lognormal(const gsl_rng* r, double zeta, double sigma) { return exp(zeta + gsl_ran_gaussian(r, sigma)); }

// Marsaglia and Tsang's method.
inline double gsl_ran_gamma(const gsl_rng* r, double shape, double scale) {
  if (shape < 1) return gsl_ran_gamma(r, shape + 1, scale * pow(gsl_rng_uniform_pos(r), 1 / shape));
  for (double d = shape - 1.0 / 3;;) {
    double x = gsl_ran_ugaussian(r);
    double v = pow(1 + x / sqrt(9 * d), 3);
    if (v > 0 && log(gsl_rng_uniform_pos(r)) < x * x / 2 + d * (1 - v + log(v))) return scale * d * v;
  }
}

inline double gsl_ran_erlang(const gsl_rng* r, double scale, double shape) { return gsl_ran_gamma(r, shape, scale); }
inline double gsl_ran_chisq(const gsl_rng* r, double degrees) { return gsl_ran_gamma(r, degrees / 2, 2); }
inline unsigned gsl_ran_poisson(const gsl_rng* r, double mean) { return std::poisson_distribution<unsigned>(mean)(r->engine); }
inline unsigned gsl_ran_binomial(const gsl_rng* r, double p, unsigned trials) {
  return std::binomial_distribution<unsigned>(trials, p)(r->engine);
}

inline double gsl_ran_beta(const gsl_rng* r, double a, double b) {
  double share = gsl_ran_gamma(r, a, 1);
  return share / (share + gsl_ran_gamma(r, b, 1));
}

struct gsl_ran_discrete_t {
  mutable std::discrete_distribution<size_t> distribution;
};
inline gsl_ran_discrete_t* gsl_ran_discrete_preproc(size_t count, const double* weights) {
  return new gsl_ran_discrete_t{std::discrete_distribution<size_t>(weights, weights + count)};
}
inline size_t gsl_ran_discrete(const gsl_rng* r, const gsl_ran_discrete_t* table) { return table->distribution(r->engine); }
inline void gsl_ran_discrete_free(gsl_ran_discrete_t* table) { delete table; }
