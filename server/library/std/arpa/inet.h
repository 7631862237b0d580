// Addresses on a network. The model has none, so their types are the system's own, where it has them.
#pragma once
#pragma deltalens live
#include <sys/types.h>

#if __has_include(<netinet/in.h>)
#include <netinet/in.h>

extern "C" {
[[deltalens::unseen]] in_addr_t inet_addr(const char* text);
[[deltalens::unseen]] int inet_aton(const char* text, struct in_addr* address);
[[deltalens::unseen]] char* inet_ntoa(struct in_addr address);
[[deltalens::unseen]] int inet_pton(int family, const char* text, void* address);
[[deltalens::unseen]] const char* inet_ntop(int family, const void* address, char* text, socklen_t room);
}
#endif
