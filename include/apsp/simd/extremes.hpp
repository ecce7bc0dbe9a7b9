#pragma once

// Summaries of a run of weights, in vectors.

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

/// `most_finite` is of those below `bound`.
template <weight_type T>
word_extremes<weight_bits<T>> extremes_of(isa set, const T* values, std::size_t count,
                                          std::type_identity_t<T> bound = infinity<T>) {
  word_extremes<weight_bits<T>> found;
  dispatch<decltype(found)>(fitting<T>(set, count), reinterpret_cast<const weight_bits<T>*>(values),
                            count, std::bit_cast<weight_bits<T>>(bound), &found);
  return found;
}

template <class Word>
struct equal_count_routine {
  template <std::size_t Bytes>
  [[gnu::always_inline]] static void run(const Word* words, std::size_t count, Word wanted,
                                         std::size_t* found) {
    constexpr std::size_t lanes = lane_count<Word, Bytes>;
    constexpr std::size_t countable = 1 << 15; // in a word of any size
    std::size_t i = 0;
    while (i + lanes <= count) {
      vec<Word, lanes> w, equal{};
      for (const std::size_t last = std::min(count, i + countable); i + lanes <= last; i += lanes) {
        load(w, words + i);
        equal = w == wanted ? equal + 1 : equal;
      }
      *found += fold<fold_by::sum>(equal);
    }
    for (vec<Word, 1> w; i < count; ++i) {
      load(w, words + i);
      *found += w[0] == wanted ? 1 : 0;
    }
  }
};

/// How many have the bits of `wanted`.
template <weight_type T>
std::size_t count_of(isa set, const T* values, std::size_t count, T wanted) {
  std::size_t found = 0;
  dispatch<equal_count_routine<weight_bits<T>>>(
      set, reinterpret_cast<const weight_bits<T>*>(values), count,
      std::bit_cast<weight_bits<T>>(wanted), &found);
  return found;
}

} // namespace apsp::detail
