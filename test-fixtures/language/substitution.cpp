// What generic libraries ask of the compiler: qualifiers, traits, failed substitutions and the order of templates.
#include <array>
#include <bitset>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <tuple>
#include <variant>
#include <vector>
#include "expect.h"

template <class T> struct Qualified { static constexpr char kind = '-'; };
template <class T> struct Qualified<const T> { static constexpr char kind = 'c'; };
template <class T> struct Qualified<volatile T> { static constexpr char kind = 'v'; };
template <class T> struct Qualified<const volatile T> { static constexpr char kind = 'b'; };
template <class T> struct Member { static constexpr char kind = '-'; };
template <class C> struct Member<int (C::*)()> { static constexpr char kind = 'p'; };
template <class C> struct Member<int (C::*)() volatile> { static constexpr char kind = 'v'; };
template <class C> struct Member<int (C::*)() &&> { static constexpr char kind = 'r'; };
struct Register {
  int read() { return 1; }
  int read() volatile { return 2; }
  int poll() volatile { return 3; }
  int take() && { return 4; }
};
char bound(int&) { return '-'; }
char bound(const int&) { return 'c'; }
char bound(volatile int&) { return 'v'; }

struct Empty {};
struct Sealed final {};
enum class Small : char {};
class Hidden { Hidden(const Hidden&); void secret(); friend struct Trusted; public: Hidden(); };
struct Trusted { template <class T> static auto reaches(int) -> decltype(std::declval<T>().secret(), true) { return true; } };
template <class T> auto reaches(int) -> decltype(std::declval<T>().secret(), true) { return true; }
template <class T> bool reaches(long) { return false; }
struct Undefaulted { Undefaulted() = delete; };
struct Heir : Undefaulted {};
struct Fixed { const int value; };
class Private : Empty {};
template <class T> struct HasName {
  struct Other { int name; };
  struct Both : T, Other {};
  template <class U> static char test(decltype(U::name)*);
  template <class U> static long test(...);
  static constexpr bool value = sizeof(test<Both>(nullptr)) != 1;
};
struct Named { int name; };
struct Either { Either(long); Either(short); };
template <int N> char even(char (*)[N % 2 == 0] = nullptr) { return 'e'; }
template <int N> char even(char (*)[N % 2 == 1] = nullptr) { return 'o'; }

template <class...> struct List {};
template <class T> struct Order { static constexpr char kind = '-'; };
template <class T, class... Rest> struct Order<List<T, Rest...>> { static constexpr char kind = '+'; };
template <class T> struct Order<List<T>> { static constexpr char kind = '1'; };
template <class T, class A> struct Order<std::vector<T, A>> { static constexpr char kind = 'a'; };
template <class T> struct Order<std::vector<T>> { static constexpr char kind = 'd'; };
template <bool> struct When;
template <class T, class = When<true>> struct Choice;
template <class T, bool B> struct Choice<T, When<B>> { static constexpr char kind = '-'; };
template <class T> struct Choice<T, When<sizeof(T) == 1>> { static constexpr char kind = '1'; };
template <class T> struct Own { using type = T; };
template <> struct Own<List<Own<int>::type>> { using type = void; };

template <class T> using same_t = typename Own<T>::type;
template <class C, class... A> struct Pattern { Pattern(const C*) {} };
template <class... A> using pattern = Pattern<char, same_t<A>...>;
template <class... A> int count(pattern<A...>, A&&...) { return sizeof...(A); }
template <class... A> int sum(A... items) { return (0 + ... + items); }
template <class... A> int nested(A... items) { return sum((sum(items...) * items + int(sizeof...(A)))...); }
template <int I> struct Slot { int value; };
template <int... I> struct Slots : Slot<I>... { template <class... A> Slots(A... items) : Slot<I>{items}... {} };

template <template <class T, class = void> class Codec> using CodecOfInt = Codec<int>;
template <class T, class Enable> struct Codec : std::integral_constant<bool, std::is_void<Enable>{}> {};
template <class T> auto described(T value, int) -> decltype(describe(value)) { return describe(value); }
template <class T> char described(T, long) { return '-'; }
template <class T, class = void> constexpr bool fits_int = false;
template <class T> constexpr bool fits_int<T, std::void_t<decltype(int{std::declval<T>()})>> = true;
struct Flags { const bool locked : 1 {true}; };

template <char... Digits> int operator""_digits() { return sizeof...(Digits); }
char operator""_first(const char* spelling) { return *spelling; }
struct alignas(2 * 8) Wide { char c; };
struct Arena { char bytes[16]; };
void* operator new(std::size_t, Arena& arena) { return arena.bytes; }
struct Header { char tag; int length; };
struct Table { int squares[3] = {}; constexpr Table() { for (int i = 0; i < 3; ++i) squares[i] = i * i; } };
enum class Colour { red };
template <Colour C> std::string signature() { return __PRETTY_FUNCTION__; }

int main() {
  EXPECT(Qualified<int>::kind == '-' && Qualified<volatile int>::kind == 'v' && Qualified<int* const volatile>::kind == 'b');
  EXPECT(Member<decltype(&Register::poll)>::kind == 'v' && Member<decltype(&Register::take)>::kind == 'r');
  volatile Register device;
  volatile int status = 0;
  EXPECT(device.read() == 2 && Register().read() == 1 && bound(status) == 'v' && bound(status + 1) == 'c');
  SAME(std::remove_cv_t<const volatile int>, int);

  EXPECT(__is_empty(Empty) && __is_final(Sealed) && !__is_final(Empty) && __is_pod(Header) && !__is_trivial(Table));
  EXPECT(__is_base_of(Empty, Private) && !std::is_convertible_v<Private*, Empty*> && __has_trivial_destructor(Header));
  SAME(__underlying_type(Small), char);
  EXPECT(!std::is_copy_constructible_v<Hidden> && !reaches<Hidden>(0) && Trusted::reaches<Hidden>(0));
  EXPECT(!std::is_default_constructible_v<Heir> && !std::is_copy_assignable_v<Fixed> && !std::is_constructible_v<Either, int>);
  EXPECT(!std::is_copy_constructible_v<std::optional<std::unique_ptr<int>>>);
  EXPECT(HasName<Named>::value && !HasName<Empty>::value && even<2>() == 'e' && even<3>() == 'o');

  EXPECT(Order<List<int>>::kind == '1' && Order<List<int, int>>::kind == '+' && Order<std::vector<int>>::kind == 'd');
  EXPECT(Choice<char>::kind == '1' && Choice<int>::kind == '-');
  SAME(Own<List<int>>::type, void);
  EXPECT(count("", 1, true) == 2 && nested(1, 2) == 13 && Slots<0, 1>(4, 5).Slot<1>::value == 5);

  int (*next)(int) = [](auto value) { return value + 1; };
  auto category = [](auto&& value) { return [&] { return std::is_rvalue_reference_v<decltype(value)>; }(); };
  EXPECT(next(1) == 2 && category(1) && !category(next));
  EXPECT(CodecOfInt<Codec>::value && described(Empty(), 0) == '-' && Flags().locked && std::bool_constant<"ab"[1] == 'b'>());
  EXPECT(fits_int<short> && fits_int<bool> && !fits_int<unsigned> && !fits_int<double>);
  std::hash<std::bitset<70>> hash;
  EXPECT(hash(5) == hash(5) && hash(5) != hash(6) && !std::is_default_constructible_v<std::hash<Empty>>);
  std::optional<int> slot;
  slot = {7};
  EXPECT(slot == 7);
  Arena arena;
  constexpr Table table;
  EXPECT(123_digits == 3 && 45_first == '4' && alignof(Wide) == 16 && (void*)new (arena) int(1) == arena.bytes);
  EXPECT(std::array<char, offsetof(Header, length) + table.squares[2]>().size() == 8);
  EXPECT(signature<Colour::red>().find("C = Colour::red") != std::string::npos);
  std::vector values{1, 1, 2};
  std::set distinct(values.begin(), values.end());
  EXPECT(distinct.size() == 2 && std::variant<int, double>(1.5f).index() == 1);
  return finish();
}
