#pragma once

#include <apsp/core/memory.hpp>
#include <apsp/schedule/team.hpp>

#include <span>

namespace apsp::detail {

/// The system's clearing of fresh pages is half of a fast solve, and not all that comes before is
/// parallel. So idle threads touch them meanwhile.
struct untouched_pages {
  std::span<const std::span<std::byte>> memories = {};
  std::size_t touched = 0; ///< in huge pages

  [[gnu::noinline]] void prefault_during(team& threads, function_ref<void()> work) {
    constexpr std::size_t small_page = 4096;
    std::size_t pages = 0;
    for (const std::span<std::byte> memory : memories) pages += memory.size() / huge_page;
    std::atomic<std::size_t> next = touched;
    std::atomic<bool> is_done = false;
    threads.for_each(touched < pages ? threads.size() : 1,
                     [&](std::size_t job, std::size_t /*worker*/) {
                       if (job == 0) {
                         work();
                         is_done = true;
                       }
                       for (std::size_t page = 0; !is_done && (page = next++) < pages;) {
                         const std::span<std::byte>* memory = memories.data();
                         for (; page >= memory->size() / huge_page; ++memory)
                           page -= memory->size() / huge_page;
                         for (std::size_t at = 0; at < huge_page; at += small_page)
                           (*memory)[page * huge_page + at] = std::byte{};
                         threads.advance(0);
                       }
                     });
    touched = next;
  }
};

} // namespace apsp::detail
