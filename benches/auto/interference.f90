! The model of interference.ode for AUTO. PAR(1) is K, and PAR(2) is w.
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  integer :: ndim, icp(*), ijac
  double precision :: u(ndim), par(*), f(ndim), dfdu(*), dfdp(*), eaten
  eaten = 33.734d0*u(1)*u(2)/((1.3d0 + u(2))**par(2) + 0.25d0*33.734d0*u(1))
  f = [3*u(1)*(1 - u(1)/par(1)) - eaten, 0.7d0*eaten - u(2)]
end

! AUTO needs an equilibrium to start from: the prey alone, at its capacity.
subroutine stpnt(ndim, u, par, t)
  integer :: ndim
  double precision :: u(ndim), par(*), t
  par(1:2) = [0.1d0, 2.49d0]
  u = [par(1), 0d0]
end

subroutine bcnd
end
subroutine icnd
end
subroutine fopt
end
subroutine pvls
end
