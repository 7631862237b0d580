// The random number engines, draw for draw as the standard defines them.
#pragma once
#include <vector>

// What `random_device` draws. It is the same in every run unless a command asks for a seed.
unsigned __dl_entropy();
// The seed that an engine takes for the one it is given: the same, unless a command samples many runs.
unsigned long long __dl_seed(unsigned long long given);

namespace std {

class random_device {
 public:
  typedef unsigned result_type;
  random_device() {}
  explicit random_device(const string&) {}
  static constexpr unsigned min() { return 0; }
  static constexpr unsigned max() { return 0xffffffffu; }
  double entropy() const { return 32; }
  unsigned operator()() { return __dl_entropy(); }
};

class seed_seq {
 public:
  typedef unsigned result_type;
  seed_seq() {}
  template <class T> seed_seq(initializer_list<T> seeds) : seeds_(seeds.begin(), seeds.end()) {}
  template <class It> seed_seq(It first, It last) : seeds_(first, last) {}
  size_t size() const { return seeds_.size(); }

  template <class It> void generate(It out, It last) {
    unsigned n = (unsigned)(last - out), s = (unsigned)seeds_.size();
    if (n == 0) return;
    std::fill(out, last, 0x8b8b8b8bu);
    unsigned t = n >= 623 ? 11 : n >= 68 ? 7 : n >= 39 ? 5 : n >= 7 ? 3 : (n - 1) / 2;
    unsigned p = (n - t) / 2, q = p + t, m = s + 1 > n ? s + 1 : n;
    for (unsigned k = 0; k != m + n; ++k) {
      unsigned here = out[k % n], ahead = out[(k + p) % n], behind = out[(k + n - 1) % n];
      unsigned mixed = k < m ? here ^ ahead ^ behind : here + ahead + behind;
      unsigned first = (k < m ? 1664525u : 1566083941u) * (mixed ^ mixed >> 27);
      unsigned second = k >= m ? first - k % n : first + (k == 0 ? s : k % n + (k <= s ? seeds_[k - 1] : 0));
      out[(k + p) % n] = k < m ? ahead + first : ahead ^ first;
      unsigned further = out[(k + q) % n];
      out[(k + q) % n] = k < m ? further + second : further ^ second;
      out[k % n] = second;
    }
    for (unsigned k = 0; k != n; ++k) out[k] = (unsigned)__dl_seed(out[k]);
  }

 private:
  vector<unsigned> seeds_;
};

// For a modulus of at most 32 bits.
template <class T, T A, T C, T M> class linear_congruential_engine {
 public:
  typedef T result_type;
  static constexpr T default_seed = 1;
  explicit linear_congruential_engine(T value = 1) { seed(value); }
  explicit linear_congruential_engine(seed_seq& seeds) { seed(seeds); }
  void seed(T value = 1) {
    state_ = reduce_(__dl_seed(value));
    if (C == 0 && state_ == 0) state_ = 1;
  }
  void seed(seed_seq& seeds) {
    unsigned words[4];
    seeds.generate(words, words + 4);
    seed(words[3]);
  }
  static constexpr T min() { return C == 0; }
  static constexpr T max() { return M - 1; }
  T operator()() { return state_ = reduce_((unsigned long)A * state_ + C); }
  void discard(unsigned long long count) {
    for (; count; --count) (*this)();
  }
  bool operator==(const linear_congruential_engine& other) const { return state_ == other.state_; }

 private:
  static T reduce_(unsigned long value) {
    if constexpr (M == 0) return (T)value;
    else return (T)(value % M);
  }
  T state_;
};
typedef linear_congruential_engine<unsigned long, 16807, 0, 2147483647> minstd_rand0;
typedef linear_congruential_engine<unsigned long, 48271, 0, 2147483647> minstd_rand;
typedef minstd_rand0 default_random_engine;

// The Mersenne twister. It twists one word for each draw, not all of them every so often.
template <class Word, int N, int M, Word A, int U, Word D, int S, Word B, int T, Word C, int L, Word F> class __dl_twister {
  static constexpr int halves_ = sizeof(Word) / 4;

 public:
  typedef unsigned long result_type;
  static constexpr result_type default_seed = 5489;
  explicit __dl_twister(result_type value = default_seed) { seed(value); }
  explicit __dl_twister(seed_seq& seeds) { seed(seeds); }
  void seed(result_type value = default_seed) {
    Word word = state_[0] = (Word)__dl_seed(value);
    for (int i = 1; i != N; ++i) state_[i] = word = F * (word ^ word >> (32 * halves_ - 2)) + i;
    next_ = 0;
  }
  void seed(seed_seq& seeds) {
    seeds.generate((unsigned*)state_, (unsigned*)state_ + N * halves_);
    next_ = 0;
  }
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return (Word)-1; }

  result_type operator()() { return word_(); }
  Word word_() {
    int i = next_, next = i + 1 == N ? 0 : i + 1;
    next_ = next;
    Word joined = (state_[i] & ~(Word)0x7fffffff) | (state_[next] & 0x7fffffff);
    Word word = state_[i] = state_[i < N - M ? i + M : i + M - N] ^ joined >> 1 ^ (-(joined & 1) & A);
    word ^= word >> U & D;
    word ^= word << S & B;
    word ^= word << T & C;
    return word ^ word >> L;
  }
  void discard(unsigned long long count) {
    for (; count; --count) (*this)();
  }
  bool operator==(const __dl_twister& other) const { return next_ == other.next_ && std::equal(state_, state_ + N, other.state_); }

 private:
  Word state_[N];
  int next_;
};
typedef __dl_twister<unsigned, 624, 397, 0x9908b0df, 11, 0xffffffff, 7, 0x9d2c5680, 15, 0xefc60000, 18, 1812433253> mt19937;
typedef __dl_twister<unsigned long, 312, 156, 0xb5026f5aa96619e9UL, 29, 0x5555555555555555UL, 17, 0x71d67fffeda60000UL, 37,
                     0xfff7eee000000000UL, 43, 6364136223846793005UL>
    mt19937_64;

}  // namespace std
