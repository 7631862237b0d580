// Strings, streams and the formatting of C.
#include <getopt.h>

#include <charconv>
#include <cinttypes>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <iomanip>
#include <iostream>
#include <regex>
#include <sstream>
#include <string>
#include <string_view>
#include <typeinfo>
using namespace std;

void strings() {
  string s = "hello";
  s += ' ', s.append("wide world"), s.insert(0, 2, '>'), s.replace(s.find("wide"), 5, ""), s.erase(0, 1);
  cout << s << s.substr(3, 2) << s.rfind('o') << (s.find("x") == string::npos) << s.find_first_not_of(">h") << ("a" + s < s) << '\n';
  cout << to_string(-12) << to_string(1.5) << stoi("42x") << stoul("ff", nullptr, 16) << stod("2.5e1") << string_view(s).substr(1, 3) << '\n';
  try {
    stoi("none");
  } catch (const invalid_argument& error) {
    cout << error.what() << '\n';
  }
}

void output() {
  cout << setw(6) << 42 << left << setw(6) << "ab" << right << setfill('0') << setw(4) << hex << 255 << showbase << uppercase << ' ' << 255;
  cout << ' ' << oct << 8 << dec << noshowbase << nouppercase << internal << setw(5) << -7 << setfill(' ') << boolalpha << true << '\n';
  cout << 1e6 << ' ' << 1234567.0 << ' ' << 0.1f << ' ' << fixed << setprecision(2) << 2.675 << ' ' << scientific << 12345.678 << defaultfloat;
  cout << ' ' << showpos << 3 << noshowpos << ' ' << (unsigned char)65 << ' ' << -1L << ' ' << ~0UL << ' ' << (void*)0 << setprecision(6) << endl;
}

void input() {
  istringstream in("12 0x1f 2.5 word\nrest of line\na,b");
  int a, b;
  double c;
  string word, line;
  in >> a >> hex >> b >> c >> word >> ws;
  getline(in, line);
  cout << a << ' ' << b << ' ' << c << word << '[' << line << ']';
  while (getline(in, word, ',')) cout << word;
  cout << in.eof() << bool(in >> a);
  stringstream both;
  both << 7 << ' ' << 8;
  both >> a >> b;
  ostringstream out;
  out << a * b;
  cout << out.str() << '\n';
}

void c_library() {
  printf("%5d|%-5s|%05.1f|%#x|%c|%llu|%e|%g|%+.3d|%*d|%%|%" PRIx64 "\n", 42, "ab", 2.25, 255, 'z', ~0ULL, 1234.5, 1e-5, 7, 3, 1, (uint64_t)1 << 40);
  char buffer[32], word[8];
  int number;
  cout << snprintf(buffer, 5, "%d", 123456) << buffer << sscanf("17 abc", "%d %7s", &number, word) << number << word;
  strcpy(buffer, "a,b;c");
  for (char* part = strtok(buffer, ",;"); part; part = strtok(nullptr, ",;")) cout << part;
  cout << strtol("-0x10", nullptr, 0) << strstr("haystack", "st") << memcmp("a", "a", 1) << '\n';
  volatile double base = 7.3;
  printf("%.17g %.17g %.10g %g %g\n", pow(base, 11.5), pow(base, -3), exp(base), round(-2.5), fmod(base, 2));
  time_t moment = 1000000000;
  strftime(buffer, sizeof buffer, "%F %T", gmtime(&moment));
  cout << buffer << ' ' << typeid(int).name() << typeid(const char*).name() << '\n';
}

void options() {
  const char* arguments[] = {"model", "-vn3", "--size=8", "-o", "file", "rest"};
  const option known[] = {{"size", required_argument, nullptr, 's'}, {}};
  for (int letter; (letter = getopt_long(6, (char**)arguments, "vn:o:", known, nullptr)) != -1;) cout << (char)letter << (optarg ? optarg : "");
  cout << optind << '\n';
}

void patterns() {
  string line = "add r1, r2,0x1F # sum";
  smatch found;
  cout << regex_search(line, found, regex(R"(^(\w+)\s+(?:r(\d+),\s*){1,2}(0x[[:xdigit:]]+|\d+)(z)?)"));
  cout << found[1] << found[2] << found.position(3) << found[4].matched << found.suffix() << regex_replace(line, regex("r(\\d)"), "x$1");
  regex comma("\\s*,\\s*");
  for (sregex_token_iterator each(line.begin(), line.end(), comma, -1), end; each != end; ++each) cout << '[' << *each << ']';
  cout << regex_match("AB", regex("[a-c]+?", regex::icase)) << regex_match("aab", regex("(a*)*b")) << regex_search("ab", regex("a(?!b)")) << '\n';
  char digits[8] = {};
  signed char small = 0;
  char* end = to_chars(digits, digits + 7, -255, 16).ptr;
  setenv("LANES", digits, 1);
  cout << getenv("LANES") << (from_chars(digits, end, small, 16).ec == errc::result_out_of_range);
  cout << *from_chars(digits, end, small, 10).ptr << '\n';
}

int main() {
  strings();
  output();
  input();
  c_library();
  options();
  patterns();
}
