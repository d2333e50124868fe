//! Answers that a thread remembers. Analyses ask for the same derivatives and tapes again and again, with
//! other numbers.

use std::cell::RefCell;
use std::hash::Hash;
use std::thread::LocalKey;

use rustc_hash::FxHashMap;

pub(super) type Memo<K, V> = RefCell<FxHashMap<K, V>>;

/// `compute` must depend on the key alone.
pub(super) fn remembered<K: Eq + Hash, V: Clone>(
    memo: &'static LocalKey<Memo<K, V>>,
    key: K,
    compute: impl FnOnce() -> V,
) -> V {
    const MOST_ENTRIES: usize = 4096;
    memo.with_borrow(|known| known.get(&key).cloned()).unwrap_or_else(|| {
        let value = compute();
        memo.with_borrow_mut(|known| {
            if known.len() == MOST_ENTRIES {
                known.clear();
            }
            known.insert(key, value.clone());
        });
        value
    })
}
