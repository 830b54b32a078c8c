import type { Complex } from '../math/complex.js';
import { type Forms, FormWriter } from './forms.js';

/** Wherever an expression is expected, a number stands for a 1 × 1 constant. */
export type Operand = Expression | number;

type EntryWriter = (writer: FormWriter, row: number, column: number) => void;

/** An immutable complex matrix that is affine in the variables of one program, or constant. */
export class Expression {
  private constructor(
    readonly rows: number,
    readonly columns: number,
    /** @internal One form for each entry, row by row. */
    readonly forms: Forms,
    /** @internal The program whose variables occur. Undefined for a constant. */
    readonly owner: object | undefined,
  ) {}

  /** @internal */
  static build(
    rows: number,
    columns: number,
    owner: object | undefined,
    writeEntry: EntryWriter,
  ): Expression {
    if (!Number.isInteger(rows) || !Number.isInteger(columns) || rows < 1 || columns < 1) {
      throw new RangeError(`expected a size of at least 1 × 1, got ${rows} × ${columns}`);
    }
    const writer = new FormWriter();
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        writeEntry(writer, row, column);
        writer.endForm();
      }
    }
    return new Expression(rows, columns, writer.forms, owner);
  }

  /** A constant, from a list of rows. Each entry is a number or a pair [re, im]. */
  static matrix(rows: readonly (readonly (number | Complex)[])[]): Expression {
    const columns = rows[0]?.length ?? 0;
    const ragged = rows.find((row) => row.length !== columns);
    if (ragged) throw new RangeError(`expected rows of ${columns} entries, got ${ragged.length}`);
    return Expression.build(rows.length, columns, undefined, (writer, i, j) => {
      const entry = rows[i][j];
      if (typeof entry === 'number') writer.addTerm(0, entry, 0);
      else writer.addTerm(0, entry[0], entry[1]);
    });
  }

  /** A constant column. */
  static vector(entries: readonly (number | Complex)[]): Expression {
    return Expression.matrix(entries.map((entry) => [entry]));
  }

  static identity(order: number): Expression {
    return Expression.build(order, order, undefined, (writer, i, j) => {
      if (i === j) writer.addTerm(0, 1, 0);
    });
  }

  /** Joins a list of rows of blocks. The number 0 is a zero block as large as its neighbours. */
  static blocks(grid: readonly (readonly Operand[])[]): Expression {
    const ragged = grid.find((row) => row.length !== grid[0].length);
    if (ragged) {
      throw new RangeError(`expected rows of ${grid[0].length} blocks, got ${ragged.length}`);
    }
    const parts = grid.map((row) => row.map((part) => (part === 0 ? undefined : lift(part))));
    const heights = parts.map((row) => row.find(Boolean)?.rows ?? 1);
    const widths = (parts[0] ?? []).map((_, j) => parts.find((row) => row[j])?.[j]?.columns ?? 1);
    parts.forEach((row, i) => row.forEach((part, j) => part?.expectSize(heights[i], widths[j])));
    const [down, across] = [heights, widths].map(placesInBlocks);
    const owner = parts.flat().reduce(joinOwner, undefined);
    return Expression.build(down.length, across.length, owner, (writer, i, j) => {
      const part = parts[down[i].block][across[j].block];
      if (part) writer.addForm(part.forms, down[i].offset * part.columns + across[j].offset);
    });
  }

  plus(other: Operand): Expression {
    return this.plusMultiple(lift(other), 1);
  }

  minus(other: Operand): Expression {
    return this.plusMultiple(lift(other), -1);
  }

  /** The matrix product, or the multiple if a factor is 1 × 1. One factor must be constant. */
  times(other: Operand): Expression {
    const right = lift(other);
    if (this.owner && right.owner) {
      throw new TypeError('expected a constant factor in a product, got variables in both');
    }
    const owner = this.owner ?? right.owner;
    const multiply = (writer: FormWriter, leftAt: number, rightAt: number): void => {
      if (this.owner) writer.addProduct(right.forms, rightAt, this.forms, leftAt);
      else writer.addProduct(this.forms, leftAt, right.forms, rightAt);
    };
    if (this.isScalar) {
      return Expression.build(right.rows, right.columns, owner, (writer, i, j) =>
        multiply(writer, 0, i * right.columns + j),
      );
    }
    if (right.isScalar) {
      return Expression.build(this.rows, this.columns, owner, (writer, i, j) =>
        multiply(writer, i * this.columns + j, 0),
      );
    }
    right.expectSize(this.columns, right.columns);
    return Expression.build(this.rows, right.columns, owner, (writer, i, j) => {
      for (let k = 0; k < this.columns; k++) {
        multiply(writer, i * this.columns + k, k * right.columns + j);
      }
    });
  }

  /** The conjugate transpose. */
  adjoint(): Expression {
    return Expression.build(this.columns, this.rows, this.owner, (writer, i, j) =>
      writer.addForm(this.forms, j * this.columns + i, 1, 0, true),
    );
  }

  /** The real part of each entry. */
  real(): Expression {
    const { starts, unknown, re } = this.forms;
    return Expression.build(this.rows, this.columns, this.owner, (writer, i, j) => {
      const at = i * this.columns + j;
      for (let t = starts[at]; t < starts[at + 1]; t++) writer.addTerm(unknown[t], re[t], 0);
    });
  }

  trace(): Expression {
    this.expectSize(this.rows, this.rows);
    return Expression.build(1, 1, this.owner, (writer) => {
      for (let i = 0; i < this.rows; i++) writer.addForm(this.forms, i * this.columns + i);
    });
  }

  /** The columns, stacked into one. */
  vec(): Expression {
    const { rows, columns } = this;
    return Expression.build(rows * columns, 1, this.owner, (writer, i) =>
      writer.addForm(this.forms, (i % rows) * columns + Math.floor(i / rows)),
    );
  }

  /** One entry, counting from 0. */
  at(row: number, column = 0): Expression {
    const within = (i: number, size: number): boolean => Number.isInteger(i) && i >= 0 && i < size;
    if (!within(row, this.rows) || !within(column, this.columns)) {
      throw new RangeError(
        `expected an entry of a ${this.rows} × ${this.columns} matrix, got (${row}, ${column})`,
      );
    }
    return Expression.build(1, 1, this.owner, (writer) =>
      writer.addForm(this.forms, row * this.columns + column),
    );
  }

  /** The entries of a constant. */
  toRows(): Complex[][] {
    if (this.owner) throw new TypeError('expected a constant, got an expression with variables');
    const { starts, re, im } = this.forms;
    const rows: Complex[][] = [];
    for (let at = 0; at < this.rows * this.columns; at++) {
      if (at % this.columns === 0) rows.push([]);
      const t = starts[at];
      rows[rows.length - 1].push(t < starts[at + 1] ? [re[t], im[t]] : [0, 0]);
    }
    return rows;
  }

  /** The real part of a 1 × 1 constant. */
  toNumber(): number {
    this.expectSize(1, 1);
    return this.toRows()[0][0][0];
  }

  /** @internal */
  get isScalar(): boolean {
    return this.rows === 1 && this.columns === 1;
  }

  /** @internal */
  expectSize(rows: number, columns: number): void {
    if (this.rows !== rows || this.columns !== columns) {
      throw new RangeError(
        `expected a ${rows} × ${columns} matrix, got ${this.rows} × ${this.columns}`,
      );
    }
  }

  private plusMultiple(other: Expression, factor: number): Expression {
    other.expectSize(this.rows, this.columns);
    const owner = joinOwner(this.owner, other);
    return Expression.build(this.rows, this.columns, owner, (writer, i, j) => {
      writer.addForm(this.forms, i * this.columns + j);
      writer.addForm(other.forms, i * this.columns + j, factor);
    });
  }
}

export function lift(operand: Operand): Expression {
  if (typeof operand !== 'number') return operand;
  return Expression.build(1, 1, undefined, (writer) => writer.addTerm(0, operand, 0));
}

/** The one program that both belong to. */
export function joinOwner(owner: object | undefined, other?: Expression): object | undefined {
  if (owner && other?.owner && owner !== other.owner) {
    throw new TypeError('expected the variables of one program, got those of two');
  }
  return owner ?? other?.owner;
}

function placesInBlocks(sizes: number[]): { block: number; offset: number }[] {
  const places = [];
  for (const [block, size] of sizes.entries()) {
    for (let offset = 0; offset < size; offset++) places.push({ block, offset });
  }
  return places;
}
