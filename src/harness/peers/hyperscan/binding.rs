//! The part of libhs that searches for a set of literals.

use std::ffi::{CStr, c_char, c_int, c_uint, c_ulonglong, c_void};
use std::ptr::{null, null_mut};

const SUCCESS: c_int = 0;
const MODE_BLOCK: c_uint = 1;
const SCAN_TERMINATED: c_int = -3;

type MatchHandler =
    unsafe extern "C" fn(c_uint, c_ulonglong, c_ulonglong, c_uint, *mut c_void) -> c_int;

#[link(name = "hs")]
unsafe extern "C" {
    fn hs_version() -> *const c_char;
    fn hs_compile_lit_multi(
        literals: *const *const c_char,
        flags: *const c_uint,
        ids: *const c_uint,
        lens: *const usize,
        count: c_uint,
        mode: c_uint,
        platform: *const c_void,
        database: *mut *mut c_void,
        error: *mut *mut c_void,
    ) -> c_int;
    fn hs_alloc_scratch(database: *const c_void, scratch: *mut *mut c_void) -> c_int;
    fn hs_scan(
        database: *const c_void,
        text: *const c_char,
        len: c_uint,
        flags: c_uint,
        scratch: *mut c_void,
        on_match: MatchHandler,
        context: *mut c_void,
    ) -> c_int;
    fn hs_database_size(database: *const c_void, size: *mut usize) -> c_int;
    fn hs_scratch_size(scratch: *const c_void, size: *mut usize) -> c_int;
    fn hs_free_compile_error(error: *mut c_void) -> c_int;
    fn hs_free_database(database: *mut c_void) -> c_int;
    fn hs_free_scratch(scratch: *mut c_void) -> c_int;
}

pub(super) fn version() -> String {
    // SAFETY: Hyperscan returns a static, NUL-terminated string.
    let version = unsafe { CStr::from_ptr(hs_version()) }.to_string_lossy();
    // A build date follows the number.
    version.split(' ').next().unwrap_or_default().to_owned()
}

/// A database compiled for this CPU, and the scratch space for scanning with it.
pub(super) struct CompiledSet {
    database: *mut c_void,
    scratch: *mut c_void,
}

impl CompiledSet {
    /// `None` if Hyperscan refuses the patterns, for their length or number, or this CPU.
    pub(super) fn compile(patterns: &[&[u8]]) -> Option<Self> {
        let count = c_uint::try_from(patterns.len()).ok()?;
        // The lengths are explicit, yet some releases also read each literal as a C string.
        let terminated: Vec<_> = patterns.iter().map(|p| [p, &[0][..]].concat()).collect();
        let literals: Vec<_> = terminated.iter().map(|p| p.as_ptr().cast()).collect();
        let lens: Vec<_> = patterns.iter().map(|p| p.len()).collect();
        let ids: Vec<_> = (0..count).collect();
        let flags = vec![0; patterns.len()];
        let mut compiled = Self {
            database: null_mut(),
            scratch: null_mut(),
        };
        let mut error = null_mut();
        // SAFETY: the four arrays have `count` elements and outlive the call; a null platform
        // means this CPU. The error is freed once, and only a compiled database gets scratch.
        unsafe {
            let status = hs_compile_lit_multi(
                literals.as_ptr(),
                flags.as_ptr(),
                ids.as_ptr(),
                lens.as_ptr(),
                count,
                MODE_BLOCK,
                null(),
                &mut compiled.database,
                &mut error,
            );
            if status != SUCCESS {
                hs_free_compile_error(error);
                return None;
            }
            let status = hs_alloc_scratch(compiled.database, &mut compiled.scratch);
            (status == SUCCESS).then_some(compiled)
        }
    }

    /// Calls `on_match` with the pattern's index and the end offset of every match in `text`,
    /// until it returns true. Hyperscan takes the text's length in 32 bits.
    pub(super) fn scan<F: FnMut(usize, usize) -> bool>(&mut self, text: &[u8], mut on_match: F) {
        let len = c_uint::try_from(text.len()).expect("the harness's texts have at most 2 GiB");
        // SAFETY: the scratch space was made for this database, and `&mut self` keeps it to one
        // scan. The context is the `F` that `forward::<F>` expects, and outlives the call.
        let status = unsafe {
            hs_scan(
                self.database,
                text.as_ptr().cast(),
                len,
                0,
                self.scratch,
                forward::<F>,
                (&raw mut on_match).cast(),
            )
        };
        assert!(
            matches!(status, SUCCESS | SCAN_TERMINATED),
            "hs_scan fails only on invalid arguments"
        );
    }

    pub(super) fn memory_bytes(&self) -> usize {
        let (mut database, mut scratch) = (0, 0);
        // SAFETY: both handles are valid while `self` lives.
        unsafe {
            hs_database_size(self.database, &mut database);
            hs_scratch_size(self.scratch, &mut scratch);
        }
        database + scratch
    }
}

impl Drop for CompiledSet {
    fn drop(&mut self) {
        // SAFETY: each handle is either null, which is allowed, or owned by `self` alone.
        unsafe {
            hs_free_scratch(self.scratch);
            hs_free_database(self.database);
        }
    }
}

/// # Safety
///
/// `context` points to an `F` that nothing else is using.
unsafe extern "C" fn forward<F: FnMut(usize, usize) -> bool>(
    id: c_uint,
    _start: c_ulonglong,
    end: c_ulonglong,
    _flags: c_uint,
    context: *mut c_void,
) -> c_int {
    // SAFETY: the caller promises it.
    let on_match = unsafe { &mut *context.cast::<F>() };
    on_match(id as usize, end as usize).into()
}
