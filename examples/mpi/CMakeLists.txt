set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)

add_executable(mpi_pairs keys.cpp main.cpp share.cpp tiles.cpp)
target_link_libraries(mpi_pairs PRIVATE find_pairs_readers aligned_packed MPI::MPI_CXX)
