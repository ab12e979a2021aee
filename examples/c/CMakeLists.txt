# cmake -S . -B build -DPartita_DIR="$(partita config --cmakedir)" && cmake --build build
cmake_minimum_required(VERSION 3.16)
project(grid C)

find_package(Partita REQUIRED)
add_executable(grid grid.c)
target_link_libraries(grid PRIVATE Partita::partita)
