// What a name can see, and which declaration a definition belongs to.
#include <tuple>
#include "expect.h"

namespace memory {
namespace config { inline int banks() { return 8; } }
inline int count() { return memory::config::banks(); }
struct memory {};
}  // namespace memory

namespace outer {
namespace detail { constexpr int level = 1; }
namespace inner {
inline int early() { return detail::level; }
namespace detail { constexpr int level = 2; }
inline int late() { return detail::level; }
}  // namespace inner
}  // namespace outer

char pick(double) { return 'd'; }
char picked_early() { return pick(1); }
template <class T> char picked_in_template(T value) { return pick(value); }
char pick(int) { return 'i'; }
struct Token {};
char pick(Token) { return 't'; }

template <class T> struct last { using type = T; };
struct Range {
  using bound = last<short>::type;
  using last = long;
};

template <class T, std::enable_if_t<sizeof(T) == 1, int> = 0> char width(T);
template <class T, std::enable_if_t<sizeof(T) != 1, int> = 0> char width(T) { return 'w'; }
template <class T, std::enable_if_t<sizeof(T) == 1, int>> char width(T) { return 'b'; }
template <class T> char second(T, T);
template <class T> char second(T, int) { return 'i'; }
template <class T> char second(T, T) { return 't'; }
template <class T> int calls();
int first_call() { return calls<int>(); }
template <class T> int calls() { static int made; return ++made; }

namespace left { template <class T> struct Box { char side(); }; }
namespace right { template <class T> struct Box { char side(); }; }
template <class T> char left::Box<T>::side() { return 'l'; }
template <class T> char right::Box<T>::side() { return 'r'; }

template <class T, class = void> struct Printer { char print(); };
template <> struct Printer<Token> { char print(); };
template <class T> struct Printer<T*> { char print(); };
template <class T> char Printer<T*>::print() { return 'p'; }
char Printer<Token>::print() { return 't'; }

template <class T, class U> struct Reader { char read(); };
template <class T, class U> struct Reader<T*, U> { char read() { return 'p'; } };
template <class T, class U> struct Reader<T**, U> { char read(); };
template <class T, class U> char Reader<T, U>::read() { return '-'; }
template <class T, class U> char Reader<T**, U>::read() { return 'q'; }

struct Engine { int speed(); enum class Gear : int; };
using Motor = Engine;
int Motor::speed() { return 3; }
enum class Engine::Gear : int { top = 5 };

template <class Tag> struct Tagged { static constexpr bool special = false; };
typedef Tagged<struct first_mention> Mentioned;
template <> struct Tagged<first_mention> { static constexpr bool special = true; };

struct Shadowed {
  typedef int value;
  static std::enable_if_t<std::is_same_v<value, int>, char> take(long value) { return char(value); }
};

namespace {
extern const int& answer;
const int stored = 42;
const int& answer = stored;
}  // namespace
auto [low, high] = std::pair(1, 2);
int size() { return 7; }

struct Hook { int place = 0; int& slot() { return place; } };
struct ByName : Hook {};
struct ByAddress : Hook {};
struct Entry : ByName, ByAddress {
  int places() { return ByName::slot() = 1, ByAddress::slot() = 2, ByName::place * 10 + ByAddress::place; }
};


struct Counter { static int zero() { return 0; } };
Counter noted_counter() { return journal += "made", Counter(); }

int main() {
  EXPECT(memory::count() == 8 && outer::inner::early() == 1 && outer::inner::late() == 2);
  EXPECT(picked_early() == 'd' && picked_in_template(1) == 'd' && picked_in_template(Token()) == 't');
  SAME(Range::bound, short);
  EXPECT(width('a') == 'b' && width(1) == 'w' && second(1.0, 1.0) == 't' && second(1.0, 1) == 'i');
  EXPECT(first_call() == 1 && calls<int>() == 2);
  EXPECT(left::Box<int>().side() == 'l' && right::Box<int>().side() == 'r');
  EXPECT(Printer<Token>().print() == 't' && Printer<int*>().print() == 'p');
  EXPECT(Reader<int, int>().read() == '-' && Reader<int*, int>().read() == 'p' && Reader<int**, int>().read() == 'q');
  EXPECT(Engine().speed() == 3 && int(Engine::Gear::top) == 5 && Mentioned::special && Shadowed::take(65) == 'A');
  EXPECT(Entry().places() == 12);
  EXPECT(answer == 42 && low + high == 3);
  auto earlier = [&] { return size(); };
  int size = 1;
  EXPECT(earlier() + size == 8);
  EXPECT(noted_counter().zero() == 0 && noted() == "made");
  return finish();
}
