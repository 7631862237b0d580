// Prints draws that must equal GSL's, and then the rounded means of those that need only follow its distributions.
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>
#include <systemc.h>

template <class Draw> void print_mean(Draw draw) {
  double sum = 0;
  for (int i = 0; i < 20000; ++i) sum += draw();
  printf("%.0f ", sum / 20000);
}

int sc_main(int, char*[]) {
  gsl_rng_env_setup();
  gsl_rng* r = gsl_rng_alloc(gsl_rng_default);
  printf("%s %lu\n", gsl_rng_name(r), gsl_rng_get(r));
  gsl_rng_set(r, 7);
  const double draws[] = {gsl_rng_uniform(r),        1.0 * gsl_rng_uniform_int(r, 100), 1.0 * gsl_ran_bernoulli(r, 0.9),
                          gsl_ran_exponential(r, 3), gsl_ran_rayleigh(r, 2),            gsl_ran_weibull(r, 2, 3),
                          gsl_ran_pareto(r, 2, 3),   gsl_ran_flat(r, 5, 9),             1.0 * gsl_ran_geometric(r, 0.01),
                          gsl_ran_gaussian(r, 2),    gsl_cdf_gaussian_P(1, 2),          gsl_cdf_exponential_P(1, 2)};
  for (double draw : draws) printf("%.8g ", draw);
  char letters[] = "abcdefgh";
  gsl_ran_shuffle(r, letters, 8, 1);
  printf("%s\n", letters);

  const double weights[] = {1, 0, 0, 0, 3};
  gsl_ran_discrete_t* table = gsl_ran_discrete_preproc(5, weights);
  print_mean([&] { return gsl_ran_discrete(r, table); });
  print_mean([&] { return gsl_ran_poisson(r, 12); });
  print_mean([&] { return gsl_ran_binomial(r, 0.25, 40); });
  print_mean([&] { return gsl_ran_gamma(r, 2, 3); });
  print_mean([&] { return gsl_ran_erlang(r, 2, 4); });
  print_mean([&] { return gsl_ran_chisq(r, 5); });
  print_mean([&] { return 20 * gsl_ran_beta(r, 1, 3); });
  print_mean([&] { return gsl_ran_lognormal(r, 1.9, 0.3); });
  gsl_ran_discrete_free(table);
  gsl_rng_free(r);
  return 0;
}
