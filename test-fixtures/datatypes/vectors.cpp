// Four-valued logic, and vectors with their selects, shifts and conversions.
#include <systemc.h>

template <class Vector> void exercise(const char* first, const char* second) {
  Vector a = first, b = second;
  cout << a << '\n' << (a & b) << '\n' << (a | b) << '\n' << (a ^ b) << '\n' << ~a << '\n' << (a >> 5) << '\n';
  cout << sc_logic(a.and_reduce()) << sc_logic(a.or_reduce()) << sc_logic(a.xor_reduce()) << (a == b) << (a == a) << '\n';
  cout << a.range(35, 28) << ' ' << a.range(2, 9) << ' ' << (a[1], b.range(3, 0), "10") << '\n';
  a.range(36, 30) = b.range(6, 0);
  a[0] = b[39];
  (a.range(11, 8), b.range(1, 0)) = "101101";
  a <<= 3;
  a.lrotate(7);
  b.reverse();
  cout << a << '\n' << b << endl;
}

SC_MODULE(Top) {
  SC_CTOR(Top) { SC_THREAD(run); }

  void run() {
    for (const char left : {'0', '1', 'Z', 'X'}) {
      for (const char right : {'0', '1', 'Z', 'X'}) {
        const sc_logic a(left), b(right);
        cout << (a & b) << (a | b) << (a ^ b) << ~a << (a == b) << ' ';
      }
    }
    cout << endl;
    exercise<sc_bv<40>>("1011001110001111000011111000001111110101", "0110100110010110100101100110100110010110");
    exercise<sc_lv<40>>("10XZ001110001Z11000011X11000001111110101", "0110Z00110010X10100101100110100110010110");

    sc_bv<12> bits = -3;
    const sc_int<12> number = bits;
    sc_lv<70> wide = sc_biguint<70>(1) << 69;
    wide.range(11, 0) = number;
    cout << bits << ' ' << number << ' ' << bits.to_uint() << ' ' << bits.to_string(SC_HEX) << ' ' << wide << endl;
    using namespace sc_dt;
    sc_concref<sc_concref<sc_subref<sc_bv_base>, sc_bitref<sc_bv_base>>, sc_subref<sc_bv_base>> joined =
        (bits.range(11, 10), bits[5], bits.range(1, 0));
    joined = "00010";
    cout << bits << endl;
    bits = "0x2a";
    cout << bits << ' ' << sc_lv<4>() << ' ' << sc_lv<4>('Z') << ' ' << sc_lv<4>("10X1").is_01() << endl;
  }
};

int sc_main(int, char*[]) {
  Top top("top");
  sc_start();
  return 0;
}
