#pragma once

// The kernels for x86-64 processors with AVX2. Each function carries a target attribute, so the
// user needs no compiler flag, and `dispatch.hpp` calls them only where the processor has the
// instructions.

#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_X86_KERNELS)

#include <immintrin.h>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "pairscope/detail/simd/codes.hpp"
#include "pairscope/detail/simd/sweep_rows.hpp"

#define PAIRSCOPE_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))

namespace pairscope::detail {

/// For each mask of four 64-bit lanes, the 32-bit shuffle that moves the chosen lanes to the front.
alignas(32) inline constexpr auto avx2_front_shuffles = [] {
  std::array<std::array<std::uint32_t, 8>, 16> shuffles{};
  for (std::uint32_t choice = 0; choice < 16; ++choice) {
    std::size_t next = 0;
    for (std::uint32_t half = 0; half < 8; ++half) {
      if ((choice >> (half / 2) & 1) != 0) shuffles[choice][next++] = half;
    }
  }
  return shuffles;
}();

/// For each mask of eight 32-bit lanes, the shuffle that gathers the chosen lanes. It puts them at
/// positions 0, 1, 4, 5, 2, 3, 6, 7, so that they are in order once they are unpacked into pairs.
alignas(32) inline constexpr auto avx2_pair_shuffles = [] {
  constexpr std::array<std::size_t, 8> unpacked{0, 1, 4, 5, 2, 3, 6, 7};
  std::array<std::array<std::uint32_t, 8>, 256> shuffles{};
  for (std::uint32_t choice = 0; choice < 256; ++choice) {
    std::size_t next = 0;
    for (std::uint32_t lane = 0; lane < 8; ++lane) {
      if ((choice >> lane & 1) != 0) shuffles[choice][unpacked[next++]] = lane;
    }
  }
  return shuffles;
}();

/// See `portable_kernels` for the contract.
struct avx2_kernels {
  template <bool Strict, std::size_t D>
  PAIRSCOPE_AVX2 static lane_mask bounded(const rows<key, D>& capped, const rows<key, D>& floored,
                                          const key_box<D>& box) {
    return eight_bounded<Strict>(capped, floored, box, 0) |
           eight_bounded<Strict>(capped, floored, box, 8) << 8;
  }

  template <bool Above, std::size_t Lanes>
  PAIRSCOPE_AVX2 static lane_mask beyond(const std::array<double, Lanes>& row, double limit) {
    const __m256d limits = _mm256_set1_pd(limit);
    lane_mask passes = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < Lanes; lane += 4) {
      const __m256d four =
          _mm256_cmp_pd(_mm256_loadu_pd(&row[lane]), limits, Above ? _CMP_GT_OQ : _CMP_LT_OQ);
      passes |= static_cast<lane_mask>(_mm256_movemask_pd(four)) << lane;
    }
    return passes;
  }

  /// Takes each lane's greatest `code - limit` over the rows. If that is negative, all of the
  /// lane's codes are below their limits, and if it is not positive, none is above.
  template <std::size_t First, std::size_t Count, code Code, std::size_t D>
  PAIRSCOPE_AVX2 static lane_order compare_codes(const code_lanes<Code, D>& codes,
                                                 const code_frame<D>& frame,
                                                 const bound_list<D>& limits) {
    const __m256i coded = _mm256_broadcastsi128_si256(encode<Code>(frame, limits));
    __m256i front{};
    __m256i back{};
    PAIRSCOPE_UNROLL
    for (std::size_t row = First; row < First + Count; ++row) {
      const __m256i limit = _mm256_shuffle_epi8(coded, _mm256_set1_epi16(place_of<Code>(row)));
      front = greatest_excess(row == First, front, &codes.at[row][0], limit);
      back = greatest_excess(row == First, back, &codes.at[row][lanes_of<Code> / 2], limit);
    }
    if constexpr (sizeof(Code) == 2) {
      return order_of(in_order(_mm256_packs_epi16(front, back)));
    } else {
      const lane_order low = order_of(front);
      const lane_order high = order_of(back);
      return {low.below | high.below << 32, low.not_above | high.not_above << 32};
    }
  }

  PAIRSCOPE_AVX2 static std::size_t select_pairs(id_pair* out, const id_pair* pairs,
                                                 std::uint32_t chosen) {
    if (lanes_in(chosen) <= few_lanes) return select_few(out, pairs, chosen);
    std::size_t count = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < selection_size; lane += 4) {
      count += store_chosen(out + count, load(pairs + lane), chosen >> lane & 15);
    }
    return count;
  }

  PAIRSCOPE_AVX2 static std::size_t write_pairs(id_pair* out, const pair_matrix& matrix,
                                                const std::uint32_t* own,
                                                const std::uint32_t* others, pair_order order) {
    using enum pair_order;
    if (order == ascending) return write_halves<ascending>(out, matrix, own, others);
    return order == own_first ? write_halves<own_first>(out, matrix, own, others)
                              : write_halves<own_second>(out, matrix, own, others);
  }

  template <std::size_t D>
  PAIRSCOPE_AVX2 static lane_mask sweep(const sweep_rows<D>& rows, std::size_t own,
                                        std::size_t first) {
    const key_box<D> box = rows.box(own);
    const std::uint32_t marks = rows.marks[own];
    __m256i live =
        _mm256_cmpeq_epi32(load(rows.marks + first) & eight(static_cast<key>(marks)), eight(0));
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      live = keep_ordered<false>(live, load(rows.lo[axis] + first), eight(box.hi[axis]));
      live = keep_ordered<false>(live, eight(box.lo[axis]), load(rows.hi[axis] + first));
    }
    return signs(live);
  }

  template <std::size_t D>
  PAIRSCOPE_AVX2 static lane_mask ties(const sweep_rows<D>& rows, std::size_t own,
                                       std::size_t first) {
    const key_box<D> box = rows.box(own);
    __m256i tied = eight(0);
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      tied |= _mm256_cmpeq_epi32(load(rows.lo[axis] + first), eight(box.hi[axis])) |
              _mm256_cmpeq_epi32(load(rows.hi[axis] + first), eight(box.lo[axis]));
    }
    return signs(tied);
  }

  template <std::size_t D>
  PAIRSCOPE_AVX2 static lane_verdicts judge_balls(const sweep_rows<D>& rows, std::size_t own,
                                                  std::size_t first) {
    const key_box<D> box = rows.box(own);
    __m256 span = _mm256_setzero_ps();
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      const __m256i centres =
          _mm256_add_epi32(load(rows.lo[axis] + first), load(rows.hi[axis] + first));
      const __m256 step = square(_mm256_sub_epi32(centres, eight(box.lo[axis] + box.hi[axis])));
      span = axis == 0 ? step : span + step;
    }
    const __m256i own_width = eight(box.hi[0] - box.lo[0]);
    const __m256i widths = _mm256_sub_epi32(load(rows.hi[0] + first), load(rows.lo[0] + first));
    const __m256i reach = _mm256_add_epi32(widths, own_width);
    const __m256i margin =
        _mm256_add_epi32(_mm256_srli_epi32(reach, ball_margin::shift), eight(ball_margin::keys));
    const __m256 inner = square(_mm256_sub_epi32(_mm256_max_epu32(reach, margin), margin));
    const __m256 outer = square(_mm256_add_epi32(reach, margin));
    return {signs(keep_ordered<true>(_mm256_castps_si256(_mm256_cmp_ps(span, inner, _CMP_LT_OQ)),
                                     eight(ball_margin::point_width),
                                     _mm256_min_epi32(widths, own_width))),
            signs(_mm256_castps_si256(_mm256_cmp_ps(span, outer, _CMP_GT_OQ)))};
  }

  template <pair_order Order = pair_order::ascending>
  PAIRSCOPE_AVX2 static std::size_t write_partners(id_pair* out, std::uint32_t own,
                                                   const std::uint32_t* others, lane_mask chosen) {
    const __m256i mine = eight(static_cast<key>(own));
    const __m256i theirs =
        _mm256_permutevar8x32_epi32(load(others), load(avx2_pair_shuffles[chosen].data()));
    __m256i firsts = Order == pair_order::own_first ? mine : theirs;
    __m256i seconds = Order == pair_order::own_first ? theirs : mine;
    if constexpr (Order == pair_order::ascending) {
      firsts = _mm256_min_epu32(mine, theirs);
      seconds = _mm256_max_epu32(mine, theirs);
    }
    store(out, _mm256_unpacklo_epi32(firsts, seconds));
    store(out + 4, _mm256_unpackhi_epi32(firsts, seconds));
    return lanes_in(chosen);
  }

 protected:
  static constexpr std::size_t few_lanes = 4;

  /// `select_pairs` for at most `few_lanes` pairs, where single loads are quicker than shuffles.
  PAIRSCOPE_AVX2 static std::size_t select_few(id_pair* out, const id_pair* pairs,
                                               std::uint32_t chosen) {
    constexpr std::uint32_t last = 1U << (selection_size - 1);
    const std::size_t count = lanes_in(chosen);
    PAIRSCOPE_UNROLL
    for (std::size_t at = 0; at < few_lanes; ++at, chosen &= chosen - 1) {
      out[at] = pairs[std::countr_zero(chosen | last)];
    }
    return count;
  }

  /// Codes the limits: the first four, followed by the last four. The two groups may overlap.
  template <code Code, std::size_t D>
  PAIRSCOPE_AVX2 static __m128i encode(const code_frame<D>& frame, const bound_list<D>& limits) {
    const __m128i words =
        _mm_packs_epi32(four_steps(frame, limits, 0), four_steps(frame, limits, 2 * D - 4));
    return sizeof(Code) == 2 ? words : _mm_packs_epi16(words, words);
  }

  /// The two shuffle indices that, repeated, broadcast one row's code from the result of `encode`.
  template <code Code>
  static constexpr std::int16_t place_of(std::size_t row) {
    const std::size_t byte = (row < 4 ? row : row + 2) * sizeof(Code);
    return static_cast<std::int16_t>(byte | (byte + sizeof(Code) - 1) << 8);
  }

 private:
  /// `write_pairs`, half a row at a time.
  template <pair_order Order>
  PAIRSCOPE_AVX2 static std::size_t write_halves(id_pair* out, const pair_matrix& matrix,
                                                 const std::uint32_t* own,
                                                 const std::uint32_t* others) {
    const __m256i are_empty = _mm256_cmpeq_epi8(load(matrix.data()), _mm256_setzero_si256());
    const auto* const halves = reinterpret_cast<const std::uint8_t*>(matrix.data());
    std::size_t count = 0;
    for (auto rest = ~static_cast<std::uint32_t>(_mm256_movemask_epi8(are_empty)); rest != 0;) {
      const std::size_t half = pop_lane(rest);
      count +=
          write_partners<Order>(out + count, own[half / 2], others + half % 2 * 8, halves[half]);
    }
    return count;
  }

  /// Puts lanes back in order after a pack, which works within each 128-bit half, by swapping the
  /// two middle quarters.
  PAIRSCOPE_AVX2 static __m256i in_order(__m256i lanes) {
    return _mm256_permute4x64_epi64(lanes, 0xd8);
  }

  /// Keeps the lanes of `live` with `a < b` if `Strict`, and else those with `a <= b`.
  template <bool Strict>
  PAIRSCOPE_AVX2 static __m256i keep_ordered(__m256i live, __m256i a, __m256i b) {
    return Strict ? _mm256_and_si256(_mm256_cmpgt_epi32(b, a), live)
                  : _mm256_andnot_si256(_mm256_cmpgt_epi32(a, b), live);
  }

  template <bool Strict, std::size_t D>
  PAIRSCOPE_AVX2 static lane_mask eight_bounded(const rows<key, D>& capped,
                                                const rows<key, D>& floored, const key_box<D>& box,
                                                std::size_t lane) {
    __m256i live = _mm256_set1_epi32(-1);
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      live = keep_ordered<Strict>(live, load(&capped[axis][lane]), eight(box.hi[axis]));
      live = keep_ordered<Strict>(live, eight(box.lo[axis]), load(&floored[axis][lane]));
    }
    return signs(live);
  }

  PAIRSCOPE_AVX2 static __m256i eight(key value) { return _mm256_set1_epi32(value); }

  PAIRSCOPE_AVX2 static lane_mask signs(__m256i lanes) {
    return static_cast<lane_mask>(_mm256_movemask_ps(_mm256_castsi256_ps(lanes)));
  }

  /// The squares of lengths that are cut to the bits of the `ball_margin`.
  PAIRSCOPE_AVX2 static __m256 square(__m256i lengths) {
    const __m256 cut = _mm256_castsi256_ps(_mm256_castps_si256(_mm256_cvtepi32_ps(lengths)) &
                                           eight(static_cast<key>(ball_margin::float_bits)));
    return cut * cut;
  }

  template <std::size_t D>
  PAIRSCOPE_AVX2 static __m128i four_steps(const code_frame<D>& frame, const bound_list<D>& limits,
                                           std::size_t row) {
    int shifts = 0;
    std::memcpy(&shifts, &frame.shift[row], sizeof shifts);
    return _mm_srav_epi32(_mm_sub_epi32(load_four(&limits[row]), load_four(&frame.origin[row])),
                          _mm_cvtepu8_epi32(_mm_cvtsi32_si128(shifts)));
  }

  template <code Code>
  PAIRSCOPE_AVX2 static __m256i greatest_excess(bool is_first, __m256i so_far, const Code* codes,
                                                __m256i limit) {
    if constexpr (sizeof(Code) == 2) {
      const __m256i excess = _mm256_subs_epi16(load(codes), limit);
      return is_first ? excess : _mm256_max_epi16(so_far, excess);
    } else {
      const __m256i excess = _mm256_subs_epi8(load(codes), limit);
      return is_first ? excess : _mm256_max_epi8(so_far, excess);
    }
  }

  PAIRSCOPE_AVX2 static lane_order order_of(__m256i excess) {
    const __m256i above = _mm256_cmpgt_epi8(excess, _mm256_setzero_si256());
    return {static_cast<std::uint32_t>(_mm256_movemask_epi8(excess)),
            static_cast<std::uint32_t>(~_mm256_movemask_epi8(above))};
  }

  PAIRSCOPE_AVX2 static __m128i load_four(const void* from) {
    return _mm_loadu_si128(static_cast<const __m128i*>(from));
  }

  PAIRSCOPE_AVX2 static __m256i load(const void* from) {
    return _mm256_loadu_si256(static_cast<const __m256i*>(from));
  }

  PAIRSCOPE_AVX2 static void store(void* out, __m256i lanes) {
    _mm256_storeu_si256(static_cast<__m256i*>(out), lanes);
  }

  PAIRSCOPE_AVX2 static std::size_t store_chosen(void* out, __m256i four, std::uint64_t choice) {
    const __m256i shuffle = load(avx2_front_shuffles[choice].data());
    store(out, _mm256_permutevar8x32_epi32(four, shuffle));
    return lanes_in(choice);
  }
};

}  // namespace pairscope::detail

#endif
