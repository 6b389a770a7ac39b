//! The names of the families, and the typical values that stand in for missing ones.

use std::sync::Arc;

use charn_model::mean::{Ar, ExpAr};
use charn_model::noise::{Bandwidth, Exponential, Gaussian, Kernel, Laplace, Student};
use charn_model::scale::{ExpArch, Garch, Piecewise, Tarch};
use charn_model::{Error, Mean, Noise, Scale};

use super::words::{Words, number};

const PIECEWISE: &str = "piecewise:1,4@100 (variance 1, then 4 after 100 observations)";

/// What a flag says about one part of the model.
#[derive(Debug)]
pub enum Choice<T: ?Sized> {
    Auto,
    /// A family whose order or breaks are left open, with a typical member if it has one.
    Open(Option<Arc<T>>),
    /// A family, as a typical member.
    Family(Arc<T>),
    /// A member with the user's own values.
    Member(Arc<T>),
}

impl<T: ?Sized> Clone for Choice<T> {
    fn clone(&self) -> Self {
        match self {
            Self::Auto => Self::Auto,
            Self::Open(part) => Self::Open(part.clone()),
            Self::Family(part) => Self::Family(part.clone()),
            Self::Member(part) => Self::Member(part.clone()),
        }
    }
}

impl<T: ?Sized> Choice<T> {
    /// Refuses values, which estimation would replace.
    pub fn for_estimation(self) -> Result<Self, String> {
        match self {
            Self::Member(_) => Err("this command estimates the parameters from the series; \
                give the family alone, or with its order, as in ar:2, arch:1 or student"
                .into()),
            other => Ok(other),
        }
    }

    /// Where estimation starts, if the family is settled.
    pub fn estimated(&self) -> Option<Arc<T>> {
        match self {
            Self::Family(part) | Self::Member(part) => Some(part.clone()),
            Self::Auto | Self::Open(_) => None,
        }
    }

    pub fn stated(self) -> Result<Arc<T>, String> {
        match self {
            Self::Auto => {
                Err("there is no series to choose from; name a family, as --help lists".into())
            }
            Self::Open(None) => Err(format!("give the pieces, as in {PIECEWISE}")),
            Self::Open(Some(part)) | Self::Family(part) | Self::Member(part) => Ok(part),
        }
    }
}

fn shared<T>(built: Result<T, Error>) -> Result<Arc<T>, String> {
    built.map(Arc::new).map_err(|error| error.to_string())
}

/// `total`, shared equally between the lags.
fn spread(total: f64, order: usize) -> Vec<f64> {
    vec![total / order as f64; order]
}

pub fn mean(text: &str) -> Result<Choice<dyn Mean>, String> {
    let words = Words::new(text);
    let bare = words.arguments.is_empty();
    Ok(match words.name.as_str() {
        "auto" if bare => Choice::Auto,
        "constant" | "const" | "none" | "iid" | "independent" if bare => {
            Choice::Family(Arc::new(Ar::constant()))
        }
        "ar" if bare => Choice::Open(Some(shared(Ar::new(&[0.5]))?)),
        "ar" => match words.order()? {
            Some(order) => Choice::Family(shared(Ar::new(&spread(0.5, order)))?),
            None => Choice::Member(shared(Ar::new(&words.values(|_| true, "ar:0.5,0.2")?))?),
        },
        "expar" => match words.order()? {
            Some(0) => Choice::Family(Arc::new(Ar::constant())),
            Some(order) => Choice::Family(shared(ExpAr::new(
                &spread(0.3, order),
                &spread(0.4, order),
                1.0,
            ))?),
            None => {
                let v = words.values(|count| count >= 3 && count % 2 == 1, "expar:0.3,0.4,1")?;
                let order = v.len() / 2;
                Choice::Member(shared(ExpAr::new(
                    &v[..order],
                    &v[order..2 * order],
                    v[2 * order],
                ))?)
            }
        },
        "exparpaper" | "exparprinted" if bare => {
            Choice::Family(shared(ExpAr::as_printed(0.5, 0.2, 1.0))?)
        }
        "exparpaper" | "exparprinted" => {
            let v = words.values(|count| count == 3, "expar-paper:0.5,0.2,50")?;
            Choice::Member(shared(ExpAr::as_printed(v[0], v[1], v[2]))?)
        }
        _ => return Err("the means are constant, ar, ar:2, expar and expar-paper".into()),
    })
}

pub fn scale(text: &str) -> Result<Choice<dyn Scale>, String> {
    let words = Words::new(text);
    let bare = words.arguments.is_empty();
    Ok(match words.name.as_str() {
        "auto" if bare => Choice::Auto,
        "constant" | "const" | "none" if bare => Choice::Family(shared(Garch::constant(1.0))?),
        "constant" | "const" => Choice::Member(shared(Garch::constant(
            words.values(|count| count == 1, "constant:4")?[0],
        ))?),
        "arch" => match words.order()? {
            Some(0) => Choice::Family(shared(Garch::constant(1.0))?),
            Some(order) => Choice::Family(shared(Garch::arch(0.7, &spread(0.3, order)))?),
            None => {
                let v = words.values(|count| count >= 2, "arch:0.7,0.3")?;
                Choice::Member(shared(Garch::arch(v[0], &v[1..]))?)
            }
        },
        "garch" if ["", "1", "11"].contains(&words.arguments.concat().as_str()) => {
            Choice::Family(shared(Garch::new(0.1, &[0.1], 0.8))?)
        }
        "garch" => {
            let v = words.values(|count| count >= 3, "garch, garch(1,1) or garch:0.1,0.1,0.8")?;
            Choice::Member(shared(Garch::new(
                v[0],
                &v[1..v.len() - 1],
                v[v.len() - 1],
            ))?)
        }
        "tarch" => match words.order()? {
            Some(0) => Choice::Family(shared(Garch::constant(1.0))?),
            Some(order) => Choice::Family(shared(Tarch::new(
                0.7,
                &spread(0.15, order),
                &spread(0.45, order),
            ))?),
            None => {
                let v =
                    words.values(|count| count >= 3 && count % 2 == 1, "tarch:0.7,0.15,0.45")?;
                let (positive, negative) = v[1..].split_at(v.len() / 2);
                Choice::Member(shared(Tarch::new(v[0], positive, negative))?)
            }
        },
        "exparch" if words.order()? == Some(1) => {
            Choice::Family(shared(ExpArch::new(0.7, 0.3, 0.1))?)
        }
        "exparch" => {
            let v = words.values(|count| count == 3, "exparch:0.1,0.0025,1")?;
            Choice::Member(shared(ExpArch::new(v[0], v[1], v[2]))?)
        }
        "piecewise" if bare => Choice::Open(None),
        "piecewise" => Choice::Member(pieces(&words.arguments)?),
        _ => {
            return Err(
                "the scales are constant, arch, arch:2, garch, tarch, exparch and piecewise".into(),
            );
        }
    })
}

fn pieces(arguments: &[String]) -> Result<Arc<Piecewise>, String> {
    let (mut breaks, mut variances) = (Vec::new(), vec![number(&arguments[0], PIECEWISE)?]);
    for piece in &arguments[1..] {
        let (variance, at) = piece
            .split_once('@')
            .ok_or_else(|| format!("write it like {PIECEWISE}"))?;
        variances.push(number(variance, PIECEWISE)?);
        breaks.push(number(at, PIECEWISE)?);
    }
    shared(Piecewise::new(&breaks, &variances))
}

pub fn standard_deviation(text: &str) -> Result<Arc<dyn Scale>, String> {
    let sd = text.parse().ok().filter(|sd| (1e-150..=1e150).contains(sd));
    let sd: f64 = sd.ok_or("give a positive number, from 1e-150 to 1e150")?;
    Ok(shared(Garch::constant(sd * sd))?)
}

fn noise(text: &str) -> Result<Choice<dyn Noise>, String> {
    let words = Words::new(text);
    let bare = words.arguments.is_empty();
    Ok(match words.name.as_str() {
        "auto" if bare => Choice::Auto,
        "gaussian" | "gauss" | "normal" if bare => Choice::Family(Arc::new(Gaussian)),
        "laplace" if bare => Choice::Family(Arc::new(Laplace)),
        "exponential" | "exp" if bare => Choice::Family(Arc::new(Exponential)),
        "student" | "t" | "studentt" | "studentst" => {
            match *words.values(|count| count <= 1, "student:5")? {
                [df] => Choice::Member(shared(Student::new(df))?),
                _ => Choice::Family(shared(Student::new(5.0))?),
            }
        }
        "skewed" | "skew" | "skewt" | "skewedt" | "skewedstudent" => {
            match *words.values(|count| count == 0 || count == 2, "skewed:5,0.4")? {
                [df, skew] => Choice::Member(shared(Student::skewed(df, skew))?),
                _ => Choice::Family(shared(Student::skewed(5.0, 0.4))?),
            }
        }
        "kernel" | "kde" | "kernelpaper" => {
            let rule = if words.name == "kernelpaper" || words.arguments == ["paper"] {
                Bandwidth::Paper
            } else {
                let width = words.values(|count| count <= 1, "kernel:0.4 or kernel:paper")?;
                width
                    .first()
                    .map_or(Bandwidth::Automatic, |&width| Bandwidth::Fixed(width))
            };
            Choice::Family(shared(Kernel::unfitted(rule))?)
        }
        _ => {
            return Err("the noises are gaussian, student, skewed and laplace; \
                also kernel for estimation, and exponential for simulation"
                .into());
        }
    })
}

pub fn noise_to_estimate(text: &str) -> Result<Choice<dyn Noise>, String> {
    let choice = noise(text)?.for_estimation()?;
    match choice.estimated().map(|noise| noise.information()) {
        Some(Err(error)) => Err(format!("{error} (--noise kernel)")),
        _ => Ok(choice),
    }
}

pub fn stated_noise(text: &str) -> Result<Arc<dyn Noise>, String> {
    let noise = noise(text)?.stated()?;
    if noise.name() == "kernel" {
        return Err("a kernel estimate needs a series; use gaussian, student, skewed, laplace or exponential".into());
    }
    Ok(noise)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_spellings_name_the_same_family() {
        for text in [
            "ar2",
            "AR(2)",
            "ar:2",
            "ar=2",
            "ar-2",
            "ar 2",
            "ar:0.5,-0.2",
        ] {
            assert_eq!(
                mean(text).unwrap().stated().unwrap().name(),
                "AR(2)",
                "{text}"
            );
        }
        for text in ["garch", "GARCH(1, 1)", "garch11", "garch:1,0.1,0.8"] {
            assert_eq!(
                scale(text).unwrap().stated().unwrap().name(),
                "GARCH(1,1)",
                "{text}"
            );
        }
        for text in ["t", "t5", "t(5)", "student-t", "Student's t", "student:5"] {
            assert_eq!(
                stated_noise(text).unwrap().parameters()[0].value(),
                5.0,
                "{text}"
            );
        }
    }

    #[test]
    fn a_sign_is_kept() {
        for text in ["ar:-0.5", "ar(-.5)", "ar-0.5"] {
            assert_eq!(
                mean(text).unwrap().stated().unwrap().linear().unwrap(),
                [-0.5],
                "{text}"
            );
        }
    }

    #[test]
    fn impossible_text_is_refused() {
        for text in [
            "",
            "arma",
            "ar:x",
            "ar:,",
            "ar:nan",
            "ar:99999999999999999999",
            "expar:1,2",
            "é",
        ] {
            assert!(mean(text).is_err(), "{text}");
        }
        for text in [
            "arch:0.3",
            "garch(2,2)",
            "constant:-1",
            "piecewise:1,2",
            "piecewise:1,2@0",
        ] {
            assert!(scale(text).is_err(), "{text}");
        }
        assert!(stated_noise("t2").is_err() && stated_noise("kernel").is_err());
        assert!(noise_to_estimate("exponential").is_err() && noise_to_estimate("t5").is_err());
    }
}
