//! The orbits that reach a planar equilibrium in a definite direction, found by repeated blow-ups.
//!
//! After Dumortier, Llibre and Artés, *Qualitative Theory of Planar Differential Systems*, chapter 3. Each
//! blow-up replaces a point by a circle, on which the flow stops only in the characteristic directions. A
//! stop with two zero eigenvalues is blown up in turn. The walk around the result is counterclockwise.

use std::f64::consts::FRAC_PI_2;

use crate::numerics::polyline::Point;
use crate::numerics::series::{Coefficient, Series, real_roots};

/// Why the blow-ups do not settle the kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unsettled {
    Monodromic,
    Flat,
    Dicritical,
    Imprecise,
    NotSmooth,
}

impl Unsettled {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Monodromic => "no orbit reaches it in a definite direction, so it is a centre or a focus",
            Self::Flat => "the terms that were computed do not settle it, and it may not be isolated",
            Self::Dicritical => "every direction is characteristic, and the blown-up flow touches the circle",
            Self::Imprecise => "its place or its terms are not known well enough",
            Self::NotSmooth => "the equations have no Taylor series there",
        }
    }
}

const MOST_BLOW_UPS: usize = 200;

/// A field around its equilibrium at the origin.
#[derive(Clone)]
pub(super) struct Germ {
    pub rates: [Series; 2],
    /// Terms of a higher total degree are not known.
    pub order: u32,
}

/// One orbit that reaches the equilibrium, or a fan of them.
#[derive(Clone, Debug)]
pub(super) struct Approach {
    pub is_incoming: bool,
    /// Whether the orbits just before it and just after it reach the equilibrium too.
    pub is_fan: [bool; 2],
    pub angle: f64,
    /// The motion along it, beside that across it, vanishes as this power of the distance.
    pub slowness: u32,
    /// Points close to the orbit, ever nearer the equilibrium.
    pub points: Vec<Point>,
}

type Approaches = Result<Vec<Approach>, Unsettled>;

fn mapped(mut approaches: Vec<Approach>, map: impl Fn(Point) -> Point) -> Vec<Approach> {
    approaches.iter_mut().flat_map(|approach| &mut approach.points).for_each(|point| *point = map(*point));
    approaches
}

/// For a map that reverses the orientation.
fn mirrored(approaches: Vec<Approach>, map: impl Fn(Point) -> Point) -> Vec<Approach> {
    let flipped =
        |approach: Approach| Approach { is_fan: [approach.is_fan[1], approach.is_fan[0]], ..approach };
    mapped(approaches, map).into_iter().rev().map(flipped).collect()
}

fn along(is_incoming: bool, is_fan: [bool; 2], height: impl Fn(f64) -> f64) -> Vec<Approach> {
    let points = (1..60).map(|k| libm::exp2(-0.5 * f64::from(k))).map(|x| [x, height(x)]).collect();
    vec![Approach { is_incoming, is_fan, angle: 0.0, slowness: 0, points }]
}

/// The power and the sign of the lowest term in one unknown alone.
fn lowest(series: &Series, axis: usize) -> Result<(u32, bool), Unsettled> {
    let (powers, coefficient) =
        series.0.iter().find(|(powers, _)| powers[1 - axis] == 0).ok_or(Unsettled::Flat)?;
    Ok((powers[axis], coefficient.value() < 0.0))
}

impl Germ {
    fn swapped(&self) -> Self {
        let rates = [1, 0].map(|k| self.rates[k].terms().map(|([i, j], c)| ([j, i], c)).collect());
        Self { rates, order: self.order }
    }

    /// With the sign of the second unknown changed.
    fn reflected(&self) -> Self {
        let rates = [0, 1].map(|k| {
            self.rates[k as usize]
                .terms()
                .map(|([i, j], c)| ([i, j], if (j + k) % 2 == 1 { -&c } else { c }))
                .collect()
        });
        Self { rates, order: self.order }
    }

    fn is_elementary(&self) -> bool {
        self.rates[0].0.contains_key(&[1, 0]) || self.rates[1].0.contains_key(&[0, 1])
    }

    /// The field in x and y/x, divided by the common power of x. All terms are known up to its order in x.
    fn blown_up(&self) -> Result<Self, Unsettled> {
        let [p, q] = &self.rates;
        let m =
            p.0.keys()
                .chain(q.0.keys())
                .map(|[i, j]| i + j)
                .min()
                .filter(|&m| m > 0 && m < self.order)
                .ok_or(Unsettled::Flat)?;
        let radial = p.terms().map(|([i, j], c)| ([i + j + 1 - m, j], c)).collect();
        let angular = q
            .terms()
            .map(|([i, j], c)| ([i + j - m, j], c))
            .chain(p.terms().map(|([i, j], c)| ([i + j - m, j + 1], -&c)));
        Ok(Self { rates: [radial, angular.collect()], order: self.order - m })
    }

    /// The polynomial in the slope that multiplies this power of x.
    fn row(&self, rate: usize, power: u32) -> Vec<Coefficient> {
        let degree =
            self.rates[rate].0.keys().filter(|[i, _]| *i == power).map(|[_, j]| j + 1).max().unwrap_or(0);
        (0..degree).map(|j| self.rates[rate].coefficient([power, j])).collect()
    }
}

#[derive(Default)]
pub(super) struct Walk {
    /// A term whose bounds include zero was taken as zero.
    pub has_assumed: bool,
    blow_ups: usize,
}

impl Walk {
    /// Without the terms that may vanish.
    fn cleaned(&mut self, mut germ: Germ) -> Result<Germ, Unsettled> {
        let all = || germ.rates.iter().flat_map(|rate| rate.0.values()).map(Coefficient::bounds);
        let [doubt, size] = [true, false].map(|may_vanish| {
            all().filter(|c| c.contains(0.0) == may_vanish).map(|c| c.magnitude()).fold(0.0, f64::max)
        });
        if doubt > 1e-2 * size || !all().all(|c| c.is_bounded()) {
            return Err(Unsettled::Imprecise);
        }
        self.has_assumed |= doubt > 0.0;
        germ.rates.iter_mut().for_each(|rate| rate.0.retain(|_, c| !c.bounds().contains(0.0)));
        Ok(germ)
    }

    fn blown_up(&mut self, germ: &Germ) -> Result<Germ, Unsettled> {
        self.blow_ups += 1;
        if self.blow_ups > MOST_BLOW_UPS { Err(Unsettled::Flat) } else { self.cleaned(germ.blown_up()?) }
    }

    /// A blown-up field around the point with this slope.
    fn moved(&mut self, chart: &Germ, slope: &Coefficient) -> Result<Germ, Unsettled> {
        let shifted =
            Series::term([0, 0], slope.clone()).plus(&Series::term([0, 1], Coefficient::integer(1)));
        self.cleaned(Germ {
            rates: chart.rates.each_ref().map(|rate| rate.with_second(&shifted, chart.order)),
            order: chart.order,
        })
    }

    /// If every direction is characteristic, the orbits fan out in all of them.
    fn star(&mut self, germ: &Germ) -> Result<Option<Vec<Approach>>, Unsettled> {
        let (chart, other) = (self.blown_up(germ)?, self.blown_up(&germ.swapped())?);
        if !chart.row(1, 0).is_empty() {
            return Ok(None);
        }
        let speeds = chart.row(0, 1);
        match real_roots(&speeds).is_empty() && other.rates[0].0.contains_key(&[1, 0]) {
            true => Ok(Some(along(speeds[0].value() < 0.0, [true; 2], |x| x))),
            false => Err(Unsettled::Dicritical),
        }
    }

    /// In the directions to the right, or only in those that also rise.
    fn rightwards(&mut self, germ: &Germ, only_rising: bool) -> Approaches {
        let (chart, mut found) = (self.blown_up(germ)?, Vec::new());
        for slope in
            real_roots(&chart.row(1, 0)).into_iter().filter(|slope| !only_rising || slope.value() > 0.0)
        {
            found.extend(self.at_slope(&chart, &slope)?);
        }
        Ok(found)
    }

    fn at_slope(&mut self, chart: &Germ, slope: &Coefficient) -> Approaches {
        let (local, value) = (self.moved(chart, slope)?, slope.value());
        let found = mapped(self.half(&local)?, |[x, z]| [x, x * (value + z)]);
        Ok(found.into_iter().map(|approach| Approach { angle: libm::atan(value), ..approach }).collect())
    }

    /// Between a new circle and the positive x axis, which is part of an earlier one.
    fn beside_axis(&mut self, germ: &Germ) -> Approaches {
        let chart = self.blown_up(germ)?;
        let local = self.moved(&chart, &Coefficient::integer(0))?;
        Ok(mapped(self.corner(&local)?, |[x, z]| [x, x * z]))
    }

    fn beside_second_axis(&mut self, germ: &Germ) -> Approaches {
        Ok(mirrored(self.beside_axis(&germ.swapped())?, |[y, x]| [x, y]))
    }

    /// In the first quadrant, whose two edges are parts of circles.
    fn corner(&mut self, germ: &Germ) -> Approaches {
        if germ.is_elementary() {
            let [(_, first), (_, second)] = [lowest(&germ.rates[0], 0)?, lowest(&germ.rates[1], 1)?];
            return Ok(if first == second { along(first, [true; 2], |x| x) } else { Vec::new() });
        }
        match self.star(germ)? {
            Some(fan) => Ok(fan),
            None => {
                Ok([self.beside_axis(germ)?, self.rightwards(germ, true)?, self.beside_second_axis(germ)?]
                    .concat())
            }
        }
    }

    /// To the right of the y axis, which is part of a circle.
    fn half(&mut self, germ: &Germ) -> Approaches {
        if germ.rates[1].0.contains_key(&[0, 0]) {
            return Ok(Vec::new());
        }
        if germ.is_elementary() {
            return self.elementary(germ);
        }
        if let Some(fan) = self.star(germ)? {
            return Ok(fan);
        }
        let below = mirrored(self.beside_second_axis(&germ.reflected())?, |[x, y]| [x, -y]);
        Ok([below, self.rightwards(germ, false)?, self.beside_second_axis(germ)?].concat())
    }

    /// One invariant curve leaves the y axis. Orbits beside it form a fan where they run along the axis in the same sense.
    fn elementary(&mut self, germ: &Germ) -> Approaches {
        let ([p, q], order) = (&germ.rates, germ.order);
        let (radial, angular) = (p.coefficient([1, 0]), q.coefficient([0, 1]));
        let (mut curve, mut motion) = (Series::default(), Ok((1, radial.value() < 0.0)));
        if radial.is_zero() {
            // To its lowest order, the motion on the centre manifold is that along the curve y' = 0.
            for known in 1..=order {
                curve = curve.plus(&q.with_second(&curve, known).scaled(&-&angular.inverse()));
                let rates =
                    [p.with_second(&curve, order.min(known + 1)), Series::term([0, 1], angular.clone())];
                motion = lowest(&self.cleaned(Germ { rates, order })?.rates[0], 0);
                if motion.is_ok() {
                    break;
                }
            }
        } else if (radial.value() < 0.0) != (angular.value() < 0.0) || angular.is_zero() {
            curve = Series::term([1, 0], &q.coefficient([1, 0]) * &(&radial + &-&angular).inverse());
        }
        let ((pace, is_incoming), (power, falls)) = (motion?, lowest(q, 1)?);
        let approaches_from_below = if power % 2 == 1 { falls } else { !falls };
        let height = |x: f64| curve.0.iter().map(|([i, _], c)| c.value() * libm::pow(x, f64::from(*i))).sum();
        let mut found =
            along(is_incoming, [approaches_from_below == is_incoming, falls == is_incoming], height);
        found[0].slowness = pace - 1;
        Ok(found)
    }

    /// All the way round, from just after the negative y axis.
    pub fn around(&mut self, germ: &Germ) -> Approaches {
        let (mut germ, mut found) = (self.cleaned(germ.clone())?, Vec::new());
        if let Some(fan) = self.star(&germ)? {
            return Ok(fan);
        }
        for quarter in 0..4 {
            let own = match quarter % 2 {
                0 => self.rightwards(&germ, false)?,
                _ => {
                    self.blown_up(&germ).and_then(|chart| self.at_slope(&chart, &Coefficient::integer(0)))?
                }
            };
            let own = mapped(own, |point| (0..quarter).fold(point, |[x, y], _| [-y, x]));
            found.extend(own.into_iter().map(|approach| Approach {
                angle: approach.angle + f64::from(quarter) * FRAC_PI_2,
                ..approach
            }));
            germ = germ.swapped().reflected();
        }
        Ok(found)
    }
}
