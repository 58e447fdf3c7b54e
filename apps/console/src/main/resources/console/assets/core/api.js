import { withQuery } from "./address.js";
import { setClock } from "./clock.js";
import { session } from "./session.js";

export class ApiError extends Error {
  /** The status is 0 when no answer came. */
  constructor(status, message) {
    super(message);
    this.status = status;
  }

  static unreachable() {
    return new ApiError(0, "The server cannot be reached.");
  }

  /** Whether asking again may help. */
  get isPassing() {
    return this.status === 0 || this.status >= 500;
  }
}

/** Options are `signal`, a `reviver` for the JSON, and an error status to `tolerate`. */
export const get = (url, options) => send("GET", url, undefined, options);

/** Takes the options of `get`, more `headers`, and a `text` to send in place of a JSON body. */
export async function send(method, url, body, options = {}) {
  let response, text;
  try {
    response = await fetch(url, {
      method,
      headers:
        method === "GET" ? {} : { "Content-Type": "application/json", "X-CSRF-Token": session.csrf, ...options.headers },
      body: options.text ?? (body && JSON.stringify(body)),
      signal: options.signal,
    });
    setClock(response.headers.get("Date"));
    if (options.asFile && response.ok) return await response.blob();
    text = await response.text();
  } catch {
    throw ApiError.unreachable();
  }
  return read(response.status, text, options);
}

/** Gives the whole answer as a Blob, or throws. */
export const sendForFile = (method, url, body) => send(method, url, body, { asFile: true });

/** Sends a file, and reports the share that has gone, which fetch cannot do. */
export async function upload(url, file, onProgress) {
  const request = new XMLHttpRequest();
  request.open("PUT", url);
  request.setRequestHeader("Content-Type", "application/octet-stream");
  request.setRequestHeader("X-CSRF-Token", session.csrf);
  request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.send(file);
  });
  if (request.status === 0) throw ApiError.unreachable();
  return read(request.status, request.responseText, {});
}

function read(status, text, { reviver, tolerate }) {
  if (status === 401) location.assign(withQuery("/login", { next: location.pathname + location.search }));
  if (status >= 400 && status !== tolerate) throw new ApiError(status, detail(status, text));
  return text ? JSON.parse(text, reviver) : null;
}

function detail(status, text) {
  try {
    const { detail } = JSON.parse(text);
    return Array.isArray(detail) ? detail.map((fault) => fault.msg).join("; ") : detail;
  } catch {
    // A proxy in front of the server answers with a page of its own.
    return `The server answered ${status}.`;
  }
}
