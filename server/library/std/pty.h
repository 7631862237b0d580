// Both ends of a pseudo-terminal at once.
#pragma once
#include <fcntl.h>
#include <stdlib.h>
#include <termios.h>

inline int openpty(int* master, int* slave, char* name, const termios*, const void*) {
  *master = posix_openpt(O_RDWR);
  *slave = open(ptsname(*master), O_RDWR);
  if (name) strcpy(name, ptsname(*master));
  return *slave < 0 ? -1 : 0;
}
