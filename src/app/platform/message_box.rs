//! A question with the buttons Yes and No.

/// Shows a message box. `None` if the system shows none.
///
/// It loads `user32.dll` only now. If lrx were linked to it, every run would have to connect to a desktop first, which
/// slows a batch down and can fail.
#[cfg(windows)]
#[expect(unsafe_code, reason = "no safe call loads a system library late")]
pub fn ask_with_buttons(text: &str) -> Option<bool> {
    use std::ffi::c_void;
    use std::mem::ManuallyDrop;

    use libloading::os::windows::{LOAD_LIBRARY_SEARCH_SYSTEM32, Library};

    type MessageBoxW = unsafe extern "system" fn(*mut c_void, *const u16, *const u16, u32) -> i32;
    const MB_YESNO: u32 = 0x4;
    const MB_ICONQUESTION: u32 = 0x20;
    const MB_DEFBUTTON2: u32 = 0x100;
    const MB_SETFOREGROUND: u32 = 0x1_0000;
    const MB_TOPMOST: u32 = 0x4_0000;
    const FAILED: i32 = 0;
    const IDYES: i32 = 6;

    let with_nul = |text: &str| -> Vec<u16> { text.encode_utf16().chain([0]).collect() };
    let text = with_nul(text);
    let title = with_nul("lrx");
    let style = MB_YESNO | MB_ICONQUESTION | MB_DEFBUTTON2 | MB_SETFOREGROUND | MB_TOPMOST;
    // SAFETY: The library comes from the system's folder alone, and is never unloaded. The function has the type that
    // Windows documents for it, and allows a null owner. Both strings end with a NUL, and outlive the call.
    let answer = unsafe {
        let user32 = ManuallyDrop::new(Library::load_with_flags("user32.dll", LOAD_LIBRARY_SEARCH_SYSTEM32).ok()?);
        let message_box = user32.get::<MessageBoxW>(b"MessageBoxW\0").ok()?;
        message_box(std::ptr::null_mut(), text.as_ptr(), title.as_ptr(), style)
    };
    (answer != FAILED).then_some(answer == IDYES)
}

#[cfg(unix)]
pub fn ask_with_buttons(_text: &str) -> Option<bool> {
    None
}
