#include <new>
#include <stdexcept>
#include "expect.h"

struct Noisy {
  char name;
  Noisy(char name = 'd') : name(name) { journal += '+', journal += name; }
  Noisy(const Noisy& other) : name(other.name) { journal += 'c'; }
  Noisy(Noisy&& other) noexcept : name(other.name) { other.name = '_', journal += 'm'; }
  Noisy& operator=(const Noisy& other) { return name = other.name, journal += '=', *this; }
  ~Noisy() { journal += '-', journal += name; }
};
struct Pair { Noisy first{'a'}, second{'b'}; };
struct Delegating {
  Noisy part;
  Delegating(char name) : part(name) {}
  Delegating() : Delegating('x') { journal += '!'; }
};
struct Failing {
  Noisy part{'p'};
  Failing() { throw std::runtime_error("no"); }
};
struct Exploding { ~Exploding() noexcept(false) { throw 1; } };
struct Guarded {
  Failing failing;
  Guarded() try : failing() {} catch (const std::runtime_error&) { journal += 'h'; }
};

Noisy named() { Noisy result('n'); return result; }
Noisy either(bool first) { Noisy a('a'), b('b'); if (first) return a; return b; }
void take(Noisy) { journal += '.'; }
int counter() { static Noisy once('s'); static int count = 0; return ++count; }

void temporaries() {
  { Noisy value = named(); }
  EXPECT(noted() == "+n-n");
  either(true);
  EXPECT(noted() == "+a+bm-b-_-a");
  take('t');
  EXPECT(noted() == "+t.-t");
  { const Noisy& kept = Noisy('k'); journal += kept.name; }
  EXPECT(noted() == "+kk-k");
  for (bool flag : {true, false}) flag && Noisy('q').name;
  EXPECT(noted() == "+q-q");
  { Pair pair; Pair copy = pair; copy = pair; Pair moved = std::move(pair); }
  EXPECT(noted() == "+a+bcc==mm-b-a-b-a-_-_");
  Delegating{};
  EXPECT(noted() == "+x!-x");
  EXPECT(counter() + counter() == 3 && noted() == "+s");
}

void heap() {
  delete[] new Noisy[2]{'a'};
  EXPECT(noted() == "+a+d-d-a");
  alignas(Noisy) char storage[sizeof(Noisy)];
  (new (storage) Noisy('p'))->~Noisy();
  EXPECT(noted() == "+p-p");
  int(*grid)[2] = new int[3][2]();
  EXPECT(grid[2][1] == 0);
  delete[] grid;
}

void jumps() {
  for (int i = 0; i < 3; i++) {
    Noisy round('0' + i);
    if (i == 0) continue;
    switch (i) { case 1: { Noisy inner('i'); break; } default: goto done; }
  }
done:
  EXPECT(noted() == "+0-0+1+i-i-1+2-2");
}

void exceptions() {
  try { Noisy outer('o'); Failing failing; } catch (const std::logic_error&) { journal += '?'; } catch (const std::exception& error) { journal += error.what(); }
  EXPECT(noted() == "+o+p-p-ono");
  try { try { throw Noisy('e'); } catch (Noisy& caught) { caught.name = 'f'; throw; } } catch (Noisy copy) { journal += '.'; }
  EXPECT(noted() == "+ec.-f-f");
  try { throw "text"; } catch (int) { journal += '?'; } catch (const char* text) { journal += text; }
  try { throw 1.5; } catch (...) { journal += '*'; }
  EXPECT(noted() == "text*");
  try { Noisy outer('o'); Exploding inner; } catch (int) { journal += '*'; }
  EXPECT(noted() == "+o-o*");
  try { Guarded guarded; } catch (...) { journal += '*'; }
  EXPECT(noted() == "+p-ph*");
}

int drawn;
int draw() { return ++drawn; }
struct Span {
  Span(int first = 0, int last = 0) : first(first), last(last) {}
  Span& operator=(int value) { return first = value, *this; }
  int operator-(const Span& other) const { return first - other.first; }
  int operator()(int a, int b) const { return a - b; }
  int first, last;
};
template <class T> struct Enrolled { static int rank; Enrolled() { (void)rank; } };
int ranks;
template <class T> int Enrolled<T>::rank = ++ranks;
struct Driver : Enrolled<Driver> { Driver() {} };
struct Partless { Partless() try { throw 1; } catch (int) {} };

void evaluation_order() {
  Span braced{draw(), draw()}, row[5];
  row[draw()] = draw();
  EXPECT(braced.first == 1 && row[4].first == 3 && Span(draw()) - Span(draw()) == 1 && braced(draw(), draw()) == 1);
  EXPECT(drawn + draw() == 18 && ranks == 1);
  try {
    Partless partless;
  } catch (int) {
    drawn = 0;
  }
  EXPECT(drawn == 0);
}

int main() {
  evaluation_order();
  temporaries();
  heap();
  jumps();
  exceptions();
  return finish();
}
