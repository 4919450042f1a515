// A link's fragment holds a whole request, as compressed JSON. Browsers send no fragment to a server.

import { type Answer, type Request, defaultOptions } from "./protocol";

const PREFIX = "#input=";
/** A short link can unpack to gigabytes. This leaves room for any text that toxfmt takes. */
const MOST_BYTES = 32 << 20;

export async function toFragment(request: Request): Promise<string> {
  const packed = new Blob([JSON.stringify(request)]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** `undefined` if the fragment is not one of ours. Throws if it is, but is damaged. */
export async function fromFragment(fragment: string): Promise<Request | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
  const packed = new Blob([Uint8Array.from(binary, (char) => char.charCodeAt(0))]).stream();
  const unpacked = packed.pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(atMost(MOST_BYTES));
  const { mode, text, options } = fields(await new Response(unpacked).json());
  if ((mode !== "migrate" && mode !== "format") || typeof text !== "string") throw new Error("the link has no input");

  const given = fields(options);
  const request: Request = { mode, text, options: defaultOptions() };
  request.options.hasBuildFile = given.hasBuildFile !== false;
  request.options.toPyproject = given.toPyproject === true;
  request.options.force = given.force === true;
  if (typeof given.targetTox === "string" && /^\d{1,3}(\.\d{1,3}){1,2}$/.test(given.targetTox)) {
    request.options.targetTox = given.targetTox;
  }
  if (given.style === "tox-toml-fmt") request.options.style = given.style;
  if (Array.isArray(given.answers)) request.options.answers = given.answers.filter(isAnswer);
  return request;
}

function atMost(limit: number): TransformStream<Uint8Array, Uint8Array> {
  let size = 0;
  return new TransformStream({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > limit) controller.error(new Error("the link is too large"));
      else controller.enqueue(chunk);
    },
  });
}

function fields(value: unknown): Partial<Record<string, unknown>> {
  return typeof value === "object" && value !== null ? value : {};
}

function isAnswer(value: unknown): value is Answer {
  const { kind, subject, choice } = fields(value);
  return [kind, subject === null ? "" : subject, choice].every((field) => typeof field === "string");
}
