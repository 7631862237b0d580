// What C means where C++ means something else, or nothing.
#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int expectations;
#define EXPECT(...) (++expectations, (__VA_ARGS__) ? 0 : printf("line %d: %s\n", __LINE__, #__VA_ARGS__))

enum mode { IDLE, BUSY, DONE = 7 };
struct point { int x, y; };
struct shape {
  struct corner { struct point at; enum { SHARP, ROUND } kind; } corners[2];
  union { int side; float radius; };
  const char* name;
};
struct packet { unsigned length; unsigned char data[]; };
struct link { struct link* next; int value; };
typedef struct { int class, new; } this;
struct count { int n; };
typedef long count;

int tentative;
int tentative = 5;
static int later[];
static int later[] = {1, 2, 3};
extern struct link second;
struct link first = {&second, 1}, second = {&first, 2};
static const struct point* origin = &(struct point){3, 4};
static const char* const names[] = {[DONE] = "done", [IDLE] = "idle"};
static const uint8_t classes[16] = {[2 ... 4] = 1, 9, [3] = 2};

int unprototyped();
static int hidden(int);
static inline int twice(int value) { return 2 * value; }
static int apply(int (*function)(), int value) { return function(value); }
static int total(int n, const int values[restrict static n]) { return n ? values[0] + total(n - 1, values + 1) : 0; }
static int norm(const struct point* p) { return p->x * p->x + p->y * p->y; }
static int by_value(const void* a, const void* b) { return *(const int*)a - *(const int*)b; }
static int old_style(a, b) int a; char* b; { return a + *b; }
static int sum(int n, ...) {
  va_list list;
  va_start(list, n);
  int result = 0;
  while (n--) result += va_arg(list, int);
  va_end(list);
  return result;
}
#define KIND(x) _Generic((x), int: 'i', double: 'd', char*: 's', default: '?')
_Static_assert(sizeof(struct packet) == 4, "a flexible member takes no room");

static void conversions(void) {
  int* block = malloc(2 * sizeof *block);
  void* raw = block;
  unsigned char* bytes = raw;
  block[0] = 258;
  EXPECT(bytes[1] == 1 && (raw ? block : NULL) == block && raw == block);
  free(block);
  enum mode mode = 0;
  mode++;
  mode |= 6;
  EXPECT(mode == DONE && sizeof 'a' == sizeof(int) && sizeof(DONE) == sizeof(int));
  char* text = strchr("abc", 'b');
  EXPECT(*text == 'b' && abs(-2.5) == 2 && sizeof sqrt(2.0f) == sizeof(double));
  bool flag = 4;
  _Bool other = text;
  EXPECT(flag == true && other == 1);
  EXPECT(KIND(1) == 'i' && KIND(1.0) == 'd' && KIND("") == 's' && KIND(1u) == '?');
  EXPECT(sizeof(1 < 2) == sizeof(int) && sizeof(!text) == sizeof(int));
}

static void initialisers(void) {
  struct shape shape = {.name = "s", .corners[1].at.y = 2, ROUND, .corners[0] = {{5}}, .radius = 1.5f, .corners[0].at.y = 6};
  EXPECT(shape.corners[1].at.y == 2 && shape.corners[1].kind == ROUND && shape.corners[1].at.x == 0);
  EXPECT(shape.corners[0].at.x == 5 && shape.corners[0].at.y == 6 && shape.radius == 1.5f && *shape.name == 's');
  struct corner corner = {0};
  corner = shape.corners[1];
  EXPECT(corner.kind == ROUND && sizeof names / sizeof *names == 8 && !names[BUSY] && *names[DONE] == 'd');
  EXPECT(classes[2] == 1 && classes[3] == 2 && classes[5] == 9 && classes[6] == 0);
  int* values = (int[]){3, 1, 2};
  qsort(values, 3, sizeof *values, by_value);
  EXPECT(values[2] == 3 && norm(&(struct point){.y = 2}) == 4 && norm(origin) == 25);
  volatile struct point device = {1, 2};
  struct point copy = device;
  device = (struct point){copy.y, copy.x};
  EXPECT(device.x == 2 && first.next->next == &first && tentative == 5 && later[2] == 3);
}

static void declarations(int n) {
  this template = {.new = 2, .class = 1};
  struct count count = {3};
  int point = 4;
  struct point p = {point, point};
  auto int automatic = 1;
  register int kept = automatic;
  EXPECT(template.class + template.new == count.n && p.x * kept == 4 && sizeof(struct count) == 4);
  EXPECT(unprototyped(2, 3) == 6 && hidden(1) == 2 && apply(twice, 4) == 8 && old_style(1, "a") == 'b' && sum(2, 3, 4) == 7);
  struct packet* packet = calloc(1, sizeof *packet + 3);
  packet->data[2] = 9;
  EXPECT(packet->data[2] == 9 && offsetof(struct packet, data) == 4);
  free(packet);
  int row[n];
  for (int i = 0; i < n; i++) row[i] = i;
  EXPECT(total(n, row) == 3 && sizeof row == 12);
  _Atomic int shared = 1;
  assert(++shared == 2);
  int seen = 2;
  EXPECT(atomic_compare_exchange_strong(&shared, &seen, 5) && atomic_fetch_add(&shared, 1) == 5 && atomic_load(&shared) == 6);
}

int unprototyped(int a, int b) { return a * b; }
int hidden(int value) { return value + 1; }

int main(void) {
  conversions();
  initialisers();
  declarations(3);
  return printf("%d expectations\n", expectations) < 0;
}
