//! The plug-ins of a run: those that were named one by one, and those of whole folders.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::definition::Experiment;
use super::selection::check_name;
use super::session::Event;
use super::single::Single;
use crate::Isa;
use crate::harness::measure::Contender;
use crate::harness::plugin::{BuildCache, load};
use crate::harness::results::Error;
use crate::input::{spell_path, visible_entries};

/// Plug-ins that are built, and known to load.
#[derive(Default)]
pub struct PluginSet {
    /// The name and the library of each that can be used.
    pub libraries: Vec<(String, PathBuf)>,
    /// The names of the files in folders that cannot.
    pub unusable: Vec<String>,
    /// Those of both lists.
    pub contenders: Vec<Contender>,
    /// It may own the folder of the libraries.
    cache: Option<BuildCache>,
}

impl PluginSet {
    /// Loads the `named` libraries, and the `.c` and `.so` files of the `folders`. Such a file that
    /// cannot be used is no error, unless all are like that.
    pub fn load(
        named: &[(String, PathBuf)],
        folders: &[PathBuf],
        timeout: Duration,
        observe: &mut dyn FnMut(Event<'_>),
    ) -> Result<Self, Error> {
        let mut set = Self::default();
        for (name, library) in named {
            (set.contenders).push(Contender::plugin(name, library, timeout)?);
            set.libraries.push((name.clone(), library.clone()));
        }
        let files = folders.iter().map(|folder| files_in(folder));
        let files = files.collect::<Result<Vec<_>, _>>()?.concat();
        let Some(first) = files.first() else {
            return Ok(set);
        };
        let (cache, mut taken) = (BuildCache::open()?, built_in_names());
        taken.extend(named.iter().map(|it| it.0.to_lowercase()));
        for (done, file) in files.iter().enumerate() {
            let (name, total) = (free_name(file, &mut taken, observe), files.len());
            observe(Event::Plugin {
                name: &name,
                done,
                total,
            });
            let is_named_well = check_name(&name, &[]).map_err(|error| error.to_string());
            let library = match &is_named_well {
                Err(fault) => Err(fault.clone()),
                Ok(()) if has_extension(file, "c") => cache.library(file)?,
                Ok(()) => Ok(file.clone()),
            };
            let loaded = library.and_then(|library| match load(&name, &library, timeout) {
                Ok(contender) => Ok((contender, library)),
                Err(cause) => Err(format!("does not load: {cause}")),
            });
            match loaded {
                Ok((contender, library)) => {
                    set.contenders.push(contender);
                    set.libraries.push((name, library));
                }
                Err(fault) => {
                    observe(Event::Note(&format!(
                        "{} is left out: {fault}",
                        file.display()
                    )));
                    (set.contenders)
                        .extend(is_named_well.map(|()| Contender::unusable(&name, &fault)));
                    set.unusable.push(name);
                }
            }
        }
        if set.libraries.is_empty() {
            let folder = first.with_file_name("");
            let cause = format!("no plug-in in {} can be used", folder.display());
            return Err(Error::InvalidOption(cause));
        }
        set.cache = Some(cache);
        Ok(set)
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it == extension)
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut files = visible_entries(folder).map_err(Error::io("read the folder", folder))?;
    files.retain(|path| ["c", "so"].iter().any(|it| has_extension(path, it)) && !path.is_dir());
    if files.is_empty() {
        let folder = folder.display();
        let cause = format!("{folder} has no .c or .so file; folders within it are not read");
        return Err(Error::InvalidOption(cause));
    }
    Ok(files)
}

fn built_in_names() -> Vec<String> {
    let built_in = Single.contenders(Isa::best());
    let other_usages = Vec::from_iter(built_in.iter().filter_map(Contender::over_whole_column));
    Vec::from_iter(
        built_in
            .iter()
            .chain(&other_usages)
            .map(|it| it.name().to_owned()),
    )
}

/// The first that is free of `kmp`, `kmp.c`, `kmp.c-2` and so on. Those `taken` are in lower case,
/// since a reader would not tell `KMP` from `kmp`.
fn free_name(file: &Path, taken: &mut Vec<String>, observe: &mut dyn FnMut(Event<'_>)) -> String {
    let spell = |part: Option<&OsStr>| spell_path(part.unwrap_or_default());
    let (stem, whole) = (spell(file.file_stem()), spell(file.file_name()));
    let numbered = (2..).map(|number| format!("{whole}-{number}"));
    let mut names = [stem.clone(), whole.clone()].into_iter().chain(numbered);
    let name = names.find(|name| !taken.contains(&name.to_lowercase()));
    let name = name.expect("the numbers go on");
    if name != stem {
        let note = format!(
            "the name {stem} is taken, so in the results {} is called {name}",
            file.display()
        );
        observe(Event::Note(&note));
    }
    taken.push(name.to_lowercase());
    name
}
