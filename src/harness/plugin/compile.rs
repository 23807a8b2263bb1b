//! Builds a C file into a plug-in.

use std::ffi::OsString;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::process::{Command, Output, Stdio};

use crate::harness::results::{Error, RunInfo, join};

const HEADER: &str = include_str!("../../../include/needlemap.h");

/// In the library, this is followed by the flags that it was built with, and a NUL.
pub(super) const FLAGS_TAG: &str = "needlemap built this with: ";

const FLAGS: [&str; 13] = [
    "-O3",
    if cfg!(target_arch = "x86_64") {
        "-march=native"
    } else {
        "-mcpu=native"
    },
    "-shared",
    "-fPIC",
    // So that an edit to one function does not change the speed of the next.
    "-falign-functions=64",
    // Or no function of the file is inlined, and one named like the C library's is replaced by that.
    "-fno-semantic-interposition",
    // Published algorithms are older than these rules, or read bytes as words.
    "-std=gnu11",
    "-fgnu89-inline",
    "-fno-strict-aliasing",
    "-Wno-error=implicit-function-declaration",
    "-Wno-error=implicit-int",
    "-Wno-error=int-conversion",
    "-Wno-error=incompatible-pointer-types",
];

const LINKING: &[&str] = if cfg!(target_os = "macos") {
    &["-undefined", "dynamic_lookup"]
} else {
    // The file's own globals, too, must win over those of the C library.
    &["-Wl,-Bsymbolic", "-lm"]
};

/// Compiles `source` into the shared library `library` with `$CC`, or else `cc`. The compiler's
/// messages go to standard error. A `scalar` plug-in is declared so, and not vectorised.
pub fn compile_plugin(
    source: &Path,
    library: &Path,
    scalar: bool,
    more_flags: &[OsString],
) -> Result<(), Error> {
    let compiled = compile(source, library, scalar, more_flags, Stdio::inherit())?;
    let failure = || Error::InvalidOption(format!("could not build {}", source.display()));
    compiled.status.success().then_some(()).ok_or_else(failure)
}

/// Runs the compiler, and sends its `messages` where they are wanted.
pub(super) fn compile(
    source: &Path,
    library: &Path,
    scalar: bool,
    more_flags: &[OsString],
    messages: Stdio,
) -> Result<Output, Error> {
    let code = fs::read(source).map_err(Error::io("read", source))?;
    if library.canonicalize().ok() == source.canonicalize().ok() {
        let cause = format!("{} is the source: give another --output", library.display());
        return Err(Error::InvalidOption(cause));
    }
    let folder = source
        .parent()
        .filter(|it| !it.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let compiler = std::env::var("CC").unwrap_or_default();
    let mut words = compiler.split_whitespace();
    let compiler = words.next().unwrap_or("cc");
    let flags = words
        .chain(FLAGS)
        .chain(scalar.then_some("-fno-tree-vectorize"));
    let flags = Vec::from_iter(flags);
    let more = more_flags.iter().map(|flag| flag.to_string_lossy());
    let all_flags = join(flags.iter().map(|&flag| flag.into()).chain(more), " ");
    let stage = || {
        let scratch = tempfile::tempdir()?;
        let adapted = scratch.path().join("plugin.c");
        fs::write(
            scratch.path().join("needlemap.h"),
            HEADER.to_owned() + &record_of(&all_flags),
        )?;
        fs::write(&adapted, adapt(&code, source, folder, scalar))?;
        Ok((File::open(adapted)?, scratch))
    };
    let (adapted, scratch) = stage().map_err(Error::io("write to", &std::env::temp_dir()))?;

    let mut command = Command::new(compiler);
    command
        .args(flags)
        .arg("-I")
        .arg(scratch.path())
        .arg("-iquote")
        .arg(folder);
    command
        .args(["-x", "c", "-", "-x", "none", "-o"])
        .arg(library);
    command.args(more_flags).args(LINKING);
    let compiled = command.stdin(adapted).stderr(messages).output();
    compiled.map_err(Error::io("run the C compiler", Path::new(compiler)))
}

/// A hash of what decides the library that `source` gives: its code, the headers that it includes in
/// quotes, `$CC`, our flags and header, and the CPU.
pub(super) fn fingerprint(source: &Path) -> u64 {
    let mut hasher = DefaultHasher::new();
    (
        std::env::var_os("CC"),
        FLAGS,
        HEADER,
        RunInfo::current().cpu,
    )
        .hash(&mut hasher);
    let (mut pending, mut seen) = (vec![source.to_owned()], Vec::new());
    while let Some(path) = pending.pop() {
        let Some(real) = path.canonicalize().ok().filter(|it| !seen.contains(it)) else {
            continue;
        };
        let code = fs::read(&real).unwrap_or_default();
        code.hash(&mut hasher);
        seen.push(real);
        for header in code.split(|&byte| byte == b'\n').filter_map(included) {
            pending.extend([&path, source].map(|beside| beside.with_file_name("").join(header)));
        }
    }
    hasher.finish()
}

/// C code that leaves the `flags` in the library, however often it is included.
fn record_of(flags: &str) -> String {
    let tagged = FLAGS_TAG.bytes().chain(flags.bytes());
    let literal = join(tagged.map(|byte| format!("\\{byte:03o}")), "");
    format!(
        "#ifndef NEEDLEMAP_FLAGS\n#define NEEDLEMAP_FLAGS\n\
         __attribute__((used)) static const char needlemap_flags[] = \"{literal}\";\n#endif\n"
    )
}

/// The code with our header in place of SMART's `main.h`, and of its `define.h` if that is missing.
/// Every line keeps its number.
fn adapt(code: &[u8], source: &Path, folder: &Path, scalar: bool) -> Vec<u8> {
    let has_timing_marks = memchr::memmem::find(code, b"_SEARCHING").is_some();
    let (mut head, mut body) = (String::new(), Vec::new());
    let code = code.strip_prefix("\u{feff}".as_bytes()).unwrap_or(code);
    for line in code.split_inclusive(|&byte| byte == b'\n') {
        match included(line) {
            Some(path)
                if path.ends_with("include/main.h")
                    || path.ends_with("main.h") && has_timing_marks =>
            {
                body.push(b'\n')
            }
            Some(path) if path.ends_with("define.h") && !folder.join(path).exists() => {
                head += "#define NEEDLEMAP_SMART_NAMES\n";
                body.push(b'\n');
            }
            _ => body.extend(line),
        }
    }
    head += "#include <needlemap.h>\n";
    if scalar && memchr::memmem::find(code, b"needlemap_scalar").is_none() {
        head += "int needlemap_scalar = 1;\n";
    }
    let name = source
        .to_string_lossy()
        .replace('\\', "\\\\")
        .replace(['"', '\n'], "_");
    [format!("{head}#line 1 \"{name}\"\n").as_bytes(), &body].concat()
}

/// The file that a line `#include "file"` names.
fn included(line: &[u8]) -> Option<&Path> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    let directive = line.trim_ascii().strip_prefix(b"#")?.trim_ascii();
    let quoted = directive
        .strip_prefix(b"include")?
        .trim_ascii()
        .strip_prefix(b"\"")?;
    let name = quoted.split(|&byte| byte == b'"').next()?;
    str::from_utf8(name).ok().map(Path::new)
}
