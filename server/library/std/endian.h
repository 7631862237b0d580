// Byte order: the modelled machine is little-endian.
#pragma once
#include <byteswap.h>

#define __LITTLE_ENDIAN 1234
#define __BIG_ENDIAN 4321
#define __BYTE_ORDER __LITTLE_ENDIAN
#define LITTLE_ENDIAN __LITTLE_ENDIAN
#define BIG_ENDIAN __BIG_ENDIAN
#define BYTE_ORDER __BYTE_ORDER

// The byte order of the network, which glibc's <netinet/in.h> declares.
extern "C" {
inline unsigned short htons(unsigned short value) { return __bswap_16(value); }
inline unsigned short ntohs(unsigned short value) { return __bswap_16(value); }
inline unsigned htonl(unsigned value) { return __bswap_32(value); }
inline unsigned ntohl(unsigned value) { return __bswap_32(value); }
}

#define htobe16(x) __bswap_16(x)
#define htobe32(x) __bswap_32(x)
#define htobe64(x) __bswap_64(x)
#define be16toh(x) __bswap_16(x)
#define be32toh(x) __bswap_32(x)
#define be64toh(x) __bswap_64(x)
#define htole16(x) ((unsigned short)(x))
#define htole32(x) ((unsigned)(x))
#define htole64(x) ((unsigned long)(x))
#define le16toh(x) ((unsigned short)(x))
#define le32toh(x) ((unsigned)(x))
#define le64toh(x) ((unsigned long)(x))
