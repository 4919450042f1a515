// What the page and the WebAssembly tell each other. ../wasm/src has the same types.

export type Mode = "migrate" | "format";

export interface Answer {
  kind: string;
  /** `null` answers every question of the kind. */
  subject: string | null;
  choice: string;
}

export interface Options {
  hasBuildFile: boolean;
  toPyproject: boolean;
  /** A release, or `latest`. */
  targetTox: string;
  force: boolean;
  answers: Answer[];
  style: string;
}

export interface Request {
  mode: Mode;
  text: string;
  options: Options;
}

/** UTF-16 units of the input. */
export interface Span {
  start: number;
  end: number;
}

export interface Fix {
  title: string;
  isSafe: boolean;
  edits: [Span, string][];
}

/** The change of the page's controls that a remedy advises. */
export type Action =
  | { type: "force" }
  | { type: "targetTox"; release: string }
  | { type: "toToxToml" }
  | ({ type: "answer" } & Answer)
  | { type: "mode"; mode: Mode };

export interface Message {
  level: "error" | "review" | "warning" | "info";
  code: string;
  text: string;
  remedy: string;
  span: Span | null;
  fix: Fix | null;
  action: Action | null;
}

export interface Question {
  kind: string;
  subject: string;
  why: string;
  /** The first is the default. */
  choices: [name: string, description: string][];
  takesText: boolean;
  answer: string | null;
  span: Span | null;
}

export interface OutputFile {
  name: string;
  text: string;
  /** Whether the text is to be added to a file of that name, which the page has not seen. */
  isPart: boolean;
}

export interface Report {
  /** tox's own file comes first. Empty if the input is refused. */
  files: OutputFile[];
  otherChanges: string[];
  minTox: string | null;
  messages: Message[];
  questions: Question[];
  leftOut: number;
}

/** The worker gets the module first, and then requests. */
export type ToWorker = WebAssembly.Module | Request;
export type FromWorker = { report: Report } | { crash: string };

export function defaultOptions(): Options {
  return { hasBuildFile: true, toPyproject: false, targetTox: "latest", force: false, answers: [], style: "default" };
}

export function emptyReport(): Report {
  return { files: [], otherChanges: [], minTox: null, messages: [], questions: [], leftOut: 0 };
}

export function refusal(text: string, remedy: string): Report {
  return {
    ...emptyReport(),
    messages: [{ level: "error", code: "", text, remedy, span: null, fix: null, action: null }],
  };
}
