//! The plots folder: files are made in memory, written together, and stale ones removed.
//!
//! Each file starts with a stamp that holds its own name and its *series*: an experiment, or one of
//! its workloads. Only a file with such a stamp is ever removed, and only when its series is drawn
//! again. So users' files are safe, and so are their renamed copies of ours.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::chart::Figure;
use super::{Error, escape};

/// A stamp lies within this many bytes of the start of its file.
const STAMP_WITHIN: u64 = 512;

/// The files that one experiment is about to write.
pub struct Folder<'a> {
    path: &'a Path,
    /// The series that are drawn. Files are added to the last.
    series: Vec<String>,
    files: Vec<(String, Vec<u8>)>,
}

impl<'a> Folder<'a> {
    pub fn new(path: &'a Path) -> Self {
        Self {
            path,
            series: Vec::new(),
            files: Vec::new(),
        }
    }

    /// The files that follow replace all earlier ones of this series.
    pub fn begin(&mut self, series: String) {
        self.series.push(series);
    }

    fn stamp(&self, name: &str) -> String {
        stamp(self.series.last().map_or("", String::as_str), name)
    }

    /// `stem.extension`, numbered if that name is taken.
    fn free_name(&self, stem: &str, extension: &str) -> String {
        let name = |stem: &str| format!("{stem}.{extension}");
        let names = || self.files.iter().map(|file| &file.0);
        let is_taken = |stem: &str| names().any(|it| it.eq_ignore_ascii_case(&name(stem)));
        name(&escape::numbered(stem, is_taken))
    }

    /// Adds a file of LaTeX, or of a format that has HTML's comments. Returns its name.
    pub fn add_text(&mut self, stem: &str, extension: &str, text: &str) -> String {
        let name = self.free_name(stem, extension);
        let stamped = match extension {
            "tex" => format!("% {}\n{text}", self.stamp(&name)),
            _ => format!("<!-- {} -->\n{text}", self.stamp(&name)),
        };
        self.files.push((name.clone(), stamped.into_bytes()));
        name
    }

    /// Adds a chart as PDF alone. Returns the file's name.
    pub fn add_pdf(&mut self, stem: &str, figure: &Figure) -> Result<String, Error> {
        let name = self.free_name(stem, "pdf");
        let pdf = figure
            .pdf(&self.stamp(&name))
            .map_err(|cause| Error::Render {
                chart: stem.to_owned(),
                cause: cause.into(),
            })?;
        self.files.push((name.clone(), pdf));
        Ok(name)
    }

    /// Adds a chart as SVG and PNG, and as PDF if `pdf`. Returns the SVG.
    pub fn add_chart(&mut self, stem: &str, figure: &Figure, pdf: bool) -> Result<String, Error> {
        let failed = |cause| Error::Render {
            chart: stem.to_owned(),
            cause,
        };
        let svg = figure.svg().map_err(failed)?;
        self.add_text(stem, "svg", &svg);
        let name = self.free_name(stem, "png");
        let png = figure.png(&self.stamp(&name)).map_err(failed)?;
        self.files.push((name, png));
        if pdf {
            self.add_pdf(stem, figure)?;
        }
        Ok(svg)
    }

    /// The names of the files that were written earlier, of the series begun so far.
    pub fn earlier_files(&self) -> Vec<String> {
        let stamped = |name: &String| {
            let mut head = Vec::new();
            let read = File::open(self.path.join(name))
                .and_then(|file| file.take(STAMP_WITHIN).read_to_end(&mut head));
            let head = String::from_utf8_lossy(&head);
            read.is_ok() && self.series.iter().any(|it| head.contains(&stamp(it, name)))
        };
        let entries = fs::read_dir(self.path).into_iter().flatten().flatten();
        let files = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file()));
        files
            .filter_map(|entry| entry.file_name().into_string().ok())
            .filter(stamped)
            .collect()
    }

    /// Writes everything aside, and only then moves it into place and removes what is stale.
    pub fn write(self) -> Result<Vec<PathBuf>, Error> {
        let at = |path: &Path| {
            let path = path.to_owned();
            move |cause| Error::Write { path, cause }
        };
        fs::create_dir_all(self.path).map_err(at(self.path))?;
        let staging = tempfile::tempdir_in(self.path).map_err(at(self.path))?;
        let targets: Vec<PathBuf> = self
            .files
            .iter()
            .map(|(name, _)| self.path.join(name))
            .collect();
        for ((name, bytes), target) in self.files.iter().zip(&targets) {
            if target.is_dir() {
                return Err(at(target)(io::ErrorKind::IsADirectory.into()));
            }
            fs::write(staging.path().join(name), bytes).map_err(at(target))?;
        }
        for ((name, _), target) in self.files.iter().zip(&targets) {
            fs::rename(staging.path().join(name), target).map_err(at(target))?;
        }
        for path in self.earlier_files().iter().map(|name| self.path.join(name)) {
            if !targets.contains(&path) {
                fs::remove_file(&path).map_err(at(&path))?;
            }
        }
        Ok(targets)
    }
}

fn stamp(series: &str, name: &str) -> String {
    format!("Generated by needlemap ({series}) as {name};")
}
