// Calendar and processor time, in UTC.
#pragma once
#include <stdio.h>
#include <sys/types.h>

#define CLOCKS_PER_SEC 1000000L
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2
#define CLOCK_THREAD_CPUTIME_ID 3
#define CLOCK_MONOTONIC_RAW 4
#define CLOCK_REALTIME_COARSE 5
#define CLOCK_MONOTONIC_COARSE 6
#define CLOCK_BOOTTIME 7
#define TIMER_ABSTIME 1
#define TIME_UTC 1

struct timespec {
  time_t tv_sec;
  long tv_nsec;
};
struct timeval {
  time_t tv_sec;
  suseconds_t tv_usec;
};
struct itimerspec {
  timespec it_interval, it_value;
};
struct tm {
  int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
  long tm_gmtoff;
  const char* tm_zone;
};

extern "C" {
tm* gmtime_r(const time_t* seconds, tm* result);
time_t timegm(tm* calendar);
size_t strftime(char* to, size_t room, const char* format, const tm* calendar);
}

inline clock_t clock() { return __dl_microseconds(true); }
inline time_t time(time_t* result) {
  time_t now = __dl_microseconds(false) / 1000000;
  if (result) *result = now;
  return now;
}
inline int clock_gettime(clockid_t which, timespec* result) {
  long now = __dl_microseconds(which != CLOCK_REALTIME && which != CLOCK_REALTIME_COARSE);
  *result = {now / 1000000, now % 1000000 * 1000};
  return 0;
}
inline int clock_getres(clockid_t, timespec* result) {
  if (result) *result = {0, 1000};
  return 0;
}
inline int timespec_get(timespec* result, int base) { return clock_gettime(CLOCK_REALTIME, result), base; }

inline long __dl_microseconds_in(const timespec* time) { return time->tv_sec * 1000000 + (time->tv_nsec + 999) / 1000; }
inline long __dl_time_until(const timespec* end, clockid_t which = CLOCK_REALTIME) {
  timespec now;
  clock_gettime(which, &now);
  const long left = __dl_microseconds_in(end) - __dl_microseconds_in(&now);
  return left > 0 ? left : 0;
}
// A pause takes no time, but lets the other threads run.
inline int nanosleep(const timespec* span, timespec*) { return __dl_sleep(__dl_microseconds_in(span)), 0; }
inline int clock_nanosleep(clockid_t which, int flags, const timespec* time, timespec*) {
  __dl_sleep(flags & TIMER_ABSTIME ? __dl_time_until(time, which) : __dl_microseconds_in(time));
  return 0;
}
inline void tzset() {}
inline double difftime(time_t later, time_t earlier) { return (double)(later - earlier); }

inline tm __dl_calendar;
inline char __dl_calendar_text[32];
inline tm* gmtime(const time_t* seconds) { return gmtime_r(seconds, &__dl_calendar); }
inline tm* localtime(const time_t* seconds) { return gmtime(seconds); }
inline tm* localtime_r(const time_t* seconds, tm* result) { return gmtime_r(seconds, result); }
inline time_t mktime(tm* calendar) {
  time_t seconds = timegm(calendar);
  gmtime_r(&seconds, calendar);
  return seconds;
}
inline char* asctime_r(const tm* calendar, char* to) { return strftime(to, 26, "%c\n", calendar) ? to : nullptr; }
inline char* asctime(const tm* calendar) { return asctime_r(calendar, __dl_calendar_text); }
inline char* ctime_r(const time_t* seconds, char* to) {
  tm calendar;
  return asctime_r(gmtime_r(seconds, &calendar), to);
}
inline char* ctime(const time_t* seconds) { return ctime_r(seconds, __dl_calendar_text); }

namespace std {
using ::time_t; using ::clock_t; using ::timespec; using ::tm; using ::clock; using ::time; using ::difftime;
using ::gmtime; using ::localtime; using ::mktime; using ::asctime; using ::ctime; using ::strftime; using ::timespec_get;
}  // namespace std
