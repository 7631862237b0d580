// The version of TLM that this model follows.
#pragma once

#include <string>

#define TLM_VERSION_MAJOR 2
#define TLM_VERSION_MINOR 0
#define TLM_VERSION_PATCH 6
#define TLM_IS_PRERELEASE 0
#define TLM_VERSION_ORIGINATOR "deltalens"
#define TLM_VERSION_RELEASE_DATE "20191203"
#define TLM_VERSION_RELEASE_YEAR "2019"
#define TLM_VERSION_RELEASE_MONTH "12"
#define TLM_VERSION_RELEASE_DAY "03"
#define TLM_VERSION_STRING TLM_VERSION
#define TLM_VERSION_PRERELEASE ""
#define TLM_VERSION "2.0.6-deltalens"
#define TLM_COPYRIGHT "The TLM model of deltalens"

namespace tlm {

constexpr unsigned int tlm_version_major = TLM_VERSION_MAJOR;
constexpr unsigned int tlm_version_minor = TLM_VERSION_MINOR;
constexpr unsigned int tlm_version_patch = TLM_VERSION_PATCH;
constexpr bool tlm_is_prerelease = TLM_IS_PRERELEASE;
inline const std::string tlm_version_originator = TLM_VERSION_ORIGINATOR;
inline const std::string tlm_version_release_date = TLM_VERSION_RELEASE_DATE;
inline const std::string tlm_version_prerelease = TLM_VERSION_PRERELEASE;
inline const std::string tlm_version_string = TLM_VERSION;
inline const std::string tlm_copyright_string = TLM_COPYRIGHT;

inline const char* tlm_release() { return TLM_VERSION; }
inline const char* tlm_version() { return "TLM " TLM_VERSION; }
inline const char* tlm_copyright() { return TLM_COPYRIGHT; }

}  // namespace tlm
