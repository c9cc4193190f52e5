#include "linalg/cg/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <optional>
#include <sstream>

#include "fdipa/model.hpp"

namespace fdipa {
namespace {

constexpr double kKibibyte = 1024;

/// None for a missing file, or for the word "max".
std::optional<double> first_number(const std::string& path) {
  std::ifstream file(path);
  double number = 0;
  return file >> number ? std::optional(number) : std::nullopt;
}

/// From a file of lines that read "key number".
std::optional<double> number_after(const std::string& path, const std::string& key) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::istringstream fields(line);
    std::string name;
    double number = 0;
    if (fields >> name >> number && name == key) return number;
  }
  return std::nullopt;
}

double machine_room(const std::string& root) {
  if (const auto available = number_after(root + "/proc/meminfo", "MemAvailable:")) {
    return *available * kKibibyte;
  }
  const auto pages = static_cast<double>(sysconf(_SC_PHYS_PAGES));
  return pages > 0 ? pages * static_cast<double>(sysconf(_SC_PAGESIZE)) : kInfinity;
}

struct CgroupLayout {
  const char* mount;
  const char* limit;
  const char* anonymous;  ///< The key in memory.stat. Cached files do not count: they give way.
};

constexpr CgroupLayout kCgroupV2{"/sys/fs/cgroup", "/memory.max", "anon"};
constexpr CgroupLayout kCgroupV1{"/sys/fs/cgroup/memory", "/memory.limit_in_bytes", "total_rss"};

/// A limit on any ancestor binds too, and a container sees its own group at the mount point.
double cgroup_room(const std::string& root, const CgroupLayout& layout, std::string group) {
  double room = kInfinity;
  for (;; group.resize(group.rfind('/'))) {
    const std::string folder = (root + layout.mount).append(group);
    if (const auto limit = first_number(folder + layout.limit)) {
      room = std::min(room, *limit - number_after(folder + "/memory.stat", layout.anonymous).value_or(0));
    }
    if (group.find('/') == std::string::npos) return room;
  }
}

double cgroups_room(const std::string& root) {
  double room = kInfinity;
  std::ifstream file(root + "/proc/self/cgroup");
  for (std::string id, controllers, group;
       std::getline(file, id, ':') && std::getline(file, controllers, ':') && std::getline(file, group);) {
    if (controllers.empty()) {
      room = std::min(room, cgroup_room(root, kCgroupV2, group));
    } else if (controllers.find("memory") != std::string::npos) {
      room = std::min(room, cgroup_room(root, kCgroupV1, group));
    }
  }
  return room;
}

double rlimit_room(const std::string& root, decltype(RLIMIT_AS) resource, const std::string& usage_key) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return kInfinity;
  const double used = number_after(root + "/proc/self/status", usage_key).value_or(0) * kKibibyte;
  return static_cast<double>(limit.rlim_cur) - used;
}

}  // namespace

double memory_at_hand(const std::string& root) {
  return std::max(0.0,
                  std::min({machine_room(root), cgroups_room(root), rlimit_room(root, RLIMIT_AS, "VmSize:"),
                            rlimit_room(root, RLIMIT_DATA, "VmData:")}));
}

}  // namespace fdipa
