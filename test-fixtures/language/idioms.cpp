// The ways in which older code and C are written.
#include <cmath>
#include <cstdlib>
#include "expect.h"

typedef struct node { struct node* next; int value; } node, *link_t;
typedef enum { idle, busy } state_t;
typedef int (*handler_t)(int);
typedef int row_t[2];
static struct { int hits; } statistics = {3};
extern "C" { int increment(int x) { return x + 1; } }
extern const int limits[];
const int limits[] = {1, 2, 3};
static const struct entry { const char* name; handler_t handler; } table[] = {{"up", increment}, {0, 0}};
int (*choose(int))(int) { return &increment; }
struct timing { int timing_ns; };
int timing(int x) { return x; }
struct Message { int length; char text[]; };

class Machine {
 public:
  enum State { off, on };
  enum { size = 4 };
  static const int depth = size * 2;
  static const double ratio;
  static const char* const names[];
  static Machine& instance() { static Machine only; return only; }
  Machine() : state(off), counts(), step(&Machine::start) {}
  State advance(int by);
  operator int() const { return counts[0]; }
  bool is_zero() const { return operator int() == 0 && this->Machine::operator int() == 0; }
  friend int peek(const Machine&);
  union { State state; int raw; };
  mutable int reads = 0;

 private:
  typedef State (Machine::*Step)();
  State start() { return step = &Machine::stop, on; }
  State stop() { return step = 0, off; }
  int counts[depth];
  Step step;
};
const double Machine::ratio = 0.5;
const char* const Machine::names[] = {"off", "on"};
inline Machine::State Machine::advance(int by = 1) { counts[0] += by; return state = step ? (this->*step)() : state; }
int peek(const Machine& machine) { return ++machine.reads; }

struct Registration { Registration(const char* name) { journal += name; } };
Registration first("a"), second = "b";
namespace { Registration third[] = {"c", Registration("d")}; }

struct Field {
  struct Proxy {
    unsigned& word;
    int bit;
    operator bool() const { return word >> bit & 1; }
    Proxy& operator=(bool set) { word = (word & ~(1u << bit)) | set << bit; return *this; }
    Proxy& operator=(const Proxy& other) { return *this = bool(other); }
  };
  unsigned word;
  Proxy operator[](int bit) { Proxy proxy = {word, bit}; return proxy; }
};

template <class T> struct Outer { template <class U> struct Inner; static T shared[2]; enum Kind : int; };
template <class T> template <class U> struct Outer<T>::Inner { static int size() { return sizeof(T) + sizeof(U); } };
template <class T> T Outer<T>::shared[2] = {T(1)};
template <> long Outer<long>::shared[2] = {5, 6};
template <class T> class Secret;
template <class T> T reveal(const Secret<T>&);
template <class T> class Secret { T value = 8; friend T reveal<>(const Secret&); };
template <class T> T reveal(const Secret<T>& secret) { return secret.value; }
template class Secret<int>;
template <int N> struct Tag {};
template <int A, int B> Tag<A + B> operator+(Tag<A>, Tag<B>) { return {}; }
template <int N> int number(Tag<N>) { return N; }
template <class T> char (&is_class_test(int T::*))[1];
template <class T> char (&is_class_test(...))[2];
template <class T, std::size_t N> char (&count_of(T (&)[N]))[N];

int copy_unrolled(int count) {
  int copied = 0, rounds = (count + 1) / 2;
  switch (count % 2) { case 0: do { copied++; case 1: copied++; } while (--rounds); }
  return copied;
}

int configured() { return 7; }
const int lanes = configured(), spare_lanes = lanes + 1, lane_table[] = {configured(), 2}, first_lane = lane_table[0];
const int address_bits = ceil(log2(100));
struct alignas(16) Line { char tag; alignas(8) int word; };
#pragma pack(push, 2)
struct Record { char tag; int word; };
#pragma pack(pop)
struct Flags { int mode : 3; int : 0; unsigned rest : 5; };
int by_reference(const int& value) { return value; }
struct Named { virtual const char* name(int, char*) const { return __PRETTY_FUNCTION__; } };

void constants_and_layout() {
  const int doubled = lanes * 2;
  EXPECT(spare_lanes == 8 && doubled == 14 && first_lane == 7 && std::integral_constant<int, address_bits>::value == 7);
  EXPECT(alignof(Line) == 16 && offsetof(Line, word) == 8 && sizeof(Record) == 6);
  Flags flags = {1, 2};
  auto [mode, rest] = flags;
  EXPECT(by_reference(flags.mode = 9) == 1 && mode + rest == 3 && !std::is_volatile<int>::value);
  EXPECT(!strcmp(Named().name(0, 0), "virtual const char* Named::name(int, char*) const"));
}

int main() {
  constants_and_layout();
  EXPECT(noted() == "abcd");
  link_t head = (link_t)calloc(1, sizeof(struct node));
  node tail = {NULL, 2};
  head->next = &tail;
  EXPECT(head->next->value == 2 && !(*head).value);
  free(head);
  state_t state = (state_t)(idle + 1);
  row_t rows[2] = {{1}, {2, 3}};
  struct timing delay = {timing(4)};
  EXPECT(state == busy && 1[rows][1] == 3 && statistics.hits == 3 && delay.timing_ns == 4 && sizeof(Message) == 4);
  EXPECT(sizeof limits == 12 && (*table->handler)(1) == 2 && choose(0)(2) == 3 && sizeof(count_of(table)) == 2);
  Machine& machine = Machine::instance();
  EXPECT(machine.is_zero() && machine.advance() == Machine::on && machine.raw == 1 && machine.advance(2) == machine.off);
  EXPECT(machine == 3 && peek(machine) == 1 && Machine::ratio * Machine::depth == 4 && !strcmp(Machine::names[1], "on"));
  Field field = {1};
  field[2] = field[1] = field[0];
  EXPECT(field.word == 7 && field[1] + field[2] == 2 && (field[3] ? 1 : 2) == 2);
  EXPECT(Outer<int>::Inner<char>::size() == 5 && Outer<int>::shared[0] == 1 && Outer<long>::shared[1] == 6);
  EXPECT(reveal(Secret<int>()) == 8 && number(Tag<1>() + Tag<2>()) == 3);
  EXPECT(sizeof(is_class_test<Field>(0)) == 1 && sizeof(is_class_test<int>(0)) == 2 && copy_unrolled(5) == 5);
  int value = 1;
  { extern int increment(int); int value = increment(2); EXPECT(value == 3); }
  struct Local { static int twice(int x) { return 2 * x; } } local;
  EXPECT(local.twice(value) == 2 && (unsigned char)-1 == 255 && (state_t){busy} == 1);
  return finish();
}
