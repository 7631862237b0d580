#include <array>
#include <array>
#include <vector>
#include "expect.h"

template <unsigned N> struct Log2 { enum { value = 1 + Log2<N / 2>::value }; };
template <> struct Log2<1> { enum { value = 0 }; };
template <class T> struct Shape { static constexpr char kind = 'v'; };
template <class T> struct Shape<T*> { static constexpr char kind = 'p'; };
template <class T> struct Shape<const T*> { static constexpr char kind = 'c'; };
template <class T, std::size_t N> struct Shape<T[N]> { static constexpr char kind = '0' + N; };
template <class R, class... A> struct Shape<R(A...)> { static constexpr char kind = 'a' + sizeof...(A); };
template <class C, class R, class... A> struct Shape<R (C::*)(A...) const> { static constexpr char kind = 'm'; };

template <class T, class = void> struct HasSize : std::false_type {};
template <class T> struct HasSize<T, std::void_t<decltype(std::declval<T>().size())>> : std::true_type {};
template <class T> std::enable_if_t<std::is_integral_v<T>, char> sort_of(T) { return 'i'; }
template <class T> std::enable_if_t<!std::is_integral_v<T>, char> sort_of(T) { return 'o'; }
template <class T> auto probe(T t, int) -> decltype(t.size(), char()) { return 's'; }
template <class T> char probe(T, ...) { return '-'; }
template <class T> char ordered(T) { return 1; }
template <class T> char ordered(T*) { return 2; }
template <class T> char ordered(const std::vector<T>&) { return 3; }
template <> char ordered<long>(long) { return 4; }

template <class... T> auto total(T... items) { return (0 + ... + items); }
template <class T> int count(T) { return 1; }
template <class T, class... Rest> int count(T, Rest... rest) { return 1 + count(rest...); }
template <std::size_t... I> int squares(std::index_sequence<I...>) { return total(int(I * I)...); }
template <class First, class... Rest> int partly(First, Rest...) { return sizeof(First) + (sizeof(Rest) + ... + 0); }
template <class... T> int widths(T...) { return (sizeof(T) + ...); }
template <class... F> struct Overloaded : F... { using F::operator()...; };
template <class... F> Overloaded(F...) -> Overloaded<F...>;
template <class T> struct Box { T item; template <class U> Box(U* source) : item(*source) {} };
template <class U> Box(U*) -> Box<long>;

template <class T, int N = 2> struct Buffer {
  static int made;
  T items[N] = {};
  template <class U> U as(int index) const;
  struct Cursor { int at; int next(); };
  int size() const;
  template <class U> struct Rebind { using type = Buffer<U, N>; };
  friend int length(const Buffer&) { return N; }
};
template <class T, int N> int Buffer<T, N>::made = N;
template <class T, int N> template <class U> U Buffer<T, N>::as(int index) const { return U(items[index]); }
template <class T, int N> int Buffer<T, N>::Cursor::next() { return at + N; }
template <class T, int N> int Buffer<T, N>::size() const { return N; }
template <> int Buffer<char, 1>::size() const { return -1; }
template <class T> struct Extended : Buffer<T> {
  using Doubles = typename Buffer<T>::template Rebind<double>::type;
  int first() { return this->template as<int>(0) + Buffer<T>::size(); }
};
template <template <class...> class Container, class T> Container<T> single(T item) { return {item}; }
template <class T> constexpr T half = T(1) / 2;
template <auto V> auto echo() { return V; }
template <int (*F)(int)> int apply(int x) { return F(x); }
int negate(int x) { return -x; }

constexpr int fibonacci(int n) { int a = 0, b = 1; while (n--) { int c = a + b; a = b; b = c; } return a; }
struct Size { int w, h; constexpr int area() const { return w * h; } };
constexpr Size screen{4, 3};
constexpr std::array<int, 3> primes{2, 3, 5};
template <class T> int describe(T value) { if constexpr (std::is_pointer_v<T>) return describe(*value) + 1; else return 0; }

constexpr auto powers = [] {
  std::array<int, 4> table{};
  for (int i = 0; i < 4; ++i) table[i] = i * i;
  return table;
}();
template <int N> constexpr int constant = N;
template <const Size& S, int& Total> void add_area() { Total += constant<S.area()>; }
template <class A, class B> std::enable_if_t<true, std::pair<A, B>&> same_pair(std::pair<A, B>& both) { return both; }
int total_area, enrolled;
struct NeverUsed { static inline int ticket = ++enrolled; };
struct Careful { Careful(Careful&&) noexcept(sizeof(int) == 4); };
struct Careless { Careless(Careless&&); };
template <class T> struct Holds { T held; std::string name; };

struct Reversed { int a, b; template <std::size_t I> int get() const { return I ? a : b; } };
template <> struct std::tuple_size<Reversed> : std::integral_constant<std::size_t, 2> {};
template <std::size_t I> struct std::tuple_element<I, Reversed> { using type = int; };
struct Tagged { int tag; union { int whole; float real; }; int after; };

void constant_contexts() {
  auto [first, second] = Reversed{1, 2};
  Tagged tagged = {.tag = first, .whole = second, .after = 3};
  EXPECT(tagged.tag == 2 && tagged.whole == 1 && tagged.after == 3);
  std::array<int, 3> local;
  constexpr auto count = local.size();
  add_area<screen, total_area>();
  std::pair<int, char> both(1, 'a');
  EXPECT(constant<powers[3]> == 9 && constant<count> == 3 && total_area == 12 && same_pair(both).first == 1 && enrolled == 1);
  EXPECT(noexcept(count + 1) && !noexcept(constant_contexts()) && !noexcept(throw 1));
  EXPECT(std::is_nothrow_move_constructible_v<Holds<Careful>> && !std::is_nothrow_move_constructible_v<Holds<Careless>>);
}

int main() {
  constant_contexts();
  EXPECT(Log2<64>::value == 6 && Shape<int>::kind == 'v' && Shape<int*>::kind == 'p' && Shape<const int*>::kind == 'c');
  EXPECT(Shape<int[3]>::kind == '3' && Shape<void(int, int)>::kind == 'c' && Shape<decltype(&Size::area)>::kind == 'm');
  EXPECT(HasSize<std::string>::value && !HasSize<int>() && sort_of(1) == 'i' && sort_of(1.0) == 'o');
  EXPECT(probe(std::string(), 0) == 's' && probe(1, 0) == '-');
  int local = 0, *pointer = &local;
  EXPECT(ordered(1) == 1 && ordered(pointer) == 2 && ordered(std::vector<int>()) == 3 && ordered(1L) == 4);
  EXPECT(total(1, 2.5) == 3.5 && total() == 0 && count(1, 'a', "") == 3 && squares(std::make_index_sequence<4>()) == 14);
  EXPECT(partly<long>(1, 'a') == 9);
  EXPECT(widths<long>(1, 'a') == 9);
  Overloaded visitor{[](int) { return 1; }, [](const char*) { return 2; }};
  EXPECT(visitor(0) + visitor("") == 3);
  Box box(pointer);
  SAME(decltype(box), Box<long>);
  Buffer<double, 3> buffer{{1.5}};
  EXPECT(buffer.as<int>(0) == 1 && buffer.made++ == 3 && Buffer<int>::made == 2 && length(buffer) == 3);
  EXPECT(Buffer<int>::Cursor{1}.next() == 3 && Buffer<char, 1>().size() == -1 && Extended<int>().first() == 2);
  SAME(Extended<int>::Doubles, Buffer<double>);
  EXPECT(single<std::vector>(7)[0] == 7 && half<double> == 0.5 && half<int> == 0 && apply<negate>(2) == -2);
  EXPECT(echo<65>() == 65);
  SAME(decltype(echo<'A'>()), char);
  EXPECT(sizeof(char[fibonacci(10)]) == 55 && sizeof(char[screen.area()]) == 12 && sizeof(char[primes[2]]) == 5);
  constexpr Size small{2, 3};
  EXPECT(sizeof(char[small.area()]) == 6);
  EXPECT(describe(&pointer) == 2);
  return finish();
}
