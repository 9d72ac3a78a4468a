! Fortran's pointers, allocatables, array sections and type-bound procedures.
module shapes
  implicit none
  type :: node
    integer :: value = 1
    type(node), pointer :: next => null()
    integer, allocatable :: numbers(:)
  contains
    procedure :: total
  end type
contains
  recursive integer function total(self) result(sum_)
    class(node), intent(in) :: self
    sum_ = self%value + sum(self%numbers)
    if (associated(self%next)) sum_ = sum_ + self%next%total()
  end function
  subroutine double(values)
    integer, intent(inout) :: values(:)
    values = 2 * values
  end subroutine
  integer function plus(a, b)
    integer, intent(in) :: a, b
    plus = a + b
  end function
end module

program pointers
  use shapes
  implicit none
  type(node), target :: head
  integer, target :: grid(4, 4)
  integer, pointer :: row(:)
  procedure(plus), pointer :: operation
  character(len=12) :: text
  grid = 1
  row => grid(2, 4:1:-1)
  call double(row)
  allocate(head%next)
  head%numbers = row
  head%next%numbers = [head%numbers, 5]
  operation => plus
  write (text, '(i0)') operation(head%total(), 3)
  if (text /= '26') error stop
end program
