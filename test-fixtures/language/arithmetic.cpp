#include <cstdint>
#include "expect.h"

enum Small { one = 1, two };
enum Wide { wide = 0x80000000u };
enum class Colour : unsigned char { red, green = 200, blue };
enum Flags { read_flag = 1, write_flag = read_flag << 1, both_flags = read_flag | write_flag };
Flags operator~(Flags flags) { return Flags(3 ^ int(flags)); }

struct Bits {
  unsigned low : 3;
  int middle : 5;
  bool flag : 1;
  unsigned : 0;
  unsigned long long high : 40;
  Small kind : 2;
};
struct __attribute__((packed)) Packed { char tag; int value; short rest; };
union Word { uint32_t whole; uint8_t bytes[4]; struct { uint16_t low, high; }; float real; };

void integers() {
  volatile int minus = -7;
  EXPECT(minus / 2 == -3 && minus % 2 == -1 && minus >> 1 == -4);
  EXPECT(!(minus < 1u) && minus < 1L && unsigned(minus) >> 28 == 15);
  uint8_t byte = 250;
  byte += 10;
  EXPECT(byte == 4 && ~byte == -5 && (byte << 7) == 512);
  uint64_t big = 0xffffffffffffffffull;
  EXPECT(big * big == 1 && big / 3 == 0x5555555555555555 && int(big) == -1);
  __int128 huge = __int128(big) * 16;
  EXPECT(huge >> 64 == 15);
  short narrow = 7;
  narrow *= 1.5;
  EXPECT(narrow == 10 && 1'000 == 01750 && 0b101 == 5 && 'a' == 97 && '\xff' == -1);
  SAME(decltype(byte + byte), int);
  SAME(decltype(1u + 1L), long);
  SAME(decltype(4294967296), long);
  SAME(decltype(0xffffffff), unsigned);
  SAME(decltype(true ? 1 : 2.f), float);
  bool flag = false;
  flag |= 2;
  EXPECT(flag == true && flag + flag == 2);
  int a = 1, b = 2;
  (a < b ? a : b) = 9;
  EXPECT((a < b ? 0 + a : a > b ? a : b) == 9 && (b < 0 ? b : b < 1 ? b : a) == 9);
  a = b = a + 1;
  EXPECT(a == 10 && b == 10 && (a++, a) == 11 && (0 ?: 5) == 5);
}

void reals() {
  float tenth = 0.1f;
  EXPECT(tenth != 0.1 && tenth * 10 == 1.0f && int(-2.9) == -2 && 0x1.8p1 == 3);
  EXPECT(double(UINT64_MAX) == 18446744073709551616.0 && uint64_t(1e19) == 10000000000000000000ull);
}

void enumerations() {
  EXPECT(two == 2 && int(Colour::blue) == 201 && sizeof(Colour) == 1 && wide > 0);
  EXPECT(~read_flag == write_flag && both_flags == 3 && Colour::red < Colour::green);
  SAME(decltype(+wide), unsigned);
  SAME(decltype(one + 1), int);
  SAME(std::underlying_type_t<Colour>, unsigned char);
  SAME(std::underlying_type_t<Small>, unsigned);
}

void layouts() {
  Bits bits{9u & 7, -3, true, 1ull << 39, two};
  bits.low += 7;
  EXPECT(bits.low == 0 && bits.middle == -3 && bits.flag && bits.high == 1ull << 39 && bits.kind == two);
  const int& copied = bits.middle;
  EXPECT(bits.low - 1 < 0 && copied == -3);
  EXPECT(sizeof(Packed) == 7 && sizeof(Bits) == 16 && offsetof(Packed, rest) == 5 && alignof(Bits) == 8);
  Word word{0x3f800000};
  EXPECT(word.real == 1.0f && word.bytes[3] == 0x3f && word.high == 0x3f80);
  int grid[2][3] = {1, 2, 3, 4};
  int(*row)[3] = grid;
  EXPECT(row[1][0] == 4 && grid[1][2] == 0 && sizeof grid / sizeof *grid == 2 && &grid[1][1] - &grid[1][0] == 1);
  char text[8] = "ab";
  EXPECT(text[7] == 0 && sizeof("a" "b") == 3 && sizeof(L"a") == 8 && R"(\n)"[1] == 'n');
}

int main() {
  integers();
  reals();
  enumerations();
  layouts();
  return finish();
}
