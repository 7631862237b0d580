// C strings and raw memory.
#pragma once
#include <stddef.h>

extern "C" {
void* memcpy(void* to, const void* from, size_t bytes);
void* memmove(void* to, const void* from, size_t bytes);
void* memset(void* to, int value, size_t bytes);
int memcmp(const void* a, const void* b, size_t bytes);
void* memchr(const void* bytes, int value, size_t count);
constexpr size_t strlen(const char* text);
size_t strnlen(const char* text, size_t limit);
char* strcpy(char* to, const char* from);
char* strncpy(char* to, const char* from, size_t count);
char* strcat(char* to, const char* from);
char* strncat(char* to, const char* from, size_t limit);
int strcmp(const char* a, const char* b);
int strncmp(const char* a, const char* b, size_t limit);
int strcasecmp(const char* a, const char* b);
int strncasecmp(const char* a, const char* b, size_t limit);
char* strchr(const char* text, int character);
char* strrchr(const char* text, int character);
char* strstr(const char* text, const char* part);
size_t strspn(const char* text, const char* accepted);
size_t strcspn(const char* text, const char* rejected);
}

inline int strcoll(const char* a, const char* b) { return strcmp(a, b); }
inline void bzero(void* to, size_t bytes) { memset(to, 0, bytes); }
inline void bcopy(const void* from, void* to, size_t bytes) { memmove(to, from, bytes); }
inline char* stpcpy(char* to, const char* from) { return strcpy(to, from) + strlen(from); }

inline void explicit_bzero(void* to, size_t bytes) { memset(to, 0, bytes); }
inline int bcmp(const void* a, const void* b, size_t bytes) { return memcmp(a, b, bytes); }
inline void* mempcpy(void* to, const void* from, size_t bytes) { return (char*)memcpy(to, from, bytes) + bytes; }
inline char* stpncpy(char* to, const char* from, size_t count) { return strncpy(to, from, count) + strnlen(from, count); }
inline char* strchrnul(const char* text, int character) {
  char* found = strchr(text, character);
  return found ? found : (char*)text + strlen(text);
}
inline size_t strxfrm(char* to, const char* from, size_t room) {
  if (strlen(from) < room) strcpy(to, from);
  return strlen(from);
}
inline void* memccpy(void* to, const void* from, int last, size_t limit) {
  const char* end = (const char*)memchr(from, last, limit);
  void* past = mempcpy(to, from, end ? end + 1 - (const char*)from : limit);
  return end ? past : nullptr;
}
inline void* memrchr(const void* bytes, int value, size_t count) {
  while (count-- > 0)
    if (((const unsigned char*)bytes)[count] == (unsigned char)value) return (char*)bytes + count;
  return nullptr;
}
inline void* memmem(const void* bytes, size_t count, const void* part, size_t length) {
  for (size_t at = 0; at + length <= count; ++at)
    if (memcmp((const char*)bytes + at, part, length) == 0) return (char*)bytes + at;
  return nullptr;
}
inline char* strcasestr(const char* text, const char* part) {
  for (const size_t length = strlen(part); strncasecmp(text, part, length) != 0; ++text)
    if (!*text) return nullptr;
  return (char*)text;
}

// GNU's, which <libgen.h> replaces with that of POSIX.
inline char* basename(const char* path) { return strrchr(path, '/') ? strrchr(path, '/') + 1 : (char*)path; }

inline int ffsll(long long bits) {
  for (int position = 0; position != 64; ++position)
    if (bits >> position & 1) return position + 1;
  return 0;
}
inline int ffsl(long bits) { return ffsll(bits); }
inline int ffs(int bits) { return ffsll(bits); }

inline char* strpbrk(const char* text, const char* wanted) {
  text += strcspn(text, wanted);
  return *text ? (char*)text : nullptr;
}

inline char* strndup(const char* text, size_t limit) {
  size_t length = strnlen(text, limit);
  return (char*)memcpy(__dl_allocate(length + 1, __dl_type_of<char>(), length + 1), text, length);
}
inline char* strdup(const char* text) { return strndup(text, strlen(text)); }

inline char* strsep(char** rest, const char* separators) {
  char* token = *rest;
  if (!token) return nullptr;
  char* end = token + strcspn(token, separators);
  *rest = *end ? end + 1 : nullptr;
  *end = 0;
  return token;
}

inline char* strtok_r(char* text, const char* separators, char** rest) {
  if (!text) text = *rest;
  if (!text) return nullptr;
  *rest = text + strspn(text, separators);
  return **rest ? strsep(rest, separators) : nullptr;
}

inline char* __dl_strtok_rest;
inline char* strtok(char* text, const char* separators) { return strtok_r(text, separators, &__dl_strtok_rest); }

inline char* strerror(int number) {
  static const char* const texts[] = {
      "Success", "Operation not permitted", "No such file or directory", "No such process",
      "Interrupted system call", "Input/output error", "No such device or address", "Argument list too long",
      "Exec format error", "Bad file descriptor", "No child processes", "Resource temporarily unavailable",
      "Cannot allocate memory", "Permission denied", "Bad address", "Block device required",
      "Device or resource busy", "File exists", "Invalid cross-device link", "No such device", "Not a directory",
      "Is a directory", "Invalid argument", "Too many open files in system", "Too many open files",
      "Inappropriate ioctl for device", "Text file busy", "File too large", "No space left on device",
      "Illegal seek", "Read-only file system", "Too many links", "Broken pipe", "Numerical argument out of domain",
      "Numerical result out of range", "Resource deadlock avoided", "File name too long", "No locks available",
      "Function not implemented", "Directory not empty", "Too many levels of symbolic links", "Unknown error 41",
      "No message of desired type", "Identifier removed", "Channel number out of range", "Level 2 not synchronized",
      "Level 3 halted", "Level 3 reset", "Link number out of range", "Protocol driver not attached",
      "No CSI structure available", "Level 2 halted", "Invalid exchange", "Invalid request descriptor",
      "Exchange full", "No anode", "Invalid request code", "Invalid slot", "Unknown error 58",
      "Bad font file format", "Device not a stream", "No data available", "Timer expired",
      "Out of streams resources", "Machine is not on the network", "Package not installed", "Object is remote",
      "Link has been severed", "Advertise error", "Srmount error", "Communication error on send", "Protocol error",
      "Multihop attempted", "RFS specific error", "Bad message", "Value too large for defined data type",
      "Name not unique on network", "File descriptor in bad state", "Remote address changed",
      "Can not access a needed shared library", "Accessing a corrupted shared library",
      ".lib section in a.out corrupted", "Attempting to link in too many shared libraries",
      "Cannot exec a shared library directly", "Invalid or incomplete multibyte or wide character",
      "Interrupted system call should be restarted", "Streams pipe error", "Too many users",
      "Socket operation on non-socket", "Destination address required", "Message too long",
      "Protocol wrong type for socket", "Protocol not available", "Protocol not supported",
      "Socket type not supported", "Operation not supported", "Protocol family not supported",
      "Address family not supported by protocol", "Address already in use", "Cannot assign requested address",
      "Network is down", "Network is unreachable", "Network dropped connection on reset",
      "Software caused connection abort", "Connection reset by peer", "No buffer space available",
      "Transport endpoint is already connected", "Transport endpoint is not connected",
      "Cannot send after transport endpoint shutdown", "Too many references: cannot splice", "Connection timed out",
      "Connection refused", "Host is down", "No route to host", "Operation already in progress",
      "Operation now in progress", "Stale file handle", "Structure needs cleaning", "Not a XENIX named type file",
      "No XENIX semaphores available", "Is a named type file", "Remote I/O error", "Disk quota exceeded",
      "No medium found", "Wrong medium type", "Operation canceled", "Required key not available", "Key has expired",
      "Key has been revoked", "Key was rejected by service", "Owner died", "State not recoverable",
      "Operation not possible due to RF-kill", "Memory page has hardware error"};
  return (char*)(number >= 0 && number < int(sizeof texts / sizeof *texts) ? texts[number] : "Unknown error");
}
inline char* strerror_r(int number, char*, size_t) { return strerror(number); }

inline char* strsignal(int number) {
  static const char* const texts[] = {
      "Hangup", "Interrupt", "Quit", "Illegal instruction", "Trace/breakpoint trap", "Aborted", "Bus error",
      "Floating point exception", "Killed", "User defined signal 1", "Segmentation fault", "User defined signal 2",
      "Broken pipe", "Alarm clock", "Terminated", "Stack fault", "Child exited", "Continued", "Stopped (signal)",
      "Stopped", "Stopped (tty input)", "Stopped (tty output)", "Urgent I/O condition", "CPU time limit exceeded",
      "File size limit exceeded", "Virtual timer expired", "Profiling timer expired", "Window changed",
      "I/O possible", "Power failure", "Bad system call"};
  return (char*)(number >= 1 && number <= 31 ? texts[number - 1] : "Unknown signal");
}

namespace std {
using ::memcpy; using ::memmove; using ::memset; using ::memcmp; using ::memchr; using ::strlen; using ::strcpy;
using ::strncpy; using ::strcat; using ::strncat; using ::strcmp; using ::strncmp; using ::strcoll; using ::strchr;
using ::strrchr; using ::strstr; using ::strspn; using ::strcspn; using ::strpbrk; using ::strtok; using ::strerror;
using ::strxfrm;
}  // namespace std

#define __builtin_memcpy ::memcpy
#define __builtin_memmove ::memmove
#define __builtin_memset ::memset
#define __builtin_memcmp ::memcmp
#define __builtin_strlen ::strlen
#define __builtin_strcmp ::strcmp
