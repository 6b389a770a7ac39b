//! What a method found.

use crate::limit::Limit;

/// The changes that a method found, and the levels between them.
#[derive(Clone, Debug, PartialEq)]
pub struct Detection {
    pub(crate) changes: Vec<usize>,
    pub(crate) levels: Vec<f64>,
    pub(crate) test: Option<Test>,
}

impl Detection {
    /// The number of observations before each change, in increasing order.
    pub fn changes(&self) -> &[usize] {
        &self.changes
    }

    /// The mean of each segment: one more than there are changes.
    pub fn levels(&self) -> &[f64] {
        &self.levels
    }

    /// The test behind the decision, for SCUSUM and RCUSUM.
    pub fn test(&self) -> Option<&Test> {
        self.test.as_ref()
    }
}

/// A test of no change against one change.
#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    pub(crate) statistic: f64,
    pub(crate) location: usize,
    pub(crate) limit: Limit,
    pub(crate) alpha: f64,
}

impl Test {
    /// The maximum over all splits. It is infinite for a step with no noise.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The number of observations before the best split, whether or not the test rejects.
    pub fn location(&self) -> usize {
        self.location
    }

    /// The p-value from the statistic's limit distribution, which assumes independent noise.
    pub fn p_value(&self) -> f64 {
        self.limit.survival(self.statistic)
    }

    /// The value of the statistic above which the test rejects.
    pub fn critical_value(&self) -> f64 {
        self.limit.critical_value(self.alpha)
    }

    pub(crate) fn changes(&self) -> Vec<usize> {
        Vec::from_iter((self.p_value() < self.alpha).then_some(self.location))
    }
}
