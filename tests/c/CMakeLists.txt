# scripts/test-c builds these against an installed cipherpress. INPUTS is the folder that inputs.py wrote.
cmake_minimum_required(VERSION 3.16)
project(cipherpress_tests LANGUAGES C CXX)
enable_testing()

find_package(cipherpress REQUIRED)
find_package(SEAL REQUIRED)
find_program(VALGRIND valgrind)

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
add_compile_options(-g -O1 -Wall -Wextra -Wconversion -Wshadow -Werror -pedantic)
# Our headers must be free of warnings too, so they do not count as the system's.
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)

# One test: the program made of `source`, under the leak checker. Further arguments are its libraries.
function(add_checked source)
    get_filename_component(name "${source}" NAME_WE)
    add_executable(${name} "${source}")
    target_link_libraries(${name} PRIVATE ${ARGN})
    if(SEAL::seal IN_LIST ARGN)
        target_include_directories(${name} SYSTEM PRIVATE $<TARGET_PROPERTY:SEAL::seal,INTERFACE_INCLUDE_DIRECTORIES>)
    endif()
    add_test(NAME ${name} WORKING_DIRECTORY "${INPUTS}"
        COMMAND "${VALGRIND}" --quiet --error-exitcode=99 --leak-check=full --num-callers=40
            "--suppressions=${PROJECT_SOURCE_DIR}/valgrind.supp" $<TARGET_FILE:${name}>)
endfunction()

add_library(support STATIC support.c)
target_include_directories(support PRIVATE $<TARGET_PROPERTY:cipherpress::shared,INTERFACE_INCLUDE_DIRECTORIES>)

add_checked(seal_objects.cpp support cipherpress::shared SEAL::seal)
add_checked(paillier.c support cipherpress::shared pthread)
add_checked(residues.c support cipherpress::shared)
add_checked(saved.c support cipherpress::cipherpress)
add_checked(open_map.c support cipherpress::shared)
add_checked(misuse.c support cipherpress::shared)
add_checked(without_seal.cpp support cipherpress::shared)
add_checked("${INPUTS}/manual_seal/search.cpp" cipherpress::shared SEAL::seal)
add_checked("${INPUTS}/manual_map.c" cipherpress::shared)

# The project of docs/seal.md once more, as its reader builds it: by its own CMakeLists.txt, from the checkout.
get_filename_component(checkout "${PROJECT_SOURCE_DIR}/../.." ABSOLUTE)
add_test(NAME manual_project
    COMMAND "${CMAKE_CTEST_COMMAND}" --build-and-test "${INPUTS}/manual_seal" "${PROJECT_BINARY_DIR}/manual_seal"
        --build-generator "${CMAKE_GENERATOR}"
        --build-options "-DCIPHERPRESS_CHECKOUT=${checkout}" "-DSEAL_DIR=${SEAL_DIR}"
        --test-command "${PROJECT_BINARY_DIR}/manual_seal/search")
