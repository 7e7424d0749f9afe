#include "find_pairs/read/word_lines.hpp"

namespace find_pairs {

bool word_lines::next_even_if_blank() {
  words_.clear();
  if (rest_.empty()) return false;
  ++line_;
  std::size_t end = 0;
  while (end < rest_.size() && rest_[end] != '\n' && rest_[end] != '\r') ++end;
  text_ = rest_.substr(0, end);
  rest_.remove_prefix(std::min(end + (rest_.substr(end, 2) == "\r\n" ? 2 : 1), rest_.size()));
  for (std::size_t start = 0, at = 0; at <= end; ++at) {
    if (at < end && text_[at] != ' ' && text_[at] != '\t') continue;
    if (at > start && text_[start] == comment_) break;
    if (at > start) words_.push_back(text_.substr(start, at - start));
    start = at + 1;
  }
  return true;
}

}  // namespace find_pairs
