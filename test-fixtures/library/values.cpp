// Optionals, variants, bit sets, limits, durations and other value types.
#include <any>
#include <atomic>
#include <bitset>
#include <chrono>
#include <complex>
#include <iostream>
#include <limits>
#include <mutex>
#include <optional>
#include <string>
#include <system_error>
#include <valarray>
#include <variant>
using namespace std;

optional<string> name_of(int id) {
  if (id == 1) return "one";
  return nullopt;
}

void optionals() {
  optional<int> count;
  cout << count.value_or(3) << (count == nullopt);
  count = 4;
  cout << *count << (count > 3) << name_of(1)->size() << name_of(2).has_value();
  count = {};
  try {
    count.value();
  } catch (const bad_optional_access& error) {
    cout << error.what() << '\n';
  }
}

void variants() {
  variant<int, string> v = 3;
  cout << get<int>(v) << v.index();
  v = "text";
  auto copy = v;
  visit([](const auto& value) { cout << value; }, copy);
  cout << holds_alternative<string>(v) << !get_if<int>(&v) << (v == copy) << get<1>(v);
  any box = 2.5;
  cout << any_cast<double>(box) << !any_cast<int>(&box) << '\n';
}

void bits() {
  bitset<40> wide(0x8000000f1);
  wide[2] = true;
  wide.flip(0).set(39);
  cout << wide << ' ' << (wide >> 33) << ' ' << (wide << 7).to_ullong() << ' ' << wide.count() << (~wide & wide).none();
  cout << bitset<4>("1010").to_ulong() << bitset<3>(255).all() << '\n';
}

template <class T> void limits() {
  typedef numeric_limits<T> L;
  cout << +L::min() << ' ' << +L::max() << ' ' << +L::lowest() << ' ' << L::digits << ' ' << L::digits10 << ' ' << +L::epsilon() << '\n';
}

void durations() {
  using namespace chrono;
  milliseconds span = 2s + 500ms;
  cout << span.count() << ' ' << duration_cast<seconds>(span).count() << ' ' << duration<double>(span * 2).count() << (span > 1s);
  cout << floor<seconds>(-span).count() << ceil<seconds>(span).count() << round<seconds>(span).count();
  auto start = steady_clock::now();
  cout << (steady_clock::now() - start >= 0ns) << '\n';
}

void others() {
  complex<double> z(3, 4);
  cout << z * conj(z) << abs(z) << z / 2.0 << sqrt(z) << 1.0 + z;
  atomic<int> counter{1};
  mutex lock;
  {
    lock_guard<mutex> guard(lock);
    counter += 2;
  }
  cout << counter.fetch_add(1) << lock.try_lock() << system_error(ENOENT, generic_category(), "open").what() << '\n';
}

void arrays_and_kept_exceptions() {
  valarray<int> samples = {1, 2, 3, 4};
  samples[slice(0, 2, 2)] = 9;
  valarray<int> mixed = samples.cshift(1) * 2 + samples.shift(-1);
  for (int each : mixed) cout << each << ' ';
  exception_ptr kept;
  try {
    try {
      throw mixed.sum();
    } catch (...) {
      throw_with_nested(runtime_error("outer"));
    }
  } catch (...) {
    kept = current_exception();
  }
  for (int turn = 0; turn != 2; ++turn) {
    try {
      rethrow_exception(kept);
    } catch (const exception& error) {
      try {
        cout << error.what();
        rethrow_if_nested(error);
      } catch (int inner) {
        cout << inner << '\n';
      }
    }
  }
}

int main() {
  arrays_and_kept_exceptions();
  optionals();
  variants();
  bits();
  limits<bool>(), limits<signed char>(), limits<int>(), limits<unsigned>(), limits<long>(), limits<unsigned long>();
  limits<float>(), limits<double>();
  durations();
  others();
}
