# For add_subdirectory and FetchContent: the plugins and the libraries, without the command.
# Autotools is the project's build, and the lists of files are read from there.
#
#   moonsound::moonsound, ::opn2c, ::opnb    a plugin to link; include moonsound.h and so on
#   moonsound_moonsound_module and so on     the same as a file to load, in plugins/
#   moonsound::opl4, ::opn, ::msxbus         the libraries, static
cmake_minimum_required(VERSION 3.16)

file(READ configure.ac configure)
string(REGEX MATCH "AC_INIT\\(.moonsound., .([0-9.]+)" version "${configure}")
project(moonsound VERSION ${CMAKE_MATCH_1} LANGUAGES C)

option(MOONSOUND_NO_VECTORS "Leave out the vector kernels" OFF)
if(MOONSOUND_NO_VECTORS)
  add_compile_definitions(MOONSOUND_NO_VECTORS)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# Inside another project, only what that uses is built.
set(if_used "")
if(NOT CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(if_used EXCLUDE_FROM_ALL)
endif()

set(automake "")
foreach(folder util dsp opl4 opn msxbus plugin packaging)
  file(READ ${folder}/local.am text)
  string(REGEX REPLACE "\\\\\r?\n" " " text "${text}")
  string(APPEND automake "\n${text}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/local.am configure.ac)
endforeach()

function(moonsound_automake_list result variable)
  string(REGEX MATCHALL "\n${variable} *\\+?=[^\n]*" lines "${automake}")
  string(REGEX MATCHALL "[^ \t\r\n;=]+\\.(c|h|la)" files "${lines}")
  set(${result} ${files} PARENT_SCOPE)
endfunction()

# The files of a libtool library, after those of the libraries that it links.
function(moonsound_sources result library)
  string(MAKE_C_IDENTIFIER ${library} prefix)
  moonsound_automake_list(own ${prefix}_SOURCES)
  if(NOT own)
    message(FATAL_ERROR "moonsound: no local.am has ${prefix}_SOURCES")
  endif()
  moonsound_automake_list(linked ${prefix}_LIBADD)
  set(all "")
  foreach(other IN LISTS linked)
    moonsound_sources(more ${other})
    list(APPEND all ${more})
  endforeach()
  set(${result} ${all} ${own} PARENT_SCOPE)
endfunction()

# ---- The libraries. Users see only the public headers.

moonsound_automake_list(headers nobase_include_HEADERS)
foreach(header IN LISTS headers)
  configure_file(${header} include/${header} COPYONLY)
endforeach()

moonsound_sources(dsp_sources dsp/libdsp.la)
foreach(name dsp opl4 opn msxbus)
  moonsound_sources(sources ${name}/lib${name}.la)
  if(NOT name STREQUAL "dsp")
    list(REMOVE_ITEM sources ${dsp_sources})
  endif()
  add_library(moonsound_${name} STATIC ${if_used} ${sources})
  add_library(moonsound::${name} ALIAS moonsound_${name})
  target_include_directories(moonsound_${name} BEFORE
    PRIVATE ${PROJECT_SOURCE_DIR} INTERFACE ${PROJECT_BINARY_DIR}/include)
  if(MSVC)
    target_compile_definitions(moonsound_${name} PRIVATE _CRT_SECURE_NO_WARNINGS)
  elseif(MINGW AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
    # GCC does not align the stack for the AVX registers that it spills there.
    include(CheckCCompilerFlag)
    check_c_compiler_flag(-Wa,-muse-unaligned-vector-move MOONSOUND_CAN_UNALIGN)
    if(MOONSOUND_CAN_UNALIGN)
      target_compile_options(moonsound_${name} PRIVATE -Wa,-muse-unaligned-vector-move)
    endif()
  endif()
endforeach()
target_link_libraries(moonsound_opl4 PRIVATE moonsound_dsp)
target_link_libraries(moonsound_opn PRIVATE moonsound_dsp)
target_link_libraries(moonsound_msxbus PRIVATE ${CMAKE_DL_LIBS})

# ---- The plugins, each from one file. A release has those; a checkout needs awk to make them.

set(embed ${PROJECT_SOURCE_DIR}/embed)
if(EXISTS ${PROJECT_SOURCE_DIR}/.git OR NOT EXISTS ${embed}/moonsound.c)
  set(embed ${PROJECT_BINARY_DIR}/embed)
  configure_file(msxbus/msx_plugin.h embed/msx_plugin.h COPYONLY)
  find_package(Git QUIET) # for Windows, it brings an awk
  get_filename_component(git_folder "${GIT_EXECUTABLE}" DIRECTORY)
  find_program(MOONSOUND_AWK NAMES awk gawk mawk
    PATHS "${git_folder}/../usr/bin" "${git_folder}/../../usr/bin" NO_CMAKE_FIND_ROOT_PATH)
  if(NOT MOONSOUND_AWK)
    message(FATAL_ERROR "moonsound: awk is missing. Install it, or use a release's tarball.")
  endif()
endif()

moonsound_automake_list(helpers noinst_HEADERS)
foreach(NAME moonsound opn2c opnb)
  if(NOT embed STREQUAL "${PROJECT_SOURCE_DIR}/embed")
    moonsound_sources(sources plugin/${NAME}.la)
    configure_file(packaging/embed/entry.h.in embed/${NAME}.h @ONLY)
    add_custom_command(OUTPUT ${embed}/${NAME}.c
      COMMAND ${MOONSOUND_AWK} -f packaging/embed/one-file.awk -v root=. -v name=${NAME}
        -v version=${PROJECT_VERSION} -v output=${embed}/${NAME}.c.part ${sources}
      COMMAND ${CMAKE_COMMAND} -E rename ${embed}/${NAME}.c.part ${embed}/${NAME}.c
      DEPENDS packaging/embed/one-file.awk packaging/embed/frame.c.in msxbus/msx_plugin.h
        ${helpers} ${sources}
      WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} VERBATIM)
  endif()
  # So that the two targets below do not both make the file at once.
  add_custom_target(moonsound_${NAME}_source DEPENDS ${embed}/${NAME}.c)

  add_library(moonsound_${NAME} STATIC ${if_used} ${embed}/${NAME}.c)
  add_library(moonsound::${NAME} ALIAS moonsound_${NAME})
  target_include_directories(moonsound_${NAME} INTERFACE ${embed})
  add_dependencies(moonsound_${NAME} moonsound_${NAME}_source)

  add_library(moonsound_${NAME}_module MODULE ${if_used} ${embed}/${NAME}.c)
  target_compile_definitions(moonsound_${NAME}_module PRIVATE MSX_BUILDING_PLUGIN)
  set_target_properties(moonsound_${NAME}_module PROPERTIES C_VISIBILITY_PRESET hidden
    PREFIX "" OUTPUT_NAME ${NAME} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/plugins)
  add_dependencies(moonsound_${NAME}_module moonsound_${NAME}_source)
endforeach()
