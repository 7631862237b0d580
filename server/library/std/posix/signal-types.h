// The types of <signal.h> that other headers need too.
#pragma once
#include <sys/types.h>

struct __sigset_t {
  unsigned long __val[16];
};
typedef __sigset_t sigset_t;

union sigval {
  int sival_int;
  void* sival_ptr;
};
typedef sigval __sigval_t;

struct siginfo_t {
  int si_signo, si_errno, si_code;
  union {
    void* si_addr;
    struct {
      pid_t si_pid;
      uid_t si_uid;
    };
  };
  union {
    sigval si_value;
    int si_status;
  };
  long __reserved[12];
};

struct stack_t {
  void* ss_sp;
  int ss_flags;
  size_t ss_size;
};
