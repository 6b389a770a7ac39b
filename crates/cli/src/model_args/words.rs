//! Splits `ar:2`, `AR(2)`, `ar2`, `garch(1,1)` or `ar=0.5,0.2` into a name and its arguments.

/// More lags than this cannot be estimated in reasonable time.
const MAX_ORDER: usize = 100;

#[derive(Debug)]
pub struct Words {
    /// In lower case, with letters only.
    pub name: String,
    pub arguments: Vec<String>,
}

impl Words {
    pub fn new(text: &str) -> Self {
        let text = text.trim().to_lowercase();
        let is_name = |c: char| c.is_alphabetic() || "-_' ".contains(c);
        let (name, rest) = text.split_at(text.find(|c| !is_name(c)).unwrap_or(text.len()));
        // In `ar-0.5` the dash may be a sign, so it is not dropped.
        let sign = if name.ends_with('-') && rest.contains('.') {
            "-"
        } else {
            ""
        };
        let rest = format!(
            "{sign}{}",
            rest.trim_start_matches([':', '=', '('])
                .trim_end_matches(')')
        );
        Self {
            name: name.replace(|c: char| !c.is_alphabetic(), ""),
            arguments: rest
                .split_terminator(',')
                .map(|word| word.trim().to_owned())
                .collect(),
        }
    }

    /// The order, if the arguments are one whole number or none.
    pub fn order(&self) -> Result<Option<usize>, String> {
        match self.arguments.as_slice() {
            [] => Ok(Some(1)),
            [word] if word.bytes().all(|byte| byte.is_ascii_digit()) => match word.parse() {
                Ok(order @ ..=MAX_ORDER) => Ok(Some(order)),
                _ => Err(format!(
                    "the order must be a whole number up to {MAX_ORDER}"
                )),
            },
            _ => Ok(None),
        }
    }

    /// The arguments as numbers. `example` is shown unless their count `fits`.
    pub fn values(&self, fits: impl Fn(usize) -> bool, example: &str) -> Result<Vec<f64>, String> {
        if !fits(self.arguments.len()) {
            return Err(format!("wrong number of values; write it like {example}"));
        }
        self.arguments
            .iter()
            .map(|word| number(word, example))
            .collect()
    }
}

pub fn number<T: std::str::FromStr>(word: &str, example: &str) -> Result<T, String> {
    word.parse()
        .map_err(|_| format!("{word:?} is not a fitting number; write it like {example}"))
}
