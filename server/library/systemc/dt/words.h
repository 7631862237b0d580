// The storage of wide integers and vectors: 32-bit words, least significant first.
#pragma once

#include "basics.h"

namespace sc_dt {

constexpr int __DL_INLINE_WORDS = 6;

// `count` bits, at most 32, from bit `low` on.
inline unsigned dl_extract(const unsigned* words, int low, int count) {
  const int index = low >> 5, shift = low & 31;
  unsigned bits = words[index] >> shift;
  if (shift + count > 32) bits |= words[index + 1] << (32 - shift);
  return bits & (~0u >> (32 - count));
}

inline void dl_deposit(unsigned* words, int low, int count, unsigned bits) {
  const int index = low >> 5, shift = low & 31;
  const unsigned mask = ~0u >> (32 - count);
  bits &= mask;
  if (count == 32 && shift == 0) words[index] = bits;
  else words[index] = (words[index] & ~(mask << shift)) | bits << shift;
  if (shift + count > 32) words[index + 1] = (words[index + 1] & ~(mask >> (32 - shift))) | bits >> (32 - shift);
}

// Short values lie in the object. Longer ones lie in room that a fixed-width subclass lends, or else on the heap.
class [[deltalens::wide]] dl_words {
 public:
  dl_words(int length, int count, unsigned* room) : m_words(m_inline), m_len(length), m_on_heap(false), m_inline() {
    if (count > __DL_INLINE_WORDS) dl_move_out(count, room);
  }
  dl_words(const dl_words&) = delete;
  ~dl_words() {
    if (m_on_heap) delete[] m_words;
  }

  [[deltalens::elements]] unsigned* m_words;
  [[deltalens::length]] int m_len;

 private:
  void dl_move_out(int count, unsigned* room) {
    m_on_heap = !room;
    unsigned* words = m_words = room ? room : new unsigned[count];
    for (int i = 0; i < count; ++i) words[i] = 0;
  }

  bool m_on_heap;
  unsigned m_inline[__DL_INLINE_WORDS];
};

// The size of the array that a fixed-width subclass declares in order to lend `Count` words.
template <int Count> constexpr int dl_room = Count > __DL_INLINE_WORDS ? Count : 1;

}  // namespace sc_dt
