// The names by which glibc's own headers know the types of POSIX.
#pragma once

#define __BEGIN_DECLS extern "C" {
#define __END_DECLS }

typedef signed char __int8_t, __int_least8_t;
typedef unsigned char __u_char, __uint8_t, __uint_least8_t;
typedef short __int16_t, __int_least16_t;
typedef unsigned short __u_short, __uint16_t, __uint_least16_t;
typedef int __int32_t, __int_least32_t, __pid_t, __key_t, __clockid_t, __daddr_t, __sig_atomic_t;
typedef unsigned __u_int, __uint32_t, __uint_least32_t, __uid_t, __gid_t, __mode_t, __id_t, __useconds_t, __socklen_t;
typedef long __int64_t, __int_least64_t, __quad_t, __intmax_t, __intptr_t, __ssize_t, __off_t, __off64_t, __loff_t, __time_t,
    __clock_t, __suseconds_t, __suseconds64_t, __blksize_t, __blkcnt_t, __blkcnt64_t, __fsword_t, __syscall_slong_t;
typedef unsigned long __u_long, __uint64_t, __uint_least64_t, __u_quad_t, __uintmax_t, __dev_t, __ino_t, __ino64_t, __nlink_t,
    __rlim_t, __rlim64_t, __fsblkcnt_t, __fsblkcnt64_t, __fsfilcnt_t, __fsfilcnt64_t, __syscall_ulong_t;
typedef char* __caddr_t;
typedef void* __timer_t;
struct __fsid_t {
  int __val[2];
};
