// The limits of a process, read from stand-ins for the system's files.

#include "../support/catch.hpp"

#include <apsp/core/system_limits.hpp>

#include <filesystem>
#include <fstream>
#include <random>

namespace {

class stand_in_system {
public:
  stand_in_system() = default;
  stand_in_system(const stand_in_system&) = delete;
  stand_in_system& operator=(const stand_in_system&) = delete;
  ~stand_in_system() { std::filesystem::remove_all(root_); }

  void write(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories((root_ / path).parent_path());
    std::ofstream(root_ / path) << text;
  }

  [[nodiscard]] double free_bytes() const {
    return apsp::detail::memory_within_limits(root_.string());
  }
  [[nodiscard]] double processors() const { return apsp::detail::processor_quota(root_.string()); }

private:
  std::filesystem::path root_ = std::filesystem::temp_directory_path() /
                                ("apsp-system-" + std::to_string(std::random_device()()));
};

} // namespace

TEST_CASE("the tightest of a job's cgroup and its ancestors counts", "[core]") {
  const stand_in_system system;
  CHECK(system.free_bytes() == apsp::detail::no_limit);
  system.write("proc/self/cgroup", "0::/slurm/job:7/step\n");
  system.write("proc/self/mountinfo",
               std::string(9000, '#') + "\n22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" +
                   "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
  system.write("sys/fs/cgroup/slurm/job:7/step/memory.max", "max\n");
  system.write("sys/fs/cgroup/slurm/job:8/memory.max", "1\n");
  CHECK(system.free_bytes() == apsp::detail::no_limit);

  system.write("sys/fs/cgroup/slurm/job:7/memory.max", "9000\n");
  system.write("sys/fs/cgroup/slurm/job:7/memory.stat",
               "inactive_anon 7\nanon 1000\nfile 5000\nshmem 200\n");
  CHECK(system.free_bytes() == 7800);
  system.write("sys/fs/cgroup/slurm/job:7/step/memory.max", "5000\n");
  CHECK(system.free_bytes() == 5000);
  system.write("sys/fs/cgroup/slurm/memory.max", "100000\n");
  system.write("sys/fs/cgroup/slurm/memory.stat", "anon 99000\n");
  CHECK(system.free_bytes() == 1000);
  system.write("sys/fs/cgroup/slurm/memory.stat", "anon 100001\n");
  CHECK(system.free_bytes() == 0);
}

TEST_CASE("a container sees its own cgroup at the top of the mount", "[core]") {
  const stand_in_system system;
  system.write("proc/self/cgroup", "0::/\n");
  system.write("proc/self/mountinfo", "30 22 0:26 / /sys/fs/cgroup ro - cgroup2 cgroup rw\n");
  system.write("sys/fs/cgroup/memory.max", "4000\n");
  CHECK(system.free_bytes() == 4000);
}

TEST_CASE("version 1 cgroups are found wherever they are mounted", "[core]") {
  const stand_in_system system;
  system.write("proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/docker/ab/unit\n0::/\n");
  system.write("proc/self/mountinfo",
               "31 22 0:27 /docker/ab /cpu rw - cgroup cgroup rw,cpu\n"
               "32 22 0:28 /docker/a /elsewhere rw - cgroup cgroup rw,blkio,memory\n"
               "33 22 0:28 /docker/ab /my\\040groups rw - cgroup cgroup rw,blkio,memory\n");
  system.write("cpu/memory.limit_in_bytes", "1\n");
  system.write("elsewhere/memory.limit_in_bytes", "1\n");
  system.write("my groups/memory.limit_in_bytes", "9223372036854771712\n");
  system.write("my groups/unit/memory.limit_in_bytes", "6000\n");
  system.write("my groups/unit/memory.stat", "rss 5\ntotal_rss_huge 9\ntotal_rss 500\n");
  CHECK(system.free_bytes() == 5500);
  system.write("my groups/memory.limit_in_bytes", "3000\n");
  CHECK(system.free_bytes() == 3000);
}

TEST_CASE("ulimit counts, less what is mapped already", "[core]") {
  const stand_in_system system;
  system.write("proc/self/status", "VmPeak:\t  90 kB\nVmSize:\t  50 kB\nVmData:\t  20 kB\n");
  system.write("proc/self/limits", "Max data size      unlimited  unlimited  bytes\n"
                                   "Max address space  102400     unlimited  bytes\n");
  CHECK(system.free_bytes() == 50 * 1024);
  system.write("proc/self/limits", "Max data size      30720      40960      bytes\n");
  CHECK(system.free_bytes() == 10 * 1024);
}

TEST_CASE("the tightest quota of processors counts, in either version of cgroups", "[core]") {
  const stand_in_system system;
  system.write("proc/self/cgroup", "3:cpu,cpuacct:/job\n0::/pod/box\n");
  system.write("proc/self/mountinfo", "30 22 0:26 / /two rw - cgroup2 cgroup2 rw\n"
                                      "31 22 0:27 / /one rw - cgroup cgroup rw,cpu,cpuacct\n");
  system.write("two/pod/box/cpu.max", "max 100000\n");
  system.write("one/job/cpu.cfs_quota_us", "-1\n");
  system.write("one/job/cpu.cfs_period_us", "50000\n");
  CHECK(system.processors() == apsp::detail::no_limit);
  system.write("two/pod/cpu.max", "250000 100000\n");
  CHECK(system.processors() == 2.5);
  system.write("one/job/cpu.cfs_quota_us", "75000\n");
  CHECK(system.processors() == 1.5);
}
