#include <vector>
#include "expect.h"

struct Counter {
  int count = 0;
  int step() { return [this] { return [=] { return ++count; }(); }(); }
  auto snapshot() const { return [*this] { return count; }; }
  int (*twice)(int) = [](int x) { return 2 * x; };
};
template <class... T> auto later(T... items) { return [=] { return (items + ...); }; }
decltype(auto) same(int& value) { return (value); }
struct Range {
  int low, high;
  struct Cursor {
    int at;
    int operator*() const { return at; }
    void operator++() { ++at; }
    bool operator!=(int end) const { return at != end; }
  };
};
Range::Cursor begin(Range range) { return {range.low}; }
int end(Range range) { return range.high; }
auto global = [](auto&& a, auto... rest) { return a + int(sizeof...(rest)); };

void lambdas() {
  int value = 1;
  auto copy = [value]() mutable { return ++value; };
  auto share = [&, step = value * 10] { value += step; };
  share();
  EXPECT(copy() == 2 && copy() == 3 && value == 11);
  Counter counter;
  auto before = counter.snapshot();
  EXPECT(counter.step() == 1 && before() == 0 && counter.twice(4) == 8 && later(1, 2, 3)() == 6 && global(1, 0, 0) == 3);
  auto factorial = [](auto& self, int n) -> int { return n ? n * self(self, n - 1) : 1; };
  EXPECT(factorial(factorial, 5) == 120 && (+[] { return 3; })() == 3);
  same(value) = 0;
  EXPECT(value == 0);
  constexpr auto square = [](int x) { return x * x; };
  EXPECT(sizeof(char[square(3)]) == 9);
}

void bindings() {
  std::pair pair(1, std::string("one"));
  auto& [number, word] = pair;
  number++;
  int items[] = {4, 5};
  auto [first, second] = items;
  first = 0;
  EXPECT(pair.first == 2 && word == "one" && items[0] == 4 && second == 5);
  int sum = 0;
  for (int i : Range{1, 4}) sum += i;
  for (auto [low, high] : std::vector<Range>{{1, 2}, {3, 5}}) sum += high - low;
  if (int twice = 2 * sum; twice > 0) sum = twice;
  EXPECT(sum == 18);
}

void extensions() {
  int length = 3;
  int sized[length];
  for (int i = 0; i < length; i++) sized[i] = i;
  __typeof__(length) larger = ({ int a = sized[2]; a > 1 ? a : 1; });
  switch (larger) { case 1 ... 3: larger = 9; [[fallthrough]]; default: larger++; }
  EXPECT(larger == 10 && __builtin_expect(larger, 1) && __builtin_popcount(7) == 3 && __builtin_clz(1) == 31);
  EXPECT(sizeof sized == 12);
}

int main() {
  lambdas();
  bindings();
  extensions();
  return finish();
}
