import { describe, expect, test } from "vitest";
import { Grammar } from "../../src/frontend/syntax/tree-sitter";
import { project, show } from "./fixture";

/** Each line is `source  ==>  tree`. */
const table = (strings) =>
  strings.raw[0]
    .trim()
    .split("\n")
    .map((line) => line.split("==>").map((half) => half.trim()));

const EXPRESSIONS = table`
a + b * c - d ==> ((a + (b * c)) - d)
a || b && c | d ^ e & f == g < h << i ==> (a || (b && (c | (d ^ (e & (f == (g < (h << i))))))))
a >> b >= c ==> ((a >> b) >= c)
-a++ ==> (-(a++))
*p++ = *q-- ==> ((*(p++)) = (*(q--)))
++a = b += c ==> ((++a) = (b += c))
a ? b : c ? d : e ==> (a ? b : (c ? d : e))
a ? b, c : d = e ==> (a ? (b , c) : (d = e))
a = b ? c : d ==> (a = (b ? c : d))
a ?: b ==> (a ?: b)
a, b, c = d, e ==> (((a , b) , (c = d)) , e)
a ? b : throw c ==> (a ? b : (throw c))
a ? throw c : b ==> (a ? (throw c) : b)
a * b->*c * d ==> ((a * (b ->* c)) * d)
(this->*f)(1) ==> paren((this ->* f))(1)
-a.*b ==> ((-a) .* b)
a and not b or c ==> ((a && (!b)) || c)
a.b->c[1](2).d ==> a.b->c[1](2).d
a.template get<0>() + p->~T() + a.B::f() ==> ((a.get<0>() + p->~T()) + a.B::f())
a.operator()(1) + operator>>(a, b) ==> (a.operator()(1) + operator>>(a, b))
a.operator const char*() ==> a.operator ptr[const[char]]()
x.range<3, 0>(y) ==> x.range<3, 0>(y)
x.a < b || x.c > (d) ==> ((x.a < b) || (x.c > paren(d)))
g(a < b, c > d) ==> g((a < b), (c > d))
i < n >> 1 ==> (i < (n >> 1))
i < limits<int>::max() ==> (i < limits<type int>::max())
f<A<B>>() ==> f<type A<type B>>()
f<(a > b), 1 + 2>() ==> f<paren((a > b)), (1 + 2)>()
a < b || c > (d) ==> «a is template? a<(b || c)>(d) | ((a < b) || (c > paren(d)))»
g(a < b, c > (d)) ==> «a is template? g(a<type b, type c>(d)) | g((a < b), (c > paren(d)))»
x * (a) - b * c ==> «a is type? ((x * cast(a, (-b))) * c) | ((x * paren(a)) - (b * c))»
(a)(b).c ==> «a is type? cast(a, paren(b).c) | paren(a)(b).c»
(f)() + (a)++ ==> (paren(f)() + (paren(a)++))
(T)x + (T*)&y + (unsigned long)-1 ==> ((cast(T, x) + cast(ptr[T], (&y))) + cast(unsigned long, (-1)))
(void (*)(int))p ==> cast(ptr[fn(int) -> void], p)
(a * b) - (f(x)) - c ==> ((paren((a * b)) - paren(f(x))) - c)
static_cast<A<B>&>(x) = 1 ==> (static_cast(ref[A<type B>], x) = 1)
unsigned(x) + T{1} + typename A::B(x) ==> ((make unsigned int(x) + make T{1}) + make A::B(x))
(struct P){.x = 1, [2] = 3,} ==> make struct P{.x=1, [2]=3}
sizeof a / sizeof *a + sizeof(a)[0] ==> ((sizeof(a) / sizeof((*a))) + sizeof(paren(a)[0]))
sizeof(int[2]) * sizeof...(Ts) ==> (sizeof(type array[int, 2]) * sizeof...(Ts))
sizeof(a[0]) ==> sizeof(«a is type? type array[a, 0] | a[0]»)
new T*[n][2]() ==> new array[array[ptr[T], 2], n]()
new (p) A<B, C>{1} ==> new(p) A<type B, type C>{1}
new (T)(1) ==> new T(1)
delete[] p, ::delete q ==> ((delete[] p) , (delete q))
(... + xs) + (f(xs), ...) + (out << ... << xs) ==> ((fold(+ xs) + fold(f(xs) ,)) + fold(out << xs))
f(g<Ts>(xs)...) ==> f(«g is template? g<type Ts>(xs) | ((g < Ts) > paren(xs))»...)
[&, n = 1, this](int a) mutable -> T { return a; }(2) ==> [&, n=1, this] fn(a: int) -> T {return a}(2)
[] {} ==> [] fn() const -> auto {}
({ int t = 1; t; }) ==> ({var t: int = 1; t})
v = {1, 2} ==> (v = {1, 2})
"a\n" "\x41\101é" ==> "97,10,65,65,195,169"
L"é" u8"" ==> L"233"
R"x(\")x"s ==> "92,34"s
'\'' + 1'000ull + 1e-3f ==> (('39' + 1'000ull) + 1e-3f)
decltype(a)::value ==> decltype(a)::value
`;

const STATEMENTS = table`
a * b; ==> «a is type? var b: ptr[a] | (a * b)»
vendor::Thing* p = q; ==> var p: ptr[vendor::Thing] = q
f(x); ==> «f is type? var x: f | f(x)»
f(x, y); f(g(x)); f(x).y = 1; ==> f(x, y); f(g(x)); (f(x).y = 1)
ok && run(1); ==> «ok is type? var run: rref[ok](1) | (ok && run(1))»
sc_uint<8> a(b); ==> «b is type? def a: fn(b) -> sc_uint<8> | var a: sc_uint<8>(b)»
T a(1), b{2}, *c = d<e, f>::g, h(i + 1); ==> var a: T(1), var b: T{2}, var c: ptr[T] = d<type e, type f>::g, var h: T((i + 1))
T t(a, NS); ==> «a is type? «NS is type? def t: fn(a, NS) -> T | var t: T(a, NS)» | var t: T(a, NS)»
void (*f)(int) = g; void(x); ==> var f: ptr[fn(int) -> void] = g; make void(x)
int (*p)[2](q); ==> var p: ptr[array[int, 2]](q)
const auto& [a, b] = p; ==> bind a,b: ref[const[auto]] = p
struct L { int f() { return 1; } } l; ==> struct L {def f: fn() -> int {return 1}}, var l: struct L {def f: fn() -> int {return 1}}
if (a) if (b) x(); else y(); z(); ==> if (a) if (b) x() else y() fi fi; z()
if constexpr (int n = 1; n) {} else if (T* p = q) ; ==> if constexpr (var n: int = 1; n) {} else if (var p: ptr[T] = q) empty fi fi
while (a * b) do x++; while (c); while (d) {} ==> while ((a * b)) do (x++) while (c); while (d) {}
if (a) do {} while (0); else b = 1; ==> if (a) do {} while (0) else (b = 1) fi
for (int i = 0, j; i < n; ++i, j--) ; for (;;) break; ==> for (var i: int = 0, var j: int; (i < n); ((++i) , (j--))) empty; for (; ; ) break
for (auto& [k, v] : m) continue; for (T x : {1}) {} ==> for (bind k,v: ref[auto] in m) continue; for (var x: T in {1}) {}
switch (x) { case A::B: case c ? 1 : 2: case 3 ... 5: [[fallthrough]]; default: ; } ==> switch (x) {case A::B; case (c ? 1 : 2); case 3 to 5; empty; default; empty}
switch (x) case 1: return; ==> switch (x) {case 1; return}
again: goto again; ==> again:; goto again
try { throw; } catch (const E& e) {} catch (...) { return {}; } ==> try {(throw)} catch (e: ref[const[E]]) {} catch (...) {return {}}
asm volatile("" ::: "memory"); __asm__("nop"); ==> empty; !inline assembly!
using T = int; using namespace a::b; static_assert(a<b, c>::d, ""); ==> alias T = int; using namespace a::b; static_assert(a<type b, type c>::d)
`;

const DECLARATIONS = table`
long unsigned int const volatile a, *const b[2]; ==> var a: const[volatile[unsigned long]]; var b: array[const[ptr[const[volatile[unsigned long]]]], 2]
int (*(*f)(char))[3]; ==> var f: ptr[fn(char) -> ptr[array[int, 3]]]
typedef void (A::B::*F)(int) const; int A::*p; ==> alias F = A::B::ptr[fn(int) const -> void]; var p: A::ptr[int]
int f(void), g(const char*, ...), h(int (&)[2], int = 1, T(U)); ==> def f: fn() -> int; def g: fn(ptr[const[char]]...) -> int; def h: fn(ref[array[int, 2]], int = 1, fn(U) -> T) -> int
auto f() noexcept(true) -> T* { } ==> def f: fn() -> ptr[T] {}
void f(T); T g(U); ==> def f: fn(T) -> void; «U is type? def g: fn(U) -> T | var g: T(U)»
A::A(int x) try : b{x}, B<T>(1) {} catch (...) {} ==> def A::A: fn(x: int) -> void :b{x} :B<type T>(1) {try {} catch (...) {}}
A::~A() = default; A::operator T*() const {} ==> def A::~A: fn() -> void = default; def A::operator ptr[T]: fn() const -> void {}
T operator""_ns(long double); void* operator new[](size_t, P); ==> def operator""_ns: fn(long double) -> T; def operator new[]: fn(size_t, P) -> ptr[void]
struct A final : public virtual B, C<D> { A(T); A (*f)(); virtual ~A() = 0; }; ==> struct A :virtual B :C<type D> {def A: fn(T) -> void; var f: ptr[fn() -> A]; virtual def ~A: fn() -> void = pure}
class A { public: unsigned a : 3, : 0; mutable T b{1}; friend class B; using B::B; }; ==> class A {access; var a: unsigned int bits 3; var: unsigned int bits 0; mutable var b: T{1}; friendClass; using B::B}
struct A { explicit operator bool() const&; bool operator<(A) override; friend O& operator<< <>(O&); }; ==> struct A {explicit def operator bool: fn() const& -> void; def operator<: fn(A) -> bool; friend def operator<<<>: fn(ref[O]) -> ref[O]}
struct A; struct A* p; enum class E : char; enum { X = 1 << 2, Y, }; ==> forward struct A; var p: ptr[struct A]; scoped enum E: char; enum {X=(1 << 2), Y}
template <class T = A<B>, int N = 1, template <class> class C, typename... Ts> void f(Ts&&... xs); ==> template<type T = type A<type B>, int N = 1, template C, type... Ts> def f: fn(...xs: rref[Ts]) -> void
template <typename T::size N, enable_if_t<N < 8, int> = 0> int v; ==> template<T::size N, enable_if_t<(N < 8), type int> _ = 0> var v: int
template <> template <class U> void A<int>::f<U>() {} ==> template<> template<type U> def A<type int>::f<type U>: fn() -> void {}
template <class R, class... A> struct F<R(A...)> {}; ==> template<type R, type... A> struct F<«R is type? «A is type? type fn(...A) -> R | R(A...)» | R(A...)»> {}
function<void(int, T&)> f; ==> var f: function<type fn(int, ref[T]) -> void>
template class A<int>; extern template void f<int>(); template <class T> A(T) -> A<T>; ==> template<type T> guide A: fn(T) -> A<type T>
inline namespace v {} namespace a::b { int x; } namespace c = a::b; ==> inline namespace v {}; namespace a {namespace b {var x: int}}; namespace c = a::b
extern "C" { int a; } extern "C" int b asm("c"); ==> var a: int; extern var b: int
struct __attribute__((packed)) A { [[deltalens::quiet]] int a; int b; }; ==> [[packed]] struct A {[[quiet]] var a: int; var b: int}
template <class T> [[deltalens::quiet]] inline void f(); struct B {} __attribute__((packed)); ==> template<type T> [[quiet]] inline def f: fn() -> void; [[packed]] struct B {}
__extension__ alignas(8) static __typeof__(x) y<:2:>; ==> [[aligned 8]] static var y: array[decltype(x), 2]
`;

// The native one is optional. The system tests insist on it.
describe.each([...new Set([(await Grammar.load()).backend, "wasm"])])("on the %s binding", async (backend) => {
  const { declarations } = await project({}, { backend });
  const statements = (text) => declarations(`void f() { ${text} }`)[0].body().block.statements;

  test.each(EXPRESSIONS)("expression %s", (source, tree) => {
    expect(show(statements(`return ${source};`)[0].value)).toBe(tree);
  });

  test.each(STATEMENTS)("statement %s", (source, tree) => {
    expect(show(statements(source))).toBe(tree);
  });

  test.each(DECLARATIONS)("declaration %s", (source, tree) => {
    expect(show(declarations(source))).toBe(tree);
  });
});

test("declarators share the class that their declaration defines", async () => {
  const [definition, alias, pointer] = (await project({})).declarations("typedef struct { int a; } A, *P;");
  expect(alias.type).toBe(definition);
  expect(pointer.type.inner).toBe(definition);
});

test("many doubtful casts in one expression cost one reading each", async () => {
  const [variable] = (await project({})).declarations(`int x = ${"(a) + ".repeat(60)}1;`);
  let questions = 0;
  let value = variable.initializer.args[0];
  for (; value.kind === "ambiguous"; value = value.ifNo) questions++;
  expect([questions, value.operator]).toEqual([60, "+"]);
});
