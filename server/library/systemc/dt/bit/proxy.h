// sc_proxy: what vectors, their part selects and their concatenations all offer.
#pragma once

#include "assignment.h"

namespace sc_dt {

template <class X> class sc_bitref;
template <class X> class sc_subref;

// Argument-dependent look-up finds the vector operators through this base, so other expressions never weigh them.
namespace dl_vector_operators {
struct dl_vector_operand : dl_datatype {};
}  // namespace dl_vector_operators

// The data bits of a vector, as dl_word_of() reads an unsigned integer. Each X or Z gives a warning.
template <class X> struct dl_vector_as_integer {
  const X* vector;
  int used;

  int length() const { return used; }
  unsigned dl_word(int index) const {
    const int count = dl_chunk(used, 32 * index);
    if (count <= 0) return 0;
    const dl_logic_word word = vector->dl_get(32 * index, count);
    for (int i = 0; word.control && i < count; ++i) dl_logic_to_bool(dl_gather({word.data >> i, word.control >> i}));
    return word.data;
  }
};

inline void dl_check_distance(const char* operation, const char* noun, int distance) {
  if (distance >= 0) return;
  const std::string subject =
      std::string(operation) + " " + noun + " operation is only allowed with positive " + noun + " values, " + noun;
  dl_error("out of bounds", subject.c_str(), " value = %", distance);
}

template <class X> class sc_proxy : public dl_vector_operators::dl_vector_operand {
  typedef dl_later<sc_lv_base, X> logic_vector;

 public:
  static constexpr int dl_kind = __DL_VECTOR;
  static constexpr bool dl_signed = false;

  X& back_cast() { return *static_cast<X*>(this); }
  const X& back_cast() const { return *static_cast<const X*>(this); }

  sc_bitref<X> operator[](int index) const { return sc_bitref<X>(back_cast(), index); }
  sc_bitref<X> bit(int index) const { return sc_bitref<X>(back_cast(), index); }
  sc_subref<X> operator()(int left, int right) const { return sc_subref<X>(back_cast(), left, right); }
  sc_subref<X> range(int left, int right) const { return sc_subref<X>(back_cast(), left, right); }

  auto get_bit(int index) const {
    const sc_logic_value_t value = dl_gather(back_cast().dl_get(index, 1));
    return (dl_choose<X::dl_four_valued, sc_logic_value_t, bool>)value;
  }
  void set_bit(int index, unsigned value) { back_cast().dl_put(index, 1, dl_logic_word{value & 1, value >> 1 & 1}); }

  int size() const { return dl_word_count(back_cast().length()); }
  sc_digit get_word(int index) const { return word(32 * index).data; }
  sc_digit get_cword(int index) const { return word(32 * index).control; }
  void set_word(int index, sc_digit data) { put(32 * index, {data, get_cword(index)}); }
  void set_cword(int index, sc_digit control) { put(32 * index, {get_word(index), control}); }
  // Bits beyond the length are never set.
  void clean_tail() {}

  bool is_01() const {
    unsigned control = 0;
    for (int low = 0; low < back_cast().length(); low += 32) control |= word(low).control;
    return control == 0;
  }

  template <class T> X& operator&=(const T& other) { return combine(other, '&'); }
  template <class T> X& operator|=(const T& other) { return combine(other, '|'); }
  template <class T> X& operator^=(const T& other) { return combine(other, '^'); }
  X& b_not() {
    for (int low = 0; low < back_cast().length(); low += 32) put(low, dl_logic_xor(word(low), {~0u, 0}));
    return back_cast();
  }

  X& operator<<=(int bits) {
    dl_check_distance("left", "shift", bits);
    for (int low = (back_cast().length() - 1) & ~31; low >= 0 && bits > 0; low -= 32) put(low, dl_window(low - bits));
    return back_cast();
  }
  X& operator>>=(int bits) {
    dl_check_distance("right", "shift", bits);
    const int length = back_cast().length();
    for (int low = 0; low < length && bits > 0; low += 32) put(low, dl_window(low + sc_min(bits, length)));
    return back_cast();
  }
  X& lrotate(int bits) {
    dl_check_distance("left", "rotate", bits);
    return bits < 0 ? back_cast() : rotate_right(back_cast().length() - bits % back_cast().length());
  }
  X& rrotate(int bits) {
    dl_check_distance("right", "rotate", bits);
    return bits < 0 ? back_cast() : rotate_right(bits % back_cast().length());
  }
  X& reverse() {
    dl_copy_vector(back_cast(), logic_vector(range(0, back_cast().length() - 1)));
    return back_cast();
  }

  auto and_reduce() const { return reduced(reduce_and(), false); }
  auto nand_reduce() const { return reduced(reduce_and(), true); }
  auto or_reduce() const { return reduced(reduce_or(), false); }
  auto nor_reduce() const { return reduced(reduce_or(), true); }
  auto xor_reduce() const { return reduced(reduce_xor(), false); }
  auto xnor_reduce() const { return reduced(reduce_xor(), true); }

  // A vector has no sign.
  int to_int() const { return (int)to_uint(); }
  long to_long() const { return (long)to_uint64(); }
  int64 to_int64() const { return (int64)to_uint64(); }
  unsigned to_uint() const { return known_data(0); }
  unsigned long to_ulong() const { return to_uint64(); }
  uint64 to_uint64() const {
    const uint64 low = known_data(0);
    return back_cast().length() <= 32 ? low : (uint64)known_data(32) << 32 | low;
  }

  std::string to_string() const {
    const int length = back_cast().length();
    std::string text(length, '0');
    for (int low = 0; low < length; low += 32) {
      const dl_logic_word bits = word(low);
      for (int i = dl_chunk(length, low) - 1; i >= 0; --i)
        text[length - 1 - low - i] = "01ZX"[(bits.data >> i & 1) | (bits.control >> i & 1) << 1];
    }
    return text;
  }
  std::string to_string(sc_numrep numrep, bool prefix = true) const {
    const int length = back_cast().length();
    if (!is_01()) dl_error("invalid fixed-point value");
    return dl_format(dl_integer_value(dl_as_integer(length)), numrep, prefix ? __DL_PREFIX : __DL_NO_PREFIX, SC_F,
                     dl_layout{length, length, false});
  }

  // A stream's default base is decimal, in which a vector shows its bits.
  void print(std::ostream& os = std::cout) const {
    const sc_numrep base = sc_io_base(os, SC_DEC);
    os << (base == SC_DEC ? to_string() : to_string(base, sc_io_show_base(os)));
  }
  void scan(std::istream& is = std::cin) {
    std::string text;
    is >> text;
    dl_assign_text(back_cast(), text.c_str());
  }

  dl_vector_as_integer<X> dl_as_integer(int length) const {
    return {&back_cast(), sc_min(length, back_cast().length())};
  }

  // The 32 bits from bit `low` on, with zeros where they lie outside the vector.
  dl_logic_word dl_window(int low) const {
    const int first = low < 0 ? 0 : low, count = sc_min(back_cast().length(), low + 32) - first;
    if (count <= 0) return {0, 0};
    const dl_logic_word bits = back_cast().dl_get(first, count);
    return {bits.data << (first - low), bits.control << (first - low)};
  }

 private:
  dl_logic_word word(int low) const { return back_cast().dl_get(low, dl_chunk(back_cast().length(), low)); }
  void put(int low, dl_logic_word bits) { back_cast().dl_put(low, dl_chunk(back_cast().length(), low), bits); }

  unsigned known_data(int low) const {
    const dl_logic_word bits = word(low);
    if (bits.control) dl_warn("vector contains 4-value logic");
    return bits.data;
  }

  template <class T> X& combine(const T& other, char operation) {
    const int length = back_cast().length();

    logic_vector operand(length);
    dl_assign_vector(operand, other);
    for (int low = 0; low < length; low += 32) {
      const dl_logic_word a = word(low), b = operand.dl_get(low, dl_chunk(length, low));
      put(low, operation == '&' ? dl_logic_and(a, b) : operation == '|' ? dl_logic_or(a, b) : dl_logic_xor(a, b));
    }
    return back_cast();
  }

  X& rotate_right(int bits) {
    const logic_vector before(back_cast());
    for (int low = 0, length = before.length(); low < length; low += 32) {
      const dl_logic_word a = before.dl_window(low + bits), b = before.dl_window(low + bits - length);
      put(low, {a.data | b.data, a.control | b.control});
    }
    return back_cast();
  }

  sc_logic_value_t reduce_and() const {
    unsigned zeros = 0;
    for (int low = 0, length = back_cast().length(); low < length; low += 32) {
      const dl_logic_word bits = word(low);
      zeros |= ~(bits.data | bits.control) & dl_mask(dl_chunk(length, low));
    }
    return zeros ? Log_0 : is_01() ? Log_1 : Log_X;
  }
  sc_logic_value_t reduce_or() const {
    unsigned ones = 0;
    for (int low = 0; low < back_cast().length(); low += 32) ones |= word(low).data & ~word(low).control;
    return ones ? Log_1 : is_01() ? Log_0 : Log_X;
  }
  sc_logic_value_t reduce_xor() const {
    unsigned folded = 0;
    for (int low = 0; low < back_cast().length(); low += 32) folded ^= word(low).data;
    return is_01() ? (sc_logic_value_t)dl_parity(folded) : Log_X;
  }
  static auto reduced(sc_logic_value_t value, bool inverted) {
    return (dl_choose<X::dl_four_valued, sc_logic_value_t, bool>)(value == Log_X ? value : value ^ inverted);
  }
};

template <class X> inline std::ostream& operator<<(std::ostream& os, const sc_proxy<X>& x) {
  x.print(os);
  return os;
}

}  // namespace sc_dt
