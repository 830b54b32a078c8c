type Cell = string | number | boolean | null;

const FORMULA_START = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
// Semicolons and tabs are quoted too: some spreadsheets split on them, which would start a cell.
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

/**
 * One record of RFC 4180, without its line end. Numbers keep every digit; NaN and null are empty.
 * Text that a spreadsheet would run as a formula gets a leading apostrophe.
 */
export function csvLine(cells: Cell[]): string {
  // Readers skip a blank line, which would lose the record.
  return cells.map(csvCell).join(',') || '""';
}

function csvCell(cell: Cell): string {
  if (cell === null || Number.isNaN(cell)) return '';
  // MATLAB, NumPy, pandas and R all read this spelling.
  if (cell === Infinity) return 'Inf';
  if (cell === -Infinity) return '-Inf';
  if (typeof cell !== 'string') return String(cell);
  const text = FORMULA_START.test(cell) ? `'${cell}` : cell;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
