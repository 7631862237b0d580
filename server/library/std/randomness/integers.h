// Draws a uniform integer from any engine, draw for draw as libstdc++ does.
#pragma once
#include <stddef.h>

namespace std {

// A number from 0 to `most`, both included.
template <class Engine> size_t __dl_draw_up_to(Engine& engine, size_t most) {
  size_t least = engine.min(), span = engine.max() - least, bound = most + 1;
  if (span == most) return engine() - least;
  if (span < most) {
    for (;;) {
      size_t high = (span + 1) * std::__dl_draw_up_to(engine, most / (span + 1));
      size_t result = high + (engine() - least);
      if (result <= most && result >= high) return result;
    }
  }
  // Lemire's method: the high half of a product, drawn again where the low half shows a bias.
  if (span == 0xffffffffUL) {
    for (;;) {
      size_t product = (size_t)engine() * bound;
      if ((unsigned)product >= (0u - (unsigned)bound) % (unsigned)bound) return product >> 32;
    }
  }
  if (span == 0xffffffffffffffffUL) {
    for (;;) {
      unsigned __int128 product = (unsigned __int128)engine() * bound;
      if ((size_t)product >= (0 - bound) % bound) return (size_t)(product >> 64);
    }
  }
  for (size_t scale = span / bound;;) {
    size_t drawn = engine() - least;
    if (drawn < bound * scale) return drawn / scale;
  }
}

}  // namespace std
