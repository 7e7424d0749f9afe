#pragma once

// The kernels for x86-64 processors with AVX2. Each function carries a target attribute, so the
// user needs no compiler flag, and `dispatch.hpp` calls them only where the processor has the
// instructions.

#include "pairscope/instruction_set.hpp"

#if defined(PAIRSCOPE_X86_KERNELS)

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "pairscope/detail/simd/codes.hpp"
#include "pairscope/detail/simd/sweep_rows.hpp"
#include "pairscope/detail/simd/x86.hpp"

namespace pairscope::detail::x86 {

/// A shuffle for each mask of `Lanes` lanes, which moves the chosen lanes to `places`, in order.
template <std::uint32_t Lanes>
struct gathering {
  constexpr explicit gathering(const std::array<std::size_t, 8>& places) {
    for (std::uint32_t choice = 0; choice < 1U << Lanes; ++choice) {
      const std::size_t* next = places.data();
      for (std::uint32_t word = 0; word < 8; ++word) {
        if ((choice >> (word * Lanes / 8) & 1) != 0) shuffles[choice][*next++] = word;
      }
    }
  }

  alignas(32) std::array<std::array<std::uint32_t, 8>, 1U << Lanes> shuffles{};
};

/// Moves 64-bit lanes to the front.
inline constexpr gathering<4> to_front({0, 1, 2, 3, 4, 5, 6, 7});

/// Moves 32-bit lanes to where they will be in order once they are unpacked into pairs.
inline constexpr gathering<8> to_unpack({0, 1, 4, 5, 2, 3, 6, 7});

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
    const f64x4 limits{limit, limit, limit, limit};
    lane_mask passes = 0;
    PAIRSCOPE_UNROLL
    for (std::size_t lane = 0; lane < Lanes; lane += 4) {
      const auto four = load<f64x4>(&row[lane]);
      passes |= (Above ? quietly_less(limits, four) : quietly_less(four, limits)) << lane;
    }
    return passes;
  }

  /// Takes each lane's greatest `code - limit` over the rows. If that is negative, all of the
  /// lane's codes are below their limits, and if it is not positive, none is above.
  template <std::size_t First, std::size_t Count, code Code, std::size_t D>
  PAIRSCOPE_AVX2 static lane_order compare_codes(const code_lanes<Code, D>& codes,
                                                 const code_frame<D>& frame,
                                                 const bound_list<D>& limits) {
    using vector = std::conditional_t<sizeof(Code) == 2, i16x16, i8x32>;
    const __m128i coded = encode<Code>(frame, limits);
    vector front{};
    vector back{};
    PAIRSCOPE_UNROLL
    for (std::size_t row = First; row < First + Count; ++row) {
      const auto limit = reinterpret_cast<vector>(spread(coded, place_of<Code>(row)));
      const vector in_front = excess(load<vector>(&codes.at[row][0]), limit);
      const vector in_back = excess(load<vector>(&codes.at[row][lanes_of<Code> / 2]), limit);
      front = row == First ? in_front : (front > in_front ? front : in_front);
      back = row == First ? in_back : (back > in_back ? back : in_back);
    }
    if constexpr (sizeof(Code) == 2) {
      return order_of(narrowed(front, back));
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
      const std::uint32_t four = chosen >> lane & 15;
      store(out + count, permuted(load(pairs + lane), load(&to_front.shuffles[four])));
      count += lanes_in(four);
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
    i32x8 live = (load(rows.marks + first) & static_cast<key>(marks)) == 0;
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
    i32x8 tied{};
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      tied |= load(rows.lo[axis] + first) == box.hi[axis];
      tied |= load(rows.hi[axis] + first) == box.lo[axis];
    }
    return signs(tied);
  }

  template <std::size_t D>
  PAIRSCOPE_AVX2 static lane_verdicts judge_balls(const ball_rows<D>& rows, const key_ball<D>& own,
                                                  std::size_t first) {
    f32x8 span{};
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      const f32x8 step =
          __builtin_convertvector(load(rows.centres[axis] + first) - own.centre[axis], f32x8);
      span = axis == 0 ? step * step : span + step * step;
    }
    const i32x8 live = (load(rows.marks + first) & static_cast<key>(own.marks)) == 0;
    const f32x8 inner = load<f32x8>(rows.inner + first) + own.inner;
    const f32x8 outer = load<f32x8>(rows.outer + first) + own.outer;
    return {signs(and_not(i32x8(inner), live & (span < inner * inner))),
            signs(live & (span <= outer * outer))};
  }

  template <pair_order Order = pair_order::ascending>
  PAIRSCOPE_AVX2 static std::size_t write_partners(id_pair* out, std::uint32_t own,
                                                   const std::uint32_t* others, lane_mask chosen) {
    const u32x8 mine = u32x8{} + own;
    const auto theirs =
        reinterpret_cast<u32x8>(permuted(load(others), load(&to_unpack.shuffles[chosen])));
    u32x8 firsts = Order == pair_order::own_first ? mine : theirs;
    u32x8 seconds = Order == pair_order::own_first ? theirs : mine;
    if constexpr (Order == pair_order::ascending) {
      firsts = mine < theirs ? mine : theirs;
      seconds = mine > theirs ? mine : theirs;
    }
    store(out, unpack_low(firsts, seconds));
    store(out + 4, unpack_high(firsts, seconds));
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
    const auto* const halves = reinterpret_cast<const std::uint8_t*>(matrix.data());
    std::size_t count = 0;
    for (std::uint32_t rest = ~signs(reinterpret_cast<i8x32>(load<i8x32>(matrix.data()) == 0));
         rest != 0;) {
      const std::size_t half = pop_lane(rest);
      count +=
          write_partners<Order>(out + count, own[half / 2], others + half % 2 * 8, halves[half]);
    }
    return count;
  }

  /// Keeps the lanes of `live` with `a < b` if `Strict`, and else those with `a <= b`.
  template <bool Strict>
  PAIRSCOPE_AVX2 static i32x8 keep_ordered(i32x8 live, i32x8 a, i32x8 b) {
    return Strict ? (b > a) & live : and_not(a > b, live);
  }

  template <bool Strict, std::size_t D>
  PAIRSCOPE_AVX2 static lane_mask eight_bounded(const rows<key, D>& capped,
                                                const rows<key, D>& floored, const key_box<D>& box,
                                                std::size_t lane) {
    i32x8 live = eight(-1);
    PAIRSCOPE_UNROLL
    for (std::size_t axis = 0; axis < D; ++axis) {
      live = keep_ordered<Strict>(live, load(&capped[axis][lane]), eight(box.hi[axis]));
      live = keep_ordered<Strict>(live, eight(box.lo[axis]), load(&floored[axis][lane]));
    }
    return signs(live);
  }

  template <std::size_t D>
  PAIRSCOPE_AVX2 static __m128i four_steps(const code_frame<D>& frame, const bound_list<D>& limits,
                                           std::size_t row) {
    const __m128i offsets = _mm_sub_epi32(load_four(&limits[row]), load_four(&frame.origin[row]));
    int shifts = 0;
    std::memcpy(&shifts, &frame.shift[row], sizeof shifts);
    return shifted_right(offsets, _mm_cvtsi32_si128(shifts));
  }

  PAIRSCOPE_AVX2 static lane_order order_of(i8x32 greatest) {
    return {signs(greatest), ~signs(reinterpret_cast<i8x32>(greatest > 0))};
  }

  PAIRSCOPE_AVX2 static __m128i load_four(const void* from) {
    return _mm_loadu_si128(static_cast<const __m128i*>(from));
  }
};

}  // namespace pairscope::detail::x86

#endif
