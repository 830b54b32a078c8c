const compiled = new Map<string, WebAssembly.Module>();

function compile(base64: string): WebAssembly.Module {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

/** Starts a fresh instance of a kernel that the build embedded as base64, and returns its exports. */
export function instantiate<Exports>(base64: string): Exports & { memory: WebAssembly.Memory } {
  if (!compiled.has(base64)) compiled.set(base64, compile(base64));
  try {
    const { exports } = new WebAssembly.Instance(compiled.get(base64)!);
    return exports as Exports & { memory: WebAssembly.Memory };
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new Error(
      'no room for WebAssembly memory. Under a limit such as ulimit -v, start Node with --disable-wasm-trap-handler',
      { cause },
    );
  }
}
