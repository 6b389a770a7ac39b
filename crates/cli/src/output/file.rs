//! Output files, written whole or not at all, and never over the input.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use same_file::Handle;
use tempfile::NamedTempFile;

use crate::failure::usage;

/// A place that was found fit to write to.
#[derive(Debug)]
pub struct OutputFile {
    /// The flag and the path as they were typed.
    name: String,
    path: PathBuf,
}

impl OutputFile {
    /// Checks, before any work is done, that `flag` can write to `path`. The path must have one of
    /// the `extensions`, if any are listed, and be neither `input` nor standard input.
    pub fn check(
        flag: &str,
        path: &Path,
        extensions: &[&str],
        input: Option<&Path>,
    ) -> anyhow::Result<Self> {
        let name = format!("{flag} {}", path.display());
        if is_input(path, input) {
            return Err(usage(format!(
                "{name} would overwrite the input; choose another name"
            )));
        }
        let extension = path.extension().unwrap_or_default();
        if let Some(usual) = extensions.first()
            && !extensions
                .iter()
                .any(|allowed| extension.eq_ignore_ascii_case(allowed))
        {
            let kind = usual.to_uppercase();
            return Err(usage(format!(
                "{name}: the file will hold {kind}, so give a name that ends in .{usual}"
            )));
        }
        if let Ok(existing) = fs::metadata(path) {
            ensure!(
                existing.is_file(),
                "{name} is not a regular file; choose another name"
            );
            ensure!(
                !existing.permissions().readonly(),
                "{name} is read-only; choose another name"
            );
        }
        let path = target(path)
            .with_context(|| format!("{name} is a loop of links; choose another name"))?;
        let file = Self { name, path };
        if let Err(error) = file.draft() {
            anyhow::bail!(
                "{}: cannot write in that folder ({}); create it, or choose another",
                file.name,
                error.kind()
            );
        }
        Ok(file)
    }

    /// Where it is, after any links.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes a draft beside the file, which then takes the file's place in one step.
    pub fn write(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> anyhow::Result<()> {
        let attempt = || -> io::Result<()> {
            let mut out = BufWriter::new(self.draft()?);
            write(&mut out)?;
            let draft = out.into_inner()?;
            if let Ok(existing) = fs::metadata(&self.path) {
                draft.as_file().set_permissions(existing.permissions())?;
            }
            draft.as_file().sync_all()?;
            draft.persist(&self.path)?;
            Ok(())
        };
        attempt().with_context(|| format!("{} could not be written", self.name))
    }

    fn draft(&self) -> io::Result<NamedTempFile> {
        let folder = self.path.parent().unwrap_or(Path::new("."));
        // `create_new` gives the usual permissions, where a temporary file would be private.
        tempfile::Builder::new()
            .prefix(".charn-")
            .make_in(folder, |path| fs::File::create_new(path))
    }
}

/// Where a symbolic link leads, even if nothing is there yet. That is replaced, and not the link.
fn target(path: &Path) -> Option<PathBuf> {
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain =
        Vec::from_iter(std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS));
    chain.last().filter(|_| chain.len() < MOST_LINKS).cloned()
}

fn is_input(path: &Path, input: Option<&Path>) -> bool {
    // Opening anything but a regular file, such as a named pipe, could block.
    let open = |path: &Path| {
        path.is_file()
            .then(|| Handle::from_path(path).ok())
            .flatten()
    };
    open(path)
        .is_some_and(|target| [input.and_then(open), Handle::stdin().ok()].contains(&Some(target)))
}
