// The shapes of what the page exchanges with Python. py/asymerr/_page writes them.

/** One row's cells as typed. With `plus` and `minus` empty, `value` holds the whole measurement. */
interface Row {
  value: string;
  plus: string;
  minus: string;
  label: string;
  model: string;
  factor: string;
  cl: string;
  include: boolean;
}

type Setting = "mode" | "model" | "components" | "level" | "title" | "quantity" | "unit";
type Sheet = Record<Setting, string> & { rows: Row[] };

/** Filled in by the build. */
declare const BUILD: {
  version: string;
  defaultModel: string;
  models: { name: string; title: string; advice: string }[];
  examples: { name: string; sheet: Sheet; note: string }[];
  limits: { rows: number; link: number; bytes: number };
  worker: string;
  runtime: Record<"wasm" | "bytecode" | "wheel", import("./workers/download.js").Asset>;
  numpy: boolean;
};

type Range2 = [number, number];

/** Every x is a distance from the figure's `origin`. */
interface Curve {
  x: number[];
  y: number[];
}

interface Figure {
  origin: number;
  view: Range2;
  widest: Range2;
  band: Range2;
  unit: string;
  name: string;
}

type CurvesFigure = Figure & { rowCount: number; total: Curve; rows: (Curve & { row: number })[] };
type BarsFigure = Figure & { rowCount: number; bars: { row: number; x: number[]; text: string }[] };

interface Remark {
  error?: string;
  field?: string;
  note?: string;
  part?: string;
}

interface Answer {
  value: number;
  plus: number;
  minus: number;
  text: string;
  unit: string;
  warnings: string[];
  details: [string, string][];
  rounded: { value: string; plus: string; minus: string; power: number };
}

interface Problem {
  message: string;
  rows: number[];
}

type Combined = { rows: Record<number, Remark> } & (
  | { answer: Answer; curves: CurvesFigure; bars: BarsFigure }
  | { problems: Problem[]; moreProblems: number }
);

interface Compared {
  lines: {
    name: string;
    x?: number[];
    text?: string;
    shift?: string;
    refusal?: string;
    chosen?: boolean;
    shortcut?: boolean;
  }[];
  verdict: string;
  matters: boolean;
  figure: Figure;
}

interface Contours {
  rows: number[];
  views: [Range2, Range2];
  levels: (Curve & { sigmas: number })[];
  path: Curve;
  totals: Range2;
}

interface GuideCurves {
  quoted: string;
  origin: number;
  view: Range2;
  exact: Curve;
  forms: (Partial<Curve> & { name: string; verdict: string })[];
}

type Guided = { contours: Contours | null } & (GuideCurves | { problem: string });

interface Preview {
  question: string;
  headings: string[];
  sample: string[][];
  roles: string[];
  quantities: number[];
  rowCount: number;
}

type Source = { text: string } | { base64: string };

interface Read {
  column?: string[];
  sheet?: Sheet;
  rows?: Row[];
  notes?: string[];
  preview?: Preview;
}

interface Group {
  group: string;
  rows: number;
  value: number | null;
  chi2: number | null;
  p_value: number | null;
  text: string;
  fit: string;
  p: string;
  status: string;
  incompatible: boolean;
  warnings: string[];
}

interface Grouped {
  groups: Group[];
  leftOut: { line: number; group: string; reason: string }[];
  notes: string[];
}
