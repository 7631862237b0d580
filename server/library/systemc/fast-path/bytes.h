// The commonest functions of <string.h>, for which a call of the host would take longer than the work.
//
// Here their own names stand for the host's, which takes what is large and words the fault of a pointer that leads nowhere.
#pragma once

#include <string.h>

namespace sc_core::dl::fast {

typedef unsigned char Byte;
typedef unsigned long Word;

enum { FIRST_ADDRESS = 0x10000, MOST_BYTES = 4096 };

inline bool is_mapped(const void* address) { return (int)(long)address >= FIRST_ADDRESS; }

template <class Piece> inline Piece& piece_at(const void* address, unsigned offset = 0) {
  return *(Piece*)((const Byte*)address + offset);
}

// Serves from one piece's size up to two.
template <class Piece> inline void move_ends(void* to, const void* from, unsigned bytes) {
  const Piece first = piece_at<Piece>(from), last = piece_at<Piece>(from, bytes - sizeof(Piece));
  piece_at<Piece>(to) = first;
  piece_at<Piece>(to, bytes - sizeof(Piece)) = last;
}

inline void move_upwards(void* to, const void* from, unsigned bytes) {
  const Word first = piece_at<Word>(from);
  for (int at = bytes - 8; at > 0; at -= 8) piece_at<Word>(to, at) = piece_at<Word>(from, at);
  piece_at<Word>(to) = first;
}

inline void move_downwards(void* to, const void* from, unsigned bytes) {
  const Word last = piece_at<Word>(from, bytes - 8);
  for (unsigned at = 0; at < bytes - 8; at += 8) piece_at<Word>(to, at) = piece_at<Word>(from, at);
  piece_at<Word>(to, bytes - 8) = last;
}

[[deltalens::out_of_line]] inline void move_bytes(void* to, const void* from, size_t bytes) {
  if (bytes > MOST_BYTES || !is_mapped(to) || !is_mapped(from)) ::memmove(to, from, bytes);
  else if (bytes > 16) to > from ? move_upwards(to, from, bytes) : move_downwards(to, from, bytes);
  else if (bytes >= 8) move_ends<Word>(to, from, bytes);
  else if (bytes >= 4) move_ends<unsigned>(to, from, bytes);
  else if (bytes >= 2) move_ends<unsigned short>(to, from, bytes);
  else if (bytes == 1) piece_at<Byte>(to) = piece_at<Byte>(from);
}

inline Word murmur_mix(Word value) { return value * 0xc6a4a7935bd1e995; }
inline Word murmur_fold(Word value) { return value ^ value >> 47; }

namespace intrinsic {

inline void* memmove(void* to, const void* from, size_t bytes) {
  if (bytes == 4 && is_mapped(to) && is_mapped(from)) piece_at<unsigned>(to) = piece_at<unsigned>(from);
  else move_bytes(to, from, bytes);
  return to;
}

inline void* memcpy(void* to, const void* from, size_t bytes) { return memmove(to, from, bytes); }

[[deltalens::out_of_line]] inline void* memset(void* to, int value, size_t bytes) {
  if (bytes > MOST_BYTES || !is_mapped(to)) return ::memset(to, value, bytes);
  const Word word = (Byte)value * 0x0101010101010101ul;
  unsigned at = 0;
  for (; at + 8 <= bytes; at += 8) piece_at<Word>(to, at) = word;
  for (; at < bytes; ++at) piece_at<Byte>(to, at) = value;
  return to;
}

[[deltalens::out_of_line]] inline int memcmp(const void* a, const void* b, size_t bytes) {
  if (bytes > MOST_BYTES || !is_mapped(a) || !is_mapped(b)) return ::memcmp(a, b, bytes);
  unsigned at = 0;
  while (at + 8 <= bytes && piece_at<Word>(a, at) == piece_at<Word>(b, at)) at += 8;
  while (at < bytes && piece_at<Byte>(a, at) == piece_at<Byte>(b, at)) ++at;
  return at < bytes ? piece_at<Byte>(a, at) - piece_at<Byte>(b, at) : 0;
}

[[deltalens::out_of_line]] inline const void* memchr(const void* from, int value, size_t bytes) {
  if (bytes > MOST_BYTES || !is_mapped(from)) return ::memchr(from, value, bytes);
  for (unsigned at = 0; at < bytes; ++at)
    if (piece_at<Byte>(from, at) == (Byte)value) return (const Byte*)from + at;
  return nullptr;
}

[[deltalens::out_of_line]] inline size_t strlen(const char* text) {
  if (!is_mapped(text)) return ::strlen(text);
  unsigned length = 0;
  while (text[length]) ++length;
  return length;
}

[[deltalens::out_of_line]] inline int strncmp(const char* a, const char* b, size_t limit) {
  if (!is_mapped(a) || !is_mapped(b)) return ::strncmp(a, b, limit);
  for (unsigned at = 0; at < limit; ++at)
    if (a[at] != b[at] || !a[at]) return (Byte)a[at] - (Byte)b[at];
  return 0;
}

inline int strcmp(const char* a, const char* b) { return strncmp(a, b, ~0u); }

[[deltalens::out_of_line]] inline size_t hash_bytes(const void* from, size_t bytes) {
  if (bytes > MOST_BYTES || !is_mapped(from)) return __dl_hash_bytes(from, bytes);
  Word hash = 0xc70f6907 ^ murmur_mix(bytes), rest = 0;
  unsigned at = 0;
  for (; at + 8 <= bytes; at += 8) hash = murmur_mix(hash ^ murmur_mix(murmur_fold(murmur_mix(piece_at<Word>(from, at)))));
  for (unsigned end = bytes; end > at; --end) rest = rest << 8 | piece_at<Byte>(from, end - 1);
  return murmur_fold(murmur_mix(murmur_fold(at < bytes ? murmur_mix(hash ^ rest) : hash)));
}

}  // namespace intrinsic
}  // namespace sc_core::dl::fast
