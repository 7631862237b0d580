// Signals. None arrives from outside, so a handler is accepted and never runs.
#pragma once
#include <sys/types.h>

#define SIGHUP 1
#define SIGINT 2
#define SIGQUIT 3
#define SIGILL 4
#define SIGTRAP 5
#define SIGABRT 6
#define SIGBUS 7
#define SIGFPE 8
#define SIGKILL 9
#define SIGUSR1 10
#define SIGSEGV 11
#define SIGUSR2 12
#define SIGPIPE 13
#define SIGALRM 14
#define SIGTERM 15
#define SIGCHLD 17
#define SA_SIGINFO 4
#define SA_RESTART 0x10000000
#define SIG_DFL ((sighandler_t)0)
#define SIG_IGN ((sighandler_t)1)
#define SIG_ERR ((sighandler_t)-1)

typedef int sig_atomic_t;
typedef void (*sighandler_t)(int);
typedef unsigned long sigset_t;
struct siginfo_t {
  int si_signo, si_errno, si_code;
  void* si_addr;
};
struct sigaction {
  sighandler_t sa_handler;
  void (*sa_sigaction)(int, siginfo_t*, void*);
  sigset_t sa_mask;
  int sa_flags;
};

inline sighandler_t signal(int, sighandler_t) { return nullptr; }
inline int sigaction(int, const struct sigaction*, struct sigaction*) { return 0; }
inline int sigemptyset(sigset_t*) { return 0; }
inline int sigaddset(sigset_t*, int) { return 0; }
inline int raise(int) { __dl_unsupported("sending a signal (raise)"); }
inline int kill(pid_t, int) { __dl_unsupported("sending a signal (kill)"); }

namespace std {
using ::sig_atomic_t; using ::signal; using ::raise;
}  // namespace std
