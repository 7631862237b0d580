// The parts of C++20 that ordinary programs use.
#include <compare>
#include <concepts>
#include <map>
#include <vector>
#include "expect.h"

template <class T> concept Sized = requires(T value) {
  { value.size() } -> std::convertible_to<std::size_t>;
  typename T::value_type;
};
template <class T> concept Narrow = std::integral<T> && sizeof(T) < 4;
char sort_of(auto) { return '-'; }
char sort_of(std::integral auto) { return 'i'; }
char sort_of(Narrow auto) { return 'n'; }
template <Sized T> char sort_of(T) { return 's'; }
template <class T> requires std::floating_point<T> && (sizeof(T) == 4) char real(T) { return 'f'; }
template <class T> char real(T) requires(!std::floating_point<T>) { return '-'; }

template <class T> struct Cell {
  explicit(sizeof(T) > 4) Cell(T) {}
  char kind() requires std::integral<T> { return 'i'; }
  char kind() { return '-'; }
};
template <class T> constexpr bool counts = false;
template <std::integral T> constexpr bool counts<T> = true;

struct Address {
  int bank;
  std::string region;
  double weights[2];
  auto operator<=>(const Address&) const = default;
};
struct Priority {
  int level;
  bool operator==(const Priority&) const = default;
  bool operator==(int other) const { return level == other; }
  friend std::strong_ordering operator<=>(const Priority& a, const Priority& b) { return b.level <=> a.level; }
};

enum class Phase { begin, end };
consteval int square(int side) { return side * side; }
constinit int area = square(3);
struct Span { int first, last; };

int main() {
  EXPECT(sort_of(1.0) == '-' && sort_of(1) == 'i' && sort_of('c') == 'n' && sort_of(std::string()) == 's');
  EXPECT(real(1.0f) == 'f' && real(1) == '-' && counts<int> && !counts<Span>);
  EXPECT(Cell<int>(1).kind() == 'i' && Cell<double>(1).kind() == '-');
  EXPECT(std::is_convertible_v<int, Cell<int>> && !std::is_convertible_v<long, Cell<long>>);

  Address a{1, "rom", {1, 2}}, b{1, "rom", {1, 3}};
  EXPECT(a < b && a != b && a == a && a >= a && (1 <=> 2) < 0);
  SAME(decltype(a <=> b), std::partial_ordering);
  EXPECT(Priority{2} < Priority{1} && Priority{1} != Priority{2} && 1 == Priority{1});

  using enum Phase;
  auto element_size = []<class T>(const std::vector<T>&) { return sizeof(T); };
  std::vector<Span> spans;
  spans.emplace_back(1, 2);
  spans.push_back({.last = 5});
  int total = 0;
  for (int weight = 1; auto span : spans) total += span.last * weight++;
  EXPECT(int(end) == 1 && area == 9 && element_size(spans) == 8 && total == 12 && requires { a.bank; });
  EXPECT(std::erase_if(spans, [](Span span) { return span.first == 1; }) == 1 && spans[0].last == 5);
  return finish();
}
