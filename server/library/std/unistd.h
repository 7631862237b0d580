// The part of POSIX that needs no operating system. Its other functions stay undeclared, as code that we cannot see.
#pragma once
#include <getopt.h>
#include <stdlib.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4

inline unsigned sleep(unsigned) { return 0; }
inline int usleep(useconds_t) { return 0; }
inline pid_t getpid() { return 1; }
inline int isatty(int) { return 0; }
inline int getpagesize() { return 4096; }
[[noreturn]] inline void _exit(int status) { __dl_exit(status); }
