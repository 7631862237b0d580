// Scalars and memory. A pointer to a function, a type or a virtual table is that one's number.
using i8 = std::int8_t;
using u8 = std::uint8_t;
using i16 = std::int16_t;
using u16 = std::uint16_t;
using i32 = std::int32_t;
using u32 = std::uint32_t;
using i64 = std::int64_t;
using u64 = std::uint64_t;
using i128 = __int128;
using u128 = unsigned __int128;
using f32 = float;
using f64 = double;
using ptr = char*;

static_assert(sizeof(ptr) == 8 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "needs a little-endian 64-bit machine");

#define HOT inline __attribute__((always_inline))
#define COLD __attribute__((cold, noinline))
#define USUALLY(condition) __builtin_expect(bool(condition), true)
#define SELDOM(condition) __builtin_expect(bool(condition), false)

// All that elaboration has built.
alignas(64) char memory[MEMORY_BYTES];

template <class T> HOT T load(const char* address) {
  T value;
  std::memcpy(&value, address, sizeof value);
  return value;
}
template <class T> HOT void store(ptr address, T value) { std::memcpy(address, &value, sizeof value); }

HOT u64 number_of(const char* pointer) { return reinterpret_cast<u64>(pointer); }
HOT u64 table_of(const char* object) { return load<u64>(object); }

// Signed integers wrap.
template <class T> using Bits = std::conditional_t<sizeof(T) <= 4, u32, std::conditional_t<sizeof(T) == 8, u64, u128>>;
template <class T> HOT T add(T a, T b) { return T(Bits<T>(a) + Bits<T>(b)); }
template <class T> HOT T sub(T a, T b) { return T(Bits<T>(a) - Bits<T>(b)); }
template <class T> HOT T mul(T a, T b) { return T(Bits<T>(a) * Bits<T>(b)); }
template <class T> HOT T shl(T a, i32 count) { return T(Bits<T>(a) << (count & (8 * sizeof(Bits<T>) - 1))); }
template <class T> HOT T shr(T a, i32 count) { return T(a >> (count & (8 * sizeof(Bits<T>) - 1))); }

// `condition ? a : b` without a branch.
template <class T> HOT T choose(bool condition, T a, T b) { return T(Bits<T>(b) ^ ((Bits<T>(a) ^ Bits<T>(b)) & -Bits<T>(condition))); }

[[noreturn]] COLD void crash(const char* cause) {
  std::fflush(nullptr);
  std::fprintf(stderr, "The model crashed: %s.\n", cause);
  std::abort();
}

[[noreturn]] COLD void unsupported(const char* what) {
  std::fflush(nullptr);
  std::fprintf(stderr, "Stopped at code that cannot be exported: %s.\n", what);
  std::_Exit(3);
}

[[noreturn]] COLD void unreachable() { crash("it calls a function that is not there, or one that returns no value"); }

// The heap. A block is freed through any address within it, since `delete` may be given a base.
struct Block {
  u64 size, count;
};
std::map<ptr, Block> blocks;

auto block_at(ptr address) {
  const auto after = blocks.upper_bound(address);
  if (after == blocks.begin() || address > std::prev(after)->first + std::prev(after)->second.size)
    crash("memory is used that is not allocated");
  return std::prev(after);
}

ptr dl_allocate(u64 size, ptr, u64 count) {
  const ptr block = static_cast<ptr>(std::calloc(size + 1, 1));
  if (!block) crash("it is out of memory");
  blocks[block] = {size, count};
  return block;
}

void dl_free(ptr address) {
  if (!address) return;
  const auto block = block_at(address);
  if (number_of(block->first) - number_of(memory) >= MEMORY_BYTES) std::free(block->first);
  blocks.erase(block);
}

u64 dl_allocated_count(ptr address) { return block_at(address)->second.count; }
ptr dl_malloc(u64 size) { return dl_allocate(size, nullptr, size); }

ptr dl_realloc(ptr old, u64 size) {
  const ptr block = old && !size ? nullptr : dl_malloc(size);
  if (old && block) std::memcpy(block, old, std::min(size, block_at(old)->second.size));
  dl_free(old);
  return block;
}

// Texts that live for ever. Equal ones have one address.
std::map<std::string, ptr> interned;

ptr intern(const std::string& text) {
  auto& [key, address] = *interned.emplace(text, nullptr).first;
  return address ? address : address = const_cast<ptr>(key.c_str());
}
std::string text_at(const char* address) { return address ? address : ""; }
ptr dl_intern(ptr text) { return intern(text_at(text)); }

struct TypeInfo {
  const char* mangled_name;
  ptr storage;
};
std::map<u64, TypeInfo> type_infos;

ptr dl_mangled_name(ptr type) { return const_cast<ptr>(type_infos.at(number_of(type)).mangled_name); }
ptr dl_type_info_storage(ptr type) {
  ptr& storage = type_infos[number_of(type)].storage;
  if (!storage) store<ptr>(storage = dl_malloc(8), type);
  return storage;
}
