// Paths, and operations in a scratch folder.
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <set>

using namespace std;
namespace fs = std::filesystem;

void paths() {
  const char* const texts[] = {"", "/", ".", "..", "a", "a/", "/a", "a.b.c", ".rc", "a//b.", "/a/b/../c.txt", "../a/./..", "a/../../b/", "/../x/."};
  for (const fs::path path : texts) {
    cout << path << path.parent_path() << path.filename() << path.stem() << path.extension() << path.relative_path()
         << path.lexically_normal() << fs::path(path).replace_extension("o") << path / "z" << ' ';
    for (const fs::path& part : path) cout << part;
    for (const char* other : {"a", "/a/b", "../b/"}) cout << ' ' << path.lexically_relative(other) << (path < other);
    cout << '\n';
  }
  fs::path joined = string("a");
  joined /= "b";
  joined += ".json";
  const string text = joined;
  cout << text << (joined == "a//b.json") << joined.replace_filename("c").string() << joined.append("/d").c_str() << '\n';
}

template <class Work> void attempt(Work work) {
  try {
    cout << work() << '\n';
  } catch (const fs::filesystem_error& error) {
    cout << error.what() << ' ' << (error.code() == errc::no_such_file_or_directory) << '\n';
  }
}

void operations() {
  cout << fs::create_directories("a/b/c") << fs::create_directories("a/b") << fs::create_directory("a/d") << '\n';
  ofstream(fs::path("a") / "b" / "one.txt") << "12345";
  cout << fs::copy_file("a/b/one.txt", "a/two.txt") << fs::file_size("a/two.txt") << fs::is_empty("a/d");
  cout << fs::is_regular_file("a/two.txt") << fs::is_directory("a/two.txt") << fs::exists("a/three") << '\n';
  attempt([] { return fs::copy_file("a/b/one.txt", "a/two.txt"); });
  attempt([] { return fs::file_size("missing"); });
  attempt([] { return fs::canonical("missing"); });
  attempt([] { return fs::remove("a"); });
  attempt([] { return fs::remove("missing"); });
  error_code error;
  fs::file_size("a", error);
  cout << error << error.message() << fs::exists("missing", error) << bool(error) << '\n';

  fs::copy("a", "e", fs::copy_options::recursive);
  fs::rename("e/b", "e/f");
  fs::resize_file("e/two.txt", 2);
  set<fs::path> found;
  for (const auto& entry : fs::recursive_directory_iterator("e")) found.insert(entry.path());
  for (const auto& entry : fs::directory_iterator("a"))
    if (entry.is_regular_file()) found.insert(entry);
  for (const fs::path& path : found) cout << path;
  cout << ifstream(fs::absolute("e/two.txt")).rdbuf() << fs::relative("e/f/../new", "a/b") << fs::equivalent("a/b/..", "a") << '\n';
}

int main() {
  paths();
  string scratch = fs::temp_directory_path() / "filesystem-XXXXXX";
  fs::current_path(mkdtemp(scratch.data()));
  operations();
  cout << fs::remove_all(scratch) << fs::exists(scratch) << '\n';
}
