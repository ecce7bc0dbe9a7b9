#pragma once

#include <apsp/simd/lanes.hpp>

#include <algorithm>
#include <bit>

namespace apsp::detail {

/// Of some weights, read as unsigned integers.
template <class Word>
struct word_extremes {
  Word least = std::numeric_limits<Word>::max();
  Word most = 0;
  Word most_finite = 0; ///< of those below `infinite`

  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const Word* words, std::size_t count, Word infinite,
                                         word_extremes* found) {
    constexpr std::size_t lanes = lane_count<Word, Bytes>;
    vec<Word, lanes> w, most{}, most_finite{}, least = ~most;
    for (std::size_t i = 0; i < count; i += lanes) {
      load(w, words + std::min(i, count - lanes)); // the last vector overlaps
      least = least < w ? least : w;
      most = most > w ? most : w;
      w = w < infinite ? w : decltype(w){};
      most_finite = most_finite > w ? most_finite : w;
    }
    *found = {fold<fold_by::min>(least), fold<fold_by::max>(most), fold<fold_by::max>(most_finite)};
  }
};

template <weight_type T>
inline constexpr auto infinite_bits = std::bit_cast<weight_bits<T>>(infinity<T>);

template <weight_type T>
word_extremes<weight_bits<T>> extremes_of(isa set, const T* values, std::size_t count) {
  word_extremes<weight_bits<T>> found;
  dispatch<decltype(found)>(fitting<T>(set, count), reinterpret_cast<const weight_bits<T>*>(values),
                            count, infinite_bits<T>, &found);
  return found;
}

} // namespace apsp::detail
