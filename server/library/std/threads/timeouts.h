// The times of <chrono> as those of the host's threads.
#pragma once
#include <chrono>
#include <threads/host.h>

namespace std {

template <class Rep, class Period> long __dl_timeout(const chrono::duration<Rep, Period>& span) {
  const double time = double(span.count()) * Period::num / Period::den * 1e6;
  return time <= 0 ? 0 : time < 1 ? 1 : time > 1e15 ? long(1e15) : long(time);
}
template <class Clock, class Duration> long __dl_timeout(const chrono::time_point<Clock, Duration>& end) {
  return std::__dl_timeout(end - Clock::now());
}

}  // namespace std
