//! What the two binaries share: how they start, print and fail.

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use clap::error::ErrorKind;

const NAME: &str = env!("CARGO_BIN_NAME");
/// The exit code when the command itself could not be carried out.
pub const ERROR: u8 = 2;

pub type Fallible<T> = Result<T, Box<dyn Error>>;

/// Parses the command line and carries it out. Any failure is one line and [`ERROR`].
pub fn run<Cli: Parser>(dispatch: fn(Cli) -> Fallible<ExitCode>) -> ExitCode {
    let outcome = match Cli::try_parse() {
        Ok(cli) => dispatch(cli),
        Err(help)
            if !help.use_stderr()
                || help.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand =>
        {
            help.exit()
        }
        Err(error) => Err(one_line(&error).into()),
    };
    outcome.unwrap_or_else(|error| {
        say(&format!("error: {error}"));
        ExitCode::from(ERROR)
    })
}

pub fn completions<Cli: Parser>(shell: clap_complete::Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), NAME, &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// Clap's complaint and its tip, without the usage.
fn one_line(error: &clap::Error) -> String {
    let text = error.to_string();
    let lines = text
        .lines()
        .map(str::trim)
        .take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
    let lines: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
    let line = lines.join(" ").replace(" tip:", ";");
    format!("{} (see --help)", line.trim_start_matches("error: "))
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no error.
pub fn print(text: &str) -> Fallible<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Writes one line to standard error, whatever the names in it hold.
pub fn say(message: &str) {
    // There is nowhere to report that standard error is closed.
    let _ = writeln!(
        io::stderr(),
        "{NAME}: {}",
        message.replace(char::is_control, " ")
    );
}
