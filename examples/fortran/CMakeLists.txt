# cmake -S . -B build -DPartita_DIR="$(partita config --cmakedir)" && cmake --build build
cmake_minimum_required(VERSION 3.16)
project(grid Fortran)

find_package(Partita REQUIRED)
add_executable(grid grid.f90)
target_link_libraries(grid PRIVATE Partita::fortran)
