//! What the WebAssembly module exports, and what it asks of the worker that it runs in.

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(js_namespace = garterc)]
extern "C" {
    fn print(bytes: &[u8]);
    /// A panic cannot be caught here: the module stops as soon as this returns.
    fn panicked(message: &str);
}

/// See [`crate::answer`].
#[wasm_bindgen]
pub fn ask(question: &str) -> String {
    std::panic::set_hook(Box::new(|info| panicked(&info.to_string())));
    crate::answer(question, &print)
}
