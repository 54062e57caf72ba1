// What the page remembers. Texts last as long as the tab, and preferences longer. A browser may refuse both.

type Text = "text" | "before";
type Preference = "language" | "theme";

const storageOf = (key: Text | Preference): Storage => (key === "text" || key === "before" ? sessionStorage : localStorage);

export function recall(key: Text | Preference): string | null {
  try {
    return storageOf(key).getItem(`hwpolicy-${key}`);
  } catch {
    return null;
  }
}

export function remember(key: Text | Preference, value: string): void {
  try {
    // If the value is too large to store, an older one must not come back in its place.
    storageOf(key).removeItem(`hwpolicy-${key}`);
    storageOf(key).setItem(`hwpolicy-${key}`, value);
  } catch {
    // The page works without storage.
  }
}
