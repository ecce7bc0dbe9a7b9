#pragma once

#include <apsp/core/error.hpp>
#include <apsp/core/system_limits.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <new>
#include <string>
#include <utility>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace apsp::detail {

inline constexpr std::size_t cache_line = 64;
inline constexpr std::size_t huge_page = std::size_t{2} << 20;

[[gnu::cold]] inline std::string describe_bytes(double bytes) {
  const auto exact = static_cast<std::uint64_t>(std::min(bytes, 0x1p63));
  if (bytes < 1e8) return message(exact, exact == 1 ? " byte" : " bytes");
  const std::uint64_t tenths = exact / 100'000'000;
  return message(bytes > 0x1p63 ? "over " : "", exact, " bytes (", tenths / 10, ".", tenths % 10,
                 " GB)");
}

/// `available_memory()`, as it was within the last tenth of a second. Asking the system takes as
/// long as a search of a few thousand vertices.
[[gnu::noinline]] inline double recently_available_memory() {
  using clock = std::chrono::steady_clock;
  static std::atomic<double> bytes;
  static std::atomic<clock::time_point> expiry;
  if (clock::now() >= expiry.load()) {
    bytes = available_memory();
    expiry = clock::now() + std::chrono::milliseconds(100);
  }
  return bytes;
}

/// The same, but exact unless `bytes` are a small part of it.
inline double available_memory_for(double bytes) {
  const double recent = recently_available_memory();
  return 16 * bytes < recent ? recent : available_memory();
}

/// Fails at once where an overcommitting system would grant `bytes` and later kill the process.
[[gnu::cold, gnu::noinline]] inline void require_much_memory(double bytes) {
  if (const double available = available_memory_for(bytes); bytes > available) {
    throw out_of_memory(
        message("the matrix needs ", describe_bytes(bytes), " but ", describe_bytes(available),
                " are available; streaming the rows with apsp::row_solver needs far less"),
        out_of_memory::cause::matrix);
  }
}

/// Fewer bytes are not worth asking the system about.
inline constexpr double small_amount = 0x1p26;

inline void require_memory(double bytes) {
  if (bytes >= small_amount) require_much_memory(bytes);
}

/// What may be used beside a result of `bytes`. If that is the caller's own matrix, some of its
/// pages are likely to be in use already.
inline double free_bytes_beside(double bytes, bool is_callers = false) {
  constexpr double taken_for_granted = 0x1p28; // beside a result that is smaller
  if (bytes < taken_for_granted) return taken_for_granted;
  const double available = available_memory_for(bytes);
  return is_callers ? available / 2 : std::max(0.0, available - bytes);
}

/// Uninitialised memory on a cache line, and when large on huge pages, inside a new `allocation`.
/// No page is touched here, so each lands near the thread that first writes it.
[[gnu::noinline]] inline void* allocate(std::size_t count, std::size_t size, void*& allocation) {
  const double needed = static_cast<double>(count) * static_cast<double>(size);
  require_memory(needed);
  const std::size_t bytes = count * size;
  const std::size_t alignment = bytes >= huge_page ? huge_page : cache_line;
  // Aligned by hand: the aligned forms of `new` are slow enough to show on tiny graphs.
  const std::size_t rounded = (bytes + cache_line - 1) & -cache_line;
  allocation = ::operator new(rounded + alignment, std::nothrow);
  if (allocation == nullptr)
    throw out_of_memory(message("cannot allocate ", describe_bytes(needed)));
  const std::size_t skip = -reinterpret_cast<std::uintptr_t>(allocation) & (alignment - 1);
  void* const start = static_cast<std::byte*>(allocation) + skip;
#ifdef MADV_HUGEPAGE
  // Not the last, partial one, which would be resident in full.
  if (alignment == huge_page) madvise(start, bytes & -huge_page, MADV_HUGEPAGE);
#endif
  return start;
}

/// Owns such memory.
template <class T>
  requires std::is_trivially_copyable_v<T>
class buffer {
public:
  buffer() = default;

  explicit buffer(std::size_t count)
      : data_(static_cast<T*>(allocate(count, sizeof(T), allocation_))) {}

  buffer(buffer&& other) noexcept
      : allocation_(std::exchange(other.allocation_, nullptr)),
        data_(std::exchange(other.data_, nullptr)) {}
  buffer& operator=(buffer&& other) noexcept {
    std::swap(allocation_, other.allocation_);
    std::swap(data_, other.data_);
    return *this;
  }
  buffer(const buffer&) = delete;
  buffer& operator=(const buffer&) = delete;
  ~buffer() {
    if (allocation_ != nullptr) ::operator delete(allocation_);
  }

  [[nodiscard]] T* data() const noexcept { return data_; }
  T& operator[](std::size_t i) const noexcept { return data_[i]; }

private:
  void* allocation_ = nullptr;
  T* data_ = nullptr;
};

} // namespace apsp::detail
