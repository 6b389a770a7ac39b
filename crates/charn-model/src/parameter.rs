use crate::Error;

/// One parameter of a family: its value, and what an estimator must know about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    name: String,
    value: f64,
    lower: f64,
    upper: f64,
    unit_power: i32,
}

impl Parameter {
    /// An unbounded parameter that does not depend on the data's unit.
    pub fn new(name: impl Into<String>, value: f64) -> Self {
        Self {
            name: name.into(),
            value,
            lower: f64::NEG_INFINITY,
            upper: f64::INFINITY,
            unit_power: 0,
        }
    }

    /// Keeps estimates within `lower..=upper`.
    #[must_use]
    pub fn within(self, lower: f64, upper: f64) -> Self {
        Self {
            lower,
            upper,
            ..self
        }
    }

    /// States that multiplying the data by `c` multiplies this parameter by `c^power`.
    /// A variance has power 2.
    #[must_use]
    pub fn with_unit_power(self, power: i32) -> Self {
        Self {
            unit_power: power,
            ..self
        }
    }

    /// The name, such as `ar1` or `omega`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The current value.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The smallest and the largest value that an estimator may try.
    pub fn bounds(&self) -> (f64, f64) {
        (self.lower, self.upper)
    }

    /// The power of the data's unit that the parameter carries.
    pub fn unit_power(&self) -> i32 {
        self.unit_power
    }

    pub(crate) fn variance(name: impl Into<String>, value: f64) -> Self {
        Self::non_negative(name, value)
            .within(f64::MIN_POSITIVE, f64::INFINITY)
            .with_unit_power(2)
    }

    pub(crate) fn non_negative(name: impl Into<String>, value: f64) -> Self {
        Self::new(name, value).within(0.0, f64::INFINITY)
    }

    /// `make` applied to `stem1`, `stem2`, ... and the values.
    pub(crate) fn numbered<'a>(
        stem: &'a str,
        values: &'a [f64],
        make: fn(String, f64) -> Self,
    ) -> impl Iterator<Item = Self> + 'a {
        values
            .iter()
            .enumerate()
            .map(move |(i, &value)| make(format!("{stem}{}", i + 1), value))
    }

    fn check(&self) -> Result<(), Error> {
        if self.value.is_finite() && (self.lower..=self.upper).contains(&self.value) {
            return Ok(());
        }
        let allowed = match (self.lower, self.upper.is_finite()) {
            (lower, true) => format!("between {lower} and {}", self.upper),
            (f64::NEG_INFINITY, false) => "a finite number".to_owned(),
            (f64::MIN_POSITIVE, false) => "positive and finite".to_owned(),
            (lower, false) => format!("finite and at least {lower}"),
        };
        Err(Error::parameter(&self.name, self.value, allowed))
    }
}

/// Checks that every parameter is finite and within its bounds.
pub(crate) fn check_all(parameters: &[Parameter]) -> Result<(), Error> {
    parameters.iter().try_for_each(Parameter::check)
}

pub(crate) fn values(parameters: &[Parameter]) -> Vec<f64> {
    parameters.iter().map(Parameter::value).collect()
}
