// Calendar and processor time, in UTC.
#pragma once
#include <stdio.h>
#include <sys/types.h>

#define CLOCKS_PER_SEC 1000000L
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2

struct timespec {
  time_t tv_sec;
  long tv_nsec;
};
struct timeval {
  time_t tv_sec;
  suseconds_t tv_usec;
};
struct tm {
  int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
  long tm_gmtoff;
  const char* tm_zone;
};

// Since 1970, or since the program started. Under analysis the clock stands still.
long __dl_microseconds(bool since_start);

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
  long now = __dl_microseconds(which != CLOCK_REALTIME);
  *result = {now / 1000000, now % 1000000 * 1000};
  return 0;
}
inline int nanosleep(const timespec*, timespec*) { return 0; }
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
inline char* asctime(const tm* calendar) {
  strftime(__dl_calendar_text, sizeof(__dl_calendar_text), "%c\n", calendar);
  return __dl_calendar_text;
}
inline char* ctime(const time_t* seconds) { return asctime(gmtime(seconds)); }

namespace std {
using ::time_t; using ::clock_t; using ::timespec; using ::tm; using ::clock; using ::time; using ::difftime;
using ::gmtime; using ::localtime; using ::mktime; using ::asctime; using ::ctime; using ::strftime;
}  // namespace std
