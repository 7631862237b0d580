// The C library, where the model's differs from the host's in its files, its argument lists or its state.

// The model's FILE is a descriptor, a position and a flag for its end.
std::vector<FILE*> files = {stdin, stdout, stderr};

FILE* host_file(ptr file) {
  FILE* opened = files.at(load<i32>(file));
  if (!opened) crash("a closed file is used");
  return opened;
}

template <class T> T noting_end(ptr file, T outcome) {
  store<i32>(file + 8, std::feof(host_file(file)) != 0);
  return outcome;
}

void restore_contents(const char* path, const char* bytes, u64 size) {
  FILE* file = std::fopen(path, "wb");
  if (!file || std::fwrite(bytes, 1, size, file) != size || std::fclose(file)) crash("a file cannot be written");
}

void restore_file(u32 descriptor, const char* path, const char* mode, long position) {
  files.resize(std::max<u64>(files.size(), descriptor + 1));
  if (!(files[descriptor] = std::fopen(path, mode)))
    crash((std::string(path) + ", which was open at the end of elaboration, cannot be opened").c_str());
  std::fseek(files[descriptor], position, SEEK_SET);
}

i32 dl_open(ptr file, ptr path, ptr mode) {
  FILE* opened = std::fopen(path, mode);
  if (!opened) return errno;
  store<i32>(file, i32(files.size()));
  files.push_back(opened);
  return noting_end(file, 0);
}

void dl_close(ptr file) {
  const i32 descriptor = load<i32>(file);
  if (descriptor > 2 && files.at(descriptor)) std::fclose(std::exchange(files[descriptor], nullptr));
}

bool put(FILE* file, const std::string& text) { return std::fwrite(text.data(), 1, text.size(), file) == text.size(); }

u64 dl_fwrite(ptr from, u64 size, u64 count, ptr file) { return std::fwrite(from, size, count, host_file(file)); }
u64 dl_fread(ptr to, u64 size, u64 count, ptr file) {
  return noting_end(file, std::fread(to, size, count, host_file(file)));
}
i32 dl_fputs(ptr text, ptr file) { return std::fputs(text, host_file(file)); }
i32 dl_fputc(i32 code, ptr file) { return std::fputc(code, host_file(file)); }
i32 dl_fgetc(ptr file) { return noting_end(file, std::fgetc(host_file(file))); }
i32 dl_ungetc(i32 code, ptr file) { return noting_end(file, std::ungetc(code, host_file(file))); }
i32 dl_fflush(ptr file) { return std::fflush(file ? host_file(file) : nullptr); }
i32 dl_fseek(ptr file, i64 offset, i32 origin) { return noting_end(file, std::fseek(host_file(file), offset, origin)); }
i64 dl_ftell(ptr file) { return std::ftell(host_file(file)); }

bool dl_truncate(ptr file, i64 size) { return std::fflush(host_file(file)) == 0 && ftruncate(fileno(host_file(file)), size) == 0; }

i32 dl_file_status(ptr path, bool follows_links, ptr facts) {
  struct stat found;
  std::fflush(nullptr);
  if ((follows_links ? stat(path, &found) : lstat(path, &found)) != 0) return errno;
  const i64 fields[] = {found.st_mode, found.st_size, found.st_mtime, i64(found.st_ino)};
  std::memcpy(facts, fields, sizeof fields);
  return 0;
}

// In these two, `what` counts as the enumerations of the model's posix/paths.h do.
i32 dl_file_change(i32 what, ptr path, ptr to) {
  const int result = what == 0 ? mkdir(path, 0777) : what == 1 ? unlink(path) : what == 2 ? rmdir(path) : what == 3 ? std::rename(path, to) : chdir(path);
  return result == 0 ? 0 : errno;
}

i64 dl_file_text(i32 what, ptr path, ptr to, i64 room) {
  std::error_code error;
  std::string text;
  if (what == 0) text = std::filesystem::canonical(path, error);
  else if (what == 1) text = std::filesystem::read_symlink(path, error);
  else {
    std::vector<std::string> names = {".", ".."};
    for (const auto& entry : std::filesystem::directory_iterator(path, error)) names.push_back(entry.path().filename());
    std::sort(names.begin() + 2, names.end());
    for (const std::string& name : names) text += name + '\0';
  }
  if (error) return -error.value();
  text.copy(to, room);
  return text.size();
}

template <class T> void append_converted(std::string& text, const std::string& conversion, T value) {
  const u64 start = text.size(), size = std::max(0, std::snprintf(nullptr, 0, conversion.c_str(), value));
  text.resize(start + size);
  std::snprintf(&text[start], size + 1, conversion.c_str(), value);
}

// Each of the model's variadic arguments takes 8 bytes.
std::string expand(const char* format, ptr list) {
  const auto next = [&] { return std::exchange(list, list + 8); };
  std::string text;
  for (; *format; ++format) {
    if (*format != '%' || *++format == '%') {
      text += *format;
      continue;
    }
    std::string conversion = "%";
    for (; *format && std::strchr("-+ #'.*0123456789", *format); ++format) {
      if (*format != '*') conversion += *format;
      else if (const i32 count = load<i32>(next()); count >= 0 || format[-1] != '.') conversion += std::to_string(count);
      else conversion.pop_back();
    }
    bool wide = false;
    for (; *format && std::strchr("hlLqjzt", *format); ++format) {
      if (*format == 'h') conversion += 'h';
      else wide = true;
    }
    const char kind = *format;
    if (!kind) break;
    if (kind == 'n') store<i32>(load<ptr>(next()), i32(text.size()));
    else if (kind == 's' || kind == 'p') append_converted(text, conversion + kind, load<ptr>(next()));
    else if (std::strchr("aAeEfFgG", kind)) append_converted(text, conversion + kind, load<f64>(next()));
    else if (!std::strchr("cdiouxX", kind)) text += conversion + kind;
    else if (wide && kind != 'c') append_converted(text, conversion + "ll" + kind, load<long long>(next()));
    else append_converted(text, conversion + kind, load<i32>(next()));
  }
  return text;
}

i32 print_to(FILE* file, const std::string& text) { return put(file, text) ? i32(text.size()) : -1; }
i32 dl_printf(ptr format, ptr list) { return print_to(stdout, expand(format, list)); }
i32 dl_fprintf(ptr file, ptr format, ptr list) { return print_to(host_file(file), expand(format, list)); }
i32 dl_snprintf(ptr to, u64 room, ptr format, ptr list) {
  const std::string text = expand(format, list);
  if (room) to[text.copy(to, room - 1)] = 0;
  return i32(text.size());
}
i32 dl_sprintf(ptr to, ptr format, ptr list) { return dl_snprintf(to, ~u64(0), format, list); }

template <class Scan> i32 scan_into(const char* format, ptr list, Scan scan) {
  std::array<ptr, 32> targets = {};
  u64 count = 0;
  for (const char* at = format; (at = std::strchr(at, '%')) && at[1]; at += 2) {
    if (at[1] == '%' || at[1] == '*') continue;
    if (count == targets.size()) unsupported("a scanf of more than 32 values");
    targets[count] = load<ptr>(list + 8 * count);
    ++count;
  }
  return std::apply(scan, targets);
}

i32 dl_sscanf(ptr text, ptr format, ptr list) {
  return scan_into(format, list, [=](auto... to) { return std::sscanf(text, format, to...); });
}
i32 dl_fscanf(ptr file, ptr format, ptr list) {
  return noting_end(file, scan_into(format, list, [=](auto... to) { return std::fscanf(host_file(file), format, to...); }));
}

// One field of a C++ stream. The model's flags have libstdc++'s values.
template <class T> std::string field(T value, i32 flags, i32 width, i8 fill, i32 precision = 6) {
  using std::ios;
  static const ios::fmtflags by_bit[] = {ios::boolalpha, ios::dec,     ios::fixed,  ios::hex,        ios::internal,
                                         ios::left,      ios::oct,     ios::right,  ios::scientific, ios::showbase,
                                         ios::showpoint, ios::showpos, ios::skipws, ios::unitbuf,    ios::uppercase};
  static std::ostringstream stream;
  stream.str("");
  stream.flags({});
  for (int bit = 0; flags >> bit && bit < 15; ++bit)
    if (flags >> bit & 1) stream.setf(by_bit[bit]);
  stream.width(width);
  stream.fill(char(fill));
  stream.precision(precision);
  stream << value;
  return stream.str();
}

// `size` is in bytes, and negative for a signed type.
std::string integer_field(u64 value, i32 size, i32 flags, i32 width, i8 fill) {
  if (size == -2) return field(i16(value), flags, width, fill);
  if (size == -4) return field(i32(value), flags, width, fill);
  return size < 0 ? field(i64(value), flags, width, fill) : field(value, flags, width, fill);
}

i32 copy_field(ptr to, i32 room, const std::string& text) {
  text.copy(to, room);
  return i32(text.size());
}

bool dl_print_text(ptr file, ptr text, i32 count, i32 flags, i32 width, i8 fill) {
  if (width <= count) return dl_fwrite(text, 1, count, file) == u64(count);
  return put(host_file(file), field(std::string(text, count), flags, width, fill));
}
bool dl_print_integer(ptr file, u64 value, i32 size, i32 flags, i32 width, i8 fill) {
  return put(host_file(file), integer_field(value, size, flags, width, fill));
}
bool dl_print_float(ptr file, f64 value, i32 precision, i32 flags, i32 width, i8 fill) {
  return put(host_file(file), field(value, flags, width, fill, precision));
}
i32 dl_format_integer(ptr to, i32 room, u64 value, i32 size, i32 flags, i32 width, i8 fill) {
  return copy_field(to, room, integer_field(value, size, flags, width, fill));
}
i32 dl_format_float(ptr to, i32 room, f64 value, i32 precision, i32 flags, i32 width, i8 fill) {
  return copy_field(to, room, field(value, flags, width, fill, precision));
}

template <class Parse> auto parse_number(ptr error, Parse parse) {
  errno = 0;
  const auto value = parse();
  if (errno == ERANGE) store<i32>(error, ERANGE);
  return value;
}

u64 dl_parse_integer(ptr text, ptr end, i32 base, bool is_signed, ptr error) {
  const auto rest = reinterpret_cast<ptr*>(end);
  return parse_number(error, [=] { return is_signed ? std::strtoll(text, rest, base) : std::strtoull(text, rest, base); });
}
f64 dl_parse_float(ptr text, ptr end, ptr error) {
  return parse_number(error, [=] { return std::strtod(text, reinterpret_cast<ptr*>(end)); });
}

u64 dl_hash_bytes(ptr bytes, u64 count) { return std::hash<std::string_view>()({bytes, count}); }
f64 dl_frexp(f64 value, ptr exponent) { return std::frexp(value, reinterpret_cast<int*>(exponent)); }

u32 dl_entropy() { return std::random_device()(); }
u64 dl_seed(u64 given) { return given; }

i64 calendar_microseconds() {
  using namespace std::chrono;
  return duration_cast<microseconds>(system_clock::now().time_since_epoch()).count();
}

// A clock that elaboration has read goes on from there, so that a model can time itself.
i64 clock_offsets[2];

i64 dl_microseconds(bool since_start) {
  return clock_offsets[since_start] + (since_start ? i64(std::clock() * (1e6 / CLOCKS_PER_SEC)) : calendar_microseconds());
}

void restore_clock(bool since_start, i64 reading) { clock_offsets[since_start] += reading - dl_microseconds(since_start); }

ptr dl_gmtime_r(ptr seconds, ptr calendar) {
  return gmtime_r(reinterpret_cast<time_t*>(seconds), reinterpret_cast<tm*>(calendar)) ? calendar : nullptr;
}
i64 dl_timegm(ptr calendar) { return timegm(reinterpret_cast<tm*>(calendar)); }
u64 dl_strftime(ptr to, u64 room, ptr format, ptr calendar) {
  return std::strftime(to, room, format, reinterpret_cast<tm*>(calendar));
}
