// The types of POSIX.
#pragma once
#include <bits/types.h>
#include <endian.h>
#include <stddef.h>
#include <stdint.h>

typedef long ssize_t, off_t, off64_t, loff_t, time_t, clock_t, suseconds_t, blksize_t, blkcnt_t;
typedef int pid_t, key_t, clockid_t;
typedef unsigned uid_t, gid_t, mode_t, useconds_t, id_t;
typedef unsigned long dev_t, ino_t, nlink_t;
typedef unsigned char u_char, u_int8_t;
typedef unsigned short u_short, ushort, u_int16_t;
typedef unsigned u_int, uint, u_int32_t;
typedef unsigned long u_long, ulong, u_int64_t;
typedef long quad_t, register_t;
typedef unsigned long u_quad_t, ino64_t, fsblkcnt_t, fsfilcnt_t;
typedef char* caddr_t;
typedef void* timer_t;
