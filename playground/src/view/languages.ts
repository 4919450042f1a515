// Highlighting for tox's INI and for TOML. Neither has to understand the text: toxfmt does that.

import { StreamLanguage, type StringStream } from "@codemirror/language";

function iniToken(stream: StringStream): string | null {
  const isLineStart = stream.sol();
  if (isLineStart && stream.match(/^\[.*\]/)) return "heading";
  if (isLineStart && stream.match(/^[^\s#;=:][^=:]*?(?=\s*[=:])/)) return "propertyName";
  const followsSpace = stream.eatSpace();
  if (stream.match(isLineStart ? /^[#;].*/ : followsSpace ? /^#.*/ : /^# .*/)) return "comment";
  if (isLineStart && stream.match(/^[\w!.,{}-]+:(?=\s|$)/)) return "keyword";
  if (stream.match(/^\{[^{}]*\}/)) return "variableName";
  if (!stream.match(/^[\w.-]+/)) stream.next();
  return null;
}

interface TomlState {
  /** The quotes that will close the string at hand. */
  quotes: string;
  depth: number;
}

function tomlString(stream: StringStream, state: TomlState): string {
  if (stream.match(/^\{[^{}"']*\}/)) return "variableName";
  if (stream.match(state.quotes)) state.quotes = "";
  else if (!stream.match(/^[^"'\\{]+/) && stream.next() === "\\" && state.quotes.startsWith('"')) stream.next();
  return "string";
}

function tomlToken(stream: StringStream, state: TomlState): string | null {
  if (stream.sol() && state.quotes.length === 1) state.quotes = "";
  if (state.quotes) return tomlString(stream, state);
  if (state.depth === 0 && stream.sol() && stream.match(/^\s*\[[^#]*\]/)) return "heading";
  if (stream.eatSpace()) return null;
  if (stream.match(/^#.*/)) return "comment";
  if (stream.match(/^(?:[\w-]+|"[^"]*"|'[^']*')(?=\s*=|\.[A-Za-z_"'])/)) return "propertyName";
  if (stream.match(/^(?:true|false|[+-]?\d[\w.:+-]*)/)) return "atom";
  if (stream.match(/^(?:"""|'''|"|')/)) {
    state.quotes = stream.current();
    return "string";
  }
  if (stream.match(/^[[{]/)) state.depth += 1;
  else if (stream.match(/^[\]}]/)) state.depth = Math.max(0, state.depth - 1);
  else if (!stream.match(/^[\w-]+/)) stream.next();
  return null;
}

export const ini = StreamLanguage.define({ token: iniToken, languageData: { commentTokens: { line: "#" } } });

export const toml = StreamLanguage.define<TomlState>({
  startState: () => ({ quotes: "", depth: 0 }),
  token: tomlToken,
  languageData: { commentTokens: { line: "#" } },
});
