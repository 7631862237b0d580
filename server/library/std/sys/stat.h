// The status of files. Owners and permissions are not kept.
#pragma once
#include <stdio.h>
#include <time.h>

#define S_IFMT 0170000
#define S_IFIFO 010000
#define S_IFCHR 020000
#define S_IFDIR 040000
#define S_IFBLK 060000
#define S_IFREG 0100000
#define S_IFLNK 0120000
#define S_IFSOCK 0140000
#define S_ISUID 04000
#define S_ISGID 02000
#define S_ISVTX 01000
#define S_IRWXU 0700
#define S_IRUSR 0400
#define S_IWUSR 0200
#define S_IXUSR 0100
#define S_IRWXG 070
#define S_IRGRP 040
#define S_IWGRP 020
#define S_IXGRP 010
#define S_IRWXO 7
#define S_IROTH 4
#define S_IWOTH 2
#define S_IXOTH 1
#define S_IREAD 0400
#define S_IWRITE 0200
#define S_IEXEC 0100
#define ACCESSPERMS 0777
#define DEFFILEMODE 0666
#define S_ISFIFO(mode) (((mode) & S_IFMT) == S_IFIFO)
#define S_ISCHR(mode) (((mode) & S_IFMT) == S_IFCHR)
#define S_ISDIR(mode) (((mode) & S_IFMT) == S_IFDIR)
#define S_ISBLK(mode) (((mode) & S_IFMT) == S_IFBLK)
#define S_ISREG(mode) (((mode) & S_IFMT) == S_IFREG)
#define S_ISLNK(mode) (((mode) & S_IFMT) == S_IFLNK)
#define S_ISSOCK(mode) (((mode) & S_IFMT) == S_IFSOCK)

struct stat {
  dev_t st_dev;
  ino_t st_ino;
  nlink_t st_nlink;
  mode_t st_mode;
  uid_t st_uid;
  gid_t st_gid;
  dev_t st_rdev;
  off_t st_size;
  blksize_t st_blksize;
  blkcnt_t st_blocks;
  timespec st_atim, st_mtim, st_ctim;
  long __reserved[3];
};
#define st_atime st_atim.tv_sec
#define st_mtime st_mtim.tv_sec
#define st_ctime st_ctim.tv_sec

inline int __dl_fill_status(const __dl_file_facts& facts, struct stat* status) {
  const timespec time = {facts.modified, 0};
  *status = {1, ino_t(facts.identity), 1, mode_t(facts.mode), 1000, 1000, 0, facts.size, 4096, (facts.size + 511) / 512, time, time, time};
  return 0;
}
inline int __dl_stat(const char* path, bool follows_links, struct stat* status) {
  __dl_file_facts facts;
  const int error = __dl_file_status(path, follows_links, &facts);
  return error ? __dl_fail(error) : __dl_fill_status(facts, status);
}
inline int stat(const char* path, struct stat* status) { return __dl_stat(path, true, status); }
inline int lstat(const char* path, struct stat* status) { return __dl_stat(path, false, status); }
inline int fstat(int descriptor, struct stat* status) {
  const __dl_opening* opening = __dl_opening_of(descriptor);
  if (!opening) return -1;
  if (opening->pipe || opening->file->descriptor <= 2) return __dl_fill_status({S_IFIFO | 0600}, status);
  return __dl_fill_status({S_IFREG | 0644, __dl_size_of(opening->file), time(nullptr), opening->identity}, status);
}

inline int mkdir(const char* path, mode_t) { return __dl_result_of(__dl_file_change(__DL_MAKE_FOLDER, path, path)); }
inline mode_t umask(mode_t) { return 022; }
extern "C" {
[[deltalens::unseen]] int chmod(const char* path, mode_t mode);
[[deltalens::unseen]] int fchmod(int descriptor, mode_t mode);
[[deltalens::unseen]] int mkfifo(const char* path, mode_t mode);
}
