// Renders the README and docs/ into dist/docs, so that the page can link to them wherever it is served.

import { copyFileSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";

import { Marked, type Tokens } from "marked";

/** Where a link between Markdown files leads in dist/docs. `undefined` for a file that is not published. */
function published(href: string, pages: string[]): string | undefined {
  if (/^(https?:|#)/.test(href)) return href;
  const [path = "", fragment] = href.replace(/^(docs|\.\.)\//, "").split("#");
  if (path !== "README.md" && !pages.includes(path)) return undefined;
  return path.replace("README.md", "index.html").replace(/\.md$/, ".html") + (fragment ? `#${fragment}` : "");
}

/** As GitHub makes it, since the pages' links are written for there. */
function anchor(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");
}

export function publishDocs(styleSheet: string): void {
  const pages = readdirSync("../docs").filter((name) => /\.(md|png)$/.test(name));
  const marked = new Marked({
    walkTokens(token) {
      if (token.type !== "link" && token.type !== "image") return;
      const link = token as Tokens.Link;
      const href = published(link.href, pages);
      Object.assign(link, href === undefined ? { type: "text" } : { href });
    },
    renderer: {
      heading({ depth, text, tokens }) {
        return `<h${String(depth)} id="${anchor(text)}">${this.parser.parseInline(tokens)}</h${String(depth)}>\n`;
      },
    },
  });
  const template = readFileSync("static/docs.html", "utf8").replace("{{style}}", `../${styleSheet}`);
  const render = (source: string, name: string) => {
    const html = marked.parse(readFileSync(source, "utf8"), { async: false });
    writeFileSync(
      `dist/docs/${name}`,
      template.replace("{{content}}", () => html),
    );
  };

  mkdirSync("dist/docs");
  render("../README.md", "index.html");
  for (const name of pages) {
    if (name.endsWith(".md")) render(`../docs/${name}`, name.replace(/md$/, "html"));
    else copyFileSync(`../docs/${name}`, `dist/docs/${name}`);
  }
}
