// Formatted and unformatted input.
#pragma once
#include <streams/output.h>

namespace std {

template <> class basic_istream<char, char_traits<char>> : virtual public ios {
 public:
  basic_istream() {}
  explicit basic_istream(streambuf* buffer) { init(buffer); }

  class sentry {
   public:
    explicit sentry(basic_istream& stream, bool keep_spaces = false) : ready_(stream.prepare_(!keep_spaces)) {}
    explicit operator bool() const { return ready_; }

   private:
    bool ready_;
  };

  istream& operator>>(short& value) { return integer_(value); }
  istream& operator>>(unsigned short& value) { return integer_(value); }
  istream& operator>>(int& value) { return integer_(value); }
  istream& operator>>(unsigned& value) { return integer_(value); }
  istream& operator>>(long& value) { return integer_(value); }
  istream& operator>>(unsigned long& value) { return integer_(value); }
  istream& operator>>(long long& value) { return integer_(value); }
  istream& operator>>(unsigned long long& value) { return integer_(value); }
  istream& operator>>(float& value) { return float_(value); }
  istream& operator>>(double& value) { return float_(value); }
  istream& operator>>(long double& value) { return float_(value); }
  istream& operator>>(bool& value) {
    if (!prepare_(true)) return *this;
    if (flags_ & boolalpha) {
      value = look_() == 't';
      const char* rest = value ? "true" : "false";
      while (*rest && look_() == *rest) buffer_->sbumpc(), ++rest;
      if (*rest) value = false, setstate(failbit);
    } else {
      long number = 0;
      integer_(number);
      value = number != 0;
      if (number != 0 && number != 1) setstate(failbit);
    }
    return *this;
  }
  istream& operator>>(void*& pointer) {
    int before = setf(hex, basefield);
    integer_((unsigned long&)pointer);
    flags_ = before;
    return *this;
  }
  istream& operator>>(streambuf* target) {
    while (good() && look_() != EOF) target->sputc((char)buffer_->sbumpc());
    return *this;
  }
  istream& operator>>(istream& (*manipulator)(istream&)) { return manipulator(*this); }
  istream& operator>>(ios& (*manipulator)(ios&)) { return manipulator(*this), *this; }
  istream& operator>>(ios_base& (*manipulator)(ios_base&)) { return manipulator(*this), *this; }

  streamsize gcount() const { return count_; }
  int peek() { return start_() ? look_() : EOF; }
  int get() {
    if (!start_()) return EOF;
    int c = buffer_->sbumpc();
    if (c == EOF) setstate(eofbit | failbit);
    else count_ = 1;
    return c;
  }
  istream& get(char& result) {
    int c = get();
    if (c != EOF) result = (char)c;
    return *this;
  }
  istream& get(char* to, streamsize room, char delimiter = '\n') {
    if (read_until_(to, room, delimiter) && count_ == 0) setstate(failbit);
    return *this;
  }
  istream& getline(char* to, streamsize room, char delimiter = '\n') {
    if (!read_until_(to, room, delimiter)) return *this;
    if (look_() == (unsigned char)delimiter) buffer_->sbumpc(), ++count_;
    else if (count_ == 0 || !eof()) setstate(failbit);
    return *this;
  }
  istream& ignore(streamsize limit = 1, int delimiter = EOF) {
    if (!start_()) return *this;
    while (count_ < limit && look_() != EOF) {
      ++count_;
      if (buffer_->sbumpc() == delimiter) break;
    }
    return *this;
  }
  istream& read(char* to, streamsize count) {
    if (!start_()) return *this;
    count_ = (int)buffer_->xsgetn(to, count);
    if (count_ != count) setstate(eofbit | failbit);
    return *this;
  }
  streamsize readsome(char* to, streamsize count) {
    return start_() ? read(to, std::min(count, buffer_->in_avail())).count_ : 0;
  }
  istream& putback(char c) {
    state_ &= ~eofbit;
    if (start_() && buffer_->sputbackc(c) == EOF) setstate(badbit);
    return *this;
  }
  istream& unget() {
    state_ &= ~eofbit;
    if (start_() && buffer_->sungetc() == EOF) setstate(badbit);
    return *this;
  }
  int sync() { return buffer_ ? buffer_->sync() : -1; }
  streampos tellg() { return prepare_(false) ? buffer_->seekoff(0, cur, in) : -1; }
  istream& seekg(streamoff offset, int origin = beg) {
    state_ &= ~eofbit;
    if (prepare_(false) && buffer_->seekoff(offset, origin, in) == -1) setstate(failbit);
    return *this;
  }

  // The next character, which stays unread.
  int look_() {
    int c = buffer_->sgetc();
    if (c == EOF) setstate(eofbit);
    return c;
  }

  bool prepare_(bool skip_spaces) {
    if (good() && skip_spaces && (flags_ & skipws))
      while (isspace(look_())) buffer_->sbumpc();
    if (good()) return true;
    setstate(failbit);
    return false;
  }

  // Reads up to `limit` characters before the next space.
  string word_(int limit) {
    string word;
    for (int c; (int)word.size_ < limit && (c = look_()) != EOF && !isspace(c);) word += (char)buffer_->sbumpc();
    width_ = 0;
    if (word.empty()) setstate(failbit);
    return word;
  }

 private:
  bool start_() {
    count_ = 0;
    return prepare_(false);
  }

  bool read_until_(char* to, streamsize room, char delimiter) {
    bool ready = start_();
    for (int c; ready && count_ + 1 < room && (c = look_()) != EOF && c != (unsigned char)delimiter;)
      to[count_++] = (char)buffer_->sbumpc();
    if (room > 0) to[count_] = 0;
    return ready;
  }

  // Moves the next character to `text` if it is one of `accepted`.
  bool accept_(string& text, const char* accepted) {
    int c = look_();
    if (c <= 0 || !strchr(accepted, c)) return false;
    text += (char)buffer_->sbumpc();
    return true;
  }

  template <class T> istream& integer_(T& value) {
    if (!prepare_(true)) return *this;
    int chosen = flags_ & basefield;
    int base = chosen == hex ? 16 : chosen == oct ? 8 : 10;
    string sign, digits;
    accept_(sign, "+-");
    if ((chosen == hex || chosen == 0) && accept_(digits, "0")) {
      if (accept_(digits, "xX")) base = 16, digits.clear();
      else if (chosen == 0) base = 8;
    }
    while (accept_(digits, base == 16 ? "0123456789abcdefABCDEF" : base == 8 ? "01234567" : "0123456789")) {}

    int error = 0;
    unsigned long magnitude = __dl_parse_integer(digits.data_, nullptr, base, false, &error);
    bool negative = sign.data_[0] == '-';
    unsigned long limit = ~0UL >> (64 - 8 * sizeof(T) + __dl_is_signed<T>);
    if (negative && __dl_is_signed<T>) ++limit;
    bool fits = !error && magnitude <= limit;
    value = (T)(!fits ? limit : negative ? 0 - magnitude : magnitude);
    if (!fits || digits.empty()) setstate(failbit);
    return *this;
  }

  template <class T> istream& float_(T& value) {
    if (!prepare_(true)) return *this;
    string text;
    accept_(text, "+-");
    bool has_digits = false;
    while (accept_(text, "0123456789")) has_digits = true;
    if (accept_(text, "."))
      while (accept_(text, "0123456789")) has_digits = true;
    if (has_digits && accept_(text, "eE")) {
      accept_(text, "+-");
      while (accept_(text, "0123456789")) {}
    }

    char* stop;
    int error = 0;
    double number = __dl_parse_float(text.data_, &stop, &error);
    double largest = sizeof(T) == 4 ? 3.40282346638528860e+38 : 1.7976931348623157e+308;
    bool complete = has_digits && !*stop;
    value = (T)(!complete ? 0 : number > largest ? largest : number < -largest ? -largest : number);
    if (!complete || number > largest || number < -largest) setstate(failbit);
    return *this;
  }

  int count_ = 0;
};

template <> class basic_iostream<char, char_traits<char>> : public istream, public ostream {
 public:
  basic_iostream() {}
  explicit basic_iostream(streambuf* buffer) { init(buffer); }
};

inline istream& operator>>(istream& stream, char& c) {
  if (stream.prepare_(true)) stream.get(c);
  return stream;
}
inline istream& operator>>(istream& stream, signed char& c) { return stream >> (char&)c; }
inline istream& operator>>(istream& stream, unsigned char& c) { return stream >> (char&)c; }
inline istream& operator>>(istream& stream, char* to) {
  if (stream.prepare_(true)) strcpy(to, stream.word_(stream.width_ > 0 ? stream.width_ - 1 : 0x7fffffff).data_);
  return stream;
}
inline istream& operator>>(istream& stream, string& text) {
  if (stream.prepare_(true)) text = stream.word_(stream.width_ > 0 ? stream.width_ : 0x7fffffff);
  return stream;
}
template <class Stream, class T, class = enable_if_t<__dl_is_base_of<ios_base, Stream>>,
          class = decltype(std::declval<Stream&>() >> std::declval<T>())>
Stream&& operator>>(Stream&& stream, T&& target) {
  stream >> static_cast<T&&>(target);
  return static_cast<Stream&&>(stream);
}

inline istream& getline(istream& stream, string& line, char delimiter = '\n') {
  if (!stream.prepare_(false)) return stream;
  line.clear();
  int c;
  while ((c = stream.buffer_->sbumpc()) != EOF && c != (unsigned char)delimiter) line += (char)c;
  if (c == EOF) stream.setstate(line.empty() ? ios_base::eofbit | ios_base::failbit : ios_base::eofbit);
  return stream;
}
inline istream& getline(istream&& stream, string& line, char delimiter = '\n') { return getline(stream, line, delimiter); }

inline istream& ws(istream& stream) {
  if (stream.prepare_(false))
    while (isspace(stream.look_())) stream.buffer_->sbumpc();
  return stream;
}

}  // namespace std
