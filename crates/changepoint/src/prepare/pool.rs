//! Arrays as long as the series, which are used again once they are dropped. For a long series, fresh
//! memory costs as much as the arithmetic on it.

use std::{
    ops::{Deref, DerefMut},
    sync::{Arc, Mutex},
};

use charn_model::engine::memory;

#[derive(Clone, Default)]
pub(crate) struct Pool(Arc<Mutex<Vec<Vec<f64>>>>);

pub(crate) struct Array {
    values: Vec<f64>,
    pool: Pool,
}

impl Pool {
    /// `len` values left by their last user. `len` must be the same in every call.
    pub(super) fn array(&self, len: usize) -> Array {
        let spare = self.0.lock().ok().and_then(|mut spare| spare.pop());
        Array {
            values: spare.unwrap_or_else(|| memory::zeros(len)),
            pool: self.clone(),
        }
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        if let Ok(mut spare) = self.pool.0.lock() {
            spare.push(std::mem::take(&mut self.values));
        }
    }
}

impl Deref for Array {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.values
    }
}

impl DerefMut for Array {
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }
}
