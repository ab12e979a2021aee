! Partita for Fortran 2008. Compile this file with your program, and link libpartita.
! The calls and the options are those of partita.h. Only options need to be freed.
module partita
  use, intrinsic :: iso_c_binding
  implicit none
  private

  public :: partita_graph, partita_options, partita_result, partita_set, partita_options_free
  public :: partita_partition, partita_refine, partita_repartition, partita_evaluate
  public :: partita_nested_dissection, partita_vertex_separator

  integer, parameter, public :: PARTITA_OK = 0, PARTITA_ERROR_INPUT = 1, &
                                PARTITA_ERROR_MEMORY = 2, PARTITA_ERROR_INTERNAL = 3
  integer, parameter, public :: PARTITA_NONE = -1

  ! Vertex v has neighbors(offsets(v) : offsets(v + 1) - 1). Weights that are not allocated are 1.
  type partita_graph
    integer(c_int32_t), allocatable :: offsets(:), neighbors(:)
    ! With c weights for each vertex, vertex_weights holds those of each vertex in turn.
    real(c_double), allocatable :: edge_weights(:), vertex_weights(:), vertex_sizes(:)
    integer :: constraints = 1
    ! Offsets, vertices and parts count from this: 0 or 1.
    integer :: base = 1
  end type

  ! A copy shares the options of the original, so free only one of the two.
  type partita_options
    private
    type(c_ptr) :: handle = c_null_ptr
  end type

  ! What a call does not give is not allocated, or NaN.
  type partita_result
    integer :: status = PARTITA_OK
    ! Why the call failed; and a line for each constraint that it could not meet. Both may be ''.
    character(:), allocatable :: message, violations
    integer(c_int32_t), allocatable :: labels(:), permutation(:)
    ! Indexed by constraint, and then by part from the graph's base on.
    real(c_double), allocatable :: part_weights(:, :)
    integer :: k = 0
    logical :: balanced = .false.
    real(c_double) :: cut, volume, cost, imbalance, underload, migrated
  end type

  type, bind(c) :: c_graph
    integer(c_int32_t) :: num_vertices = 0, base = 0, constraints = 0
    type(c_ptr) :: offsets = c_null_ptr, offsets64 = c_null_ptr, neighbors = c_null_ptr
    type(c_ptr) :: edge_weights = c_null_ptr, vertex_weights = c_null_ptr
    type(c_ptr) :: vertex_sizes = c_null_ptr
  end type

  interface partita_set
    module procedure set_text, set_flag, set_integer, set_integers, set_number, set_numbers
  end interface

  ! Each is written out: gfortran 12 loses `value` in procedures that share an abstract interface.
  interface
    type(c_ptr) function c_options_new() bind(c, name='partita_options_new')
      import
    end function
    subroutine c_set_text(options, name, text) bind(c, name='partita_set_text')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*), text(*)
    end subroutine
    subroutine c_set_numbers(options, name, count, numbers) bind(c, name='partita_set_numbers')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: numbers(*)
    end subroutine
    type(c_ptr) function c_partition(graph, k, options) bind(c, name='partita_partition')
      import
      type(c_graph), intent(in) :: graph
      integer(c_int32_t), value :: k
      type(c_ptr), value :: options
    end function
    type(c_ptr) function c_repartition(graph, labels, k, migration_cost, options) &
        bind(c, name='partita_repartition')
      import
      type(c_graph), intent(in) :: graph
      integer(c_int32_t), intent(in) :: labels(*)
      integer(c_int32_t), value :: k
      real(c_double), value :: migration_cost
      type(c_ptr), value :: options
    end function
    integer(c_int) function c_status(found) bind(c, name='partita_status')
      import
      type(c_ptr), value :: found
    end function
    real(c_double) function c_figure(found, name) bind(c, name='partita_figure')
      import
      type(c_ptr), value :: found
      character(kind=c_char), intent(in) :: name(*)
    end function
    type(c_ptr) function c_violation(found, place) bind(c, name='partita_violation')
      import
      type(c_ptr), value :: found
      integer(c_int32_t), value :: place
    end function
    integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
    type(c_ptr) function c_refine(graph, labels, k, options) bind(c, name='partita_refine')
      import
      type(c_graph), intent(in) :: graph
      integer(c_int32_t), intent(in) :: labels(*)
      integer(c_int32_t), value :: k
      type(c_ptr), value :: options
    end function
    type(c_ptr) function c_evaluate(graph, labels, k, options) bind(c, name='partita_evaluate')
      import
      type(c_graph), intent(in) :: graph
      integer(c_int32_t), intent(in) :: labels(*)
      integer(c_int32_t), value :: k
      type(c_ptr), value :: options
    end function
    type(c_ptr) function c_nested_dissection(graph, options) &
        bind(c, name='partita_nested_dissection')
      import
      type(c_graph), intent(in) :: graph
      type(c_ptr), value :: options
    end function
    type(c_ptr) function c_vertex_separator(graph, options) bind(c, name='partita_vertex_separator')
      import
      type(c_graph), intent(in) :: graph
      type(c_ptr), value :: options
    end function
    type(c_ptr) function c_message(found) bind(c, name='partita_message')
      import
      type(c_ptr), value :: found
    end function
    type(c_ptr) function c_labels(found) bind(c, name='partita_labels')
      import
      type(c_ptr), value :: found
    end function
    type(c_ptr) function c_permutation(found) bind(c, name='partita_permutation')
      import
      type(c_ptr), value :: found
    end function
    type(c_ptr) function c_part_weights(found) bind(c, name='partita_part_weights')
      import
      type(c_ptr), value :: found
    end function
    subroutine c_options_free(handle) bind(c, name='partita_options_free')
      import
      type(c_ptr), value :: handle
    end subroutine
    subroutine c_result_free(handle) bind(c, name='partita_result_free')
      import
      type(c_ptr), value :: handle
    end subroutine
  end interface

contains

  type(partita_result) function partita_partition(graph, k, options) result(answer)
    type(partita_graph), intent(in), target :: graph
    integer(c_int32_t), intent(in) :: k
    type(partita_options), intent(in), optional :: options
    if (is_refused(answer, graph)) return
    call take(answer, graph, c_partition(view(graph), k, handle(options)))
  end function

  type(partita_result) function partita_refine(graph, labels, k, options) result(answer)
    type(partita_graph), intent(in), target :: graph
    integer(c_int32_t), intent(in) :: labels(:), k
    type(partita_options), intent(in), optional :: options
    if (is_refused(answer, graph, labels)) return
    call take(answer, graph, c_refine(view(graph), labels, k, handle(options)))
  end function

  function partita_repartition(graph, labels, k, migration_cost, options) result(answer)
    type(partita_graph), intent(in), target :: graph
    integer(c_int32_t), intent(in) :: labels(:), k
    real(c_double), intent(in) :: migration_cost
    type(partita_options), intent(in), optional :: options
    type(partita_result) :: answer
    if (is_refused(answer, graph, labels)) return
    call take(answer, graph, c_repartition(view(graph), labels, k, migration_cost, handle(options)))
  end function

  type(partita_result) function partita_evaluate(graph, labels, k, options) result(answer)
    type(partita_graph), intent(in), target :: graph
    integer(c_int32_t), intent(in) :: labels(:), k
    type(partita_options), intent(in), optional :: options
    if (is_refused(answer, graph, labels)) return
    call take(answer, graph, c_evaluate(view(graph), labels, k, handle(options)))
  end function

  type(partita_result) function partita_nested_dissection(graph, options) result(answer)
    type(partita_graph), intent(in), target :: graph
    type(partita_options), intent(in), optional :: options
    if (is_refused(answer, graph)) return
    call take(answer, graph, c_nested_dissection(view(graph), handle(options)))
  end function

  type(partita_result) function partita_vertex_separator(graph, options) result(answer)
    type(partita_graph), intent(in), target :: graph
    type(partita_options), intent(in), optional :: options
    if (is_refused(answer, graph)) return
    call take(answer, graph, c_vertex_separator(view(graph), handle(options)))
  end function

  ! Restores the defaults, so the options can be set again.
  subroutine partita_options_free(options)
    type(partita_options), intent(inout) :: options
    call c_options_free(options%handle)
    options%handle = c_null_ptr
  end subroutine

  subroutine set_text(options, name, value)
    type(partita_options), intent(inout) :: options
    character(*), intent(in) :: name, value
    if (.not. c_associated(options%handle)) options%handle = c_options_new()
    call c_set_text(options%handle, trim(name) // c_null_char, trim(value) // c_null_char)
  end subroutine

  subroutine set_numbers(options, name, value)
    type(partita_options), intent(inout) :: options
    character(*), intent(in) :: name
    real(c_double), intent(in) :: value(:)
    if (.not. c_associated(options%handle)) options%handle = c_options_new()
    call c_set_numbers(options%handle, trim(name) // c_null_char, size(value, 1, c_int64_t), value)
  end subroutine

  subroutine set_number(options, name, value)
    type(partita_options), intent(inout) :: options
    character(*), intent(in) :: name
    real(c_double), intent(in) :: value
    call set_numbers(options, name, [value])
  end subroutine

  subroutine set_integers(options, name, value)
    type(partita_options), intent(inout) :: options
    character(*), intent(in) :: name
    integer, intent(in) :: value(:)
    call set_numbers(options, name, real(value, c_double))
  end subroutine

  subroutine set_integer(options, name, value)
    type(partita_options), intent(inout) :: options
    character(*), intent(in) :: name
    integer, intent(in) :: value
    call set_integers(options, name, [value])
  end subroutine

  subroutine set_flag(options, name, value)
    type(partita_options), intent(inout) :: options
    character(*), intent(in) :: name
    logical, intent(in) :: value
    call set_integers(options, name, [merge(1, 0, value)])
  end subroutine

  type(c_ptr) function handle(options)
    type(partita_options), intent(in), optional :: options
    handle = c_null_ptr
    if (present(options)) handle = options%handle
  end function

  ! C cannot see the lengths of arrays, so they are checked here.
  logical function is_refused(answer, graph, labels)
    type(partita_result), intent(inout) :: answer
    type(partita_graph), intent(in) :: graph
    integer(c_int32_t), intent(in), optional :: labels(:)
    character(:), allocatable :: cause
    integer(c_int64_t) :: n, arcs

    cause = 'the graph needs offsets and neighbors'
    n = -1
    if (allocated(graph%offsets) .and. allocated(graph%neighbors)) n = size(graph%offsets) - 1
    if (n >= 0) then
      cause = ''
      arcs = int(graph%offsets(ubound(graph%offsets, 1)), c_int64_t) - graph%base
      if (size(graph%neighbors) < arcs) cause = 'the offsets lead past the end of neighbors'
      if (differs(graph%edge_weights, size(graph%neighbors, 1, c_int64_t))) &
        cause = 'edge_weights must be as long as neighbors'
      if (differs(graph%vertex_weights, n * max(graph%constraints, 1))) &
        cause = 'vertex_weights must have one entry for each vertex and constraint'
      if (differs(graph%vertex_sizes, n)) cause = 'vertex_sizes must be one per vertex'
      if (present(labels)) then
        if (size(labels) /= n) cause = 'labels must be one per vertex'
      end if
    end if
    is_refused = cause /= ''
    if (.not. is_refused) return
    ! A null result has the status of bad input, and no figures.
    call take(answer, graph, c_null_ptr)
    answer%message = cause
  end function

  pure logical function differs(values, length)
    real(c_double), allocatable, intent(in) :: values(:)
    integer(c_int64_t), intent(in) :: length
    differs = .false.
    if (allocated(values)) differs = size(values, 1, c_int64_t) /= length
  end function

  type(c_graph) function view(graph)
    type(partita_graph), intent(in), target :: graph
    view%num_vertices = int(size(graph%offsets) - 1, c_int32_t)
    view%base = int(graph%base, c_int32_t)
    view%constraints = int(graph%constraints, c_int32_t)
    view%offsets = c_loc(graph%offsets)
    if (size(graph%neighbors) > 0) view%neighbors = c_loc(graph%neighbors)
    view%edge_weights = start_of(graph%edge_weights)
    view%vertex_weights = start_of(graph%vertex_weights)
    view%vertex_sizes = start_of(graph%vertex_sizes)
  end function

  type(c_ptr) function start_of(values)
    real(c_double), allocatable, intent(in), target :: values(:)
    start_of = c_null_ptr
    if (.not. allocated(values)) return
    if (size(values) > 0) start_of = c_loc(values)
  end function

  ! Copies the library's result, and frees it.
  subroutine take(answer, graph, found)
    type(partita_result), intent(inout) :: answer
    type(partita_graph), intent(in) :: graph
    type(c_ptr), intent(in) :: found
    real(c_double), pointer :: weights(:, :)
    integer(c_int32_t) :: place

    answer%status = c_status(found)
    call copy_text(answer%message, c_message(found))
    call copy_integers(answer%labels, c_labels(found), graph)
    call copy_integers(answer%permutation, c_permutation(found), graph)
    answer%cut = c_figure(found, 'cut' // c_null_char)
    answer%volume = c_figure(found, 'volume' // c_null_char)
    answer%cost = c_figure(found, 'cost' // c_null_char)
    answer%imbalance = c_figure(found, 'imbalance' // c_null_char)
    answer%underload = c_figure(found, 'underload' // c_null_char)
    answer%migrated = c_figure(found, 'migrated' // c_null_char)
    if (c_associated(c_part_weights(found))) then
      answer%k = int(c_figure(found, 'k' // c_null_char))
      answer%balanced = c_figure(found, 'balanced' // c_null_char) > 0
      call c_f_pointer(c_part_weights(found), weights, [max(graph%constraints, 1), answer%k])
      allocate (answer%part_weights(size(weights, 1), graph%base:graph%base + answer%k - 1))
      answer%part_weights(:, :) = weights
    end if
    answer%violations = ''
    place = 0
    do while (c_associated(c_violation(found, place)))
      block
        character(:), allocatable :: sentence
        call copy_text(sentence, c_violation(found, place))
        if (place > 0) sentence = new_line('a') // sentence
        answer%violations = answer%violations // sentence
      end block
      place = place + 1_c_int32_t
    end do
    call c_result_free(found)
  end subroutine

  subroutine copy_integers(copy, start, graph)
    integer(c_int32_t), allocatable, intent(out) :: copy(:)
    type(c_ptr), intent(in) :: start
    type(partita_graph), intent(in) :: graph
    integer(c_int32_t), pointer :: values(:)
    if (.not. c_associated(start)) return
    call c_f_pointer(start, values, [size(graph%offsets) - 1])
    allocate (copy(size(values)), source=values)
  end subroutine

  subroutine copy_text(copy, start)
    character(:), allocatable, intent(out) :: copy
    type(c_ptr), intent(in) :: start
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(start, letters, [c_strlen(start)])
    allocate (character(size(letters)) :: copy)
    if (size(letters) > 0) copy(:) = transfer(letters, copy)
  end subroutine

end module
