// Waiting for a child process, which has ended well as soon as it is waited for.
#pragma once
#include <signal.h>

#define WNOHANG 1
#define WUNTRACED 2
#define WCONTINUED 8
#define WTERMSIG(status) ((status) & 0x7f)
#define WSTOPSIG(status) WEXITSTATUS(status)
#define WIFSTOPPED(status) (((status) & 0xff) == 0x7f)
#define WIFSIGNALED(status) (WTERMSIG(status) != 0 && WTERMSIG(status) != 0x7f)
#define WCOREDUMP(status) ((status) & 0x80)

inline bool __dl_waited_for_child;

inline pid_t waitpid(pid_t process, int* status, int options) {
  if (process > 0 && process != __dl_child_process) return __dl_fail(ECHILD);
  if (options & WNOHANG) return 0;
  if (status) *status = 0;
  if (process <= 0 && __dl_waited_for_child) return __dl_fail(ECHILD);
  __dl_waited_for_child = true;
  return __dl_child_process;
}
inline pid_t wait(int* status) { return waitpid(-1, status, 0); }
