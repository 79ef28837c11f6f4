# cmake -S . -B build && cmake --build build && build/peephole
cmake_minimum_required(VERSION 3.16)
project(peephole CXX)

option(NQV_STATIC "Link libnqv and everything else statically" OFF)

find_package(PkgConfig REQUIRED)
pkg_check_modules(NQV REQUIRED IMPORTED_TARGET nqv>=1.0)

add_executable(peephole peephole.cpp)
target_compile_features(peephole PRIVATE cxx_std_17)

if(NQV_STATIC)
    target_include_directories(peephole PRIVATE ${NQV_STATIC_INCLUDE_DIRS})
    target_link_libraries(peephole PRIVATE -static ${NQV_STATIC_LDFLAGS})
else()
    target_link_libraries(peephole PRIVATE PkgConfig::NQV)
endif()
