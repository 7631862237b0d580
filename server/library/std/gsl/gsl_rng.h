// The GNU Scientific Library's default generator, the Mersenne twister, draw for draw.
#pragma once
#include <random>

struct gsl_rng_type {
  const char* name;
};

struct gsl_rng {
  const gsl_rng_type* type;
  mutable std::mt19937 engine;
};

inline const gsl_rng_type __dl_gsl_twister = {"mt19937"};
inline const gsl_rng_type* gsl_rng_mt19937 = &__dl_gsl_twister;
inline const gsl_rng_type* gsl_rng_default = &__dl_gsl_twister;
inline unsigned long gsl_rng_default_seed = 0;

inline const gsl_rng_type* gsl_rng_env_setup() { return gsl_rng_default; }
inline void gsl_rng_set(const gsl_rng* r, unsigned long seed) { r->engine.seed(seed == 0 ? 4357 : seed); }
inline gsl_rng* gsl_rng_alloc(const gsl_rng_type* type) {
  return new gsl_rng{type, std::mt19937(gsl_rng_default_seed == 0 ? 4357 : gsl_rng_default_seed)};
}
inline gsl_rng* gsl_rng_clone(const gsl_rng* r) { return new gsl_rng(*r); }
inline void gsl_rng_free(gsl_rng* r) { delete r; }
inline const char* gsl_rng_name(const gsl_rng* r) { return r->type->name; }
inline unsigned long gsl_rng_min(const gsl_rng*) { return 0; }
inline unsigned long gsl_rng_max(const gsl_rng*) { return 0xffffffffu; }

inline unsigned long gsl_rng_get(const gsl_rng* r) { return r->engine(); }
inline double gsl_rng_uniform(const gsl_rng* r) { return (unsigned)r->engine() / 4294967296.0; }
inline double gsl_rng_uniform_pos(const gsl_rng* r) {
  for (;;)
    if (double fraction = gsl_rng_uniform(r)) return fraction;
}
inline unsigned long gsl_rng_uniform_int(const gsl_rng* r, unsigned long count) {
  if (count == 0 || count > 0xffffffffu) abort();
  for (;;) {
    unsigned long value = r->engine() / (0xffffffffu / count);
    if (value < count) return value;
  }
}
