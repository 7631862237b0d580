// Descriptors, folders, mapped memory, signals and the environment, in a scratch folder.
#include <dirent.h>
#include <fcntl.h>
#include <getopt.h>
#include <libgen.h>
#include <regex.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/shm.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <cwchar>
#include <vector>

extern char** environ;

#define SHOW(call) show(#call, (errno = 0, (long)(call)))
void show(const char* call, long result) { printf("%s = %ld %s\n", call, result, result < 0 ? strerror(errno) : ""); }

void descriptors() {
  char text[32] = {};
  struct stat status;
  SHOW(open("data", O_RDONLY));
  const int file = open("data", O_RDWR | O_CREAT, 0644);
  SHOW(open("data", O_WRONLY | O_CREAT | O_EXCL, 0644));
  SHOW(write(file, "hello world", 11));
  SHOW(lseek(file, -5, SEEK_END));
  const int copy = dup(file);
  SHOW(read(copy, text, 3));
  SHOW(lseek(file, 0, SEEK_CUR));
  SHOW(pwrite(file, "J", 1, 0));
  SHOW(close(file));
  SHOW(close(file));
  SHOW(ftruncate(copy, 8));
  SHOW(pread(copy, text, sizeof text, 0));
  SHOW(fstat(copy, &status) + status.st_size);
  FILE* stream = fdopen(copy, "r");
  SHOW(fileno(stream) == copy);
  fclose(stream);
  SHOW(read(copy, text, 1));
  puts(text);

  const int log = open("data", O_WRONLY | O_APPEND);
  SHOW(dprintf(log, "%d\nlast", 42));
  SHOW(read(log, text, 1));
  close(log);
  stream = fopen("data", "r");
  char* line = nullptr;
  for (size_t room = 0; getline(&line, &room, stream) > 0;) printf("[%s]", line);
  SHOW(fstat(fileno(stream), &status) + status.st_size);
  fclose(stream);

  int ends[2];
  pipe(ends);
  fcntl(ends[0], F_SETFL, O_NONBLOCK);
  SHOW(read(ends[0], text, 4));
  SHOW(write(ends[1], "abc", 3) + close(ends[1]));
  SHOW(read(ends[0], text, 4));
  SHOW(read(ends[0], text, 4));
  SHOW(lseek(ends[0], 0, SEEK_SET));
  SHOW(write(open("/dev/null", O_WRONLY), "gone", 4));
  SHOW(read(open("/dev/zero", O_RDONLY), text, 9) + text[8]);
  stream = tmpfile();
  fputs("scratch", stream);
  rewind(stream);
  puts(fgets(text, sizeof text, stream));
}

void mappings() {
  char* zeros = (char*)mmap(nullptr, 10000, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  SHOW((uintptr_t)zeros % 4096 + zeros[9999]);
  SHOW(munmap(zeros, 10000));
  const int file = open("data", O_RDWR);
  for (const int sharing : {MAP_PRIVATE, MAP_SHARED}) {
    char *mapped = (char*)mmap(nullptr, 4096, PROT_READ | PROT_WRITE, sharing, file, 0), text[32] = {};
    mapped[1] = 'E';
    munmap(mapped, 4096);
    SHOW(pread(file, text, sizeof text, 0));
    puts(text);
  }
  char* views[2];
  for (char*& view : views) view = (char*)mmap(nullptr, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  views[0][0] = 'Y';
  SHOW(munmap(views[0], 4096));
  SHOW(views[1][0]);
  SHOW(munmap(views[1], 4096));
  const int segment = shmget(IPC_PRIVATE, 100, 0600);
  for (char*& view : views) view = (char*)shmat(segment, nullptr, 0);
  SHOW(shmctl(segment, IPC_RMID, nullptr));
  views[0][99] = 7;
  SHOW(views[1][99] + shmdt(views[0]));
  SHOW(mmap(nullptr, 4096, PROT_READ, MAP_SHARED, 99, 0));
}

void folders() {
  struct stat status;
  SHOW(mkdir("a/b", 0777));
  SHOW(mkdir("a", 0777) + mkdir("a/b", 0777));
  SHOW(mkdir("a", 0777));
  SHOW(rename("data", "a/data"));
  SHOW(access("data", F_OK));
  SHOW(rename("a", "c"));
  SHOW(stat("c/data", &status) + S_ISREG(status.st_mode) * status.st_size);
  dirent** entries;
  const int count = scandir("c", &entries, nullptr, alphasort);
  for (int i = 0; i < count; ++i) printf("%s:%d ", entries[i]->d_name, entries[i]->d_type == DT_DIR);
  SHOW(rmdir("c"));
  SHOW(unlink("c/b"));
  SHOW(chdir("c/data"));
  SHOW(chdir("c/b"));
  char path[4096];
  puts(basename(getcwd(path, sizeof path)));
  puts(basename(dirname(realpath("../data", path))));
  SHOW(chdir("../..") + remove("c/b") + remove("c/data") + rmdir("c"));
  SHOW(!opendir("c"));
}

void process() {
  static int caught;
  SHOW(signal(SIGUSR1, [](int number) { caught = number; }) == SIG_DFL);
  SHOW(raise(SIGUSR1) + caught);
  SHOW(signal(SIGUSR1, SIG_IGN) != SIG_DFL);
  SHOW(raise(SIGUSR1));
  clearenv();
  setenv("A", "1", 1), setenv("AB", "2", 1), setenv("A", "3", 0), setenv("C", "4", 1), setenv("AB", "5", 1), unsetenv("C");
  for (char** setting = environ; *setting; ++setting) puts(*setting);
  SHOW(*getenv("AB") + !getenv("C"));
  SHOW(sysconf(_SC_PAGESIZE));
  SHOW(sizeof(struct stat) + sizeof(struct sigaction) + sizeof(siginfo_t) + sizeof(dirent));
  puts(strsignal(SIGSEGV));
}

void options(const char* letters, std::vector<const char*> words, bool one_dash = false) {
  const option known[] = {{"trace", no_argument, nullptr, 't'}, {"time", required_argument, nullptr, 'T'}, {}};
  words.insert(words.begin(), "model");
  optind = opterr = 0;
  for (int found; (found = (one_dash ? getopt_long_only : getopt_long)(words.size(), (char**)words.data(), letters, known, nullptr)) != -1;)
    printf("%d=%s ", found, optarg ? optarg : "");
  for (size_t i = optind; i < words.size(); ++i) printf("[%s]", words[i]);
  puts("");
}

void texts() {
  options("vf:", {"a", "-vf", "x", "b", "c", "--ti=3", "--t", "-q", "d", "--", "-v"});
  options("+v", {"-v", "a", "-v"});
  options("-:f:", {"a", "--tr", "--trace=1", "-f"});
  options("tv", {"-time", "4", "a", "-t", "-vt"}, true);
  regex_t pattern;
  regmatch_t groups[3];
  SHOW(regcomp(&pattern, "^top\\.([a-z]+)(x)?[[:digit:]]*$", REG_EXTENDED | REG_ICASE) + pattern.re_nsub);
  SHOW(regexec(&pattern, "top_cpu", 0, nullptr, 0));
  SHOW(regexec(&pattern, "top.CPU12", 3, groups, 0));
  SHOW(100 * groups[1].rm_so + 10 * groups[1].rm_eo + groups[2].rm_so);
  regfree(&pattern);
  SHOW(regcomp(&pattern, "(a+)\\(b*\\)", 0));
  SHOW(regexec(&pattern, "x(a+)bb", 2, groups, 0));
  SHOW(groups[1].rm_eo);
  SHOW(regcomp(&pattern, "a[", REG_EXTENDED) != 0);
  wchar_t wide[16];
  SHOW(mbstowcs(wide, "wide", 16) + (wcsrchr(wcscat(wide, L"ned"), L'd') - wide) + (wcscmp(wide, L"widest") < 0));
}

int main() {
  char scratch[] = "/tmp/posix-XXXXXX";
  SHOW(chdir(mkdtemp(scratch)));
  descriptors();
  mappings();
  folders();
  process();
  texts();
  SHOW(rmdir(scratch));
}
