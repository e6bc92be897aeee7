/**
 * Markdown as React elements. No text is ever read as HTML, and no element here fetches anything:
 * raw HTML stays text, and an image is a link to it.
 */
import { Lexer, type MarkedToken, type Token, type Tokens } from 'marked';
import { createElement, Fragment, type ReactNode } from 'react';

const safeSchemes = ['http:', 'https:', 'mailto:', 'tel:'];

/** Only the name or number of one character reaches the parser, whose documents are inert besides. */
const decoded = (text: string): string =>
  text.replace(
    /&#?\w+;/g,
    (name) => new DOMParser().parseFromString(`<p>${name}`, 'text/html').body.textContent,
  );

function linkTo(address: string, title: string | null | undefined, content: ReactNode): ReactNode {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !safeSchemes.includes(url.protocol)) return content;
  return (
    <a href={url.href} title={title ? decoded(title) : undefined} target="_blank" rel="noopener noreferrer">
      {content}
    </a>
  );
}

class Drawing {
  /** The depths of the headings above, so that levels go on from the page's own without a gap. */
  #depths: number[] = [];
  #isInLink = false;

  all(tokens: readonly Token[]): ReactNode {
    return tokens.map((token, index) => <Fragment key={index}>{this.#one(token as MarkedToken)}</Fragment>);
  }

  #one(token: MarkedToken): ReactNode {
    switch (token.type) {
      case 'space':
      case 'def':
        return null;
      case 'text':
        return token.tokens ? this.all(token.tokens) : decoded(token.text);
      case 'escape':
        return token.text;
      case 'paragraph':
        return <p dir="auto">{this.all(token.tokens)}</p>;
      case 'strong':
      case 'em':
      case 'del':
      case 'blockquote':
        return createElement(token.type, null, this.all(token.tokens));
      case 'br':
      case 'hr':
        return createElement(token.type);
      case 'codespan':
        return <code>{token.text}</code>;
      case 'code':
        return <pre dir="ltr">{token.text}</pre>;
      case 'checkbox':
        return token.checked ? '☑ ' : '☐ ';
      case 'heading':
        return this.#heading(token);
      case 'list':
        return this.#list(token);
      case 'table':
        return this.#table(token);
      case 'link':
      case 'image':
        return this.#link(token);
      default:
        return 'block' in token && token.block ? <pre dir="ltr">{token.raw.trimEnd()}</pre> : token.raw;
    }
  }

  #heading({ depth, tokens }: Tokens.Heading): ReactNode {
    this.#depths = [...this.#depths.filter((above) => above < depth), depth];
    const level = Math.min(this.#depths.length + 1, 6);
    return createElement(`h${level}`, { dir: 'auto' }, this.all(tokens));
  }

  #list({ ordered, start, items }: Tokens.List): ReactNode {
    const content = items.map(({ tokens }, index) => <li key={index}>{this.all(tokens)}</li>);
    return ordered ? <ol start={Number(start)}>{content}</ol> : <ul>{content}</ul>;
  }

  #table({ header, rows }: Tokens.Table): ReactNode {
    const cells = (tag: string, row: Tokens.TableCell[]): ReactNode =>
      row.map(({ align, tokens }, key) =>
        createElement(tag, { key, style: { textAlign: align ?? undefined } }, this.all(tokens)),
      );
    return (
      <table>
        <thead>
          <tr>{cells('th', header)}</tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>{cells('td', row)}</tr>
          ))}
        </tbody>
      </table>
    );
  }

  #link(token: Tokens.Link | Tokens.Image): ReactNode {
    if ('autolink' in token && token.autolink && !this.#isInLink)
      return linkTo(token.href, undefined, token.text);
    const isNested = this.#isInLink;
    this.#isInLink = true;
    const content = token.text ? this.all(token.tokens) : token.href;
    this.#isInLink = isNested;
    return isNested ? content : linkTo(decoded(token.href), token.title, content);
  }
}

/** Undefined for a text that cannot be parsed, such as one that is nested thousands of times. */
export function markdownNodes(text: string): ReactNode {
  try {
    return new Drawing().all(new Lexer({ gfm: true }).lex(text));
  } catch {
    return undefined;
  }
}
