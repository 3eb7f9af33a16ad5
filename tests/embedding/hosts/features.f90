! What the Fortran module adds to the C API: strings, optional arguments, views, and callbacks written in Fortran.
module callbacks
    use strip
    implicit none
contains
    integer(c_int) function thickness(context, at, values) bind(C)
        type(c_ptr), value :: context
        type(rm_points_t), intent(in) :: at
        real(c_double), intent(inout) :: values(*)
        type(rm_points_view_t) :: points
        points = rm_view(at)
        values(:at%count) = t * points%normal(3, :)
        thickness = merge(1, 0, associated(points%tangent) .or. any(points%patch /= 0))
    end function

    ! Pulls outwards, by 2 r.
    integer(c_int) function pull(context, at, values) bind(C)
        type(c_ptr), value :: context
        type(rm_points_t), intent(in) :: at
        real(c_double), intent(inout) :: values(*)
        type(rm_points_view_t) :: points
        points = rm_view(at)
        values(:3 * at%count) = [2 * points%conormal * spread(points%param(1, :), 1, 3)]
        pull = 0
    end function

    integer(c_int) function cancel(context, phase, fraction) bind(C)
        type(c_ptr), value :: context
        integer(c_int), value :: phase
        real(c_double), value :: fraction
        cancel = merge(1, 0, phase == RM_PHASE_ORDERING .and. fraction > 0.5d0)
    end function

    integer(c_int) function dense_solver(context, system, solutions) bind(C)
        type(c_ptr), value :: context
        type(rm_system_t), intent(in) :: system
        real(c_double), intent(inout) :: solutions(system%size, system%count)
        type(rm_system_view_t) :: sparse
        real(c_double), allocatable :: dense(:, :)
        integer(c_int64_t) :: k
        integer, pointer :: calls
        external :: dposv
        call c_f_pointer(context, calls)
        calls = calls + 1
        sparse = rm_view(system)
        allocate (dense(system%size, system%size), source=0d0)
        do k = 1, system%entries
            dense(sparse%rows(k), sparse%columns(k)) = sparse%values(k)
        end do
        solutions = sparse%right_hand_sides
        call dposv('U', system%size, system%count, dense, system%size, solutions, system%size, dense_solver)
    end function
end module

program features
    use callbacks
    implicit none
    type(c_ptr) :: problem, solution
    integer, target :: calls = 0
    integer, allocatable :: seed(:), seed_after(:)
    integer :: status, length
    real(c_double) :: force(3), moment(3)
    integer(c_int) :: counts(2)
    integer(c_int), allocatable :: corners(:, :)
    real(c_double), allocatable :: x(:, :)
    character(40) :: padded = 'strip.vtu'

    call random_seed(size=length)
    allocate (seed(length), seed_after(length))
    call random_seed(get=seed)

    problem = bare_strip(2d0)
    call check(rm_problem_set_memory_limit(problem, 2_c_int64_t**32))
    call check(rm_problem_set_thickness_fn(problem, RM_ALL, thickness, c_null_ptr))
    call check(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, [1d0]))
    call check(rm_problem_add_load_fn(problem, RM_LOAD_EDGE_FORCE, 2, pull, c_null_ptr))
    call check(rm_problem_set_progress_fn(problem, cancel, c_null_ptr))
    status = rm_problem_solve(problem, solution)
    print '(5a)', '[', rm_status_text(status), '] [', rm_last_error(), ']'

    call check(rm_problem_set_progress_fn(problem, context=c_null_ptr))
    call check(rm_problem_solve(problem, solution))
    call check(rm_solution_reaction(solution, 1, force=force))
    call check(rm_solution_reaction(solution, 1, moment=moment))
    call check(rm_solution_write_vtk(solution, padded))
    call check(rm_solution_triangles(solution, RM_FIELD_POSITION, counts))
    allocate (x(3, counts(1)), corners(3, counts(2)))
    call check(rm_solution_triangles(solution, RM_FIELD_POSITION, counts, values=x, triangles=corners))
    print '(a, g0)', 'drawn_length = ', maxval(x(1, corners(3, :) + 1))
    print '(a, g0)', 'built_in = ', tip_ratio(solution, 2d0), 'force_x = ', force(1), 'moment_y = ', moment(2)
    call rm_solution_destroy(solution)

    call check(rm_problem_set_solver_fn(problem, dense_solver, c_loc(calls)))
    call check(rm_problem_solve(problem, solution))
    print '(a, g0)', 'dense = ', tip_ratio(solution, 2d0), 'calls = ', calls
    call rm_solution_destroy(solution)

    call check(rm_problem_set_tolerance(problem, 1d-300))
    call check(rm_problem_set_size_limit(problem, 1))
    call check(rm_problem_solve(problem, solution))
    print '(5a)', '[', rm_geometry_warnings(c_null_ptr), '] [', rm_solution_warnings(solution), ']'
    call rm_solution_destroy(solution)
    call rm_problem_destroy(problem)

    call random_seed(get=seed_after)
    print '(a, g0)', 'seed_changes = ', count(seed /= seed_after)
    print '(a)', rm_build_info()
end program
