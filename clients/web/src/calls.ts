// What the engine is asked, and what it answers. Offsets count UTF-16 units.

export interface Range {
  from: number;
  to: number;
}

export interface Fix {
  isSafe: boolean;
  edits: { range: Range; insert: string }[];
}

export interface Finding {
  range: Range;
  place: string;
  severity: "error" | "security-warning" | "warning" | "suggestion";
  code: string;
  message: string;
  help: string;
  related: { range: Range; place: string; message: string }[];
  fix: Fix | null;
}

export interface Report {
  findings: Finding[];
  hasMore: boolean;
  policies: string[];
  partial: { name: string; why: string[] }[];
}

export interface Question {
  policy: string | null;
  action: string;
  resource: string | null;
  principal: string | null;
  context: [string, string][];
  is_any: boolean;
}

export interface Verdict {
  decision: "allow" | "explicit-deny" | "implicit-deny" | "unknown" | "never" | "refused" | "empty";
  why: string[];
  /** Why the question is refused, where the page has its own words for that. */
  cause?: "unreadPolicy" | "pickOne" | null;
  ignoresPrincipal?: boolean;
  statements?: Range[];
  missingKeys?: string[];
  lacksResource?: boolean;
  example?: string | null;
  meant?: string | null;
  holders?: string[];
  assumesFullAccess?: boolean;
  addsUp?: boolean;
}

export interface Gain {
  actions: string[];
  isNegated: boolean;
  isLifted: boolean;
  /** Whether a whole limit is gone, rather than a Deny. */
  isLimit: boolean;
  isPartial: boolean;
  isOld: boolean;
  range: Range;
  example: string;
}

export interface Reason {
  text: string;
  nextStep: string;
  isOld: boolean;
  line: number;
  isMistake: boolean;
}

export interface Holder {
  name: string;
  can: "yes" | "unknown";
  holds: { policy: string; via: string[]; remarks: string[]; range: Range }[];
  steps: { text: string; action: string | null; isInferred: boolean }[];
}

export interface Roster {
  refusal: string | null;
  principals: Holder[];
  unread: string[];
}

export interface Result {
  name: string | null;
  why: Reason[];
  holders: string[];
  isAttachment: boolean;
  consequences: { holders: string[]; gain: string; access: Gain[] }[];
  gains: Gain[];
  losses: Gain[];
}

export interface Review {
  grantsMore: "yes" | "no" | "unknown";
  results: Result[];
  notes: string[];
}

/** For each task: what it takes besides the text, and what it gives. */
export interface Tasks {
  check: [object, Report];
  fix: [object, string | null];
  format: [object, string | null];
  hover: [{ at: number }, { range: Range; meaning: string } | null];
  complete: [{ at: number }, { range: Range; word: string; insert: string; meaning: string }[]];
  ask: [Question, Verdict];
  review: [{ old: string }, Review];
  who: [{ action: string; is_admin: boolean }, Roster];
}
