// The module that wasm-bindgen writes for `../src/browser.rs`.

declare module "garterc" {
  export function initSync(options: { module: WebAssembly.Module }): { memory: WebAssembly.Memory };
  export function ask(question: string): string;
}
