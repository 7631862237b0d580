// Signals. None arrives from outside, so a handler runs only where the model raises one itself.
#pragma once
#include <errno.h>
#include <posix/signal-types.h>
#include <stdlib.h>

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
#define SIGCONT 18
#define SIGSTOP 19
#define SIGTSTP 20
#define SIGTTIN 21
#define SIGTTOU 22
#define SIGURG 23
#define SIGXCPU 24
#define SIGXFSZ 25
#define SIGVTALRM 26
#define SIGPROF 27
#define SIGWINCH 28
#define SIGIO 29
#define SIGPWR 30
#define SIGSYS 31
#define SIGRTMIN 34
#define SIGRTMAX 64
#define NSIG 65
#define SIG_BLOCK 0
#define SIG_UNBLOCK 1
#define SIG_SETMASK 2
#define SEGV_MAPERR 1
#define SEGV_ACCERR 2
#define SA_NOCLDSTOP 1
#define SA_NOCLDWAIT 2
#define SA_SIGINFO 4
#define SA_ONSTACK 0x8000000
#define SA_RESTART 0x10000000
#define SA_NODEFER 0x40000000
#define SA_RESETHAND 0x80000000
#define SIGSTKSZ 8192
#define SIG_DFL ((sighandler_t)0)
#define SIG_IGN ((sighandler_t)-2)
#define SIG_ERR ((sighandler_t)-1)

typedef int sig_atomic_t;
typedef void (*sighandler_t)(int);
typedef sighandler_t __sighandler_t, sig_t;
struct sigaction {
  union {
    sighandler_t sa_handler;
    void (*sa_sigaction)(int, siginfo_t*, void*);
  };
  sigset_t sa_mask;
  int sa_flags;
  void (*sa_restorer)();
};

struct __dl_signal_action {
  sighandler_t handler;
  int flags;
};
[[deltalens::quiet]] inline __dl_signal_action __dl_signal_actions[NSIG];

[[deltalens::quiet]] inline int sigaction(int number, const struct sigaction* action, struct sigaction* old) {
  if (number <= 0 || number >= NSIG || (action && (number == SIGKILL || number == SIGSTOP))) return __dl_fail(EINVAL);
  const __dl_signal_action before = __dl_signal_actions[number];
  if (action) __dl_signal_actions[number] = {action->sa_handler, action->sa_flags};
  if (old) memset(old, 0, sizeof *old), old->sa_handler = before.handler, old->sa_flags = before.flags;
  return 0;
}
inline sighandler_t signal(int number, sighandler_t handler) {
  struct sigaction action = {};
  action.sa_handler = handler;
  return sigaction(number, &action, &action) == 0 ? action.sa_handler : SIG_ERR;
}
inline int raise(int number) {
  struct sigaction action;
  if (sigaction(number, nullptr, &action) != 0) return -1;
  if (action.sa_handler == SIG_IGN) return 0;
  if (action.sa_handler == SIG_DFL && number == SIGABRT) abort();
  if (action.sa_handler == SIG_DFL) __dl_unsupported("raising a signal that has no handler");
  if (action.sa_flags & SA_RESETHAND) signal(number, SIG_DFL);
  siginfo_t information = {number};
  if (action.sa_flags & SA_SIGINFO) action.sa_sigaction(number, &information, nullptr);
  else action.sa_handler(number);
  return 0;
}

inline int kill(pid_t process, int number) {
  if (process == __dl_child_process || number == 0) return 0;
  return process > __dl_child_process ? __dl_fail(ESRCH) : raise(number);
}

inline int sigemptyset(sigset_t* set) { return set->__val[0] = 0, 0; }
inline int sigfillset(sigset_t* set) { return set->__val[0] = ~0ul, 0; }
inline int sigaddset(sigset_t* set, int number) { return set->__val[0] |= 1ul << (number - 1), 0; }
inline int sigdelset(sigset_t* set, int number) { return set->__val[0] &= ~(1ul << (number - 1)), 0; }
inline int sigismember(const sigset_t* set, int number) { return set->__val[0] >> (number - 1) & 1; }
inline int sigprocmask(int, const sigset_t*, sigset_t* old) { return old ? sigemptyset(old) : 0; }
inline int pthread_sigmask(int how, const sigset_t* set, sigset_t* old) { return sigprocmask(how, set, old); }
inline int sigaltstack(const stack_t*, stack_t*) { return 0; }
inline int sigwait(const sigset_t*, int*) { return __dl_await(nullptr, __dl_for_ever); }

extern "C" {
[[deltalens::unseen]] int pthread_kill(unsigned long thread, int number);
}

namespace std {
using ::sig_atomic_t; using ::signal; using ::raise;
}  // namespace std
