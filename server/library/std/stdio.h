// C's files and formatted input and output.
#pragma once
#include <errno.h>
#include <posix/paths.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#define EOF (-1)
#define BUFSIZ 8192
#define FILENAME_MAX 4096
#define FOPEN_MAX 16
#define L_tmpnam 20
#define P_tmpdir "/tmp"
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

// The engine keeps a file's contents and reads these fields by their offsets. What a process writes counts as its
// output.
struct _IO_FILE {
  [[deltalens::quiet]] int descriptor;
  [[deltalens::quiet]] int position;
  [[deltalens::quiet]] int at_end;
  // What `fileno` has said, if anything; `descriptor` is the engine's own number.
  [[deltalens::quiet]] int number;
};
typedef _IO_FILE FILE;
typedef long fpos_t, off_t, ssize_t;

inline FILE __dl_standard_input = {0, 0, 0};
inline FILE __dl_standard_output = {1, 0, 0};
inline FILE __dl_standard_error = {2, 0, 0};
inline FILE* stdin = &__dl_standard_input;
inline FILE* stdout = &__dl_standard_output;
inline FILE* stderr = &__dl_standard_error;

// Fills in `file`, and returns 0 or an error number.
int __dl_open(FILE* file, const char* path, const char* mode);
void __dl_close(FILE* file);
bool __dl_truncate(FILE* file, long size);
// Since 1970, or since the program started. Under analysis the clock stands still.
long __dl_microseconds(bool since_start);

extern "C" {
int printf(const char* format, ...);
int fprintf(FILE* file, const char* format, ...);
int sprintf(char* to, const char* format, ...);
int snprintf(char* to, size_t room, const char* format, ...);
int vprintf(const char* format, va_list arguments);
int vfprintf(FILE* file, const char* format, va_list arguments);
int vsprintf(char* to, const char* format, va_list arguments);
int vsnprintf(char* to, size_t room, const char* format, va_list arguments);
int sscanf(const char* text, const char* format, ...);
int fscanf(FILE* file, const char* format, ...);
int vsscanf(const char* text, const char* format, va_list arguments);
int vfscanf(FILE* file, const char* format, va_list arguments);
int puts(const char* text);
int putchar(int character);
int fputs(const char* text, FILE* file);
int fputc(int character, FILE* file);
size_t fwrite(const void* from, size_t size, size_t count, FILE* file);
size_t fread(void* to, size_t size, size_t count, FILE* file);
int fgetc(FILE* file);
int ungetc(int character, FILE* file);
int fflush(FILE* file);
int fseek(FILE* file, long offset, int origin);
long ftell(FILE* file);
}

inline FILE* fopen(const char* path, const char* mode) {
  FILE* file = (FILE*)__dl_allocate(sizeof(FILE), __dl_type_of<FILE>(), 1);
  int error = __dl_open(file, path, mode);
  if (!error) return file;
  errno = error;
  __dl_free(file);
  return nullptr;
}

inline int __dl_drop_descriptor(int descriptor);
inline void __dl_release_file(FILE* file) {
  __dl_close(file);
  if (file != stdin && file != stdout && file != stderr) __dl_free(file);
}
inline int fclose(FILE* file) {
  if (file->number) return __dl_drop_descriptor(file->number);
  __dl_release_file(file);
  return 0;
}

inline FILE* freopen(const char* path, const char* mode, FILE* file) {
  __dl_close(file);
  return __dl_open(file, path, mode) ? nullptr : file;
}

inline char* fgets(char* to, int room, FILE* file) {
  int length = 0;
  while (length + 1 < room) {
    int character = fgetc(file);
    if (character == EOF) break;
    to[length++] = (char)character;
    if (character == '\n') break;
  }
  if (length == 0 && room != 1) return nullptr;
  to[length] = 0;
  return to;
}

inline ssize_t getdelim(char** line, size_t* room, int delimiter, FILE* file) {
  size_t length = 0;
  for (int character = 0; (length == 0 || character != delimiter) && (character = fgetc(file)) != EOF;) {
    if (!*line || length + 2 > *room) {
      *room = 2 * length + 120;
      char* larger = (char*)__dl_allocate(*room, __dl_type_of<char>(), *room);
      if (length) memcpy(larger, *line, length);
      __dl_free(*line);
      *line = larger;
    }
    (*line)[length++] = (char)character;
  }
  if (length == 0) return -1;
  (*line)[length] = 0;
  return length;
}
inline ssize_t getline(char** line, size_t* room, FILE* file) { return getdelim(line, room, '\n', file); }

inline int vscanf(const char* format, va_list arguments) { return vfscanf(stdin, format, arguments); }
inline int scanf(const char* format, ...) { return vfscanf(stdin, format, __dl_variadic_arguments()); }

inline int vasprintf(char** result, const char* format, va_list arguments) {
  size_t room = vsnprintf(nullptr, 0, format, arguments) + 1;
  *result = (char*)__dl_allocate(room, __dl_type_of<char>(), room);
  return vsprintf(*result, format, arguments);
}
inline int asprintf(char** result, const char* format, ...) {
  return vasprintf(result, format, __dl_variadic_arguments());
}

inline int putc(int character, FILE* file) { return fputc(character, file); }
inline int getc(FILE* file) { return fgetc(file); }
inline int getchar() { return fgetc(stdin); }
inline int feof(FILE* file) { return file->at_end; }
inline int ferror(FILE*) { return 0; }
inline void clearerr(FILE* file) { file->at_end = 0; }
inline FILE* fopen64(const char* path, const char* mode) { return fopen(path, mode); }
inline int fseeko(FILE* file, off_t offset, int origin) { return fseek(file, offset, origin); }
inline off_t ftello(FILE* file) { return ftell(file); }
inline void flockfile(FILE*) {}
inline void funlockfile(FILE*) {}
inline int getc_unlocked(FILE* file) { return fgetc(file); }
inline int putc_unlocked(int character, FILE* file) { return fputc(character, file); }
inline size_t fwrite_unlocked(const void* from, size_t size, size_t count, FILE* file) { return fwrite(from, size, count, file); }
inline void rewind(FILE* file) { fseek(file, 0, SEEK_SET); }
inline int fsetpos(FILE* file, const fpos_t* position) { return fseek(file, *position, SEEK_SET); }
inline int fgetpos(FILE* file, fpos_t* position) {
  *position = ftell(file);
  return 0;
}
inline void setbuf(FILE*, char*) {}
inline void setlinebuf(FILE*) {}
inline int setvbuf(FILE*, char*, int, size_t) { return 0; }

inline void perror(const char* prefix) {
  if (prefix && *prefix) fprintf(stderr, "%s: ", prefix);
  fprintf(stderr, "%s\n", strerror(errno));
}

inline int remove(const char* path) {
  const int error = __dl_file_change(__DL_REMOVE_FILE, path, path);
  return __dl_result_of(error == EISDIR ? __dl_file_change(__DL_REMOVE_FOLDER, path, path) : error);
}
inline int rename(const char* path, const char* new_path) { return __dl_result_of(__dl_file_change(__DL_RENAME, path, new_path)); }

inline char __dl_temporary_name[L_tmpnam];
inline char* tmpnam(char* name) {
  name = strcpy(name ? name : __dl_temporary_name, "/tmp/fileXXXXXX");
  __dl_make_unique(name, strchr(name, 'X'), __dl_microseconds(true));
  return name;
}
inline FILE* tmpfile() {
  char name[L_tmpnam];
  FILE* file = fopen(tmpnam(name), "w+");
  remove(name);
  return file;
}
inline FILE* popen(const char*, const char*) { __dl_unsupported("running another program (popen)"); }
inline int pclose(FILE*) { __dl_unsupported("running another program (pclose)"); }

namespace std {
using ::FILE; using ::fpos_t; using ::printf; using ::fprintf; using ::sprintf; using ::snprintf; using ::vprintf;
using ::vfprintf; using ::vsprintf; using ::vsnprintf; using ::scanf; using ::sscanf; using ::fscanf; using ::vsscanf;
using ::vfscanf; using ::puts; using ::putchar; using ::fputs; using ::fputc; using ::putc; using ::fwrite;
using ::fread; using ::fgetc; using ::getc; using ::getchar; using ::ungetc; using ::fgets; using ::fflush;
using ::fseek; using ::ftell; using ::fopen; using ::freopen; using ::fclose; using ::feof; using ::ferror;
using ::clearerr; using ::rewind; using ::fgetpos; using ::fsetpos; using ::setbuf; using ::setvbuf; using ::perror;
using ::remove; using ::rename; using ::tmpfile; using ::tmpnam; using ::vscanf;
}  // namespace std

#include <posix/descriptors.h>
