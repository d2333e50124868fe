//! Where a sampled function changes its sign.

use super::{NOISE, Reading, SEARCH_BEND, SPECK, Samples, Trouble};
use crate::numerics::Number;
use crate::numerics::scalar::bracket;

/// A dip may reach zero while its lowest value is less than so many times its depth, and touches it below that share of the spread.
const DIP: f64 = 8.0;
const TOUCH: f64 = 1e-4;

/// Where the function changes its sign, other than at a pole.
pub(crate) struct Crossing {
    pub place: Number,
    /// It jumps there, or is too steep to tell from a jump.
    pub is_leap: bool,
}

impl<E> Samples<'_, E> {
    /// In order.
    pub fn crossings(mut self) -> Result<Vec<Crossing>, Trouble<E>> {
        self.refine(SEARCH_BEND, true)?;
        self.sound_dips()?;
        self.require_values()?;
        let (table, mut zeros) = (self.table.clone(), Vec::new());
        let ends = [table[0].0, table[table.len() - 1].0];
        for stretch in table.split(|(_, reading)| matches!(reading, Reading::Undefined)) {
            let stretch: Vec<_> = stretch.iter().filter(|(_, reading)| reading.value().is_some()).collect();
            let runs: Vec<_> = stretch.chunk_by(|a, b| a.1.sign() == b.1.sign()).collect();
            for (k, run) in runs.iter().enumerate() {
                let before = k.checked_sub(1).and_then(|k| runs[k].last()).map(|&&point| point);
                let after = runs.get(k + 1).map(|run| *run[0]);
                match (run[0].1.sign(), before, after) {
                    (Some(_), _, Some(next)) if next.1.sign().is_some() => {
                        zeros.extend(self.zero_between(*run[run.len() - 1], next)?)
                    }
                    (Some(_), ..) => {}
                    (None, Some(a), Some(b)) if a.1.sign() != b.1.sign() => {
                        zeros.extend(self.zero_between(a, b)?)
                    }
                    (None, Some(near), None) | (None, None, Some(near))
                        if run.len() == 1 && ends.contains(&run[0].0) =>
                    {
                        let (x, reading) = *run[0];
                        let error = (NOISE + 1.0) * reading.error() * ((near.0 - x) / near.1.height()).abs();
                        zeros.push(Crossing { place: Number::estimate(x, error), is_leap: false });
                    }
                    (None, ..) => return Err(Trouble::Unclear(run[0].0)),
                }
            }
        }
        Ok(zeros)
    }

    /// None at a pole. The error reaches to where both signs are beyond doubt.
    fn zero_between(&mut self, a: (f64, Reading), b: (f64, Reading)) -> Result<Option<Crossing>, Trouble<E>> {
        const WIDER: f64 = 64.0;
        let (mut trouble, finest) = (None, 4.0 * f64::EPSILON * a.0.abs().max(b.0.abs()));
        let mut unsigned = None;
        let ends = bracket([a, b].map(|(x, reading)| (x, reading.height())), finest, |x| {
            let reading = self.read(x).map_err(|failure| trouble = Some(failure)).ok()?;
            unsigned = Some(x).filter(|_| reading.sign().is_none());
            reading.value().filter(|_| unsigned.is_none())
        });
        trouble.map_or(Ok(()), Err)?;
        let x = unsigned.unwrap_or(ends[0].0.midpoint(ends[1].0));
        let mut reach = finest.max(0.5 * (ends[1].0 - ends[0].0) * f64::from(unsigned.is_none()));
        let sizes = |own: &mut Self, reach: f64| {
            let [left, right] = [
                own.read((x - reach).max(own.table[0].0))?,
                own.read((x + reach).min(own.table[own.table.len() - 1].0))?,
            ];
            let is_clear = left.sign() == a.1.sign() && right.sign() == b.1.sign();
            Ok(is_clear.then(|| (left.height() - right.height()).abs()))
        };
        while reach < 1e3 * SPECK * self.width {
            if let Some(rise) = sizes(self, reach)? {
                // Beside a zero, the values grow with the distance from it.
                let growth = sizes(self, WIDER * reach)?.map_or(WIDER, |wider| wider / rise);
                let crossing = Crossing { place: Number::estimate(x, reach), is_leap: growth < 3.0 };
                return Ok(Some(crossing).filter(|_| growth > 1.0 / 3.0));
            }
            reach *= 8.0;
        }
        Err(Trouble::Unclear(x))
    }

    /// Looks into each dip towards zero, until the values there change their sign or are clearly short of that.
    fn sound_dips(&mut self) -> Result<(), Trouble<E>> {
        let (table, spread) = (self.table.clone(), self.spread());
        for triple in table.windows(3) {
            let Some(is_positive) = triple[1].1.sign() else { continue };
            let turned = |reading: Reading| {
                reading.value().map_or(f64::NEG_INFINITY, |y| if is_positive { -y } else { y })
            };
            let [before, here, after] = [0, 1, 2].map(|k| turned(triple[k].1));
            let is_open = |[a, top, b]: [f64; 3]| top < 0.0 && -top < DIP * (top - a.min(b));
            if here < before.max(after) || !is_open([before, here, after]) {
                continue;
            }
            let (x, lowest) = match before.is_finite() && after.is_finite() {
                true => self.climb([triple[0], triple[1], triple[2]], turned, is_open)?,
                false => triple[1],
            };
            if (-TOUCH * spread..0.0).contains(&turned(lowest)) && self.is_falling_at(x) {
                return Err(Trouble::Unclear(x));
            }
        }
        Ok(())
    }

    /// Whether the size of the values still falls steeply as the points close in on `x`.
    fn is_falling_at(&self, x: f64) -> bool {
        let mut around: Vec<_> = self
            .table
            .iter()
            .filter_map(|&(at, reading)| Some(((at - x).abs(), reading.value()?.abs())))
            .collect();
        around.sort_by(|a, b| a.0.total_cmp(&b.0));
        let near = around.iter().take_while(|(distance, _)| *distance < 1e-2 * SPECK * self.width);
        near.into_iter().any(|(_, size)| *size > DIP * around[0].1)
    }
}
