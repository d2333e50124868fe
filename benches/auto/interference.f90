! The model of interference.ode for AUTO. PAR(1) is K, and PAR(2) is w.
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  integer :: ndim, icp(*), ijac
  double precision :: u(ndim), par(*), f(ndim), dfdu(*), dfdp(*), eaten
  eaten = 33.734d0*u(1)*u(2)/((1.3d0 + u(2))**par(2) + 0.25d0*33.734d0*u(1))
  f = [3*u(1)*(1 - u(1)/par(1)) - eaten, 0.7d0*eaten - u(2)]
end

! AUTO needs an equilibrium to start from. This one is worked out by hand from its number of predators.
subroutine stpnt(ndim, u, par, t)
  integer :: ndim
  double precision :: u(ndim), par(*), t
  par(2) = 2.49d0
  u(2) = 0.01d0
  u(1) = (1.3d0 + u(2))**par(2)/(33.734d0*(0.7d0 - 0.25d0))
  par(1) = u(1)/(1 - u(2)/(0.7d0*3*u(1)))
end

subroutine bcnd
end
subroutine icnd
end
subroutine fopt
end
subroutine pvls
end
