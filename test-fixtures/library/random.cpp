// Engines and distributions, draw for draw.
#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <random>
#include <string>
using namespace std;

template <class Engine, class Distribution> void draw(Engine& engine, Distribution distribution) {
  for (int i = 0; i < 4; ++i) cout << distribution(engine) << ' ';
  cout << '\n';
}

template <class Engine> void exercise(Engine engine) {
  engine.discard(700);
  cout << engine() << '\n';
  draw(engine, uniform_int_distribution<int>(-3, 90));
  draw(engine, uniform_int_distribution<unsigned long>());
  draw(engine, uniform_real_distribution<double>(1, 2));
  draw(engine, uniform_real_distribution<float>());
  draw(engine, bernoulli_distribution(0.4));
  draw(engine, exponential_distribution<>(0.5));
  draw(engine, normal_distribution<>(10, 2));
  draw(engine, poisson_distribution<>(4));
  draw(engine, binomial_distribution<>(10, 0.7));
  draw(engine, geometric_distribution<>(0.2));
  draw(engine, discrete_distribution<>{1, 2, 5});
  for (string letters : {"abcdefg", "abcdefgh"}) shuffle(letters.begin(), letters.end(), engine), cout << letters << '\n';
}

int main() {
  exercise(mt19937(42));
  exercise(mt19937_64());
  exercise(default_random_engine(7));
  seed_seq seeds{1, 2, 3};
  cout << mt19937(seeds)() << ' ' << rand() << ' ';
  srand(9), srand48(9);
  cout << rand() << ' ' << drand48() << '\n';
}
