! fortran-pointers.f90: Fortran's pointers and array sections are analysed like C's.
! { dg-variants "-O0" "-O2" }
! { dg-options "-fwhole-program" }
program pointers
  use iso_c_binding
  implicit none
  interface
    subroutine show (p) bind (c, name = "__lfcpa_show")
      import c_ptr
      type (c_ptr), value :: p
    end subroutine
  end interface
  type box
    integer, pointer :: p
  end type
  integer, target, save :: a, b
  type (box), target :: boxes (2)
  type (box), pointer :: reversed (:)
  integer, pointer :: p
  p => a
  call show (c_loc (p)) ! { dg-points-to "pointers::a" }
  boxes (1)%p => a
  boxes (2)%p => b
  reversed => boxes (2:1:-1)
  call show (c_loc (reversed (2)%p)) ! { dg-points-to-includes "pointers::a" }
end program
! { dg-final { same-assembly } }
