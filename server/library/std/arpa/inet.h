// The byte order of the network.
#pragma once
#include <sys/types.h>

inline uint16_t htons(uint16_t value) { return htobe16(value); }
inline uint16_t ntohs(uint16_t value) { return be16toh(value); }
inline uint32_t htonl(uint32_t value) { return htobe32(value); }
inline uint32_t ntohl(uint32_t value) { return be32toh(value); }
