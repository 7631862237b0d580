// The GNU Scientific Library's cumulative distribution functions, for the normal and the exponential distribution.
#pragma once
#include <math.h>

inline double gsl_cdf_ugaussian_Q(double x) { return erfc(x / sqrt(2.0)) / 2; }
inline double gsl_cdf_ugaussian_P(double x) { return gsl_cdf_ugaussian_Q(-x); }
inline double gsl_cdf_gaussian_P(double x, double sigma) { return gsl_cdf_ugaussian_P(x / sigma); }
inline double gsl_cdf_gaussian_Q(double x, double sigma) { return gsl_cdf_ugaussian_Q(x / sigma); }
inline double gsl_cdf_exponential_P(double x, double mean) { return x < 0 ? 0 : -expm1(-x / mean); }
inline double gsl_cdf_exponential_Q(double x, double mean) { return x < 0 ? 1 : exp(-x / mean); }
inline double gsl_cdf_exponential_Pinv(double p, double mean) { return -mean * log1p(-p); }
