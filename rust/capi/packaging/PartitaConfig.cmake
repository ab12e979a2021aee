# find_package(Partita) gives these targets:
#
#   Partita::partita  libpartita and partita.h.
#   Partita::fortran  The same, and it adds the Fortran module to the sources of its user.
#   Partita::metis    The stand-in for METIS 5.1 with 32-bit indices. The other variants are
#                     Partita::metis-5.1-64, Partita::metis-5.2-32 and Partita::metis-5.2-64.
#                     Add -double to a 64-bit one for a 64-bit real_t.

get_filename_component(_partita_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

function(_partita_import name folder file)
  add_library(Partita::${name} SHARED IMPORTED)
  set_target_properties(Partita::${name} PROPERTIES
    IMPORTED_LOCATION "${_partita_prefix}/lib${folder}/${file}"
    IMPORTED_SONAME "${file}"
    INTERFACE_INCLUDE_DIRECTORIES "${_partita_prefix}/include${folder}")
endfunction()

if(NOT TARGET Partita::partita)
  _partita_import(partita "" libpartita.so)
  _partita_import(metis "@METIS_FOLDER@" libmetis.so.5)
  foreach(_partita_variant metis-5.1-64 metis-5.2-32 metis-5.2-64
      metis-5.1-64-double metis-5.2-64-double)
    _partita_import(${_partita_variant} "/partita/${_partita_variant}" libmetis.so.5)
  endforeach()

  # A compiled module suits only the compiler that made it, so the source is shipped.
  add_library(Partita::fortran INTERFACE IMPORTED)
  set_target_properties(Partita::fortran PROPERTIES
    INTERFACE_SOURCES "${_partita_prefix}/include/partita.f90"
    INTERFACE_LINK_LIBRARIES Partita::partita)
endif()

unset(_partita_prefix)
