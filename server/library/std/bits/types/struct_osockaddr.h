// Only glibc's <sys/socket.h> includes this. We cannot see its calls, but what a model sends is followed, as its output.
#pragma once
#include <stdio.h>

struct osockaddr {
  unsigned short sa_family;
  unsigned char sa_data[14];
};

extern "C" inline ssize_t send(int descriptor, const void* from, size_t count, int) { return __dl_write(descriptor, from, count); }
