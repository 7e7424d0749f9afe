#pragma once

// The dynamic array that the library uses in place of `std::vector`, and `heap_bytes`, which adds
// up the memory behind a structure.

#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <initializer_list>
#include <new>
#include <type_traits>
#include <utility>

#include "pairscope/detail/support/fields.hpp"
#include "pairscope/detail/support/memory.hpp"

namespace pairscope::detail {

/// Like `std::vector`, with three differences: its memory counts against `memory_limit`, trivial
/// elements start uninitialised, and it compiles in a fraction of the time. `Element` is
/// unconstrained so that it may be incomplete.
template <class Element>
class buffer {
 public:
  using value_type = Element;

  buffer() = default;

  explicit buffer(std::size_t size) : buffer() {
    allocate(size);
    fill_to(size);
  }

  buffer(std::size_t size, const Element& value) : buffer() {
    allocate(size);
    fill_to(size, value);
  }

  buffer(std::initializer_list<Element> elements) : buffer() { append(elements); }
  buffer(const buffer& other) : buffer() { append(other); }

  template <class Iterator>
    requires requires(Iterator at) { at[at - at]; }
  buffer(Iterator first, Iterator last) : buffer() {
    allocate(static_cast<std::size_t>(last - first));
    for (; first != last; ++first) place(*first);
  }

  buffer(buffer&& other) noexcept
      : elements_(other.elements_), size_(other.size_), capacity_(other.capacity_) {
    other.elements_ = nullptr;
    other.size_ = other.capacity_ = 0;
  }

  // Copy and move assignment are separate on purpose. Given a single assignment by value, g++ 12
  // treats the copying of any class that holds a buffer as noexcept, and leaks if it throws.
  buffer& operator=(const buffer& other) {
    if (this != &other) buffer(other).swap(*this);
    return *this;
  }

  buffer& operator=(buffer&& other) noexcept {
    buffer(std::move(other)).swap(*this);
    return *this;
  }

  ~buffer() {
    if (capacity_ != 0) release();
  }

  /// A buffer over elements that it does not own, such as those of a mapped file. It must not be
  /// changed.
  static buffer borrowing(const Element* elements, std::size_t size) {
    buffer view;
    view.elements_ = const_cast<Element*>(elements);
    view.size_ = size;
    return view;
  }

  void swap(buffer& other) noexcept {
    // This avoids `std::swap`, which is slow to compile for each element type.
    Element* const elements = elements_;
    elements_ = other.elements_;
    other.elements_ = elements;
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

  [[nodiscard]] Element* data() { return elements_; }
  [[nodiscard]] Element* begin() { return elements_; }
  [[nodiscard]] Element* end() { return elements_ + size_; }
  [[nodiscard]] Element& operator[](std::size_t at) { return elements_[checked(at)]; }
  [[nodiscard]] Element& front() { return (*this)[0]; }
  [[nodiscard]] Element& back() { return (*this)[size_ - 1]; }

  [[nodiscard]] const Element* data() const { return elements_; }
  [[nodiscard]] const Element* begin() const { return elements_; }
  [[nodiscard]] const Element* end() const { return elements_ + size_; }
  [[nodiscard]] const Element& operator[](std::size_t at) const { return elements_[checked(at)]; }
  [[nodiscard]] const Element& front() const { return (*this)[0]; }
  [[nodiscard]] const Element& back() const { return (*this)[size_ - 1]; }

  void reserve(std::size_t capacity) {
    if (capacity > capacity_) reallocate(capacity);
  }

  void shrink_to_fit() {
    if (size_ < capacity_) reallocate(size_);
  }

  void resize(std::size_t size) {
    make_room(size);
    fill_to(size);
    truncate(size);
  }

  /// `value` must not be an element of this buffer, here or in `assign`.
  void resize(std::size_t size, const Element& value) {
    make_room(size);
    fill_to(size, value);
    truncate(size);
  }

  void assign(std::size_t size, const Element& value) {
    clear();
    resize(size, value);
  }

  void push_back(Element value) {
    if (size_ == capacity_) reallocate(2 * size_ + 1);
    place(std::move(value));
  }

  /// Replaces the element at `at`, or appends one if `at` is `size()`.
  void put(std::size_t at, Element value) {
    if (at == size_) return push_back(std::move(value));
    (*this)[at] = std::move(value);
  }

  template <class... Arguments>
    requires std::constructible_from<Element, Arguments...>
  Element& emplace_back(Arguments&&... arguments) {
    push_back(Element(std::forward<Arguments>(arguments)...));
    return back();
  }

  /// `more` must not refer to elements of this buffer.
  template <class Range>
    requires requires(const Range& range) { range.size(); }
  void append(const Range& more) {
    make_room(size_ + more.size());
    if constexpr (std::is_trivially_copyable_v<Element>) {
      Element* next = end();
      for (const Element& element : more) ::new (static_cast<void*>(next++)) Element(element);
      size_ += more.size();
    } else {
      for (const Element& element : more) place(element);
    }
  }

  void pop_back() { truncate(checked(size_ - 1)); }
  void clear() { truncate(0); }

  /// The remaining elements keep their order.
  template <std::predicate<const Element&> Unwanted>
  void erase_if(const Unwanted& unwanted) {
    std::size_t kept = 0;
    for (const Element& element : *this) {
      if (!unwanted(element)) elements_[kept++] = element;
    }
    truncate(kept);
  }

 private:
  /// Unlike `reserve`, this does not make the compiler write code that moves elements.
  void allocate(std::size_t capacity) {
    PAIRSCOPE_ASSERT(capacity_ == 0);
    if (capacity == 0) return;
    elements_ =
        static_cast<Element*>(allocate_metered(capacity, sizeof(Element), alignof(Element)));
    capacity_ = capacity;
  }

  void fill_to(std::size_t size) {
    if constexpr (std::is_trivially_default_constructible_v<Element>) {
      size_ = size;
    } else {
      for (; size_ < size; ++size_) ::new (static_cast<void*>(end())) Element;
    }
  }

  void fill_to(std::size_t size, const Element& value) {
    if constexpr (std::is_trivially_copyable_v<Element>) {
      const Element copy = value;
      for (Element *at = end(), *last = elements_ + size; at < last; ++at) *at = copy;
      size_ = size;
    } else {
      while (size_ < size) place(value);
    }
  }

  [[nodiscard]] std::size_t checked(std::size_t at) const {
#if defined(_GLIBCXX_ASSERTIONS)
    if (at >= size_) std::abort();
#endif
    return at;
  }

  template <class Source>
    requires requires(Source&& source) { Element(static_cast<Source&&>(source)); }
  void place(Source&& source) {
    PAIRSCOPE_ASSERT(size_ < capacity_);
    ::new (static_cast<void*>(end())) Element(static_cast<Source&&>(source));
    ++size_;
  }

  void truncate(std::size_t size) {
    if constexpr (!std::is_trivially_copyable_v<Element>) {
      while (size_ > size) elements_[--size_].~Element();
    }
    size_ = size;
  }

  void make_room(std::size_t size) {
    if (size > capacity_) reallocate(size > 2 * size_ ? size : 2 * size_);
  }

  // Plain elements share one copy of the code that frees and moves them.

  void release() noexcept {
    if constexpr (!std::is_trivially_copyable_v<Element>) destroy_all();
    free_metered(static_cast<void*>(elements_), capacity_ * sizeof(Element), alignof(Element));
  }

  PAIRSCOPE_NOINLINE void destroy_all() noexcept { truncate(0); }

  void reallocate(std::size_t capacity) {
    if constexpr (std::is_trivially_copyable_v<Element>) {
      elements_ =
          static_cast<Element*>(reallocate_metered(static_cast<void*>(elements_), size_, capacity_,
                                                   capacity, {sizeof(Element), alignof(Element)}));
      capacity_ = capacity;
    } else {
      move_each(capacity);
    }
  }

  PAIRSCOPE_NOINLINE void move_each(std::size_t capacity) {
    buffer moved;
    moved.allocate(capacity);
    for (Element& element : *this) moved.place(static_cast<Element&&>(element));
    swap(moved);
  }

  Element* elements_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

template <class T>
concept counts_own_memory = requires(const T& part) {
  { part.memory_usage() } -> std::convertible_to<std::size_t>;
};

template <class T>
concept reports_memory = counts_own_memory<T> || has_fields<T>;

/// Sums the heap bytes behind structures, buffers and their elements.
struct heap_counter {
  template <std::destructible... Parts>
  void operator()(const Parts&... parts) {
    (add(parts), ...);
  }

  template <std::destructible Part>
  void add([[maybe_unused]] const Part& part) {
    if constexpr (counts_own_memory<Part>) {
      bytes += part.memory_usage();
    } else if constexpr (std::is_trivially_destructible_v<Part>) {
      return;
    } else if constexpr (has_fields<Part>) {
      part.fields(*this);
    } else {
      using element = typename Part::value_type;
      if constexpr (requires { part.capacity(); }) bytes += part.capacity() * sizeof(element);
      if constexpr (!std::is_trivially_destructible_v<element>) {
        for (const element& each : part) add(each);
      }
    }
  }

  std::size_t bytes = 0;
};

template <std::destructible... Parts>
std::size_t heap_bytes(const Parts&... parts) {
  heap_counter counter;
  counter(parts...);
  return counter.bytes;
}

}  // namespace pairscope::detail
