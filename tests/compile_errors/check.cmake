# Compiles SOURCE, with the flags of its "// flags:" line if it has one. Passes if the compiler says
# little, gives one error, and that error has the words of the "// error:" line.

set(most_lines 35)

file(READ ${SOURCE} code)
if(NOT code MATCHES "// error: ([^\n]+)")
  message(FATAL_ERROR "${SOURCE} does not say which error it expects")
endif()
set(expected "${CMAKE_MATCH_1}")
if(code MATCHES "// flags: ([^\n]+)")
  separate_arguments(flags UNIX_COMMAND "${CMAKE_MATCH_1}")
endif()
list(TRANSFORM INCLUDES PREPEND -I)

set(ENV{LC_ALL} C)
execute_process(COMMAND ${COMPILER} -std=c++20 -fsyntax-only ${INCLUDES} ${flags} ${SOURCE}
                RESULT_VARIABLE status ERROR_VARIABLE output)

string(REGEX MATCHALL ": error: " errors "${output}")
string(REGEX MATCHALL "\n" lines "${output}")
list(LENGTH errors error_count)
list(LENGTH lines line_count)
if(status EQUAL 0 OR NOT error_count EQUAL 1 OR line_count GREATER most_lines
   OR NOT output MATCHES ": error: [^\n]*${expected}")
  message(NOTICE "${output}")
  message(FATAL_ERROR "wanted one error that says '${expected}', in at most ${most_lines} lines, "
                      "but got ${error_count} in ${line_count}")
endif()
