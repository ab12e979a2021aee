! Makes every call of the Fortran module on a path of six vertices, and stops at a wrong answer.
program calls
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
  use partita
  implicit none
  type(partita_graph) :: path, other
  type(partita_options) :: options
  type(partita_result) :: found
  integer :: v

  path = partita_graph(offsets=[1, 2, 4, 6, 8, 10, 11], neighbors=[2, 1, 3, 2, 4, 3, 5, 4, 6, 5])

  call partita_set(options, 'fixed', [2, (PARTITA_NONE, v = 2, 6)])
  call partita_set(options, 'preset   ', 'fast   ')
  call partita_set(options, 'seed', 7)
  found = partita_partition(path, 2, options)
  call check('partition', all(found%labels == [2, 2, 2, 1, 1, 1]) .and. nint(found%cut) == 1)
  call check('figures', found%k == 2 .and. found%balanced .and. nint(found%volume) == 2)
  call check('silence', found%message == '' .and. found%violations == '')
  call check('not migrated', ieee_is_nan(found%migrated) .and. .not. allocated(found%permutation))

  found = partita_nested_dissection(path, options)
  call check('wrong option', found%status == PARTITA_ERROR_INPUT)
  call check('message', index(found%message, "'fixed'") > 0 .and. .not. allocated(found%labels))
  call partita_options_free(options)
  found = partita_nested_dissection(path, options)
  call check('ordering', all([(count(found%permutation == v) == 1, v = 1, 6)]))
  found = partita_vertex_separator(path)
  call check('separator', count(found%labels == 3) == 1)

  found = partita_refine(path, [1, 2, 1, 2, 1, 2], 2)
  call check('refine', nint(found%cut) == 1)
  found = partita_repartition(path, [1, 1, 1, 1, 2, PARTITA_NONE], 2, 5d0)
  call check('repartition', nint(found%migrated) == 1)

  call partita_set(options, 'contiguous', .true.)
  found = partita_evaluate(path, [1, 1, 2, 1, 1, 1], 2, options)
  call check('violations', index(found%violations, new_line('a')) > 0 .and. .not. found%balanced)
  call partita_options_free(options)

  other = partita_graph(path%offsets - 1, path%neighbors - 1, constraints=2, base=0)
  other%vertex_weights = [(1d0, real(v, kind(1d0)), v = 1, 6)]
  other%edge_weights = [(3d0, v = 1, 10)]
  found = partita_evaluate(other, [0, 0, 0, 0, 1, 1], 2)
  call check('weights', all(nint(found%part_weights(:, 1)) == [2, 11]) .and. nint(found%cut) == 3)

  found = partita_refine(path, [1, 2], 2)
  call check('short labels', index(found%message, 'one per vertex') > 0)
  other%vertex_weights = [1d0]
  found = partita_partition(other, 2)
  call check('short weights', found%status == PARTITA_ERROR_INPUT)
  deallocate (other%offsets)
  found = partita_partition(other, 2)
  call check('no rows', index(found%message, 'needs offsets') > 0)
  print '(a)', 'all right'

contains

  subroutine check(name, holds)
    character(*), intent(in) :: name
    logical, intent(in) :: holds
    if (holds) return
    print '(3a)', name, ' is wrong. ', found%message
    error stop
  end subroutine

end program
