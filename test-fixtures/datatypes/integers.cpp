// Every operator of the integer types, over pairs of widths and signs, on seeded random and extreme values.
#include <systemc.h>

uint64 state = 1;

uint64 draw() {
  state = state * 6364136223846793005ull + 1442695040888963407ull;
  return state >> 60 == 0 ? ~0ull : state >> 60 == 1 ? 1 : state ^ state >> 29;
}

template <class T> T random_value() {
  sc_biguint<192> bits = draw();
  bits = (bits << 64) + draw();
  bits = (bits << 64) + draw();
  T value;
  value = bits;
  return value;
}

template <class A, class B> void arithmetic(const char* title) {
  cout << title << endl;
  for (int round = 0; round < 3; ++round) {
    A a = random_value<A>();
    B b = random_value<B>();
    cout << a << ' ' << b << ": " << A(a + b) << ' ' << A(a - b) << ' ' << A(a * b) << ' ' << A(a & b) << ' '
         << A(a | b) << ' ' << A(a ^ b) << ' ' << A(~a) << ' ' << A(a << 3) << ' ' << (a >> 2) << ' ' << (a < b)
         << (a == b) << (a >= b);
    if (b != 0) cout << ' ' << a / b << ' ' << a % b;
    a += b;
    a *= 3;
    --a;
    cout << ' ' << a << endl;
  }
}

template <class T> void selects(const char* title) {
  T a = random_value<T>(), b = random_value<T>();
  cout << title << ' ' << a.range(6, 2) << ' ' << a[3] << ' ' << (a.range(3, 0), b[1], b.range(7, 5)) << ' '
       << a.and_reduce() << a.or_reduce() << a.xor_reduce() << endl;
  a.range(5, 1) = b.range(6, 2);
  a[7] = !a[7];
  (a.range(1, 0), b.range(3, 0)) = 0x2d;
  cout << a << ' ' << b << ' ' << a.to_int() << ' ' << a.to_uint64() << ' ' << a.to_double() << endl;
  for (sc_numrep base : {SC_BIN, SC_OCT, SC_DEC, SC_HEX, SC_HEX_SM, SC_CSD}) {
    b = a.to_string(base).c_str();
    cout << a.to_string(base) << (a == b ? " " : " (not read back) ");
  }
  cout << hex << a << dec << endl;
}

template <class T> void set_to_one(T& target) { target = 1; }

template <class T> void selects_as_references() {
  T x = 0, y = 0;
  set_to_one(x[7]);
  set_to_one(x.range(5, 4));
  auto& bit = x[0];
  bit = true;
  set_to_one((y.range(3, 2), x[1]));
  cout << x << ' ' << y << ' ' << bit << endl;
}

SC_MODULE(Top) {
  SC_CTOR(Top) { SC_THREAD(run); }

  void run() {
    arithmetic<sc_int<5>, sc_int<13>>("small signed");
    arithmetic<sc_uint<33>, sc_uint<64>>("small unsigned");
    arithmetic<sc_bigint<70>, sc_bigint<31>>("wide signed");
    arithmetic<sc_biguint<190>, sc_biguint<65>>("wide unsigned");
    arithmetic<sc_bigint<100>, sc_biguint<100>>("wide mixed");
    arithmetic<sc_biguint<40>, sc_int<20>>("wide and small");
    selects<sc_int<12>>("sc_int");
    selects<sc_uint<64>>("sc_uint");
    selects<sc_bigint<67>>("sc_bigint");
    selects<sc_biguint<130>>("sc_biguint");
    selects_as_references<sc_uint<9>>();
    selects_as_references<sc_bigint<90>>();
  }
};

int sc_main(int, char*[]) {
  Top top("top");
  sc_start();
  return 0;
}
