// Starts Pyodide, has micropip install the asymerr wheel, and passes requests to it.

/** This script is at assets/HASH/python.js. */
const SITE = new URL("../../", location.href);

const urlOf = (/** @type {Asset} */ asset) => new URL(asset.url, SITE).href;
const nameOf = (/** @type {Asset} */ asset) => asset.url.slice(asset.url.lastIndexOf("/") + 1);
const lastLine = (/** @type {unknown} */ error) =>
  (error instanceof Error ? error.message : String(error)).trim().split("\n").at(-1) || "an unknown error";

const realFetch = self.fetch.bind(self);

/** @param {Asset} asset */
async function request(asset) {
  const response = await realFetch(urlOf(asset)).catch(() => {
    throw new Error(`${nameOf(asset)} could not be downloaded; check the connection`);
  });
  if (response.status === 404) throw new Error(`${nameOf(asset)} is no longer on the server; reload the page`);
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${nameOf(asset)}`);
  return response;
}

/**
 * @param {Asset} asset
 * @param {Response} response
 * @param {(count: number) => void} onBytes
 */
async function readAll(asset, response, onBytes) {
  const bytes = new Uint8Array(asset.size);
  let filled = 0;
  try {
    const reader = /** @type {ReadableStream<Uint8Array>} */ (response.body).getReader();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      bytes.set(chunk.value, filled);
      filled += chunk.value.length;
      onBytes(chunk.value.length);
    }
  } catch {
    filled = -1;
  }
  if (filled !== asset.size) throw new Error(`the download of ${nameOf(asset)} was cut short`);
  return bytes;
}

/**
 * @param {Asset} asset
 * @param {(count: number) => void} [onBytes]
 */
async function download(asset, onBytes = () => postMessage({ alive: true })) {
  return readAll(asset, await request(asset), onBytes);
}

/** @param {Asset} asset */
const importAsset = (asset) =>
  import(urlOf(asset)).catch(() => {
    throw new Error(`${nameOf(asset)} could not be downloaded; check the connection`);
  });

/** Starts every download at once, and hands the runtime's own to Pyodide when it asks for them. */
async function loadRuntime() {
  const total = [BUILD.wasm, BUILD.core, BUILD.micropip, BUILD.wheel].reduce((sum, { size }) => sum + size, 0);
  let loaded = 0;
  const count = (/** @type {number} */ bytes) => {
    loaded += bytes;
    postMessage({ loading: loaded / total });
  };
  const wasm = request(BUILD.wasm);
  const wasmCounted = wasm.then((response) => readAll(BUILD.wasm, response.clone(), count));
  const [core, micropip, wheel] = [BUILD.core, BUILD.micropip, BUILD.wheel].map((asset) => download(asset, count));
  self.fetch = async (url, options) => {
    if (String(url) === urlOf(BUILD.core)) return new Response(await core);
    if (String(url) !== urlOf(BUILD.wasm)) return realFetch(url, options);
    const response = await wasm;
    const type = "application/wasm";
    // The original response lets the browser cache its compiled code, but only with the right type.
    return response.headers.get("Content-Type") === type
      ? response
      : new Response(response.body, { headers: { "Content-Type": type } });
  };
  // Pyodide only logs a failure to compile its WebAssembly, and then waits for ever.
  const uncompiled = new Promise((_, reject) => {
    const instantiate = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = (source, imports) => {
      const instance = instantiate(source, imports);
      instance.catch((error) => wasmCounted.then(() => reject(error), reject));
      return instance;
    };
  });
  const started = Promise.all([importAsset(BUILD.loader), importAsset(BUILD.glue)]).then(([loader, glue]) =>
    /** @type {typeof import("pyodide")} */ (loader).loadPyodide({
      indexURL: new URL(".", urlOf(BUILD.wasm)).href,
      stdLibURL: urlOf(BUILD.core),
      packageBaseUrl: SITE.href,
      lockFileContents: { info: BUILD.lockInfo, packages: {} },
      createPyodideModule: glue.default,
    }),
  );
  const all = Promise.all([started, micropip, wheel, wasmCounted, core]);
  await Promise.race([all, uncompiled]);
  return all;
}

async function start() {
  const [pyodide, micropipZip, ownWheel] = await loadRuntime();
  pyodide.FS.writeFile("/lib/micropip.zip", micropipZip);
  const sys = pyodide.pyimport("sys");
  sys.path.append("/lib/micropip.zip");
  const micropip = pyodide.pyimport("micropip");

  /** @type {(asset: Asset, bytes: Uint8Array) => Promise<void>} */
  const install = async (asset, bytes) => {
    const path = `/tmp/${nameOf(asset)}`;
    pyodide.FS.writeFile(path, bytes);
    await micropip.install.callKwargs(`emfs:${path}`, { deps: false });
  };
  await install(BUILD.wheel, ownWheel);
  const handle = pyodide.pyimport("asymerr._page").handle;

  /** @type {Set<string>} */
  const provided = new Set();

  /**
   * Install a missing module. Whatever it is, it may import anything, so the whole standard library comes too.
   * @param {string} module
   */
  async function provide(module) {
    if (provided.has(module)) throw new Error(`this site lacks the Python module ${module}`);
    const wheels = BUILD.extras[module] ?? [];
    const [library, ...contents] = await Promise.all([
      provided.size ? null : download(BUILD.library),
      ...wheels.map((wheel) => download(wheel)),
    ]);
    if (library) {
      pyodide.FS.writeFile(pyodide.runPython("import sys; next(p for p in sys.path if p.endswith('.zip'))"), library);
      pyodide.pyimport("importlib").invalidate_caches();
    }
    for (const [at, wheel] of wheels.entries()) await install(wheel, contents[at]);
    provided.add(module);
  }

  /** @param {string} request */
  async function answer(request) {
    for (;;) {
      /** @type {string} */
      const reply = handle(request);
      if (!reply.startsWith('{"needs"')) return reply;
      await provide(JSON.parse(reply).needs);
    }
  }

  self.onmessage = async ({ data }) => {
    postMessage({ alive: true });
    try {
      postMessage({ reply: await answer(data) });
    } catch (error) {
      console.error(error);
      const fatal = error instanceof WebAssembly.RuntimeError || /fatal/i.test(lastLine(error));
      postMessage(fatal ? { fatal: lastLine(error) } : { fault: `That could not be done: ${lastLine(error)}.` });
    }
  };
  postMessage({ ready: true });
}

start().catch((error) => postMessage({ fatal: lastLine(error) }));
