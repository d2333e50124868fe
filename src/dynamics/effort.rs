//! How much work an analysis may do, and how much of it is done.
//!
//! Work is counted, never timed, so the same answer comes out on every machine.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::source::{Error, Result};

/// A unit of work takes about a microsecond.
const USUAL_WORK: f64 = 6e6;
const EFFORTS: std::ops::RangeInclusive<f64> = 0.1..=100.0;

/// The percentage of the work limit that is used up, for another thread to show.
#[derive(Clone, Debug, Default)]
pub(crate) struct Progress(Arc<AtomicUsize>);

impl Progress {
    pub fn percent(&self) -> usize {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Effort {
    /// A multiple of the usual one.
    pub factor: f64,
    pub progress: Progress,
}

impl Default for Effort {
    fn default() -> Self {
        Self { factor: 1.0, progress: Progress::default() }
    }
}

impl Effort {
    pub fn new(factor: f64) -> Result<Self> {
        if !EFFORTS.contains(&factor) {
            let (low, high) = EFFORTS.into_inner();
            return Err(Error::input(format!("the effort must be a number from {low} to {high}")));
        }
        Ok(Self { factor, ..Self::default() })
    }

    /// A count, such as that of searched values, which grows as the root of the effort.
    pub fn more(&self, usual: usize) -> usize {
        (usual as f64 * self.factor.max(1.0).sqrt()).round() as usize
    }

    /// A depth, such as that of doublings, which grows by one for each fourfold effort.
    pub fn deeper(&self, usual: usize) -> usize {
        usual + (self.factor.max(1.0) as usize).ilog(4) as usize
    }

    pub fn budget(&self) -> Budget {
        let total = (self.factor * USUAL_WORK) as usize;
        Budget { total, limit: total, used: 0, progress: self.progress.clone() }
    }
}

pub(crate) struct Budget {
    total: usize,
    /// Lower than the total while one task has only a share.
    limit: usize,
    used: usize,
    progress: Progress,
}

impl Budget {
    pub fn spend(&mut self, work: usize) {
        self.used += work;
        self.progress.0.store((100 * self.used / self.total).min(100), Ordering::Relaxed);
    }

    pub fn is_spent(&self) -> bool {
        self.used >= self.limit
    }

    /// Allows only this share of what is left, until the returned limit is restored.
    #[must_use]
    pub fn narrow(&mut self, share: f64) -> usize {
        let narrower = self.used + (share * self.limit.saturating_sub(self.used) as f64) as usize;
        std::mem::replace(&mut self.limit, narrower)
    }

    pub fn restore(&mut self, limit: usize) {
        self.limit = limit;
    }
}
