/** YAML and JSON with comments, read into plain values that remember where they stood. */
import {
  type Node as JsonNode,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  parseAllDocuments,
  type Document as YamlDocument,
} from 'yaml';
import { InputError } from './input-error.js';
import { looseKey, quoted } from './wording.js';

export type Path = readonly (string | number)[];

export interface Place {
  line: number;
  column: number;
}

export interface Document {
  value: unknown;
  /** Faults that left the rest readable, such as a key given twice. */
  faults: (Place & { message: string })[];
  /** Of the value at `path`, or of its key. Falls back on the nearest enclosing value. */
  locate(path: Path, part?: 'key'): Place;
}

interface Located {
  at: number;
  keyAt?: number;
  children?: Map<string, Located>;
}

const MAX_VALUES = 200_000;
const MAX_DEPTH = 64;
const TOO_DEEP = `expected at most ${MAX_DEPTH} levels of nesting or aliases (the limit), got more`;
/** Their values are text even if they look like numbers, so `name: 1.10` keeps its zero. */
const TEXT_KEYS = ['name', 'path'];
/** Python's words for numbers that JSON lacks, outside strings. */
const NOT_FINITE = /"(?:[^"\\\n]|\\.)*"?|\b(NaN|Infinity)\b/g;

class Reader {
  readonly faults: Document['faults'] = [];
  private readonly lineStarts = [0];
  private values = 0;

  constructor(
    private readonly text: string,
    private readonly file: string,
    private readonly firstLine: number,
  ) {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1))
      this.lineStarts.push(at + 1);
  }

  place(offset: number): Place {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { line: this.firstLine + low, column: offset - this.lineStarts[low] + 1 };
  }

  refuse(faults: { offset: number; message: string }[]): never {
    const lines = faults.slice(0, 10).map(({ offset, message }) => {
      const { line, column } = this.place(offset);
      return `${this.file}:${line}:${column}: ${message}`;
    });
    throw new InputError(lines.join('\n'));
  }

  fromJson(node: JsonNode, here: Located, depth: number): unknown {
    this.count(here, depth);
    if (node.type === 'number')
      return Number(this.text.slice(node.offset, node.offset + node.length));
    if (node.type !== 'object' && node.type !== 'array') return node.value;
    const children = node.children ?? [];
    if (node.type === 'array') {
      return children.map((child, i) =>
        this.fromJson(child, this.child(here, `${i}`, child.offset), depth + 1),
      );
    }
    const entries = children.map(({ children: pair }) => {
      const [key, value] = pair!;
      const name = key.value as string;
      return [
        name,
        this.fromJson(value, this.child(here, name, value.offset, key.offset), depth + 1),
      ];
    });
    return Object.fromEntries(entries);
  }

  fromYaml(node: unknown, document: YamlDocument, here: Located, depth: number): unknown {
    this.count(here, depth);
    if (isAlias(node))
      return this.fromYaml(this.resolve(node, document, here), document, here, depth + 1);
    if (isScalar(node)) return node.value;
    const offset = (item: unknown): number =>
      (item as { range?: number[] } | null)?.range?.[0] ?? here.at;
    if (isSeq(node)) {
      return node.items.map((item, i) =>
        this.fromYaml(item, document, this.child(here, `${i}`, offset(item)), depth + 1),
      );
    }
    if (!isMap(node)) return null;
    const merged: [string, unknown][] = [];
    const own: [string, unknown][] = [];
    for (const { key, value } of node.items) {
      const name = isScalar(key) ? (key.source ?? String(key.value)) : String(key);
      const child = this.child(here, name, offset(value ?? key), offset(key));
      const isText =
        TEXT_KEYS.includes(looseKey(name)) && isScalar(value) && typeof value.value === 'number';
      const read = isText ? value.source : this.fromYaml(value, document, child, depth + 1);
      if (name !== '<<') own.push([name, read]);
      else for (const source of [read].flat()) merged.unshift(...Object.entries(source ?? {}));
    }
    return Object.fromEntries([...merged, ...own]);
  }

  private readonly targets = new Map<unknown, unknown>();

  /** Finding an anchor walks the whole document, so it is done once for each alias. */
  private resolve(
    alias: { source: string; resolve(document: YamlDocument): unknown },
    document: YamlDocument,
    here: Located,
  ): unknown {
    if (!this.targets.has(alias)) {
      this.targets.set(alias, alias.resolve(document));
      if (this.targets.size > 200)
        this.refuse([
          { offset: here.at, message: 'expected at most 200 aliases (the limit), got more' },
        ]);
    }
    const message = `expected an anchor before the alias, got none named ${quoted(alias.source)}`;
    return this.targets.get(alias) ?? this.refuse([{ offset: here.at, message }]);
  }

  private count({ at }: Located, depth: number): void {
    if (++this.values > MAX_VALUES) {
      this.refuse([
        {
          offset: at,
          message: `expected at most ${MAX_VALUES} values with aliases expanded (the limit), got more`,
        },
      ]);
    }
    if (depth > MAX_DEPTH) {
      this.refuse([
        {
          offset: at,
          message: TOO_DEEP,
        },
      ]);
    }
  }

  private child(parent: Located, key: string, at: number, keyAt?: number): Located {
    const children = (parent.children ??= new Map<string, Located>());
    const name = keyAt === undefined ? key : looseKey(key);
    const earlier = children.get(name);
    if (earlier) {
      const message = `expected each key once, got a duplicate of ${quoted(key)} (first on line ${this.place(earlier.keyAt!).line})`;
      this.faults.push({ ...this.place(keyAt!), message });
    }
    const child = { at, keyAt };
    children.set(name, child);
    return child;
  }

  finish(value: unknown, root: Located): Document {
    const locate: Document['locate'] = (path, part) => {
      let node = root;
      for (const key of path) {
        const child = node.children?.get(looseKey(`${key}`));
        // A key that the user left out, such as the `list` around a bare list, is passed over.
        if (child) node = child;
      }
      return this.place((part && node.keyAt) ?? node.at);
    };
    return { value, faults: this.faults, locate };
  }
}

/** Deep nesting overflows the parsers' stacks before any limit of ours is reached. */
function guardingDepth<T>(file: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(`${file}: ${TOO_DEEP}`);
  }
}

function describeJsonError(
  { error, offset }: ParseError,
  text: string,
): { offset: number; message: string } {
  const fault = printParseErrorCode(error)
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase();
  const got =
    offset < text.length ? quoted(text.slice(offset, offset + 20).split('\n')[0]) : 'the end';
  return { offset, message: `expected JSON, got ${got} (${fault})` };
}

/** @param firstLine The line of the file on which `text` starts. */
export function readJson(text: string, file: string, firstLine = 1): Document {
  const reader = new Reader(text, file, firstLine);
  const errors: ParseError[] = [];
  // The parser gets digits in their place, and the reader takes each number from the text.
  const masked = text.replace(NOT_FINITE, (all, word?: string) =>
    word ? '1'.repeat(word.length) : all,
  );
  const tree = guardingDepth(file, () => parseTree(masked, errors, { allowTrailingComma: true }));
  if (errors.length > 0 || !tree) reader.refuse([describeJsonError(errors[0], text)]);
  const root = { at: tree!.offset };
  return reader.finish(reader.fromJson(tree!, root, 0), root);
}

export function readYaml(text: string, file: string): Document {
  const reader = new Reader(text, file, 1);
  const options = { uniqueKeys: false, prettyErrors: false, schema: 'core' };
  const documents = guardingDepth(file, () => parseAllDocuments(text, options));
  const faults = documents.flatMap(({ errors, warnings }) => [...errors, ...warnings]);
  if (faults.length > 0) {
    const deep = faults.find(({ code }) => code === 'RESOURCE_EXHAUSTION');
    if (deep) reader.refuse([{ offset: deep.pos[0], message: TOO_DEEP }]);
    const tab = text.search(/^ *\t+ *[^\s#]/m);
    if (tab >= 0)
      reader.refuse([{ offset: tab, message: 'expected spaces to indent YAML, got a tab' }]);
    reader.refuse(
      faults.map(({ pos, message }) => ({
        offset: pos[0],
        message: `expected YAML: ${message.split('\n')[0]}`,
      })),
    );
  }
  const [document, second] = documents.filter(
    ({ contents }) => contents && !(isScalar(contents) && contents.value === null),
  );
  if (second)
    reader.refuse([
      { offset: second.range[0], message: 'expected one YAML document, got a second' },
    ]);
  const root = { at: document?.range[0] ?? 0 };
  return reader.finish(
    document ? reader.fromYaml(document.contents, document, root, 0) : null,
    root,
  );
}

/** JSON if it starts like JSON and parses as such, or is named so and starts like it. */
export function readDocument(pasted: string, file: string): Document {
  // Text copied from a web page brings no-break spaces and code fences.
  const text = pasted.replaceAll('\u00a0', ' ').replace(/^```\w*$/gm, '');
  if (/^\s*(\{|\/[/*])/.test(text)) {
    try {
      return readJson(text, file);
    } catch (error) {
      if (/\.jsonc?$/i.test(file) || /^\s*\//.test(text)) throw error;
    }
  }
  return readYaml(text, file);
}
