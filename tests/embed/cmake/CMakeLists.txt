# Somebody's project that uses every target of ours, from the git repository at URL or from FOLDER.
cmake_minimum_required(VERSION 3.16)
project(emulator C)

if(URL)
  include(FetchContent)
  FetchContent_Declare(moonsound GIT_REPOSITORY ${URL} GIT_TAG main)
  FetchContent_MakeAvailable(moonsound)
else()
  add_subdirectory(${FOLDER} moonsound)
endif()

enable_testing()
add_executable(use_plugins ../use_plugins.c)
target_link_libraries(use_plugins moonsound::moonsound moonsound::opn2c moonsound::opnb)
add_test(NAME plugins COMMAND use_plugins ${VERSION})

foreach(name opl4 opn msxbus)
  add_executable(use_${name} ../../packaging/use_${name}.c)
  target_link_libraries(use_${name} moonsound::${name})
  add_test(NAME ${name} COMMAND use_${name} $<TARGET_FILE:moonsound_moonsound_module>)
endforeach()
add_dependencies(use_msxbus moonsound_moonsound_module moonsound_opn2c_module moonsound_opnb_module)
