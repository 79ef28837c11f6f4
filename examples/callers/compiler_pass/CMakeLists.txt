# cmake -S . -B build && cmake --build build && build/peephole && build/router
cmake_minimum_required(VERSION 3.16)
project(passes CXX)

option(NQV_STATIC "Link libnqv and everything else statically" OFF)

find_package(PkgConfig REQUIRED)
pkg_check_modules(NQV REQUIRED IMPORTED_TARGET nqv>=1.1)

foreach(pass peephole router)
    add_executable(${pass} ${pass}.cpp)
    target_compile_features(${pass} PRIVATE cxx_std_17)
    if(NQV_STATIC)
        target_include_directories(${pass} PRIVATE ${NQV_STATIC_INCLUDE_DIRS})
        target_link_libraries(${pass} PRIVATE -static ${NQV_STATIC_LDFLAGS})
    else()
        target_link_libraries(${pass} PRIVATE PkgConfig::NQV)
    endif()
endforeach()
