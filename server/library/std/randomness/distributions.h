// The common distributions, draw for draw as libstdc++'s except where noted.
#pragma once
#include <limits>
#include <randomness/engines.h>
#include <randomness/integers.h>

namespace std {

template <class Real, size_t Bits, class Engine> Real generate_canonical(Engine& engine) {
  constexpr int digits = numeric_limits<Real>::digits < (int)Bits ? numeric_limits<Real>::digits : (int)Bits;
  double span = (double)(engine.max() - engine.min()) + 1;
  int drawn_bits = (int)log2(span);
  Real sum = 0, scale = 1;
  for (int bits = 0; bits < digits; bits += drawn_bits) {
    sum += (Real)(engine() - engine.min()) * scale;
    scale = (Real)(scale * span);
  }
  return sum < scale ? sum / scale : 1 - numeric_limits<Real>::epsilon() / 2;
}
template <class Real, class Engine> Real __dl_draw_fraction(Engine& engine) {
  // The commonest case, without 64-bit arithmetic.
  if constexpr (__dl_is_same<Real, double> && __dl_is_same<Engine, mt19937>) {
    double low = engine.word_();
    double fraction = (low + engine.word_() * 4294967296.0) / 18446744073709551616.0;
    return fraction < 1 ? fraction : 1 - DBL_EPSILON / 2;
  } else {
    return std::generate_canonical<Real, 64>(engine);
  }
}

template <class T = int> class uniform_int_distribution {
 public:
  typedef T result_type;
  typedef uniform_int_distribution param_type;
  explicit uniform_int_distribution(T low = 0, T high = numeric_limits<T>::max()) : low_(low), high_(high) {}
  template <class Engine> T operator()(Engine& engine) const {
    return (T)((size_t)low_ + std::__dl_draw_up_to(engine, (size_t)high_ - (size_t)low_));
  }
  template <class Engine> T operator()(Engine& engine, const param_type& other) const { return other(engine); }
  void param(const param_type& other) { *this = other; }
  void reset() noexcept {}
  T a() const { return low_; }
  T b() const { return high_; }
  T min() const { return low_; }
  T max() const { return high_; }

 private:
  T low_, high_;
};

template <class T = double> class uniform_real_distribution {
 public:
  typedef T result_type;
  typedef uniform_real_distribution param_type;
  explicit uniform_real_distribution(T low = 0, T high = 1) : low_(low), high_(high) {}
  template <class Engine> T operator()(Engine& engine) const { return std::__dl_draw_fraction<T>(engine) * (high_ - low_) + low_; }
  template <class Engine> T operator()(Engine& engine, const param_type& other) const { return other(engine); }
  void param(const param_type& other) { *this = other; }
  void reset() noexcept {}
  T a() const { return low_; }
  T b() const { return high_; }
  T min() const { return low_; }
  T max() const { return high_; }

 private:
  T low_, high_;
};

class bernoulli_distribution {
 public:
  typedef bool result_type;
  explicit bernoulli_distribution(double p = 0.5) : p_(p) {}
  template <class Engine> bool operator()(Engine& engine) const { return std::__dl_draw_fraction<double>(engine) < p_; }
  void reset() noexcept {}
  double p() const { return p_; }

 private:
  double p_;
};

template <class T = double> class exponential_distribution {
 public:
  typedef T result_type;
  explicit exponential_distribution(T lambda = 1) : lambda_(lambda) {}
  template <class Engine> T operator()(Engine& engine) const { return -std::log(1 - std::__dl_draw_fraction<T>(engine)) / lambda_; }
  void reset() noexcept {}
  T lambda() const { return lambda_; }

 private:
  T lambda_;
};

template <class T = double> class weibull_distribution {
 public:
  typedef T result_type;
  explicit weibull_distribution(T shape = 1, T scale = 1) : shape_(shape), scale_(scale) {}
  template <class Engine> T operator()(Engine& engine) const {
    return scale_ * std::pow(-std::log(1 - std::__dl_draw_fraction<T>(engine)), 1 / shape_);
  }

 private:
  T shape_, scale_;
};

// Marsaglia's polar method, which makes two values at a time.
template <class T = double> class normal_distribution {
 public:
  typedef T result_type;
  explicit normal_distribution(T mean = 0, T deviation = 1) : mean_(mean), deviation_(deviation) {}
  template <class Engine> T operator()(Engine& engine) {
    has_spare_ = !has_spare_;
    if (!has_spare_) return spare_ * deviation_ + mean_;
    for (;;) {
      T x = 2 * std::__dl_draw_fraction<T>(engine) - 1;
      T y = 2 * std::__dl_draw_fraction<T>(engine) - 1;
      T square = x * x + y * y;
      if (square > 1 || square == 0) continue;
      T factor = std::sqrt(-2 * std::log(square) / square);
      spare_ = x * factor;
      return y * factor * deviation_ + mean_;
    }
  }
  void reset() noexcept { has_spare_ = false; }
  T mean() const { return mean_; }
  T stddev() const { return deviation_; }

 private:
  T mean_, deviation_, spare_ = 0;
  bool has_spare_ = false;
};

// The method of Marsaglia and Tsang.
template <class T = double> class gamma_distribution {
 public:
  typedef T result_type;
  explicit gamma_distribution(T alpha = 1, T beta = 1) : alpha_(alpha), beta_(beta) {}
  template <class Engine> T operator()(Engine& engine) {
    T d = (alpha_ < 1 ? alpha_ + 1 : alpha_) - T(1) / 3, c = 1 / std::sqrt(9 * d);
    for (;;) {
      T x = normal_(engine), root = 1 + c * x;
      if (root <= 0) continue;
      T v = root * root * root, u = std::__dl_draw_fraction<T>(engine);
      if (u > 1 - 0.0331 * x * x * x * x && std::log(u) > 0.5 * x * x + d * (1 - v + std::log(v))) continue;
      return alpha_ < 1 ? std::pow(std::__dl_draw_fraction<T>(engine), 1 / alpha_) * d * v * beta_ : d * v * beta_;
    }
  }
  void reset() noexcept { normal_.reset(); }
  T alpha() const { return alpha_; }
  T beta() const { return beta_; }

 private:
  T alpha_, beta_;
  normal_distribution<T> normal_;
};

template <class T = double> class chi_squared_distribution {
 public:
  typedef T result_type;
  explicit chi_squared_distribution(T n = 1) : gamma_(n / 2) {}
  template <class Engine> T operator()(Engine& engine) { return 2 * gamma_(engine); }

 private:
  gamma_distribution<T> gamma_;
};

template <class T = double> class student_t_distribution {
 public:
  typedef T result_type;
  explicit student_t_distribution(T n = 1) : n_(n), gamma_(n / 2, 2) {}
  template <class Engine> T operator()(Engine& engine) { return normal_(engine) * std::sqrt(n_ / gamma_(engine)); }

 private:
  T n_;
  normal_distribution<T> normal_;
  gamma_distribution<T> gamma_;
};

template <class T = double> class cauchy_distribution {
 public:
  typedef T result_type;
  explicit cauchy_distribution(T location = 0, T scale = 1) : location_(location), scale_(scale) {}
  template <class Engine> T operator()(Engine& engine) const {
    return location_ + scale_ * std::tan((T)M_PI * std::__dl_draw_fraction<T>(engine));
  }

 private:
  T location_, scale_;
};

template <class T = double> class extreme_value_distribution {
 public:
  typedef T result_type;
  explicit extreme_value_distribution(T location = 0, T scale = 1) : location_(location), scale_(scale) {}
  template <class Engine> T operator()(Engine& engine) const {
    return location_ - scale_ * std::log(-std::log(1 - std::__dl_draw_fraction<T>(engine)));
  }

 private:
  T location_, scale_;
};

template <class T = double> class lognormal_distribution {
 public:
  typedef T result_type;
  explicit lognormal_distribution(T m = 0, T s = 1) : normal_(m, s) {}
  template <class Engine> T operator()(Engine& engine) { return std::exp(normal_(engine)); }

 private:
  normal_distribution<T> normal_;
};

template <class T = int> class geometric_distribution {
 public:
  typedef T result_type;
  explicit geometric_distribution(double p = 0.5) : p_(p) {}
  template <class Engine> T operator()(Engine& engine) const {
    return (T)floor(log(1 - std::__dl_draw_fraction<double>(engine)) / log(1 - p_));
  }
  double p() const { return p_; }

 private:
  double p_;
};

// From a mean of 12 on libstdc++ uses another method, and so draws other values from the same distribution.
template <class T = int> class poisson_distribution {
 public:
  typedef T result_type;
  explicit poisson_distribution(double mean = 1) : mean_(mean) {}
  template <class Engine> T operator()(Engine& engine) const {
    T arrivals = 0;
    for (double time = 0; (time -= log(std::__dl_draw_fraction<double>(engine))) < mean_;) ++arrivals;
    return arrivals;
  }
  double mean() const { return mean_; }

 private:
  double mean_;
};

template <class T = int> class negative_binomial_distribution {
 public:
  typedef T result_type;
  explicit negative_binomial_distribution(T successes = 1, double p = 0.5) : gamma_(successes, (1 - p) / p) {}
  template <class Engine> T operator()(Engine& engine) { return poisson_distribution<T>(gamma_(engine))(engine); }

 private:
  gamma_distribution<double> gamma_;
};

// Where 8 or more of the rarer outcome are expected, libstdc++ draws other values from the same distribution.
template <class T = int> class binomial_distribution {
 public:
  typedef T result_type;
  explicit binomial_distribution(T trials = 1, double p = 0.5) : trials_(trials), p_(p) {}
  template <class Engine> T operator()(Engine& engine) const {
    double limit = -log(1 - (p_ <= 0.5 ? p_ : 1 - p_));
    T rare = 0;
    for (double sum = 0; rare != trials_; ++rare)
      if ((sum -= log(1 - std::__dl_draw_fraction<double>(engine)) / (trials_ - rare)) > limit) break;
    return p_ <= 0.5 ? rare : trials_ - rare;
  }
  T t() const { return trials_; }
  double p() const { return p_; }

 private:
  T trials_;
  double p_;
};

template <class T = int> class discrete_distribution {
 public:
  typedef T result_type;
  discrete_distribution() {}
  discrete_distribution(initializer_list<double> weights) : discrete_distribution(weights.begin(), weights.end()) {}
  template <class It> discrete_distribution(It first, It last) : bounds_(first, last) {
    double total = 0, sum = 0;
    for (double weight : bounds_) total += weight;
    for (double& bound : bounds_) bound = sum += bound / total;
    if (!bounds_.empty()) bounds_.pop_back();
  }
  void reset() noexcept {}
  T min() const { return 0; }
  T max() const { return (T)bounds_.size(); }
  template <class Engine> T operator()(Engine& engine) const {
    if (bounds_.empty()) return 0;
    return (T)(std::lower_bound(bounds_.begin(), bounds_.end(), std::__dl_draw_fraction<double>(engine)) - bounds_.begin());
  }

 private:
  vector<double> bounds_;
};

}  // namespace std
