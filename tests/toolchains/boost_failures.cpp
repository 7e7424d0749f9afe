// What Boost asks of every program that is built without exceptions.

#include <cstdlib>
#include <exception>

#include <boost/assert/source_location.hpp>

namespace boost {

[[noreturn]] void throw_exception(const std::exception& /*error*/) { std::abort(); }

[[noreturn]] void throw_exception(const std::exception& /*error*/,
                                  const source_location& /*where*/) {
  std::abort();
}

}  // namespace boost
