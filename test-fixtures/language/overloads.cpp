#include <cstdarg>
#include <initializer_list>
#include "expect.h"

char kind(int) { return 'i'; }
char kind(long) { return 'l'; }
char kind(double) { return 'd'; }
char kind(bool) { return 'b'; }
char kind(const void*) { return 'p'; }
char kind(const std::string&) { return 's'; }
char binds(int&) { return 'l'; }
char binds(const int&) { return 'c'; }
char binds(int&&) { return 'r'; }
int defaulted(int a, int b = 2);
int defaulted(int a, int b) { return a * b; }
int earlier(long) { return 1; }
int calls_earlier() { return earlier(0); }
int earlier(int) { return 2; }

struct Number {
  int value;
  Number(int value = 0) : value(value) {}
  operator int() const { return value; }
  Number& operator++() { return ++value, *this; }
  Number operator++(int) { return value++; }
  int operator()(int a, int b) const { return value + a + b; }
  char which() & { return 'l'; }
  char which() && { return 'r'; }
};
struct Handle {
  Number* target;
  Number* operator->() const { return target; }
  explicit operator bool() const { return target; }
};
namespace levels {
enum class Level { low, high };
template <class T> bool operator<(Level a, T b) { return a < Level(b); }
}
struct Sink { char operator<<(const void*) { return 'p'; } };
char operator<<(Sink&, const char*) { return 't'; }
struct FileSink : Sink {};
struct Anything { template <class T> operator T() const { return T(3); } };
struct List {
  int size;
  List(std::initializer_list<int> items) : size(items.size()) {}
  List(int a, int b) : size(a * b) {}
};
struct Options { int a = 1; int b = a + 1; const char* name = "x"; };

namespace geometry {
struct Point { int x, y; };
Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
int norm(Point p) { return p.x + p.y; }
inline namespace v2 { int version() { return 2; } }
}
namespace geo = geometry;
constexpr unsigned long long operator""_k(unsigned long long n) { return n * 1024; }

double sum(int count, ...) {
  va_list rest;
  va_start(rest, count);
  double total = 0;
  while (count--) total += count % 2 ? va_arg(rest, int) : va_arg(rest, double);
  va_end(rest);
  return total;
}

int main() {
  int local = 0;
  const int fixed = 0;
  EXPECT(kind('a') == 'i' && kind(1.f) == 'd' && kind("") == 'p' && kind(Number(1)) == 'i' && kind({'a', 'b'}) == 's');
  EXPECT(binds(local) == 'l' && binds(fixed) == 'c' && binds(1) == 'r' && binds(1.5) == 'r');
  EXPECT(defaulted(4) == 8);
  EXPECT(calls_earlier() == 1);
  char (*chosen)(long) = kind;
  EXPECT(chosen(1) == 'l' && static_cast<char (*)(bool)>(&kind)(1) == 'b');
  Number number = 4;
  EXPECT(number++ == 4 && ++number == 6 && number * 1.5 == 9 && number(1, 2) == 9 && "0123456"[number] == '6');
  EXPECT(number.which() == 'l' && Number().which() == 'r');
  Handle handle{&number};
  EXPECT(handle && handle->value == 6 && !Handle{});
  EXPECT(levels::Level::low < 1);
  FileSink sink;
  EXPECT(sink << "" == 't' && sink << &local == 'p');
  double real = Anything();
  EXPECT(real == 3 && List{3, 4}.size == 2 && List(3, 4).size == 12);
  Options options{5};
  EXPECT(options.b == 6 && Options{.b = 9}.a == 1);
  EXPECT(norm(geo::Point{1, 2} + geo::Point{3, 4}) == 10 && geo::version() == 2 && 2_k == 2048);
  EXPECT(sum(2, 1, 2.5f) == 3.5);
  return finish();
}
