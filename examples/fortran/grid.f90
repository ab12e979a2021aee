! Splits a grid into connected parts of unequal size, and rebalances them after its load changes.
!
!     gfortran "$(partita config --includedir)/partita.f90" grid.f90 $(partita config --libs) -o grid
program grid
  use partita
  implicit none
  integer, parameter :: side = 40, n = side * side, k = 3
  type(partita_graph) :: graph
  type(partita_options) :: options
  type(partita_result) :: first, second
  integer :: v

  call make_grid()
  call partita_set(options, 'targets', [1, 1, 2])
  call partita_set(options, 'imbalance', 0.02d0)
  call partita_set(options, 'contiguous', .true.)

  first = partita_partition(graph, k, options)
  call report('partition', first)

  graph%vertex_weights = [(merge(2d0, 1d0, v <= 10 * side), v = 1, n)]
  second = partita_repartition(graph, first%labels, k, 1d0, options)
  call report('repartition', second)
  print '(a, i0)', 'migrated: ', nint(second%migrated)

  call partita_options_free(options)

contains

  subroutine make_grid()
    logical :: inside(4)
    allocate (graph%offsets(n + 1), graph%neighbors(4 * side * (side - 1)))
    graph%offsets(1) = 1
    do v = 1, n
      inside = [v > side, mod(v, side) /= 1, mod(v, side) /= 0, v <= n - side]
      graph%offsets(v + 1) = graph%offsets(v) + count(inside)
      graph%neighbors(graph%offsets(v):graph%offsets(v + 1) - 1) = &
        pack([v - side, v - 1, v + 1, v + side], inside)
    end do
  end subroutine

  subroutine report(step, found)
    character(*), intent(in) :: step
    type(partita_result), intent(in) :: found
    if (found%status /= PARTITA_OK) then
      print '(3a)', step, ': ', found%message
      error stop
    end if
    if (found%violations /= '') print '(2a)', 'warning: ', found%violations
    print '(2a, i0, a, 3(1x, i0))', step, ': cut ', nint(found%cut), ', weights', &
      nint(found%part_weights)
  end subroutine

end program
