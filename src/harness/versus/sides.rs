//! Old and new code, and what they are asked to time.

use std::path::PathBuf;

use super::heat::{NEW, Pair};
use super::program::Program;
use super::referee::Referee;
use crate::harness::experiment::brief::{Brief, Grid, Hello, Listing};
use crate::harness::experiment::{Event, Options, Problem};
use crate::harness::measure::Pin;
use crate::harness::results::{Comparison, Error, Mode, Standard};
use crate::order::{ascending, distinct};

/// Old and new code that can be timed against each other.
pub struct Versus {
    programs: Pair<Program>,
    hellos: Pair<Hello>,
}

impl Versus {
    /// Starts each program once, to learn what it has.
    pub fn new(old: Program, new: Program) -> Result<Self, Error> {
        if old.is_plugin != new.is_plugin {
            let cause = "one side is a plug-in and the other a program: give two of a kind";
            return Err(Error::InvalidOption(cause.to_owned()));
        }
        let hellos = [old.start()?.1, new.start()?.1];
        Ok(Self {
            programs: [old, new],
            hellos,
        })
    }

    /// What the new side measures by itself, but with only its own contenders if it has any.
    pub fn default_options(&self) -> Result<Options, Error> {
        let mut options = self.hellos[NEW].grid.clone().options()?;
        let own = distinct(self.hellos.iter().flat_map(|it| it.own.clone()));
        if self.programs[NEW].is_plugin {
            (options.mode, options.algorithms) = (Mode::Count, Some(Vec::new()));
        } else if !own.is_empty() {
            options.algorithms = Some(own);
        }
        Ok(options)
    }

    /// Times the sides, with these `plugins` loaded into both.
    pub fn run(
        &self,
        (problem, mut options): (Problem, Options),
        plugins: &[(String, PathBuf)],
        threshold_percent: f64,
        observe: &mut dyn FnMut(Event<'_>),
    ) -> Result<Comparison, Error> {
        // Doubt is settled by measuring, so a cell that stays past the limit is never called unchanged.
        let standard = Standard::new(threshold_percent, 1.0)?;
        options.checked()?;
        let is_plugin = self.programs[NEW].is_plugin;
        if (is_plugin || !plugins.is_empty()) && !matches!(problem, Problem::Single) {
            let cause = "plug-ins are for single patterns only, without mismatches";
            return Err(Error::InvalidOption(cause.to_owned()));
        }
        if let Some(chosen) = &mut options.algorithms {
            chosen.extend(is_plugin.then(|| self.programs[NEW].file_name()));
            chosen.extend(plugins.iter().map(|it| it.0.clone()));
        }
        let briefs = self.programs.each_ref().map(|program| {
            let own = program
                .is_plugin
                .then(|| (self.programs[NEW].file_name(), program.path.clone()));
            let plugins = plugins.iter().cloned().chain(own);
            Brief {
                problem: problem.clone(),
                grid: Grid::of(&options),
                plugins: plugins.map(|(name, path)| (name, path.into())).collect(),
                timeout: program.timeout,
            }
        });
        // The sides inherit the core.
        let pin = Pin::new();
        let referee = Referee::new((&self.programs, briefs), options.quick, observe);
        let listings = referee.listings()?;
        let known = ascending(listings.iter().flat_map(|it| &it.known));
        Comparison::check_names(options.algorithms.as_deref().unwrap_or(&[]), &known, "side")?;
        let mut warnings = self.warnings(&listings);
        warnings.extend(pin.is_none().then(|| {
            "the sides cannot be pinned to one core here, so they may meet different noise"
                .to_owned()
        }));

        let mut comparison = referee.decide(listings, standard)?;
        comparison.warnings.splice(..0, warnings);
        Ok(comparison)
    }

    fn warnings(&self, [old, new]: &Pair<Listing>) -> Vec<String> {
        let mut warnings = old.run.differences(&new.run);
        for (side, program) in self.programs.iter().enumerate() {
            let path = program.path.display();
            let mut plugins = [old, new][side].run.plugins.values();
            let flag = match program.is_plugin {
                true if plugins.any(|it| !it.flags.contains("-falign-functions")) => {
                    "`map build-plugin`"
                }
                false if !self.hellos[side].is_aligned => {
                    "RUSTFLAGS='-C llvm-args=-align-all-functions=6'"
                }
                _ => continue,
            };
            warnings.push(format!(
                "the functions of {path} may not be aligned, and then an unrelated edit can change their speed; build it with {flag}"
            ));
        }
        warnings
    }
}
