// Fixed-point numbers under every mode of quantisation and overflow.
#define SC_INCLUDE_FX
#include <systemc.h>

SC_MODULE(Top) {
  SC_CTOR(Top) { SC_THREAD(run); }

  void run() {
    for (sc_q_mode mode : {SC_RND, SC_RND_ZERO, SC_RND_MIN_INF, SC_RND_INF, SC_RND_CONV, SC_TRN, SC_TRN_ZERO}) {
      cout << mode << ':';
      for (double value : {1.25, -1.25, 1.75, -1.75, 0.3, -0.3}) cout << ' ' << sc_fix(value, 4, 3, mode, SC_SAT);
      cout << endl;
    }
    for (sc_o_mode mode : {SC_SAT, SC_SAT_ZERO, SC_SAT_SYM, SC_WRAP, SC_WRAP_SM}) {
      cout << mode << ':';
      for (int saturated : {0, 1, 3})
        for (int value : {9, -9, 19, -8}) cout << ' ' << sc_fix(value, 4, 4, SC_TRN, mode, saturated);
      cout << endl;
    }

    sc_fixed<16, 6, SC_RND, SC_SAT> a = 3.14159;
    sc_ufixed<10, 2> b = "0b01.101";
    sc_fixed_fast<12, 4> c = -2.7;
    cout << a << ' ' << b << ' ' << c << ' ' << a + b << ' ' << a * c << ' ' << (a << 2) << ' ' << (a < b) << endl;
    a /= b;
    a[0] = true;
    b.range(9, 8) = "10";
    cout << a.to_string(SC_BIN) << ' ' << a.to_string(SC_HEX) << ' ' << b << ' ' << a.to_int() << ' ' << a.range(9, 2) << endl;
    a = 1000;
    cout << a << ' ' << a.overflow_flag() << a.quantization_flag() << endl;

    const sc_fxval_fast beyond = sc_fxval_fast(1) << 60;
    cout << sc_ufixed_fast<60, 60>(beyond).to_hex() << ' ' << sc_ufixed_fast<50, 60>(beyond) << ' '
         << sc_ufixed<60, 60>(beyond) << ' ' << sc_fixed_fast<61, 61>(beyond).overflow_flag() << endl;

    sc_fxtype_context context(sc_fxtype_params(6, 3, SC_RND, SC_SAT));
    const sc_fix d(1.3);
    cout << d << ' ' << d.type_params() << endl;
  }
};

int sc_main(int, char*[]) {
  Top top("top");
  sc_start();
  return 0;
}
