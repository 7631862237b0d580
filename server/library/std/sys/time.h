// The time of day.
#pragma once
#include <sys/select.h>
#include <time.h>

struct timezone {
  int tz_minuteswest, tz_dsttime;
};

inline int gettimeofday(timeval* result, void*) {
  long now = __dl_microseconds(false);
  *result = {now / 1000000, now % 1000000};
  return 0;
}

inline void __dl_add_times(const timeval* a, int sign, const timeval* b, timeval* result) {
  long span = (a->tv_sec + sign * b->tv_sec) * 1000000 + a->tv_usec + sign * b->tv_usec;
  long rest = (span % 1000000 + 1000000) % 1000000;
  *result = {(span - rest) / 1000000, rest};
}
#define timeradd(a, b, result) __dl_add_times(a, 1, b, result)
#define timersub(a, b, result) __dl_add_times(a, -1, b, result)
#define timerclear(time) ((time)->tv_sec = (time)->tv_usec = 0)
#define timerisset(time) ((time)->tv_sec || (time)->tv_usec)
#define timercmp(a, b, op) ((a)->tv_sec == (b)->tv_sec ? (a)->tv_usec op (b)->tv_usec : (a)->tv_sec op (b)->tv_sec)

enum { ITIMER_REAL, ITIMER_VIRTUAL, ITIMER_PROF };
struct itimerval {
  timeval it_interval, it_value;
};
extern "C" {
[[deltalens::unseen]] int setitimer(int which, const itimerval* timer, itimerval* old);
}
